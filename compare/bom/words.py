"""The words of words.toml, compiled."""

import re
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from ...schema.files import read_data


@cache
def table(name: str) -> dict[str, Any]:
    """One table of the file."""
    return dict(read_data(Path(__file__).with_name("words.toml"))[name])


@cache
def pattern(name: str, within: str = "cells") -> re.Pattern[str]:
    """One entry of `cells` or `prefixes`."""
    return re.compile(table(within)[name], re.IGNORECASE)


def is_a(name: str, text: str) -> bool:
    """Whether the whole text is what an entry of `cells` describes."""
    return pattern(name).fullmatch(text) is not None


@cache
def _kind_patterns() -> list[tuple[str, re.Pattern[str]]]:
    def bounded(word: str) -> str:
        return f"(?<![a-z])(?:{word})(?![a-z]|\\d{{3}})" if word.isascii() else word

    kinds = table("kinds").items()
    return [(kind, re.compile("|".join(map(bounded, words)), re.IGNORECASE)) for kind, words in kinds]


@lru_cache(maxsize=4096)
def kinds_in(text: str) -> frozenset[str]:
    """Whether the text speaks of a `semiconductor`, of something `passive`, of both or of neither."""
    found = [(kind, *match.span()) for kind, words in _kind_patterns() for match in words.finditer(text)]
    return frozenset(
        kind
        for kind, start, end in found
        if not any(a <= start and end <= b and b - a > end - start for _, a, b in found)
    )


def is_kind_word(word: str) -> bool:
    """Whether the word only names a kind of thing, as `LDO` and `N-MOSFET` do."""
    return any(words.fullmatch(re.sub("(?i)^[np]-", "", word)) for _, words in _kind_patterns())
