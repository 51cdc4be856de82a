"""What the prose says outright: counts, and the symbols that it relies on."""

from collections.abc import Iterator
from itertools import pairwise

from ....schema.claims import STEPS_KEY, Action, Claim, Protection, Reference
from .context import PROTECTIONS
from .sentences import Sentence
from .tables import Tables
from .tokens import Kind
from .tolerances import GAPS, OVERCURRENT_STEPS, WIDTHS
from .values import key_for, plausible


def statement(sentence: Sentence, action: Action, topic: str = "", stated: Reference | None = None) -> Claim:
    """The sentence's claim about a topic, which need not be a protection."""
    protection = Protection(topic) if topic in PROTECTIONS else None
    return Claim(
        protection=protection, action=action, stated=stated, language=sentence.language, evidence=sentence.evidence
    )


def stated_steps(sentence: Sentence) -> Iterator[Claim]:
    """The count in a feature such as "two-step overcurrent detection"."""
    if not sentence.feature or not any(token.word.endswith("charge_overcurrent") for token in sentence.tokens):
        return
    for count, word in pairwise(sentence.tokens):
        steps = float(count.word) if count.kind is Kind.COUNT else count.number if count.unit is None else None
        counted = word.marks("stages", "step") or word.word == "level"
        if steps in OVERCURRENT_STEPS and counted and word.start - count.end <= GAPS.space:
            names = [t for t in sentence.tokens if t.kind in (Kind.TOPIC, Kind.VALUE) and t.word]
            nearest = min(names, key=lambda t: max(t.start - word.end, count.start - t.end))
            if nearest.word.endswith("charge_overcurrent"):
                stated = Reference(key=STEPS_KEY, value=steps, bound="max" if sentence.has("option") else None)
                yield statement(sentence, Action.STATES, Protection.DISCHARGE_OVERCURRENT, stated)


def named_afterwards(sentence: Sentence, tables: Tables) -> Iterator[Claim]:
    """A number that is followed by its name in brackets: `1.5 V (typ.) (the short-circuit level)`."""
    operands = [token for token in sentence.tokens if token.kind in (Kind.NUMBER, Kind.VALUE)]
    for number, name in pairwise(operands) if sentence.complete and not sentence.has("example") else ():
        between = [t for t in sentence.tokens if number.end <= t.start < name.start]
        is_bracketed = sentence.text[name.start - 1] == "(" and all(t.kind in (Kind.BOUND, Kind.AFTER) for t in between)
        if number.unit and name.kind is Kind.VALUE and is_bracketed and name.start - number.end <= GAPS.comparator:
            key = key_for(name.word, name.naming, number.unit)
            stated = Reference(key=key, value=number.number, unit=number.unit, in_table=tables.has(key))
            if key and plausible(key, stated):
                yield statement(sentence, Action.STATES, name.word, stated)


def mentions(sentence: Sentence, tables: Tables) -> Iterator[Claim]:
    """The symbols that a sentence relies on: those given a name, and those that protectors commonly have.

    Drawings are full of symbols and rely on none, so only whole sentences count.
    """
    if Kind.VALUE not in sentence.kinds or not sentence.complete or sentence.has("example"):
        return
    for token in sentence.tokens:
        if token.kind is Kind.VALUE and token.symbol and token.word != "other":
            reference = tables.reference(token)
            if (reference.key or (token.word and token.naming)) and len(token.symbol) >= WIDTHS.symbol:
                yield statement(sentence, Action.MENTIONS, stated=reference)
