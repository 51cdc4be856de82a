"""A table with a row for each part and a column for each quantity, turned into rows like any other table's."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from ...schema.model import BOUNDS
from ...schema.units import parse_unit
from ..document import Cell, Location
from ..lines import least_confidence
from ..notation.part_numbers import part_numbers
from ..notation.quantity import has_number, is_unit, parse_cell
from ..notation.settings import amounts_set
from ..notation.text import clean, is_blank
from ..notation.vocabulary import Vocabulary
from ..tables.headers import unit_in
from ..tables.option_tables import Listing, OptionTable, part_in
from ..tables.row import Row

_SYMBOL = re.compile(
    r"(?<![A-Za-z])[ΔZVIRTCLPQft](?:[A-Z][A-Za-z\d]{0,6}|[a-z]{1,2}\d?|znom)?(?:\([A-Z]{1,3}\))?(?![A-Za-z])"
)
_REFERENCE = re.compile(r"[A-Z]-\d{1,2}")
_AT = re.compile(r"(?:@|\bat )\s*([^\n@]*)")
_TESTED_AT = re.compile(r"(?:@|\bat |\bAT )\s*\S*")
_OPEN_AT = re.compile(r"(?:@|\bat)(?: ?/ ?\w+)?$")  # The next column says at what.
_CLOSING_BOUND = re.compile(r"(?i) (?:min|typ|max)\.?$")  # As in `µA Max`.
_BOUND_AFTER_SYMBOL = re.compile(r"(?i)(?<=[A-Z)]) +(?:min|max|typ|nom|(?:最小|最大|典型|标称|[上下]限)值?)\b\.?")
_BOUND_IN_SYMBOL = re.compile(r"[A-Z][A-Za-z\d]{0,3}(min|max|typ)(?: ?\(.*\))?")
_LIMIT_IN_CAPTION = re.compile(r"\b(V ?F) ?= ?([\d.]+ ?V) ?(?i:max)\.?,? ?(?:@|at) ?(I ?F ?= ?[\d.]+ ?m?A)")
_LONGEST_SYMBOL = 5  # Letters.


@dataclass(slots=True, eq=False)
class _Quantity:
    """What one column, or the bounds under one header, gives. It is `tested_at` the symbols after an @."""

    name: str
    symbol: str
    unit: str
    tested_at: str
    reference: str
    is_condition: bool
    shares_header: bool = False
    top: str = ""
    columns: dict[str, int] = field(default_factory=dict)
    settings: list["_Quantity"] = field(default_factory=list)


def _unit(lines: Sequence[str]) -> str:
    """The unit in brackets, on a line of its own or after a comma; the lowest that is no symbol, such as `H` or `C`."""
    closing = (_CLOSING_BOUND.sub("", clean(line)).rpartition(", ")[2] for line in reversed(lines))
    return next(filter(None, map(unit_in, reversed(lines))), "") or next(filter(parse_unit, closing), "")


def _own_share(cell: Cell, index: int) -> Cell:
    """A line of as many units as the cell has columns gives one to each."""
    *above, last = cell.text.split("\n")
    units = last.split()
    one_each = len(units) == cell.columns > 1 and all(map(is_unit, units))
    return replace(cell, text="\n".join((*above, f"({units[index - cell.column]})"))) if one_each else cell


def _symbol(lines: Sequence[str], unit: str, vocabulary: Vocabulary) -> str:
    """The lowest word that is shaped like a symbol, and is no setting and nothing that the quantity is tested at."""
    for line in reversed(lines):
        text = clean(line)
        for printed in (*amounts_set(text), f"({unit})"):
            text = text.replace(printed, " ")
        text = _TESTED_AT.sub(" ", text)
        words: list[str] = [word for word in _SYMBOL.findall(text) if word != unit and not _is_word(word, vocabulary)]
        if words and (len(text.split()) == 1 or len(words[-1]) > 1):
            return words[-1]
    return ""


def _is_word(text: str, vocabulary: Vocabulary) -> bool:
    too_long = text.isalpha() and len(text) > _LONGEST_SYMBOL
    return too_long or bool(vocabulary["headers"].whole(text) or vocabulary["options"].whole(text) == "no_symbol")


def _bound(lines: Sequence[str], vocabulary: Vocabulary) -> str:
    """The lowest word for a bound counts: `Max. output current` may stand over `Min.`."""
    for line in reversed(lines):
        if (role := vocabulary["headers"].whole(line)) in ("min", "typ", "max", "tolerance"):
            return role or ""
        if said := vocabulary["bounds"].found(line):
            return said[0]
        if subscript := _BOUND_IN_SYMBOL.fullmatch(clean(line)):
            return subscript[1].lower()
    return "value"


def _is_bound_cell(cell: Cell, vocabulary: Vocabulary) -> bool:
    """A header cell that says no more than a bound, a unit, or both."""
    lines = (_CLOSING_BOUND.sub("", clean(line)) for line in cell.text.split("\n"))
    return all(vocabulary["headers"].whole(line) or parse_unit(line) for line in lines)


def _quantity(stack: Sequence[Cell], vocabulary: Vocabulary) -> _Quantity:
    lines = [line for cell in stack for line in cell.text.split("\n")]
    own = [cell for cell in stack if not _is_bound_cell(cell, vocabulary)]
    unit, last = _unit(lines), clean(own[-1].text) if own else ""
    reference = next((clean(line) for line in lines if _REFERENCE.fullmatch(clean(line))), "")
    name = " ".join(clean(cell.text) for cell in own if clean(cell.text) != reference).replace(f"({unit})", "").strip()
    name = " ".join(_BOUND_AFTER_SYMBOL.sub("", name).split())
    is_condition = last.startswith(("@", "at ")) or any(
        "condition" in vocabulary["options"].found(c.text) for c in own if c.columns == own[-1].columns
    )
    if not unit and vocabulary["quantities"].found(name)[-1:] == ("ohm",):
        unit = "?"  # An Ω in a symbol font may have no text.
    symbol = _symbol([line.lstrip("@ ") for line in lines] if is_condition else lines, unit, vocabulary)
    return _Quantity(name, symbol, unit, " ".join(_AT.findall("\n".join(lines))), reference, is_condition)


def _gives_values(table: OptionTable, index: int, quantity: _Quantity) -> bool:
    texts = [cell.text for _, cells in table.records if (cell := cells[index]) and not is_blank(cell.text)]
    has_unit = bool(quantity.unit) or any(term.unit for text in texts[:1] for _, term in parse_cell(text).terms)
    return quantity.is_condition or (has_unit and 2 * sum(map(has_number, texts)) > len(texts))


def _lines_of_bounds(stack: Sequence[Cell], vocabulary: Vocabulary) -> list[str]:
    """The header's lines that hold only words for bounds."""
    lines = (line for cell in stack if cell.columns > 1 for line in cell.text.split("\n"))
    return [line for line in lines if all(vocabulary["headers"].whole(word) in BOUNDS for word in line.split())]


def _is_sliver(table: OptionTable, index: int) -> bool:
    """Rules that do not quite meet leave a column that has its header, like its cells, from a neighbour."""
    return table.stacks[index] in (table.stacks[index - 1], *table.stacks[index + 1 : index + 2])


def _is_test_column(quantity: _Quantity, last: _Quantity, vocabulary: Vocabulary) -> bool:
    """Under one header with a quantity, a column in another unit is what that is tested at: `IR @ VR` over µA and V."""
    unit, named = parse_unit(quantity.unit), vocabulary["quantities"].found(quantity.top)
    if last.is_condition or unit is None or unit == parse_unit(last.unit):
        return False
    kinds = {own.base} if (own := parse_unit(unit_in(quantity.top))) else set(named)
    is_other_kind = len(kinds) == 1 and unit.base in {"V", "A"} - kinds
    is_alike = last.name == quantity.name or (last.top == quantity.top and last.name.startswith(quantity.name))
    return bool(quantity.tested_at and is_alike) or (is_other_kind and last.top == quantity.top)


def _plain(quantity: _Quantity) -> tuple[str, str]:
    """What the columns of one quantity share, though the middle one is called its nominal value."""
    return re.sub(r"(?i)^(?:nominal |标称)", "", quantity.name).casefold(), quantity.unit


def _is_over_all(cell: Cell, table: OptionTable, vocabulary: Vocabulary) -> bool:
    """A title, or the word `Symbol` over all but the parts."""
    return cell.columns + (vocabulary["headers"].whole(cell.text) == "symbol") >= len(table.stacks)


def _quantities(table: OptionTable, vocabulary: Vocabulary) -> list[_Quantity]:
    found: list[_Quantity] = []
    first = table.records[0][1]
    for index, whole in enumerate(table.stacks):
        stack = [_own_share(cell, index) for cell in whole if not _is_over_all(cell, table, vocabulary)]
        is_label = not index or part_in(first[index]) or "marking" in vocabulary["options"].found(table.headers[index])
        if is_label or not stack or (first[index] is first[index - 1] and _is_sliver(table, index)):
            continue
        quantity, last = _quantity(stack, vocabulary), found[-1] if found else None
        bound = _bound([line for cell in stack for line in cell.text.split("\n")], vocabulary)
        if not _gives_values(table, index, quantity):
            continue
        listed = [
            b
            for b in BOUNDS
            if any(b in vocabulary["bounds"].found(line) for line in _lines_of_bounds(stack, vocabulary))
        ]
        is_next_bound = last is not None and not last.is_condition and _plain(last) == _plain(quantity)
        if len(listed) > 1:  # One header for several bounds. Whatever its order, the columns rise from left to right.
            bound = listed[min(len(last.columns), len(listed) - 1) if last and is_next_bound else 0]
        quantity.shares_header = stack[0].columns > stack[-1].columns
        if last and is_next_bound and bound not in last.columns:
            last.columns[bound] = index
            continue
        quantity.top = next(cell.text for cell in whole if not _is_over_all(cell, table, vocabulary))
        if last and _is_test_column(quantity, last, vocabulary):
            quantity.is_condition = True
            quantity.symbol = next(iter(_SYMBOL.findall(quantity.tested_at)), quantity.symbol)
        quantity.is_condition |= bool(last and _OPEN_AT.search(last.name))
        quantity.columns[bound] = index
        found.append(quantity)
    return _with_settings(found)


def _with_settings(columns: Sequence[_Quantity]) -> list[_Quantity]:
    """Each quantity with the columns that it is tested at: those that it names, or else the test column after it."""
    for column in columns:
        is_tested_at = any(
            column.symbol in re.findall(r"\w+", other.tested_at) for other in columns if other is not column
        )
        column.is_condition |= is_tested_at and column.shares_header and not column.tested_at
    quantities = [quantity for quantity in columns if not quantity.is_condition]
    for order, column in enumerate(columns):
        users = [q for q in quantities if q is not column and column.symbol in re.findall(r"\w+", q.tested_at)]
        before = [quantity for quantity in columns[:order] if not quantity.is_condition]
        namesakes = sum(other.symbol == column.symbol for other in columns)
        users = [quantity for quantity in users if namesakes == 1 or quantity in before[-1:]]
        beside = (q for q in before[-1:] if not users or (q.top is column.top and not q.tested_at))
        for quantity in (*users, *(beside if column.is_condition else ())):
            quantity.settings.append(column)
    return quantities


def _place(cells: Sequence[Cell]) -> Location:
    boxes = [box for cell in cells if (box := cell.location.box)]
    if not boxes:
        return cells[0].location
    x0, top, x1, bottom = zip(*boxes, strict=True)
    return replace(cells[0].location, box=(min(x0), min(top), max(x1), max(bottom)))


def _row(quantity: _Quantity, cells: Sequence[Cell | None], parts: str) -> Row | None:
    own = {bound: cell for bound, index in quantity.columns.items() if (cell := cells[index])}
    if not any(has_number(cell.text) for cell in own.values()):
        return None
    tests = [
        (s, cell) for s in quantity.settings if (cell := cells[max(s.columns.values())]) and not is_blank(cell.text)
    ]
    settings = [f"{s.symbol} = {cell.text} {s.unit}" if s.symbol and s.unit else cell.text for s, cell in tests]
    least = least_confidence(word for cell in own.values() for word in cell.words)
    return Row(
        name=quantity.name,
        symbol=quantity.symbol,
        conditions=[*settings, *amounts_set(quantity.name)],
        values={bound: cell.text for bound, cell in own.items()},
        unit=quantity.unit,
        variant=parts,
        group=quantity.reference,
        location=_place([*own.values(), *(cell for s, cell in tests if s.is_condition)]),
        confidence=None if least is None else round(least, 3),
    )


def catalogue_rows(table: OptionTable, vocabulary: Vocabulary) -> Iterator[Row]:
    """One row for each record and quantity. A record for a nominal voltage names the parts that end in it."""
    quantities = _quantities(table, vocabulary)
    records: dict[tuple[Cell | None, ...], list[str]] = {}
    for name, cells in table.records:
        records.setdefault(tuple(cells), []).append(f"-{name}" if table.listing is Listing.VOLTAGES else name)
    for line, names in records.items():
        printed = [clean(cell.text) for cell in dict.fromkeys(line) if cell and len(part_numbers(cell.text)) > 1]
        parts = ", ".join((*printed, *(name for name in names if not any(name in part_numbers(t) for t in printed))))
        yield from filter(None, (_row(quantity, line, parts) for quantity in quantities))


def caption_rows(table: OptionTable) -> Iterator[Row]:
    """A limit that all the parts share may stand above their table: `VF = 0.9 V max. @ IF = 10 mA`."""
    for line in table.above:
        if found := _LIMIT_IN_CAPTION.search(clean(line.text)):
            yield Row(symbol=found[1], values={"max": found[2]}, conditions=[found[3]], location=line.location)


def references(row: Row) -> list[str]:
    """The columns of a chart, such as `E-1`, that stand in the place of the row's values."""
    return [clean(text) for text in row.values.values() if _REFERENCE.fullmatch(clean(text))]


def as_referred_to(row: Row, referrers: dict[str, Row]) -> Row:
    """A chart's row under the name and conditions of the row that it fills."""
    if not (referrer := referrers.get(row.group)):
        return row
    conditions = [*row.conditions, *referrer.conditions]
    return replace(row, name=referrer.name, symbol=referrer.symbol or row.symbol, conditions=conditions, group="")
