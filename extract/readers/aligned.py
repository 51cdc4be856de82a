"""Text whose columns are set with spaces, as `pdftotext -layout` writes it: laid out as pages of fixed pitch."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from ..document import Block, Document, DrawnPage, Location, Table, Word
from .hints import NO_HINTS, Hints
from .layout import lay_out

# A single space is a gap within a phrase; two make a gap between columns.
_WIDTH, _HEIGHT, _PITCH = 4.4, 10.0, 11.0
_LINES_A_PAGE = 400
_LONGEST_LINE = 400  # Characters; a longer line is prose that was not wrapped.


def _words(line: str, y: float, wide: bool) -> Iterator[Word]:
    for match in re.finditer(r"\S+", line):
        start, end = (_columns(line[:place]) if wide else place for place in match.span())
        yield Word(match[0], start * _WIDTH, y, end * _WIDTH, y + _HEIGHT)


def _columns(text: str) -> int:
    return sum(1 + (unicodedata.east_asian_width(c) in "WF") for c in text)


def _counts_wide(lines: list[str]) -> bool:
    """Editors give a Chinese character two columns, pdftotext one: whichever lines up more words is right."""
    mixed = [line for line in lines if not line.isascii() and "  " in line.strip() and len(line) < _LONGEST_LINE][:300]

    def scatter(wide: bool) -> int:
        return len({round(word.x0) for line in mixed for word in list(_words(line, 0, wide))[-2:]})

    return scatter(True) < scatter(False)


def _paginate(lines: list[str]) -> list[list[int]]:
    """The indexes of each page's lines. Of several blank lines one is kept: their number means little."""
    pages: list[list[int]] = [[]]
    for index, line in enumerate(lines):
        blank = not line.strip()
        if pages[-1] and ("\f" in line or (blank and len(pages[-1]) > _LINES_A_PAGE)):
            pages.append([])
        if not blank or (pages[-1] and lines[pages[-1][-1]].strip()):
            pages[-1].append(index)
    return list(filter(None, pages))


def _page(number: int, lines: list[str], wide: bool) -> DrawnPage:
    plain = (line.replace("\f", "").expandtabs()[:_LONGEST_LINE] for line in lines)
    words = [word for i, line in enumerate(plain) for word in _words(line, i * _PITCH, wide and not line.isascii())]
    width = max((word.x1 for word in words), default=0.0) + _WIDTH
    return DrawnPage(number, width, max(len(lines), 70) * _PITCH, words, ragged=True)


def _line_at(indexes: list[int], y: float) -> int:
    return indexes[min(max(0, round(y / _PITCH)), len(indexes) - 1)] + 1


def read_aligned(text: str, hints: Hints = NO_HINTS) -> Document:
    """The document. Its places are lines of the text."""
    lines = text.split("\n")
    pages, wide = _paginate(lines), _counts_wide(lines)
    finders = {number: partial(_line_at, indexes) for number, indexes in enumerate(pages, 1)}

    def at_line(location: Location) -> Location:
        return replace(location, line_of_y=finders[location.page or 1])

    def placed(block: Block) -> Block:
        if isinstance(block, Table):
            block = replace(block, cells=tuple(replace(cell, location=at_line(cell.location)) for cell in block.cells))
        return replace(block, location=at_line(block.location))

    laid_out = (_page(number, [lines[i] for i in indexes], wide) for number, indexes in enumerate(pages, 1))
    document = lay_out(laid_out, hints)
    return replace(document, blocks=tuple(map(placed, document.blocks)))
