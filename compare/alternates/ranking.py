"""Which of several candidates is the best."""

from ..fit.packages import Fit
from .candidate import Candidate, Electrical, Verdict

# A part that needs no new board goes before one that does, and a known answer before an open one that is no better.
_ANSWERS = [
    (Fit.SAME, Electrical.MEETS),
    (Fit.UNKNOWN, Electrical.MEETS),
    (Fit.SAME, Electrical.UNKNOWN),
    (Fit.SAME, Electrical.FALLS_SHORT),
    (Fit.UNKNOWN, Electrical.UNKNOWN),
    (Fit.UNKNOWN, Electrical.FALLS_SHORT),
    *((Fit.DIFFERS, electrical) for electrical in list(Electrical)[:-1]),
    *((fit, Electrical.INCOMPATIBLE) for fit in Fit),
]


def answers_rank(fit: Fit, electrical: Electrical) -> int:
    """0 for the best pair of answers."""
    return _ANSWERS.index((fit, electrical))


def rank(candidate: Candidate, *, fails: bool = False) -> tuple[object, ...]:
    """By the two answers, then by the harm of the points, then by how near the limits are. `fails`: the application."""
    harm = sum(point.harm / place for place, point in enumerate(candidate.all_points, 1))
    return (
        candidate.verdict is Verdict.NOT_ALTERNATE,
        fails,
        answers_rank(candidate.fit, candidate.electrical),
        round(harm, 3),
        -(candidate.similarity or 0.0),
        candidate.part,
    )
