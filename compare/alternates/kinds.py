"""Whether a part is made for the reference's job at all: its class, its cell count and its set voltage."""

from collections.abc import Iterator

from ...schema.alternate_rules import Better, KeyRule
from ...schema.device_classes import DeviceClass, label_in
from ...schema.formula import fold_symbol
from ...schema.model import Parameter, Section
from ...schema.naming import fold
from ...schema.units import format_value
from ..point import Harm, Kind, Point
from ..requirement.entry import WIDEST_TOLERANCE, Entry
from ..requirement.profile import Profile, are_one_quantity
from ..requirement.text import topic_label
from ..words import Words

_ENOUGH_ROWS = 5  # A table this long without one telling key is another kind of device, not a bad read.
_ROUNDING = 1e-9


def _class_label(part: Profile, words: Words) -> str:
    return label_in(part.device, words.language) or (part.parameter_set.device_class or "").replace("_", " ")


def _unlike(part: Profile, device: DeviceClass) -> bool:
    """Whether a part without a class has nothing of this one. A set that was stored without keys may still be of it."""
    rows = part.parameter_set.parameters
    electrical = sum(row.section is Section.ELECTRICAL and row.has_value for row in rows)
    if not device.signature or part.parameter_set.source.unread or electrical < _ENOUGH_ROWS:
        return False
    specs = [device.all_keys[key] for key in device.signature]
    symbols = {fold_symbol(symbol) for spec in specs for symbol in spec.symbols}
    labels = {fold(label) for spec in specs for label in (spec.label, spec.label_zh) if label}
    return not any(
        row.key in device.all_keys
        or (device.generic and (fold_symbol(row.symbol) in symbols or fold(row.name) in labels))
        for row in rows
    )


def another_class(reference: Profile, candidate: Profile, words: Words) -> Point | None:
    """Why the two are known to be of different classes, if they are."""
    ours, theirs = reference.parameter_set.device_class, candidate.parameter_set.device_class
    if ours and theirs:
        if ours == theirs:
            return None
        text = words("kind.device", ours=_class_label(reference, words), theirs=_class_label(candidate, words))
    elif _unlike(candidate, reference.device) or _unlike(reference, candidate.device):
        known, other = (reference, candidate) if ours else (candidate, reference)
        text = words("kind.unlike", part=other.name, kind=_class_label(known, words))
    elif _has_opposite_signs(reference, candidate):
        text = words("kind.polarity")
    else:
        return None
    return Point(Kind.DIFFERENCE, "device_differs", text, Harm.INCOMPATIBLE)


def may_be_same_class(reference: Profile, candidate: Profile) -> bool:
    """Whether a part belongs among the reference's alternates. Without a class, like rows do not show that."""
    ours, theirs = reference.parameter_set, candidate.parameter_set
    if ours.device_class and theirs.device_class:
        return ours.device_class == theirs.device_class
    return reference.shares_datasheet(candidate) or fold(ours.part) == fold(theirs.part)


def _has_opposite_signs(reference: Profile, candidate: Profile) -> bool:
    """Complementary parts share a package, a pinout and often their magnitudes. Without a class, only signs tell."""
    ours, theirs = ([r for r in p.parameter_set.parameters if r.unit in ("V", "A")] for p in (reference, candidate))
    signs = [a.max * b.max < 0 for a in ours for b in theirs if a.max and b.max and are_one_quantity(a, b)]
    return sum(signs) > max(1, len(signs) / 2)


def _set_value(entry: Entry) -> float | None:
    """The typical value, else the middle of the limits. Of a range that the part bears, the top."""
    row = entry.parameter
    if entry.goal is Better.WIDER:
        return entry.at_least.value if entry.at_least else None
    if row.min is None or row.max is None:
        return row.typ
    middle = (row.min + row.max) / 2
    if row.max - row.min > WIDEST_TOLERANCE * abs(middle):
        return None
    return middle if row.typ is None else row.typ


def _set_values(part: Profile, key: str) -> list[tuple[float, Parameter]]:
    return [(value, entry.parameter) for entry in part.topics.get(key, ()) if (value := _set_value(entry)) is not None]


def set_values_of(part: Profile) -> tuple[object, ...]:
    """All that its set values are compared by: those of each key, and which of its required keys it has."""
    keys = (key for key, rule in part.rules.keys.items() if rule.same_within or rule.same_share)
    others = (key.strip() for group in part.rules.required for key in group.split("|")[1:])
    values = (frozenset(value for value, _ in _set_values(part, key)) for key in keys)
    return (*values, *(key in part.topics for key in others))


def _is_apart(ours: float, theirs: float, rule: KeyRule) -> bool:
    below, above = rule.same_within or ((rule.same_share or 0) * abs(ours),) * 2
    return not -below - _ROUNDING <= theirs - ours <= above + _ROUNDING


def other_set_values(
    reference: Profile, candidate: Profile, words: Words
) -> Iterator[tuple[Parameter, Parameter, Point]]:
    """Set values, such as a fixed output voltage, in which no grade of the candidate is near any of the reference."""
    same_class = reference.parameter_set.device_class == candidate.parameter_set.device_class
    for key, rule in reference.rules.keys.items() if same_class else ():
        if rule.same_within is None and rule.same_share is None:
            continue
        ours, theirs = _set_values(reference, key), _set_values(candidate, key)
        if ours and theirs and all(_is_apart(a, b, rule) for a, _ in ours for b, _ in theirs):
            (a, our_row), (b, their_row), label = ours[0], theirs[0], topic_label(key, reference, words)
            text = words(
                "kind.set_value", row=label, ours=format_value(a, our_row.unit), theirs=format_value(b, their_row.unit)
            )
            doubt = words("limits.to_confirm") if our_row.needs_review or their_row.needs_review else ""
            effect = words.pick(reference.rules.if_other.get(key, ()))
            point = Point(Kind.DIFFERENCE, "set_value_differs", text + doubt, Harm.INCOMPATIBLE, key, label, effect)
            yield our_row, their_row, point


def _fixed_against_adjustable(reference: Profile, candidate: Profile, words: Words) -> Iterator[Point]:
    """Of two keys of which a part needs either, the first is a set value and the second sets it through a divider."""
    for fixed, *others in ([key.strip() for key in keys.split("|")] for keys in reference.rules.required):
        if others and reference.rule(fixed).same_share:
            ours, theirs = (bool(_set_values(part, fixed)) for part in (reference, candidate))
            free = candidate if ours else reference
            if (
                ours != theirs
                and others[0] in free.topics
                and others[0] not in (reference if ours else candidate).topics
            ):
                text = words("kind.adjustable" if ours else "kind.fixed")
                yield Point(Kind.DIFFERENCE, "set_value_differs", text, Harm.INCOMPATIBLE, fixed, text)


def _cell_counts(reference: Profile, candidate: Profile, words: Words) -> Iterator[Point]:
    ours, theirs = reference.parameter_set.cells, candidate.parameter_set.cells
    label = words("label.cells")
    if ours and theirs and not set(ours) <= set(theirs):
        text = words("kind.cells", ours=words.join(map(str, ours)), theirs=words.join(map(str, theirs)))
        harm = Harm.FEATURE if set(ours) & set(theirs) else Harm.INCOMPATIBLE
        yield Point(Kind.DIFFERENCE, "cells_differ", text, harm, label=label)
    for known, other in ((ours, candidate), (theirs, reference)):
        if min(known, default=1) > 1 and not other.parameter_set.cells:
            yield Point(Kind.GAP, "cells_unknown", words("kind.cells_unknown", part=other.name), Harm.GAP, label=label)


def kind_points(reference: Profile, candidate: Profile, words: Words) -> Iterator[Point]:
    """What makes a part of the reference's class one for another job, or may."""
    yield from _cell_counts(reference, candidate, words)
    yield from (point for *_, point in other_set_values(reference, candidate, words))
    yield from _fixed_against_adjustable(reference, candidate, words)
