"""The reports of a comparison or a qualification: terminal, Markdown, JSON, CSV, XLSX and HTML."""

from .formats import ReportFormat, render

__all__ = ["ReportFormat", "render"]
