"""How far down a table without vertical rules goes: while its lines keep to its columns, or its rules go on."""

from bisect import bisect
from collections.abc import Sequence
from enum import Enum, auto
from itertools import pairwise

from ...document import DrawnPage, Rule
from ...lines import Line, line_text, middle_of, split_phrases, within
from ..hints import HeaderKind, Hints
from .columns import Anchor, Heading
from .headings import heading_of
from .ragged import realigned

_FOOTER = 0.925  # Of the page's height.
_WIDEST_ENTRY = 150.0  # Points of a value or a unit.
_BESIDE = 8.0  # Points by which an entry may miss its header.
_SHORTEST_RULE = 60.0  # Points of a rule between rows.
_LINES_WITHOUT_ENTRY = 5  # After more, the table has ended.
_SHORTEST_LABEL = 5  # Characters of a part's name.
_HEADER_LINES = 2  # Among the first so many between two rules, a header has its words.
_LONGEST_ENTRY = 5  # Words of a value that several columns share.
_TALLEST_ROW = 130.0  # Points between two rules.
_TALLEST_TITLE = 4.0  # Line heights between two rules.
_LEAST_LETTERS = 4  # Of running text under a narrow column.
# In line heights.
_WIDEST_ROW_GAP = 3.6
_FOOTER_GAP = 1.9  # Line heights that set the page's foot apart from the last row.
_CLOSING_RULE = 1.5  # Line heights under a line within which a rule closes its row.
_LARGER = 1.2  # A title so much larger than the rows is the next table's.
_WRAP_PITCH = 1.35  # Line heights: a line closer to the last is the rest of a wrapped cell.


def narrow_columns(heading: Heading) -> list[Anchor]:
    """The columns of values and units. Names and symbols come before them."""
    return [
        a
        for i, a in enumerate(heading.anchors)
        if a.kind is HeaderKind.VALUE or (i > 1 and a.kind is not HeaderKind.TEXT)
    ]


def is_prose(line: Line, narrow: Sequence[Anchor]) -> bool:
    """Running text passes under the narrow columns without a gap."""
    for phrase in split_phrases(line, 0.7):
        x0, x1 = phrase[0].x0, phrase[-1].x1
        covered = [a for a in narrow if x0 < a.x < x1]
        under = [word.text for word in phrase if word.x1 > covered[0].x0] if covered else []
        letters = sum(c.islower() or c > "\u2e80" for text in under for c in text)
        if 2 * letters > sum(map(len, under)) >= _LEAST_LETTERS and x0 < covered[0].x0 - 60:
            return True
    return False


def _has_entry(line: Line, narrow: Sequence[Anchor]) -> bool:
    """Whether something stands in a narrow column."""
    if not narrow:
        return len(split_phrases(line)) > 1
    stretches = [(a.x0, a.x1) for a in narrow]
    values = [a for a in narrow if a.kind is HeaderKind.VALUE]
    shared = [(values[0].x0, values[-1].x1)] if values else []  # A value for two parts stands between their columns.
    return any(
        phrase[-1].x1 > x0 - _BESIDE and phrase[0].x0 < x1 + _BESIDE and phrase[-1].x1 - phrase[0].x0 < _WIDEST_ENTRY
        for phrase in split_phrases(line)
        for x0, x1 in (stretches + shared if phrase[0].text[0].isdigit() else stretches)
    )


class _Band(Enum):
    """What two rules of one length enclose."""

    ROW = auto()
    TITLE = auto()
    TEXT = auto()


def _bands(
    lines: Sequence[Line], narrow: Sequence[Anchor], rules: Sequence[Rule], page: DrawnPage, hints: Hints
) -> dict[int, _Band]:
    """The band that each line is in, where that is plain."""
    found: dict[int, _Band] = {}
    heights, left = list(map(middle_of, lines)), min((rule.start for rule in rules), default=0.0)
    for upper, lower in pairwise(sorted(rule for rule in rules if rule.start < left + _BESIDE)):
        own = range(bisect(heights, upper.at), bisect(heights, lower.at))
        if not own or lower.at - upper.at > _TALLEST_ROW or abs(upper.end - lower.end) > _BESIDE:
            continue
        if any(heading_of(lines[index], page, hints) for index in own[:_HEADER_LINES]):
            return found | dict.fromkeys(own, _Band.TEXT)  # The next table's header.
        phrases = [phrase for index in own for phrase in split_phrases(lines[index])]
        has_sentence = any(p[_LONGEST_ENTRY:] and sum(p[0].x0 < a.x < p[-1].x1 for a in narrow) > 1 for p in phrases)
        entries = [phrase for phrase in phrases if _has_entry(phrase, narrow)]
        has_unit = any(len(phrase) == 1 and hints.is_unit(phrase[0].text) for phrase in entries)
        is_text = has_sentence or (own[2:] and any(is_prose(lines[index], narrow) for index in own))
        if phrases[2:] and not has_sentence and (has_unit or (entries[1:] and not is_text)):
            found |= dict.fromkeys(own, _Band.ROW)
        elif len(own) == 1 and lower.at - upper.at < _TALLEST_TITLE * phrases[0][0].height:
            found[own[0]] = _Band.TITLE
        elif narrow and own[1:] and (is_text or not entries):
            found |= dict.fromkeys(own, _Band.TEXT)
    return found


def _is_open(lines: Sequence[Line], rules: Sequence[Rule]) -> bool:
    """Whether the rule that closes the first line's row is still to come."""
    below = [rule.at for rule in rules if rule.at > middle_of(lines[0])]
    return bool(below) and min(below) > middle_of(lines[-1])


def body_lines(
    lines: Sequence[Line], top: float, heading: Heading, page: DrawnPage, hints: Hints, stop: float
) -> list[Line]:
    """The lines below `top` that belong to the table."""
    narrow = narrow_columns(heading)
    last = (narrow or heading.anchors)[-1].x
    rules = [r for r in page.horizontals if r.start < last < r.end and r.end - r.start > _SHORTEST_RULE]
    pairs = [(whole, own) for whole in lines if (own := within(whole, heading.x0, heading.x1)) and middle_of(own) > top]
    own_rules = [rule for rule in rules if top - _BESIDE < rule.at < stop and rule.start > heading.x0 - _BESIDE]
    bands = _bands([own for _, own in pairs], narrow, own_rules, page, hints)
    body: list[Line] = []
    kept, previous = 0, top
    for index, (whole, own) in enumerate(pairs):
        y, line = middle_of(own), realigned(own, heading.anchors) if page.ragged else own
        height = max(word.height for word in line)
        band = bands.get(index)
        is_header = heading_of(whole, page, hints) or (line != whole and heading_of(line, page, hints))
        if y > stop or (band is _Band.TEXT and kept) or is_header:
            break
        if band in (None, _Band.TEXT) and (
            (y > _FOOTER * page.height and y - previous > _FOOTER_GAP * height and not page.ragged)
            or y - previous > _WIDEST_ROW_GAP * height * (1 + any(previous < r.at < y for r in rules))
            or is_prose(line, narrow)
        ):
            break
        has_entry = band is _Band.ROW or (_has_entry(line, narrow) and not (band and is_prose(line, narrow)))
        is_larger = bool(body) and line[0].height > _LARGER * body[-1][0].height
        if kept and not has_entry and (is_larger or not band) and hints.announces_table(line_text(line)):
            break
        body.append(line)
        closed = any(y < r.at < y + _CLOSING_RULE * height for r in rules) and not any(
            previous < r.at < y for r in rules
        )
        runs_on = y - previous < _WRAP_PITCH * height and line[0].x0 > heading.anchors[0].x1
        if has_entry or (kept == len(body) - 1 > 0 and (closed or runs_on)):
            kept = len(body)
        elif len(body) - kept > _LINES_WITHOUT_ENTRY and not (kept and _is_open(body[kept - 1 :], own_rules)):
            break
        previous = y
    # What stands among the values without a name or a figure is a footer, or the top of the next table's header.
    while kept and narrow and (_is_over_values(body[kept - 1], narrow) or _is_set_off(body[:kept], narrow)):
        kept -= 1
    return body[:kept]


def _is_over_values(line: Line, narrow: Sequence[Anchor]) -> bool:
    """Whether the line is only parts' names, of which the last at least stands over the values."""
    are_labels = all(len(w.text) >= _SHORTEST_LABEL and w.text[1].isalpha() and w.text.isupper() for w in line)
    is_placed = line[0].x0 > narrow[0].x0 / 2 and line[-1].x0 > narrow[0].x0 - 30
    return are_labels and is_placed and "." not in line_text(line)


def _is_set_off(lines: Sequence[Line], narrow: Sequence[Anchor]) -> bool:
    """Whether the last line is one phrase of words across the values, too far down to be the rest of a cell."""
    *above, line = lines
    is_apart = bool(above) and middle_of(line) - middle_of(above[-1]) > _WRAP_PITCH * line[0].height
    stretch = Anchor(line[0].x0, line[-1].x1, None)
    is_across = stretch.x0 > narrow[0].x0 and sum(map(stretch.overlaps, narrow)) > 1
    return is_apart and is_across and not split_phrases(line)[1:] and any(map(str.islower, line_text(line)))
