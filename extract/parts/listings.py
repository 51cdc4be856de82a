"""The lines in which a datasheet lists its numbers, each with a package or an arrangement: tables, lists, captions."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...schema.packages import find_packages
from ..document import DrawnPage, Paragraph, Table
from ..lines import box_of, line_text, page_lines, split_phrases
from ..notation.part_numbers import part_numbers
from ..notation.text import clean, fold
from ..notation.vocabulary import Vocabulary
from ..tables import Tables
from ..tables.columns import cells_of
from .resolver.numbers import are_kin

_HEADER_ROWS = 3
_LONGEST_CELL = 900  # Characters of a cell that lists parts.
_LONGEST_LINE = 160  # Characters of a line of a list that was not found as a table.
_LONGEST_CAPTION = 30  # Characters under a picture.
_CAPTION_LINES = 2.5  # Line heights between a drawing's package and its part number.
_PICTURE_LINES = 14.0  # The same, with the picture between them.
_PREFIX = re.compile(r"\(([A-Z]{3,})\)")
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
    def __init__(self, titled: Sequence[str], vocabulary: Vocabulary) -> None:
        self._titled, self._known = titled, list({name[:5]: name for name in titled}.values())
        self._marks = {mark for name in self._known for mark in (name[:3].upper(), *re.findall(r"\d{3,}", name))}
        self._words = vocabulary["options"]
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
            if any("marking" in self._words.found(own.text) for own in head[-1:]) and cell.column:
                continue
            above = [name for own in head if own not in named for name in find_packages(own.text)[:1]]
            row = [own.text for own in cells_of([c for line in grid[cell.row : cell.row + cell.rows] for c in line])]
            lines = cell.text.split("\n")
            stacks = [text.split("\n") for text in row if "\n" in text and find_packages(text)]
            if stacks and sum(bool(self.names(text)) for text in lines) > 1:
                paired = [own for own in stacks if len(own) == len(lines)]
                found += (
                    x for text, *texts in zip(lines, *paired, strict=True) for x in self.line(self.names(text), texts)
                )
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
        """A package's picture has its name and its part's number one over the other."""
        phrases = [(line_text(own), box_of(own)) for line in page_lines(page) for own in split_phrases(line)]
        housed = [(text, box) for text, box in phrases if len(text) < _LONGEST_CAPTION and find_packages(text)]
        for text, _ in housed:  # `TO-247 (XYH)` is for the numbers that begin so.
            prefixes = tuple(_PREFIX.findall(text))
            yield from self.line([name for name in self._titled if name.startswith(prefixes)], [text])
        named = [(names, box) for text, box in phrases if housed and len(names := self.names(text)) == 1]
        for names, (x0, top, x1, bottom) in named:
            # Numbers side by side head a picture each, and its package may be named under it.
            is_head = sum(abs(box[1] - top) < 1 for _, box in named) > 1
            slack = is_head * (x1 - x0) / 2
            near = [(abs(box[1] - top), own) for own, box in housed if box[0] < x1 + slack and x0 - slack < box[2]]
            if near and min(near)[0] < (_PICTURE_LINES if is_head else _CAPTION_LINES) * (bottom - top):
                yield from self.line(names, [min(near)[1]])

    def of_prose(self, text: str) -> Iterator[Listing]:
        """`The XY100S is supplied in a SOT-404 package.`"""
        for sentence in re.split(r"\. |[。;]", text):
            names = [name for name in part_numbers(sentence) if name in self._titled]
            yield from (
                self.line(names, [sentence]) if len(names) < len(self._titled) and find_packages(sentence) else ()
            )


def find_listings(tables: Tables, titled: Sequence[str], vocabulary: Vocabulary) -> list[Listing]:
    """Every listed number that is kin to the title's. Where no list has packages, pictures count, and then prose."""
    lister, found = _Lister(titled, vocabulary), list[Listing]()
    specified = {id(stretch.table) for stretch in tables.stretches}
    for block in tables.document.blocks:
        if isinstance(block, Paragraph):
            found += lister.of_paragraph(block)
        elif id(block) not in specified:
            found += lister.of_table(block)
    if len(titled) > 1 and not any(listing.packages for listing in found):
        # These say less surely what belongs together, so they must house every part, and not all alike.
        weaker = map(list, (*map(lister.of_front_page, tables.document.pages[:1]), lister.of_prose(tables.opening)))
        whole = (own for own in weaker if {x.name for x in own} >= {*titled} and len({x.packages for x in own}) > 1)
        found += next(whole, ())
    return list(dict.fromkeys(found))
