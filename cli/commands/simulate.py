"""`chipx simulate`."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from enum import StrEnum
from functools import partial
from pathlib import Path
from typing import Annotated

import typer
from rich.console import RenderableType
from rich.padding import Padding
from rich.table import Table
from rich.text import Text

from ...export.timing import timing_html, timing_svg, trace_csv
from ...export.timing.log import event_row, header
from ...schema.errors import ChipxError
from ...schema.files import format_of
from ...schema.printable import printable
from ...sim import Corner, Run, Scenario, simulate
from ...sim.montecarlo import Distribution, MonteCarlo, monte_carlo
from ...sim.scenarios import BUILT_IN, load_scenario
from ...sim.sentences import Sentences, sentences
from ...sim.simulation import format_time
from ..options import CellsOption, FetOption, FetResistanceOption, LanguageOption, resistance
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
    fet: FetOption = None,
    runs: Annotated[
        int | None, typer.Option("--monte-carlo", metavar="RUNS", min=1, help="Count how many of RUNS chips trip.")
    ] = None,
    seed: Annotated[int, typer.Option("--seed", help="For Monte Carlo: the same seed draws the same chips.")] = 0,
    distribution: Annotated[
        Distribution, typer.Option("--distribution", help="For Monte Carlo: the spread between the limits.")
    ] = Distribution.NORMAL,
    library: LibraryOption = None,
    corrections: CorrectionsOption = None,
    cells: CellsOption = None,
    language: LanguageOption = "en",
) -> None:
    """Run a scenario: what will each part do in my product?"""
    form, ohms, say = format_of(Format, format, output), resistance(fet_resistance, fet), sentences(language)
    if runs and (form in _WRITERS or corner is not Corner.TYP):
        raise ChipxError("--monte-carlo draws its own values and reports as text or json; leave out the rest")
    chosen = load_scenario(scenario, language)
    finder = Parts(library, corrections)
    found, switch = modelled(finder.each(parts), language), None if fet is None else finder.one(fet)
    if runs:
        draw = partial(
            monte_carlo,
            scenario=chosen,
            runs=runs,
            seed=seed,
            distribution=distribution,
            fet_resistance=ohms,
            fet=switch,
            cells=cells,
            language=language,
        )
        _report_shares(_sample(found, runs, draw), chosen, found, form, output, say)
    else:
        done = [
            replace(simulate(s, chosen, corner, ohms, cells=cells, language=language, fet=switch), part=name)
            for name, s in found.parts.items()
        ]
        _report_runs(done, found, form, output, say)
    if found.skipped:
        raise typer.Exit(1)


def _report_runs(runs: Sequence[Run], found: Modelled, form: Format, output: Path | None, say: Sentences) -> None:
    if form is Format.JSON:
        records = [
            {
                "part": one.part,
                "corner": one.corner,
                "end": one.end,
                "events": [{"event": event.told(say), **event._asdict()} for event in one.events],
                "turns_on": one.turns_on or None,
                "assumptions": one.assumptions,
            }
            for one in runs
        ]
        emit_json({"scenario": runs[0].scenario.name, "runs": records, "skipped": found.skipped_records()}, output)
    elif form is Format.TEXT:
        logs = (item for one in runs for item in _event_log(one, say))
        show(_title(runs[0].scenario), *logs, *_assumed(runs, say), output=output)
    else:
        emit(_WRITERS[form](runs), output)
        if form is not Format.HTML:  # A trace or a picture has no room for them.
            for item in (
                *(Text(printable(f"{one.part}: {one.turns_on}")) for one in runs if one.turns_on),
                *_assumed(runs, say),
            ):
                console(stderr=True).print(item)


def _title(scenario: Scenario) -> Text:
    return Text(printable(": ".join(filter(None, (scenario.name, scenario.description)))) + "\n")


def _event_log(one: Run, say: Sentences) -> Iterator[RenderableType]:
    yield Text(printable(f"{one.part} ({one.corner})"), "bold")
    table = Table(box=None, pad_edge=False, padding=(0, 1))
    for name, title in header(say).items():
        table.add_column(title, justify="left" if name in ("event", "fets") else "right", no_wrap=name != "event")
    for event in one.events[:_EVENTS_SHOWN]:
        table.add_row(*event_row(event, say), style="yellow" if event.is_trip else "")
    yield table if one.events else Text(say("log.nothing"))
    if len(one.events) > _EVENTS_SHOWN:
        yield Text(say("log.more", count=len(one.events) - _EVENTS_SHOWN))
    yield from [Text(one.turns_on, "yellow")] * bool(one.turns_on)
    yield Text()


def _assumed(results: Sequence[Run | MonteCarlo], say: Sentences) -> Iterator[RenderableType]:
    """What all parts share is told once."""
    shared = [line for line in results[0].assumptions if all(line in other.assumptions for other in results)]
    for result in results:
        own = (line for line in result.assumptions if line not in shared)
        yield from bullets(printable(say("log.assumed_for", part=result.part)), own)
    yield from bullets(say("log.assumed_for_all" if results[1:] else "log.assumed"), shared)


def _sample(found: Modelled, runs: int, draw: Callable[..., MonteCarlo]) -> list[MonteCarlo]:
    from rich.progress import Progress

    screen, results = console(stderr=True), []
    with Progress(console=screen, transient=True, disable=not screen.is_terminal) as bar:
        task = bar.add_task("Monte Carlo", total=runs * len(found.parts))
        for name, part in found.parts.items():
            tick = partial(bar.advance, task) if screen.is_terminal else None
            results.append(replace(draw(part, progress=tick), part=name))
    return results


def _report_shares(
    results: Sequence[MonteCarlo],
    scenario: Scenario,
    found: Modelled,
    form: Format,
    output: Path | None,
    say: Sentences,
) -> None:
    for result in results:
        if result.without_spread:
            warn(say("share.warning", part=result.part, keys=result.without_spread))
    if form is Format.JSON:
        fields = ("part", "runs", "seed", "distribution", "tripped", "share", "interval", "causes", "first_trip")
        records = [{name: getattr(result, name) for name in (*fields, "turns_on", "assumptions")} for result in results]
        emit_json({"scenario": scenario.name, "monte_carlo": records, "skipped": found.skipped_records()}, output)
    else:
        lines = (line for result in results for line in _share(result, say))
        show(_title(scenario), *lines, *_assumed(results, say), output=output)


def _share(result: MonteCarlo, say: Sentences) -> Iterator[RenderableType]:
    share, low, high = (f"{value:.2%}" for value in (result.share, *result.interval))
    yield Text(printable(say("share.trip", part=result.part, share=share)), "bold")
    lines = [say("share.runs", tripped=result.tripped, runs=result.runs, seed=result.seed, low=low, high=high)]
    lines += [say("share.cause", state=say.state(cause), count=count) for cause, count in result.causes.items()]
    if result.first_trip:
        earliest, middle, latest = (format_time(float(f"{time:.4g}")) for time in result.first_trip)
        lines.append(say("share.times", earliest=earliest, middle=middle, latest=latest))
    yield from [Padding(Text(result.turns_on, "yellow"), (0, 0, 0, 2), expand=False)] * bool(result.turns_on)
    yield from (Text(f"  {line}") for line in lines)
    yield Text()
