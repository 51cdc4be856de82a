"""What the prose says outright: counts, the functions that a part has, and the symbols that it relies on."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from ....schema.claims import STEPS_KEY, Action, Claim, Protection, Reference
from .context import PROTECTIONS
from .sentences import Sentence
from .tables import Tables
from .tokens import Kind, Token

_SHORTEST_SYMBOL = 3
_OPTIONS = (Protection.POWER_DOWN, Protection.ZERO_VOLT_CHARGING)


def statement(sentence: Sentence, action: Action, topic: str = "", stated: Reference | None = None) -> Claim:
    """The sentence's claim about a topic, which need not be a protection."""
    protection = Protection(topic) if topic in PROTECTIONS else None
    return Claim(
        protection=protection, action=action, stated=stated, language=sentence.language, evidence=sentence.evidence
    )


def stated_steps(sentence: Sentence) -> Iterator[Claim]:
    """The count in a feature such as "two-step overcurrent detection"."""
    if not any(token.word.endswith("charge_overcurrent") for token in sentence.tokens):
        return
    for count, word in pairwise(sentence.tokens):
        steps = float(count.word) if count.kind is Kind.COUNT else count.number if count.unit is None else None
        if steps in (2, 3, 4) and (word.marks("stages", "step") or word.word == "level") and word.start - count.end < 2:
            names = [t for t in sentence.tokens if t.kind in (Kind.TOPIC, Kind.VALUE) and t.word]
            nearest = min(names, key=lambda t: max(t.start - word.end, count.start - t.end))
            if nearest.word.endswith("charge_overcurrent") and sentence.feature:
                stated = Reference(key=STEPS_KEY, value=steps, bound="max" if sentence.has("option") else None)
                yield statement(sentence, Action.STATES, Protection.DISCHARGE_OVERCURRENT, stated)


def is_lacking(tokens: Sequence[Token], index: int) -> bool:
    """Whether the topic at `index` is said to be lacking: "without power-down", "0 V charging unavailable"."""
    topic = tokens[index]
    if any(t.marks("without", "lacking", "not") and topic.start - t.end < 3 for t in tokens[max(index - 1, 0) : index]):
        return True
    after = tokens[index + 1 : index + 4]
    return topic.word == Protection.ZERO_VOLT_CHARGING and any(token.marks("lacking") for token in after)


def functions(sentence: Sentence) -> Iterator[Claim]:
    """The protections that the features list or that have a section. An option is both present and absent."""
    if not (sentence.title or sentence.feature):
        return
    for index, token in enumerate(sentence.tokens):
        if token.kind is Kind.TOPIC and token.word in PROTECTIONS:
            lacking, optional = is_lacking(sentence.tokens, index), token.word in _OPTIONS and sentence.has("option")
            if optional or not lacking:
                yield statement(sentence, Action.PRESENT, token.word)
            if token.word in _OPTIONS and (optional or lacking):
                yield statement(sentence, Action.ABSENT, token.word)


def mentions(sentence: Sentence, tables: Tables) -> Iterator[Claim]:
    """The symbols that a sentence relies on: those given a name, and those that protectors commonly have.

    Drawings are full of symbols and rely on none, so only whole sentences count.
    """
    if not sentence.complete or sentence.has("example"):
        return
    for token in sentence.tokens:
        if token.kind is Kind.VALUE and token.symbol and token.word != "other":
            reference = tables.reference(token)
            if (reference.key or (token.word and token.naming)) and len(token.symbol) >= _SHORTEST_SYMBOL:
                yield statement(sentence, Action.MENTIONS, stated=reference)
