"""Converted text: prose among pipe tables, tab-separated tables and HTML tables, in any mix.

No Markdown library reads it: markdown-it takes the stars of `3*IOD` for emphasis and drops them.
"""

import re
from collections.abc import Callable

from ....schema.limits import MAX_LINE_LENGTH, require_within
from ....schema.model import Unread
from ....schema.rows import PIPE, TextRow, is_pipe_rule, pipe_cells
from ...document import Block, Document
from ..grid import CellBudget, table_of
from ..records import settle_decimal_commas, without_shifted
from .html import read_fragment, style_sheets
from .inline import FORMULA, markdown_text
from .prose import paragraphs
from .unseen import shown_lines

_TABLE_TAG = re.compile(r"<(/?)table[\s>]", re.IGNORECASE)
_TABBED_PROSE = re.compile(r"\s*+(?:(?:[-+*•·●○◆■]|\(?\d{1,2}[.)、])\t)?[^\t]*")
_MAX_ONE_CELL_LINES = 2  # In a row, within a tab-separated table.
_ROW_BARS = 2  # With more than this, a line is a row even without its closing bar.


class _Reader:
    """Each table method reads the table that starts at a line, and returns the line after it."""

    def __init__(self, text: str) -> None:
        self.sheets = style_sheets(text)
        shown = shown_lines(text, self.sheets)
        self.lines = [line or "" for line in shown]
        self.unseen = {index for index, line in enumerate(shown) if line is None}
        self.blocks: list[Block] = []
        self.unread: list[Unread] = []
        self.budget = CellBudget()

    def read(self) -> Document:
        for line in self.lines:
            if len(line) > MAX_LINE_LENGTH and not _TABLE_TAG.search(line):
                require_within(len(line), MAX_LINE_LENGTH, "characters in a line")
        prose_start = index = 0
        while index < len(self.lines):
            if read_table := self._table_at(index):
                self.blocks += paragraphs(self.lines[prose_start:index], prose_start + 1)
                prose_start = index = read_table(index)
            else:
                index += 1
        self.blocks += paragraphs(self.lines[prose_start:], prose_start + 1)
        return Document(tuple(self.blocks), tuple(self.unread))

    def _line(self, index: int) -> str:
        return self.lines[index] if index < len(self.lines) else ""

    def _table_at(self, index: int) -> Callable[[int], int] | None:
        line = self.lines[index]
        if _is_piped(line) or ("|" in line and is_pipe_rule(self._line(index + 1))):
            return self._pipe_table
        if (tag := _TABLE_TAG.search(line)) and not tag[1]:
            return self._html_table
        if _is_tabbed(line) and (line.count("\t") > 1 or self._next_tabbed(index + 1) is not None):
            return self._tab_table
        return None

    def _html_table(self, start: int) -> int:
        depth, end = 0, start
        while end < len(self.lines) and (depth > 0 or end == start):
            depth += sum(-1 if closes else 1 for closes in _TABLE_TAG.findall(self.lines[end]))
            end += 1
        self.blocks += read_fragment("\n".join(self.lines[start:end]), start + 1, self.budget, self.sheets)
        return end

    def _pipe_table(self, start: int) -> int:
        rows: list[TextRow] = []
        width, end = None, start
        while "|" in (line := self._line(end)) or is_pipe_rule(line) or end in self.unseen:
            cells = _pipe_cells(line)
            if end in self.unseen:
                if self._heads_table(end + 1):
                    break
            elif is_pipe_rule(line):
                width = width or (len(cells) if "|" in line else None)
            elif width and len(cells) != width and self._heads_table(end):
                break
            elif width and any(cell.strip() for cell in cells[width:]):
                reason = f"a row has {len(cells)} cells in a table of {width} columns; write a | within a cell as \\|"
                self.unread.append(Unread(reason, line=end + 1))
            else:
                self.budget.check((len(rows) + 1) * len(cells))
                rows.append(TextRow(end + 1, [markdown_text(cell.strip()) for cell in cells[:width]]))
            end += 1
        self._add(rows)
        return end

    def _heads_table(self, index: int) -> bool:
        rule = self._line(index + 1)
        return is_pipe_rule(rule) and len(_pipe_cells(rule)) == len(_pipe_cells(self._line(index)))

    def _next_tabbed(self, index: int) -> int | None:
        """The next row, past group rows that have lost their trailing tabs."""
        while index in self.unseen:
            index += 1
        for ahead in range(index, index + _MAX_ONE_CELL_LINES + 1):
            line = self._line(ahead)
            if _is_piped(line) or _TABLE_TAG.search(line) or is_pipe_rule(line):
                break
            if "\t" in line:
                return ahead
            if not line.strip() or line.startswith("#"):
                break
        return None

    def _tab_table(self, start: int) -> int:
        end = start + 1
        while (ahead := self._next_tabbed(end)) is not None:
            end = ahead + 1
        self.budget.check(sum(line.count("\t") + 1 for line in self.lines[start:end]))
        cells = ([markdown_text(cell) for cell in line.split("\t")] for line in self.lines[start:end])
        rows, shifted = without_shifted([TextRow(number, texts) for number, texts in enumerate(cells, start + 1)], "\t")
        self.unread += shifted
        self._add(settle_decimal_commas(rows))
        return end

    def _add(self, rows: list[TextRow]) -> None:
        if filled := [row for row in rows if any(row.texts)]:
            self.blocks.append(table_of(filled, self.budget))


def read_converted(text: str) -> Document:
    """Markdown or plain text, with its tables."""
    return _Reader(text).read()


def _is_tabbed(line: str) -> bool:
    """Tabs that only indent, or that follow a bullet, make no table."""
    return "\t" in line and not _TABBED_PROSE.fullmatch(line)


def _is_piped(line: str) -> bool:
    line = line.strip()
    return line.startswith("|") and (line.endswith("|") or line.count("|") > _ROW_BARS) and "\t" not in line


def _pipe_cells(line: str) -> list[str]:
    """The bars of an absolute value within a formula divide no cells."""
    line = FORMULA.sub(lambda f: f[0] if " | " in f[0] or f[0].count("|") % 2 else PIPE.sub(r"\\|", f[0]), line)
    return pipe_cells(line)
