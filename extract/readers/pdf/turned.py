"""Text that is turned to fit a narrow cell of an upright table, as headers and the names of groups often are."""

from bisect import bisect
from collections import defaultdict

from ....schema.fields import Box
from ...document import DrawnPage, Word
from ...lines import group_lines
from .frame import Frame
from .glyphs import Glyphs
from .words import join_words

_SLACK = 2.0  # Points by which rules may fall short of meeting.
_LEAST_RULES = 4  # Upright ones across a table; the boxes of a diagram have fewer.
_WIDEST_CELL = 80.0  # Points. A wider frame is that of a figure, and the text the label of an axis.


def _centre(word: Word, own: Frame, frame: Frame) -> tuple[float, float]:
    x, y, (width, height) = word.x, word.y, own.size
    for _ in range((own.degrees - frame.degrees) // 90 % 4):
        x, y, width, height = y, width - x, height, width
    return x, y


def _cell_at(x: float, y: float, page: DrawnPage) -> Box | None:
    sides = [rule for rule in page.verticals if rule.start < y < rule.end]
    levels = [rule for rule in page.horizontals if rule.start < x < rule.end]
    across, down = bisect(sides, (x,)), bisect(levels, (y,))
    if not (0 < across < len(sides) and 0 < down < len(levels)) or len(sides) < _LEAST_RULES:
        return None
    (left, right), (top, bottom) = sides[across - 1 : across + 1], levels[down - 1 : down + 1]
    closed = all(rule.start < left.at + _SLACK and rule.end > right.at - _SLACK for rule in (top, bottom)) and all(
        rule.start < top.at + _SLACK and rule.end > bottom.at - _SLACK for rule in (left, right)
    )
    return (left.at, top.at, right.at, bottom.at) if closed and right.at - left.at < _WIDEST_CELL else None


def turned_cells(glyphs: Glyphs, own: Frame, frame: Frame, page: DrawnPage) -> list[Word]:
    """The words that read in the frame `own`, each cell's set on one line across the middle of that cell of `page`."""
    cells: dict[Box | None, list[Word]] = defaultdict(list)
    for word in join_words(glyphs, []) if page.verticals else ():
        cells[_cell_at(*_centre(word, own, frame), page)].append(word)
    placed = []
    for cell, words in cells.items():
        if cell is None or max(word.x1 for word in words) - min(word.x0 for word in words) > cell[3] - cell[1]:
            continue
        left, top, right, bottom = cell
        step, y = (right - left) / (len(words) + 2), (top + bottom) / 2
        half = max(word.height for word in words) / 2
        for place, word in enumerate((word for line in group_lines(words) for word in line), 1):
            x0 = left + step * place
            placed.append(word.changed(x0=x0, top=y - half, x1=x0 + step, bottom=y + half))
    return placed
