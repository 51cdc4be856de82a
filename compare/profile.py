"""A part as the comparison sees it: its rows by topic, its protections and its FET arrangement."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum

from ..schema.alternate_rules import AlternateRules, Better, KeyRule
from ..schema.claims import Action, Protection
from ..schema.device_classes import DeviceClass, device_class
from ..schema.model import Origin, Parameter, ParameterSet, PinRole, Section
from ..schema.naming import display_names
from .limits import by_magnitude
from .rules import current_keys, goal_of, rating_topic, rule_for
from .stress import Stress, stress_of

_FROM_GROUND = re.compile(r"(?:VSS|GND)([-+]\d+(?:\.\d+)?)V?")
_GATES = (PinRole.CHARGE_GATE, PinRole.DISCHARGE_GATE)


class Fets(StrEnum):
    """Where a protector's switches are."""

    BUILT_IN = "built_in"
    EXTERNAL = "external"


class Presence(StrEnum):
    """What a datasheet has on a protection: a threshold, a description only, or nothing."""

    SPECIFIED = "specified"
    DESCRIBED = "described"
    NONE = "none"


@dataclass(frozen=True, slots=True)
class Entry:
    """A row and its topic: its key, or a common rating's name. `primary` marks the first of a topic.

    `judged` is the row as it is compared: by magnitude, where the class's parts come in both polarities.
    """

    parameter: Parameter
    topic: str | None
    primary: bool
    goal: Better
    judged: Parameter
    rule: KeyRule
    stress: Stress
    through: float | None = None  # The resistance through which a current was worked out from volts.


@dataclass(frozen=True, slots=True, kw_only=True)
class Profile:
    """One column of a comparison."""

    name: str
    parameter_set: ParameterSet
    device: DeviceClass
    entries: tuple[Entry, ...]
    first: dict[str, Parameter]
    protections: dict[str, Presence]
    fets: Fets | None
    resistance: tuple[float | None, float | None, float | None] | None
    behaviour: dict[str, str] = field(default_factory=dict)

    @property
    def is_protector(self) -> bool:
        """Whether its class has protections."""
        return bool(self.device.compare.protections)

    @property
    def rules(self) -> AlternateRules:
        """How its class is compared."""
        return self.device.compare

    def shares_datasheet(self, other: "Profile") -> bool:
        """Whether both were read from one file."""
        return self.parameter_set.source.sha256 == other.parameter_set.source.sha256

    def is_kin(self, other: "Profile") -> bool:
        """Whether both are of one family, or are one maker's part twice. What is left unsaid is then alike."""
        ours, theirs = self.parameter_set, other.parameter_set
        one_part = ours.manufacturer is not None and (ours.manufacturer, ours.part) == (
            theirs.manufacturer,
            theirs.part,
        )
        return one_part or self.shares_datasheet(other)


def profiles(sets: Sequence[ParameterSet], fet_resistance: float | None) -> list[Profile]:
    """A profile of each set, under a name that no other has."""
    seen: dict[str, int] = {}
    made = []
    for name, parameter_set in zip(display_names(sets), sets, strict=True):
        seen[name] = seen.get(name, 0) + 1
        made.append(_profile(name if seen[name] == 1 else f"{name} ({seen[name]})", parameter_set, fet_resistance))
    return made


def _profile(name: str, parameter_set: ParameterSet, fet_resistance: float | None) -> Profile:
    device = device_class(parameter_set.device_class)
    first: dict[str, Parameter] = {}
    topics = []
    for row in map(_from_ground, parameter_set.parameters):
        topic = row.key or rating_topic(row.section, row.unit, row.name, row.symbol, parameter_set.device_class)
        topics.append((row, topic, topic is not None and first.setdefault(topic, row) is row))
    entries = [_entry(*found, device, first) for found in topics]
    if not device.compare.protections:
        return Profile(
            name=name, parameter_set=parameter_set, device=device, entries=tuple(entries), first=first,
            protections={}, fets=None, resistance=None,
        )  # fmt: skip
    protections = _protections(parameter_set, device.compare, first)
    roles = {pin.role for package in parameter_set.packages for pin in package.pins}
    fets = _fets(roles, first)
    resistance = _resistance(fets, roles, first, fet_resistance)
    for volts, amperes in current_keys().items():
        if resistance and volts in first and amperes not in first:
            current = through_fets(first[volts], amperes, resistance)
            if current.has_value:
                first[amperes] = current
                through = resistance[1] or resistance[2] or resistance[0]
                entries.append(replace(_entry(current, amperes, True, device, first), through=through))
    return Profile(
        name=name, parameter_set=parameter_set, device=device, entries=tuple(entries), first=first,
        protections=protections, fets=fets, resistance=resistance, behaviour=_behaviour(parameter_set, device.compare),
    )  # fmt: skip


def _entry(row: Parameter, topic: str | None, primary: bool, device: DeviceClass, first: dict[str, Parameter]) -> Entry:
    goal, rule = goal_of(row, device), rule_for(row.key, device)
    judged = by_magnitude(row, goal) if device.either_sign else row
    return Entry(row, topic, primary, goal, judged, rule, stress_of(row, rule, device.compare, first))


def _from_ground(row: Parameter) -> Parameter:
    """A rating of VSS+12 is another maker's 12 V."""
    if row.expressions is None or row.unit != "V" or row.section is Section.ELECTRICAL:
        return row

    def bound(value: float | None, formula: str | None) -> float | None:
        match = _FROM_GROUND.fullmatch((formula or "").replace(" ", "").upper())
        return float(match[1]) if match and value is None else value

    return replace(row, min=bound(row.min, row.expressions.min), max=bound(row.max, row.expressions.max))


def claimed(parameter_set: ParameterSet, *actions: Action) -> set[Protection | None]:
    """The protections of which the text says one of `actions`."""
    return {claim.protection for claim in parameter_set.claims if claim.action in actions}


def _protections(
    parameter_set: ParameterSet, rules: AlternateRules, first: dict[str, Parameter]
) -> dict[str, Presence]:
    described = claimed(parameter_set, Action.DETECT, Action.PRESENT)
    return {
        name: Presence.SPECIFIED
        if any(key in first for key in rule.thresholds)
        else Presence.DESCRIBED
        if rule.delay in first or described.intersection(rule.claims)
        else Presence.NONE
        for name, rule in rules.protections.items()
    }


def _behaviour(parameter_set: ParameterSet, rules: AlternateRules) -> dict[str, str]:
    """What the datasheet states of how it recovers and the like, and of the FETs that each protection turns off."""
    from ..sim.conduct import conduct  # `check` alone does not need the simulator.

    found = {name: stated.value for name, stated in conduct(parameter_set).items()}
    detections = [claim for claim in parameter_set.claims if claim.action is Action.DETECT and claim.switches]
    for name, rule in rules.protections.items():
        switches = [switch for claim in detections if claim.protection in rule.claims for switch in claim.switches]
        if fets := sorted({switch.fet.value for switch in switches if switch.fet and switch.on is False}):
            found[f"switches.{name}"] = "_or_".join(fets)
    return found


def _fets(roles: set[PinRole], first: dict[str, Parameter]) -> Fets | None:
    if "on_resistance" in first or "single_fet_resistance" in first:
        return Fets.BUILT_IN
    if roles.intersection(_GATES):
        return Fets.EXTERNAL
    if any(key in first for key in current_keys().values()):
        return Fets.BUILT_IN
    return Fets.EXTERNAL if any(key in first for key in current_keys()) else None


def _resistance(
    fets: Fets | None, roles: set[PinRole], first: dict[str, Parameter], given: float | None
) -> tuple[float | None, float | None, float | None] | None:
    """The resistance that the chip senses across.

    A chip with gate pins and an on-resistance shares its package with two FETs, and the figure may be for one.
    """
    own = first.get("on_resistance")
    if fets is Fets.BUILT_IN and not roles.intersection(_GATES):
        return own.values if own and own.has_value and own.unit == "ohm" and not own.needs_review else None
    return (given, given, given) if given else None


def through_fets(volts: Parameter, key: str, resistance: tuple[float | None, float | None, float | None]) -> Parameter:
    """The current at which a threshold in volts trips. A limit needs the opposite limit of the resistance."""
    negative = any(value < 0 for value in volts.values if value is not None)
    by_size = volts.values[::-1] if negative else volts.values
    low, typ, high = (
        float(f"{abs(value) / ohms:.4g}") if value is not None and ohms and volts.unit == "V" else None
        for value, ohms in zip(by_size, resistance[::-1], strict=True)
    )
    return Parameter(
        key=key, section=volts.section, name=volts.name, symbol=volts.symbol, min=low, typ=typ, max=high, unit="A",
        conditions=volts.conditions, temperature=volts.temperature, origin=Origin.DERIVED,
        needs_review=volts.needs_review, doubts=volts.doubts, evidence=volts.evidence,
        derived_from=(volts.key,) if volts.key else (),
    )  # fmt: skip
