"""Schematic symbols drawn from a pin table, in the format that KiCad 6 and later read."""

import hashlib
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from ...schema.model import Pin, PinRole

Pins = tuple[Pin, ...]

_GRID = 2.54
_LETTER = 1.27
_FONT = f"(font (size {_LETTER} {_LETTER}))"
_ON_LEFT, _ON_RIGHT = 0, 180  # A pin's angle.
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


class Place(NamedTuple):
    """Where a pin takes its wire, in millimetres, and the angle at which it runs from there to the body."""

    x: float
    y: float
    angle: int


class Terminal(NamedTuple):
    """A pin of a symbol that may stand in schematics. Its job is known by `name`, or else by `role`."""

    number: str
    name: str | None
    role: PinRole | None
    place: Place

    def has_job_of(self, pin: Pin) -> bool:
        return self.role is pin.role if self.name is None else self.name == _spelled(pin.name) != "~"


@dataclass(frozen=True)
class Symbol:
    """Pins, and a place for each."""

    pins: Pins
    places: tuple[Place, ...]

    @cached_property
    def name(self) -> str:
        """It follows from the content alone, so that parts share a symbol and a later export keeps its name."""
        described = sorted((pin.number, pin.name, pin.role.value) for pin in self.pins)
        name = f"Pins{len(self.pins)}-{_digest(described)}"
        return name if self.places == _usual_places(self.pins) else f"{name}-{_digest([self.pins, self.places])}"


def _digest(value: object) -> str:
    return hashlib.sha256(ascii(value).encode()).hexdigest()[:10]


def _spelled(text: str) -> str:
    """KiCad allows no spaces in a pin's name or number, and has `~` for none."""
    return "_".join("".join(c if c.isprintable() else " " for c in text).split()) or "~"


def _quoted(text: str) -> str:
    return '"' + _spelled(text).replace("\\", "\\\\").replace('"', '\\"') + '"'


def _sides(pins: Pins) -> tuple[list[int], list[int]]:
    """Supplies, inputs and ground on the left and the rest on the right, unless that leaves the sides very uneven."""
    left = sorted((n for n, pin in enumerate(pins) if pin.role in _LEFT), key=lambda n: _LEFT.index(pins[n].role))
    right = [n for n, pin in enumerate(pins) if pin.role not in _LEFT]
    spare = [n for n in right if pins[n].role is PinRole.OTHER][: max(0, (len(right) - len(left)) // 2)]
    return left + spare, [n for n in right if n not in spare]


def _usual_places(pins: Pins) -> tuple[Place, ...]:
    left, right = _sides(pins)
    letters = sum(max((len(pins[n].name) for n in side), default=0) for side in (left, right))
    x = round(_GRID * (math.ceil((letters + 4) * _LETTER / 2 / _GRID) + 1), 2)
    top = (max(len(left), len(right)) + 1) // 2
    places = {
        n: Place(at, round(_GRID * (top - step), 2), angle)
        for side, at, angle in ((left, -x, _ON_LEFT), (right, x, _ON_RIGHT))
        for step, n in enumerate(side, 1)
    }
    return tuple(places[n] for n in range(len(pins)))


def _successors(pins: Pins, earlier: Sequence[Terminal]) -> dict[int, Terminal]:
    """The terminal that each pin takes over, by the pin's index. A wire was drawn to a job, so that counts first."""
    found: dict[int, Terminal] = {}
    free = list(earlier)
    for by_job, by_number in ((True, True), (True, False), (False, True)):
        for n, pin in enumerate(pins):
            alike = (t for t in free if not by_job or t.has_job_of(pin))
            if n not in found and (old := next((t for t in alike if not by_number or _is_numbered(t, pin)), None)):
                found[n] = old
                free.remove(old)
    return found


def _is_numbered(terminal: Terminal, pin: Pin) -> bool:
    return terminal.number == _spelled(pin.number)


def is_rewired(pins: Pins, earlier: Sequence[Terminal]) -> bool:
    """Whether any wire to the earlier symbol would now reach another pad, or none."""
    return sum(_is_numbered(old, pins[n]) for n, old in _successors(pins, earlier).items()) < len(earlier)


def lay_out(pins: Pins, earlier: Sequence[Terminal] = ()) -> Symbol:
    """A symbol whose pins stay where the `earlier` one had them, since wires end there. New ones go below."""
    pins = tuple(sorted(pins, key=lambda pin: (not pin.number.isdecimal(), pin.number.zfill(4), pin.name, pin.role)))
    if not earlier:
        return Symbol(pins, _usual_places(pins))
    kept = _successors(pins, earlier)
    x, y = max(abs(old.place.x) for old in earlier), min(old.place.y for old in earlier)
    below = (Place(x, round(y - step * _GRID, 2), _ON_RIGHT) for step in range(1, len(pins) + 1))
    return Symbol(pins, tuple(kept[n].place if n in kept else next(below) for n in range(len(pins))))


def _symbol_lines(symbol: Symbol) -> Iterator[str]:
    name = symbol.name
    half_width = max(abs(place.x) for place in symbol.places) - _GRID
    edges = [
        edge
        for _, y, angle in symbol.places
        for edge in ((y - _GRID, y + _GRID) if angle in (_ON_LEFT, _ON_RIGHT) else (y - math.copysign(_GRID, y),))
    ]
    top, bottom = max(edges), min(edges)
    roles = {pin.role for pin in symbol.pins} - {PinRole.NOT_CONNECTED}
    reference = next((letter for letter, own in _REFERENCES if roles == own), "U")
    yield f'  (symbol "{name}" (in_bom yes) (on_board yes)'
    yield f'    (property "Reference" "{reference}" (id 0) (at 0 {top + _LETTER:.2f} 0) (effects {_FONT}))'
    yield f'    (property "Value" "{name}" (id 1) (at 0 {bottom - _LETTER:.2f} 0) (effects {_FONT}))'
    yield f'    (symbol "{name}_1_1"'
    yield (
        f"      (rectangle (start {-half_width:.2f} {top:.2f}) (end {half_width:.2f} {bottom:.2f}) "
        "(stroke (width 0.254) (type default) (color 0 0 0 0)) (fill (type background)))"
    )
    for pin, (x, y, angle) in zip(symbol.pins, symbol.places, strict=True):
        yield (
            f"      (pin {_PIN_TYPES.get(pin.role, 'passive')} line (at {x:.4f} {y:.4f} {angle}) "
            f"(length {_GRID}) (name {_quoted(pin.name)} (effects {_FONT})) "
            f"(number {_quoted(pin.number)} (effects {_FONT})))"
        )
    yield "    )"
    yield "  )"


def symbol_library(symbols: Iterable[Symbol]) -> str:
    """A .kicad_sym file with each different symbol."""
    unique = {symbol.name: symbol for symbol in symbols}
    lines = [line for name in sorted(unique) for line in _symbol_lines(unique[name])]
    return "\n".join(["(kicad_symbol_lib (version 20211014) (generator chipx)", *lines, ")"]) + "\n"
