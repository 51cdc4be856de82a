import json
from dataclasses import replace

import pytest

from chipx.schema import save
from support import ROOT, protector


@pytest.fixture(autouse=True)
def sets(tmp_path, part):
    save(part(), tmp_path / "good.json")
    wrong = [replace(c, direction=c.direction.opposite) for c in part().claims if c.protection == "short_circuit"]
    save(part(wrong, name="XY400D"), tmp_path / "wrong.json")
    save(protector("XY500E", fields={"cells": (8, 10)}), tmp_path / "stack.json")


def test_verify_shows_a_failure_with_both_sides_and_its_place(chipx):
    done = chipx("verify", "wrong.json")
    assert done.returncode == 1
    assert all(text in done.stdout for text in ("FAIL short circuit trips", "page 4, English", "expected", "observed"))
    assert max(map(len, done.stdout.splitlines())) <= 80


def test_verify_as_json(chipx):
    done = chipx("verify", "good.json", "--format", "json")
    report = json.loads(done.stdout)
    assert done.returncode == 0 and report["assumptions"]["XY300C"]
    assert {"part", "behavior", "corner", "status", "expected", "observed"} <= report["results"][0].keys()


def test_a_device_without_a_model_does_not_stop_the_others(chipx):
    alone, both = chipx("verify", "stack.json"), chipx("verify", "stack.json", "good.json")
    assert (alone.returncode, both.returncode) == (2, 1)
    assert "XY500E: no model for this device" in alone.stderr and "XY300C" in both.stdout


def test_simulate_logs_events_and_assumptions(chipx):
    done = chipx("simulate", "good.json", "--scenario", "short-circuit")
    assert done.returncode == 0
    assert "400 µs  short circuit detected after 300 µs" in done.stdout and "Assumed" in done.stdout


def test_simulate_takes_the_format_from_the_suffix(chipx, tmp_path):
    done = chipx("simulate", "good.json", "wrong.json", "--scenario", ROOT / "examples/scenario.toml", "-o", "t.svg")
    assert (tmp_path / "t.svg").read_text(encoding="utf-8").startswith("<svg") and "Assumed" in done.stderr


def test_monte_carlo_on_a_profile(chipx):
    arguments = ("--scenario", ROOT / "examples/profile.csv", "--monte-carlo", "300", "--format", "json")
    (result,) = json.loads(chipx("simulate", "good.json", *arguments).stdout)["monte_carlo"]
    assert result["runs"] == 300 and 0 < result["share"] < 0.5


def test_simulate_refuses_an_unknown_scenario_and_to_overwrite_the_profile(chipx, tmp_path):
    unknown = chipx("simulate", "good.json", "--scenario", "melt")
    assert unknown.returncode == 2 and "inrush" in unknown.stderr
    profile = tmp_path / "p.csv"
    profile.write_text("0,1\n1,2\n", encoding="utf-8")
    assert chipx("simulate", "good.json", "--scenario", "p.csv", "-o", "p.csv").returncode == 2
    assert profile.read_text(encoding="utf-8") == "0,1\n1,2\n"


def test_a_suffix_chooses_the_format_or_is_refused(chipx, tmp_path):
    assert chipx("verify", "good.json", "-o", "v.JSON").returncode == 0
    assert json.loads((tmp_path / "v.JSON").read_text(encoding="utf-8"))["results"]
    for command, name in ((["verify"], "v.html"), (["simulate", "--scenario", "inrush"], "run.md")):
        done = chipx(*command, "good.json", "-o", name)
        assert done.returncode == 2 and ".txt, .json" in done.stderr and not (tmp_path / name).exists()


def test_empty_columns_are_one_quiet_note(chipx, tmp_path, part):
    save(part(overcharge_delay=(None, 1.0, None), short_circuit_delay=(None, 3e-4, None)), tmp_path / "typ.json")
    report = chipx("verify", "typ.json").stdout
    assert "?" not in report and report.count("not tried at that corner") == 1


def test_many_parts_get_a_few_lines_each(chipx, part, tmp_path):
    for number in range(6):
        save(part(name=f"XY40{number}"), tmp_path / f"many/{number}.json")
    brief, full = (chipx("verify", "many", "wrong.json", *more).stdout for more in ([], ["--full"]))
    assert "contradicted  short circuit: " in brief and len(brief.splitlines()) < 50 < len(full.splitlines())
