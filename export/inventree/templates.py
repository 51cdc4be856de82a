"""InvenTree's parameter templates: those that it has, and those that an export must add."""

from itertools import count
from pathlib import Path

from ...schema.errors import ChipxError
from ...schema.units import parse_unit
from ..selection import loose
from .lists import read_list


def _same_units(one: str, other: str) -> bool:
    return (parse_unit(one) or one) == (parse_unit(other) or other)


class Templates:
    """Names are unique without regard to case, and a value is read in the units of its template.

    `new` has the name, units and description of each template that InvenTree lacks, and `renamed` the names that it
    has with other units.
    """

    def __init__(self, template_list: Path | None) -> None:
        rows = read_list(template_list, {"name"}, {"units"}) if template_list else {}
        if rows is None:
            raise ChipxError(f"{template_list}: has no columns Name and Units; export InvenTree's parameter templates")
        self._known = {loose(row["name"]): (row["name"], row["units"]) for row in rows.values() if row["name"]}
        self.new: list[tuple[str, str, str]] = []
        self.renamed: list[str] = []

    def name_for(self, wanted: str, units: str, description: str) -> str:
        """The name as InvenTree spells it; with a number, where that name has other units."""
        name, counter = wanted, count(2)
        while known := self._known.get(loose(name)):
            if _same_units(known[1], units):
                return known[0]
            name = f"{wanted} {next(counter)}"
        self._known[loose(name)] = name, units
        self.new.append((name, units, description))
        if name != wanted:
            self.renamed.append(wanted)
        return name
