"""Pin tables: each pin's number, name and role, for each package."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import pairwise

from ...schema.evidence import Evidence
from ...schema.model import Origin, Pin
from ...schema.packages import find_packages
from ..document import Block, Cell, Paragraph, Table
from ..lines import TextLine, lines_of
from ..notation.part_numbers import part_numbers
from ..notation.pin_names import are_pin_names, pin_role
from ..notation.text import clean, fold, is_blank
from ..notation.vocabulary import Vocabulary
from .headers import GridRow, cells_of

_PAD = re.compile(r"ep|[a-z -]*pad|exposed.*|thermal.*|.*焊盘|散热片")
_TYPED_BAR = re.compile(r"[-_‾¯ ]{2,}([A-Za-z].*)")
_MOST_PINS = 400
_SPARSEST = 2  # The highest pin number over the number of pins; a table may leave out those not connected.
_LONGEST_CELL = 200  # Characters of a cell of pin numbers, with its asides.
_LONGEST_NUMBERS = 60  # Characters of the numbers alone.
_LONGEST_NAME = 30  # Characters; more is a description.
_LONGEST_CAPTION = 90  # Characters of a line that says which package a table is for.
_HEADER_ROWS = 5  # The most that stand above the first pin.
_NUMBER_COLUMNS = 4  # The first pin's number is in one of this many cells from the left.
_NUMBERED_SHARE = 0.4  # Of the rows; the rest are pins that only the other packages have.
_ALL_NUMBERED_SHARE = 0.7  # Of the rows, for a column whose header does not say that it holds numbers.
_CAPTION_BLOCKS = 12  # How far above a table its package may be named; drawings put labels between.
_RESUMING_BLOCKS = 9  # The footer and the running head between two pieces of one table.


@dataclass(slots=True)
class Pinout:
    """The pins of one numbering. `packages` are the names in its header, or else the nearest.

    `descriptions` are by pin name. A pinout has a `doubt` where its drawing can be read in another way.
    """

    packages: list[str]
    evidence: Evidence
    pins: list[Pin] = field(default_factory=list)
    headed: bool = False
    descriptions: dict[str, str] = field(default_factory=dict)
    origin: Origin = Origin.TABLE
    doubt: str | None = None


@dataclass(frozen=True, slots=True)
class _Layout:
    """The pinout of each column of numbers, and the columns of its names and descriptions."""

    numbers: dict[int, Pinout]
    names: dict[int, int]
    descriptions: dict[int, int | None]
    width: int


@lru_cache(maxsize=2048)
def _numbers(text: str) -> list[str]:
    plain = fold(text.replace("\n", ",")) if len(text) < _LONGEST_CELL and not find_packages(text) else ""
    if _PAD.fullmatch(plain):
        return ["EP"]
    plain = re.sub(r"\([^()]*\)|,? ?(?:e-?pad|ep)$", "", plain).strip()
    if len(plain) > _LONGEST_NUMBERS or not re.fullmatch(
        r"(?:pin)?[a-h\d ,、/&;~.-]*\d,?", plain.replace("and", ",").replace("to", "-")
    ):
        return []
    found: list[str] = []
    for low, high, single in re.findall(r"(\d{1,3}) ?(?:-|~|to) ?(\d{1,3})|((?<![a-z])[a-h]?\d{1,3}|\d{1,3})", plain):
        found += [single.upper()] if single else map(str, range(int(low), int(high) + 1))
    return found[:_MOST_PINS]


def _name(text: str) -> str:
    """An overbar that is typed as a line of dashes above the name becomes a stroke before it."""
    plain = clean(text)
    barred = _TYPED_BAR.fullmatch(plain)
    return "/" + barred[1].replace(" ", "") if barred else plain


def _text(row: GridRow, column: int | None) -> str:
    cell = row[column] if column is not None and column < len(row) else None
    return cell.text if cell else ""


def _layout(table: Table, grid: Sequence[GridRow], vocabulary: Vocabulary) -> tuple[_Layout, int] | None:
    """The columns of a pin table, and its first row of pins."""
    first = next(
        (
            i
            for i, row in enumerate(grid[:_HEADER_ROWS])
            if any(_numbers(cell.text.partition("\n")[0]) for cell in cells_of(row)[:_NUMBER_COLUMNS] if cell.row == i)
        ),
        0,
    )
    if not first:
        return None
    stacks = [[cell.text for cell in cells_of(stack) if cell.text] for stack in zip(*grid[:first], strict=True)]
    if any(vocabulary["headers"].whole(text) in ("min", "max", "typ", "unit") for stack in stacks for text in stack):
        return None
    roles = [next(filter(None, map(vocabulary["pin_headers"].whole, stack[::-1])), None) for stack in stacks]
    body = grid[first:]
    numeric = [sum(any(map(_numbers, _text(row, c).split("\n"))) for row in body) for c in range(len(stacks))]
    headed = [
        bool(find_packages(" ".join(stack))) or "number" in vocabulary["pin_headers"].found(" ".join(stack))
        for stack in stacks
    ]
    columns = [
        c
        for c in range(len(stacks))
        if (roles[c] == "number" or headed[c]) and numeric[c] > _NUMBERED_SHARE * len(body)
    ]
    names = [c for c, role in enumerate(roles) if role == "name"] or [
        c for c, role in enumerate(roles) if role == "number" and c not in columns
    ]
    if names and not columns:  # The numbers are headed by the part's name.
        columns = [c for c, stack in enumerate(stacks) if part_numbers(" ".join(stack)) and numeric[c] > len(body) / 2]
    if not columns and names and numeric[names[0]] > _ALL_NUMBERED_SHARE * len(body) and "number" in roles:
        columns, names = names[:1], [roles.index("number")]  # The two headers have changed places.
    described = [c for c, role in enumerate(roles) if role == "description"]
    if not names and described and are_pin_names([_text(row, described[0]) for row in body], vocabulary):
        names = described[:1]  # A transistor's pins are described by their names.
    if not names and any(roles[c] == "number" for c in columns):
        names = [
            c for c, role in enumerate(roles) if not role and are_pin_names([_text(r, c) for r in body], vocabulary)
        ]
    if not columns or not names:
        return None
    numbers: dict[int, Pinout] = {}
    for c in columns:
        if c == 0 or grid[first][c] is not grid[first][c - 1]:
            own = find_packages(" ".join(stacks[c]))
            numbers[c] = Pinout(own, table.location.evidence(), headed=bool(own))
    if len(numbers) == len(names) > 1 and _alternate(list(numbers), names):
        return _side_by_side(numbers, names, described, body), first
    last = described[-1] if described else None
    return _Layout(numbers, dict.fromkeys(numbers, names[0]), dict.fromkeys(numbers, last), len(stacks)), first


def _alternate(numbers: Sequence[int], names: Sequence[int]) -> bool:
    """Whether each column of numbers has a column of names of its own beside it."""
    return all(abs(number - name) == 1 for number, name in zip(numbers, names, strict=True))


def _side_by_side(
    numbers: dict[int, Pinout], names: Sequence[int], described: Sequence[int], body: Sequence[GridRow]
) -> _Layout:
    """Lists that stand side by side. One without a pin 1 goes on with the list to its left."""
    for left, right in pairwise(numbers):
        if not any("1" in _numbers(_text(row, right)) for row in body):
            numbers[right] = numbers[left]
    descriptions = {c: next((own for own in described if own > c), None) for c in numbers}
    return _Layout(numbers, dict(zip(numbers, names, strict=True)), descriptions, len(body[0]))


def _numbered_columns(row: GridRow) -> dict[str, int]:
    """The columns of a row that counts 1, 2, 3 ..., by their numbers."""
    texts = [cell.text.lower().removeprefix("pin").strip() if cell else "" for cell in row]
    columns = {text: column for column, text in enumerate(texts) if text.isdecimal()}
    return columns if len(columns) > 1 and list(columns) == [str(n + 1) for n in range(len(columns))] else {}


def _across(table: Table, grid: Sequence[GridRow], vocabulary: Vocabulary) -> list[Pinout]:
    """A table with the pin numbers across the top and a row for each package, as many ordering tables have."""
    columns = next(filter(None, map(_numbered_columns, grid[:_HEADER_ROWS])), {})
    pinouts = []
    for row in grid if columns else ():
        names = {number: clean(_text(row, c)) for number, c in columns.items() if not is_blank(_text(row, c))}
        if are_pin_names(list(names.values()), vocabulary):
            packages = [name for cell in cells_of(row) for name in find_packages(cell.text)]
            pins = [Pin(number, name, pin_role(name, "", vocabulary)) for number, name in names.items()]
            pinouts.append(Pinout(packages, table.location.evidence(), pins, headed=bool(packages)))
    return pinouts


def _unstacked(row: GridRow, layout: _Layout) -> list[GridRow]:
    """Without rules between them, all pins are in one row: each name takes the lines that stand nearest to it."""
    cell = row[min(layout.names.values())]
    names = lines_of(cell) if cell and cell.words else []
    if len(names) <= 1 or not any(len(lines_of(c)) >= len(names) / 2 + 1 for i in layout.numbers if (c := row[i])):
        return [row]

    def share(cell: Cell, name: TextLine) -> Cell:
        own = (line.text for line in lines_of(cell) if min(names, key=lambda n: abs(n.y - line.y)) is name)
        return replace(cell, text="\n".join(own))

    return [[cell and share(cell, name) for cell in row] for name in names]


def _add_pins(layout: _Layout, rows: Sequence[GridRow], vocabulary: Vocabulary) -> bool:
    added = False
    for row in (own for stack in rows for own in _unstacked(stack, layout)):
        for column, pinout in layout.numbers.items():
            name, description = _name(_text(row, layout.names[column])), _text(row, layout.descriptions[column])
            if is_blank(name) and pinout.pins and not description:
                name = pinout.pins[-1].name  # A merged cell, shown as an empty one.
            role = pin_role(name, description, vocabulary)
            pinout.descriptions.setdefault(name, description)
            known = {pin.number for pin in pinout.pins}
            fresh = [
                Pin(number, name, role)
                for number in _numbers(_text(row, column))
                if number not in known and len(name) < _LONGEST_NAME
            ]
            pinout.pins += fresh
            added |= bool(fresh)
    return added


def _packages_above(blocks: Sequence[Block], index: int) -> list[str]:
    """The packages that short lines above a table name, the nearest first."""
    page = blocks[index].location.page
    return [
        name
        for block in blocks[max(0, index - _CAPTION_BLOCKS) : index][::-1]
        if isinstance(block, Paragraph) and len(block.text) < _LONGEST_CAPTION and block.location.page == page
        for name in find_packages(block.text)
    ]


def find_pinouts(blocks: Sequence[Block], vocabulary: Vocabulary) -> tuple[list[Pinout], set[int]]:
    """The pinouts of all pin tables, and the places of those tables among the blocks."""
    pinouts: list[Pinout] = []
    places: set[int] = set()
    layout: _Layout | None = None
    for index, block in enumerate(blocks):
        if not isinstance(block, Table) or not (grid := block.grid()):
            continue
        if across := _across(block, grid, vocabulary):
            pinouts += across  # The table may list ordering codes as well, so it is left to the other steps.
            continue
        found = _layout(block, grid, vocabulary)
        resumes = (
            layout is not None and layout.width == len(grid[0]) and index - max(places, default=0) < _RESUMING_BLOCKS
        )
        if found and not (resumes and layout and _goes_on(layout, grid[found[1]])):
            layout = found[0]
            for pinout in layout.numbers.values():
                pinout.packages = pinout.packages or _packages_above(blocks, index)
                if all(pinout is not known for known in pinouts):
                    pinouts.append(pinout)
        elif not (resumes and layout and _goes_on(layout, grid[found[1] if found else 0])):
            layout = None
        if layout and _add_pins(layout, grid[found[1] if found else 0 :], vocabulary):
            places.add(index)
    return [pinout for pinout in pinouts if _is_plausible(pinout)], places


def _is_plausible(pinout: Pinout) -> bool:
    """Pins are numbered nearly without gaps, unlike the dimensions and type numbers that other tables list."""
    numbers = [int(pin.number) for pin in pinout.pins if pin.number.isdecimal()]
    return len(pinout.pins) > 1 and max(numbers, default=0) <= _SPARSEST * len(numbers)


def _goes_on(layout: _Layout, row: GridRow) -> bool:
    """Whether `row` has pins that the last table did not."""
    column, pinout = next(iter(layout.numbers.items()))
    numbers = _numbers(_text(row, column))
    return bool(numbers) and not {pin.number for pin in pinout.pins} & set(numbers)
