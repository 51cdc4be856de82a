"""The words of words.toml."""

from functools import cache
from pathlib import Path

import msgspec

from ..schema.files import read_data


class Words(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """words.toml explains the fields."""

    cell_pins: tuple[str, ...]
    cell_names: tuple[str, ...]
    charge_outputs: tuple[str, ...]
    discharge_outputs: tuple[str, ...]
    time_headers: tuple[str, ...]
    current_headers: tuple[str, ...]
    prefixes: dict[str, str]


@cache
def words() -> Words:
    """Read once."""
    return msgspec.convert(read_data(Path(__file__).with_suffix(".toml")), Words)
