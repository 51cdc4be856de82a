"""A bill of materials, read: its lines, each with the user's own cells."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from ...schema.errors import ChipxError
from ...schema.naming import fold
from ...schema.rows import TextRow
from ...schema.typed import plain
from ...schema.wording import some
from .columns import NAMING, Table, roles_of, tables_of
from .designators import designators, prefix_kind
from .files import read_sheets
from .footprints import package_of
from .part_numbers import Named, named_in
from .words import is_a, kinds_in, pattern

_STRUCK = re.compile(r"~~(.*?)~~", re.DOTALL)
_INVISIBLE = re.compile("[\u00ad\u202a-\u202e\u2060-\u2069]")
_COUNT = re.compile(r"[x×]?(\d{1,3}(?:[, ]\d{3})+(?!\d)|\d{1,9})(?:[.,](\d+))?")


@dataclass(frozen=True, slots=True, kw_only=True)
class Line:
    """One line. `row` is its line in the file, and `cells` has the user's text by column title.

    `code` is what to look up: `part_number` without a package or ratings beside it. `rivals` are the numbers in
    other columns with an equal claim to be the maker's. `value` is the number in the value column, if it has another.
    """

    row: int
    cells: dict[str, str]
    designators: tuple[str, ...]
    quantity: float | None
    part_number: str | None
    code: str | None
    rivals: tuple[str, ...]
    value: str | None
    maker: str | None
    footprint: str | None
    package: str | None
    populated: bool
    is_semiconductor: bool


@dataclass(frozen=True, slots=True)
class Bill:
    """The lines of a file, and a sentence for each thing in it that was passed over or is in doubt."""

    file: str
    lines: tuple[Line, ...]
    warnings: tuple[str, ...] = ()

    @property
    def titles(self) -> list[str]:
        """The user's columns."""
        return list(dict.fromkeys(title for line in self.lines for title in line.cells))


def _clean(cell: str) -> str:
    """What a correction struck through is left out; a cell that is all struck through is still read."""
    text = _STRUCK.sub(" ", cell).strip() or _STRUCK.sub(r"\1", cell)
    lines = plain(_INVISIBLE.sub("", text)).removeprefix("'").split("\n")
    return "\n".join(" ".join(line.split()) for line in lines)


def _said(table: Table, row: TextRow, *roles: str) -> list[str]:
    cells = (_clean(cell).replace("\n", " ") for cell in table.cells(row, *roles))
    return [cell for cell in cells if not is_a("blank", cell)]


def _quantity(table: Table, row: TextRow) -> float | None:
    found = next(filter(None, map(_COUNT.match, _said(table, row, "quantity"))), None)
    if found is None:
        return None
    number = float(f"{re.sub('[, ]', '', found[1])}.{found[2] or 0}")
    return int(number) if number.is_integer() else number


def _is_populated(table: Table, row: TextRow) -> bool:
    marker = pattern("left_off")
    filled = [cell for cell in table.cells(row, "designator", *NAMING) if cell.strip()]
    return not (
        _quantity(table, row) == 0
        or (filled and all(_STRUCK.fullmatch(cell.strip()) for cell in filled))
        or any(not is_a("no", cell) for cell in _said(table, row, "left_off"))
        or any(is_a("no", cell) or marker.search(cell) for cell in _said(table, row, "fitted"))
        or any(marker.search(cell) for cell in _said(table, row, *NAMING, "quantity"))
        or any(marker.match(cell.lstrip("(")) for cell in _said(table, row, "remark", "description"))
        or marker.search(table.title)
    )


def _is_semiconductor(
    table: Table, row: TextRow, places: Sequence[str], named: Named | None, package: str | None
) -> bool:
    """Letters of designators mislead, since a crystal may be Q1 and an LED U3; so words and packages count too."""
    kinds = set().union(*map(kinds_in, _said(table, row, "number", "value", "description", "footprint")))
    prefix = next(filter(None, map(prefix_kind, places)), None)
    numbered = named is not None and not is_a("passive_number", named.code)
    if prefix == "passive":
        return numbered and "passive" not in kinds and ("semiconductor" in kinds or package is not None)
    if "passive" in kinds:
        return numbered and ("semiconductor" in kinds or (package is not None and prefix is not None))
    return (
        bool(kinds)
        or prefix is not None
        or (numbered and named is not None and (package is not None or not named.weak))
    )


def _numbers(table: Table, row: TextRow) -> list[Named]:
    """What the row's cells name, the surest first. The maker's own number is taken in whatever form it has."""
    found = []
    for cell in _said(table, row, "part_number"):
        is_number = re.fullmatch(r"[ -~]*\d[ -~]*", cell) and not any(is_a(own, cell) for own in ("amount", "generic"))
        if named := named_in(cell) or (is_number and "://" not in cell and Named(cell, cell, True, None)):
            found.append(replace(named, weak=named.weak and cell.isdecimal() and not cell[5:]))
    roles = ("number", "value") if any(table.columns.get(role) for role in NAMING) else ("description",)
    found += filter(None, map(named_in, _said(table, row, *roles)))
    if not found:  # A description may mention any part, but starts only with its own.
        described = ((cell, named_in(cell)) for cell in _said(table, row, "description"))
        found += [own for cell, own in described if own and not own.weak and cell.split()[0] == own.code]
    return sorted(found, key=lambda named: (is_a("distributor_code", named.code) and "-" in named.code, named.weak))


def _are_kin(a: str, b: str) -> bool:
    """Whether one is the other with more letters, or with a library's words around it."""
    return fold(a) in fold(b) or fold(b) in fold(a)


def _rival_columns(table: Table) -> list[int]:
    """The columns with an equal claim to the part number. `MPN 2` and the like name alternates, and have none."""
    role = next((role for role in NAMING[:2] if table.columns.get(role)), "")
    places = table.columns.get(role, [])
    ranks = [roles_of(table.header[place]).get(role, (1, 0)) for place in places]
    alike = [rank[0] == ranks[0][0] if role == "part_number" else rank == ranks[0] for rank in ranks]
    return [place for place, is_alike in zip(places, alike, strict=True) if is_alike]


def _titles(header: Sequence[str], width: int) -> list[str]:
    """A title for every column, and none twice."""
    titles: list[str] = []
    for place, title in enumerate([*header, *[""] * (width - len(header))], 1):
        title = " ".join(title.split())
        titles.append(f"{title} ({place})".strip() if not title or title in titles else title)
    return titles


def _line(table: Table, row: TextRow, titles: Sequence[str]) -> Line | None:
    filled, quantity = [cell for cell in map(_clean, row.texts) if cell], _quantity(table, row)
    places = designators(",".join(map(_clean, table.cells(row, "designator", "other_side"))), quantity)
    numbers, footprints = _numbers(table, row), _said(table, row, "footprint")
    named, is_placed = next(iter(numbers), None), any(map(prefix_kind, places))
    is_described = _said(table, row, *NAMING, "description", "footprint") and (
        filled[1:] or (named and named.code == filled[0])
    )
    is_closing = any(is_a("closing", cell) for cell in filled[:1] + _said(table, row, *NAMING)[:1] * (not named))
    if not is_placed and (is_closing or not (is_described or (places and quantity))):
        return None
    package = next(filter(None, (*map(package_of, footprints), *(own.package for own in numbers))), None)
    is_semiconductor = _is_semiconductor(table, row, places, named, package)
    if named and named.weak and not is_semiconductor:
        named = None
    others = (named_in(_clean(row.texts[place])) for place in _rival_columns(table) if place < len(row.texts))
    values = (own.code for own in map(named_in, _said(table, row, "value")[:1]) if own and not own.weak)
    return Line(
        row=row.line,
        cells={
            title: cell for title, cell in zip(titles, row.texts, strict=False) if cell or not title.startswith("(")
        },
        designators=tuple(places),
        quantity=quantity if quantity is not None else len(places) or None,
        part_number=named.written if named else None,
        code=named.code if named else None,
        rivals=tuple(
            own.code for own in others if own and named and not own.weak and not _are_kin(own.code, named.code)
        ),
        value=next((code for code in values if named and not _are_kin(code, named.code)), None),
        maker=next(iter(_said(table, row, "maker")), None),
        footprint=next(iter(footprints), None),
        package=package,
        populated=_is_populated(table, row),
        is_semiconductor=is_semiconductor,
    )


def _rejoined(table: Table) -> Iterator[TextRow]:
    """Designators that an unquoted comma spread over cells, or that go on in the next row, are put back."""
    place = next(iter(table.columns.get("designator", ())), None)
    rows: list[TextRow] = []
    for row in table.rows:
        texts, last = list(row.texts), rows[-1].texts if rows else ()
        if place is not None and place < len(texts):
            while texts[len(table.header) :] and texts[place + 1 :] and prefix_kind(texts[place + 1].strip()):
                texts[place : place + 2] = [",".join(texts[place : place + 2])]
            if place < len(last) and last[place].rstrip().endswith(",") and row.filled == [texts[place]]:
                rows[-1] = TextRow(rows[-1].line, [*last[:place], last[place] + texts[place], *last[place + 1 :]])
                continue
        rows.append(TextRow(row.line, texts))
    return iter(rows)


def _lines(table: Table, path: Path, warnings: list[str]) -> list[Line]:
    rows, lines = list(_rejoined(table)), []
    titles = _titles(table.header, max((len(row.texts) for row in rows), default=0))
    for row in rows:
        if (line := _line(table, row, titles)) is None:
            if len(row.filled) == 1 and pattern("left_off").search(row.filled[0]) and not row.filled[0][40:]:
                table = replace(table, title=row.filled[0])  # It heads the parts that are left off.
            continue
        lines.append(line)
        if any(row.texts[len(table.header) :]) and sum(len(own.texts) > len(table.header) for own in rows) * 2 < len(
            rows
        ):
            warnings.append(
                f"{path} line {row.line}: {len(row.texts)} cells under a header of {len(table.header)}; "
                "if a cell holds the delimiter, quote it"
            )
    if torn := [line for line in lines if line.rivals and line.is_semiconductor]:
        names = " and ".join(repr(titles[place]) for place in _rival_columns(table))
        warnings.append(
            f"{path}: the columns {names} name different parts on line {some([str(line.row) for line in torn])}; "
            "choose one with --column"
        )
    return lines


def _with_column(table: Table, column: str) -> Table | None:
    """The table with the user's choice as its only part-number column, if it has that column."""
    places = [at for at, title in enumerate(table.header) if title.strip() == column]
    places = places or [at for at, title in enumerate(table.header) if title and fold(title) == fold(column)]
    if not places and column.isdecimal() and 0 < int(column) <= len(table.header):
        places = [int(column) - 1]
    columns = {role: own for role, own in table.columns.items() if role != "number"}
    return replace(table, columns=columns | {"part_number": places[:1]}) if places else None


def _without_repeats(tables: list[list[Line]]) -> list[list[Line]]:
    """Some exports list every part singly and again in groups. The fullest list is kept, and of equals the shortest."""
    placed = [{(place, line.code) for line in lines for place in line.designators} for lines in tables]
    order = sorted(range(len(tables)), key=lambda at: (-len(placed[at]), len(tables[at])))
    repeats = {at for n, at in enumerate(order) if placed[at] and any(placed[at] <= placed[own] for own in order[:n])}
    return [lines for at, lines in enumerate(tables) if at not in repeats]


def read_bill(path: str | Path, *, column: str | None = None) -> Bill:
    """The bill in a file. `column` is the title, or the number from 1, of the column with the makers' part numbers."""
    path, warnings = Path(path), list[str]()
    sheets = read_sheets(path, warnings)
    tables = [table for sheet in sheets if not sheet.hidden for table in tables_of(sheet, column)]
    for sheet in sheets:
        if sheet.hidden and any(_lines(table, path, []) for table in tables_of(sheet, column)):
            warnings.append(f"{path}: the sheet {sheet.title!r} is hidden; unhide it to have it read")
    if column is not None:
        chosen = [_with_column(table, column) for table in tables]
        if tables and not any(chosen):
            titles = dict.fromkeys(" ".join(title.split()) for table in tables for title in table.header if title)
            raise ChipxError(f"{path}: no column is called {column!r}; choose from {some(list(titles), 30)}")
        tables = [own or table for own, table in zip(chosen, tables, strict=True)]
    tables = [table for table in tables if table.is_sure and table.rows] or tables
    # A title that speaks of parts left off heads a later table; above the first it tells what the export did.
    tables[:1] = [replace(table, title="") for table in tables[:1]]
    if not tables:
        first = next((row.filled for sheet in sheets for row in sheet.rows if row.filled[1:]), [])
        titles_seen = f" (its first row has {some([repr(cell[:30]) for cell in first], 8)})" if first else ""
        raise ChipxError(f"{path}: no column of part numbers or designators found{titles_seen}; name one with --column")
    lines = [line for own in _without_repeats([_lines(table, path, warnings) for table in tables]) for line in own]
    if not lines:
        raise ChipxError(f"{path}: the bill has a header, but no lines")
    return Bill(path.name, tuple(lines), tuple(dict.fromkeys(warnings)))
