"""Where a parameter table's header begins and ends, and what it says of each column."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache

from ...schema.units import Unit, parse_unit
from ..document import Cell
from ..notation.part_numbers import part_numbers
from ..notation.quantity import has_number, parse_number
from ..notation.text import clean
from ..notation.vocabulary import Vocabulary
from .columns import BOUND_ROLES, VALUE_ROLES, Column, GridRow, Role, cells_of, extent

_STEM_AND_LETTER = re.compile(r"[A-Z]{2}\d [A-Z]")  # `XY1` over `A`, `B` and `D`.
_LONGEST_HEADER = 60  # Characters; a longer cell is a caption, whatever words it starts with.
_LONGEST_PART_LIST = 120  # Characters of a header that lists the parts under it.
_TALLEST_HEADER = 5  # Rows.
_NARROWEST_SHARE = 0.15  # Of a header's width: less of it under another cell is an accident of ruling.


def is_setting(text: str) -> bool:
    """Whether a figure is a temperature or another condition, and so no value."""
    return "°" in clean(text) or "=" in text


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
    values = (cell for cell in cells[1:] if parse_number(clean(cell.text)) and not is_setting(cell.text))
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


def headed_columns(header: Sequence[GridRow], merges_known: bool, vocabulary: Vocabulary) -> list[Column]:
    """The columns as the header alone tells them."""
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
