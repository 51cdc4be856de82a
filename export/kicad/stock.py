"""Borrowing a symbol or a footprint from KiCad's own libraries, only where it is sure to fit."""

from functools import cache
from pathlib import Path

import msgspec

from ...schema.files import read_toml
from ...schema.model import Package, PinRole


class _Symbol(msgspec.Struct, frozen=True):
    name: str
    footprint: str
    roles: tuple[PinRole, ...]


class _Footprint(msgspec.Struct, frozen=True):
    name: str
    pads: int


class _Stock(msgspec.Struct, frozen=True):
    symbols: tuple[_Symbol, ...]
    footprints: dict[str, _Footprint]


@cache
def _stock() -> _Stock:
    return msgspec.convert(read_toml(Path(__file__).with_name("stock.toml")), _Stock)


def stock_footprint(package: Package) -> str:
    """The footprint of that name if its pads are exactly the pins' numbers, and those are sure; else nothing."""
    footprint = _stock().footprints.get(package.name or "")
    if footprint is None or package.needs_review:
        return ""
    pads = sorted(str(number) for number in range(1, footprint.pads + 1))
    return footprint.name if sorted(pin.number for pin in package.pins) == pads else ""


def stock_symbol(package: Package) -> str:
    """A protector symbol with the same role on every pin, in the same footprint; else an empty string."""
    roles = sorted((pin.number, pin.role) for pin in package.pins)
    footprint = stock_footprint(package)
    for symbol in _stock().symbols:
        if symbol.footprint == footprint and roles == sorted((str(n), r) for n, r in enumerate(symbol.roles, 1)):
            return symbol.name
    return ""
