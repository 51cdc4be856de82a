"""The event-driven engine: it jumps from one moment at which something can change to the next."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from .chip import Chip
from .circuit import OperatingPoint, pack_pieces, solve
from .protections import State
from .protector import Event, Protector, Reading, watched_levels
from .scenario import ChargeCurve, ManySteps, Scenario, Step, charge_curve, each
from .segment import Segment

if TYPE_CHECKING:
    from .quiet import Lookahead

MAX_EVENTS = 20_000
# Volts or degrees by which a level that has just been reached is overstepped, so that its comparator turns.
_NUDGE = 1e-9
# A signal that moves less than this for a volt of the cell is taken to stand still.
_FLAT = 1e-7
# While cells bleed there is no closed form for when one meets a level: it is overstepped by up to this many volts.
_BLEED_STEP = 2e-5


class History(NamedTuple):
    """What happened up to `end`, and the states in which the chip was left."""

    events: list[Event]
    segments: list[Segment]
    end: float
    states: list[State]


def run(
    chip: Chip,
    scenario: Scenario,
    *,
    until_trip: bool = False,
    max_events: int = MAX_EVENTS,
    record: tuple[float, float] | None = None,
) -> History:
    """Run a scenario to its end, to `max_events`, or with `until_trip` to the first FET that opens.

    With `record`, it runs to the end of that stretch of time, and keeps its segments.
    """
    return _Engine(chip, scenario, max_events, record).run(until_trip)


class _Engine:
    def __init__(self, chip: Chip, scenario: Scenario, max_events: int, record: tuple[float, float] | None) -> None:
        self._chip, self._scenario, self._max_events = chip, scenario, max_events
        self._recorded_from, self._last_time = record or (math.inf, math.inf)
        self._protector = Protector(chip)
        self._junction = chip.overtemperature
        self._resistance = chip.cells * scenario.cell.resistance
        # On a bench supply, with no heat to follow, nothing moves between one step or timer and the next.
        moves = record or chip.balancing or chip.thermal_resistance or self._junction
        self._is_held = scenario.cell.capacity == math.inf and not moves
        self._events: list[Event] = []
        self._segments: list[Segment] = []
        self._time = 0.0
        self._cells: Sequence[float] = each(scenario.cell.voltage, chip.cells)
        self._steps = scenario.steps if scenario.steps and scenario.steps[0].time <= 0 else (Step(0), *scenario.steps)
        self._temperature = self._steps[0].ambient
        self._connect(self._steps[0])
        self._protector.start(self._cells)
        self._ahead: Lookahead | None = None
        if isinstance(self._steps, ManySteps):
            from .quiet import look_along  # Only a profile needs numpy.

            self._ahead = look_along(chip, scenario, self._recorded_from)

    @cached_property
    def _curves(self) -> list[ChargeCurve]:
        cell = self._scenario.cell
        return [charge_curve(tuple(cell.curve), capacity) for capacity in each(cell.capacity, self._chip.cells)]

    @cached_property
    def _levels(self) -> list[list[float]]:
        return watched_levels(self._chip)

    def run(self, until_trip: bool) -> History:
        duration, events, steps = self._scenario.duration, self._events, self._steps
        row, step = 0, steps[0]
        while step.time <= duration and self._time < self._last_time:
            self._connect(step)
            following = steps[row + 1] if row + 1 < len(steps) else None
            end = min(following.time, duration) if following else duration
            while self._time < end:
                point = self._settle()
                if events and (len(events) >= self._max_events or (until_trip and any(e.is_trip for e in events))):
                    return History(events, self._segments, self._time, self._protector.states)
                pull_up = self._protector.pull_up
                self._advance(point, self._ahead.alike_until(row, point.current, pull_up, end) if self._ahead else end)
            if self._ahead and self._time > end:
                row = self._ahead.profile.row_up_to(self._time)
                step = steps[row]
                continue
            if self._protector.deadline <= end:  # A condition that lasts exactly its delay does trip.
                self._settle()
            if not following:
                break
            row, step = row + 1, following
            ahead = self._protector.is_idle and self._ahead
            if ahead and (passed := ahead.quiet_from(row, self._cells, self._temperature)):
                row, self._cells, self._temperature = passed
                step = steps[row]
                self._time = step.time
        return History(events, self._segments, self._time, self._protector.states)

    def _connect(self, step: Step) -> None:
        self._pack = pack_pieces(step.load, step.charger)
        self._charger_voltage = step.charger.voltage if step.charger else 0.0
        self._ambient, self._open_wire = step.ambient, step.open_wire
        if step.cell_voltage is not None:
            self._cells = each(step.cell_voltage, self._chip.cells)

    def _settle(self) -> OperatingPoint:
        """Let the chip and the circuit answer each other until neither changes."""
        protector, voltage, own = self._protector, sum(self._cells), tuple(self._cells)
        while True:
            point = solve(voltage, self._resistance, self._pack, protector.switch, protector.pull_up)
            current, switch = point.current, point.switch
            drop, vm = self._scenario.cell.resistance * current, switch.drop + switch.resistance * current
            cells = tuple(self._sensed([cell - drop for cell in own])) if drop or self._open_wire else own
            reading = Reading(cells, vm, current, self._temperature, self._charger_voltage, self._ambient)
            event = protector.react(self._time, reading)
            if event is None or len(self._events) >= self._max_events:
                return point
            self._events.append(event)

    def _sensed(self, values: list[float]) -> list[float]:
        """A tap that has come off sinks to the one below, so the cell above it reads as both."""
        if number := self._open_wire:
            values[number - 1 : number + 1] = 0.0, values[number - 1] + values[number]
        return values

    def _advance(self, point: OperatingPoint, end: float) -> None:
        """Move on to the first of: `end`, a timer's end, a level of the cell, a level of temperature."""
        if self._is_held and self._temperature == self._ambient:
            self._time = min(end, self._protector.deadline)
            return
        protector, cells, voltage = self._protector, self._cells, sum(self._cells)
        inflow = -(point.current + protector.supply_current)
        elastance, shares, room = self._stack(rising=inflow > 0)
        drift, creeps = inflow * elastance, list[float]()
        if protector.balancer and any(protector.balancer.on):
            bleed = self._scenario.cell.bleed * elastance
            losses = [bleed * share * on for share, on in zip(shares, protector.balancer.on, strict=True)]
            drift, room = drift - sum(losses), math.inf
            creeps = [share * sum(losses) - loss for share, loss in zip(shares, losses, strict=True)]
        segment = Segment(
            self._time,
            voltage,
            drift,
            point.slope * elastance,
            point,
            self._temperature,
            self._ambient,
            self._chip.thermal_resistance,
            self._scenario.thermal_time_constant,
            protector.charge_fet,
            protector.discharge_fet,
            cells,
            shares,
            creeps,
        )
        to_level = distance = math.inf
        if drift:
            linear = point.high - voltage if drift > 0 else voltage - point.low
            distance = min(room, linear, self._distance_to_level(segment, drift > 0))
            to_level = segment.time_to_move(distance)
        to_temperature, temperature = self._next_temperature(segment)
        stop = min(end, protector.deadline)
        length = min(stop - self._time, to_level, to_temperature, self._bleeding_time(segment) if creeps else math.inf)
        self._time = stop if length == stop - self._time else self._time + length
        if self._time >= self._recorded_from:
            self._segments.append(segment)
        if creeps:
            nudge = math.copysign(_NUDGE, drift) if length == to_level else 0.0
            self._cells = [max(0.0, cell + nudge) for cell in segment.cells_after(length)]
        elif drift:
            reached = length == to_level
            moved = math.copysign(distance, drift) if reached else segment.voltage_after(length) - voltage
            nudge = math.copysign(_NUDGE, drift) if reached else 0.0
            self._cells = [max(0.0, cell + share * moved + nudge) for cell, share in zip(cells, shares, strict=True)]
        self._temperature = temperature if length == to_temperature else segment.temperature_after(length)

    def _stack(self, *, rising: bool) -> tuple[float, list[float], float]:
        """The cells' volts per coulomb, each one's share of that, and how far their sum moves before a curve bends.

        An empty cell stays at 0 V.
        """
        total, charge, elastances = 0.0, math.inf, []
        for curve, voltage in zip(self._curves, self._cells, strict=True):
            farads, low, high = curve.piece(voltage)
            elastances.append(elastance := 1 / farads if rising or voltage > 0 else 0.0)
            if elastance:
                total += elastance
                charge = min(charge, farads * (high - voltage if rising else voltage - max(low, 0.0)))
        return (total, [part / total for part in elastances], charge * total) if total else (0.0, elastances, math.inf)

    def _distance_to_level(self, segment: Segment, rising: bool) -> float:
        """How far the open-circuit voltage can move before a signal meets one of the chip's levels."""
        current, slope, (_, drop, switch_resistance), _, _ = segment.point
        resistance = self._scenario.cell.resistance
        vm, vm_slope = drop + switch_resistance * current, switch_resistance * slope
        pack = segment.voltage - self._resistance * current - vm, 1 - self._resistance * slope - vm_slope
        signals = [(vm, vm_slope), (current, slope), pack]
        if not segment.creeps:
            cells = self._sensed([cell - resistance * current for cell in segment.cells])
            signals += zip(cells, self._sensed([share - resistance * slope for share in segment.shares]), strict=True)
        nearest = math.inf
        for (value, gain), levels in zip(signals, self._levels, strict=False):
            # A large cell's terminals can fall as it charges, while a small one beside it throttles the current.
            if abs(gain) > _FLAT:
                level = levels[bisect_left(levels, value) if rising == (gain > 0) else bisect_right(levels, value) - 1]
                nearest = min(nearest, abs((level - value) / gain))
        return nearest

    def _bleeding_time(self, segment: Segment) -> float:
        """A time within which no cell passes a level, or a bend of its curve, by more than a step."""
        resistance, (current, slope, *_), soonest = self._scenario.cell.resistance, segment.point, math.inf
        parts = zip(segment.cells, segment.shares, segment.creeps, self._curves, self._levels[3:], strict=True)
        for cell, share, creep, curve, levels in parts:
            at_first = (share - resistance * slope) * segment.drift + creep
            if speed := max(abs(at_first), abs(creep) if segment.rate else 0.0):
                gaps = [abs(level - cell + resistance * current) for level in levels]
                gaps += [abs(bend - cell) for bend in curve.piece(cell)[1:]]
                soonest = min(soonest, (min(gaps) + _BLEED_STEP) / speed)
        return soonest

    def _next_temperature(self, segment: Segment) -> tuple[float, float]:
        """When the junction next crosses a level of the chip, and its temperature just after."""
        if self._junction is None:
            return math.inf, math.inf
        detect, release, _, _ = self._junction
        if State.OVERTEMPERATURE in self._protector.states:
            level = min(release, detect)
            return segment.time_to_cool(level), level - _NUDGE
        return segment.time_to_heat(detect), detect + _NUDGE
