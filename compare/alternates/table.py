"""The side-by-side table. It shows the checks, so it cannot disagree with the points."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from ...schema.alternate_rules import Better
from ...schema.conditions import conditions_differ
from ...schema.device_classes import key_specs
from ...schema.model import Origin, Parameter, Section
from ...schema.ratings import ratings_for
from ..requirement.entry import Bound, Entry
from ..requirement.hold import Check
from ..requirement.of_part import main_topics
from ..requirement.profile import Profile
from ..requirement.text import row_label, same_values
from ..words import Words
from .candidate import Candidate
from .limits import Meaning, meaning_of
from .pairing import paired


class Relation(StrEnum):
    """A value beside the reference's. `unknown`: nothing shows it to be as good, or to be worse."""

    SAME = "same"
    INSIDE = "inside"
    BETTER = "better"
    HIGHER = "higher"
    LOWER = "lower"
    WIDER = "wider"
    NARROWER = "narrower"
    UNKNOWN = "unknown"
    MISSING = "missing"
    EXTRA = "extra"


OUTSIDE = frozenset({Relation.HIGHER, Relation.LOWER, Relation.WIDER, Relation.NARROWER})


@dataclass(frozen=True, slots=True)
class Value:
    """One part's place in a row. `relation` is None for the reference, and where no check is about the row."""

    parameter: Parameter | None
    relation: Relation | None = None
    conditions_differ: bool = False
    through: float | None = None  # The resistance through which a current was worked out from volts.


@dataclass(frozen=True, slots=True, kw_only=True)
class ComparedRow:
    """One quantity across all parts, the reference first. `primary` marks the first row of a key or rating.

    `deciding` rows are its class's main limits; `minor` ones are seldom of interest. `source` is the reference's entry.
    """

    key: str | None
    label: str
    section: Section
    unit: str | None
    primary: bool
    values: tuple[Value, ...]
    deciding: bool = False
    minor: bool = False
    source: Entry | None = None

    @property
    def differs(self) -> bool:
        """Whether any part's values or test conditions are not the reference's."""
        ours = self.values[0].parameter
        return any(
            value.conditions_differ
            or value.relation not in (None, Relation.SAME)
            or (ours and value.parameter and not same_values(ours, value.parameter))
            for value in self.values[1:]
        )


def _shown(ours: Entry, checks: Sequence[Check], candidate: Profile) -> tuple[Entry | None, Relation]:
    """The candidate's row that answers this one, and how: by its gravest check."""
    order = [
        Meaning.WORSE,
        Meaning.NOT_GUARANTEED,
        Meaning.UNREAD,
        Meaning.NEEDS_FETS,
        Meaning.MET,
        Meaning.NOT_COMPARED,
    ]
    meanings = [meaning_of(check, candidate) for check in checks]
    gravest = min(meanings, key=order.index)
    own = [check for check, meaning in zip(checks, meanings, strict=True) if meaning is gravest]
    theirs, bounds = own[0].entry, {check.requirement.bound for check in own}
    if theirs is None:
        return None, Relation.MISSING
    if gravest is Meaning.WORSE:
        if len(bounds) > 1:
            return theirs, Relation.NARROWER if ours.goal is Better.WIDER else Relation.WIDER
        return theirs, Relation.HIGHER if Bound.AT_MOST in bounds else Relation.LOWER
    if gravest is not Meaning.MET:
        return theirs, Relation.UNKNOWN
    if same_values(ours.parameter, theirs.parameter):
        return theirs, Relation.SAME
    gains = ours.goal not in (Better.INSIDE, Better.CENTRED) and any((check.margin or 0) > 0 for check in own)
    return theirs, Relation.BETTER if gains else Relation.INSIDE


def _column(reference: Profile, part: Profile, answer: Candidate) -> dict[Entry, tuple[Entry | None, Relation | None]]:
    """For each of the reference's entries the candidate's: the one that a check rests on, or else its counterpart."""
    checks: dict[Entry, list[Check]] = {}
    for check in answer.checks:
        if check.requirement.source:
            checks.setdefault(check.requirement.source, []).append(check)
    column: dict[Entry, tuple[Entry | None, Relation | None]] = {e: _shown(e, own, part) for e, own in checks.items()}
    used = {theirs for theirs, _ in column.values()}
    settled = {theirs for theirs, relation in column.values() if relation is not Relation.UNKNOWN}
    for ours, (theirs, relation) in column.items():  # A row under other conditions stands only where it answers.
        if relation is Relation.UNKNOWN and theirs in settled:
            column[ours] = None, Relation.MISSING
    rest = [entry for entry in reference.entries if entry not in column]
    for ours, theirs in paired(rest, [entry for entry in part.entries if entry not in used])[0]:
        same = theirs and same_values(ours.parameter, theirs.parameter)
        column[ours] = theirs, Relation.SAME if same else None if theirs else Relation.MISSING
    return column


def _value(ours: Entry | None, theirs: Entry | None, relation: Relation | None) -> Value:
    if theirs is None:
        return Value(None, relation)
    differ = ours is not None and conditions_differ(ours.parameter, theirs.parameter)
    return Value(theirs.parameter, relation, differ, theirs.through)


def line_up(parts: Sequence[Profile], answers: Sequence[Candidate], words: Words) -> list[ComparedRow]:
    """The rows of all parts: the main limits, then each table's other rows."""
    reference, kind = parts[0], parts[0].parameter_set.device_class
    slots = {entry: {0: _value(None, entry, None)} for entry in reference.entries}
    owners = dict.fromkeys(slots, reference)
    for index, (part, answer) in enumerate(zip(parts[1:], answers, strict=True), 1):
        column = _column(reference, part, answer)
        for ours, (theirs, relation) in column.items():
            slots[ours][index] = _value(ours, theirs, relation)
        used = {theirs for theirs, _ in column.values()}
        extras = [head for head, owner in owners.items() if owner is not reference]
        pairs, left = paired(extras, [entry for entry in part.entries if entry not in used])
        owners |= dict.fromkeys(left, part)
        for head, theirs in (*pairs, *zip(left, left, strict=True)):
            slots.setdefault(head, {})[index] = _value(None, theirs, Relation.EXTRA if theirs else None)
    main = {check.requirement.source for answer in answers for check in answer.checks if check.requirement.main}
    topics = list(dict.fromkeys((*main_topics(reference), *key_specs(kind), *ratings_for(kind), None)))
    places = {topic: place for place, topic in enumerate(topics)}

    def row(head: Entry) -> ComparedRow:
        return ComparedRow(
            key=head.parameter.key,
            label=row_label(head, owners[head], words),
            section=head.parameter.section,
            unit=head.parameter.unit,
            primary=head.topic is not None and owners[head].topics[head.topic][0] is head,
            values=tuple(slots[head].get(index, Value(None)) for index in range(len(parts))),
            deciding=head in main,
            minor=head.rule.minor,
            source=head if owners[head] is reference else None,
        )

    def place(head: Entry) -> tuple[int, int]:
        return -1 if head in main else list(Section).index(head.parameter.section), places.get(head.topic, len(places))

    def repeats(head: Entry) -> bool:
        """A hysteresis that no datasheet prints only repeats the rows of its thresholds."""
        rows = (value.parameter for value in slots[head].values() if value.parameter)
        return head.rule.repeats and all(own.origin is Origin.DERIVED for own in rows)

    return [row(head) for head in sorted(slots, key=place) if not repeats(head)]
