"""A protector's on-resistance, which may be printed for one FET or for both."""

from dataclasses import replace

from ...schema.model import Parameter, ParameterSet
from ...schema.ratings import is_kind

ONE_FET = "single_fet_resistance"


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
