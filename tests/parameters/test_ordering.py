import json
from dataclasses import replace

import pytest
from in_process import run
from shelves import fet, part

from chipx.parameters import Library
from chipx.parameters.library import pick
from chipx.parameters.ordering import Catalogue
from chipx.schema import ChipxError, save
from chipx.schema.makers import same_maker
from chipx.schema.model import OrderingCode
from support import ROOT

SETS = [
    *map(fet, ("XY540", "XY2300DS", "XY3904", "XY99", "XY99W", "XY547")),
    *(part(name, "diode") for name in ("9N4007", "XYJ5.0A", "XY2045", "XYZ84C3V3")),
    *(part(name, "linear_regulator") for name in ("XY117", "XY117-3.3", "XY117-5.0", "XY62xxA")),
    part("XY340", None),
]


@pytest.mark.parametrize(
    ("code", "name"),
    [
        ("xy540pbf", "XY540"), ("XY540TRLPBF", "XY540"), ("XY2300DS-T1-GE3", "XY2300DS"), ("XY3904LT1G", "XY3904"),
        ("XY3904-7-F", "XY3904"), ("XY3904,215", "XY3904"), ("XY3904_215", "XY3904"), ("XY99WT1G", "XY99W"),
        ("863-XY3904LT1G", "XY3904"), ("XY540TRPBFCT-ND", "XY540"), ("9N4007RLG", "9N4007"), ("9N4007-T", "9N4007"),
        ("XY117-3.3V", "XY117-3.3"), ("XY117-3V3", "XY117-3.3"), ("XY117-33", "XY117-3.3"), ("XY117-5", "XY117-5.0"),
        ("XY117-5.0/NOPB", "XY117-5.0"), ("XYJ5.0A-E3/61", "XYJ5.0A"), ("XYZ84-C3.3", "XYZ84C3V3"),
        ("XY6233A-TR", "XY62xxA"), ("XY340_SOP-16", "XY340"),
        *((code, None) for code in (
            "XY540N", "XY540NPBF", "9N4007W", "XY3904WT1G", "XY3904T-7-F", "XY117-1.2", "XY117-7", "XYJ50A", "XYZ84C33",
            "XY340G", "9N4007G", "XY2045CT-ND", "XY54-7", "XY540R", "XY5400", "XY547-16",
        )),
    ],
)  # fmt: skip
def test_a_code_finds_its_part_and_no_other(code, name):
    assert [match.parameter_set.part for match in Catalogue(SETS).matches(code)] == [name] * bool(name)
    if name:
        assert pick(code, SETS).part == name
    else:
        with pytest.raises(ChipxError, match="no such part"):
            pick(code, SETS)


def test_an_ending_tells_whose_datasheet_is_meant():
    sets = [fet("XY3904", maker="ON Semiconductor"), fet("XY3904", maker="Diodes")]
    assert [pick(code, sets) for code in ("XY3904LT1G", "XY3904-7-F")] == sets
    with pytest.raises(ChipxError, match="several"):
        pick("XY3904-TR", sets)


def test_a_package_after_the_name_is_the_one_compared(tmp_path):
    save(fet("XY10", packages=("SOT-23", "TO-92")), tmp_path / "a.json")
    library = Library(tmp_path)
    assert [len(library.find(name).packages) for name in ("XY10", "XY10_TO92")] == [2, 1]


def test_one_maker_under_several_names():
    pairs = (
        ("TI", "Texas Instruments"),
        ("ON SEMI", "Fairchild"),
        ("Nexperia USA Inc.", "NXP"),
        ("Acme(艾克)", "Acme Semi"),
    )
    assert all(same_maker(*pair) for pair in pairs)
    assert not any(same_maker(*pair) for pair in (("Shenzhen Acme", "Shenzhen Zed"), ("TI", "Tiny"), (None, None)))


def listing(name, kind, *codes, **fields):
    return replace(part(name, kind, **fields), ordering_codes=tuple(OrderingCode(*code) for code in codes))


LISTED = [
    listing("XY358", None, ("XY358AID", "SOP"), ("XY358IPW",), packages=("SOP-8", "TSSOP-8", "DIP-8"), maker="TI"),
    listing("XY431", None, packages=("TO-92", "SOP-8")),
    listing("XY6206-2.8", "linear_regulator", ("XY6206P28*",)),
    listing("XY4056", "linear_charger", ("XY4056-42-SOP8-PP", "SOP-8")),
    listing("XY557", "bipolar_transistor", ("XY557-B",), packages=("TO-92", "SOP-8"), maker="onsemi"),
    fet("XY5203PbF"),
]


@pytest.mark.parametrize(
    ("code", "found"),
    [
        ("XY358AID", ("XY358", "SOP")), ("XY358AIDRG4", ("XY358", "SOP")), ("XY358IPWR", ("XY358", "TSSOP-8")),
        ("XY358P", ("XY358", "DIP-8")), ("XY431CZX", ("XY431", "TO-92")), ("XY6206P282MR-G", ("XY6206-2.8", None)),
        ("XY4056-42", ("XY4056", "SOP-8")), ("XY557BTA", ("XY557", None)), ("XY5203TRPBF", ("XY5203PbF", None)),
        *((code, None) for code in (
            "XY358A", "XY358BD", "XY358DBVR", "XY431D", "XY6206P302MR", "XY6206P28AMR", "XY6206J282", "XY557C",
            "XY557BT", "XY557DR",
        )),
    ],
)  # fmt: skip
def test_listed_codes_and_package_letters(code, found):
    assert [(m.parameter_set.part, m.package) for m in Catalogue(LISTED).matches(code)] == [found] * bool(found)


def test_the_package_of_a_code_is_the_one_compared():
    folder = ROOT / "examples/board/datasheets"
    for code, fit in (("XY6033M5R", "same"), ("XY6033P3R-G", "differs")):
        done = run("compare", f"{folder / 'XY6033.md'}#{code}", folder / "ZW7133.md", "--format", "json")
        assert json.loads(done.stdout)["candidates"][0]["fit"] == fit and "is taken as XY6033 in SOT-" in done.stderr
