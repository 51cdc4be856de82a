"""Pin tables: each pin's number, name and role, for each package."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import pairwise

from ...schema.evidence import Evidence
from ...schema.model import Origin, Pin, Unread
from ...schema.packages import find_packages
from ..document import Block, Cell, Paragraph, Table
from ..faults import contained
from ..lines import lines_beside, lines_of
from ..notation.part_numbers import part_numbers
from ..notation.pin_names import are_pin_names, pin_role, terminals_of
from ..notation.text import clean, fold, is_blank
from ..notation.vocabulary import Vocabulary
from .columns import GridRow, cells_of

_PAD = re.compile(r"ep|[a-z -]*pad|exposed.*|thermal.*|.*焊盘|散热片")
_TYPED_BAR = re.compile(r"[-_‾¯ ]{2,}([A-Za-z].*)")
_SPAN = re.compile(r"(?P<stem>[A-Za-z/]+) ?(?P<first>\d+) ?(?:[~-]|to) ?(?P=stem)?(?P<last>\d+)")
_NUMBERED_NAME = re.compile(r"(?i)pin ?(\d)[ .:]+([a-z]+)")
_SMALL_BOX = 12  # Cells.
_MOST_PINS = 400
_SPARSEST = 2  # The highest pin number over the number of pins; a table may leave out those not connected.
_LONGEST_CELL = 200  # Characters of a cell of pin numbers, with its asides.
_LONGEST_NUMBERS = 60  # Characters of the numbers alone.
_LONGEST_NAME = 30  # Characters; more is a description.
_LONGEST_CAPTION = 90  # Characters of a line that says which package a table is for.
_HEADER_ROWS = 5  # The most that stand above the first pin.
_NUMBER_COLUMNS = 4  # The first pin's number is in one of this many cells from the left.
_NUMBERED_SHARE = 0.4  # Of the rows; the rest are pins that only the other packages have.
_FEW_ROWS = 4  # More numbers than this are enough in a table of any length.
_ALL_NUMBERED_SHARE = 0.7  # Of the rows, for a column whose header does not say that it holds numbers.
_CAPTION_BLOCKS = 12  # How far above a table its package may be named; drawings put labels between.
_RESUMING_BLOCKS = 9  # The footer and the running head between two pieces of one table.


@dataclass(slots=True, eq=False)
class Pinout:
    """The pins of one numbering. `packages` are the names in its header, or else the nearest.

    `descriptions` are by pin name. A pinout has a `doubt` where its drawing can be read in another way.
    `labels` are the texts that may say to which parts it belongs: a caption, a column's head, a band, a heading.
    `beside` are the packages on the page of a legend or a symbol, which may be meant for them all.
    `by_version` has the pins whose numbers have an aside, such as `4 (fixed)`.
    """

    packages: list[str]
    evidence: Evidence
    pins: list[Pin] = field(default_factory=list)
    headed: bool = False
    descriptions: dict[str, str] = field(default_factory=dict)
    origin: Origin = Origin.TABLE
    doubt: str | None = None
    labels: tuple[str, ...] = ()
    beside: list[str] = field(default_factory=list)
    by_version: dict[str, list[Pin]] = field(default_factory=dict)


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
        r"(?:pin)?[a-h\d ,、/&;~.-]*\d[,、]?", plain.replace("and", ",").replace("to", "-")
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


def _are_terminals(texts: Sequence[str], vocabulary: Vocabulary) -> bool:
    """Whether a column of descriptions holds only names. It may list several packages, or all pins in one cell."""
    names = [clean(line) for line in (texts[0].split("\n") if len(texts) == 1 else texts)]
    return any(are_pin_names(own, vocabulary) for own in (names, list(dict.fromkeys(names)), names[: _FEW_ROWS - 1]))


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
    header = grid[: first - bool(first > 1 and _band(grid[first - 1]))]
    stacks = [[cell.text for cell in cells_of(stack) if cell.text] for stack in zip(*header, strict=True)]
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
        if (roles[c] == "number" or headed[c]) and numeric[c] > min(_NUMBERED_SHARE * len(body), _FEW_ROWS)
    ]
    names = [c for c, role in enumerate(roles) if role == "name"] or [
        c for c, role in enumerate(roles) if role == "number" and c not in columns
    ]
    if names and not columns:  # The numbers are headed by the part's name.
        columns = [c for c, stack in enumerate(stacks) if part_numbers(" ".join(stack)) and numeric[c] > len(body) / 2]
    if not columns and names and numeric[names[0]] > _ALL_NUMBERED_SHARE * len(body) and "number" in roles:
        columns, names = names[:1], [roles.index("number")]  # The two headers have changed places.
    described = [c for c, role in enumerate(roles) if role == "description"]
    numbered = [row for row in body if columns and _numbers(_text(row, columns[0]).partition("\n")[0])]
    if not names and described and _are_terminals([_text(row, described[0]) for row in numbered], vocabulary):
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
            own = find_packages(" ".join(stacks[c]).replace("\n", " "))
            heads = (text for text in stacks[c] if not vocabulary["pin_headers"].whole(text))
            numbers[c] = Pinout(own, table.location.evidence(), headed=bool(own), labels=tuple(heads))
    if not numbers:
        return None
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


def _spelt_out(names: dict[str, str], vocabulary: Vocabulary) -> dict[str, str]:
    """A regulator's pins may be given by their initials: G, I and O."""
    words = vocabulary["pin_initials"]
    spelt = {number: (words.whole(name) or "").upper() for number, name in names.items()}
    return spelt if all(spelt.values()) and are_pin_names(list(spelt.values()), vocabulary) else names


def _across(table: Table, grid: Sequence[GridRow], vocabulary: Vocabulary) -> list[Pinout]:
    """A table with the pin numbers across the top and a row for each package, as many ordering tables have."""
    columns = next(filter(None, map(_numbered_columns, grid[:_HEADER_ROWS])), {})
    pinouts = []
    for row in grid if columns else ():
        names = {number: clean(_text(row, c)) for number, c in columns.items() if not is_blank(_text(row, c))}
        if are_pin_names(list((names := _spelt_out(names, vocabulary)).values()), vocabulary):
            packages = [name for cell in cells_of(row) for name in find_packages(cell.text)]
            pins = [Pin(number, name, pin_role(name, "", vocabulary)) for number, name in names.items()]
            labels = tuple(cell.text for cell in cells_of(row) if part_numbers(cell.text))
            pinouts.append(Pinout(packages, table.location.evidence(), pins, headed=bool(packages), labels=labels))
    return pinouts


def _by_part(table: Table, grid: Sequence[GridRow], vocabulary: Vocabulary) -> list[Pinout]:
    """One column of numbers, and a column of names for each part."""
    if not any(_text(row, 0) == "1" for row in grid[:_HEADER_ROWS]):
        return []
    pinouts = _across(table, list(zip(*grid, strict=True)), vocabulary)
    return pinouts if pinouts[1:] and all(pinout.labels for pinout in pinouts) else []


def _in_one_cell(table: Table, vocabulary: Vocabulary) -> list[Pinout]:
    """`Pin 1 cathode` over `Pin 2 anode`, beside an outline and a symbol that only bear the numbers."""
    for cell in table.cells if len(table.cells) < _SMALL_BOX else ():
        lines = [_NUMBERED_NAME.fullmatch(clean(line)) for line in cell.text.split("\n")]
        names = {line[1]: line[2] for line in lines if line}
        if all(lines) and terminals_of(list(names.values()), vocabulary):
            pins = [Pin(number, name, pin_role(name, "", vocabulary)) for number, name in names.items()]
            return [Pinout([], table.location.evidence(), pins)]
    return []


def _unstacked(row: GridRow, layout: _Layout) -> list[GridRow]:
    """Without rules between them, all pins are in one row: each name takes the lines that stand nearest to it."""
    cell = row[min(layout.names.values())]
    names = lines_of(cell) if cell and cell.words else []
    if len(names) <= 1 or not any(len(lines_of(c)) >= len(names) / 2 + 1 for i in layout.numbers if (c := row[i])):
        return [row]

    def shares(cell: Cell) -> list[Cell]:
        return [replace(cell, text="\n".join(line.text for line in own)) for own in lines_beside(names, cell)]

    columns = [cell and shares(cell) for cell in row]
    return [[column[index] if column else None for column in columns] for index in range(len(names))]


def _each_name(name: str, count: int) -> list[str]:
    """The names of `count` pins that share a row: `IP, IN` and `D0~D3` give each its own."""
    names = re.split(r" ?[,、] ?", name.rstrip(",、"))
    if (span := _SPAN.fullmatch(name)) and abs(int(span["last"]) - int(span["first"])) + 1 == count:
        step = 1 if int(span["last"]) > int(span["first"]) else -1
        names = [f"{span['stem']}{int(span['first']) + step * index}" for index in range(count)]
    return names if len(names) == count else [name] * count


def _add_pins(layout: _Layout, row: GridRow, vocabulary: Vocabulary) -> bool:
    added = False
    for column, pinout in layout.numbers.items():
        name, description = _name(_text(row, layout.names[column])), _text(row, layout.descriptions[column])
        if is_blank(name) and pinout.pins and not description:
            name = pinout.pins[-1].name  # A merged cell, shown as an empty one.
        numbers = _numbers(_text(row, column)) if len(name) < _LONGEST_NAME else []
        known = {pin.number: pin.name for pin in pinout.pins}
        for number, own in zip(numbers, _each_name(name, len(numbers)), strict=True):
            pinout.descriptions.setdefault(own, description)
            pin = Pin(number, own, pin_role(own, description, vocabulary))
            if versions := vocabulary["pin_versions"].found(_text(row, column)):
                pinout.by_version.setdefault(versions[0], []).append(pin)
            if number not in known:
                pinout.pins.append(pin)
                added = True
            elif own and not versions and known[number] != own and number != "EP":
                pinout.doubt = f"the table names pin {number} both {known[number]} and {own}"
    return added


def _band(row: GridRow) -> str | None:
    """The text of a row that only names the packages or the parts of the pins below it."""
    texts = [cell.text for cell in cells_of(row) if cell.text]
    return texts[0] if len(texts) == 1 and (find_packages(texts[0]) or part_numbers(texts[0])) else None


def _under_band(layout: _Layout, band: str, table: Table) -> _Layout:
    own = find_packages(band)
    (column, last), *_ = layout.numbers.items()
    pinout = Pinout(own or last.packages, table.location.evidence(), headed=bool(own), labels=(band,))
    return replace(layout, numbers={column: pinout})


def _heads(layout: _Layout) -> set[str]:
    """The parts and the packages for which a table with several columns of numbers is."""
    heads = (pinout.labels[0] for pinout in layout.numbers.values() if pinout.labels and len(layout.numbers) > 1)
    return {head for head in heads if part_numbers(head) or find_packages(head)}


def _caption(pinouts: Sequence[Pinout], blocks: Sequence[Block], index: int, last: int) -> None:
    """Give a table's pinouts what the short lines since the `last` pin table say, the nearest first."""
    page = blocks[index].location.page
    above = blocks[max(last + 1, index - _CAPTION_BLOCKS) : index][::-1]
    lines = [b.text for b in above if isinstance(b, Paragraph) and b.location.page == page]
    lines = [line for line in lines if len(line) < _LONGEST_CAPTION]
    for pinout in pinouts:
        if not pinout.packages and len(pinouts) == 1:
            pinout.packages = [name for line in lines for name in find_packages(line)]
        if lines and not any(map(part_numbers, pinout.labels)):
            pinout.labels += (lines[0],)


def find_pinouts(
    blocks: Sequence[Block], unread: list[Unread], vocabulary: Vocabulary
) -> tuple[list[Pinout], set[int]]:
    """The pinouts of all pin tables, and the places of those tables among the blocks."""
    pinouts: dict[Pinout, None] = {}
    places: set[int] = set()
    layout: _Layout | None = None
    for index, block in enumerate(blocks):
        if not isinstance(block, Table) or not (grid := block.grid()):
            continue
        with contained("table", block.location.evidence(), unread):
            across = _across(block, grid, vocabulary) or _by_part(block, grid, vocabulary)
            if across := across or _in_one_cell(block, vocabulary):
                pinouts |= dict.fromkeys(across)  # The table may list ordering codes as well, so it is left to others.
                continue
            fresh, first = _layout(block, grid, vocabulary) or (None, 0)
            last = max(places, default=-1)
            if fresh and layout and _heads(fresh) and _heads(layout) and _heads(fresh) != _heads(layout):
                layout = None
            if not (
                layout
                and layout.width == len(grid[0])
                and index - last < _RESUMING_BLOCKS
                and _goes_on(layout, grid[first])
            ):
                layout = fresh
                _caption(list(dict.fromkeys(layout.numbers.values())) if layout else [], blocks, index, last)
            for stack in grid[first - bool(first and _band(grid[first - 1])) :]:
                if layout and len(layout.numbers) == 1 and (band := _band(stack)):
                    layout = _under_band(layout, band, block)
                elif layout and sum(_add_pins(layout, row, vocabulary) for row in _unstacked(stack, layout)):
                    pinouts |= dict.fromkeys(layout.numbers.values())
                    places.add(index)
    return [own for pinout in pinouts if _is_plausible(pinout) for own in _each_version(pinout)], places


def _each_version(pinout: Pinout) -> list[Pinout]:
    return [
        replace(
            pinout,
            pins=list({pin.number: pin for pin in (*pinout.pins, *own)}.values()),
            labels=(*pinout.labels, version),
        )
        for version, own in pinout.by_version.items()
    ] or [pinout]


def _is_plausible(pinout: Pinout) -> bool:
    """Pins are numbered nearly without gaps, unlike the dimensions and type numbers that other tables list."""
    numbers = [int(pin.number) for pin in pinout.pins if pin.number.isdecimal()]
    return len(pinout.pins) > 1 and max(numbers, default=0) <= _SPARSEST * len(numbers)


def _goes_on(layout: _Layout, row: GridRow) -> bool:
    """Whether `row` has pins that the last table did not."""
    column, pinout = next(iter(layout.numbers.items()))
    numbers = _numbers(_text(row, column))
    return bool(numbers) and not {pin.number for pin in pinout.pins} & set(numbers)
