"""A user's scenario in TOML. docs/simulate.md describes the format."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from typing import Any

from ...schema.errors import ChipxError
from ...schema.files import read_toml
from ...schema.typed import AmbiguousError, plain
from ...schema.units import format_value
from ..drift import ALLOWANCES, Drift, read_allowance
from ..scenario import ROOM_TEMPERATURE, THERMAL_TIME_CONSTANT, Cell, Charger, Load, PerCell, Scenario, Step
from ..stack import MOST_CELLS
from .profile import read_profile
from .quantities import LARGEST, parse_quantity

VERSION = 1
_TOP = (
    "version",
    "name",
    "description",
    "duration",
    "ambient",
    "thermal_time_constant",
    "profile",
    "cell",
    "drift",
    "step",
)
_HIGHEST_CELL_VOLTAGE = 6.0
# Each value's unit and the range that it must lie in.
_RANGES = {
    "duration": ("s", 1e-9, LARGEST),
    "at": ("s", 0.0, LARGEST),
    "thermal_time_constant": ("s", 1e-6, LARGEST),
    "ambient": ("degC", -100.0, 300.0),
    "cell_voltage": ("V", 0.0, _HIGHEST_CELL_VOLTAGE),
    "voltage": ("V", 0.0, 100.0),
    "current": ("A", 0.0, 1e4),
    "capacity": ("Ah", 1e-9, 1e4),
    "resistance": ("ohm", 0.0, LARGEST),
}


def read_scenario(path: Path, language: str = "en") -> Scenario:
    """An error names the file and the entry."""
    data = read_toml(path)
    with _within(str(path)):
        scenario = _scenario(data, path, language)
        scenario.cells()
        return scenario


@contextmanager
def _within(place: str) -> Iterator[None]:
    try:
        yield
    except ChipxError as error:
        raise ChipxError(f"{place}: {error}") from None


def _entries(data: object, known: tuple[str, ...]) -> Mapping[str, Any]:
    if not isinstance(data, dict):
        raise ChipxError(f"must be a table of {', '.join(known)}")
    if unknown := [key for key in data if key not in known]:
        raise ChipxError(f"unknown entry {unknown[0]!r}; the entries are {', '.join(known)}")
    return data


def _number(data: Mapping[str, Any], key: str, default: float | None = None, like: str | None = None) -> float:
    unit, lowest, highest = _RANGES[like or key]
    with _within(key):
        if key not in data:
            if default is None:
                raise ChipxError("is missing")
            return default
        value = parse_quantity(data[key], unit)
        if not lowest <= value <= highest:
            raise ChipxError(f"{data[key]!r} is not from {format_value(lowest, unit)} to {format_value(highest, unit)}")
        return value


def _per_cell(data: Mapping[str, Any], key: str, default: PerCell, like: str | None = None) -> PerCell:
    """One value for all cells, or a list with one for each."""
    if not isinstance(data.get(key), list):
        return _number(data, key, like=like) if key in data else default
    if not 1 <= len(data[key]) <= MOST_CELLS:
        raise ChipxError(f"{key}: list one value for each of 1 to {MOST_CELLS} cells")
    return tuple(_number({key: value}, key, like=like) for value in data[key])


def _scenario(data: dict[str, Any], path: Path, language: str) -> Scenario:
    version = data.get("version", VERSION)
    if str(version) != str(VERSION):
        newer = isinstance(version, int) and version > VERSION
        raise ChipxError(f"version {version!r} " + ("is for a newer chipx; upgrade" if newer else f"must be {VERSION}"))
    _entries(data, _TOP)
    if ("profile" in data) == ("step" in data):
        raise ChipxError("give either [[step]] entries or a profile")
    ambient = _number(data, "ambient", ROOM_TEMPERATURE)
    if "profile" in data:
        with _within("profile"):
            base = read_profile(path.parent / str(data["profile"]).replace("\\", "/"), language, ambient)
        base = replace(base, duration=_number(data, "duration", base.duration))
    else:
        duration = _number(data, "duration")
        base = Scenario(name="", duration=duration, steps=_steps(data["step"], ambient, duration))
    with _within("cell"):
        cell = _cell(data.get("cell", {}))
    with _within("drift"):
        drift = _drift(data.get("drift", {}))
    return replace(
        base,
        drift=drift,
        name=str(data.get("name", path.stem)),
        description=str(data.get("description", base.description)),
        cell=cell,
        thermal_time_constant=_number(data, "thermal_time_constant", THERMAL_TIME_CONSTANT),
    )


def _drift(table: object) -> Drift:
    allowances = {}
    for name, typed in _entries(table, tuple(ALLOWANCES)).items():
        with _within(name):
            allowances[name] = read_allowance(name, typed)
    return Drift(**allowances)


def _open_wire(value: object) -> int | None:
    if not _is_off(value) and str(value) not in map(str, range(1, MOST_CELLS)):
        raise ChipxError(f'open_wire: {value!r} is not the number of a cell from 1 to {MOST_CELLS - 1}, or "off"')
    return None if _is_off(value) else int(str(value))


def _cell(table: object) -> Cell:
    data, usual = _entries(table, ("count", "voltage", "capacity", "resistance", "curve", "bleed")), Cell()
    count = data.get("count")
    if count is not None and str(count) not in map(str, range(1, MOST_CELLS + 1)):
        raise ChipxError(f"count: {count!r} is not a number of cells from 1 to {MOST_CELLS}")
    with _within("curve"):
        curve = _curve(data["curve"]) if "curve" in data else usual.curve
    return Cell(
        count=count and int(count),
        voltage=_per_cell(data, "voltage", usual.voltage, like="cell_voltage"),
        capacity=_per_cell(data, "capacity", usual.capacity),
        resistance=_number(data, "resistance", usual.resistance),
        curve=curve,
        bleed=_number(data, "bleed", usual.bleed, like="current"),
    )


def _curve(pairs: object) -> tuple[tuple[float, float], ...]:
    if not isinstance(pairs, list) or len(pairs) < 2 or not all(isinstance(p, list) and len(p) == 2 for p in pairs):
        raise ChipxError("must be two or more pairs of charge in percent and voltage, as [[0, 3.0], [100, 4.2]]")
    curve = sorted((parse_quantity(charge, "%") / 100, parse_quantity(voltage, "V")) for charge, voltage in pairs)
    if any(q1 <= q0 or v1 <= v0 for (q0, v0), (q1, v1) in pairwise(curve)):
        raise ChipxError("the voltage must rise with the charge")
    if curve[-1][0] - curve[0][0] < 0.02:
        raise ChipxError("the charge is in percent, from 0 to 100")
    return tuple(curve)


def _steps(entries: object, ambient: float, duration: float) -> tuple[Step, ...]:
    """A step changes what it names, and the rest stays as it was."""
    if not isinstance(entries, list):
        raise ChipxError("step: write each as [[step]], with two brackets")
    steps = [Step(0.0, ambient=ambient)]
    for number, entry in enumerate(entries, 1):
        with _within(f"step {number}"):
            data, before = _entries(entry, ("at", "load", "charger", "ambient", "cell_voltage", "open_wire")), steps[-1]
            time = _number(data, "at")
            if not before.time <= time < duration:
                problem = "is before the previous step" if time < before.time else "is not before the duration's end"
                raise ChipxError(f"at: {data['at']!r} {problem}")
            with _within("load"):
                load = _load(data["load"]) if "load" in data else before.load
            with _within("charger"):
                charger = _charger(data["charger"]) if "charger" in data else before.charger
            voltage = _per_cell(data, "cell_voltage", 0.0) if "cell_voltage" in data else None
            wire = _open_wire(data["open_wire"]) if "open_wire" in data else before.open_wire
            step = Step(time, load, charger, _number(data, "ambient", before.ambient), voltage, wire)
        steps = [step] if number == 1 and time == 0 else [*steps, step]
    return tuple(steps)


def _is_off(value: object) -> bool:
    return value is False or (isinstance(value, str) and plain(value).lower() in ("off", "none"))


def _load(value: object) -> Load | None:
    """A current, or with its unit a resistance."""
    if _is_off(value):
        return None
    for unit in ("A", "ohm"):
        try:
            size = parse_quantity(value, unit)
        except AmbiguousError:
            raise
        except ChipxError:
            continue
        if size < 0:
            raise ChipxError(f"{value!r} is negative; to charge, give a charger")
        return Load(resistance=max(size, 1e-6)) if unit == "ohm" else Load(size) if size else None
    raise ChipxError(
        f'{value!r} is not a load; write a current such as "1.5 A", a resistance such as "2 ohm", or "off"'
    )


def _charger(value: object) -> Charger | None:
    if _is_off(value):
        return None
    data = _entries(value, ("voltage", "current"))
    charger = Charger(_number(data, "voltage"), _number(data, "current"))
    return charger if charger.voltage and charger.current else None
