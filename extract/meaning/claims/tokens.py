"""From text to tokens: the words of words.toml, symbols, numbers and punctuation. Other words are dropped."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from functools import cache
from pathlib import Path
from typing import Any

from ....schema.files import read_data
from ....schema.units import Unit, parse_unit
from ...notation.text import clean
from ..phrases import choices, folded


class Kind(StrEnum):
    """The tables of words.toml, then what is recognised by its shape."""

    TOPIC = "topic"
    NAMING = "naming"
    QUANTITY = "quantity"
    PIN = "pin"
    COMPARE = "compare"
    MOTION = "motion"
    AFTER = "after"
    EFFECT = "effect"
    NEED = "need"
    FET = "fet"
    OUTPUT = "output"
    MARK = "mark"
    COUNT = "count"
    BOUND = "bound"
    TITLE = "title"
    SYMBOL = "symbol"
    NUMBER = "number"
    SIGN = "sign"
    VALUE = "value"


@dataclass(slots=True, eq=False)
class Token:
    """`word` is the entry of words.toml, a symbol or a sign as printed, or the topic of a named value."""

    kind: Kind
    word: str
    start: int
    end: int
    number: float | None = None
    unit: str | None = None
    symbol: str | None = None
    naming: frozenset[str] = frozenset()

    def marks(self, *words: str) -> bool:
        """Whether this is one of these entries of the table `mark`."""
        return self.kind is Kind.MARK and self.word in words


# A word keeps its digits (VIOV1) unless it is an ordinary one (Current1). Only a pin's name ends in a minus.
_ATOM = re.compile(
    r"(?:v(?<![0-9]v)(?<![0-9] v)|batt)-(?![a-z0-9])|[a-z]{7,}|[a-z][a-z0-9_]*|\d+(?:\.\d+)?|[^\s\-]", re.ASCII
)
_UNIT = re.compile(
    r" ?(°\s?C|[mkKM]? ?(?:Ω|[Oo]hms?)|[pnuμmkKM]?(?: (?=A\b))?(?:[VvAWSs]|Hz)|[毫微]?[伏安秒欧])(?![A-Za-z/])"
)
_SYMBOL = re.compile(
    r"[VIRT][A-Z0-9_][A-Za-z0-9_]{0,8}|[tl][A-Z][A-Za-z0-9_]{0,10}|[VIRT][a-z]{1,2}[A-Z]|[VT](?:[a-z]{2,5}\d|short)"
)
_SET_APART = re.compile(r"[VIRTvtl][A-Za-z0-9_]{1,9}")
_FIRST_CHINESE = "\u4e00"
_SIGNS = frozenset(",;:=±/•·◆●■")


def normalise(text: str) -> str:
    """`text` with one form of each dash, width and comma. Case is kept: units and symbols need it."""
    return clean(text).replace("、", ",").replace("。", ";")


@cache
def _words() -> dict[str, Any]:
    return read_data(Path(__file__).with_name("words.toml"))


def phrases(table: str) -> Iterator[tuple[str, str]]:
    """Each phrase of a table of words.toml, after the name of its entry."""
    for word, listed in _words().get(table, {}).items():
        yield from ((word, choice) for phrase in listed for choice in choices(phrase))


@cache
def _lexicon() -> dict[str, tuple[Kind, str] | None]:
    """Each phrase without its spaces, and every beginning of one (None), so that a search knows when to stop."""
    lexicon: dict[str, tuple[Kind, str] | None] = {}
    for kind in Kind:
        for word, phrase in phrases(kind):
            squeezed = "".join(_ATOM.findall(phrase))
            lexicon[squeezed] = (kind, word)
            for end in range(len(squeezed) - 1, 0, -1):
                if squeezed[:end] in lexicon:
                    break
                lexicon[squeezed[:end]] = None
    return lexicon


def _number(text: str, start: int, end: int) -> Token:
    match = _UNIT.match(text, end)
    unit = parse_unit(match[1]) if match else None
    # A dash after another value joins a range or a formula.
    negative = text[start - 1 : start] == "-" and not re.search(r"[A-Za-z0-9Ω]$", text[max(0, start - 2) : start - 1])
    value = (unit or Unit("")).scale(Decimal(text[start:end])) * (-1 if negative else 1)
    if match is None or unit is None:
        return Token(Kind.NUMBER, "", start - negative, end, value)
    return Token(Kind.NUMBER, "", start - negative, match.end(), value, "s" if unit.base == "S" else unit.base)


def _is_symbol(text: str, start: int, end: int) -> bool:
    """In brackets or amid Chinese, a word of any case may be a symbol."""
    before, after = text[max(start - 2, 0) : start].strip(), text[end : end + 2].strip()
    apart = (before.endswith("(") and after.startswith(")")) or max(before[-1:], after[:1]) >= _FIRST_CHINESE
    return (_SET_APART if apart else _SYMBOL).fullmatch(text, start, end) is not None


def tokenise(text: str) -> list[Token]:
    """The tokens of normalised text."""
    lexicon = _lexicon()
    atoms = list(_ATOM.finditer(folded(text)))
    words = [atom[0] for atom in atoms]
    tokens: list[Token] = []
    done, plain = 0, text.isascii()
    for index, word in enumerate(words):
        found, last = None, index
        if word in lexicon:
            phrase, ahead = word, index
            while phrase in lexicon:
                if entry := lexicon[phrase]:
                    found, last = entry, ahead
                ahead += 1
                if ahead == len(words):
                    break
                phrase += words[ahead]
        elif word[0] not in "virtl0123456789" and word not in _SIGNS:
            continue
        start, end = atoms[index].start(), atoms[last].end()
        if start < done:
            continue
        if found:
            tokens.append(Token(*found, start, end))
        elif word[0] in "0123456789" and text[start:end] == word:
            tokens.append(_number(text, start, end))
        elif word in _SIGNS:
            tokens.append(Token(Kind.SIGN, word, start, end))
        elif plain and text[start:end] == word and "(" not in text[max(start - 2, 0) : start]:
            continue  # An ordinary word.
        elif _is_symbol(text, start, end):
            end += word[0] == "t" and text[end : end + 2] in ("+", "+ ", "+)", "-)", "- ")  # TSHD+ and TSHD-
            tokens.append(Token(Kind.SYMBOL, text[start:end], start, end))
        else:
            continue
        done = tokens[-1].end
    return tokens
