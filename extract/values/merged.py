"""Merged cells that no rule shows: a cell's text stands at its top or in its middle, and holds for all its lines."""

from bisect import bisect
from collections.abc import Sequence
from itertools import pairwise

from ..lines import TextLine

SAME_LINE = 0.45  # In line heights: two texts whose middles are nearer than this stand on one line.
_CENTRED = 0.3  # In line heights: from the middle of a cell's lines to its text.


def is_on(line: TextLine, height: float) -> bool:
    """Whether the text stands on the line at `height`."""
    return abs(line.y - height) < SAME_LINE * line.height


def _from_top(texts: Sequence[TextLine], heights: Sequence[float]) -> list[range] | None:
    """The lines from each text down to the next; None unless every text has some, and every line a text."""
    starts = [bisect(heights, text.y - SAME_LINE * text.height) for text in texts]
    spans = [range(start, end) for start, end in pairwise([*starts, len(heights)])]
    return spans if spans and all(spans) and not starts[0] else None


def _around(texts: Sequence[TextLine], heights: Sequence[float]) -> list[range] | None:
    """The lines in whose middle each text stands; None unless that gives every line one text."""
    spans, start = list[range](), 0
    for text in texts:
        offsets = {end: abs((heights[start] + heights[end]) / 2 - text.y) for end in range(start, len(heights))}
        last = min(offsets, key=offsets.__getitem__, default=None)
        if last is None or offsets[last] > _CENTRED * text.height:
            return None
        spans.append(range(start, start := last + 1))
    return spans if start == len(heights) else None


def spans_of(texts: Sequence[TextLine], heights: Sequence[float]) -> list[range] | None:
    """For each cell of a column, the lines at `heights` that it is merged over; None where places do not tell."""
    if len(texts) == len(heights):
        return [range(order, order + 1) for order in range(len(heights))]
    if not all(text.words for text in texts):
        return None  # Converted text has an order of lines, but no places.
    return _from_top(texts, heights) or _around(texts, heights)
