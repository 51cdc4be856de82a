"""The cells of a table without vertical rules: those that its header, its gaps and its rules between rows imply."""

from bisect import bisect
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from ...document import DrawnPage, Rule, Word
from ...lines import Line, box_of, centre_of, group_lines, split_phrases, within
from ..hints import HeaderKind, Hints
from .columns import Anchor, Heading, boundary, cut, split_first_column, unbreakable, value_columns
from .fields import Field, distinct
from .spans import Dealt, centred_spans, dealt_fields, nearest_spans, one_each
from .tiers import header_fields

# In points.
_MARGIN = 3.0  # Around a table's words.
_NEAREST_RULE = 4.0  # To a field's top or bottom: a nearer one is its own edge.
_SHORTEST_RULE = 20.0
_ROW_LINES = 3  # More lines of values between two rules are of several parameters.


@dataclass(frozen=True, slots=True)
class _Grid:
    """`edges` stand between the `anchors`. `parts` are the columns, side by side, of one value for each part."""

    anchors: Sequence[Anchor]
    edges: Sequence[float]
    parts: range
    rules: Sequence[Rule]


def _part_columns(anchors: Sequence[Anchor], header: Sequence[Word], body: Sequence[Word], hints: Hints) -> range:
    """Value columns that are not bounds, or a lone pair of any, provided that the values stand under their headers."""
    values = value_columns(anchors)
    own = [anchors[i] for i in values]
    bounds = sum(any(hints.header_kind(word.text) for word in within(header, a.x0, a.x1)) for a in own)
    is_pair = not own[2:] and all(anchor.kind for anchor in own)
    centred = all(any(map(anchor.overlaps, body)) for anchor in own)
    return values if own[1:] and ((is_pair and centred) or (header and bounds <= 1)) else range(0)


def _dealt(line: Line, xs: Sequence[float], places: Sequence[float]) -> Dealt:
    """A line of values among the parts. Where they are not centred, whose each is can only be guessed."""
    phrases = split_phrases(line)
    if spans := centred_spans(phrases, places):
        return spans, phrases
    if places[2:] and len(phrases) < len(places) and (spans := nearest_spans(phrases, places)):
        return spans, [[word.changed(adrift=True) for word in phrase] for phrase in phrases]
    return one_each(len(places)), [[w for w in line if bisect(xs[1:-1], w.x) == i] for i in range(len(places))]


def _shared_out(field: Field, grid: _Grid) -> list[Field]:
    """The values of the parts' columns. Where a line has fewer than there are parts, neighbours share them."""
    anchors, xs = [grid.anchors[i] for i in grid.parts], [field.x0, *(grid.edges[i] for i in grid.parts[:-1]), field.x1]
    lines = group_lines(field.words)
    under = [anchor for anchor in anchors if any(map(anchor.overlaps, field.words))]
    if anchors[2:]:
        has_own = len(under) == len(anchors) and len({len(split_phrases(line)) for line in lines}) == 1
    else:  # Of a pair, which may be bounds, a value is for both only where it stands midway.
        reach = (anchors[1].x - anchors[0].x) / 4
        has_own = any(abs(centre_of(p) - a.x) < reach for line in lines for p in split_phrases(line) for a in under)
    dealt = [] if has_own else [_dealt(line, xs, [anchor.x for anchor in anchors]) for line in lines]
    if not dealt or (dealt[_ROW_LINES:] and any(spans != dealt[0][0] for spans, _ in dealt)):
        return cut(field, xs[1:-1], titles=False)
    return list(dealt_fields(field, xs, lines, dealt))


def _is_title(band: Field, grid: _Grid) -> bool:
    """One phrase alone between two rules, wherever it is set, unless that is under the values."""
    lines = group_lines(band.words)
    if len(lines) != 1 or split_phrases(lines[0])[1:] or band.x0 > grid.anchors[0].x or band.x1 < grid.anchors[-1].x:
        return False
    return lines[0][0].x0 < next((a.x0 for a in grid.anchors if a.kind is HeaderKind.VALUE), 0.0)


def _wall(field: Field, rules: Sequence[Rule], edges: Sequence[float]) -> float | None:
    """Where a rule ends between the field's words, or the edge of the column that it ends at."""
    runs = [(run[0].x0, run[-1].x1) for line in group_lines(field.words) for run in unbreakable(line)]
    for x in (*sorted(rule.start for rule in rules), *sorted((rule.end for rule in rules), reverse=True)):
        before = max((x1 for x0, x1 in runs if x0 + x1 < 2 * x), default=None)
        after = min((x0 for x0, x1 in runs if x0 + x1 >= 2 * x), default=None)
        if before is not None and after is not None and before < after and before - _MARGIN < x < after + _MARGIN:
            near = [edge for edge in edges if before <= edge <= after]
            return min(near, key=lambda edge: abs(edge - x), default=min(max(x, before), after))
    return None


def _divided(field: Field, grid: _Grid) -> Iterator[Field]:
    """A rule that stops short divides only the columns that it passes: the others' cells are merged across it."""
    low, high = field.top + _NEAREST_RULE, field.bottom - _NEAREST_RULE
    if field.words and field.x0 < grid.edges[0] and grid.edges[-1] < field.x1:
        low, high = min(word.y for word in field.words), max(word.y for word in field.words)  # No row is empty.
    rules = [r for r in grid.rules if low < r.at < high and r.start < field.x1 and field.x0 < r.end]
    left, right = min((w.x1 for w in field.words), default=0.0), max((w.x0 for w in field.words), default=0.0)
    levels = [rule.at for rule in rules if rule.start < left and right < rule.end]
    if rules and not levels:
        if (x := _wall(field, rules, grid.edges)) is not None:
            for x0, x1 in pairwise((field.x0, x, field.x1)):
                yield from _divided(field.part(x0, field.top, x1, field.bottom), grid)
            return
        levels = [rule.at for rule in rules if max(rule.start, field.x0) < grid.edges[0] < min(rule.end, field.x1)]
    if levels:
        for top, bottom in pairwise([field.top, *distinct(levels, _NEAREST_RULE), field.bottom]):
            yield from _divided(field.part(field.x0, top, field.x1, bottom), grid)
    elif _is_title(field, grid):
        yield field
    else:
        inner = [grid.edges[i] for i in grid.parts[:-1]]
        for own in cut(field, [edge for edge in grid.edges if edge not in inner], titles=field.x0 < grid.edges[0]):
            is_of_parts = inner and grid.edges[grid.parts[0] - 1] <= own.x0 < inner[0] and inner[-1] < own.x1
            yield from _shared_out(own, grid) if is_of_parts else cut(own, inner, titles=own.x0 < grid.edges[0])


def _row_rules(page: DrawnPage, anchors: Sequence[Anchor]) -> list[Rule]:
    """The rules at the heights at which one passes all the values."""
    values = [anchor.x for anchor in anchors if anchor.kind is HeaderKind.VALUE] or [anchors[-1].x]
    long = [rule for rule in page.horizontals if rule.end - rule.start > _SHORTEST_RULE]
    levels = {rule.at for rule in long if rule.start < values[0] and values[-1] < rule.end}
    return [rule for rule in long if rule.at in levels]


def implied_fields(
    header: list[Word], body: Sequence[Line], heading: Heading, page: DrawnPage, hints: Hints
) -> list[Field]:
    """The fields of the table with these words. One that goes on from the last page has no `header`."""
    anchors = [
        Anchor(a.x0, a.x1, HeaderKind.TEXT) if i == 0 and a.kind is None else a for i, a in enumerate(heading.anchors)
    ]
    rows = [line for line in body if len(split_phrases(line)) > 1] or body
    edges = [boundary(left, right, rows) for left, right in pairwise(anchors)]
    words = [word for line in body for word in line]
    x0, _, x1, _ = box_of(words + header)
    x0, x1 = min(x0, anchors[0].x0) - _MARGIN, max(x1, anchors[-1].x1) + _MARGIN
    _, top, _, bottom = box_of(words) if words else (0, page.height, 0, 0)
    fields = []
    if header:
        lowest = max(word.y for word in header)
        closing = [rule.at for rule in page.horizontals if lowest < rule.at < top and rule.start < edges[-1] < rule.end]
        top = max(min(top, box_of(header)[3]), lowest + 0.5, *closing)
        fields = header_fields(Field(x0, box_of(header)[1] - 1, x1, top, header), anchors, edges, hints)
    if words:
        grid = _Grid(anchors, edges, _part_columns(anchors, header, words, hints), _row_rules(page, anchors))
        fields += _divided(Field(x0, top, x1, bottom + 1.5, words), grid)
    return split_first_column(fields, anchors, top)
