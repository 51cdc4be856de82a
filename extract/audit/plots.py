"""Plots, known by their axes: figures in equal steps or equal ratios."""

from collections.abc import Sequence
from itertools import pairwise

from ...schema.fields import Box
from .figures import Look, readings
from .surface import Phrase, Surface

_AXIS_TICKS = 4  # Evenly stepped figures that make an axis; three may be min, typ and max.
_ROW_PHRASES = 3  # A name, a figure and a unit.
_TICK_SLACK = 2.0  # Points by which the right edges of an upright axis's figures may differ.
_PLOT_WIDTH = 1.6  # A plot's width, at most, in heights of its upright axis.


def _values(phrases: Sequence[Phrase]) -> list[float]:
    return [
        value * (-1 if p.text.startswith("-") else 1) * (1000 if p.text[-1] in "kK" else 1)
        for p in phrases
        for number in p.shape.numbers
        for value in readings(number.text)[:1]
    ]


def is_stepped(phrases: Sequence[Phrase]) -> bool:
    """Whether most steps from one figure to the next are alike."""
    pairs = [(a, b) for a, b in pairwise(_values(phrases)) if a != b]
    least = max(_AXIS_TICKS - 1, len(pairs) / 2)
    steps, ratios = [f"{b - a:.4g}" for a, b in pairs], [f"{b / a:.4g}" for a, b in pairs if a]
    return any(max(map(found.count, set(found)), default=0) >= least for found in (steps, ratios))


def _falling_runs(ticks: Sequence[Phrase]) -> list[list[Phrase]]:
    runs: list[list[Phrase]] = []
    last = 0.0
    for tick in sorted(ticks, key=lambda phrase: phrase.top):
        value = next(iter(_values([tick])), 0.0)
        if runs and (value < last or abs(value) < abs(last)):
            runs[-1].append(tick)
        else:
            runs.append([tick])
        last = value
    return runs


def _is_of_table(run: Sequence[Phrase], surface: Surface) -> bool:
    """Settings may be listed in falling steps too, but then a unit closes most of their lines."""
    lines = (surface.lines[tick.line] for tick in run)
    return sum(line[-1].shape.look is Look.UNIT and len(line) >= _ROW_PHRASES for line in lines) > len(run) / 2


def find_plots(surface: Surface) -> list[Box]:
    """The room to the right of each upright axis. An axis counts down the page, and a table's column up."""
    columns: list[list[Phrase]] = []
    bare = (p for line in surface.lines for p in line if p.is_value and not p.shape.unit and len(p.shape.numbers) == 1)
    for phrase in sorted(bare, key=lambda phrase: phrase.x1) if surface.page else ():
        if columns and phrase.x1 - columns[-1][-1].x1 < _TICK_SLACK:
            columns[-1].append(phrase)
        else:
            columns.append([phrase])
    runs = (run for column in columns if len(column) >= _AXIS_TICKS for run in _falling_runs(column))
    stepped = (run for run in runs if len(run) >= _AXIS_TICKS and is_stepped(run))
    axes = [(run[0], run[-1]) for run in stepped if not _is_of_table(run, surface)]
    return [(a.x0 - a.height, a.top, a.x1 + _PLOT_WIDTH * (z.y - a.y), z.bottom + 2 * z.height) for a, z in axes]
