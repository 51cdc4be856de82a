"""From the cells under known columns to rows, each with all that it shares with its neighbours."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from ...schema.model import Doubt, DoubtCode
from ..document import Cell, Location
from ..lines import TextLine, box_of, lines_of
from ..notation.quantity import has_number, parse_cell
from ..notation.text import clean, is_blank
from ..notation.vocabulary import Vocabulary
from ..tables.headers import VALUE_ROLES, Column, GridRow, Role, cells_of, covers, extent
from ..tables.row import Row
from .stacked import Piece, unstack, value_lines

_TEXT_ROLES = (Role.NAME, Role.SYMBOL, Role.CONDITIONS, Role.UNIT)


class _Band:
    """The cells of one or more grid rows that have the same value cells."""

    def __init__(
        self, cells: Sequence[Cell], places: dict[Cell, list[int]], columns: Sequence[Column], top: int
    ) -> None:
        self.texts: dict[Role, list[Cell]] = {role: [] for role in _TEXT_ROLES}
        self.values: dict[int, Cell] = {}
        self.widths: dict[int, list[int]] = {}
        self.cells = [cell for cell in cells if places[cell]]
        self.top = top
        self.spans_table = False
        for cell in self.cells:
            first = places[cell][0]
            role = columns[first].role
            if role in VALUE_ROLES:
                self.values[first] = cell
                self.widths[first] = [i for i in places[cell] if columns[i].role in VALUE_ROLES]
            elif cell.text and role in _TEXT_ROLES:
                wide = len({columns[i].role for i in places[cell]}) > 1 and not first
                self.spans_table |= wide and len(places[cell]) > 2
                self.texts[Role.NAME if wide else role].append(cell)


def _bands(body: Sequence[GridRow], columns: Sequence[Column], first_row: int) -> Iterator[_Band]:
    rows = list(map(cells_of, body))
    by_extent = {extent(cell): cell for row in rows for cell in row}
    under = {span: [i for i, c in enumerate(columns) if covers(cell, c.x0, c.x1)] for span, cell in by_extent.items()}
    places = {cell: under[extent(cell)] for row in rows for cell in row}

    def value_cells(item: tuple[int, list[Cell]]) -> object:
        return [c for c in item[1] if places[c] and columns[places[c][0]].role in VALUE_ROLES] or item[0]

    for _, group in groupby(enumerate(rows, first_row), key=value_cells):
        numbered = list(group)
        yield _Band(list(dict.fromkeys(c for _, row in numbered for c in row)), places, columns, numbered[0][0])


def _own_lines(cell: Cell, y: float | None) -> list[TextLine]:
    """A unit or symbol cell that spans several rows may have a line for each."""
    lines = lines_of(cell)
    if y is None or len(lines) < 2 or cell.rows < len(lines) or not cell.words or lines[1].text.startswith(("(", "（")):
        return lines
    return [min(lines, key=lambda line: abs(line.y - y))]


def _pieces(band: _Band, vocabulary: Vocabulary) -> list[Piece]:
    values = {index: value_lines(lines_of(cell)) for index, cell in band.values.items() if cell.text}
    if any(len(lines) > 1 for lines in values.values()) or _on_separate_lines(band, values):
        texts = {role: [line for cell in cells for line in lines_of(cell)] for role, cells in band.texts.items()}
        return unstack(values, texts, vocabulary)
    piece = Piece(0.0, {index: lines[0] for index, lines in values.items() if lines})
    y = next((line.y for line in piece.values.values()), None)
    for role, cells in band.texts.items():
        for cell in cells:
            whole = role in (Role.NAME, Role.CONDITIONS)
            getattr(piece, role.value).extend(
                [TextLine(cell.text, 0.0, words=cell.words)] if whole else _own_lines(cell, y)
            )
    return [piece]


def _on_separate_lines(band: _Band, values: dict[int, list[TextLine]]) -> bool:
    """A minimum on one line and a maximum on the next are two rows, where each has its own symbol or unit."""
    lines = [lines[0] for lines in values.values() if lines and lines[0].words]
    if len(lines) < 2 or max(line.y for line in lines) - min(line.y for line in lines) < lines[0].height:
        return False
    return any("\n" in cell.text for role in (Role.SYMBOL, Role.UNIT, Role.CONDITIONS) for cell in band.texts[role])


def _location(band: _Band, piece: Piece, stacked: bool) -> Location:
    own = [cell for cell in band.cells if cell.row >= band.top] or band.cells
    place = own[0].location
    boxes = [box for cell in band.cells if (box := cell.location.box)]
    if not boxes:
        return place
    _, top, _, bottom = min(
        (box for cell in (*band.values.values(), *own) if (box := cell.location.box)), key=lambda b: b[3] - b[1]
    )
    if stacked and (words := [word for line in piece.values.values() for word in line.words]):
        top, bottom = box_of(words)[1] - 1, box_of(words)[3] + 1
    return replace(place, box=(min(box[0] for box in boxes), top, max(box[2] for box in boxes), bottom))


def _confidence(piece: Piece) -> float | None:
    """OCR's least confidence in the row's values and unit."""
    scores = [
        w.confidence for line in (*piece.values.values(), *piece.unit) for w in line.words if w.confidence is not None
    ]
    return round(min(scores), 3) if scores else None


def _is_off_centre(line: TextLine, spanned: Sequence[Column]) -> bool:
    """A value that is truly for a merged cell is centred in it."""
    x0, x1 = spanned[0].x0, spanned[-1].x1
    return bool(line.words) and abs(line.words[0].x0 + line.words[-1].x1 - x0 - x1) > 0.45 * (x1 - x0)


def _put(row: Row, line: TextLine, spanned: Sequence[Column]) -> None:
    """Give the value its bound. A cell across several bounds does not say which it is."""
    column, text = spanned[0], line.text
    if column.bounds and len(parts := re.split(r"\s*/\s*|\s+", clean(text))) == len(column.bounds):
        row.values.update(zip(map(str, column.bounds), parts, strict=True))
        return
    roles = {c.role for c in spanned}
    row.values[str(column.role) if len(roles) == 1 else "value"] = text
    if is_blank(text):
        return
    row.unit = row.unit or column.unit
    unclear = column.bounds or (
        Role.TYP in roles and (len(roles) == 2 or (len(roles) == 3 and _is_off_centre(line, spanned)))
    )
    if unclear and has_number(text) and [bound for bound, _ in parse_cell(text).terms] == ["value"]:
        row.doubts.append(
            Doubt(DoubtCode.AMBIGUOUS, f"{clean(text)} stands under no one column, so which bound it is is a guess")
        )
    if any(word.adrift for word in line.words):
        row.doubts.append(
            Doubt(DoubtCode.AMBIGUOUS, "its line is out of step with the header, so its columns are a guess")
        )
    if column.guessed:
        row.doubts.append(Doubt(DoubtCode.AMBIGUOUS, f"its column's header is not known; taken as {column.role}"))


def _rows_of(band: _Band, piece: Piece, columns: Sequence[Column], stacked: bool) -> Iterator[Row]:
    """The piece as a row; or one for each part or package, where these have value columns of their own."""
    variants = list(dict.fromkeys(c.variant for c in columns if c.role in VALUE_ROLES))
    filled = {i: line for i, line in piece.values.items() if not is_blank(line.text)}
    reach = {i: {columns[k].variant for k in band.widths[i]} for i in filled}
    # Without rules, a value that all parts share is set once, in the middle.
    shared = len(variants) > 1 and len(filled) == 1 and (stacked or len(*reach.values()) == len(variants))
    shared = shared and len(piece.values) == 1
    location = _location(band, piece, stacked)
    for variant in [""] if shared or not filled else variants:
        own = {
            i: line
            for i, line in piece.values.items()
            if shared or not filled or variant in {columns[k].variant for k in band.widths[i]}
        }
        if filled and not own.keys() & filled.keys():
            continue
        row = Row(
            name="\n".join(line.text for line in piece.name),
            symbol="\n".join(line.text for line in piece.symbol if not is_blank(line.text)),
            conditions=[line.text for line in piece.conditions if not is_blank(line.text)],
            unit=" ".join(line.text for line in piece.unit),
            variant=variant,
            location=location,
            confidence=_confidence(piece),
            spans_table=band.spans_table or (stacked and not piece.values),
        )
        for index, line in sorted(own.items()):
            _put(
                row,
                line,
                [columns[k] for k in band.widths[index] if shared or not filled or columns[k].variant == variant],
            )
        if piece.borrows_name and row.values and location.line_of_y:
            row.doubts.append(
                Doubt(DoubtCode.AMBIGUOUS, "its line has no name, so which parameter it is of is a guess")
            )
        if piece.unsure:
            row.doubts.append(
                Doubt(DoubtCode.AMBIGUOUS, "its cells have different numbers of lines, so they may not line up")
            )
        yield row


def read_rows(body: Sequence[GridRow], columns: Sequence[Column], first_row: int, vocabulary: Vocabulary) -> list[Row]:
    """Every row of `body` as printed, titles and fragments too. `first_row` is its place in the grid."""
    rows: list[Row] = []
    for band in _bands(body, columns, first_row):
        if any(cell.text and cell.row >= band.top for cell in band.cells):
            pieces = _pieces(band, vocabulary)
            rows += [row for piece in pieces for row in _rows_of(band, piece, columns, len(pieces) > 1)]
    return rows
