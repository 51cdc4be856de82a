"""The resistance of a pack's two FETs, from their own datasheet."""

from collections.abc import Sequence
from dataclasses import replace

from ..schema.conditions import ROOM, conditions_of
from ..schema.device_classes import device_class
from ..schema.errors import ChipxError
from ..schema.model import Parameter, ParameterSet
from ..schema.ratings import is_kind
from ..schema.units import format_value

MOSFET = "mosfet"
LOW_FACTOR = 0.7  # Of the typical resistance: makers print no minimum.
_ROOM_BAND = (15, 35)  # degC. A resistance that is specified outside it has the heat in it already.


def require_mosfet(fet: ParameterSet) -> None:
    """Refuse a part that cannot stand for the pack's switches."""
    if fet.device_class != MOSFET:
        found = f"a {fet.device_class.replace('_', ' ')}" if fet.device_class else "of no known class"
        raise ChipxError(f"{fet.source.file}: {fet.part} is {found}, not a MOSFET; give the FETs' own datasheet")


def resistances_by_gate(fet: ParameterSet) -> dict[float, list[Parameter]]:
    """The FET's on-resistances at room temperature, by the gate voltage of their test."""
    rules, found = device_class(MOSFET).compare, dict[float, list[Parameter]]()
    for row in (row for row in fet.parameters if row.key == "on_resistance"):
        coldest, hottest = row.temperature or ROOM
        bias = conditions_of(row, rules.keys["on_resistance"], rules, lambda _: None, rating=False).bias
        if (gate := dict(bias)["gate_voltage"]) and coldest <= _ROOM_BAND[1] and hottest >= _ROOM_BAND[0]:
            found.setdefault(gate, []).append(row)
    return found


def series_count(rows: Sequence[Parameter]) -> int:
    """Two FETs in series, unless the figure is from source to source of a pair."""
    return 1 if all(is_kind(row, "fet_pair") for row in rows) else 2


def resistance_at(fet: ParameterSet, drive: float) -> Parameter:
    """Both FETs in series at a gate voltage.

    The maximum is the one that is guaranteed at that drive or less. The typical value lies between those printed.
    """
    require_mosfet(fet)
    tested = {
        gate: rows[0] for gate, rows in resistances_by_gate(fet).items() if rows[0].unit == "ohm" and rows[0].has_value
    }
    if not (driven := [gate for gate in tested if gate <= drive]):
        cause = f"at a gate voltage of {format_value(drive, 'V')} or less" if tested else "with its gate voltage"
        raise ChipxError(f"{fet.part}: no on-resistance was read {cause}; give --fet-resistance in place of --fet")
    below, above = max(driven), min((gate for gate in tested if gate >= drive), default=max(driven))
    row, typical, then = tested[below], tested[below].typ, tested[above].typ
    if typical and then and above > below:  # The channel's conductance grows with the drive.
        typical = 1 / (1 / typical + (1 / then - 1 / typical) * (drive - below) / (above - below))
    low, typ, high = (
        value and abs(value) * series_count([row]) for value in (typical and LOW_FACTOR * typical, typical, row.max)
    )
    return replace(row, min=low, typ=typ, max=high)
