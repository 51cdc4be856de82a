"""A part as the judge sees it: its entries by topic, and a protector's protections and FETs."""

import re
import shlex
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property, lru_cache

from ...schema.alternate_rules import AlternateRules, Better, KeyRule, Rating
from ...schema.claims import Action, Protection
from ...schema.conditions import ROOM, Range, bias_of, conditions_of, is_over_full_range
from ...schema.device_classes import DeviceClass, device_class
from ...schema.model import Parameter, ParameterSet, PinRole, Section
from ...schema.naming import display_names, fold
from ...schema.ratings import is_kind, kinds_of, ratings_for
from .entry import Entry, Levels, drop_below, from_rails, guarantees, scaled, spread
from .features import Feature, features_of

GATES = (PinRole.CHARGE_GATE, PinRole.DISCHARGE_GATE)
_ONE_WAY = (Better.LOWER, Better.HIGHER)
_NO_RULE = KeyRule()
_FOOTNOTE = re.compile(r"(?i)(?:note|注) ?\d")
_COMMERCIAL = (0.0, 70.0)  # °C. The least that a "full range" means.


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


class _Topics(Mapping[str | None, list[Entry]]):
    """A part's entries by topic, each topic's made when it is first asked for. A search asks for few of them."""

    def __init__(self, part: "Profile") -> None:
        self._part, self._entries = part, dict[str | None, list[Entry]]()
        self._rows = [*((row, None) for row in part.parameter_set.parameters), *part.worked_out]
        specs = part.device.all_keys
        self._keys = [
            (spec.half_of if (spec := specs.get(row.key or "")) else None) or row.key for row, _ in self._rows
        ]

    @cached_property
    def _of_rows(self) -> list[str | None]:
        return [key or self._part.rating_of(row) for key, (row, _) in zip(self._keys, self._rows, strict=True)]

    def _places(self, topic: str | None) -> list[str | None]:
        """Each row's topic. Rows without a key are looked into only for a topic that one of them may have."""
        return self._keys if topic and (topic in self._part.first or topic not in self._part.ratings) else self._of_rows

    def __getitem__(self, topic: str | None) -> list[Entry]:
        if topic not in self._entries:
            rows = [row for row, own in zip(self._rows, self._places(topic), strict=True) if own == topic]
            if not rows:
                raise KeyError(topic)
            self._entries[topic] = [self._part.entry_of(topic, *row) for row in rows]
        return self._entries[topic]

    def __contains__(self, topic: object) -> bool:
        return topic in self._entries or (isinstance(topic, str | None) and topic in self._places(topic))

    def __iter__(self) -> Iterator[str | None]:
        return iter(dict.fromkeys(self._of_rows))

    def __len__(self) -> int:
        return len(set(self._of_rows))

    def in_order(self) -> tuple[Entry, ...]:
        """Every entry, as the rows were given."""
        each = {topic: iter(entries) for topic, entries in self.items()}
        return tuple(next(each[topic]) for topic in self._of_rows)


@dataclass(frozen=True, eq=False)
class Profile:
    """One part, under a name that tells it from its namesakes. `worked_out` are currents that follow from volts.

    `argument` is how a command line names it, where its name does not do.
    """

    name: str
    parameter_set: ParameterSet
    worked_out: tuple[tuple[Parameter, float], ...] = ()
    argument: str | None = None

    def correction(self, *options: str) -> str:
        """The command that corrects it, as code within a sentence. Capitals and a|b are for the user to fill in."""
        return f"`chipx correct {' '.join((shlex.quote(self.argument or self.name), *options))}`"

    @cached_property
    def device(self) -> DeviceClass:
        """Its class."""
        return device_class(self.parameter_set.device_class)

    @cached_property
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
        return self.topics.in_order()

    @cached_property
    def topics(self) -> _Topics:
        """The entries of each topic."""
        return _Topics(self)

    @cached_property
    def ratings(self) -> dict[str, Rating]:
        """The kinds of row without a key that its class knows."""
        return ratings_for(self.parameter_set.device_class)

    def rule(self, topic: str | None) -> KeyRule:
        """How a topic is compared."""
        return self.rules.keys.get(topic or "", _NO_RULE)

    def offers(self, topic: str | None, like: Parameter | None = None) -> list[Entry]:
        """What can answer a requirement: the entries of its topic or of one that stands in, or rows `like` one."""
        if topic is None:
            found = [entry for entry in self.topics.get(None, ()) if like and are_one_quantity(like, entry.parameter)]
            return [entry for entry in found if like and entry.parameter.name == like.name] or found
        topics = self.topics
        if topic in topics:
            return topics[topic]
        return next((topics[other] for other in self.rule(topic).or_else if other in topics), [])

    def _rated(self, key: str) -> float | None:
        row = self.first.get(key)
        return max((abs(value) for value in row.values if value is not None), default=None) if row else None

    def rating_of(self, row: Parameter) -> str | None:
        """A row without a key may be a rating that every maker gives under a name of their own."""
        kinds = (kind for kind in kinds_of(row, self.parameter_set.device_class) if kind not in self.first)
        return next((kind for kind in kinds if row.section in self.ratings[kind].sections), None)

    def entry_of(self, topic: str | None, row: Parameter, through: float | None) -> Entry:
        """One of its rows as the judge sees it."""
        rating = None if row.key else self.ratings.get(topic or "")
        rule, spec = self.rule(topic), self.device.all_keys.get(row.key or "")
        is_rating = (spec.found_in[0] if spec else row.section) is not Section.ELECTRICAL
        goal = rule.better or (rating and rating.better) or self._usual_goal(row, is_rating)
        # Under a heading such as `Value`, the figure of a main limit is the limit.
        is_limit = rule.lone or topic in self.rules.deciding
        lone = bool(rating and rating.lone) or (row.unheaded and is_limit and goal in _ONE_WAY)
        levels = guarantees(row, goal, either_sign=self.device.either_sign, lone=lone)
        levels = scaled(levels, 2) if spec and spec.half_of else self._on_one_footing(levels, row, rule)
        conditions = conditions_of(row, rule, self.rules, self._rated, rating=is_rating)
        if rating and rating.lone:  # A logic level holds whatever the rest of the test circuit is.
            conditions = conditions._replace(figures=())
        if goal is Better.WIDER and rule.harsher == {} and not rule.rails:  # So does an operating range.
            conditions = conditions._replace(temperature=ROOM)
        elif not is_rating and (is_over_full_range(row) or self._is_footnoted_limit(row)):
            conditions = conditions._replace(temperature=self._full_range)
        return Entry(row, topic, goal, rule, conditions, *levels, through)

    def _is_footnoted_limit(self, row: Parameter) -> bool:
        """Under a full row, bare limits whose condition is a footnote are those for all temperatures."""
        head = self.first.get(row.key or "", row)
        return row.typ is None and head.typ is not None and any(map(_FOOTNOTE.fullmatch, row.conditions))

    @cached_property
    def features(self) -> Mapping[str, Feature]:
        """Each feature of its class that is known."""
        return features_of(self)

    def _figure(self, feature: str) -> float | None:
        found = self.features.get(feature)
        return self.device.attributes[feature].figure_of(found.value) if found else None

    def _on_one_footing(self, levels: Levels, row: Parameter, rule: KeyRule) -> Levels:
        """Makers print one limit in several ways: in volts or from a rail, for a channel or all, as a tolerance."""
        if rule.rails:
            return from_rails(row, bias_of(row, rule.rails, self.rules, self._rated))
        if rule.shared_by and (count := self._figure(rule.shared_by)):
            said = "".join((row.name, *row.conditions)).replace(" ", "").casefold()
            return levels if any(word.replace(" ", "") in said for word in rule.each) else scaled(levels, 1 / count)
        if rule.below and (top := self.first.get(rule.below)) and top.typ:
            return drop_below(levels, top.typ)
        if rule.spread_by and (percent := self._figure(rule.spread_by)):
            return spread(levels, percent / 100)
        return levels

    @cached_property
    def _full_range(self) -> Range:
        """The narrowest range of operating temperatures that it is rated for."""
        rows = (row for row in self.parameter_set.parameters if is_kind(row, "operating_temperature"))
        ranges = [(row.min, row.max) for row in rows if row.min is not None and row.max is not None]
        return min(ranges, key=lambda ends: ends[1] - ends[0], default=_COMMERCIAL)

    def _usual_goal(self, row: Parameter, is_rating: bool) -> Better:
        if row.unit == "degC/W":
            return Better.LOWER
        if not is_rating:
            return (self.rules.better if row.key else self.rules.better_by_unit.get(row.unit or "")) or Better.INSIDE
        advised = row.section is Section.RECOMMENDED and row.min is None and row.max is None and not row.expressions
        return Better.INSIDE if advised else Better.WIDER

    @cached_property
    def is_fixed(self) -> bool:
        """Whether its output is set within it, and not by a divider."""
        return any(entry.nominal for entry in self.topics.get("output_voltage", ()))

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

    @cached_property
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
