"""Choosing a report's format, and making it."""

import json
from collections.abc import Sequence
from dataclasses import replace
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING

from ...compare.bom import Sourcing
from ...compare.find import Search
from ...compare.pack.qualification import Qualification
from ...compare.result import Comparison
from ...schema.files import format_of

if TYPE_CHECKING:
    from rich.text import Text

FILE_WIDTH = 120

Result = Comparison | Qualification | Search | Sourcing


class ReportFormat(StrEnum):
    """The forms of the report."""

    TEXT = "text"
    MARKDOWN = "markdown"
    JSON = "json"
    CSV = "csv"
    XLSX = "xlsx"
    HTML = "html"


def only_differences(comparison: Comparison) -> Comparison:
    """The comparison without the rows in which all parts agree."""
    return replace(comparison, rows=tuple(row for row in comparison.rows if row.differs))


def on_screen(result: Result, width: int, *, everything: bool = False) -> "Text":
    """The report for a terminal of this width."""
    from . import qualification, search, sourcing, terminal

    if isinstance(result, Sourcing):
        return sourcing.terminal(result, width, everything=everything)
    if isinstance(result, Search):
        return search.terminal(result, width)
    if isinstance(result, Qualification):
        return qualification.terminal(result, width, everything=everything)
    return terminal.terminal(result, width, everything=everything)


def render(comparison: Result, form: ReportFormat | str, *, datasheets: Sequence[str | Path] = ()) -> bytes:
    """The whole report as a file's bytes. HTML shows cropped rows of the PDFs in `datasheets` (files or folders)."""
    chosen, places = format_of(ReportFormat, form, None), [Path(place) for place in datasheets]
    if chosen is ReportFormat.JSON:
        return (json.dumps(comparison.to_dict(), ensure_ascii=False, indent=2) + "\n").encode()
    if chosen is ReportFormat.TEXT:
        return (on_screen(comparison, FILE_WIDTH, everything=True).plain + "\n").encode()
    if isinstance(comparison, Qualification):
        return _qualification(comparison, chosen, places)
    if isinstance(comparison, Search):
        from .search import search_file

        return search_file(comparison, chosen)
    if isinstance(comparison, Sourcing):
        from .sourcing_files import sourcing_file

        return sourcing_file(comparison, chosen)
    return _comparison(comparison, chosen, places)


def _qualification(qualification: Qualification, form: ReportFormat, datasheets: Sequence[Path]) -> bytes:
    from ..spreadsheet import csv_bytes, xlsx_bytes
    from . import qualification as report
    from .markdown import document
    from .view import labels
    from .workbook import sheets_of

    words = labels(qualification.language)
    match form:
        case ReportFormat.MARKDOWN:
            return document(report.title(qualification, words), report.tables(qualification, words), words).encode()
        case ReportFormat.CSV:
            return csv_bytes(report.check_lines(qualification))
        case ReportFormat.XLSX:
            return xlsx_bytes(sheets_of(report.tables(qualification, words), words))
        case _:
            from .html import qualification_html

            return qualification_html(qualification, datasheets).encode()


def _comparison(comparison: Comparison, form: ReportFormat, datasheets: Sequence[Path]) -> bytes:
    match form:
        case ReportFormat.MARKDOWN:
            from .markdown import markdown

            return markdown(comparison).encode()
        case ReportFormat.CSV:
            from .workbook import csv

            return csv(comparison)
        case ReportFormat.XLSX:
            from .workbook import xlsx

            return xlsx(comparison)
        case _:
            from .html import html

            return html(comparison, datasheets).encode()
