"""A part's features: what its datasheet says in words, what its pins show, and what silence means."""

from collections import Counter
from collections.abc import Mapping
from typing import TYPE_CHECKING, NamedTuple

from ...schema.attributes import OPTIONAL, AttributeSpec
from ...schema.evidence import Evidence
from ...schema.model import Origin, ParameterSet, Pin
from ...schema.naming import fold
from ...schema.packages import pin_count

if TYPE_CHECKING:
    from .profile import Profile


class Feature(NamedTuple):
    """One value. It is not `stated` where it is only what silence means."""

    value: str
    evidence: Evidence | None = None
    stated: bool = True


def _pin_name(name: str) -> str:
    return "/" * name.startswith("/") + fold(name)


def _shown(spec: AttributeSpec, pins: tuple[Pin, ...]) -> str | None:
    counts, names = Counter(pin.role for pin in pins), {_pin_name(pin.name) for pin in pins if pin.role is spec.pin}
    for value, meant in spec.values.items():
        by_count = meant.pins and all(counts[role] == count for role, count in meant.pins.items())
        if by_count or names.intersection(map(_pin_name, meant.pin_names)):
            return value
    return None


def _by_pins(spec: AttributeSpec, part: ParameterSet) -> Feature | None:
    if not any(meant.pins or meant.pin_names for meant in spec.values.values()):
        return None
    if packages := [package for package in part.packages if package.pins and not package.needs_review]:
        shown = {_shown(spec, package.pins) for package in packages}
    else:
        packages = list(part.packages)
        by_leads: dict[int | None, str] = {meant.leads: value for value, meant in spec.values.items() if meant.leads}
        shown = {by_leads.get(pin_count(package.name or "")) for package in packages}
    return Feature(value, packages[0].evidence) if len(shown) == 1 and (value := shown.pop()) else None


def _by_range(spec: AttributeSpec, part: "Profile") -> Feature | None:
    """A range that every row gives from rail to rail says so, whatever the words leave out."""
    for value, meant in spec.values.items():
        entries = part.offers(meant.spans) if meant.spans else []
        ends = [(entry.at_most, entry.at_least, entry.parameter) for entry in entries]
        if ends and all(low and top and low.value <= 0 <= top.value and not row.needs_review for low, top, row in ends):
            return Feature(value, entries[0].parameter.evidence)
    return None


def _by_product(spec: AttributeSpec, part: "Profile") -> Feature | None:
    """A current that every row gives as one figure divided by the resistor of its test."""
    entries = part.offers(spec.product_of) if spec.product_of else []
    products = {f"{e.nominal.value * size:.4g}" for e in entries if e.nominal for _, size in e.conditions.bias if size}
    sure = len(entries) > 1 and len(products) == 1 and not any(entry.parameter.needs_review for entry in entries)
    return Feature(products.pop(), entries[0].parameter.evidence) if sure else None


def features_of(part: "Profile") -> Mapping[str, Feature]:
    """Each feature of the part's class that is known. A user's correction goes before all."""
    own, found = part.parameter_set, dict[str, Feature]()
    for name, spec in part.device.attributes.items():
        shown = _by_pins(spec, own) or _by_range(spec, part) or _by_product(spec, part)
        if feature := shown or (spec.silence and Feature(spec.silence, stated=False)):
            found[name] = feature
    if part.is_protector:
        from ...sim.conduct import conduct  # `check` alone does not need the simulator.

        found |= {name: Feature(*stated) for name, stated in conduct(own).items()}
    for attribute in own.attributes:
        settled = attribute.name in found and found[attribute.name].stated
        if attribute.value != OPTIONAL or attribute.origin is Origin.OVERRIDE or not settled:
            found[attribute.name] = Feature(attribute.value, attribute.evidence)
    return found


def may_replace(spec: AttributeSpec, theirs: str, ours: str) -> bool:
    """Whether one known value will do for another. Some are several ways, joined by `_or_`."""
    if theirs == ours or set(ours.split("_or_")) & set(theirs.split("_or_")):
        return True
    given, asked = spec.figure_of(theirs), spec.figure_of(ours)
    if given is not None and asked is not None:
        return spec.lower_replaces if given < asked else spec.rating
    # A figure is not settled by a vaguer word: "more than 1" may be more than 5, or less.
    alike = not spec.figures and (spec.vaguer(theirs) == ours or spec.vaguer(ours) == theirs)
    return alike or (theirs in spec.values and ours in spec.values[theirs].replaces)
