"""The document model, where readers and interpreters meet.

Text is plain: subscripts are rejoined (`VCU`), LaTeX and tags are gone, and whatever was raised (a footnote
mark, an exponent) is written `^{...}` so that it never runs into a number or a symbol.

Nothing here is changed once made. The classes made by the thousand are not frozen only because that is slow.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple, Protocol

import msgspec

from ..schema.evidence import Evidence
from ..schema.fields import Box
from ..schema.model import Unread

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

RAISED = re.compile(r"\^\{([^{}]*)\}")


class Turn(NamedTuple):
    """A page whose text reads at `degrees` anticlockwise as shown, and its size once set upright.

    A scan is also brought to the size of a normal page; `shrink` takes its places back to the page's own.
    """

    degrees: int
    width: float
    height: float
    shrink: float = 1.0


@dataclass(slots=True, unsafe_hash=True)
class Location:
    """A page and a box on it (the page set upright), or a line of a text file. Both count from 1.

    Text that is laid out as pages has `line_of_y`: from a height on the page to the number of its line.
    """

    page: int | None = None
    line: int | None = None
    box: Box | None = None
    turn: Turn | None = None
    line_of_y: Callable[[float], int] | None = None

    def evidence(self, cells: Sequence[str] = (), confidence: float | None = None) -> Evidence:
        """This place as a reader of the file would look for it: a box on the page as it is shown, or a line."""
        if self.box is None:
            return Evidence(self.page, self.line, tuple(cells), ocr_confidence=confidence)
        x0, top, x1, bottom = self.box
        if self.line_of_y:
            return Evidence(None, self.line_of_y(top), tuple(cells))
        degrees, width, height, shrink = self.turn or Turn(0, 0.0, 0.0)
        for _ in range(degrees // 90):
            x0, top, x1, bottom, width, height = top, width - x1, bottom, width - x0, height, width
        box = round(x0 * shrink, 1), round(top * shrink, 1), round(x1 * shrink, 1), round(bottom * shrink, 1)
        return Evidence(self.page, None, tuple(cells), box, None, confidence)


_NOWHERE = Location()


class Word(msgspec.Struct, frozen=True, order=True, gc=False):
    """A run of text on a page, in points from the top left. `confidence` is set by OCR alone.

    A word is `adrift` where its line had to be shifted to fit the columns, so that its place is a guess.
    """

    text: str
    x0: float
    top: float
    x1: float
    bottom: float
    confidence: float | None = None
    bold: bool = False
    adrift: bool = False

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
    def box(self) -> Box:
        return self.x0, self.top, self.x1, self.bottom

    def changed(self, **fields: object) -> "Word":
        """A copy with other values in these fields."""
        return msgspec.structs.replace(self, **fields)


class Rule(NamedTuple):
    """A ruling line: where it lies across its direction, and where it starts and ends along it."""

    at: float
    start: float
    end: float


@dataclass(frozen=True, eq=False)
class DrawnPage:
    """All that a person sees on a page of a PDF or a picture, in points from the top left of the page set upright.

    Words hold no spaces and come in no useful order. Only a page that `has_tables` was searched for tables, and
    only such a page is sure to have its rules. A page with a turned table comes once for each direction.
    A `ragged` page was made from text, whose columns drift from line to line.
    """

    number: int
    width: float
    height: float
    words: Sequence[Word]
    horizontals: Sequence[Rule] = ()
    verticals: Sequence[Rule] = ()
    has_tables: bool = True
    turn: Turn | None = None
    pictures: Sequence[Box] = ()
    ragged: bool = False

    def locate(self, box: Box) -> Location:
        """The place of `box` on this page."""
        return Location(self.number, None, box, self.turn)


@dataclass(slots=True, eq=False)
class Cell:
    """A table cell. Its lines are joined by `\\n`. Cells of a drawn page keep their placed `words`."""

    text: str
    row: int
    column: int
    rows: int = 1
    columns: int = 1
    location: Location = _NOWHERE
    words: tuple[Word, ...] = ()


@dataclass(frozen=True, slots=True, eq=False)
class Table:
    """Cells on a grid. `merges_known` is false where the format shows a merged cell as empty ones."""

    cells: tuple[Cell, ...]
    location: Location = _NOWHERE
    merges_known: bool = False

    _grid: list[list[Cell | None]] = field(default_factory=list, init=False, repr=False)

    def grid(self) -> list[list[Cell | None]]:
        """Rows of equal length, in which a merged cell stands at every place that it covers."""
        if not self._grid:
            self._grid.extend(self._laid_out())
        return self._grid

    def _laid_out(self) -> list[list[Cell | None]]:
        height = max((cell.row + cell.rows for cell in self.cells), default=0)
        width = max((cell.column + cell.columns for cell in self.cells), default=0)
        rows: list[list[Cell | None]] = [[None] * width for _ in range(height)]
        for cell in self.cells:
            for row in rows[cell.row : cell.row + cell.rows]:
                row[cell.column : cell.column + cell.columns] = [cell] * cell.columns
        return rows


@dataclass(slots=True, unsafe_hash=True)
class Paragraph:
    """Running text or one list item, its lines joined. Not every title is marked as a `heading`."""

    text: str
    location: Location = _NOWHERE
    heading: bool = False
    confidence: float | None = None


Block = Paragraph | Table


class Artwork(Protocol):
    """What pages show besides their text. It is slow to look at, so a later stage asks only where it must."""

    def shapes(self, page: DrawnPage, box: Box) -> "list[NDArray[np.float64]]":
        """Each patch of connected ink within `box`, as rows of x and y."""

    def lettering(self, page: DrawnPage, around: tuple[Box, ...]) -> list[Word]:
        """Short labels that are strokes or pixels, those nearest to the boxes `around`. None without OCR."""


@dataclass(frozen=True, slots=True)
class Document:
    """A file's content in reading order, and what of it could not be read.

    Text files and workbooks have no `pages`. `title`, `author` and `subject` are what the file says of itself.
    """

    blocks: tuple[Block, ...]
    unread: tuple[Unread, ...] = ()
    title: str | None = None
    pages: tuple[DrawnPage, ...] = ()
    author: str | None = None
    subject: str | None = None
    artwork: Artwork | None = field(default=None, compare=False)
