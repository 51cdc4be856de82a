"""Passing over a profile's quiet rows gives what going through them one by one gives."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from chipx.sim import Cell, Scenario, engine, simulate
from chipx.sim.chip import Window, read_design
from chipx.sim.profile import Profile
from chipx.sim.protections import UNITS, State


def logged(seed, mean, spread, length, rows=400, ambient=25.0):
    random = np.random.default_rng(seed)
    currents = random.normal(mean, spread, rows) * (random.random(rows) > 0.05)
    return Profile(np.concatenate(([0.0], (random.random(rows - 1) * length).cumsum())), currents, ambient)


def scenario(profile, **cell):
    return Scenario(name="log", steps=profile, duration=profile[-1].time + 0.01, cell=Cell(**cell), per_cell=True)


def with_more(chip, cells):
    guards = {
        UNITS[State.OVERTEMPERATURE]: Window(70, 50, 0.0),
        UNITS[State.CHARGE_OVERTEMPERATURE]: Window(50, 40, 0.5),
        UNITS[State.OPEN_WIRE]: Window(0.5, 0.6, 1.0),
    }
    windows = {"overcharges": chip.overcharges * cells, "overdischarges": chip.overdischarges * cells}
    return chip._replace(guards=guards, thermal_resistance=250.0, balancing=Window(4.15, 4.1, 0.25), **windows)


@given(
    profile=st.builds(
        logged,
        st.integers(0, 999),
        st.sampled_from([-2, -0.5, 0, 0.5, 2, 3]),
        st.sampled_from([0.1, 0.7, 10]),
        st.sampled_from([0.002, 0.02, 0.5, 300]),
        ambient=st.sampled_from([25.0, 25.0, 25.0, 55.0]),
    ),
    voltage=st.sampled_from([0.5, 2.6, 3.7, 4.2]),
    capacity=st.sampled_from([0.002, 1.0, math.inf]),
    cells=st.sampled_from([0, 1, 3]),
)
def test_the_same_events_at_the_same_times(part, profile, voltage, capacity, cells):
    chip = read_design(part()).at("typ")
    chip = with_more(chip, cells) if cells else chip
    whole = scenario(profile, voltage=voltage, capacity=capacity).on(chip.cells)
    quick, slow = (engine.run(chip, one, max_events=40).events for one in (whole, replace(whole, steps=whole.steps[:])))
    assert [event[1:3] for event in quick] == [event[1:3] for event in slow]
    assert [(event.time, event.cell_voltage) for event in quick] == [
        approx((event.time, event.cell_voltage), rel=1e-6, abs=1e-4) for event in slow
    ]


@pytest.mark.parametrize(("mean", "capacity", "states"), [(1, 10, []), (1, 0.01, ["overdischarge"]), (2.2, 10, [])])
def test_few_rows_are_gone_through(part, monkeypatch, mean, capacity, states):
    solved, solve = [], engine.solve
    monkeypatch.setattr(engine, "solve", lambda *given: solved.append(1) or solve(*given))
    profile = logged(0, mean, 0.3, 0.001, rows=100_000)
    profile = replace(profile, currents=abs(profile.currents) + 0.01)
    run = engine.run(read_design(part()).at("typ"), scenario(profile, capacity=capacity))
    assert [event.state for event in run.events if event.is_trip] == states
    assert len(solved) < 1000


def test_a_stretch_of_the_trace_is_that_of_the_whole(part):
    run = simulate(part(), scenario(logged(1, 1, 0.3, 0.01)))
    inner = [sample[:5] for sample in run.trace() if 1.0 < sample.time < 1.2]
    assert len(inner) > 40
    assert [sample[:5] for sample in run.trace(1.0, 1.2)[1:-1]] == [approx(sample) for sample in inner]
