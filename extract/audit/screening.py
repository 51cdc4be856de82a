"""A first look at a page from which nothing was read. Most are prose and plots, and need no account."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import cache
from itertools import pairwise
from operator import attrgetter

from ..document import DrawnPage, Word
from ..notation.text import fold
from ..notation.vocabulary import Vocabulary
from .landmarks import SPECIFICATIONS

_UNIT_WORDS = frozenset(
    [prefix + base for prefix in ("", *"pnuµμmkKM") for base in ("V", "A", "W", "s", "S", "F", "Hz", "Ω", "Ω", "C")]
    + ["%", "dB", "dBm", "℃", "°C", "Vdc", "Adc", "mAdc"]
)
_ROUGH_LINE = 8.0  # Twice the points within which words are taken for one line: quick, and right for most lines.
_APART = 0.8  # Ems between a figure and its unit: more, and the unit has a column of its own.
_UNITS_IN_COLUMN = 3  # Fewer may stand under each other by chance.
_LED_VALUE = re.compile(r"(?:\.\.\.|\. \. \.|…|---) ?[-+±–−]? ?\d[\d.]* ?[mμµk]?[vaw°℃]")
_VALUES_IN_A_ROW = re.compile(r"\d[mμµ]?[sv](?:\d[\d.~±]{0,12}[mμµ]?[sv]){2}")
_ROWS_OF_PARTS = 3  # Mentions of the family beside the running head and foot, that may be the rows of a table.
_BOUNDS = ("min", "typ", "max", "最小", "典型", "最大")


@cache
def _title_words(vocabulary: Vocabulary) -> tuple[str, ...]:
    words = {fold(word).replace(" ", "") for role in SPECIFICATIONS for word in vocabulary["titles"].all_of(role)}
    return tuple(sorted(words - {"characteristics"}))


def _has_unit_column(words: Sequence[Word]) -> bool:
    """A unit stands well apart from the figure or dash before it, or several stand under each other."""
    units = [(before, word) for before, word in pairwise(words) if word.text in _UNIT_WORDS]
    apart = [(before, word) for before, word in units if not 0 <= word.x0 - before.x1 < _APART * word.height]
    if any(before.text[-1] in "0123456789-–—" and abs(word.y - before.y) < word.height for before, word in apart):
        return True
    under = Counter(round(word.x / word.height) for _, word in apart if len(word.text) > 1 and word.height)
    return max(under.values(), default=0) >= _UNITS_IN_COLUMN


def may_hold_specifications(page: DrawnPage, stems: frozenset[str], vocabulary: Vocabulary) -> bool:
    """Whether anything hints at a table or a list of values: units in a column, a title, a header or leaders."""
    words = sorted(page.words, key=attrgetter("x0"))
    words.sort(key=lambda word: (word.top + word.bottom) // _ROUGH_LINE)
    if _has_unit_column(words):
        return True
    tight = "".join([word.text for word in words]).lower()
    if (
        _LED_VALUE.search(tight)
        or _VALUES_IN_A_ROW.search(tight)
        or any(word in tight for word in _title_words(vocabulary))
    ):
        return True
    if not page.has_tables:
        return False
    headed = sum(bound in tight for bound in _BOUNDS) > 1
    return headed or sum(tight.count(stem.lower()) for stem in stems) > _ROWS_OF_PARTS
