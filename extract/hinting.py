"""Tells the readers of drawn pages, in their own terms, what the later stages are looking for."""

import re
from collections.abc import Sequence
from functools import cache, lru_cache
from itertools import pairwise

from ..schema.packages import find_packages
from .notation.text import fold, fold_roughly
from .notation.vocabulary import Vocabulary, Words
from .readers.hints import HeaderKind, Hints
from .tables.titles import SECTION_TITLES

_KINDS = dict.fromkeys(("name", "conditions", "description"), HeaderKind.TEXT)
_KINDS |= dict.fromkeys(("min", "typ", "max", "value", "tolerance"), HeaderKind.VALUE)
_UNIT = re.compile(r"[\d (][munμkp]?(?:[vaω]|[munμ]s|ohm|[va]dc|°c|hz)\b")
_FIGURE = r"[-+]?\d[\d.]* ?"
_FIGURES_IN_A_ROW = re.compile(
    rf" {_FIGURE}[munμk]?[vas]? (?:{_FIGURE}[munμk]?[vasω] |{_FIGURE} [-\d.]+ [munμk]?[vasω] )"
)
_PART_AND_FIGURE = re.compile(r"\d\d(?<=[a-z-]\d\d)(?<! -\d\d)[\w-]* (?:\S+ ){0,2}-?\d\.\d+ ?v? (?:\S+ )?-?\d")
_COLD_RANGE = re.compile(r"[4-6][05](?:°c)? ?[^\d]{1,4}1[0-7]\d")
_HEADER_SPAN = 45  # In characters.


class _HeaderSearch:
    """Finds the words of a header row in a page's text, without knowing where anything stands."""

    def __init__(self, words: Words, roles: Sequence[str]) -> None:
        forms = sorted({fold(word) for role in roles for word in words.all_of(role)}, key=lambda w: (-len(w), w))
        patterns = (re.escape(w) + "(?![a-z])" if w.isascii() else " ?".join(map(re.escape, w)) for w in forms)
        self._words, self._pattern = words, re.compile("|".join(patterns))

    def roles(self, text: str) -> tuple[set[str | None], set[str | None]]:
        """The roles named anywhere, and those named right beside another."""
        found = [m for m in self._pattern.finditer(text) if not "a" <= text[m.start() - 1 : m.start()] <= "z"]
        named = [(self._words.whole(match[0]), match.start()) for match in found]
        close = [(a, b) for (a, start), (b, end) in pairwise(named) if a != b and end - start < _HEADER_SPAN]
        return {role for role, _ in named}, {role for pair in close for role in pair}


@cache
def hints_for(vocabulary: Vocabulary) -> Hints:
    """Hints made of the vocabulary's header words and titles."""
    headers, pins, titles = vocabulary["headers"], vocabulary["pin_headers"], vocabulary["titles"]
    parameter_header = _HeaderSearch(headers, ("symbol", "min", "typ", "max", "value", "unit"))
    storage = re.compile("|".join(re.escape(fold(word)) for word in vocabulary["rows"].all_of("storage")))
    pin_header = _HeaderSearch(pins, ("number", "name", "description"))

    @lru_cache(maxsize=16384)
    def header_kind(text: str) -> HeaderKind | None:
        role = headers.whole(text) or pins.whole(text)
        return None if role is None else _KINDS.get(role, HeaderKind.SHORT)

    def may_hold_tables(text: str) -> bool:
        plain = fold_roughly(text)
        anywhere, close = parameter_header.roles(plain)
        headed = close & {"unit", "symbol", "min"} or len(anywhere) > 3
        if (headed and _UNIT.search(plain)) or (_COLD_RANGE.search(plain) and storage.search(plain)):
            return True
        if len(_FIGURES_IN_A_ROW.findall(plain)) > 1:
            return True
        return bool(_PART_AND_FIGURE.search(plain)) or "name" in pin_header.roles(plain)[1]

    def announces_table(text: str) -> bool:
        found = titles.found(text)
        return any(role in SECTION_TITLES for role in found) and "other" not in found

    def announces_figure(text: str) -> bool:
        return "other" in titles.found(text) or bool(find_packages(text))

    return Hints(header_kind, may_hold_tables, announces_table, announces_figure)
