"""CSV and XLSX that open correctly in a spreadsheet, and in which text never becomes a formula."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from typing import Any

from rich.cells import cell_len

Cell = str | float | bool | None

_FORMULA_STARTS = ("=", "+", "-", "@")
_HARMLESS = re.compile(r"-|[-+]?\d+(\.\d+)?([eE][-+]?\d+)?")
_CONTROLS = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f]")
_LONGEST_TEXT = 32767  # What a cell of a workbook can hold.
_MEASURED_ROWS = 2000
_WIDEST_COLUMN = 60
_CREATED = datetime(2000, 1, 1)  # Fixed, so that the same input gives the same bytes.


def inert(text: str) -> str:
    """`text` for a CSV cell: behind an apostrophe if a spreadsheet would take it for a formula."""
    text = _CONTROLS.sub("\ufffd", text)
    start = unicodedata.normalize("NFKC", text).strip()
    risky = text.startswith(("\t", "\r")) or (start.startswith(_FORMULA_STARTS) and not _HARMLESS.fullmatch(start))
    return f"'{text}" if risky else text


def bracketed(text: str) -> str:
    """`text` for a file that a database imports: in brackets where `inert` would leave an apostrophe in the data."""
    return f"({text})" if inert(text).startswith("'") and not text.startswith("'") else text


def _csv_cell(cell: Cell) -> str:
    if cell is None:
        return ""
    if isinstance(cell, bool):
        return "true" if cell else "false"
    return inert(cell) if isinstance(cell, str) else f"{Decimal(str(cell)).normalize():f}"


def csv_bytes(rows: Iterable[Sequence[Cell]], *, bom: bool = True) -> bytes:
    """UTF-8 CSV. Excel needs the byte-order mark to show Chinese; some importers need `bom=False`."""
    buffer = io.StringIO()
    csv.writer(buffer).writerows([_csv_cell(cell) for cell in row] for row in rows)
    return buffer.getvalue().encode("utf-8-sig" if bom else "utf-8")


@dataclass(frozen=True, slots=True)
class Sheet:
    """One worksheet. `fills` gives a colour such as `#FFF2CC` by (row, column), counted from 0 within `rows`.

    `links` leads from such a cell to a sheet's name and one of its rows.
    """

    name: str
    header: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    frozen_columns: int = 1
    fills: Mapping[tuple[int, int], str] = field(default_factory=dict)
    links: Mapping[tuple[int, int], tuple[str, int]] = field(default_factory=dict)


def xlsx_bytes(sheets: Iterable[Sheet]) -> bytes:
    """A workbook with frozen, filterable headers. Text is stored as text and numbers as numbers."""
    import xlsxwriter

    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as workbook:
        workbook.set_properties({"created": _CREATED})
        for sheet in sheets:
            _write_sheet(workbook, sheet)
    return buffer.getvalue()


def _write_sheet(workbook: Any, sheet: Sheet) -> None:
    page = workbook.add_worksheet(sheet.name)
    heading = workbook.add_format({"bold": True, "bg_color": "#E8ECF1", "bottom": 1, "text_wrap": True})
    body = {"valign": "top", "text_wrap": True}
    styles = {colour: workbook.add_format(body | {"bg_color": colour}) for colour in sorted(set(sheet.fills.values()))}
    plain = workbook.add_format(body)
    widths = [min(cell_len(title), _WIDEST_COLUMN // 3) + 2 for title in sheet.header]
    for column, title in enumerate(sheet.header):
        _write_cell(page, 0, column, title, heading)
    for index, row in enumerate(sheet.rows):
        for column, cell in enumerate(row):
            fill = sheet.fills.get((index, column))
            if fill or cell not in (None, ""):
                _write_cell(page, index + 1, column, cell, styles[fill] if fill else plain)
            if cell is not None and index < _MEASURED_ROWS:
                widths[column] = max(widths[column], cell_len(str(cell)))
    linked = workbook.add_format(body | {"font_color": "#1F5FAE", "underline": 1}) if sheet.links else None
    for (index, column), (name, target) in sheet.links.items():
        page.write_url(index + 1, column, f"internal:'{name}'!A{target + 2}", linked, "-")
        _write_cell(page, index + 1, column, sheet.rows[index][column], linked)
    for column, width in enumerate(widths):
        page.set_column(column, column, min(width + 2, _WIDEST_COLUMN))
    page.freeze_panes(1, sheet.frozen_columns)
    page.autofilter(0, 0, len(sheet.rows), len(sheet.header) - 1)


def _write_cell(page: Any, row: int, column: int, cell: Cell, style: Any) -> None:
    if cell is None or cell == "":
        page.write_blank(row, column, None, style)
    elif isinstance(cell, bool):
        page.write_boolean(row, column, cell, style)
    elif isinstance(cell, str):
        text = _CONTROLS.sub("\ufffd", cell)[:_LONGEST_TEXT]
        if text.startswith("<r>") and text.endswith("</r>"):
            # XlsxWriter takes such a string for its own rich-text XML and would write it unescaped.
            page.write_rich_string(row, column, text[:1], text[1:2], text[2:], style)
        else:
            page.write_string(row, column, text, style)
    else:
        page.write_number(row, column, cell, style)
