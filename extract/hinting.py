"""Tells the readers of drawn pages, in their own terms, what the later stages are looking for."""

import re
from collections.abc import Sequence
from functools import cache, lru_cache
from itertools import pairwise

from ..schema.packages import find_packages
from .notation.part_numbers import part_numbers
from .notation.quantity import is_unit
from .notation.text import fold, fold_roughly
from .notation.vocabulary import Vocabulary, Words, first_of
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
_VALUE_AND_UNIT = re.compile(
    r" [-+±]?[\d.]+(?<!= \d)(?: [-—]+)? (?:[munμp][vaωsf]|[km]hz|dbm?|[vaω]) (?![a-z]{1,3} |[=(])"
)
_TIME_RANGE = re.compile(r"\d ?~ ?[\d.]+ ?[mμu]s")
_UNIT_IN_BRACKETS = re.compile(r"\((?:[mμuk]?[vaωw]|[mμun]s|[μun][hf])\)")
_PART = re.compile(r"[a-z]{2}\d{3}[\w.-]*")
_HEADER_SPAN = 45  # Characters between two words of one header.
# How many of each sign make a page worth searching.
_SCATTERED_ROLES = 4
_VALUES_WITH_UNITS = 6
_TIME_RANGES = 4
_HEADED_UNITS = 2
_LISTED_PARTS = 3


class _HeaderSearch:
    """Finds the words of a header row in a page's text, without knowing where anything stands."""

    def __init__(self, words: Words, roles: Sequence[str]) -> None:
        forms = sorted({fold(word) for role in roles for word in words.all_of(role)}, key=lambda w: (-len(w), w))
        patterns = (re.escape(w) + "(?![a-z])" if w.isascii() else " ?".join(map(re.escape, w)) for w in forms)
        self._words, self._pattern = words, first_of(patterns)

    def roles(self, text: str) -> tuple[set[str | None], set[str | None]]:
        """The roles named anywhere, and those named right beside another."""
        found = [m for m in self._pattern.finditer(text) if not "a" <= text[m.start() - 1 : m.start()] <= "z"]
        named = [(self._words.whole(match[0]), match.start()) for match in found]
        close = [(a, b) for (a, start), (b, end) in pairwise(named) if a != b and end - start < _HEADER_SPAN]
        return {role for role, _ in named}, {role for pair in close for role in pair}


def _any_of(words: Sequence[str]) -> re.Pattern[str]:
    return re.compile("|".join(re.escape(fold(word)) for word in words))


@cache
def hints_for(vocabulary: Vocabulary) -> Hints:
    """Hints made of the vocabulary's header words and titles."""
    headers, pins, titles = vocabulary["headers"], vocabulary["pin_headers"], vocabulary["titles"]
    parameter_header = _HeaderSearch(headers, ("symbol", "min", "typ", "max", "value", "unit"))
    storage = _any_of(vocabulary["rows"].all_of("storage"))
    pin_header = _HeaderSearch(pins, ("number", "name", "description"))
    ordering = _any_of(vocabulary["options"].all_of("ordering"))
    announcing = _any_of([*titles.all_of("absolute_maximum"), *titles.all_of("electrical")])
    pin_titles = _any_of(titles.all_of("pins"))

    @lru_cache(maxsize=16384)
    def header_kind(text: str) -> HeaderKind | None:
        role = headers.whole(text) or pins.whole(text)
        return None if role is None else _KINDS.get(role, HeaderKind.SHORT)

    def may_hold_parameters(plain: str) -> bool:
        anywhere, close = parameter_header.roles(plain)
        is_headed = close & {"unit", "symbol", "min"} or len(anywhere) >= _SCATTERED_ROLES
        if (is_headed or (anywhere & {"unit", "symbol"} and announcing.search(plain))) and _UNIT.search(plain):
            return True
        if _COLD_RANGE.search(plain) and storage.search(plain):
            return True
        return len(_FIGURES_IN_A_ROW.findall(plain)) > 1 or len(_VALUE_AND_UNIT.findall(plain)) >= _VALUES_WITH_UNITS

    def may_list_parts(plain: str) -> bool:
        if _PART_AND_FIGURE.search(plain) or ("~" in plain and len(_TIME_RANGE.findall(plain)) >= _TIME_RANGES):
            return True
        is_listing = ordering.search(plain) or len(_UNIT_IN_BRACKETS.findall(plain)) >= _HEADED_UNITS
        return bool(is_listing) and len(set(_PART.findall(plain))) >= _LISTED_PARTS

    def may_list_pins(plain: str) -> bool:
        anywhere, close = pin_header.roles(plain)
        return "name" in close or ("number" in anywhere and bool(pin_titles.search(plain)))

    def may_hold_tables(text: str) -> bool:
        plain = fold_roughly(text)
        return may_hold_parameters(plain) or may_list_parts(plain) or may_list_pins(plain)

    @lru_cache(maxsize=1024)
    def announces_table(text: str) -> bool:
        found = titles.found(text)
        return any(role in SECTION_TITLES for role in found) and "other" not in found

    def announces_figure(text: str) -> bool:
        return "other" in titles.found(text) or bool(find_packages(text))

    def announces_text(text: str) -> bool:
        return titles.whole(text) in ("prose", "pins") or pins.whole(text) == "description"

    def is_part(text: str) -> bool:
        return bool(part_numbers(text)) and "=" not in text

    return Hints(header_kind, may_hold_tables, announces_table, announces_figure, is_part, is_unit, announces_text)
