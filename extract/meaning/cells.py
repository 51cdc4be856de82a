"""How many cells in series a battery IC serves."""

import re

from ..notation.text import fold

_COUNT_WORDS = {"one": 1, "single": 1, "two": 2, "dual": 2, "three": 3, "four": 4, "five": 5}
_COUNT_WORDS |= {"单": 1, "一": 1, "双": 2, "两": 2, "二": 2, "三": 3, "四": 4, "五": 5}
_COUNT = rf"(?:(?<![\d.a-z-])\d{{1,2}}|{'|'.join(_COUNT_WORDS)})"
_CELLS = re.compile(
    rf"({_COUNT}(?:[- ]*(?:/|,|、|~|-|to|or|至|或)[- ]*{_COUNT})*)"
    r"[- ]{0,2}(?:(?:serial|series)[- ])?(?:cells?\b|节|芯锂|串)"
)


def cell_counts(opening: str) -> tuple[int, ...]:
    """The series cell counts of the first phrase that names any: `single-cell`, `3/4/5 节`, `2 to 4 cells`."""
    match = _CELLS.search(fold(opening))
    if match is None:
        return ()
    counts = [_COUNT_WORDS.get(word) or int(word) for word in re.findall(rf"\d+|{'|'.join(_COUNT_WORDS)}", match[1])]
    if len(counts) == 2 and re.search(r"~|to|至|\d-\d", match[1]):
        counts = list(range(counts[0], counts[1] + 1))
    return tuple(sorted({count for count in counts if count}))
