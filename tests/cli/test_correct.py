"""review, correct and export as an engineer uses them together."""

import json
import os
import shlex
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest
from in_process import run

from chipx.parameters.corrections import writing
from chipx.parameters.corrections.writing import locked
from chipx.schema import Package, Parameter, save
from chipx.schema.model import Doubt, DoubtCode, Ledger, Section, Unread
from exported import csv_rows, read_csv
from support import entry, package, protector

DOUBTED = {"needs_review": True, "doubts": (Doubt(DoubtCode.LOW_CONFIDENCE, "the print is faint\x1b[2J"),)}


@pytest.fixture
def part(tmp_path):
    rows = [
        entry("overcharge_delay", 0.08, 1.28, 2.0, symbol="tCU", **DOUBTED),
        Parameter(section=Section.ELECTRICAL, name="输入 [bold]电压", typ=1.0, unit="V", **DOUBTED),
    ]
    made = protector(extra=rows, overcharge_delay=None, fields={"packages": (Package("SOT-23"),)})
    made = replace(made, source=replace(made.source, unread=(Unread("the page is a picture", 4),)))
    save(made, tmp_path / "sets" / "a.json")
    return made


def test_review_shows_reason_and_cells_within_the_terminal(chipx, part):
    done = chipx("review", "sets")
    for words in ("0.08 | 1.28 | 2.0", "the print is faint", "[bold]电压", "Not read: page 4", "No pinout: SOT-23"):
        assert words in done.stdout
    assert done.returncode == 0 and "\x1b" not in done.stdout
    assert all(len(line) <= 80 for line in done.stdout.splitlines() if "chipx correct" not in line)


def test_the_commands_that_review_offers_empty_its_list(chipx, part):
    items = json.loads(chipx("review", "sets", "--format", "json").stdout)["items"]
    assert [item["kind"] for item in items] == ["value", "value", "unread", "no_pinout"]
    for item in items:
        words = shlex.split(item["commands"].get("confirm") or item["commands"]["dismiss"], posix=os.name != "nt")
        assert chipx(*(word.strip('"') for word in words[1:])).returncode == 0
    assert chipx("review", "sets").stdout.startswith("Nothing to review in XY100A.\nCompleteness unknown")


def test_a_correction_reaches_export_until_the_datasheet_changes(chipx, part, tmp_path):
    done = chipx("correct", "sets/a.json", "tCU", "--typ", "128", "--max", "200", "--unit", "ms")
    assert "overcharge_delay is 80 / 128 / 200 ms" in done.stdout
    done = chipx("export", "sets", "--to", "csv", "-o", "a.csv")
    assert done.returncode == 0 and "applied corrections from chipx-corrections.toml" in done.stderr
    (row,) = (row for row in csv_rows(tmp_path / "a.csv") if row["symbol"] == "tCU")
    assert (row["typ"], row["origin"], row["printed"]) == ("0.128", "override", "min 80 ms, typ 1.28 s, max 2 s")

    save(replace(part, source=replace(part.source, sha256="0" * 64)), tmp_path / "sets" / "a.json")
    assert "is not applied" in chipx("export", "sets", "--to", "csv", "-o", "a.csv").stderr
    assert read_csv(tmp_path / "a.csv")["XY100A"]["overcharge_delay"].bounds == (0.08, 1.28, 2.0)
    assert "Correction not applied" in chipx("review", "sets").stdout


def test_rejecting_another_variants_row_lets_the_next_take_its_key(chipx, tmp_path):
    doubts = (Doubt(DoubtCode.MAY_NOT_APPLY, "only with power-down"),)
    rows = [entry("power_down_current", high=1e-7, needs_review=True, doubts=doubts)]
    save(protector(extra=[*rows, entry("power_down_current", high=5e-6)]), tmp_path / "a.json")
    assert "chipx correct a.json power_down_current --reject" in chipx("review", "a.json").stdout
    chipx("correct", "a.json", "power_down_current", "--reject")
    chipx("export", "a.json", "--to", "csv", "-o", "a.csv")
    assert read_csv(tmp_path / "a.csv")["XY100A"]["power_down_current"].bounds == (None, None, 5e-6)
    assert "max 100 nA" in [row["printed"] for row in csv_rows(tmp_path / "a.csv")]


def test_left_overs_and_doubtful_pinouts_are_settled_as_review_offers(chipx, tmp_path):
    texts = ("Rise | 1 | 2 | ms\nFall | 4 | ms", "Fig. | 7 | 8")
    unread = tuple(Unread("not read", 3, box=(0, n, 9, n + 1), text=text) for n, text in enumerate(texts))
    doubtful = (package("SOT-23-6"), package("SOT-23", "VM VDD VSS"), package("SOT-23", "VSS VDD VM"))
    made = protector(fields={"packages": tuple(replace(one, **DOUBTED) for one in doubtful)})
    save(replace(made, source=replace(made.source, unread=unread, ledger=Ledger(left_over=5))), tmp_path / "a.json")
    chipx("review", "a.json", "-o", "review.json")
    items = json.loads((tmp_path / "review.json").read_text(encoding="utf-8"))["items"]
    assert [item["kind"] for item in items] == ["unread", "unread", "pinout", "pinout", "pinout"]

    name = items[0]["commands"]["add a row"].split()[-1]
    assert "Incomplete" in chipx("correct", "a.json", "Fall", "--add", "--max", "4ms", "--left-over", name).stdout
    chipx("correct", "a.json", "Rise", "--add", "--typ", "1ms", "--max", "2ms", "--page", "3")
    for command in (items[1]["commands"]["dismiss"], items[2]["commands"]["confirm"], items[4]["commands"]["confirm"]):
        assert chipx(*command.split()[1:]).returncode == 0
    assert chipx("review", "a.json").stdout.startswith("Nothing to review in XY100A.\nNothing left over")


def test_commands_at_once_lose_no_entry(chipx, part, tmp_path):
    names = [f"Row{n}" for n in range(6)]
    with ThreadPoolExecutor(len(names)) as threads:
        done = list(threads.map(lambda name: chipx("correct", "sets", name, "--add", "--typ", "1V"), names))
    assert [one.returncode for one in done] == [0] * len(names)
    rows = json.loads(chipx("show", "sets", "--format", "json").stdout)["parameters"]
    assert sorted(row["name"] for row in rows if row["name"] in names) == names


def test_a_command_that_had_to_wait_is_tried_on_what_was_added_meanwhile(part, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def after_another(path):
        monkeypatch.setattr(writing, "locked", locked)
        assert run("correct", "sets", "short_circuit_voltage", "--min", "0.75V").status == 0
        return locked(path)

    monkeypatch.setattr(writing, "locked", after_another)
    done = run("correct", "sets", "short_circuit_voltage", "--typ", "0.7V")
    assert (done.status, "out of order" in done.stderr) == (2, True)


def test_a_file_that_stays_locked_is_one_line(part, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(writing, "_SECONDS_TO_WAIT", 0)
    with locked(tmp_path / "chipx-corrections.toml"), ThreadPoolExecutor() as threads:
        done = threads.submit(run, "correct", "sets", "tCU", "--confirm").result()
    assert (done.status, "another chipx" in done.stderr, list(tmp_path.glob("*.toml"))) == (2, True, [])


def test_likely_slips_are_written_with_a_warning(chipx, part, tmp_path):
    assert "check the unit" in chipx("correct", "sets", "tCU", "--max", "200 s", "-o", "own.toml").stderr
    done = chipx("correct", "sets", "--package", "SOT-23", "--pins", "1=V-:sense, 2=VDD:supply", "-o", "own.toml")
    assert "has 3 pins" in done.stderr and "--corrections" in done.stderr
    assert (tmp_path / "own.toml").read_text(encoding="utf-8").count("[[") == 2


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("correct sets tCU", "give one of"),
        ("correct sets tCV --confirm", "no row is called tCV"),
        ("correct sets tCU --typ 128", "needs its unit"),
        ("correct sets --waive nonsense --reason x", "open: "),
        ("export --to csv -o a.csv", "--all"),
        ("export sets/a.json --to partdb -o sets/a.json", "also an input"),
        ("export sets --to kicad -o sets/a.json", "cannot be written"),
    ],
)
def test_bad_input_gets_one_line_and_writes_nothing(chipx, part, tmp_path, arguments, words):
    before = (tmp_path / "sets" / "a.json").read_bytes()
    done = chipx(*arguments.split())
    assert (done.returncode, done.stderr.count("\n")) == (2, 1) and words in done.stderr
    assert [path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()] == [before]


def test_export_ends_with_status_1_when_a_file_was_left_out(chipx, part, tmp_path):
    (tmp_path / "sets" / "broken.json").write_text("{", encoding="utf-8")
    done = chipx("export", "--all", "--library", "sets", "--to", "csv", "--wide", "-o", "a.csv")
    assert done.returncode == 1 and "broken.json" in done.stderr
    assert "XY100A" in [row["part"] for row in csv_rows(tmp_path / "a.csv")]


def test_a_feature_that_is_entered_reaches_the_comparison_and_its_record(chipx, tmp_path):
    save(protector(), tmp_path / "a.json")
    save(protector("XY200B"), tmp_path / "b.json")
    assert "must be allowed or inhibited" in chipx("correct", "b.json", "--feature", "zero_volt_charging=no").stderr
    assert "it has: " in chipx("correct", "b.json", "--feature", "colour=red").stderr
    for name, typed in (("a.json", "zero_volt_charging=allowed"), ("b.json", "Zero volt charging ＝ Inhibited")):
        assert chipx("correct", name, "--feature", typed, "--page", "2").returncode == 0
    report = chipx("compare", "a.json", "b.json", "--format", "markdown").stdout
    assert "0 V charging: inhibited; the reference: allowed" in report
    assert "| XY200B | 0 V charging |  | inhibited | corrected |" in report
