"""Walking a document for its parameter tables, with the titles and captions that they stand under."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from ...schema.model import Unread
from ..document import Block, Location, Paragraph, Table
from ..faults import report
from ..notation.part_numbers import part_numbers
from ..notation.quantity import has_number, looks_like_symbol
from ..notation.vocabulary import Vocabulary
from .captions import narrows, page_furniture, repeats, says_more
from .column_roles import read_columns
from .columns import Column, GridRow, Role, cells_of
from .headers import header_height
from .list_items import split_items
from .lists import ListReader, read_boxed_list, read_by_columns, read_pairs
from .loose_rows import read_loose_row
from .resumption import columns_in_place, resumed_columns
from .row import Row
from .sheet import Sheet, Stretch, unread_at
from .titles import NOTE, SECTION_TITLES, is_numbered_title, joins_sections, title_role

# Numbers of paragraphs, page furniture apart.
_LIST_GAP = 5  # Between a list's title or item and its next item.
_LIST_GAP_OVER_PAGES = 3
_RESUMING_GAP = 9  # Between a table and its continuation: footnotes, and furniture that was not known as such.
_OWN_TITLE_GAP = 11  # Between a table and its own title.
_TITLE_REACH = 24  # Beyond this, a title says nothing about a table.
_CAPTION_LINES = 4
# In characters.
_LONGEST_CAPTION = 600
_LONGEST_ITEM_HEADING = 200
_LONGEST_GROUP_NAME = 80
# Figures in a row of a table that has no header.
_ONE_VALUE = 1.5  # With fewer, there is no doubt about which bound a figure is.
_SOME_VALUES = 0.5

_BOXED_TITLES = (*SECTION_TITLES, "summary")
_MAY_BE_LED = re.compile(r"\. ?\.|[…⋯]|··|---|___|——")
_LIST_TITLES = ("absolute_maximum", "recommended", "thermal", "esd")


@dataclass(slots=True)
class _Title:
    """The last title, which is `fresh` until a table or a list has been found under it.

    A `vague` one names no section, as `Parameters` does not. A `running` one stands in the head of several pages.
    """

    role: str | None = None
    texts: list[str] = field(default_factory=list)
    fresh: bool = False
    vague: bool = False
    running: bool = False


@dataclass(frozen=True, slots=True)
class _Open:
    """The table that further rows may belong to, and the page on which it stops."""

    sheet: Sheet
    page: int | None


def _filled(row: GridRow) -> list[str]:
    return [cell.text for cell in cells_of(row) if cell.text]


def _has_figures(rows: Sequence[GridRow]) -> bool:
    return any(has_number(line) for row in rows for cell in cells_of(row)[1:] for line in cell.text.split("\n"))


def _names_next(row: GridRow) -> bool:
    """One cell that names parts, right above a header, is the caption of the next table in the same frame."""
    texts = _filled(row)
    return len(texts) == 1 and bool(part_numbers(texts[0].partition("\n")[0]))


class Walk:
    """The state of one pass over the blocks."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self.vocabulary = vocabulary
        self.sheets: list[Sheet] = []
        self.unread: list[Unread] = []
        self.titles: dict[str, Location] = {}
        self._title = _Title()
        self._since: list[Paragraph] = []
        self._open: _Open | None = None
        self._open_list: _Open | None = None
        self._last_headed: Stretch | None = None
        self._list = ListReader(vocabulary)

    def paragraph(self, paragraph: Paragraph, index: int, *, is_furniture: bool = False) -> None:
        """Take a title, an item of a list, or text that may be a caption."""
        if role := title_role(paragraph, self.vocabulary):
            if self._takes_title(paragraph, role, is_furniture):
                return
        elif is_numbered_title(paragraph) and not self._title.fresh:
            self._title = _Title(texts=self._title.texts if self._title.role == "electrical" else [])
        if is_furniture:
            return
        self._forget_before(paragraph.location)
        if self._takes_loose_row(paragraph) or self._takes_list_item(paragraph, index):
            self._since = []
        else:
            self._since.append(paragraph)

    def _takes_title(self, paragraph: Paragraph, role: str, is_furniture: bool) -> bool:
        is_awaited = self._title.fresh and self._title.role in SECTION_TITLES and not self._title.running
        if is_furniture and (role not in SECTION_TITLES or (is_awaited and len(self._since) <= _CAPTION_LINES)):
            return False  # A running head does not replace the title that ended the page before.
        is_vague = role == "characteristics"
        under_title = self._title.fresh and self._title.role in SECTION_TITLES and len(self._since) <= _CAPTION_LINES
        if is_vague and (under_title or (self._title.role == "electrical" and self._open)):
            return False
        if under_title and role == "recommended" and self._title.role == "electrical" and not paragraph.heading:
            return False  # The conditions under which the characteristics hold.
        if is_vague:
            role = "electrical"
        else:
            self.titles.setdefault(role, paragraph.location)
            self._claim_list_beside(paragraph, role)
        if role not in (self._title.role, "prose") and not (is_vague and self._title.role is None):
            self._open = None
        self._title, self._since = _Title(role, [paragraph.text], fresh=True, vague=is_vague, running=is_furniture), []
        self._list = ListReader(self.vocabulary, paragraph.text)
        return True

    def _claim_list_beside(self, title: Paragraph, role: str) -> None:
        """A title set to the right over two columns is read after the list in the left one."""
        last = self.sheets[-1] if self.sheets else None
        first = last.content[0] if last and last.title is None and role in _LIST_TITLES else None
        if last and isinstance(first, Row) and first.location.page == title.location.page:
            own, above = first.location.box, title.location.box
            if own and above and above[1] < own[1]:
                last.title, last.own_title, last.caption = role, True, [title.text]

    def _forget_before(self, place: Location) -> None:
        """A table does not resume after a whole page without it, and its title lapses with it."""
        if self._open and (place.page or 0) > (self._open.page or 0) + 1:
            self._open = None
            if not self._title.fresh:
                self._title = _Title()

    def _resumable(self) -> _Open | None:
        return self._open if len(self._since) <= _RESUMING_GAP else None

    def _takes_loose_row(self, paragraph: Paragraph) -> bool:
        last = self._resumable()
        if last and self._title.role in SECTION_TITLES and (row := read_loose_row(paragraph)):
            last.sheet.content.append(row)
            return True
        return False

    def _list_going_on(self, paragraph: Paragraph) -> Sheet | None:
        """The list that the paragraph may be more of. A table, a note or a page's worth of other lines ends it."""
        last = self._open_list
        if last is None or self._title.fresh:
            return None
        is_ended = any(NOTE.match(p.text) or len(p.text) > _LONGEST_ITEM_HEADING for p in self._since)
        gap = _LIST_GAP if last.page == paragraph.location.page else _LIST_GAP_OVER_PAGES
        return None if is_ended or len(self._since) > gap else last.sheet

    def _takes_list_item(self, paragraph: Paragraph, index: int) -> bool:
        """A list stands right under a title of ratings or the like; with leaders, it is one wherever it stands."""
        text, sheet = paragraph.text, self._list_going_on(paragraph)
        is_near = len(self._since) <= (_OWN_TITLE_GAP if "\t" in text else _LIST_GAP)
        is_titled = self._title.role in _LIST_TITLES and is_near
        has_leader = bool(sheet or _MAY_BE_LED.search(text)) and any(item.led for item in split_items(text))
        is_awaited = self._title.role in _LIST_TITLES and self._has_own_title()
        if not (has_leader or sheet or is_awaited) or NOTE.match(text):
            return False
        is_condition = not has_leader and "=" in text.split("\t")[-1] and bool(split_items(text))
        rows = [] if is_condition else self._list.read(paragraph)
        if not rows or not (has_leader or is_titled):
            return False
        if sheet is None:
            sheet = self._new_sheet([], "", index)
            settings = [text for text in sheet.caption if "=" in text and text not in self._title.texts]
            sheet.caption = [*self._title.texts, *settings] if is_titled else []
            if not is_titled:
                sheet.title, sheet.own_title = None, False
        sheet.content += rows
        sheet.last_block, self._open_list = index, _Open(sheet, paragraph.location.page)
        return True

    def table(self, table: Table, index: int) -> None:
        """Take a grid, which may hold several tables, their titles and their notes."""
        self._forget_before(table.location)
        grid = table.grid()
        self._open_list = None if _has_figures(grid) else self._open_list
        heights: dict[int, int] = {}
        row = 0
        while row < len(grid):
            if height := header_height(grid, row, self.vocabulary):
                heights[row] = height
            row += height or 1
        for start, end in pairwise(sorted({0, *heights, len(grid)})):
            first, last = start + heights.get(start, 0), end
            if not start and start not in heights:
                first = self._after_titles(grid, end)
                self._as_paragraphs(grid[:first], index)
            while last > first and (
                self._is_title_row(grid[last - 1]) or (end < len(grid) and _names_next(grid[last - 1]))
            ):
                last -= 1
            if start in heights:
                self._headed(table, grid[start:first], grid[first:last], first, index)
            elif end < len(grid) and not _has_figures(grid[first:last]):
                self._as_paragraphs(grid[first:last], index)
            elif first < last:
                self._headless(table, grid[first:last], first, index)
            self._as_paragraphs(grid[last:end], index)
        if not self._title.fresh or _has_figures(grid):
            self._since = []

    def _after_titles(self, grid: Sequence[GridRow], end: int) -> int:
        return next((index for index in range(end) if not self._is_title_row(grid[index])), end)

    def _is_title_row(self, row: GridRow) -> bool:
        texts = _filled(row)
        first_line = texts[0].partition("\n")[0] if len(texts) == 1 else ""
        return bool(first_line) and title_role(Paragraph(first_line, heading=True), self.vocabulary) in _BOXED_TITLES

    def _as_paragraphs(self, rows: Sequence[GridRow], index: int) -> None:
        for row in rows:
            text = " ".join(_filled(row))
            title, _, rest = text.partition("\n") if self._is_title_row(row) else (text, "", "")
            for own in filter(None, (title, rest)):
                self.paragraph(Paragraph(own.replace("\n", " "), cells_of(row)[0].location, heading=True), index)

    def _own_caption(self) -> list[str]:
        """What was printed for this table: a fresh title and the lines under it; not the last table's footnotes."""
        lines = [p.text for p in self._since]
        near = [text for text in lines[-_CAPTION_LINES:] if len(text) < _LONGEST_CAPTION and not NOTE.match(text)]
        return [*self._title.texts, *near] if self._has_own_title() else near

    def _has_own_title(self) -> bool:
        return self._title.fresh and len(self._since) <= _OWN_TITLE_GAP

    def _caption(self) -> list[str]:
        """An earlier table's title holds for this one too, unless this has a heading or names parts of its own."""
        own = self._own_caption()
        if self._title.fresh or len(self._since) > _OWN_TITLE_GAP:
            return own
        names_parts = any(map(part_numbers, own))
        is_headed = bool(self._since) and self._since[-1].heading

        def still_holds(text: str) -> bool:
            if part_numbers(text):
                return not names_parts
            return not is_headed or narrows(text, self.vocabulary) or joins_sections(text, self.vocabulary)

        return [*filter(still_holds, self._title.texts), *own]

    def _new_sheet(self, columns: list[Column], header: str, index: int) -> Sheet:
        role = self._title.role if len(self._since) <= _TITLE_REACH else None
        sheet = Sheet(role, self._has_own_title(), self._caption(), columns, header, index)
        self.sheets.append(sheet)
        self._title.fresh = False
        return sheet

    def _is_captioned_anew(self, last: _Open) -> bool:
        is_titled = self._has_own_title() and not self._title.running
        if is_titled and not repeats(self._title.texts[0], last.sheet.caption, self.vocabulary):
            return True
        return says_more(self._own_caption(), last.sheet.caption, self.vocabulary)

    def _continued(self, table: Table, header: str) -> Sheet | None:
        """The last table, if this is the same header on a later page under no caption of its own."""
        last = self._resumable()
        if last is None or last.sheet.header != header or last.page == table.location.page:
            return None
        return None if self._is_captioned_anew(last) else last.sheet

    def _headed(self, table: Table, header: Sequence[GridRow], body: Sequence[GridRow], first: int, index: int) -> None:
        columns = read_columns(header, body, table.merges_known, self.vocabulary)
        if not columns:
            self._open = None
            return
        texts = [cell.text for cell in dict.fromkeys(cell for row in header for cell in cells_of(row))]
        if self._is_title_row(header[0][:1]) and not (self._title.fresh and self.vocabulary["headers"].whole(texts[0])):
            self._as_paragraphs([header[0][:1]], index)
        words = " ".join(texts)
        if [c.role for c in columns] == [Role.NAME, Role.VALUE] and (rows := read_boxed_list(body, self.vocabulary)):
            self._new_sheet([], words, index).content += rows
            self._open = None
            return
        sheet = self._continued(table, words) or self._new_sheet(columns, words, index)
        self._add(sheet, Stretch(table, body, tuple(columns), first), index)

    def _add(self, sheet: Sheet, stretch: Stretch, index: int) -> None:
        sheet.content.append(stretch)
        self._last_headed = stretch if sheet.header else None
        sheet.columns, sheet.last_block = list(stretch.columns), index
        self._open, self._since, self._title.fresh = _Open(sheet, stretch.table.location.page), [], False

    def _headless(self, table: Table, rows: Sequence[GridRow], first: int, index: int) -> None:
        last = self._resumable()
        if last and (columns := resumed_columns(last.sheet.columns, rows)):
            self._add(self._resumed_sheet(last, table, index), Stretch(table, rows, tuple(columns), first), index)
        elif columns := self._columns_from_above(table, rows):
            header = next(sheet.header for sheet in reversed(self.sheets) if sheet.header)
            self._add(self._new_sheet(columns, header, index), Stretch(table, rows, tuple(columns), first), index)
        elif self._expects_table() and _has_figures(rows):
            self._unheaded(table, rows, first, index)
        elif self._lists_storage_range(rows) and (pairs := read_pairs(rows)):
            self._new_sheet([], "", index).content += pairs

    def _columns_from_above(self, table: Table, rows: Sequence[GridRow]) -> list[Column]:
        """One header at the top of a page may serve the boxes of several sections, each under its own title."""
        above = self._last_headed
        if above is None or above.table.location.page != table.location.page or not table.location.box:
            return []
        is_titled = self._title.fresh and self._title.role in SECTION_TITLES
        return columns_in_place(above.columns, rows) if is_titled else []

    def _lists_storage_range(self, rows: Sequence[GridRow]) -> bool:
        """Ratings are known by this row, where their title is not."""
        return any("storage" in self.vocabulary["rows"].found(text) for row in rows for text in _filled(row)[:1])

    def _expects_table(self) -> bool:
        is_announced = self._title.role in SECTION_TITLES
        return is_announced and len(self._since) <= _LIST_GAP and (self._title.fresh or self._open is not None)

    def _resumed_sheet(self, last: _Open, table: Table, index: int) -> Sheet:
        """The sheet for rows under the last header. A line between two boxes of one page names a group."""
        same_page = last.page == table.location.page
        is_subtitle = same_page and not says_more(self._own_caption(), last.sheet.caption, self.vocabulary)
        if self._title.fresh and self._title.role in SECTION_TITLES and is_subtitle:
            last.sheet.content.append(Row(name=self._title.texts[0], location=table.location, spans_table=True))
        elif self._title.fresh and self._title.role in SECTION_TITLES and self._is_captioned_anew(last):
            return self._new_sheet(last.sheet.columns, last.sheet.header, index)
        if self._since and not self._title.fresh and same_page and len(self._since[-1].text) < _LONGEST_GROUP_NAME:
            name = self._since[-1]
            last.sheet.content.append(Row(name=name.text, location=name.location, spans_table=True))
        return last.sheet

    def _unheaded(self, table: Table, rows: Sequence[GridRow], first: int, index: int) -> None:
        """A table under a title that has no header at all: its columns can only be told by what they hold."""
        blank = [[replace(cell, text="") if cell else None for cell in max(rows, key=lambda r: len(cells_of(r)))]]
        columns = read_columns(blank, rows, table.merges_known, self.vocabulary)
        roles = [column.role for column in columns]
        figures = sum(has_number(cell.text) for row in rows for cell in cells_of(row)) / len(rows)
        has_one_value = bool(columns) and figures < _ONE_VALUE and self._title.fresh
        stretch = Stretch(table, rows, tuple(columns), first)
        ends_in_value = self._title.role == "electrical" and roles[-2:] == [Role.SYMBOL, Role.VALUE]
        if roles.count(Role.NAME) == 1 and (ends_in_value or (has_one_value and roles[1:2] == [Role.SYMBOL])):
            self._add(self._new_sheet(columns, "", index), stretch, index)
        elif self._title.role == "electrical" and (listed := read_by_columns(rows)):
            self._new_sheet([], "", index).content += listed
        elif self._title.vague or self._is_summary(rows):
            return
        elif pairs := read_pairs(rows):
            self._new_sheet([], "", index).content += pairs
        elif has_one_value and self._title.role != "electrical":
            self._add(self._new_sheet(columns, "", index), stretch, index)
        elif len(rows) > 1 and figures > _SOME_VALUES and (self._title.fresh or Role.UNIT in roles):
            reason = "a table of figures has no header that tells its columns apart"
            self.unread.append(unread_at(table.location, reason))

    def _is_summary(self, rows: Sequence[GridRow]) -> bool:
        """A box of bare symbols with a family's main figures, which the tables proper give again for each part."""
        is_mixed = any(joins_sections(text, self.vocabulary) for text in self._title.texts)
        return is_mixed and all(looks_like_symbol(texts[0]) for texts in map(_filled, rows) if texts)


def find_sheets(blocks: Sequence[Block], skip: set[int], vocabulary: Vocabulary) -> Walk:
    """All parameter tables and lists of `blocks`. `skip` has the places of tables already known as something else."""
    walk, furniture = Walk(vocabulary), page_furniture(blocks)
    for index, block in enumerate(blocks):
        try:
            if isinstance(block, Paragraph):
                walk.paragraph(block, index, is_furniture=index in furniture)
            elif index not in skip:
                walk.table(block, index)
        except Exception as fault:
            walk.unread.append(
                report(fault, "line" if isinstance(block, Paragraph) else "table", block.location.evidence())
            )
    if any(sheet.title in SECTION_TITLES for sheet in walk.sheets):
        # A front page's summary restates rows, or gives a family's range as if it were one part's.
        walk.sheets = [sheet for sheet in walk.sheets if not (sheet.title == "summary" and sheet.own_title)]
    return walk
