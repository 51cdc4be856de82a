"""Text that is for several columns is centred on them: a group's name in a header, or a value that parts share."""

from bisect import bisect
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import groupby
from operator import itemgetter

from ...lines import Line, centre_of, middle_of
from .fields import Field

_OFF_CENTRE = 0.45  # Of the columns' pitch, by which a phrase may miss the middle of its own.

Dealt = tuple[list[range], list[Line]]  # The columns of each of a line's cells, and its words.


def one_each(count: int) -> list[range]:
    """The spans of a line that has a cell for each column."""
    return [range(i, i + 1) for i in range(count)]


def centred_spans(phrases: Sequence[Line], places: Sequence[float]) -> list[range] | None:
    """The columns, whose middles are `places`, dealt so that each phrase is centred on its own; if they can be."""
    centres, slack = list(map(centre_of, phrases)), _OFF_CENTRE * (places[-1] - places[0]) / (len(places) - 1)

    @cache
    def best(order: int, start: int) -> tuple[float, list[range]] | None:
        if order == len(centres):
            return (0.0, []) if start == len(places) else None
        misses = enumerate((abs((places[start] + x) / 2 - centres[order]) for x in places[start:]), start + 1)
        fits = ((miss, end, best(order + 1, end)) for end, miss in misses if miss < slack)
        dealt = ((miss + rest[0], [range(start, end), *rest[1]]) for miss, end, rest in fits if rest)
        return min(dealt, key=itemgetter(0), default=None)

    return found[1] if (found := best(0, 0)) else None


def nearest_spans(phrases: Sequence[Line], places: Sequence[float]) -> list[range] | None:
    """Each column dealt to the phrase nearest to it; None where that leaves a phrase without one."""
    owners = [min(range(len(phrases)), key=lambda order: abs(centre_of(phrases[order]) - x)) for x in places]
    spans = [range(owners.index(order), bisect(owners, order)) for order in sorted(set(owners))]
    return spans if len(spans) == len(phrases) else None


def dealt_fields(box: Field, xs: Sequence[float], lines: Sequence[Line], dealt: Sequence[Dealt]) -> Iterator[Field]:
    """The fields of lines that are `dealt` to columns with the edges `xs`. Lines that are dealt alike share theirs."""
    top, done = box.top, 0
    for spans, alike in groupby(dealt, key=itemgetter(0)):
        texts = [phrases for _, phrases in alike]
        done += len(texts)
        bottom = (middle_of(lines[done - 1]) + middle_of(lines[done])) / 2 if lines[done:] else box.bottom
        for span, phrases in zip(spans, zip(*texts, strict=True), strict=True):
            yield Field(xs[span.start], top, xs[span.stop], bottom, [word for own in phrases for word in own])
        top = bottom
