"""The numbers in the features of any device but a protector: `RDS(on) < 28 mΩ at VGS = 4.5 V`."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cache

from ....schema.claims import Action, Reference
from ....schema.device_classes import user_files
from ...notation.vocabulary import load_vocabulary
from ..keys import KeyMatcher, matcher_for
from .numbers import Statement, numbers_in
from .sentences import Sentence, width
from .statements import statement
from .tables import Tables
from .tokens import phrases
from .tolerances import WIDTHS
from .values import plausible

# A symbol, perhaps with a subscript in brackets and a bound, then the sign that gives it a value.
_BOUND = "(?i:typ|max|min)"
_EQUATION = re.compile(rf"([A-Za-z]\w+(?: ?\((?!{_BOUND})\w+\))?)(?: ?\(?{_BOUND}\.?\)?)? ?[=<>≤≥:] ?$")


@cache
def _condition_begins() -> re.Pattern[str]:
    words = (
        rf"\b{phrase}\b" if phrase.isascii() and phrase.isalpha() else re.escape(phrase)
        for _, phrase in phrases("test")
    )
    return re.compile("|".join(words), re.IGNORECASE)


def _is_test_condition(sentence: Sentence, index: int) -> bool:
    """What follows a first value and an "at" says how it was measured, unless it is another value of its kind."""
    number = sentence.tokens[index]
    first = next((token for token in sentence.tokens[:index] if token.unit), number)
    if number is first:  # As in "low resistance at VGS = 2.5 V"; a bracket here is part of a symbol.
        return any(word != "(" for word in _condition_begins().findall(sentence.text, 0, number.start))
    return number.unit != first.unit and bool(_condition_begins().search(sentence.text, first.end, number.start))


def _words_beside(sentence: Sentence, index: int) -> list[str]:
    """What stands before a number in its clause, and what stands after it unless another number follows."""
    number = sentence.tokens[index]
    stops = [token for token in sentence.tokens if token.unit or token.word in (",", ";", "•")]
    start = max((token.end for token in stops if token.end <= number.start), default=0)
    stop = next((token for token in stops if token.start >= number.end), None)
    after = "" if stop and stop.unit else sentence.text[number.end : stop.start if stop else None]
    return [name for name in (sentence.text[start : number.start], after) if 0 < width(name) <= WIDTHS.name_in_feature]


def _key(sentence: Sentence, index: int, stated: Reference, tables: Tables, matcher: KeyMatcher) -> str | None:
    """By the table's own symbol where the feature uses one, and else by the words of the class."""
    equation = _EQUATION.search(sentence.text[: sentence.tokens[index].start])
    if equation and (row := tables.row_of(equation[1])):
        return row.key
    names = _words_beside(sentence, index)
    return next((key for name in names for key in matcher.candidates(name, None, stated.unit, stated.value)), None)


def feature_numbers(sentences: Iterable[Sentence], tables: Tables) -> Iterator[Statement]:
    """Each number that a feature gives to a key of the tables."""
    vocabulary = load_vocabulary(user_files())
    if tables.device_class not in vocabulary.classes:
        return
    matcher = matcher_for(tables.device_class, vocabulary)
    for sentence in (s for s in sentences if s.feature and not s.has("option", "adjustable")):
        for index, stated in numbers_in(sentence):
            if stated.value and not _is_test_condition(sentence, index):
                key = _key(sentence, index, stated, tables, matcher)
                if key and tables.has(key) and plausible(key, stated):
                    yield Statement(statement(sentence, Action.STATES, stated=replace(stated, key=key, in_table=True)))
