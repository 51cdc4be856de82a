"""Everyday slips lose nothing, and end in one plain line."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from in_process import run

from chipx.cli.streams import readable
from chipx.compare import alternates
from chipx.parameters import Library
from chipx.parameters.corrections import CorrectedLibrary
from chipx.parameters.library import family
from chipx.schema import save
from support import ROOT, entry, need, protector

COMMAND = [sys.executable, "-m", "chipx.cli"]


@pytest.fixture
def project(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("XY2100A.md", "XY8200.md", "pack.toml", "scenario.toml", "profile.csv", "diac.toml"):
        shutil.copy(ROOT / "examples" / name, name)
    for name in ("chipx-corrections.toml", "mine.toml"):
        Path(name).write_text("version = 1\n", encoding="utf-8")
    Path("list.csv").write_text("ID,Name\n1,XY100A\n", encoding="utf-8")
    save(protector(), "sets/a.json")
    monkeypatch.setenv("CHIPX_VOCABULARY", "diac.toml")
    return tmp_path


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize(
    "line",
    [
        "check XY2100A.md -o XY2100A.md",
        "check XY2100A.md#XY2100A -o new/../XY2100A.md",
        "show sets/a.json --format json -o sets/a.json",
        "verify sets -o sets/a.json",
        "review sets -o sets/a.json",
        "validate sets -o sets/a.json",
        "list --library sets -o sets/a.json",
        "list --format text -o chipx-corrections.toml",
        "list --format text -o diac.toml",
        "check sets --corrections mine.toml --format text -o mine.toml",
        "compare sets FBP01 --application pack.toml --format text -o pack.toml",
        "qualify sets --fet XY8200.md --application pack.toml -o XY8200.md",
        "simulate sets --scenario profile.csv -o profile.csv",
        "export sets --to partdb -o sets/a.json",
        "export sets --to sqlite -o sets/a.json",
    ],
)
def test_no_output_replaces_an_input(project, line):
    before = contents(project)
    done = run(*line.split())
    assert (done.status, "is also an input" in done.stderr.splitlines()[-1]) == (2, True)
    assert contents(project) == before


@pytest.mark.parametrize("link", [os.link, os.symlink])
def test_nor_through_a_link(project, link):
    link("sets/a.json", "other.json")
    assert "is also an input" in run("check", "sets/a.json", "-o", "other.json").stderr
    assert "is also an input" in run("check", "other.json", "-o", "sets/a.json").stderr


def test_nor_the_datasheet_behind_a_set(project):
    Path("sets/b.json").write_text(run("show", "XY2100A.md", "--format", "json").stdout, encoding="utf-8")
    assert "as the datasheet of a part" in run("check", "sets/b.json", "-o", "XY2100A.md").stderr


def test_an_earlier_report_among_the_sets_is_replaced(project):
    assert [run("list", "--library", "sets", "-o", "sets/list.json").status for _ in range(2)] == [0, 0]


@pytest.mark.parametrize(
    "line",
    ["list", "validate sets", "check sets", "verify sets", "review sets", "simulate sets --scenario profile.csv"],
)
def test_a_suffix_chooses_its_format_or_is_refused(project, line):
    run(*line.split(), "-o", "out.JSON")
    assert json.loads(Path("out.JSON").read_text(encoding="utf-8"))
    done = run(*line.split(), "-o", "out.docx")
    assert (done.status, "names no format" in done.stderr, Path("out.docx").exists()) == (2, True, False)


@pytest.mark.parametrize("arguments", [["list"], ["schema"], ["--version"]])
def test_a_full_disk_is_one_line(arguments):
    need(Path("/dev/full").exists(), "there is no /dev/full")
    with Path("/dev/full").open("wb") as full:
        done = subprocess.run([*COMMAND, *arguments], stdout=full, stderr=subprocess.PIPE, check=False)
    assert (done.returncode, done.stderr) == (2, b"error: the output cannot be written: No space left on device\n")


@pytest.mark.parametrize("command", ["list", "schema"])
def test_a_closed_pipe_is_one_line(command):
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run([*COMMAND, command], stdout=writing, stderr=subprocess.PIPE, check=False)
    os.close(writing)
    assert (done.returncode, done.stderr.count(b"\n"), done.stderr[:17]) == (2, 1, b"error: the output")


@pytest.mark.parametrize("module", ["typer", "msgspec"])
def test_ctrl_c_during_start_up_is_one_line(module):
    script = f"""
import sys
def interrupt(event, arguments):
    if event == "import" and arguments[0] == {module!r}:
        raise KeyboardInterrupt
sys.addaudithook(interrupt)
from chipx.cli.main import main
main()
"""
    done = subprocess.run([sys.executable, "-c", script, "list"], capture_output=True, text=True, check=False)
    assert (done.returncode, done.stderr) == (130, "interrupted\n")


@pytest.mark.parametrize(("encoding", "units"), [("cp1252", "kohm µA"), ("ascii", "kohm uA"), ("gbk", "kΩ μA")])
def test_units_are_readable_in_any_encoding(project, encoding, units):
    save(protector(extra=[entry("on_resistance", typ=3000.0)]), "b.json")
    for command in (["show", "b.json"], ["compare", "b.json", "sets", "--full"]):
        shown = run(*command, encoding=encoding).stdout
        assert all(unit in shown for unit in units.split()), shown


def test_stand_ins_keep_the_columns():
    assert readable("3 kΩ      25 ℃      x", "ascii") == "3 kohm    25 degC   x"


def test_a_library_takes_one_folder_and_stands_for_its_sets(project):
    assert Library("sets").find("XY100A") == CorrectedLibrary(Path("sets"), corrections="mine.toml").find("XY100A")
    assert alternates(protector(), Library()) == alternates(protector(), Library().sets()) != []


@pytest.mark.parametrize(
    ("name", "members"),
    [
        ("xy117", ["XY117-1.8", "XY117-3.3", "XY117A"]),
        ("XY117-xx", ["XY117-1.8", "XY117-3.3", "XY117A", "XY1170"]),
        ("XY117-3", ["XY117-3.3"]),
        ("XY11", []),
        ("XY117A", []),
    ],
)
def test_a_familys_members(name, members):
    sets = [protector(part) for part in ("XY117-1.8", "XY117-3.3", "XY117A", "XY1170")]
    assert [s.part for s in family(name, sets)] == members


def test_naming_a_family_takes_its_parts_or_lists_them():
    name = f"{ROOT / 'examples' / 'XY3300.pdf'}#XY3300"
    assert "XY3300A, XY3300B" in run("check", name).stdout
    assert "covers 2 parts (XY3300A, XY3300B); pick one: " in run("show", name).stderr
