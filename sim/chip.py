"""One chip with definite values, built from a parameter set at a corner or from a random draw."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ..schema.claims import DISCHARGE_CURRENTS, Fet
from ..schema.errors import ChipxError
from ..schema.model import ParameterSet, PinRole
from .limits import (
    AT_ROOM,
    CURRENT_PROTECTIONS,
    FETS,
    RELEASES,
    THERMAL_RESISTANCE,
    Corner,
    Limits,
    NoModelError,
    Surroundings,
    differs_by_cell,
    is_high_side,
    job_of,
    why_no_model,
)
from .protections import GUARDS, UNITS, Job, Signal, State, Unit
from .sentences import Sentences, sentences
from .stack import chosen_count
from .traits import Traits, levels_in_text, read_traits
from .words import words

# What the model assumes where a datasheet is silent. assumptions.py says so in the output.
DIODE_DROP = 0.7
FET_RESISTANCE = 0.05
PULL_UP = 300e3
PULL_DOWN = 20e3
WAKE_VOLTAGE = 1.3
CHARGER_DETECT = -0.35
LOGIC_VOLTAGE = 1.5
NO_DELAY = 1e-6
OPEN_WIRE_LEVEL = 0.5
BALANCING_HYSTERESIS = 0.01
LOW_SIDE_CELLS = 2  # Protectors for up to this many cells drive N-channel FETs, unless they say otherwise.
_NO_FETS = 1e-6  # Ohms.
# Only a charger takes VM this far below ground, through a body diode.
CHARGER_PRESENT = -DIODE_DROP / 2


class Window(NamedTuple):
    """A protection with hysteresis. An infinite level is one that is never reached."""

    detect: float
    release: float
    delay: float
    release_delay: float = 0.0


class CurrentLevel(NamedTuple):
    """A protection against a current of `current` amperes or more. It ends when VM is back within `release` volts."""

    state: State
    current: float
    delay: float
    release: float
    held_off: bool = False
    release_delay: float = 0.0


class Chip(NamedTuple):
    """Everything that the engine and the SPICE export need, in unprefixed units. Each cell has its own two windows."""

    overcharges: tuple[Window, ...]
    overdischarges: tuple[Window, ...]
    guards: Mapping[Unit, Window]
    balancing: Window | None
    discharge_levels: tuple[CurrentLevel, ...]
    charge_levels: tuple[CurrentLevel, ...]
    on_resistance: float
    pull_up: float
    pull_down: float
    thermal_resistance: float
    operating_current: float
    power_down_current: float
    load_detect: float
    charger_detect: float
    wake_voltage: float
    zero_volt_charger: float
    zero_volt_inhibit: float
    traits: Traits
    job: Job = Job.FULL_PROTECTION

    @property
    def cells(self) -> int:
        """How many are in series."""
        return len(self.overcharges)

    @property
    def overtemperature(self) -> Window | None:
        """The protection of its own junction."""
        return self.guards.get(UNITS[State.OVERTEMPERATURE]) if self.guards else None

    @property
    def overcharge(self) -> Window:
        """That of the first cell. All cells share its delays."""
        return self.overcharges[0]

    @property
    def overdischarge(self) -> Window:
        """That of the first cell. All cells share its delays."""
        return self.overdischarges[0]


@dataclass(frozen=True, slots=True)
class Design:
    """What all chips of one part share. `stack` has the rows for each cell, `outputs` the FET that a pin drives.

    `p_channel` is None where the datasheet does not settle which type its outputs drive.
    """

    stack: tuple[Limits, ...]
    traits: Traits
    built_in_fets: bool
    fet_resistance: float | None
    outputs: Mapping[str, Fet]
    job: Job
    p_channel: bool | None
    high_side: bool

    @property
    def limits(self) -> Limits:
        """The rows for the first cell, and for all that does not depend on the cell."""
        return self.stack[0]

    @property
    def cells(self) -> int:
        """How many are in series."""
        return len(self.stack)

    @property
    def say(self) -> Sentences:
        """The wording of what is told about it."""
        return self.limits.say

    @property
    def assumes_resistance(self) -> bool:
        """Whether it senses across FETs of which nothing is known."""
        known = self.fet_resistance or "on_resistance" in self.limits.rows or FETS in self.limits.rows
        return not known and self.job is Job.FULL_PROTECTION

    def at(self, corner: Corner, changed: Mapping[str, float] | None = None) -> Chip:
        """The chip whose values are all at one corner, but for those `changed`."""
        values = {limits: {**limits.values(corner), **(changed or {})} for limits in set(self.stack)}
        return self.chip(*(values[limits] for limits in self.stack))

    def chip(self, values: Mapping[str, float], *others: Mapping[str, float]) -> Chip:
        """The chip with these values, one for each row of `limits`. `others` have the further cells' thresholds."""
        cells, switches = (values, *others), self.job is Job.FULL_PROTECTION
        resistance = values.get("on_resistance") or values.get(FETS) or self.fet_resistance or FET_RESISTANCE
        resistance = resistance if switches else _NO_FETS
        discharge = self._discharge_levels(values, resistance)
        operating = abs(values.get("operating_current", 0.0))
        sees_load = switches and self.traits.load_releases_overcharge is not False
        refuses = self.traits.zero_volt_charging is False and "zero_volt_charger_voltage" not in values
        return Chip(
            overcharges=self._cell_windows(cells, UNITS[State.OVERCHARGE]),
            overdischarges=self._cell_windows(cells, UNITS[State.OVERDISCHARGE]),
            guards={unit: window for unit in GUARDS if (window := self._guard(values, unit))},
            balancing=self._guard(values, UNITS[State.BALANCING]),
            discharge_levels=discharge,
            charge_levels=self._charge_levels(values, resistance),
            on_resistance=resistance,
            pull_up=values.get("vm_pullup_resistance") or PULL_UP,
            pull_down=values.get("vm_pulldown_resistance") or PULL_DOWN,
            thermal_resistance=values.get(THERMAL_RESISTANCE, 0.0) if self.built_in_fets else 0.0,
            operating_current=operating,
            power_down_current=abs(values.get("power_down_current", operating)),
            load_detect=min([DIODE_DROP / 2, *(level.release for level in discharge)]) if sees_load else math.inf,
            charger_detect=-abs(values.get("charger_detect_voltage", CHARGER_DETECT)),
            wake_voltage=self.traits.wake_voltage or values.get("wake_voltage", WAKE_VOLTAGE),
            zero_volt_charger=values.get("zero_volt_charger_voltage", 0.0),
            zero_volt_inhibit=values.get("zero_volt_inhibit_voltage", LOGIC_VOLTAGE if refuses else -math.inf),
            traits=self.traits,
            job=self.job,
        )

    def hysteresis(self, release_key: str) -> float:
        """The typical distance from detection to release; negative where the table has them the wrong way round."""
        detect_key, hysteresis_key, side = RELEASES[release_key]
        if release_key not in self.limits.rows:
            return self.limits.centre(hysteresis_key)
        return side * (self.limits.centre(release_key) - self.limits.centre(detect_key))

    def _delays(self, values: Mapping[str, float], unit: Unit) -> tuple[float, float]:
        delay = 0.0 if unit.signal is Signal.JUNCTION else _delay(values, f"{unit.state}_delay")
        shared = delay if unit.state in self.traits.releases_after_own_delay else 0.0
        return delay, values.get(f"{unit.state}_release_delay", shared)

    def _cell_windows(self, cells: Sequence[Mapping[str, float]], unit: Unit) -> tuple[Window, ...]:
        return tuple(self._window(values, unit.key("release"), *self._delays(cells[0], unit)) for values in cells)

    def _guard(self, values: Mapping[str, float], unit: Unit) -> Window | None:
        """Without a release level, a junction stays tripped; the others end where they began."""
        detect = values.get(unit.key("detect"))
        if detect is None:
            is_described = unit.state is State.OPEN_WIRE and self.traits.detects_open_wire and self.cells > 1
            return Window(OPEN_WIRE_LEVEL, OPEN_WIRE_LEVEL, *self._delays(values, unit)) if is_described else None
        window = self._window(values, unit.key("release"), *self._delays(values, unit))
        if math.isinf(window.release) and unit.signal is not Signal.JUNCTION:
            return window._replace(release=detect - BALANCING_HYSTERESIS * (unit.state is State.BALANCING))
        return window

    def _window(self, values: Mapping[str, float], release_key: str, delay: float, release_delay: float) -> Window:
        detect_key, _, side = RELEASES[release_key]
        detect, release = values.get(detect_key), release_level(values, release_key)
        if detect is None or release is None:
            return Window(-side * math.inf if detect is None else detect, side * math.inf, delay, release_delay)
        # On one die the two levels move together, so tolerances alone never put the release beyond the detection.
        if side * (release - detect) < 0 <= self.hysteresis(release_key):
            release = detect
        return Window(detect, release, delay, release_delay)

    def _discharge_levels(self, values: Mapping[str, float], resistance: float) -> tuple[CurrentLevel, ...]:
        levels: list[CurrentLevel] = []
        for name in DISCHARGE_CURRENTS:
            if (current := _trip_current(values, name, resistance)) is not None:
                lowest = levels[0].current if levels else current
                release = self._release_current(values, name, resistance, lowest) * resistance
                delay, ending = _delay(values, f"{name}_delay"), values.get(self.limits.release_delay_key(name), 0.0)
                levels.append(CurrentLevel(State(name), current, delay, release, name in self.traits.held_off, ending))
        return tuple(levels)

    def _charge_levels(self, values: Mapping[str, float], resistance: float) -> tuple[CurrentLevel, ...]:
        levels = []
        for state, name, delay_key in (
            (State.CHARGE_OVERCURRENT, "charge_overcurrent", "charge_overcurrent_delay"),
            (State.ABNORMAL_CHARGE_CURRENT, "charger_detect", self.traits.abnormal_charge_delay),
        ):
            if delay_key and (current := _trip_current(values, name, resistance)) is not None:
                release = self._release_current(values, state, resistance, current) * resistance
                ending = values.get(self.limits.release_delay_key(state), 0.0)
                levels.append(CurrentLevel(state, current, _delay(values, delay_key), release, release_delay=ending))
        return tuple(levels)

    def _release_current(self, values: Mapping[str, float], protection: str, resistance: float, usual: float) -> float:
        """The widest level at which the table or the text has a protection end, as a current through the FETs."""
        names = [key.rpartition("_")[0] for owner, key in self.traits.release_levels if owner == protection]
        names.append(f"{'dis' * (protection in DISCHARGE_CURRENTS)}charge_overcurrent_release")
        return max([_trip_current(values, name, resistance) or 0.0 for name in names], default=0.0) or usual


def read_design(
    parameter_set: ParameterSet,
    fet_resistance: float | None = None,
    cells: int | None = None,
    language: str = "en",
    around: Surroundings = AT_ROOM,
) -> Design:
    """The design of a protector on `cells` in series. `fet_resistance` is that of both external FETs in series."""
    if fet_resistance is not None and not 0 < fet_resistance < math.inf:
        raise ChipxError(f"the FET resistance must be above zero, not {fet_resistance:g}")
    if reason := why_no_model(parameter_set, language):
        raise NoModelError(f"{parameter_set.part}: {reason}")
    count, say = chosen_count(parameter_set, cells), sentences(language)
    stated = levels_in_text(parameter_set.claims)
    if count > 1 and differs_by_cell(parameter_set):
        stack = tuple(Limits(parameter_set, say, cell, around, stated) for cell in range(1, count + 1))
    else:
        stack = (Limits(parameter_set, say, None, around, stated),) * count
    fets = {PinRole.CHARGE_GATE: Fet.CHARGE, PinRole.DISCHARGE_GATE: Fet.DISCHARGE}
    pins = (pin for package in parameter_set.packages for pin in package.pins)
    gates = {pin.name.lower(): fets[pin.role] for pin in pins if pin.role in fets}
    usual = dict.fromkeys(words().charge_outputs, Fet.CHARGE) | dict.fromkeys(words().discharge_outputs, Fet.DISCHARGE)
    in_amperes = any(f"{name}_current" in stack[0].rows for name in CURRENT_PROTECTIONS)
    built_in = "on_resistance" in stack[0].rows or (in_amperes and not gates)
    job, usual_type = job_of(parameter_set), "n_channel" if count <= LOW_SIDE_CELLS else ""
    driven = parameter_set.attribute("fet_type") or (usual_type if job is Job.FULL_PROTECTION else "")
    p_channel = {"n_channel": False, "p_channel": True}.get(driven)
    traits = read_traits(parameter_set)
    return Design(stack, traits, built_in, fet_resistance, usual | gates, job, p_channel, is_high_side(parameter_set))


def release_level(values: Mapping[str, float], release_key: str) -> float | None:
    """A release level as the table gives it, directly or as a hysteresis."""
    detect_key, hysteresis_key, side = RELEASES[release_key]
    if release_key not in values and detect_key in values and hysteresis_key in values:
        return values[detect_key] + side * values[hysteresis_key]
    return values.get(release_key)


def _trip_current(values: Mapping[str, float], name: str, resistance: float) -> float | None:
    if (voltage := values.get(f"{name}_voltage")) is not None:
        return abs(voltage) / resistance
    current = values.get(f"{name}_current")
    return None if current is None else abs(current)


def _delay(values: Mapping[str, float], key: str) -> float:
    return values.get(key) or NO_DELAY
