"""`chipx verify`."""

import textwrap
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import asdict, dataclass, replace
from itertools import chain, pairwise
from typing import Annotated, NamedTuple

import typer
from rich.cells import set_cell_size
from rich.console import RenderableType
from rich.padding import Padding
from rich.table import Table
from rich.text import Text

from ...schema.errors import ChipxError
from ...schema.files import format_of
from ...schema.model import ParameterSet
from ...schema.naming import display_names
from ...schema.printable import printable
from ...schema.storage import to_plain
from ...sim import Result, Status, verify
from ...sim.assumptions import model_assumptions
from ...sim.chip import read_design
from ...sim.limits import Surroundings, why_no_model
from ...sim.scenario import ROOM_TEMPERATURE
from ...sim.sentences import Sentences, sentences
from ...sim.verification.coverage import Standing, Summary, Uncovered, summaries, uncovered
from ...sim.verification.results import CORNERS
from ..options import CellsOption, FetResistanceOption, LanguageOption, TemperatureOption, ambient, resistance
from ..output import Format, OutputOption, console, emit_json, show, warn
from ..parts import CorrectionsOption, LibraryOption, Parts, PartsArgument

EXAMPLES = (
    "Examples:\n\nchipx verify xy100.pdf\n\nchipx verify XY100A --full\n\nchipx verify XY100A XY200B -o verified.json"
)

_TOLD_IN_FULL = 5  # Of more parts, each gets a few lines.
_INDENT = 16
_STYLES = {Status.PASS: "green", Status.FAIL: "bold red", Status.UNTESTABLE: "yellow", Status.NO_LIMIT: "dim"}
_STANDINGS = {
    Standing.VERIFIED: "green",
    Standing.CONTRADICTED: "bold red",
    Standing.NOT_TESTED: "yellow",
    Standing.WAIVED: "cyan",
}


@dataclass(frozen=True, slots=True)
class Modelled:
    """The parts that have a model, by the names to show, and for each of the others why it has none."""

    parts: dict[str, ParameterSet]
    skipped: dict[str, str]

    def skipped_records(self) -> list[dict[str, str]]:
        """For JSON."""
        return [{"part": name, "reason": reason} for name, reason in self.skipped.items()]


def modelled(sets: Sequence[ParameterSet], language: str) -> Modelled:
    """Warn of the parts without a model. It is an error if that is all of them."""
    sets = list(dict.fromkeys(sets))
    found = Modelled({}, {})
    for name, parameter_set in zip(display_names(sets), sets, strict=True):
        while name in found.parts or name in found.skipped:
            name += "'"  # An edited copy of a set has the same name and datasheet.
        if reason := why_no_model(parameter_set, language):
            found.skipped[name] = reason
        else:
            found.parts[name] = parameter_set
    lines = [f"{name}: {reason}" for name, reason in found.skipped.items()]
    if not found.parts:
        raise ChipxError(lines[0] + (f" (nor is there one for the other {len(lines) - 1})" if lines[1:] else ""))
    for line in lines:
        warn(f"warning: {line}")
    return found


def run(
    parts: PartsArgument,
    format: Annotated[Format | None, typer.Option("--format", help="Default: by the suffix of -o.")] = None,
    output: OutputOption = None,
    full: Annotated[
        bool, typer.Option("--full", help="Show what each claim was tried with, however many parts.")
    ] = False,
    fet_resistance: FetResistanceOption = None,
    library: LibraryOption = None,
    corrections: CorrectionsOption = None,
    cells: CellsOption = None,
    temperature: TemperatureOption = None,
    language: LanguageOption = "en",
) -> None:
    """Simulate each documented behaviour: does a chip built to the table do what the text says?"""
    form, ohms, say = format_of(Format, format, output), resistance(fet_resistance), sentences(language)
    found = modelled(Parts(library, corrections).each(parts), language)
    degrees = ROOM_TEMPERATURE if (given := ambient(temperature)) is None else given
    reports = [_verified(name, s, ohms, cells, language, degrees) for name, s in found.parts.items()]
    everything = [result for report in reports for result in report.results]
    if form is Format.JSON:
        data = {
            "results": [{**to_plain(result), "location": result.location} for result in everything],
            "protections": [asdict(summary) for report in reports for summary in report.protections],
            "uncovered": [to_plain(section) for report in reports for section in report.uncovered],
            "assumptions": {name: report.assumptions() for name, report in zip(found.parts, reports, strict=True)},
        }
        emit_json(data | {"skipped": found.skipped_records()}, output)
    else:
        width = console().width
        sections = (
            _section(report, say, full=full) if full or len(reports) <= _TOLD_IN_FULL else _in_brief(report, say, width)
            for report in reports
        )
        show(
            *chain.from_iterable(sections),
            _totals(everything, say),
            output=output,
        )
    standings = (s for report in reports for s in report.protections)
    untested = any(summary.required and summary.standing is Standing.NOT_TESTED for summary in standings)
    if found.skipped or untested or any(result.status is Status.FAIL for result in everything):
        raise typer.Exit(1)


class _Report(NamedTuple):
    title: str
    results: list[Result]
    protections: list[Summary]
    uncovered: list[Uncovered]
    assumptions: Callable[[], list[str]]


def _verified(
    name: str, part: ParameterSet, ohms: float | None, cells: int | None, language: str, degrees: float
) -> _Report:
    results = verify(part, ohms, cells=cells, language=language, temperature=degrees)
    results = results if name == part.part else [replace(result, part=name) for result in results]

    def assumptions() -> list[str]:
        return model_assumptions(read_design(part, ohms, cells, language, Surroundings((degrees, degrees))))

    protections, sections = summaries(part, results, language), uncovered(part, results, language)
    return _Report(f"{name} ({part.source.file})", results, protections, sections, assumptions)


def bullets(title: str, lines: Iterable[str], style: str = "dim") -> Iterator[RenderableType]:
    """A title and an indented list, or nothing for an empty one."""
    grid = Table.grid(padding=(0, 1, 0, 0))
    grid.add_column()
    grid.add_column(overflow="fold")
    for line in lines:
        grid.add_row("-", Text(printable(line)), style=style)
    if grid.rows:
        yield from (Text(title), Padding(grid, (0, 0, 0, 2), expand=False))


def _mark(status: Status, say: Sentences) -> Text:
    return Text(say(f"status.{status}"), _STYLES.get(status, ""))


def _protections(found: Sequence[Summary], say: Sentences) -> Table:
    table = Table.grid(padding=(0, 2, 0, 0))
    table.add_column(no_wrap=True)
    table.add_column(no_wrap=True)
    table.add_column(overflow="fold")
    for summary in found:
        standing = Text(say(f"standing.{summary.standing}"), _STANDINGS[summary.standing])
        table.add_row(say.state(summary.protection), standing, Text(printable(summary.reason), "dim"))
    return table


def _in_brief(report: _Report, say: Sentences, console_width: int) -> Iterator[Text]:
    """The protections by their standing, with the reason for each that fails or must be tested."""
    yield Text(printable(report.title), "bold")
    for standing, style in _STANDINGS.items():
        own = [summary for summary in report.protections if summary.standing is standing]
        grave = [one for one in own if one.reason and (one.required or standing is Standing.CONTRADICTED)]
        lines = [f"{say.state(one.protection)}: {one.reason}" for one in grave]
        lines += filter(None, [say.join(say.state(one.protection) for one in own if one not in grave)])
        label = f"  {say(f'standing.{standing}')}"
        for line in lines:
            for number, piece in enumerate(textwrap.wrap(printable(line), max(20, console_width - _INDENT))):
                yield Text.assemble((set_cell_size("" if number else label, _INDENT), style), piece)
    yield Text()


def _section(report: _Report, say: Sentences, *, full: bool) -> Iterator[RenderableType]:
    title, results, protections, sections, assumptions = report
    starts = [index for index, result in enumerate(results) if result.corner is CORNERS[0]]
    claims = [results[start:end] for start, end in pairwise([*starts, len(results)])]
    table = Table(say("verify.claim"), say("verify.where"), *CORNERS, box=None, pad_edge=False)
    table.columns[1].no_wrap = True
    for tried in claims:
        first = tried[0]
        where = " ".join(filter(None, (say.place(first.evidence), first.language)))
        table.add_row(Text(printable(first.claim)), where, *(_mark(result.status, say) for result in tried))
    yield from (Text(printable(title), "bold"), _protections(protections, say), Text(), table, Text())
    if taken := [field for result in results for field in result.taken_over]:
        yield Text(say("verify.from_text", fields=say.join(taken)), "dim")
    if empty := any(result.status is Status.NO_LIMIT for result in results):
        yield Text(say("verify.no_limit"), "dim")
    if taken or empty:
        yield Text()
    for status in (Status.FAIL, Status.PASS, Status.FROM_TEXT) if full else (Status.FAIL,):
        for tried in claims:
            yield from _details([result for result in tried if result.status is status], say)
    missing = Counter(result.observed for result in results if result.status is Status.UNTESTABLE)
    yield from bullets(say("verify.untestable"), (f"{reason} ({n})" for reason, n in missing.items()), "")
    yield from bullets(
        say("verify.overlap"), dict.fromkeys(r.observed for r in results if r.status is Status.OVERLAP), ""
    )
    yield from bullets(say("verify.uncovered"), (say("coverage.section", **asdict(own)) for own in sections), "")
    notes = dict.fromkeys(note for result in results for note in result.notes)
    yield from bullets(say("log.assumed"), [*notes, *assumptions()])
    yield Text()


def _details(results: Sequence[Result], say: Sentences) -> Iterator[RenderableType]:
    """One claim, with the figures of the first corner at which it has this status."""
    if not results:
        return
    first, others = results[0], say.join(result.corner for result in results[1:])
    yield Text.assemble(_mark(first.status, say), " ", (printable(first.claim), "bold"))
    grid = Table.grid(padding=(0, 2, 0, 0))
    rows = {
        "where": first.location,
        "text": first.evidence.quote,
        "corner": say("verify.also", corner=first.corner, others=others) if others else first.corner,
        "expected": first.expected,
        "observed": first.observed,
        "taken": say.join(first.taken_over),
    }
    for name, text in rows.items():
        if text:
            grid.add_row(Text(say(f"verify.detail_{name}"), "dim"), Text(printable(text), overflow="fold"))
    yield Padding(grid, (0, 0, 1, 2), expand=False)


def _totals(results: Sequence[Result], say: Sentences) -> Text:
    counts = Counter(result.status for result in results)
    named = {status.value: counts[status] for status in Status}
    waived = say("verify.waived", count=counts[Status.WAIVED]) if counts[Status.WAIVED] else ""
    return Text(say("verify.totals", passed=counts[Status.PASS], **named) + waived)
