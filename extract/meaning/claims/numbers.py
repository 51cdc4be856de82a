"""The numbers that the prose gives to parameters."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal, cast

from ....schema.claims import Action, Claim, Reference
from .sentences import Sentence, width
from .statements import statement
from .tables import Tables
from .tokens import Kind, Token
from .tolerances import GAPS, REACH, WIDTHS
from .values import key_for, plausible

_PART = re.compile(r"[A-Z][A-Z-]*\d{2}[\w-]*", re.ASCII)
_NAMES = (Kind.TOPIC, Kind.VALUE)
_ASLEEP = ("power_down", "overdischarge")


@dataclass(frozen=True, slots=True)
class Statement:
    """A claim, and the word before its number where that may be the one part that it is for."""

    claim: Claim
    only_for: str | None = None


def _is_condition(tokens: Sequence[Token], index: int) -> bool:
    """Whether the number is a test condition, a step size or one of several choices."""
    before, after = tokens[max(index - 2, 0) : index], tokens[index + 1 : index + 2]
    if before and (before[-1].word == "/" or before[-1].marks("plus", "step")):
        return True
    if any((t.word == "/" or t.marks("step")) and t.start - tokens[index].end <= GAPS.bracket for t in after):
        return True
    return [t.word for t in before[1:]] == ["="] and before[0].kind in (Kind.PIN, Kind.QUANTITY)


def _range_end(sentence: Sentence, index: int) -> int | None:
    """The index of the number that ends a range begun at `index`."""
    tokens = sentence.tokens
    for ahead, token in enumerate(tokens[index + 1 :][: REACH.offset], index + 1):
        if token.kind is Kind.NUMBER:
            near = token.start - tokens[index].end <= GAPS.range_dash
            joined = near and any(t.marks("range") for t in tokens[index + 1 : ahead])
            dashed = sentence.text[tokens[index].end : token.start].strip() == "-"
            return ahead if token.unit and (joined or dashed) else None
    return None


def _bound(tokens: Sequence[Token], index: int) -> Literal["min", "typ", "max"] | None:
    number = tokens[index]
    after, before = tokens[index + 1 : index + 2], tokens[max(index - 2, 0) : index]
    words = [t.word for t in after if t.kind is Kind.BOUND and t.start - number.end <= GAPS.bracket]
    words += [t.word for t in reversed(before) if t.kind is Kind.BOUND and number.start - t.end < WIDTHS.name_in_text]
    sides = [t.word for t in before[-1:] if t.kind is Kind.COMPARE] + [t.word for t in after if t.kind is Kind.AFTER]
    words += ["max" if side == "below" else "min" for side in sides]
    return cast('Literal["min", "typ", "max"]', words[0]) if words else None


def numbers_in(sentence: Sentence) -> Iterator[tuple[int, Reference]]:
    """Each number, range or accuracy that could be a parameter's, with the index of its token."""
    tokens = sentence.tokens
    done = 0
    for index, token in enumerate(tokens):
        if token.kind is not Kind.NUMBER or index < done:
            continue
        end = _range_end(sentence, index)
        done = (end or index) + 1
        if _is_condition(tokens, index):
            continue
        if end is not None and token.unit in (None, tokens[end].unit):
            low, high = token.number or 0.0, tokens[end].number or 0.0
            if token.unit or not low:  # Without its own unit, the first number's prefix is unknown.
                yield index, Reference(value=min(low, high), up_to=max(low, high), unit=tokens[end].unit)
        elif token.unit and index and tokens[index - 1].word == "±":
            yield index, Reference(tolerance=token.number, unit=token.unit, bound=_bound(tokens, index))
        elif token.unit and token.number:
            yield index, Reference(value=token.number, unit=token.unit, bound=_bound(tokens, index))


def _ends_name(token: Token, sentence: Sentence, unit: str | None) -> bool:
    """Whether a name before this token cannot be that of a number after it."""
    if token.kind is Kind.COMPARE:
        return unit not in ("A", "ohm") or not sentence.feature
    if token.word in (",", "•", "·"):
        return token.word != "," or not sentence.feature
    if token.word == "stays":
        return False
    moves = token.kind is Kind.MOTION and token.word != "none"
    return moves or token.kind in (Kind.QUANTITY, Kind.PIN, Kind.EFFECT) or token.marks("when")


def _names(sentence: Sentence, index: int, unit: str | None) -> Iterator[Token]:
    """The names that the number at `index` may belong to: the nearest before it, then the nearest after."""
    tokens, number = sentence.tokens, sentence.tokens[index]
    edge, gap = number.start, WIDTHS.name_in_feature if sentence.feature else WIDTHS.name_in_text
    for token in reversed(tokens[:index]):
        if width(sentence.text[token.end : edge]) > gap or _ends_name(token, sentence, unit):
            break
        if token.kind in _NAMES:
            yield token
            if token.word:
                break
        elif token.kind in (Kind.NUMBER, Kind.BOUND):
            edge = token.start
    compared = index > 0 and tokens[index - 1].kind in (Kind.COMPARE, Kind.MOTION)
    last = _range_end(sentence, index) or index
    for token in () if compared else tokens[last + 1 : last + 2]:
        if token.kind in _NAMES and width(sentence.text[tokens[last].end : token.start]) <= WIDTHS.name_after:
            yield token


def _while_asleep(sentence: Sentence, name: Token) -> bool:
    """Whether "supply current" here is that of power-down: said just before, or after with no number of its own."""
    tokens = sentence.tokens
    index = tokens.index(name)
    if not sentence.feature:
        return any(token.word in _ASLEEP for token in tokens)
    before = any(t.word in _ASLEEP and name.start - t.end <= GAPS.adjective for t in tokens[:index][-REACH.verb :])
    asleep = max((i for i, token in enumerate(tokens) if token.word in _ASLEEP), default=0)
    return before or (asleep > index and all(token.unit != "A" for token in tokens[index + REACH.offset :]))


def _named(sentence: Sentence, name: Token, unit: str | None, tables: Tables) -> Reference:
    reference = (
        tables.reference(name) if name.kind is Kind.VALUE else tables.keyed(key_for(name.word, name.naming, unit))
    )
    if name.word == "operating" and not name.symbol and _while_asleep(sentence, name):
        return tables.keyed("power_down_current" if sentence.feature else None)
    return reference


def protector_numbers(sentence: Sentence, tables: Tables) -> Iterator[Statement]:
    """The numbers that the sentence gives to a protector's keys. A name's later numbers count only if qualified."""
    if Kind.NUMBER not in sentence.kinds or sentence.kinds.isdisjoint(_NAMES) or sentence.has("example"):
        return
    taken: dict[Token, bool] = {}
    for index, stated in numbers_in(sentence):
        if not (sentence.feature or sentence.complete or stated.bound):
            continue
        for name in _names(sentence, index, stated.unit):
            named = _named(sentence, name, stated.unit, tables)
            if not named.key or not plausible(named.key, Reference(unit=stated.unit)):
                continue
            part = _PART.search(sentence.text, name.end, sentence.tokens[index].start)
            wanted = name not in taken or (taken[name] and bool(part or stated.bound or stated.tolerance))
            if taken.setdefault(name, plausible(named.key, stated)) and wanted and plausible(named.key, stated):
                reference = replace(stated, symbol=named.symbol, key=named.key, in_table=named.in_table)
                yield Statement(statement(sentence, Action.STATES, name.word, reference), part[0] if part else None)
            if wanted:
                break
