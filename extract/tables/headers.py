"""A parameter table's header, and the role of each of its columns."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import lru_cache
from itertools import pairwise

from ...schema.units import Unit, parse_unit
from ..document import Cell
from ..notation.part_numbers import part_numbers
from ..notation.quantity import has_number, is_unit, looks_like_symbol, parse_number
from ..notation.text import clean, is_blank
from ..notation.vocabulary import Vocabulary

GridRow = Sequence[Cell | None]

_STEM_AND_LETTER = re.compile(r"[A-Z]{2}\d [A-Z]")  # `XY1` over `A`, `B` and `D`.
_SETTING = re.compile(r"\S{1,8} ?=")
_LONGEST_HEADER = 60  # Characters; a longer cell is a caption, whatever words it starts with.
_LONGEST_PART_LIST = 120  # Characters of a header that lists the parts under it.
_TALLEST_HEADER = 5  # Rows.
_ROWS_SAMPLED = 40  # Enough to tell what a column holds.
_WIDEST_OWN_CELL = 3.5  # In widths of its column; a wider first cell is a title across the table.
_SHARED_WIDTH = 0.5  # Of the narrower of a cell and a column, for the one to stand under the other.
_NARROWEST_SHARE = 0.15  # Of a header's width: less of it under another cell is an accident of ruling.
_EDGE_SLACK = 0.03  # Of a column's width: rules that nearly meet its sides do not divide it.
_DIVIDED_ROWS = 0.4  # Share of the rows that must be divided at one place for it to be an edge between columns.
_SHORTEST_WORD = 4  # Characters; anything shorter in a column of names may be a symbol or a unit.
# Shares of a column's filled cells. Units and symbols must be more than a majority, as short names look like them.
_MOST, _MOSTLY_SYMBOLS, _MOSTLY_UNITS = 0.5, 0.65, 0.7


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


def _bounds_in(text: str, vocabulary: Vocabulary) -> tuple[Role, ...]:
    """The bounds of a header such as `Min Typ Max` or `最小/典型/最大`."""
    words = re.split(r"[\s/|]+", text.strip())
    roles = [vocabulary["headers"].whole(word) for word in words] if len(words) > 1 else []
    found = tuple(dict.fromkeys(Role(role) for role in roles if role in BOUND_ROLES))
    return found if len(found) > 1 and None not in roles else ()


def _closing_bound(text: str, vocabulary: Vocabulary) -> tuple[Role | None, str]:
    """`XY100A Max` or `Limit at 25 °C`: a header word that opens or closes a line of other words."""
    words = clean(text).split(" ")
    for word, rest in ((words[-1], words[:-1]), (words[0], words[1:])):
        role = vocabulary["headers"].whole(word)
        if role in VALUE_ROLES and any(character.isdigit() for other in rest for character in other):
            return Role(role), " ".join(rest)
    return None, text


@lru_cache(maxsize=4096)
def header_role(text: str, vocabulary: Vocabulary) -> tuple[Role | None, str]:
    """A header cell's role, and what else it says (`Max` over `XY100A` is a maximum for that part)."""
    headers = vocabulary["headers"]
    if role := headers.whole(text):
        aside = re.search(r"\(([^()]*)\)", clean(text)) if role in VALUE_ROLES else None
        narrows = aside and (part_numbers(aside[1]) or "grade" in vocabulary["scope"].found(aside[1]))
        return Role(role), aside[1] if aside and narrows else ""
    if len(text) >= _LONGEST_HEADER:
        return None, text
    if _bounds_in(text, vocabulary):
        return Role.VALUE, ""
    above, _, below = text.partition("\n")
    if part_numbers(above) and headers.whole(below) == Role.VALUE:
        return Role.VALUE, above
    words = re.split(r"(?<=.)(?=[(（@])|\n", text)
    roles = [headers.whole(word) for word in words]
    if known := [role for role in roles if role]:
        rest = " ".join(word for word, role in zip(words, roles, strict=True) if not role)
        return Role(next((role for role in known if role in BOUND_ROLES), known[0])), rest
    return _closing_bound(text, vocabulary)


def _is_figure(text: str) -> bool:
    return text[-1].isdigit() and parse_number(clean(text)) is not None


def _roles(row: GridRow, vocabulary: Vocabulary) -> list[Role | None] | None:
    """The roles of the row's filled cells; None for a row of figures."""
    texts = [cell.text for cell in cells_of(row) if cell.text]
    return None if any(map(_is_figure, texts)) else [header_role(text, vocabulary)[0] for text in texts]


def _names_parts(row: GridRow) -> bool:
    texts = [cell.text for cell in cells_of(row) if cell.text]
    return bool(texts) and all(len(t) < _LONGEST_PART_LIST and part_numbers(t) and "=" not in t for t in texts)


def _has_numbered_columns(row: GridRow, vocabulary: Vocabulary) -> bool:
    """`Parameter | Symbol | 4001 | 4002 | Unit`: figures, but between header words on either side."""
    texts = [cell.text for cell in cells_of(row) if cell.text]
    roles = [vocabulary["headers"].whole(text) for text in texts]
    whole_numbers = all(text.isdigit() for text in texts if _is_figure(text))
    return whole_numbers and roles[-1] == Role.UNIT and bool({Role.NAME, Role.SYMBOL} & set(roles))


def _is_row_of_body(row: GridRow, index: int) -> bool:
    """`Accuracy | Typical | ±3 %` has header words too, but also a value, or a name that reaches down from above."""
    cells = [cell for cell in cells_of(row) if cell.text]
    values = (cell for cell in cells[1:] if parse_number(clean(cell.text)) and not _is_temperature(cell.text))
    return any(values) or (bool(cells) and cells[0].row < index and any(has_number(cell.text) for cell in cells))


def _begins_header(grid: Sequence[GridRow], start: int, vocabulary: Vocabulary) -> bool:
    roles = _roles(grid[start], vocabulary)
    if roles is None:
        return _has_numbered_columns(grid[start], vocabulary)
    known = {role for role in roles if role and role is not Role.IGNORED}
    if start and Role.UNIT not in known and _is_row_of_body(grid[start], start):
        return False
    if len(known) > 1 or (start == 0 and not known and len(roles) > 1 and _names_parts(grid[0])):
        return True
    texts = [cell for cell in cells_of(grid[start]) if cell.text][1:]
    parts = [cell for cell in texts if vocabulary["headers"].whole(cell.text) != Role.UNIT]
    if start == 0 and len(texts) > 1 and parts and _names_parts(parts):
        return True  # A title over the names, and a column for each part.
    over_bounds = len(roles) < len(grid[start]) and _is_bounds_row(grid, start + 1, vocabulary)
    are_grades = all({"grade", "standard"} & {*vocabulary["scope"].found(cell.text)} for cell in texts)
    return over_bounds and (bool(known) or (bool(texts) and (are_grades or _names_parts(grid[start]))))


def _continues_header(row: GridRow, index: int, vocabulary: Vocabulary) -> bool:
    cells = cells_of(row)
    fresh = [cell for cell in cells if cell.row == index and cell.text]
    held = [cell for cell in cells if cell.row < index and cell.text]
    indented = bool(cells) and cells[0] not in fresh
    roles = _roles(fresh, vocabulary)
    if roles is None:
        # Figures name columns only between header cells that reach down beside them.
        return indented and len(held) > 1 and (cells[-1] in held or all(cell.text.isdigit() for cell in fresh))
    mostly_known = sum(map(bool, roles)) > max(1, len(roles) / 2)
    return bool(held) or mostly_known or (indented and bool(roles) and (all(roles) or _names_parts(fresh)))


def header_height(grid: Sequence[GridRow], start: int, vocabulary: Vocabulary) -> int:
    """How many rows from `start` make a header; 0 where none begins there."""
    if not _begins_header(grid, start, vocabulary):
        return 0
    end = start + 1
    while end < min(len(grid), start + _TALLEST_HEADER) and _continues_header(grid[end], end, vocabulary):
        end += 1
    return end - start


def _is_bounds_row(grid: Sequence[GridRow], index: int, vocabulary: Vocabulary) -> bool:
    roles = _roles(grid[index], vocabulary) if index < len(grid) else None
    return roles is not None and sum(role in BOUND_ROLES for role in roles) > 1


def unit_in(text: str) -> str:
    """The unit in the last brackets of a header or a name that hold one."""
    asides = re.findall(r"[(\[]([^()\[\]]{1,6}?)(?: (?i:min|typ|max)\.?)?[)\]]", clean(text))
    return next((aside for aside in reversed(asides) if parse_unit(aside)), "")


def _variant(rests: Sequence[str], unit: str, vocabulary: Vocabulary) -> str:
    words = " ".join(clean(rest) for rest in rests if vocabulary["options"].whole(rest) != "part")
    variant = re.sub(r"(?i)\( ?(?:notes? ?)?[\d, ]+\)", "", words.replace(f"({unit})", "")).strip()
    joined = variant.replace(" ", "")
    is_one_word = part_numbers(joined) == (joined,) or _STEM_AND_LETTER.fullmatch(variant)
    return joined if is_one_word and not part_numbers(variant) else variant


def _stacks(header: Sequence[GridRow], vocabulary: Vocabulary) -> Iterator[tuple[tuple[float, float], list[Cell]]]:
    """Each column's width and the cells above it. `Limits` across two temperatures is a column under each."""
    by_lowest: dict[Cell, list[list[Cell]]] = {}
    for stack in filter(None, map(cells_of, zip(*header, strict=True))):
        own = by_lowest.setdefault(stack[-1], [])
        own += [stack] * (stack not in own)
    for lowest, stacks in by_lowest.items():
        spans = [(max(extent(c)[0] for c in stack), min(extent(c)[1] for c in stack)) for stack in stacks]
        left, right = extent(lowest)
        is_shared = len(stacks) > 1 and vocabulary["headers"].whole(lowest.text) == Role.VALUE
        if is_shared and all(x1 - x0 > _NARROWEST_SHARE * (right - left) for x0, x1 in spans):
            yield from zip(spans, stacks, strict=True)
        else:
            yield (left, right), [*dict.fromkeys(cell for stack in stacks[::-1] for cell in stack[:-1]), lowest]


def _headed_columns(header: Sequence[GridRow], merges_known: bool, vocabulary: Vocabulary) -> list[Column]:
    columns: list[Column] = []
    # Above a row that names every column once, other words are a caption that the rules have cut up.
    lowest = [vocabulary["headers"].whole(cell.text) for cell in cells_of(header[-1])]
    complete = None not in lowest and len(set(lowest)) == len(lowest)
    marks = (row for row in header[1:] if row[0] and "marking" in vocabulary["options"].found(row[0].text))
    markings = {cell for row in marks for cell in cells_of(row) if row[0] and cell.row == row[0].row > 0}
    for (x0, x1), whole in _stacks(header, vocabulary):
        stack = [cell for cell in whole if cell not in markings] or whole
        readings = [header_role(cell.text, vocabulary) for cell in stack if cell.text]
        roles = [role for role, _ in readings if role]
        role = next((r for r in reversed(roles) if r in BOUND_ROLES), roles[-1] if roles else None)
        if role is None and len(readings) > 1:
            role = header_role("".join(cell.text for cell in stack), vocabulary)[0]
        rests = [rest for _, rest in readings if rest and (not complete or part_numbers(rest) or "°" in rest)]
        if role in (None, Role.VALUE) and rests and (misprinted := vocabulary["headers"].nearly(rests[-1])):
            role, rests = Role(misprinted), rests[:-1]
        unit = unit_in(" ".join(cell.text for cell in stack))
        variant = _variant(rests, unit, vocabulary)
        if parse_unit(unit) == Unit("degC") and rests and _is_figure(rests[-1]):
            variant, unit = f"T = {clean(rests[-1])} °C", ""  # Limits at the temperatures that head their columns.
        if role in BOUND_ROLES and not merges_known and len(stack) > 1 and not stack[0].text and columns:
            variant = columns[-1].variant  # The cell above is merged with the one to its left.
        columns.append(Column(role, x0, x1, variant, unit, False, _bounds_in(stack[-1].text, vocabulary)))
    return columns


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


def _is_temperature(text: str) -> bool:
    return "°" in clean(text) or "=" in text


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
        is_setting = not names_part and self.share(_is_temperature) > _MOSTLY_UNITS
        has_bounds = any(role in BOUND_ROLES for role in self.roles) and not names_part
        if not has_bounds and not is_setting and (column.variant or Role.VALUE not in self.others):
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
        if Role.SYMBOL in self.before and None not in self.others and self.share(_SETTING.match) > _MOSTLY_UNITS:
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
    columns = [
        part for column in _headed_columns(header, merges_known, vocabulary) for part in _subdivide(column, rows)
    ]
    for index in range(len(columns)):
        columns[index] = _role_by_content(index, columns, rows, vocabulary)
    for index, column in enumerate(columns):
        if column.role is Role.TYP and [c.role for c in columns[index - 1 : index + 2]] == list(BOUND_ROLES):
            columns[index] = replace(
                column, variant=column.variant or _common_variant(columns[index - 1], columns[index + 1])
            )
    return _with_one_variant(columns) if any(column.role in VALUE_ROLES for column in columns) else []
