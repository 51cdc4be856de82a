"""A header that a rule closes, whose columns come from all its lines at once, and from the figures under it."""

import re
from collections.abc import Sequence
from itertools import pairwise

from ...document import DrawnPage, Word
from ...lines import Line, line_text, middle_of, split_phrases, within
from ..hints import HeaderKind, Hints
from .columns import ONE_SET_OF_BOUNDS, Anchor, Heading, anchors_of, is_header, value_columns

# In line heights.
_REACH = 5.0  # From a header line to the rule above or below the header.
_LINE_GAP = 1.0  # Between the lines of a header that has no rule above it.
_FIGURE_GAP = 0.55  # Between two figures.
_SAME_END = 8.0  # Points by which the ends of one table's rules may differ.
_NAMES_SHARE = 0.2  # Of a table's width, within which its names and its title start.
_FIGURE = re.compile(r"[-+−–±]?\d[\d.,]*")


def _starts_with_name(line: Line, left: float, hints: Hints) -> bool:
    """A title or a row starts where the names do, and not with a header word."""
    return line[0].x0 < left and not anchors_of(line, hints)[0].kind


def _of_lines(lines: Sequence[Line], hints: Hints) -> list[Anchor]:
    """The columns that the lines name. Where words stand above one another, the known and the lower count."""
    rows = [anchors_of(line, hints) for line in lines[::-1]]
    fullest = max(rows, key=lambda row: sum(anchor.kind is HeaderKind.VALUE for anchor in row))
    bounds = [anchor for anchor in fullest if anchor.kind is HeaderKind.VALUE]
    short, text, unknown = (
        [anchor for row in rows for anchor in row if anchor.kind is kind]
        for kind in (HeaderKind.SHORT, HeaderKind.TEXT, None)
    )
    if bounds[1:]:
        unknown = [a for a in unknown if a in fullest or not bounds[0].x0 < a.x < bounds[-1].x1]
    elif bounds and len(parts := [a for a in rows[0] if a.kind is None]) > 1 and fullest is not rows[0]:
        bounds = [] if parts[0].x0 < bounds[0].x < parts[-1].x1 else bounds  # One word over a row of parts.
    found: list[Anchor] = []
    for anchor in (*short, *bounds, *text, *unknown):
        found += [] if any(map(anchor.overlaps, found)) else [anchor]
    return sorted(found, key=lambda anchor: anchor.x0)


def ruled_header(
    lines: Sequence[Line], index: int, heading: Heading, page: DrawnPage, hints: Hints
) -> tuple[list[Word], Heading] | None:
    """The words and the columns of the header that `lines[index]` is a line of; None unless a rule closes it."""
    y, height, first = middle_of(lines[index]), lines[index][0].height, heading.anchors[0]
    near = [r for r in page.horizontals if abs(r.at - y) < _REACH * height]
    near = [r for r in near if r.start < first.x and heading.anchors[-1].x < r.end]
    x0 = min((r.start for r in near if r.at > y), default=0.0)
    closing = min((r for r in near if r.at > y and r.start < x0 + _SAME_END), default=None)
    if closing is None:
        return None
    top = max((r.at for r in near if r.at < y and r.start < x0 + _SAME_END), default=None)
    own = [line for whole in lines if (line := within(whole, closing.start - 2, closing.end + 2))]
    left = closing.start + _NAMES_SHARE * (closing.end - closing.start)
    band = [line for line in own if y - 1 < middle_of(line) < closing.at]
    if not band or any(_starts_with_name(line, left, hints) for line in band[1:]):
        return None
    for line in (line for line in own[::-1] if middle_of(line) <= y - 1):
        is_outside = band[0][0].top - line[0].bottom > _LINE_GAP * height if top is None else middle_of(line) < top
        is_title = hints.announces_table(line_text(line)) or (line[0].x0 < left and not split_phrases(line)[1:])
        if is_outside or (is_title and not hints.header_kind(line_text(line))):
            break
        band.insert(0, line)
    anchors = _of_lines(band, hints)
    words = [word for line in band for word in line]
    kinds = {anchor.kind for anchor in anchors}
    if (
        not is_header(anchors, words)
        or not kinds & {HeaderKind.TEXT, HeaderKind.VALUE}
        or not kinds - {HeaderKind.VALUE, None}
    ):
        return None
    return words, Heading(closing.start - 2, closing.end + 2, tuple(anchors))


def with_columns_of_figures(heading: Heading, body: Sequence[Line]) -> Heading:
    """Where rows have more figures than the header has columns for values, each figure's place is a column."""
    anchors, values = heading.anchors, value_columns(heading.anchors)
    if not values or sum(bool(anchors[i].kind) for i in values) >= ONE_SET_OF_BOUNDS:
        return heading
    x0, x1 = anchors[values.start - 1].x1, anchors[values.stop].x0 if anchors[values.stop :] else heading.x1
    rows = ([p for p in split_phrases(line, _FIGURE_GAP) if x0 < p[0].x0 and p[-1].x1 < x1] for line in body)
    figures = [[p[0] for p in row] for row in rows if all(len(p) == 1 and _FIGURE.fullmatch(p[0].text) for p in row)]
    most = max(map(len, figures), default=0)
    columns = zip(*(row for row in figures if len(row) == most), strict=True)
    own = [Anchor(min(w.x0 for w in words), max(w.x1 for w in words), HeaderKind.VALUE) for words in columns]
    if most <= len(values) or any(left.x1 > right.x0 for left, right in pairwise(own)):
        return heading
    return Heading(heading.x0, heading.x1, (*anchors[: values.start], *own, *anchors[values.stop :]))
