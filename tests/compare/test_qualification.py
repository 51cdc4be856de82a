import math
import re
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st
from packs import mosfet, product, rating, resistance

from chipx.compare import load_application
from chipx.compare.pack.qualification import qualify
from chipx.extract import extract
from chipx.schema.errors import ChipxError
from chipx.schema.model import Attribute
from chipx.schema.typed import parse_value
from chipx.sim import Cell, Charger, Load, Scenario, Step, simulate
from support import ROOT, entry, protector

EXAMPLES = ROOT / "examples"


@pytest.fixture(scope="module")
def example():
    (fet,) = extract(EXAMPLES / "XY8200.md")
    return qualify(extract(EXAMPLES / "XY2100A.md"), load_application(EXAMPLES / "pack.toml"), fet=fet)


def checks(part=None, fet=None, **use):
    return {m.check: m for m in qualify([part or protector()], product(**use), fet=fet or mosfet()).checks}


def decision(part=None, fet=None, **use):
    return qualify([part or protector()], product(**use), fet=fet or mosfet()).decision


def test_the_worked_example_is_what_the_program_gives(example):
    manual = (ROOT / "docs" / "qualify.md").read_text(encoding="utf-8")
    worked = re.findall(r"(?m)^\| `(\w+)` \|[^|]+\| (\d[^|]+) \| (-?\d[^|]+) \| (\d[^|]+) \|$", manual)
    assert example.decision == "approve"
    assert [line[0] for line in worked] == [margin.check for margin in example.checks]
    for (_, *printed), margin in zip(worked, example.checks, strict=True):
        expected = [parse_value(text, margin.unit) for text in printed]
        assert [margin.worst, margin.limit, margin.margin] == pytest.approx(expected, rel=2e-3)


def trips(example, corner, ohms, *steps, volts=3.7):
    cell = Cell(voltage=volts, capacity=math.inf, resistance=0.001)
    scenario = Scenario(name="bench", duration=3.0, steps=steps or (Step(0.0),), cell=cell)
    return bool(simulate(example.parts[0].parameter_set, scenario, corner, ohms).events)


@pytest.mark.parametrize(("share", "beyond"), [(0.998, False), (1.002, True)])
def test_the_simulator_trips_where_the_worst_case_says(example, share, beyond):
    indoors = replace(example.application, min_temperature=25, max_temperature=25)
    example = qualify([example.parts[0].parameter_set], indoors, fet=example.fet)
    worst = {margin.check: margin.worst * share for margin in example.checks}
    hot, cold = 2 * 0.025 * 1.5, 2 * 0.0175 * 0.7
    assert trips(example, "min", hot, Step(0.0, Load(worst["load_current"]))) == beyond
    assert trips(example, "max", cold, Step(0.0, Load(worst["fet_current"]))) == beyond
    assert trips(example, "min", hot, Step(0.0, Load(3.0)), Step(worst["peak_load"])) == beyond
    assert (
        any(trips(example, c, hot, Step(0.0, None, Charger(4.2, worst["charge_current"]))) for c in ("min", "max"))
        == beyond
    )
    for check, corner in (("charger_voltage", "min"), ("cell_max_voltage", "max")):
        assert trips(example, corner, hot, volts=worst[check]) == beyond
    for check, corner in (("cutoff_voltage", "max"), ("cell_min_voltage", "min")):
        assert trips(example, corner, hot, volts=worst[check]) != beyond


# The protector trips at 120..160 mV.
@pytest.mark.parametrize(
    ("use", "lowest", "highest"),
    [
        ({}, 0.12 / 0.12, 0.16 / 0.035),
        ({"heat_factor": 1.2, "low_factor": 0.8}, 0.12 / 0.096, 0.16 / 0.04),
        ({"fets_in_parallel": 2}, 0.12 / 0.06, 0.16 / 0.0175),
        ({"cutoff_voltage": 2.5}, 0.12 / 0.12, 0.16 / 0.035),
        ({"sense_resistance": 0.05, "sense_tolerance": 0.001}, 0.12 / 0.051, 0.16 / 0.049),
        ({"fet_resistance": 0.001}, 0.12 / 0.12, 0.16 / 0.035),
    ],
)
def test_the_two_trip_currents(use, lowest, highest):
    found = checks(**use)
    assert (found["load_current"].worst, found["fet_current"].worst) == pytest.approx((lowest, highest))


@pytest.mark.parametrize("text", ["VGS=2.5V", "V GS = 2.5 V, ID = 1 A", "ID=2A，VGS＝2.5V", "Vgs=2.5v", "V_GS=+2.5V"])
def test_a_gate_voltage_is_read_however_it_is_written(text):
    fet = mosfet(resistance(4.5, 0.025, 0.03), resistance(0, 0.032, 0.04, conditions=(text,)))
    assert checks(fet=fet)["load_current"].worst == pytest.approx(1.0)


def test_a_hot_row_is_not_heated_twice_and_a_pair_is_not_doubled():
    hot = resistance(2.5, 0.05, 0.06, temperature=(125, 125))
    assert checks(fet=mosfet(extra=[hot]))["load_current"].worst == pytest.approx(1.0)
    pair = mosfet(resistance(2.5, 0.032, 0.04, symbol="RSS(on)"))
    assert checks(fet=pair)["load_current"].worst == pytest.approx(2.0)


def test_a_printed_minimum_counts_where_it_is_lower():
    for low, ohms in ((0.01, 0.02), (0.02, 0.035)):
        fet = mosfet(resistance(4.5, 0.025, 0.03, low), resistance(2.5, 0.032, 0.04), current=9)
        assert checks(fet=fet)["fet_current"].worst == pytest.approx(0.16 / ohms)


THRESHOLD = replace(resistance(0, 2.5, 3.5), key="gate_threshold_voltage", unit="V", conditions=())


@pytest.mark.parametrize(
    ("expected", "check", "fet", "use"),
    [
        ("unknown", "fet_gate_drive", mosfet(resistance(10, 0.025, 0.03)), {}),
        ("unknown", "fet_gate_drive", mosfet(), {"cutoff_voltage": None}),
        ("reject", "load_current", mosfet(resistance(10, 0.025, 0.03)), {"load_current": 2}),
        ("reject", "fet_gate_drive", mosfet(resistance(10, 0.025, 0.03), THRESHOLD), {}),
        ("unknown", "load_current", mosfet(resistance(2.5, 0.03, None)), {}),
        ("unknown", "fet_current", mosfet(resistance(2.5, None, 0.04)), {}),
        ("unknown", "load_current", mosfet(resistance(2.5, 0.03, 0.04, conditions=())), {}),
        ("unknown", "fet_gate_voltage", mosfet(gate=None), {}),
        ("reject", "fet_gate_voltage", mosfet(gate=8), {"charger_fault_voltage": 9}),
        ("reject", "fet_drain_voltage", mosfet(drain=12, gate=20), {"charger_fault_voltage": 15}),
        ("reject", "fet_current", mosfet(current=3), {}),
        ("unknown", "fet_current", mosfet(current=4), {}),
        ("reject", "fet_current", mosfet(current=4, extra=[rating(None, None, 4.2, "A", symbol="IDM")]), {}),
        ("reject", "fet_polarity", mosfet(drain=-20), {}),
        ("reject", "fet_polarity", mosfet(attributes=(Attribute("polarity", "p_channel"),)), {}),
        ("unknown", "fet_short_circuit", mosfet(), {"cell_resistance": 0.1}),
        (
            "reject",
            "fet_short_circuit",
            mosfet(extra=[rating(None, None, 25, "A", symbol="IDM")]),
            {"cell_resistance": 0.1},
        ),
        ("unknown", "cell_min_voltage", mosfet(), {"cell_min_voltage": None}),
        ("reject", "cell_count", mosfet(), {"cells": 2}),
    ],
)
def test_what_keeps_a_pack_from_approval(expected, check, fet, use):
    assert decision(fet=fet, **use) == expected
    assert checks(fet=fet, **use)[check].outcome == {"reject": "fail"}.get(expected, expected)


def test_no_row_that_a_check_rests_on_may_be_in_doubt():
    part, fet = protector(), mosfet()
    found = qualify([part], product(), fet=fet).parts[0]

    def flagged(parameter_set, row):
        rows = tuple(replace(p, needs_review=True) if p == row else p for p in parameter_set.parameters)
        return replace(parameter_set, parameters=rows)

    assert (found.decision, len(found.assessment.fet_rows)) == ("approve", 5)
    assert {decision(fet=flagged(fet, row)) for row in found.assessment.fet_rows} == {"unknown"}
    assert {decision(flagged(part, row)) for row in found.assessment.rows if row.unit == "V"} == {"unknown"}


def overcharge(low, high, temperature):
    return entry("overcharge_detect_voltage", low, 4.28, high, temperature=temperature)


@pytest.mark.parametrize(
    ("span", "expected"),
    [
        ((None, None), ("pass", 4.34)),
        ((0, 45), ("pass", 4.32)),
        ((-20, 60), ("pass", 4.34)),
        ((-50, 60), ("unknown", None)),
    ],
)
def test_the_limits_are_those_for_the_products_temperatures(span, expected):
    part = protector(extra=[overcharge(4.24, 4.32, (-5, 55)), overcharge(4.23, 4.34, (-40, 85))])
    found = checks(part, min_temperature=span[0], max_temperature=span[1])["cell_max_voltage"]
    assert (found.outcome, found.worst) == expected


def test_the_product_must_stay_within_the_operating_range_and_heat_derates_the_fets():
    part = protector(extra=[rating(None, -20, 70, "degC", name="工作温度")])
    fet = mosfet(extra=[rating(None, -55, 150, "degC", symbol="TJ")])
    found = checks(part, fet, min_temperature=-10, max_temperature=85)
    assert (found["temperature"].outcome, found["temperature"].margin) == ("fail", -15)
    assert found["fet_current"].limit == pytest.approx(6 * math.sqrt(65 / 125))


def test_only_fets_that_are_sensed_across_trip_sooner_as_they_warm():
    fet = mosfet(current=4, extra=[rating(None, None, 20, "A", symbol="IDM")])
    assert checks(fet=fet)["fet_current"].worst == pytest.approx(0.16 / 0.035 / 1.5)
    assert decision(fet=fet) == "approve"
    assert decision(fet=fet, sense_resistance=0.035) == "reject"


def test_a_junction_temperature_beside_a_rating_is_not_the_ambient():
    row = rating("drain_current", None, 6, "A", conditions=("TJ = 150 °C", "TA = 25 °C"), temperature=(150, 150))
    fet = mosfet(current=None, extra=[row, rating(None, -55, 150, "degC", symbol="TJ")])
    limit = checks(fet=fet, min_temperature=0, max_temperature=70)["fet_current"].limit
    assert limit == pytest.approx(6 * math.sqrt(80 / 125))


def test_the_breakdown_voltage_stands_in_for_a_missing_rating():
    breakdown = replace(THRESHOLD, key="breakdown_voltage", min=20, typ=24, max=None)
    assert checks(fet=mosfet(drain=None, extra=[breakdown]))["fet_drain_voltage"].limit == 20


def test_a_typical_current_gives_way_to_limits_in_volts_across_built_in_fets():
    one = entry("on_resistance", None, 0.02, 0.025, name="Resistance of each FET")
    part = protector(extra=[one], discharge_overcurrent_current=(None, 3, None))
    assert checks(part)["load_current"].worst == pytest.approx(0.12 / (2 * 0.025 * 1.5))


def test_every_grade_must_fit():
    assert decision(protector(extra=[overcharge(4.2, 4.3, None)])) == "reject"


def test_built_in_fets_need_no_datasheet_and_external_ones_do():
    power = rating(None, None, 0.4, "W", symbol="PD")
    own = protector(extra=[power], discharge_overcurrent_current=(2, 3, 4), on_resistance=(None, 0.05, 0.06))
    own = replace(own, packages=())
    assert qualify([own], product()).decision == "approve"
    assert any("XY820 is not used" in text for text in qualify([own], product(), fet=mosfet()).assumptions)
    assert qualify([protector()], product(fet_resistance=0.05)).decision == "unknown"


def test_several_protectors_get_the_worst_decision_and_each_its_own():
    parts = [protector(), protector("XY2", overcharge_detect_voltage=(None, 4.28, None))]
    result = qualify(parts, product(), fet=mosfet())
    assert (result.decision, [part.decision for part in result.parts]) == ("unknown", ["approve", "unknown"])


def test_parts_of_the_wrong_kind_are_refused():
    with pytest.raises(ChipxError, match=r"fet\.pdf: XY820 .* --fet"):
        qualify([mosfet()], product())
    with pytest.raises(ChipxError, match=r"xy\.pdf: XY100A is a battery protector, not a MOSFET"):
        qualify([protector()], product(), fet=protector())


@given(st.floats(0.005, 0.1), st.floats(1, 2), st.floats(1, 2), st.floats(0.1, 3))
def test_a_wider_spread_never_improves_a_margin(typ, spread, wider, load):
    def margins(factor):
        fet = mosfet(resistance(2.5, typ / factor, typ * spread * factor), current=50)
        return [m.margin for m in checks(fet=fet, load_current=load).values()]

    assert all(after <= before + 1e-9 for before, after in zip(margins(1), margins(wider), strict=True))
