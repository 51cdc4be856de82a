"""Hands drawn pages to the layout code."""

from collections.abc import Sequence
from dataclasses import replace

from ..document import DrawnPage, Word


def for_layout(page: DrawnPage, phrases: Sequence[Word] | None = None) -> DrawnPage:
    """The page as the layout code takes it. Prose is laid out sooner from `phrases` than from words."""
    return replace(page, words=phrases) if phrases else page
