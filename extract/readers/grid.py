"""Tables from rows of text, within the limit on cells."""

from collections.abc import Sequence

from ...schema.limits import MAX_CELLS, require_within
from ...schema.rows import TextRow
from ..document import Cell, Location, Table


class CellBudget:
    """Counts the places on one file's grids, so that a small file cannot describe an enormous table."""

    def __init__(self) -> None:
        self._spent = 0

    def check(self, places: int) -> None:
        """Refuse the file if this many more places would be too many."""
        require_within(self._spent + places, MAX_CELLS, "table cells")

    def spend(self, places: int) -> None:
        """Count a finished table."""
        self.check(places)
        self._spent += places


def table_of(rows: Sequence[TextRow], budget: CellBudget) -> Table:
    """A table without merged cells. Short rows are filled with empty cells, as editors trim them."""
    width = max(len(row.texts) for row in rows)
    budget.spend(width * len(rows))
    cells = []
    for index, row in enumerate(rows):
        location = Location(line=row.line)
        texts = [*row.texts, *[""] * (width - len(row.texts))]
        cells += [Cell(text, index, column, location=location) for column, text in enumerate(texts)]
    return Table(tuple(cells), Location(line=rows[0].line))
