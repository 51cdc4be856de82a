"""A scenario: a cell, and what is connected to the pack from one moment to the next."""

import math
from abc import abstractmethod
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from ..schema.errors import ChipxError
from .drift import NO_DRIFT, Drift

# One value for every cell of a stack, or one for each, from the lowest cell up.
PerCell = float | tuple[float, ...]

ROOM_TEMPERATURE = 25.0
THERMAL_TIME_CONSTANT = 5.0
SOURCE_RESISTANCE = 0.01
BLEED = 0.05

# A generic lithium-ion cell: state of charge and open-circuit voltage, carried on below empty and above full.
GENERIC_CURVE = (
    (-0.03, 0.0),
    (-0.01, 2.0),
    (0.0, 3.0),
    (0.05, 3.45),
    (0.2, 3.65),
    (0.5, 3.8),
    (0.8, 4.0),
    (1.0, 4.2),
    (1.1, 4.5),
    (1.15, 5.0),
)


class Load(NamedTuple):
    """A resistance that draws at most `current`. Give one of the two."""

    current: float = math.inf
    resistance: float = SOURCE_RESISTANCE


class Charger(NamedTuple):
    """A constant-current, constant-voltage charger."""

    voltage: float
    current: float


class Step(NamedTuple):
    """All that is connected from `time` on. `cell_voltage` sets the open-circuit voltage at that moment.

    `open_wire` numbers the cell whose upper tap has come off.
    """

    time: float
    load: Load | None = None
    charger: Charger | None = None
    ambient: float = ROOM_TEMPERATURE
    cell_voltage: PerCell | None = None
    open_wire: int | None = None


class ManySteps(Sequence[Step]):
    """Steps that may be too many to go through one by one."""

    @abstractmethod
    def kinds(self) -> tuple[Step, ...]:
        """A few of them, from which the others differ only in their time and current."""

    @abstractmethod
    def for_cells(self, count: int) -> "ManySteps":
        """The same with `count` times the charger's voltage."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Cell:
    """Open-circuit `voltage` at the start, `capacity` in Ah (infinite for a bench supply), internal `resistance`.

    All are those of one cell. `count` cells are in series; None leaves their number to the part. `bleed` is the
    current that balancing draws from one.
    """

    voltage: PerCell = 3.8
    capacity: PerCell = 1.0
    resistance: float = 0.08
    curve: tuple[tuple[float, float], ...] = GENERIC_CURVE
    count: int | None = None
    bleed: float = BLEED


@dataclass(frozen=True, slots=True, kw_only=True)
class Scenario:
    """`steps` are in order of time. `assumptions` are what reading its file had to assume.

    With `per_cell`, a charger's voltage is for one cell, so that the scenario serves stacks of any size.
    """

    name: str
    description: str = ""
    duration: float
    steps: Sequence[Step]
    cell: Cell = Cell()
    thermal_time_constant: float = THERMAL_TIME_CONSTANT
    assumptions: tuple[str, ...] = ()
    per_cell: bool = False
    drift: Drift = NO_DRIFT

    @property
    def kinds(self) -> Sequence[Step]:
        """The steps, or enough of them to show every kind."""
        return self.steps.kinds() if isinstance(self.steps, ManySteps) else self.steps

    @property
    def temperatures(self) -> tuple[float, float]:
        """The lowest and the highest ambient."""
        ambients = {step.ambient for step in self.kinds} or {ROOM_TEMPERATURE}
        return min(ambients), max(ambients)

    def cells(self, wanted: int | None = None) -> int | None:
        """How many cells are in series, where the scenario or `wanted` says. They must all agree."""
        listed = (self.cell.voltage, self.cell.capacity, *(step.cell_voltage for step in self.kinds))
        counts = {len(values) for values in listed if isinstance(values, tuple)}
        counts |= {count for count in (self.cell.count, wanted) if count is not None}
        if len(counts) > 1:
            raise ChipxError(f"{self.name}: is given {' and '.join(map(str, sorted(counts)))} cells; make them agree")
        return next(iter(counts), None)

    def on(self, count: int) -> "Scenario":
        """The scenario for a stack of `count` cells."""
        if any(step.open_wire and step.open_wire >= count for step in self.kinds):
            raise ChipxError(
                f"{self.name}: open_wire is a tap between two cells, so it must be under their count, {count}"
            )
        if count == 1:
            return self
        steps = self.steps
        if self.per_cell:
            steps = steps.for_cells(count) if isinstance(steps, ManySteps) else tuple(_for(s, count) for s in steps)
        return replace(self, steps=steps, cell=replace(self.cell, count=count), per_cell=False)


def _for(step: Step, count: int) -> Step:
    return step._replace(charger=step.charger and step.charger._replace(voltage=count * step.charger.voltage))


def each(value: PerCell, count: int) -> tuple[float, ...]:
    """A value for each of `count` cells."""
    return value if isinstance(value, tuple) else (value,) * count


class ChargeCurve:
    """A cell's curve as one capacitance between each two of its voltages. The end pieces carry on."""

    def __init__(self, curve: Sequence[tuple[float, float]], capacity: float) -> None:
        self._edges = [-math.inf, *(voltage for _, voltage in curve[1:-1]), math.inf]
        coulombs = capacity * 3600
        self._farads = [coulombs * (q1 - q0) / (v1 - v0) for (q0, v0), (q1, v1) in pairwise(curve)]

    def piece(self, voltage: float) -> tuple[float, float, float]:
        """The capacitance at an open-circuit voltage, and the voltages between which it holds."""
        index = bisect_right(self._edges, voltage) - 1
        return self._farads[index], self._edges[index], self._edges[index + 1]


charge_curve = lru_cache(maxsize=64)(ChargeCurve)
