"""Finding the tables that list a family's parts, or the codes that those refer to."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from ..document import Block, Cell, Table
from ..notation.part_numbers import part_numbers
from ..notation.quantity import has_number
from ..notation.text import clean, fold
from ..notation.vocabulary import Vocabulary
from .headers import GridRow, cells_of

_CODE = re.compile(r"(?:[a-z ]+ |\D{0,4}(?=\d))?\(?([a-z]{0,2}\d{1,2}[a-z]?|[a-z]{1,3})\)?")


@dataclass(frozen=True, slots=True)
class OptionTable:
    """Column headers, and a record for each part or code."""

    headers: list[str]
    records: list[tuple[str, list[Cell | None]]]
    of_parts: bool


def code_in(text: str) -> str | None:
    """The code that a cell holds: `1` of `(1)` or `Option 1`."""
    match = _CODE.fullmatch(fold(text))
    return match[1] if match else None


def _headers(rows: Sequence[GridRow]) -> list[str]:
    return ["\n".join(cell.text for cell in cells_of(stack) if cell.text) for stack in zip(*rows, strict=True)]


def _part_in(cell: Cell | None) -> str | None:
    found = part_numbers(cell.text) if cell and len(cell.text) < 45 else ()
    return found[0] if len(found) == 1 and cell and len(found[0]) > 0.5 * len(clean(cell.text)) else None


def _parts_in(cells: Sequence[Cell | None]) -> list[str | None]:
    """The part of each cell. After the first, a list may give only the endings: `-AB`."""
    parts: list[str | None] = []
    stem = None
    for cell in cells:
        part = _part_in(cell)
        stem = part.partition("-")[0] if part else stem
        ending = (
            re.fullmatch(r"-[A-Z\d]{1,6}", clean(cell.text)) if cell and stem and not has_number(cell.text) else None
        )
        parts.append(f"{stem}{ending[0]}" if ending else part)
    return parts


def _is_of_options(headers: Sequence[str], vocabulary: Vocabulary) -> bool:
    return bool(headers) and not {"min", "max", "unit"} & {vocabulary["headers"].whole(text) for text in headers}


def _lists_codes(headers: Sequence[str], vocabulary: Vocabulary) -> bool:
    return _is_of_options(headers, vocabulary) and bool({"code", "part"} & set(vocabulary["options"].found(headers[0])))


def _read_table(grid: Sequence[GridRow], before: OptionTable | None, vocabulary: Vocabulary) -> OptionTable | None:
    for column in range(min(2, len(grid[0]))):
        parts = _parts_in([row[column] for row in grid])
        first = next((i for i, part in enumerate(parts) if part), None)
        if first is None or first > 4 or sum(map(bool, parts)) < 0.6 * (len(grid) - first):
            continue
        resumes = first == 0 and before is not None and len(before.headers) == len(grid[0])
        headers = before.headers if resumes and before else _headers(grid[:first]) if first else []
        if _is_of_options(headers, vocabulary):
            return OptionTable(
                headers, [(part, list(row)) for part, row in zip(parts, grid, strict=True) if part], True
            )
    codes = [code_in(row[0].text) if row[0] else None for row in grid]
    first = next((i for i, code in enumerate(codes) if code and i), 0)
    if 0 < first < 4 and _lists_codes(_headers(grid[:first]), vocabulary):
        return OptionTable(
            _headers(grid[:first]), [(c, list(row)) for c, row in zip(codes, grid, strict=True) if c], False
        )
    return None


def _transposed(grid: Sequence[GridRow], vocabulary: Vocabulary) -> OptionTable | None:
    """A table of parts across the top, which says so in its corner."""
    corner = grid[0][0].text if grid[0][0] else ""
    if "part" in vocabulary["options"].found(corner) and len(grid[0]) > 2 and all(map(_part_in, grid[0][2:])):
        return _read_table(list(zip(*grid, strict=True)), None, vocabulary)
    return None


def find_option_tables(blocks: Sequence[Block], vocabulary: Vocabulary) -> dict[int, OptionTable]:
    """The tables that list parts or codes, by their place among the blocks."""
    found: dict[int, OptionTable] = {}
    last = None
    for index, block in enumerate(blocks):
        if isinstance(block, Table) and (grid := block.grid()) and len(grid[0]) > 1:
            last = _transposed(grid, vocabulary) or _read_table(grid, last, vocabulary)
            if last:
                found[index] = last
    return found
