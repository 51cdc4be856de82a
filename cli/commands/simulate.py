"""`chipx simulate`."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from enum import StrEnum
from functools import partial
from pathlib import Path
from typing import Annotated

import typer
from rich.console import RenderableType
from rich.table import Table
from rich.text import Text

from ...export.timing import timing_html, timing_svg, trace_csv
from ...export.timing.log import HEADER, event_row
from ...schema.errors import ChipxError
from ...schema.printable import printable
from ...sim import Corner, Run, Scenario, simulate
from ...sim.chip import State
from ...sim.montecarlo import Distribution, MonteCarlo, monte_carlo
from ...sim.scenarios import BUILT_IN, load_scenario
from ...sim.simulation import format_time
from ..options import FetResistanceOption, resistance
from ..output import OutputOption, console, emit, emit_json, show, warn
from ..parts import CorrectionsOption, LibraryOption, Parts, PartsArgument
from .verify import Modelled, bullets, modelled

EXAMPLES = (
    "Examples:\n\n"
    "chipx simulate XY100A --scenario short_circuit\n\n"
    "chipx simulate XY100A XY200B --scenario product.toml -o timing.html\n\n"
    "chipx simulate XY100A --scenario motor.csv --fet-resistance 50m --monte-carlo 10000"
)

_EVENTS_SHOWN = 40


class Format(StrEnum):
    TEXT = "text"
    JSON = "json"
    CSV = "csv"
    SVG = "svg"
    HTML = "html"


_WRITERS: dict[Format, Callable[[Sequence[Run]], str | bytes]] = {
    Format.CSV: trace_csv,
    Format.SVG: timing_svg,
    Format.HTML: timing_html,
}


def run(
    parts: PartsArgument,
    scenario: Annotated[
        str,
        typer.Option(
            "--scenario",
            metavar="S",
            help=f"A scenario file (.toml), a current profile (.csv), or {', '.join(BUILT_IN)}.",
        ),
    ],
    format: Annotated[
        Format | None,
        typer.Option("--format", help="Event log, trace (csv) or timing diagram. Default: by the suffix of -o."),
    ] = None,
    output: OutputOption = None,
    corner: Annotated[Corner, typer.Option("--corner", help="The table's column for every value.")] = Corner.TYP,
    fet_resistance: FetResistanceOption = None,
    runs: Annotated[
        int | None, typer.Option("--monte-carlo", metavar="RUNS", min=1, help="Count how many of RUNS chips trip.")
    ] = None,
    seed: Annotated[int, typer.Option("--seed", help="For Monte Carlo: the same seed draws the same chips.")] = 0,
    distribution: Annotated[
        Distribution, typer.Option("--distribution", help="For Monte Carlo: the spread between the limits.")
    ] = Distribution.NORMAL,
    library: LibraryOption = None,
    corrections: CorrectionsOption = None,
) -> None:
    """Run a scenario: what will each part do in my product?"""
    form, ohms = format or _format_of(output), resistance(fet_resistance)
    if runs and (form in _WRITERS or corner is not Corner.TYP):
        raise ChipxError("--monte-carlo draws its own values and reports as text or json; leave out the rest")
    chosen = load_scenario(scenario)
    if output and output.exists() and Path(scenario).is_file() and output.samefile(scenario):
        raise ChipxError(f"{output}: is the scenario; give -o another name")
    found = modelled(Parts(library, corrections).each(parts))
    if runs:
        _report_shares(_sample(found, chosen, runs, seed, distribution, ohms), chosen, found, form, output)
    else:
        done = [replace(simulate(s, chosen, corner, ohms), part=name) for name, s in found.parts.items()]
        _report_runs(done, found, form, output)
    if found.skipped:
        raise typer.Exit(1)


def _format_of(output: Path | None) -> Format:
    suffix = output.suffix.lower().lstrip(".") if output else ""
    if suffix in ("png", "pdf", "jpg", "jpeg", "xlsx"):
        raise ChipxError(f"{output}: simulate writes .txt, .json, .csv, .svg or .html")
    return Format.HTML if suffix == "htm" else Format(suffix) if suffix in list(Format) else Format.TEXT


def _report_runs(runs: Sequence[Run], found: Modelled, form: Format, output: Path | None) -> None:
    if form is Format.JSON:
        records = [
            {
                "part": one.part,
                "corner": one.corner,
                "end": one.end,
                "events": [{"event": event.label, **event._asdict()} for event in one.events],
                "assumptions": one.assumptions,
            }
            for one in runs
        ]
        emit_json({"scenario": runs[0].scenario.name, "runs": records, "skipped": found.skipped_records()}, output)
    elif form is Format.TEXT:
        logs = (item for one in runs for item in _event_log(one))
        show(_title(runs[0].scenario), *logs, *_assumed(runs), output=output)
    else:
        emit(_WRITERS[form](runs), output)
        if form is not Format.HTML:  # A trace or a picture has no room for them.
            for item in _assumed(runs):
                console(stderr=True).print(item)


def _title(scenario: Scenario) -> Text:
    return Text(printable(": ".join(filter(None, (scenario.name, scenario.description)))) + "\n")


def _event_log(one: Run) -> Iterator[RenderableType]:
    yield Text(printable(f"{one.part} ({one.corner})"), "bold")
    table = Table(box=None, pad_edge=False, padding=(0, 1))
    for name in HEADER:
        table.add_column(name, justify="left" if name in ("Event", "FETs on") else "right", no_wrap=name != "Event")
    for event in one.events[:_EVENTS_SHOWN]:
        table.add_row(*event_row(event), style="yellow" if event.is_trip else "")
    yield table if one.events else Text("No protection acts.")
    if len(one.events) > _EVENTS_SHOWN:
        yield Text(f"and {len(one.events) - _EVENTS_SHOWN} more events, which --format json lists")
    yield Text()


def _assumed(results: Sequence[Run | MonteCarlo]) -> Iterator[RenderableType]:
    """What all parts share is told once."""
    shared = [line for line in results[0].assumptions if all(line in other.assumptions for other in results)]
    for result in results:
        yield from bullets(printable(f"Assumed for {result.part}"), (a for a in result.assumptions if a not in shared))
    yield from bullets("Assumed for all" if results[1:] else "Assumed", shared)


def _sample(
    found: Modelled, scenario: Scenario, runs: int, seed: int, distribution: Distribution, ohms: float | None
) -> list[MonteCarlo]:
    from rich.progress import Progress

    screen, results = console(stderr=True), []
    with Progress(console=screen, transient=True, disable=not screen.is_terminal) as bar:
        task = bar.add_task("Monte Carlo", total=runs * len(found.parts))
        for name, part in found.parts.items():
            tick = partial(bar.advance, task) if screen.is_terminal else None
            result = monte_carlo(
                part, scenario, runs, seed=seed, distribution=distribution, fet_resistance=ohms, progress=tick
            )
            results.append(replace(result, part=name))
    return results


def _report_shares(
    results: Sequence[MonteCarlo], scenario: Scenario, found: Modelled, form: Format, output: Path | None
) -> None:
    for result in results:
        if result.without_spread:
            warn(
                f"warning: {result.part}: the share may be far off, as a limit is missing for: {result.without_spread}"
            )
    if form is Format.JSON:
        fields = ("part", "runs", "seed", "distribution", "tripped", "share", "interval", "causes", "first_trip")
        records = [{name: getattr(result, name) for name in (*fields, "assumptions")} for result in results]
        emit_json({"scenario": scenario.name, "monte_carlo": records, "skipped": found.skipped_records()}, output)
    else:
        lines = (line for result in results for line in _share(result))
        show(_title(scenario), *lines, *_assumed(results), output=output)


def _share(result: MonteCarlo) -> Iterator[Text]:
    low, high = result.interval
    yield Text(printable(f"{result.part}: {result.share:.2%} of chips trip"), "bold")
    yield Text(f"  {result.tripped} of {result.runs} runs, seed {result.seed}; 95% interval {low:.2%} to {high:.2%}")
    for cause, count in result.causes.items():
        yield Text(f"  first by {State(cause).label}: {count}")
    if result.first_trip:
        earliest, middle, latest = (format_time(float(f"{time:.4g}")) for time in result.first_trip)
        yield Text(f"  at {earliest} to {latest}, median {middle}")
    yield Text()
