"""The answer on one candidate: whether it fits, whether it meets the main limits, and the few points that matter."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from itertools import chain

from ..fit.packages import Fit, Fitting, fitting
from ..point import Harm, Kind, Point
from ..requirement.entry import Bound
from ..requirement.hold import Check, Requirement, Status
from ..requirement.profile import Profile
from ..requirement.text import entry_label
from ..words import Words
from .features import feature_points, protection_points
from .kinds import another_class, kind_points
from .limit_points import LimitPoints
from .limits import Meaning, checks_of, meaning_of

MOST_POINTS = 6
_NAMED = 8  # Rows or points that one sentence names.
_UNSETTLING = ("cells_unknown", "polarity_unknown", "class_unknown")


class Electrical(StrEnum):
    """How a part stands to the reference's main limits, the best first."""

    MEETS = "meets"
    UNKNOWN = "unknown"
    FALLS_SHORT = "falls_short"
    INCOMPATIBLE = "incompatible"


class Verdict(StrEnum):
    """Whether a part can stand in for the reference, the best first."""

    DROP_IN = "drop_in"
    PIN_COMPATIBLE = "pin_compatible"
    FUNCTIONAL = "functional"
    UNDETERMINED = "undetermined"
    NOT_ALTERNATE = "not_alternate"

    @property
    def rank(self) -> int:
        """0 for the best."""
        return list(Verdict).index(self)


class Bearing(StrEnum):
    """What a reason does to the verdict. A difference or a gap blocks `drop_in`."""

    DIFFERENCE = "difference"
    GAP = "gap"
    MATCH = "match"
    NOTE = "note"


@dataclass(frozen=True, slots=True)
class Reason:
    """One sentence of the long form of an answer: a point, something that matches, or something not compared."""

    code: str
    bearing: Bearing
    message: str
    subject: str | None = None
    effect: str = ""

    def __str__(self) -> str:
        return ("; " if self.effect.isascii() else "；").join(filter(None, (self.message, self.effect)))


@dataclass(frozen=True, slots=True, kw_only=True)
class Candidate:
    """The answer on one part. `points` are at most six; `all_points` has those that the sixth only names."""

    part: str
    verdict: Verdict
    fitting: Fitting
    electrical: Electrical
    points: tuple[Point, ...]
    all_points: tuple[Point, ...]
    notes: tuple[Reason, ...] = ()
    checks: tuple[Check, ...] = field(default=(), compare=False)

    @property
    def fit(self) -> Fit:
        """Whether its package and pins are the reference's."""
        return self.fitting.fit

    @property
    def reasons(self) -> tuple[Reason, ...]:
        """Every point, then what matches and what was not compared."""
        bearings = {Kind.SHORTFALL: Bearing.DIFFERENCE, Kind.DIFFERENCE: Bearing.DIFFERENCE}
        own = (Reason(p.code, bearings.get(p.kind, Bearing.GAP), p.text, p.key, p.effect) for p in self.all_points)
        return (*own, *self.notes)

    @property
    def similarity(self) -> float | None:
        """How near its main limits are to the reference's, from 0 to 1. None where limits were not compared."""
        checks = [check for check in self.checks if check.requirement.main] or self.checks
        apart = [1.0 if check.margin is None else min(1.0, abs(check.share)) for check in checks]
        return round(1 - sum(apart) / len(apart), 3) if apart else None


def _is_far_weaker(check: Check) -> bool:
    """A main rating that is a fraction of the reference's."""
    need = check.requirement
    share = need.source.rule.least_share if need.source and need.main and need.bound is Bound.AT_LEAST else None
    return bool(share) and check.status is Status.SHORT and round(1 + check.share, 9) < (share or 0)


def _electrical(points: Sequence[Point], classless: bool) -> Electrical:
    def decides(point: Point) -> bool:
        return any(check.requirement.main for check in point.checks) or not point.checks  # A rating in words has none.

    if any(point.harm == Harm.INCOMPATIBLE for point in points):
        return Electrical.INCOMPATIBLE
    if any(point.kind is Kind.SHORTFALL and (classless or decides(point)) for point in points):
        return Electrical.FALLS_SHORT
    unsettled = any(point.kind is Kind.GAP and point.harm >= Harm.GAP for point in points)
    return Electrical.UNKNOWN if unsettled else Electrical.MEETS


def _verdict(fit: Fit, electrical: Electrical, points: Sequence[Point], checks: Iterable[Check]) -> Verdict:
    if electrical is Electrical.INCOMPATIBLE or any(map(_is_far_weaker, checks)):
        return Verdict.NOT_ALTERNATE
    if fit is Fit.DIFFERS and not any(point.code in _UNSETTLING for point in points):
        return Verdict.FUNCTIONAL
    if fit is Fit.SAME and any(point.kind in (Kind.SHORTFALL, Kind.DIFFERENCE) for point in points):
        return Verdict.PIN_COMPATIBLE
    return Verdict.DROP_IN if fit is Fit.SAME and not points else Verdict.UNDETERMINED


def _few(points: Sequence[Point], words: Words) -> tuple[Point, ...]:
    """Where more than six remain, the sixth names them."""
    if len(points) <= MOST_POINTS:
        return tuple(points)
    rest = points[MOST_POINTS - 1 :]
    kind = min((point.kind for point in rest), key=list(Kind).index)
    text = words("limits.also", rows=words.join((point.label for point in rest), _NAMED))
    checks = tuple(chain.from_iterable(point.checks for point in rest))
    return (*points[: MOST_POINTS - 1], Point(kind, "more", text, rest[0].harm, checks=checks))


def _notes(meanings: dict[Meaning, list[Check]], reference: Profile, found: Fitting, words: Words) -> list[Reason]:
    notes = [Reason("same_pinout", Bearing.MATCH, text) for text in found.notes[:1]]
    notes += [Reason("other_packages", Bearing.NOTE, text) for text in found.notes[1:]]
    if met := {check.requirement.source for check in meanings[Meaning.MET]}:
        notes.append(Reason("limits_inside", Bearing.MATCH, words("limits.inside", count=len(met))))
    sources = (check.requirement.source for check in meanings[Meaning.NOT_COMPARED])
    if labels := [entry_label(entry, reference, words) for entry in sources if entry and entry not in met]:
        notes.append(Reason("not_compared", Bearing.NOTE, words("limits.not_compared", rows=words.join(labels))))
    return notes


def judge(reference: Profile, needs: Sequence[Requirement], candidate: Profile, words: Words) -> Candidate:
    """Can `candidate` be fitted in place of `reference`, whose requirements are `needs`?"""
    found, meanings = fitting(reference, candidate, words), {meaning: list[Check]() for meaning in Meaning}
    unnamed = [part.name for part in (reference, candidate) if not part.parameter_set.device_class]
    if other := another_class(reference, candidate, words):
        checks, points = tuple[Check, ...](), [other]
    else:
        checks = tuple(checks_of(needs, reference, candidate))
        for check in checks:
            meanings[meaning_of(check, candidate)].append(check)
        points = list(kind_points(reference, candidate, words))
        if unnamed:
            text = words("kind.unknown", parts=words.join(unnamed))
            points.append(Point(Kind.GAP, "class_unknown", text, Harm.GAP, label=words("label.class")))
            meanings[Meaning.NOT_COMPARED] += meanings[Meaning.NOT_GUARANTEED] + meanings[Meaning.UNREAD]
            meanings[Meaning.NOT_GUARANTEED], meanings[Meaning.UNREAD] = [], []
        else:
            points += [*feature_points(reference, candidate, words), *protection_points(reference, candidate, words)]
        told = {point.key for point in points}
        points += [
            p for p in LimitPoints(reference, candidate, words).of(meanings) if p.key is None or p.key not in told
        ]
    electrical = _electrical(points, bool(unnamed))
    if electrical is Electrical.INCOMPATIBLE:  # The limits of a part for another job are beside the point.
        points = [point for point in points if point.harm == Harm.INCOMPATIBLE]
        points += [point for point in found.points if point.kind is Kind.DIFFERENCE]
    else:
        points += found.points
    points.sort(key=lambda point: -point.harm)
    return Candidate(
        part=candidate.name,
        verdict=_verdict(found.fit, electrical, points, checks),
        fitting=found,
        electrical=electrical,
        points=_few(points, words),
        all_points=tuple(points),
        notes=tuple(_notes(meanings, reference, found, words)),
        checks=checks,
    )
