"""The cells of a header without vertical rules, which may have tiers: parts or temperatures over groups of bounds."""

from bisect import bisect
from collections.abc import Sequence
from itertools import pairwise

from ...lines import Line, centre_of, group_lines, within
from ..hints import Hints
from .columns import ONE_SET_OF_BOUNDS, Anchor, anchors_of, value_columns
from .fields import Field
from .spans import Dealt, centred_spans, dealt_fields, nearest_spans, one_each

_NAME_REACH = 1.5  # Column pitches from a value column within which a name above it is its own.


def _tier(phrases: list[Line], xs: Sequence[float], places: Sequence[float], under: list[range]) -> Dealt:
    """A header line over the values, whose columns have the edges `xs` and the middles `places`.

    Its cells are made of those `under` it, where they can be.
    """
    columns = one_each(len(places))
    groups = under if under[1:] else columns
    walls = [xs[group.start] for group in groups[1:]]
    own = [[word for p in phrases if bisect(walls, centre_of(p)) == i for word in p] for i in range(len(groups))]
    is_cut = any(p[0].x0 < x < p[-1].x1 for p in phrases for x in walls)
    is_clear = not is_cut and bool(phrases[1:]) and (2 * len(phrases) > len(groups) or not under)
    if (groups == columns and all(own)) or (is_clear and len(phrases) < len(groups)):
        return groups, own
    firsts = range(0, len(places), max(1, len(places) // len(phrases)))
    if groups == columns and len(firsts) == len(phrases) and firsts.step > 1 and not len(places) % len(phrases):
        flush = zip(phrases, firsts, strict=True)
        if phrases[1:] and all(xs[first] <= phrase[0].x0 < places[first] for phrase, first in flush):
            return [range(first, first + firsts.step) for first in firsts], phrases  # Each is set flush left.
    for parts in (groups, columns):
        if spans := centred_spans(phrases, [(places[part[0]] + places[part[-1]]) / 2 for part in parts]):
            return [range(parts[span[0]].start, parts[span[-1]].stop) for span in spans], phrases
    if under and groups == columns and columns[ONE_SET_OF_BOUNDS:] and (spans := nearest_spans(phrases, places)):
        reach = _NAME_REACH * (places[1] - places[0])
        owners = ((places[i], phrase) for span, phrase in zip(spans, phrases, strict=True) for i in span)
        return columns, [phrase if abs(centre_of(phrase) - x) < reach else [] for x, phrase in owners]
    return groups, own


def header_fields(box: Field, anchors: Sequence[Anchor], edges: Sequence[float], hints: Hints) -> list[Field]:
    """A field of the header `box` for each column. Over the values, each tier has fields of its own."""
    xs, values = [box.x0, *edges, box.x1], value_columns(anchors)
    fields = [box.part(x0, box.top, x1, box.bottom) for x0, x1 in pairwise(xs)]
    if len(values) <= 1:
        return fields
    xs = xs[values.start : values.stop + 1]
    named = (
        [(a, within(line, a.x0, a.x1)) for a in anchors_of(line, hints) if xs[0] < a.x < xs[-1]]
        for line in group_lines(box.words)
    )
    rows = list(filter(None, named))
    lines = [[word for _, phrase in row for word in phrase] for row in rows]
    for field in fields:
        field.words = [word for word in field.words if not any(word in line for line in lines)]
    known = [sum(bool(anchor.kind) for anchor, _ in row) for row in rows]
    lowest = known.index(len(values)) if len(values) in known else len(rows) - 1  # Under the bounds stand only remarks.
    tiers: list[Dealt] = []
    for order, row in reversed(list(enumerate(rows))):
        under = tiers[0][0] if order < lowest else []
        tiers.insert(0, _tier([phrase for _, phrase in row], xs, [anchors[i].x for i in values], under))
    cells = list(dealt_fields(box, xs, lines, tiers)) or fields[values.start : values.stop]
    return [*fields[: values.start], *cells, *fields[values.stop :]]
