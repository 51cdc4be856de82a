"""`chipx alternates`."""

from pathlib import Path
from typing import Annotated

import typer

from ...compare import Verdict, compare, load_application
from ...compare.comparison import ranked
from ...compare.result import candidate_data
from ...export.report.formats import FILE_WIDTH, ReportFormat
from ...schema.errors import ChipxError
from ..options import DatasheetsOption, FetOption, FetResistanceOption, LanguageOption, datasheet_places, resistance
from ..output import OutputOption, console, emit, emit_json, warn
from ..parts import CorrectionsOption, LibraryOption, PartArgument, Parts
from ..reports import FormatOption, deliver, report_format

EXAMPLES = (
    "Examples:\n\n"
    "chipx alternates XY100A --library sets/\n\n"
    "chipx alternates xy100.pdf --fet-resistance 50m --top 5 -o shortlist.html\n\n"
    "chipx alternates XY100A --library sets/ --fail-on functional"
)

_TOP = 10


def run(
    part: PartArgument,
    format: FormatOption = None,
    output: OutputOption = None,
    top: Annotated[
        int | None,
        typer.Option("--top", min=0, metavar="N", help=f"How many to list; 0 for all. Default: {_TOP}, in JSON all."),
    ] = None,
    fet_resistance: FetResistanceOption = None,
    fet: FetOption = None,
    application: Annotated[
        Path | None, typer.Option("--application", metavar="FILE", help="Put parts that fail in this product last.")
    ] = None,
    fail_on: Annotated[
        Verdict | None,
        typer.Option("--fail-on", metavar="VERDICT", help="Exit with 1 unless some part has a better verdict."),
    ] = None,
    lang: LanguageOption = "en",
    datasheets: DatasheetsOption = None,
    library: LibraryOption = None,
    corrections: CorrectionsOption = None,
) -> None:
    """Rank the library's parts of the same class as replacements: by fit and main limits, then by their points."""
    from ...export.report.ranking import families, ranking, why_none

    form = report_format(format, output)
    places = datasheet_places([part], datasheets, library)
    ohms = resistance(fet_resistance, fet)
    product = load_application(application) if application else None
    finder = Parts(library, corrections)
    reference = finder.one(part)
    switch = None if fet is None else finder.one(fet)
    name, found = ranked(
        reference,
        finder.everything(),
        fet_resistance=ohms,
        language=lang,
        application=product,
        fet=switch,
        every_limit=form is ReportFormat.JSON,  # The other formats only count the parts that are no alternates.
    )
    limit = (_TOP if top is None else top) or None
    classless = reference.device_class is None
    if form is ReportFormat.JSON:
        if classless and not found:
            warn(why_none(name, lang, classless=True))
        entries = [candidate_data(one.candidate) | {"standing": one.standing} for one in found[: top or None]]
        emit_json({"reference": name, "candidates": entries}, output)
    elif form is ReportFormat.TEXT:
        screen = console()
        text = ranking(name, found, limit, lang, FILE_WIDTH if output else screen.width, classless=classless)
        if output:
            emit(text.plain + "\n", output)
        else:
            screen.print(text, soft_wrap=True)
    else:
        shortlist = [family[0].parameter_set for family in families(found)[:limit]]
        if not shortlist:
            raise ChipxError(why_none(name, lang, classless=classless))
        comparison = compare(
            [reference, *shortlist], fet_resistance=ohms, language=lang, application=product, fet=switch
        )
        deliver(comparison, form, output, places)
    if fail_on and not any(one.candidate.verdict.rank < fail_on.rank and one.standing != "fail" for one in found):
        warn(f"--fail-on: no alternate for {name} is better than {fail_on}")
        raise typer.Exit(1)
