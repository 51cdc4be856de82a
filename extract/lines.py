"""Placed words in reading order: lines, phrases and their text."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import inf
from operator import attrgetter
from weakref import WeakKeyDictionary

from ..schema.fields import Box
from .document import Cell, DrawnPage, Word

Line = list[Word]
_GROUPED = WeakKeyDictionary[DrawnPage, Sequence[Line]]()
_LEFT = attrgetter("x0")
_SAME_HEIGHT = 0.1  # Points.
_TEXT_PITCH = 12.0  # Points between the lines of a cell of converted text.
_LINE_DROP = 0.5  # Of a line's height: a word further down starts the next line.
_SIZE_RATIO = 1.5  # Times the smaller word's height that the larger counts for, lest it swallow the next line.
_TALLER = 1.15  # Times the line's height: such a word is the text, and those before it were raised.


def group_lines(words: Iterable[Word]) -> list[Line]:
    """Lines from top to bottom, each from left to right. A subscript on its own still joins its line."""
    lines: list[Line] = []
    line: Line = []
    middle, height = -inf, 0.0
    for word in sorted(words, key=lambda w: w.top + w.bottom):
        y, own = (word.top + word.bottom) / 2, word.bottom - word.top
        drop = y - middle
        if drop < _SAME_HEIGHT or (
            drop < own and drop < _LINE_DROP * max(min(height, _SIZE_RATIO * own), min(own, _SIZE_RATIO * height))
        ):
            line.append(word)
            if own > _TALLER * height:
                middle, height = y, own
        else:
            lines.append(line := [word])
            middle, height = y, own
    for line in lines:
        line.sort(key=_LEFT)
    return lines


def page_lines(page: DrawnPage) -> Sequence[Line]:
    """All the lines of a page. Several stages ask for them, and none may change them."""
    if page not in _GROUPED:
        _GROUPED[page] = group_lines(page.words)
    return _GROUPED[page]


def split_phrases(line: Line, gap: float = 0.8) -> list[Line]:
    """The line cut at every gap wider than `gap` ems."""
    phrases: list[Line] = []
    edge = -1e9
    for word in line:
        if word.x0 - edge > gap * (word.bottom - word.top):
            phrases.append([word])
        else:
            phrases[-1].append(word)
        if word.x1 > edge:
            edge = word.x1
    return phrases


def within(words: Sequence[Word], x0: float, x1: float) -> Line:
    """The words whose middles lie between these places across the page."""
    return [word for word in words if x0 <= word.x <= x1]


def line_text(line: Sequence[Word]) -> str:
    """The words, with spaces between."""
    return line[0].text if len(line) == 1 else " ".join([word.text for word in line])


def text_of(words: Sequence[Word]) -> str:
    """The words in reading order, lines joined by `\\n`."""
    return words[0].text if len(words) == 1 else "\n".join(map(line_text, group_lines(words)))


def box_of(words: Sequence[Word]) -> Box:
    """The smallest box around the words."""
    x0, top, x1, bottom = words[0].box
    for word in words[1:]:  # Several times as quick as min and max.
        x0, x1 = word.x0 if word.x0 < x0 else x0, word.x1 if word.x1 > x1 else x1
        top, bottom = word.top if word.top < top else top, word.bottom if word.bottom > bottom else bottom
    return x0, top, x1, bottom


def centre_of(phrase: Sequence[Word]) -> float:
    """The place across the page midway between the ends of words on one line."""
    return (phrase[0].x0 + phrase[-1].x1) / 2


def middle_of(line: Sequence[Word]) -> float:
    """The height on the page at which the line's tallest word stands."""
    return (line[0] if len(line) == 1 else max(line, key=lambda w: w.bottom - w.top)).y


@dataclass(slots=True, eq=False)
class TextLine:
    """One line of a cell. In converted text, lines are a fixed pitch apart."""

    text: str
    y: float
    height: float = 10.0
    words: tuple[Word, ...] = ()


def lines_of(cell: Cell) -> list[TextLine]:
    """The cell's lines, with their heights on the page where it has one."""
    if not cell.words:
        return [TextLine(text, i * _TEXT_PITCH) for i, text in enumerate(cell.text.split("\n")) if text.strip()]
    lines = group_lines(cell.words) if "\n" in cell.text else [list(cell.words)]
    texts = map(line_text, lines) if len(lines) > 1 else [cell.text]
    return [
        TextLine(text, middle_of(line), max(w.height for w in line), tuple(line))
        for text, line in zip(texts, lines, strict=True)
    ]


def lines_beside(names: Sequence[TextLine], cell: Cell) -> list[list[TextLine]]:
    """For each of `names`, the cell's lines that stand nearer to it than to the others."""
    shares: dict[TextLine, list[TextLine]] = {name: [] for name in names}
    for line in lines_of(cell):
        shares[min(names, key=lambda name: abs(name.y - line.y))].append(line)
    return list(shares.values())


def least_confidence(words: Iterable[Word]) -> float | None:
    """OCR's least confidence in the words; None where it read none of them."""
    return min((word.confidence for word in words if word.confidence is not None), default=None)
