"""The header of a table without vertical rules: which line it is, what belongs to it, what it leaves unnamed."""

from collections.abc import Sequence

from ...document import DrawnPage, Word
from ...lines import Line, centre_of, line_text, middle_of, split_phrases, within
from ..hints import HeaderKind, Hints
from .columns import ONE_SET_OF_BOUNDS, Anchor, Heading, anchors_of, is_header, value_columns

_HEADER_REACH = 1.7  # Line heights between the lines of one header.
_WIDEST_PART = 60.0  # Points of a part's name over its column.
_NARROWEST_NAMES = 50.0  # Points of a column of names.
_KNOWN_SHARE = 0.7  # Of a line's phrases: with fewer known words it is no line of the header.
_FILLED_SHARE = 0.5  # Of the rows: so many have an entry in a column that has no header.


def _are_two_titles(line: Line, hints: Hints) -> bool:
    """`Description` beside `Absolute maximum ratings` heads a column of the page, not of a table."""
    texts = list(map(line_text, split_phrases(line)))
    return not texts[2:] and any(map(hints.announces_table, texts)) and any(map(hints.announces_text, texts))


def heading_of(line: Line, page: DrawnPage, hints: Hints) -> Heading | None:
    """The columns that `line` names, and how far the table reaches to either side."""
    if not line[1:] or not any(hints.header_kind(word.text) for word in line):
        return None
    anchors = anchors_of(line, hints)
    known = [i for i, anchor in enumerate(anchors) if anchor.kind]
    if not known[1:] or _are_two_titles(line, hints):
        return None
    first, last = known[0], known[-1]
    if first and not any(anchor.kind is HeaderKind.TEXT for anchor in anchors):
        first -= 1  # The table's title stands over its names.
    if anchors[last].kind is HeaderKind.SHORT and not any(a.kind is HeaderKind.VALUE for a in anchors):
        while last + 1 < len(anchors) and anchors[last + 1].x1 - anchors[last + 1].x0 < _WIDEST_PART:
            last += 1  # One column for each part.
    own = anchors[first : last + 1]
    if not is_header(own, line) or all(anchor.kind in (HeaderKind.TEXT, None) for anchor in own):
        return None
    y, height = middle_of(line), line[0].height
    if sum(r.start < y < r.end and own[0].x < r.at < own[-1].x for r in page.verticals) > 2 * len(own):
        return None  # The labels of curves on graph paper.
    x0 = anchors[first - 1].x1 + 5 if first else 0.0
    x1 = anchors[last + 1].x0 - 5 if last + 1 < len(anchors) else page.width
    if own[-1].kind is not HeaderKind.TEXT and not page.ragged:
        x1 = min(x1, own[-1].x1 + 45)
    near = [r for r in page.horizontals if abs(r.at - y) < 3 * height and r.start < own[0].x and r.end > own[-1].x]
    if near:
        x0, x1 = max(x0, max(r.start for r in near) - 2), min(x1, min(r.end for r in near) + 2)
    return Heading(x0, x1, tuple(own))


def header_words(lines: Sequence[Line], index: int, heading: Heading, hints: Hints) -> tuple[list[Word], Heading]:
    """The header line with those that belong to it: a second language, or `Min Typ Max` under `Value`."""
    words = within(lines[index], heading.x0, heading.x1)
    for step in (-1, 1):
        for neighbour in range(index + step, index + 5 * step, step):
            line = within(lines[neighbour], heading.x0, heading.x1 + 150) if 0 <= neighbour < len(lines) else []
            near = line and min(abs(middle_of(line) - w.y) for w in words) < _HEADER_REACH * words[0].height
            anchors = anchors_of(line, hints) if near else []
            if (
                anchors
                and len(whole := anchors_of(lines[neighbour], hints)) > len(anchors)
                and all(a.kind for a in whole)
            ):
                line, anchors = lines[neighbour], whole  # Cells of one line and of two stand at different heights.
            if not anchors or sum(bool(a.kind) for a in anchors) < _KNOWN_SHARE * len(anchors):
                break
            if (
                step < 0
                and len(anchors) == 1
                and anchors[0].kind is HeaderKind.TEXT
                and anchors[0].x1 < heading.anchors[1].x0
            ):
                break  # A title such as `Characteristics`.
            heading, words = _merged(heading, anchors), words + line
    return words, heading


def _merged(heading: Heading, others: Sequence[Anchor]) -> Heading:
    """The columns of two header lines together. A lone `Value` gives way to the bounds under it."""
    own, added = list(heading.anchors), list(others)
    values = [[a for a in group if a.kind is HeaderKind.VALUE] for group in (own, added)]
    if len(values[0]) < len(values[1]):
        own = [a for a in own if a not in values[0]]
    elif values[0]:
        added = [a for a in added if a not in values[1]]
    own += [a for a in added if not any(map(a.overlaps, own))]
    x0, x1 = (
        heading.x0,
        max(
            heading.x1,
            *(a.x1 + (400 if a.kind is HeaderKind.TEXT and a.x0 > heading.anchors[-1].x1 else 20) for a in own),
        ),
    )
    return Heading(x0, x1, tuple(sorted(own, key=lambda a: a.x0)))


def with_unnamed_column(heading: Heading, body: Sequence[Line]) -> Heading:
    """Names often have no header: they are whatever stands clear to the left of the first one."""
    first = heading.anchors[0]
    ends = [
        phrase[-1].x1
        for line in body
        if (phrase := split_phrases(line)[0])[-1].x1 < first.x0 and len(line) > len(phrase)
    ]
    if first.kind is HeaderKind.TEXT or first.kind is None or len(ends) < _FILLED_SHARE * len(body):
        return heading
    left = min(line[0].x0 for line in body)
    if any(a.kind is HeaderKind.TEXT for a in heading.anchors[:2]) or first.x0 - left < _NARROWEST_NAMES:
        return heading
    return Heading(heading.x0, heading.x1, (Anchor(left, left + 1, HeaderKind.TEXT), *heading.anchors))


def with_unnamed_values(heading: Heading, body: Sequence[Line]) -> Heading:
    """Ratings may stand under no header at all, between the symbol and the unit."""
    *rest, before, last = heading.anchors
    phrases = (phrase for line in body for phrase in split_phrases(line) if phrase[-1].text[-1].isdigit())
    places = sorted(centre_of(p) for p in phrases if before.x1 < p[0].x0 and p[-1].x1 < last.x0)
    if (
        before.kind is not HeaderKind.SHORT
        or last.kind is not HeaderKind.SHORT
        or len(places) < _FILLED_SHARE * len(body)
    ):
        return heading
    x = places[len(places) // 2]
    return Heading(heading.x0, heading.x1, (*rest, before, Anchor(x - 5, x + 5, HeaderKind.VALUE), last))


def tiers_above(lines: Sequence[Line], top: float, heading: Heading) -> list[Word]:
    """What stands above groups of value columns, such as the part that a pair of `Min Max` is for."""
    values, found = value_columns(heading.anchors), list[Word]()
    for line in (own for line in lines[::-1] if (own := within(line, heading.x0, heading.x1))):
        is_apart = top - line[0].bottom > line[0].height
        if len(values) <= ONE_SET_OF_BOUNDS or is_apart or line[0].x0 < heading.anchors[values[0]].x0 - 30:
            break
        if line[0].y < top:
            top, found = line[0].top, found + line
    return found
