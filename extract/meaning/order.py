"""Which of several rows with one key is the one to compare."""

from collections.abc import Sequence

from ...schema.device_classes import DeviceClass, KeySpec
from ...schema.model import DoubtCode, Parameter
from ..values.conditions import is_at_extreme, supply_in

_ROOM = 25.0  # °C.


def _away_from_room(row: Parameter, device: DeviceClass) -> tuple[bool, bool]:
    """Any range around 25 °C will do, but a class with a nominal supply has a nominal temperature too."""
    low, high = row.temperature or (_ROOM, _ROOM)
    is_away = not low <= _ROOM <= high or is_at_extreme(row.conditions)
    return is_away, device.nominal_supply is not None and low != high


def _summary_page(rows: Sequence[Parameter]) -> int | None:
    """The page of a quick reference: a later page repeats its rows of the key, among others."""
    pages: dict[int | None, set[object]] = {}
    for row in rows:
        pages.setdefault(row.evidence.page, set()).add(row.values)
    (page, first), *later = pages.items()
    return page if any(first < values for _, values in later) else None


def _has_no_name(row: Parameter) -> bool:
    """A front page lists the main figures by their symbols, without their columns or conditions."""
    return row.name in ("", row.symbol)


def _best(rows: Sequence[Parameter], spec: KeySpec, device: DeviceClass) -> int:
    """The place of the first row that has a sound value, at room temperature, nearest the class's nominal supply."""
    supplies = [supply_in(row.conditions) for row in rows]
    nominal = device.nominal_supply if all(supplies) and not spec.at_any_supply else None
    summary = _summary_page(rows)

    def remoteness(place: int) -> tuple[bool, bool, tuple[bool, bool], bool, float]:
        row = rows[place]
        return (
            not row.has_value or any(doubt.code is DoubtCode.IMPLAUSIBLE for doubt in row.doubts),
            row.section is not spec.found_in[0],
            _away_from_room(row, device),
            _has_no_name(row) or (summary is not None and row.evidence.page == summary),
            abs((supplies[place] or 0) - nominal) if nominal else 0,
        )

    return min(range(len(rows)), key=remoteness)


def best_first(parameters: Sequence[Parameter], device: DeviceClass) -> list[Parameter]:
    """The rows in their printed order, except that the one to compare comes first among those of its key."""
    by_key: dict[str | None, list[Parameter]] = {}
    for parameter in parameters:
        by_key.setdefault(parameter.key, []).append(parameter)
    for key, rows in by_key.items():
        if key and len(rows) > 1:
            rows.insert(0, rows.pop(_best(rows, device.all_keys.get(key, KeySpec()), device)))
    queues = {key: iter(rows) for key, rows in by_key.items()}
    return [next(queues[parameter.key]) for parameter in parameters]
