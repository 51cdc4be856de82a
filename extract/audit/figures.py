"""What a phrase is by its look alone, and the figures in it.

This is deliberately not the notation that the values stage parses: a cell that defeats that must still look like a
value here.
"""

import re
from collections.abc import Iterable
from enum import Enum, auto
from functools import lru_cache
from typing import NamedTuple

from ...schema.units import Unit, parse_unit
from ..notation.text import CJK, clean

Digits = tuple[str, int]  # The significant digits, and the power of ten modulo 3: the same under any prefix.

NUMBER = re.compile(r"(?<![\d.A-Za-z_])(?:\d+(?:[.,]\d+)*|\.\d+)|(?<=[a-z]to|[\d ]to|[\dV ]\wx|\dVx)\d+(?:\.\d+)?")
_DIGIT = re.compile(r"\d")
_LONGEST_VALUE = 60  # Characters; `-0.3 V to the lower of (VDD + 0.3 V) or +6.0 V` is about the longest.
_LONGEST_UNIT = 12  # Characters, as in `nV/sqrt(Hz)`.
_LONGEST_NUMBER = 9  # Characters; more make a telephone or a document number.
_REMARK = re.compile(rf" ?[(\[][^()\[\]]*(?:[a-z]{{3}}|[{CJK}=])[^()\[\]]*[)\]]|(?:^| )[(\[]\d[)\]]|(?<=\S)\(\d\)")
_LETTERS = re.compile(r"(?:[^\W\d]|[°%])+(?:/(?:[^\W\d]|[°√])+)?")
_JOINERS = frozenset(
    {"to", "x", "e", "min", "typ", "max", "or", "至", "到", "最大", "最小", "典型", "k", "m", "n", "μ", "u"}
)
_OPERAND = re.compile(
    r"(?:[VvTtI][A-Za-z_]{1,6}\d?|GND|BAT|AV[A-Z]+) ?(?=[-+*×~]|to\b)|(?<=[*×~+]) ?[VTtI][A-Za-z_]{1,6}\d?"
)
_CLOSING_OPERAND = re.compile(r"(?:(?<=\d)|(?<= to)) ?V(?!dc|ac|rms|pp|olt)[A-Za-z]{2,4}\d?$")
_PLAIN = re.compile(r"[-+±]? ?[\d.,]+(?: ?(?:[pnuμmkKM]?(?:[VAWΩsF]|Hz)|%|°C))?")
_NO_VALUE = re.compile(
    r"^[A-Za-z]-\d|[A-Z]{2}-\d+[A-Z]*$(?<!V)|\d[A-DF-Z]{1,2}\d\d|[=:#@&]|\d\.\d+\.\d|^\d+\.$|^0\d{2}|^\d+\)$|\d-\d+-\d|\d/\d+/\d{4}"
)
_PRINTED_UNIT = re.compile(
    r"[pnuμmkKM]?(?:[VAW] ?(?:dc|DC|rms|RMS|pk|peak|pp)?|Ω|s|Hz|dB|%|°C|ppm|LSB)(?:/\S{1,7})?|[pnuμm]\ufffd|% ?\w{1,5}"
)
_BOUND_LABEL = re.compile(r"(?i)^(?:min|typ|max)\.? ?:")
_BOUND_IN_UNIT = re.compile(r"(?i) ?\(?(?:min|max|typ)\.?\)?$")
_COMMAS_OF_THOUSANDS = re.compile(r"[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?")
_AMBIGUOUS_UNITS = frozenset({"min", "h", "K", "位", "bit", "bits", "Bit", "H"})


class Look(Enum):
    """What a phrase would be taken for by someone who cannot read its language."""

    VALUE = auto()
    UNIT = auto()
    BLANK = auto()
    TEXT = auto()


class Printed(NamedTuple):
    """One number in a phrase: its characters' place, and the ways in which its commas can be read."""

    text: str
    start: int
    end: int
    digits: frozenset[Digits]


class Shape(NamedTuple):
    """A phrase's look, its numbers, and its unit if it names one. A `plain` value is one number and no formula."""

    look: Look
    numbers: tuple[Printed, ...] = ()
    unit: Unit | None = None
    plain: bool = False


@lru_cache(maxsize=4096)
def digits_of(value: float) -> Digits:
    """What `value` has in common with itself printed under any engineering prefix."""
    mantissa, _, power = f"{abs(value):.8e}".partition("e")
    return (mantissa.replace(".", "").rstrip("0"), int(power or 0) % 3) if value else ("", 0)


def readings(number: str) -> list[float]:
    """`1,500` is one and a half, or fifteen hundred; `1,2,3` is three numbers."""
    if "," not in number:
        return [float(number)] if number.count(".") <= 1 else []
    ways = [number.replace(",", "")] if _COMMAS_OF_THOUSANDS.fullmatch(number) else number.split(",")
    return [float(way) for way in (*ways, number.replace(",", ".")) if way.count(".") <= 1]


@lru_cache(maxsize=4096)
def _digits_printed(number: str) -> frozenset[Digits]:
    return frozenset(map(digits_of, readings(number)))


def _plain(text: str) -> str:
    return text if text.isascii() else clean(text)


@lru_cache(maxsize=4096)
def _digits_in(text: str) -> frozenset[Digits]:
    return frozenset(
        digits for number in re.findall(r"\d+(?:[.,]\d+)*|\.\d+", _plain(text)) for digits in _digits_printed(number)
    )


def digits_in(texts: Iterable[str | None]) -> set[Digits]:
    """Every number in the texts, those within names too."""
    return {digits for text in texts if text for digits in _digits_in(text)}


def unit_in(text: str) -> Unit | None:
    """The unit that is all of `text`, also as in `V(max)`; a compound one that is not known keeps its spelling."""
    if len(text) > _LONGEST_UNIT or text in _AMBIGUOUS_UNITS:
        return None
    bare = _BOUND_IN_UNIT.sub("", text).strip("()[] ")
    if bare in _AMBIGUOUS_UNITS:
        return None
    return parse_unit(bare) or (Unit(bare) if _PRINTED_UNIT.fullmatch(bare) else None)


def _as_value(text: str, numbers: tuple[Printed, ...]) -> Shape | None:
    """Figures with nothing between them but units, signs, range words and the supplies that they are relative to."""
    bare = _REMARK.sub(lambda remark: " " * len(remark[0]), text)
    own = tuple(number for number in numbers if bare[number.start] != " ")
    if (
        not own
        or _NO_VALUE.search(_BOUND_LABEL.sub("", bare.strip()))
        or any(len(number.text) > _LONGEST_NUMBER for number in own)
    ):
        return None
    unit = None
    bare = _CLOSING_OPERAND.sub("", _OPERAND.sub(" ", bare))
    for word in _LETTERS.finditer(bare):
        after_figure = bare[: word.start()].rstrip(" ()")[-1:].isdigit()
        if after_figure and (found := unit_in(word[0].removesuffix("to"))):
            unit = unit or found
        elif word[0].lower() not in _JOINERS:
            return None
    return Shape(Look.VALUE, own, unit, bool(_PLAIN.fullmatch(text)))


@lru_cache(maxsize=4096)
def shape_of(text: str) -> Shape:
    """The look of a phrase in plain characters."""
    found = NUMBER.finditer(text) if _DIGIT.search(text) else ()
    numbers = tuple([Printed(m[0], m.start(), m.end(), _digits_printed(m[0])) for m in found])
    if numbers:
        value = _as_value(text, numbers) if len(text) <= _LONGEST_VALUE else None
        return value or Shape(Look.TEXT, numbers)
    if not text.strip("-_/\\ .一~"):
        return Shape(Look.BLANK)
    unit = unit_in(text)
    return Shape(Look.UNIT, (), unit) if unit else Shape(Look.TEXT)
