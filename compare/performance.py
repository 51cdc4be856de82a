"""The reasons that a part's limits give, and how near they are to the reference's."""

from collections import defaultdict
from collections.abc import Sequence

from ..schema.alternate_rules import Better
from ..schema.units import format_value
from .answers import NOTES, Remark, answers, judged_elsewhere
from .limits import Relation, limits_text
from .lineup import Pair, label_of, topic_order
from .profile import Entry, Profile
from .reason import Bearing, Reason
from .rules import current_keys
from .words import Words

_LISTED = 6
_LONGEST_LABEL = 44
_DECIDING_WEIGHT = 3


def limit_reasons(
    reference: Profile, candidate: Profile, pairs: Sequence[Pair], left: Sequence[Entry], words: Words
) -> list[Reason]:
    """A reason for each limit that lies outside the reference's, then the gaps and notes, grouped."""
    order, kind = topic_order(reference), reference.parameter_set.device_class
    found = sorted(answers(reference, candidate, pairs, left), key=lambda answer: order(answer.entry))
    reasons = []
    remarks: dict[Remark | None, list[Entry]] = defaultdict(list)
    for answer in found:
        remarks[answer.remark].append(answer.entry)
        if answer.is_outside and answer.theirs and answer.relation:
            label = label_of(answer.entry, words, kind)
            reasons.append(_difference(label, answer.entry, answer.theirs, answer.relation, words))
    for remark in Remark:
        if remark in remarks:
            labels = words.join((_short(label_of(entry, words, kind)) for entry in remarks[remark]), _LISTED)
            bearing = Bearing.NOTE if remark in NOTES else Bearing.GAP
            reasons.append(Reason(remark.value, bearing, words(f"limits.{remark}", rows=labels)))
    if converted := {e.through for a in found for e in (a.entry, a.theirs) if e and e.through}:
        ohms = words.join(format_value(value, "ohm") for value in sorted(converted))
        reasons.append(Reason("through_fets", Bearing.NOTE, words("limits.through_fets", resistance=ohms)))
    if within := sum(answer.is_met for answer in found):
        reasons.append(Reason("limits_inside", Bearing.MATCH, words("limits.inside", count=within)))
    return list(dict.fromkeys(reasons))


def _short(label: str) -> str:
    return label if len(label) <= _LONGEST_LABEL else label[: _LONGEST_LABEL - 3].rstrip() + "..."


def _difference(label: str, ours: Entry, theirs: Entry, relation: Relation, words: Words) -> Reason:
    row = ours.parameter
    covers = ours.goal is Better.WIDER
    message = words(
        "limits.rating" if covers else f"limits.{relation}",
        row=label,
        ours=limits_text(row),
        theirs=limits_text(theirs.parameter),
    )
    effect = words("effect.rating") if covers else _effect(ours.topic or "", relation, words)
    return Reason(f"limit_{relation}", Bearing.DIFFERENCE, message, ours.topic or row.symbol or row.name, effect)


def _effect(topic: str, relation: Relation, words: Words) -> str:
    if topic in current_keys():
        # A charge threshold in volts is negative: higher is a smaller current.
        if topic.startswith("charge_"):
            relation = {Relation.HIGHER: Relation.LOWER, Relation.LOWER: Relation.HIGHER}.get(relation, relation)
        topic = current_keys()[topic]
    directions = (Relation.HIGHER, Relation.LOWER) if relation is Relation.WIDER else (relation,)
    effects = [effect for direction in directions if (effect := words.get(f"{direction}.{topic}"))]
    return words("list.alternative").join(effects)


def _distance(ours: Entry, theirs: Entry | None) -> float:
    """0 for the same bounds, 1 for nothing in common. An outlier's step counts as far, else a factor of two."""
    if theirs is None or ours.parameter.unit != theirs.parameter.unit:
        return 1.0
    step = ours.rule.outlier_step
    apart = [
        0.5 if b is None else min(1.0, abs(a - b) / (2 * step if step else max(abs(a), abs(b), 1e-15) / 2))
        for a, b in zip(ours.judged.values, theirs.judged.values, strict=True)
        if a is not None
    ]
    return sum(apart) / len(apart) if apart else 0.0


def similarity(reference: Profile, candidate: Profile, pairs: Sequence[Pair]) -> float:
    """How close the candidate's values are to the reference's, from 0 to 1. Deciding keys count thrice."""
    total = weights = 0.0
    for ours, theirs in pairs:
        counts = ours.primary and ours.parameter.key if reference.rules.deciding else True
        if counts and not judged_elsewhere(ours, theirs, reference, candidate):
            weight = _DECIDING_WEIGHT if ours.topic in reference.rules.deciding else 1
            total += weight * _distance(ours, theirs)
            weights += weight
    return round(1 - total / weights, 3) if weights else 0.0
