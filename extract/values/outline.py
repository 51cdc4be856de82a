"""The headings within a table, and which rows stand under each."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from ..notation.part_numbers import part_numbers
from ..tables.row import Row

# In points.
LEAST_INDENT, DEEPEST_INDENT = 2.5, 24.0
_FLUSH_SHARE = 0.7  # Of the names: so many start where a longer or shorter one does, unless they are centred.


class _Heading(NamedTuple):
    """One whose rows are indented has its own `indent`, and ends with them. Any other ends at the next heading."""

    text: str
    indent: float | None


def _is_flush_left(rows: Sequence[Row]) -> bool:
    lengths: dict[int, list[int]] = defaultdict(list)
    for name, indent in {(row.name, row.indent) for row in rows}:
        if indent is not None:
            lengths[round(indent)].append(len(name.partition("\n")[0]))
    shared = sum(len(own) for own in lengths.values() if max(own) - min(own) > 1)
    return shared > _FLUSH_SHARE * sum(map(len, lengths.values()))


class Outline:
    """The headings that are open at a row, as the `rows` of a table are gone through in their order."""

    def __init__(self, rows: Sequence[Row]) -> None:
        self._has_indents = _is_flush_left(rows)
        self._open: list[_Heading] = []

    def reach(self, row: Row) -> None:
        """Close the headings that the row is not indented under."""
        for place, (_, indent) in enumerate(self._open):
            if indent is not None and row.indent is not None and row.indent < indent + LEAST_INDENT:
                del self._open[place:]
                return

    def open(self, text: str, row: Row, after: Row | None) -> None:
        """Take `row`, which says `text`, as a heading."""
        step = after.indent - row.indent if after and after.indent is not None and row.indent is not None else 0.0
        indents = self._has_indents and LEAST_INDENT <= step < DEEPEST_INDENT
        outer = [heading for heading in self._open if heading.indent is not None]
        self._open = [*outer, _Heading(text, row.indent if indents else None)]

    def place(self, row: Row) -> None:
        """Put the row under the open headings."""
        *above, row.group = [heading.text for heading in self._open] or [""]
        row.above = tuple(above)


def keep_bands(rows: Sequence[Row]) -> None:
    """A band that names parts holds beyond a heading that several such bands have under them."""
    under: dict[str, set[str]] = defaultdict(set)
    bands = [""]
    for row in rows:
        bands.append(row.group if part_numbers(row.group) else bands[-1])
        under[row.group].add(bands[-1])
    for row, band in zip(rows, bands[1:], strict=True):
        if len(under[row.group] - {""}) > 1 and not any(map(part_numbers, row.above)):
            row.above += (band,)
