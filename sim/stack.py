"""Cells in series: how many a part serves, and which row of its table is which cell's."""

import re
from collections.abc import Sequence
from string import digits

from ..schema.errors import ChipxError
from ..schema.model import Parameter, ParameterSet
from .words import words

MOST_CELLS = 5


def cell_taps(parameter_set: ParameterSet) -> list[str]:
    """The pins that are named as taps of a stack."""
    names = {pin.name for package in parameter_set.packages for pin in package.pins}
    taps = (name for name in names if name[-1:].isdigit() and name.lower().rstrip(digits) in words().cell_pins)
    return sorted(name for name in taps if int(name.removeprefix(name.rstrip(digits))))


def cell_counts(parameter_set: ParameterSet) -> list[int]:
    """The numbers of cells that the part serves. Where its set does not say, one for each tap."""
    return sorted(parameter_set.cells) or [max(1, len(cell_taps(parameter_set)))]


def chosen_count(parameter_set: ParameterSet, wanted: int | None) -> int:
    """`wanted`, if the part serves so many. By default a single cell where it can be, and else the most."""
    served = [count for count in cell_counts(parameter_set) if count <= MOST_CELLS]
    if wanted is None:
        return 1 if 1 in served else max(served)
    if wanted not in (served if parameter_set.cells else range(1, MOST_CELLS + 1)):
        counts = " or ".join(map(str, served))
        raise ChipxError(f"{parameter_set.part}: its model is for {counts} in series, not for {wanted} cells")
    return wanted


def row_of_cell(rows: Sequence[Parameter], cell: int) -> Parameter | None:
    """Of one key's rows the one for this cell, where the table numbers them (VCU1, VCU2); else the first."""
    numbered: dict[int, Parameter] = {}
    for row in rows:
        by_symbol = re.search(r"(?<!\d)(\d)$", row.symbol or "")
        by_name = (re.search(pattern, " ".join((row.name, *row.conditions)).lower()) for pattern in words().cell_names)
        if match := next(filter(None, by_name), by_symbol):
            numbered.setdefault(int(match[1]), row)
    return numbered.get(cell) if len(numbered) > 1 and cell in numbered else next(iter(rows), None)
