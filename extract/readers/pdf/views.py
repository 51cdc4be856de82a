"""One page from its text layer: a view for each direction in which it must be read."""

from collections.abc import Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import Any

import numpy as np

from ....schema.fields import Box
from ....schema.model import Unread
from ...document import DrawnPage, Turn, Word
from ...lines import box_of, text_of
from ..hints import Hints
from . import marks
from .calls import Floats
from .characters import read_characters
from .drawing import Paths, as_rules, read_lines, read_paths
from .frame import Frame, around, overlap
from .glyphs import Glyphs, directions, upright_glyphs, without_doubles, without_tracking
from .legibility import is_scrambled, is_sparse, why_unreadable
from .objects import IMAGE, Objects, reveal_inkless_text
from .pictured_rules import with_pictured_lines
from .screening import has_columns, is_out_of_order, starts_in_columns
from .symbols import SymbolReader
from .turned import turned_cells
from .unseen import uncover, unseen_glyphs
from .words import join_words

_TABLE_CHARACTERS = 40  # Fewer in one direction are labels.
_TABLE_MARGIN = 60.0  # Points from a turned table's text to its outermost rules, at most.
_OUTLINED_TABLE = 80  # Letters drawn as outlines that may make a table.
_STRUCK_ROW = "a line is drawn through this text, so it is taken as struck out"


@dataclass(frozen=True, slots=True)
class View:
    """`phrases` stand in for the words of a page without tables. `lettering` is where text is drawn as outlines."""

    page: DrawnPage
    frame: Frame | None = None
    phrases: Sequence[Word] | None = None
    lettering: Box | None = None
    unread: tuple[Unread, ...] = ()


def _holds_tables(glyphs: Glyphs, text: str, height: float, hints: Hints, after_tables: bool) -> bool:
    if after_tables and starts_in_columns(glyphs, height):
        return True
    return has_columns(glyphs) and (hints.may_hold_tables(text) or is_out_of_order(glyphs))


class _PageReader:
    def __init__(self, pdf_page: Any, number: int, symbols: SymbolReader, opened: ExitStack) -> None:
        self.pdf_page, self.number, self.symbols, self._opened = pdf_page, number, symbols, opened
        objects = self.objects = Objects(pdf_page)
        self.paths = cache(partial(read_paths, objects))
        self.pictures = cache(lambda frame: frame.boxes(objects.corners_at(objects.of_kind(IMAGE))))
        self._read_text()

    def _read_text(self) -> None:
        text_page = self._opened.enter_context(closing(self.pdf_page.get_textpage()))
        self.characters = read_characters(self.pdf_page, text_page)
        self.symbols.correct(self.characters, self.number)
        self.glyphs = cache(partial(upright_glyphs, self.characters))

    def reveal_inkless_text(self) -> None:
        if reveal_inkless_text(self.objects):
            self._read_text()

    def _page(self, frame: Frame, words: list[Word], *, has_tables: bool) -> DrawnPage:
        (width, height), degrees = frame.size, (frame.degrees - self.pdf_page.get_rotation()) % 360
        turn = Turn(degrees, width, height) if degrees else None
        pictures = [(x0, top, x1, bottom) for x0, top, x1, bottom in self.pictures(frame).tolist()]
        return DrawnPage(self.number, width, height, words, (), (), has_tables, turn, pictures)

    def glance(self, frame: Frame, glyphs: Glyphs) -> View:
        """Prose, as the text layer has it."""
        glyphs = without_tracking(without_doubles(glyphs))
        page = self._page(frame, join_words(glyphs, []), has_tables=False)
        return View(page, frame, join_words(glyphs, [], whole_phrases=True))

    def _seen(self, frame: Frame, paths: Paths) -> Glyphs:
        unseen = unseen_glyphs(self.glyphs(frame), self.characters, self.objects, paths, frame)
        if uncover(self.characters, self.objects, frame):
            self._read_text()
            unseen = unseen_glyphs(self.glyphs(frame), self.characters, self.objects, paths, frame)
        glyphs = self.glyphs(frame)
        return without_tracking(without_doubles(glyphs.only(~unseen) if unseen.any() else glyphs))

    def study(self, frame: Frame, *, has_tables: bool, whole_page: bool = True) -> View:
        """The words as a person sees them, and the rules."""
        paths, pictures = self.paths(frame), self.pictures(frame)
        flat, upright = read_lines(
            self.objects, paths, pictures, frame, partial(marks.stroke_shows, self.pdf_page, frame)
        )
        glyphs = self._seen(frame, paths)
        cancelled: list[Word] = []
        if len(glyphs):
            glyphs, flat, cancelled = self._marked(glyphs, flat, upright, paths, pictures, frame)
        if len(glyphs) and not whole_page:
            region = np.array([around(glyphs.boxes, _TABLE_MARGIN)])
            flat, upright = (lines[overlap(lines, region)[:, 0]] for lines in (flat, upright))
        if has_tables and len(pictures):
            flat, upright = with_pictured_lines(self.pdf_page, frame, glyphs, pictures, flat, upright)
        horizontals, verticals = as_rules(flat, upright)
        page = self._page(frame, join_words(glyphs, verticals), has_tables=has_tables)
        page = replace(page, horizontals=horizontals, verticals=verticals)
        unread = []
        if cancelled and has_tables:
            box = page.locate(box_of(cancelled)).evidence().box
            unread.append(Unread(_STRUCK_ROW, self.number, box=box, text=text_of(cancelled)))
        letters = paths.letters
        lettering = around(paths.boxes[letters > 0]) if letters.sum() > _OUTLINED_TABLE else None
        phrases = None if has_tables else join_words(glyphs, [], whole_phrases=True)
        return View(page, frame, phrases, lettering, tuple(unread))

    def _marked(
        self, glyphs: Glyphs, flat: Floats, upright: Floats, paths: Paths, pictures: Floats, frame: Frame
    ) -> tuple[Glyphs, Floats, list[Word]]:
        """The glyphs as the marks among them leave them; the lines that are no marks; and rows that are struck out."""
        bars = np.concatenate([flat, marks.typed_bars(self.characters, self.objects, frame)])
        blanks = marks.mend_false_minuses(glyphs, self.characters, frame)
        marks.mend_underlined(glyphs, flat)
        glyphs = glyphs.with_signs(blanks)
        shows = partial(marks.stroke_shows, self.pdf_page, frame)
        places = self.objects.places_of(self.characters.runs.addresses)[self.characters.run[glyphs.source]]
        struck, in_rows, strokes = marks.struck_glyphs(glyphs, places, bars, paths, shows)
        minuses, signs = marks.drawn_minuses(
            glyphs, bars, np.concatenate([paths.boxes[~paths.blank], flat, upright]), shows
        )
        cancelled = join_words(glyphs.only(in_rows), [])
        minuses = [(i - int(struck[:i].sum()), text, x0, x1) for i, text, x0, x1 in minuses if not struck[i]]
        glyphs = glyphs.only(~struck).with_signs(minuses)
        glyphs = glyphs.with_signs(marks.drawn_signs(self.pdf_page, glyphs, paths, pictures, frame))
        return glyphs, flat[~(strokes | signs)[: len(flat)]], cancelled


def read_views(pdf_page: Any, number: int, symbols: SymbolReader, hints: Hints, after_tables: bool) -> list[View] | str:
    """The page's views in reading order, or why its text layer will not do."""
    with ExitStack() as opened:
        return _views(_PageReader(pdf_page, number, symbols, opened), hints, after_tables)


def _views(reader: _PageReader, hints: Hints, after_tables: bool) -> list[View] | str:
    pdf_page, number = reader.pdf_page, reader.number
    (frame, _), *others = directions(reader.characters)
    glyphs = reader.glyphs(frame)
    text, (width, height) = without_doubles(glyphs).text(), frame.size
    if is_scrambled(text):
        return "has a scrambled font"
    turned = [(other, reader.glyphs(other), count) for other, count in others if count]
    tabular = [
        other
        for other, own, count in turned
        if count >= _TABLE_CHARACTERS and _holds_tables(own, own.text(), other.size[1], hints, False)
    ]
    if not tabular and is_sparse(text, hints):
        cause = why_unreadable(text, reader.pictures(frame), partial(reader.paths, frame), width * height, hints)
        if cause:
            return cause
    has_tables = _holds_tables(glyphs, text, height, hints, after_tables)
    if has_tables or tabular:
        reader.reveal_inkless_text()
    main = reader.study(frame, has_tables=has_tables) if has_tables or number == 1 else reader.glance(frame, glyphs)
    more = [reader.study(other, has_tables=True, whole_page=False) for other in tabular]
    for other, own, _ in turned:
        if other in tabular:
            continue
        if other.degrees == pdf_page.get_rotation() and (number == 1 or hints.announces_table(own.text())):
            more.append(reader.glance(other, own))  # The title of a page whose table is turned.
        elif has_tables and (cells := turned_cells(without_doubles(own), other, frame, main.page)):
            main = replace(main, page=replace(main.page, words=[*main.page.words, *cells]))
    return sorted([main, *more], key=lambda view: view.page.turn is not None)
