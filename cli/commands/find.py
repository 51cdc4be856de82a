"""`chipx find`."""

from typing import Annotated

import typer

from ...compare.find import find
from ...compare.requirement.of_query import QueryError
from ...export.report.formats import ReportFormat
from ..options import LanguageOption
from ..output import OutputOption, console, warn
from ..parts import CorrectionsOption, LibraryOption, Parts
from ..reports import FormatOption, deliver, report_format

EXAMPLES = (
    "Examples:\n\n"
    'chipx find mosfet "polarity = n_channel" "package = SOT-23" "on_resistance <= 60 mohm @ 2.5 V" --library sets/\n\n'
    'chipx find diode "reverse_voltage >= 40 V" "forward_voltage <= 0.5 V @ 1 A" --library datasheets/ -o diodes.xlsx'
)


def run(
    device_class: Annotated[str, typer.Argument(metavar="CLASS", help="Such as mosfet, diode or linear_regulator.")],
    requirements: Annotated[
        list[str] | None, typer.Argument(metavar="REQUIREMENT...", help='Each in quotes: "KEY <= VALUE @ CONDITIONS".')
    ] = None,
    format: FormatOption = None,
    output: OutputOption = None,
    top: Annotated[
        int, typer.Option("--top", min=0, metavar="N", help="How many matches the terminal shows; 0 for all.")
    ] = 10,
    lang: LanguageOption = "en",
    library: LibraryOption = None,
    corrections: CorrectionsOption = None,
) -> None:
    """Search the library by guaranteed limits, features and package."""
    form = report_format(format, output)
    try:
        find(device_class, requirements or (), (), language=lang)  # A slip is told before any datasheet is read.
    except QueryError as error:
        for line in f"error: {error}".splitlines():
            warn(line)
        raise typer.Exit(2) from None
    search = find(device_class, requirements or (), Parts(library, corrections).everything(), language=lang)
    if form is ReportFormat.TEXT and output is None:
        from ...export.report.search import terminal

        screen = console()
        screen.print(terminal(search, screen.width, top or None), soft_wrap=True)
    else:
        deliver(search, form, output, [])
