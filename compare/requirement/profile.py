"""A part as the judge sees it: its entries by topic, and a protector's protections and FETs."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cached_property, lru_cache

from ...schema.alternate_rules import AlternateRules, Better, KeyRule
from ...schema.claims import Action, Protection
from ...schema.conditions import conditions_of
from ...schema.device_classes import DeviceClass, device_class
from ...schema.model import Parameter, ParameterSet, PinRole, Section
from ...schema.naming import display_names, fold
from ...schema.ratings import kinds_of, ratings_for
from .entry import Entry, guarantees

GATES = (PinRole.CHARGE_GATE, PinRole.DISCHARGE_GATE)
_ONE_WAY = (Better.LOWER, Better.HIGHER)
_NO_RULE = KeyRule()


class Fets(StrEnum):
    """Where a protector's switches are."""

    BUILT_IN = "built_in"
    EXTERNAL = "external"


class Presence(StrEnum):
    """What a datasheet has on a protection: a threshold, a description only, or nothing."""

    SPECIFIED = "specified"
    DESCRIBED = "described"
    NONE = "none"


def claimed(parameter_set: ParameterSet, *actions: Action) -> set[Protection | None]:
    """The protections of which the text says one of `actions`."""
    return {claim.protection for claim in parameter_set.claims if claim.action in actions}


@lru_cache(maxsize=8192)
def _english_words(name: str) -> frozenset[str]:
    return frozenset(word[:5] for word in re.findall(r"[a-z]{4,}", name.lower()))


def are_one_quantity(a: Parameter, b: Parameter) -> bool:
    """Makers use one symbol for different things, so English names must also share half their words."""
    if (a.section, a.unit) != (b.section, b.unit):
        return False
    if not (a.symbol and b.symbol):
        return bool(a.name) and fold(a.name) == fold(b.name)
    ours, theirs = _english_words(a.name), _english_words(b.name)
    return fold(a.symbol) == fold(b.symbol) and 2 * len(ours & theirs) >= min(len(ours), len(theirs))


@dataclass(frozen=True, eq=False)
class Profile:
    """One part, under a name that tells it from its namesakes. `worked_out` are currents that follow from volts."""

    name: str
    parameter_set: ParameterSet
    worked_out: tuple[tuple[Parameter, float], ...] = ()

    @cached_property
    def device(self) -> DeviceClass:
        """Its class."""
        return device_class(self.parameter_set.device_class)

    @property
    def rules(self) -> AlternateRules:
        """How its class is compared."""
        return self.device.compare

    @cached_property
    def first(self) -> dict[str, Parameter]:
        """The first row of each key."""
        found: dict[str, Parameter] = {}
        for row in self.parameter_set.parameters:
            if row.key:
                found.setdefault(row.key, row)
        return found

    @cached_property
    def entries(self) -> tuple[Entry, ...]:
        """Every row."""
        currents = (replace(self._entry(row), through=ohms) for row, ohms in self.worked_out)
        return (*map(self._entry, self.parameter_set.parameters), *currents)

    @cached_property
    def topics(self) -> dict[str | None, list[Entry]]:
        """The entries of each topic."""
        found = defaultdict(list)
        for entry in self.entries:
            found[entry.topic].append(entry)
        return dict(found)

    def rule(self, topic: str | None) -> KeyRule:
        """How a topic is compared."""
        return self.rules.keys.get(topic or "", _NO_RULE)

    def offers(self, topic: str | None, like: Parameter | None = None) -> list[Entry]:
        """What can answer a requirement: the entries of its topic or of one that stands in, or rows `like` one."""
        if topic is None:
            found = [entry for entry in self.topics.get(None, ()) if like and are_one_quantity(like, entry.parameter)]
            return [entry for entry in found if like and entry.parameter.name == like.name] or found
        return next(filter(None, map(self.topics.get, (topic, *self.rule(topic).or_else))), [])

    def _rated(self, key: str) -> float | None:
        row = self.first.get(key)
        return max((abs(value) for value in row.values if value is not None), default=None) if row else None

    def _entry(self, row: Parameter) -> Entry:
        """A row without a key may be a rating that every maker gives under a name of their own."""
        topic, rating, known = row.key, None, ratings_for(self.parameter_set.device_class)
        if topic is None:
            kinds = (kind for kind in kinds_of(row, self.parameter_set.device_class) if kind not in self.first)
            topic = next((kind for kind in kinds if row.section in known[kind].sections), None)
            rating = known.get(topic or "")
        rule, spec = self.rule(topic), self.device.all_keys.get(row.key or "")
        is_rating = (spec.found_in[0] if spec else row.section) is not Section.ELECTRICAL
        goal = rule.better or (rating and rating.better) or self._usual_goal(row, is_rating)
        # Under a heading such as `Value`, the figure of a main limit is the limit.
        lone = bool(rating and rating.lone) or (row.unheaded and topic in self.rules.deciding and goal in _ONE_WAY)
        levels = guarantees(row, goal, either_sign=self.device.either_sign, lone=lone)
        return Entry(
            row, topic, goal, rule, conditions_of(row, rule, self.rules, self._rated, rating=is_rating), *levels
        )

    def _usual_goal(self, row: Parameter, is_rating: bool) -> Better:
        if row.unit == "degC/W":
            return Better.LOWER
        if not is_rating:
            return (self.rules.better if row.key else self.rules.better_by_unit.get(row.unit or "")) or Better.INSIDE
        advised = row.section is Section.RECOMMENDED and row.min is None and row.max is None and not row.expressions
        return Better.INSIDE if advised else Better.WIDER

    @property
    def is_protector(self) -> bool:
        """Whether its class has protections."""
        return bool(self.rules.protections)

    @cached_property
    def protections(self) -> dict[str, Presence]:
        """What its datasheet has on each protection of its class."""
        described = claimed(self.parameter_set, Action.DETECT, Action.PRESENT)
        return {
            name: Presence.SPECIFIED
            if any(key in self.first for key in rule.thresholds)
            else Presence.DESCRIBED
            if rule.delay in self.first or described.intersection(rule.claims)
            else Presence.NONE
            for name, rule in self.rules.protections.items()
        }

    @property
    def current_keys(self) -> dict[str, str]:
        """For each threshold sensed in volts across the FETs, the key of the same threshold in amperes."""
        return {
            rule.thresholds[0]: rule.thresholds[1] for rule in self.rules.protections.values() if rule.thresholds[1:]
        }

    @cached_property
    def drives_gates(self) -> bool:
        """Whether it has pins for the gates of FETs."""
        return any(pin.role in GATES for package in self.parameter_set.packages for pin in package.pins)

    @cached_property
    def fets(self) -> Fets | None:
        """Where a protector's switches are, if that shows."""
        if not self.is_protector:
            return None
        if "on_resistance" in self.first or "single_fet_resistance" in self.first:
            return Fets.BUILT_IN
        if not self.drives_gates and any(key in self.first for key in self.current_keys.values()):
            return Fets.BUILT_IN
        return Fets.EXTERNAL if self.drives_gates or any(key in self.first for key in self.current_keys) else None

    def shares_datasheet(self, other: "Profile") -> bool:
        """Whether both were read from one file."""
        return self.parameter_set.source.sha256 == other.parameter_set.source.sha256

    def is_kin(self, other: "Profile") -> bool:
        """Whether both are of one family, or are one maker's part twice. What is left unsaid is then alike."""
        ours, theirs = self.parameter_set, other.parameter_set
        one_part = ours.manufacturer and (ours.manufacturer, ours.part) == (theirs.manufacturer, theirs.part)
        return bool(one_part) or self.shares_datasheet(other)


def profiles(sets: Sequence[ParameterSet]) -> list[Profile]:
    """A profile of each set, under a name that no other has."""
    seen: dict[str, int] = {}
    made = []
    for name, parameter_set in zip(display_names(sets), sets, strict=True):
        seen[name] = seen.get(name, 0) + 1
        made.append(Profile(name if seen[name] == 1 else f"{name} ({seen[name]})", parameter_set))
    return made
