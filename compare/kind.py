"""Whether a part is made for the reference's job at all: its class, polarity, set values and main ratings."""

from collections.abc import Iterator, Sequence

from ..schema.alternate_rules import KeyRule
from ..schema.device_classes import DeviceClass, key_label, label_in
from ..schema.formula import fold_symbol
from ..schema.model import Parameter, Section
from ..schema.naming import fold
from ..schema.units import format_value
from .lineup import Pair
from .profile import Presence, Profile
from .reason import Bearing, Reason
from .words import Words

_ENOUGH_ROWS = 5  # A table this long without one telling key is another kind of device, not a bad read.
_WIDEST_TOLERANCE = 0.25  # Of the middle; limits further apart are an adjustable range, not a set value.
_ROUNDING = 1e-9


def _class_label(part: Profile, words: Words) -> str:
    return label_in(part.device, words.language) or (part.parameter_set.device_class or "").replace("_", " ")


def cells_text(reference: Profile, candidate: Profile, words: Words) -> str:
    """`Series cell count 2, not 1`."""
    ours, theirs = (words.join(map(str, part.parameter_set.cells)) for part in (reference, candidate))
    return words("kind.cells", ours=ours, theirs=theirs)


def _electrical_rows(part: Profile) -> int:
    return sum(row.section is Section.ELECTRICAL and row.has_value for row in part.parameter_set.parameters)


def _unlike(part: Profile, device: DeviceClass) -> bool:
    """Whether a part without a class has nothing of this one. A set that was stored without keys may still be of it."""
    if not device.signature or part.parameter_set.source.unread or _electrical_rows(part) < _ENOUGH_ROWS:
        return False
    specs = [device.all_keys[key] for key in device.signature]
    symbols = {fold_symbol(symbol) for spec in specs for symbol in spec.symbols}
    labels = {fold(label) for spec in specs for label in (spec.label, spec.label_zh) if label}
    return not any(
        row.key in device.all_keys
        or (device.generic and (fold_symbol(row.symbol) in symbols or fold(row.name) in labels))
        for row in part.parameter_set.parameters
    )


def another_kind_of_device(reference: Profile, candidate: Profile) -> bool:
    """Whether the two are known to be of different classes."""
    ours, theirs = reference.parameter_set.device_class, candidate.parameter_set.device_class
    if ours and theirs:
        return ours != theirs
    return _unlike(candidate, reference.device) or _unlike(reference, candidate.device)


def _attributes(part: Profile) -> dict[str, str]:
    specs = {name: spec for name, spec in part.device.attributes.items() if not spec.tolerable}
    silent = {name: spec.silence for name, spec in specs.items() if spec.silence}
    return silent | {a.name: a.value for a in part.parameter_set.attributes if a.name in specs}


def _other_attribute(reference: Profile, candidate: Profile, words: Words) -> Reason | None:
    stated = _attributes(reference), _attributes(candidate)
    for name, spec in reference.device.attributes.items():
        if all(name in side for side in stated) and stated[0][name] != stated[1][name]:
            values = (side[name] for side in stated)
            ours, theirs = ((v in spec.values and label_in(spec.values[v], words.language)) or v for v in values)
            message = words("kind.attribute", name=label_in(spec, words.language) or name, ours=ours, theirs=theirs)
            return Reason(f"{name}_differs", Bearing.DIFFERENCE, message, name)
    return None


def _sound_rows(part: Profile, key: str) -> list[Parameter]:
    """The part's rows of a key; none if any is in doubt, as that one may be the one that counts."""
    rows = [row for row in part.parameter_set.parameters if row.key == key] if key in part.first else []
    return [] if any(row.needs_review for row in rows) else [row for row in rows if row.has_value]


def _set_value(row: Parameter) -> float | None:
    """The typical value, else the middle of the limits."""
    if row.min is None or row.max is None:
        return row.typ
    middle = (row.min + row.max) / 2
    if row.max - row.min > _WIDEST_TOLERANCE * abs(middle):
        return None
    return middle if row.typ is None else row.typ


def _is_apart(ours: float | None, theirs: float | None, rule: KeyRule) -> bool:
    if ours is None or theirs is None:
        return False
    below, above = rule.same_within or ((rule.same_share or 0) * abs(ours),) * 2
    return not -below - _ROUNDING <= theirs - ours <= above + _ROUNDING


def other_set_values(
    reference: Profile, candidate: Profile, words: Words
) -> Iterator[tuple[Parameter, Parameter, Reason]]:
    """Set values, such as a fixed output voltage, in which no grade of the candidate is near any of the reference."""
    name = reference.parameter_set.device_class
    for key, rule in reference.rules.keys.items() if name == candidate.parameter_set.device_class else ():
        if rule.same_within is None and rule.same_share is None:
            continue
        # A further row of the same grade, for a wide temperature range, may have limits but no middle.
        ours, theirs = (
            [row for row in _sound_rows(part, key) if _set_value(row) is not None or row is part.first[key]]
            for part in (reference, candidate)
        )
        if ours and theirs and all(_is_apart(_set_value(a), _set_value(b), rule) for a in ours for b in theirs):
            values = [format_value(_set_value(rows[0]), rows[0].unit) for rows in (ours, theirs)]
            message = words(
                "kind.set_value", row=key_label(key, words.language, name), ours=values[0], theirs=values[1]
            )
            yield (
                ours[0],
                theirs[0],
                Reason("set_value_differs", Bearing.DIFFERENCE, message, key, words.get(f"unfit.{key}")),
            )


def _reach(row: Parameter) -> float:
    return max(abs(value) for value in row.values if value is not None)


def _far_weaker(reference: Profile, candidate: Profile, words: Words) -> Reason | None:
    """A main rating that, at its best, is a fraction of the reference's."""
    for key, rule in reference.rules.keys.items():
        ours, theirs = (_sound_rows(part, key) if rule.least_share else [] for part in (reference, candidate))
        if ours and theirs and max(map(_reach, theirs)) < (rule.least_share or 0) * _reach(ours[0]) - _ROUNDING:
            message = words(
                "kind.far_weaker",
                row=key_label(key, words.language, reference.parameter_set.device_class),
                ours=format_value(_reach(ours[0]), ours[0].unit),
                theirs=format_value(max(map(_reach, theirs)), theirs[0].unit),
            )
            return Reason("rating_far_lower", Bearing.DIFFERENCE, message, key)
    return None


def another_kind(reference: Profile, candidate: Profile, words: Words) -> Reason | None:
    """Why the candidate is no alternate at all, if that is so."""
    ours, theirs = reference.parameter_set, candidate.parameter_set
    if another_kind_of_device(reference, candidate):
        if ours.device_class and theirs.device_class:
            message = words("kind.device", ours=_class_label(reference, words), theirs=_class_label(candidate, words))
        else:
            known, other = (reference, candidate) if ours.device_class else (candidate, reference)
            message = words("kind.unlike", part=other.name, kind=_class_label(known, words))
        return Reason("device_differs", Bearing.DIFFERENCE, message)
    if ours.cells and theirs.cells and not set(ours.cells) & set(theirs.cells):
        return Reason("cells_differ", Bearing.DIFFERENCE, cells_text(reference, candidate, words))
    return (
        _other_attribute(reference, candidate, words)
        or next((reason for *_, reason in other_set_values(reference, candidate, words)), None)
        or _far_weaker(reference, candidate, words)
    )


def opposite_polarity(reference: Profile, candidate: Profile, pairs: Sequence[Pair], words: Words) -> Reason | None:
    """Complementary transistors share a package, a pinout and often their magnitudes. Where words lack, signs tell."""
    if reference.is_protector or all("polarity" in _attributes(part) for part in (reference, candidate)):
        return None
    signs = [
        a.parameter.max * b.parameter.max < 0
        for a, b in pairs
        if b and a.parameter.unit in ("V", "A") and a.parameter.max and b.parameter.max
        if not (a.parameter.needs_review or b.parameter.needs_review)
    ]
    if sum(signs) > max(1, len(signs) / 2):
        return Reason("polarity_differs", Bearing.DIFFERENCE, words("kind.polarity"))
    return None


def too_little_known(reference: Profile, candidate: Profile, pairs: Sequence[Pair], words: Words) -> Reason | None:
    """Why it cannot be told whether the two do one job, if that is so."""
    for part in (reference, candidate):
        essential = [name for name, rule in part.rules.protections.items() if rule.essential]
        specified = any(part.protections.get(name) is Presence.SPECIFIED for name in essential)
        if not (specified if essential else _electrical_rows(part)):
            return Reason("too_little_data", Bearing.GAP, words("kind.no_data", part=part.name))
    if reference.parameter_set.device_class and candidate.parameter_set.device_class:
        return None
    found = [b is not None for a, b in pairs if a.parameter.section is Section.ELECTRICAL]
    if 3 * sum(found) >= 2 * len(found):
        return None
    return Reason("device_unknown", Bearing.GAP, words("kind.unknown", found=sum(found), count=len(found)))


def cell_count_doubt(reference: Profile, candidate: Profile, words: Words) -> Reason | None:
    """Where one part is for several cells and the other does not say, they may be for different packs."""
    for known, other in ((reference, candidate), (candidate, reference)):
        if min(known.parameter_set.cells, default=1) > 1 and not other.parameter_set.cells:
            return Reason("cells_unknown", Bearing.GAP, words("kind.cells_unknown", part=other.name))
    return None


def kind_gaps(reference: Profile, candidate: Profile, words: Words) -> Iterator[Reason]:
    """What every part of the class has, and was not read: silence on both sides is no match."""
    for name, spec in reference.device.attributes.items():
        for part in (reference, candidate):
            if (
                spec.signed_keys or name in _attributes(reference) | _attributes(candidate)
            ) and name not in _attributes(part):
                message = words("kind.attribute_unknown", name=label_in(spec, words.language) or name, part=part.name)
                yield Reason(f"{name}_unknown", Bearing.GAP, message, name)
    choices = [[key.strip() for key in keys.split("|")] for keys in reference.rules.required]
    if lacking := [keys[0] for keys in choices if not any(key in reference.first for key in keys)]:
        labels = words.join(key_label(key, words.language, reference.parameter_set.device_class) for key in lacking)
        yield Reason("main_value_unknown", Bearing.GAP, words("kind.required", rows=labels))
