"""The columns of a table that resumes without its header."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ..document import Cell
from ..notation.quantity import has_number, is_unit, looks_like_symbol
from ..notation.text import clean, is_blank
from .columns import BOUND_ROLES, VALUE_ROLES, Column, GridRow, Role, cells_of, covers, extent

_SAME_PLACE = 4.0  # Points.
_WIDTH_SLACK = 0.2  # Of a table's width, by which its continuation on another page may differ.
_VALUE_SHARE = 0.7  # Of the texts under value columns: so many look like values if the columns fit.
_STRAY_SHARE = 0.2  # Of the texts under the unit: more figures there mean that the columns are shifted.


def _shifted(columns: Sequence[Column], cells: Sequence[Cell]) -> Iterator[list[Column]]:
    """The same columns in the same places. Margins may differ from page to page."""
    x0, x1 = min(extent(cell)[0] for cell in cells), max(extent(cell)[1] for cell in cells)
    left, right = columns[0].x0, columns[-1].x1
    on_page = cells[0].location.box is not None
    if abs(x1 - x0 - (right - left)) < _WIDTH_SLACK * (right - left) if on_page else x1 == right:
        for shift in sorted({0.0, x0 - left}, key=lambda s: abs(x1 - right - s)):
            yield [replace(c, x0=c.x0 + shift, x1=c.x1 + shift) for c in columns]


def _in_order(columns: Sequence[Column], spans: Sequence[tuple[float, float]]) -> Iterator[list[Column]]:
    """The same columns at other widths; or without the conditions, where no row has any."""
    for own in (columns, [column for column in columns if column.role is not Role.CONDITIONS]):
        if len(own) == len(spans):
            yield [replace(column, x0=x0, x1=x1) for column, (x0, x1) in zip(own, spans, strict=True)]


def _lines_under(
    columns: Sequence[Column], cells: Sequence[Cell], roles: Sequence[Role], *, merged: bool = False
) -> list[str]:
    covered = ((cell, [c.role in roles for c in columns if covers(cell, c.x0, c.x1)]) for cell in cells)
    under = (cell for cell, own in covered if own and all(own) and (merged or len(own) == 1))
    return [line for cell in under for line in cell.text.split("\n")[:2] if not is_blank(line)]


def _fits(columns: Sequence[Column], cells: Sequence[Cell]) -> bool:
    """Values under the values' columns and units under the unit's. Beside units, a value may be for several columns."""
    units = _lines_under(columns, cells, [Role.UNIT])
    has_units = 2 * sum(map(is_unit, units)) > len(units)
    values = _lines_under(columns, cells, VALUE_ROLES, merged=has_units)
    figures = [text for text in values if has_number(text) or all(map(has_number, text.split("/")))]
    like_values = len(figures) + sum(looks_like_symbol(text) and not is_unit(text) for text in values)
    stray_figures = sum(clean(text)[:1].isdigit() for text in units)
    return bool(figures) and like_values > _VALUE_SHARE * len(values) and stray_figures <= _STRAY_SHARE * len(units)


def columns_in_place(columns: Sequence[Column], rows: Sequence[GridRow]) -> list[Column]:
    """`columns`, if the rows are ruled at the very same places; but their values may be merged."""
    cells = list(dict.fromkeys(cell for row in rows for cell in cells_of(row)))
    edges = {extent(cell)[1] for cell in cells}
    values = [column for column in columns if column.role in VALUE_ROLES]
    kept = (column for column in columns if column not in values[:-1] or column.role in BOUND_ROLES)
    in_place = all(any(abs(column.x1 - x) < _SAME_PLACE for x in edges) for column in kept)
    return list(columns) if in_place and _fits(columns, cells) else []


def resumed_columns(columns: Sequence[Column], rows: Sequence[GridRow]) -> list[Column]:
    """The last table's `columns` as they stand over `rows`; none if the rows do not keep to them."""
    layouts = Counter(tuple(map(extent, cells_of(row))) for row in rows if cells_of(row)[2:])
    cells = list(dict.fromkeys(cell for row in rows for cell in cells_of(row)))
    spans = layouts.most_common(1)[0][0] if layouts else ()
    candidates = [*_in_order(columns, spans), *_shifted(columns, cells)]
    if len(spans) != len(columns) and any(column.role in BOUND_ROLES for column in columns):
        candidates.sort(key=lambda own: len(own) != len(columns))  # Places are surer than a count that needs excuses.
    return next((own for own in candidates if _fits(own, cells)), [])
