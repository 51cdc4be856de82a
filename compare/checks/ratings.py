"""Finding ratings, which have no keys, by the words of ratings.toml."""

from dataclasses import replace
from functools import cache
from pathlib import Path

import msgspec

from ...schema.files import read_toml
from ...schema.model import Parameter, ParameterSet, Section

ONE_FET = "single_fet_resistance"
_RATED = (Section.ABSOLUTE_MAXIMUM, Section.THERMAL)


class _Kind(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    symbols: tuple[str, ...]
    names: tuple[str, ...]
    unit: str | None = None
    unless: tuple[str, ...] = ()


@cache
def _kinds() -> dict[str, _Kind]:
    return msgspec.convert(read_toml(Path(__file__).with_name("ratings.toml")), dict[str, _Kind])


def _squeeze(text: str | None) -> str:
    return "".join((text or "").lower().split())


def is_kind(row: Parameter, kind: str) -> bool:
    """Whether `row` is of a kind that ratings.toml describes."""
    words = _kinds()[kind]
    if words.unit not in (None, row.unit):
        return False
    name, symbol = _squeeze(row.name), _squeeze(row.symbol)
    if any(_squeeze(word) in f"{name} {symbol}" for word in words.unless):
        return False
    return symbol in map(_squeeze, words.symbols) or any(_squeeze(word) in name for word in words.names)


def ratings(parameter_set: ParameterSet, kind: str) -> list[Parameter]:
    """The part's ratings of one kind."""
    return [row for row in parameter_set.parameters if row.section in _RATED and is_kind(row, kind)]


def highest_rating(parameter_set: ParameterSet, kind: str) -> tuple[float, Parameter] | None:
    """The most generous upper rating of one kind, so that what exceeds it exceeds them all."""
    found = [(row.max, row) for row in ratings(parameter_set, kind) if row.max is not None]
    return max(found, key=lambda pair: pair[0], default=None)


def is_of_one_fet(row: Parameter) -> bool:
    """Whether a protector's on-resistance is that of one of its two FETs."""
    return row.key == ONE_FET or is_kind(row, "one_fet")


def rows_of(parameter_set: ParameterSet, key: str) -> list[Parameter]:
    """Every row of a key. One FET's resistance is an on-resistance too."""
    keys = (key, ONE_FET) if key == "on_resistance" else (key,)
    return [row for row in parameter_set.parameters if row.key in keys]


def in_series(row: Parameter) -> Parameter:
    """The resistance that the current meets: twice the row's, where that is for one FET of the pair."""
    if not is_of_one_fet(row):
        return row
    low, typ, high = (value and 2 * value for value in row.values)
    return replace(row, min=low, typ=typ, max=high)
