"""The range of a scenario's values."""

from ...schema.errors import ChipxError
from ...schema.typed import parse_value

# No cell, load or run comes near this in any unit, and far beyond it the arithmetic loses its meaning.
LARGEST = 1e9


def parse_quantity(value: object, unit: str) -> float:
    """A bare number in `unit`, or a text such as `250 mA` or `2 h`."""
    number = parse_value(value, unit)
    if abs(number) > LARGEST:
        raise ChipxError(f"{value!r} is out of range")
    return number
