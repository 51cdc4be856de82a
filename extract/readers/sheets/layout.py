"""One sheet's rows to titles and tables. A sheet marks neither, and its empty rows mean little."""

from collections.abc import Iterator, Sequence

from ....schema.rows import Merges, TextRow
from ...document import Block, Cell, Location, Paragraph, Table
from ..grid import CellBudget
from ..records import is_header

_PREAMBLE_LINES, _LABEL_AND_VALUE = 5, 2


def sheet_blocks(rows: Sequence[TextRow], budget: CellBudget, merges: Merges | None = None) -> Iterator[Block]:
    """Lone cells above a header or below the last row are prose; among the rows they head groups."""
    table: list[TextRow] = []
    lone: list[TextRow] = []
    for row in rows:
        filled = row.filled
        if len(filled) == 1:
            lone.append(row)
        elif filled:
            if not table or _starts_table(row, table, after_title=bool(lone)):
                yield from _finished(table, lone, budget, merges)
                table, lone = [], []
            table += [*lone, row]
            lone = []
    yield from _finished(table, lone, budget, merges)


def _is_preamble(rows: Sequence[TextRow]) -> bool:
    """A few lines of a label and its value, such as the part and the revision."""
    return len(rows) <= _PREAMBLE_LINES and all(len(row.filled) <= _LABEL_AND_VALUE for row in rows)


def _starts_table(row: TextRow, table: Sequence[TextRow], *, after_title: bool) -> bool:
    if not is_header(row):
        return False
    if _is_preamble(table):
        return True
    # The second row of a header leaves its first cell to the row above.
    first_column = next(column for column, text in enumerate(table[0].texts) if text)
    return (after_title or row.line > table[-1].line + 1) and any(row.texts[: first_column + 1])


def _finished(table: list[TextRow], lone: list[TextRow], budget: CellBudget, merges: Merges | None) -> Iterator[Block]:
    if _is_preamble(table) and not any(row.filled[-1].lstrip("+-±")[:1].isdigit() for row in table[1:]):
        lone = table + lone
    else:
        yield _table(table, budget, merges)
    for row in lone:
        yield Paragraph(" ".join(row.filled).replace("\n", " "), Location(line=row.line))


def _table(rows: Sequence[TextRow], budget: CellBudget, merges: Merges | None) -> Table:
    used = {column for row in rows for column, text in enumerate(row.texts) if text}
    left, right = min(used), max(used) + 1
    budget.spend(len(rows) * (right - left))
    cells = []
    covered: set[tuple[int, int]] = set()
    for index, row in enumerate(rows):
        location = Location(line=row.line)
        for column in range(left, right):
            if (index, column) in covered:
                continue
            lines, width = (merges or {}).get((row.line, column), (1, 1))
            height = sum(below.line < row.line + lines for below in rows[index : index + lines])
            width = min(width, right - column)
            if height * width > 1:
                covered.update((index + down, column + across) for down in range(height) for across in range(width))
            text = row.texts[column] if column < len(row.texts) else ""
            cells.append(Cell(text, index, column - left, height, width, location))
    return Table(tuple(cells), Location(line=rows[0].line), merges_known=any(cell.rows > 1 for cell in cells))
