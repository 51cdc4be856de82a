"""`chipx bom`."""

from dataclasses import replace
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from ...compare.bom import Sourcing, read_bill, second_sources
from ...compare.bom.sourcing import Supply
from ...compare.finding import Severity
from ...compare.words import sentences
from ...schema.wording import counted
from ..options import LanguageOption
from ..output import OutputOption, warn
from ..parts import CorrectionsOption, LibraryOption, Parts
from ..reports import FormatOption, as_quoted, deliver, report_format

EXAMPLES = (
    "Examples:\n\n"
    "chipx bom board.csv --library datasheets/\n\n"
    "chipx bom board.kicad_sch --library sets/ -o second-sources.xlsx\n\n"
    "chipx bom board.xlsx --library sets/ --fail-on no_second_source --fail-on error"
)


class Fault(StrEnum):
    """What --fail-on takes."""

    NO_SECOND_SOURCE = "no_second_source"
    NO_DATASHEET = "no_datasheet"
    ERROR = "error"
    WARNING = "warning"
    INFO = "info"


def _faults(result: Sourcing, fault: Fault) -> str | None:
    """A line without a datasheet has no second source that anyone knows of."""
    if fault in (Fault.NO_SECOND_SOURCE, Fault.NO_DATASHEET):
        count = sum(result.counts[supply] for supply in {Supply(fault.value), Supply.NO_DATASHEET, Supply.AMBIGUOUS})
        return f"{counted(count, 'line')} with {fault.replace('_', ' ')}" if count else None
    count = sum(f.waived is None and f.severity.reaches(Severity(fault.value)) for f in result.findings)
    return f"{counted(count, 'finding')} of severity {fault} or worse" if count else None


def run(
    file: Annotated[
        Path,
        typer.Argument(
            metavar="FILE", readable=False, help="CSV, a workbook, Markdown, or KiCad's netlist or schematic."
        ),
    ],
    column: Annotated[
        str | None, typer.Option("--column", metavar="TITLE", help="The column of part numbers, by title or number.")
    ] = None,
    format: FormatOption = None,
    output: OutputOption = None,
    top: Annotated[int, typer.Option("--top", min=1, metavar="N", help="How many alternates a line gets.")] = 3,
    full: Annotated[bool, typer.Option("--full", help="Show every alternate and point in the terminal.")] = False,
    fail_on: Annotated[
        list[Fault] | None,
        typer.Option("--fail-on", metavar="FAULT", help=f"Exit with 1 on {', '.join(Fault)}. May be repeated."),
    ] = None,
    lang: LanguageOption = "en",
    library: LibraryOption = None,
    corrections: CorrectionsOption = None,
) -> None:
    """Give each semiconductor of a bill of materials its datasheet and its best alternates."""
    form = report_format(format, output)
    sentences(lang)  # A slip is told before any datasheet is read.
    bill = read_bill(file, column=column)
    for warning in bill.warnings:
        warn(f"warning: {warning}")
    sets = Parts(library, corrections, apart=[file]).everything()
    given = (("--library", library), ("--corrections", corrections))
    pairs = ((flag, as_quoted(path.as_posix(), form, output)) for flag, paths in given for path in paths or ())
    options = tuple(word for pair in pairs for word in pair)
    result = replace(second_sources(bill, sets, top=top, language=lang), options=options)
    deliver(result, form, output, [], full=full)
    if faults := list(filter(None, (_faults(result, fault) for fault in fail_on or ()))):
        warn(f"--fail-on: {'; '.join(faults)}")
        raise typer.Exit(1)
