from dataclasses import replace

import pytest

from chipx.parameters import Library
from chipx.parameters.library import pick
from chipx.schema import ChipxError, save
from chipx.schema.model import OrderingCode, Source
from chipx.schema.naming import display_names, safe_file_stem
from support import protector


def namesake(maker, revision, digit):
    source = Source(file="sheet.pdf", sha256=digit * 64, revision=revision)
    return protector("XY1", fields={"manufacturer": maker, "source": source})


@pytest.fixture
def library(tmp_path):
    sets = [namesake("Alpha Micro", "A", "1"), namesake("Beta", "A", "2"), namesake("Beta", "B", "3")]
    for index, own in enumerate([*sets, protector("XY200xx-AB")]):
        save(own, tmp_path / f"{index}.json")
    (tmp_path / "broken.json").write_text("{", encoding="utf-8")
    return Library([tmp_path], bundled=False)


def test_every_namesake_has_a_name_that_finds_it(library):
    names = display_names(library.sets())
    assert names == ["XY1@Alpha", "XY1@22222222", "XY1@revB", "XY200xx-AB"]
    assert [library.find(name) for name in names] == library.sets()


def test_an_ambiguous_name_lists_the_choices(library):
    with pytest.raises(ChipxError, match=r"xy1: several .* XY1@Alpha, XY1@22222222, XY1@revB"):
        library.find("xy1")


def test_an_ordering_code_finds_its_pattern(library):
    assert library.find("XY200K6-AB").part == "XY200xx-AB"


def test_a_broken_file_costs_only_itself(library):
    assert len(library.sets()) == 4
    assert "broken.json" in library.problems()[0]


def test_the_environment_adds_a_folder_to_the_bundled_sets(tmp_path, monkeypatch):
    save(protector("XY9"), tmp_path / "a.json")
    monkeypatch.setenv("CHIPX_LIBRARY", str(tmp_path))
    assert (Library().find("XY9").part, Library().find("fbp01").part) == ("XY9", "FBP01")


@pytest.mark.parametrize(("name", "stem"), [("../../x", "x"), ("A/B:C", "A_B_C"), ("con", "_con"), ("..", "part")])
def test_file_names_stay_in_their_folder(name, stem):
    assert safe_file_stem(name) == stem


def test_an_exact_name_wins_over_one_that_differs_in_punctuation():
    plus = protector("XY1+G")
    minus = replace(plus, part="XY1-G")
    assert [pick(name, [plus, minus]).part for name in ("XY1-G", "xy1+g")] == ["XY1-G", "XY1+G"]
    with pytest.raises(ChipxError, match="name one of"):
        pick("XY1G", [plus, minus])


def coded(part, *codes):
    return protector(part, fields={"ordering_codes": tuple(map(OrderingCode, codes))})


@pytest.mark.parametrize(
    ("code", "part"), [("XY31-TR", "XY31"), ("XY31GB7", "XY31"), ("QZ900N", "XY42"), ("XY50K6-AB", "XY50xx-AB")]
)
def test_an_ordering_code_loads_only_the_sets_that_it_may_name(tmp_path, code, part):
    for own in (coded("XY31", "XY31GB7"), coded("XY42", "QZ900N"), coded("XY50xx-AB")):
        save(own, tmp_path / f"{own.part}.json")
    library = Library([tmp_path], bundled=False)
    assert [own.part for own in library.meant_by(code)[0]] == [part]
    assert library.find(code).part == part


def test_a_replaced_set_lends_no_ordering_code(tmp_path):
    save(coded("XY42", "QZ900N"), tmp_path / "old" / "a.json")
    save(coded("XY42"), tmp_path / "new" / "a.json")
    with pytest.raises(ChipxError, match="no such part"):
        Library([tmp_path / "old", tmp_path / "new"], bundled=False).find("QZ900N")
