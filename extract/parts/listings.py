"""The lines in which a datasheet lists its numbers, each with a package or an arrangement: tables, lists, captions."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...schema.packages import find_packages
from ..document import DrawnPage, Paragraph, Table
from ..lines import box_of, group_lines, line_text, split_phrases
from ..notation.part_numbers import part_numbers
from ..notation.text import clean, fold
from ..notation.vocabulary import Vocabulary
from ..tables import Tables
from ..tables.headers import cells_of
from .resolver.numbers import are_kin

_HEADER_ROWS = 3
_LONGEST_CELL = 900  # Characters of a cell that lists parts.
_LONGEST_LINE = 160  # Characters of a line of a list that was not found as a table.
_LONGEST_CAPTION = 30  # Characters under a picture.
_CAPTION_LINES = 2.5  # Line heights between a drawing's package and its part number.
_PROSE = re.compile(r"[a-z]{3}|=|[\u4e00-\u9fff]")


class Listing(NamedTuple):
    """One number of a list, with the packages and the arrangement that stand beside it.

    It is `unhoused` where its list gives packages, but its own was not understood.
    """

    name: str
    packages: tuple[str, ...] = ()
    arrangement: str = ""
    unhoused: bool = False


class _Lister:
    def __init__(self, known: Sequence[str], vocabulary: Vocabulary) -> None:
        self._known = list({name[:5]: name for name in known}.values())
        self._marks = {mark for name in self._known for mark in (name[:3].upper(), *re.findall(r"\d{3,}", name))}
        self._arrangements = [fold(word) for word in vocabulary["options"].all_of("arrangement")]

    def names(self, text: str) -> list[str]:
        """The family's numbers, where the text is little else."""
        if len(text) > _LONGEST_CELL or not any(mark in text.upper() for mark in self._marks):
            return []
        names = [name for name in part_numbers(text) if any(are_kin(name, known) for known in self._known)]
        return [] if not names or _PROSE.search(re.sub(r"\([^()]*\)|\w*\d\w*", "", clean(text))) else names

    def line(self, names: Sequence[str], texts: Sequence[str], above: Sequence[str] = ()) -> list[Listing]:
        beside = [name for text in texts for name in find_packages(text)]
        packages = tuple(dict.fromkeys(beside or (above if len(above) == 1 else ())))
        said = fold(" ".join(texts))
        arrangement = " ".join(word for word in self._arrangements if word in said)
        return [Listing(name, packages, arrangement) for name in names]

    def of_table(self, table: Table) -> list[Listing]:
        """A number's package stands in its row or, failing that, heads its column. Stacked cells go line by line."""
        named = {cell: names for cell in table.cells if (names := self.names(cell.text))}
        grid, found = table.grid() if named else [], list[Listing]()
        for cell, names in named.items():
            head = cells_of([row[cell.column] for row in grid[: min(cell.row, _HEADER_ROWS)]])
            above = [name for own in head if own not in named for name in find_packages(own.text)[:1]]
            row = [own.text for own in cells_of([c for line in grid[cell.row : cell.row + cell.rows] for c in line])]
            stacks = [own for text in row if len(own := text.split("\n")) == cell.text.count("\n") + 1 > 1]
            if stacks[1:] and names[1:] and any(find_packages(own[0]) or find_packages(own[-1]) for own in stacks):
                for text, *texts in zip(cell.text.split("\n"), *stacks, strict=True):
                    found += self.line(self.names(text), texts)
            else:
                found += self.line(names, row, above)
        is_housed = any(listing.packages for listing in found)
        return [listing._replace(unhoused=not listing.packages) for listing in found] if is_housed else found

    def of_paragraph(self, paragraph: Paragraph) -> Iterator[Listing]:
        if "\t" in paragraph.text and len(paragraph.text) < _LONGEST_LINE:
            first, *rest = paragraph.text.split("\t")
            words = first.split(" ")
            names = self.names(first) or self.names(words[0])
            yield from self.line(names, [first, *rest]) if names and not any(map(self.names, rest)) else ()

    def of_front_page(self, page: DrawnPage) -> Iterator[Listing]:
        """A package's picture has its name and its part's number one over the other, or in one phrase."""
        phrases = [(line_text(own), box_of(own)) for line in group_lines(page.words) for own in split_phrases(line)]
        housed = [(text, box) for text, box in phrases if len(text) < _LONGEST_CAPTION and find_packages(text)]
        for text, (x0, top, x1, bottom) in phrases if housed else ():
            if names := self.names(text):
                reach = _CAPTION_LINES * (bottom - top)
                near = [(abs(box[1] - top), own) for own, box in housed if box[0] < x1 and x0 < box[2]]
                yield from self.line(names, [min(near)[1]]) if near and min(near)[0] < reach else ()


def find_listings(tables: Tables, known: Sequence[str], vocabulary: Vocabulary) -> list[Listing]:
    """Every listed number that is kin to one of the `known`. A picture's caption counts where no list has a package."""
    lister, found = _Lister(known, vocabulary), list[Listing]()
    specified = {id(stretch.table) for stretch in tables.stretches}
    for block in tables.document.blocks:
        if isinstance(block, Paragraph):
            found += lister.of_paragraph(block)
        elif id(block) not in specified:
            found += lister.of_table(block)
    if len(known) > 1 and not any(listing.packages for listing in found):
        found += (listing for page in tables.document.pages[:1] for listing in lister.of_front_page(page))
    return list(dict.fromkeys(found))
