"""A sheet gives away nothing of other datasheets, and no save removes another's work."""

from dataclasses import replace
from pathlib import Path

import pytest
from in_process import run

from chipx.parameters.corrections import Corrections
from chipx.schema import save
from proofing import download, press
from support import protector


@pytest.fixture(autouse=True)
def project(tmp_path, monkeypatch, part):
    monkeypatch.chdir(tmp_path)
    save(part, "a.json")


@pytest.fixture
def sheet(opened):
    def make(*arguments):
        assert run("review", *arguments, "-o", "proof.html").status == 0
        return opened()

    return make


def delay(part):
    return Corrections().apply(part).get("overcharge_delay")


def answer(page, typ):
    page.click(".row:has-text('Overcharge delay')")
    page.fill("[name=typ]", typ)
    press(page, "Enter")


def test_a_sheet_holds_nothing_of_other_datasheets_nor_a_path(sheet, part, tmp_path):
    file = tmp_path / "secret folder" / "team.toml"
    save(protector("ZZ900"), "b.json")
    save(replace(part, source=replace(part.source, sha256="0" * 64)), "older.json")
    for name in ("b.json", "older.json"):
        run("correct", name, "short_circuit_delay", "--confirm", "--reason", "secret terms", "-o", file)
    run("correct", "a.json", "operating_current", "--confirm", "--reason", "seen on page 2", "-o", file)
    file.write_text("# secret comment\n" + file.read_text(encoding="utf-8"), encoding="utf-8")
    page = sheet("a.json", "--corrections", file)
    assert "team.toml line" in page.inner_text("#state") and "seen on page 2" in page.content()
    press(page, "Enter")
    for path in (Path("proof.html"), download(page, tmp_path)):
        text = path.read_text(encoding="utf-8")
        assert [word for word in ("secret", "ZZ900", tmp_path.name) if word in text] == []


@pytest.mark.parametrize("digest", [None, "0" * 64])
def test_two_sheets_made_at_once_keep_each_others_answers(sheet, part, tmp_path, digest):
    source = replace(part.source, parts=("XY100A", "XY100B"))
    first = replace(part, source=source)
    second = replace(part, part="XY100B", source=replace(source, sha256=digest or source.sha256))
    save(first, "a.json")
    save(second, "b.json")
    pages = [sheet("a.json"), sheet("b.json")]
    run("correct", "a.json", "operating_current", "--max", "7 uA")
    for page, typ in zip(pages, ("128", "150"), strict=True):
        answer(page, typ)
        download(page, tmp_path)
    assert (delay(first).typ, delay(second).typ) == (0.128, 0.15)
    assert Corrections().apply(first).get("operating_current").max == 7e-6


def test_two_people_with_one_sheet_keep_each_others_answers(sheet, part, tmp_path):
    page = sheet("a.json")
    press(page, "Enter")
    download(page, tmp_path)
    page.evaluate("localStorage.clear()")
    page.reload()
    press(page, "n", "Enter")
    download(page, tmp_path)
    assert not any(row.needs_review for row in Corrections().apply(part).parameters)


def test_a_later_save_takes_the_place_of_the_same_sheets_earlier_one(sheet, part, tmp_path):
    page = sheet("a.json")
    answer(page, "128")
    first = download(page, tmp_path)
    assert download(page, tmp_path) == first
    run("correct", "a.json", "operating_current", "--max", "7 uA", "-o", first)
    page.reload()
    press(page, "u")
    assert download(page, tmp_path) != first
    assert (delay(part).typ, delay(part).needs_review) == (0.182, True)
    assert Corrections().apply(part).get("operating_current").max == 7e-6


@pytest.mark.parametrize("folder", [".", "sets"])
def test_the_newest_decision_wins_whether_made_on_a_sheet_or_in_the_terminal(sheet, part, tmp_path, folder):
    save(part, "sets/a.json")
    run("correct", "a.json", "--waive", "unread", "--reason", "a plot")
    for turn, typ in enumerate((110, 120, 130, 140, 150)):
        if turn in (0, 2):
            run("correct", "sets", "overcharge_delay", "--typ", f"{typ} ms")
        else:
            answer(page := sheet("sets"), str(typ))
            assert "[[waiver]]" not in download(page, tmp_path / folder).read_text(encoding="utf-8")
        after = Corrections().apply(part, "sets/a.json").get("overcharge_delay")
        assert (after.typ, after.needs_review) == (typ / 1000, False)
    assert Path("chipx-corrections.toml").read_text(encoding="utf-8").count("[[value]]") == 2
