"""A correction beside a datasheet holds for its sets, and one beside the sets for the datasheet."""

import json
import shutil
from pathlib import Path

import pytest
from in_process import run

from chipx.extract import extract
from chipx.parameters.corrections import CorrectedLibrary, Corrections
from chipx.schema import load
from support import ROOT

FILE = "chipx-corrections.toml"
KEY = "overcharge_detect_voltage"
DATASHEET, SET = "project/in/XY2100A.md", "project/sets/XY2100A.json"


@pytest.fixture(autouse=True)
def project(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("project/in").mkdir(parents=True)
    shutil.copy(ROOT / "examples" / "XY2100A.md", DATASHEET)
    assert run("extract", "project/in", "-o", "project/sets").status == 0


def correct(folder, volts=4.4, part=DATASHEET):
    assert run("correct", part, KEY, "--max", f"{volts} V", "-o", Path(folder, FILE)).status == 0


def highest(*arguments):
    rows = json.loads(run("show", *arguments, "--format", "json").stdout)["parameters"]
    return next(row["max"] for row in rows if row["key"] == KEY)


@pytest.mark.parametrize("folder", ["project/in", "project/sets"])
def test_it_holds_however_the_part_is_named(folder, tmp_path):
    extracted = Path(SET).read_bytes()
    correct(folder)
    ways = ([DATASHEET], [SET], ["project/sets"], ["project"], ["XY2100A", "--library", "project/sets"])
    assert [highest(*way) for way in ways] == [4.4] * len(ways)
    corrected = Corrections().apply(load(SET), SET), Corrections().apply(extract(DATASHEET)[0], DATASHEET)
    assert {*corrected, CorrectedLibrary("project/sets").find("XY2100A")} == {corrected[0]}
    assert corrected[0].get(KEY).max == 4.4
    assert run("extract", "project/in", "-o", "project/sets", "--force").status == 0
    assert Path(SET).read_bytes() == extracted and tmp_path.name.encode() not in extracted


def test_where_the_two_files_differ_the_datasheet_and_its_set_still_agree():
    correct("project/sets", 4.5)
    correct("project/in", 4.4)
    assert highest(DATASHEET) == highest(SET) == highest("XY2100A", "--library", "project/sets") == 4.5
    run("correct", DATASHEET, KEY, "--max", "4.6 V")
    assert highest(DATASHEET) == highest(SET) == 4.6


@pytest.mark.parametrize("folder", ["in", "sets"])
def test_a_copy_of_the_project_has_its_own(folder, tmp_path, monkeypatch):
    correct(f"project/{folder}")
    shutil.copytree("project", "copy")
    correct(f"project/{folder}", 4.5)
    monkeypatch.chdir("project")
    assert highest("../copy/in/XY2100A.md") == highest("../copy/sets") == 4.4


@pytest.mark.parametrize("folder", ["project/in", "far/a/b/sets"])
def test_it_holds_when_the_two_lie_far_apart(folder):
    run("extract", "project/in", "-o", "far/a/b/sets")
    correct(folder)
    assert highest(DATASHEET) == highest("far/a/b/sets") == 4.4


def test_it_holds_when_the_sets_move_alone_or_the_datasheet_is_deleted():
    correct("project/in")
    shutil.copytree("project/sets", "far/a/sets")
    Path(DATASHEET).unlink()
    assert highest(SET) == highest("far/a/sets") == 4.4


@pytest.mark.parametrize("runs", [[["project/in", "other"]], [["other"], ["project/in"]], [["other"]]])
@pytest.mark.parametrize("place", [shutil.copy, lambda source, link: Path(link).symlink_to(Path(source).resolve())])
def test_it_holds_beside_a_copy_or_a_link_that_was_extracted_too(runs, place):
    Path("other").mkdir()
    place(DATASHEET, "other/b.md")
    for folders in runs:
        run("extract", *folders, "-o", "project/sets")
    correct("other")
    assert highest(SET) == highest(DATASHEET) == highest("other/b.md") == 4.4


def test_another_projects_corrections_stay_its_own():
    Path("other").mkdir()
    shutil.copy(DATASHEET, "other")
    correct("project/sets")
    assert highest("other/XY2100A.md") != 4.4


def test_a_new_entry_does_not_go_to_a_folder_that_was_not_named():
    correct("project/in")
    shared = Path("project/in", FILE).read_bytes()
    run("correct", SET, KEY, "--max", "4.5 V", "--reason", "ours alone")
    assert (highest(SET), Path("project/in", FILE).read_bytes()) == (4.5, shared)


def test_the_first_releases_folder_finds_them(tmp_path):
    stored = ROOT / "tests" / "stored" / "1" / "extracted"
    shutil.copytree(stored, "old")
    record = json.loads((stored / "state.jsonl").read_text(encoding="utf-8")) | {"path": str(tmp_path / "in" / "a.md")}
    Path("old/.chipx-state").write_text(json.dumps(record) + '\n{"sha256": "cut sh', encoding="utf-8")
    correct("in", part="old")
    assert highest("old") == 4.4
