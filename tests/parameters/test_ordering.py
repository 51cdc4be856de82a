import pytest
from shelves import fet, part

from chipx.parameters import Library
from chipx.parameters.library import pick
from chipx.parameters.ordering import Catalogue
from chipx.schema import ChipxError, save
from chipx.schema.makers import same_maker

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
            "XY340G", "XY2045CT-ND", "XY54-7", "XY540R", "XY5400", "XY547-16",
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
