"""Hands drawn pages to the layout code."""

from ..document import DrawnPage
from .page import Page, Rule


def for_layout(page: DrawnPage) -> Page:
    """The page in the form that the layout code works on."""
    horizontals, verticals = ([Rule(*rule) for rule in rules] for rules in (page.horizontals, page.verticals))
    return Page(
        page.number, page.width, page.height, list(page.words), horizontals, verticals, page.has_tables, page.turn
    )
