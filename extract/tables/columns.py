"""A parameter table's columns, and which cells stand under each."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from ..document import Cell

GridRow = Sequence[Cell | None]

_SHARED_WIDTH = 0.5  # Of the narrower of a cell and a column, for the one to stand under the other.


class Role(StrEnum):
    """What a column holds. `bound` is a column of words such as `Max.`, which say what each row's value is."""

    NAME = "name"
    SYMBOL = "symbol"
    CONDITIONS = "conditions"
    MIN = "min"
    TYP = "typ"
    MAX = "max"
    VALUE = "value"
    TOLERANCE = "tolerance"
    UNIT = "unit"
    BOUND = "bound"
    IGNORED = "ignored"


BOUND_ROLES = (Role.MIN, Role.TYP, Role.MAX)
VALUE_ROLES = (*BOUND_ROLES, Role.VALUE, Role.TOLERANCE)


@dataclass(frozen=True, slots=True)
class Column:
    """A stretch of the table's width. `variant` is what else its header says, such as the part that it is for."""

    role: Role | None
    x0: float
    x1: float
    variant: str = ""
    unit: str = ""
    guessed: bool = False
    bounds: tuple[Role, ...] = ()


def extent(cell: Cell) -> tuple[float, float]:
    """A cell's left and right: points on a page, otherwise column numbers."""
    box = cell.location.box
    return (box[0], box[2]) if box else (cell.column, cell.column + cell.columns)


def cells_of(row: GridRow) -> list[Cell]:
    """The row's cells, each once."""
    return [cell for cell in dict.fromkeys(row) if cell is not None]


def covers(cell: Cell, x0: float, x1: float) -> bool:
    """Whether the cell and the stretch share most of the narrower of the two."""
    left, right = extent(cell)
    return left < x1 and x0 < right and min(right, x1) - max(left, x0) > _SHARED_WIDTH * min(right - left, x1 - x0)
