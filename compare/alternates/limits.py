"""Holding a candidate to the reference's limits, and what each check means for it."""

from collections.abc import Iterator, Sequence
from enum import Enum, auto

from ...schema.conditions import Standing
from ...schema.model import Origin
from ..requirement.entry import Bound
from ..requirement.hold import Check, Ground, Requirement, Status, hold
from ..requirement.profile import Profile
from .left_overs import left_over_for

_FAR_WORSE = -2.0  # A margin, as a share: three times the limit is not explained by a somewhat harsher test.


class Meaning(Enum):
    """What a check comes to."""

    MET = auto()
    WORSE = auto()
    NOT_GUARANTEED = auto()
    UNREAD = auto()
    NEEDS_FETS = auto()
    NOT_COMPARED = auto()


def is_asked(need: Requirement, reference: Profile, candidate: Profile) -> bool:
    """A threshold is judged once: in volts if both sense volts, else in amperes; by release, not by hysteresis."""
    topic, source = need.topic or "", need.source
    if source is None:
        return True
    if source.rule.repeats:
        rows = (source.parameter, *(entry.parameter for entry in candidate.offers(topic)))
        return all(row.origin is not Origin.DERIVED for row in rows)
    amperes = reference.current_keys
    if topic in amperes:
        return topic in candidate.first or not all(amperes[topic] in part.topics for part in (reference, candidate))
    volts = next((key for key in amperes if amperes[key] == topic), None) if topic in amperes.values() else None
    if volts in reference.first and (source.through or topic not in candidate.first):
        return topic in candidate.topics and volts not in candidate.first
    if reference.is_protector and topic.endswith("resistance") and need.bound is Bound.AT_LEAST:
        # Less resistance moves a trip that is sensed across it, and not one that is stated in amperes.
        return source.rule.minor or not any(key in candidate.first for key in amperes.values())
    return True


def checks_of(needs: Sequence[Requirement], reference: Profile, candidate: Profile) -> Iterator[Check]:
    """The reference's requirements, held against the candidate."""
    return (hold(need, candidate) for need in needs if is_asked(need, reference, candidate))


def _in_other_unit(topic: str | None, candidate: Profile) -> bool:
    return any(topic in pair and any(key in candidate.first for key in pair) for pair in candidate.current_keys.items())


def is_required(topic: str | None, part: Profile) -> bool:
    """Whether every datasheet of the class gives it, so that without it a reading is at fault."""
    return any(topic in [key.strip() for key in keys.split("|")] for keys in part.rules.required)


def _of_lesser(check: Check) -> Meaning:
    need, entry = check.requirement, check.entry
    if entry is None or need.source is None or not need.source.parameter.key:
        return Meaning.NOT_COMPARED
    if check.ground is Ground.FLAGGED:
        return Meaning.UNREAD
    unguaranteed = check.ground is Ground.TYPICAL or (check.ground is Ground.NO_NUMBER and entry.goal.is_spread)
    if unguaranteed and need.slack is None and check.standing is Standing.SAME:
        return Meaning.NOT_GUARANTEED
    if check.ground is Ground.OTHER_CONDITIONS and need.source.rule.needs_limits:
        return Meaning.NOT_GUARANTEED  # A threshold that keeps a cell safe must hold wherever the reference's does.
    like_heat = entry.conditions.holds_at_room == need.conditions.holds_at_room
    far_worse = check.ground is Ground.OTHER_CONDITIONS and check.share < _FAR_WORSE and like_heat
    return Meaning.NOT_GUARANTEED if far_worse else Meaning.NOT_COMPARED


def meaning_of(check: Check, candidate: Profile) -> Meaning:
    """A main limit that a well-read datasheet does not guarantee is a shortfall; a lesser one is just not compared."""
    need = check.requirement
    if check.status is not Status.UNKNOWN:
        if check.status is Status.SHORT and need.topic is None and check.ground is Ground.TYPICAL:
            return Meaning.NOT_COMPARED
        if check.status is Status.SHORT:
            return Meaning.WORSE
        return Meaning.UNREAD if need.main and left_over_for(candidate, need.topic or "") else Meaning.MET
    if check.ground is Ground.ABSENT and _in_other_unit(need.topic, candidate):
        return Meaning.NEEDS_FETS if need.main else Meaning.NOT_COMPARED
    if not need.main:
        return _of_lesser(check)
    only_typical = need.slack is not None and not candidate.rules.typicals_decide
    if only_typical and check.ground is not Ground.FLAGGED and check.entry is not None:
        return Meaning.NOT_COMPARED
    doubted = check.entry is not None and check.entry.parameter.needs_review and check.ground is Ground.NO_NUMBER
    absent = check.ground is Ground.ABSENT and is_required(need.topic, candidate)
    if check.ground is Ground.FLAGGED or doubted or absent or left_over_for(candidate, need.topic or ""):
        return Meaning.UNREAD
    return Meaning.NOT_GUARANTEED if not only_typical or candidate.is_protector else Meaning.NOT_COMPARED
