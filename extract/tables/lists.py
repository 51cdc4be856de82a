"""Values without a header of bounds: set as a list, as bare pairs of cells, or in a column for each quantity."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ...schema.model import Doubt, DoubtCode
from ...schema.packages import find_packages
from ...schema.units import parse_unit
from ..document import Cell, Location, Paragraph
from ..lines import box_of, group_lines, least_confidence, line_text
from ..notation.part_numbers import part_numbers
from ..notation.quantity import has_number, looks_like_symbol
from ..notation.text import clean, is_blank
from ..notation.vocabulary import Vocabulary
from .columns import GridRow, cells_of
from .headers import unit_in
from .list_items import Item, bounds_in, split_items, value_in, without_bullet
from .row import Row

_INDENT = 2.5  # Points; less is the difference between two letters' edges.
_DEEPEST_INDENT = 170.0  # Points; what starts further right is in another column.
_COLUMN_FROM = 150.0  # Points from the left of the page.
_LONGEST_HEADING = 110  # Characters of a line that names the items under it.
_STACKED_LINES = 4  # Fewer lines in a cell are one row's.
_FEWEST_LINES = 2
_MOSTLY = 0.5  # Of the pairs in a table, the share that must have a value with a unit.

_CLOSING_SYMBOL = re.compile(r"[(（,，] ?([A-Za-zθ][A-Za-z_]{1,6}) ?[)）]?$")
_NOTE_REFERENCE = re.compile(r" ?\((?i:see )?(?i:notes?) [^()]*\)")
_ASIDE = re.compile(r"\(.*\)|.*(?i:unless).*")
_SYMBOL = re.compile(r"[VIPTRθ][A-Z_]|T[a-z]{1,3}$|[VIP][a-z]{1,3}$")
_STARTS_AS_VALUE = re.compile(r"[-+±–−]? ?\d[^\t:：…]*$")
_IS_COMPLETE = re.compile(r"[.。]$|[:：] ?[^\s(]|\.{4}|(?:\. ){3}|…")  # A sentence, or an item whose value is a word.
_THETA = re.compile(r"R?[θΘ] ?J[A-Z]")
_CONDITION = re.compile(r"[(@]? ?(?:at )?\S{1,8} ?[=≤≥<>][^()]*\)?")


@dataclass(frozen=True, slots=True)
class _Heading:
    """A line that lends its words to the items under it. One that `has_value` is an item itself."""

    text: str
    left: float
    has_value: bool = False


def _row(name: str, value: str, location: Location, confidence: float | None = None) -> Row:
    name = without_bullet(name)
    named = _CLOSING_SYMBOL.search(_NOTE_REFERENCE.sub("", name))
    symbol = (
        named[1] if named and _SYMBOL.match(named[1]) else name if looks_like_symbol(name) and name.isupper() else ""
    )
    doubts = [] if name else [Doubt(DoubtCode.UNREADABLE, "its name is drawn, not written, and could not be read")]
    return Row(name or "?", symbol, values=bounds_in(value), location=location, confidence=confidence, doubts=doubts)


def _is_qualifier(name: str) -> bool:
    """A part, a package or a condition tells items apart, and names nothing itself."""
    plain = clean(name)
    first = re.split(r"[ ,(]", plain)[0]
    return bool(_CONDITION.fullmatch(plain) or part_numbers(first) or find_packages(plain))


class ListReader:
    """Reads one list line by line: a name may stand over several items, and a value under its name."""

    def __init__(self, vocabulary: Vocabulary, title: str = "") -> None:
        self._vocabulary = vocabulary
        self._headings: list[_Heading] = []
        self._awaiting: Item | None = None
        self._last: Item | None = None
        self._unclosed: Row | None = None
        self._column_heads: list[str] = []
        self._column_unit = ""
        self._named_columns: dict[float, str] = {}
        self._note_columns(title)

    def read(self, paragraph: Paragraph) -> list[Row]:
        """The rows of the next line. A line without a value is kept for the items that follow it."""
        left = paragraph.location.box[0] if paragraph.location.box else 0.0
        closes = paragraph.text.count(")") > paragraph.text.count("(") and paragraph.text.endswith(")")
        if self._unclosed and closes:
            self._unclosed.name += f" {paragraph.text}"
            self._unclosed = None
            return []
        items = self._items(paragraph.text)
        self._awaiting = next((item for item in items if not item.values), None)
        if not items and not self._heads_column(paragraph):
            self._take_heading(paragraph.text, left)
        rows = [row for item in items if item.values for row in self._rows(item, paragraph, left)]
        self._last = items[-1] if rows else None
        self._unclosed = rows[-1] if rows and rows[-1].name.count("(") > rows[-1].name.count(")") else None
        return rows

    def _items(self, text: str) -> Sequence[Item]:
        items = split_items(text)
        if not _STARTS_AS_VALUE.match(text) or not (value := value_in(text)):
            is_more = self._last and not (self._headings and not self._headings[-1].has_value)
            last = self._awaiting or (self._last if is_more and not self._headings[1:] else None)
            return [replace(item, name=item.name or last.name) for item in items] if last else items
        named = self._awaiting or (self._last if self._last and self._last.led else None)
        above = self._headings[-1] if self._headings else None
        if named is None and above and not above.has_value and self._vocabulary["quantities"].found(above.text):
            named = Item(self._headings.pop().text, ())
        return [replace(named, values=value[:1], remarks=value[1])] if named else []

    def _note_columns(self, text: str) -> bool:
        """Remember what a line names the columns of figures: thermal resistances, or parts."""
        fields = [field for field in map(clean, text.split("\t")) if field]
        if thetas := _THETA.findall(text):
            unit = next((unit for unit in re.findall(r"\(([^()]*)\)", clean(text)) if parse_unit(unit)), "")
            self._column_heads, self._column_unit = thetas, unit
        elif fields[1:] and self._vocabulary["headers"].whole(fields[-1]) == "unit":
            self._column_heads = [field for field in fields if not self._vocabulary["headers"].whole(field)]
            return True
        return False

    def _heads_column(self, paragraph: Paragraph) -> bool:
        """Part numbers far to the right head a column of figures, in as many lines as they need."""
        box, names = paragraph.location.box, part_numbers(paragraph.text)
        if not box or not names or "/".join(names) != paragraph.text or box[0] < _COLUMN_FROM:
            return False
        if self._last:
            self._named_columns, self._last = {}, None
        place = next((x for x in self._named_columns if box[0] < x < box[2]), (box[0] + box[2]) / 2)
        self._named_columns[place] = f"{self._named_columns.get(place, '')} {paragraph.text}".strip()
        self._column_heads = [text for _, text in sorted(self._named_columns.items())]
        return True

    def _take_heading(self, text: str, left: float) -> None:
        if self._note_columns(text) or len(text) > _LONGEST_HEADING or _IS_COMPLETE.search(text):
            self._keep_outer(left)
        elif self._wraps():
            self._headings[-1] = replace(self._headings[-1], text=f"{self._headings[-1].text} {text}")
        elif text.endswith(",") and _is_qualifier(text):
            self._headings.append(_Heading(text, left))  # The start of an item that lists its parts.
        elif not _ASIDE.fullmatch(clean(text)):
            self._keep_outer(left)
            self._headings.append(_Heading(without_bullet(text.split("\t")[0]).rstrip(";"), left))

    def _wraps(self) -> bool:
        return bool(self._headings) and self._headings[-1].text.endswith(",") and not self._headings[-1].has_value

    def _keep_outer(self, left: float) -> None:
        self._headings = [heading for heading in self._headings if _INDENT < left - heading.left < _DEEPEST_INDENT]

    def _leans_on(self, name: str, heading: _Heading) -> bool:
        """Whether an item that is not indented still needs the line above to make sense."""
        if not name or name[0] in "(（" or _is_qualifier(name):
            return not self._vocabulary["quantities"].found(name.partition("(")[0]) or not heading.has_value
        measures = self._vocabulary["quantities"].found
        is_pin = name.isupper() and name not in ("DC", "AC")
        return not heading.has_value and bool(measures(heading.text)) and not measures(name) and not is_pin

    def _parents(self, name: str, left: float) -> list[_Heading]:
        """The lines that an item stands under."""
        above = self._headings[-1] if self._headings else None
        if above is None or not self._leans_on(name, above) or left < above.left - _INDENT:
            self._keep_outer(left)
            if self._vocabulary["quantities"].found(name):
                self._headings = [heading for heading in self._headings if not heading.has_value]
        elif above.has_value and abs(left - above.left) <= _INDENT and self._headings[:-1]:
            self._headings.pop()  # Two items under one heading.
        elif above.has_value and abs(left - above.left) <= _INDENT and not _CONDITION.fullmatch(clean(name)):
            self._headings = []
        return list(self._headings)

    def _rows(self, item: Item, paragraph: Paragraph, left: float) -> list[Row]:
        name = without_bullet(item.name)
        if self._wraps():
            wrapped = self._headings.pop()
            name, left = f"{wrapped.text} {name}", wrapped.left
        parents = self._parents(name, left)
        words = [parent.text for parent in parents]
        qualifies = bool(parents) and _is_qualifier(name)
        if not parents or left - parents[-1].left > _INDENT:
            self._headings.append(_Heading(re.split("[:：]", name)[0], left, has_value=True))
        full = " ".join(words if qualifies else [*words, name])
        rows = []
        for index, value in enumerate(item.values):
            row = _row(full, value, paragraph.location, paragraph.confidence)
            row.symbol, row.unit = item.symbol or row.symbol, item.unit
            row.conditions = [name] * qualifies + list(item.remarks)
            self._name_column(row, index, len(item.values))
            rows += [row] * (not is_blank(value))
        return rows

    def _name_column(self, row: Row, index: int, count: int) -> None:
        head = self._column_heads[index] if len(self._column_heads) == count else ""
        is_bare = not row.unit and not any(map(value_in, row.values.values()))
        if _THETA.fullmatch(head) and (is_bare or count > 1):
            row.symbol, row.unit = head, row.unit or self._column_unit
        elif count > 1 and head:
            row.variant = head
        elif count > 1:
            row.doubts.append(Doubt(DoubtCode.AMBIGUOUS, f"it is one of {count} figures whose columns have no names"))


def read_boxed_list(body: Sequence[GridRow], vocabulary: Vocabulary) -> list[Row]:
    """A table of names and values without rules between its rows is a list, with a list's indents and headings."""
    rows = [cells for cells in map(cells_of, body) if any(cell.text for cell in cells)]
    is_drawn = all(cell.words or not cell.text for cells in rows for cell in cells)
    if not is_drawn or all(cells[-1].text.count("\n") < _STACKED_LINES for cells in rows):
        return []
    reader, found, values = ListReader(vocabulary), [], 0
    for cells in rows:
        on_the_right = set(cells[-1].words) if cells[1:] else set()
        for line in group_lines(word for cell in cells for word in cell.words):
            name, value = (line_text([w for w in line if (w in on_the_right) is side]) for side in (False, True))
            place = replace(cells[0].location, box=box_of(line))
            found += reader.read(Paragraph(f"{name}....{value}" if value else name, place, False, line[-1].confidence))
            values += bool(value)
    return found if len(found) > _MOSTLY * values else []


def _pairs(texts: Sequence[str]) -> list[tuple[str, str]]:
    """A row of one pair, or of two from tables side by side. A range may have been cut at its sign."""
    match texts:
        case [name, value, rest] if not value_in(value):
            return (
                [(name, f"{value} {rest}")] if has_number(value) or not value_in(rest) else [(f"{name} {value}", rest)]
            )
    pairs = list(zip(texts[::2], texts[1::2], strict=False))
    return [
        (m[1], f"{m[2]} {value}") if (m := re.fullmatch(r"(.+?) ?(V[A-Z]+ ?[-+] ?[\d.]+ ?~)", name)) else (name, value)
        for name, value in pairs
    ]


def _across(cells: Sequence[Cell]) -> Location:
    """The place of a whole row, as high as its last cell."""
    first, last = cells[0].location, cells[-1].location
    return replace(first, box=(first.box[0], *last.box[1:])) if first.box and last.box else first


def read_pairs(grid: Sequence[GridRow]) -> list[Row]:
    """The rows of a table that is only names and values, one side after the other."""
    sides: dict[int, list[Row]] = {}
    groups: dict[int, str] = {}
    readable = 0
    for cells in map(cells_of, grid):
        for side, (name, value) in enumerate(_pairs([cell.text for cell in cells])):
            if is_blank(value):
                groups[side] = name
            elif name:
                scores = [w.confidence for cell in cells for w in cell.words if w.confidence is not None]
                found = value_in(value)
                row = _row(name, found[0] if found else value, _across(cells), min(scores, default=None))
                row.group, row.conditions = groups.get(side, ""), list(found[1] if found else ())
                sides.setdefault(side, []).append(row)
                readable += bool(found)
    rows = [row for side in sides.values() for row in side]
    return rows if readable > _MOSTLY * len(rows) else []


def read_by_columns(grid: Sequence[GridRow]) -> list[Row]:
    """A line for each colour or mode, under heads such as `Current (mA)`. A column that never changes is a setting."""
    lines = [line for line in grid[1:] if line[0] and line[0].text and not has_number(line[0].text)]
    columns = {
        head: [(cell, line) for line in lines if (cell := line[head.column]) and has_number(cell.text)]
        for head in cells_of(grid[0])[1:]
        if unit_in(head.text)
    }
    if len(lines) < max(_FEWEST_LINES, len(grid) - 1) or not any(len(own) == len(lines) for own in columns.values()):
        return []
    names = {head: clean(head.text).replace(f"({unit_in(head.text)})", "").strip() for head in columns}
    fixed = {head for head, own in columns.items() if len(own) > 1 == len({cell.text for cell, _ in own})}
    settings = [f"{names[head]} = {columns[head][0][0].text} {unit_in(head.text)}" for head in columns if head in fixed]
    return [
        Row(
            names[head],
            conditions=[cells_of(line)[0].text, *settings],
            values={"value": cell.text},
            unit=unit_in(head.text),
            location=cell.location,
            confidence=least_confidence(cell.words),
        )
        for head, own in columns.items()
        for cell, line in (own if head not in fixed else ())
    ]
