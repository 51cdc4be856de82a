"""What a pin's name says of its role, and whether a few words can be the names of one part's pins."""

import re
from collections.abc import Sequence
from functools import lru_cache

from ...schema.model import PinRole
from .text import CJK, fold
from .vocabulary import Vocabulary

# The roles that a pin has whatever the device is. The others depend on its class.
GENERAL_ROLES = (
    PinRole.SUPPLY,
    PinRole.GROUND,
    PinRole.SENSE,
    PinRole.CHARGE_GATE,
    PinRole.DISCHARGE_GATE,
    PinRole.NOT_CONNECTED,
    PinRole.TEST,
)
# The terminals of a field-effect transistor, a bipolar one, an insulated-gate one, a diode and a thyristor.
_TERMINALS = (
    {PinRole.GATE, PinRole.DRAIN, PinRole.SOURCE},
    {PinRole.BASE, PinRole.COLLECTOR, PinRole.EMITTER},
    {PinRole.GATE, PinRole.COLLECTOR, PinRole.EMITTER},
    {PinRole.ANODE, PinRole.CATHODE},
    {PinRole.GATE, PinRole.ANODE, PinRole.CATHODE},
)
_DIODE = {PinRole.ANODE, PinRole.CATHODE}
_MOST_OF_A_DIODE = 8  # Pins.
_POWER = {PinRole.SUPPLY, PinRole.GROUND, PinRole.INPUT}
_COMMON = {PinRole.GROUND, PinRole.FEEDBACK}  # One of a three-pin chip's pins is that to which the others refer.
_SYMBOL = re.compile(r"[/!~#+-]?\d?[A-Za-z][\w/+#*().-]{0,14}(?: [\w/()+-]{1,10}){0,2}")
_PAD = re.compile(r"(?<=\w),? (?:and )?(?:exposed|thermal) ?pad$")
_ASIDE = re.compile(r"[.* ]|\(.*|^[/!~]|#$")
_CHANNEL = re.compile(r"(?<=[a-z])_?(?:\d{1,2}|tr\d)$")
_POLARITY = re.compile(r"(?<=\w\w)[+-]$|^[+-](?=\w\w)")
_PIECES = re.compile(rf"[{CJK}]+|[^{CJK}/,;&]+")
_FEWEST_OF_A_CHIP = 3  # Pins.
_KNOWN_SHARE = 0.25  # Of a chip's pins at least; most of its names are the maker's own.


@lru_cache(maxsize=4)
def _roles_by_name(vocabulary: Vocabulary) -> dict[str, tuple[PinRole, ...]]:
    roles: dict[str, tuple[PinRole, ...]] = {}
    for role in PinRole:
        for name in vocabulary["pin_names"].all_of(role):
            roles[name] = (*roles.get(name, ()), role)
    return roles


def _plain(name: str) -> str:
    return _ASIDE.sub("", _PAD.sub("", fold(name)))


@lru_cache(maxsize=4096)
def roles_named(name: str, vocabulary: Vocabulary) -> tuple[PinRole, ...]:
    """The roles that a pin of this name can have. `ADJ/GND` has those of both its names, in their order."""
    known, plain = _roles_by_name(vocabulary), _plain(name)
    if plain in known:
        return known[plain]
    return tuple(role for piece in _PIECES.findall(plain) for role in known.get(_CHANNEL.sub("", piece), ()))


def pin_role(name: str, description: str, vocabulary: Vocabulary) -> PinRole:
    """The role before the device class is known.

    The name decides; the description does where the name is unknown, or says outright that the pin is unused.
    """
    named = _roles_by_name(vocabulary).get(_plain(name), ())
    by_name = next((role for role in named if role in GENERAL_ROLES), None)
    said = [PinRole(role) for role in vocabulary["pin_descriptions"].found(description) if role in GENERAL_ROLES]
    if by_name in (None, PinRole.TEST) and PinRole.NOT_CONNECTED in said and PinRole.TEST not in said:
        return PinRole.NOT_CONNECTED
    return by_name or (said[0] if said else PinRole.OTHER)


def terminals_of(names: Sequence[str], vocabulary: Vocabulary) -> list[PinRole] | None:
    """Each name's role, if the names are all the terminals of a transistor or a diode and nothing else."""
    for terminals in _TERMINALS:
        wanted = {*terminals, PinRole.NOT_CONNECTED}
        roles = [
            next((role for role in roles_named(name, vocabulary) if role in wanted), PinRole.OTHER) for name in names
        ]
        if terminals <= set(roles) <= wanted:
            return roles
    return None


def are_pin_names(names: Sequence[str], vocabulary: Vocabulary) -> bool:
    """Whether `names` are a transistor's or a diode's terminals, or symbols with a chip's power pin among them."""
    if terminals_of(names, vocabulary):
        return True
    spelt_out = {role for name in names if len(name) > 1 for role in roles_named(name, vocabulary)}
    if spelt_out >= _DIODE and len(names) <= _MOST_OF_A_DIODE:
        return True  # With a third: the tap of two in series, or the reference of a shunt regulator.
    # A single letter is a terminal's name, and says nothing for a chip: dimensions are lettered too.
    words = [name if len(name) > 1 or not name.isascii() else "" for name in names]
    roles = [roles_named(word, vocabulary) or roles_named(_POLARITY.sub("", word), vocabulary) for word in words]
    power = _COMMON if len(names) == _FEWEST_OF_A_CHIP else _POWER
    return (
        len(names) >= _FEWEST_OF_A_CHIP
        and all(own or _SYMBOL.fullmatch(name) for name, own in zip(names, roles, strict=True))
        and any(power.intersection(own) for own in roles)
        and len({own for own in roles if own}) > 1
        and sum(map(bool, roles)) >= _KNOWN_SHARE * len(names)
    )
