import json
from importlib.metadata import version

import pytest
from rich.cells import cell_len

from chipx.schema import json_schema, save
from support import ROOT, entry, protector

EXAMPLES = ROOT / "examples"


def test_version_and_help(chipx):
    assert chipx("--version").stdout == f"chipx {version('chipx')}\n"
    assert "chipx extract datasheets/" in chipx("--help").stdout


def test_the_examples_extract_validate_and_list(chipx):
    assert chipx("extract", EXAMPLES / "XY2100A.md", EXAMPLES / "XY3300.pdf", "-o", "sets").returncode == 0
    assert chipx("validate", "sets").stdout == "3 valid, 0 invalid\n"
    listed = json.loads(chipx("list", "--library", "sets", "--format", "json").stdout)["parts"]
    assert [(p["name"], p["packages"], p["needs_review"]) for p in listed if p["name"].startswith("XY")] == [
        ("XY2100A", ["SOT-23-6"], 1),
        ("XY3300A", ["SOT-23-6"], 0),
        ("XY3300B", ["SOT-23-6"], 0),
    ]


def test_show_fits_80_columns_and_marks_doubts(chipx):
    shown = chipx("show", EXAMPLES / "XY2100A.md").stdout
    assert max(map(cell_len, shown.splitlines())) <= 80
    assert "Overcharge delay tCU 0.7 1 1.3 s 49" in " ".join(shown.split())
    assert "? the range starts at +55" in shown


def test_list_fits_80_columns_with_every_column(chipx):
    lines = chipx("list").stdout.splitlines()
    assert lines[0].split() == ["Part", "Maker", "Class", "Packages", "Review"]
    assert max(map(cell_len, lines)) <= 80


def test_datasheet_text_cannot_steer_the_terminal(chipx, tmp_path):
    row = entry("on_resistance", typ=0.05, symbol="[red]\x1b[2J")
    save(protector("[bold]XY\x1b]0;x", extra=[row]), tmp_path / "a.json")
    shown = chipx("show", "a.json").stdout
    assert "\x1b" not in shown
    assert "[bold]XY" in shown


def test_schema(chipx):
    assert json.loads(chipx("schema").stdout) == json_schema()


def test_validate_goes_on_after_a_bad_file(chipx, tmp_path):
    save(protector(), tmp_path / "good.json")
    (tmp_path / "bad.json").write_text("{}", encoding="utf-8")
    done = chipx("validate", "bad.json", "good.json", "--format", "json")
    assert (done.returncode, [file["valid"] for file in json.loads(done.stdout)["files"]]) == (1, [False, True])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("show", "gone.pdf"), "gone.pdf: no such file"),
        (("validate", "gone.json"), "gone.json: no such file"),
        (("show", "letter.txt"), "letter.txt: no parameter table"),
        (("show", "FBP02"), "nearest: FBP01"),
        (("show", EXAMPLES / "XY3300.pdf"), "covers 2 parts"),
    ],
)
def test_bad_input_is_one_line_and_status_2(chipx, tmp_path, arguments, message):
    (tmp_path / "letter.txt").write_text("Dear colleague,\n", encoding="utf-8")
    done = chipx(*arguments)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert message in done.stderr
