"""A row's unit: as printed, checked against what its name and symbol call for."""

import re
from decimal import Decimal

from ...schema.model import Doubt, DoubtCode
from ...schema.units import Unit, format_value, parse_unit
from ..notation.quantity import Term
from ..notation.text import is_blank
from ..notation.vocabulary import Vocabulary
from ..tables.row import Row
from .conditions import without_marks

# What the bytes of μ, Ω or ° in GBK or Big5 become in another code page.
_MISDECODED = re.compile("[¡¢£¦~]|[a-zA-Z][\u4e00-\u9fff]|[\u4e00-\u9fff][a-zA-Z]")
_DEGREES = ("°", "deg", "Deg", "Deg.", "度")  # Of an angle, unless the row is about heat.
_ANGLE = re.compile("(?i)phase|angle|相位|角")
_PER_CENT_OF = re.compile(r"^% ?V(?:NOM|OUT)$")
_WARM = re.compile("(?i)therm|温|热")
RATIO = re.compile("(?i)gain|ratio|增益|比|放大[倍系]数")
_UNIT_OF_INITIAL = {"V": "V", "I": "A", "R": "ohm", "t": "s"}
_MEGA, _MILLI, _MICRO = 6, -3, -6
_NEVER_MEGA = frozenset({"V", "A", "s", "S", "W", "H", "Ah", "J"})
_ONE_CASE = re.compile(r"(?i)([pnuμmk]?)(v|a|s|sec|w|f|h|hz|c|ohms?)")
_BASE_OF_SPELLING = {"v": "V", "a": "A", "sec": "s", "w": "W", "f": "F", "h": "H", "hz": "Hz", "c": "C", "ohms": "ohm"}


def expected_unit(name: str, symbol: str, vocabulary: Vocabulary) -> tuple[str | None, bool]:
    """The unit that the name calls for, and whether the symbol calls for it too."""
    said = vocabulary["quantities"].found(re.sub(r"\([^()]*\)", " ", name))
    by_name = "s" if "s" in said else said[-1] if said else None
    by_symbol = _UNIT_OF_INITIAL.get(symbol[:1]) or ("s" if symbol[:1] == "T" and by_name != "degC" else None)
    return by_name or by_symbol, by_name is not None and by_name == by_symbol


def _mend_prefix(unit: Unit, printed: str, doubts: list[Doubt]) -> Unit:
    """A table set in capitals has MV and MA; no chip has megavolts. In small letters, it has mhz."""
    letters = printed.lstrip("0123456789.,+-± ")
    if letters.startswith("M") and unit.base.partition("/")[0] in _NEVER_MEGA and not letters.startswith("MS/"):
        return Unit(unit.base, unit.power - _MEGA + _MILLI)
    if letters == "mhz":
        return Unit("Hz", _MEGA)
    guessed = {"mHz": Unit("Hz", _MEGA), "MF": Unit("F", _MICRO), "MOHM": unit, "MOHMS": unit}.get(letters)
    if guessed:
        shown = format_value(guessed.scale(Decimal(1)), guessed.base).removeprefix("1 ")
        doubts.append(Doubt(DoubtCode.AMBIGUOUS, f"{letters} is taken as {shown}; check the prefix"))
    return guessed or unit


def _recased(printed: str, expected: str | None) -> Unit | None:
    """A unit in the wrong case, such as na, NS or PF, where the row leaves no doubt of it."""
    match = _ONE_CASE.fullmatch(printed)
    if match is None:
        return None
    prefix, base = match[1].lower(), _BASE_OF_SPELLING.get(match[2].lower(), match[2].lower())
    return parse_unit(prefix + base) if base == expected or (expected is None and prefix and base in "Fs") else None


def mend_unit(unit: Unit, expected: str | None, printed: str, doubts: list[Doubt], *, sure: bool = False) -> Unit:
    """Spellings that mean one thing to a physicist and another to a datasheet's author.

    `sure` is whether name and symbol both call for the expected unit.
    """
    if unit.base == "W" and expected == "ohm" and sure:
        unit = Unit("ohm", unit.power)  # A symbol font's Ω, with no other reading left.
    unit = _mend_prefix(unit, printed, doubts)
    if unit.base == "S" and expected != "S" and (expected == "s" or unit.power):
        if expected != "s":
            doubts.append(Doubt(DoubtCode.AMBIGUOUS, f"{printed} is taken as a time, though it could be a conductance"))
        return Unit("s", unit.power)
    if unit == Unit("C"):
        return Unit("degC") if expected != "A" else unit
    if unit.base == "W" and expected == "ohm":
        doubts.append(
            Doubt(DoubtCode.UNIT_MISMATCH, f"a resistance is given in {printed}; W is how a symbol font's Ω reads")
        )
        return Unit("ohm", unit.power)
    return unit


def row_unit(row: Row, terms: dict[str, Term], expected: str | None, doubts: list[Doubt]) -> Unit | None:
    printed = without_marks(row.unit.replace("A^{2}", "A2"))
    inline = [unit for t in terms.values() if (unit := t.unit or (t.formula and t.formula.unit)) and unit.base]
    plain = [unit for unit in inline if unit.base != "%"]
    if is_blank(printed) and _ANGLE.search(row.name) and any(term.text.endswith("°") for term in terms.values()):
        printed = "°"
    if is_blank(printed) and not (printed == "NA" and expected == "A"):
        return next(reversed(plain or inline), None)
    printed = _PER_CENT_OF.sub("%", printed)
    unit = parse_unit(printed) or parse_unit(without_marks(printed)) or _recased(printed, expected)
    unit = unit or parse_unit(re.sub(r"(?<=[^/ ]) ?\([^()]*\)$", "", without_marks(printed)))  # `mA (DC)`
    unit = unit or (Unit("%") if re.fullmatch(r"% ?[a-z ]{4,}", printed) else None)  # Of a cycle, of the period.
    if printed in _DEGREES and expected != "degC" and not row.symbol.startswith("T") and not _WARM.search(row.name):
        return Unit("deg")
    if (
        unit is None
        and expected
        and not RATIO.search(row.name)
        and (prefix := re.fullmatch("([pnuμmkKM]?)[\ufffd?Q2]?", printed))
    ):
        doubts.append(
            Doubt(DoubtCode.UNIT_MISSING, f"the unit reads only {printed}; {expected} is taken from the row's name")
        )
        return parse_unit(prefix[1] + expected) or Unit(printed)
    if unit is None and not plain:
        way_out = "; if the datasheet is a text file, save it as UTF-8" if _MISDECODED.search(printed) else ""
        plausible = re.fullmatch(r"(?![\d.-]+$|[^\W\d]?[AVsΩ]$)[\w%°/√.·() -]{2,14}", printed)
        if way_out or not plausible:
            doubts.append(Doubt(DoubtCode.UNREADABLE, f"the unit {printed} is not understood{way_out}"))
        return Unit(printed)
    return unit or plain[-1]
