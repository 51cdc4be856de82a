"""Recognising rows that have no key, such as a junction temperature, by the words of devices/shared.toml."""

from functools import lru_cache

from .alternate_rules import Rating
from .device_classes import device_class, shared_data
from .model import Parameter, ParameterSet, Section

_RATED = (Section.ABSOLUTE_MAXIMUM, Section.THERMAL)


def _squeezed(text: str | None) -> str:
    return "".join(sign for sign in (text or "").casefold() if sign not in " _()-")


def ratings_for(class_name: str | None) -> dict[str, Rating]:
    """The kinds of row that parts of a class have, its own first."""
    return device_class(class_name).compare.ratings | shared_data().ratings


def _fits(rating: Rating, unit: str | None, name: str, symbol: str, *, by_name: bool) -> bool:
    if rating.unit not in (None, unit) or any(_squeezed(word) in f"{name} {symbol}" for word in rating.unless):
        return False
    if by_name:
        return any(_squeezed(word) in name for word in rating.names)
    return (symbol or name) in map(_squeezed, rating.symbols)


@lru_cache(maxsize=8192)
def _kinds(unit: str | None, name: str, symbol: str | None, class_name: str | None) -> tuple[str, ...]:
    words, known = (_squeezed(name), _squeezed(symbol)), ratings_for(class_name).items()
    found = (kind for by_name in (True, False) for kind, r in known if _fits(r, unit, *words, by_name=by_name))
    return tuple(dict.fromkeys(found))


def kinds_of(row: Parameter, class_name: str | None = None) -> tuple[str, ...]:
    """Every kind that the row is of, in whatever table. Those that its name shows go before those of its symbol."""
    return _kinds(row.unit, row.name, row.symbol, class_name)


def is_kind(row: Parameter, kind: str) -> bool:
    """Whether the row is of one of the kinds that all classes have."""
    return kind in kinds_of(row)


def ratings(parameter_set: ParameterSet, kind: str) -> list[Parameter]:
    """The part's ratings of one kind."""
    rows = (row for row in parameter_set.parameters if row.section in _RATED)
    return [row for row in rows if kind in kinds_of(row, parameter_set.device_class)]


def highest_rating(parameter_set: ParameterSet, kind: str) -> tuple[float, Parameter] | None:
    """The most generous upper rating of one kind, so that what exceeds it exceeds them all."""
    found = [(row.max, row) for row in ratings(parameter_set, kind) if row.max is not None]
    return max(found, key=lambda pair: pair[0], default=None)
