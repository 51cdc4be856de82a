"""`chipx qualify`."""

from pathlib import Path
from typing import Annotated

import typer

from ...compare.pack.application import load_application
from ...compare.pack.qualification import Decision, qualify
from ..options import DatasheetsOption, FetOption, LanguageOption, datasheet_places
from ..output import OutputOption, warn
from ..parts import PARTS_HELP, CorrectionsOption, LibraryOption, Parts
from ..reports import FormatOption, deliver, report_format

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
    fet: FetOption = None,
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
    deliver(result, form, output, places, full=full)
    if output is not None:
        warn(f"{output}: " + ", ".join(f"{part.part} {part.decision}" for part in result.parts))
    if result.decision is not Decision.APPROVE:
        raise typer.Exit(1)
