"""No write replaces a file that was read, however it was reached, or one that is read-only."""

import json
import shutil
import stat
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import pytest
from in_process import run

from chipx.compare import load_application
from chipx.export import write
from chipx.extract import extract
from chipx.parameters import Library
from chipx.schema import ChipxError, load, save
from chipx.schema.inputs import one_command
from chipx.sim import load_scenario
from support import ROOT, protector

# Runs a command, and lists on standard output every file that Python opened for it.
LISTING = """
import atexit, json, sys
opened = []
sys.addaudithook(lambda event, arguments: event == "open" and opened.append(str(arguments[0])))
atexit.register(lambda: print(json.dumps(opened)))
from chipx.cli.main import main
main()
"""


@pytest.fixture
def project(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("in").mkdir()
    for name in ("XY2100A.md", "XY3300.pdf", "XY8200.md", "pack.toml", "profile.csv", "diac.toml"):
        shutil.copy(ROOT / "examples" / name, "in")
    Path("in/s.toml").write_text('profile = "profile.csv"\n', encoding="utf-8")
    Path("in/chipx-corrections.toml").write_text("version = 1\n", encoding="utf-8")
    save(protector(), "sets/a.json")
    return tmp_path


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize(
    ("line", "indirect"),
    [
        ("simulate sets --scenario in/s.toml --format csv", "profile.csv"),
        ("qualify sets --fet in/XY8200.md --application in/pack.toml --format text", "chipx-corrections.toml"),
        ("compare pdf.json XY100A --library sets --datasheets in --format html", "XY3300.pdf"),
        ("review pdf.json --datasheets in --format html", "XY3300.pdf"),
        ("export in/XY2100A.md --to partdb", "diac.toml"),
    ],
)
def test_whatever_a_command_opens_is_refused_as_its_output(project, monkeypatch, line, indirect):
    save(extract("in/XY3300.pdf")[0], "pdf.json")
    monkeypatch.setenv("CHIPX_VOCABULARY", "in/diac.toml")
    done = subprocess.run([sys.executable, "-c", LISTING, *line.split(), "-o", "out"], capture_output=True, check=False)
    before = contents(project)
    opened = {Path(name).resolve() for name in json.loads(done.stdout)} & before.keys()
    assert indirect in {path.name for path in opened}
    for path in opened:
        assert "is also an input" in run(*line.split(), "-o", path).stderr, path
    assert contents(project) == before


@pytest.mark.parametrize(
    ("read", "path"),
    [
        (lambda: load("sets/a.json"), "sets/a.json"),
        (lambda: Library("sets").sets(), "sets/a.json"),
        (lambda: extract("in/XY2100A.md"), "in/XY2100A.md"),
        (lambda: load_scenario("in/s.toml"), "in/profile.csv"),
        (lambda: load_application("in/pack.toml"), "in/pack.toml"),
    ],
)
def test_a_program_cannot_export_over_what_it_has_read(project, read, path):
    before = contents(project)
    with ThreadPoolExecutor() as threads:
        threads.submit(read).result()
    for form in ("csv", "sqlite"):
        with pytest.raises(ChipxError, match="is also an input"):
            write(protector(), form, path)
    assert contents(project) == before


@pytest.mark.parametrize("store", [save, lambda part, path: write(part, "csv", path)])
def test_nor_over_the_datasheet_of_a_set_that_it_was_handed(project, store):
    (part,) = extract("in/XY2100A.md")
    with one_command(), pytest.raises(ChipxError, match="the datasheet of a part"):
        store(part, "in/XY2100A.md")


@pytest.mark.parametrize("name", ["a.json", "a.set"])
def test_a_loaded_set_can_be_saved_again_but_not_over_another_input(project, name):
    save(protector(), name)
    save(replace(load(name), manufacturer="Acme"), name)
    assert load(name).manufacturer == "Acme"
    load_scenario("in/s.toml")
    with pytest.raises(ChipxError, match="is also an input"):
        save(protector(), "in/s.toml")


@pytest.mark.parametrize(
    ("line", "path"),
    [
        ("check sets -o out.txt", "out.txt"),
        ("validate sets -o sets/out.json", "sets/out.json"),
        ("review sets -o out.html", "out.html"),
        ("export sets --to xlsx -o out.xlsx", "out.xlsx"),
        ("export sets --to sqlite -o out.db", "out.db"),
        ("export sets --to kicad -o out", "out/chipx.kicad_dbl"),
        ("export sets --to inventree -o out", "out/templates.csv"),
        ("correct sets overcharge_delay --confirm --family", "chipx-corrections.toml"),
    ],
)
def test_an_output_keeps_its_permissions_and_is_left_alone_once_read_only(project, line, path):
    file = Path(path)
    run(*line.split())
    file.chmod(0o600)
    private = file.stat().st_mode
    assert run(*line.split()).status < 2 and file.stat().st_mode == private
    file.chmod(stat.S_IREAD)
    before = file.stat().st_ino, file.read_bytes()
    done = run(*line.split())
    assert (done.status, "is read-only" in done.stderr, (file.stat().st_ino, file.read_bytes())) == (2, True, before)
