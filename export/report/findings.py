"""The findings of `chipx check` as a document or a workbook."""

from collections.abc import Sequence

from ...compare.finding import Finding
from ..spreadsheet import csv_bytes, xlsx_bytes
from . import record, view
from .formats import ReportFormat
from .markdown import document
from .workbook import sheets_of


def render_findings(parts: record.Named, findings: Sequence[Finding], form: ReportFormat, language: str) -> bytes:
    """Markdown, CSV, XLSX or HTML. Each finding's `part` is one of the names in `parts`."""
    words = view.labels(language)
    table = record.findings(findings, words)
    if form is ReportFormat.HTML:
        from .html import findings_html

        return findings_html(parts, findings, words).encode()
    if form is ReportFormat.CSV:
        lines = ([f.part, f.severity.value, f.code, f.subject, f.message, f.waived] for f in findings)
        return csv_bytes([["part", "severity", "code", "subject", "message", "waived"], *lines])
    tables = [table, *record.closing(parts, words)]
    if form is ReportFormat.XLSX:
        return xlsx_bytes(sheets_of(tables, words))
    return document(words("title.within"), tables, words).encode()
