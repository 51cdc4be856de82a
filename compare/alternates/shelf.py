"""The best few alternates of many references in one library, without judging every pair in full.

The judge is asked each question once for all parts of a class, such as what on-resistance they guarantee at 4.5 V.
Its answers put the parts in order for any reference, and only those at the front are then judged and worded.
"""

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ...schema.makers import same_maker
from ...schema.model import ParameterSet
from ..fit.packages import Fit, fitting
from ..point import Harm, Kind, Point
from ..requirement.entry import Bound, Level
from ..requirement.hold import Ground, Requirement, Status, hold
from ..requirement.of_part import requirements_of
from ..requirement.profile import Profile
from ..words import Words
from .candidate import Candidate, Electrical, Verdict, judge
from .features import feature_points
from .kinds import kind_points, set_values_of
from .limits import is_asked
from .ranking import answers_rank, rank

Numbers = NDArray[np.float64]

_SPARE = 2  # Second sources that are judged beyond those wanted, since lesser points decide among them.
_ANY = 1e30  # A level that every value meets.
_ROUNDING = 1e-9


@dataclass(frozen=True, slots=True)
class Alternate:
    """A candidate with its set. `is_own` where the reference's maker makes it too."""

    candidate: Candidate
    parameter_set: ParameterSet
    is_own: bool

    @property
    def is_second_source(self) -> bool:
        """Whether it is another maker's, fits, meets the main limits, and differs in no feature that matters."""
        found = self.candidate
        differs = any(point.kind is Kind.DIFFERENCE and point.harm >= Harm.FEATURE for point in found.all_points)
        return found.fit is Fit.SAME and found.electrical is Electrical.MEETS and not (differs or self.is_own)


def _is_own(reference: ParameterSet, other: ParameterSet) -> bool:
    if reference.manufacturer and other.manufacturer:
        return same_maker(reference.manufacturer, other.manufacturer)
    return reference.source.sha256 == other.source.sha256


def _order(found: Alternate) -> tuple[object, ...]:
    by_answers = answers_rank(found.candidate.fit, found.candidate.electrical)
    return not found.is_second_source, by_answers, found.is_own, rank(found.candidate)


class _Alike:
    """Parts in groups that one of the judge's questions cannot tell apart. One part answers for its group."""

    def __init__(self, parts: Sequence[Profile], likeness: Callable[[Profile], Hashable]) -> None:
        self._likeness, groups = likeness, dict[Hashable, tuple[int, Profile]]()
        self._group_of = np.array([groups.setdefault(likeness(part), (len(groups), part))[0] for part in parts])
        self._members = [part for _, part in groups.values()]
        self._answers: dict[Hashable, Numbers] = {}

    def ask(self, reference: Profile, question: Callable[[Profile], float], among: NDArray[np.bool_]) -> Numbers:
        """The answer of each part `among` them. References that are alike in the same way share the answers."""
        answers = self._answers.setdefault(self._likeness(reference), np.full(len(self._members), np.nan))
        for group in np.unique(self._group_of[among & np.isnan(answers[self._group_of])]):
            answers[group] = question(self._members[group])
        return answers.take(self._group_of)


def _features(part: Profile) -> Hashable:
    roles = frozenset(pin.role for package in part.parameter_set.packages for pin in package.pins)
    return tuple((name, feature.value) for name, feature in part.features.items()), roles


def _kind(part: Profile) -> Hashable:
    return part.parameter_set.cells, set_values_of(part)


def _board(part: Profile) -> Hashable:
    own = part.parameter_set
    packages = tuple((p.name, p.pins, p.needs_review, p.exposed_pad) for p in own.packages)
    board = packages, part.fets, part.is_fixed
    if all(package.pins and not package.needs_review for package in own.packages):
        return board
    return *board, _features(part), own.part.endswith("R")  # What a usual pinout depends on.


class Shelf:
    """The parts of one class."""

    def __init__(self, parts: Sequence[Profile], words: Words) -> None:
        self._parts, self._words = parts, words
        self._values: dict[Hashable, tuple[Numbers, NDArray[np.bool_]]] = {}

    @cached_property
    def _groups(self) -> tuple[_Alike, _Alike, _Alike, _Alike]:
        def maker(part: Profile) -> Hashable:
            return part.parameter_set.manufacturer or part.parameter_set.source.sha256

        kinds, features, boards, makers = (_Alike(self._parts, own) for own in (_kind, _features, _board, maker))
        return kinds, features, boards, makers

    def _guaranteed(self, need: Requirement, among: NDArray[np.bool_]) -> Numbers:
        """What each part offers where a requirement asks, whatever its level; NaN where it is not sure."""
        question = need.topic, need.bound, need.conditions, need.level.base, need.slack is None
        count = len(self._parts)
        values, asked = self._values.setdefault(question, (np.full(count, np.nan), np.zeros(count, bool)))
        lenient = replace(need, level=Level(-need.bound.sign * _ANY, need.level.base))
        for place in np.flatnonzero(among & ~asked).tolist():
            check = hold(lenient, self._parts[place])
            values[place] = check.value if check.status is Status.MET or check.ground is Ground.FLAGGED else np.nan
        asked |= among
        return values

    def _in_order(self, reference: Profile, needs: Sequence[Requirement]) -> Iterator[tuple[Profile, bool]]:
        """The parts for the reference's job, the most promising first, and whether each may be a second source."""
        words, (*_, boards, makers), everything = self._words, self._groups, np.ones(len(self._parts), bool)
        fit = boards.ask(reference, lambda part: list(Fit).index(fitting(reference, part, words).fit), everything)
        own = makers.ask(reference, lambda part: _is_own(reference.parameter_set, part.parameter_set), everything) > 0
        ranks = np.array([[answers_rank(f, e) for e in (Electrical.MEETS, Electrical.FALLS_SHORT)] for f in Fit])
        differs, too_weak = fit == list(Fit).index(Fit.DIFFERS), list[int]()
        for group in (~differs, differs):  # The second is seldom reached.
            harm = self._harm(reference, group)
            among = group & (harm < Harm.INCOMPATIBLE)
            short, apart = self._shortfalls(reference, needs, among)
            answers = ranks[fit.astype(int), (short > 0).astype(int)]
            may_serve = (answers == 0) & (harm < Harm.FEATURE) & ~own
            order = np.lexsort((apart, harm + Harm.MAIN_LIMIT * short, own, answers, ~may_serve))
            yield from ((self._parts[at], bool(may_serve[at])) for at in order[(among & (short < np.inf))[order]])
            too_weak += order[(among & (short == np.inf))[order]].tolist()
        yield from ((self._parts[at], False) for at in too_weak)

    def _harm(self, reference: Profile, among: NDArray[np.bool_]) -> Numbers:
        """That of each part's worst point on its cell count, its set values and its features."""
        harm = np.zeros(len(self._parts))
        for groups, points in zip(self._groups, (kind_points, feature_points), strict=False):

            def worst(part: Profile, points: Callable[..., Iterator[Point]] = points) -> float:
                return float(max((point.harm for point in points(reference, part, self._words)), default=0.0))

            harm = np.fmax(harm, groups.ask(reference, worst, among & (harm < Harm.INCOMPATIBLE)))
        return harm

    def _shortfalls(
        self, reference: Profile, needs: Sequence[Requirement], among: NDArray[np.bool_]
    ) -> tuple[Numbers, Numbers]:
        """How badly each part falls short, infinitely where it is far too weak; and how far apart their limits are."""
        short, apart = np.zeros(len(self._parts)), np.zeros(len(self._parts))
        for need in needs:
            if need.main and need.source and is_asked(need, reference, reference):
                size = abs(need.level.value) or 1.0
                share = need.bound.sign * (self._guaranteed(need, among & (short < np.inf)) - need.level.value) / size
                is_short = share < -(need.slack or 0.0) - _ROUNDING
                short += np.where(is_short, 1 + np.fmin(-share, 1), np.isnan(share) * (need.slack is None))
                apart += np.fmin(np.abs(share), 1)
                if need.bound is Bound.AT_LEAST and need.source.rule.least_share:
                    short[1 + share < need.source.rule.least_share - _ROUNDING] = np.inf
        return short, apart

    def _varied(self, reference: Profile, needs: Sequence[Requirement]) -> Iterator[tuple[Profile, bool]]:
        """In order, but without the reference, and with a family's further parts last, unless one may serve."""
        own, seen, further = reference.parameter_set, set[str](), list[tuple[Profile, bool]]()
        for part, may_serve in self._in_order(reference, needs):
            digest = part.parameter_set.source.sha256
            if (part.parameter_set.part, digest) == (own.part, own.source.sha256):
                continue
            if digest in seen and not may_serve:
                further.append((part, may_serve))
            else:
                yield part, may_serve
            seen.add(digest)
        yield from further

    def best(self, reference: Profile, count: int) -> list[Alternate]:
        """Up to `count` alternates: second sources first, then by the two answers, then other makers' first.

        One that falls short and is not known to fit is given only for want of any better.
        """
        needs, found, is_replaceable = requirements_of(reference), list[Alternate](), None
        for judged, (part, may_serve) in enumerate(self._varied(reference, needs)):
            if judged >= count + _SPARE * may_serve:
                if not may_serve or any(one.is_second_source for one in found):
                    break
                if is_replaceable is None:  # Nothing meets a reference whose own limits were not all read.
                    is_replaceable = judge(reference, needs, reference, self._words).electrical is Electrical.MEETS
                if not is_replaceable:
                    break
            candidate, own = judge(reference, needs, part, self._words), part.parameter_set
            if candidate.verdict is not Verdict.NOT_ALTERNATE:
                found.append(Alternate(candidate, own, _is_own(reference.parameter_set, own)))
            if judged + 1 >= count and not may_serve:
                break
        near = [o for o in found if o.candidate.fit is Fit.SAME or o.candidate.electrical is not Electrical.FALLS_SHORT]
        return sorted(near or found, key=_order)[:count]
