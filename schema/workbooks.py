"""The sheets of a workbook as rows of text, with each cell as the spreadsheet would show it, unrounded."""

import io
import re
import warnings
import zipfile
from collections.abc import Callable
from decimal import Decimal
from typing import Any

from openpyxl import load_workbook
from openpyxl.utils.cell import range_boundaries
from openpyxl.workbook import Workbook
from openpyxl.worksheet.worksheet import Worksheet

from .errors import ChipxError
from .limits import MAX_CELLS, MAX_UNPACKED_BYTES, require_within
from .rows import Sheet, TextRow

_CELL = re.compile(rb"<(?:\w{1,9}:)?c[ >]")
_FORMULA = re.compile(rb"<(?:\w{1,9}:)?f[ >]")
_RANGE = re.compile(rb"""(?:mergeCell|hyperlink)\s[^<>]{0,500}?ref=["']([$A-Za-z0-9]+:[$A-Za-z0-9]+)""")
_FORMAT_TOKEN = re.compile(r'"([^"]*)"|\\(.)|([%±°℃ΩμµV])|\[[^\[\]]*\]|[_*].|(General|[0#?])')


def xlsx_sheets(data: bytes, text_of: Callable[[Any], str]) -> list[Sheet]:
    """Every sheet of an XLSX file. `text_of` words an openpyxl cell."""
    has_formulas = _inspect(data)
    workbook = _load(data, values=True)
    formulas = _load(data, values=False) if has_formulas else workbook
    return [_sheet(sheet, formulas[sheet.title], text_of) for sheet in workbook.worksheets]


def other_sheets(data: bytes, text_of: Callable[[object], str]) -> list[Sheet]:
    """Every sheet of an XLS, XLSB or ODS file. `text_of` words a cell's value."""
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    if data.startswith(b"PK"):
        _inspect(data)
    sheets = []
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
        for about in workbook.sheets_metadata:
            sheet = workbook.get_sheet_by_name(about.name, load_merged_cells=True)
            require_within((sheet.total_height + 1) * (sheet.total_width + 1), MAX_CELLS, "table cells")
            values = enumerate(sheet.to_python(skip_empty_area=False), 1)
            merges = {
                (top + 1, left): (bottom - top + 1, right - left + 1)
                for (top, left), (bottom, right) in sheet.merged_cell_ranges or ()
            }
            rows = [TextRow(line, list(map(text_of, row))) for line, row in values]
            sheets.append(Sheet(about.name, rows, merges, about.visible != SheetVisibleEnum.Visible))
    except (ChipxError, KeyboardInterrupt):
        raise
    except BaseException:  # A panic of the library is no Exception.
        raise ChipxError("not a workbook, or a damaged or password-protected one; save it as XLSX or CSV") from None
    return sheets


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


def _sheet(sheet: Worksheet, formulas: Worksheet, text_of: Callable[[Any], str]) -> Sheet:
    """Only stored cells are visited: iter_rows would create every cell up to a stray one in the far corner."""
    texts: dict[int, dict[int, str]] = {}
    for (line, column), cell in sorted(sheet._cells.items()):
        # A formula that was never calculated shows as itself, and so is not taken for an empty cell.
        uncalculated = cell.value is None and cell.data_type == "n"
        if text := text_of(formulas.cell(line, column) if uncalculated else cell):
            texts.setdefault(line, {})[column] = text
    require_within(sum(map(max, texts.values())), MAX_CELLS, "table cells")
    rows = [TextRow(line, [row.get(column + 1, "") for column in range(max(row))]) for line, row in texts.items()]
    merges = {
        (area.min_row, area.min_col - 1): (area.size["rows"], area.size["columns"])
        for area in sheet.merged_cells.ranges
    }
    return Sheet(sheet.title, rows, merges, sheet.sheet_state != "visible")


def number_text(value: float, number_format: str) -> str:
    """The number to Excel's 15 digits, with the sign or unit that its format adds."""
    number = Decimal(f"{value:.15g}")
    around = ["", ""]
    side = 0
    for quoted, escaped, sign, digit in _FORMAT_TOKEN.findall(number_format.split(";")[0]):
        side = 1 if digit else side
        number *= 100 if sign == "%" else 1
        around[side] += quoted + escaped + sign
    return f"{around[0]}{number.normalize():f}{around[1]}".strip()
