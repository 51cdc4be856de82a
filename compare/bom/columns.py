"""Finding a bill's header, and what each of its columns holds."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import zip_longest

from ...schema.naming import fold
from ...schema.rows import Sheet, TextRow
from ...schema.typed import plain
from .designators import designators, prefix_kind
from .words import is_a, table

NAMING = ("part_number", "number", "value")  # The roles that may name a part, the surest first.
_PIECE = re.compile(r"[A-Za-z][A-Za-z #._*-]*|[\u4e00-\u9fff]+")
_ORDINAL = re.compile(r"(.*\D)(\d)")
_SOMEONE_ELSES = re.compile(r"(?i)alt|subst|second|replace|supplier|vendor|lcsc|digi|mouser|替代|代用|备选|供应商|立创")
_LONGEST_TITLE = 60
_MOSTLY = 0.5

Rank = tuple[int, int]


@cache
def _patterns() -> list[tuple[str, int, re.Pattern[str]]]:
    roles = table("headers").items()
    return [(role, rank, re.compile(own, re.IGNORECASE)) for role, entries in roles for rank, own in enumerate(entries)]


def _roles_of(title: str) -> dict[str, Rank]:
    name = fold(title.replace("#", "number"))
    stem, ordinal = found.groups() if (found := _ORDINAL.fullmatch(name)) else (name, "1")
    return {role: (int(ordinal), rank) for role, rank, own in reversed(_patterns()) if own.fullmatch(stem)}


@lru_cache(maxsize=4096)
def roles_of(title: str) -> dict[str, Rank]:
    """What a column of this title may hold, each with its rank among columns of that role."""
    title = plain(title)
    if len(title) > _LONGEST_TITLE or title.endswith(":"):
        return {}
    whole = _roles_of(title)
    if whole or _SOMEONE_ELSES.search(title) or re.search(r"\d", title):
        return whole
    return {role: rank for piece in reversed(_PIECE.findall(title)) for role, rank in _roles_of(piece).items()}


def header_strength(cells: Sequence[str]) -> int:
    """How many of a row's cells are titles; 0 where it is no header, or none of them names parts or places."""
    filled = [cell for cell in cells if cell.strip()]
    titles = [roles for cell in filled if (roles := roles_of(cell))]
    names = any(role in roles for roles in titles for role in (*NAMING, "designator", "description"))
    sure = any("part_number" in roles or "designator" in roles for roles in titles)
    is_line = any(re.fullmatch(r"[\d.]+", cell.strip()) or prefix_kind(cell.split(",")[0].strip()) for cell in filled)
    enough = len(titles) > 1 or sure or (len(filled) == 1 and any("number" in roles for roles in titles))
    return len(titles) if names and enough and not (is_line and len(titles) < 4) else 0


@dataclass(frozen=True, slots=True)
class Table:
    """The rows under one header. `columns` has the places of each role's columns, the best first."""

    title: str
    header: Sequence[str]
    rows: Sequence[TextRow]
    columns: dict[str, list[int]]

    def cells(self, row: TextRow, *roles: str) -> list[str]:
        """The row's cells in the columns of these roles."""
        places = (place for role in roles for place in self.columns.get(role, ()))
        return [row.texts[place] if place < len(row.texts) else "" for place in places]

    @property
    def is_sure(self) -> bool:
        """Whether it has what other tables of a document, or a title block, have not."""
        return any(role in self.columns for role in ("designator", "quantity", "part_number"))


def _filled(rows: Sequence[TextRow], place: int) -> list[str]:
    cells = (plain(row.texts[place]) for row in rows if place < len(row.texts) and len(row.filled) > 1)
    return [cell for cell in cells if not is_a("blank", cell)]


def _share_of_designators(cells: Sequence[str]) -> float:
    """A column of LCSC's codes, such as C1591, is no column of capacitors."""
    if all(is_a("distributor_code", cell) for cell in cells):
        return 0.0
    return sum(any(map(prefix_kind, designators(cell)[:3])) for cell in cells) / len(cells)


def _designator_column(titles: Sequence[dict[str, Rank]], rows: Sequence[TextRow]) -> int | None:
    """Of the columns that are titled so, the one that looks most like it; else any whose cells leave no doubt."""
    shares = {
        place: _share_of_designators(_filled(rows, place)[:200])
        for place, roles in enumerate(titles)
        if not roles or "designator" in roles or "maybe_designator" in roles
    }
    titled = [place for place in shares if "designator" in titles[place]]
    best = max(shares, key=lambda place: (shares[place] >= _MOSTLY, place in titled, shares[place]), default=None)
    if best is not None and shares[best] >= _MOSTLY:
        return best
    return max(titled, key=shares.__getitem__, default=None)


def _table(title: str, header: Sequence[str], rows: Sequence[TextRow]) -> Table:
    titles = [roles_of(own) for own in header]
    designator, ranked = _designator_column(titles, rows), dict[str, list[tuple[Rank, int, int]]]()
    for place, roles in enumerate(titles):
        cells = _filled(rows, place)
        for role, rank in roles.items() if place != designator else ():
            counts = sum(cell[0].isdigit() for cell in cells) >= _MOSTLY * len(cells)
            is_index = (
                cells[1:] and all(cell.strip(".") == str(n) for n, cell in enumerate(cells[:3], 1)) and rank[1] > 1
            )
            is_foreign = sum(is_a("distributor_code", cell) for cell in cells) > _MOSTLY * len(cells)
            unfit = (not counts or is_index) if role == "quantity" else role in NAMING and (is_foreign or is_index)
            if not unfit and role not in ("designator", "maybe_designator"):
                ranked.setdefault(role, []).append((rank, -len(cells), place))
    columns = {role: [place for *_, place in sorted(own)] for role, own in ranked.items()}
    if not any(role in columns for role in (*NAMING, "description")):
        columns["value"] = [place for place, roles in enumerate(titles) if not roles and place != designator]
    return Table(title, header, rows, columns | ({} if designator is None else {"designator": [designator]}))


def _with_merges(sheet: Sheet) -> list[TextRow]:
    """A cell that is merged downwards holds for each of its rows."""
    texts = {row.line: list(row.texts) for row in sheet.rows}
    for (line, column), (height, _) in sheet.merges.items():
        corner = texts.get(line, [])[column : column + 1]
        for below in range(line + 1, line + height) if corner else ():
            if any(own := texts.get(below, [])):
                own += [""] * (column + 1 - len(own))
                own[column] = corner[0]
    return [TextRow(line, own) for line, own in texts.items()]


def tables_of(sheet: Sheet, column: str | None = None) -> Iterator[Table]:
    """A table for each header; without any, one if a column holds designators. A row with `column` is a header."""
    rows = [row for row in (_with_merges(sheet) if sheet.merges else sheet.rows) if any(map(str.strip, row.texts))]
    starts = [
        at for at, row in enumerate(rows)
        if header_strength(row.texts) or (column and not column.isdecimal() and fold(column) in map(fold, row.filled))
    ]  # fmt: skip
    above: Sequence[str] = ()
    for start, end in zip(starts, [*starts[1:], len(rows)], strict=False):
        header = [
            " ".join(filter(None, dict.fromkeys(own))) for own in zip_longest(above, rows[start].texts, fillvalue="")
        ]
        is_twin = end == start + 1 and end < len(rows) and len(rows[start].filled) == len(rows[end].filled)
        above = header if is_twin else ()  # The same titles follow in another language.
        lone = rows[start - 1].filled if start else []
        yield _table(lone[0] if len(lone) == 1 else sheet.title, header, rows[start + 1 : end])
    if rows and not starts:
        found = _table(sheet.title, [""] * max(len(row.texts) for row in rows), rows)
        if "designator" in found.columns or (column and column.isdecimal()):
            is_titles = not any(
                sign.isdigit() for cell in rows[0].texts for sign in cell
            )  # In words that are not known.
            yield _table(sheet.title, rows[0].texts, rows[1:]) if is_titles else found
