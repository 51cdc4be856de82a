"""Rows for an option rather than for named parts: a band of set values, one setting, a function or a package."""

import math
import operator
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from ...schema.model import Section
from ...schema.packages import find_packages, same_package
from ...schema.units import Unit
from ..notation.quantity import parse_number
from ..notation.text import clean
from ..notation.vocabulary import Vocabulary
from ..values.statements import Place, Statement
from .options import Option
from .set_values import setting_for, stem

_LONGEST = 400  # Characters of a condition that are searched.
_SAME_SETTING = 0.02  # Option tables round their set values by up to this share.
_OPERAND = r"(?:[-+]? ?\d+(?:\.\d+)? ?(?:m?V|m?A|[mμu]?s)?|\|?[A-Za-z]\w*(?:\([A-Za-z]{1,4}\))?\|?)"
_RELATION = r" ?(<=|>=|!=|[=≠<>≤≥]) ?"
_CHAIN = re.compile(rf"{_OPERAND}(?:{_RELATION}{_OPERAND})+(?: ?(?:to|~) ?{_OPERAND})?", re.ASCII)
_SPAN = re.compile(r"([\w()]+) ?= ?([-+ ]*\d.*?) ?(?:to|~) ?([-+ ]*\d.*)")
_BARE_SPAN = re.compile(r"^\(?([\d.]+ ?V?) ?(?:-|~|to) ?([\d.]+ ?V)\)?$")  # Of a regulator's versions.
_SUM = re.compile(r"[A-Za-z][\w()]* ?[-+×*] ?[\w.()]+|[\d.]+ ?[×*] ?[A-Za-z][\w()]*")
_QUANTITY = re.compile(r"\d ?[a-zμ]?[VAs]\b")
_EQUATION = re.compile(r"= ?[^,;]*?[VAs]\b")
_RELATIONS = {"=": operator.eq, "≠": operator.ne, "!=": operator.ne, "<": operator.lt, ">": operator.gt}
_RELATIONS |= {"≤": operator.le, "<=": operator.le, "≥": operator.ge, ">=": operator.ge}
_FUNCTION_OF_KEY = {"zero_volt_charger_voltage": True, "zero_volt_inhibit_voltage": False}
_FUNCTION_NAMES = {"power_down": "power-down", "zero_volt": "0 V charging", "fixed": "a fixed output"}

Comparison = tuple[str | float, str, str | float]
Verdict = bool | str  # Whether a row is for a part; or, where that cannot be told, the reason.


def _number(text: str, unit: str) -> float | None:
    term = parse_number(text if text[-1].isalpha() else text + unit)
    return (term.unit or Unit("")).scale(term.number) if term and term.number is not None else None


@lru_cache(maxsize=4096)
def bands_in(text: str) -> tuple[tuple[Comparison, ...], ...]:
    """What each of `VCL ≠ VCU`, `2.0 V ≤ VDL < 2.5 V` or `VDL = 2.0 to 2.5 V` asks. A sum asks nothing."""
    found = []
    text = _SUM.sub("?", _BARE_SPAN.sub(r"VO = \1 to \2", text[:_LONGEST]))
    for chain in (match[0] for match in _CHAIN.finditer(text)):
        span = _SPAN.fullmatch(chain)
        items = [span[2], "≤", span[1], "≤", span[3]] if span else re.split(_RELATION, chain)
        unit = re.search(r"(?<=\d) ?([mμu]?[VAs])$", chain)
        numbers = [_number(item.strip(), unit[1] if unit else "") for item in items[::2]]
        if span and numbers[0] is not None and numbers[-1] is not None and numbers[0] > numbers[-1]:
            numbers.reverse()
        operands = [item.strip() if own is None else own for item, own in zip(items[::2], numbers, strict=True)]
        found.append(tuple(zip(operands, items[1::2], operands[1:], strict=False)))
    return tuple(found)


def _setting(texts: Sequence[str], vocabulary: Vocabulary) -> float | None:
    """`350 ms delay option`: the row is for the parts set so. A range or a list names no one value."""
    for text in texts:
        if "option" in vocabulary["scope"].found(text) and len(_QUANTITY.findall(_EQUATION.sub("", clean(text)))) <= 1:
            stated = re.search(r"(?<![\d.=])(?<!= )([\d.]+ ?[a-zμ]?[VAs])\b[ A-Za-z]*$", clean(text))
            if stated and (value := _number(stated[1], "")) is not None:
                return value
            if "disabled" in vocabulary["scope"].found(text):
                return 0.0
    return None


@dataclass(frozen=True, slots=True)
class Demand:
    """What a row asks of a part. Of the `bands` of one set value, each a chain of comparisons, any one may hold."""

    packages: tuple[str, ...] = ()
    functions: tuple[tuple[str, bool], ...] = ()
    bands: tuple[tuple[Comparison, ...], ...] = ()
    setting: float | None = None

    @property
    def worded(self) -> list[str]:
        """The functions that it asks for."""
        return [f"{'with' if wanted else 'without'} {_FUNCTION_NAMES[name]}" for name, wanted in self.functions]


def _symbols(band: Sequence[Comparison]) -> frozenset[str]:
    return frozenset(operand for pair in band for operand in pair[::2] if isinstance(operand, str))


def _own_bands(statement: Statement) -> tuple[tuple[Comparison, ...], ...]:
    """A band in the name is the first line's, where a later line has its own of the same value."""
    own = [band for text in statement.own_conditions for band in bands_in(text)]
    return (*own, *(band for band in bands_in(statement.parameter.name) if _symbols(band) not in map(_symbols, own)))


def demand_of(statement: Statement, vocabulary: Vocabulary) -> Demand:
    """What the row's own cells, its column, its group and its footnotes ask."""
    row, texts = statement.parameter, (*statement.own_conditions, statement.parameter.name)
    conditions, column = " ".join(statement.own_conditions), " ".join(statement.labels_at(Place.COLUMN))
    notes = [note for note in statement.labels_at(Place.NOTE) if "only" in vocabulary["scope"].found(note)]
    asides = " ".join(re.findall(r"\([^()]*\)", row.name))
    spoken = map(vocabulary["power_down"].found, (conditions, asides, column, row.group or "", *notes))
    said = next((own for own in spoken if {"with", "without"} & set(own)), None)
    functions = {"zero_volt": _FUNCTION_OF_KEY[row.key]} if row.key in _FUNCTION_OF_KEY else {}
    if len(kinds := {word for text in texts for word in vocabulary["output_kinds"].found(text)}) == 1:
        functions["fixed"] = "fixed" in kinds
    return Demand(
        packages=tuple(next(filter(None, map(find_packages, (conditions, column, row.name))), ())),
        functions=tuple((functions | ({"power_down": "without" not in said} if said else {})).items()),
        bands=() if statement.in_catalogue else _own_bands(statement),
        setting=_setting(texts, vocabulary),
    )


def _value(operand: str | float, option: Option) -> float | None:
    if not isinstance(operand, str):
        return operand
    symbol = stem(operand.strip("|"))
    # A header may call VOCD1 the OCD1 threshold.
    called = (own for own in option.by_name.values() if own.unit == symbol[:1] and symbol[1:] in own.name.split())
    setting = option.by_name.get(symbol) or next(called, None)
    return None if setting is None else abs(setting.bounds["typ"]) if "|" in operand else setting.bounds["typ"]


def _holds(band: Sequence[Comparison], option: Option) -> bool | None:
    pairs = [(_value(left, option), sign, _value(right, option)) for left, sign, right in band]
    if max((side for pair in band for side in pair[::2] if not isinstance(side, str)), default=0) < 0:
        # An option table may list a negative level by its size.
        pairs = [(left and -abs(left), sign, right and -abs(right)) for left, sign, right in pairs]
    results = [_RELATIONS[sign](left, right) for left, sign, right in pairs if left is not None and right is not None]
    return all(results) if results else None


def _sides(demand: Demand) -> set[tuple[str | float, str | float]]:
    return {(left, right) for band in demand.bands for left, sign, right in band if sign != "="}


class ByOption:
    """Holds statements, known by their numbers, against a part's options.

    `rivals` has for each statement those of its quantity, and those of its name.
    """

    def __init__(
        self,
        statements: Sequence[Statement],
        rivals: Sequence[tuple[Sequence[int], Sequence[int]]],
        parts: Sequence[Option],
        vocabulary: Vocabulary,
    ) -> None:
        self._statements, self._rivals, self._is_family = statements, rivals, len(parts) > 1
        self.demands = [demand_of(statement, vocabulary) for statement in statements]
        self._functions = {pair for demand in self.demands for pair in demand.functions}
        self._packages = {name for demand in self.demands for name in demand.packages}
        self._has_fixed = any("VO" in part.by_name for part in parts)
        self._sold_in = {name for part in parts for name in part.packages}

    def verdicts(self, number: int, option: Option) -> list[Verdict]:
        """One for each kind of thing that the statement asks for."""
        demand = self.demands[number]
        found = [self._by_function(name, wanted, option) for name, wanted in demand.functions]
        if demand.setting is not None or (demand.bands and option.by_name):
            found.append(self._by_band(number, option))
        return [*found, self._by_package(number, option)] if demand.packages else found

    def _by_function(self, name: str, wanted: bool, option: Option) -> Verdict:
        has, has_rival = option.features.get(name), (name, not wanted) in self._functions
        if name == "fixed":
            return not self._has_fixed or wanted == ("VO" in option.by_name)
        if has is None and has_rival:
            (kind,) = Demand(functions=((name, wanted),)).worded
            return f"it is for parts {kind}, and the datasheet does not say whether this is one"
        return has is not (not wanted) or not (has_rival or name == "zero_volt")

    def _in_band(self, number: int, option: Option) -> bool | None:
        """Whether the part's set values are those that the row is for; None where there is nothing to compare."""
        row, demand = self._statements[number].parameter, self.demands[number]
        if demand.setting is not None:
            unlinked = [own for own in option.settings if own.unit == row.unit and not own.key]
            has_choice = not row.key or any(rival != number for own in self._rivals[number] for rival in own)
            only_one = unlinked[0] if has_choice and len(unlinked) == 1 and "typ" in unlinked[0].bounds else None
            if own := setting_for(row, option) or only_one:
                return math.isclose(own.bounds["typ"], demand.setting, rel_tol=_SAME_SETTING)
        by_value: dict[frozenset[str], bool] = {}
        for band in demand.bands:
            if (holds := _holds(band, option)) is not None:
                by_value[_symbols(band)] = by_value.get(_symbols(band), False) or holds
        return all(by_value.values()) if by_value else None

    def _by_band(self, number: int, option: Option) -> Verdict:
        demand, inside = self.demands[number], self._in_band(number, option)
        is_setting = demand.setting is not None
        if inside or (inside is None and not is_setting):
            return True
        asked = (demand.bands, demand.setting)
        rivals = [
            n for own in self._rivals[number] for n in own if (self.demands[n].bands, self.demands[n].setting) != asked
        ]
        if inside is None:
            several = any(self.demands[rival].setting is not None for rival in rivals)
            return "it is for one of several options, and which this part has cannot be told" if several else True
        results = [self._in_band(rival, option) for rival in rivals or self._other_side(number)]
        is_band = is_setting or any(sign != "=" for band in demand.bands for _, sign, _ in band)
        if True in results or (rivals and is_setting) or (is_band and None in results):
            return False
        if is_setting:
            return "it names a set value other than this part's, and no row names this part's own"
        return "the part's set value lies in none of the bands that the rows name" if is_band and rivals else True

    def _other_side(self, number: int) -> list[int]:
        """The rows beside one, of another name, that are for the other side of its very level."""
        unit, sides = self._statements[number].parameter.unit, _sides(self.demands[number])
        beside = (n for n in (number - 1, number + 1) if 0 <= n < len(self.demands))
        return [n for n in beside if sides & _sides(self.demands[n]) and self._statements[n].parameter.unit == unit]

    def _by_package(self, number: int, option: Option) -> Verdict:
        """A row is left out only where it is for another part's package, and some row names this part's own."""
        statement, packages = self._statements[number], self.demands[number].packages
        if not option.packages:
            others = {self.demands[rival].packages for rival in self._rivals[number][0]} - {(), packages}
            section, by_column = statement.parameter.section, bool(statement.labels_at(Place.COLUMN))
            matters = section is Section.ELECTRICAL or (section is Section.ABSOLUTE_MAXIMUM and by_column)
            unknown = f"it is for {packages[0]}, and no table says which package this part comes in"
            return unknown if matters and others and self._is_family else True
        own = [name for name in self._packages if any(same_package(name, other) for other in option.packages)]
        is_anothers = any(same_package(name, other) for name in packages for other in self._sold_in)
        return not own or not is_anothers or any(name in own for name in packages)
