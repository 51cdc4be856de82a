"""The datasheet as the eye meets it: phrases in lines, whatever the readers made of them.

A drawn page is one surface. A text file or a workbook is one as well, its cells set out on an imaginary page.
"""

import re
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from operator import itemgetter

from ...schema.evidence import Evidence
from ...schema.fields import Box
from ..document import Block, Cell, DrawnPage, Paragraph, Table, Word
from ..lines import group_lines, line_text, page_lines
from ..notation.text import clean
from .figures import Look, Shape, shape_of

LINE = 10.0  # Points: the height of a line on the imaginary page.
_COLUMN = 100.0  # Points: the width of a column there.
_BLOCK_ROOM = 1e6  # Points: each table there stands this far right of the last, since their columns are unrelated.
_PHRASE_GAP = 0.8  # Ems; a wider gap is no space between words.
_MAY_LEAD = re.compile(r"[.·_-] ?[.·_-]")
_LEADER = re.compile(r" ?(?:(?:[.·] ?){4,}|[-_]{5,}|(?<!\d)\.{3}(?= |$)|^(?:\. ){2,}) ?")


@dataclass(slots=True, eq=False)
class Phrase:
    """Words that stand together in one line. One that is `led` follows a row of dots."""

    text: str
    x0: float
    top: float
    x1: float
    bottom: float
    shape: Shape
    line: int
    led: bool = False

    @property
    def x(self) -> float:
        return (self.x0 + self.x1) / 2

    @property
    def y(self) -> float:
        return (self.top + self.bottom) / 2

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def is_value(self) -> bool:
        return self.shape.look is Look.VALUE

    def x_at(self, character: float) -> float:
        """About where that character of the text stands."""
        return self.x0 + (self.x1 - self.x0) * character / len(self.text)

    def overlaps(self, other: "Phrase", slack: float = 0.0) -> bool:
        """Whether one stands over the other."""
        return self.x0 - slack < other.x1 and other.x0 - slack < self.x1


@dataclass(frozen=True, slots=True)
class Strip:
    """The room that one table row or paragraph of a text file takes on the imaginary page."""

    box: Box
    line: int


@dataclass(slots=True, eq=False)
class Surface:
    """Lines from top to bottom, each from left to right. It has either a `page` or `strips`."""

    lines: list[list[Phrase]]
    page: DrawnPage | None = None
    strips: list[Strip] = field(default_factory=list)
    _heights: list[float] = field(init=False)

    def __post_init__(self) -> None:
        self._heights = [line[0].y for line in self.lines]

    def between(self, top: float, bottom: float) -> Iterator[Phrase]:
        """The phrases whose middles lie between two heights."""
        for line in self.lines[bisect_left(self._heights, top - LINE) : bisect_right(self._heights, bottom + LINE)]:
            for phrase in line:
                if top <= (phrase.top + phrase.bottom) / 2 <= bottom:
                    yield phrase

    def within(self, box: Box) -> list[Phrase]:
        """The phrases that reach into `box`."""
        x0, top, x1, bottom = box
        return [phrase for phrase in self.between(top, bottom) if phrase.x1 > x0 and phrase.x0 < x1]

    def lines_up(self, first: Phrase, second: Phrase) -> bool:
        """Whether two phrases may be of one column. The paragraphs of a text file do not show their columns."""
        return first.overlaps(second, 1) or (self.page is None and max(first.x1, second.x1) < _BLOCK_ROOM)

    def evidence(self, box: Box) -> Evidence:
        """Where a reader of the file finds `box`."""
        if self.page:
            return self.page.locate(box).evidence()
        index = bisect_right(self.strips, box[1] + LINE / 2, key=lambda strip: strip.box[1]) - 1
        return Evidence(line=self.strips[index].line or None)


def box_around(phrases: Sequence[Phrase]) -> Box:
    """The smallest box that holds the phrases."""
    return (
        min(p.x0 for p in phrases),
        min(p.top for p in phrases),
        max(p.x1 for p in phrases),
        max(p.bottom for p in phrases),
    )


def _add(line: list[Phrase], text: str, box: Box, number: int, led: bool) -> bool:
    """Put the text in its line, cut at its leaders. Returns whether it ends in one."""
    x0, top, x1, bottom = box
    if text and not _MAY_LEAD.search(text):
        line.append(Phrase(text, x0, top, x1, bottom, shape_of(text), number, led))
        return False
    start, pitch = 0, (x1 - x0) / max(1, len(text))
    cuts = [leader.span() for leader in _LEADER.finditer(text)]
    for end, following in (*cuts, (len(text), 0)):
        if end > start:
            piece = text[start:end]
            line.append(Phrase(piece, x0 + start * pitch, top, x0 + end * pitch, bottom, shape_of(piece), number, led))
        led, start = bool(following) or (led and end <= start), following
    return led


def _runs(words: Sequence[Word], rules: Sequence[float]) -> Iterator[tuple[str, Box]]:
    """A line's words, parted at wide gaps and at rules."""
    text, (x0, top, x1, bottom) = words[0].text, words[0].box
    for word in words[1:]:
        apart = word.x0 - x1 > _PHRASE_GAP * (word.bottom - word.top)
        if apart or (rules and bisect_left(rules, x1 - 1) != bisect_right(rules, word.x0 + 1)):
            yield text, (x0, top, x1, bottom)
            text, x0, top, x1, bottom = word.text, word.x0, word.top, word.x1, word.bottom
        else:
            text, x1 = f"{text} {word.text}", max(x1, word.x1)
    yield text, (x0, top, x1, bottom)


def surface_of_page(page: DrawnPage) -> Surface:
    """A drawn page's phrases."""
    lines: list[list[Phrase]] = []
    verticals = sorted(page.verticals)
    for words in page_lines(page):
        y, led = words[0].y, False
        line: list[Phrase] = []
        for text, box in _runs(words, [at for at, start, end in verticals if start < y < end]):
            led = _add(line, clean(text), box, len(lines), led)
        if line:
            lines.append(line)
    return Surface(lines, page)


def _paragraph_rows(paragraph: Paragraph) -> Iterator[tuple[int, list[tuple[str, float, float]]]]:
    x, texts = 0.0, []
    for text in re.split(r"[\t|]", paragraph.text):
        texts.append((text, x, x + len(text)))
        x += len(text) + LINE
    yield paragraph.location.evidence().line or 0, texts


def _printed_rows(table: Table) -> dict[tuple[int, int], list[tuple[str, Cell]]]:
    """The cells' texts row by row; in aligned text, where a cell may run over many rows, line by line."""
    rows: dict[tuple[int, int], list[tuple[str, Cell]]] = defaultdict(list)
    lines: dict[int, int] = {}
    for cell in sorted(table.cells, key=lambda cell: cell.column):
        if line_of_y := cell.location.line_of_y:
            for words in group_lines(cell.words):
                rows[0, line_of_y(words[0].top)].append((line_text(words), cell))
        else:
            rows[cell.row, lines.setdefault(cell.row, cell.location.line or 0)].append((cell.text, cell))
    return rows


def _table_rows(table: Table, left: float) -> Iterator[tuple[int, list[tuple[str, float, float]]]]:
    for (_, line), texts in sorted(_printed_rows(table).items(), key=itemgetter(0)):
        edges = [(left + c.column * _COLUMN + LINE, left + (c.column + c.columns) * _COLUMN - LINE) for _, c in texts]
        yield line, [(text, *edge) for (text, _), edge in zip(texts, edges, strict=True)]


def surface_of_text(blocks: Sequence[Block]) -> Surface:
    """The paragraphs and cells of a file without pages. The lines of a cell stand one under the other."""
    lines: list[list[Phrase]] = []
    strips: list[Strip] = []
    y = 0.0
    for number, block in enumerate(blocks, 1):
        rows = _table_rows(block, number * _BLOCK_ROOM) if isinstance(block, Table) else _paragraph_rows(block)
        for number_of_line, texts in rows:
            start, stacks = y, [(text.split("\n"), x0, x1) for text, x0, x1 in texts]
            for level in range(max(len(stack) for stack, _, _ in stacks)):
                line: list[Phrase] = []
                led = False
                for stack, x0, x1 in stacks:
                    if level < len(stack):
                        led = _add(line, clean(stack[level]), (x0, y, x1, y + LINE), len(lines), led)
                lines += [line] * bool(line)
                y += LINE
            strips.append(Strip((0.0, start, float("inf"), y), number_of_line))
    return Surface(lines, None, strips)
