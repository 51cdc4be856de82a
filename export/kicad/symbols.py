"""Schematic symbols drawn from a pin table, in the format that KiCad 6 and later read."""

import hashlib
import math
from collections.abc import Iterable, Iterator, Sequence

from ...schema.model import Pin, PinRole

Pins = tuple[Pin, ...]

_GRID = 2.54
_LETTER = 1.27
_FONT = f"(font (size {_LETTER} {_LETTER}))"
# KiCad's electrical type of each role. A passive pin may be connected to anything.
_PIN_TYPES = {
    PinRole.SUPPLY: "power_in",
    PinRole.GROUND: "power_in",
    PinRole.CHARGE_GATE: "output",
    PinRole.DISCHARGE_GATE: "output",
    PinRole.NOT_CONNECTED: "no_connect",
    PinRole.INPUT: "power_in",
    PinRole.GATE: "input",
    PinRole.BASE: "input",
    PinRole.ENABLE: "input",
    PinRole.FEEDBACK: "input",
}
_LEFT = (
    *(PinRole.SUPPLY, PinRole.INPUT, PinRole.ENABLE, PinRole.SENSE),
    *(PinRole.GATE, PinRole.BASE, PinRole.ANODE, PinRole.GROUND),
)
# The letter of a discrete part's reference, by the roles that all its connected pins have. Any other part is a U.
_REFERENCES = (
    ("Q", {PinRole.GATE, PinRole.DRAIN, PinRole.SOURCE}),
    ("Q", {PinRole.BASE, PinRole.COLLECTOR, PinRole.EMITTER}),
    ("D", {PinRole.ANODE, PinRole.CATHODE}),
)


def symbol_name(pins: Pins) -> str:
    """A name that follows from the pins alone, so that parts share a symbol and a later export keeps its name."""
    described = ascii(sorted((pin.number, pin.name, pin.role.value) for pin in pins))
    return f"Pins{len(pins)}-{hashlib.sha256(described.encode()).hexdigest()[:10]}"


def _quoted(text: str) -> str:
    """A string of the symbol file. KiCad allows no spaces in a pin's name or number."""
    printable = "".join(c if c.isprintable() else " " for c in text)
    return '"' + "_".join(printable.split()).replace("\\", "\\\\").replace('"', '\\"') + '"'


def _sides(pins: Pins) -> tuple[list[Pin], list[Pin]]:
    """Supplies, inputs and ground on the left and the rest on the right, unless that leaves the sides very uneven."""
    left = sorted((pin for pin in pins if pin.role in _LEFT), key=lambda pin: _LEFT.index(pin.role))
    right = [pin for pin in pins if pin.role not in _LEFT]
    spare = [pin for pin in right if pin.role is PinRole.OTHER][: max(0, (len(right) - len(left)) // 2)]
    return left + spare, [pin for pin in right if pin not in spare]


def _pin_lines(pins: Sequence[Pin], x: float, top: float, angle: int) -> Iterator[str]:
    for step, pin in enumerate(pins, 1):
        yield (
            f"      (pin {_PIN_TYPES.get(pin.role, 'passive')} line (at {x:.2f} {top - step * _GRID:.2f} {angle}) "
            f"(length {_GRID}) (name {_quoted(pin.name or '~')} (effects {_FONT})) "
            f"(number {_quoted(pin.number)} (effects {_FONT})))"
        )


def _symbol_lines(pins: Pins) -> Iterator[str]:
    name = symbol_name(pins)
    left, right = _sides(pins)
    letters = sum(max((len(pin.name) for pin in side), default=0) for side in (left, right))
    half_width = _GRID * math.ceil((letters + 4) * _LETTER / 2 / _GRID)
    steps = max(len(left), len(right)) + 1
    top = _GRID * (steps // 2)
    bottom = top - steps * _GRID
    roles = {pin.role for pin in pins} - {PinRole.NOT_CONNECTED}
    reference = next((letter for letter, own in _REFERENCES if roles == own), "U")
    yield f'  (symbol "{name}" (in_bom yes) (on_board yes)'
    yield f'    (property "Reference" "{reference}" (id 0) (at 0 {top + _LETTER:.2f} 0) (effects {_FONT}))'
    yield f'    (property "Value" "{name}" (id 1) (at 0 {bottom - _LETTER:.2f} 0) (effects {_FONT}))'
    yield f'    (symbol "{name}_1_1"'
    yield (
        f"      (rectangle (start {-half_width:.2f} {top:.2f}) (end {half_width:.2f} {bottom:.2f}) "
        "(stroke (width 0.254) (type default) (color 0 0 0 0)) (fill (type background)))"
    )
    yield from _pin_lines(left, -half_width - _GRID, top, 0)
    yield from _pin_lines(right, half_width + _GRID, top, 180)
    yield "    )"
    yield "  )"


def symbol_library(pinouts: Iterable[Pins]) -> str:
    """A .kicad_sym file with one symbol for each different pinout."""
    unique = {symbol_name(pins): pins for pins in pinouts}
    lines = [line for name in sorted(unique) for line in _symbol_lines(unique[name])]
    return "\n".join(["(kicad_symbol_lib (version 20211014) (generator chipx)", *lines, ")"]) + "\n"
