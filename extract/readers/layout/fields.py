"""Fields: the boxes of a table on the page, before they are numbered as rows and columns."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from operator import attrgetter

from ...document import Cell, DrawnPage, Table, Word
from ...lines import group_lines, line_text, text_of
from ..hints import HeaderKind, Hints


@dataclass(slots=True, eq=False)
class Field:
    """A box and the words in it."""

    x0: float
    top: float
    x1: float
    bottom: float
    words: list[Word] = field(default_factory=list)

    def part(self, x0: float, top: float, x1: float, bottom: float) -> "Field":
        """A box within this one, with its words."""
        return Field(x0, top, x1, bottom, [w for w in self.words if x0 <= w.x < x1 and top <= w.y < bottom])


def distinct(places: Iterable[float], tolerance: float = 1.0) -> list[float]:
    """`places` in order, with those that nearly coincide given once."""
    found: list[float] = []
    for place in sorted(set(places)):
        if not found or place - found[-1] > tolerance:
            found.append(place)
    return found


def rows_of(fields: Sequence[Field]) -> list[list[Field]]:
    """The fields that start at each height, from left to right."""
    rows: dict[float, list[Field]] = {}
    for item in sorted(fields, key=attrgetter("top", "x0")):
        rows.setdefault(item.top, []).append(item)
    return list(rows.values())


def side_by_side(fields: list[Field], hints: Hints) -> list[list[Field]]:
    """Two tables in one frame, known by a header of names and values that is printed twice; or else the one."""
    header = [field for field in rows_of(fields)[0] if field.words]
    left, right = header[: len(header) // 2], header[len(header) // 2 :]
    texts = [text_of(field.words) for field in left]
    if texts != [text_of(field.words) for field in right]:
        return [fields]
    if not {HeaderKind.TEXT, HeaderKind.VALUE} <= set(map(hints.header_kind, texts)):
        return [fields]
    return [[field for field in fields if (field.x0 < right[0].x0 - 1) is side] for side in (True, False)]


def to_table(fields: Sequence[Field], page: DrawnPage) -> Table:
    """The fields as a table, its grid made of all their edges."""
    xs = distinct(x for f in fields for x in (f.x0, f.x1))
    ys = distinct(y for f in fields for y in (f.top, f.bottom))
    cells = []
    for f in fields:
        row, column = bisect_left(ys, f.top - 1.0), bisect_left(xs, f.x0 - 1.0)
        rows, columns = bisect_left(ys, f.bottom - 1.0) - row, bisect_left(xs, f.x1 - 1.0) - column
        place = page.locate((f.x0, f.top, f.x1, f.bottom))
        words, text = f.words, text_of(f.words) if f.words else ""
        if ".\n" in text:  # A full stop on a line of its own is a raised one, which stands for a degree sign.
            words = [word for line in group_lines(words) if line_text(line) != "." for word in line]
            text = text_of(words)
        cells.append(Cell(text, row, column, max(rows, 1), max(columns, 1), place, tuple(words)))
    return Table(tuple(cells), page.locate((xs[0], ys[0], xs[-1], ys[-1])), merges_known=True)
