"""A parameter table as found: its title, its caption, and the stretches of cells that it is made of."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from ...schema.model import Unread
from ..document import Location, Table
from .columns import Column, GridRow
from .row import Row


@dataclass(frozen=True, slots=True)
class Stretch:
    """Rows of one grid under known columns. `first_row` is the place of `body` in the grid."""

    table: Table
    body: Sequence[GridRow]
    columns: tuple[Column, ...]
    first_row: int


@dataclass(slots=True)
class Sheet:
    """One parameter table, over as many pages as it runs. `title` is the role that the last title names.

    Its `content` is in printed order: stretches of cells, and rows that were set as lines of text.
    """

    title: str | None
    own_title: bool
    caption: list[str]
    columns: list[Column]
    header: str
    last_block: int
    content: list[Stretch | Row] = field(default_factory=list)


def unread_at(location: Location, reason: str) -> Unread:
    """A report that something at `location` could not be read."""
    place = location.evidence()
    return Unread(reason, place.page, place.line)
