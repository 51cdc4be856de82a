"""Bringing a line of aligned text back under its header: such columns drift when a name before them is long."""

import re
from collections.abc import Sequence

from ...lines import Line, centre_of
from ..hints import HeaderKind
from .columns import Anchor, unbreakable

_LONGEST_UNIT = 5  # Characters.
_DRIFTED = 0.45  # Column pitches: a line shifted further would put its figures under the wrong header.
_DRIFT_AT_VALUES = 0.85  # Of the drift at the line's end: it builds up, so the figures have less of it.
_OFF_COLUMN = 0.3  # Column pitches from the nearest header, beyond which the column is a guess.
_NARROWEST_PITCH = 2.5  # Line heights: columns closer than this cannot be told apart in ragged text.
_VALUE = re.compile(r"[-+±－−–—⎯]+|[-+±－−–<>]?[\d.．]+[%*]?|[A-Za-z][\w]*[-+−×x*][\d.]+%?|[VItT][A-Z_]\w*")


def _moved(run: Line, x: float, adrift: bool = False) -> Line:
    shift = x - centre_of(run)
    return [word.changed(x0=word.x0 + shift, x1=word.x1 + shift, adrift=adrift) for word in run]


def realigned(line: Line, anchors: Sequence[Anchor]) -> Line:
    """A line with a value for every column is placed by order; any other is shifted as far as its unit is."""
    values = [anchor for anchor in anchors if anchor.kind is HeaderKind.VALUE]
    after = [anchor for anchor in anchors if values and anchor.x0 > values[-1].x1]
    if not values[1:] or len(after) > 1 or (after and after[0].kind is not HeaderKind.SHORT):
        return line
    runs, pitch = unbreakable(line), values[1].x - values[0].x
    has_unit = (
        bool(after)
        and len(runs[-1][0].text) <= _LONGEST_UNIT
        and not _VALUE.fullmatch(runs[-1][0].text)
        and runs[-1][0].x > values[-1].x
    )
    unit = runs.pop() if has_unit else []
    figures: list[Line] = []
    while runs and len(figures) < len(values) and runs[-1][0].x1 > values[0].x - pitch:
        if not _VALUE.fullmatch("".join(word.text for word in runs[-1])):
            break
        figures.insert(0, runs.pop())
    drift = unit[0].x - after[0].x if unit else 0.0
    if len(figures) == len(values) and not (runs and runs[-1][-1].text[-1] in "=,"):
        figures = [_moved(run, anchor.x) for run, anchor in zip(figures, values, strict=True)]
        limit = figures[0][0].x0 - 0.5 * pitch
        overrun = max(0.0, runs[-1][-1].x1 - limit) if runs else 0.0
        runs[-1:] = [_moved(run, centre_of(run) - overrun) for run in runs[-1:]]
    elif abs(drift) > _DRIFTED * pitch:
        figures = [_moved(run, centre_of(run) - _DRIFT_AT_VALUES * drift, adrift=True) for run in figures]
    else:
        offsets = [min(abs(centre_of(run) - anchor.x) for anchor in values) for run in figures]
        if max(offsets, default=0.0) > _OFF_COLUMN * pitch or pitch < _NARROWEST_PITCH * line[0].height:
            figures = [[word.changed(adrift=True) for word in run] for run in figures]
    moved = [word for run in (*runs, *figures, unit and _moved(unit, after[0].x)) for word in run]
    return sorted(moved, key=lambda word: word.x0)
