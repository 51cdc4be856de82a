"""Units: unprefixed inside, engineering prefixes for people.

pint is not used: it takes a second to start, and rejects what datasheets print, such as KΩ.
"""

import math
import re
import unicodedata
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache

PREFIXES = {"p": -12, "n": -9, "u": -6, "m": -3, "k": 3, "K": 3, "M": 6, "G": 9}
_SHOWN_PREFIXES = {-12: "p", -9: "n", -6: "µ", -3: "m", 0: "", 3: "k", 6: "M", 9: "G"}
_SHOWN = {"ohm": "Ω", "degC": "°C", "degC/W": "°C/W"}
_PREFIXED = frozenset({"V", "A", "ohm", "s", "W", "F", "H", "Hz", "C", "S", "J", "Ah"})
_SPELLINGS = {
    "V": "V v V~ VP Volt Volts volt volts VOLTS 伏 伏特",
    "A": "A Amp Amps amp amps AMPS Ampere Amperes Ap AP 安 安培",
    "ohm": "Ω ohm ohms Ohm Ohms OHM OHMS 欧 欧姆 歐姆",
    "s": "s sec Sec SEC secs second seconds 秒",
    "W": "W w Watt Watts watt watts WATTS 瓦",
    "F": "F",
    "H": "H",
    "Hz": "Hz HZ hz",
    "C": "C",
    "S": "S mho mhos Mhos",
    "J": "J",
    "Ah": "Ah AH",
    "degC": "°C °c ° degC oC 0C deg.C C° 度 摄氏度",
    "%": "%",
    "dB": "dB DB db",
}
_BASES = {spelling: base for base, spellings in _SPELLINGS.items() for spelling in spellings.split()}
_WAVEFORM = re.compile(r"(?<=[VAs])(?i:dc|ac|rms|p-?p|peak|pk)$")  # Says how it is measured, not in what.
_PLAIN = frozenset({"dBm", "dBA", "dBV", "ppm", "LSB", "bit", "bits", "Bit", "K", "min", "h", "cycles", "位"})
_GAUSS = frozenset({"Gs", "GS", "Gauss", "gauss", "高斯"})  # Not gigaseconds.
_WORDS = {"毫": "m", "微": "u", "纳": "n", "千": "k", "兆": "M"}
_LOOK_ALIKES = str.maketrans(
    {"μ": "u", "Α": "A", "А": "A", "Κ": "K", "К": "K", "к": "k", "Μ": "M", "М": "M", "С": "C", "Н": "H"}
    | {"Η": "H", "º": "°", "˚": "°", "∘": "°", "ᵒ": "°", "◦": "°", "ν": "V"}
    | _WORDS
)


@dataclass(frozen=True, slots=True)
class Unit:
    """An unprefixed unit, and the power of ten that the printed prefix stood for."""

    base: str
    power: int = 0

    def scale(self, number: Decimal) -> float:
        """Scale in decimal, so that 128 ms is exactly 0.128."""
        return float(number.scaleb(self.power)) + 0.0


def _simple_unit(text: str) -> Unit | None:
    text = _WAVEFORM.sub("", text)
    if text in _BASES:
        return Unit(_BASES[text])
    if text in _PLAIN:
        return Unit(text)
    if text in _GAUSS:
        return Unit("Gs")
    power = PREFIXES.get(text[:1], -6 if text[:1] == "U" else None)
    base = _BASES.get(text[1:], "F" if text[1:] == "f" else "A" if text in ("ma", "ua") else None)
    return Unit(base, power) if power is not None and base is not None and base in _PREFIXED else None


@lru_cache(maxsize=4096)
def parse_unit(text: str) -> Unit | None:
    """The unit that `text` spells, or None. Case matters (m and M), and `S` is siemens here."""
    text = unicodedata.normalize("NFKC", text.translate(_LOOK_ALIKES)).translate(_LOOK_ALIKES)
    text = re.sub(r"[\s()\[\]]", "", text).rstrip(".")
    top, slash, bottom = text.partition("/")
    above = _simple_unit(top)
    if not slash or above is None:
        return above
    below = _simple_unit(bottom)
    if below is None:
        return None
    if above == below and _WAVEFORM.search(top):
        return above  # mArms / mAdc
    if above.base in ("C", "K") and below.base == "W":
        above = Unit("degC")
    return Unit(f"{above.base}/{'degC' if below.base in ('C', 'K') else below.base}", above.power - below.power)


def display_unit(unit: str | None, *values: float | None) -> tuple[str, int]:
    """The prefixed unit that suits all of `values`, and its power of ten: (`ms`, -3) for 0.128 s."""
    if unit is None:
        return "", 0
    largest = max((abs(v) for v in values if v), default=0.0)
    if unit == "V/s":
        return "V/µs", 6
    power = 0
    if (unit in _PREFIXED or unit == "V/degC") and largest:
        power = 3 * math.floor(max(-12, min(9, math.log10(largest * (1 + 1e-9)))) / 3)
    return _SHOWN_PREFIXES[power] + _SHOWN.get(unit, unit.replace("degC", "°C")), power


def format_number(value: float, power: int = 0) -> str:
    """`value` over ten to the `power`, to six digits and without an exponent."""
    return f"{Decimal(f'{value + 0.0:.6g}').scaleb(-power).normalize():f}"


def format_value(value: float | None, unit: str | None) -> str:
    """`128 ms`, or `-` for no value."""
    if value is None:
        return "-"
    shown, power = display_unit(unit, value)
    return f"{format_number(value, power)} {shown}".rstrip()


def format_limits(values: tuple[float | None, ...], unit: str | None, separator: str = " / ") -> str:
    """`80 / 128 / - ms`: several bounds under one prefix."""
    shown, power = display_unit(unit, *values)
    numbers = separator.join("-" if v is None else format_number(v, power) for v in values)
    return f"{numbers} {shown}".rstrip()
