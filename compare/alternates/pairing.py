"""Which row of one part stands beside which of another, where no check says."""

from collections.abc import Callable, Sequence

from ...schema.conditions import test_figures
from ..requirement.entry import Entry
from ..requirement.profile import are_one_quantity

Pair = tuple[Entry, Entry | None]
# Each pass pairs, among rows of one quantity, what the earlier ones left.
_PASSES: tuple[Callable[[Entry], object], ...] = (
    lambda entry: (entry.parameter.name, entry.parameter.conditions, entry.parameter.temperature),
    lambda entry: (entry.conditions, test_figures(entry.parameter)),
    lambda entry: entry.conditions,
    lambda entry: entry.conditions.temperature,
    lambda entry: None,
)


def paired(ours: Sequence[Entry], theirs: Sequence[Entry]) -> tuple[list[Pair], list[Entry]]:
    """Each of our entries with its counterpart, and those of theirs that are left."""
    free: dict[object, list[Entry]] = {}
    for entry in theirs:
        free.setdefault((entry.topic, entry.parameter.unit), []).append(entry)
    rivals = {
        a: [
            b
            for b in free.get((a.topic, a.parameter.unit), ())
            if a.topic or are_one_quantity(a.parameter, b.parameter)
        ]
        for a in ours
    }
    found: dict[Entry, Entry] = {}
    taken: set[Entry] = set()
    for mark in _PASSES:
        for a in (a for a in ours if a not in found and rivals[a]):
            if b := next((b for b in rivals[a] if b not in taken and mark(b) == mark(a)), None):
                found[a] = b
                taken.add(b)
    return [(a, found.get(a)) for a in ours], [b for b in theirs if b not in taken]
