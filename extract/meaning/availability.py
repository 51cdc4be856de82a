"""Whether a part has a function: "0 V charging is not inhibited", "no power-down", 不支持向 0V 电池充电.

The words around the function's name are read outwards for as long as they are about having it. Each denial among
them turns the answer round. A denial beyond them is of something else: "the sink is not active in power-down".
"""

import re
from collections.abc import Iterable, Sequence
from enum import StrEnum
from functools import cache
from pathlib import Path

from ...schema.files import read_data
from .phrases import choices, folded

NO_ANSWER: frozenset[bool] = frozenset()
BOTH = frozenset({True, False})


class Word(StrEnum):
    """The entries of availability.toml, and any other word."""

    HAVING = "having"
    LACKING = "lacking"
    NOT = "not"
    GLUE = "glue"
    THIS = "this"
    CHOICE = "choice"
    ALSO = "also"
    BREAK = "break"
    ADVICE = "advice"
    FLAT = "flat"
    CHARGE = "charge"
    OTHER = "other"


_DENIALS = (Word.LACKING, Word.NOT)
_ANSWERS = (Word.HAVING, *_DENIALS)


@cache
def _lexicon() -> tuple[re.Pattern[str], dict[str, Word]]:
    table = read_data(Path(__file__).with_suffix(".toml"))
    kinds = {word: Word(kind) for kind, listed in table.items() for phrase in listed for word in choices(phrase)}
    listed = (re.escape(p) + (r"(?![a-z])" if "a" <= p[-1] <= "z" else "") for p in sorted(kinds, key=len)[::-1])
    return re.compile("|".join((*listed, r"[a-z]+|\d+(?:\.\d+)?|[^\s\"“”'*():=\[\]-]"))), kinds


def words_of(text: str) -> list[Word]:
    """What each word of `text` says about having a function."""
    pattern, kinds = _lexicon()
    return [kinds.get(word, Word.OTHER) for word in pattern.findall(folded(text).replace("’", "'"))]


def _chain(words: Iterable[Word], passing: Sequence[Word] = ()) -> tuple[list[Word], Word]:
    """The answers that the words begin with, and the word that ends them."""
    chain = []
    for word in words:
        if word in _ANSWERS or word in passing:
            chain.append(word)
        elif word is not Word.GLUE:
            return chain, word
    return chain, Word.BREAK


def _is_affirmed(chain: Sequence[Word]) -> bool:
    return sum(word in _DENIALS for word in chain) % 2 == 0


def _after(words: Sequence[Word]) -> list[Word]:
    """A "not" that runs on into other words denies those: "power-down is not released"."""
    chain, end = _chain(words)
    return [] if chain[-1:] == [Word.NOT] and end in (Word.OTHER, Word.CHARGE) else chain


def _lists_both(words: Sequence[Word]) -> bool:
    """As in `enabled, inhibited` and `Yes / No`."""
    chain, _ = _chain(words, (Word.CHOICE, Word.ALSO, Word.BREAK))
    answers, run = set(), []
    for word in (*chain, Word.BREAK):
        if word in _ANSWERS:
            run.append(word)
        elif run:
            answers.add(_is_affirmed(run))
            run = []
    return answers == BOTH and _chain(words, (Word.CHOICE, Word.ALSO, Word.BREAK))[1] is Word.BREAK


def said_between(before: str, after: str) -> frozenset[bool]:
    """What the text on either side of a function's name says: that the part has it, lacks it, both, or nothing."""
    left, right = words_of(before)[::-1], words_of(after)
    if Word.ADVICE in (*left, *right):
        return NO_ANSWER
    if _lists_both(right):
        return BOTH
    if (alternatives := _chain(left, (Word.CHOICE,))[0])[1:2] == [Word.CHOICE] and _lists_both(alternatives):
        return BOTH
    chain = _chain(left)[0] + _after(right)
    return frozenset({_is_affirmed(chain)}) if chain else NO_ANSWER


def only_joins(text: str) -> bool:
    """Whether `text` just adds one function to another, so that a denial before the first holds for the second."""
    return [word for word in words_of(text) if word is not Word.GLUE] in ([Word.ALSO], [Word.CHOICE])


def flat_cell_is_charged(text: str) -> frozenset[bool]:
    """The same without the function's name: "a cell at 0 V cannot be charged", "will not charge a flat cell"."""
    words = words_of(text)
    if Word.FLAT not in words or Word.ADVICE in words:
        return NO_ANSWER
    places = [index for index, word in enumerate(words) if word is Word.CHARGE]
    passing = (Word.FLAT, Word.CHARGE)
    for index in places:
        chain = _chain(reversed(words[:index]), passing)[0] + _chain(words[index + 1 :], passing)[0]
        if answers := [word for word in chain if word in _ANSWERS]:
            return frozenset({_is_affirmed(answers)})
    return NO_ANSWER


def said_of_subject(text: str) -> frozenset[bool]:
    """What a sentence under a function's title says of it: "this function is not available", or just "no"."""
    words = words_of(text)
    if Word.ADVICE in words:
        return NO_ANSWER
    if Word.FLAT in words and Word.CHARGE in words:  # Under this title, whatever else stands between the words.
        chain = [word for word in words if word in _ANSWERS] if Word.BREAK not in words[:-1] else []
    elif Word.THIS in words:
        index = words.index(Word.THIS)
        chain, end = _chain(words[index + 1 :])
        chain = _chain(reversed(words[:index]))[0] + chain if end is Word.BREAK else []
    else:
        chain = [word for word in words if word in _ANSWERS] if is_answer(text.rstrip(".;")) else []
    return frozenset({_is_affirmed(chain)}) if chain else NO_ANSWER


def denies_something(text: str) -> bool:
    """Whether `text` has a denial anywhere."""
    return any(word in _DENIALS for word in words_of(text))


def is_answer(text: str) -> bool:
    """Whether `text` is nothing but a yes or a no, as a table's cell may be."""
    words = [word for word in words_of(text) if word is not Word.GLUE]
    return bool(words) and all(word in _ANSWERS for word in words)
