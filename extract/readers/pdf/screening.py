"""Quick signs that a page may hold a table. Searching a page for tables costs three times as much as reading it."""

import numpy as np

from ...document import DrawnPage
from ...lines import group_lines, split_phrases
from .glyphs import Glyphs


def has_columns(glyphs: Glyphs) -> bool:
    """Whether text starts afresh well to the right of the margin, more often than a header and a footer make it."""
    if len(glyphs.codes) < 2:
        return False
    afresh = np.abs(glyphs.x0[1:] - glyphs.x1[:-1]) > 0.9 * glyphs.size[1:]
    return int((afresh & (glyphs.x0[1:] > np.percentile(glyphs.x0, 2) + 45)).sum()) > 4


def starts_in_columns(glyphs: Glyphs, height: float) -> bool:
    """Whether the first lines under the running header have wide gaps, as a table resumed without its header does."""
    y = glyphs.baseline[1:]
    wide = (glyphs.x0[1:] - glyphs.x1[:-1] > 1.2 * glyphs.size[1:]) & (np.abs(np.diff(glyphs.baseline)) < 9)
    return int((wide & (y > 0.07 * height) & (y < 0.2 * height)).sum()) > 2


def ends_in_columns(page: DrawnPage) -> bool:
    """Whether the last lines above the footer have wide gaps, so that a table may run on to the next page."""
    footer = 0.91 * page.height
    body = [word for word in page.words if word.bottom < footer] if page.has_tables else []
    lowest = max((word.bottom for word in body), default=0.0)
    return any(len(split_phrases(line)) > 2 for line in group_lines(w for w in body if w.bottom > lowest - 70))
