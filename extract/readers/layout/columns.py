"""Columns without rules: a value belongs to the header word that it stands under."""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise

from ...document import Word
from ...lines import Line, centre_of, group_lines, line_text, split_phrases, within
from ..hints import HeaderKind, Hints
from .fields import Field

ONE_SET_OF_BOUNDS = 3  # Value columns; more are in groups, each under a name.
_LONGEST_HEADER = 4  # Words that name one column.
_LONGEST_PHRASE = 14  # Words; a longer phrase is a sentence, not headers set close.
_LEAST_KNOWN = 2  # Known words in a header.
_KNOWN_SHARE = 0.4  # Of a longer header's phrases.
_NARROWEST_GUTTER = 1.5  # Points.
_SIGN_GAP = 0.35  # Ems between a minus and its figure; further off, it is a dash for an empty cell.
_RANGE_GAP = 0.7  # Ems around the `to` of a range.
_STARTING_SHARE = 0.4  # Of the lines: so many start at one place where a column does.
_CROSSING_SHARE = 0.15  # Of the lines: a few long words may run over a gutter.
_BESIDE_SHARE = 0.3  # Of those starts: so many lines have text to the left, or it is only an indent.
_CODE = re.compile(r"(?=.*\d)[A-Z\d][A-Z\d/-]+[A-Z\d]")  # A part's number, or its end.
_ENDS_GROUP = re.compile(r"\d[A-Z]*$|°C$")  # A part or a temperature, set close before the word for the unit.
_JOINERS = frozenset({"to", "~", "～", "...", "…", "至", "=", "+", "±", "×"})


@dataclass(frozen=True, slots=True)
class Anchor:
    """The stretch of a header line that names one column. `kind` is None where the words are not known."""

    x0: float
    x1: float
    kind: HeaderKind | None

    @property
    def x(self) -> float:
        return (self.x0 + self.x1) / 2

    def overlaps(self, other: "Anchor | Word") -> bool:
        """Whether the two share a stretch of the page's width."""
        return self.x0 < other.x1 and other.x0 < self.x1


@dataclass(frozen=True, slots=True)
class Heading:
    """A table's columns, kept for the rows that follow without a header."""

    x0: float
    x1: float
    anchors: tuple[Anchor, ...]

    def moved_to(self, x0: float) -> "Heading":
        shift = x0 - self.x0
        anchors = tuple(replace(a, x0=a.x0 + shift, x1=a.x1 + shift) for a in self.anchors)
        return Heading(x0, self.x1 + shift, anchors)


def _is_code(word: Word) -> bool:
    """Whether the word may be a part's number, or the end of one."""
    return bool(_CODE.fullmatch(word.text))


def value_columns(anchors: Sequence[Anchor]) -> range:
    """The longest run of columns that may hold values: from a word for one, or between the symbol and the unit."""
    runs = groupby(range(1, len(anchors)), lambda i: anchors[i].kind in (HeaderKind.VALUE, None))
    own = max((list(run) for may_hold, run in runs if may_hold), key=len, default=[])
    named = [i for i in own if anchors[i].kind]
    return range(named[0] if named[1:] else own[0], own[-1] + 1) if own else range(0)


def _phrase_anchors(phrase: Line, hints: Hints) -> list[Anchor]:
    """`Min Typ Max` set close is three anchors; `Test Conditions` is one."""
    found: list[Anchor] = []
    start = 0
    while start < len(phrase) <= _LONGEST_PHRASE:
        for end in range(min(len(phrase), start + _LONGEST_HEADER), start, -1):
            if kind := hints.header_kind(line_text(phrase[start:end])):
                is_translation = start and phrase[start].text.isascii() and not phrase[start - 1].text.isascii()
                x0, kind = (found[-1].x0, found.pop().kind) if is_translation else (phrase[start].x0, kind)
                found.append(Anchor(x0, phrase[end - 1].x1, kind))
                start = end
                break
        else:
            break
    if start == len(phrase):
        return found
    if found and not found[1:] and found[0].kind is HeaderKind.SHORT and _is_code(phrase[start]):
        return [*found, *_phrase_anchors(phrase[start:], hints)]
    if phrase[1:] and hints.header_kind(phrase[-1].text) is HeaderKind.SHORT and _ENDS_GROUP.search(phrase[-2].text):
        return [*_phrase_anchors(phrase[:-1], hints), Anchor(phrase[-1].x0, phrase[-1].x1, HeaderKind.SHORT)]
    if phrase[1:] and all(map(_is_code, phrase)):
        return [Anchor(word.x0, word.x1, None) for word in phrase]
    return [Anchor(phrase[0].x0, phrase[-1].x1, hints.header_kind(line_text(phrase)))]


def anchors_of(line: Line, hints: Hints) -> list[Anchor]:
    """The line read as a header."""
    phrases = split_phrases(line)
    anchors: list[Anchor] = []
    index = 0
    while index < len(phrases):
        pair = phrases[index : index + 2]
        spaced_out = bool(pair[1:]) and all(len(p) == 1 and len(p[0].text) == 1 for p in pair)
        if spaced_out and (kind := hints.header_kind(pair[0][0].text + pair[1][0].text)):
            anchors.append(Anchor(pair[0][0].x0, pair[1][0].x1, kind))
            index += 1
        else:
            anchors += _phrase_anchors(pair[0], hints)
        index += 1
    return _with_parts(anchors, line, hints)


def _with_parts(anchors: list[Anchor], line: Line, hints: Hints) -> list[Anchor]:
    """Where no word heads the values, part numbers after the names and symbols do, each its own column."""
    kinds = [anchor.kind for anchor in anchors if anchor.kind]
    if HeaderKind.VALUE in kinds or HeaderKind.SHORT not in kinds or len(kinds) < _LEAST_KNOWN:
        return anchors
    found: list[Anchor] = []
    for anchor in anchors:
        words = within(line, anchor.x0, anchor.x1)
        if anchor.kind or not any(a.kind for a in found) or not all(hints.is_part(word.text) for word in words):
            found.append(anchor)
        elif any(word.text[-1] in ",/" for word in words):
            found.append(replace(anchor, kind=HeaderKind.VALUE))
        else:
            found += [Anchor(word.x0, word.x1, HeaderKind.VALUE) for word in words]
    return found


def is_header(anchors: Sequence[Anchor], words: Sequence[Word] = ()) -> bool:
    """Whether enough of the phrases are header words. Given the `words`, any number of parts may stand among them."""
    if sum(bool(anchor.kind) for anchor in anchors) > _LEAST_KNOWN:
        parts = {(word.x0, word.x1) for word in words if word.text.isupper() or word.text.isdigit()}
        anchors = [anchor for anchor in anchors if anchor.kind or (anchor.x0, anchor.x1) not in parts]
    kinds = [anchor.kind for anchor in anchors if anchor.kind]
    values = kinds.count(HeaderKind.VALUE)
    if len(kinds) == _LEAST_KNOWN:
        return len(anchors) <= 3 + values or kinds.count(HeaderKind.SHORT) == _LEAST_KNOWN
    return len(kinds) > _LEAST_KNOWN and len(kinds) >= _KNOWN_SHARE * len(anchors)


def boundary(left: Anchor, right: Anchor, lines: Sequence[Line]) -> float:
    """The place between two headers where the body is emptiest, close beside the narrower column."""
    low, high = left.x, right.x
    changes: Counter[float] = Counter({low: 0, high: 0})
    for line in lines:
        for word, after in zip(line, [*line[1:], None], strict=True):
            if word.x1 > low and word.x0 < high:
                changes[max(low, word.x0)] += 3
                changes[min(high, word.x1)] -= 3
            if after and low < word.x1 < after.x0 < min(high, word.x1 + 0.45 * word.height):
                changes[word.x1] += 2  # The space within a phrase is a poor place too.
                changes[after.x0] -= 2
    wide_left, wide_right = left.kind is HeaderKind.TEXT, right.kind is HeaderKind.TEXT
    wanted = (left.x1 + right.x0) / 2 if wide_left == wide_right else right.x0 if wide_left else left.x1
    best, depth = (1e9, 0.0, wanted), 0
    for start, end in pairwise(sorted(changes)):
        depth += changes[start]
        margin = min(3.0, (end - start) / 2)
        place = min(max(wanted, start + margin), end - margin)
        outside = place < left.x1 - 1 or place > right.x0 + 1
        best = min(best, (depth + 2 * (end - start < _NARROWEST_GUTTER) + 3.5 * outside, abs(place - wanted), place))
    return best[2]


def cut(band: Field, edges: Sequence[float], *, titles: bool = True) -> list[Field]:
    """`band` divided at `edges`. A word that stands squarely across an edge joins the two fields.

    With `titles`, one phrase that starts in the first column is a title, and stays whole.
    """
    inner = [x for x in edges if band.x0 + 2 < x < band.x1 - 2]
    lines = group_lines(band.words)
    if len(lines) == 1:
        for run in unbreakable(lines[0]):
            third = (run[-1].x1 - run[0].x0) / 3
            inner = [x for x in inner if not run[0].x0 + third < x < run[-1].x1 - third]
    fields = [Field(x0, band.top, x1, band.bottom) for x0, x1 in pairwise([band.x0, *inner, band.x1])]
    for line in lines:
        phrases = split_phrases(line)
        is_title = titles and len(phrases) == 1 and bool(inner) and line[0].x0 < inner[0] and not is_figures(line)
        for run in unbreakable(line):
            fields[0 if is_title else bisect_left(inner, centre_of(run))].words += run
    return fields


def unbreakable(line: Line) -> list[Line]:
    """The words in runs that no column edge may divide: a range such as `-65 to +150`, a sign and its figure."""
    runs: list[Line] = []
    for word, after in zip(line, [*line[1:], None], strict=False):
        last = runs[-1][-1] if runs else None
        gap = (word.x0 - last.x1) / word.height if last else 9.0
        joined = last is not None and (
            last.text in _JOINERS or word.text in _JOINERS or (last.text in "-–−" and gap < _SIGN_GAP)
        )
        subtracts = (
            word.text in "-–−" and after is not None and max(gap, (after.x0 - word.x1) / word.height) < _SIGN_GAP
        )
        if (joined or subtracts) and gap < _RANGE_GAP:
            runs[-1].append(word)
        else:
            runs.append([word])
    return runs


def is_figures(line: Line) -> bool:
    """Whether at least half of the words are numbers or dashes."""
    return sum(word.text[-1].isdigit() or word.text in "-–—" for word in line) * 2 >= len(line)


def _gutter(fields: Sequence[Field]) -> float | None:
    lines = [line for field in fields for line in group_lines(field.words)]
    left = min((line[0].x0 for line in lines), default=0.0)
    starts = Counter(round(p[0].x0) for line in lines for p in split_phrases(line, 1.0) if p[0].x0 > left + 20)
    for x, count in starts.most_common(1):
        crossed = sum(any(word.x0 < x - 1.5 < word.x1 for word in line) for line in lines)
        beside = sum(line[0].x1 < x for line in lines) - crossed
        if (
            count >= max(2, _STARTING_SHARE * len(lines))
            and crossed <= _CROSSING_SHARE * len(lines)
            and beside >= _BESIDE_SHARE * count
        ):
            return x - 1.5
    return None


def _halve(field: Field, place: float) -> list[Field]:
    if not field.x0 < place < field.x1:
        return [field]
    halves = [Field(field.x0, field.top, place, field.bottom), Field(place, field.top, field.x1, field.bottom)]
    for line in group_lines(field.words):
        is_title = any(word.x0 < place < word.x1 for word in line)
        for word in line:
            halves[is_title or word.x >= place].words.append(word)
    return halves


def split_first_column(fields: list[Field], anchors: Sequence[Anchor], top: float) -> list[Field]:
    """One header, `Parameter`, often stands over symbols and names with nothing but a gap between them."""
    first = anchors[0]
    if first.kind is not HeaderKind.TEXT or not anchors[1:]:
        return fields
    under = dict.fromkeys(f for f in fields if f.top >= top and f.x0 < first.x < f.x1 < anchors[1].x)
    place = _gutter(list(under))
    return [part for f in fields for part in (_halve(f, place) if f in under else [f])] if place else fields
