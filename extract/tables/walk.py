"""Walking a document for its parameter tables, with the titles and captions that they stand under."""

import re
from collections.abc import Sequence
from dataclasses import replace

from ...schema.model import Unread
from ..document import Block, Location, Paragraph, Table
from ..notation.quantity import has_number
from ..notation.text import clean
from ..notation.vocabulary import Vocabulary
from .headers import Column, GridRow, Role, cells_of, header_height, read_columns
from .lists import read_list_items, read_loose_row, read_pairs
from .resumption import resumed_columns
from .row import Row
from .sheet import Sheet, Stretch, unread_at
from .titles import NOTE, SECTION_TITLES, title_role

_LIST_TITLES = ("absolute_maximum", "recommended", "thermal", "esd")


class Walk:
    """The state of one pass over the blocks."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self.vocabulary = vocabulary
        self.sheets: list[Sheet] = []
        self.unread: list[Unread] = []
        self.titles: dict[str, Location] = {}
        self._title: str | None = None
        self._title_text: list[str] = []
        self._fresh = False
        self._since: list[Paragraph] = []
        self._open: tuple[Sheet, Table] | None = None

    def paragraph(self, paragraph: Paragraph, index: int) -> None:
        role = title_role(paragraph, self.vocabulary)
        if role == "characteristics":
            role = None if self._title == "electrical" and self._open else "electrical"
        if role:
            if role not in (self._title, "prose"):
                self._open = None
            self._title, self._title_text, self._fresh, self._since = role, [paragraph.text], True, []
            self.titles.setdefault(role, paragraph.location)
            return
        self._forget_before(paragraph.location)
        if self._takes_loose_row(paragraph) or self._takes_list_item(paragraph, index):
            self._since = []
        else:
            self._since.append(paragraph)

    def _forget_before(self, place: Location) -> None:
        """A table does not resume after a whole page without it, and its title lapses with it."""
        if self._open and (place.page or 0) > (self._open[1].location.page or 0) + 1:
            self._open = None
            if not self._fresh:
                self._title, self._title_text = None, []

    def _takes_loose_row(self, paragraph: Paragraph) -> bool:
        if (
            self._open
            and len(self._since) < 10
            and self._title in SECTION_TITLES
            and (row := read_loose_row(paragraph))
        ):
            self._open[0].content.append(row)
            return True
        return False

    def _takes_list_item(self, paragraph: Paragraph, index: int) -> bool:
        text, in_list = paragraph.text, bool(self.sheets) and not self.sheets[-1].columns and not self._fresh
        if self._title not in _LIST_TITLES or len(self._since) > 5 or "=" in text.split("\t")[-1] or NOTE.match(text):
            return False
        rows = read_list_items(paragraph) if self._fresh or in_list or "...." in text else []
        if rows:
            (self.sheets[-1] if in_list else self._new_sheet([], "", index)).content.extend(rows)
        return bool(rows)

    def table(self, table: Table, index: int) -> None:
        self._forget_before(table.location)
        grid = table.grid()
        starts, row = [], 0
        while row < len(grid):
            height = header_height(grid, row, self.vocabulary)
            starts += [(row, height)] * bool(height)
            row += height or 1
        lead = starts[0][0] if starts else len(grid)
        if lead:
            self._headless(table, grid[:lead], index, bool(starts))
        for (start, height), (end, _) in zip(starts, [*starts[1:], (len(grid), 0)], strict=False):
            body = grid[start + height : end]
            tail = len(body)
            while end < len(grid) and tail and self._title_in(body[tail - 1]):
                tail -= 1
            self._headed(table, grid[start : start + height], body[:tail], start + height, index)
            self._as_paragraphs(body[tail:], index)
        self._since = []

    def _title_in(self, row: GridRow) -> bool:
        texts = [cell.text for cell in cells_of(row) if cell.text]
        return len(texts) == 1 and title_role(Paragraph(texts[0], heading=True), self.vocabulary) in SECTION_TITLES

    def _as_paragraphs(self, rows: Sequence[GridRow], index: int) -> None:
        for cells in map(cells_of, rows):
            if text := " ".join(cell.text for cell in cells if cell.text):
                self.paragraph(Paragraph(text, cells[0].location, heading=True), index)

    def _caption(self) -> list[str]:
        """The title and the short lines between it and the table; not the last table's footnotes."""
        near = [p.text for p in self._since[-4:] if len(p.text) < 600 and not NOTE.match(p.text)]
        return [*self._title_text, *near] if len(self._since) < 12 else near

    def _new_sheet(self, columns: list[Column], header: str, index: int) -> Sheet:
        recent = self._fresh and len(self._since) < 12
        sheet = Sheet(self._title if len(self._since) < 25 else None, recent, self._caption(), columns, header, index)
        self.sheets.append(sheet)
        self._fresh = False
        return sheet

    def _headed(self, table: Table, header: Sequence[GridRow], body: Sequence[GridRow], first: int, index: int) -> None:
        columns = read_columns(header, body, table.merges_known, self.vocabulary)
        if not columns:
            self._open = None
            return
        texts = [cell.text for cell in dict.fromkeys(cell for row in header for cell in cells_of(row))]
        if not self.vocabulary["headers"].whole(texts[0]):
            self._as_paragraphs([header[0][:1]], index)
        words = " ".join(texts)
        sheet = self._open[0] if self._open else None
        captioned = any(
            re.search(r"\d ?(?:°|℃)|[A-Z]-?\d{3}.*[A-Z]-?\d{3}|^\(\d+\)", clean(text))
            for text in self._caption()[self._title_text != [] and not self._fresh :]
        )
        on_next_page = self._open is not None and self._open[1].location.page != table.location.page
        if sheet is None or sheet.header != words or captioned or not on_next_page or len(self._since) > 8:
            sheet = self._new_sheet(columns, words, index)
        sheet.columns, self._fresh = columns, False
        self._add(sheet, table, body, first, index)

    def _add(self, sheet: Sheet, table: Table, body: Sequence[GridRow], first: int, index: int) -> None:
        sheet.content.append(Stretch(table, body, tuple(sheet.columns), first))
        sheet.last_block = index
        self._open = sheet, table

    def _headless(self, table: Table, rows: Sequence[GridRow], index: int, header_follows: bool) -> None:
        has_figures = any(
            has_number(line) for row in rows for cell in cells_of(row)[1:] for line in cell.text.split("\n")
        )
        if header_follows and not has_figures:
            self._as_paragraphs(rows, index)
        elif self._open and len(self._since) < 10 and (columns := resumed_columns(self._open[0].columns, rows)):
            sheet = self._open[0]
            sheet.columns = columns
            same_page = self._open[1].location.page == table.location.page
            if self._since and not self._fresh and same_page and len(self._since[-1].text) < 80:
                title = self._since[-1]
                sheet.content.append(Row(name=title.text, location=title.location, spans_table=True))
            self._fresh = False
            self._add(sheet, table, rows, 0, index)
        elif has_figures and self._title in SECTION_TITLES and len(self._since) < 6 and (self._fresh or self._open):
            self._unheaded(table, rows, index)

    def _unheaded(self, table: Table, rows: Sequence[GridRow], index: int) -> None:
        blank = [[replace(cell, text="") if cell else None for cell in max(rows, key=lambda r: len(cells_of(r)))]]
        columns = read_columns(blank, rows, table.merges_known, self.vocabulary)
        figures = sum(has_number(cell.text) for row in rows for cell in cells_of(row)) / len(rows)
        if pairs := read_pairs(table):
            self._new_sheet([], "", index).content += pairs
        elif columns and figures < 1.5 and self._fresh and self._title != "electrical":
            self._add(self._new_sheet(columns, "", index), table, rows, 0, index)
        elif len(rows) > 1 and figures > 0.5 and (self._fresh or any(c.role is Role.UNIT for c in columns)):
            reason = "a table of figures has no header that tells its columns apart"
            self.unread.append(unread_at(table.location, reason))


def find_sheets(blocks: Sequence[Block], skip: set[int], vocabulary: Vocabulary) -> Walk:
    """All parameter tables and lists of `blocks`. `skip` has the places of tables already known as something else."""
    walk = Walk(vocabulary)
    for index, block in enumerate(blocks):
        if isinstance(block, Paragraph):
            walk.paragraph(block, index)
        elif index not in skip:
            walk.table(block, index)
    return walk
