"""A row as printed: its texts by role, before any is read as a number."""

from dataclasses import dataclass, field

from ...schema.model import Doubt
from ..document import Location


@dataclass(slots=True)
class Row:
    """`values` are by bound (`min`, `typ`, `max`), or `value` where no header says which.

    `bound` is what a column of words says of it. A row is `bold` where its limits, or else its values, are; and
    `unruled` where no rule divides it from its neighbour. `above` are the headings that its `group` stands under.
    `indent` is how far into the table its name starts, in points.
    """

    name: str = ""
    symbol: str = ""
    conditions: list[str] = field(default_factory=list)
    values: dict[str, str] = field(default_factory=dict)
    unit: str = ""
    bound: str = ""
    variant: str = ""
    group: str = ""
    above: tuple[str, ...] = ()
    indent: float | None = None
    location: Location = field(default_factory=Location)
    confidence: float | None = None
    doubts: list[Doubt] = field(default_factory=list)
    spans_table: bool = False
    bold: bool = False
    unruled: bool = False
