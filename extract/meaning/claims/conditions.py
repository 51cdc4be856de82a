"""The conditions in one sentence: what is compared with what, what follows from it, and what is connected."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import islice

from ....schema.claims import Condition, Direction, Needs, Quantity, Reference
from .sentences import Sentence
from .tables import Tables
from .tokens import Kind, Token, phrases
from .tolerances import GAPS, LARGEST_HYSTERESIS, REACH

_WEAK_EFFECTS = ("enter", "turn_on")
_COMPARING = (Kind.COMPARE, Kind.MOTION)
_OPERANDS = (Kind.VALUE, Kind.NUMBER)
_MEANINGS = {
    **dict.fromkeys(("back_on", "resume_charge", "resume_discharge"), "release"),
    **dict.fromkeys(("recover", "self_recovery", "self_waking"), "release"),
    **dict.fromkeys(("start_charge", "start_discharge"), "turn_on"),
}
_MINUS = re.compile(r" ?- ?\d")
_UNITS = {
    Quantity.DISCHARGE_CURRENT: ("A",),
    Quantity.CHARGE_CURRENT: ("A",),
    Quantity.TEMPERATURE: ("degC",),
    Quantity.VM_VOLTAGE: ("V", "A"),
}
_QUANTITY_OF_KEY = (
    (r"(over(dis)?charge|balancing|open_wire)_.*_voltage|zero_volt_inhibit_voltage", Quantity.CELL_VOLTAGE),
    (r"zero_volt_charger_voltage", Quantity.VDD_MINUS_VM),
    (r".*temperature_.*", Quantity.TEMPERATURE),
    (r"charge_overcurrent(_release)?_current", Quantity.CHARGE_CURRENT),
    (r"(discharge_overcurrent2?|short_circuit)(_release)?_current", Quantity.DISCHARGE_CURRENT),
    (r".*_voltage", Quantity.VM_VOLTAGE),
)


@dataclass(frozen=True, slots=True)
class Comparison:
    """A condition, the effect that the sentence ties to it (`denied` for one under a "not"), and its place."""

    condition: Condition
    effect: str | None
    start: int


@cache
def _offset() -> re.Pattern[str]:
    """What stands between a level and its hysteresis."""
    return re.compile(rf"[\s)]*(?:{'|'.join(re.escape(phrase) for _, phrase in phrases('formula'))})[\s(]*")


def is_denied(tokens: Sequence[Token], index: int) -> bool:
    """Whether a "not" stands just before the token at `index`."""
    while index > 1 and tokens[index - 1].kind in _COMPARING and tokens[index].kind in _COMPARING:
        index -= 1
    return index > 0 and tokens[index - 1].marks("not") and tokens[index].start - tokens[index - 1].end <= GAPS.denial


def effect_of(token: Token) -> str | None:
    """The token's effect. Every way of coming back is a release."""
    return _MEANINGS.get(token.word) or (token.word if token.kind is Kind.EFFECT else None)


def effects(tokens: Sequence[Token]) -> list[tuple[int, str]]:
    """Each effect with its index. "Stays" is one only before a state: a voltage also stays above its level."""
    return [
        (index, "denied" if is_denied(tokens, index) else meaning)
        for index, token in enumerate(tokens)
        if (meaning := effect_of(token))
        and (token.word != "stays" or any(t.kind is Kind.TOPIC for t in tokens[index + 1 : index + 2]))
    ]


def clause_start(tokens: Sequence[Token], index: int) -> int:
    return next((i + 1 for i in range(index - 1, -1, -1) if tokens[i].word == ","), 0)


def _conceded(tokens: Sequence[Token], index: int) -> bool:
    """Whether the token stands in an "even if" clause, which says what does not matter."""
    return any(token.marks("even") for token in tokens[clause_start(tokens, index) : index])


def _plainest(words: Sequence[str]) -> str | None:
    """The first effect that leaves no doubt. "Turns off ... to stop charging" is the second."""
    plain = [word for word in words if word not in _WEAK_EFFECTS] or words
    if plain and plain[0] == "stop":
        return next((word for word in plain if word.startswith("stop_")), "stop")
    return plain[0] if plain else None


def _effect(tokens: Sequence[Token], index: int) -> str | None:
    """What follows from the comparison at `index`: "X when ..." if it is put so, or else "when ..., X"."""
    found = effects(tokens)
    before = [(i, word) for i, word in found if i < index]
    earlier = _plainest([word for _, word in reversed(before)])
    if before:
        last, word = before[-1]
        between = tokens[last:index]
        if any(token.marks("until") for token in between):
            return "inactive" if word == "inactive" else "release"
        if last >= clause_start(tokens, index) and any(token.marks("when") for token in between):
            return earlier
    stop = next((i for i in range(index, len(tokens)) if tokens[i].marks("but")), len(tokens))
    return _plainest([word for i, word in found if index < i < stop]) or earlier


def _subject(tokens: Sequence[Token]) -> Quantity | None:
    """The quantity that these tokens, which lead up to a comparison, name."""
    named = [token for token in tokens if token.kind in (Kind.QUANTITY, Kind.PIN)]
    if not named:
        return None
    if named[-1].kind is Kind.QUANTITY:
        return Quantity(named[-1].word)
    pins = {token.word for token in named[-2:]}
    if "sense" in pins:
        return Quantity.VDD_MINUS_VM if "supply" in pins else Quantity.VM_VOLTAGE
    return Quantity.CELL_VOLTAGE if "supply" in pins else None


def _comparator(tokens: Sequence[Token], index: int) -> int | None:
    """The index of the word that compares something with the operand at `index`."""
    for back in range(index - 1, max(index - REACH.comparator - 1, -1), -1):
        token = tokens[back]
        if token.kind in _COMPARING:
            return back if tokens[index].start - token.end <= GAPS.comparator else None
        if token.kind in (*_OPERANDS, Kind.EFFECT, Kind.AFTER) or token.word == "," or token.marks("when"):
            break
    return None


def _direction(tokens: Sequence[Token], comparator: int | None, last: int) -> Direction | None:
    """The side: "or higher" after the operand outranks "above" or "rises to" before it."""
    word = tokens[comparator].word if comparator is not None else "none"
    for token in tokens[last + 1 :][: REACH.trailing_side]:
        if token.kind is Kind.AFTER:
            word = token.word
        if token.kind not in (Kind.BOUND, Kind.NUMBER, Kind.NAMING):
            break
    if word == "none":
        return None
    return Direction(word).opposite if comparator is not None and is_denied(tokens, comparator) else Direction(word)


def _with_number(reference: Reference, number: Token) -> Reference:
    """A number beside a name stands in for the table only where the table has none."""
    return reference if reference.in_table else replace(reference, value=number.number, unit=number.unit)


def _threshold(sentence: Sentence, index: int, tables: Tables) -> tuple[Reference, int]:
    """The operand at `index` and the index of its last token. A detection level with an offset is a release."""
    tokens = sentence.tokens
    reference, last = tables.reference(tokens[index]), index
    key = reference.key or ""
    for ahead, token in enumerate(tokens[index + 1 :][: REACH.offset], index + 1):
        if token.kind is Kind.NUMBER and token.unit == tables.unit(tokens[index]) and reference.value is None:
            is_offset = abs(token.number or 0) < LARGEST_HYSTERESIS and tokens[ahead - 1].word != "±"
            if key.endswith("charge_detect_voltage") and is_offset:
                return tables.keyed(key.replace("detect", "release")), ahead
            return _with_number(reference, token), ahead
        if token.kind is Kind.VALUE and not key and sentence.text[token.start - 1] == "(":
            return reference, ahead  # A number, and in brackets what it is called.
        if token.kind is Kind.VALUE and _offset().fullmatch(sentence.text, tokens[index].end, token.start):
            if "hysteresis" in (tables.reference(token).key or "") or "HYS" in (token.symbol or "").upper():
                return tables.keyed(key.replace("detect", "release") or None), ahead
            if "+" in sentence.text[tokens[index].end : token.start]:
                return tables.keyed(None), ahead  # A sum is not its first term.
        elif token.kind not in (Kind.NAMING, Kind.BOUND) and not token.marks("plus"):
            break
    if "hysteresis" in key or re.match(r"(?i)\s*[-+]\s*hys", sentence.text[tokens[index].end :]):
        reference = tables.keyed(re.sub("hysteresis|detect", "release", key) or None)
    return reference, last


def _condition(quantity: Quantity | None, direction: Direction | None, threshold: Reference) -> Condition | None:
    """The threshold's meaning settles what is watched, where the subject is unnamed or a pin stands for a current."""
    implied = next((q for pattern, q in _QUANTITY_OF_KEY if re.fullmatch(pattern, threshold.key or "")), None)
    if threshold.key and implied is None:
        return None
    if quantity is Quantity.VM_VOLTAGE and implied is Quantity.CELL_VOLTAGE:
        return None
    if quantity is Quantity.VM_VOLTAGE and implied is Quantity.CHARGE_CURRENT:
        direction = direction and direction.opposite
    if implied and (quantity, implied) != (Quantity.VDD_MINUS_VM, Quantity.VM_VOLTAGE):
        quantity = implied
    return Condition(quantity=quantity, direction=direction, threshold=threshold) if quantity else None


def comparisons(sentence: Sentence, tables: Tables) -> Iterator[Comparison]:
    """Each comparison of a watched quantity with a level."""
    tokens = sentence.tokens
    done = 0
    for index, token in enumerate(tokens):
        if token.marks("setting") and (comparator := _comparator(tokens, index)) is not None:
            quantity = _subject(tokens[clause_start(tokens, comparator) : comparator])
            if quantity and (condition := _condition(quantity, _direction(tokens, comparator, index), Reference())):
                yield Comparison(condition, _effect(tokens, index), token.start)
        if index < done or token.kind not in _OPERANDS or (unit := tables.unit(token)) not in ("V", "A", "degC"):
            continue
        comparator = _comparator(tokens, index)
        threshold, last = _threshold(sentence, index, tables)
        direction = _direction(tokens, comparator, last)
        if (comparator is None and direction is None) or _conceded(tokens, index):
            continue
        lead = index if comparator is None else comparator
        quantity = _subject(tokens[max(done, clause_start(tokens, lead)) : lead])
        done = last + 1
        if not threshold.key and quantity and unit not in _UNITS.get(quantity, ("V",)):
            continue
        before = tokens[index - 1]
        if (before.kind, before.word) == (Kind.PIN, "supply") and _MINUS.match(sentence.text, before.end):
            # "VM below VDD - 1 V" is a difference of more than 1 V.
            quantity, direction = Quantity.VDD_MINUS_VM, direction and direction.opposite
            threshold = replace(threshold, value=abs(token.number or 0))
        if condition := _condition(quantity, direction, threshold):
            yield Comparison(condition, _effect(tokens, index), token.start)


def delay_in(sentence: Sentence, tables: Tables, start: int = 0) -> Reference | None:
    """The first time that the sentence names from `start` on, with any number given for it."""
    times = [t for t in sentence.tokens if t.start >= start and t.kind in _OPERANDS and tables.unit(t) == "s"]
    if not times:
        return None
    reference = tables.reference(times[0])
    if times[1:] and times[1].kind is Kind.NUMBER and times[1].start - times[0].end <= GAPS.name_to_number:
        return _with_number(reference, times[1])
    return reference


def _is_connected(tokens: Sequence[Token], index: int) -> bool | None:
    """What the nearest verb does with the load or charger at `index`. One that is required is to be connected."""
    noun = tokens[index]
    around = range(max(index - REACH.verb, 0), min(index + REACH.verb + 1, len(tokens)))
    gaps = {i: max(tokens[i].start - noun.end, noun.start - tokens[i].end) for i in around}
    for marks in (("connect", "remove"), ("required", "only")):
        verb = min((i for i in around if tokens[i].marks(*marks)), key=gaps.__getitem__, default=None)
        if verb is not None and gaps[verb] <= GAPS.noun_to_verb:
            denied = is_denied(tokens, verb) or is_denied(tokens, index)
            return (tokens[verb].word != "remove") != denied
    # A load that "is released" is taken away, also where its size comes between.
    rest = (token for token in tokens[index + 1 :] if token.kind not in (Kind.NUMBER, Kind.AFTER))
    sized = index + 1 < len(tokens) and tokens[index + 1].unit == "ohm"
    return False if sized and any(token.word == "release" for token in islice(rest, 1)) else None


def needs_in(tokens: Sequence[Token]) -> list[Needs]:
    """What the sentence has connected or taken away, in order."""
    found = []
    for index, token in enumerate(tokens):
        if token.kind is Kind.NEED and not _conceded(tokens, index):
            found.append(Needs(token.word))
        elif token.marks("load", "charger") and not _conceded(tokens, index):
            present = _is_connected(tokens, index)
            if present is not None:
                found.append(Needs(token.word if present else f"no_{token.word}"))
    return list(dict.fromkeys(found))
