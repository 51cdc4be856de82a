"""Rules that hold two keys of a device class in order, read from orders.toml."""

from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path
from typing import Literal

import msgspec

from ...schema.files import read_data
from ...schema.model import Parameter, ParameterSet
from ...schema.units import format_value
from ..finding import Severity
from .problem import Phrases, Problem, is_sound

_Bounds = tuple[Literal["largest", "min", "typ", "max"], ...]


class _Order(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    code: Literal["below_rating", "exceeds_rating", "levels_crossed"]
    classes: tuple[str, ...]
    low: str
    high: str
    low_bound: _Bounds = ("largest",)
    high_bound: _Bounds = ("largest",)


@cache
def _orders() -> tuple[_Order, ...]:
    return msgspec.convert(read_data(Path(__file__).with_name("orders.toml"))["order"], tuple[_Order, ...])


def _value(row: Parameter, bounds: _Bounds) -> float | None:
    largest = max((value for value in row.values if value is not None), key=abs)
    given = (largest if bound == "largest" else getattr(row, bound) for bound in bounds)
    return next((value for value in given if value is not None), None)


def _values(parameter_set: ParameterSet, key: str, bounds: _Bounds) -> list[tuple[float, Parameter]]:
    """Each row's value. One row that may have been misread could be the one that settles it, so then none."""
    rows = [row for row in parameter_set.parameters if row.key == key]
    if not all(map(is_sound, rows)):
        return []
    return [(value, row) for row in rows if (value := _value(row, bounds)) is not None]


def _text(code: str, low: tuple[float, Parameter], high: tuple[float, Parameter], say: Phrases) -> str:
    def named(value: float, row: Parameter) -> dict[str, str]:
        return {"row": say.name(row), "value": format_value(value, row.unit), "at": say.at(row.evidence)}

    if code == "below_rating":
        return say("level.below", said=say.said(high[1], high[0]), **named(*low))
    if code == "exceeds_rating":
        return say("level.beyond", said=say.said(low[1], low[0]), **named(*high))
    return say("level.crossed", low=say.said(low[1], low[0]), **named(*high))


def out_of_order(code: str) -> Callable[[ParameterSet, Phrases], Iterator[Problem]]:
    """The rule for the pairs of one code."""

    def find(parameter_set: ParameterSet, say: Phrases) -> Iterator[Problem]:
        for order in _orders():
            if order.code != code or parameter_set.device_class not in order.classes:
                continue
            lows = _values(parameter_set, order.low, order.low_bound)
            highs = _values(parameter_set, order.high, order.high_bound)
            if not (lows and highs):
                continue
            low, high = min(lows, key=lambda pair: abs(pair[0])), max(highs, key=lambda pair: abs(pair[0]))
            if abs(low[0]) > abs(high[0]) and low[1].unit == high[1].unit:
                subject = order.high if code == "below_rating" else order.low
                yield Problem(
                    Severity.WARNING, subject, _text(code, low, high, say), (low[1].evidence, high[1].evidence)
                )

    return find
