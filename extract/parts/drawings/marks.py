"""The pin numbers on a page, and the names that stand next to each."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum
from functools import lru_cache

from ....schema.fields import Box
from ....schema.packages import Leads
from ...document import DrawnPage, Rule, Word
from ...lines import box_of, line_text
from ...notation.pin_names import roles_named
from ...notation.text import CJK, clean
from ...notation.vocabulary import Vocabulary

_LIST = r"[1-9]\d?(?:[,、/&][1-9]\d?)*"
_NUMBER = re.compile(rf"(?i:pins?)?[(\[]?(?P<list>{_LIST})[)\]]?,?")
_NUMBER_FIRST = re.compile(rf"((?i:pins?)?[(\[]?{_LIST}(?:[)\]]|(?=[A-Z][a-z]{{3}}|[A-Z]{{4}})))([A-Za-z{CJK}].*)")
_NUMBER_LAST = re.compile(rf"([A-Za-z{CJK}]+)(\({_LIST}[),])")  # `G(1)`; the start of `D(2, TAB)`
_CIRCLED = re.compile("[①-⑳]")
_RAISED_SIGN = re.compile(r"\^\{([-+−–])\}")
_NAME = re.compile(rf"[/!~#+(-]?\d?[A-Za-z{CJK}]")
_LETTERSPACED = re.compile(r"[A-Z]{1,3}(?: [A-Z]{1,3})+(?<! [A-Z]{3})")
_LINKS = frozenset(".:=-")  # What may stand between a number and its name.
_LONGEST_WORD = 24  # Characters.
_MOST_WORDS = 3  # Of a name.
_SHARE_OF_PITCH = 0.4  # How far toward the next pin of a column a name may stand.

# All in ems, the height of the number.
_LEVEL = 0.65  # How far above or below its number a name on the same line may stand; an overbar lowers it.
_ON_LEAD = 1.2  # The same where the numbers stand on top of leads that are far apart.
_BESIDE = 7.0  # The longest lead between a number and the name beside it.
_OVER = 4.5  # The longest lead between a number and the name above or below it.
_CENTRED = 0.7  # How far a name above or below may stand to one side, if it is narrower than that.
_SPACE = 0.6  # The widest gap within a name.
_AROUND = 3.0  # How far from a terminal's number its name may stand in any direction.
_LINE_PITCH = 1.15  # The most between the lines of one name.
_BAR_ABOVE = 0.45  # How far from the top of a name its overbar lies.
_BAR_OVERHANG = 0.5  # How much an overbar may differ from its name at each end.


class Side(Enum):
    """Where a name stands, seen from its number."""

    RIGHT = "right"
    LEFT = "left"
    ABOVE = "above"
    BELOW = "below"


@dataclass(frozen=True, slots=True)
class Number:
    """One or several pin numbers."""

    values: tuple[int, ...]
    word: Word


@dataclass(frozen=True, slots=True, eq=False)
class Figure:
    """The pins of one drawing or legend, from 1 on, and the words that it is made of.

    A legend or a symbol `is_general`: it shows no one package. An outline without numbers has its `leads`.
    """

    names: tuple[str, ...]
    words: tuple[Word, ...]
    em: float
    doubt: str | None = None
    is_general: bool = False
    leads: Leads | None = None

    @property
    def box(self) -> Word:
        return joined(self.words)


@dataclass(frozen=True, slots=True)
class Label:
    """A name, and how many ems it stands from the number for which it was looked up."""

    word: Word
    distance: float


def gap_between(first: Word, second: Word) -> float:
    """The distance between two boxes, in points."""
    across = max(first.x0 - second.x1, second.x0 - first.x1, 0.0)
    down = max(first.top - second.bottom, second.top - first.bottom, 0.0)
    return float((across**2 + down**2) ** 0.5)


def joined(words: Sequence[Word]) -> Word:
    """One word for all, with the box around them."""
    return Word(line_text(words), *box_of(words))


def plain(printed: str) -> str:
    """A word in plain characters. A circled number is one in brackets, and a raised sign is kept."""
    if printed.isascii() and "^" not in printed:
        return printed
    return clean(_RAISED_SIGN.sub(r"\1", _CIRCLED.sub(r"(\g<0>)", printed)))


def without_letterspacing(name: str) -> str:
    """`G A T E` as one word."""
    return name.replace(" ", "") if _LETTERSPACED.fullmatch(name) else name


@lru_cache(maxsize=4096)
def _pieces(printed: str) -> tuple[str, ...]:
    """`1Gate` and `B(1)` are a number and a name each; a dash between the two is nothing."""
    text = plain(printed)
    match = None if text.isalpha() else _NUMBER_FIRST.fullmatch(text) or _NUMBER_LAST.fullmatch(text)
    if match:
        return match[1], match[2]
    return () if text in _LINKS or text.lower() in ("pin", "pins") else (text,)


@lru_cache(maxsize=4096)
def _kinds(printed: str, vocabulary: Vocabulary) -> tuple[bool, bool]:
    """Whether a word holds a pin's number, and whether a name that is known as a pin's."""
    pieces = _pieces(printed) if len(printed) < _LONGEST_WORD else ()
    return any(map(_NUMBER.fullmatch, pieces)), any(roles_named(piece, vocabulary) for piece in pieces)


def _split(word: Word) -> Iterator[Word]:
    pieces = _pieces(word.text)
    if len(pieces) > 1:
        cut = word.x0 + (word.x1 - word.x0) * len(pieces[0]) / len("".join(pieces))
        yield word.changed(text=pieces[0], x1=cut)
        yield word.changed(text=pieces[1], x0=cut)
    elif pieces:
        yield word if pieces[0] == word.text else word.changed(text=pieces[0])


def _is_next_to(number: Word, name: Word) -> bool:
    down = abs(number.top + number.bottom - name.top - name.bottom) / 2 / ((number.bottom - number.top) or 1.0)
    if down > _OVER + 1:
        return False
    across = max(number.x0 - name.x1, name.x0 - number.x1) / ((number.bottom - number.top) or 1.0)
    return across < (_BESIDE if down < _ON_LEAD else _AROUND)


def _is_within(word: Word, boxes: Sequence[Box]) -> bool:
    return any(x0 <= word.x0 <= x1 and top <= word.top <= bottom for x0, top, x1, bottom in boxes)


def find_marks(page: DrawnPage, tables: Sequence[Box], vocabulary: Vocabulary) -> "Marks | None":
    """The page's marks; None unless two known names stand next to numbers outside its parameter `tables`."""
    kinds = {text: _kinds(text, vocabulary) for text in {word.text for word in page.words}}
    numbers = [word for word in page.words if kinds[word.text][0]]
    names = [word for word in page.words if kinds[word.text][1] and not _is_within(word, tables)]
    if not any("1" in word.text or "①" in word.text for word in numbers):
        return None
    anchors = [name for name in names if any(_is_next_to(number, name) for number in numbers)]
    return Marks(page, anchors) if len({name.text for name in anchors}) > 1 else None


class Marks:
    """A page's words, ready for asking what stands next to what. `anchors` are known names next to a number."""

    def __init__(self, page: DrawnPage, anchors: Sequence[Word]) -> None:
        self.page, self._anchors = page, anchors
        self._words = sorted((piece for word in page.words for piece in _split(word)), key=lambda w: w.top + w.bottom)
        self._heights = [(word.top + word.bottom) / 2 for word in self._words]
        self.numbers = [
            Number(tuple(map(int, re.findall(r"\d+", match["list"]))), word)
            for word in self._words
            if (match := _NUMBER.fullmatch(word.text)) and word.height > 0
        ]

    def is_anchored(self, number: Number) -> bool:
        """Whether a known name stands next to `number`."""
        return any(_is_next_to(number.word, name) for name in self._anchors)

    def near(self, y: float, reach: float) -> list[Word]:
        """The words whose middle is within `reach` points of the height `y`."""
        return self._words[bisect_left(self._heights, y - reach) : bisect_right(self._heights, y + reach)]

    def _name_at(self, word: Word) -> Word | None:
        """The name of which `word` is a part; None where that is a number or a sentence."""
        if not _NAME.match(word.text):
            return None
        line = sorted(self.near(word.y, _LEVEL * word.height), key=lambda w: w.x0)
        first = last = line.index(word)

        def continues(left: Word, right: Word) -> bool:
            return right.x0 - left.x1 < _SPACE * word.height and all(_NAME.match(w.text) for w in (left, right))

        while first and continues(line[first - 1], line[first]):
            first -= 1
        while last + 1 < len(line) and continues(line[last], line[last + 1]):
            last += 1
        name = joined(line[first : last + 1])
        text = without_letterspacing(name.text)
        is_name = text.count(" ") < _MOST_WORDS and len(text) <= _LONGEST_WORD
        return name.changed(text=text) if is_name else None

    def label(self, number: Number, side: Side, pitch: float = 0.0) -> Label | None:
        """The name next to `number` on one side, with nothing between. `pitch` is that of its column, in points."""
        own, em = number.word, number.word.height
        if side in (Side.LEFT, Side.RIGHT):
            sign, reach = (1 if side is Side.RIGHT else -1), _BESIDE * em
            level = max(_LEVEL * em, min(_ON_LEAD * em, _SHARE_OF_PITCH * pitch))
            ahead = [word for word in self.near(own.y, level) if sign * (word.x - own.x) > 0]
        else:
            sign, reach = (1 if side is Side.BELOW else -1), _OVER * em
            ahead = [
                word
                for word in self.near(own.y, reach + em)
                if sign * (word.y - own.y) > _LEVEL * em and abs(word.x - own.x) < max(_CENTRED * em, word.x1 - word.x)
            ]
        nearest = min(ahead, key=lambda word: gap_between(own, word), default=None)
        name = self._name_at(nearest) if nearest and gap_between(own, nearest) <= reach else None
        return Label(name, gap_between(own, name) / em) if name else None

    def labels_around(self, number: Number) -> list[Label]:
        """The names on all sides of `number` and at its corners, the nearest first."""
        own, em = number.word, number.word.height
        close = [word for word in self.near(own.y, (_AROUND + 1) * em) if gap_between(own, word) < _AROUND * em]
        labels = {Label(name, gap_between(own, name) / em) for word in close if (name := self._name_at(word))}
        labels.update(label for side in Side if (label := self.label(number, side)))
        return sorted(labels, key=lambda label: (label.distance, label.word))

    def has_second_line(self, name: Word, others: Collection[Word]) -> bool:
        """Whether a word that is not among `others` touches `name` from above or below, and so may be part of it."""
        return any(
            abs(word.y - name.y) > _LEVEL * name.height
            and word.x0 < name.x < word.x1
            and word.text[0].isalpha()
            and not any(other.top <= word.y <= other.bottom for other in others)
            for word in self.near(name.y, _LINE_PITCH * name.height)
        )


def spelling(name: Word, rules: Sequence[Rule]) -> str:
    """The name as printed, with a stroke before it where one of the `rules` is its overbar."""
    em = name.height
    is_barred = any(
        abs(rule.at - name.top) < _BAR_ABOVE * em
        and max(abs(rule.start - name.x0), abs(rule.end - name.x1)) < _BAR_OVERHANG * em
        for rule in rules
    )
    return "/" * (is_barred and len(name.text) > 1) + name.text.rstrip(",;.:")
