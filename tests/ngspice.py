"""Runs a scenario on the exported subcircuit in ngspice, for the tests and the benchmark that hold the two together."""

import math
import subprocess
import tempfile
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from chipx.schema.model import ParameterSet
from chipx.sim.chip import Chip, CurrentLevel, Window, read_design
from chipx.sim.limits import parse_corner
from chipx.sim.protections import State
from chipx.sim.protector import Event
from chipx.sim.scenario import SOURCE_RESISTANCE, Cell, Charger, Load, Scenario, Step, each
from chipx.sim.spice.netlist import NAMES, subcircuit, taps

_EDGE = 1e-8
_STEPS_IN_A_DELAY = 200


class Switching(NamedTuple):
    """A latch of the subcircuit sets or clears."""

    time: float
    state: State
    entered: bool


@dataclass(frozen=True, slots=True)
class Case:
    """A scenario, and the largest step that SPICE may take in it. `brief` is a delay too short for that step."""

    scenario: Scenario
    max_step: float
    brief: float = 0.0


def cases(chip: Chip) -> list[Case]:
    """Overcharge, overdischarge, overcurrent and short circuit, each with its release.

    SPICE must step through a delay in small parts, so it cannot run for hours: the cell is made small enough to
    fill or empty within a few delays. Each current pulse is first given too briefly to trip.
    """
    lowest, highest = chip.discharge_levels[0], chip.discharge_levels[-1]
    heavy = Load(resistance=chip.cells * (3.9 / (1.2 * lowest.current) - 0.02) - chip.on_resistance)
    return [
        _overcharge(chip.overcharge, chip.cells),
        _overdischarge(chip.overdischarge, chip.cells),
        _pulses("overcurrent", heavy, lowest),
        _pulses("short_circuit", Load(resistance=0.01), highest),
    ]


def _case(name: str, steps: tuple[Step, ...], cell: Cell, timing: Window | CurrentLevel, delays: int) -> Case:
    """It lasts for so many delays, and for the release."""
    duration = delays * timing.delay + 1.2 * timing.release_delay
    shorter, longer = sorted((timing.delay, timing.release_delay))
    return Case(Scenario(name=name, steps=steps, cell=cell, duration=duration), longer / _STEPS_IN_A_DELAY, shorter)


def _overcharge(window: Window, cells: int) -> Case:
    """Of a stack, the top cell fills first."""
    delay = window.delay
    steps = (Step(delay, charger=Charger(4.7 * cells, 0.3)), Step(8 * delay), Step(9 * delay, Load(0.2)))
    cell = Cell(voltage=(*(3.9,) * (cells - 1), 4.1), capacity=0.3 * 30 * delay / 3600)
    return _case("overcharge", steps, cell, window, 18)


def _overdischarge(window: Window, cells: int) -> Case:
    """Of a stack, the bottom cell empties first."""
    delay = window.delay
    steps = (Step(delay, Load(0.3)), Step(8 * delay), Step(9 * delay, charger=Charger(4.2 * cells, 0.25)))
    cell = Cell(voltage=(3.1, *(3.6,) * (cells - 1)), capacity=0.3 * 250 * delay / 3600)
    return _case("overdischarge", steps, cell, window, 16)


def _pulses(name: str, load: Load, level: CurrentLevel) -> Case:
    delay = level.delay
    steps = (Step(delay, load), Step(1.8 * delay), Step(2.5 * delay, load), Step(5 * delay))
    return _case(name, steps, Cell(voltage=3.9, resistance=0.02), level, 6)


def testbench(parameter_set: ParameterSet, case: Case, corner: str = "typ") -> tuple[str, list[State]]:
    """The deck for a case, and the states whose latches it writes to `out.txt`."""
    design = read_design(parameter_set, cells=case.scenario.cells())
    chip, scenario = design.at(parse_corner(corner)), case.scenario.on(design.cells)
    nodes = ["0", *taps(design.cells)[1:]]
    states = [State.OVERCHARGE, State.OVERDISCHARGE, State.ZERO_VOLT_INHIBIT]
    states += [level.state for level in (*chip.discharge_levels, *chip.charge_levels)]
    states += [unit.state for unit in chip.guards]
    names = [NAMES[state] for state in states]
    if chip.balancing:
        states += [State.BALANCING] * chip.cells
        names += [f"bal{number}" for number in range(1, chip.cells + 1)] if chip.cells > 1 else ["bal"]
    latches = " ".join(f"v(x1.q_{name})" for name in names)
    wire = next(filter(None, (step.open_wire for step in scenario.steps)), None)
    pins = ["sensed" if number == wire else node for number, node in enumerate(nodes)]
    lines = [
        f"* {scenario.name}",
        subcircuit(parameter_set, corner, name="DUT", cells=design.cells),
        f"X1 {' '.join(reversed(pins))} vm {'DUT' if design.built_in_fets else 'DUT_PACK'}",
        *_cells(scenario.cell, nodes),
        "Cvdd vdd 0 1e-8",  # Without it the solver can swing between the charger's two limits for ever.
        *_load_and_charger(scenario.steps, "vm 0" if design.high_side else "vdd vm"),
        *[_source("x1.temp", scenario.steps, lambda step: step.ambient)] * bool(chip.guards),
        _source("whole", scenario.steps, lambda step: step.open_wire is None),
        *[f"Bwire {nodes[wire or 0]} sensed I=V(whole)*V({nodes[wire or 0]},sensed)"] * bool(wire),
        *_pacing(case),
        ".options method=gear",  # The trapezoidal rule rings on an open pack with a charger, and may stall.
        ".control",
        "set wr_singlescale",
        f"save {latches}",
        f"tran {case.max_step:.9g} {scenario.duration:.9g} 0 {case.max_step:.9g}",
        f"wrdata out.txt {latches}",
        "quit",
        ".endc",
        ".end",
    ]
    return "\n".join(lines) + "\n", states


def _cells(cell: Cell, nodes: Sequence[str]) -> Iterator[str]:
    """V(soc) integrates a cell's current, and the curve turns it into the open-circuit voltage."""
    count, curve = len(nodes) - 1, ",".join(f"{charge},{voltage}" for charge, voltage in cell.curve)
    stack = zip(pairwise(nodes), each(cell.voltage, count), each(cell.capacity, count), strict=True)
    for n, ((bottom, top), voltage, capacity) in enumerate(stack):
        pieces = pairwise(cell.curve)
        start = next(
            q0 + (q1 - q0) * (voltage - v0) / (v1 - v0) for (q0, v0), (q1, v1) in pieces if v0 <= voltage <= v1
        )
        yield f"Bocv{n} ocv{n} {bottom} V=pwl(V(soc{n}),{curve})"
        yield f"Vsense{n} inner{n} ocv{n} 0"
        yield f"Rcell{n} inner{n} {top} {cell.resistance}"
        yield f"Bsoc{n} 0 soc{n} I=1e-6*I(Vsense{n})/{capacity * 3600:.9g}"
        yield f"Csoc{n} soc{n} 0 1e-6"
        yield f".ic V(soc{n})={start:.12g}"


def _source(node: str, steps: Sequence[Step], value: Callable[[Step], float]) -> str:
    timeline = pairwise([Step(0), *steps])
    edges = (f"{b.time:.12g} {value(a):.9g} {b.time + _EDGE:.12g} {value(b):.9g}" for a, b in timeline)
    return f"V{node.replace('.', '_')} {node} 0 PWL(0 {value(Step(0)):.9g} {' '.join(edges)})"


def _load_and_charger(steps: Sequence[Step], pack: str) -> Iterator[str]:
    yield _source("amps", steps, lambda step: min(step.load.current, 1e3) if step.load else 0)
    yield _source("siemens", steps, lambda step: 1 / step.load.resistance if step.load else 0)
    yield _source("cc", steps, lambda step: step.charger.current if step.charger else 0)
    yield _source("cv", steps, lambda step: step.charger.voltage if step.charger else 0)
    volts = f"V({pack.replace(' ', ',')})"
    yield f"Bload {pack} I=min(V(amps),V(siemens)*{volts})"
    yield f"Bcharger {pack} I=-min(V(cc),max(0,(V(cv)-{volts})/{SOURCE_RESISTANCE}))"


def _pacing(case: Case) -> Iterator[str]:
    """A source whose corners make SPICE step finely for a brief delay after each change of load or charger."""
    if case.brief:
        fine, count = 2 * case.brief / _STEPS_IN_A_DELAY, round(0.6 * _STEPS_IN_A_DELAY)
        times = {f"{step.time + fine * n:.9g}" for step in case.scenario.steps for n in range(1, count)}
        yield f"Vpace pace 0 PWL(0 0 {' '.join(f'{time} 0' for time in sorted(times, key=float))})"


def run_ngspice(parameter_set: ParameterSet, case: Case, corner: str = "typ", timeout: float = 120) -> list[Switching]:
    """Every switching of a latch, in order. ngspice must be on PATH."""
    deck, states = testbench(parameter_set, case, corner)
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (folder / "deck.cir").write_text(deck, encoding="ascii")
        command = ["ngspice", "-b", "-n", "deck.cir"]
        done = subprocess.run(command, cwd=folder, capture_output=True, check=False, timeout=timeout)
        output = folder / "out.txt"
        lines = output.read_text(encoding="ascii").splitlines() if output.exists() else []
    rows = [[float(number) for number in line.split()] for line in lines]
    if not rows or rows[-1][0] < 0.999 * case.scenario.duration:
        raise RuntimeError(f"ngspice did not finish {case.scenario.name}: {done.stderr.decode(errors='replace')}")
    return [
        Switching(after[0], state, after[column] > 0.5)
        for before, after in pairwise(rows)
        for column, state in enumerate(states, 1)
        if (before[column] > 0.5) != (after[column] > 0.5)
    ]


def worst_time_error(events: Sequence[Event], switchings: Sequence[Switching], scenario: Scenario) -> float:
    """The largest difference in time, as a share of the time since the load or charger last changed before it.

    Infinite unless both have the same events in the same order.
    """
    latched = [event for event in events if event.state in NAMES]
    if [(e.state, e.entered) for e in latched] != [(s.state, s.entered) for s in switchings]:
        return math.inf

    def elapsed(event: Event) -> float:
        return event.time - max((step.time for step in scenario.steps if step.time < event.time), default=0.0)

    return max((abs(e.time - s.time) / elapsed(e) for e, s in zip(latched, switchings, strict=True)), default=0.0)
