"""What a reader of drawn pages is told about the tables to look for, so that it need know no words itself."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto


class HeaderKind(Enum):
    """How the column under a header word is set."""

    TEXT = auto()
    SHORT = auto()
    VALUE = auto()


@dataclass(frozen=True, slots=True)
class Hints:
    """Without hints every page is searched, and only ruled tables are found."""

    header_kind: Callable[[str], HeaderKind | None] = lambda _text: None
    may_hold_tables: Callable[[str], bool] = lambda _text: True
    announces_table: Callable[[str], bool] = lambda _text: False
    announces_figure: Callable[[str], bool] = lambda _text: False
    is_part: Callable[[str], bool] = lambda _text: False
    is_unit: Callable[[str], bool] = lambda _text: False
    announces_text: Callable[[str], bool] = lambda _text: False


NO_HINTS = Hints()
