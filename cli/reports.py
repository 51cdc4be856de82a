"""Choosing a report's format, and delivering the report."""

from pathlib import Path
from typing import Annotated

import typer

from ..export.report.formats import ReportFormat, Result, on_screen, render
from ..schema.errors import ChipxError
from ..schema.files import format_of
from .output import console, emit, emit_json, warn

FormatOption = Annotated[
    str | None,
    typer.Option("--format", metavar="FORMAT", help=f"{', '.join(ReportFormat)}. Default: by the suffix of -o."),
]


def report_format(name: str | None, output: Path | None) -> ReportFormat:
    """The format, checked before any slow work is done."""
    form = format_of(ReportFormat, name, output)
    if form is ReportFormat.XLSX and output is None:
        raise ChipxError("a workbook needs a file; add -o report.xlsx")
    return form


def as_quoted(argument: str, form: ReportFormat, output: Path | None) -> str:
    """An argument for a suggested command. A report may be passed on, so only the terminal's has absolute paths."""
    file, mark, part = argument.partition("#")
    is_private = Path(file).is_absolute() and (form is not ReportFormat.TEXT or output is not None)
    return Path(file).name + mark + part if is_private else argument


def deliver(
    result: Result,
    form: ReportFormat,
    output: Path | None,
    datasheets: list[Path],
    *,
    full: bool = False,
) -> None:
    """The report, to the terminal or the file."""
    if form is ReportFormat.TEXT and output is None:
        screen = console()
        screen.print(on_screen(result, screen.width, everything=full), soft_wrap=True)
    elif form is ReportFormat.JSON:
        emit_json(result.to_dict(), output)
    else:
        emit(render(result, form, datasheets=datasheets), output)
    if output is not None:
        warn(f"wrote {output}")
