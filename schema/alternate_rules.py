"""What a device class's file says about alternates. docs/vocabulary.md explains the fields."""

from enum import StrEnum

import msgspec

from .claims import Protection
from .model import Section

TEMPERATURE = "temperature"  # A test condition that every class has.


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


class Harsher(StrEnum):
    """The way in which a test condition makes a limit harder to meet. `neither`: it must be equal."""

    HIGHER = "higher"
    LOWER = "lower"
    NEITHER = "neither"


class Setting(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """A test condition, such as the gate voltage."""

    unit: str = ""
    symbols: tuple[str, ...] = ()
    rated: str | None = None
    ratio: tuple[str, ...] = ()


class KeyRule(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """How one key is compared."""

    better: Better | None = None
    harsher: dict[str, Harsher] | None = None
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
    """A rating without a key, which every maker gives under a name of their own."""

    sections: tuple[Section, ...]
    unit: str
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
    two_terminal: bool = False
    settings: dict[str, Setting] = {}
    keys: dict[str, KeyRule] = {}
    protections: dict[str, ProtectionRule] = {}
    ratings: dict[str, Rating] = {}
