"""A datasheet as the passages in which it may say something of a part in words."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from ...schema.attributes import Place
from ..document import Cell, Location, Paragraph, Table
from ..notation.part_numbers import part_numbers
from ..notation.text import fold, is_blank
from ..tables import OPENING_PARAGRAPHS, Tables
from ..tables.option_tables import part_in, unstacked
from .phrases import may_mention

_FIGURE = re.compile(r"[-+±~\d.\s/]*[a-zμω°%]{0,3}")
_HEADER_ROWS = 3  # The most that stand above a list's first part.
_LONGEST_LABEL = 24  # Characters.
_BRACKETED = re.compile(r"\([^()]+\)")
# Of `_kind`s: a number over brackets, or words and numbers by turns. With one left over, none has a sure mate.
_STACK = re.compile(r"nb|(?:wn){2,}w?|(?:nw){2,}n?")
_HEADED = re.compile("wn{2,}")
_LISTS = re.compile(rf"(?<!n)(?:{_HEADED.pattern}){{2,}}")  # Words that each head several numbers.


@dataclass(frozen=True, slots=True, eq=False)
class Passage:
    """A paragraph, a table's row, or one cell after its column's name; folded.

    `context` is the text with what stands over it. `part` is the name at the head of a product list's line.
    """

    text: str
    context: str
    location: Location
    part: str | None = None
    in_table: bool = False


def _words(cells: Sequence[Cell | None]) -> list[Cell]:
    return [cell for cell in dict.fromkeys(cells) if cell and (cell.text == "无" or not is_blank(cell.text))]


def _listed(lines: Sequence[Sequence[Cell | None]], parts: Sequence[str | None]) -> Iterator[Passage]:
    """The worded cells of a list whose lines each begin with a part."""
    first = next(index for index, part in enumerate(parts) if part)
    heads = zip(*lines[:first][-_HEADER_ROWS:], strict=True)
    names = [" ".join(cell.text for cell in _words(column)) for column in heads]
    for line, part in zip(lines, parts, strict=True):
        for name, cell in zip(names[1:], line[1:], strict=False) if part else ():
            if _words([cell]) and cell and (cell.text.isalpha() or not _FIGURE.fullmatch(fold(cell.text))):
                text, other = fold(f"{name}: {cell.text}"), part_in(cell)  # A sibling's column speaks of the sibling.
                yield Passage(text, text, cell.location, other or part, in_table=True)


def _of_table(table: Table) -> Iterator[Passage]:
    rows = [own for row in table.grid() for own in unstacked(row)]
    for lines in (rows, list(zip(*rows, strict=True))):
        parts = [part_in(line[0]) if index else None for index, line in enumerate(lines)]
        if any(parts):
            yield from _listed(lines, parts)
            return
    for cells in filter(None, map(_words, rows)):
        text = fold(f"{cells[0].text}: {' / '.join(cell.text for cell in cells[1:])}")
        yield Passage(text, text, cells[-1].location, in_table=True)


class Passages:
    """Each place's passages, made when they are first asked for."""

    def __init__(self, tables: Tables) -> None:
        self._tables = tables
        self._having: dict[tuple[Place, tuple[str, ...]], set[int]] = {}

    def __getitem__(self, place: Place) -> list[Passage]:
        if place is Place.TABLES:
            return self._in_tables
        return self._opening if place is Place.OPENING else self._prose

    def having(self, place: Place, phrases: tuple[str, ...]) -> set[int]:
        """The numbers of the passages that may have one of the phrases."""
        if (place, phrases) not in self._having:
            self._having[place, phrases] = may_mention(phrases, [passage.text for passage in self[place]])
        return self._having[place, phrases]

    def among(self, place: Place, numbers: set[int]) -> list[Passage]:
        """The passages with these numbers."""
        return [self[place][number] for number in sorted(numbers)]

    @cached_property
    def listed(self) -> set[str]:
        """The numbers that have a line in a list."""
        return {passage.part for passage in self._in_tables if passage.part}

    @cached_property
    def _opening(self) -> list[Passage]:
        return list(_of_paragraphs(self._tables.paragraphs[: 2 * OPENING_PARAGRAPHS]))

    @cached_property
    def _prose(self) -> list[Passage]:
        return list(_of_paragraphs(self._tables.paragraphs[2 * OPENING_PARAGRAPHS :]))

    @cached_property
    def _in_tables(self) -> list[Passage]:
        tables = (block for block in self._tables.document.blocks if isinstance(block, Table))
        return [passage for table in tables for passage in _of_table(table)]


def _kind(text: str) -> str:
    """A word, words in brackets, a part's number, or none of these."""
    if len(text) > _LONGEST_LABEL:
        return "-"
    return "w" if text.isalpha() else "b" if _BRACKETED.fullmatch(text) else "n" if part_numbers(text) else "-"


def _paired(texts: Sequence[str]) -> Iterator[str]:
    """In a stack such as `NPN`, `XY100`, `PNP`, `XY101`, each word is read with its number."""
    kinds = "".join(map(_kind, texts))
    mates: dict[int, str] = {}
    for stack in (stack for stack in _STACK.finditer(kinds) if len(stack[0]) % 2 == 0):
        for first in range(stack.start(), stack.end(), 2):
            mates |= dict.fromkeys((first, first + 1), f"{texts[first]} {texts[first + 1]}")
    for own in (own for lists in _LISTS.finditer(kinds) for own in _HEADED.finditer(kinds, *lists.span())):
        mates |= dict.fromkeys(range(*own.span()), " ".join(texts[own.start() : own.end()]))
    return (mates.get(index, text) for index, text in enumerate(texts))


def _of_paragraphs(paragraphs: Sequence[Paragraph]) -> Iterator[Passage]:
    heading = ""
    for paragraph, text in zip(paragraphs, map(fold, _paired([p.text for p in paragraphs])), strict=True):
        heading = text if paragraph.heading else heading
        yield Passage(text, f"{heading} | {text}", paragraph.location)
