"""Hands drawn pages to the layout code."""

from collections.abc import Sequence

from ..document import DrawnPage, Word
from .page import Page


def for_layout(page: DrawnPage, phrases: Sequence[Word] | None = None) -> Page:
    """The page in the form that the layout code works on. Prose is laid out sooner from `phrases` than from words."""
    words, horizontals, verticals = list(phrases or page.words), list(page.horizontals), list(page.verticals)
    return Page(page.number, page.width, page.height, words, horizontals, verticals, page.has_tables, page.turn)
