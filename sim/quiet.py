"""The stretches of a profile in which nothing can switch, found many rows at a time.

With both FETs on, each row's current flows as measured, so the cells' charge is a running sum and the junction a
filter. The bounds here only say where something may happen. What does happen is left to the engine.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .chip import Chip
from .profile import Floats, Profile
from .protections import Signal
from .scenario import SOURCE_RESISTANCE, Scenario, each

Flags = NDArray[np.bool_]

_FEWEST_ROWS, _FIRST_ROWS, _MOST_ROWS = 64, 1024, 32_768
_MARGIN = 1e-7  # Volts, degrees or seconds: far above the rounding in which the two ways of summing differ.
_LEAK = 1e-3  # Amperes that pass an open FET, at most.
_FORGOTTEN = 30.0  # Time constants after which the junction has forgotten its past.
_LARGEST_EXPONENT = 600.0
_FAR = 1e3  # How many times a curve's last piece is drawn out.


class Passed(NamedTuple):
    """The state at the start of `row`."""

    row: int
    cells: Sequence[float]
    temperature: float


class Lookahead:
    """Looks along a profile for one chip. Where little is gained it looks less far, and less often."""

    def __init__(self, chip: Chip, scenario: Scenario, profile: Profile, until: float) -> None:
        self._chip, self._scenario, self.profile = chip, scenario, profile
        self._last = profile.row_up_to(min(until, scenario.duration))
        charges, voltages = np.array(scenario.cell.curve).T
        for points in (charges, voltages):
            points[-1] += (points[-1] - points[-2]) * _FAR
        self._charges, self._voltages = charges, voltages
        self._coulombs = [3600 * capacity for capacity in each(scenario.cell.capacity, chip.cells)]
        self._rows, self._resumes, self._pause = _FIRST_ROWS, 0, 1

    def quiet_from(self, row: int, cells: Sequence[float], temperature: float) -> Passed | None:
        """How far a chip that is in no state and runs no timer stays so."""
        count = min(self._rows, self._last - row)
        if row < self._resumes or count < 2:
            return None
        times, currents = self.profile.times[row : row + count + 1], self.profile.currents[row : row + count]
        lengths = times[1:] - times[:-1]
        drawn = np.concatenate(([0.0], ((currents + self._chip.operating_current) * lengths).cumsum()))
        voltages = [self._cell(start, drawn, coulombs) for start, coulombs in zip(cells, self._coulombs, strict=True)]
        junction = self._junction(temperature, currents, lengths)
        passed = _harmless_rows(times, self._conditions(currents, voltages, junction), len(junction) - 1)
        self._rows = min(_MOST_ROWS, max(_FEWEST_ROWS, 4 * passed))
        self._pause = 1 if passed * 8 > _FEWEST_ROWS else min(2 * self._pause, _FEWEST_ROWS)
        self._resumes = row + passed + (self._pause if passed < count else 0)
        if not passed:
            return None
        return Passed(row + passed, [cell.item(passed) for cell in voltages], junction.item(passed))

    def alike_until(self, row: int, flowing: float, pull_up: float, end: float) -> float:
        """When a row's circuit ends: at `end`, unless its source is held back and so are those of the next rows."""
        asked = self.profile.currents.item(row)
        held_back = 2 * (abs(flowing) + pull_up * self.profile.charger_voltage) + _MARGIN
        if abs(asked) <= held_back or row >= self._last or abs(flowing) > _LEAK:
            return end
        currents = self.profile.currents[row : min(self._last, row + _FIRST_ROWS)]
        unlike = currents * math.copysign(1.0, asked) <= held_back
        return self.profile.times.item(row + (int(unlike.argmax()) if unlike.any() else len(currents)))

    def _cell(self, start: float, drawn: Floats, coulombs: float) -> Floats:
        """The open-circuit voltage at each row's start. Below its curve a cell reads as the curve's end."""
        if math.isinf(coulombs):
            return np.full(len(drawn), start)
        charge = np.interp(start, self._voltages, self._charges)
        return np.asarray(np.interp(charge - drawn / coulombs, self._charges, self._voltages))

    def _junction(self, start: float, currents: Floats, lengths: Floats) -> Floats:
        """The temperature at each row's start, as far as it can be summed without overflow."""
        chip, ambient = self._chip, self.profile.ambient
        if not chip.thermal_resistance:
            return np.full(len(currents) + 1, ambient)
        ages = np.minimum(lengths / self._scenario.thermal_time_constant, _FORGOTTEN)
        count = int(ages.cumsum().searchsorted(_LARGEST_EXPONENT))
        ages, heat = ages[:count], chip.thermal_resistance * chip.on_resistance * currents[:count] ** 2
        weights = np.exp(ages.cumsum())
        rise = (start - ambient + (heat * -np.expm1(-ages) * weights).cumsum()) / weights
        return np.concatenate(([start], ambient + rise))

    def _conditions(self, currents: Floats, cells: list[Floats], junction: Floats) -> Iterator[tuple[Flags, float]]:
        """For each cause of a change: the rows in which it may hold, and how long it must."""
        chip, drop = self._chip, self._scenario.cell.resistance * currents
        lows = [np.minimum(cell[1:], cell[:-1]) - drop - _MARGIN for cell in cells]
        highs = [np.maximum(cell[1:], cell[:-1]) - drop + _MARGIN for cell in cells]
        # Where a source cannot hold its current, or a cell leaves its curve, the running sum does not hold.
        lost = (chip.on_resistance + SOURCE_RESISTANCE) * currents
        yield sum(lows) < lost, 0.0
        yield (currents < 0) & (sum(highs) - lost > self.profile.charger_voltage), 0.0
        yield _any([np.minimum(cell[1:], cell[:-1]) <= max(0.0, self._voltages[0]) for cell in cells]), 0.0
        yield (
            _any([high > own.detect for high, own in zip(highs, chip.overcharges, strict=True)]),
            chip.overcharge.delay,
        )
        empty = _any([low < own.detect for low, own in zip(lows, chip.overdischarges, strict=True)])
        yield empty, chip.overdischarge.delay
        if chip.balancing:
            yield _any([high > chip.balancing.detect for high in highs]), chip.balancing.delay
        for level in chip.discharge_levels:
            yield currents >= level.current, level.delay
        for level in chip.charge_levels:
            yield currents <= -level.current, level.delay
        for unit, window in chip.guards.items():
            if unit.signal is Signal.JUNCTION:
                yield np.maximum(junction[1:], junction[:-1]) + _MARGIN >= window.detect, 0.0
            elif unit.signal is Signal.TAP:
                yield _any([low <= window.detect for low in lows]), 0.0
            elif unit.side * (self.profile.ambient - window.detect) >= 0:
                yield np.ones(len(currents), bool), 0.0


def look_along(chip: Chip, scenario: Scenario, until: float) -> Lookahead | None:
    """The lookahead for a scenario that is a profile. No row after the time `until` is passed over."""
    return Lookahead(chip, scenario, scenario.steps, until) if isinstance(scenario.steps, Profile) else None


def _any(flags: list[Flags]) -> Flags:
    return flags[0] if len(flags) == 1 else np.asarray(np.logical_or.reduce(flags))


def _harmless_rows(times: Floats, conditions: Iterator[tuple[Flags, float]], count: int) -> int:
    """How many rows pass before a condition lasts its delay, ending with one in which none holds."""
    busy = np.zeros(count, bool)
    for flags, delay in conditions:
        holds = flags[:count]
        if holds.any():
            edges = np.flatnonzero(np.diff(holds, prepend=False, append=False))
            lasting = times[edges[1::2]] - times[edges[::2]] >= delay - _MARGIN
            busy[:count] |= holds
            if lasting.any():
                count = int(edges[2 * lasting.argmax()])
    calm = np.flatnonzero(~busy[:count])
    return int(calm[-1]) + 1 if len(calm) else 0
