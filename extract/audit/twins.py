"""Two entries of one part that differ in nothing but their values: a scope or a condition was lost."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache

from ...schema.model import Doubt, DoubtCode, Origin, Parameter
from ...schema.units import format_limits
from ..parts.resolver import Resolver

_NAMES = re.compile(r"[A-Z\d ,./+:-]+")
_CODE = re.compile(r"\b[A-Z]{3}\d[A-Z]?\b,?")  # It may be a part's, too short to be known as one.


def _message(other: Parameter) -> str:
    where = f" on {other.evidence.place}" if other.evidence.place else ""
    return (
        f"a row{where} with the same name and conditions gives {format_limits(other.values, other.unit)}; "
        "see there which part or condition each is for"
    )


@lru_cache(maxsize=4096)
def _tested_at(conditions: tuple[str, ...], resolver: Resolver) -> frozenset[str]:
    """The conditions, but for those that only say whose the row is."""
    return frozenset(text for text in conditions if not (_NAMES.fullmatch(text) and resolver.resolve(text).parts))


def twins(entries: Sequence[Parameter], resolver: Resolver) -> Iterator[tuple[Parameter, Doubt]]:
    """Each twin with its doubt. Rows under different group headings are told apart by those."""
    alike: dict[tuple[object, ...], list[Parameter]] = defaultdict(list)
    for entry in entries:
        if entry.origin is not Origin.DERIVED and (entry.has_value or entry.expressions):
            tested = _tested_at(entry.conditions, resolver)
            name = " ".join(_CODE.sub(" ", entry.name).split()) if entry.key and entry.symbol else entry.name
            alike[name, entry.symbol, entry.section, tested, entry.group].append(entry)
    for rows in alike.values():
        for entry in rows if len(rows) > 1 else ():
            own = (entry.values, entry.expressions)
            rivals = (row for row in rows if row.unit == entry.unit or not entry.key)  # A key vouches for its name.
            if other := next((row for row in rivals if (row.values, row.expressions) != own), None):
                yield entry, Doubt(DoubtCode.TWIN, _message(other))
