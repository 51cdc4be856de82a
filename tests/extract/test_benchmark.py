"""The floors on real datasheets, by the benchmark's own scorers."""

import importlib
import re
import runpy
import shutil
import sys
from collections import Counter
from decimal import Decimal

import pytest

from chipx.extract import extract
from chipx.extract.readers import ocr
from chipx.schema.storage import dumps
from support import ROOT, need

BOX = re.compile(r'"box": \[([^]]*)\]')
# For one PDF, the count of figures that are no specifications differs from machine to machine.
BY_MACHINE = re.compile(rf'{BOX.pattern}|"explained": \d+')
COMMAND = f'"{sys.executable}" -m chipx.cli'


@pytest.fixture
def scorer(bench, monkeypatch):
    monkeypatch.syspath_prepend(bench)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    return importlib.import_module


def holds(tally, *, silent, flagged, **floors):
    for name, floor in floors.items():
        assert tally[f"{name}_right"] >= floor * tally[name] > 0, (name, tally)
    assert tally["silent"] <= silent * tally["judged"], tally
    assert tally["flagged"] <= flagged * tally["judged"], tally


def holds_for_core(scorer, folder):
    tally = scorer("score").score_set(folder, [], COMMAND, True)["core"]
    holds(tally, rows=1, keys=1, parts=1, pinouts=1, silent=0, flagged=0.15)


def test_core(bench, scorer):
    holds_for_core(scorer, bench / "core")


def test_core_with_other_part_numbers_values_units_and_wording(bench, scorer, tmp_path):
    folder = shutil.copytree(bench / "core", tmp_path / "core", copy_function=shutil.copyfile)
    everywhere = {"BRCL3": "QZTK7", "FBP01": "HWQ52", "M9606": "K7311", "MX3510": "PV8842"}
    in_files = {"Detection Voltage": "Threshold", "检测电压": "保护门限", "典型值": "标准值", "Release": "Recovery"}
    in_files |= {"电气参数": "電氣特性", "延迟时间": "延时", "极限参数": "最大额定值", "管脚号": "引脚"}
    for path in (*folder.glob("files/*"), *folder.glob("labels/*")):
        text = path.read_text(encoding="utf-8")
        for old, new in (everywhere | (in_files if path.suffix == ".txt" else {})).items():
            text = text.replace(old, new)
        text = re.sub(r"(?<![\d.])(2\.[345]0?|3\.10?)(?![\d.V])", lambda m: str(Decimal(m[0]) + Decimal("0.07")), text)
        text = text.replace("150\t200\t250\tmV", "0.15\t0.2\t0.25\tV").replace(
            "175\t300\t425\tmS", "0.175\t0.3\t0.425\tS"
        )
        path.write_text(text, encoding="utf-8")
    holds_for_core(scorer, folder)


def test_vendor_protectors(bench, scorer):
    tally = scorer("score").score_set(bench / "vendor", ["protector"], COMMAND, True)["protector"]
    holds(tally, keys=0.98, rows=0.95, parts=1, pinouts=0.9, silent=0.01, flagged=0.1)


def test_vendor_general(bench, scorer):
    tally = scorer("score").score_set(bench / "vendor", ["general"], COMMAND, True)["general"]
    holds(tally, rows=0.95, silent=0.01, flagged=0.1)


def test_wild(bench, scorer):
    tally = sum(scorer("score").score_set(bench / "wild", [], COMMAND, True).values(), Counter())
    floors = {"sound": 0.95, "rows": 0.98, "parts": 0.97, "conditions": 0.98, "classes": 0.97, "makers": 0.95}
    holds(tally, keys=0.95, silent=0.003, flagged=0.08, **floors)
    assert tally["lost"] <= 0.003 * tally["rows"], tally
    assert tally["alarms"] <= 0.1 * tally["pages"], tally


def test_field(bench, scorer):
    need(ocr.is_installed(), "the extra ocr is not installed")
    tally = scorer("score").score_set(bench / "field", [], COMMAND, True)["field"]
    holds(tally, rows=0.95, silent=0, flagged=0.15)
    assert tally["lost"] == 0, tally


def test_alternates(bench, scorer):
    right, cases = scorer("score_alternates").score_cases(bench / "alternates", [], COMMAND)
    assert right == cases > 0


def test_transistors(bench, scorer):
    assert scorer("score_transistors").score_transistors(bench / "transistors", COMMAND, True) >= 0.9


def test_the_real_charger_gets_its_keys(bench):
    (found,) = extract(bench / "vendor" / "files" / "TP4056_TopPower.pdf")
    typical = {
        "float_voltage": 4.2,
        "charge_current": 0.5,
        "trickle_current": 0.13,
        "termination_current": 0.07,
        "recharge_threshold_voltage": 0.15,
        "undervoltage_lockout_voltage": 3.7,
        "charging_supply_current": 150e-6,
        "standby_supply_current": 55e-6,
    }
    assert found.device_class == "linear_charger"
    assert {key: found.get(key).typ for key in typical} == typical


def sides(text):
    return [float(side) for box in BOX.findall(text) for side in box.split(",")]


def test_the_bundled_sets_equal_a_fresh_extraction(bench):
    bundle = runpy.run_path(str(ROOT / "scripts" / "bundle.py"))
    fresh = {name: dumps(found) for name, found in bundle["bundled_sets"](bench).items()}
    stored = {path.name: path.read_text(encoding="utf-8") for path in bundle["SETS"].glob("*.json")}
    assert fresh.keys() == stored.keys()
    for name, text in fresh.items():
        varying = BY_MACHINE if name == "DW01-P.json" else BOX
        assert varying.sub("", text) == varying.sub("", stored[name]), name
        # Where a PDF does not embed a font, the machine's substitute moves the edges of its text a little.
        assert sides(text) == pytest.approx(sides(stored[name]), abs=3), name
    assert not any('"quote"' in text for text in fresh.values())
