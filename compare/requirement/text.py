"""Rows, their limits and their conditions, for people."""

import math
from functools import lru_cache

from ...schema.alternate_rules import AlternateRules
from ...schema.conditions import ROOM, Conditions, temperature_text
from ...schema.device_classes import key_label, label_in
from ...schema.model import BOUNDS, Expressions, Parameter
from ...schema.ratings import ratings_for
from ...schema.units import display_unit, format_number, format_value
from ..words import Words
from .entry import Entry, Level, formula_text
from .hold import Check
from .profile import Profile


def conditions_text(row: Parameter) -> str:
    """The row's conditions on one line, with its temperature unless they state it."""
    text = "; ".join(row.conditions)
    if row.temperature and format_number(row.temperature[1]) not in text:
        return "; ".join((*row.conditions, temperature_text(row.temperature)))
    return text


def brief_conditions(conditions: Conditions, rules: AlternateRules, omit: tuple[str, ...] = ()) -> str:
    """`4.5 V, 125 °C`: what tells a row from the others of its key."""
    units = ((value, rules.settings[name].unit) for name, value in conditions.bias if name not in omit)
    texts = [format_value(value, unit) if unit else f"{value:.3g}:1" for value, unit in units if value is not None]
    texts += [format_value(value, unit) for unit, value in conditions.figures]
    if conditions.temperature != ROOM or conditions.cooled:
        texts.append("Tc " * conditions.cooled + temperature_text(conditions.temperature))
    return ", ".join([*texts, *[format_value(conditions.duration, "s")] * bool(conditions.duration)])


def level_text(level: Level, unit: str | None) -> str:
    """`28 mΩ`, `VDD-12 V` or `0.7 × VDD`."""
    if level.base.endswith("*"):
        return f"{level.value:g} × {level.base[:-1]}"
    return (f"{level.base[:-1]}{'+' * (level.value >= 0)}" if level.base else "") + format_value(level.value, unit)


def found_text(check: Check, words: Words) -> str:
    """The number that decided a check, marked where it is only typical; without one, what the row has."""
    need, entry = check.requirement, check.entry
    if entry is None or check.value is None:
        return limits_text(entry.parameter) if entry else ""
    text = level_text(Level(check.value, need.level.base), entry.parameter.unit)
    is_typical = entry.typical and check.value == entry.typical.value and entry.limit(need.bound) != entry.typical
    return words("limits.typical", value=text) if is_typical else text


def topic_label(topic: str, part: Profile, words: Words) -> str:
    """What people call a key or a kind of rating."""
    name = part.parameter_set.device_class
    rating = None if topic in part.device.all_keys else ratings_for(name).get(topic)
    return (rating and label_in(rating, words.language)) or key_label(topic, words.language, name)


def entry_label(entry: Entry, part: Profile, words: Words) -> str:
    """What people call the quantity of a row."""
    row = entry.parameter
    return topic_label(entry.topic, part, words) if entry.topic else row.name or row.symbol or words("label.unnamed")


def row_label(entry: Entry, part: Profile, words: Words) -> str:
    """The quantity, with what tells this row from the others of it."""
    label, row = entry_label(entry, part, words), entry.parameter
    if entry.topic is None:
        return label
    is_first, rivals = part.topics[entry.topic][0] is entry, part.topics[entry.topic]
    omit = entry.rule.secondary if len({e.conditions.bias[:1] for e in rivals}) == len(rivals) else ()
    detail = brief_conditions(entry.conditions, part.rules, omit) if entry.rule.harsher or rivals[1:] else ""
    if not detail and not is_first:
        detail = next(iter(row.conditions), "") or row.symbol or ""
    return f"{label} ({detail})" if detail else label


def same_values(a: Parameter, b: Parameter) -> bool:
    """Whether two rows give the same bounds. `VDD+0.3` and `VCC+0.3` are the same."""
    if a.values != b.values and not all(
        x is y if x is None or y is None else math.isclose(x, y) for x, y in zip(a.values, b.values, strict=True)
    ):
        return False
    return a.expressions == b.expressions or all(formula_text(a, bound) == formula_text(b, bound) for bound in BOUNDS)


def limits_text(row: Parameter) -> str:
    """`4.25/4.3/4.35 V`, `-0.3..6 V` or `typ 3 A`, with formulas where bounds were printed as such."""
    return _limits_text(row.values, row.unit, row.expressions)


def window_text(entry: Entry) -> str:
    """The row's limits, or those that a tolerance in words gives to its nominal value."""
    row = entry.parameter
    if entry.rule.below and not row.expressions:
        levels = entry.at_least, entry.typical, entry.at_most
        return _limits_text(tuple(level.value if level else None for level in levels), row.unit, None)
    if entry.rule.spread_by and entry.at_least and entry.at_most:
        return _limits_text((entry.at_least.value, row.typ, entry.at_most.value), row.unit, None)
    return limits_text(row)


@lru_cache(maxsize=4096)
def _limits_text(values: tuple[float | None, ...], base: str | None, expressions: Expressions | None) -> str:
    unit, power = display_unit(base, *values)
    texts = bound_texts(values, expressions, power)
    given = {bound: text for bound, text in zip(BOUNDS, texts, strict=True) if text}
    if len(given) == 1:
        numbers = " ".join(*given.items())
    elif "typ" in given:
        numbers = "/".join(text or "-" for text in texts)
    else:
        numbers = "..".join(given.values()) or "-"
    return f"{numbers} {unit}".rstrip()


def bound_texts(values: tuple[float | None, ...], expressions: Expressions | None, power: int) -> tuple[str, ...]:
    """Min, typ and max over ten to the `power`: a number, else the printed formula, else nothing."""
    return tuple(
        format_number(value, power) if value is not None else getattr(expressions, bound, None) or ""
        for bound, value in zip(BOUNDS, values, strict=True)
    )
