"""Two to five cells in series, and protections that take time to end."""

import math
import shutil
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from chipx.export.timing import timing_html, trace_csv
from chipx.schema import ChipxError
from chipx.schema.claims import Fet, Switch
from chipx.sim import Cell, Charger, Load, Scenario, Step, load_scenario, monte_carlo, simulate, verify
from chipx.sim.chip import read_design
from chipx.sim.spice import subcircuit
from ngspice import cases, run_ngspice, worst_time_error
from support import entry, need, protector

RELEASE_DELAYS = {
    "overcharge_release_delay": (0.4, 0.5, 0.6),
    "overdischarge_release_delay": (0.04, 0.05, 0.06),
    "discharge_overcurrent_release_delay": (0.004, 0.005, 0.006),
    "short_circuit_release_delay": (2e-4, 3e-4, 4e-4),
}


def stack(*counts, claims=(), extra=(), **limits):
    return protector(fields={"cells": counts, "claims": tuple(claims)}, extra=extra, **limits)


def unequal(claims=()):
    """The second cell's overcharge threshold is 100 mV lower than the first's."""
    levels = (("VCU1", 4.3), ("VCU2", 4.2))
    rows = [entry("overcharge_detect_voltage", v - 0.02, v, v + 0.02, symbol=symbol) for symbol, v in levels]
    return stack(2, claims=claims, extra=rows, overcharge_detect_voltage=None)


def supply(*steps, duration=10.0):
    return Scenario(name="bench", duration=duration, steps=steps, cell=Cell(capacity=math.inf, resistance=0))


def log(run):
    return [(event.label, approx(event.time)) for event in run.events]


def test_a_release_waits_for_its_delay_and_starts_again_when_interrupted():
    voltages = ((0, 4.4), (2, 4.0), (2.4, 4.2), (3, 4.0))
    run = simulate(stack(1, **RELEASE_DELAYS), supply(*(Step(t, cell_voltage=v) for t, v in voltages)))
    assert log(run) == [("overcharge detected", 1), ("overcharge released", 3.5)]


def test_one_cell_trips_and_all_must_recover():
    voltages = ((0, (3.8, 4.4, 3.8)), (2, (4.2, 4.0, 3.8)), (4, (4.0, 4.0, 3.8)))
    run = simulate(stack(3, 4), supply(*(Step(t, cell_voltage=v) for t, v in voltages)))
    assert log(run) == [("overcharge detected", 1), ("overcharge released", 4)]
    assert run.events[0].cell_voltage == 4.4 and "cell 2" in timing_html([run])
    assert trace_csv([run]).splitlines()[0].endswith(b"cell3_V")


def test_each_cell_has_the_threshold_of_its_own_row():
    trips = [bool(simulate(unequal(), supply(Step(0, cell_voltage=v))).events) for v in ((4.25, 3.8), (3.8, 4.25))]
    assert trips == [False, True]


def test_the_smallest_cell_empties_first_at_the_time_that_its_charge_gives():
    cell = Cell(voltage=4.0, capacity=(1.0, 0.5, 1.0), resistance=0, curve=((0.0, 2.0), (1.0, 4.0)))
    run = simulate(
        stack(3, operating_current=None), Scenario(name="", duration=2e3, steps=(Step(0, Load(1)),), cell=cell)
    )
    assert run.events[0].since == approx(0.75 * 1800)
    assert run.events[0].cells == approx((3.25, 2.5, 3.25), abs=1e-3)


@pytest.mark.parametrize("name", ["overcharge", "deep_discharge", "overcurrent"])
def test_equal_cells_in_a_built_in_scenario_trip_as_one_does(name):
    one, four = (simulate(stack(count), load_scenario(name)).events[0] for count in (1, 4))
    assert (four.state, four.time) == (one.state, approx(one.time, rel=1e-3))


@settings(max_examples=25, derandomize=True, deadline=None)
@given(st.lists(st.tuples(st.floats(2.6, 4.2), st.floats(0.01, 3)), min_size=2, max_size=5), st.booleans())
def test_no_cell_passes_its_threshold_for_longer_than_the_delay(cells, charging):
    voltages, capacities = zip(*cells, strict=True)
    step = Step(0, charger=Charger(4.6 * len(cells), 0.5)) if charging else Step(0, Load(0.5))
    scenario = Scenario(name="", duration=3e4, steps=(step,), cell=Cell(voltage=voltages, capacity=capacities))
    chip = read_design(stack(len(cells))).at("typ")
    trip = (run := simulate(stack(len(cells)), scenario)).events[0]
    assert trip.state == ("overcharge" if charging else "overdischarge")
    for sample in run.trace(0, trip.since):
        assert max(sample.cells) < chip.overcharge.detect + 1e-6 or not charging
        assert min(sample.cells) > chip.overdischarge.detect - 1e-6 or charging


def test_monte_carlo_draws_each_cell_apart():
    at_typical = supply(Step(0, cell_voltage=read_design(stack(1)).at("typ").overcharge.detect))
    shares = [monte_carlo(stack(count), at_typical, 1000, distribution="normal").share for count in (1, 3)]
    assert shares == approx([1 / 2, 7 / 8], abs=0.05)


def test_verify_tries_every_cell(part, claim):
    results = verify(replace(part(), cells=(4,)))
    assert {result.status for result in results} == {"pass", "from_text"}
    assert "each of 4 cells" in results[0].observed
    late = verify(unequal([claim("overcharge", "release", "cell_voltage", "below", "overcharge_release_voltage")]))
    assert {result.status for result in late} == {"pass"}
    crossing = replace(unequal(), claims=(claim("overcharge", "release"),))
    rows = [replace(r, typ=4.0, min=3.9, max=4.05) if r.symbol == "VCU2" else r for r in crossing.parameters]
    assert verify(replace(crossing, parameters=tuple(rows)))[0].observed.startswith("on cell 2:")


def test_counts_that_disagree_are_refused(tmp_path):
    with pytest.raises(ChipxError, match="for 3 or 4 in series, not for 5"):
        simulate(stack(3, 4), supply(), cells=5)
    path = tmp_path / "s.toml"
    path.write_text("duration = 1\n[cell]\ncount = 3\nvoltage = [3.7, 3.8]\n[[step]]\nat = 0\n", encoding="utf-8")
    with pytest.raises(ChipxError, match=r"s\.toml.*2 and 3 cells"):
        load_scenario(path)


def test_an_overcurrent_that_the_text_latches_waits_for_a_charger_with_both_fets_off(claim):
    both = tuple(Switch(fet=fet, on=False) for fet in Fet)
    claims = [claim("discharge_overcurrent", "release", needs="charger", only=True)]
    claims.append(claim("discharge_overcurrent", "detect", switches=both))
    run = simulate(stack(2, claims=claims), supply(Step(0, Load(5)), Step(1), Step(2, charger=Charger(8.4, 0.1))))
    assert [(e.entered, e.charge_fet, round(e.time)) for e in run.events] == [(True, False, 0), (False, True, 2)]


def test_the_subcircuit_has_a_pin_and_thresholds_for_each_cell():
    text = subcircuit(unequal())
    assert ".subckt XY100A vdd vc1 vss vm co do" in text and "ov_det1=4.3 " in text and "ov_det2=4.2" in text


@pytest.mark.parametrize("count", [1, 3])
def test_ngspice_agrees(count):
    need(shutil.which("ngspice"), "ngspice")
    chip = stack(count, **RELEASE_DELAYS)
    for case in cases(read_design(chip).at("typ")):
        events = simulate(chip, case.scenario).events
        assert {event.entered for event in events} == {True, False}
        assert worst_time_error(events, run_ngspice(chip, case), case.scenario) < 0.02, case.scenario.name
