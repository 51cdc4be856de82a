"""The functions that a part is said to have or to lack, in its prose and in rows that answer yes or no."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ....schema.claims import Action, Claim, Needs, Protection
from ..availability import (
    BOTH,
    NO_ANSWER,
    denies_something,
    flat_cell_is_charged,
    only_joins,
    said_between,
    said_of_subject,
)
from .conditions import needs_in
from .context import PROTECTIONS, named_in
from .sentences import Sentence
from .statements import statement
from .tokens import Kind, Token, phrases

OPTIONS = (Protection.POWER_DOWN, Protection.ZERO_VOLT_CHARGING)


def said_of(text: str, tokens: Sequence[Token], index: int) -> frozenset[bool]:
    """Whether the function named at `index` is there. "No power-down or 0 V charging" denies both."""
    token = tokens[index]
    said = said_between(text[: token.start], text[token.end :])
    earlier = next((i for i in range(index - 1, -1, -1) if tokens[i].kind is Kind.TOPIC), None)
    if not said and earlier is not None and only_joins(text[tokens[earlier].end : token.start]):
        return said_between(text[: tokens[earlier].start], "")
    return said


def _is_outright(sentence: Sentence) -> bool:
    """Whether the sentence holds for the part as it is, and not only in some case or for some versions."""
    return not sentence.has("when", "until", "even", "example", "some") and all(
        token.kind not in (Kind.COMPARE, Kind.MOTION) for token in sentence.tokens
    )


def _is_verb(sentence: Sentence, token: Token) -> bool:
    """As in "the chip powers down"."""
    return sentence.text[token.start : token.end].lower() in {phrase for _, phrase in phrases("verb")}


def _answers(sentence: Sentence, index: int) -> frozenset[bool]:
    """A title or a feature that only names a function says that it is there. Running text must say so."""
    token, listed = sentence.tokens[index], sentence.title or sentence.feature
    entered = token.word == Protection.POWER_DOWN and index > 0 and sentence.tokens[index - 1].word == "enter"
    entered = entered or _is_verb(sentence, token)
    if not listed and not (token.word in OPTIONS and _is_outright(sentence)):
        # Whatever the case in which the chip powers down, it can.
        can = entered and not sentence.has("some", "not", "example")
        return frozenset({True}) if can else NO_ANSWER
    said = said_of(sentence.text, sentence.tokens, index)
    if token.word in OPTIONS and sentence.has("option") and (said or listed):
        return BOTH
    return said or (frozenset({True}) if listed or entered else NO_ANSWER)


def _claims(sentence: Sentence, topic: str, answers: frozenset[bool]) -> Iterator[Claim]:
    if True in answers:
        yield statement(sentence, Action.PRESENT, topic)
    if False in answers and topic in OPTIONS:
        yield statement(sentence, Action.ABSENT, topic)


def _may_be_of_flat_cell(sentence: Sentence) -> bool:
    """A level of the part's own, such as "below V0INH", is a claim of behaviour instead."""
    if Kind.VALUE in sentence.kinds or sentence.has("example", "some"):
        return False
    return sentence.has("flat") or any(
        (t.number == 0 and t.unit == "V") or t.word == OPTIONS[1] for t in sentence.tokens
    )


def is_bare_title(sentence: Sentence) -> bool:
    """Whether the sentence only heads a section on an optional function, which may go on to deny it."""
    if not sentence.title or sentence.feature or sentence.has("option"):
        return False
    topics = [i for i, token in enumerate(sentence.tokens) if token.kind is Kind.TOPIC and token.word in OPTIONS]
    return bool(topics) and not any(said_of(sentence.text, sentence.tokens, index) for index in topics)


def _stated(sentence: Sentence) -> list[Claim]:
    if Kind.TOPIC not in sentence.kinds and Kind.NUMBER not in sentence.kinds and not sentence.has("flat"):
        return []
    claims = [
        claim
        for index, token in enumerate(sentence.tokens)
        if token.kind is Kind.TOPIC and token.word in PROTECTIONS
        for claim in _claims(sentence, token.word, _answers(sentence, index))
    ]
    topic = Protection.ZERO_VOLT_CHARGING
    if not any(claim.protection is topic for claim in claims) and _may_be_of_flat_cell(sentence):
        if not {Protection.POWER_DOWN, topic}.issuperset(named_in(sentence)):
            return claims
        claims += _claims(sentence, topic, flat_cell_is_charged(sentence.text))
    return claims


def _self_recovery(sentence: Sentence, section: Protection | None) -> Iterator[Claim]:
    """A feature such as "auto wake-up: no" says whether overdischarge ends without a charger."""
    for index, token in enumerate(sentence.tokens):
        if token.marks("self_waking", "self_recovery") and not needs_in(sentence.tokens):
            implied = Protection.OVERDISCHARGE if token.marks("self_waking") else section
            about = {*named_in(sentence)} or {*filter(None, [implied])}
            if Protection.OVERDISCHARGE not in about and Protection.POWER_DOWN not in about:
                continue
            said = BOTH if sentence.has("option", "some") else said_of(sentence.text, sentence.tokens, index)
            if not said and index and sentence.tokens[index - 1].kind is Kind.TOPIC:
                said = said_between(sentence.text[: sentence.tokens[index - 1].start], "")
            claim = statement(sentence, Action.RELEASE, Protection.OVERDISCHARGE)
            for alone in sorted(said or {True}):
                yield replace(claim, needs=Needs.NO_CHARGER if alone else Needs.CHARGER, only=not alone)


def functions(sentences: Sequence[Sentence]) -> list[Claim]:
    """An option is both present and absent. What a section says outranks its title, which only names the subject."""
    said: list[Claim] = []
    titled: list[Claim] = []
    section, opening = None, False
    for sentence in sentences:
        if sentence.title and not sentence.feature:
            section = next(iter(named_in(sentence)), section)
        stated = _stated(sentence)
        if opening and section and not stated:
            stated = list(_claims(sentence, section, said_of_subject(sentence.text)))
            if not stated and _is_outright(sentence) and denies_something(sentence.text):
                titled = [claim for claim in titled if claim.protection is not section]  # It may be the function.
        opening = is_bare_title(sentence)
        (titled if opening else said).extend(stated)
        if sentence.has("self_waking", "self_recovery"):
            said += _self_recovery(sentence, section)
    denied = {claim.protection for claim in said if claim.action is Action.ABSENT}
    return said + [claim for claim in titled if claim.protection not in denied]
