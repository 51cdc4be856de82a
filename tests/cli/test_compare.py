import json
import shlex
import shutil

import pytest
from in_process import run

from chipx.schema import save
from support import ROOT, protector


@pytest.fixture(autouse=True)
def library(tmp_path):
    save(protector(), tmp_path / "sets" / "a.json")
    save(protector("XY200B"), tmp_path / "sets" / "b.json")
    save(protector("XY300C", overcharge_detect_voltage=(4.35, 4.4, 4.45)), tmp_path / "sets" / "c.json")


def test_the_suffix_chooses_the_format_unless_one_is_named(chipx, tmp_path):
    assert chipx("compare", "sets", "-o", "report.HTML", "--lang", "zh").stdout == ""
    assert "仅显示差异" in (tmp_path / "report.HTML").read_text(encoding="utf-8")
    chipx("compare", "sets", "-o", "report.html", "--format", "json", "--differences")
    rows = json.loads((tmp_path / "report.html").read_text(encoding="utf-8"))["rows"]
    assert [row["key"] for row in rows] == ["overcharge_detect_voltage"]


@pytest.mark.parametrize(("candidate", "status"), [("b", 0), ("c", 1)])
@pytest.mark.parametrize(
    "gate", [("--fail-on", "pin_compatible"), ("--fail-on", "error", "--application", "cell.toml")]
)
def test_fail_on_takes_a_verdict_or_a_severity(chipx, tmp_path, gate, candidate, status):
    (tmp_path / "cell.toml").write_text("[cell]\nmax_voltage = '4.35 V'", encoding="utf-8")
    done = chipx("compare", "sets/a.json", f"sets/{candidate}.json", *gate)
    assert (done.returncode, "XY300C" in done.stderr) == (status, bool(status))
    assert done.stdout.startswith("Verdicts")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["sets/a.json"], "at least two parts"),
        (["sets", "-o", "report.pdf"], "report.pdf: the suffix names no format"),
        (["sets", "--format", "xlsx"], "needs a file"),
        (["sets", "--fet-resistance", "50"], "--fet-resistance: 50 Ω is outside"),
        (["sets", "--fail-on", "sometimes"], "choose from"),
        (["sets", "--datasheets", "nowhere"], "no such folder"),
    ],
)
def test_bad_input_gets_one_line(chipx, arguments, message):
    done = chipx("compare", *arguments)
    assert (done.returncode, done.stdout, len(done.stderr.splitlines())) == (2, "", 1)
    assert message in done.stderr


def test_alternates_ranks_the_users_library(chipx, tmp_path):
    done = chipx(
        "alternates", "XY100A", "--format", "json", "--fail-on", "pin_compatible", env={"CHIPX_LIBRARY": "sets"}
    )
    ranked = [candidate["part"] for candidate in json.loads(done.stdout)["candidates"]]
    assert (done.returncode, ranked[0], "XY300C" in ranked, "XY100A" in ranked) == (0, "XY200B", True, False)
    done = chipx("alternates", "XY300C", "--library", "sets", "--top", "1", "--fail-on", "pin_compatible")
    assert (done.returncode, "drop-in" in done.stdout, "XY200B" in done.stdout) == (1, False, False)
    chipx("alternates", "XY100A", "--library", "sets", "--top", "1", "-o", "shortlist.md")
    assert "**XY200B**: drop-in" in (tmp_path / "shortlist.md").read_text(encoding="utf-8")


def test_the_example_application_runs(chipx):
    done = chipx("compare", "sets", "--application", ROOT / "examples" / "application.toml")
    assert "FAIL XY300C, Cell maximum voltage: trips at 4.45 V (max) against 4.35 V" in done.stdout


def test_a_console_without_arrows_still_shows_the_marks(chipx):
    shown = chipx("compare", "sets", env={"PYTHONIOENCODING": "ascii"}).stdout
    assert "4.35/4.4/4.45>" in shown and "(us)" in shown and "?" not in shown


def test_real_datasheets_show_their_pinout_conflict(chipx, bench):
    files = [bench / "core" / "files" / f"{name}.txt" for name in ("BRCL3160MF", "FBP01", "M9606")]
    data = json.loads(chipx("compare", *files, "--format", "json").stdout)
    assert [(c["part"], c["verdict"]) for c in data["candidates"]] == [
        (part, "functional") for part in ("FBP01", "M9606", "M9606S")
    ]
    assert [f["part"] for f in data["findings"] if f["code"] == "pinout_conflict"] == ["FBP01"]


def test_a_suggested_correction_runs_and_is_code_in_html(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    parts = shutil.copy(ROOT / "examples" / "XY2100A.md", tmp_path), f"{ROOT / 'examples' / 'XY3300.pdf'}#XY3300A"

    def suggested():
        points = json.loads(run("compare", *parts, "--format", "json").stdout)["candidates"][0]["points"]
        return [point["message"].split("`")[1] for point in points if "`" in point["message"]]

    assert run("compare", *parts, "-o", "a.html").stderr.endswith("wrote a.html\n")
    page = (tmp_path / "a.html").read_text(encoding="utf-8")
    assert "<code>chipx correct XY2100A.md " in page and "`" not in page and str(tmp_path) not in page
    (command,) = suggested()
    assert run(*shlex.split(command.removesuffix("|inhibited"))[1:]).status == 0
    assert suggested() == []


def test_a_waived_sentence_no_longer_fails(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    part = ROOT / "examples" / "XY2100A.md"
    assert run("verify", part).status == 1
    run("correct", part, "--waive", "inverted_condition", "--subject", "short_circuit", "--reason", "asked")
    assert run("verify", part).status == 0
    report = run("compare", part, "sets/a.json", "--format", "markdown").stdout
    assert "waived: short circuit" in report and "contradicted" not in report


def test_a_folder_of_datasheets_is_read_once(tmp_path, monkeypatch):
    monkeypatch.setenv("CHIPX_CACHE", str(tmp_path / "cache"))
    folder = ROOT / "examples" / "board" / "datasheets"
    first, second = (run("compare", folder, "--format", "json") for _ in range(2))
    assert len(json.loads(first.stdout)["candidates"]) == 6
    assert "reading" in first.stderr and "reading" not in second.stderr


def test_keys_can_be_discovered():
    assert "overcharge_detect_voltage" in run("show", "FBP01").stdout
    assert "gain_bandwidth" in run("find", "op_amp", "foo <= 3").stderr


def test_an_export_counts_the_parts_that_it_wrote(tmp_path):
    done = run("export", "FBP01", ROOT / "examples" / "XY8200.md", "--to", "spice", "-o", tmp_path / "a.lib")
    assert "from 1 of 2 parts" in done.stderr
