"""`chipx qualify`."""

from pathlib import Path
from typing import Annotated

import typer

from ...compare.application import load_application
from ...compare.qualification import Decision, qualify
from ...export.report.formats import ReportFormat, on_screen, render
from ...export.report.layout import encodable
from ..options import DatasheetsOption, FormatOption, LanguageOption, datasheet_places, report_format
from ..output import OutputOption, console, emit, emit_json, warn
from ..parts import PARTS_HELP, CorrectionsOption, LibraryOption, Parts

EXAMPLES = (
    "Examples:\n\n"
    "chipx qualify examples/XY2100A.md --fet examples/XY8200.md --application examples/pack.toml\n\n"
    "chipx qualify examples/XY3300.pdf --fet examples/XY8200.md --application examples/pack.toml -o pack.html"
)


def run(
    protectors: Annotated[list[str], typer.Argument(metavar="PROTECTOR...", help=PARTS_HELP)],
    application: Annotated[
        Path, typer.Option("--application", metavar="FILE", help="The product: its charger, load and cell.")
    ],
    fet: Annotated[
        str | None, typer.Option("--fet", metavar="MOSFET", help="The external FETs: a datasheet, a set or a name.")
    ] = None,
    format: FormatOption = None,
    output: OutputOption = None,
    full: Annotated[bool, typer.Option("--full", help="Show every check and finding in the terminal.")] = False,
    lang: LanguageOption = "en",
    datasheets: DatasheetsOption = None,
    library: LibraryOption = None,
    corrections: CorrectionsOption = None,
) -> None:
    """Is this protector, with these FETs, safe in this product at the worst case? Only `approve` exits with 0."""
    form = report_format(format, output)
    places = datasheet_places([*protectors, *filter(None, [fet])], datasheets, library)
    product = load_application(application)
    finder = Parts(library, corrections)
    switch = None if fet is None else finder.one(fet)
    result = qualify(list(dict.fromkeys(finder.each(protectors))), product, fet=switch, language=lang)
    if form is ReportFormat.TEXT and output is None:
        screen = console()
        screen.print(encodable(on_screen(result, screen.width, everything=full), screen.encoding), soft_wrap=True)
    elif form is ReportFormat.JSON:
        emit_json(result.to_dict(), output)
    else:
        emit(render(result, form, datasheets=places), output)
    if output is not None:
        warn(f"{output}: " + ", ".join(f"{part.part} {part.decision}" for part in result.parts))
    if result.decision is not Decision.APPROVE:
        raise typer.Exit(1)
