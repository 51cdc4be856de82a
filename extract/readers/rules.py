"""The ruling lines of a drawn page, whether from a PDF or from OCR."""

from collections.abc import Sequence
from operator import itemgetter

from ..document import Rule

_SHORTEST_RULE = 5.0  # Points; a shorter stroke is a dash or a corner.


def merge_rules(rules: Sequence[Sequence[float]], snap: float = 2.2, join: float = 3.0) -> list[Rule]:
    """One rule for each line that the eye sees: makers draw it cell by cell, doubled or dashed."""
    groups: list[list[Sequence[float]]] = []
    for rule in sorted(rules, key=itemgetter(0)):
        if groups and rule[0] - groups[-1][0][0] <= snap:
            groups[-1].append(rule)
        else:
            groups.append([rule])
    merged: list[Rule] = []
    for group in groups:
        at = (group[0][0] + group[-1][0]) / 2
        spans = sorted(map(itemgetter(1, 2), group))
        start, end = spans[0]
        for low, high in spans:
            if low > end + join:
                merged.append(Rule(at, start, end))
                start, end = low, high
            elif high > end:
                end = high
        merged.append(Rule(at, start, end))
    return [rule for rule in merged if rule.end - rule.start > _SHORTEST_RULE]
