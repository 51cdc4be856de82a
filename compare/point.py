"""The few things that matter about a candidate."""

from dataclasses import dataclass, field
from enum import IntEnum, StrEnum

from .requirement.hold import Check


class Kind(StrEnum):
    """What a point is, the gravest first."""

    SHORTFALL = "shortfall"
    DIFFERENCE = "difference"
    GAP = "gap"
    ASSUMPTION = "assumption"


class Harm(IntEnum):
    """How points are ordered. A shortfall rises by its size, by up to `SPAN` over its floor."""

    ASSUMPTION = 5
    LESSER_GAP = 20
    LESSER_LIMIT = 30
    MINOR_FEATURE = 80
    SPAN = 100
    GAP = 140
    NOT_GUARANTEED = 150
    MAIN_LIMIT = 160
    FEATURE = 200
    BOARD = 270
    NO_PROTECTION = 280
    INCOMPATIBLE = 400


@dataclass(frozen=True, slots=True)
class Point:
    """One thing that stands between a candidate and a drop-in, with the checks that show it.

    `text` says what it is and `effect` what that does to the product. `label` is its name in a list of several.
    """

    kind: Kind
    code: str
    text: str
    harm: float
    key: str | None = None
    label: str = ""
    effect: str = ""
    checks: tuple[Check, ...] = field(default=(), compare=False)

    @property
    def message(self) -> str:
        """The whole sentence."""
        return ("; " if self.effect.isascii() else "；").join(filter(None, (self.text, self.effect)))
