"""An engineer's allowance for how far a protector's limits drift outside the temperatures that its datasheet covers."""

from typing import NamedTuple

from ..schema.errors import ChipxError
from ..schema.typed import parse_value, read_quantity
from ..schema.units import format_value

# Each allowance's unit, and the range outside which it is surely mistyped.
ALLOWANCES = {
    "cell_voltage": ("V", 0.0, 0.5),
    "sense_voltage": ("V", 0.0, 0.5),
    "current": ("%", 0.0, 90.0),
    "delay": ("%", 0.0, 90.0),
}


def read_allowance(name: str, typed: object) -> float:
    """A bare 0.3 might be a fraction or a percentage, so the unit is required."""
    unit, low, high = ALLOWANCES[name]
    text = str(typed).strip().removeprefix("±").removeprefix("+/-")
    value = parse_value(text, unit)
    if value and read_quantity(text, unit) == (value, None):
        raise ChipxError(f"give it with its unit, such as {format_value(high / 10, unit)!r}")
    if not low <= value <= high:
        raise ChipxError(f"{format_value(value, unit)} is outside 0 to {format_value(high, unit)}")
    return value


def allowance_for(key: str, unit: str | None) -> str | None:
    """Which allowance covers a protector's key."""
    if unit == "V":
        return (
            "cell_voltage"
            if key.startswith(("overcharge", "overdischarge", "balancing", "open_wire"))
            else "sense_voltage"
        )
    return {"A": "current", "s": "delay"}.get(unit or "")


class Drift(NamedTuple):
    """Volts and percentages, both ways. None where nothing is allowed for."""

    cell_voltage: float | None = None
    sense_voltage: float | None = None
    current: float | None = None
    delay: float | None = None

    def of(self, name: str | None, size: float) -> float | None:
        """By how much a limit of this size may move under the allowance `name`."""
        allowed: float | None = getattr(self, name) if name else None
        return allowed * size / 100 if allowed and name and ALLOWANCES[name][0] == "%" else allowed


NO_DRIFT = Drift()
