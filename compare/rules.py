"""How a row is judged: by its class's file under schema/devices/, and by the common ratings of data/rules.toml."""

import re
from dataclasses import dataclass
from functools import cache, lru_cache

import msgspec

from ..schema.alternate_rules import Better, KeyRule, ProtectionRule, Rating
from ..schema.device_classes import DeviceClass, device_class, device_classes
from ..schema.files import read_toml
from ..schema.model import Parameter, Section
from ..schema.naming import fold
from .words import DATA

_NO_RULE = KeyRule()


@dataclass(frozen=True, slots=True)
class Rules:
    """What holds whatever the class: the common ratings, every protection, and the names of shutdown pins."""

    ratings: dict[str, Rating]
    protections: dict[str, ProtectionRule]
    disabling_pins: frozenset[str]


@cache
def rules() -> Rules:
    """The built-in rules."""
    classes = [device.compare for device in device_classes().values()]
    common = read_toml(DATA / "rules.toml")
    return Rules(
        msgspec.convert(common["ratings"], dict[str, Rating]),
        {name: rule for own in classes for name, rule in own.protections.items()},
        frozenset(common["disabling_pins"]),
    )


@cache
def current_keys() -> dict[str, str]:
    """For each threshold sensed in volts across the FETs, the key of the same threshold in amperes."""
    levels = (rule.thresholds for rule in rules().protections.values())
    return {keys[0]: keys[1] for keys in levels if keys[1:]}


@lru_cache(maxsize=4096)
def rating_topic(
    section: Section, unit: str | None, name: str, symbol: str | None, class_name: str | None
) -> str | None:
    """Which rating a row without a key is. The name decides; the symbol only where no name does."""
    folded, device = fold(name), device_class(class_name)
    possible = {
        topic: rating
        for topic, rating in (device.compare.ratings | rules().ratings).items()
        if section in rating.sections
        and unit == rating.unit
        and topic not in device.all_keys
        and not any(fold(word) in folded for word in rating.unless)
    }
    by_name = (topic for topic, rating in possible.items() if any(fold(word) in folded for word in rating.names))
    spelled = re.sub(r"[\s_()]", "", symbol or name).upper()
    by_symbol = (topic for topic, rating in possible.items() if spelled in rating.symbols)
    return next(by_name, None) or next(by_symbol, None)


def rule_for(key: str | None, device: DeviceClass) -> KeyRule:
    """The class's rule for a key."""
    return device.compare.keys.get(key or "", _NO_RULE)


def goal_of(row: Parameter, device: DeviceClass) -> Better:
    """What an alternate's limits must do to answer this row."""
    if better := rule_for(row.key, device).better:
        return better
    if row.unit == "degC/W":
        return Better.LOWER
    spec = device.all_keys.get(row.key or "")
    section = spec.found_in[0] if spec else row.section
    if section is Section.ELECTRICAL:
        default = device.compare.better if row.key else device.compare.better_by_unit.get(row.unit or "")
        return default or Better.INSIDE
    advised_value = section is Section.RECOMMENDED and row.min is None and row.max is None and not row.expressions
    return Better.INSIDE if advised_value else Better.WIDER
