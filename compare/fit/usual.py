"""The pinout that nearly every part of a class has in a package, for a datasheet that only pictures its own."""

import re
from collections.abc import Mapping

from ...schema.model import Package, Pin
from ...schema.packages import pin_count, same_package
from ..requirement.features import Feature
from ..requirement.profile import Profile


def usual_pinout(part: Profile, package: Package, features: Mapping[str, Feature]) -> Package | None:
    """The package with its class's usual pins, where the class has such for this kind of part."""
    for usual in part.device.usual_pinouts.values():
        stated = {name: features[name].value if name in features else "" for name in usual.when}
        if (
            any(same_package(package.name, name) for name in usual.packages)
            and pin_count(package.name or "") in (None, len(usual.pins))
            and all(stated[name] in values for name, values in usual.when.items())
            and not (usual.unless_part and re.search(usual.unless_part, part.parameter_set.part))
        ):
            pins = tuple(Pin(str(number), role.value, role) for number, role in enumerate(usual.pins, 1))
            return Package(package.name, pins)
    return None
