"""How one part's limits stand to the reference's."""

import math
import re
from dataclasses import replace
from enum import StrEnum
from functools import lru_cache

from ..schema.alternate_rules import Better
from ..schema.formula import parse_formula
from ..schema.model import BOUNDS, Expressions, Parameter, Section
from ..schema.units import display_unit, format_number

_SUPPLY = re.compile(r"V(?:CC|BAT|IN)(?![A-Z])")


class Relation(StrEnum):
    """A value beside the reference's. `unknown`: it lacks a limit that the reference gives."""

    SAME = "same"
    INSIDE = "inside"
    BETTER = "better"
    HIGHER = "higher"
    LOWER = "lower"
    WIDER = "wider"
    NARROWER = "narrower"
    UNKNOWN = "unknown"
    MISSING = "missing"
    EXTRA = "extra"


OUTSIDE = frozenset({Relation.HIGHER, Relation.LOWER, Relation.WIDER, Relation.NARROWER})


def relate(reference: Parameter, candidate: Parameter, goal: Better) -> Relation:
    """The candidate's relation to the reference."""
    if reference.unit != candidate.unit:
        return Relation.UNKNOWN
    if same_values(reference, candidate):
        return Relation.SAME
    if reference.expressions and candidate.expressions:
        reference, candidate = _from_common_base(reference, candidate)
    if goal is Better.WIDER:
        return _cover(reference, candidate)
    if goal is Better.HIGHER:
        mirrored = _window(_mirrored(reference), _mirrored(candidate), Better.LOWER, signed=True)
        return Relation.LOWER if mirrored is Relation.HIGHER else mirrored
    return _window(reference, candidate, goal)


def by_magnitude(row: Parameter, goal: Better) -> Parameter:
    """A row of a P-channel or PNP part without its signs. Makers put a lone negative limit in either column."""
    given = [value for value in row.values if value is not None]
    if row.unit == "degC" or not given or max(given) > 0 or min(given) == 0 or row.expressions:
        return row
    low, typ, high = (None if value is None else abs(value) for value in row.values)
    if low is not None and high is not None:
        low, high = high, low
    elif goal is Better.HIGHER:
        low, high = _given(low, high), None
    elif goal in (Better.LOWER, Better.WIDER):
        low, high = None, _given(low, high)
    return replace(row, min=low, typ=typ, max=high)


def _mirrored(row: Parameter) -> Parameter:
    """Upside down, so that a floor is a ceiling. A lone maximum, as in `output current: max 1 A`, is the floor."""
    floor = row.max if row.min is None and row.typ is None else row.min
    typ, top = (None if value is None else -value for value in (row.typ, floor))
    return replace(row, min=None, typ=typ, max=top, expressions=Expressions(max=_formula(row, "min")))


def _from_common_base(a: Parameter, b: Parameter) -> tuple[Parameter, Parameter]:
    """`VDD-28` and `VCC-12` are compared as -28 and -12; `0.7*VDD` and `0.8*VDD` as 0.7 and 0.8."""
    numbers: tuple[dict[str, float], dict[str, float]] = {}, {}
    for bound in BOUNDS:
        ours, theirs = (parse_formula(_formula(row, bound) or "") for row in (a, b))
        if ours and theirs and ours.symbol == theirs.symbol:
            if ours.factor == theirs.factor:
                numbers[0][bound], numbers[1][bound] = ours.apply(0, None), theirs.apply(0, None)
            elif ours.offset == theirs.offset:
                numbers[0][bound], numbers[1][bound] = float(ours.factor), float(theirs.factor)
    a, b = (
        replace(row, min=n.get("min", row.min), typ=n.get("typ", row.typ), max=n.get("max", row.max))
        for row, n in zip((a, b), numbers, strict=True)
    )
    return a, b


def rests_on_unknown(row: Parameter) -> bool:
    """Whether the row gives no number, nor a bound relative to a supply: two such rows may look alike and differ."""
    formulas = (parse_formula(_formula(row, bound) or "") for bound in BOUNDS)
    return not row.has_value and not any(formula and formula.symbol in ("VDD", "VSS") for formula in formulas)


def same_values(a: Parameter, b: Parameter) -> bool:
    """Whether two rows give the same bounds. `VDD+0.3` and `VCC+0.3` are the same."""
    if a.values != b.values and any(
        (x is None) != (y is None) or _above(x, y) or _above(y, x) for x, y in zip(a.values, b.values, strict=True)
    ):
        return False
    return a.expressions == b.expressions or all(_formula(a, bound) == _formula(b, bound) for bound in BOUNDS)


def typical_only(row: Parameter) -> bool:
    """Whether the row guarantees nothing."""
    return row.min is None and row.max is None and row.typ is not None


def limits_text(row: Parameter) -> str:
    """`4.25/4.3/4.35 V`, `-0.3..6 V` or `typ 3 A`, with formulas where bounds were printed as such."""
    return _limits_text(row.values, row.unit, row.expressions)


@lru_cache(maxsize=4096)
def _limits_text(values: tuple[float | None, ...], base: str | None, expressions: Expressions | None) -> str:
    unit, power = display_unit(base, *values)
    texts = bound_texts(values, expressions, power)
    given = {bound: text for bound, text in zip(BOUNDS, texts, strict=True) if text}
    if len(given) == 1:
        numbers = " ".join(*given.items())
    elif "typ" in given:
        numbers = "/".join(text or "-" for text in texts)
    else:
        numbers = "..".join(given.values()) or "-"
    return f"{numbers} {unit}".rstrip()


def bound_texts(values: tuple[float | None, ...], expressions: Expressions | None, power: int) -> tuple[str, ...]:
    """Min, typ and max over ten to the `power`: a number, else the printed formula, else nothing."""
    return tuple(
        format_number(value, power) if value is not None else getattr(expressions, bound, None) or ""
        for bound, value in zip(BOUNDS, values, strict=True)
    )


def _above(a: float | None, b: float | None) -> bool:
    return a is not None and b is not None and a > b and not math.isclose(a, b, rel_tol=1e-9)


def _formula(row: Parameter, bound: str) -> str | None:
    text = getattr(row.expressions, bound, None) if getattr(row, bound) is None else None
    if text is None:
        return None
    return _SUPPLY.sub("VDD", text.replace(" ", "").upper()).replace("GND", "VSS").replace("MV", "mV")


def _given(*values: float | None) -> float | None:
    return next((value for value in values if value is not None), None)


def _left_open(reference: Parameter, candidate: Parameter, bound: str) -> bool:
    """Whether the reference gives this bound and the candidate nothing that can be set against it."""
    if getattr(reference, bound) is not None:
        return getattr(candidate, bound) is None
    return _formula(reference, bound) not in (None, _formula(candidate, bound))


def _lone_negative(reference: Parameter, candidate: Parameter) -> Relation | None:
    """A lone negative limit may be meant by magnitude, so that no change to it can be called harmless."""
    if (reference.min is None) == (reference.max is None) or reference.expressions:
        return None
    ours, theirs = (reference.min, candidate.min) if reference.max is None else (reference.max, candidate.max)
    if not _above(0, ours):
        return None
    return Relation.HIGHER if _above(theirs, ours) else Relation.LOWER if _above(ours, theirs) else None


def _window(reference: Parameter, candidate: Parameter, goal: Better, *, signed: bool = False) -> Relation:
    floor_matters = goal is not Better.LOWER
    # Where the reference leaves a side open, its typical value is all that there is to go by.
    typical = reference.typ if goal is not Better.INSIDE or typical_only(reference) else None
    if reference.max is None:
        higher = _above(_given(candidate.typ, candidate.min), typical)
    else:
        higher = _above(_given(candidate.max, candidate.typ, candidate.min), reference.max)
    if reference.min is None:
        lower = _above(typical, _given(candidate.typ, candidate.max))
    else:
        lower = _above(reference.min, _given(candidate.min, candidate.typ, candidate.max))
    floor_matters |= reference.min is not None and reference.min < 0 < (reference.max or 0)  # As in ±100 nA.
    if higher or (lower and floor_matters):
        return Relation.WIDER if higher and lower else Relation.HIGHER if higher else Relation.LOWER
    if not signed and (changed := _lone_negative(reference, candidate)):
        return changed
    needed = ["min", "max"] if floor_matters else ["max"]
    if reference.min is None and reference.max is None and not lower:
        needed.append("typ")
    if not reference.has_value or any(_left_open(reference, candidate, bound) for bound in needed):
        return Relation.UNKNOWN
    return Relation.BETTER if lower or typical_only(reference) else Relation.INSIDE


def _cover(reference: Parameter, candidate: Parameter) -> Relation:
    higher = _above(candidate.min, reference.min)
    ours, theirs = (row.typ if typical_only(row) else row.max for row in (reference, candidate))
    lower = _above(ours, theirs)
    if higher or lower:
        return Relation.NARROWER if higher and lower else Relation.HIGHER if higher else Relation.LOWER
    if changed := _lone_negative(reference, candidate):
        return changed
    top_open = theirs is None if ours is not None else _left_open(reference, candidate, "max")
    either_way = reference.section is Section.ESD and candidate.min is None  # 2 kV is ±2 kV.
    if top_open or not reference.has_value or (_left_open(reference, candidate, "min") and not either_way):
        return Relation.UNKNOWN
    return Relation.SAME if ours == theirs and (either_way or reference.min == candidate.min) else Relation.BETTER
