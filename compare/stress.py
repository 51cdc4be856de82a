"""How hard a limit was tested: the conditions that matter to its key, and whether another test is as harsh."""

import math
import re
import unicodedata
from collections.abc import Mapping
from decimal import Decimal
from enum import Enum, auto
from functools import lru_cache
from typing import NamedTuple

from ..schema.alternate_rules import TEMPERATURE, AlternateRules, Harsher, KeyRule, Setting
from ..schema.model import Parameter, Section
from ..schema.units import format_value, parse_unit
from .conditions import temperature_text

ROOM = (25.0, 25.0)  # °C, where a row states no temperature.
_FIGURE = r"[-+±−]? ?(\d+(?:\.\d+)?) ?([A-Za-zμΩ]*)"
_CONDITION = re.compile(
    rf"(?:(?<![A-Za-z])([A-Za-z][A-Za-z_()]{{0,7}}\d?) ?[=≤<@] ?|(?<![A-Za-z\d.=])){_FIGURE}"
    rf"(?: ?(?:to|~|至|到) ?{_FIGURE})?"
)
_SPLIT_SYMBOL = re.compile(r"\b([VI]) (?=[A-Z]{1,4} ?=)")
_RATED = re.compile(r"(?i)rated|rating|额定|= ?B?V(?:\(BR\))?(?:RRM|RWM|RM|DSS|CBO)")
_SHARE = re.compile(r"(0\.\d+) ?[x×*]|[x×*] ?(0\.\d+)|(\d\d) ?%")
_ON_HEATSINK = re.compile(r"(?<![A-Za-z])T ?(?:[Cc]|mb|case|CASE) ?[=≤<]")


class Stress(NamedTuple):
    """A row's test. `settings` are the magnitudes, with their units, of those that its key's rule names."""

    temperature: tuple[float, float] = ROOM
    on_heatsink: bool = False
    settings: tuple[tuple[str, float | None, str], ...] = ()


class Standing(Enum):
    """One test beside another. `OTHER`: harsher in one way and easier in another, or not known."""

    SAME = auto()
    HARSHER = auto()
    EASIER = auto()
    OTHER = auto()


def _text_of(row: Parameter) -> str:
    return "; ".join((*row.conditions, row.name, row.symbol or ""))


@lru_cache(maxsize=8192)
def _figures(text: str) -> tuple[tuple[str, str, float], ...]:
    """Each figure's symbol (empty if it has none), unit and magnitude. Of a range, the far end."""
    found = []
    for symbol, *ends in _CONDITION.findall(_SPLIT_SYMBOL.sub(r"\1", unicodedata.normalize("NFKC", text))):
        number, printed = ends[2:] if ends[2] else ends[:2]
        unit = parse_unit(printed) if printed else None
        if unit and unit.base != "degC":
            base = "s" if unit.base == "S" else unit.base
            found.append((re.sub(r"[\W_]", "", symbol).upper(), base, unit.scale(Decimal(number))))
    return tuple(found)


def named_settings(row: Parameter) -> frozenset[tuple[str, str, float]]:
    """The conditions written as `symbol = value`. Rows of one key that agree in them are grades of one limit."""
    return frozenset(figure for figure in _figures(_text_of(row)) if figure[0])


def _magnitude(text: str, setting: Setting, rules: AlternateRules, first: Mapping[str, Parameter]) -> float | None:
    if setting.ratio:
        above, below = (_magnitude(text, rules.settings[name], rules, first) for name in setting.ratio)
        return above / below if above and below else None
    figures = [(symbol, value) for symbol, unit, value in _figures(text) if unit == setting.unit]
    for wanted in (*map(str.upper, setting.symbols), ""):
        if values := [value for symbol, value in figures if symbol == wanted]:
            return max(values) if wanted or len(set(values)) == 1 else None
    rating = first.get(setting.rated or "")
    if rating is None or rating.needs_review or not rating.has_value or not _RATED.search(text):
        return None
    share = _SHARE.search(text)
    factor = 1.0 if share is None else float(share[3]) / 100 if share[3] else float(share[1] or share[2])
    return factor * max(abs(value) for value in rating.values if value is not None)


def stress_of(row: Parameter, rule: KeyRule, rules: AlternateRules, first: Mapping[str, Parameter]) -> Stress:
    """The row's test. `first` has the part's ratings, for a test `at rated voltage`."""
    if not rule.harsher:
        return Stress(row.temperature or ROOM)
    text = _text_of(row)
    settings = tuple(
        (name, _magnitude(text, rules.settings[name], rules, first), rules.settings[name].unit)
        for name in rule.harsher
        if name != TEMPERATURE
    )
    cooled = row.section is not Section.ELECTRICAL and TEMPERATURE in rule.harsher and bool(_ON_HEATSINK.search(text))
    return Stress(row.temperature or ROOM, cooled, settings)


def _of_setting(ours: float | None, theirs: float | None, harsher: Harsher) -> Standing:
    if harsher is Harsher.HIGHER and (ours is None or (theirs is None and not ours)):
        return Standing.SAME  # The reference asks for no particular load or voltage.
    if ours is None or theirs is None:
        return Standing.SAME if ours is theirs else Standing.OTHER
    if math.isclose(ours, theirs):
        return Standing.SAME
    if harsher is Harsher.NEITHER:
        return Standing.OTHER
    return Standing.HARSHER if (theirs > ours) == (harsher is Harsher.HIGHER) else Standing.EASIER


def _of_temperature(ours: tuple[float, float], theirs: tuple[float, float], harsher: Harsher | None) -> Standing:
    if harsher in (Harsher.HIGHER, Harsher.LOWER):
        end = int(harsher is Harsher.HIGHER)
        return _of_setting(ours[end], theirs[end], harsher)
    if ours == theirs:
        return Standing.SAME
    if theirs[0] <= ours[0] and theirs[1] >= ours[1]:
        return Standing.HARSHER
    return Standing.EASIER if ours[0] <= theirs[0] and ours[1] >= theirs[1] else Standing.OTHER


def standing(ours: Stress, theirs: Stress, rule: KeyRule) -> Standing:
    """How the candidate's test stands to the reference's. A rating on a heatsink is easier than one in free air."""
    if ours == theirs:
        return Standing.SAME
    harsher, tested = rule.harsher or {}, {name: value for name, value, _ in theirs.settings}
    found = {
        _of_temperature(ours.temperature, theirs.temperature, harsher.get(TEMPERATURE)),
        _of_setting(ours.on_heatsink, theirs.on_heatsink, Harsher.LOWER),
        *(_of_setting(value, tested.get(name), harsher[name]) for name, value, _ in ours.settings),
    } - {Standing.SAME}
    return Standing.OTHER if len(found) > 1 else next(iter(found), Standing.SAME)


def stress_text(stress: Stress) -> str:
    """`4.5 V, 125 °C`: what tells the row from the others of its key."""
    texts = [format_value(value, unit) for _, value, unit in stress.settings if value is not None and unit]
    if stress.temperature != ROOM or stress.on_heatsink:
        texts.append("Tc " * stress.on_heatsink + temperature_text(stress.temperature))
    return ", ".join(texts)
