"""What the form for a left-over line starts with."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from ...schema.model import BOUNDS
from ...schema.printable import printable
from ...schema.units import Unit, parse_unit

_DASHES = re.compile(r"[−–—]+|-+")
_RELATION = re.compile(r"\s*([=≤≥<>])\s*")
_NUMBER = re.compile(r"([-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+))\s*(.*)")
_EMPTY = "-"


@dataclass(frozen=True, slots=True)
class _Value:
    """A cell that holds one number, perhaps with its unit, or a dash."""

    number: Decimal | None
    spelling: str = ""
    unit: Unit | None = None


def _value(cell: str) -> _Value | None:
    if cell == _EMPTY:
        return _Value(None)
    match = _NUMBER.fullmatch(cell)
    if not match or (match[2] and not parse_unit(match[2])):
        return None
    return _Value(Decimal(match[1]), match[2], parse_unit(match[2]))


def _cells(line: str) -> list[str]:
    """Without bars, each word is a cell. A unit after every number belongs to it; a single one, to all."""
    if "|" in line:
        return [_DASHES.sub(_EMPTY, cell.strip()) for cell in line.split("|")]
    cells: list[str] = []
    for word in _DASHES.sub(_EMPTY, _RELATION.sub(r"\1", line)).split():
        before = [_value(cell) for cell in cells[-2:]]
        ends_a_row = len(before) > 1 and all(value and not value.unit for value in before)
        if cells and cells[-1][-1].isdigit() and parse_unit(word) and not ends_a_row:
            cells[-1] += f" {word}"
        else:
            cells.append(word)
    return cells


def _runs(values: list[_Value | None]) -> Iterator[range]:
    """The runs of cells whose numbers are all bare or all of one quantity."""
    for start in range(len(values)):
        quantities = set()
        for stop, value in enumerate(values[start:], start + 1):
            if value and value.number is not None:
                quantities.add(value.unit and value.unit.base)
            if value is None or len(quantities) > 1:
                break
            if quantities:
                yield range(start, stop)


def _bounds(cells: list[str], values: list[_Value | None]) -> range:
    """The longest run; of equals, one that stands before a unit, or else the last."""
    before_unit = {n for n, cell in enumerate(cells) if parse_unit(cell)}
    return max(_runs(values), key=lambda run: (len(run), run.stop in before_unit, run.start), default=range(0))


def _under(value: _Value, unit: Unit | None) -> str:
    if value.number is None:
        return ""
    return f"{value.number.scaleb(value.unit.power - unit.power if value.unit and unit else 0):f}"


def prefill(line: str) -> dict[str, str]:
    """The line's name, conditions and unit. Its numbers are filled in only where all three stand there, in order."""
    cells = _cells(printable(line))
    values = [_value(cell) for cell in cells]
    run = _bounds(cells, values)
    numbers = [value for value in values[run.start : run.stop] if value]
    before, after = cells[: run.start], cells[run.stop :]
    spelling = next((value.spelling for value in numbers if value.unit), "")
    if not spelling and (named := next((cell for cell in after if parse_unit(cell)), None)):
        spelling = named
        after.remove(named)
    texts = [cell for cell in (*before, *after) if any(map(str.isalpha, cell)) or "℃" in cell]
    conditions = [text for n, text in enumerate(texts) if _RELATION.search(text[1:-1]) or (n and _is_figure(text))]
    fields = {
        "label": " ".join(text for text in texts if text not in conditions),
        "conditions": "; ".join(conditions),
        "unit": spelling,
    }
    if len(numbers) == len(BOUNDS):
        fields |= {bound: _under(value, parse_unit(spelling)) for bound, value in zip(BOUNDS, numbers, strict=True)}
    return fields


def _is_figure(text: str) -> bool:
    """`5 V` and `at 85°C` state a condition; `VDET1` is a symbol."""
    return bool(_value(text) or re.search(r"\d\d", text))
