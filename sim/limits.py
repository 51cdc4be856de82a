"""The rows of a parameter set that the model reads, and their values at a corner."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from enum import StrEnum
from typing import NamedTuple

from ..schema.claims import CHARGE_CURRENTS, DISCHARGE_CURRENTS
from ..schema.conditions import ROOM, Range, covers
from ..schema.errors import ChipxError
from ..schema.formula import parse_formula
from ..schema.model import BOUNDS, Origin, Parameter, ParameterSet
from ..schema.ratings import is_kind
from ..schema.units import format_value
from .drift import NO_DRIFT, Drift, allowance_for
from .protections import WINDOWS, Job
from .sentences import Sentences, sentences
from .stack import MOST_CELLS, cell_counts, row_of_cell


class Corner(StrEnum):
    """Which column of the table every value is taken from.

    `mixed` takes each from the column that makes the chip trip soonest, and puts each release nearest its detection.
    """

    MIN = "min"
    TYP = "typ"
    MAX = "max"
    MIXED = "mixed"


class Surroundings(NamedTuple):
    """What chooses among a table's rows, or adds to them: the temperatures, their `drift`, and the external FETs."""

    temperatures: Range = ROOM
    drift: Drift = NO_DRIFT
    fets: Parameter | None = None


AT_ROOM = Surroundings()
THERMAL_RESISTANCE, FETS = "thermal_resistance", "fet_resistance"

# A release level: the detection that it belongs to, the hysteresis between them, and the side on which it lies.
RELEASES = {unit.key("release"): (unit.key("detect"), unit.key("hysteresis"), -unit.side) for unit in WINDOWS}
CURRENT_PROTECTIONS = ("discharge_overcurrent", "discharge_overcurrent2", "short_circuit", "charge_overcurrent")
# The rows of which each cell of a stack has its own value.
CELL_KEYS = tuple(
    f"{name}_{role}_voltage" for name in ("overcharge", "overdischarge") for role in ("detect", "release", "hysteresis")
)
RELEASE_DELAYS = tuple(f"{name}_release_delay" for name in ("overcharge", "overdischarge", *CURRENT_PROTECTIONS))
SENSE_RELEASES = ("discharge_overcurrent_release", "charge_overcurrent_release")
_SENSED = tuple(f"{name}_{kind}" for name in CURRENT_PROTECTIONS for kind in ("voltage", "current"))
_THRESHOLDS = (*(detect for detect, _, _ in RELEASES.values()), *_SENSED)
_DELAYS = tuple(f"{name}_delay" for name in (*(unit.state for unit in WINDOWS), *CURRENT_PROTECTIONS))
_POSITIVE = (*_DELAYS, *RELEASE_DELAYS, "on_resistance", "vm_pullup_resistance", "vm_pulldown_resistance")
_KEYS = (
    *_THRESHOLDS,
    *RELEASES,
    *(hysteresis for _, hysteresis, _ in RELEASES.values()),
    *(f"{name}_{kind}" for name in SENSE_RELEASES for kind in ("voltage", "current")),
    *_POSITIVE,
    "charger_detect_voltage",
    "zero_volt_charger_voltage",
    "zero_volt_inhibit_voltage",
    "operating_current",
    "power_down_current",
)
_OPPOSITE = {Corner.MIN: Corner.MAX, Corner.TYP: Corner.TYP, Corner.MAX: Corner.MIN}
_SUBTRACTED = frozenset(hysteresis for _, hysteresis, side in RELEASES.values() if side < 0)
_MIXED = {
    **dict.fromkeys((*_SENSED, *_DELAYS, *(unit.key("hysteresis") for unit in WINDOWS)), Corner.MIN),
    **dict.fromkeys(("on_resistance", FETS), Corner.MAX),
    **{unit.key("detect"): Corner.MIN if unit.side > 0 else Corner.MAX for unit in WINDOWS},
    **{unit.key("release"): Corner.MAX if unit.side > 0 else Corner.MIN for unit in WINDOWS},
}
NOMINAL_CELL = 3.6  # Volts, for a threshold that is printed as an offset from the supply.


def job_of(parameter_set: ParameterSet) -> Job:
    """What the chip is for."""
    return next((job for job in Job if job == parameter_set.attribute("job")), Job.FULL_PROTECTION)


def balancer_key(key: str) -> str:
    """A chip that only balances calls the level at which it does so its overcharge."""
    return key.replace("overcharge", "balancing")


class NoModelError(ChipxError):
    """The part is not a protector of one to five cells."""


def why_no_model(parameter_set: ParameterSet, language: str = "en") -> str | None:
    """Why the model does not serve this part, or None where it does."""
    say = sentences(language)
    if parameter_set.device_class != "battery_protector":
        return say("no_model.class", kind=(parameter_set.device_class or "unknown").replace("_", " "))
    if min(counts := cell_counts(parameter_set)) > MOST_CELLS:
        return say("no_model.cells", counts=say.join(map(str, counts)), most=MOST_CELLS)
    if not any((row := parameter_set.get(key)) and row.has_value for key in _THRESHOLDS):
        return say("no_model.thresholds")
    return None


def differs_by_cell(parameter_set: ParameterSet) -> bool:
    """Whether the table has rows for single cells of a stack."""
    rows = ([row for row in parameter_set.parameters if row.key == key] for key in CELL_KEYS)
    return any(row_of_cell(own, 1) is not row_of_cell(own, 2) for own in rows if own[1:])


def parse_corner(name: str) -> Corner:
    """The corner that a user named."""
    try:
        return Corner(name)
    except ValueError:
        raise ChipxError(f"{name!r} is not a corner; use min, typ, max or mixed") from None


def label(key: str) -> str:
    """A key's name within an English sentence."""
    return sentences().key(key)


class Limits:
    """The rows with a value that the model uses. Of two rows that say the same, the one that was printed.

    `cell` is the number of the cell whose thresholds these are, in a stack. `uncovered` are the thresholds and delays
    whose limits do not hold at the temperatures of the surroundings, and `drifted` those that were widened for that.
    `from_supply` are printed as an offset from the supply.
    """

    def __init__(
        self,
        parameter_set: ParameterSet,
        say: Sentences,
        cell: int | None = None,
        around: Surroundings = AT_ROOM,
        from_text: Mapping[str, Parameter] | None = None,
    ) -> None:
        self.say, self.around, self.states_cells = say, around, bool(parameter_set.cells)
        self.uncovered: list[str] = []
        self.drifted: list[str] = []
        self.from_supply: set[str] = set()
        self._by_key: dict[str, list[Parameter]] = {}
        balances, high_side = job_of(parameter_set) is Job.BALANCING, is_high_side(parameter_set)
        for row in parameter_set.parameters:
            if row.key:
                own = _from_supply(row, high_side) if row.key in _SENSED and not row.has_value else row
                self.from_supply.update([row.key] * (own is not row))
                self._by_key.setdefault(balancer_key(row.key) if balances else row.key, []).append(own)
        found = {key: self._row(key, cell) for key in _KEYS if key in self._by_key}
        found |= {
            THERMAL_RESISTANCE: _thermal_resistance(parameter_set),
            FETS: None if "on_resistance" in found else around.fets,
        }
        if "on_resistance" not in found and (one := parameter_set.get("single_fet_resistance")):
            low, typ, high = (value and 2 * value for value in one.values)  # The current meets both.
            found["on_resistance"] = replace(one, min=low, typ=typ, max=high)
        self.rows: dict[str, Parameter] = {key: row for key, row in found.items() if row and _usable(key, row)}
        self.from_text = [key for key in from_text or () if not self.has(key)]
        self.rows |= {key: row for key, row in (from_text or {}).items() if key in self.from_text}
        for release, (detect, hysteresis, _) in RELEASES.items():
            if release in self.rows and hysteresis in self.rows:
                derived = self.rows[release].origin is Origin.DERIVED and detect in self.rows
                del self.rows[release if derived else hysteresis]
        self.unused: list[str] = []
        for name in CURRENT_PROTECTIONS:
            voltage, current = f"{name}_voltage", f"{name}_current"
            if voltage in self.rows and current in self.rows:
                in_amperes = "on_resistance" in self.rows and _worth(self.rows[current]) >= _worth(self.rows[voltage])
                del self.rows[unused := voltage if in_amperes else current]
                self.unused.append(unused)

    def _row(self, key: str, cell: int | None) -> Parameter | None:
        """The row for the narrowest range that covers the temperatures; else the first, widened by the drift."""
        rows, wanted = self._by_key[key], self.around.temperatures
        first = row_of_cell(rows, cell) if cell and key in CELL_KEYS else rows[0]
        if first is None or wanted == ROOM or covers(first.temperature or ROOM, wanted):
            return first
        own = (row for row in rows if row.has_value and (row.symbol, row.unit) == (first.symbol, first.unit))
        if covering := [(row.temperature, row) for row in own if row.temperature and covers(row.temperature, wanted)]:
            _, row = min(covering, key=lambda found: found[0][1] - found[0][0])
            return replace(row, typ=first.typ) if row.typ is None else row
        if key not in (*_THRESHOLDS, *RELEASES, *_DELAYS) or first.unit == "degC":
            return first
        allowance = allowance_for(key, first.unit)
        if self.around.drift.of(allowance, 1.0) is None:
            self.uncovered.append(key)
            return first
        self.drifted.append(key)
        low, high = (
            None if value is None else value + side * (self.around.drift.of(allowance, abs(value)) or 0.0)
            for value, side in ((first.min, -1), (first.max, 1))
        )
        return replace(first, min=low, max=high)

    def sense_key(self, protection: str) -> str | None:
        """The key of a current protection's threshold, in volts on VM or in amperes as the table has it."""
        return next((key for key in (f"{protection}_voltage", f"{protection}_current") if key in self.rows), None)

    def release_delay_key(self, protection: str) -> str:
        """The key of a protection's release delay. A level without its own has that of the first of its kind."""
        own = f"{protection}_release_delay"
        if own in self.rows or protection not in (*DISCHARGE_CURRENTS, *CHARGE_CURRENTS):
            return own
        return f"{'charge' if protection in CHARGE_CURRENTS else 'discharge'}_overcurrent_release_delay"

    def sources(self, key: str) -> tuple[str, ...]:
        """The keys of the rows that give `key`: itself, or a detection level and its hysteresis."""
        if key in RELEASES and key not in self.rows and all(k in self.rows for k in RELEASES[key][:2]):
            return RELEASES[key][:2]
        return (key,)

    def all_rows(self, key: str) -> list[Parameter]:
        """Every row of the set with this key, also those for other conditions."""
        return self._by_key.get(key, [])

    def has(self, key: str) -> bool:
        """Whether the table gives `key`, directly or through a hysteresis."""
        return key in self.rows or self.sources(key) != (key,)

    def column(self, key: str, corner: Corner) -> Corner:
        """The column of `key` at a corner. A hysteresis is taken so that its release level is at that corner."""
        if corner is Corner.MIXED:
            column = _MIXED.get(key, Corner.TYP)
            return _OPPOSITE[column] if key in _SENSED and self.centre(key) < 0 else column
        return _OPPOSITE[corner] if key in _SUBTRACTED else corner

    def printed(self, key: str, corner: Corner) -> float | None:
        """The row's own value at a corner, or None where that cell is empty."""
        value: float | None = getattr(self.rows[key], self.column(key, corner))
        return value

    def centre(self, key: str) -> float:
        """The typical value; failing that the middle of the limits, or the only limit."""
        row = self.rows[key]
        given = [value for value in row.values if value is not None]
        return row.typ if row.typ is not None else sum(given) / len(given)

    def values(self, corner: Corner) -> dict[str, float]:
        """A number for every row. `stand_ins` lists those that are not the corner's own."""
        printed = {key: self.printed(key, corner) for key in self.rows}
        return {key: self.centre(key) if value is None else value for key, value in printed.items()}

    def stand_ins(self, corner: Corner) -> list[str]:
        """A sentence for each value that the table does not give at this corner."""
        return [
            self.say(
                "assumed.stand_in",
                column=self.say(f"column.{self.column(key, corner)}"),
                key=self.say.key(key),
                value=format_value(self.centre(key), row.unit),
                source=self.say(f"centre.{_centre_name(row)}"),
            )
            for key, row in self.rows.items()
            if self.printed(key, corner) is None and key not in self.from_text
        ]

    def doubt(self, key: str) -> str | None:
        """Why the row of `key` needs review, or None where it does not."""
        row = self.rows[key]
        if not row.needs_review:
            return None
        details = filter(None, (self.say.place(row.evidence), *(doubt.message.rstrip(".") for doubt in row.doubts)))
        detail = ": ".join(details)
        return self.say("missing.doubt", key=self.say.key(key)) + (f" ({detail})" if detail else "")


def _thermal_resistance(parameter_set: ParameterSet) -> Parameter | None:
    """The first row from junction to ambient. It is one figure, whichever column it stands in."""
    for row in parameter_set.parameters:
        if row.unit == "degC/W" and (value := row.typ or row.max or 0) > 0 and is_kind(row, "junction_to_ambient"):
            return replace(row, min=value, typ=value, max=value)
    return None


def is_high_side(parameter_set: ParameterSet) -> bool:
    """Whether the chip drives P-channel FETs in the pack's positive lead."""
    return parameter_set.attribute("fet_type") == "p_channel" and job_of(parameter_set) is Job.FULL_PROTECTION


def _from_supply(row: Parameter, high_side: bool) -> Parameter:
    """A threshold such as VDD - 1.2 as the drop across the FETs: 1.2 V on the high side, else the rest of a cell."""
    formulas = [parse_formula(getattr(row.expressions, bound, None) or "") for bound in BOUNDS]
    offsets = [f.apply(0, None) if f and f.factor == 1 and f.offset and not f.plus else None for f in formulas]
    if row.unit != "V" or not any(offsets) or max(filter(None, offsets)) > 0:
        return row
    drops: Sequence[float | None] = [offset and (-offset if high_side else NOMINAL_CELL + offset) for offset in offsets]
    low, typ, high = drops[::-1] if high_side else drops
    return replace(row, min=low, typ=typ, max=high)


def _worth(row: Parameter) -> tuple[bool, int]:
    return row.origin is not Origin.DERIVED, sum(value is not None for value in row.values)


def _usable(key: str, row: Parameter) -> bool:
    given = [value for value in row.values if value is not None]
    return bool(given) and (key not in _POSITIVE or (min(given) >= 0 and max(given) > 0))


def _centre_name(row: Parameter) -> str:
    if row.typ is not None:
        return "typ"
    return "max" if row.min is None else "min" if row.max is None else "middle"
