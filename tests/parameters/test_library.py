from dataclasses import replace

import pytest

from chipx.parameters import Library
from chipx.parameters.library import pick
from chipx.schema import ChipxError, save
from chipx.schema.model import Source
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
