"""The answers in words, as every format gives them."""

from collections.abc import Sequence

from ...compare.alternates.candidate import Candidate, Electrical
from ...compare.point import Kind, Point
from ...compare.result import Comparison
from ...compare.words import Words
from . import view

BULLETS = {Kind.SHORTFALL: "-", Kind.DIFFERENCE: "≠", Kind.GAP: "?", Kind.ASSUMPTION: "~"}
_NAMED = 4


def two_answers(candidate: Candidate, words: Words) -> str:
    """`fits · falls short`."""
    electrical = words(f"electrical.{candidate.electrical}")
    if candidate.electrical is Electrical.INCOMPATIBLE:
        return electrical
    return f"{words(f'fit.{candidate.fit}')} · {electrical}"


def named(points: Sequence[Point], words: Words) -> str:
    """What some points are about."""
    return words.join((point.label or point.text for point in points), _NAMED)


def best(comparison: Comparison, words: Words) -> str:
    """Which of several candidates to take, and why; nothing where there is only one."""
    if len(comparison.candidates) < 2:
        return ""
    if (chosen := comparison.best) is None:
        return words("best.none")
    rivals = [c for c in comparison.candidates if (c.fit, c.electrical) == (chosen.fit, chosen.electrical)]
    why = "clear" if not chosen.points else "least_harm" if len(rivals) > 1 else "answers"
    answer = two_answers(chosen, words)
    if found := view.standing(comparison, chosen.part):
        answer = words("text.but", verdict=answer, standing=words(f"standing.{found}"))
    weighty = [point for point in chosen.all_points if point.kind != "assumption"] or chosen.all_points
    return words(f"best.{why}", part=chosen.part, answers=answer, points=named(weighty, words))


def rows_of(point: Point, comparison: Comparison) -> dict[int, str]:
    """The place and label of each row of the table that a point rests on."""
    sources = {check.requirement.source for check in point.checks}
    return {
        place: row.label
        for place, row in enumerate(comparison.rows)
        if (row.source in sources if sources else point.key and row.key == point.key)
    }
