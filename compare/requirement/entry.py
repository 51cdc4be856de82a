"""A row as the judge sees it: what it guarantees, and under which conditions."""

import re
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Context, Decimal
from enum import StrEnum
from typing import NamedTuple

from ...schema.alternate_rules import Better, KeyRule
from ...schema.conditions import Conditions
from ...schema.formula import parse_formula
from ...schema.model import BOTH_WAYS, BOUNDS, Parameter

_SUPPLY = re.compile(r"V(?:CC|BAT|IN|S)(?![A-Z])")
_GROUND = re.compile(r"GND|VEE|^-VS(?![A-Z])")
_AS_PRINTED = Context(prec=3, rounding=ROUND_HALF_UP)  # Makers print 5.1 V ±5% as 4.85 to 5.36 V.
_BELOW_GROUND = -1.0  # V. No input on a single supply works further down.
WIDEST_TOLERANCE = 0.25  # Of the middle; limits further apart are an adjustable range, not a set value.
_SYMMETRIC = 0.2  # Of one end of a rating to the other: +20/-10 V is a rating both ways, -0.3/+6 V is not.


class Bound(StrEnum):
    """Which way a requirement points."""

    AT_LEAST = ">="
    AT_MOST = "<="

    @property
    def sign(self) -> int:
        """The direction in which a value is safe."""
        return 1 if self is Bound.AT_LEAST else -1


class Level(NamedTuple):
    """A number. With a `base` it is an offset from the supply (`VDD+`), or a share of it (`VDD*`)."""

    value: float
    base: str = ""


Levels = tuple[Level | None, Level | None, Level | None]


@dataclass(frozen=True, slots=True, eq=False)
class Entry:
    """A row and its topic: its key, or the kind of rating that it is.

    The part is sure to reach `at_least` and to stay within `at_most`. For a range that it bears, such as 2.5 to 6 V,
    those are the top and the bottom. `through` is the resistance by which a current was worked out from volts.
    """

    parameter: Parameter
    topic: str | None
    goal: Better
    rule: KeyRule
    conditions: Conditions
    at_least: Level | None
    typical: Level | None
    at_most: Level | None
    through: float | None = None

    @property
    def nominal(self) -> Level | None:
        """The value that it is sold by: the typical one, the middle of a tolerance, or its only figure."""
        low, high = self.at_least, self.at_most
        if not self.goal.is_spread:
            return low
        if self.typical or not (low and high):
            return self.typical or (low or high if self.goal in (Better.LOWER, Better.HIGHER) else None)
        middle = (low.value + high.value) / 2
        is_tolerance = low.base == high.base and high.value - low.value <= WIDEST_TOLERANCE * abs(middle)
        return Level(middle, low.base) if is_tolerance else None

    def limit(self, bound: Bound) -> Level | None:
        """What it guarantees in one direction."""
        return self.at_least if bound is Bound.AT_LEAST else self.at_most


def formula_text(row: Parameter, bound: str) -> str | None:
    """A bound that is no number, with one name for every supply and for every ground."""
    text = getattr(row.expressions, bound, None) if getattr(row, bound) is None else None
    return text and _SUPPLY.sub("VDD", _GROUND.sub("VSS", text.replace(" ", "").upper())).replace("MV", "mV")


def _level(row: Parameter, bound: str) -> Level | None:
    """A rating of VSS+12 is another maker's 12 V."""
    if (value := getattr(row, bound)) is not None:
        return Level(value)
    formula = parse_formula(formula_text(row, bound) or "") if row.expressions else None
    if formula is None or formula.plus or formula.symbol not in ("VDD", "VSS"):
        return None
    if formula.factor == 1:
        return Level(formula.apply(0, None), "VDD+" if formula.symbol == "VDD" else "")
    return None if formula.offset else Level(float(formula.factor), f"{formula.symbol}*")


def _by_size(levels: Levels, goal: Better) -> Levels:
    """Without the signs of a P-channel part, of a current that flows outwards, or of a limit that holds both ways."""
    given = [level for level in levels if level]
    if not given or any(level.base for level in given) or min(given).value >= 0:
        return levels
    low, typ, high = (level and Level(abs(level.value)) for level in levels)
    if max(given).value <= 0:
        if low and high:
            return high, typ, low
        return {Better.HIGHER: (low or high, typ, None), Better.INSIDE: (low, typ, high)}.get(
            goal, (None, typ, low or high)
        )
    if not (low and high) or goal in (Better.INSIDE, Better.CENTRED, Better.HIGHER):
        return levels
    small, large = sorted((low, high))
    if goal is Better.LOWER:
        return None, typ, large
    if small.value >= _SYMMETRIC * large.value:
        return None, typ, small
    return levels if high is large else (Level(-small.value), typ, large)


def guarantees(row: Parameter, goal: Better, *, either_sign: bool, lone: bool = False) -> Levels:
    """An entry's `at_least`, `typical` and `at_most`. A `lone` figure means the same in whichever column it stands."""
    low, typ, high = (_level(row, bound) for bound in BOUNDS)
    if row.unit != "degC" and (either_sign or goal in (Better.LOWER, Better.HIGHER)):
        low, typ, high = _by_size((low, typ, high), goal)
    if goal is Better.WIDER:
        return high or (None if low else typ), None, low
    if lone:
        return (high or low or typ, typ, None) if goal is Better.HIGHER else (None, typ, low or high or typ)
    if goal is Better.HIGHER and not (low or typ):  # `Output current: max 1 A` is what the part can give.
        return high, None, None
    return low, typ, high


def scaled(levels: Levels, factor: float) -> Levels:
    """All three, times a factor."""
    low, typ, high = (level and level._replace(value=level.value * factor) for level in levels)
    return low, typ, high


def spread(levels: Levels, share: float) -> Levels:
    """A nominal value with the limits of its tolerance. Printed limits stay."""
    low, typ, high = levels
    if low or high or not typ:
        return levels
    least, most = (Level(float(_AS_PRINTED.plus(Decimal(f"{typ.value * (1 + way):.9g}")))) for way in (-share, share))
    return least, typ, most


def drop_below(levels: Levels, top: float) -> Levels:
    """A level as its distance below another, unless it is printed as that: 4.05 V is 150 mV below 4.2 V."""
    if any(level and (level.base or level.value < top / 2) for level in levels):
        return levels
    low, typ, high = (level and Level(round(top - level.value, 9)) for level in levels)
    return high, typ, low


def from_rails(row: Parameter, supply: float | None) -> Levels:
    """A range of voltages, its top from the upper rail and its bottom from the lower, so that supplies need not agree.

    A range that reaches well below zero was tested between split rails, each of which is the `supply`.
    """
    low, high = _level(row, "min"), _level(row, "max")
    if BOTH_WAYS in row.notes and low:
        low, high = Level(-low.value), low
    if row.min is not None and low and low.value < _BELOW_GROUND:
        low = Level(low.value + supply) if supply else None
    elif high is None and row.min is not None and row.min > -_BELOW_GROUND:
        low = None  # Its ± was lost, or it is the top that is guaranteed.
    if high and not high.base:
        high = Level(round(high.value - supply, 9), "VDD+") if supply else None
    return high, None, low
