"""The verdict on one candidate: kind first, then the board, the protections and the limits."""

from collections.abc import Iterator

from .board import Fit, board_fit
from .function import function_reasons
from .kind import another_kind, cell_count_doubt, kind_gaps, opposite_polarity, too_little_known
from .lineup import match
from .performance import limit_reasons, similarity
from .profile import Profile
from .reason import Bearing, Candidate, Reason, Verdict
from .words import Words


def judge(reference: Profile, candidate: Profile, words: Words) -> Candidate:
    """Can `candidate` be fitted in place of `reference`?"""
    if reason := another_kind(reference, candidate, words):
        return Candidate(part=candidate.name, verdict=Verdict.NOT_ALTERNATE, reasons=(reason,))
    pairs, left = match(reference.entries, candidate.entries, firsts=reference.rules.conditions_are_method)
    if reason := opposite_polarity(reference, candidate, pairs, words):
        return Candidate(part=candidate.name, verdict=Verdict.NOT_ALTERNATE, reasons=(reason,))
    fit, board = board_fit(reference, candidate, words)
    doubt = too_little_known(reference, candidate, pairs, words)
    if doubt is None and fit >= Fit.UNKNOWN:
        doubt = cell_count_doubt(reference, candidate, words)
    if doubt:
        return Candidate(part=candidate.name, verdict=Verdict.UNDETERMINED, reasons=(doubt, *board))
    rest = [
        *kind_gaps(reference, candidate, words),
        *function_reasons(reference, candidate, words),
        *limit_reasons(reference, candidate, pairs, left, words),
        *_source_reasons(reference, candidate, words),
    ]
    order = list(Bearing)
    reasons = (board[0], *sorted([*board[1:], *rest], key=lambda reason: order.index(reason.bearing)))
    return Candidate(
        part=candidate.name,
        verdict=_verdict(fit, {reason.bearing for reason in reasons}),
        reasons=reasons,
        similarity=similarity(reference, candidate, pairs),
    )


def _source_reasons(reference: Profile, candidate: Profile, words: Words) -> Iterator[Reason]:
    for part in (reference, candidate):
        if unread := part.parameter_set.source.unread:
            yield Reason("unread", Bearing.GAP, words("kind.unread", part=part.name, count=len(unread)))
    if not (reference.parameter_set.device_class and candidate.parameter_set.device_class):
        yield Reason("tables_only", Bearing.NOTE, words("kind.tables_only"))


def _verdict(fit: Fit, bearings: set[Bearing]) -> Verdict:
    if fit is Fit.NO:
        return Verdict.FUNCTIONAL
    if fit is Fit.UNKNOWN:
        return Verdict.UNDETERMINED
    if Bearing.DIFFERENCE in bearings:
        return Verdict.PIN_COMPATIBLE
    return Verdict.UNDETERMINED if Bearing.GAP in bearings else Verdict.DROP_IN
