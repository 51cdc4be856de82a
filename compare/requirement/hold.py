"""Requirements, and the one function that holds a requirement against a part."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from ...schema.conditions import AT_ROOM, Conditions, Standing, standing
from .entry import Bound, Entry, Level
from .profile import Profile

_ROUNDING = 1e-9  # Of a value.


class Status(StrEnum):
    """How a check came out."""

    MET = "met"
    SHORT = "short"
    UNKNOWN = "unknown"


class Ground(StrEnum):
    """What a check rests on, the firmest first."""

    LIMIT = "limit"
    FLAGGED = "flagged"  # A value that needs review.
    TYPICAL = "typical"  # The row has no limit on this side.
    OTHER_CONDITIONS = "other_conditions"
    NO_NUMBER = "no_number"
    ABSENT = "absent"


@dataclass(frozen=True, slots=True, kw_only=True)
class Requirement:
    """That a topic is at least or at most a value, under conditions. `source` is the reference's row that asks it.

    With `slack`, a share of the value, it is of typical values, and those within that share are alike.
    A `strict` one is not met by the value itself.
    """

    topic: str | None
    bound: Bound
    level: Level
    conditions: Conditions = AT_ROOM
    source: Entry | None = None
    slack: float | None = None
    main: bool = True
    strict: bool = False


class Check(NamedTuple):
    """A requirement's answer, with the row and the number that decided it. The margin is positive on the safe side.

    `eased`: the row was tested more easily in a secondary condition.
    """

    requirement: Requirement
    status: Status
    ground: Ground
    entry: Entry | None = None
    value: float | None = None
    margin: float | None = None
    standing: Standing = Standing.SAME
    eased: bool = False

    @property
    def share(self) -> float:
        """The margin as a share of what is required."""
        return (self.margin or 0.0) / (abs(self.requirement.level.value) or abs(self.value or 0.0) or 1.0)


def status_of(*, safe: bool, sure: bool) -> Status:
    """A typical or flagged value can show a shortfall, but never a pass."""
    return Status.SHORT if not safe else Status.MET if sure else Status.UNKNOWN


def _figure(requirement: Requirement, entry: Entry) -> tuple[Level, Ground] | None:
    """The entry's number for this requirement; failing that, one that the true limit lies beyond."""
    own = entry.limit(requirement.bound)
    beyond = entry.limit(Bound.AT_MOST if requirement.bound is Bound.AT_LEAST else Bound.AT_LEAST)
    is_typed = requirement.source is None
    if requirement.slack is None:
        if is_typed and not entry.goal.is_spread and requirement.bound is Bound.AT_MOST:
            own = own or beyond  # `drain_source_voltage <= 60 V` asks for the size of a rating that has no foot.
        sure, others = own, (entry.typical, beyond if entry.goal.is_spread else None)
    elif is_typed:
        sure, others = entry.nominal, (None, None)
    else:
        suffices = own and requirement.bound.sign * (own.value - requirement.level.value) >= 0
        sure, others = entry.typical or (own if suffices else None), (None, beyond)
    level = next(filter(None, (sure, *others)), None)
    if level is None or level.base != requirement.level.base:
        return None
    doubted = entry.parameter.needs_review or (requirement.source and requirement.source.parameter.needs_review)
    return level, Ground.TYPICAL if sure is None else Ground.FLAGGED if doubted else Ground.LIMIT


def _against(requirement: Requirement, entry: Entry, tested: Standing, eased: bool) -> Check:
    same_unit = requirement.source is None or requirement.source.parameter.unit == entry.parameter.unit
    if not same_unit or (found := _figure(requirement, entry)) is None:
        return Check(requirement, Status.UNKNOWN, Ground.NO_NUMBER, entry, standing=tested)
    (value, _), ground = found
    margin = requirement.bound.sign * (value - requirement.level.value)
    allowed = abs(requirement.level.value) * ((requirement.slack or 0.0) + _ROUNDING)
    safe = margin > allowed if requirement.strict else margin >= -allowed
    status = status_of(safe=safe, sure=ground is Ground.LIMIT)
    if ground is Ground.FLAGGED and value == -requirement.level.value:  # Its doubt is a lost minus.
        status = Status.UNKNOWN
    # Good in an easier test or poor in a harsher one, it may be either in the test that is asked for.
    if tested not in (Standing.SAME, Standing.HARSHER if safe else Standing.EASIER):
        status, ground = Status.UNKNOWN, Ground.OTHER_CONDITIONS
    return Check(requirement, status, ground, entry, value, round(margin, 15) + 0.0, tested, eased)


def by_conditions(entries: Iterable[Entry]) -> dict[Conditions, list[Entry]]:
    """Rows under the same conditions are one limit in several grades, bins or packages."""
    groups: dict[Conditions, list[Entry]] = {}
    for entry in entries:
        groups.setdefault(entry.conditions, []).append(entry)
    return groups


def _worst(grades: Sequence[Check]) -> Check:
    """Whichever grade is delivered must do. A row that only repeats a typical value spoils no guarantee."""
    if len(grades) == 1:
        return grades[0]
    return min(grades, key=lambda c: (c.status is not Status.SHORT, list(Ground).index(c.ground), c.margin or 0.0))


def _weight(check: Check) -> tuple[object, ...]:
    """The lowest decides: a settled answer, under the very conditions, that is met."""
    tested = dict(check.entry.conditions.bias) if check.entry else {}
    nearness = sum(
        abs(ours - theirs) / max(ours, theirs)
        for name, ours in check.requirement.conditions.bias
        if ours and (theirs := tested.get(name))
    )
    unsettled = check.status is Status.UNKNOWN
    return (
        unsettled,
        list(Ground).index(check.ground) if unsettled else check.standing is not Standing.SAME,
        check.eased,
        check.status is not Status.MET,
        check.entry is not None and check.entry.conditions.temperature != check.requirement.conditions.temperature,
        nearness,
        -(check.margin or 0.0),
    )


def hold(requirement: Requirement, part: Profile) -> Check:
    """The worst guaranteed value under conditions at least as harsh, with the row that it came from."""
    offers = part.offers(requirement.topic, requirement.source.parameter if requirement.source else None)
    checks = []
    for conditions, grades in by_conditions(offers).items() if offers[1:] else ((e.conditions, [e]) for e in offers):
        if requirement.slack is not None and conditions.holds_at_room and requirement.conditions.holds_at_room:
            conditions = conditions._replace(temperature=requirement.conditions.temperature)  # Typicals are at 25 °C.
        tested = standing(requirement.conditions, conditions, part.rule(requirement.topic))
        checks.append(_worst([_against(requirement, entry, *tested) for entry in grades]))
    if not checks:
        return Check(requirement, Status.UNKNOWN, Ground.ABSENT)
    return min(checks, key=_weight) if checks[1:] else checks[0]
