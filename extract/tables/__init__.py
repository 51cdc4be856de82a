"""The second stage: each table's role, its columns' roles, its caption and its continuations."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from ...schema.model import Unread
from ..document import Block, Document, Location, Paragraph, Table
from ..notation.vocabulary import Vocabulary
from .option_tables import OptionTable, find_option_tables
from .pins import Pinout, find_pinouts
from .sheet import Sheet, Stretch
from .walk import find_sheets

OPENING_PARAGRAPHS = 40  # About a first page.
_OPENING_LENGTH = 400  # Characters of a paragraph that say what it is about.
_TITLE_BLOCK_CELLS = 16  # A box of more cells than this is a table, not a frame around text.
_SHORTEST_TEXT = 5  # Characters; a shorter cell is a label in a drawing.


@dataclass(frozen=True, slots=True)
class Tables:
    """A document's tables by their role. `text` is its blocks, with text that was only boxed as paragraphs."""

    document: Document
    sheets: tuple[Sheet, ...]
    options: tuple[OptionTable, ...]
    pinouts: tuple[Pinout, ...]
    titles: Mapping[str, Location]
    text: tuple[Block, ...]
    unread: tuple[Unread, ...]

    @property
    def stretches(self) -> list[Stretch]:
        """Every stretch of cells that stands under known columns."""
        return _stretches(self.sheets)

    @property
    def paragraphs(self) -> list[Paragraph]:
        """All running text."""
        return [block for block in self.text if isinstance(block, Paragraph)]

    @property
    def opening(self) -> str:
        """The text of the first two pages or so."""
        return " ".join(paragraph.text[:_OPENING_LENGTH] for paragraph in self.paragraphs[: 2 * OPENING_PARAGRAPHS])


def _stretches(sheets: Sequence[Sheet]) -> list[Stretch]:
    return [item for sheet in sheets for item in sheet.content if isinstance(item, Stretch)]


def _with_boxed_text(blocks: Sequence[Block], known: set[int]) -> Iterator[Block]:
    """Title blocks, and whole first pages, are often laid out as tables: their cells are text like any other."""
    for index, block in enumerate(blocks):
        if isinstance(block, Table) and index not in known and len(block.cells) < _TITLE_BLOCK_CELLS:
            cells = (cell for cell in block.cells if len(cell.text) >= _SHORTEST_TEXT)
            yield from (Paragraph(cell.text.replace("\n", " "), cell.location) for cell in cells)
        else:
            yield block


def find_tables(document: Document, vocabulary: Vocabulary) -> Tables:
    """The document's parameter tables and lists, option tables and pin tables."""
    blocks, unread = document.blocks, list[Unread]()
    pinouts, pin_tables = find_pinouts(blocks, unread, vocabulary)
    pin_tables = pin_tables if pinouts else set()  # What gave no pinout may yet be a table of parameters.
    options = find_option_tables(blocks, unread, vocabulary)
    walk = find_sheets(blocks, pin_tables | options.keys(), vocabulary)
    read = {id(stretch.table) for stretch in _stretches(walk.sheets)}
    known = pin_tables | options.keys() | {index for index, block in enumerate(blocks) if id(block) in read}
    return Tables(
        document=document,
        sheets=tuple(walk.sheets),
        options=tuple(options.values()),
        pinouts=tuple(pinouts),
        titles=walk.titles,
        text=tuple(_with_boxed_text(blocks, known)),
        unread=(*unread, *walk.unread),
    )
