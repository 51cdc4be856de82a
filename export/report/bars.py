"""Where a row's min-typ-max bars lie on their common axis."""

from dataclasses import dataclass

from ...compare.alternates.table import ComparedRow

_INSET = 8.0  # Per cent left free at each end, for the tails of bars without a limit.


@dataclass(frozen=True, slots=True)
class Bar:
    """Positions in per cent. An open end has no limit: the bar stops at the last value that is known."""

    low: float
    high: float
    typ: float | None
    open_low: bool
    open_high: bool


def bars(row: ComparedRow) -> list[Bar | None]:
    """A bar for each part that has numbers, on a linear axis from the row's lowest to its highest value."""
    triples = [v.parameter.values if v.parameter and v.parameter.unit == row.unit else () for v in row.values]
    numbers = [number for triple in triples for number in triple if number is not None]
    start, end = min(numbers, default=0.0), max(numbers, default=0.0)

    def at(number: float) -> float:
        return round(_INSET + (100 - 2 * _INSET) * (number - start) / (end - start), 1) if end > start else 50.0

    def bar(triple: tuple[float | None, ...]) -> Bar | None:
        known = [at(number) for number in triple if number is not None]
        if not known:
            return None
        low, typ, high = triple
        return Bar(min(known), max(known), None if typ is None else at(typ), low is None, high is None)

    return [bar(triple) for triple in triples]
