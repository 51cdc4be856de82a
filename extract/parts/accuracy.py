"""A nominal value and a separate row for its accuracy, joined into limits."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from ...schema.model import DoubtCode, Expressions, Parameter, Section, doubted
from ...schema.units import format_value
from ..notation.vocabulary import Vocabulary
from .keys import Keys

_ROOM = 25.0  # In degrees Celsius.


def is_accuracy(row: Parameter, vocabulary: Vocabulary) -> bool:
    """Limits on either side of zero, under a name that calls them an accuracy."""
    straddles = row.min is not None and row.max is not None and row.min < 0 < row.max and not row.typ
    return straddles and row.section is Section.ELECTRICAL and "accuracy" in vocabulary["options"].found(row.name)


def is_output_accuracy(row: Parameter, vocabulary: Vocabulary) -> bool:
    """The tolerance of the output voltage that a regulator is ordered with."""
    return is_accuracy(row, vocabulary) and "output" in vocabulary["options"].found(row.name)


def is_of_several(row: Parameter, keys: Keys, vocabulary: Vocabulary) -> bool:
    """An accuracy whose name lists several quantities is none of them."""
    return is_accuracy(row, vocabulary) and len(_keys(replace(row, conditions=()), row.unit, keys, vocabulary)) > 1


def _is_nominal(row: Parameter) -> bool:
    return bool(row.key) and row.typ is not None and row.min is None and row.max is None


def _around(nominal: Parameter, accuracy: Parameter) -> Parameter:
    centre = Decimal(repr(nominal.typ))
    scale = abs(centre) / 100 if accuracy.unit == "%" else Decimal(1)
    low, high = (float(centre + Decimal(repr(limit)) * scale) for limit in (accuracy.min, accuracy.max))
    below, above = (format_value(limit, accuracy.unit) for limit in (accuracy.min, accuracy.max))
    return replace(
        nominal,
        min=low,
        max=high,
        conditions=tuple(dict.fromkeys((*nominal.conditions, *accuracy.conditions))),
        symbol=nominal.symbol or accuracy.symbol,
        expressions=Expressions(min=f"set value {below}", max=f"set value +{above}"),
        temperature=accuracy.temperature or nominal.temperature,
        supporting=(*nominal.supporting, accuracy.evidence),
        needs_review=nominal.needs_review or accuracy.needs_review,
        doubts=(*nominal.doubts, *accuracy.doubts),
    )


def _keys(accuracy: Parameter, unit: str | None, keys: Keys, vocabulary: Vocabulary) -> set[str]:
    """What the row is the accuracy of. Its own condition may choose among the several that its name lists."""
    words = vocabulary["options"].all_of("accuracy")
    for text in (*(c for c in accuracy.conditions if "accuracy" in vocabulary["options"].found(c)), accuracy.name):
        plain = text.lower()
        for word in words:
            plain = plain.replace(word, " ")
        if found := {key for piece in plain.split(",") for key in keys.candidates(piece, None, unit, None)[:1]}:
            return found
    return set()


def _joined(nominal: Parameter, accuracies: Sequence[Parameter]) -> list[Parameter]:
    """Accuracies in per cent at other temperatures give limits too; those in volts are drifts, and stay apart."""
    at_room = [row for row in accuracies if row.temperature == (_ROOM, _ROOM)]
    first, *rivals = at_room or accuracies
    if rivals and any(rival.temperature == first.temperature for rival in rivals):
        message = "several rows give its accuracy, and which is for this part cannot be told"
        return [doubted(nominal, DoubtCode.AMBIGUOUS, message)]
    return [_around(nominal, row) for row in (first, *(a for a in accuracies if a is not first and a.unit == "%"))]


def with_accuracies(rows: Sequence[Parameter], keys: Keys, vocabulary: Vocabulary) -> list[Parameter]:
    """Each nominal value with the limits of its accuracy."""
    accuracies = [row for row in rows if is_accuracy(row, vocabulary)]
    joined: list[Parameter] = []
    for row in rows:
        fitting = [a for a in accuracies if a.unit in ("%", row.unit)] if _is_nominal(row) else []
        own = [accuracy for accuracy in fitting if row.key in _keys(accuracy, row.unit, keys, vocabulary)]
        joined += _joined(row, own) if own else [row]
    return joined
