"""Quick signs that a page may hold a table. Searching a page for tables costs three times as much as reading it."""

import numpy as np

from ...document import DrawnPage
from ...lines import group_lines, split_phrases
from .frame import percentile
from .glyphs import Glyphs

# In ems.
_COLUMN_GAP = 0.9
_WIDE_GAP = 1.2
# In points.
_PAST_THE_MARGIN = 45.0
_SAME_LINE = 9.0
_LAST_LINES = 90.0
# Shares of the page's height.
_UNDER_THE_HEAD, _FIRST_LINES, _ABOVE_THE_FOOT = 0.05, 0.25, 0.91
_BACKWARD_LETTERS = 0.06  # Share of a page's characters; subscripts drawn afterwards make fewer.
_IN_THE_MARGIN = 0.02  # Share of a page's characters that may stand left of its text.
# Counts.
_FURNITURE_GAPS = 4  # A running head and foot have no more.
_ROW_PHRASES = 3


def has_columns(glyphs: Glyphs) -> bool:
    """Whether text starts afresh well to the right of the margin, more often than a header and a footer make it."""
    if len(glyphs.codes) <= 1:
        return False
    afresh = np.abs(glyphs.x0[1:] - glyphs.x1[:-1]) > _COLUMN_GAP * glyphs.size[1:]
    margin = percentile(glyphs.x0, _IN_THE_MARGIN)
    return int((afresh & (glyphs.x0[1:] > margin + _PAST_THE_MARGIN)).sum()) > _FURNITURE_GAPS


def is_out_of_order(glyphs: Glyphs) -> bool:
    """Whether letters are drawn from right to left, so that the text as stored shows no words to look for."""
    backwards = (np.diff(glyphs.x0) < 0) & (np.diff(glyphs.baseline) == 0)
    return int(backwards.sum()) > _BACKWARD_LETTERS * len(glyphs.codes) > 0


def starts_in_columns(glyphs: Glyphs, height: float) -> bool:
    """Whether the first lines under the running header have wide gaps, as a table resumed without its header does."""
    y = glyphs.baseline[1:]
    wide = glyphs.x0[1:] - glyphs.x1[:-1] > _WIDE_GAP * glyphs.size[1:]
    wide &= np.abs(np.diff(glyphs.baseline)) < _SAME_LINE
    return int((wide & (y > _UNDER_THE_HEAD * height) & (y < _FIRST_LINES * height)).sum()) >= _ROW_PHRASES


def ends_in_columns(page: DrawnPage) -> bool:
    """Whether the last lines above the footer have wide gaps, so that a table may run on to the next page."""
    body = [word for word in page.words if word.bottom < _ABOVE_THE_FOOT * page.height] if page.has_tables else []
    lowest = max((word.bottom for word in body), default=0.0)
    last = group_lines(word for word in body if word.bottom > lowest - _LAST_LINES)
    return any(len(split_phrases(line)) >= _ROW_PHRASES for line in last)
