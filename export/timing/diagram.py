"""The timing diagram: one panel a signal, one colour a part."""

import re
from collections.abc import Iterator, Sequence
from html import escape
from itertools import groupby
from typing import NamedTuple

from ...sim.sentences import sentences
from ...sim.simulation import Run, format_time
from ...sim.trace import Sample
from .axes import Scale, padded_range, ticks, time_unit

WIDTH, LEFT, RIGHT = 960, 136, 940
_PANEL, _GAP, _LANE = 104, 14, 15
# Okabe and Ito's colours, which stay apart for the colour-blind. Dashes show a line that lies on another.
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#b8860b", "#56b4e9", "#333333")
_DASHES = ("", "7 4", "2 4", "10 4 2 4", "4 7")
_NOT_XML = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


class _Signal(NamedTuple):
    field: str
    unit: str
    least_span: float


_SIGNALS = (
    _Signal("cell_voltage", "V", 0.05),
    _Signal("vm", "V", 0.05),
    _Signal("current", "amperes", 0.002),
)
_TEMPERATURE = _Signal("temperature", "°C", 5.0)
_FETS = ("charge_fet", "discharge_fet")


def colour(index: int) -> str:
    """The colour of the part at this place."""
    return _COLOURS[index % len(_COLOURS)]


def timing_svg(runs: Sequence[Run], window: tuple[float, float] | None = None) -> str:
    """The runs of one scenario overlaid, whole or from the start to the end of `window`."""
    start, end = window or (0.0, runs[0].scenario.duration)
    say = sentences(runs[0].language)
    traces = [run.trace(start, end) for run in runs]
    x = Scale(start, end, LEFT, RIGHT)
    unit, seconds = time_unit(end - start)
    marks = [(x(start + value * seconds), text) for value, text in ticks(0, (end - start) / seconds, 12)]
    body, y = _heading(runs, with_title=window is None)
    temperatures = [sample.temperature for trace in traces for sample in trace] or [0.0]
    for signal in (*_SIGNALS, *([_TEMPERATURE] if max(temperatures) - min(temperatures) > 5 else [])):
        body += _frame(
            y, _PANEL, marks, say(f"diagram.{signal.field}"), say.get(f"diagram.{signal.unit}") or signal.unit
        )
        body += _waveforms(signal, traces, x, y)
        y += _PANEL + _GAP
    for field in _FETS:
        height = max(34, _LANE * len(runs) + 8)
        body += _frame(y, height, marks, say(f"diagram.{field}"), say("diagram.thick"))
        for index, (run, trace) in enumerate(zip(runs, traces, strict=True)):
            body += _lane(run, trace, field, x, y + height / 2 + _LANE * (index - (len(runs) - 1) / 2), colour(index))
        y += height + _GAP
    body += [_text(place, y + 2, text, "middle") for place, text in marks]
    axis = say("diagram.time_after" if start else "diagram.time", start=format_time(start), unit=unit)
    body.append(_text((LEFT + RIGHT) / 2, y + 22, axis, "middle"))
    title = _safe(say("diagram.title", name=runs[0].scenario.name, parts=say.join(run.part for run in runs)))
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {y + 34:.0f}" width="{WIDTH}" role="img" '
        f'font-family="system-ui, sans-serif" font-size="12" fill="#222">\n<title>{title}</title>\n'
        '<rect width="100%" height="100%" fill="#fff"/>\n' + "\n".join(body) + "\n</svg>\n"
    )


def _safe(text: str) -> str:
    return escape(_NOT_XML.sub(" ", text))


def _text(x: float, y: float, text: str, anchor: str = "start", more: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}"{more}>{_safe(text)}</text>'


def _stroke(index: int) -> str:
    dashes = _DASHES[index % len(_DASHES)]
    return f'fill="none" stroke="{colour(index)}" stroke-width="2"' + (
        f' stroke-dasharray="{dashes}"' if dashes else ""
    )


def _heading(runs: Sequence[Run], *, with_title: bool) -> tuple[list[str], float]:
    """The title and the legend, and where they end."""
    scenario, body, x, y = runs[0].scenario, [], float(LEFT), 18.0
    if with_title:
        title = ": ".join(filter(None, (scenario.name, scenario.description)))
        title = f"{title if len(title) < 105 else title[:104] + '…'} ({runs[0].corner})"
        body.append(_text(LEFT, 22, title, more=' font-size="13" font-weight="600"'))
        y += 26
    for index, run in enumerate(runs):
        width = 52 + sum(7.5 if character.isascii() else 12 for character in run.part)
        if x + width > RIGHT and x > LEFT:
            x, y = LEFT, y + 18
        body += [f'<path d="M{x:.0f} {y - 4:.0f}h28" {_stroke(index)}/>', _text(x + 34, y, run.part)]
        x += width
    return body, y + 12


def _frame(y: float, height: float, marks: Sequence[tuple[float, str]], title: str, unit: str) -> Iterator[str]:
    grid = "".join(f"M{place:.1f} {y:.0f}v{height}" for place, _ in marks)
    yield f'<path d="{grid}" stroke="#e6e6e6"/>'
    yield f'<rect x="{LEFT}" y="{y:.0f}" width="{RIGHT - LEFT}" height="{height}" fill="none" stroke="#999"/>'
    yield _text(8, y + height / 2 - 2, title, more=' font-weight="600"')
    yield _text(8, y + height / 2 + 12, unit, more=' fill="#666" font-size="11"')


def _waveforms(signal: _Signal, traces: Sequence[Sequence[Sample]], x: Scale, top: float) -> Iterator[str]:
    """A stack has a line for each cell."""

    def heights(sample: Sample) -> tuple[float, ...]:
        return sample.cells if sample.cells and signal.field == "cell_voltage" else (getattr(sample, signal.field),)

    low, high = padded_range((h for trace in traces for sample in trace for h in heights(sample)), signal.least_span)
    y = Scale(low, high, top + _PANEL, top)
    for value, text in ticks(low, high, 6):
        yield f'<path d="M{LEFT} {y(value):.1f}H{RIGHT}" stroke="#e6e6e6"/>'
        yield _text(LEFT - 5, y(value) + 4, text, "end", ' font-size="11"')
    for index, trace in enumerate(traces):
        for line in dict.fromkeys(zip(*map(heights, trace), strict=True)):
            points = _thinned([(x(sample.time), y(value)) for sample, value in zip(trace, line, strict=True)])
            yield f'<polyline points="{" ".join(f"{a:.1f},{b:.1f}" for a, b in points)}" {_stroke(index)}/>'


def _thinned(points: Sequence[tuple[float, float]]) -> Iterator[tuple[float, float]]:
    """Of the points in one pixel column the first, the last and both extremes, so that no spike is lost."""
    for _, group in groupby(points, key=lambda point: int(point[0])):
        column = list(group)
        heights = [height for _, height in column]
        kept = {0, heights.index(min(heights)), heights.index(max(heights)), len(column) - 1}
        yield from (column[index] for index in sorted(kept))


def _lane(run: Run, trace: Sequence[Sample], field: str, x: Scale, y: float, paint: str) -> Iterator[str]:
    """A thick bar while the FET is on, and a thin line with the cause while it is off."""
    stretches = []
    for is_on, group in groupby(trace, key=lambda sample: getattr(sample, field)):
        samples = list(group)
        stretches.append((is_on, samples[0].time, samples[-1].time))
    if not stretches:
        return
    yield f'<path d="M{x(stretches[0][1]):.1f} {y:.1f}H{x(stretches[-1][2]):.1f}" stroke="{paint}" stroke-width="9"/>'
    covered = 0.0
    for start, end in ((start, end) for is_on, start, end in stretches if not is_on):
        # However brief, an interruption stays visible.
        left, right = x(start), min(RIGHT, max(x(end), x(start) + 1.5))
        if right < covered + 1:
            continue
        covered = right
        yield f'<path d="M{left:.1f} {y:.1f}H{right:.1f}" stroke="#fff" stroke-width="11"/>'
        yield f'<path d="M{left:.1f} {y + 5:.1f}H{right:.1f}" stroke="{paint}"/>'
        cause = _cause(run, field, start)
        if right - left > (6 if cause.isascii() else 11) * len(cause) + 8:
            yield _text(left + 4, y + 2, cause, more=f' font-size="11" fill="{paint}"')


def _cause(run: Run, field: str, time: float) -> str:
    """The protection that last opened this FET, up to `time`."""
    cause, was_on = "", True
    for event in run.events:
        if event.time > time:
            break
        if was_on and not getattr(event, field):
            cause = sentences(run.language).state(event.state)
        was_on = getattr(event, field)
    return cause
