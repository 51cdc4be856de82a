"""What a class's data says of an attribute: what datasheets state in words. docs/vocabulary.md explains the fields."""

from enum import StrEnum

import msgspec

from .fields import Key
from .model import PinRole

OPTIONAL = "optional"  # The value where the datasheet gives several, and does not say which is this part's.


class Place(StrEnum):
    """Where an attribute is looked for. A part's own line of a product list always counts, and goes first."""

    OPENING = "opening"
    TABLES = "tables"
    PROSE = "prose"


class ValueSpec(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """One value of an attribute: how it is recognised, and what it may replace."""

    label: str = ""
    label_zh: str = ""
    effect: str = ""
    effect_zh: str = ""
    words: tuple[str, ...] = ()
    unless: tuple[str, ...] = ()
    never: tuple[str, ...] = ()
    lacks: tuple[Key, ...] = ()
    denied: Key | None = None
    pins: dict[PinRole, int] = {}
    pin_names: tuple[str, ...] = ()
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
    classes: tuple[Key, ...] = ()
    values: dict[Key, ValueSpec] = {}
    figures: tuple[str, ...] = ()
    lower_replaces: bool = False
    where: tuple[Place, ...] = ()
    about: tuple[str, ...] = ()
    mixed: tuple[str, ...] = ()
    must_agree: bool = False
    signed_keys: tuple[Key, ...] = ()
    silence: str | None = None
    pin: PinRole | None = None
    quiet: bool = False
    tolerable: bool = False
