"""Thermistors, open wires, balancing, the outputs' polarity, other jobs, temperature and real FETs."""

import shutil
from dataclasses import replace

import pytest
from pytest import approx
from specimens import specimen

from chipx.schema.claims import Fet, Reference, Switch
from chipx.schema.errors import ChipxError
from chipx.schema.model import Attribute, Expressions, Origin
from chipx.sim import Cell, Charger, Corner, Load, Scenario, Step, load_scenario, monte_carlo, simulate, verify
from chipx.sim.chip import read_design
from chipx.sim.drift import Drift
from chipx.sim.engine import run
from chipx.sim.spice import subcircuit
from ngspice import Case, cases, run_ngspice, worst_time_error
from support import entry, need, protector

GUARDS = {
    "charge_overtemperature_detect": (47, 50, 53),
    "charge_overtemperature_release": (37, 40, 43),
    "charge_overtemperature_delay": (0.4, 0.5, 0.6),
    "discharge_overtemperature_detect": (67, 70, 73),
    "discharge_overtemperature_hysteresis": (9, 10, 11),
    "discharge_overtemperature_delay": (0.5, 0.7, 0.9),
    "charge_undertemperature_detect": (-3, 0, 3),
    "charge_undertemperature_release": (5, 8, 11),
    "charge_undertemperature_delay": (0.4, 0.5, 0.6),
    "discharge_undertemperature_detect": (-23, -20, -17),
    "discharge_undertemperature_release": (-13, -10, -7),
    "discharge_undertemperature_delay": (0.5, 0.7, 0.9),
    "open_wire_detect_voltage": (0.45, 0.5, 0.55),
    "open_wire_release_voltage": (0.56, 0.6, 0.65),
    "open_wire_delay": (1.6, 2.0, 2.4),
    "balancing_detect_voltage": (4.12, 4.15, 4.18),
    "balancing_release_voltage": (4.06, 4.09, 4.11),
    "balancing_delay": (0.2, 0.25, 0.3),
}
WEATHER = Scenario(
    name="weather",
    duration=12,
    steps=tuple(Step(2 * n + 1, Load(0.1), ambient=degrees) for n, degrees in enumerate((55, 75, 25, -5, -25, 25))),
)
WIRE = Scenario(name="wire", duration=6, steps=(Step(1, open_wire=1), Step(4)))
UNEVEN = Scenario(
    name="uneven",
    duration=30,
    cell=Cell(voltage=(4.14, 4.0, 3.9), capacity=0.002, resistance=0.001),
    steps=(Step(1, charger=Charger(12.6, 0.06)), Step(5)),
)


def stack(claims=(), attributes=(), extra=(), **limits):
    fields = {"cells": (3,), "claims": tuple(claims), "attributes": tuple(Attribute(*pair) for pair in attributes)}
    return protector("XY600G", extra, fields, **(GUARDS | limits))


def only_overcharge(job, *attributes, claims=()):
    part = protector(fields={"claims": tuple(claims), "packages": ()})
    rows = tuple(row for row in part.parameters if row.key.startswith("overcharge"))
    return replace(part, parameters=rows, attributes=tuple(Attribute(*pair) for pair in (("job", job), *attributes)))


def high_side(claims=()):
    top = Expressions("VC1 - 1.5", "VC1 - 1.2", "VC1 - 0.9")
    short = [entry("short_circuit_voltage", expressions=top)]
    return stack(claims, [("fet_type", "p_channel")], short, short_circuit_voltage=None, **dict.fromkeys(GUARDS))


def log(part, scenario, corner="typ", **options):
    events = simulate(part, scenario, corner, **options).events
    return [(e.label, round(e.time, 3), e.charge_fet, e.discharge_fet) for e in events]


def test_a_thermistor_stops_charging_first_and_then_both():
    assert log(stack(), WEATHER) == [
        ("charge over-temperature detected", 1.5, False, True),
        ("discharge over-temperature detected", 3.7, False, False),
        ("charge over-temperature released", 5, False, False),
        ("discharge over-temperature released", 5, True, True),
        ("charge under-temperature detected", 7.5, False, True),
        ("discharge under-temperature detected", 9.7, False, False),
        ("charge under-temperature released", 11, False, False),
        ("discharge under-temperature released", 11, True, True),
    ]


def test_an_open_wire_reads_as_a_flat_cell_below_a_doubled_one():
    told = [line[:2] for line in log(stack(), WIRE) if "power" not in line[0]]
    assert told[:3] == [("overdischarge detected", 1.1), ("overcharge detected", 2), ("open wire detected", 3)]
    assert ("open wire released", 4) in told
    with pytest.raises(ChipxError, match="between two cells"):
        simulate(protector(), WIRE)


def test_balancing_bleeds_only_the_high_cell_down_to_its_release():
    done = simulate(stack(), UNEVEN)
    begins, ends = done.events
    assert (begins.label, ends.label) == ("balancing begins", "balancing ends")
    assert (begins.time - begins.since, ends.cell_voltage) == (approx(0.25), approx(4.09, abs=1e-4))
    assert done.trace()[-1].cells[1] == approx(4.0 + 0.06 * 4 / 7.2, abs=1e-3)
    assert not simulate(stack(), replace(UNEVEN, cell=Cell(voltage=4.2), steps=())).events


def test_a_balancer_opens_nothing_and_a_fuse_stays_blown():
    scenario = Scenario(name="s", duration=9, steps=(Step(1, cell_voltage=4.4), Step(5, cell_voltage=3.9)))
    assert log(only_overcharge("balancing"), scenario) == [
        ("balancing begins", 2, True, True),
        ("balancing ends", 5, True, True),
    ]
    assert log(only_overcharge("overvoltage_only"), scenario) == [
        ("overcharge detected", 2, False, False),
        ("overcharge released", 5, False, False),
    ]
    assert monte_carlo(only_overcharge("balancing"), scenario, 5).tripped == 0


SEASONS = Scenario(
    name="seasons",
    duration=17,
    steps=tuple(Step(2 * n + 1, ambient=degrees) for n, degrees in enumerate((55, 75, 55, 25, -5, -25, -5, 25))),
)
FILLING = Scenario(
    name="filling",
    duration=20,
    cell=Cell(voltage=4.2, capacity=0.001, resistance=0.001),
    steps=(Step(1, charger=Charger(4.6, 0.06)), Step(6)),
)


@pytest.mark.parametrize(
    ("part", "scenario"),
    [
        (stack(), SEASONS),
        (stack(), WIRE),
        (stack(), UNEVEN),
        (only_overcharge("balancing"), FILLING),
        (only_overcharge("overvoltage_only"), FILLING),
    ],
    ids=["thermistor", "open wire", "balancing", "balancer", "fuse"],
)  # fmt: skip
def test_each_has_the_same_events_in_ngspice(part, scenario):
    need(shutil.which("ngspice"), "ngspice is not installed")
    design = read_design(part)
    events = run(design.at("typ"), scenario.on(design.cells)).events
    assert events
    assert worst_time_error(events, run_ngspice(part, Case(scenario, 2e-3)), scenario) < 0.02


def test_high_side_fets_have_the_same_events_in_ngspice():
    need(shutil.which("ngspice"), "ngspice is not installed")
    chip = read_design(high_side()).at("typ")
    assert chip.discharge_levels[-1].current == approx(1.2 / 0.05)
    assert "Bfet vdd vm" in subcircuit(high_side())
    for case in cases(chip):
        events = run(chip, case.scenario.on(3)).events
        assert events and worst_time_error(events, run_ngspice(high_side(), case), case.scenario) < 0.02


def guard_text(claim):
    def window(name, quantity, side, opens, unit=""):
        other = "below" if side == "above" else "above"
        off = tuple(Switch(fet=fet, on=False) for fet in opens)
        yield claim(name, "detect", quantity, side, f"{name}_detect{unit}", f"{name}_delay", switches=off)
        yield claim(name, "release", quantity, other, f"{name}_release{unit}")

    return [
        *window("charge_overtemperature", "temperature", "above", [Fet.CHARGE]),
        *window("discharge_overtemperature", "temperature", "above", Fet),
        *window("charge_undertemperature", "temperature", "below", [Fet.CHARGE]),
        *window("discharge_undertemperature", "temperature", "below", Fet),
        *window("open_wire", "cell_voltage", "below", Fet, "_voltage"),
        *window("balancing", "cell_voltage", "above", [], "_voltage"),
        claim("open_wire", "detect", delay="open_wire_delay"),
        claim("overcharge", "normal", key="overcharge_detect_voltage"),
        claim("discharge_overcurrent", "normal", key="discharge_overcurrent_voltage"),
    ]


def mutations(claim):
    if claim.direction:
        yield replace(claim, direction=claim.direction.opposite)
        unit = "degC" if claim.quantity == "temperature" else "V"
        low, typ, _ = GUARDS.get(claim.threshold.key, (55, 60, 65))
        yield replace(claim, threshold=replace(claim.threshold, value=2 * low - typ, unit=unit))
    if claim.delay:
        yield replace(claim, delay=Reference(value=0.0555, unit="s"))
    if claim.switches:
        yield replace(claim, switches=tuple(replace(switch, on=True) for switch in claim.switches))
    if len(claim.switches) == 1:
        yield replace(claim, switches=(Switch(fet=Fet.DISCHARGE, on=False),))
    if claim.action == "normal":
        yield replace(claim, protection="short_circuit", threshold=Reference(key="short_circuit_voltage"))


def test_the_new_claims_hold_and_none_survives_a_mutation(claim, monkeypatch):
    assert {result.status for result in verify(stack(guard_text(claim)))} == {"pass"}
    monkeypatch.setattr("chipx.sim.verification.results.CORNERS", (Corner.TYP,))
    mutants = [mutant for sound in guard_text(claim) for mutant in mutations(sound)]
    assert len(mutants) > 35
    assert [mutant for mutant in mutants if verify(stack([mutant]))[0].status != "fail"] == []


@pytest.mark.parametrize(("fet_type", "high_on_trip"), [("n_channel", False), ("p_channel", True)])
def test_an_outputs_polarity_is_observed(claim, fet_type, high_on_trip):
    def status(part, pin, high):
        said = claim("overcharge", "detect", switches=(Switch(output=pin, high=high),))
        return verify(replace(part, claims=(said,)))[0].status

    part, balancer = stack(attributes=[("fet_type", fet_type)]), only_overcharge("balancing", ("fet_type", fet_type))
    assert [status(part, "CO", high) for high in (high_on_trip, not high_on_trip)] == ["pass", "fail"]
    assert [status(balancer, "OUT", high) for high in (high_on_trip, not high_on_trip)] == ["fail", "pass"]
    assert status(stack(), "CO", high_on_trip) == "from_text"


def test_a_level_from_the_top_of_the_stack_trips_below_it(claim):
    def status(side):
        return verify(high_side([claim("short_circuit", "detect", "vm_voltage", side, "short_circuit_voltage")]))[
            0
        ].status

    assert (status("below"), status("above")) == ("pass", "fail")


def test_limits_that_cross_show_at_the_mixed_corner(claim):
    said = claim("overcharge", "release", "cell_voltage", "below", "overcharge_release_voltage")
    part = protector(fields={"claims": (said,)}, overcharge_release_voltage=(4.17, 4.22, 4.27))
    assert {r.corner: r.status for r in verify(part)} == {
        "typ": "pass",
        "min": "pass",
        "max": "pass",
        "mixed": "overlap",
    }


def test_limits_follow_the_ambient():
    warm = entry("overcharge_detect_voltage", 4.23, None, 4.33, temperature=(-20, 60))
    part = protector(extra=[warm])

    def tried(ambient, volts, **fields):
        return simulate(
            part, Scenario(name="s", duration=3, steps=(Step(0, ambient=ambient, cell_voltage=volts),), **fields), "min"
        )

    assert (len(tried(25, 4.24).events), len(tried(60, 4.24).events)) == (0, 1)
    assert any("No row covers 85 °C" in line for line in tried(85, 4.24).assumptions)
    assert len(tried(85, 4.24, drift=Drift(cell_voltage=0.02)).events) == 1
    assert "ov_det=4.23 " in subcircuit(part, "min", temperature=60)


def test_a_scenario_file_takes_the_new_entries(tmp_path):
    text = 'duration = 9\n[cell]\nbleed = "80 mA"\n[drift]\ndelay = "30 %"\n[[step]]\nat = 1\nopen_wire = 2\n'
    (tmp_path / "s.toml").write_text(text + '[[step]]\nat = 2\n[[step]]\nat = 3\nopen_wire = "off"\n', encoding="utf-8")
    scenario = load_scenario(str(tmp_path / "s.toml"))
    assert (scenario.cell.bleed, scenario.drift.delay) == (0.08, 30)
    assert [step.open_wire for step in scenario.steps] == [None, 2, 2, None]


def test_real_fets_and_the_turning_point_of_assumed_ones():
    start = Scenario(name="start", duration=0.1, cell=Cell(voltage=3.7), steps=(Step(0.01, Load(1.6)),))
    fet, assumed = specimen("mosfet"), monte_carlo(protector(), start, 200)
    assert assumed.share == 0 and "50 mΩ" in assumed.turns_on and "above 75 mΩ" in assumed.turns_on
    real = monte_carlo(protector(), start, 200, fet=fet)
    assert 0.02 < real.share < 0.6 and not real.turns_on
    assert [len(simulate(protector(), start, corner, fet=fet).events) for corner in ("typ", "mixed")] == [0, 1]
    assert "above 88 mΩ, discharge overcurrent detected" in simulate(protector(), start).turns_on
    with pytest.raises(ChipxError, match="no on-resistance was read at a gate voltage of 2 V"):
        simulate(protector(), replace(start, cell=Cell(voltage=2.0)), fet=fet)


def test_a_feature_that_was_entered_chooses_the_behaviour():
    rest = Scenario(name="s", duration=9, steps=(Step(1, cell_voltage=2.0), Step(5, cell_voltage=3.6)))
    entered = (Attribute("overdischarge_recovery", "by_itself", origin=Origin.OVERRIDE),)
    ends = [log(protector(fields={"attributes": own}), rest)[-1][3] for own in ((), entered)]
    assert ends == [False, True]
