"""What converters to text do to a row: cells moved one column to the left, and a cell's lines run together."""

import re
from collections.abc import Sequence
from dataclasses import replace

from ..document import Cell
from ..notation.part_numbers import part_numbers
from ..notation.quantity import is_unit
from ..notation.settings import cut_at_settings, opening_symbol
from ..notation.text import clean, is_blank
from ..tables.columns import BOUND_ROLES, Column, Role

_FIGURE = r"[-+±]?\d+(?:\.\d+)?"
_FIGURES = re.compile(rf"{_FIGURE}(?: {_FIGURE})+")
_THOUSANDS = re.compile(r"[-+]?\d{1,3}(?: \d00)+")


def _shifted_back(texts: list[str], roles: Sequence[Role | None]) -> list[str]:
    """A unit under the last bound, and none under its own header: two cells before the values were made one."""
    unit = roles.index(Role.UNIT) if Role.UNIT in roles else 0
    if not unit or roles[unit - 1] not in BOUND_ROLES or texts[unit] or not is_unit(texts[unit - 1]):
        return texts
    last = min(index for index, role in enumerate(roles) if role in BOUND_ROLES) - 1
    if last < 1 or not (is_blank(texts[last]) or re.fullmatch(_FIGURE, clean(texts[last]))):
        return texts
    before, *settings = cut_at_settings(texts[last - 1])
    return [*texts[: last - 1], before.strip(), "".join(settings), *texts[last:unit], *texts[unit + 1 :]]


def _labels(text: str, count: int) -> list[str]:
    """The text in `count` parts, or settings of the same quantities; none where it does not divide so."""
    if len(names := part_numbers(text)) == count == len(text.split()):
        return list(names)
    pieces = [own.strip() for own in cut_at_settings(text, first)[1:]] if (first := opening_symbol(text)) else []
    return pieces if len(pieces) == count else []


def _on_their_lines(texts: list[str], roles: Sequence[Role | None]) -> list[str]:
    """`140 180` and `210 290` beside `XY100A XY100B` are two lines."""
    values = {i: clean(text) for i, text in enumerate(texts) if roles[i] in BOUND_ROLES and not is_blank(text)}
    counts = {len(text.split()) for text in values.values()}
    if len(counts) != 1 or not all(_FIGURES.fullmatch(t) and not _THOUSANDS.fullmatch(t) for t in values.values()):
        return texts
    (count,) = counts
    labels = {i: own for i, t in enumerate(texts) if roles[i] is Role.CONDITIONS and (own := _labels(clean(t), count))}
    if not labels:
        return texts
    lines = labels | {index: text.split() for index, text in values.items()}
    lines |= {i: own for i, t in enumerate(texts) if roles[i] is Role.UNIT and len(own := t.split()) == count}
    return ["\n".join(lines.get(index, [text])) for index, text in enumerate(texts)]


def mended_row(cells: list[Cell], columns: Sequence[Column]) -> list[Cell]:
    """The row as it was printed, where its cells leave no doubt of that."""
    if len(cells) != len(columns) or cells[0].location.box or any(cell.rows > 1 for cell in cells):
        return cells
    texts, roles = [cell.text for cell in cells], [column.role for column in columns]
    mended = _on_their_lines(_shifted_back(texts, roles), roles)
    return [cell if text == cell.text else replace(cell, text=text) for cell, text in zip(cells, mended, strict=True)]
