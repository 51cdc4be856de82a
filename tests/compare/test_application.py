from dataclasses import replace

import pytest

from chipx.compare import Application, compare, load_application
from chipx.schema.claims import Action, Claim, Protection
from chipx.schema.errors import ChipxError
from support import ROOT, entry, protector


def margin(check, part=None, **application):
    use = Application(**({"fet_resistance": 0.05} | application))
    margins = compare([part or protector(), protector("XY2")], application=use).margins
    found = next(m for m in margins if m.check == check)
    return found.outcome, found.margin


# The part trips at 4.25..4.31 V and 2.42..2.58 V; through 50 mohm at 2.4..3.2 A after 7 ms and 12..20 A after 0.2 ms.
@pytest.mark.parametrize(
    ("check", "application", "expected"),
    [
        ("charger_voltage", {"charger_voltage": 4.2, "charger_tolerance": 0.042}, ("pass", 0.008)),
        ("charger_voltage", {"charger_voltage": 4.2, "charger_tolerance": 0.05}, ("fail", 0)),
        ("cutoff_voltage", {"cutoff_voltage": 2.5}, ("fail", -0.08)),
        ("load_current", {"load_current": 2.0}, ("pass", 0.4)),
        ("load_current", {"load_current": 2.5}, ("fail", -0.1)),
        ("load_current", {"load_current": 1.0, "fet_resistance": None}, ("unknown", None)),
        ("peak_load", {"peak_current": 5, "peak_duration": 0.008}, ("fail", -2.6)),
        ("peak_load", {"peak_current": 15, "peak_duration": 0.001}, ("fail", -3)),
        ("peak_load", {"peak_current": 15, "peak_duration": 0.0001}, ("pass", 0.0001)),
        ("peak_load", {"peak_current": 5, "peak_duration": 0.005}, ("pass", 0.002)),
        ("cell_max_voltage", {"cell_max_voltage": 4.31}, ("pass", 0)),
        ("cell_max_voltage", {"cell_max_voltage": 4.3}, ("fail", -0.01)),
        ("cell_min_voltage", {"cell_min_voltage": 2.5}, ("fail", -0.08)),
        ("cell_discharge_current", {"cell_max_discharge_current": 4}, ("pass", 0.8)),
        ("cell_charge_current", {"cell_max_charge_current": 2}, ("fail", None)),
        ("cell_count", {"cells": 2, "load_current": 1}, ("fail", None)),
    ],
)
def test_margins_take_the_worst_limit(check, application, expected):
    assert margin(check, **application) == expected


def test_a_typical_value_can_fail_but_never_pass():
    part = protector(overcharge_detect_voltage=(None, 4.28, None))
    assert margin("cell_max_voltage", part, cell_max_voltage=4.4) == ("unknown", None)
    assert margin("cell_max_voltage", part, cell_max_voltage=4.25) == ("fail", None)


def test_an_unreviewed_value_never_passes():
    row = entry("overcharge_detect_voltage", 4.25, 4.28, 4.31, needs_review=True)
    part = protector(extra=[row], overcharge_detect_voltage=None)
    assert margin("cell_max_voltage", part, cell_max_voltage=4.4) == ("unknown", None)


def test_a_charge_stopped_by_charger_detection_counts():
    part = protector(charger_detect_voltage=(-0.15, -0.12, -0.1), charge_overcurrent_voltage=(-0.3, -0.25, -0.2))
    claim = Claim(protection=Protection.ABNORMAL_CHARGE_CURRENT, action=Action.DETECT, language="en")
    assert margin("charge_current", part, charge_current=3) == ("pass", 1)
    assert margin("charge_current", replace(part, claims=(claim,)), charge_current=3) == ("fail", -1)


def test_temperatures_and_a_sense_resistor_are_read_as_people_type_them(tmp_path):
    path = tmp_path / "product.toml"
    text = (
        "[load]\ncurrent = 1\n[temperature]\nmin = '−20℃'\nmax = '60 C'\n[sense]\nresistance = '5 mΩ'\ntolerance = '1%'"
    )
    path.write_text("cells = '2'\n" + text, encoding="utf-8")
    use = load_application(path)
    assert (use.cells, use.temperature, use.sense_tolerance) == (2, (-20, 60), pytest.approx(5e-5))


def test_the_example_loads():
    application = load_application(ROOT / "examples" / "application.toml")
    assert (application.charger_tolerance, application.peak_duration) == (pytest.approx(0.042), 0.005)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("version = 2", "version: .* upgrade"),
        ("", "nothing to check"),
        ("[load]\npeek = 1", "load.peek: no such field"),
        ("[load]\ncurrent = '2 V'", "load.current: .* not a value in A"),
        ("[load]\ncurrent = true", "load.current: True is not a value in A"),
        ("[load]\npeak_current = 2", "load.peak_duration: missing"),
        ("[charger]\nvoltage = 4.2", "charger.tolerance: missing"),
        ("[charger]\nvoltage = 4.2\ntolerance = 0.01", "charger.tolerance: give it with a unit"),
        ("[cell]\nmax_voltage = 4200", "cell.max_voltage: 4.2 kV is outside"),
        ("[cell]\nmax_voltage = 3\nmin_voltage = 4", "not below"),
        ("cells = 0", "cells: "),
        ("[fet]\nheat_factor = 1.6", "nothing to check"),
        ("[fet]\nheat_factor = 150", "fet.heat_factor: write a plain number from 1 to 3"),
        ("[fet]\nparallel = 1.5", "fet.parallel: "),
        ("[temperature]\nmin = '-20 °C'", "temperature.max: missing"),
        ("[temperature]\nmin = 60\nmax = 0", "temperature.min: above"),
        ("[sense]\nresistance = '5 mΩ'", "sense.tolerance: missing"),
    ],
)
def test_a_bad_file_names_itself_and_the_field(tmp_path, text, message):
    path = tmp_path / "product.toml"
    path.write_text(text, encoding="utf-8")
    with pytest.raises(ChipxError, match=f"product.toml: .*{message}"):
        load_application(path)
