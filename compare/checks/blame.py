"""Whether an inconsistency may be chipx's own misreading rather than the datasheet's."""

from ...schema.evidence import Evidence
from ...schema.model import DoubtCode, Parameter, ParameterSet, Unread
from .problem import Problem

_TABLE_LINES = 15  # In a text file, what was left unread within this many lines is taken to be of the same table.
# The doubts that the extractor raises for the very fault that a code reports. Any other doubt is about the reading.
_OWN_DOUBTS = {
    "limits_out_of_order": {DoubtCode.OUT_OF_ORDER},
    "unit_mismatch": {DoubtCode.UNIT_MISMATCH},
    "sign_lost": {DoubtCode.SIGN_LOST},
}
# These codes say that something is in no table, which any unread place could disprove.
_ABSENCES = ("undefined_symbol",)


def _beside(unread: Unread, place: Evidence) -> bool:
    if unread.page or place.page:
        return unread.page == place.page
    return unread.line is None or place.line is None or abs(unread.line - place.line) <= _TABLE_LINES


def _is_doubted(row: Parameter, code: str) -> bool:
    """A row that was flagged without a reason counts as doubted."""
    if code not in _OWN_DOUBTS:
        return False  # The other rules take no flagged rows.
    return row.needs_review and not (row.doubts and {doubt.code for doubt in row.doubts} <= _OWN_DOUBTS[code])


def may_be_misread(parameter_set: ParameterSet, code: str, problem: Problem) -> bool:
    """One of its rows is doubted for another reason, or stands where figures were left unread."""
    unread = parameter_set.source.unread
    if code in _ABSENCES:
        return bool(unread)
    rows = [row for row in parameter_set.parameters if row.evidence in problem.evidence]
    return any(_is_doubted(row, code) or any(_beside(left, row.evidence) for left in unread) for row in rows)
