"""Two entries of one part that differ in nothing but their values: a scope or a condition was lost."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from ...schema.model import Doubt, DoubtCode, Origin, Parameter
from ...schema.units import format_limits


def _message(other: Parameter) -> str:
    where = f" on {other.evidence.place}" if other.evidence.place else ""
    return (
        f"a row{where} with the same name and conditions gives {format_limits(other.values, other.unit)}; "
        "see there which part or condition each is for"
    )


def twins(entries: Sequence[Parameter]) -> Iterator[tuple[Parameter, Doubt]]:
    """Each twin with its doubt. Rows under different group headings are told apart by those."""
    alike: dict[tuple[object, ...], list[Parameter]] = defaultdict(list)
    for entry in entries:
        if entry.origin is not Origin.DERIVED and (entry.has_value or entry.expressions):
            alike[entry.name, entry.symbol, entry.section, frozenset(entry.conditions), entry.group].append(entry)
    for rows in alike.values():
        for entry in rows if len(rows) > 1 else ():
            own = (entry.values, entry.expressions)
            if other := next((row for row in rows if (row.values, row.expressions) != own), None):
                yield entry, Doubt(DoubtCode.TWIN, _message(other))
