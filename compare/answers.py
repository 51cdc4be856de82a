"""Which of the candidate's rows answer a row of the reference, and how well.

Nothing is left out: a row that is not shown to be as good is a difference or a gap.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from enum import StrEnum
from functools import cache
from typing import NamedTuple

from ..schema.model import Origin, Section
from .conditions import conditions_differ
from .function import lacking
from .limits import OUTSIDE, Relation, relate, rests_on_unknown, typical_only
from .lineup import Pair
from .profile import Entry, Fets, Presence, Profile
from .rules import current_keys
from .stress import Standing, named_settings, standing


class Remark(StrEnum):
    """What there is to say of a row, beyond a limit that lies outside. The gaps come first, the gravest first."""

    NEEDS_FET_RESISTANCE = "needs_fet_resistance"
    UNREVIEWED = "unreviewed"
    NO_NUMBER = "no_number"
    NOT_GIVEN = "not_given"
    LIMIT_NOT_GIVEN = "limit_not_given"
    TYPICAL_ONLY = "typical_only"
    NARROWER_TEMPERATURE = "narrower_temperature"
    EASIER_CONDITIONS = "easier_conditions"
    OTHER_CONDITIONS = "other_conditions"
    ONLY_CANDIDATE = "only_candidate"
    CONDITIONS_DIFFER = "conditions_differ"
    HARSHER_CONDITIONS = "harsher_conditions"
    TYPICALS_COMPARED = "typicals_compared"
    ALSO_GIVEN = "also_given"
    NOT_COMPARED = "not_compared"


NOTES = frozenset(list(Remark)[list(Remark).index(Remark.CONDITIONS_DIFFER) :])


class Answer(NamedTuple):
    """The outcome for one row. `theirs` and `relation` are set where a limit is shown to be outside, or no worse."""

    entry: Entry
    remark: Remark | None = None
    theirs: Entry | None = None
    relation: Relation | None = None

    @property
    def is_outside(self) -> bool:
        """Whether it is a difference."""
        return self.relation in OUTSIDE

    @property
    def is_met(self) -> bool:
        """Whether it is neither a difference nor a gap."""
        return self.relation is not None and not self.is_outside


def judged_elsewhere(ours: Entry, theirs: Entry | None, reference: Profile, candidate: Profile) -> bool:
    """A threshold is judged once: in volts if both sense volts, else in amperes; by release, not by hysteresis."""
    if ours.rule.repeats:
        if theirs is None:
            return ours.parameter.origin is Origin.DERIVED or any(
                ours.topic in row.derived_from for row in reference.first.values()
            )
        return Origin.DERIVED in (ours.parameter.origin, theirs.parameter.origin)
    if ours.through:
        return theirs is None or ours.parameter.derived_from[0] in candidate.first
    if ours.topic == "on_resistance" and candidate.fets is Fets.EXTERNAL:
        return theirs is None
    amperes = current_keys().get(ours.topic or "")
    return theirs is None and amperes in reference.first and amperes in candidate.first


def _answer(ours: Entry, theirs: Entry, reference: Profile, candidate: Profile) -> Answer:
    """One row against one."""
    a, b = ours.parameter, theirs.parameter
    if a.needs_review or b.needs_review:
        return Answer(ours, Remark.UNREVIEWED)
    if a.key and (rests_on_unknown(a) or rests_on_unknown(b)):
        return Answer(ours, Remark.NO_NUMBER)
    relation = relate(ours.judged, theirs.judged, ours.goal)
    tested = standing(ours.stress, theirs.stress, ours.rule)
    differ = a.conditions != b.conditions and conditions_differ(a, b)
    if relation in OUTSIDE:
        # Worse in a harsher test, it may still be as good in the reference's.
        if ours.rule.harsher is not None and tested in (Standing.HARSHER, Standing.OTHER):
            return Answer(ours, Remark.OTHER_CONDITIONS)
        return Answer(ours, Remark.CONDITIONS_DIFFER if differ else None, theirs, relation)
    if tested in (Standing.EASIER, Standing.OTHER):
        if ours.stress._replace(temperature=theirs.stress.temperature) == theirs.stress:
            return Answer(ours, Remark.NARROWER_TEMPERATURE)
        return Answer(ours, Remark.EASIER_CONDITIONS if tested is Standing.EASIER else Remark.OTHER_CONDITIONS)
    if relation is Relation.UNKNOWN:
        return Answer(ours, Remark.LIMIT_NOT_GIVEN)
    unguaranteed = typical_only(a) and a.section is Section.ELECTRICAL
    if unguaranteed and ours.rule.needs_limits and not candidate.is_kin(reference):
        return Answer(ours, Remark.TYPICAL_ONLY)
    all_conditions_matter = ours.rule.harsher is None and not reference.rules.conditions_are_method
    if all_conditions_matter and conditions_differ(a, b, temperature=False):
        return Answer(ours, Remark.OTHER_CONDITIONS)
    if tested is Standing.HARSHER:
        return Answer(ours, Remark.HARSHER_CONDITIONS, theirs, relation)
    remark = Remark.CONDITIONS_DIFFER if differ else Remark.TYPICALS_COMPARED if unguaranteed else None
    return Answer(ours, remark, theirs, relation)


def _quantity(entry: Entry) -> Hashable:
    row = entry.parameter
    return entry.topic or (row.section, row.name, row.symbol)


def _grade_of(entry: Entry) -> Hashable:
    """Rows that agree in this are one limit in several grades, bins or packages."""
    return entry.parameter.unit, entry.stress, named_settings(entry.parameter)


@cache
def _counterparts() -> dict[str, str]:
    return current_keys() | {amperes: volts for volts, amperes in current_keys().items()}


def _absence(ours: Entry, other: Profile, remark: Remark) -> Answer:
    if ours.primary and _counterparts().get(ours.topic or "") in other.first:
        return Answer(ours, Remark.NEEDS_FET_RESISTANCE)
    row = ours.parameter
    return Answer(ours, remark if row.has_value or row.expressions or row.needs_review else Remark.NOT_COMPARED)


def _grouped(entries: Sequence[Entry], by: Callable[[Entry], Hashable]) -> dict[Hashable, list[Entry]]:
    groups = defaultdict(list)
    for entry in entries:
        groups[by(entry)].append(entry)
    return groups


class _Offers:
    """The candidate's rows, to be searched for answers. `used` has the identities of those that gave one."""

    def __init__(self, reference: Profile, candidate: Profile, left: Sequence[Entry]) -> None:
        self._parts, self._left = (reference, candidate), _grouped(left, _quantity)
        self._tests: dict[str | None, dict[Hashable, list[Entry]]] = {}
        self.used: set[int] = set()

    def _worst(self, ours: Entry, grades: Sequence[Entry]) -> Answer:
        """Whichever grade is delivered must do."""
        answers = (_answer(ours, entry, *self._parts) for entry in grades)
        return min(answers, key=lambda answer: (not answer.is_outside, answer.is_met))

    def _other_tests(self, ours: Entry) -> Iterable[list[Entry]]:
        if ours.topic not in self._tests:
            self._tests[ours.topic] = _grouped([e for e in self._parts[1].entries if e.topic == ours.topic], _grade_of)
        return self._tests[ours.topic].values()

    def best(self, ours: Entry, theirs: Entry | None) -> Answer | None:
        """The answer of the row's counterpart, unless another test of the same key says more."""
        tests = []
        if theirs:
            unpaired = self._left.get(_quantity(theirs), ())
            tests.append([theirs, *(entry for entry in unpaired if _grade_of(entry) == _grade_of(theirs))])
        if ours.rule.harsher is not None and not (theirs and ours.stress == theirs.stress):
            tests += self._other_tests(ours)
        if not tests:
            return None
        found = ((self._worst(ours, grades), grades) for grades in tests)
        answer, grades = min(found, key=lambda pair: (not pair[0].is_met, not pair[0].is_outside))
        self.used.update(map(id, grades))
        return answer


def _further(entry: Entry, reference: Profile) -> Remark:
    """A further row of a key that both have is harmless if another test explains it, or if it is no worse."""
    alike = [ours for ours in reference.entries if ours.topic == entry.topic and ours.stress == entry.stress]
    inside = (relate(ours.judged, entry.judged, ours.goal) not in OUTSIDE for ours in alike)
    return (
        Remark.ALSO_GIVEN if not alike or (any(inside) and not entry.parameter.needs_review) else Remark.ONLY_CANDIDATE
    )


def _told_of(names: Sequence[str], entry: Entry) -> bool:
    """Whether the row belongs to one of these protections, whose absence has a reason of its own."""
    return any((entry.topic or "").startswith(f"{name}_") for name in names)


def answers(reference: Profile, candidate: Profile, pairs: Sequence[Pair], left: Sequence[Entry]) -> Iterator[Answer]:
    """The outcome for each row of either part. `left` are the candidate's rows without a counterpart."""
    offers, missing = _Offers(reference, candidate, left), lacking(reference, candidate)
    for ours, theirs in pairs:
        if judged_elsewhere(ours, theirs, reference, candidate):
            continue
        if answer := offers.best(ours, theirs):
            yield answer
        elif not _told_of(missing, ours):
            yield _absence(ours, candidate, Remark.NOT_GIVEN)
    added = [name for name in lacking(candidate, reference) if reference.protections[name] is Presence.NONE]
    for entry in left:
        if id(entry) in offers.used or _told_of(added, entry) or judged_elsewhere(entry, None, candidate, reference):
            continue
        if entry.parameter.key in reference.first:
            yield Answer(entry, _further(entry, reference))
        elif (answer := _absence(entry, reference, Remark.ONLY_CANDIDATE)).remark is not Remark.NEEDS_FET_RESISTANCE:
            yield answer
