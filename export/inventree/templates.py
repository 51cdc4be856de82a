"""InvenTree's parameter templates: those that it has, and those that an export must add."""

from itertools import count
from pathlib import Path

from ...schema.errors import ChipxError
from ...schema.naming import fold
from ...schema.units import parse_unit
from ..selection import loose
from .lists import read_list
from .words import words


def _same_units(one: str, other: str) -> bool:
    return (parse_unit(one) or one) == (parse_unit(other) or other)


def _is_among(cell: str, known: tuple[str, ...]) -> bool:
    return fold(cell) in map(fold, known)


def _takes_any_value(row: dict[str, str]) -> bool:
    """A checkbox stores `N-channel` as False, and the other settings make InvenTree refuse a value or hide it."""
    said, off = {role: cell for role, cell in row.items() if cell}, words().off
    if "choices" in said or ("enabled" in said and _is_among(said["enabled"], off)):
        return False
    if "model_type" in said and not _is_among(said["model_type"], words().for_parts):
        return False
    return all(_is_among(said[role], off) for role in ("checkbox", "selection_list", "unique") if role in said)


class Templates:
    """Names are unique without regard to case, and a value is read in the units of its template.

    `new` has the name, units and description of each template that InvenTree lacks, and `renamed` the names that it
    has with other units or settings.
    """

    def __init__(self, template_list: Path | None) -> None:
        rows = read_list(template_list, {"name"}, {"units"}) if template_list else {}
        if rows is None:
            raise ChipxError(f"{template_list}: has no columns Name and Units; export InvenTree's parameter templates")
        self._known = {loose(row["name"]): (row["name"], row["units"]) for row in rows.values() if row["name"]}
        self._unfit = {loose(row["name"]) for row in rows.values() if not _takes_any_value(row)}
        self.new: list[tuple[str, str, str]] = []
        self.renamed: list[str] = []

    def name_for(self, wanted: str, units: str, description: str) -> str:
        """The name as InvenTree spells it; with a number, where that template would not keep the value as it is."""
        name, counter = wanted, count(2)
        while known := self._known.get(loose(name)):
            if _same_units(known[1], units) and loose(name) not in self._unfit:
                return known[0]
            name = f"{wanted} {next(counter)}"
        self._known[loose(name)] = name, units
        self.new.append((name, units, description))
        if name != wanted:
            self.renamed.append(wanted)
        return name
