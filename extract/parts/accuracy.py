"""A nominal value and a separate row for its accuracy, joined into limits."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from ...schema.model import DoubtCode, Expressions, Parameter, Section, doubted
from ...schema.units import format_value
from ..notation.vocabulary import Vocabulary
from .labels import Labels

_ROOM = 25.0  # In degrees Celsius.


def is_accuracy(row: Parameter, vocabulary: Vocabulary) -> bool:
    """Limits on either side of zero, under a name that calls them an accuracy."""
    straddles = row.min is not None and row.max is not None and row.min < 0 < row.max and not row.typ
    return straddles and row.section is Section.ELECTRICAL and "accuracy" in vocabulary["options"].found(row.name)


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
        supporting=(*nominal.supporting, accuracy.evidence),
        needs_review=nominal.needs_review or accuracy.needs_review,
        doubts=(*nominal.doubts, *accuracy.doubts),
    )


def _keys(accuracy: Parameter, unit: str | None, labels: Labels, vocabulary: Vocabulary) -> set[str]:
    """What the row is the accuracy of. Its own condition may choose among the several that its name lists."""
    words = vocabulary["options"].all_of("accuracy")
    for text in (*(c for c in accuracy.conditions if "accuracy" in vocabulary["options"].found(c)), accuracy.name):
        plain = text.lower()
        for word in words:
            plain = plain.replace(word, " ")
        if found := {key for piece in plain.split(",") for key in labels.candidates(piece, None, unit, None)[:1]}:
            return found
    return set()


def with_accuracies(rows: Sequence[Parameter], labels: Labels, vocabulary: Vocabulary) -> list[Parameter]:
    """Each nominal value with the limits of its accuracy at room temperature, where just one row gives that."""
    accuracies = [row for row in rows if is_accuracy(row, vocabulary)]
    at_room = [row for row in accuracies if row.temperature == (_ROOM, _ROOM)]

    def joined(row: Parameter) -> Parameter:
        for candidates in (at_room, [row for row in accuracies if row.temperature != (_ROOM, _ROOM)]):
            own = [
                a for a in candidates if a.unit in ("%", row.unit) and row.key in _keys(a, row.unit, labels, vocabulary)
            ]
            if own:
                message = "several rows give its accuracy, and which is for this part cannot be told"
                return _around(row, own[0]) if len(own) == 1 else doubted(row, DoubtCode.AMBIGUOUS, message)
        return row

    return [joined(row) if accuracies and _is_nominal(row) else row for row in rows]
