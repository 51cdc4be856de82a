"""Bounds printed as formulas, such as `VCU-0.025` or `3 x IOD`. They are parsed, never evaluated as code."""

import re
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache

from .units import Unit, parse_unit

_NUMBER = r"(?:\d{1,9}(?:\.\d{1,9})?|\.\d{1,9})"
_SYMBOL = r"[A-Za-zθΔ][A-Za-z0-9_α-ω]{0,20}?(?:\([A-Za-z]{1,4}\))?"
_TIMES = r"[*×xX·]"
# An amplifier's rails have a sign in their names: `(V+) - 1.5`, `-VS + 0.1`.
_UPPER_RAIL = re.compile(r"^(?:\(V(?:S|CC|DD)?\+\)|V(?:S|CC|DD)?\+(?=[-+]|$)|\(?\+V[Ss]\)?)")
_LOWER_RAIL = re.compile(r"^(?:\(V(?:S|CC|DD)?-\)|V(?:S|CC|DD)?-(?=[-+]|$)|\(?-V[Ss]\)?(?![A-Z]))")
_FORMULA = re.compile(
    rf"(?:(?P<before>-?{_NUMBER})(?P<before_percent>%)?{_TIMES}?|(?P<minus>-))?"
    rf"(?P<symbol>{_SYMBOL})"
    rf"(?:{_TIMES}(?P<after>{_NUMBER})(?P<after_percent>%)?|/(?P<divisor>{_NUMBER}))?"
    rf"(?:(?P<offset>[-+]{_NUMBER})(?P<unit>[^\d]{{0,4}}))?"
)


@dataclass(frozen=True, slots=True)
class Formula:
    """`factor * symbol + offset`. An offset without its own `unit` is in the row's.

    `plus` is a multiple of another symbol that is added, as in `VCU - 1.3 VHC`.
    """

    symbol: str
    factor: Decimal = Decimal(1)
    offset: Decimal = Decimal(0)
    unit: Unit | None = None
    plus: "Formula | None" = None

    def apply(self, value: float, row_unit: Unit | None, other: float = 0.0) -> float:
        """The bound, when the symbol stands for `value` in the unprefixed unit, and that of `plus` for `other`."""
        power = (self.unit or row_unit or Unit("")).power
        added = Decimal(repr(other)) * self.plus.factor if self.plus else 0
        return float(Decimal(repr(value)) * self.factor + added + self.offset.scaleb(power)) + 0.0


def _sum(compact: str) -> Formula | None:
    sides = re.fullmatch(r"([A-Za-z]\w{1,12})\+?(-?(?:[\d.]{1,6}[*×]?)?[A-Za-z]\w{1,12})", compact)
    if sides is None or not re.search("[-+]", compact[1:]) or not (added := parse_formula(sides[2])):
        return None
    return Formula(sides[1], plus=added) if sides[1][0].upper() == added.symbol[0].upper() else None


@lru_cache(maxsize=2048)
def parse_formula(text: str) -> Formula | None:
    """The formula that `text` spells, or None."""
    compact = _LOWER_RAIL.sub("VSS", _UPPER_RAIL.sub("VDD", re.sub(r"\s+", "", text)))
    if compact.endswith(")") and (compact.startswith("(") or "(" not in compact):
        compact = compact[:-1].removeprefix("(")
    match = _FORMULA.fullmatch(compact) if len(compact) < 60 else None
    if match is None:
        return _sum(compact)
    factor = Decimal(-1 if match["minus"] else 1)
    for side in ("before", "after"):
        if match[side]:
            factor *= Decimal(match[side]) / (100 if match[f"{side}_percent"] else 1)
    if match["divisor"]:
        if not Decimal(match["divisor"]):
            return None
        factor /= Decimal(match["divisor"])
    offset = Decimal(match["offset"] or 0)
    if match["unit"] == "%":
        return Formula(match["symbol"], factor * (1 + offset / 100))
    unit = parse_unit(match["unit"]) if match["unit"] else None
    if match["unit"] and unit is None:
        return _sum(compact)
    return Formula(match["symbol"], factor, offset, unit)


@lru_cache(maxsize=4096)
def fold_symbol(symbol: str | None) -> str:
    """A symbol for look-up. Case and punctuation go, but a closing sign stays (TSHD+ is not TSHD-).

    OCR reads the I of a current's symbol as l.
    """
    text = re.sub("^l", "I", (symbol or "").strip()).upper()
    return re.sub(r"[\W_]+", "", text) + (text[-1] if text.endswith(("+", "-")) else "")
