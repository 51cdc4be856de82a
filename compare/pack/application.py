"""The product that a protector goes into, as the user describes it in TOML."""

import math
from dataclasses import dataclass, fields
from pathlib import Path

from ...schema.errors import ChipxError
from ...schema.files import read_toml
from ...schema.typed import parse_value, plain
from ...schema.units import format_value
from ...sim.drift import ALLOWANCES, Drift, read_allowance
from ...sim.fets import LOW_FACTOR

_VERSION = 1
# Where a value stands in the file: its field, its unit, and the range outside which a prefix was surely forgotten.
_FIELDS = {
    "fet_resistance": ("fet_resistance", "ohm", 1e-5, 2.0),
    "charger.voltage": ("charger_voltage", "V", 1.0, 100.0),
    "charger.current": ("charge_current", "A", 1e-6, 200.0),
    "load.current": ("load_current", "A", 1e-9, 500.0),
    "load.peak_current": ("peak_current", "A", 1e-9, 1000.0),
    "load.peak_duration": ("peak_duration", "s", 1e-9, 3600.0),
    "load.cutoff_voltage": ("cutoff_voltage", "V", 0.5, 100.0),
    "cell.max_voltage": ("cell_max_voltage", "V", 1.0, 6.0),
    "cell.min_voltage": ("cell_min_voltage", "V", 0.5, 6.0),
    "cell.max_charge_current": ("cell_max_charge_current", "A", 1e-6, 500.0),
    "cell.max_discharge_current": ("cell_max_discharge_current", "A", 1e-6, 1000.0),
    "cell.resistance": ("cell_resistance", "ohm", 1e-4, 5.0),
    "charger.fault_voltage": ("charger_fault_voltage", "V", 1.0, 200.0),
    "temperature.min": ("min_temperature", "degC", -80.0, 150.0),
    "temperature.max": ("max_temperature", "degC", -80.0, 150.0),
    "fet.heat_factor": ("heat_factor", "", 1.0, 3.0),
    "fet.low_factor": ("low_factor", "", 0.1, 1.0),
    "fet.gate_voltage": ("gate_voltage", "V", 1.0, 30.0),
    "sense.resistance": ("sense_resistance", "ohm", 1e-5, 2.0),
    **{f"drift.{name}": (f"drift_{name}", *limits) for name, limits in ALLOWANCES.items()},
}
# A tolerance's place, its field, and the place of the value that it belongs to.
_TOLERANCES = {
    "charger.tolerance": ("charger_tolerance", "charger.voltage"),
    "sense.tolerance": ("sense_tolerance", "sense.resistance"),
}
_OTHER_FIELDS = ("version", "name", "cells", "fet.parallel", *_TOLERANCES)
_PAIRS = (
    ("charger.voltage", "charger.tolerance"),
    ("load.peak_current", "load.peak_duration"),
    ("temperature.min", "temperature.max"),
    ("sense.resistance", "sense.tolerance"),
)
_COUNT_DIGITS = 3
_WIDEST_TOLERANCE = 20.0  # Per cent.


@dataclass(frozen=True, slots=True, kw_only=True)
class Application:
    """Unprefixed units. Charger and cut-off voltages are the pack's; tolerances are in volts and ohms."""

    name: str = ""
    cells: int = 1
    fet_resistance: float | None = None
    charger_voltage: float | None = None
    charger_tolerance: float = 0.0
    charge_current: float | None = None
    load_current: float | None = None
    peak_current: float | None = None
    peak_duration: float | None = None
    cutoff_voltage: float | None = None
    cell_max_voltage: float | None = None
    cell_min_voltage: float | None = None
    cell_max_charge_current: float | None = None
    cell_max_discharge_current: float | None = None
    cell_resistance: float | None = None
    charger_fault_voltage: float | None = None
    min_temperature: float | None = None
    max_temperature: float | None = None
    heat_factor: float = 1.5
    low_factor: float = LOW_FACTOR
    fets_in_parallel: int = 1
    gate_voltage: float | None = None
    sense_resistance: float | None = None
    sense_tolerance: float = 0.0
    drift_cell_voltage: float | None = None
    drift_sense_voltage: float | None = None
    drift_current: float | None = None
    drift_delay: float | None = None

    @property
    def drift(self) -> Drift:
        """What is allowed for where the datasheet's limits do not cover the product's temperatures."""
        return Drift(self.drift_cell_voltage, self.drift_sense_voltage, self.drift_current, self.drift_delay)

    @property
    def temperature(self) -> tuple[float, float] | None:
        """The product's lowest and highest temperature, where it states them."""
        low, high = self.min_temperature, self.max_temperature
        return None if low is None or high is None else (low, high)

    def stated(self) -> list[tuple[str, float, str]]:
        """Each figure that is not at its default: its field, its value and its unit."""
        units = {field: unit for field, unit, _, _ in _FIELDS.values()} | {"cells": "", "fets_in_parallel": ""}
        units |= {field: _FIELDS[place][1] for field, place in _TOLERANCES.values()}
        return [
            (field.name, getattr(self, field.name), units[field.name])
            for field in fields(self)
            if field.name in units and getattr(self, field.name) != field.default
        ]


def _factor(given: object, low: float, high: float) -> float:
    try:
        value = float(plain(str(given)).replace(",", "."))
    except ValueError:
        value = math.nan
    if not low <= value <= high:
        raise ChipxError(f"write a plain number from {low:g} to {high:g}")
    return value


def _number(given: object, unit: str, low: float, high: float) -> float:
    if not unit:
        return _factor(given, low, high)
    value = parse_value(given, unit)
    if not (math.isfinite(value) and low <= value <= high):
        expected = f"{format_value(low, unit)} to {format_value(high, unit)}"
        raise ChipxError(f"{format_value(value, unit)} is outside {expected}; write the unit with its prefix")
    return value


def fet_resistance_of(given: str | float, where: str = "FET resistance") -> float:
    """A FET resistance in ohms, from a number or from text such as `50 mohm`."""
    try:
        return _number(given, *_FIELDS["fet_resistance"][1:])
    except ChipxError as error:
        raise ChipxError(f"{where}: {error}") from None


def _tolerance(given: object, value: float, unit: str) -> float:
    """A bare 0.01 might be volts, a fraction or a percentage, so the unit is required."""
    text = plain(str(given)).removeprefix("±").removeprefix("+/-")
    if text.endswith("%"):
        return value * _number(text, "%", 0.0, _WIDEST_TOLERANCE) / 100
    if any(map(str.isalpha, text)):
        return _number(text, unit, 0.0, value * _WIDEST_TOLERANCE / 100)
    example = format_value(float(f"{value / 100:.1g}"), unit)
    raise ChipxError(f'give it with a unit, such as "1 %" or "{example}"')


def _count(given: dict[str, object], place: str, meaning: str) -> int:
    count = str(given.get(place, 1)).strip()
    if not count.isdecimal() or len(count) > _COUNT_DIGITS or not int(count):
        raise ChipxError(f"{place}: write the number of {meaning}")
    return int(count)


def _flattened(content: dict[str, object]) -> dict[str, object]:
    flat: dict[str, object] = {}
    for name, value in content.items():
        flat |= {f"{name}.{inner}": v for inner, v in value.items()} if isinstance(value, dict) else {name: value}
    return flat


def load_application(path: str | Path) -> Application:
    """Read and check an application file."""
    given = _flattened(read_toml(Path(path)))
    try:
        return _application(given, Path(path).stem)
    except ChipxError as error:
        raise ChipxError(f"{path}: {error}") from None


def _application(given: dict[str, object], default_name: str) -> Application:
    if str(given.get("version", _VERSION)) != str(_VERSION):
        raise ChipxError(f"version: this chipx reads version {_VERSION}, not {given['version']!r}; upgrade to open it")
    cells = _count(given, "cells", "cells in series")
    parallel = _count(given, "fet.parallel", "FETs side by side in each switch")
    values: dict[str, float] = {}
    for place, value in given.items():
        if place not in _FIELDS and place not in _OTHER_FIELDS:
            raise ChipxError(f"{place}: no such field; the fields are {', '.join((*_OTHER_FIELDS, *_FIELDS))}")
        try:
            if place.startswith("drift."):
                values[_FIELDS[place][0]] = read_allowance(place.removeprefix("drift."), value)
            elif place in _FIELDS:
                values[_FIELDS[place][0]] = _number(value, *_FIELDS[place][1:])
        except ChipxError as error:
            raise ChipxError(f"{place}: {error}") from None
    _check_together(given, values)
    for place, (field, owner) in _TOLERANCES.items():
        try:
            if place in given:
                values[field] = _tolerance(given[place], values[_FIELDS[owner][0]], _FIELDS[owner][1])
        except ChipxError as error:
            raise ChipxError(f"{place}: {error}") from None
    return Application(name=str(given.get("name") or default_name), cells=cells, fets_in_parallel=parallel, **values)


def _check_together(given: dict[str, object], values: dict[str, float]) -> None:
    for pair in _PAIRS:
        for present, absent in (pair, pair[::-1]):
            if present in given and absent not in given:
                raise ChipxError(f"{absent}: missing; a worst case needs it beside {present}")
    if values.get("cell_min_voltage", 0) >= values.get("cell_max_voltage", math.inf):
        raise ChipxError("cell.min_voltage: not below cell.max_voltage")
    if values.get("min_temperature", 0) > values.get("max_temperature", 0):
        raise ChipxError("temperature.min: above temperature.max")
    if not any(place.startswith(("charger.", "load.", "cell.")) for place in given):
        raise ChipxError("nothing to check; describe the [charger], the [load] or the [cell]")
