"""What a device class's file says about alternates. docs/class-files.md explains the fields."""

from enum import StrEnum
from typing import Annotated, Literal

import msgspec

from .claims import Protection
from .model import Section

# The test conditions that every class has.
TEMPERATURE, MOUNTING, DURATION = "temperature", "mounting", "duration"
Sentence = Annotated[list[str], msgspec.Meta(min_length=1, max_length=2)]  # In English, and in Chinese.


class Better(StrEnum):
    """What an alternate's limits must do.

    `inside`: stay inside the reference's. `centred`: and, where it leaves a side open, keep its typical value from
    shifting that way. `lower`, `higher`: be no worse than its limit. `wider`: cover its range.
    """

    INSIDE = "inside"
    CENTRED = "centred"
    LOWER = "lower"
    HIGHER = "higher"
    WIDER = "wider"

    @property
    def is_spread(self) -> bool:
        """Whether its limits are the spread of one value, and not the ends of a range that the part bears."""
        return self is not Better.WIDER


class Harsher(StrEnum):
    """The way in which a test condition makes a limit harder to meet. `neither`: it must be equal."""

    HIGHER = "higher"
    LOWER = "lower"
    NEITHER = "neither"


class Setting(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """A test condition, such as the gate voltage."""

    unit: str = ""
    symbols: tuple[str, ...] = ()
    words: tuple[str, ...] = ()
    rated: str | None = None
    ratio: tuple[str, ...] = ()


class KeyRule(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """How one key is compared."""

    better: Better | None = None
    harsher: dict[str, Harsher] | None = None
    secondary: tuple[str, ...] = ()
    near: float = 0.0
    pulsed: bool = False
    lone: bool = False
    rails: str | None = None
    shared_by: str | None = None
    each: tuple[str, ...] = ()
    spread_by: str | None = None
    first_decides: bool = False
    or_else: tuple[str, ...] = ()
    decided_by: Literal["min", "max"] | None = None
    alike: float | None = None
    weight: float | None = None
    least_share: float | None = None
    same_within: tuple[float, float] | None = None
    same_share: float | None = None
    needs_limits: bool = False
    repeats: bool = False
    minor: bool = False
    outlier_step: float | None = None


class ProtectionRule(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """One protection. Of two thresholds, the first is in volts across the FETs and the second in amperes."""

    thresholds: tuple[str, ...]
    delay: str | None = None
    claims: tuple[Protection, ...] = ()
    essential: bool = False


class Rating(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """A kind of row without a key, which every maker names their own way. In `sections` it is compared."""

    label: str = ""
    label_zh: str = ""
    sections: tuple[Section, ...] = ()
    unit: str | None = None
    better: Better | None = None
    lone: bool = False
    names: tuple[str, ...] = ()
    symbols: tuple[str, ...] = ()
    unless: tuple[str, ...] = ()


class AlternateRules(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """How parts of one class are compared."""

    deciding: tuple[str, ...] = ()
    required: tuple[str, ...] = ()
    better: Better | None = None
    better_by_unit: dict[str, Better] = {}
    conditions_are_method: bool = False
    typicals_decide: bool = False
    two_terminal: bool = False
    settings: dict[str, Setting] = {}
    keys: dict[str, KeyRule] = {}
    protections: dict[str, ProtectionRule] = {}
    ratings: dict[str, Rating] = {}
    if_higher: dict[str, Sentence] = {}
    if_lower: dict[str, Sentence] = {}
    if_other: dict[str, Sentence] = {}
