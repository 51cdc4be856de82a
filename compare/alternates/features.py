"""The points that features give: what bites in a substitution is often in no table."""

from collections.abc import Iterator

from ...schema.attributes import OPTIONAL, AttributeSpec
from ...schema.claims import Action
from ...schema.device_classes import label_in, value_label
from ...schema.units import format_value
from ..point import Harm, Kind, Point
from ..requirement.features import Feature, may_replace
from ..requirement.profile import Presence, Profile
from ..words import Words


def _lacks_pin(part: Profile, spec: AttributeSpec) -> bool:
    pins = [pin for package in part.parameter_set.packages for pin in package.pins]
    return spec.pin is not None and bool(pins) and all(pin.role is not spec.pin for pin in pins)


def _value(part: Profile, name: str, feature: Feature, words: Words) -> str:
    ways = (
        value_label(part.parameter_set.device_class, name, way, words.language) for way in feature.value.split("_or_")
    )
    text = words("list.alternative").join(ways)
    return text if feature.stated else words("feature.unstated", value=text)


def _difference(reference: Profile, name: str, ours: Feature, theirs: Feature, words: Words) -> Point:
    spec = reference.device.attributes[name]
    label, values = label_in(spec, words.language) or name, [_value(reference, name, f, words) for f in (ours, theirs)]
    if spec.rating:
        have, want = (spec.figure_of(feature.value) or 0.0 for feature in (theirs, ours))
        details = words("limits.against", theirs=format_value(have, spec.unit), ours=format_value(want, spec.unit))
        text, effect = words("limits.lower", row=label, details=details), words.pick((spec.effect, spec.effect_zh))
        size = Harm.SPAN * (1 - have / want)
        return Point(Kind.SHORTFALL, "limit_lower", text, Harm.MAIN_LIMIT + size, name, label, effect)
    meant = spec.values.get(theirs.value)
    effects = (words.pick((own.effect, own.effect_zh)) for own in (meant, spec) if own)
    harm = Harm.INCOMPATIBLE if not spec.tolerable else Harm.MINOR_FEATURE if spec.quiet else Harm.FEATURE
    text = words("feature.differs", feature=label, ours=values[0], theirs=values[1])
    return Point(Kind.DIFFERENCE, f"{name}_differs", text, harm, name, label, next(filter(None, effects), ""))


def _may_differ(spec: AttributeSpec, ours: str | None, theirs: str | None) -> bool:
    """Whether the answer turns on a value that is not known. Where both are silent there is nothing to go by."""
    if spec.quiet or (ours is None and theirs is None):
        return bool(spec.signed_keys) or spec.essential
    ways = [[value] if value not in (None, OPTIONAL) else list(spec.values) for value in (ours, theirs)]
    return not all(ways) or not all(may_replace(spec, b or "", a or "") for a in ways[0] for b in ways[1])


def _gap(parts: tuple[Profile, Profile], name: str, found: list[Feature | None], words: Words) -> Point:
    spec = parts[0].device.attributes[name]
    label, texts = label_in(spec, words.language) or name, []
    for part, feature in zip(parts, found, strict=True):
        if feature and feature.value != OPTIONAL:
            texts.append(words("feature.of", part=part.name, value=_value(part, name, feature, words)))
        else:
            texts.append(words("feature.optional" if feature else "feature.silent", part=part.name))
    harm = Harm.GAP if spec.signed_keys or spec.essential else Harm.LESSER_GAP
    open_ = [part for part, feature in zip(parts, found, strict=True) if not feature or feature.value == OPTIONAL]
    command = open_[-1].correction("--feature", f"{name}={'NUMBER' if spec.figures else '|'.join(spec.values)}")
    text = words("feature.unknown", feature=label, parts=words.join(texts[::-1]), command=command)
    return Point(Kind.GAP, "polarity_unknown" if spec.signed_keys else "feature_unknown", text, harm, name, label)


def feature_points(reference: Profile, candidate: Profile, words: Words) -> Iterator[Point]:
    """Each feature in which the candidate will not do, or may not."""
    parts = reference, candidate
    stated = [part.features for part in parts]
    for name, spec in reference.device.attributes.items():
        ours, theirs = found = [own.get(name) for own in stated]
        if any(_lacks_pin(part, spec) for part in parts):
            continue
        if ours and theirs and OPTIONAL not in (ours.value, theirs.value):
            if not may_replace(spec, theirs.value, ours.value):
                yield _difference(reference, name, ours, theirs, words)
        elif not (ours or theirs or spec.signed_keys) and candidate.is_kin(reference):
            continue
        elif _may_differ(spec, ours.value if ours else None, theirs.value if theirs else None):
            yield _gap(parts, name, found, words)


def protection_label(name: str, words: Words) -> str:
    """A protection's name within a sentence."""
    return words.get(f"protection.{name}") or name.replace("_", " ")


def _opened_fets(part: Profile, protection: str) -> set[str]:
    wanted = part.rules.protections[protection].claims
    claims = (c for c in part.parameter_set.claims if c.action is Action.DETECT and c.protection in wanted)
    return {switch.fet for claim in claims for switch in claim.switches if switch.fet and switch.on is False}


def protection_points(reference: Profile, candidate: Profile, words: Words) -> Iterator[Point]:
    """Protections that only one of them has, and those that turn off another FET."""
    added = []
    for name, ours in reference.protections.items():
        theirs, label = candidate.protections.get(name, ours), protection_label(name, words)
        if theirs is Presence.NONE and ours is Presence.DESCRIBED:  # With a threshold, its limits tell of it.
            text, effect = words("function.missing", protection=label), words.get(f"without.{name}")
            yield Point(Kind.DIFFERENCE, "missing_protection", text, Harm.FEATURE, name, label, effect)
        elif ours is Presence.NONE and theirs is not Presence.NONE:
            added.append(label)
        elif name in candidate.protections:
            opened = [_opened_fets(part, name) for part in (reference, candidate)]
            if all(opened) and opened[0] != opened[1]:
                a, b = (words.join(words(f"fet.{fet}") for fet in sorted(own)) for own in opened)
                text = words("function.switches", protection=label, ours=a, theirs=b)
                yield Point(Kind.DIFFERENCE, "switches_differ", text, Harm.MINOR_FEATURE, name, label)
    if added:
        text = words("function.added", protections=words.join(added))
        yield Point(Kind.DIFFERENCE, "added_protection", text, Harm.MINOR_FEATURE, label=words("label.added"))
