"""From the cells under known columns to rows, each with all that it shares with its neighbours."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from ...schema.model import Doubt, DoubtCode
from ..document import Cell, Location
from ..lines import TextLine, box_of, centre_of, least_confidence, lines_of
from ..notation.part_numbers import part_numbers
from ..notation.quantity import has_number, is_unit, parse_cell
from ..notation.settings import opening_symbol
from ..notation.text import clean, is_blank
from ..notation.vocabulary import Vocabulary
from ..tables.columns import BOUND_ROLES, VALUE_ROLES, Column, GridRow, Role, cells_of, covers, extent
from ..tables.row import Row
from .conditions import is_only_temperature
from .converted import mended_row
from .sharing import own_share
from .stacked import Piece, unstack, value_lines, with_wrapped_digits

_TEXT_ROLES = (Role.NAME, Role.SYMBOL, Role.CONDITIONS, Role.UNIT, Role.BOUND)
_TELLING_ROLES = (Role.NAME, Role.SYMBOL, Role.CONDITIONS, Role.BOUND)
_STARS = frozenset("*✻✱∗＊")
_SAME_LINE = 0.3  # In line heights: a unit this near to a value is beside it.
_TITLE_COLUMNS = 3  # A first cell across so many columns is a title.
_OFF_CENTRE = 0.225  # Of a merged cell's width: further from its middle, a value stands under one of its columns.


def _is_label_of_values(cell: Cell, row: Sequence[Cell]) -> bool:
    """A header such as `Rating` may also reach over the part numbers before the values."""
    first = cell.text.partition("\n")[0]
    is_label = first[:1].isalnum() and any(clean(first).startswith(name) for name in part_numbers(first)[:1])
    after = (other.text.partition("\n")[0] for other in row[row.index(cell) + 1 :])
    return (
        is_label
        and not has_number(first)
        and any(text[:1] in "+-−–±0123456789" and text and not part_numbers(text) for text in after)
    )


class _Band:
    """The cells of one or more grid rows that have the same value cells."""

    def __init__(
        self, cells: Sequence[Cell], places: dict[Cell, list[int]], columns: Sequence[Column], top: int
    ) -> None:
        self.texts: dict[Role, list[Cell]] = {role: [] for role in _TEXT_ROLES}
        self.values: dict[int, Cell] = {}
        self.widths: dict[int, list[int]] = {}
        self.cells = [cell for cell in cells if places[cell]]
        self.headers: dict[Cell, Column | None] = {}
        self.top = top
        self.spans_table = False
        for cell in self.cells:
            first = next((i for i in places[cell] if columns[i].role is not Role.IGNORED), places[cell][0])
            role = columns[first].role
            if role in VALUE_ROLES and _is_label_of_values(cell, self.cells):
                self.texts[Role.CONDITIONS].append(cell)
                self.headers[cell] = None
            elif role in VALUE_ROLES:
                self.values[first] = cell
                self.widths[first] = [i for i in places[cell] if columns[i].role in VALUE_ROLES]
            elif cell.text and role in _TEXT_ROLES:
                wide = len({columns[i].role for i in places[cell]}) > 1 and not first
                self.spans_table |= wide and len(places[cell]) >= _TITLE_COLUMNS
                self.texts[Role.NAME if wide else role].append(cell)
                self.headers[cell] = columns[first] if role is Role.CONDITIONS and len(places[cell]) == 1 else None

    def lines_by_column(self, role: Role) -> list[list[TextLine]]:
        """The lines of the cells in one role; those of cells that stand above one another together."""
        columns: dict[tuple[float, float], list[TextLine]] = {}
        for cell in self.texts[role]:
            columns.setdefault(extent(cell), []).extend(self.lines(cell))
        return list(columns.values())

    def lines(self, cell: Cell) -> list[TextLine]:
        """The cell's lines. A bare figure under a header such as `VCC` is that quantity's setting."""
        header = self.headers[cell]
        return [replace(x, text=_setting(header, x.text)) for x in lines_of(cell)] if header else lines_of(cell)


def _setting(column: Column | None, text: str) -> str:
    if column is None or not column.variant or "=" in text or not has_number(text):
        return text
    return f"{column.variant} = {text} {column.unit if text[-1].isdigit() else ''}".strip()


def _bands(body: Sequence[GridRow], columns: Sequence[Column], first_row: int) -> Iterator[_Band]:
    rows = [mended_row(cells_of(row), columns) for row in body]
    by_extent = {extent(cell): cell for row in rows for cell in row}
    under = {span: [i for i, c in enumerate(columns) if covers(cell, c.x0, c.x1)] for span, cell in by_extent.items()}
    places = {cell: under[extent(cell)] for row in rows for cell in row}

    def value_cells(item: tuple[int, list[Cell]]) -> object:
        """A value merged over two symbols is a row for each."""
        roles = {cell: columns[places[cell][0]].role for cell in item[1] if places[cell]}
        values = [cell for cell, role in roles.items() if role in VALUE_ROLES]
        symbols = [cell for cell, role in roles.items() if role is Role.SYMBOL and cell.text]
        return (values, symbols if any(cell.text for cell in values) else []) if values else item[0]

    for _, group in groupby(enumerate(rows, first_row), key=value_cells):
        numbered = list(group)
        yield _Band(list(dict.fromkeys(c for _, row in numbered for c in row)), places, columns, numbered[0][0])


def _own_lines(cell: Cell, role: Role, y: float | None) -> list[TextLine]:
    """A symbol's cell may have a line for each row that it spans, and a unit's one for a value that is not given."""
    lines = lines_of(cell)
    if y is None or len(lines) <= 1 or not cell.words or lines[1].text.startswith(("(", "（")):
        return lines
    are_units = role is Role.UNIT and all(is_unit(line.text) for line in lines)
    if are_units and cell.rows == 1:
        return lines[:1] if abs(lines[-1].y - y) > _SAME_LINE * lines[-1].height else lines[-1:]
    return [min(lines, key=lambda line: abs(line.y - y))] if are_units or len(lines) == cell.rows else lines


def _value_lines(band: _Band) -> dict[int, list[TextLine]]:
    units = [line for cell in band.texts[Role.UNIT] if "\n" in cell.text for line in lines_of(cell)]
    values = {index: value_lines(lines_of(cell), units) for index, cell in band.values.items() if cell.text}
    if any("\n" in cell.text for cells in band.texts.values() for cell in cells):
        return values
    spans = {index: extent(band.values[index]) for index in values}
    return {index: with_wrapped_digits(lines, spans[index][1] - spans[index][0]) for index, lines in values.items()}


def _height(band: _Band) -> float | None:
    return next((cell.words[0].y for cell in band.values.values() if cell.words), None)


def _with_own_qualifier(piece: Piece, band: _Band, bands: Sequence[_Band], vocabulary: Vocabulary) -> Piece:
    """A name's cell across several rows may have a line for each, such as its part or package."""
    cell, y = band.texts[Role.NAME][-1] if band.texts[Role.NAME] else None, _height(band)
    if cell is None or y is None or cell.rows == 1 or "\n" not in cell.text:
        return piece
    heights = [height for other in bands if cell in other.texts[Role.NAME] and (height := _height(other))]
    if not (share := own_share(lines_of(cell), heights, y, vocabulary)):
        return piece
    return replace(piece, name=[*piece.name[:-1], *share[0]], conditions=[*share[1], *piece.conditions])


def _own_conditions(cell: Cell, band: _Band, bands: Sequence[_Band]) -> str:
    """Conditions merged over several rows are for all, unless each line sets one quantity anew or names a part.

    Where nothing else tells the rows apart, a further line with a rank or a temperature is the row's beside it.
    """
    lines, y = lines_of(cell) if cell.rows > 1 and "\n" in cell.text else [], _height(band)
    sharing = [other for other in bands if lines and cell in other.texts[Role.CONDITIONS] and _height(other)]
    heights = list(map(_height, sharing))
    if len(lines) != len(heights) or y not in heights:
        return cell.text
    own = lines[heights.index(y)]
    firsts = {opening_symbol(line.text) or line.text for line in lines}
    are_alike = all(other.texts[role] == band.texts[role] for other in sharing for role in _TELLING_ROLES)
    if len(firsts) == 1 or (are_alike and all(part_numbers(line.text) for line in lines)):
        return own.text
    narrows = all(is_only_temperature(line.text) or not re.search("[=≤≥<>]", line.text) for line in lines[1:])
    adds = are_alike and narrows and "=" in lines[0].text and not lines[0].text.endswith(",")
    return "\n".join(dict.fromkeys((lines[0].text, own.text))) if adds else cell.text


def _pieces(band: _Band, bands: Sequence[_Band], vocabulary: Vocabulary) -> list[Piece]:
    values = _value_lines(band)
    if any(len(lines) > 1 for lines in values.values()) or _on_separate_lines(band, values):
        return unstack(values, {role: band.lines_by_column(role) for role in band.texts}, vocabulary)
    piece = Piece(0.0, {index: lines[0] for index, lines in values.items() if lines})
    y = next((line.y for line in piece.values.values()), None)
    for role, cells in band.texts.items():
        for cell in cells:
            text = _own_conditions(cell, band, bands) if role is Role.CONDITIONS else cell.text
            whole = [TextLine(_setting(band.headers[cell], text), 0.0, words=cell.words)]
            getattr(piece, role.value).extend(
                whole if role in (Role.NAME, Role.CONDITIONS) else _own_lines(cell, role, y)
            )
    return [_with_own_qualifier(piece, band, bands, vocabulary)]


def _on_separate_lines(band: _Band, values: dict[int, list[TextLine]]) -> bool:
    """A minimum on one line and a maximum on the next are two rows, where each has its own symbol or unit."""
    lines = [lines[0] for lines in values.values() if lines and lines[0].words]
    if not lines or max(line.y for line in lines) - min(line.y for line in lines) < lines[0].height:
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


def _indent(piece: Piece, columns: Sequence[Column]) -> float | None:
    words = piece.name[0].words if piece.name else ()
    return min(word.x0 for word in words) - columns[0].x0 if words else None


def _confidence(piece: Piece) -> float | None:
    """OCR's least confidence in the row's values and unit."""
    least = least_confidence(word for line in (*piece.values.values(), *piece.unit) for word in line.words)
    return None if least is None else round(least, 3)


def _is_off_centre(line: TextLine, spanned: Sequence[Column]) -> bool:
    """A value that is truly for a merged cell is centred in it."""
    x0, x1 = spanned[0].x0, spanned[-1].x1
    return bool(line.words) and abs(centre_of(line.words) - (x0 + x1) / 2) > _OFF_CENTRE * (x1 - x0)


def _is_under_no_bound(line: TextLine, spanned: Sequence[Column]) -> bool:
    """A lone figure across several bounds does not say which it is, unless it is centred on the typical value."""
    roles = {column.role for column in spanned}
    centred = roles == set(BOUND_ROLES) and not _is_off_centre(line, spanned)
    unclear = bool(spanned[0].bounds) or (Role.TYP in roles and len(roles) > 1 and not centred)
    return unclear and has_number(line.text) and [bound for bound, _ in parse_cell(line.text).terms] == ["value"]


def _put(row: Row, line: TextLine, spanned: Sequence[Column]) -> None:
    """Give the value its bound."""
    column, text = spanned[0], line.text
    if column.bounds and len(parts := re.split(r"\s*/\s*|\s+", clean(text))) == len(column.bounds):
        row.values.update(zip(map(str, column.bounds), parts, strict=True))
        return
    bound = str(column.role) if len({c.role for c in spanned}) == 1 else "value"
    if is_blank(text):
        row.values.setdefault(bound, text)
        return
    reasons = []
    if not is_blank(row.values.get(bound, "")):
        reasons.append(f"both {clean(row.values[bound])} and {clean(text)} are given as {bound}")
    row.values[bound] = text
    if column.unit and not row.unit and not any(term.unit for _, term in parse_cell(text).terms):
        row.unit = column.unit
    if _is_under_no_bound(line, spanned):
        reasons.append(f"{clean(text)} stands under no one column, so which bound it is is a guess")
    if any(word.adrift for word in line.words):
        reasons.append("its line is out of step with the header, so its columns are a guess")
    if column.guessed:
        reasons.append(f"its column's header is not known; taken as {column.role}")
    row.doubts += [Doubt(DoubtCode.AMBIGUOUS, reason) for reason in reasons]


def _dealt(columns: Sequence[Column]) -> list[Column]:
    """Part numbers in one cell over as many columns, where a rule is missing, have one column each."""
    dealt: list[Column] = []
    for (role, variant), alike in groupby(columns, key=lambda column: (column.role, column.variant)):
        run, names = list(alike), variant.split()
        one_each = role in VALUE_ROLES and len(run) == len(names) > 1 and all(map(part_numbers, names))
        one_each &= not any(other.variant == variant and other.role is not role for other in columns)
        dealt += [replace(c, variant=name) for c, name in zip(run, names, strict=True)] if one_each else run
    return dealt


def _own_figure(line: TextLine, spanned: Sequence[int], places: set[int]) -> TextLine:
    """Of as many figures in one cell as it spans parts, the one that is this part's."""
    figures, own = line.text.split(), [order for order, index in enumerate(spanned) if index in places]
    one_each = len(figures) == len(spanned) > 1 == len(own) and all(map(has_number, figures))
    return replace(line, text=figures[own[0]]) if one_each else line


def _column_groups(columns: Sequence[Column]) -> list[tuple[str, set[int]]]:
    """The value columns of each part, package or range. One that no group has of its own, all share."""
    groups: list[tuple[str, set[int]]] = []
    for index, column in enumerate(columns):
        if column.role not in VALUE_ROLES:
            continue
        own = next((places for variant, places in reversed(groups) if variant == column.variant), None)
        if own is None or (column.role in BOUND_ROLES and any(columns[i].role is column.role for i in own)):
            groups.append((column.variant, {index}))
        else:
            own.add(index)
    named = [(variant, places) for variant, places in groups if variant]
    plain = {index for variant, places in groups if not variant for index in places}
    taken = {columns[index].role for _, places in named for index in places}
    if named and all(columns[index].role not in taken for index in plain):
        return [(variant, places | plain) for variant, places in named]
    return groups


def _with_stars_spelt_out(piece: Piece, columns: Sequence[Column]) -> Piece:
    """A star among a grade's values stands for the same bound of the grade to its left."""
    values: dict[int, TextLine] = {}
    for index, line in sorted(piece.values.items()):
        left = [own for place, own in values.items() if columns[place].role is columns[index].role]
        values[index] = left[-1] if left and line.text in _STARS else line
    return replace(piece, values=values)


def _settings_over_values(band: _Band) -> list[tuple[str, set[int]]]:
    """A parameter may head its own value columns, each with a temperature."""
    heads = [(clean(cell.text), set(band.widths[index])) for index, cell in band.values.items()]
    are_settings = all("=" in text and is_only_temperature(text) and not has_number(text) for text, _ in heads)
    return heads if heads[1:] and are_settings else []


def _rows_of(
    band: _Band, piece: Piece, columns: Sequence[Column], groups: Sequence[tuple[str, set[int]]], stacked: bool
) -> Iterator[Row]:
    """The piece as a row; or one for each part or package, where these have value columns of their own."""
    if len(groups) > 1:
        piece = _with_stars_spelt_out(piece, columns)
    filled = {i: line for i, line in piece.values.items() if not is_blank(line.text)}
    # Without rules, a value that all parts share is set once, in the middle.
    alone = stacked and len(groups) > 1 and len(piece.values) == 1 and all(len(places) == 1 for _, places in groups)
    across = len(filled) == 1 and all(places.intersection(band.widths[i]) for i in filled for _, places in groups)
    by_part = any(part_numbers(variant) for variant, _ in groups) and not any(
        part_numbers(x.text) for x in piece.conditions
    )
    if not filled or alone or (across and len(groups) > 1 and not by_part):
        groups = [("", set(range(len(columns))))]
    location = _location(band, piece, stacked)
    for variant, places in groups:
        own = {i: line for i, line in piece.values.items() if places.intersection(band.widths[i])}
        if filled and not own.keys() & filled.keys():
            continue
        figures = {i: line for i, line in own.items() if i in filled}
        limits = [line for i, line in figures.items() if columns[i].role in (Role.MIN, Role.MAX)]
        row = Row(
            name="\n".join(line.text for line in piece.name),
            symbol="\n".join(line.text for line in piece.symbol if not is_blank(line.text)),
            conditions=[line.text for line in piece.conditions if not is_blank(line.text)],
            unit=" ".join(line.text for line in piece.unit),
            bound=" ".join(line.text for line in piece.bound),
            variant=variant,
            location=location,
            confidence=_confidence(piece),
            spans_table=band.spans_table or (stacked and not piece.values),
            unruled=stacked,
            indent=_indent(piece, columns),
            bold=bool(filled) and all(line.words and line.words[0].bold for line in limits or figures.values()),
        )
        for index, line in sorted(own.items()):
            spanned = band.widths[index]
            _put(row, _own_figure(line, spanned, places), [columns[k] for k in spanned if k in places])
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
    columns = _dealt(columns)
    groups = _column_groups(columns)
    bands = list(_bands(body, columns, first_row))
    for above, band in zip([None, *bands], bands, strict=False):
        if any(cell.text and cell.row >= band.top for cell in band.cells) and not _settings_over_values(band):
            pieces, own = _pieces(band, bands, vocabulary), groups
            if above and band.texts[Role.NAME] == above.texts[Role.NAME]:
                own = _settings_over_values(above) or groups
            rows += [row for piece in pieces for row in _rows_of(band, piece, columns, own, len(pieces) > 1)]
    return rows
