"""CSV as spreadsheets save it: commas, semicolons or quoted tabs, with decimal points or commas.

The delimiter is found here because `csv.Sniffer` fails on the titles above a table.
"""

import re

from ....schema.rows import TextRow, csv_rows, declared_delimiter
from ...document import Document
from ..grid import CellBudget
from ..records import settle_decimal_commas, without_shifted
from ..text.inline import markdown_text
from .layout import sheet_blocks

_QUOTED = re.compile(r'"[^"]*"')
_QUOTED_BETWEEN_TABS = re.compile(r'(?:^|\t)"[^"\t]*+(?:""[^"\t]*+)*+"(?=\t|$)', re.MULTILINE)
# A row of some other kind of table, or a sentence.
_NO_RECORD = re.compile(r"^\s*+[|<]|\w {3,}+\w|[^\W\d]{3}[.。]$")
_SAMPLE = 200_000


def find_delimiter(text: str) -> str | None:
    """The character that divides most lines into fields, if the text is a saved sheet at all."""
    if declared := declared_delimiter(text):
        return declared
    lines = [line for line in _QUOTED.sub("_", text[:_SAMPLE]).split("\n") if line.strip()]
    # A comma between digits may be a decimal one.
    records = [re.sub(r"(?<=\d),(?=\d)", "", line) for line in lines if not _NO_RECORD.search(line)]
    rows = {delimiter: sum(line.count(delimiter) > 1 for line in records) for delimiter in "\t;,|"}
    delimiter = max(rows, key=rows.__getitem__)
    if rows[delimiter] < max(2, len(lines) / 3):
        return None
    if delimiter == "\t":
        return delimiter if _QUOTED_BETWEEN_TABS.search(text) else None
    has_other_tables = rows["\t"] > 1 or re.search(r"-\s?\|\s?:?-{2}|<table", text, re.IGNORECASE)
    return None if has_other_tables else delimiter


def read_delimited(text: str, delimiter: str) -> Document:
    """The titles and tables of a saved sheet."""
    budget = CellBudget()
    budget.check(text.count(delimiter))
    records = [TextRow(row.line, list(map(markdown_text, row.texts))) for row in csv_rows(text, delimiter)]
    rows, unread = without_shifted(records, delimiter)
    return Document(tuple(sheet_blocks(settle_decimal_commas(rows), budget)), tuple(unread))
