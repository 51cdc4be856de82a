"""The circuit around the chip, solved for the current and for VM.

    cell + ---- VDD ----+--------+---------+
      |                load   charger   pull-up
    cell - ---- FETs ---+-- VM --+---------+       the pull-down lies across the FETs

Current is positive when the cell discharges. Every element is piecewise linear, so over a range of the cell's
open-circuit voltage the current is a straight line in it. That range and line are an `OperatingPoint`.
"""

import math
from functools import lru_cache
from typing import NamedTuple

from .chip import DIODE_DROP
from .scenario import SOURCE_RESISTANCE, Charger, Load

# Siemens across open FETs, which settles VM at ground when nothing else is connected to it.
LEAKAGE = 1e-9


class PackPiece(NamedTuple):
    """Up to a pack voltage of `top`, the load and charger together draw `offset + slope * voltage`."""

    top: float
    offset: float
    slope: float


class SwitchPiece(NamedTuple):
    """Up to a current of `top`, VM is `drop + resistance * current`."""

    top: float
    drop: float
    resistance: float


class OperatingPoint(NamedTuple):
    """`slope` is amperes per volt of open-circuit voltage, which holds from `low` to `high`."""

    current: float
    slope: float
    switch: SwitchPiece
    low: float
    high: float


@lru_cache(maxsize=4096)
def pack_pieces(load: Load | None, charger: Charger | None) -> tuple[PackPiece, ...]:
    """The current that leaves the pack, against its voltage."""
    load_knee = load.current * load.resistance if load else math.inf
    charger_knees = [charger.voltage - charger.current * SOURCE_RESISTANCE, charger.voltage] if charger else []
    pieces = []
    for top in sorted({load_knee, *charger_knees, math.inf}):
        offset = slope = 0.0
        if load:
            offset, slope = (0.0, 1 / load.resistance) if top <= load_knee else (load.current, 0.0)
        if charger and top <= charger_knees[0]:
            offset -= charger.current
        elif charger and top <= charger_knees[1]:
            offset, slope = offset - charger.voltage / SOURCE_RESISTANCE, slope + 1 / SOURCE_RESISTANCE
        pieces.append(PackPiece(top, offset, slope))
    return tuple(pieces)


@lru_cache(maxsize=256)
def switch_pieces(charge_on: bool, discharge_on: bool, resistance: float, pull_down: float) -> tuple[SwitchPiece, ...]:
    """VM against the current. An open FET still passes the other direction, through its body diode."""
    if charge_on and discharge_on:
        return (SwitchPiece(math.inf, 0.0, resistance),)
    across = pull_down + LEAKAGE
    share, knee = 1 / (1 + resistance * across), DIODE_DROP * across
    if charge_on:
        return SwitchPiece(-knee, -DIODE_DROP * share, resistance * share), SwitchPiece(math.inf, 0.0, 1 / across)
    if discharge_on:
        return SwitchPiece(knee, 0.0, 1 / across), SwitchPiece(math.inf, DIODE_DROP * share, resistance * share)
    return (SwitchPiece(math.inf, 0.0, 1 / across),)


def solve(
    voltage: float, cell_resistance: float, pack: tuple[PackPiece, ...], switch: tuple[SwitchPiece, ...], pull_up: float
) -> OperatingPoint:
    """The operating point at an open-circuit `voltage`. `pull_up` is in siemens.

    Each corner of either curve is turned into the open-circuit voltage at which it is reached, so that the choice
    of a piece and the range for which it holds can never disagree.
    """
    low, high = -math.inf, math.inf
    for top, offset, slope in pack:
        slope += pull_up
        if top < math.inf:
            current = offset + slope * top
            piece = _piece_at(switch, current)
            edge = top + piece.drop + (cell_resistance + piece.resistance) * current
            if voltage < edge:
                high = edge
                break
            low = edge
    if not slope:
        return OperatingPoint(offset, 0.0, _piece_at(switch, offset), low, high)
    for piece in switch:
        if piece.top < math.inf:
            edge = (piece.top - offset) / slope + piece.drop + (cell_resistance + piece.resistance) * piece.top
            if voltage < edge:
                high = min(high, edge)
                break
            low = max(low, edge)
    loop = 1 + slope * (cell_resistance + piece.resistance)
    return OperatingPoint((offset + slope * (voltage - piece.drop)) / loop, slope / loop, piece, low, high)


def _piece_at(switch: tuple[SwitchPiece, ...], current: float) -> SwitchPiece:
    return switch[0] if current <= switch[0].top else switch[1]
