"""XLSX workbooks: every visible sheet, with each cell as the spreadsheet would show it, unrounded."""

import datetime
import io
import re
import warnings
import zipfile
from decimal import Decimal
from typing import Any

from openpyxl import load_workbook
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.utils.cell import range_boundaries
from openpyxl.workbook import Workbook
from openpyxl.worksheet.worksheet import Worksheet

from ....schema.errors import ChipxError
from ....schema.model import Unread
from ...document import Block, Document, Location, Paragraph
from ..grid import CellBudget, TextRow
from ..limits import MAX_CELLS, MAX_UNPACKED_BYTES, require_within
from ..text.inline import markdown_text
from .layout import sheet_blocks

_CELL = re.compile(rb"<(?:\w{1,9}:)?c[ >]")
_FORMULA = re.compile(rb"<(?:\w{1,9}:)?f[ >]")
_RANGE = re.compile(rb"""(?:mergeCell|hyperlink)\s[^<>]{0,500}?ref=["']([$A-Za-z0-9]+:[$A-Za-z0-9]+)""")
_DEFAULT_TITLE = re.compile(r"Sheet|(?:[A-Z][a-z]+|[\u4e00-\u9fff]+) ?\d{1,2}")
_FORMAT_TOKEN = re.compile(r'"([^"]*)"|\\(.)|([%±°℃ΩμµV])|\[[^\[\]]*\]|[_*].|(General|[0#?])')
_SCRIPTS = {"superscript": "^{{{}}}", "subscript": "_{{{}}}"}


def read_workbook(data: bytes) -> Document:
    """A sheet's name is a heading, unless it is the default one. A cell's `line` is its row."""
    has_formulas = _inspect(data)
    workbook = _load(data, values=True)
    formulas = _load(data, values=False) if has_formulas else workbook
    budget = CellBudget()
    blocks: list[Block] = []
    unread = []
    for sheet in workbook.worksheets:
        if sheet.sheet_state != "visible":
            unread.append(Unread(f"the sheet {sheet.title!r} is hidden; unhide it to have it read"))
            continue
        merges = {
            (area.min_row, area.min_col - 1): (area.size["rows"], area.size["columns"])
            for area in sheet.merged_cells.ranges
        }
        content = list(sheet_blocks(_rows(sheet, formulas[sheet.title], budget), budget, merges))
        if content and not _DEFAULT_TITLE.fullmatch(sheet.title):
            blocks.append(Paragraph(sheet.title, Location(line=1), heading=True))
        blocks += content
    return Document(tuple(blocks), tuple(unread))


def _inspect(data: bytes) -> bool:
    """Refuse what would unpack to too much, before anything is built from it. Returns whether it has formulas."""
    cells, has_formulas = 0, False
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = archive.infolist()
            require_within(sum(member.file_size for member in members), MAX_UNPACKED_BYTES, "bytes when unpacked")
            for member in members:
                with archive.open(member) as stream:
                    content = stream.read(member.file_size)
                cells += sum(1 for _ in _CELL.finditer(content))
                cells += sum(_area(found[1].decode()) for found in _RANGE.finditer(content))
                require_within(cells, MAX_CELLS, "table cells")
                has_formulas = has_formulas or bool(_FORMULA.search(content))
    except ChipxError:
        raise
    except Exception as error:  # Each decompressor has errors of its own.
        raise _damaged(error) from None
    return has_formulas


def _area(reference: str) -> int:
    left, top, right, bottom = range_boundaries(reference)
    return (abs((right or 1) - (left or 1)) + 1) * (abs((bottom or 1) - (top or 1)) + 1)


def _damaged(error: Exception) -> ChipxError:
    return ChipxError(f"the workbook is damaged ({type(error).__name__}); open it in a spreadsheet and save it again")


def _load(data: bytes, *, values: bool) -> Workbook:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # About features that it would drop when saving.
            return load_workbook(io.BytesIO(data), data_only=values, rich_text=True, keep_links=False)
    except Exception as error:  # openpyxl lets through whatever its parsers raise.
        raise _damaged(error) from None


def _rows(sheet: Worksheet, formulas: Worksheet, budget: CellBudget) -> list[TextRow]:
    """Only stored cells are visited: iter_rows would create every cell up to a stray one in the far corner."""
    texts: dict[int, dict[int, str]] = {}
    for (line, column), cell in sorted(sheet._cells.items()):
        # A formula that was never calculated shows as itself, and so is not taken for an empty cell.
        uncalculated = cell.value is None and cell.data_type == "n"
        if text := _cell_text(formulas.cell(line, column) if uncalculated else cell):
            texts.setdefault(line, {})[column] = text
    budget.check(sum(map(max, texts.values())))
    return [TextRow(line, [row.get(column + 1, "") for column in range(max(row))]) for line, row in texts.items()]


def _cell_text(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, CellRichText):
        return markdown_text("".join(_styled(r.text, r.font) if isinstance(r, TextBlock) else r for r in value))
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        # A spreadsheet turns a range such as 1-5 into a date. What was typed is lost, so no number may be read.
        text = f"date {str(value).removesuffix(' 00:00:00')}"
    elif type(value) in (int, float):
        text = _number_text(value, cell.number_format)
    else:
        text = markdown_text(str(getattr(value, "text", value)))
    return "" if cell.font.strike else text


def _styled(text: str, font: Any) -> str:
    return " " if font.strike else _SCRIPTS.get(font.vertAlign, "{}").format(text)


def _number_text(value: float, number_format: str) -> str:
    """The number to Excel's 15 digits, with the sign or unit that its format adds."""
    number = Decimal(f"{value:.15g}")
    around = ["", ""]
    side = 0
    for quoted, escaped, sign, digit in _FORMAT_TOKEN.findall(number_format.split(";")[0]):
        side = 1 if digit else side
        number *= 100 if sign == "%" else 1
        around[side] += quoted + escaped + sign
    return f"{around[0]}{number.normalize():f}{around[1]}".strip()
