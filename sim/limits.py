"""The rows of a parameter set that the model reads, and their values at a corner."""

from dataclasses import replace
from enum import StrEnum

from ..schema.claims import CHARGE_CURRENTS
from ..schema.device_classes import value_label
from ..schema.errors import ChipxError
from ..schema.model import Origin, Parameter, ParameterSet
from ..schema.units import format_value
from .sentences import Sentences, sentences
from .stack import MOST_CELLS, cell_counts, row_of_cell
from .words import words


class Corner(StrEnum):
    """Which column of the table every value is taken from."""

    MIN = "min"
    TYP = "typ"
    MAX = "max"


THERMAL_RESISTANCE = "thermal_resistance"
FULL_PROTECTION = "full_protection"

# A release level: the detection that it belongs to, the hysteresis between them, and the side on which it lies.
RELEASES = {
    "overcharge_release_voltage": ("overcharge_detect_voltage", "overcharge_hysteresis_voltage", -1),
    "overdischarge_release_voltage": ("overdischarge_detect_voltage", "overdischarge_hysteresis_voltage", 1),
    "overtemperature_release": ("overtemperature_detect", "overtemperature_hysteresis", -1),
}
CURRENT_PROTECTIONS = ("discharge_overcurrent", "discharge_overcurrent2", "short_circuit", "charge_overcurrent")
# The rows of which each cell of a stack has its own value.
CELL_KEYS = tuple(
    f"{name}_{role}_voltage" for name in ("overcharge", "overdischarge") for role in ("detect", "release", "hysteresis")
)
RELEASE_DELAYS = tuple(f"{name}_release_delay" for name in ("overcharge", "overdischarge", *CURRENT_PROTECTIONS))
_THRESHOLDS = (
    *(detect for detect, _, _ in RELEASES.values()),
    *(f"{name}_{kind}" for name in CURRENT_PROTECTIONS for kind in ("voltage", "current")),
)
_POSITIVE = (
    *(f"{name}_delay" for name in ("overcharge", "overdischarge", *CURRENT_PROTECTIONS)),
    *RELEASE_DELAYS,
    "on_resistance",
    "vm_pullup_resistance",
    "vm_pulldown_resistance",
)
_KEYS = (
    *_THRESHOLDS,
    *RELEASES,
    *(hysteresis for _, hysteresis, _ in RELEASES.values()),
    *_POSITIVE,
    "charger_detect_voltage",
    "zero_volt_charger_voltage",
    "zero_volt_inhibit_voltage",
    "operating_current",
    "power_down_current",
)
_OPPOSITE = {Corner.MIN: Corner.MAX, Corner.TYP: Corner.TYP, Corner.MAX: Corner.MIN}
_SUBTRACTED = frozenset(hysteresis for _, hysteresis, side in RELEASES.values() if side < 0)


class NoModelError(ChipxError):
    """The part is not a protector of one to five cells."""


def why_no_model(parameter_set: ParameterSet, language: str = "en") -> str | None:
    """Why the model does not serve this part, or None where it does."""
    say = sentences(language)
    if parameter_set.device_class != "battery_protector":
        return say("no_model.class", kind=(parameter_set.device_class or "unknown").replace("_", " "))
    if (job := parameter_set.attribute("job") or FULL_PROTECTION) != FULL_PROTECTION:
        return say("no_model.job", job=value_label(parameter_set.device_class, "job", job, language))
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
        raise ChipxError(f"{name!r} is not a corner; use min, typ or max") from None


def label(key: str) -> str:
    """A key's name within an English sentence."""
    return sentences().key(key)


class Limits:
    """The rows with a value that the model uses. Of two rows that say the same, the one that was printed.

    `cell` is the number of the cell whose thresholds these are, in a stack.
    """

    def __init__(self, parameter_set: ParameterSet, say: Sentences, cell: int | None = None) -> None:
        self.say = say
        self.states_cells = bool(parameter_set.cells)
        self._parameters = parameter_set.parameters
        found = [
            (key, row_of_cell(self.all_rows(key), cell) if cell and key in CELL_KEYS else parameter_set.get(key))
            for key in _KEYS
        ]
        found.append((THERMAL_RESISTANCE, _thermal_resistance(parameter_set)))
        if not parameter_set.get("on_resistance") and (one := parameter_set.get("single_fet_resistance")):
            low, typ, high = (value and 2 * value for value in one.values)  # The current meets both.
            found.append(("on_resistance", replace(one, min=low, typ=typ, max=high)))
        self.rows: dict[str, Parameter] = {key: row for key, row in found if row and _usable(key, row)}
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

    def sense_key(self, protection: str) -> str | None:
        """The key of a current protection's threshold, in volts on VM or in amperes as the table has it."""
        return next((key for key in (f"{protection}_voltage", f"{protection}_current") if key in self.rows), None)

    def release_delay_key(self, protection: str) -> str:
        """The key of a protection's release delay. A level without its own has that of the first of its kind."""
        own = f"{protection}_release_delay"
        if own in self.rows or protection in ("overcharge", "overdischarge", "overtemperature"):
            return own
        return f"{'charge' if protection in CHARGE_CURRENTS else 'discharge'}_overcurrent_release_delay"

    def sources(self, key: str) -> tuple[str, ...]:
        """The keys of the rows that give `key`: itself, or a detection level and its hysteresis."""
        if key in RELEASES and key not in self.rows and all(k in self.rows for k in RELEASES[key][:2]):
            return RELEASES[key][:2]
        return (key,)

    def all_rows(self, key: str) -> list[Parameter]:
        """Every row of the set with this key, also those for other conditions."""
        return [row for row in self._parameters if row.key == key]

    def has(self, key: str) -> bool:
        """Whether the table gives `key`, directly or through a hysteresis."""
        return all(source in self.rows for source in self.sources(key))

    def column(self, key: str, corner: Corner) -> Corner:
        """The column of `key` at a corner. A hysteresis is taken so that its release level is at that corner."""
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
            if self.printed(key, corner) is None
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
        if row.unit == "degC/W" and (value := row.typ or row.max or 0) > 0:
            by_symbol = any(word in (row.symbol or "").lower() for word in words().thermal_symbols)
            if by_symbol or any(word in row.name.lower() for word in words().thermal_names):
                return replace(row, min=value, typ=value, max=value)
    return None


def _worth(row: Parameter) -> tuple[bool, int]:
    return row.origin is not Origin.DERIVED, sum(value is not None for value in row.values)


def _usable(key: str, row: Parameter) -> bool:
    given = [value for value in row.values if value is not None]
    return bool(given) and (key not in _POSITIVE or (min(given) >= 0 and max(given) > 0))


def _centre_name(row: Parameter) -> str:
    if row.typ is not None:
        return "typ"
    return "max" if row.min is None else "min" if row.max is None else "middle"
