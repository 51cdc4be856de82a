"""Test conditions, reduced to what can be compared across makers: their numbers."""

import re
import unicodedata
from decimal import Decimal
from functools import lru_cache

from ..schema.model import Parameter
from ..schema.units import format_number, parse_unit

_NUMBER = re.compile(r"(?<![A-Za-z\d.])(-?\d+(?:\.\d+)?)\s*(°\s*C?|[A-Za-zμΩ]*)")

Numbers = tuple[tuple[str, float], ...]


@lru_cache(maxsize=8192)
def condition_numbers(conditions: tuple[str, ...]) -> Numbers:
    """`VDD = 3.60V` and `Vcc=3600 mV` give the same. Zeros say nothing; temperatures have their own field."""
    found = set()
    for number, printed in _NUMBER.findall(unicodedata.normalize("NFKC", ";".join(conditions))):
        unit = parse_unit(printed) if printed else None
        if unit and unit.base != "degC" and float(number):
            found.add((unit.base, unit.scale(Decimal(number))))
    return tuple(sorted(found))


def conditions_differ(a: Parameter, b: Parameter, *, temperature: bool = True) -> bool:
    """Whether both rows state a temperature, or a voltage, a current and so on, and state different ones."""
    if temperature and a.temperature and b.temperature and a.temperature != b.temperature:
        return True
    ours, theirs = set(condition_numbers(a.conditions)), set(condition_numbers(b.conditions))
    return bool({unit for unit, _ in ours - theirs} & {unit for unit, _ in theirs - ours})


def temperature_text(temperature: tuple[float, float]) -> str:
    """`25 °C` or `-40..85 °C`."""
    return "..".join(dict.fromkeys(map(format_number, temperature))) + " °C"


def conditions_text(row: Parameter) -> str:
    """The row's conditions on one line, with its temperature unless they state it."""
    text = "; ".join(row.conditions)
    if row.temperature and format_number(row.temperature[1]) not in text:
        return "; ".join((*row.conditions, temperature_text(row.temperature)))
    return text
