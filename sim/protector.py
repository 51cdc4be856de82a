"""The chip's logic: comparators, delay timers, and the states that open the FETs."""

import math
from collections.abc import Sequence
from operator import ge, gt, lt
from typing import NamedTuple

from .balancer import Balancer
from .chip import CHARGER_PRESENT, LOGIC_VOLTAGE, Chip
from .circuit import switch_pieces
from .protections import STOP_CHARGE, STOP_DISCHARGE, UNITS, Job, Signal, State
from .sentences import Sentences, sentences

_OVERCURRENTS = frozenset({State.DISCHARGE_OVERCURRENT, State.DISCHARGE_OVERCURRENT2, State.SHORT_CIRCUIT})
_WITHIN_OVERDISCHARGE = (State.POWER_DOWN, State.ZERO_VOLT_INHIBIT, State.ZERO_VOLT_CHARGING)
_NO_FAULTS = (*_WITHIN_OVERDISCHARGE, State.BALANCING)


class Reading(NamedTuple):
    """What the chip sees. `charger_voltage` is zero without a charger. A thermistor is at `ambient`."""

    cells: tuple[float, ...]
    vm: float
    current: float
    temperature: float
    charger_voltage: float
    ambient: float

    def of(self, signal: Signal) -> float:
        """What a guard watches."""
        if signal is Signal.TAP:
            return min(self.cells) if max(self.cells) > LOGIC_VOLTAGE else math.inf
        return self.temperature if signal is Signal.JUNCTION else self.ambient


class Event(NamedTuple):
    """The chip enters or leaves a state. `since` is when the cause began; the readings are from just before.

    Of a stack, `cells` has each cell's voltage and `cell_voltage` the highest for an overcharge, the one that
    is balanced, or else the lowest.
    """

    time: float
    state: State
    entered: bool
    since: float
    cell_voltage: float
    vm: float
    current: float
    temperature: float
    charge_fet: bool
    discharge_fet: bool
    cells: tuple[float, ...] = ()

    @property
    def is_trip(self) -> bool:
        """Whether a protection opened a FET."""
        return self.entered and (self.state in STOP_CHARGE or self.state in STOP_DISCHARGE)

    @property
    def label(self) -> str:
        """`overcharge detected`, `power down ends`."""
        return self.told(sentences())

    def told(self, say: Sentences) -> str:
        """The label in any language."""
        verbs = ("ends", "begins") if self.state in _NO_FAULTS else ("released", "detected")
        return say(f"event.{verbs[self.entered]}", state=say.state(self.state))


class Protector:
    """One chip as it runs. `deadline` is when the first of its running timers ends."""

    def __init__(self, chip: Chip) -> None:
        self.chip = chip
        self.states: list[State] = []
        self.deadline = math.inf
        self.balancer = Balancer(chip.balancing, chip.cells) if chip.balancing else None
        self._fuse_blown = False
        self._since: dict[State, float] = {}
        self._full, self._full_release, _, _ = zip(*chip.overcharges, strict=True)
        self._empty, self._empty_release, _, _ = zip(*chip.overdischarges, strict=True)
        self._drive()

    @property
    def is_idle(self) -> bool:
        """Whether it is in no state, and no timer runs."""
        return not self.states and self.deadline == math.inf and self.discharge_fet

    def start(self, cells: Sequence[float]) -> None:
        """A cell that starts below the threshold has been there for longer than the delay."""
        if any(map(lt, cells, self._empty)):
            self._since[State.OVERDISCHARGE] = -2 * self.chip.overdischarge.delay

    def react(self, time: float, reading: Reading) -> Event | None:
        """Make the first change of state that is due. Call again, with the circuit solved anew, until None."""
        ending = []
        if self.states:
            for state, holds in self._low_cell_states(reading):
                if holds != (state in self.states):
                    return self._change(time, state, holds, time, reading)
            for state in self.states:
                if self._releases(state, reading):
                    if not (delay := self._release_delay(state)):
                        return self._change(time, state, False, time, reading)
                    ending.append((state, delay))
        # A state is either on its way in or on its way out, so one timer serves for both.
        running, self._since, self.deadline = self._since, {}, math.inf
        first = None
        for state, delay in ending + self._faults(reading):
            self._since[state] = since = running.get(state, time)
            if since + delay < self.deadline:
                first, self.deadline = state, since + delay
        if first is not None and self.deadline <= time:
            return self._change(time, first, first not in self.states, max(0.0, self._since.pop(first)), reading)
        return self._balance(self.balancer, time, reading) if self.balancer else None

    def _balance(self, balancer: Balancer, time: float, reading: Reading) -> Event | None:
        switched = balancer.react(time, reading.cells)
        self.deadline = min(self.deadline, balancer.deadline)
        if switched is None:
            return None
        self.states = [state for state in self.states if state is not State.BALANCING]
        self.states += [State.BALANCING] * any(balancer.on)
        index, since = switched
        return self._event(time, State.BALANCING, balancer.on[index], since, reading, reading.cells[index])

    def _release_delay(self, state: State) -> float:
        chip = self.chip
        if state in (State.OVERCHARGE, State.OVERDISCHARGE):
            return (chip.overcharge if state is State.OVERCHARGE else chip.overdischarge).release_delay
        if window := chip.guards.get(UNITS[state]):
            return window.release_delay
        levels = (*chip.discharge_levels, *chip.charge_levels)
        return next((level.release_delay for level in levels if level.state is state), 0.0)

    def _faults(self, reading: Reading) -> list[tuple[State, float]]:
        """The protections whose condition holds now, each with its delay."""
        chip, states = self.chip, self.states
        cells, current = reading.cells, reading.current
        faults = []
        overcharged = any(map(gt, cells, self._full))
        if overcharged and State.OVERCHARGE not in states:
            faults.append((State.OVERCHARGE, chip.overcharge.delay))
        if any(map(lt, cells, self._empty)) and State.OVERDISCHARGE not in states:
            faults.append((State.OVERDISCHARGE, chip.overdischarge.delay))
        for unit, window in chip.guards.items():
            if unit.side * (reading.of(unit.signal) - window.detect) >= 0 and unit.state not in states:
                faults.append((unit.state, window.delay))
        if current > 0 and self.discharge_fet:
            for level in chip.discharge_levels:
                if current >= level.current and not (overcharged and level.held_off):
                    faults.append((level.state, level.delay))
        # Charge current is watched only with the discharge FET on, which gives 0 V charging its priority.
        elif current < 0 and self.discharge_fet and self.charge_fet:
            for level in chip.charge_levels:
                if -current >= level.current:
                    faults.append((level.state, level.delay))
        return faults

    def _releases(self, state: State, reading: Reading) -> bool:
        chip, traits = self.chip, self.chip.traits
        cells, vm = reading.cells, reading.vm
        if state is State.OVERCHARGE:
            held = traits.charger_holds_overcharge and vm < chip.charger_detect
            by_load = vm > chip.load_detect and all(map(lt, cells, self._full))
            return by_load or (not held and all(map(lt, cells, self._full_release)))
        if state is State.OVERDISCHARGE:
            if State.POWER_DOWN in self.states and not traits.recovers_without_charger:
                return False
            by_charger = traits.charger_cancels_hysteresis and vm < chip.charger_detect
            return all(map(ge, cells, self._empty if by_charger else self._empty_release))
        if (unit := UNITS.get(state)) and (window := chip.guards.get(unit)):
            return all(unit.side * (reading.of(unit.signal) - level) < 0 for level in window[:2])
        if state in _OVERCURRENTS:
            if traits.overcurrent_needs_charger:
                return vm < CHARGER_PRESENT
            return any(level.state is state and vm < level.release for level in chip.discharge_levels)
        return any(level.state is state and vm > -level.release for level in chip.charge_levels)

    def _low_cell_states(self, reading: Reading) -> list[tuple[State, bool]]:
        """Whether each of the states within overdischarge holds. They have no delay and no memory."""
        if State.OVERDISCHARGE not in self.states:
            return [(state, False) for state in _WITHIN_OVERDISCHARGE if state in self.states]
        chip = self.chip
        cells, vm, charger = reading.cells, reading.vm, reading.charger_voltage
        charging_flat_cell = charger > 0 and max(cells) < LOGIC_VOLTAGE
        inhibited = min(cells) < chip.zero_volt_inhibit or (charging_flat_cell and charger < chip.zero_volt_charger)
        # A charger that pulls VM below ground wakes the chip however low the cell is.
        unpowered = sum(cells) - vm < chip.wake_voltage and vm > chip.charger_detect / 2
        asleep = unpowered and chip.traits.powers_down is not False
        return [
            (State.POWER_DOWN, asleep),
            (State.ZERO_VOLT_INHIBIT, inhibited),
            (State.ZERO_VOLT_CHARGING, charging_flat_cell and not inhibited),
        ]

    def _change(self, time: float, state: State, entered: bool, since: float, reading: Reading) -> Event:
        if entered:
            self.states.append(state)
        else:
            self.states.remove(state)
        self._drive()
        cell = max(reading.cells) if state is State.OVERCHARGE else min(reading.cells)
        return self._event(time, state, entered, since, reading, cell)

    def _event(self, time: float, state: State, entered: bool, since: float, reading: Reading, cell: float) -> Event:
        cells, fets = reading.cells, (self.charge_fet, self.discharge_fet)
        return Event(time, state, entered, since, cell, *reading[1:4], *fets, cells if cells[1:] else ())

    def _drive(self) -> None:
        """Set the FETs, the resistors on VM and the supply current from the states."""
        chip, states = self.chip, self.states
        overcurrent = not _OVERCURRENTS.isdisjoint(states)
        self.charge_fet = STOP_CHARGE.isdisjoint(states) and not (overcurrent and chip.traits.overcurrent_opens_both)
        self.discharge_fet = STOP_DISCHARGE.isdisjoint(states)
        if chip.job is Job.OVERVOLTAGE_ONLY:
            self._fuse_blown = self._fuse_blown or State.OVERCHARGE in states
            self.charge_fet = self.discharge_fet = not self._fuse_blown
        overdischarged = State.OVERDISCHARGE in states
        pull_down = 1 / chip.pull_down if overcurrent and not overdischarged else 0.0
        self.pull_up = 1 / chip.pull_up if overdischarged else 0.0
        self.switch = switch_pieces(self.charge_fet, self.discharge_fet, chip.on_resistance, pull_down)
        resting = State.POWER_DOWN in states or (overdischarged and chip.traits.powers_down is False)
        self.supply_current = chip.power_down_current if resting else chip.operating_current


def watched_levels(chip: Chip) -> list[list[float]]:
    """Every level at which the logic may change its mind: of VM, the current, VDD - VM, and then each cell."""
    discharge, charge = chip.discharge_levels, chip.charge_levels
    windows = zip(chip.overcharges, chip.overdischarges, strict=True)
    shared = [chip.zero_volt_inhibit, LOGIC_VOLTAGE, *(chip.balancing or ())[:2]]
    shared += [level for unit, window in chip.guards.items() if unit.signal is Signal.TAP for level in window[:2]]
    cells = [[*full[:2], *empty[:2], *shared] for full, empty in windows]
    vm = [chip.load_detect, chip.charger_detect, chip.charger_detect / 2, CHARGER_PRESENT]
    vm += [level.release for level in discharge] + [-level.release for level in charge]
    current = [level.current for level in discharge] + [-level.current for level in charge]
    return [[-math.inf, *sorted(levels), math.inf] for levels in (vm, current, [chip.wake_voltage], *cells)]
