"""What a reference part requires of whatever replaces it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ...schema.alternate_rules import Better
from ...schema.conditions import ROOM, Conditions
from .entry import Bound, Entry
from .hold import Requirement, by_conditions
from .profile import Profile

ALIKE = 0.1  # Typical values within this share of each other are alike, unless the key's rule says otherwise.
_BOUNDS = {Better.LOWER: (Bound.AT_MOST,), Better.HIGHER: (Bound.AT_LEAST,)}


def _of_grades(grades: Sequence[Entry], *, main: bool) -> Iterator[Requirement]:
    """A name that is sold in several grades guarantees only what the weakest does."""
    head = grades[0]
    grades = [entry for entry in grades if not entry.parameter.needs_review] or grades
    open_sides = []
    sides = zip(Bound, ("min", "max"), strict=True)
    deciding = [bound for bound, side in sides if main and head.rule.decided_by in (None, side)]
    for bound in _BOUNDS.get(head.goal, tuple(Bound)):
        limits = [(level, entry) for entry in grades if (level := entry.limit(bound))]
        if not limits:
            open_sides.append(bound)
            continue
        level, entry = min(limits, key=lambda found: bound.sign * found[0].value)
        # The foot of a rating such as -0.3 to 6 V is nothing that a design is sized on.
        is_foot = head.goal is Better.WIDER and bound is Bound.AT_MOST and (level.value <= 0 or bool(level.base))
        decides = bound in deciding and not is_foot
        yield Requirement(
            topic=head.topic, bound=bound, level=level, conditions=head.conditions, source=entry, main=decides
        )
    # A window that is open on one side says nothing of that side, unless its typical value must stay put.
    if head.topic and (len(open_sides) > 1 or head.goal is not Better.INSIDE):
        for bound in open_sides:
            typicals = ((entry.typical, entry) for entry in grades if entry.typical)
            if found := min(typicals, key=lambda found: bound.sign * found[0].value, default=None):
                yield Requirement(
                    topic=head.topic, bound=bound, level=found[0], conditions=head.conditions, source=found[1],
                    slack=head.rule.alike or ALIKE, main=bound in deciding,
                )  # fmt: skip


def _main_conditions(groups: dict[Conditions, list[Entry]]) -> list[Conditions]:
    """Those of the steady limits at 25 °C; failing each of these, the nearest, such as the longest pulse."""
    chosen = list(groups)
    for keep in (
        lambda c: any(entry.at_least or entry.at_most for entry in groups[c]),
        lambda c: c.holds_at_room,
        lambda c: c.temperature == ROOM,
        lambda c: c.duration is None,
    ):
        chosen = list(filter(keep, chosen)) or chosen
    longest = max(conditions.duration or 0 for conditions in chosen)
    chosen = [conditions for conditions in chosen if (conditions.duration or 0) == longest]
    return chosen if chosen[0].holds_at_room and not groups[chosen[0]][0].rule.first_decides else chosen[:1]


def _of_topic(entries: Sequence[Entry], *, main: bool) -> Iterator[Requirement]:
    groups = by_conditions(entries)
    deciding = _main_conditions(groups) if main else []
    for conditions, grades in groups.items():
        for requirement in _of_grades(grades, main=conditions in deciding):
            if requirement.main and conditions.holds_at_room and conditions.temperature != ROOM:
                yield replace(requirement, conditions=conditions._replace(temperature=ROOM))
                yield replace(requirement, main=False)
            else:
                yield requirement


def main_topics(part: Profile) -> list[str]:
    """The keys that a design is sized on."""
    return list(part.rules.deciding or part.device.all_keys)


def requirements_of(part: Profile) -> list[Requirement]:
    """Every limit of the part, the main ones first. For a main key that it lacks, another may stand in."""
    main = {key: entries for key in main_topics(part) if (entries := part.offers(key))}
    found = [replace(need, topic=key) for key, entries in main.items() for need in _of_topic(entries, main=True)]
    done = {entries[0].topic for entries in main.values()}
    for topic, entries in part.topics.items():
        found += _of_topic(entries, main=False) if topic and topic not in done else ()
    others: dict[object, list[Entry]] = {}
    for entry in part.topics.get(None, ()):
        others.setdefault(part.offers(None, entry.parameter)[:1][0] if entry.parameter.name else entry, []).append(
            entry
        )
    return found + [need for entries in others.values() for need in _of_topic(entries, main=False)]
