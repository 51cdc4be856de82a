"""Checks of a parameter's numbers that need no knowledge of its key."""

from dataclasses import replace

from ...schema.model import BOUNDS, DoubtCode, Parameter, Section, doubted
from ..notation.vocabulary import Vocabulary

LEAST_CONFIDENCE = 0.9  # Of OCR's score; below it, misreadings are common.
_COLD_LIMITS = (10, 65)  # In degrees below zero: where ranges of storage and operation start.
_SUPPLY_FLOORS = (1, 4.75)  # In volts: a supply's rating may truly start between these.


def in_order(parameter: Parameter) -> Parameter:
    """Negative limits are often printed by magnitude. Any other disorder is a fault."""
    low, typ, high = parameter.values
    given = [value for value in parameter.values if value is not None]
    if given == sorted(given):
        return parameter
    if given == sorted(given, reverse=True) and given[-1] < 0 and (given[0] <= 0 or typ is None):
        return (
            replace(parameter, min=high, max=low, swapped=True)
            if low is not None and high is not None
            else replace(parameter, notes=(*parameter.notes, "limits are printed by magnitude"))
        )
    shown = ", ".join(
        f"{bound} {value:g}" for bound, value in zip(BOUNDS, parameter.values, strict=True) if value is not None
    )
    if low is not None and high is not None and low > high:
        parameter = replace(parameter, min=high, max=low, swapped=True)
    return doubted(parameter, DoubtCode.OUT_OF_ORDER, f"the limits are not in order as printed: {shown}")


def check_sign(parameter: Parameter, vocabulary: Vocabulary) -> Parameter:
    """No chip is harmed by 0 V, and none has to be stored above room temperature."""
    low = parameter.min
    if low is None or low <= 0 or (parameter.max is None and not parameter.expressions):
        return parameter
    if any(cell.lstrip().startswith("+") for cell in parameter.evidence.cells[:1]):
        return parameter
    kinds = vocabulary["rows"].found(f"{parameter.name} {parameter.symbol or ''}")
    rated = parameter.section is Section.ABSOLUTE_MAXIMUM
    cold = (
        parameter.unit == "degC"
        and _COLD_LIMITS[0] <= low <= _COLD_LIMITS[1]
        and (rated or (("storage" in kinds or "ambient" in kinds) and parameter.section is Section.RECOMMENDED))
    )
    if cold or (rated and parameter.unit == "V" and not _SUPPLY_FLOORS[0] <= low <= _SUPPLY_FLOORS[1]):
        return doubted(
            parameter, DoubtCode.SIGN_LOST, f"the range starts at +{low:g}; its minus sign was probably lost"
        )
    return parameter
