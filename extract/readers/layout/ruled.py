"""Ruled tables: from crossing rules to fields with their words.

pdfplumber's route through edges, intersections and cells takes time quadratic in the crossings, more than
all the rest of extraction. This one marks which sides of each grid slot are drawn and grows rectangles.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ...document import DrawnPage, Rule, Word
from .fields import Field, distinct, rows_of

# In points.
_TOUCH = 3.0  # Rules that stop this short of each other still meet.
_NARROWEST = 3.5  # Of a cell; less is the gap in a double rule.
_SHORTEST_START = 30.0  # The small boxes of a diagram start no table.
_NARROWEST_TABLE = 60.0
_PANEL_HEIGHT = 60.0  # A box this high across the whole grid is a frame around text.
_CORNER_PANEL = 230.0, 110.0  # As is one this wide and high at its top.
_LETTER_GAP = 0.08  # Ems; the figures of two cells stand further apart.
# Shares.
_WHOLE_WIDTH = 0.8
_LEAST_FILLED = 0.2  # Of a table's fields.
# Counts.
_LEAST_WORDS = 3
_MAX_SLOTS = 12_000  # More is graph paper.
_MAX_RULES = 1_500


@dataclass(frozen=True, slots=True)
class _Lattice:
    """Rules that touch one another, and the lines of the grid that they lie on."""

    horizontals: list[Rule]
    verticals: list[Rule]
    xs: list[float]
    ys: list[float]


def _lattices(page: DrawnPage) -> Iterator[_Lattice]:
    horizontals, verticals = (
        sorted(rules, key=lambda r: r.start - r.end)[:_MAX_RULES] for rules in (page.horizontals, page.verticals)
    )
    if not horizontals or not verticals:
        return
    y, left, right = np.array(list(zip(*horizontals, strict=True)))[:, :, None]
    x, top, bottom = np.array(list(zip(*verticals, strict=True)))
    touch = (left - _TOUCH <= x) & (x <= right + _TOUCH) & (top - _TOUCH <= y) & (y <= bottom + _TOUCH)
    waiting = touch.any(axis=1) & (right - left > _SHORTEST_START)[:, 0]
    while waiting.any():
        across = touch[waiting.argmax()]
        while True:
            along = touch[:, across].any(axis=1)
            grown = touch[along].any(axis=0)
            if (grown == across).all():
                break
            across = grown
        waiting &= ~along
        hs = [horizontals[i] for i in np.flatnonzero(along).tolist()]
        vs = [verticals[i] for i in np.flatnonzero(across).tolist()]
        # Many tables have no outer frame: their edge is where the rules end.
        xs = distinct([*(v.at for v in vs), min(h.start for h in hs), max(h.end for h in hs)], _NARROWEST)
        ys = distinct([*(h.at for h in hs), min(v.start for v in vs), max(v.end for v in vs)], _NARROWEST)
        if xs[2:] and ys[1:] and len(xs) * len(ys) < _MAX_SLOTS and xs[-1] - xs[0] > _NARROWEST_TABLE:
            yield _Lattice(hs, vs, xs, ys)


def _drawn(rules: list[Rule], across: list[float], along: list[float]) -> list[list[bool]]:
    """For each line of the grid, which of the slots beside it a rule runs along."""
    sides = [[False] * (len(along) - 1) for _ in across]
    for rule in rules:
        line = sides[bisect_right(across, rule.at) - 1]
        first = bisect_left(along, rule.start - _TOUCH - _NARROWEST / 2)
        last = bisect_right(along, rule.end + _TOUCH + _NARROWEST / 2) - 1
        line[first:last] = [True] * max(0, last - first)
    return sides


def _slots(lattice: _Lattice) -> list[list[Field]]:
    """The field at each slot of the grid. A field grows right and then down until a rule stops it."""
    xs, ys = lattice.xs, lattice.ys
    walls, floors = _drawn(lattice.verticals, xs, ys), _drawn(lattice.horizontals, ys, xs)
    width, height = len(xs) - 1, len(ys) - 1
    free = Field(0, 0, 0, 0)
    slots = [[free] * width for _ in range(height)]
    for row, own in enumerate(slots):
        for column in range(width):
            if own[column] is not free:
                continue
            right = column + 1
            while right < width and not walls[right][row] and own[right] is free:
                right += 1
            below = row + 1
            while (
                below < height
                and True not in floors[below][column:right]
                and not any(walls[c][below] for c in range(column + 1, right))
                and all(walls[c][below] or not walls[c][row] for c in (column, right) if 0 < c < width)
            ):
                below += 1
            across = [Field(xs[column], ys[row], xs[right], ys[below], [])] * (right - column)
            for covered in slots[row:below]:
                covered[column:right] = across
    return slots


def _is_panel(field: Field, lattice: _Lattice, top_row: list[Field]) -> bool:
    """A frame around a page or around its features is no cell, even where a table's rules touch it."""
    width, height = field.x1 - field.x0, field.bottom - field.top
    if height > _CORNER_PANEL[1] and width > _CORNER_PANEL[0] and field.top == lattice.ys[0]:
        # A tall cell of names has the cells of its row beside it.
        return len({other for other in top_row if other.bottom == field.bottom and other.words}) <= _LEAST_WORDS
    return height > _PANEL_HEIGHT and width > _WHOLE_WIDTH * (lattice.xs[-1] - lattice.xs[0])


def _cuts_a_figure(left: Field, right: Field) -> bool:
    if len(left.words) != 1 or len(right.words) != 1 or (left.top, left.bottom) != (right.top, right.bottom):
        return False
    first, second = left.words[0], right.words[0]
    abuts = abs(second.x0 - first.x1) < _LETTER_GAP * first.height and abs(first.y - second.y) < 1
    return abuts and (first.text + second.text).replace(".", "").isdigit()


def _with_whole_figures(fields: list[Field]) -> list[Field]:
    """A rule that would pass between two digits of one figure is covered up there: the two fields are one."""
    whole = fields[:1]
    for field in fields[1:]:
        if _cuts_a_figure(whole[-1], field):
            left, rest = whole.pop(), field.words[0]
            figure = left.words[0].changed(text=left.words[0].text + rest.text, x1=rest.x1)
            whole.append(Field(left.x0, left.top, field.x1, left.bottom, [figure]))
        else:
            whole.append(field)
    return whole


def _without_margins(fields: list[Field]) -> list[Field]:
    """A running head's rule may reach past the table that touches it, which leaves a tall empty field at each side.

    Rules that overshoot the frame leave slivers.
    """
    filled = [field for field in fields if field.words]
    if not filled:
        return fields
    left, right = min(field.x0 for field in filled), max(field.x1 for field in filled)
    top, bottom = min(field.top for field in filled), max(field.bottom for field in filled)
    outside = (f for f in fields if f.x1 <= left or f.x0 >= right)
    margins = {f for f in outside if (f.top <= top and f.bottom >= bottom) or f.x1 - f.x0 < 2 * _NARROWEST}
    return [f for f in fields if f not in margins]


def _stacks(fields: list[Field]) -> Iterator[list[Field]]:
    """The fields in groups that no removed panel separates."""
    stack: list[Field] = []
    reach = 0.0
    for row in rows_of(fields):
        if stack and row[0].top > reach + 1:
            yield stack
            stack = []
        stack += row
        reach = max(reach, *(field.bottom for field in row))
    if stack:
        yield stack


def _is_table(fields: list[Field]) -> bool:
    """Graphs and diagrams have crossing lines too, but few words in their boxes."""
    filled = [sum(bool(field.words) for field in row) for row in rows_of(fields)]
    return (sum(count > 1 for count in filled) > 1 or max(filled) >= _LEAST_WORDS) and sum(
        filled
    ) > _LEAST_FILLED * len(fields)


def find_ruled(page: DrawnPage) -> tuple[list[list[Field]], Sequence[Word]]:
    """The fields of each ruled table, and the words outside them all. Inner tables take their words first."""
    tables, free = [], page.words
    for lattice in sorted(_lattices(page), key=lambda g: (g.xs[-1] - g.xs[0]) * (g.ys[-1] - g.ys[0])):
        xs, ys = lattice.xs, lattice.ys
        left, top, right, bottom = 2 * xs[0], 2 * ys[0], 2 * xs[-1], 2 * ys[-1]
        inside = [w for w in free if top < w.top + w.bottom < bottom and left < w.x0 + w.x1 < right]
        if len(inside) < _LEAST_WORDS:
            continue
        slots = _slots(lattice)
        for w in inside:
            slots[bisect_left(ys, (w.top + w.bottom) / 2) - 1][bisect_left(xs, (w.x0 + w.x1) / 2) - 1].words.append(w)
        fields = [f for f in dict.fromkeys(f for row in slots for f in row) if not _is_panel(f, lattice, slots[0])]
        whole = dict.fromkeys(_with_whole_figures(fields))
        found = list(filter(_is_table, _stacks(_without_margins(list(whole)))))
        kept = {field for stack in found for field in stack}
        taken = {id(word) for field in fields if field in kept or (kept and field not in whole) for word in field.words}
        tables += found
        free = [word for word in free if id(word) not in taken] if taken else free
    return tables, free
