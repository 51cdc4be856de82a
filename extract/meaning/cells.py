"""How many cells in series a battery IC serves."""

import re
from functools import cache

from ..notation.text import fold
from ..notation.vocabulary import Vocabulary

_NUMBERS = {"one": 1, "two": 2, "three": 3, "four": 4, "five": 5}


class _Phrases:
    """`single-cell`, `3/4/5 节`, `2 to 4 cells`, `3-serial- or 4-serial-cell`, `3-5S`."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self.numbers = {
            fold(word): number for group, number in _NUMBERS.items() for word in vocabulary["cell_counts"].all_of(group)
        }
        cell, series, either, through = (
            "|".join(re.escape(fold(word)) for word in vocabulary["cells"].all_of(group))
            for group in ("cell", "series", "either", "through")
        )
        self.count = rf"(?<![\d.a-z])(?<![a-z]-)\d{{1,2}}(?!\d)|{'|'.join(map(re.escape, self.numbers))}"
        counts = rf"(?:{self.count})(?:(?:[- ](?:{series}))?[- ]*(?:{either}|{through})[- ]*(?:{self.count}))*"
        self.phrase = re.compile(
            rf"({counts})[- ]{{0,2}}(?:(?:{series})[- ])?(?:{cell})(?<![a-z](?=[a-z]))|\b([1-9]-[2-9])s (?=[a-z])"
        )
        self.span = re.compile(rf"(?:{self.count})[- ]*(?:{through})[- ]*(?:{self.count})")


_phrases = cache(_Phrases)


def cell_counts(opening: str, vocabulary: Vocabulary) -> tuple[int, ...]:
    """The series cell counts of the first phrase that names any."""
    phrases = _phrases(vocabulary)
    match = phrases.phrase.search(fold(opening))
    if match is None:
        return ()
    listed = match[1] or match[2]
    counts = [phrases.numbers.get(word) or int(word) for word in re.findall(phrases.count, listed)]
    if phrases.span.fullmatch(listed):
        counts = list(range(counts[0], counts[-1] + 1))
    return tuple(sorted({count for count in counts if count}))
