"""The pinout that nearly every part of a class has in a package, for a datasheet that only pictures its own."""

from collections.abc import Mapping

from ...schema.model import Package, Pin
from ..requirement.features import Feature
from ..requirement.profile import Profile


def usual_pinout(part: Profile, package: Package, features: Mapping[str, Feature]) -> Package | None:
    """The package with its class's usual pins, where the class has such for this kind of part."""
    values = {name: feature.value for name, feature in features.items()}
    for usual in part.device.usual_pinouts.values():
        if usual.holds_for(part.parameter_set.part, package.name, values):
            named = zip(usual.names or map(str, usual.pins), usual.pins, strict=True)
            pins = tuple(Pin(str(number), name, role) for number, (name, role) in enumerate(named, 1))
            return Package(package.name, pins)
    return None
