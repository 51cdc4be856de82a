"""`chipx compare`."""

from pathlib import Path
from typing import Annotated

import typer

from ...compare import Comparison, Severity, Verdict, compare, load_application
from ...export.report.formats import only_differences
from ...schema.errors import ChipxError
from ..options import DatasheetsOption, FetOption, FetResistanceOption, LanguageOption, datasheet_places, resistance
from ..output import OutputOption, warn
from ..parts import CorrectionsOption, LibraryOption, Parts, PartsArgument
from ..reports import FormatOption, as_quoted, deliver, report_format

EXAMPLES = (
    "Examples:\n\n"
    "chipx compare MX3510 BRCL3230ZF XB5358D0\n\n"
    "chipx compare examples/XY2100A.md examples/XY3300.pdf#XY3300A -o report.html\n\n"
    "chipx compare examples/XY2100A.md FBP01 --fet examples/XY8200.md --application examples/pack.toml --fail-on error"
)


def run(
    parts: PartsArgument,
    format: FormatOption = None,
    output: OutputOption = None,
    full: Annotated[bool, typer.Option("--full", help="Show every point, row and finding in the terminal.")] = False,
    differences: Annotated[bool, typer.Option("--differences", help="Leave out rows in which all agree.")] = False,
    fet_resistance: FetResistanceOption = None,
    fet: FetOption = None,
    application: Annotated[
        Path | None, typer.Option("--application", metavar="FILE", help="Give each part's margins in this product.")
    ] = None,
    fail_on: Annotated[
        list[str] | None,
        typer.Option(
            "--fail-on",
            metavar="LEVEL",
            help="Exit with 1 on a finding this severe (error, warning, info) or a verdict this poor "
            "(pin_compatible, functional, undetermined, not_alternate).",
        ),
    ] = None,
    lang: LanguageOption = "en",
    datasheets: DatasheetsOption = None,
    library: LibraryOption = None,
    corrections: CorrectionsOption = None,
) -> None:
    """Set parts beside the first: can each be fitted in its place, and what would bite?"""
    form = report_format(format, output)
    levels = [_level(name) for name in fail_on or ()]
    places = datasheet_places(parts, datasheets, library)
    ohms = resistance(fet_resistance, fet)
    product = load_application(application) if application else None
    finder = Parts(library, corrections)
    groups = [finder.find(argument) for argument in parts]
    sets = [found.parameter_set for own in groups for found in own]
    typed = [as_quoted(found.argument, form, output) for own in groups for found in own]
    switch = None if fet is None else finder.one(fet)
    comparison = compare(sets, fet_resistance=ohms, fet=switch, application=product, language=lang, arguments=typed)
    if len(groups[0]) > 1 and len(groups) > 1 and len(comparison.columns) == len(sets):
        warn(f"{parts[0]} covers {len(groups[0])} parts; the reference is {comparison.reference} (#PART picks another)")
    if product and not comparison.margins:
        warn(f"warning: {application}: margins are for battery protectors, and none of these parts is one")
    deliver(only_differences(comparison) if differences else comparison, form, output, places, full=full)
    if causes := [cause for level in levels for cause in _failures(comparison, level)]:
        warn(f"--fail-on: {causes[0]}" + (f", and {len(causes) - 1} more" if len(causes) > 1 else ""))
        raise typer.Exit(1)


def _level(name: str) -> Severity | Verdict:
    levels: list[Severity | Verdict] = [*Severity, *(verdict for verdict in Verdict if verdict.rank)]
    for level in levels:
        if level == name.lower().replace("-", "_"):
            return level
    raise ChipxError(f"--fail-on {name}: choose from {', '.join(levels)}")


def _failures(comparison: Comparison, level: Severity | Verdict) -> list[str]:
    if isinstance(level, Verdict):
        return [f"{c.part} is {c.verdict}" for c in comparison.candidates if c.verdict.rank >= level.rank]
    found = [finding for finding in comparison.findings if finding.waived is None and finding.severity.reaches(level)]
    return [f"{finding.part} has the {finding.severity} {finding.code}" for finding in found]
