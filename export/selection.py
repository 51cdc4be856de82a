"""What every exporter starts from and ends with: the parts and rows to write, the options, and the result."""

import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from pathlib import Path

from ..schema.model import Parameter, ParameterSet
from ..schema.naming import display_names


@dataclass(frozen=True, slots=True, kw_only=True)
class Options:
    """The options that only some formats take. docs/export.md explains them."""

    wide: bool = False
    part_list: Path | None = None
    template_list: Path | None = None
    odbc_driver: str | None = None
    corner: str | None = None
    fet_resistance: float | None = None
    cells: int | None = None
    temperature: float | None = None


@dataclass(frozen=True, slots=True)
class Result:
    """`failures` has a line for each part that should have been written and was not; `notes` need no action."""

    notes: tuple[str, ...] = ()
    failures: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class ExportedRow:
    """A parameter to write. It is `primary` if it is the first with its key: the one to compare and simulate."""

    parameter: Parameter
    primary: bool


@dataclass(frozen=True)
class Part:
    """A set, the rows to write, and a name that no other part in this export has."""

    name: str
    parameter_set: ParameterSet
    rows: tuple[ExportedRow, ...]

    @cached_property
    def keyed(self) -> dict[str, Parameter]:
        """The primary rows by key."""
        return {row.parameter.key: row.parameter for row in self.rows if row.primary and row.parameter.key}

    @property
    def needs_review(self) -> bool:
        """Whether any row to write is flagged."""
        return any(row.parameter.needs_review for row in self.rows)


@lru_cache(maxsize=16384)
def loose(name: str) -> str:
    """`name` as a database that ignores case, width, accents and outer spaces sees it."""
    letters = unicodedata.normalize("NFKD", name)
    return "".join(c for c in letters if not unicodedata.combining(c)).casefold().strip()


def distinct(names: Iterable[str], separator: str = "_") -> list[str]:
    """`names`, with a number after each one that such a database would take for an earlier one."""
    taken: set[str] = set()
    result = []
    for name in names:
        candidate, count = name, 1
        while loose(candidate) in taken:
            count += 1
            candidate = f"{name}{separator}{count}"
        taken.add(loose(candidate))
        result.append(candidate)
    return result


def _rows(parameter_set: ParameterSet, reviewed_only: bool, keyed_only: bool) -> tuple[ExportedRow, ...]:
    """Primary rows are settled first, so that leaving one out never lets a row for other conditions stand in."""
    seen: set[str | None] = {None}
    rows = []
    for parameter in parameter_set.parameters:
        primary = parameter.key not in seen
        seen.add(parameter.key)
        if not (reviewed_only and parameter.needs_review) and (primary or not keyed_only):
            rows.append(ExportedRow(parameter, primary))
    return tuple(rows)


def select(
    sets: ParameterSet | Iterable[ParameterSet], *, reviewed_only: bool = False, keyed_only: bool = False
) -> list[Part]:
    """The parts to write. Of two sets for one part from one datasheet, the later is taken."""
    sets = [sets] if isinstance(sets, ParameterSet) else sets
    unique = list({(s.part, s.source.sha256): s for s in sets}.values())
    names = distinct(display_names(unique))
    return [Part(name, s, _rows(s, reviewed_only, keyed_only)) for name, s in zip(names, unique, strict=True)]
