"""What must keep a pack from approval beyond its trip levels: heat, the FET's type, temperature and the chip's job."""

import math
from dataclasses import replace

import pytest
from hypothesis import find, given
from hypothesis import strategies as st
from packs import mosfet, product, rating, resistance

from chipx.compare import compare, load_application, qualify
from chipx.schema import ChipxError
from chipx.schema.model import Attribute, Section
from chipx.sim import Cell, Charger, Load, Scenario, Step, simulate
from support import protector

POWER = rating(None, None, 0.4, "W", symbol="PD")
JUNCTION = rating(None, None, 125, "degC", symbol="TJ")
THERMAL = rating(None, None, 250, "degC/W", symbol="θJA", section=Section.THERMAL)
OPERATING = rating(None, -40, 85, "degC", symbol="TOPR")
ALLOWED = {"drift_cell_voltage": 0.01, "drift_sense_voltage": 0.01, "drift_current": 10, "drift_delay": 20}


def built_in(*ratings, **limits):
    usual = {"discharge_overcurrent_current": (4, 5, 6), "on_resistance": (None, 0.04, 0.05)}
    return protector(extra=ratings, fields={"packages": ()}, discharge_overcurrent_voltage=None, **(usual | limits))


def open_checks(part, fet=None, **use):
    checks = qualify([part], product(**use), fet=fet).checks
    return {check.check: check.outcome for check in checks if check.outcome != "pass"}


def saying(name, value, **fields):
    return protector(fields={"attributes": (Attribute(name, value),), **fields})


@pytest.mark.parametrize(
    ("part", "use", "expected"),
    [
        (built_in(POWER), {"load_current": 2.3}, {}),
        (built_in(POWER), {"load_current": 2.4}, {"fet_dissipation": "fail"}),
        (built_in(POWER), {"charge_current": 2.4}, {"fet_dissipation": "fail"}),
        (built_in(POWER), {"peak_current": 3.5, "peak_duration": 0.1}, {}),
        (built_in(POWER), {"peak_current": 3.5, "peak_duration": 5}, {"fet_dissipation": "fail"}),
        (built_in(JUNCTION, THERMAL), {"load_current": 2.4}, {"fet_junction": "fail"}),
        (built_in(), {}, {"fet_dissipation": "unknown"}),
        (built_in(POWER, on_resistance=(None, 0.04, None)), {"load_current": 1.8}, {}),
        (built_in(POWER, on_resistance=(None, 0.04, None)), {"load_current": 2}, {"fet_dissipation": "unknown"}),
        (built_in(POWER, on_resistance=(None, 0.04, None)), {"load_current": 2.7}, {"fet_dissipation": "fail"}),
        (
            built_in(JUNCTION, POWER, overtemperature_detect=(90, 100, 110)),
            {"load_current": 2},
            {"overtemperature": "fail"},
        ),
        (built_in(JUNCTION, POWER, overtemperature_detect=(None, 120, None)), {"load_current": 1.7}, {}),
        (
            built_in(JUNCTION, POWER, overtemperature_detect=(None, 120, None)),
            {"load_current": 2},
            {"overtemperature": "unknown"},
        ),
    ],
)
def test_built_in_fets_must_stay_cool(part, use, expected):
    assert open_checks(replace(part, parameters=(*part.parameters, OPERATING)), **use) == expected


def test_heat_is_judged_at_the_highest_ambient():
    part = built_in(POWER, JUNCTION, OPERATING)
    assert open_checks(part, load_current=1.7, max_temperature=60, **ALLOWED) == {}
    assert set(open_checks(part, load_current=1.7, max_temperature=80, **ALLOWED)) == {
        "fet_dissipation",
        "fet_junction",
    }


def test_external_fets_must_too_and_a_pair_in_one_package_heats_twice_as_much():
    part, use = protector(extra=[OPERATING]), {"load_current": 2.2, "sense_resistance": 0.05}
    single = mosfet(extra=[POWER])
    assert open_checks(part, single, **use) == {}
    pair = replace(single, attributes=(Attribute("arrangement", "dual"),))
    assert open_checks(part, pair, **use) == {"fet_dissipation": "fail"}
    cooled = mosfet(extra=[replace(POWER, max=40, conditions=("TC = 25 °C",))])
    assert open_checks(part, cooled, **use) == {"fet_dissipation": "unknown"}


@pytest.mark.parametrize(
    ("drives", "cells", "n_channel", "p_channel"),
    [
        ("p_channel", 1, "fail", None),
        ("p_channel", 4, "fail", None),
        ("n_channel", 4, None, "fail"),
        (None, 1, None, "fail"),
        (None, 4, "unknown", "unknown"),
        ("optional", 1, "unknown", "unknown"),
    ],
)
def test_the_fet_must_be_of_the_type_that_is_driven(drives, cells, n_channel, p_channel):
    part = saying("fet_type", drives, cells=(cells,)) if drives else protector(fields={"cells": (cells,)})
    found = [open_checks(part, mosfet(drain=volts), cells=cells).get("fet_polarity") for volts in (30, -30)]
    assert found == [n_channel, p_channel]


def test_approval_needs_the_temperatures_and_says_what_to_add():
    result = qualify([protector(extra=[OPERATING])], product(min_temperature=None, max_temperature=None), fet=mosfet())
    (message,) = (check.message for check in result.checks if check.outcome != "pass")
    assert result.decision == "unknown"
    assert all(words in message for words in ("[temperature]", 'min = "', 'max = "'))


def test_drift_widens_only_the_limits_that_do_not_cover_the_temperatures():
    part, outdoors = protector(extra=[OPERATING]), {"min_temperature": -10, "max_temperature": 25}
    assert set(open_checks(part, mosfet(), **outdoors).values()) == {"unknown"}
    assert open_checks(part, mosfet(), **outdoors, **ALLOWED) == {}
    wide = ALLOWED | {"drift_cell_voltage": 0.05}
    assert open_checks(part, mosfet(), **outdoors, **wide) == {"charger_voltage": "fail", "cell_max_voltage": "fail"}
    assert open_checks(part, mosfet(), **wide) == {}
    assumed = qualify([part], product(**outdoors, **ALLOWED), fet=mosfet()).assumptions
    assert any("cell_voltage ±10 mV" in line for line in assumed)


@pytest.mark.parametrize(("line", "cause"), [("delay = 0.3", "with its unit"), ('cell_voltage = "15 V"', "outside")])
def test_an_allowance_that_may_be_mistyped_is_refused(line, cause, tmp_path):
    (tmp_path / "a.toml").write_text(f'[load]\ncurrent = "1 A"\n[drift]\n{line}\n', encoding="utf-8")
    with pytest.raises(ChipxError, match=cause):
        load_application(tmp_path / "a.toml")


@pytest.mark.parametrize("job", ["balancing", "overvoltage_only"])
def test_a_chip_with_another_job_protects_no_pack(job):
    other = replace(saying("job", job), part="XY200")
    assert open_checks(other, mosfet()) == {"job": "fail"}
    assert compare([protector(), other]).candidates[0].verdict == "not_alternate"


@st.composite
def packs(draw):
    def near(typical, spread):
        middle, share = typical * draw(st.floats(0.9, 1.1)), draw(st.floats(0, spread))
        return middle * (1 - share), middle, middle * (1 + share)

    limits = {"overcharge_detect_voltage": tuple(4.2 + step for step in near(0.09, 0.8))}
    limits |= {"overdischarge_detect_voltage": near(2.6, 0.1), "discharge_overcurrent_delay": near(0.01, 0.5)}
    ohms, fet = near(0.04, 0.4), None
    if draw(st.booleans()):
        heat = {"overtemperature_detect": near(110, 0.1), "overtemperature_release": near(70, 0.1)}
        trip = {"discharge_overcurrent_current": near(3.5, 0.3), "on_resistance": ohms}
        part = built_in(OPERATING, JUNCTION, THERMAL, **limits, **heat, **trip)
    else:
        part = protector(extra=[OPERATING], discharge_overcurrent_voltage=near(0.2, 0.3), **limits)
        fet = mosfet(resistance(2.5, ohms[1] / 2, ohms[2] / 2), current=20)
    load = draw(st.floats(0.1, 3))
    use = product(
        load_current=load, peak_current=load * draw(st.floats(1, 3)), peak_duration=draw(st.floats(0.001, 0.02)),
        cell_max_discharge_current=draw(st.floats(4, 12)), max_temperature=draw(st.floats(25, 70)),
        **dict.fromkeys(ALLOWED, 0.0),
    )  # fmt: skip
    return part, fet, use, ohms


def is_approved(pack):
    part, fet, use, _ = pack
    return qualify([part], use, fet=fet).decision == "approve"


def faults(pack):
    """What the simulator shows to go wrong, at any corner of the chip and of the FETs."""
    part, _, use, ohms = pack
    hot, full = use.max_temperature, use.charger_voltage + use.charger_tolerance
    load, peak = Load(use.load_current), Load(use.peak_current)
    normal = (Step(0, load, ambient=hot), Step(60, peak, ambient=hot), Step(60 + use.peak_duration, load, ambient=hot))
    runs = {
        "load": (use.cutoff_voltage, normal, False),
        "charger": (full, (Step(0, None, Charger(full, 0.1)),), False),
        "cell_max": (use.cell_max_voltage + 1e-6, (Step(0),), True),
        "cell_min": (use.cell_min_voltage - 1e-6, (Step(0),), True),
        "cell_current": (3.7, (Step(0, Load(use.cell_max_discharge_current + 1e-6)),), True),
    }
    for name, (volts, steps, must_trip) in runs.items():
        cell = Cell(voltage=volts, capacity=math.inf, resistance=0)
        scenario = Scenario(name=name, duration=5 if must_trip else 70, steps=steps, cell=cell)
        for corner in ("min", "typ", "max"):
            for resistance_of_both in (ohms[1] * use.low_factor, ohms[2] * use.heat_factor):
                if bool(simulate(part, scenario, corner, resistance_of_both).events) != must_trip:
                    yield name


@given(packs())
def test_an_approved_pack_neither_trips_in_use_nor_lets_the_cell_pass_a_limit(pack):
    assert not is_approved(pack) or not list(faults(pack))


def test_that_property_is_not_empty():
    assert all(find(packs(), lambda pack, own=own: (pack[1] is None) == own and is_approved(pack)) for own in (0, 1))
    assert find(packs(), lambda pack: "load" in faults(pack))
