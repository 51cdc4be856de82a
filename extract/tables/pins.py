"""Pin tables: each pin's number, name and role, for each package."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache

from ...schema.evidence import Evidence
from ...schema.model import Pin, PinRole
from ...schema.packages import find_packages
from ..document import Block, Cell, Paragraph, Table
from ..lines import TextLine, lines_of
from ..notation.text import clean, fold, is_blank
from ..notation.vocabulary import Vocabulary
from .headers import GridRow, cells_of

_PAD = re.compile(r"ep|[a-z -]*pad|exposed.*|thermal.*|.*焊盘|散热片")
_MOST_PINS = 400


@dataclass(slots=True)
class Pinout:
    """The pins of one numbering. `packages` are the names in its header, or else nearest above its table."""

    packages: list[str]
    evidence: Evidence
    pins: list[Pin] = field(default_factory=list)
    headed: bool = False


@dataclass(frozen=True, slots=True)
class _Layout:
    numbers: dict[int, Pinout]
    name: int
    description: int | None
    width: int


@lru_cache(maxsize=2048)
def _numbers(text: str) -> list[str]:
    plain = fold(text.replace("\n", ",")) if len(text) < 200 else ""
    if _PAD.fullmatch(plain):
        return ["EP"]
    plain = re.sub(r"\([^()]*\)|,? ?(?:e-?pad|ep)$", "", plain).strip()
    if len(plain) > 60 or not re.fullmatch(
        r"(?:pin)?[a-h\d ,、/&;~.-]*\d,?", plain.replace("and", ",").replace("to", "-")
    ):
        return []
    found: list[str] = []
    for low, high, single in re.findall(r"(\d{1,3}) ?(?:-|~|to) ?(\d{1,3})|((?<![a-z])[a-h]?\d{1,3}|\d{1,3})", plain):
        found += [single.upper()] if single else map(str, range(int(low), int(high) + 1))
    return found[:_MOST_PINS]


def pin_role(name: str, description: str, vocabulary: Vocabulary) -> PinRole:
    """The name decides; the description does where the name is unknown, or says outright that the pin is unused."""
    plain = re.sub(r"[. ]|\(.*", "", fold(name))
    by_name = next((role for role in PinRole if plain in vocabulary["pin_names"].all_of(role)), None)
    said = [PinRole(role) for role in vocabulary["pin_descriptions"].found(description)]
    if by_name in (None, PinRole.TEST) and PinRole.NOT_CONNECTED in said and PinRole.TEST not in said:
        return PinRole.NOT_CONNECTED
    return by_name or (said[0] if said else PinRole.OTHER)


def _text(row: GridRow, column: int | None) -> str:
    cell = row[column] if column is not None and column < len(row) else None
    return cell.text if cell else ""


def _layout(table: Table, grid: Sequence[GridRow], vocabulary: Vocabulary) -> tuple[_Layout, int] | None:
    """The columns of a pin table, and its first row of pins."""
    first = next(
        (
            i
            for i, row in enumerate(grid[:5])
            if any(_numbers(cell.text.partition("\n")[0]) for cell in cells_of(row)[:4] if cell.row == i)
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
    columns = [c for c in range(len(stacks)) if (roles[c] == "number" or headed[c]) and numeric[c] > 0.4 * len(body)]
    names = [c for c, role in enumerate(roles) if role == "name"] or [
        c for c, role in enumerate(roles) if role == "number" and c not in columns
    ]
    if not columns and names and numeric[names[0]] > 0.7 * len(body) and "number" in roles:
        columns, names = names[:1], [roles.index("number")]  # The two headers have changed places.
    if not columns or not names:
        return None
    numbers: dict[int, Pinout] = {}
    for c in columns:
        if c == 0 or grid[first][c] is not grid[first][c - 1]:
            own = find_packages(" ".join(stacks[c]))
            numbers[c] = Pinout(own, table.location.evidence(), headed=bool(own))
    described = [c for c, role in enumerate(roles) if role == "description"]
    return _Layout(numbers, names[0], described[-1] if described else None, len(stacks)), first


def _unstacked(row: GridRow, layout: _Layout) -> list[GridRow]:
    """Without rules between them, all pins are in one row: each name takes the lines that stand nearest to it."""
    cell = row[layout.name]
    names = lines_of(cell) if cell and cell.words else []
    if len(names) < 2 or not any(len(lines_of(c)) >= len(names) / 2 + 1 for i in layout.numbers if (c := row[i])):
        return [row]

    def share(cell: Cell, name: TextLine) -> Cell:
        own = (line.text for line in lines_of(cell) if min(names, key=lambda n: abs(n.y - line.y)) is name)
        return replace(cell, text="\n".join(own))

    return [[cell and share(cell, name) for cell in row] for name in names]


def _add_pins(layout: _Layout, rows: Sequence[GridRow], vocabulary: Vocabulary) -> bool:
    added = False
    for row in (own for stack in rows for own in _unstacked(stack, layout)):
        name = clean(_text(row, layout.name))
        for column, pinout in layout.numbers.items():
            if is_blank(name) and pinout.pins and not _text(row, layout.description):
                name = pinout.pins[-1].name  # A merged cell, shown as an empty one.
            role = pin_role(name, _text(row, layout.description), vocabulary)
            known = {pin.number for pin in pinout.pins}
            fresh = [
                Pin(number, name, role)
                for number in _numbers(_text(row, column))
                if number not in known and len(name) < 30
            ]
            pinout.pins += fresh
            added |= bool(fresh)
    return added


def find_pinouts(blocks: Sequence[Block], vocabulary: Vocabulary) -> tuple[list[Pinout], set[int]]:
    """The pinouts of all pin tables, and the places of those tables among the blocks."""
    pinouts: list[Pinout] = []
    places: set[int] = set()
    layout: _Layout | None = None
    for index, block in enumerate(blocks):
        if not isinstance(block, Table) or not (grid := block.grid()):
            continue
        near = [
            b.text
            for b in blocks[max(0, index - 12) : index][::-1]
            if isinstance(b, Paragraph) and len(b.text) < 90 and b.location.page == block.location.page
        ]
        found = _layout(block, grid, vocabulary)
        resumes = layout is not None and layout.width == len(grid[0]) and index - max(places, default=0) < 9
        if found and not (resumes and layout and _goes_on(layout, grid[found[1]])):
            layout = found[0]
            for pinout in layout.numbers.values():
                pinout.packages = pinout.packages or [name for text in near for name in find_packages(text)]
            pinouts += layout.numbers.values()
        elif not (resumes and layout and _goes_on(layout, grid[found[1] if found else 0])):
            layout = None
        if layout and _add_pins(layout, grid[found[1] if found else 0 :], vocabulary):
            places.add(index)
    return [pinout for pinout in pinouts if len(pinout.pins) > 1], places


def _goes_on(layout: _Layout, row: GridRow) -> bool:
    """Whether `row` has pins that the last table did not."""
    column, pinout = next(iter(layout.numbers.items()))
    numbers = _numbers(_text(row, column))
    return bool(numbers) and not {pin.number for pin in pinout.pins} & set(numbers)
