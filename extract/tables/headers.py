"""A parameter table's header, and the role of each of its columns."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from itertools import pairwise

from ...schema.units import parse_unit
from ..document import Cell
from ..notation.part_numbers import part_numbers
from ..notation.quantity import has_number, looks_like_symbol, parse_number
from ..notation.text import clean, is_blank
from ..notation.vocabulary import Vocabulary

GridRow = Sequence[Cell | None]


class Role(StrEnum):
    """What a column holds."""

    NAME = "name"
    SYMBOL = "symbol"
    CONDITIONS = "conditions"
    MIN = "min"
    TYP = "typ"
    MAX = "max"
    VALUE = "value"
    TOLERANCE = "tolerance"
    UNIT = "unit"
    IGNORED = "ignored"


BOUND_ROLES = (Role.MIN, Role.TYP, Role.MAX)
VALUE_ROLES = (*BOUND_ROLES, Role.VALUE, Role.TOLERANCE)


@dataclass(frozen=True, slots=True)
class Column:
    """A stretch of the table's width. `variant` is the part, package or range that a value column is for."""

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
    return left < x1 and x0 < right and min(right, x1) - max(left, x0) > 0.5 * min(right - left, x1 - x0)


def _bounds_in(text: str, vocabulary: Vocabulary) -> tuple[Role, ...]:
    """The bounds of a header such as `Min Typ Max` or `最小/典型/最大`."""
    if len(text) < 7:
        return ()
    roles = [vocabulary["headers"].whole(word) for word in re.split(r"[\s/|]+", text.strip())]
    found = tuple(dict.fromkeys(Role(role) for role in roles if role in BOUND_ROLES))
    return found if len(found) > 1 and None not in roles else ()


def _role(text: str, vocabulary: Vocabulary) -> tuple[Role | None, str]:
    """A header cell's role, and what else it says (`Max` over `XY100A` is a maximum for that part)."""
    headers = vocabulary["headers"]
    if role := headers.whole(text):
        return Role(role), ""
    if _bounds_in(text, vocabulary):
        return Role.VALUE, ""
    words = re.split(r"(?<=.)(?=[(（@])|\n", text)
    roles = [headers.whole(word) for word in words]
    known = [role for role in roles if role]
    if known and len(text) < 60:
        rest = " ".join(word for word, role in zip(words, roles, strict=True) if not role)
        return Role(next((role for role in known if role in BOUND_ROLES), known[0])), rest
    return None, text


def _roles(row: GridRow, vocabulary: Vocabulary) -> list[Role | None] | None:
    """The roles of the row's filled cells; None for a row of figures."""
    texts = [cell.text for cell in cells_of(row) if cell.text]
    if any(text[-1].isdigit() and parse_number(clean(text)) for text in texts):
        return None
    return [_role(text, vocabulary)[0] for text in texts]


def _names_parts(row: GridRow) -> bool:
    texts = [cell.text for cell in cells_of(row) if cell.text]
    return bool(texts) and all(len(text) < 60 and part_numbers(text) and "=" not in text for text in texts)


def header_height(grid: Sequence[GridRow], start: int, vocabulary: Vocabulary) -> int:
    """How many rows from `start` make a header; 0 where none begins there."""
    roles = _roles(grid[start], vocabulary)
    if roles is None:
        return 0
    known = {role for role in roles if role and role is not Role.IGNORED}
    only_parts = start == 0 and not known and len(roles) > 1 and _names_parts(grid[0])
    over_bounds = len(known) < 2 and len(roles) < len(grid[start]) and _is_bounds_row(grid, start + 1, vocabulary)
    if len(known) < 2 and not only_parts and not (over_bounds and (known or _names_parts(grid[start]))):
        return 0
    height = 1
    while start + height < len(grid) and height < 4:
        row = grid[start + height]
        fresh = [cell for cell in cells_of(row) if cell.row == start + height and cell.text]
        below = _roles(fresh, vocabulary)
        held = any(cell.row < start + height and cell.text for cell in cells_of(row))
        first = cells_of(row)[0] if cells_of(row) else None
        named = _names_parts(fresh) and first not in fresh
        if below is None or not (
            held
            or named
            or (below and sum(map(bool, below)) > max(1, len(below) / 2))
            or (below and all(below) and first not in fresh)
        ):
            break
        height += 1
    return height


def _is_bounds_row(grid: Sequence[GridRow], index: int, vocabulary: Vocabulary) -> bool:
    roles = _roles(grid[index], vocabulary) if index < len(grid) else None
    return roles is not None and sum(role in BOUND_ROLES for role in roles) > 1


def _unit_in(text: str) -> str:
    match = re.search(r"[(\[]([^()\[\]]{1,6})[)\]]", clean(text))
    return match[1] if match and parse_unit(match[1]) else ""


def _headed_columns(header: Sequence[GridRow], merges_known: bool, vocabulary: Vocabulary) -> list[Column]:
    columns: list[Column] = []
    stacks: dict[Cell, list[Cell]] = {}
    for above in filter(None, map(cells_of, zip(*header, strict=True))):
        stacks[above[-1]] = list(dict.fromkeys(above[:-1] + stacks.get(above[-1], above[-1:])))
    for stack in stacks.values():
        readings = [_role(cell.text, vocabulary) for cell in stack if cell.text]
        roles = [role for role, _ in readings if role]
        role = next((r for r in roles if r in BOUND_ROLES), roles[-1] if roles else None)
        if role is None and len(readings) > 1:
            role = _role("".join(cell.text for cell in stack), vocabulary)[0]
        variant = " ".join(clean(rest) for _, rest in readings if rest)
        unit = _unit_in(" ".join(cell.text for cell in stack))
        if role in BOUND_ROLES and not merges_known and len(stack) > 1 and not stack[0].text and columns:
            variant = columns[-1].variant  # The cell above is merged with the one to its left.
        if part_numbers(joined := variant.replace(" ", "")) == (joined,) and not part_numbers(variant):
            variant = joined  # A narrow column wraps its part number.
        bounds = _bounds_in(stack[-1].text, vocabulary)
        columns.append(Column(role, *extent(stack[-1]), variant.replace(f"({unit})", "").strip(), unit, False, bounds))
    return columns


def _subdivide(column: Column, body: Sequence[list[Cell]]) -> list[Column]:
    """One header over several columns: a symbol and a name, or the three bounds."""
    if column.role not in (None, Role.NAME, Role.VALUE):
        return [column]
    slack = 0.03 * (column.x1 - column.x0)
    edges = Counter(x for row in body for cell in row if column.x0 + slack < (x := extent(cell)[1]) < column.x1 - slack)
    inner = sorted(x for x, count in edges.items() if count >= 0.4 * len(body))
    parts = [replace(column, x0=x0, x1=x1, bounds=()) for x0, x1 in pairwise([column.x0, *inner, column.x1])]
    if len(parts) == 1:
        return [column]
    if column.role is Role.VALUE and all(_share(part, body, has_number) > 0.5 for part in parts):
        bounds = column.bounds or (BOUND_ROLES if len(parts) == 3 else (Role.MIN, Role.MAX))
        if len(bounds) == len(parts):
            guessed = not column.bounds and len(parts) == 2
            return [replace(part, role=bound, guessed=guessed) for part, bound in zip(parts, bounds, strict=True)]
    return parts


def _share(column: Column, body: Sequence[list[Cell]], test: Callable[[str], bool]) -> float:
    """The share of the column's own filled lines that pass `test`."""
    width = column.x1 - column.x0
    own = (
        c
        for row in body[:40]
        for c in row
        if covers(c, column.x0, column.x1) and extent(c)[1] - extent(c)[0] < 3.5 * width
    )
    texts = [cell.text for cell in dict.fromkeys(own) if not is_blank(cell.text)]
    scores = [1.0 if test(text) else sum(map(test, lines := text.split("\n"))) / len(lines) for text in texts]
    return sum(scores) / len(scores) if scores else 0.0


def _is_unit(text: str) -> bool:
    return parse_unit(clean(text)) is not None


def _is_wordy(text: str) -> bool:
    return not has_number(text) and not looks_like_symbol(text) and not is_blank(text) and len(text) > 3


def _role_by_content(index: int, columns: list[Column], body: Sequence[list[Cell]]) -> Column:
    """Headers are missing, unknown, or used both ways (`Rating` heads names as well as values)."""
    column, roles = columns[index], [c.role for c in columns]
    others = roles[:index] + roles[index + 1 :]
    after_values = any(role in VALUE_ROLES for role in roles[:index])
    if (
        column.role is Role.VALUE
        and Role.NAME not in others
        and not after_values
        and _share(column, body, _is_wordy) > 0.5
    ):
        column = replace(column, role=Role.NAME)
    if column.role not in (None, Role.NAME):
        return column
    if column.role is None:
        if Role.UNIT not in others and index and _share(column, body, _is_unit) > 0.7:
            return replace(column, role=Role.UNIT)
        if index and _share(column, body, has_number) > 0.5:
            if roles[index - 1 : index + 2 : 2] == [Role.MIN, Role.MAX]:
                return replace(column, role=Role.TYP, variant="", guessed=True)
            if not any(role in BOUND_ROLES for role in roles) and (column.variant or Role.VALUE not in others):
                return replace(column, role=Role.VALUE)
            return replace(column, role=Role.CONDITIONS)
    has_other_name = any(role in (None, Role.NAME) for role in others)
    if Role.SYMBOL not in others and has_other_name and _share(column, body, looks_like_symbol) > 0.65:
        return replace(column, role=Role.SYMBOL, variant="")
    if Role.NAME in roles[:index] and (after_values or (column.role is None and Role.SYMBOL in roles[:index])):
        return replace(column, role=Role.CONDITIONS, variant="")
    return replace(column, role=Role.NAME, variant="")


def read_columns(
    header: Sequence[GridRow], body: Sequence[GridRow], merges_known: bool, vocabulary: Vocabulary
) -> list[Column]:
    """The columns under `header`, or none where no column holds values."""
    rows = [cells for cells in map(cells_of, body) if sum(bool(cell.text) for cell in cells) > 1]
    columns = [
        part for column in _headed_columns(header, merges_known, vocabulary) for part in _subdivide(column, rows)
    ]
    for index in range(len(columns)):
        columns[index] = _role_by_content(index, columns, rows)
    bounds = [column.role for column in columns if column.role in VALUE_ROLES]
    if len(bounds) == len(set(bounds)) > 1:
        # One set of bounds is for one thing, however a converter has scattered the words above it.
        variant = " ".join(dict.fromkeys(c.variant for c in columns if c.role in VALUE_ROLES and c.variant))
        columns = [replace(column, variant=variant) for column in columns]
    return columns if any(column.role in VALUE_ROLES for column in columns) else []
