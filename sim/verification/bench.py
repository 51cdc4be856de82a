"""The test bench: a supply in place of the cell, and the numbers that a claim points to."""

import math
from collections.abc import Hashable, Mapping
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from ...schema.claims import Reference
from ...schema.units import format_value
from ..chip import DIODE_DROP, CurrentLevel, Design, Window, release_level
from ..engine import run
from ..limits import Corner
from ..protections import State
from ..protector import Event
from ..scenario import ROOM_TEMPERATURE, SOURCE_RESISTANCE, Cell, Charger, Load, Scenario, Step
from ..sentences import Sentences

# How far "just inside" and "just outside" are from a level or a delay.
CELL_MARGIN = 0.001
TEMPERATURE_MARGIN = 0.5
RELATIVE_MARGIN = 0.01


class FailedError(Exception):
    """The chip did not do what the claim says."""

    def __init__(self, expected: str, observed: str) -> None:
        super().__init__(expected, observed)
        self.expected, self.observed = expected, observed


class UntestableError(Exception):
    """The message says what is missing."""


class EmptyColumnError(UntestableError):
    """The table has the row, but nothing in this corner's column."""


class OverlapError(UntestableError):
    """At this corner the limits of a release lie beyond those of its detection."""


class Passed(NamedTuple):
    """What was expected of a claim that holds, and what was seen."""

    expected: str
    observed: str


class Setup(NamedTuple):
    """What the bench applies. The junction is held at `temperature`.

    `cell` is the voltage of the cell under test. A stack's others are at rest, or with `every` at that voltage too.
    """

    cell: float
    load: Load | None = None
    charger: Charger | None = None
    temperature: float = ROOM_TEMPERATURE
    every: bool = False
    open_wire: int | None = None


class Watch(NamedTuple):
    """The events of a run's last phase, timed from its start, and the states at its end."""

    events: list[Event]
    states: list[State]

    def first(self, state: State, *, entered: bool = True) -> Event | None:
        """The first time that `state` is entered, or left."""
        return next((event for event in self.events if event.state is state and event.entered == entered), None)


@lru_cache(maxsize=256)
def _runs_of(chip: Hashable, cell: int) -> dict[tuple[tuple[Setup, float], ...], Watch]:
    """The runs made so far on a chip. Corners without limits and a family's parts often come to the same one."""
    return {}


class Bench:
    """One chip at one corner, tested on its cell of index `cell`. `changed` are values in place of the design's.

    `notes` gathers what a test had to assume or leave out, and `seen` is the trip or release that it brought about.
    """

    def __init__(
        self, design: Design, corner: Corner, cell: int = 0, changed: Mapping[str, float] | None = None
    ) -> None:
        self.design, self.limits, self.corner, self.cell, self.say = (
            design,
            design.stack[cell],
            corner,
            cell,
            design.say,
        )
        self.chip = chip = design.at(corner, changed)._replace(thermal_resistance=0.0)
        self.notes: list[str] = []
        self._watched = _runs_of(tuple({**chip._asdict(), "guards": tuple(chip.guards.items())}.values()), cell)
        self.seen: Event | None = None
        middle = (chip.overcharge.detect + chip.overdischarge.detect) / 2
        self.rest = Setup(round(middle, 1) if math.isfinite(middle) else 3.4)
        self._at_rest = Step(0.0, cell_voltage=self.rest.cell)
        self._supply = Cell(voltage=self.rest.cell, capacity=math.inf, resistance=0.0)
        timed: list[Window | CurrentLevel] = [chip.overcharge, chip.overdischarge]
        timed += [*chip.discharge_levels, *chip.charge_levels, *chip.guards.values(), *filter(None, [chip.balancing])]
        self.long = 3 * max(0.001, *(max(timing.delay, timing.release_delay) for timing in timed))

    def begin(self) -> None:
        """Forget the test before."""
        self.notes, self.seen = [], None

    def voltages(self, setup: Setup) -> tuple[float, ...]:
        """That of each cell."""
        others = (setup.cell if setup.every else self.rest.cell,) * (self.design.cells - 1)
        return (*others[: self.cell], setup.cell, *others[self.cell :])

    def vdd(self, cell: float) -> float:
        """The whole stack's voltage, with the cell under test at `cell`."""
        return cell + (self.design.cells - 1) * self.rest.cell

    def table(self, key: str) -> float:
        """The table's own value at this corner. Nothing stands in for one that is missing or in doubt."""
        sources, say = self.limits.sources(key), self.say
        if not self.limits.has(key):
            raise UntestableError(say("missing.row", key=say.key(key)))
        for source in sources:
            if doubt := self.limits.doubt(source):
                raise UntestableError(say("missing.doubted", doubt=doubt))
            if self.limits.printed(source, self.corner) is None:
                column = say(f"column.{self.limits.column(source, self.corner)}")
                raise EmptyColumnError(say("missing.column", column=column, key=say.key(source)))
        values = {source: self.limits.printed(source, self.corner) or 0.0 for source in sources}
        return values[key] if key in values else release_level(values, key) or 0.0

    def gives(self, key: str) -> bool:
        """Whether `table` has an answer."""
        try:
            self.table(key)
        except UntestableError:
            return False
        return True

    def claimed(self, reference: Reference | None, key: str) -> float:
        """The value that the text means: its own number at the corner that it speaks of, or else the table's."""
        tabled, row = self.table(key), self.limits.rows[self.limits.sources(key)[0]]
        if reference is None or reference.value is None or reference.unit != row.unit:
            return tabled
        stated, bound = math.copysign(reference.value, tabled), reference.bound or Corner.TYP
        if bound != self.corner:
            return tabled
        # A number without "typical" may be any of the key's limits, and "at most" leaves room for a tighter table.
        others = () if reference.bound else (value for other in self.limits.all_rows(key) for value in other.values)
        roomy = {"min": tabled > stated, "max": tabled < stated}.get(bound, False)
        return tabled if roomy or any(_rounds_to(value, stated) for value in (tabled, *others)) else stated

    def level(self, state: State) -> CurrentLevel:
        """The chip's level of a current protection."""
        for level in (*self.chip.discharge_levels, *self.chip.charge_levels):
            if level.state is state and not level.current:
                raise UntestableError(self.say("missing.zero", state=self.say.state(state)))
            if level.state is state:
                return level
        raise UntestableError(self.say("missing.threshold", state=self.say.state(state)))

    def drawing(self, current: float, cell: float | None = None) -> Setup:
        """A load that draws `current`, or for a negative one a charger that delivers it."""
        cell = self.rest.cell if cell is None else cell
        if current >= 0:
            return Setup(cell, load=Load(current, 1e-6))
        headroom = 1 + DIODE_DROP - 2 * current * (self.chip.on_resistance + SOURCE_RESISTANCE)
        return Setup(cell, charger=Charger(self.vdd(cell) + headroom, -current))

    def tripping(self, state: State, cell: float | None = None) -> Setup:
        """A current a little beyond the chip's level of `state`."""
        level = self.level(state)
        sign = 1 if level in self.chip.discharge_levels else -1
        return self.drawing(sign * level.current * (1 + RELATIVE_MARGIN), cell)

    def run(self, *phases: tuple[Setup, float]) -> Watch:
        """Apply each setup for its time, starting from rest."""
        if (watch := self._watched.get(phases)) is None:
            watch = self._watched[phases] = self._watch(phases)
        return watch

    def _watch(self, phases: tuple[tuple[Setup, float], ...]) -> Watch:
        steps, time = [self._at_rest], 0.0
        for setup, duration in phases:
            steps.append(
                Step(time, setup.load, setup.charger, setup.temperature, self.voltages(setup), setup.open_wire)
            )
            time += duration
        scenario = Scenario(name="", duration=time, steps=tuple(steps), cell=self._supply, thermal_time_constant=1e-9)
        history, start = run(self.chip, scenario, max_events=30), steps[-1].time
        events = [Event(event.time - start, *event[1:]) for event in history.events if event.time >= start]
        return Watch(events, history.states)


def _rounds_to(value: float | None, stated: float) -> bool:
    """Whether `stated` is `value` rounded to fewer digits, and within a margin of it."""
    if value is None:
        return False
    half_digit = 0.5001 * 10.0 ** int(Decimal(f"{stated:.6g}").normalize().as_tuple().exponent)
    return abs(value - stated) <= min(half_digit, RELATIVE_MARGIN * abs(value))


def margin(value: float, unit: str, *, of_cell: bool = False) -> float:
    """The step from a level to just beside it."""
    return CELL_MARGIN if of_cell else TEMPERATURE_MARGIN if unit == "degC" else abs(value) * RELATIVE_MARGIN


@lru_cache(maxsize=4096)
def shown(value: float, unit: str) -> str:
    """A value to four digits."""
    return format_value(float(f"{value:.4g}"), unit)


def what_happened(watch: Watch, say: Sentences) -> str:
    """The first trip of a run, for people."""
    trip = next((event for event in watch.events if event.is_trip), None)
    return say("event.after", event=trip.told(say), time=shown(trip.time, "s")) if trip else say("seen.both_on")
