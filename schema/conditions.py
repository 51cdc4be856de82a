"""The conditions under which a limit holds, parsed once, and whether other conditions are as harsh."""

import math
import re
import unicodedata
from collections.abc import Callable
from decimal import Decimal
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

from .alternate_rules import DURATION, MOUNTING, TEMPERATURE, AlternateRules, Harsher, KeyRule, Setting
from .model import Parameter
from .units import format_number, parse_unit

Range = tuple[float, float]
ROOM: Range = (25.0, 25.0)  # °C, where a row states no temperature.
_ROOM_BAND = (18, 30)  # °C. Makers take any of these for room temperature.
_JUNCTION = 125  # °C. A temperature this high beside a rating is the junction's limit, not the air's.
_FIGURE = r"[-+±−]? ?(\d+(?:\.\d+)?) ?([A-Za-zμΩ]*)"
_CONDITION = re.compile(
    rf"(?:(?<![A-Za-z])([A-Za-z][A-Za-z_()]{{0,7}}\d?) ?[=≤<@] ?|(?<![A-Za-z\d.=])){_FIGURE}"
    rf"(?: ?(?:to|~|至|到) ?{_FIGURE})?"
)
_SPLIT_SYMBOL = re.compile(r"\b([VI]) (?=[A-Z]{1,4} ?=)")
_WAVEFORM = re.compile(r"[\d.]+ ?(?:[μu]s)? ?[/x×*] ?(?=\d+ ?[μu][sS])")  # The rise time of `8/20 µs`.
_FULL_RANGE = re.compile(
    r"(?i)full.{0,24}range|^full$|over ?temp|\bT[aj]? ?\(?(?:min|max|low|high)\b|全温|完整范围|整个温度|●"
)
_LONE_FIGURE = re.compile(r"\d+\.\d+")  # A test current whose unit the maker left out.
_NEAR_RATING = 10  # Within this factor of the rating, such a figure has no prefix.
_SHARE = re.compile(r"(0\.\d+) ?[x×*]|[x×*] ?(0\.\d+)|(\d\d) ?%")
_AROUND = re.compile(r"(?<![A-Za-z])T[ _]?(a|amb|c|case|mb|sp|l|lead)? ?[=≤<] ?\+?(\d+)(?! ?[\dμumn]?s)(?=\D|$)", re.I)
_HEATSINK = re.compile(r"(?i)(?<!out )(?<!no )(?:infinite|with) heat ?sink|case temp")
_MOST_IN_AIR = 15.0  # Watts. No package sheds more without a heatsink, whatever the table's heading says.
_STEADY = re.compile(r"(?i)steady|稳态")


class Conditions(NamedTuple):
    """`bias` has the magnitude of each setting that matters to the key, `figures` every number of the test.

    `cooled` is a rating with its case held at the temperature. `duration` is None where it is steady, or not stated.
    """

    temperature: Range = ROOM
    cooled: bool = False
    duration: float | None = None
    bias: tuple[tuple[str, float | None], ...] = ()
    figures: tuple[tuple[str, float], ...] = ()

    @property
    def holds_at_room(self) -> bool:
        """Whether 25 °C is among its temperatures."""
        return covers(self.temperature, ROOM)


AT_ROOM = Conditions()


class Standing(IntEnum):
    """A limit's conditions beside those required. `OTHER`: harsher in one way and easier in another, or not known."""

    SAME = 0
    HARSHER = 1
    EASIER = 2
    OTHER = 3


def covers(outer: Range, inner: Range) -> bool:
    """Whether one range of temperatures holds all of another."""
    return outer[0] <= inner[0] and inner[1] <= outer[1]


def temperature_text(temperature: Range) -> str:
    """`25 °C` or `-40..85 °C`."""
    return "..".join(dict.fromkeys(map(format_number, temperature))) + " °C"


@lru_cache(maxsize=8192)
def _figures(text: str) -> tuple[tuple[str, str, float], ...]:
    """Each figure's symbol (empty if it has none), unit and magnitude. Of a range, the far end."""
    found = []
    plain = _WAVEFORM.sub(" ", _SPLIT_SYMBOL.sub(r"\1", unicodedata.normalize("NFKC", text)))
    for symbol, *ends in _CONDITION.findall(plain):
        number, printed = ends[2:] if ends[2] else ends[:2]
        if printed in ("k", "K") and symbol.upper().startswith(("R", "PROG")):
            printed = "kΩ"  # `RPROG = 2k`
        unit = parse_unit(printed) if printed else None
        if unit and unit.base not in ("degC", "C"):
            base = "s" if unit.base == "S" else unit.base
            found.append((re.sub(r"[\W_]", "", symbol).upper(), base, unit.scale(Decimal(number))))
    return tuple(found)


def test_figures(row: Parameter) -> tuple[tuple[str, float], ...]:
    """`VDD = 3.60V` and `Vcc=3600 mV` give the same. Zeros say nothing; temperatures have their own field."""
    return tuple(sorted({(unit, value) for _, unit, value in _figures("; ".join(row.conditions)) if value}))


def figures_differ(ours: tuple[tuple[str, float], ...], theirs: tuple[tuple[str, float], ...]) -> bool:
    """Whether both state a voltage, a current and so on, and state different ones."""
    return ours != theirs and bool(
        {unit for unit, _ in {*ours} - {*theirs}} & {unit for unit, _ in {*theirs} - {*ours}}
    )


def conditions_differ(a: Parameter, b: Parameter) -> bool:
    """Whether two rows were tested at other temperatures, or with other figures."""
    other_temperature = a.temperature and b.temperature and a.temperature != b.temperature
    return bool(other_temperature) or figures_differ(test_figures(a), test_figures(b))


def _worded(text: str, setting: Setting) -> float | None:
    """The figure of `overdrive = 5 mV`, of `5 mV overdrive` or of `overdrive 5 mV`, in that order."""
    words, plain = "|".join(map(re.escape, setting.words)), unicodedata.normalize("NFKC", text)
    for pattern in (rf"(?:{words}) ?[=:为]( ?{_FIGURE})", rf"({_FIGURE}) ?(?:{words})", rf"(?:{words})( ?{_FIGURE})"):
        if found := re.search(pattern, plain, re.IGNORECASE):
            return next((value for _, unit, value in _figures(found[1]) if unit == setting.unit), None)
    return None


def setting_of(text: str, setting: Setting, *, bare: bool = False) -> float | None:
    """The setting's size in a test's conditions. With `bare`, a figure without a symbol may be it."""
    if setting.words:
        return _worded(text, setting) or setting_of(text, Setting(setting.unit, setting.symbols))
    figures = [(symbol, value) for symbol, unit, value in _figures(text) if unit == setting.unit]
    for wanted in (*map(str.upper, setting.symbols), *[""] * bare):
        if values := [value for symbol, value in figures if symbol == wanted]:
            return max(values) if wanted or len(set(values)) == 1 else None
    return None


def bias_of(
    row: Parameter, name: str, rules: AlternateRules, rated: Callable[[str], float | None], *, bare: bool = True
) -> float | None:
    """A row's own label outranks a cell of conditions that it shares: `Qg(4.5V)` beside `VGS = 10 V`."""
    setting, tested = rules.settings[name], "; ".join(row.conditions)
    if setting.ratio:
        above, below = (bias_of(row, side, rules, rated, bare=False) for side in setting.ratio)
        return above / below if above and below else None
    for text in (f"{row.symbol or ''}; {row.name}", tested):
        if (value := setting_of(text, setting, bare=bare)) is not None:
            return value
    if not setting.rated or (rating := rated(setting.rated)) is None:
        return None
    if bare and (lone := next(filter(_LONE_FIGURE.fullmatch, row.conditions), None)):
        return float(lone) if rating / _NEAR_RATING <= float(lone) <= rating * _NEAR_RATING else None
    share = _SHARE.search(tested)  # A test that gives no figure is made at the rating, or at a share of it.
    return rating * (1.0 if share is None else float(share[3]) / 100 if share[3] else float(share[1] or share[2]))


def normal_temperature(temperature: Range) -> Range:
    """25 °C for whatever passes for room temperature."""
    return ROOM if temperature[0] == temperature[1] and covers(_ROOM_BAND, temperature) else temperature


def is_over_full_range(row: Parameter) -> bool:
    """Whether the row holds at all of the part's temperatures, without giving them in degrees."""
    return normal_temperature(row.temperature or ROOM) == ROOM and any(map(_FULL_RANGE.search, row.conditions))


def rating_conditions(row: Parameter) -> Conditions:
    """The air or case around a rating, and how long it lasts. In `ID (TJ = 150 °C), TA = 25 °C` that is the second."""
    text = unicodedata.normalize("NFKC", "; ".join((row.symbol or "", row.name, *row.conditions, row.group or "")))
    around = next((found for found in _AROUND.finditer(text) if found[1]), None)
    hottest = float(around[2]) if around else (row.temperature or ROOM)[1]
    temperature = ROOM if not around and hottest >= _JUNCTION else normal_temperature((hottest, hottest))
    cooled = bool(around and around[1].lower() not in ("a", "amb")) or bool(_HEATSINK.search(text))
    times = () if _STEADY.search(text) else (value for _, unit, value in _figures(text) if unit == "s")
    duration = next(iter(times), None)
    cooled |= row.key == "power_dissipation" and not duration and any((v or 0) > _MOST_IN_AIR for v in row.values)
    return Conditions(temperature, cooled, duration)


def conditions_of(
    row: Parameter, rule: KeyRule, rules: AlternateRules, rated: Callable[[str], float | None], *, rating: bool
) -> Conditions:
    """What matters of the row's conditions. `rated` gives the part's rating of a key, for a test at that rating."""
    names = [name for name in rule.harsher or () if name in rules.settings]
    units = [rules.settings[name].unit for name in names]
    bias = tuple(
        (name, bias_of(row, name, rules, rated, bare=units.index(unit) == place))
        for place, (name, unit) in enumerate(zip(names, units, strict=True))
    )
    if rating:
        varies = rule.harsher is None or TEMPERATURE in rule.harsher
        return (rating_conditions(row) if varies else Conditions())._replace(bias=bias)
    all_matter = rule.harsher is None and not rules.conditions_are_method
    return Conditions(
        normal_temperature(row.temperature or ROOM), bias=bias, figures=test_figures(row) if all_matter else ()
    )


def _of_setting(ours: float | None, theirs: float | None, harsher: Harsher, near: float = 0.0) -> Standing:
    if harsher is Harsher.HIGHER and (ours is None or (theirs is None and not ours)):
        return Standing.SAME  # No particular load or voltage is asked for.
    if ours is None or theirs is None:
        return Standing.SAME if ours is theirs else Standing.OTHER
    if math.isclose(ours, theirs, rel_tol=near or 1e-9):
        return Standing.SAME
    if harsher is Harsher.NEITHER:
        return Standing.OTHER
    return Standing.HARSHER if (theirs > ours) == (harsher is Harsher.HIGHER) else Standing.EASIER


def _of_temperature(ours: Range, theirs: Range, harsher: Harsher | None) -> Standing:
    if harsher in (Harsher.HIGHER, Harsher.LOWER):
        end = int(harsher is Harsher.HIGHER)
        return _of_setting(ours[end], theirs[end], harsher)
    if covers(theirs, ours):
        return Standing.SAME if ours == theirs else Standing.HARSHER
    return Standing.EASIER if covers(ours, theirs) else Standing.OTHER


def _of_duration(ours: float | None, theirs: float | None, *, pulsed: bool) -> Standing:
    if pulsed and (ours is None or theirs is None):
        return Standing.SAME
    return _of_setting(ours or math.inf, theirs or math.inf, Harsher.HIGHER)


def standing(required: Conditions, given: Conditions, rule: KeyRule) -> tuple[Standing, bool]:
    """How `given` stands to `required`, and whether it is easier in a condition that the rule calls secondary."""
    if required == given:
        return Standing.SAME, False
    harsher, tested = rule.harsher or {}, dict(given.bias)
    each = {
        TEMPERATURE: _of_temperature(required.temperature, given.temperature, harsher.get(TEMPERATURE)),
        MOUNTING: _of_setting(required.cooled, given.cooled, Harsher.LOWER),
        DURATION: _of_duration(required.duration, given.duration, pulsed=rule.pulsed),
        "": Standing.OTHER if figures_differ(required.figures, given.figures) else Standing.SAME,
        **{
            name: _of_setting(value, tested.get(name), harsher[name], rule.near)
            for name, value in required.bias
            if name in tested
        },
    }
    eased = any(each.pop(name, Standing.SAME) >= Standing.EASIER for name in list(rule.secondary))
    for name in rule.secondary:
        each.pop(name, None)
    found = set(each.values()) - {Standing.SAME}
    return Standing.OTHER if len(found) > 1 else next(iter(found), Standing.SAME), eased
