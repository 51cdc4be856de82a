"""`chipx verify`."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Annotated

import typer
from rich.console import RenderableType
from rich.padding import Padding
from rich.table import Table
from rich.text import Text

from ...schema.errors import ChipxError
from ...schema.model import ParameterSet
from ...schema.naming import display_names
from ...schema.printable import printable
from ...schema.storage import to_plain
from ...sim import Result, Status, verify
from ...sim.assumptions import model_assumptions
from ...sim.chip import read_design
from ...sim.limits import why_no_model
from ...sim.verification.results import CORNERS
from ..options import FetResistanceOption, resistance
from ..output import Format, OutputOption, emit_json, show, warn
from ..parts import CorrectionsOption, LibraryOption, Parts, PartsArgument

EXAMPLES = (
    "Examples:\n\n"
    "chipx verify xy100.pdf\n\n"
    "chipx verify XY100A --full\n\n"
    "chipx verify XY100A XY200B --format json -o verified.json"
)

_MARKS = {Status.PASS: ("pass", "green"), Status.FAIL: ("FAIL", "bold red"), Status.UNTESTABLE: ("?", "yellow")}


@dataclass(frozen=True, slots=True)
class Modelled:
    """The parts that have a model, by the names to show, and for each of the others why it has none."""

    parts: dict[str, ParameterSet]
    skipped: dict[str, str]

    def skipped_records(self) -> list[dict[str, str]]:
        """For JSON."""
        return [{"part": name, "reason": reason} for name, reason in self.skipped.items()]


def modelled(sets: Sequence[ParameterSet]) -> Modelled:
    """Warn of the parts without a model. It is an error if that is all of them."""
    sets = list(dict.fromkeys(sets))
    found = Modelled({}, {})
    for name, parameter_set in zip(display_names(sets), sets, strict=True):
        while name in found.parts or name in found.skipped:
            name += "'"  # An edited copy of a set has the same name and datasheet.
        if reason := why_no_model(parameter_set):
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
    format: Annotated[Format, typer.Option("--format", help="How to report.")] = Format.TEXT,
    output: OutputOption = None,
    full: Annotated[bool, typer.Option("--full", help="Also show what each passed claim was tried with.")] = False,
    fet_resistance: FetResistanceOption = None,
    library: LibraryOption = None,
    corrections: CorrectionsOption = None,
) -> None:
    """Simulate each documented behaviour: does a chip built to the table do what the text says?"""
    ohms = resistance(fet_resistance)
    found = modelled(Parts(library, corrections).each(parts))
    results = {name: [replace(r, part=name) for r in verify(s, ohms)] for name, s in found.parts.items()}
    assumptions = {name: model_assumptions(read_design(s, ohms)) for name, s in found.parts.items()}
    everything = [result for own in results.values() for result in own]
    if format is Format.JSON:
        records = [{**to_plain(result), "location": result.location} for result in everything]
        emit_json({"results": records, "assumptions": assumptions, "skipped": found.skipped_records()}, output)
    else:
        sections = (_section(name, found.parts[name], results[name], assumptions[name], full) for name in results)
        show(*(item for section in sections for item in section), _totals(everything), output=output)
    if found.skipped or any(result.status is Status.FAIL for result in everything):
        raise typer.Exit(1)


def bullets(title: str, lines: Iterable[str], style: str = "dim") -> Iterator[RenderableType]:
    """A title and an indented list, or nothing for an empty one."""
    grid = Table.grid(padding=(0, 1, 0, 0))
    grid.add_column()
    grid.add_column(overflow="fold")
    for line in lines:
        grid.add_row("-", Text(printable(line)), style=style)
    if grid.rows:
        yield from (Text(title), Padding(grid, (0, 0, 0, 2), expand=False))


def _section(
    name: str, parameter_set: ParameterSet, results: Sequence[Result], assumptions: Sequence[str], full: bool
) -> Iterator[RenderableType]:
    claims = [results[start : start + len(CORNERS)] for start in range(0, len(results), len(CORNERS))]
    table = Table("Claim", "Where", *CORNERS, box=None, pad_edge=False)
    table.columns[1].no_wrap = True
    for tried in claims:
        first = tried[0]
        where = " ".join(filter(None, (first.evidence.place, first.language)))
        table.add_row(Text(printable(first.claim)), where, *(Text(*_MARKS[result.status]) for result in tried))
    yield from (Text(printable(f"{name} ({parameter_set.source.file})"), "bold"), table, Text())
    for status in (Status.FAIL, Status.PASS) if full else (Status.FAIL,):
        for tried in claims:
            yield from _details([result for result in tried if result.status is status])
    missing = Counter(result.observed for result in results if result.status is Status.UNTESTABLE)
    yield from bullets("Untestable (?), because", (f"{reason} ({n})" for reason, n in missing.items()), "")
    notes = dict.fromkeys(f"{note[0].upper()}{note[1:]}." for result in results for note in result.notes)
    yield from bullets("Assumed", [*notes, *assumptions])
    yield Text()


def _details(results: Sequence[Result]) -> Iterator[RenderableType]:
    """One claim, with the figures of the first corner at which it has this status."""
    if not results:
        return
    first = results[0]
    yield Text.assemble(_MARKS[first.status], " ", (printable(first.claim), "bold"))
    grid = Table.grid(padding=(0, 2, 0, 0))
    others = f" (also at {' and '.join(result.corner for result in results[1:])})" if results[1:] else ""
    rows = {"where": first.location, "text": first.evidence.quote, "corner": first.corner + others}
    for title, text in (rows | {"expected": first.expected, "observed": first.observed}).items():
        if text:
            grid.add_row(Text(title, "dim"), Text(printable(text), overflow="fold"))
    yield Padding(grid, (0, 0, 1, 2), expand=False)


def _totals(results: Sequence[Result]) -> Text:
    counts = Counter(result.status for result in results)
    return Text(", ".join(f"{counts[status]} {status}" for status in Status) + " (each claim at each corner)")
