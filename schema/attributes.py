"""What a class's data says of an attribute: what datasheets state in words. docs/class-files.md explains the fields."""

from enum import StrEnum
from typing import NamedTuple

import msgspec

from .fields import Key
from .model import PinRole

OPTIONAL = "optional"  # The value where the datasheet gives several, and does not say which is this part's.


class Place(StrEnum):
    """Where an attribute is looked for. A part's own line of a product list always counts, and goes first."""

    OPENING = "opening"
    TABLES = "tables"
    PROSE = "prose"


class Rule(NamedTuple):
    """The concepts that stand `together`, those that are spoken of `near` them, and those that are `absent`."""

    together: tuple[str, ...]
    near: tuple[str, ...]
    absent: tuple[str, ...]

    @classmethod
    def of(cls, text: str) -> "Rule":
        """From `high on +enable -fault`."""
        names = text.split()
        near, absent = (tuple(name[1:] for name in names if name[0] == sign) for sign in "+-")
        return cls(tuple(name for name in names if name[0] not in "+-"), near, absent)


class ValueSpec(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """One value of an attribute: how it is recognised, and what it may replace."""

    label: str = ""
    label_zh: str = ""
    effect: str = ""
    effect_zh: str = ""
    words: tuple[str, ...] = ()
    rules: tuple[str, ...] = ()
    unless: tuple[str, ...] = ()
    never: tuple[str, ...] = ()
    has: tuple[Key, ...] = ()
    lacks: tuple[Key, ...] = ()
    spans: Key | None = None
    swing_rows: tuple[str, ...] = ()
    denied: Key | None = None
    pins: dict[PinRole, int] = {}
    pin_names: tuple[str, ...] = ()
    leads: int | None = None
    suffix: str | None = None
    suffix_suffices: bool = False
    figure: float | None = None
    sign: int = 0
    goes_unsaid: bool = False
    kind_of: Key | None = None
    replaces: tuple[Key, ...] = ()


class AttributeSpec(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """One attribute, such as the polarity. With `figures`, its value is the number that such a phrase gives."""

    label: str = ""
    label_zh: str = ""
    effect: str = ""
    effect_zh: str = ""
    unit: str = ""
    classes: tuple[Key, ...] = ()
    values: dict[Key, ValueSpec] = {}
    figures: tuple[str, ...] = ()
    rules: tuple[str, ...] = ()
    product_of: Key | None = None
    figures_kind_of: Key | None = None
    lower_replaces: bool = False
    rating: bool = False
    unlike: tuple[str, ...] = ()
    unless: tuple[str, ...] = ()
    where: tuple[Place, ...] = ()
    about: tuple[str, ...] = ()
    mixed: tuple[str, ...] = ()
    must_agree: bool = False
    signed_keys: tuple[Key, ...] = ()
    silence: str | None = None
    pin: PinRole | None = None
    quiet: bool = False
    tolerable: bool = False
    essential: bool = False

    @property
    def cited_keys(self) -> tuple[str, ...]:
        """The keys whose rows show a value."""
        shown = (key for meant in self.values.values() for key in meant.has)
        return (*self.signed_keys, *shown, *filter(None, [self.product_of]))

    def figure_of(self, value: str) -> float | None:
        """The number that a value is, or stands for."""
        if value in self.values:
            return self.values[value].figure
        return float(value) if value[:1].isdecimal() else None

    def value_of(self, figure: float) -> str:
        """The value that a number is."""
        return next((value for value, meant in self.values.items() if meant.figure == figure), f"{figure:g}")

    def vaguer(self, value: str) -> str | None:
        """The value of which this one is a kind."""
        if value in self.values:
            return self.values[value].kind_of
        return None if self.figure_of(value) is None else self.figures_kind_of
