"""KiCad's own libraries: how they number pads, and a symbol or a footprint from them where it is sure to fit."""

from dataclasses import replace
from functools import cache
from pathlib import Path

import msgspec

from ...schema.files import read_data
from ...schema.model import Package, Pin, PinRole
from ...schema.packages import pin_count
from .symbols import Place, Terminal

EXPOSED_PAD = "EP"
_DIODE_PADS = {PinRole.CATHODE: "1", PinRole.ANODE: "2"}


class _Symbol(msgspec.Struct, frozen=True):
    name: str
    footprint: str
    roles: tuple[PinRole, ...]
    places: tuple[Place, ...]


class _Footprint(msgspec.Struct, frozen=True):
    name: str
    pads: int


class _Stock(msgspec.Struct, frozen=True):
    numbered_by_position: tuple[str, ...]
    numbered_by_role: tuple[str, ...]
    symbols: tuple[_Symbol, ...]
    footprints: dict[str, _Footprint]


@cache
def _stock() -> _Stock:
    return msgspec.convert(read_data(Path(__file__).with_name("stock.toml")), _Stock)


def _is_two_lead_diode(package: Package) -> bool:
    """A pinout may name only two of three leads, so the package must have no more, as far as is known."""
    name = package.name or ""
    if sorted(pin.role for pin in package.pins) != sorted(_DIODE_PADS):
        return False
    if name.startswith(_stock().numbered_by_position) and not name.startswith(_stock().numbered_by_role):
        return False
    highest = max((int(pin.number) for pin in package.pins if pin.number.isdecimal()), default=0)
    return (pin_count(name) or highest) <= len(_DIODE_PADS)


def with_kicads_pads(package: Package) -> Package:
    """The package with a pin for each pad of its footprint, numbered as KiCad does."""
    pins = package.pins
    if _is_two_lead_diode(package):
        return replace(package, pins=tuple(replace(pin, number=_DIODE_PADS[pin.role]) for pin in pins))
    has_pad = any(pin.number == EXPOSED_PAD for pin in pins) or len(pins) % 2  # Beyond two rows of leads.
    if package.exposed_pad and pins and not has_pad:
        return replace(package, pins=(*pins, Pin(EXPOSED_PAD, EXPOSED_PAD, PinRole.OTHER)))
    return package


def stock_terminals() -> dict[str, tuple[Terminal, ...]]:
    """The pins of each symbol that may be borrowed."""
    return {
        symbol.name: tuple(
            Terminal(str(number), None, role, place)
            for number, (role, place) in enumerate(zip(symbol.roles, symbol.places, strict=True), 1)
        )
        for symbol in _stock().symbols
    }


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
