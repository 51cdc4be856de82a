"""What one value cell says: a number, a range, a tolerance, a formula or words."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from enum import Enum, auto
from functools import lru_cache

from ...schema.formula import Formula, parse_formula
from ...schema.units import Unit, parse_unit
from .text import CJK, clean, is_blank

_LONGEST = 120  # Characters; a longer cell is prose.
_LONGEST_FORMULA_SYMBOL = 12  # Characters; anything longer is words.
_LONGEST_SYMBOL = 18  # Characters, as in `TJ, Tstg, TL`.
_LONGEST_SPACED_SYMBOL = 7  # Characters of a symbol that has a gap before its subscript.
_DIGITS = r"(?:\d{1,12}(?:[.,]\d{1,12}){0,3}\.?|\.\d{1,12})"
_NUMBER = re.compile(
    rf"(?P<sign>[-+±]|\+/-|\+-)? ?(?P<digits>{_DIGITS})"
    r"(?:(?:[eE]| ?[*×x·] ?10\^)(?P<power>[-+]?\d{1,2}))? ?(?P<unit>\D{0,12})"
)
_POWER_OF_TEN = re.compile(r"(?<![\d.*×x·])(?<![*×x·] )10 ?(?:\^\{([-+−–]?\d{1,2})\}|\^([-+]?\d{1,2}))(?! ?\))")
_RAISED_DIGITS = re.compile("(?<=10)[⁺⁻]?[⁰¹²³⁴-⁹]{1,2}")
_LOWERED = str.maketrans("⁺⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "+-0123456789")
_LEAST_BARE_POWER = 6  # `10³` alone is likelier 10 with a footnote; from here up, and below zero, it is a power.
_LEADING_MARK = re.compile(r"^(?:\*\d |[●•] ?)(?=[-+±]?\d)")
# A package or parts before their rating.
_LEADING_ASIDE = re.compile(r"^\( ?([A-Z\d][^():]*?) ?\)(?<!\(\d\))(?= [-+±]?\d)")
_SPLIT_NUMBER = re.compile(r"(?<=\d) ?\. (?=\d)|(?<=\d) \.(?=\d)")
_SPACED_THOUSANDS = re.compile(r"(?<![\d.] )(?<![\d.])([1-9]\d?) ([05]00)(?![\d.]| \d)")
_TIMES_SUPPLY = re.compile(r"(0?\.\d+) ?\((V(?:[+-]|[A-Z]{1,3}))\)")  # 0.75 (V+)
_REMARK = re.compile(
    r" ?(?:\((?P<round>(?:[^()]|\([^()]*\))*)\)|\[(?P<square>[^\[\]]*)\]"
    r"|(?:@|\bat |,? ?\bfor |(?<=[\dV] )(?=or [-+±]?\d)|(?<=[\dV]) ?(?=或 ?[-+±]?\d)"
    r"|(?<=[CAV]) ?[,/] ?(?=[<≤]?\d)|(?<=°C) (?=\d)|, (?=\d+ ?(?:s|S|秒)))(?P<at>.*)"
    r"|(?<=[\d ])\*+(?: ?\d)?)$"
)
_RANGE = re.compile(
    r" ?(?:~|\.{2,}|…|->|→|-{2,5}(?= ?\+| )|\bto\b|(?<=[\dVC])to(?=[-+\d ])|(?<=\d),(?= [-+]\d)|\bTO\b|\bTo\b|至|到) ?"
)
_DASH_RANGE = re.compile(r"(?P<low>[-+]? ?[\d.]+ ?[^\d\s-]{0,4}) ?- ?(?P<high>[-+]?[\d.]+ ?\D{0,4})")
_BOUND_WORD = r"(?i:min(?:imum)?|typ(?:ical)?|max(?:imum)?)\b\.?|最小值?|典型值?|最大值?"
_SIDE_WORD = r"(?i:above|below|over|under|up to|less than|more than)|不?[大小]于"
_BOUNDED = re.compile(
    rf"(?P<before>[<>≤≥]=?|{_BOUND_WORD}|{_SIDE_WORD})?:? ?(?P<rest>.+?),? ?\(?(?P<after>{_BOUND_WORD}|以[上下])?\)?"
)
_BOUND_OF = {"<": "max", "≤": "max", ">": "min", "≥": "min", "最小": "min", "典型": "typ", "最大": "max"}
_BOUND_OF |= dict.fromkeys(("above", "over", "more than", "大于", "不小于", "以上"), "min")
_BOUND_OF |= dict.fromkeys(("below", "under", "up to", "less than", "小于", "不大于", "以下"), "max")
_PREFIX_ALONE = {"p": -12, "n": -9, "u": -6, "μ": -6, "m": -3, "k": 3, "K": 3, "M": 6}
_THOUSANDS = re.compile(r"[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?")


class Comma(Enum):
    """What the comma of `1,000` means in one table."""

    THOUSANDS = auto()
    DECIMAL = auto()
    UNKNOWN = auto()


@dataclass(frozen=True, slots=True)
class Term:
    """One bound. A `unit` with an empty base is a bare prefix, as in `10k`."""

    text: str
    number: Decimal | None = None
    unit: Unit | None = None
    formula: Formula | None = None
    either_sign: bool = False
    ambiguous: bool = False
    is_range: bool = False


@dataclass(frozen=True, slots=True)
class Reading:
    """A cell's bounds by name; `value` is one that the cell itself does not name. Empty for a blank cell."""

    terms: tuple[tuple[str, Term], ...] = ()
    remark: str = ""


def comma_habit(texts: Iterable[str]) -> Comma:
    """How a table's other numbers are written tells what its commas are."""
    numbers = re.findall(r"(?<!\d)\d+(?:[.,]\d+)+", " ".join(clean(text) for text in texts if len(text) <= _LONGEST))
    points = any("." in number for number in numbers)
    decimal_commas = any("." not in number and not _THOUSANDS.fullmatch(number) for number in numbers)
    return Comma.UNKNOWN if points == decimal_commas else Comma.THOUSANDS if points else Comma.DECIMAL


def _decimal(digits: str, comma: Comma) -> tuple[Decimal, bool] | None:
    """The number, and whether its comma could be read either way."""
    digits = digits.rstrip(".")
    if _THOUSANDS.fullmatch(digits) and (comma is not Comma.DECIMAL or "." in digits or digits.count(",") > 1):
        return Decimal(digits.replace(",", "")), comma is Comma.UNKNOWN and "." not in digits
    digits = digits.replace(",", ".")
    return (Decimal(digits), False) if digits.count(".") <= 1 else None


def parse_number(text: str, comma: Comma = Comma.THOUSANDS) -> Term | None:
    """A number with or without a unit."""
    match = _NUMBER.fullmatch(text)
    read = _decimal(match["digits"], comma) if match else None
    if match is None or read is None:
        return None
    suffix = match["unit"].strip()
    unit = Unit("", _PREFIX_ALONE[suffix]) if suffix in _PREFIX_ALONE else parse_unit(suffix) if suffix else None
    if suffix and (unit is None or suffix == "min"):  # `550min` is a minimum.
        return None
    number = read[0].scaleb(int(match["power"] or 0))
    either_sign = match["sign"] not in (None, "+", "-")
    return Term(text, -number if match["sign"] == "-" else number, unit, None, either_sign, read[1])


def _term(text: str, comma: Comma) -> Term | None:
    text = text.strip()
    if number := parse_number(text, comma):
        return number
    if " for " in text:
        return None
    # A bare factor is one of the row's own set value.
    formula = parse_formula(f"typ*{text[1:]}" if re.match(r"[*×xX] ?[\d.]", text) else text.removeprefix("+"))
    is_words = formula and (
        len(formula.symbol) > _LONGEST_FORMULA_SYMBOL or re.search("[a-z]{6}|^(?i:nan|inf)", formula.symbol)
    )
    return Term(text, formula=formula) if formula and not is_words else None


def _range(text: str, comma: Comma) -> tuple[tuple[str, Term], ...]:
    sides = _RANGE.split(text)
    if len(sides) == 1 and (dashed := _DASH_RANGE.fullmatch(text)):
        sides = [dashed["low"], dashed["high"]]
    match [_term(side, comma) or _bracketed(side) for side in sides]:
        case [Term() as low, Term() as high] if low.number is not None or high.number is not None or low.formula:
            return ("min", low), ("max", high)
    return ()


def _bracketed(text: str) -> Term | None:
    """An end of a range that is no formula of one symbol, such as `(V+) + 0.3`, is kept in words."""
    return (
        Term(text.strip(), is_range=True)
        if re.fullmatch(r"[(+]*[A-Z][\w+()/-]* ?[-+] ?[\d.]+ ?V?\)?", text.strip())
        else None
    )


def _several_bounds(text: str, comma: Comma) -> tuple[tuple[str, Term], ...]:
    """`300~900ms Typ:600ms`, or a value that is given once for each of its limits: `4.2-0.035V,4.2+0.025V`."""
    if sides := re.fullmatch(r"([\d.]+) ?- ?([\d.]+) ?(\D{1,2}?)[,;/] ?(?:\1)? ?\+ ?([\d.]+) ?\3", text):
        centre, below, above = (parse_number(sides[group] + sides[3]) for group in (1, 2, 4))
        if centre and below and above and centre.number and below.number is not None and above.number is not None:
            numbers = {"min": centre.number - below.number, "typ": centre.number, "max": centre.number + above.number}
            return tuple((bound, Term(text, number, centre.unit)) for bound, number in numbers.items())
    pieces = [piece.strip(" ,;") for piece in re.split(rf" (?=(?:{_BOUND_WORD}):? ?[-+\d])", text)]
    read = [_terms(piece, comma) for piece in pieces] if len(pieces) > 1 else [()]
    terms = dict(term for own in read for term in own)
    return tuple(terms.items()) if all(read) and "value" not in terms and len(terms) == sum(map(len, read)) else ()


def _with_powers(text: str) -> str:
    """`10¹²` and `2×10⁻³` in the form that numbers are parsed in."""

    def power(match: re.Match[str]) -> str:
        exponent = int(clean(match[1] or match[2]))
        return f"1e{exponent}" if match[2] or not 0 <= exponent < _LEAST_BARE_POWER else match[0]

    raised = _RAISED_DIGITS.sub(lambda match: f"^{{{match[0].translate(_LOWERED)}}}", text)
    return _POWER_OF_TEN.sub(power, re.sub(r"(?<=[*×x·]) (?=10\^)", "", raised))


def _tolerance(text: str, comma: Comma) -> tuple[tuple[str, Term], ...]:
    """`4.30±0.05`, `4.30 V ± 50 mV` or `10±20%`."""
    left, _, right = text.partition("±")
    centre, spread = parse_number(left.strip(), comma), parse_number(right.strip(), comma)
    if centre is None and spread and (base := parse_formula(left)) and base == Formula(base.symbol):
        bounds = {"min": f"{left}-{right}", "typ": left, "max": f"{left}+{right}"}
        return tuple((bound, Term(text, formula=parse_formula(formula))) for bound, formula in bounds.items())
    if not centre or not spread or centre.number is None or spread.number is None:
        return ()
    unit, width = centre.unit or spread.unit, spread.number
    if spread.unit == Unit("%") and centre.unit != spread.unit:
        unit, width = centre.unit, abs(centre.number) * width / 100
    elif spread.unit and not centre.unit and width >= abs(centre.number) > 0:
        return ()  # `4.3±25mV`: the unit is the tolerance's alone, and the centre's is not told here.
    elif centre.unit and spread.unit:
        width = width.scaleb(spread.unit.power - centre.unit.power)
    numbers = {"min": centre.number - width, "typ": centre.number, "max": centre.number + width}
    return tuple((bound, Term(text, number, unit, ambiguous=centre.ambiguous)) for bound, number in numbers.items())


def _terms(text: str, comma: Comma) -> tuple[tuple[str, Term], ...]:
    if number := parse_number(text, comma):
        return (("value", number),)
    if found := _tolerance(text, comma) or _range(text, comma):
        return found
    match = _BOUNDED.fullmatch(text)
    word = match and (match["before"] or match["after"])
    if match and word and (number := parse_number(match["rest"], comma)):
        return (
            (
                _BOUND_OF.get(word.lower()) or _BOUND_OF.get(word[0]) or _BOUND_OF.get(word[:2]) or word[:3].lower(),
                number,
            ),
        )
    return (("value", term),) if (term := _term(text, comma)) else _several_bounds(text, comma)


@lru_cache(maxsize=4096)
def parse_cell(text: str, comma: Comma = Comma.THOUSANDS) -> Reading:
    """What `text` says. Whatever is not understood comes back as one term with only its text."""
    if is_blank(text):
        return Reading()
    if len(text) > 2 * _LONGEST:
        return Reading((("value", Term(clean(text))),))
    text = _with_powers(text) if "10" in text and not text.isdecimal() else text
    if re.fullmatch(r"10\^\{\d\}", text):
        return Reading((("value", Term(text.replace("{", "").replace("}", ""))),))  # A power, or a footnote's mark.
    plain = _SPLIT_NUMBER.sub(".", _LEADING_MARK.sub("", clean(text)))
    plain = _SPACED_THOUSANDS.sub(r"\1\2", plain) if "\n" not in text else plain
    if share := _TIMES_SUPPLY.fullmatch(plain):
        return Reading((("value", Term(plain, formula=parse_formula(f"{share[1]}*{share[2]}"), is_range=True)),))
    if len(plain) <= _LONGEST:
        if terms := _terms(plain, comma):
            return Reading(terms)
        if bracketed := re.fullmatch(r"\(([-+]?[\d.]*\d\.\d+|[-+]?\d\d+)\)", plain):
            return Reading(_terms(bracketed[1], comma))  # Given for reference. One digit alone is a footnote's mark.
        label, colon, rest = _LEADING_ASIDE.sub(r"\1:", plain).rpartition(":")
        if colon and ":" not in label and (terms := _terms(rest.strip(), comma)):
            return Reading(terms, label)
        remark = _REMARK.search(plain)
        if remark and remark.start() and (terms := _terms(plain[: remark.start()], comma)):
            limits = _terms(remark["round"] or "", comma) if len(terms) == 1 and terms[0][0] == "value" else ()
            if len(limits) == 1 and limits[0][0] in ("min", "max") and limits[0][1].unit == terms[0][1].unit:
                return Reading((("typ", terms[0][1]), *limits))  # `2.1 (≤ 2.8)`
            return Reading(terms, remark["round"] or remark["square"] or remark["at"] or "")
    return Reading((("value", Term(plain)),))


def is_unit(text: str) -> bool:
    """Whether the text is a unit and nothing else."""
    return parse_unit(clean(text)) is not None


def has_number(text: str) -> bool:
    """Whether the cell holds a number, or a formula that has one."""
    return any(
        term.number is not None or (term.formula and (term.formula.offset or abs(term.formula.factor) != 1))
        for _, term in parse_cell(text).terms
    )


def looks_like_symbol(text: str) -> bool:
    """Short, without spaces or Chinese, and not an ordinary word: `VCU`, `tDL`, `RDS(on)`, `TJ, Tstg`."""
    plain = re.sub(r" ?([,/(]) ?", r"\1", clean(text)).lstrip("*- ")
    if not 0 < len(plain) <= _LONGEST_SYMBOL or re.search(f"[{CJK}=<>]", plain):
        return False
    if plain.count(" ") > (len(plain) <= _LONGEST_SPACED_SYMBOL):
        return False
    return plain[0].isalpha() and not re.fullmatch(r"[A-Za-z][a-z]{5,}|[A-Z]?[a-z]+ [A-Za-z]+|[A-Z] open", plain)
