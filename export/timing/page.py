"""A self-contained page: the diagram, close-ups of the trips, the event logs and the assumptions."""

import math
from collections.abc import Sequence
from pathlib import Path

from ...sim.sentences import sentences
from ...sim.simulation import Run, format_time
from .diagram import colour, timing_svg
from .log import event_row, header

_CLOSE_UPS = 6
_EVENTS_SHOWN = 200
# A delay shorter than this share of the scenario cannot be seen in the whole diagram.
_VISIBLE_SHARE = 0.02


def timing_html(runs: Sequence[Run]) -> str:
    """The page for the runs of one scenario."""
    from jinja2 import Environment, FileSystemLoader, StrictUndefined
    from markupsafe import Markup

    environment = Environment(
        loader=FileSystemLoader(Path(__file__).parent), autoescape=True, undefined=StrictUndefined
    )
    say = sentences(runs[0].language)
    return environment.get_template("timing.html.j2").render(
        scenario=runs[0].scenario,
        corner=runs[0].corner,
        diagram=Markup(timing_svg(runs)),
        close_ups=[(title, Markup(timing_svg(runs, window))) for title, window in close_ups(runs)],
        say=say,
        header=header(say).values(),
        logs=[
            {
                "run": run,
                "colour": colour(index),
                "rows": [event_row(event, say) for event in run.events[:_EVENTS_SHOWN]],
                "left_out": max(0, len(run.events) - _EVENTS_SHOWN),
            }
            for index, run in enumerate(runs)
        ],
    )


def close_ups(runs: Sequence[Run]) -> list[tuple[str, tuple[float, float]]]:
    """A titled window around each part's first trip of a kind whose delay is too short to see. Neighbours share one."""
    duration, trips, say = runs[0].scenario.duration, [], sentences(runs[0].language)
    for run in runs:
        first = {event.state: event for event in reversed(run.events) if event.is_trip}
        trips += [(e, run.part) for e in first.values() if 0 < e.time - e.since < _VISIBLE_SHARE * duration]
    windows: list[tuple[float, float, list[str]]] = []
    for event, part in sorted(trips, key=lambda trip: trip[0].since):
        delay = event.time - event.since
        step = 10.0 ** math.floor(math.log10(delay / 2))
        start, end = max(0.0, step * math.floor((event.since - delay / 3) / step)), event.time + delay / 2
        names = [say.join((part, say("event.at", event=say.state(event.state), time=format_time(event.time))))]
        if windows and start <= windows[-1][1]:
            earlier = windows.pop()
            start, end, names = min(start, earlier[0]), max(end, earlier[1]), earlier[2] + names
        windows.append((start, end, names))
    return [("; ".join(names), (start, min(end, duration))) for start, end, names in windows[:_CLOSE_UPS]]
