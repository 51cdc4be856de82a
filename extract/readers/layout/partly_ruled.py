"""Ruled tables that lack some rules: their fields are divided where the header shows two columns."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from statistics import median

from ...document import Word
from ...lines import group_lines, line_text, middle_of, split_phrases
from ..hints import HeaderKind, Hints
from .columns import (
    Anchor,
    Heading,
    anchors_of,
    boundary,
    cut,
    is_figures,
    is_header,
    split_first_column,
    value_columns,
)
from .fields import Field, rows_of

_COLUMN_GAP = 1.2  # Ems.
_NARROWEST_NAMES = 80.0  # Points.
_SAME_WIDTH = 6.0  # Points by which two boxes of one table may differ.
_LONGEST_HEADER_CELL = 30  # Words.
_LONGEST_HEADER_NAME = 4  # Words.
_UPPER_FIELDS = 15  # More fields than this above a header are a table's body, not its upper rows.
_GUTTER_LINES = 3
_UPPER_ROWS = 2
_FULL_WIDTH = 0.9  # Of the table's width: so wide a field is a title, and says nothing of columns.


def _header_anchors(row: Sequence[Field], hints: Hints) -> list[Anchor] | None:
    """The anchors of a ruled row, if it is a header. A field with several header words gives several."""
    anchors: list[Anchor] = []
    for field in row:
        if not field.words:
            continue
        if len(field.words) > _LONGEST_HEADER_CELL or (
            len(field.words) == 1 and field.words[0].text[0].isdigit() and field.words[0].text[-1].isdigit()
        ):
            return None
        lines = group_lines(field.words)
        own = max((anchors_of(line, hints) for line in lines), key=lambda found: sum(bool(a.kind) for a in found))
        whole = hints.header_kind(" ".join(map(line_text, lines)))
        named = [anchor for anchor in own if anchor.kind]
        span = named if whole and named and own[0].kind is None else own  # A remark may stand far before the word.
        anchors += own if not whole and named[1:] else [Anchor(span[0].x0, span[-1].x1, whole)]
    return anchors if is_header(anchors) else None


def _missing_edges(
    anchors: Sequence[Anchor], header: Sequence[Field], body: Sequence[Field]
) -> dict[Field, list[float]]:
    """Where each field must be divided because the maker drew no rule between two columns."""
    edges: dict[Field, list[float]] = {}
    width = max(f.x1 for f in (*header, *body)) - min(f.x0 for f in (*header, *body))
    # Where some of the parts' columns are ruled apart, the others share their values.
    parts = [anchors[i].x for i in value_columns(anchors) if anchors[i].kind is None]
    of_parts = any(parts[0] < f.x1 < parts[-1] for f in body if parts)
    for left, right in pairwise(anchors):
        low, high = left.x, right.x
        across = [f for f in body if f.x0 < low and high < f.x1]
        ruled = [f.x1 for f in body if low <= f.x1 <= high]
        ruled_header = any(low <= f.x1 <= high for f in header) and len(ruled) * 6 > len(across)
        if of_parts and left.kind is right.kind is None:
            ruled = ruled or [f.x1 for f in header if low <= f.x1 <= high]
            ruled_header = ruled_header or bool(ruled)
        if ruled_header or (ruled and len(ruled) * 2 >= sum(f.x1 - f.x0 < _FULL_WIDTH * width for f in across)):
            place = Counter(ruled).most_common(1)[0][0]
            across = [
                f
                for f in across
                if _stands_in_columns(f, left, right) or _parts_at(f, place, left, right) or _has_gutter(f, place)
            ]
        else:
            place = boundary(left, right, [line for f in across for line in group_lines(f.words)])
        lowest = max((f.bottom for f in header), default=0.0)
        heads = (f for f in header if f.bottom == lowest or left in _text_anchors(f, anchors))
        for field in (*across, *(f for f in heads if f.x0 < low and high < f.x1)):
            edges.setdefault(field, []).append(place)
    return edges


def _text_anchors(field: Field, anchors: Sequence[Anchor]) -> list[Anchor]:
    """The columns before the values that this field's own words head."""
    starts = {word.x0 for word in field.words}
    return [anchor for anchor in anchors if anchor.x0 in starts and anchor.kind is not HeaderKind.VALUE]


def _stands_in_columns(field: Field, left: Anchor, right: Anchor) -> bool:
    """A merged field in a ruled table holds one value, unless it has figures set wide apart."""
    if left.kind is not HeaderKind.VALUE or right.kind is not HeaderKind.VALUE or not field.words[1:]:
        return False
    return any(
        len(phrases := split_phrases(line, _COLUMN_GAP)) > 1 and all(map(is_figures, phrases))
        for line in group_lines(field.words)
    )


def _has_gutter(field: Field, place: float) -> bool:
    """Whether most of many lines, or all but one, have a wide gap at `place`: the rule was left out for a remark."""
    lines = group_lines(field.words) if len(field.words) > 2 * _GUTTER_LINES else []
    gaps = ((a[-1].x1, b[0].x0) for line in lines for a, b in pairwise(split_phrases(line, _COLUMN_GAP)))
    count = sum(x0 < place < x1 for x0, x1 in gaps)
    return count > max(_GUTTER_LINES, len(lines) / 2) or count == len(lines) - 1 > 0


def _parts_at(field: Field, place: float, left: Anchor, right: Anchor) -> bool:
    """Whether a field lacks only the rule at `place`: it spans two columns of text, with words well within each."""
    if HeaderKind.VALUE in (left.kind, right.kind) or left.kind is HeaderKind.TEXT or not field.words:
        return False
    before = max((word.x1 for word in field.words if word.x < place), default=None)
    after = min((word.x0 for word in field.words if word.x >= place), default=None)
    if before is None or after is None:
        return False
    return before < place < after and after - before > _COLUMN_GAP * field.words[0].height


def _cut_header(field: Field, edges: Sequence[float], hints: Hints) -> list[Field]:
    """A header's field in columns. What stands over its header words, a part or a temperature, stays over them all."""
    lines = group_lines(field.words)
    named = [sum(bool(anchor.kind) for anchor in anchors_of(line, hints)) for line in lines]
    first = named.index(max(named)) if lines else 0
    over = [word for line in lines[:first] for word in line]
    if not over or named[first] <= len(edges) or any(named[:first]) or split_phrases(lines[first - 1])[1:]:
        return cut(field, edges, titles=False)
    level = (middle_of(lines[first - 1]) + middle_of(lines[first])) / 2
    under = Field(field.x0, level, field.x1, field.bottom, [word for line in lines[first:] for word in line])
    return [Field(field.x0, field.top, field.x1, level, over), *cut(under, edges, titles=False)]


def _with_unnamed_ends(
    anchors: Sequence[Anchor], header: Sequence[Field], body: Sequence[Field], hints: Hints
) -> Sequence[Anchor]:
    """Where only the bounds are ruled, the names share the first one's field and the units the last's.

    The line above the bounds may head the names' columns.
    """
    first, last = anchors[0], anchors[-1]
    if first.kind is HeaderKind.VALUE and value_columns(anchors).start <= 1:  # `Rating` before `Symbol` heads names.
        lines = (line for f in header if f.x0 < first.x < f.x1 for line in group_lines(f.words))
        above = (anchor for line in lines for anchor in anchors_of(line, hints) if anchor.x1 < first.x0)
        starts = [min(word.x0 for word in f.words) for f in body if f.words and f.x0 < first.x < f.x1]
        if named := [anchor for anchor in above if anchor.kind in (HeaderKind.TEXT, HeaderKind.SHORT)]:
            anchors = [*sorted(named, key=lambda anchor: anchor.x), *anchors]
        elif starts and median(starts) < first.x0 - _NARROWEST_NAMES:
            anchors = [Anchor(min(starts), min(starts) + 1, HeaderKind.TEXT), *anchors]
    if last.kind is HeaderKind.VALUE and sum(anchor.kind is HeaderKind.VALUE for anchor in anchors) > 1:
        ends = [line[-1] for f in body if f.x0 < last.x < f.x1 for line in group_lines(f.words)]
        units = [word for word in ends if word.x > last.x1 and hints.is_unit(word.text)]
        if 2 * len(units) > len(ends):
            x = median(word.x for word in units)
            anchors = [*anchors, Anchor(x - 1, x + 1, HeaderKind.SHORT)]
    return anchors


def _divide(anchors: Sequence[Anchor], header: list[Field], body: list[Field], hints: Hints) -> list[Field]:
    anchors = _with_unnamed_ends(anchors, header, body, hints) if header else anchors
    edges = _missing_edges(anchors, header, body)
    fields = [part for f in header for part in (_cut_header(f, edges[f], hints) if f in edges else [f])]
    fields += [part for f in body for part in (cut(f, edges[f], titles=f.x0 < anchors[0].x) if f in edges else [f])]
    return split_first_column(fields, anchors, max((f.bottom for f in header), default=0.0))


def add_missing_rules(fields: list[Field], hints: Hints, before: Heading | None) -> tuple[list[Field], Heading | None]:
    """A partly ruled table with all its columns apart, and its last heading. `before` serves a table without one."""
    x0, x1 = min(f.x0 for f in fields), max(f.x1 for f in fields)
    heading = before.moved_to(x0) if before and abs(before.x1 - before.x0 - (x1 - x0)) < _SAME_WIDTH else None
    done: list[Field] = []
    header: list[Field] = []
    body: list[Field] = []
    for row in rows_of(fields):
        # The fields of an upper header row that reach down into this one belong to it.
        upper = [f for f in (body or header) if f.bottom > row[0].top + 1] if len(body) < _UPPER_FIELDS else []
        anchors = (
            _header_anchors(sorted(upper + row, key=lambda f: f.x0), hints) if _may_be_header(row, hints) else None
        )
        if anchors is None:
            body += row
            continue
        if not header and len(rows_of(body)) <= _UPPER_ROWS:
            upper = body  # A row or two above a table's first header are part of it.
        elif len(header) == 1 and not body:
            upper = header  # As is a line of header words that no rule divides.
        rest = [f for f in body if f not in upper]
        header = [f for f in header if f not in upper]
        done += _divide(heading.anchors, header, rest, hints) if heading and rest else header + rest
        heading, header, body = Heading(x0, x1, tuple(anchors)), upper + row, []
    return done + (_divide(heading.anchors, header, body, hints) if heading else body), heading


def _may_be_header(row: Sequence[Field], hints: Hints) -> bool:
    """A quick look before the full one: the row's last words name a column."""
    words: list[Word] = [word for field in row[-3:] for word in field.words[-3:]]
    return any(hints.header_kind(word.text) for word in words) or any(
        1 < len(field.words) <= _LONGEST_HEADER_NAME and hints.header_kind(line_text(field.words)) for field in row[-2:]
    )
