"""The roles of a part's pins, once its device class is known: VIN is a protector's supply and a regulator's input."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from ...schema.device_classes import DeviceClass
from ...schema.model import Attribute, Origin, Package, Pin, PinRole
from ...schema.pin_names import by_spelling, job_named
from ..notation.pin_names import GENERAL_ROLES, roles_named, terminals_of
from ..notation.vocabulary import Vocabulary
from ..parts.packages import doubted
from ..tables import Tables

_OPENING = 40  # Characters of a description that say what the pin is; the rest says what to connect it to.


def _described(description: str, vocabulary: Vocabulary) -> list[PinRole]:
    """Ground is left out, since most descriptions say what to connect between the pin and ground."""
    said = vocabulary["pin_descriptions"].found(description[:_OPENING])
    return [PinRole(role) for role in said if role != PinRole.GROUND][:1]


def _roles(
    pins: Sequence[Pin], device: DeviceClass, descriptions: Mapping[str, str], vocabulary: Vocabulary
) -> list[PinRole]:
    """A pin's name decides. A description, or a name such as VCC, gives only a role that no other pin is named for."""
    allowed, own_names = device.pin_roles, by_spelling(device.pin_names)
    named = [
        [PinRole(found.job)]
        if (found := job_named(pin.name, own_names))
        else [role for role in roles_named(pin.name, vocabulary) if role in allowed]
        for pin in pins
    ]
    free = set(allowed) - {own[0] for own in named if own} | {PinRole.NOT_CONNECTED}
    roles = []
    for pin, own in zip(pins, named, strict=True):
        hinted = (*roles_named(pin.name, vocabulary), *_described(descriptions.get(pin.name, ""), vocabulary))
        hinted = tuple(PinRole.INPUT if role is PinRole.SUPPLY and role not in allowed else role for role in hinted)
        roles.append(next(iter((*own, *(role for role in hinted if role in free))), PinRole.OTHER))
    return roles


def with_roles(
    packages: Sequence[Package], device_class: str | None, tables: Tables, vocabulary: Vocabulary
) -> tuple[Package, ...]:
    """The packages with the roles that `device_class` has. Without a class, only a transistor's or diode's change."""
    device = vocabulary.classes[device_class] if device_class else DeviceClass()
    allowed = device.pin_roles
    descriptions = {name: text for pinout in tables.pinouts for name, text in pinout.descriptions.items()}
    result: list[Package] = []
    for package in packages:
        terminals = terminals_of([pin.name for pin in package.pins], vocabulary)
        if allowed and terminals and package.origin is Origin.DRAWING and not set(terminals) <= set(allowed):
            # A standard outline has a legend for each kind of device that comes in it.
            is_only = package.name and sum(other.name == package.name for other in packages) == 1
            result += [Package(package.name)] if is_only else []
            continue
        if set(allowed) - set(GENERAL_ROLES):
            roles = _roles(package.pins, device, descriptions, vocabulary)
        else:
            roles = terminals if terminals and not allowed else [pin.role for pin in package.pins]
        pins = tuple(replace(pin, role=role) for pin, role in zip(package.pins, roles, strict=True))
        result.append(replace(package, pins=pins))
    return tuple(result)


def with_unusual_flagged(
    packages: Sequence[Package], part: str, attributes: Sequence[Attribute], device: DeviceClass
) -> tuple[Package, ...]:
    """A pinout that contradicts the usual one is misread, or numbered the other way round than the footprint."""
    features = {name: spec.silence for name, spec in device.attributes.items() if spec.silence}
    features |= {attribute.name: attribute.value for attribute in attributes}

    def doubt(package: Package) -> str | None:
        roles = {pin.number: pin.role for pin in package.pins}
        # Only another order of the same pins contradicts it; other pins are those of another kind of part, as a dual.
        for usual in device.usual_pinouts.values() if roles else ():
            own = [roles.get(str(number), role) for number, role in enumerate(usual.pins, 1)]
            if (
                usual.holds_for(part, package.name, features)
                and own != usual.pins
                and sorted(own) == sorted(usual.pins)
            ):
                return f"the pins of a {package.name} are usually {', '.join(usual.pins)}; check their numbers"
        return None

    return tuple(doubted(package, doubt(package)) for package in packages)
