"""The words of words.toml."""

from functools import cache
from pathlib import Path

import msgspec

from ...schema.files import read_data


class Words(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """Units that InvenTree knows, and the words of its lists."""

    units: frozenset[str]
    lone_units: frozenset[str]
    off: tuple[str, ...]
    for_parts: tuple[str, ...]
    headers: dict[str, tuple[str, ...]]


@cache
def words() -> Words:
    """The checked content of words.toml."""
    return msgspec.convert(read_data(Path(__file__).with_name("words.toml")), Words)
