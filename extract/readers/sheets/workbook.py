"""XLSX workbooks: every visible sheet, with subscripts and exponents kept."""

import datetime
import re
from typing import Any

from openpyxl.cell.rich_text import CellRichText, TextBlock

from ....schema.model import Unread
from ....schema.workbooks import number_text, xlsx_sheets
from ...document import Block, Document, Location, Paragraph
from ..grid import CellBudget
from ..text.inline import markdown_text
from .layout import sheet_blocks

_DEFAULT_TITLE = re.compile(r"Sheet|(?:[A-Z][a-z]+|[\u4e00-\u9fff]+) ?\d{1,2}")
_SCRIPTS = {"superscript": "^{{{}}}", "subscript": "_{{{}}}"}


def read_workbook(data: bytes) -> Document:
    """A sheet's name is a heading, unless it is the default one. A cell's `line` is its row."""
    budget = CellBudget()
    blocks: list[Block] = []
    unread = []
    for sheet in xlsx_sheets(data, _cell_text):
        if sheet.hidden:
            unread.append(Unread(f"the sheet {sheet.title!r} is hidden; unhide it to have it read"))
            continue
        content = list(sheet_blocks(sheet.rows, budget, sheet.merges))
        if content and not _DEFAULT_TITLE.fullmatch(sheet.title):
            blocks.append(Paragraph(sheet.title, Location(line=1), heading=True))
        blocks += content
    return Document(tuple(blocks), tuple(unread))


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
        text = number_text(value, cell.number_format)
    else:
        text = markdown_text(str(getattr(value, "text", value)))
    return "" if cell.font.strike else text


def _styled(text: str, font: Any) -> str:
    return " " if font.strike else _SCRIPTS.get(font.vertAlign, "{}").format(text)
