"""Finding the tables that have a row for each of a family's parts, or for each code or voltage that those refer to."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto

from ...schema.model import Unread
from ...schema.units import parse_unit
from ..document import Block, Cell, Paragraph, Table
from ..faults import contained
from ..lines import TextLine, box_of, lines_beside, lines_of
from ..notation.part_numbers import part_numbers
from ..notation.quantity import has_number, parse_number
from ..notation.text import clean, fold
from ..notation.vocabulary import Vocabulary
from .columns import GridRow, Role, cells_of
from .headers import header_role
from .titles import NOTE, joins_sections, role_of, title_role

_CODE = re.compile(r"(?:[a-z ]+ |\D{0,4}(?=\d))?\(?([a-z]{0,2}\d{1,2}[a-z]?|[a-z]{1,3})\)?'?")
_SHORT_NUMBER = re.compile(r"(?P<head>(?![VIT]\d)\d?[A-Z]{1,4})\d{1,2}[A-Z]{0,3}")
_LIKE_A_PART = re.compile(r"(?=.*\d)(?=.*[A-Z])[A-Z\d./-]{4,} ?\*?")
_OPEN_NUMBER = re.compile(r"([A-Z\d-]{3,})\.\.\.?([A-Za-z]*)")
_SPAN = re.compile(r" ?(?:\.{3}|~| to | thru | - ) ?")
_ALIAS = re.compile(r"(?<=\w)\s\(\d?[A-Z]+\d{3,}[A-Z]*\)$")
_FEWEST_ALIKE = 3  # Two short codes alike may be the channels of one chip.
_LONGEST_PART_CELL = 45  # Characters.
_TALLEST_HEADER = 6  # Rows: a quantity's name, symbol, condition, bound and unit may each have their own.
_ABBREVIATED = 2  # Parts in one cell.
_PART_COLUMNS = 2  # The parts stand in one of the first so many columns.
_MOST = 0.6  # Share of the rows under the header that must name a part.
_FAMILY_PREFIX = 3  # Characters that the numbers of one family share.
_TITLE_REACH = 8  # Blocks above a table among which its title stands.
_TITLE_LENGTH = 60  # Characters.
_SHORTEST_CHART = 4  # Rows.


class Listing(Enum):
    """What the first column of an option table holds."""

    PARTS = auto()
    CODES = auto()
    VOLTAGES = auto()


@dataclass(frozen=True, slots=True)
class OptionTable:
    """A record for each part, code or nominal voltage, and the cells of the header above each column.

    A table with a `section` is a catalogue: its cells are the parts' limits, not only their set values.
    One that is `of_others` lists related products. `above` are the last lines before it.
    """

    stacks: list[list[Cell]]
    records: list[tuple[str, list[Cell | None]]]
    listing: Listing
    section: str | None = None
    caption: str = ""
    of_others: bool = False
    above: Sequence[Paragraph] = ()

    @property
    def headers(self) -> list[str]:
        """The text above each column."""
        return ["\n".join(cell.text for cell in stack) for stack in self.stacks]


def code_in(text: str) -> str | None:
    """The code that a cell holds: `1` of `(1)` or `Option 1`."""
    match = _CODE.fullmatch(fold(text))
    return match[1] if match else None


def _stacks(rows: Sequence[GridRow]) -> list[list[Cell]]:
    return [[cell for cell in cells_of(stack) if cell.text] for stack in zip(*rows, strict=True)]


def part_in(cell: Cell | None) -> str | None:
    """The part number that a cell holds, with little else but a second: `XY10A/CA`, or `XY10 (XZ20)`."""
    text = _ALIAS.sub("", cell.text) if cell and len(cell.text) < _LONGEST_PART_CELL else ""
    found = part_numbers(text)
    is_one = len(found) == 1 or (len(found) == _ABBREVIATED and found[1] not in text)
    return found[0] if is_one and 2 * len(found[0]) > len(clean(text)) else None


def short_numbers(texts: Sequence[str]) -> set[str]:
    """`X2A` is a part number only beside others like it: `X2B`, `X2D`."""
    shaped = [found for text in texts if (found := _SHORT_NUMBER.fullmatch(text))]
    heads = Counter(found["head"] for found in shaped)
    return {found[0] for found in shaped if heads[found["head"]] >= _FEWEST_ALIKE}


def _first_of_span(text: str) -> str | None:
    """The first number of `XY101 ... XY103`."""
    ends = tuple(_SPAN.split(text))
    return ends[0] if ends[1:] and ends == part_numbers(text) else None


def _parts_in(cells: Sequence[Cell | None]) -> list[str | None]:
    """Each cell's part. One of an odd shape is known by its neighbours; a list may give only endings: `-AB`."""
    parts: list[str | None] = []
    stem = None
    firsts = [clean(cell.text).partition("/")[0] if cell else "" for cell in cells]
    short = {text for text in short_numbers(firsts) if text[-1].isalpha()}
    heads = tuple({head[0] for cell in cells if (head := re.match(r".*?[A-Z]{2,}", part_in(cell) or ""))})
    short |= {text for text in firsts if text.startswith(heads) and re.fullmatch(r"[A-Z\d.-]*\d[A-Z\d.-]*", text)}
    for cell, first in zip(cells, firsts, strict=True):
        part = part_in(cell) or (first if first in short else None) or _first_of_span(first)
        stem = part.partition("-")[0] if part else stem
        ending = (
            re.fullmatch(r"-[A-Z\d]{1,6}", clean(cell.text)) if cell and stem and not has_number(cell.text) else None
        )
        parts.append(f"{stem}{ending[0]}" if ending else part)
    return parts


def _heads_parameters(row: GridRow, vocabulary: Vocabulary) -> bool:
    roles = [header_role(cell.text, vocabulary)[0] for cell in cells_of(row)]
    is_tested = roles[:2] == [Role.SYMBOL, Role.CONDITIONS]
    return is_tested or (Role.UNIT in roles[1:] and (Role.NAME in roles or Role.SYMBOL in roles))


def _resumes_parameters(grid: Sequence[GridRow]) -> bool:
    """Rows with units of their own from the first on. Their symbols, such as `VDET1`, may look like part numbers."""
    for column in list(zip(*grid, strict=True))[_PART_COLUMNS + 1 :]:
        texts = [clean(cell.text) for cell in cells_of(column) if cell.text and cell.columns < len(grid[0]) / 2]
        if texts[1:] and parse_unit(texts[0]) and sum(map(bool, map(parse_unit, texts))) > _MOST * len(texts):
            return "V" in texts or max(map(len, texts)) > 1  # Other single letters may be codes of options.
    return False


def _records(
    grid: Sequence[GridRow], parts: Sequence[str | None], column: int, markings: set[int]
) -> list[tuple[str, list[Cell | None]]]:
    """A row may list several parts, such as one for each package or polarity."""
    records = []
    for part, row in zip(parts, grid, strict=True):
        unmarked = [cell for index, cell in enumerate(row) if index > column and index not in markings]
        others = filter(None, map(part_in, cells_of(unmarked))) if part else ()
        kin = (other for other in others if part and other[:_FAMILY_PREFIX] == part[:_FAMILY_PREFIX])
        second = part_numbers(cell.text) if part and (cell := row[column]) else ()
        records += [(name, list(row)) for name in dict.fromkeys((part, *second, *kin)) if name]
    return records


def unstacked(row: GridRow) -> list[GridRow]:
    """Several records between two rules: every cell has a line for each."""
    stacked = [cell for cell in cells_of(row) if "\n" in cell.text]
    first = lines_of(row[0]) if row[0] and row[0] in stacked else []
    if (
        not first
        or not all(_LIKE_A_PART.fullmatch(line.text) or part_numbers(line.text) == (line.text,) for line in first)
        or 2 * len(stacked) <= len(cells_of(row))
    ):
        return [row]

    def share(cell: Cell, own: Sequence[TextLine]) -> Cell:
        words = tuple(word for line in own for word in line.words)
        place = replace(cell.location, box=box_of(words)) if words else cell.location
        return replace(cell, text="\n".join(line.text for line in own), words=words, location=place)

    shares = {cell: [share(cell, own) for own in lines_beside(first, cell)] for cell in cells_of(row)}
    return [[cell and shares[cell][index] for cell in row] for index in range(len(first))]


def _completed(row: GridRow) -> list[GridRow]:
    """`XY25..` beside a column of codes is a record for each number that these make."""
    filled = [cell for cell in cells_of(row) if cell.text]
    if not filled[1:] or filled[0] is not row[0] or not (code := filled[1].text).isdigit():
        return [row]
    stems = [found for line in filled[0].text.split("\n") if (found := _OPEN_NUMBER.fullmatch(line))]
    return [[replace(filled[0], text=f"{stem[1]}{code}{stem[2]}"), *row[1:]] for stem in stems] or [row]


def _of_parts(grid: Sequence[GridRow], before: OptionTable | None, vocabulary: Vocabulary) -> OptionTable | None:
    grid = [own for row in grid for whole in _completed(row) for own in unstacked(whole)]
    for column in range(min(_PART_COLUMNS, len(grid[0]))):
        parts = _parts_in([row[column] for row in grid])
        first = next((i for i, part in enumerate(parts) if part), _TALLEST_HEADER + 1)
        if first > _TALLEST_HEADER or sum(map(bool, parts)) < _MOST * (len(grid) - first):
            continue
        heads = (" ".join(cell.text for cell in stack) for stack in _stacks(grid[:first]))
        markings = {index for index, head in enumerate(heads) if "marking" in vocabulary["options"].found(head)}
        records = _records(grid, parts, column, markings)
        if first:
            return OptionTable(_stacks(grid[:first]), records, Listing.PARTS)
        if not first and before and before.listing is Listing.PARTS and len(before.stacks) == len(grid[0]):
            return replace(before, records=records)
    return None


def _of_codes(grid: Sequence[GridRow], above: Sequence[Block], vocabulary: Vocabulary) -> OptionTable | None:
    """Where the corner is empty, a footnote's line above the table says what the codes are of."""
    codes = [code_in(row[0].text) if row[0] else None for row in grid]
    first = next((i for i, code in enumerate(codes) if code and i), 0)
    if not 0 < first < _TALLEST_HEADER:
        return None
    table = OptionTable(
        _stacks(grid[:first]), [(c, list(r)) for c, r in zip(codes, grid, strict=True) if c], Listing.CODES
    )
    if not table.stacks[0] and above and isinstance(note := above[-1], Paragraph) and NOTE.match(note.text):
        return replace(table, stacks=[[Cell(note.text, 0, 0)], *table.stacks[1:]])
    return table if {"code", "part"} & set(vocabulary["options"].found(table.headers[0])) else None


def _voltage_in(cell: Cell | None) -> str | None:
    text = clean(cell.text).removesuffix("V").strip() if cell else ""
    return text if "." in text and parse_number(text) else None


def _of_voltages(grid: Sequence[GridRow], before: OptionTable | None, vocabulary: Vocabulary) -> OptionTable | None:
    """A chart with a line for each voltage that the part can be ordered with."""
    voltages = [_voltage_in(row[0]) for row in grid]
    first = next((i for i, voltage in enumerate(voltages) if voltage), len(grid))
    records = [(voltage, list(row)) for voltage, row in zip(voltages, grid, strict=True) if voltage]
    if len(dict(records)) < max(_SHORTEST_CHART, _MOST * (len(grid) - first)):
        return None
    if not first:
        resumes = before is not None and before.listing is Listing.VOLTAGES and len(before.stacks) == len(grid[0])
        return replace(before, records=records) if before and resumes else None
    table = OptionTable(_stacks(grid[:first]), records, Listing.VOLTAGES)
    is_chart = {"nominal", "output"} & set(vocabulary["options"].found(table.headers[0]))
    return table if is_chart and _has_bounds(table, vocabulary) else None


def _transposed(grid: Sequence[GridRow], vocabulary: Vocabulary) -> OptionTable | None:
    """A table of parts across the top, which says so in its corner."""
    corner = grid[0][0].text if grid[0][0] else ""
    across = grid[0][_PART_COLUMNS:]
    if "part" in vocabulary["options"].found(corner) and across and all(map(part_in, across)):
        return _of_parts(list(zip(*grid, strict=True)), None, vocabulary)
    return None


def _has_bounds(table: OptionTable, vocabulary: Vocabulary) -> bool:
    return sum(bool(vocabulary["bounds"].found(header)) for header in table.headers[1:]) > 1


def _with_section(table: OptionTable, above: Sequence[Block], vocabulary: Vocabulary) -> OptionTable:
    """A table of parts is a catalogue under a title that announces limits, or where its headers name bounds."""
    paragraphs = [block for block in above if isinstance(block, Paragraph)]
    roles = ((title_role(paragraph, vocabulary), paragraph.text) for paragraph in reversed(paragraphs))
    role, title = next(((role, title) for role, title in roles if role), (None, ""))
    if table.listing is Listing.CODES:
        return replace(table, caption=paragraphs[-1].text if paragraphs else "")
    if table.section:
        return table
    across = [cell.text for cell in table.stacks[0][:1] if cell.columns == len(table.stacks)]
    if across and role_of(across[0], vocabulary) == "absolute_maximum":
        return replace(table, section="absolute_maximum", caption=across[0])
    if any("related" in vocabulary["options"].found(p.text) for p in paragraphs[-2:] if len(p.text) < _TITLE_LENGTH):
        return replace(table, of_others=True)
    is_ordering = any(
        "ordering" in vocabulary["options"].found(paragraph.text[:_TITLE_LENGTH]) for paragraph in paragraphs[-2:]
    )
    if role in ("electrical", "characteristics", "absolute_maximum") and not is_ordering:
        return replace(
            table,
            section="absolute_maximum" if role == "absolute_maximum" else "electrical",
            caption=title,
            above=paragraphs[-2:],
        )
    is_aside = is_ordering or "dimensions" in vocabulary["asides"].found(title)
    is_catalogue = _has_bounds(table, vocabulary) and not is_aside
    return replace(table, section="electrical") if is_catalogue else table


def _joins_sections(block: Block, table: Table, vocabulary: Vocabulary) -> bool:
    """Whether the block is a title of ratings and characteristics, on the table's page or the one before."""
    if not isinstance(block, Paragraph) or (table.location.page or 0) - (block.location.page or 0) > 1:
        return False
    return joins_sections(block.text[:_TITLE_LENGTH], vocabulary)


def _ends_in_figures(grid: Sequence[GridRow]) -> bool:
    return any(character.isdigit() for row in grid[-1:] for cell in cells_of(row) for character in cell.text)


def _with_detached_header(blocks: Sequence[Block], index: int) -> list[list[Cell | None]]:
    """The table's grid, under the box without part numbers that stands right above it and has the same columns."""
    above, table = blocks[index - 1] if index else None, blocks[index]
    grid = table.grid() if isinstance(table, Table) else []
    head = above.grid() if isinstance(above, Table) and above.location.page == table.location.page else []
    fits = head and grid and len(head) < _TALLEST_HEADER and len(head[0]) == len(grid[0]) and part_in(grid[0][0])
    return [*head, *grid] if fits and not any(part_in(row[0]) for row in head) else grid


def find_option_tables(blocks: Sequence[Block], unread: list[Unread], vocabulary: Vocabulary) -> dict[int, OptionTable]:
    """The tables that list parts, codes or voltages, by their place among the blocks."""
    found: dict[int, OptionTable] = {}
    last, since, title = None, 0, list[Block]()
    for index, block in enumerate(blocks):
        if not isinstance(block, Table):
            continue
        with contained("table", block.location.evidence(), unread):
            grid, before = _with_detached_header(blocks, index), last
            above = blocks[max(since, index - _TITLE_REACH) : index]
            if any(_heads_parameters(row, vocabulary) for row in grid[:_TALLEST_HEADER]) or _resumes_parameters(grid):
                last = None
            elif grid and len(grid[0]) > 1:
                last = _transposed(grid, vocabulary) or _of_parts(grid, last, vocabulary)
                last = last or _of_voltages(grid, before, vocabulary) or _of_codes(grid, above, vocabulary)
                if last and before and last.headers == before.headers:
                    last = replace(last, section=before.section, caption=before.caption)
                if last:
                    found[index] = last = _with_section(last, [*title, *above], vocabulary)
            # A title of ratings and characteristics also covers the table of parts that follows its first table.
            title = (
                [own for own in (*title, *above) if _joins_sections(own, block, vocabulary)][-1:] if not last else []
            )
            since = index if _ends_in_figures(grid) else since
    return found
