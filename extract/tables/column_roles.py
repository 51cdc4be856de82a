"""The role of each column of a parameter table: what its header says, as far as its cells bear that out."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import pairwise

from ..document import Cell
from ..notation.part_numbers import part_numbers
from ..notation.quantity import has_number, is_unit, looks_like_symbol
from ..notation.settings import opening_symbol
from ..notation.text import is_blank
from ..notation.vocabulary import Vocabulary
from .columns import BOUND_ROLES, VALUE_ROLES, Column, GridRow, Role, cells_of, covers, extent
from .headers import headed_columns, is_setting

_ROWS_SAMPLED = 40  # Enough to tell what a column holds.
_WIDEST_OWN_CELL = 3.5  # In widths of its column; a wider first cell is a title across the table.
_EDGE_SLACK = 0.03  # Of a column's width: rules that nearly meet its sides do not divide it.
_DIVIDED_ROWS = 0.4  # Share of the rows that must be divided at one place for it to be an edge between columns.
_SHORTEST_WORD = 4  # Characters; anything shorter in a column of names may be a symbol or a unit.
# Shares of a column's filled cells. Units and symbols must be more than a majority, as short names look like them.
_MOST, _MOSTLY_SYMBOLS, _MOSTLY_UNITS = 0.5, 0.65, 0.7


def _subdivide(column: Column, body: Sequence[list[Cell]]) -> list[Column]:
    """One header over several columns: a symbol and a name, or the three bounds."""
    if column.role not in (None, Role.NAME, Role.VALUE):
        return [column]
    slack = _EDGE_SLACK * (column.x1 - column.x0)
    edges = Counter(x for row in body for cell in row if column.x0 + slack < (x := extent(cell)[1]) < column.x1 - slack)
    inner = sorted(x for x, count in edges.items() if count >= _DIVIDED_ROWS * len(body))
    parts = [replace(column, x0=x0, x1=x1, bounds=()) for x0, x1 in pairwise([column.x0, *inner, column.x1])]
    if len(parts) == 1:
        return [column]
    if column.role is Role.VALUE and all(_share(part, body, has_number) > _MOST for part in parts):
        bounds = column.bounds or (BOUND_ROLES if len(parts) == len(BOUND_ROLES) else (Role.MIN, Role.MAX))
        if len(bounds) == len(parts):
            guessed = not column.bounds and bounds != BOUND_ROLES
            return [replace(part, role=bound, guessed=guessed) for part, bound in zip(parts, bounds, strict=True)]
    return parts


def _share(column: Column, body: Sequence[list[Cell]], test: Callable[[str], object]) -> float:
    """The share of the column's own filled lines that pass `test`."""
    widest = _WIDEST_OWN_CELL * (column.x1 - column.x0)
    titles = {row[0] for row in body[:_ROWS_SAMPLED] if extent(row[0])[1] - extent(row[0])[0] > widest}
    under = (cell for row in body[:_ROWS_SAMPLED] for cell in row if covers(cell, column.x0, column.x1))
    texts = [cell.text for cell in dict.fromkeys(under) if cell not in titles and not is_blank(cell.text)]
    scores = [
        1.0 if test(text) else sum(bool(test(line)) for line in text.split("\n")) / (text.count("\n") + 1)
        for text in texts
    ]
    return sum(scores) / len(scores) if scores else 0.0


def _is_wordy(text: str) -> bool:
    return not has_number(text) and not looks_like_symbol(text) and not is_blank(text) and len(text) >= _SHORTEST_WORD


class _Content:
    """Headers are missing, unknown, or used both ways (`Rating` heads names as well as values): the cells decide."""

    def __init__(self, columns: Sequence[Column], index: int, body: Sequence[list[Cell]]) -> None:
        self.column, self.index, self._body = columns[index], index, body
        self.roles = [column.role for column in columns]
        self.before, self.others = self.roles[:index], self.roles[:index] + self.roles[index + 1 :]
        self.after_values = any(role in VALUE_ROLES for role in self.before)

    def share(self, test: Callable[[str], object]) -> float:
        return _share(self.column, self._body, test)

    def of_figures(self) -> Column:
        """A column of figures under no known word."""
        column = self.column
        if self.roles[self.index - 1 : self.index + 2 : 2] == [Role.MIN, Role.MAX]:
            return replace(column, role=Role.TYP, variant="")
        names_part = bool(part_numbers(column.variant))
        are_settings = not names_part and self.share(is_setting) > _MOSTLY_UNITS
        has_bounds = any(role in BOUND_ROLES for role in self.roles) and not names_part
        if not has_bounds and not are_settings and (column.variant or Role.VALUE not in self.others):
            return replace(column, role=Role.VALUE)
        return replace(column, role=Role.CONDITIONS)

    def of_words(self) -> Column:
        """A column of names, symbols or conditions."""
        column = replace(self.column, variant="")
        is_second = Role.NAME in self.before
        if is_second and self.share(part_numbers) > _MOST:
            return replace(column, role=Role.CONDITIONS)
        has_other_name = any(role in (None, Role.NAME) for role in self.others)
        if Role.SYMBOL not in self.others and has_other_name and self.share(looks_like_symbol) > _MOSTLY_SYMBOLS:
            return replace(column, role=Role.SYMBOL)
        if Role.SYMBOL in self.before and None not in self.others and self.share(opening_symbol) > _MOSTLY_UNITS:
            return replace(column, role=Role.CONDITIONS)
        unheaded_third = column.role is None and Role.SYMBOL in self.before
        if is_second and (self.after_values or unheaded_third or self.share(lambda text: "=" in text) > _MOST):
            return replace(column, role=Role.CONDITIONS)
        return replace(column, role=Role.NAME)


def _role_by_content(index: int, columns: list[Column], body: Sequence[list[Cell]], vocabulary: Vocabulary) -> Column:
    content = _Content(columns, index, body)
    column = content.column
    heads_names = column.role is Role.VALUE and Role.NAME not in content.others and not content.after_values
    if heads_names and content.share(_is_wordy) > _MOST:
        content.column = replace(column, role=Role.NAME)
        return content.of_words()
    repeats_bound = column.role in BOUND_ROLES and column.role in content.others and not content.after_values
    if repeats_bound and Role.SYMBOL not in content.others and content.share(has_number) == 0 < content.share(str):
        return content.of_words()  # A header word printed over the wrong column.
    if column.role is Role.CONDITIONS and not {Role.NAME, Role.SYMBOL, None} & {*content.roles} and not index:
        return replace(column, role=Role.NAME)
    if column.role is Role.UNIT and Role.UNIT in content.others and content.share(is_unit) < _MOST:
        return content.of_words()
    heads_values = column.role is Role.NAME and Role.NAME in content.before
    if heads_values and not set(VALUE_ROLES) & set(content.roles) and content.share(has_number) > _MOST:
        return replace(column, role=Role.VALUE)
    if column.role is Role.VALUE and content.after_values and content.share(is_unit) > _MOSTLY_UNITS:
        return replace(column, role=Role.UNIT)
    if column.role in VALUE_ROLES or column.role in (Role.UNIT, Role.SYMBOL):
        return column
    if index and content.share(lambda text: vocabulary["headers"].whole(text) in BOUND_ROLES) > _MOSTLY_UNITS:
        return replace(column, role=Role.BOUND, variant="")
    only_notes = column.role is Role.IGNORED and Role.CONDITIONS not in content.others
    if only_notes and content.share(lambda text: "=" in text) > _MOST:
        return replace(column, role=Role.CONDITIONS)
    if column.role is None and index:
        if Role.UNIT not in content.others and content.share(is_unit) > _MOSTLY_UNITS:
            return replace(column, role=Role.UNIT)
        if content.share(has_number) > _MOST:
            return content.of_figures()
    return content.of_words() if column.role in (None, Role.NAME) else column


def _with_one_variant(columns: list[Column]) -> list[Column]:
    """One set of bounds is for one thing, however a converter has scattered the words above it."""
    bounds = [column.role for column in columns if column.role in VALUE_ROLES]
    if len(bounds) != len(set(bounds)) or len(bounds) == 1:
        return columns
    variant = " ".join(dict.fromkeys(c.variant for c in columns if c.role in VALUE_ROLES and c.variant))
    return [replace(column, variant=variant) if column.role in VALUE_ROLES else column for column in columns]


def _common_variant(low: Column, high: Column) -> str:
    return low.variant if low.variant == high.variant else ""


def read_columns(
    header: Sequence[GridRow], body: Sequence[GridRow], merges_known: bool, vocabulary: Vocabulary
) -> list[Column]:
    """The columns under `header`, or none where no column holds values."""
    rows = [cells for cells in map(cells_of, body) if sum(bool(cell.text) for cell in cells) > 1]
    columns = [part for column in headed_columns(header, merges_known, vocabulary) for part in _subdivide(column, rows)]
    for index in range(len(columns)):
        columns[index] = _role_by_content(index, columns, rows, vocabulary)
    for index, column in enumerate(columns):
        if column.role is Role.TYP and [c.role for c in columns[index - 1 : index + 2]] == list(BOUND_ROLES):
            columns[index] = replace(
                column, variant=column.variant or _common_variant(columns[index - 1], columns[index + 1])
            )
    return _with_one_variant(columns) if any(column.role in VALUE_ROLES for column in columns) else []
