import math

import pytest
from pytest import approx

from chipx.schema.errors import ChipxError
from chipx.schema.model import Doubt, DoubtCode, Package, Pin, PinRole
from chipx.sim import Cell, Charger, Load, NoModelError, Scenario, Step, simulate
from support import entry, protector

STRAIGHT = ((0.0, 2.0), (1.0, 4.5))


def scenario(*steps, duration=10.0, **cell):
    return Scenario(name="test", steps=steps, duration=duration, cell=Cell(**cell))


def supply(*steps, duration=10.0, voltage=3.6):
    return scenario(*steps, duration=duration, voltage=voltage, capacity=math.inf, resistance=0.0)


def log(run):
    return [(event.label, approx(event.time, rel=1e-7)) for event in run.events]


def test_a_ten_hour_discharge_ends_at_the_time_worked_out_by_hand(part):
    run = simulate(part(), scenario(Step(0, Load(0.1)), duration=40_000, voltage=4.2, capacity=1.5, curve=STRAIGHT))
    coulombs = (4.2 - (2.5 + 0.1 * 0.08)) / 2.5 * 1.5 * 3600
    assert run.events[0].time == approx(coulombs / (0.1 + 3e-6) + 0.1, abs=1e-4)


def test_a_resistor_empties_the_cell_exponentially(part):
    run = simulate(part(operating_current=None), scenario(Step(0, Load(resistance=10)), duration=1e5, curve=STRAIGHT))
    loop, farads = 10 + 0.05 + 0.08, 3600 / 2.5
    assert run.events[0].since == approx(loop * farads * math.log(3.8 * (loop - 0.08) / loop / 2.5))


def test_a_charger_goes_from_constant_current_to_constant_voltage(part):
    trace = simulate(part(), scenario(Step(0, charger=Charger(4.2, 1.0)), duration=2e4)).trace()
    assert (trace[0].current, trace[0].vm) == (-1.0, approx(-0.05))
    assert (trace[-1].cell_voltage, trace[-1].current) == (approx(4.2, abs=1e-4), approx(0, abs=1e-4))


def test_a_short_trips_after_its_delay_and_ends_with_the_load(part):
    run = simulate(part(), supply(Step(1, Load(resistance=0.01)), Step(2)))
    assert log(run) == [("short circuit detected", 1.0003), ("short circuit released", 2)]
    assert run.events[0].current == approx(3.6 / 0.06)
    assert run.trace(1.5, 1.6)[0].vm == approx(3.6, abs=1e-4)


@pytest.mark.parametrize(
    ("current", "expected"),
    [(2.99, []), (3.0, [("discharge overcurrent detected", 0.01)]), (7, [("discharge overcurrent 2 detected", 0.002)])],
)
def test_each_overcurrent_level_has_its_own_delay(part, current, expected):
    assert log(simulate(part(), supply(Step(0, Load(current)), duration=0.1))) == expected


def test_a_timer_starts_again_when_its_condition_ends(part):
    run = simulate(part(), supply(Step(0, Load(4)), Step(0.009, Load(1)), Step(0.0091, Load(4)), duration=0.1))
    assert log(run) == [("discharge overcurrent detected", 0.0191)]


def test_external_fets_set_the_trip_current():
    load = supply(Step(0, Load(4)))
    assert simulate(protector(), load, fet_resistance=0.04).events
    assert not simulate(protector(), load, fet_resistance=0.03).events


def test_overcharge_ends_by_voltage_or_sooner_by_a_load(part):
    fault = Step(0, cell_voltage=4.3)
    by_voltage = supply(fault, Step(2, cell_voltage=4.2), Step(4, cell_voltage=4.07))
    by_load = supply(fault, Step(2, Load(0.1)), Step(3, Load(0.1), cell_voltage=4.2))
    assert log(simulate(part(), by_voltage)) == [("overcharge detected", 1), ("overcharge released", 4)]
    assert log(simulate(part(), by_load)) == [("overcharge detected", 1), ("overcharge released", 3)]
    assert simulate(part(), by_load).trace(2.1, 2.2)[0].vm == approx(0.7 + 0.1 * 0.05)


def test_overcurrent_is_held_off_above_the_overcharge_level_only_where_the_text_says_so(part):
    heavy = supply(Step(0, Load(4)), voltage=4.3, duration=0.5)
    assert not simulate(part(), heavy).events
    assert log(simulate(part(claims=[]), heavy)) == [("discharge overcurrent detected", 0.01)]


def test_overdischarge_needs_a_charger_unless_the_text_says_otherwise(part, claim):
    rebound = supply(Step(1, cell_voltage=2.4), Step(2, cell_voltage=3.0), Step(3, charger=Charger(4.2, 0.1)))
    asleep = [("overdischarge detected", 1.1), ("power down begins", 1.1)]
    assert log(simulate(part(), rebound)) == [*asleep, ("power down ends", 3), ("overdischarge released", 3)]
    alone = claim(
        "overdischarge", "release", "cell_voltage", "above", "overdischarge_release_voltage", needs="no_charger"
    )
    assert log(simulate(part([alone]), rebound)) == [*asleep, ("overdischarge released", 2), ("power down ends", 2)]


def test_self_heating_cycles_between_the_two_temperatures(part):
    run = simulate(part(), supply(Step(0, Load(2.9)), duration=20))
    rise = 2.9**2 * 0.05 * 300
    hot = -5 * math.log(1 - 100 / rise)
    cool = hot + 5 * math.log(100 / 70)
    assert log(run)[:2] == [("over-temperature detected", hot), ("over-temperature released", cool)]
    assert (run.events[0].charge_fet, run.events[0].discharge_fet) == (False, False)


def test_zero_volt_charging_overrides_charge_overcurrent_until_the_cell_recovers(part):
    run = simulate(
        part(), scenario(Step(0, charger=Charger(4.5, 2.1)), voltage=0.0, capacity=0.01, resistance=0, duration=5)
    )
    labels = [event.label for event in run.events]
    assert labels[-3:] == ["0 V charging ends", "overdischarge released", "charge overcurrent detected"]
    assert run.events[-1].time - run.events[-2].time == approx(0.008)


def test_an_inhibited_flat_cell_takes_no_charge(part):
    inhibiting = part(zero_volt_charger_voltage=None, zero_volt_inhibit_voltage=(0.4, 0.5, 0.6))
    last = simulate(inhibiting, scenario(Step(0, charger=Charger(4.2, 0.2)), voltage=0.3)).trace()[-1]
    assert (last.charge_fet, last.current) == (False, approx(0, abs=1e-6))


def test_a_hysteresis_gives_the_release_level_at_each_corner(part):
    chip = part(overcharge_release_voltage=None, overcharge_hysteresis_voltage=(0.1, 0.2, 0.3))
    falling = scenario(Step(0, cell_voltage=4.4), duration=1e7, capacity=1e-3)
    releases = [simulate(chip, falling, corner).events[1].cell_voltage for corner in ("min", "typ", "max")]
    assert releases == approx([4.25 - 0.3, 4.28 - 0.2, 4.31 - 0.1])


def test_what_stands_in_or_is_in_doubt_is_listed():
    doubted = entry("overcharge_delay", 1, 2, 3, needs_review=True, doubts=(Doubt(DoubtCode.AMBIGUOUS, "two rows"),))
    chip = protector(extra=[doubted], overcharge_delay=None, short_circuit_delay=(None, 3e-4, 4e-4))
    said = " ".join(simulate(chip, supply(), "min").assumptions)
    assert "overcharge delay needs review (page 2: two rows)" in said
    assert "delay: 300 µs (typical) stands in" in said
    assert "50 mΩ" in said
    assert "50 mΩ" not in " ".join(simulate(chip, supply(), fet_resistance=0.02).assumptions)


def test_a_chip_that_never_stops_switching_is_cut_short_and_says_so(part):
    run = simulate(part(overcharge_release_voltage=(4.4, 4.4, 4.4)), supply(voltage=4.35, duration=1e9))
    assert run.end == approx(10_000)
    assert "keeps switching" in run.assumptions[0]


@pytest.mark.parametrize("fields", [{"cells": (8, 10)}, {"device_class": "charger"}, {"device_class": None}])
def test_other_devices_have_no_model(fields):
    with pytest.raises(NoModelError, match="XY100A: no model for this device"):
        simulate(protector(fields=fields), supply())


def test_without_a_cell_count_the_pins_tell_a_stack_and_a_single_cell_is_a_stated_assumption():
    taps = Package(None, tuple(Pin(str(n), f"VC{n}", PinRole.OTHER) for n in (1, 2, 3)))
    run = simulate(protector(fields={"cells": (), "packages": (taps,)}), supply())
    assert "3 cells are in series: the set gives no cell count" in " ".join(run.assumptions)
    assert "no cell count" in " ".join(simulate(protector(fields={"cells": ()}), supply()).assumptions)


def test_bad_arguments_are_refused():
    with pytest.raises(ChipxError, match="not a corner"):
        simulate(protector(), supply(), "worst")
    with pytest.raises(ChipxError, match="above zero"):
        simulate(protector(), supply(), fet_resistance=0)


def test_the_resistance_of_one_built_in_fet_counts_twice():
    chip = protector(single_fet_resistance=(None, 0.02, None))
    assert simulate(chip, supply(Step(0, Load(1)))).trace()[0].vm == approx(0.04)
