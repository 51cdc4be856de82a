"""From characters to words: subscripts rejoined, raised marks set apart, overprinted text read once."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable
from itertools import compress, repeat
from operator import attrgetter

import numpy as np

from ...document import Rule, Word
from .calls import Flags, Floats
from .glyphs import ASCENT, DESCENT, Glyphs, as_text
from .symbols import SPACE

# In ems.
_WORD_GAP = 0.22
_LETTER_GAP = 0.09  # Up to which letters are one word, even with a space between them.
_PHRASE_GAP = 0.9
_SCRIPT_GAP = 0.24  # From a symbol to its subscript.
_MARK_GAP = 0.7  # From a word to its footnote mark.
_SAME_LINE = 0.1  # By which baselines and sizes may differ.
_KERNING, _OVERLAP, _STACKED = 0.3, 0.6, 1.5  # Steps back: within a word, to a piece of it, to a mark over a subscript.
_RISE, _DROP = 0.62, 0.52  # Of a superscript and of a subscript, at most.
_RAISED, _LIFTED = 0.2, 0.3  # From which smaller text is a mark, and text of the same size is another line.
_LEVEL = 0.05  # A subscript may stand this much above the baseline.
_OVERPRINT = 0.12
_SMALLER = 0.87  # Of its symbol's size, at most, is a subscript.
# In points.
_BAND = 8.0
_REACH = 12.0
_RULE_SLACK = 1.5
_ABOVE_BASELINE = 2.0  # Where a rule must pass, to part two letters.
_MARK_PIECES = 4
_BULLETS = frozenset("•●■◆")
_LINE_BREAK, _LEAST_CODE = 10, 33

Piece = tuple[float, float, float, float, str, bool]
"""Characters of one size on one baseline: left, right, baseline, size, text, bold."""


def _crosses_rule(glyphs: Glyphs, verticals: list[Rule]) -> Flags:
    """Where a vertical rule stands between one character and the next."""
    at, start, end = np.array(list(zip(*verticals, strict=True)))
    middle = (glyphs.x0 + glyphs.x1) / 2
    slot = np.searchsorted(at, middle)
    steps = np.flatnonzero(np.diff(slot) > 0)
    left, right, y = middle[steps, None], middle[steps + 1, None], glyphs.baseline[steps, None] - _ABOVE_BASELINE
    crosses = np.zeros(len(middle) - 1, bool)
    crosses[steps] = ((left < at) & (at <= right) & (start < y) & (y < end)).any(axis=1)
    return crosses


def _changes_line(baselines: Floats, sizes: Floats) -> Flags:
    return (np.abs(np.diff(baselines)) > _SAME_LINE * sizes[1:]) | (np.abs(np.diff(sizes)) > _SAME_LINE * sizes[1:])


def _raise_subscripts(glyphs: Glyphs) -> tuple[Floats, Floats]:
    """Baselines and sizes, where a subscript drawn right after its symbol has the symbol's."""
    em, gap = glyphs.size[:-1], glyphs.x0[1:] - glyphs.x1[:-1]
    drop, close = np.diff(glyphs.baseline) / em, (gap > -_KERNING * em) & (gap < _WORD_GAP * em)
    lowered = close & (glyphs.size[1:] < _SMALLER * em) & (drop > -_LEVEL) & (drop < _DROP)
    own = np.arange(len(glyphs.codes))
    changes = _changes_line(glyphs.baseline, glyphs.size) | (gap > _OVERLAP * em) | (gap < -em)
    start = np.maximum.accumulate(np.where(np.append(True, changes), own, 0))
    source = np.where(np.append(False, lowered)[start], start - 1, own)
    return glyphs.baseline[source], glyphs.size[source]


def _pieces(glyphs: Glyphs, verticals: list[Rule], whole_phrases: bool) -> tuple[Floats, list[str], Flags]:
    """Rows of left, right, baseline and size, with the text and the boldness of each."""
    baselines, sizes = _raise_subscripts(glyphs)
    size = sizes[1:]
    gap = (glyphs.x0[1:] - glyphs.x1[:-1]) / size
    space = (gap > _WORD_GAP) | (glyphs.spaced[1:] & (gap > _LETTER_GAP) & (size == glyphs.size[1:]))
    cut = _changes_line(baselines, sizes) | (np.diff(glyphs.x0) < -_KERNING * size)
    cut |= gap > _PHRASE_GAP if whole_phrases else space
    if verticals:
        cut |= _crosses_rule(glyphs, verticals)
    separators = np.append(np.where(cut, _LINE_BREAK, np.where(space, SPACE, 0)), 0)
    codes = np.stack([np.maximum(glyphs.codes, _LEAST_CODE), separators], axis=1).ravel()
    starts = np.concatenate([[0], np.flatnonzero(cut) + 1])
    columns = glyphs.x0[starts], np.maximum.reduceat(glyphs.x1, starts), baselines[starts], sizes[starts]
    return np.stack(columns), as_text(codes).split("\n"), glyphs.bold[starts]


def _may_join(columns: Floats) -> Flags:
    """Which pieces have another near enough to make a word with. Most have none, and are words as they stand."""
    order = np.argsort(columns[2], kind="stable")
    x0, x1, baseline, size = columns[:, order]
    # Each piece is paired with those after it, down to the lowest that could be on its line.
    own, ends = np.arange(len(size)), np.searchsorted(baseline, baseline + 2 * _RISE * size)
    counts = ends - own - 1
    a = np.repeat(own, counts)
    b = np.arange(len(a)) - np.repeat(np.cumsum(counts) - ends, counts)
    gap, em = np.maximum(x0[a] - x1[b], x0[b] - x1[a]), np.maximum(size[a], size[b])
    drop = baseline[b] - baseline[a]
    alike = (size[a] == size[b]) & (drop <= _SAME_LINE * em)
    near = (gap <= np.where(alike, _LETTER_GAP, _MARK_GAP) * em) & (drop < _RISE * em)
    joins, small = np.zeros((2, len(size)), bool)
    joins[a[near]] = joins[b[near]] = True
    small[a[near & (size[a] < _SMALLER * em)]] = small[b[near & (size[b] < _SMALLER * em)]] = True
    chained = alike & (gap < em)
    a, b = a[chained], b[chained]
    for _ in range(_MARK_PIECES if small.any() else 0):  # The further pieces of a mark such as `Notes 1, 2`.
        more = small[a] | small[b]
        small[a[more]] = small[b[more]] = True
    return np.asarray((joins | small)[np.argsort(order)])


class _Growing:
    """A word to which pieces further right may still be added."""

    __slots__ = ("baseline", "bold", "last", "size", "text", "x0", "x1")

    def __init__(self, x0: float, x1: float, baseline: float, size: float, text: str, bold: bool) -> None:
        self.x0, self.x1, self.baseline, self.size, self.text, self.bold = x0, x1, baseline, size, text, bold
        self.last = x0, baseline, text

    def take(self, x0: float, x1: float, baseline: float, size: float, text: str) -> bool:
        """Add the piece if it belongs to this word."""
        em = self.size if self.size > size else size
        gap, drop = (x0 - self.x1) / em, (baseline - self.baseline) / em
        if gap > _MARK_GAP or not -_RISE < drop < _DROP:
            return False
        if text == self.last[2] and x0 - self.last[0] < _OVERPRINT * em and abs(baseline - self.last[1]) < 1:
            return True  # The same text drawn again, for bold.
        if self.text in _BULLETS:
            return False  # A large bullet does not make its item a footnote's mark.
        smaller = size < _SMALLER * self.size
        if smaller and drop < -_RAISED and gap > -_STACKED:
            self.text = f"{self.text[:-1]}{text}}}" if self.text.endswith("}") else f"{self.text}^{{{text}}}"
        elif gap > (_SCRIPT_GAP if smaller or drop > _SAME_LINE else _LETTER_GAP) or gap < -_OVERLAP:
            return False
        elif self.size < _SMALLER * size:
            if drop > _RAISED:
                self.text = f"^{{{self.text}}}"
            self.text, self.baseline, self.size = self.text + text, baseline, size
        elif drop < -_LIFTED and text not in "°o˚":
            return False
        else:
            self.text += text
        self.x1, self.last = max(self.x1, x1), (x0, baseline, text)
        return True


def _joined(pieces: Iterable[Piece], verticals: list[Rule]) -> list[Word]:
    rule_places = [rule.at for rule in verticals]
    words: list[_Growing] = []
    open_words: dict[int, list[_Growing]] = defaultdict(list)

    def ruled_off(word: _Growing, x0: float) -> bool:
        near = verticals[bisect_left(rule_places, word.x1 - _RULE_SLACK) : bisect_left(rule_places, x0 + _RULE_SLACK)]
        return bool(near) and any(rule.start < word.baseline - _ABOVE_BASELINE < rule.end for rule in near)

    for x0, x1, baseline, size, text, bold in sorted(pieces):
        band = int(baseline // _BAND)
        near = open_words[band]
        if near and near[0].x1 <= x0 - _REACH:
            near = open_words[band] = [word for word in near if word.x1 > x0 - _REACH]
        if len(near) > 1:
            near = sorted(near, key=lambda word: (abs(word.baseline - baseline) // 1, -word.x1))
        for word in near:
            in_reach = x0 - word.x1 < (_SCRIPT_GAP * size if size == word.size else _MARK_GAP * max(size, word.size))
            if in_reach and not (verticals and ruled_off(word, x0)) and word.take(x0, x1, baseline, size, text):
                break
        else:
            word = _Growing(x0, x1, baseline, size, text, bold)
            words.append(word)
            open_words[band - 1].append(word)
            open_words[band].append(word)
            open_words[band + 1].append(word)
    return [
        Word(w.text, w.x0, w.baseline - ASCENT * w.size, w.x1, w.baseline + DESCENT * w.size, None, w.bold)
        for w in words
    ]


def join_words(glyphs: Glyphs, verticals: list[Rule], *, whole_phrases: bool = False) -> list[Word]:
    """The page's words from left to right; or, which is quicker and enough for prose, its runs of words.

    Joining goes by position, since makers often draw all subscripts of a page after its other text.
    """
    if not len(glyphs):
        return []
    columns, texts, bold = _pieces(glyphs, verticals, whole_phrases)
    joins = _may_join(columns)
    x0, x1, baseline, size = columns[:, ~joins]
    boxes = (side.tolist() for side in (x0, baseline - ASCENT * size, x1, baseline + DESCENT * size))
    words = list(map(Word, compress(texts, (~joins).tolist()), *boxes, repeat(None), bold[~joins].tolist()))
    pieces = zip(*columns[:, joins].tolist(), compress(texts, joins.tolist()), bold[joins].tolist(), strict=True)
    words += _joined(pieces, verticals)
    words.sort(key=attrgetter("x0"))
    return words
