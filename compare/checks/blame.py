"""Whether an inconsistency may be chipx's own misreading rather than the datasheet's."""

import re

from ...schema.evidence import Evidence
from ...schema.model import DoubtCode, Parameter, ParameterSet, Unread
from ...schema.units import parse_unit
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
_HARD_NOTATION = re.compile(r"[\^±×]\s*[{\d.]|\d\s*[eE][-+]?\d")
_NUMBER = re.compile(r"[-+−]?\d*\.?\d+")
_OWN_UNIT = re.compile(r"[-+−]?[\d.,]+\s*([^\d\s]+)")


def _beside(unread: Unread, place: Evidence) -> bool:
    if unread.page or place.page:
        return unread.page == place.page
    return unread.line is None or place.line is None or abs(unread.line - place.line) <= _TABLE_LINES


def _has_units_of_its_own(row: Parameter) -> bool:
    """A value cell names another unit than the row's: it is a condition, or the row took a neighbour's unit."""
    units = (parse_unit(match[1]) for cell in row.evidence.cells if (match := _OWN_UNIT.match(cell)))
    return any(unit and unit.base != row.unit for unit in units)


def _is_hard_to_read(row: Parameter) -> bool:
    """Powers of ten, tolerances and mixed units are misread more often than misprinted. So is Ω, as a W."""
    cells = row.evidence.cells
    lost_omega = row.unit == "ohm" and any(cell.endswith("W") for cell in cells)
    two_units = any(len(words := cell.split()) > 1 and all(map(parse_unit, words)) for cell in cells)
    return lost_omega or two_units or _has_units_of_its_own(row) or any(map(_HARD_NOTATION.search, cells))


def _shows_disorder(row: Parameter) -> bool:
    """Its numbers stand in cells of their own and fall from left to right. If not, columns or prose were misread."""
    numbers = [float(match[0].replace("−", "-")) for cell in row.evidence.cells if (match := _NUMBER.match(cell))]
    return numbers != sorted(numbers)


def _is_doubted(row: Parameter, code: str) -> bool:
    """Only the rules about a single row take flagged ones. A flag without a reason counts as a doubt."""
    if code not in _OWN_DOUBTS or not row.needs_review:
        return False
    doubts = {doubt.code for doubt in row.doubts}
    if DoubtCode.OUT_OF_ORDER in doubts and not _shows_disorder(row):
        return True
    return _is_hard_to_read(row) or doubts != _OWN_DOUBTS[code]


def may_be_misread(parameter_set: ParameterSet, code: str, problem: Problem) -> bool:
    """The rule is unsure, or one of its rows is doubted for another reason or stands where figures were left unread."""
    source = parameter_set.source
    if problem.unsure:
        return True
    if code in _ABSENCES:
        return bool(source.unread)
    rows = [row for row in parameter_set.parameters if row.evidence in problem.evidence]
    return any(_is_doubted(row, code) or any(_beside(left, row.evidence) for left in source.unread) for row in rows)
