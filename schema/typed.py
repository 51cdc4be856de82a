"""Quantities as people type them: in scenarios, applications, corrections, searches and options."""

import re
import unicodedata
from decimal import Decimal

from .errors import ChipxError
from .units import PREFIXES, Unit, parse_unit

SECONDS_IN = {
    **dict.fromkeys(("min", "mins", "minute", "minutes", "分", "分钟"), 60),
    **dict.fromkeys(("h", "hr", "hour", "hours", "小时"), 3600),
    **dict.fromkeys(("d", "day", "days"), 86400),
}
_QUANTITY = re.compile(r"([-+]?)(\d{1,3}(?:[ ']\d{3})+(?![\d,])(?:\.\d*)?|[\d.,]*\d\.?)([eE][-+]?\d{1,2})? *(\D.*)?")
_LETTER_AS_POINT = re.compile(r"([-+]?\d*)([A-DF-Za-df-zμΩ])(\d+) *(\D*)")  # As on a schematic: 4V2, 0R7, 4k7.
_ONE_GROUP = re.compile(r"[1-9]\d{0,2},\d{3}")
_GROUPED = re.compile(r"\d{1,3}(?:,\d{3})+(?:\.\d*)?")
_ANY_CASE = {"v": "V", "a": "A", "ah": "Ah", "w": "W", "hz": "Hz", "ohm": "ohm", "ohms": "ohm", "r": "ohm", "ω": "ohm"}
_ANY_CASE |= {"s": "s", "sec": "s", "f": "F"}
# People write mS for milliseconds and C for degrees; the unit that is wanted settles it.
_LOOSE = {("S", "s"), ("C", "degC")}


class AmbiguousError(ChipxError):
    """What was typed can be read in two ways."""


def plain(text: str) -> str:
    """Without full-width forms, typographic minus signs, invisible characters and surrounding space."""
    text = unicodedata.normalize("NFKC", text).replace("\u2212", "-").replace("\u2013", "-")
    return re.sub("[\u200b-\u200f\ufeff]", "", text).strip()


def _number(digits: str) -> str | None:
    if _ONE_GROUP.fullmatch(digits):
        raise AmbiguousError(
            f"the comma in {digits} could mark thousands or decimals; "
            f"write {digits.replace(',', '')} or {digits.replace(',', '.')}"
        )
    is_grouped = _GROUPED.fullmatch(digits) and not digits.startswith("0")
    number = re.sub("[ ']", "", digits).replace(",", "" if is_grouped else ".")
    return number if number.count(".") <= 1 else None


def _unit(spelling: str, wanted: str | None) -> Unit | None:
    """Case is free wherever it cannot change the size. Nobody types mega-amperes or millihertz, but ohms are both."""
    if spelling == wanted:
        return Unit(spelling)
    if spelling in ("m", "M") and wanted == "s":
        raise AmbiguousError(f"{spelling} could be minutes or milliseconds; write min or ms")
    if spelling in PREFIXES and wanted:
        return Unit(wanted, PREFIXES[spelling])
    printed = parse_unit(spelling)
    if printed and (printed.base, wanted) in _LOOSE and not spelling.startswith("M"):
        return Unit(wanted or "", printed.power)
    if printed and wanted is None:  # With nothing to go by, mS is siemens and MW megawatts, as in a datasheet.
        return printed
    tight = spelling.replace(" ", "").replace("μ", "u")
    if base := _ANY_CASE.get(tight.lower()):
        return printed if printed and printed.base == wanted else Unit(base)
    prefix, base = tight[:1], _ANY_CASE.get(tight[1:].lower())
    if base is None or prefix.lower() not in "pnumkg" or (printed and printed.base == wanted == "S"):
        return printed
    if prefix == "M" and base == "ohm" and tight[1:].isupper() and tight[1:].isascii():
        raise AmbiguousError(f"{spelling} could be milliohms or megaohms; write mohm or Mohm")
    if prefix in "mM" and base != "ohm":
        return Unit(base, PREFIXES["M" if base == "Hz" else "m"])
    return Unit(base, PREFIXES.get(prefix) or PREFIXES[prefix.swapcase()])


def read_quantity(typed: str | float, wanted: str | None = None, default: str = "") -> tuple[float, str | None] | None:
    """The unprefixed number and unit that `typed` spells, if any. A bare number is in `default`, or else has no unit.

    `wanted` is the unit that is expected; it settles a bare prefix and loose spellings, and is not enforced.
    """
    text = plain(str(typed))
    if code := _LETTER_AS_POINT.fullmatch(text):
        text = f"{code[1]}.{code[3]} {code[2]}{code[4]}"
    match = _QUANTITY.fullmatch(text)
    if match is None or (digits := _number(match[2])) is None:
        return None
    number, spelling = Decimal(f"{match[1]}{digits}{match[3] or ''}"), (match[4] or plain(default)).strip()
    if not spelling:
        return float(number), None
    if wanted == "s" and spelling.lower() in SECONDS_IN:
        return float(number * SECONDS_IN[spelling.lower()]), "s"
    unit = _unit(spelling, wanted)
    return (unit.scale(number), unit.base) if unit else None


def parse_value(typed: object, unit: str) -> float:
    """A value such as `25 mohm`, `25m`, `25mR` or `0.025`, as a number in `unit`."""
    is_value = isinstance(typed, int | float | str) and not isinstance(typed, bool)
    found = read_quantity(str(typed), unit) if is_value else None
    if found is None or found[1] not in (None, unit):
        raise ChipxError(f"{typed!r} is not a value in {unit}; write a number, then the unit")
    return found[0]
