"""Giving rows their keys. A symbol alone settles nothing: name, symbol, unit and range decide together."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache, lru_cache

from ...schema.device_classes import IN_CONDITIONS, DeviceClass, KeySpec, terms_of
from ...schema.formula import fold_symbol
from ...schema.model import BOTH_WAYS, DoubtCode, Parameter, Section, doubted
from ...schema.units import Unit, format_value
from ..notation.vocabulary import Vocabulary, Words
from ..values.statements import Statement

# What each piece of evidence weighs. A plausible value outweighs a name, so that a row goes to the level that it fits.
_BY_NAME, _BY_FALLBACK, _BY_SYMBOL, _PLAUSIBLE = 2.0, 1.0, 1.5, 3.0
_PER_TERM = 0.1  # Of two names that fit, the one of more terms is the more exact.
_SHORTEST_SYMBOL = 3  # Characters; what is shorter in `VDS(on)` is a qualifier, not a second symbol.
_SYMBOL_IN_NAME = re.compile(r"(?<![\w(=])[A-Za-z][A-Z(][\w()]*(?![\w(]| ?=)")
_SETTING = re.compile(r"\b[A-Za-z]\w* ?[=≤≥<>] ?[-+]?[\w.]+")
_EQUALS = re.compile(" ?= ?")
_RELATION = re.compile("[=≤≥<>]")
_WORD_WITH_DIGIT = re.compile(r"\S*\d\S*")

_Phrases = tuple[frozenset[str], ...]


@dataclass(frozen=True, slots=True)
class _Rule:
    key: str
    spec: KeySpec
    names: _Phrases
    fallback: _Phrases
    otherwise: _Phrases
    unless: _Phrases
    symbols: frozenset[str]
    other_symbols: frozenset[str]
    terms: frozenset[str]  # All that speak for the key.
    reads_conditions: bool


@dataclass(frozen=True, slots=True)
class _Choice:
    """A key that a row may have. `last_resort`: only if no other row has a better claim to it."""

    key: str
    last_resort: bool = False


def _rule(key: str, spec: KeySpec) -> _Rule:
    names, fallback, otherwise, unless = (
        tuple(map(terms_of, phrases)) for phrases in (spec.names, spec.fallback, spec.otherwise, spec.unless)
    )
    symbols, others = (frozenset(map(_fold, listed)) for listed in (spec.symbols, spec.other_symbols))
    terms, tested = frozenset().union(*names, *fallback, *otherwise), IN_CONDITIONS in "".join(spec.phrases)
    return _Rule(key, spec, names, fallback, otherwise, unless, symbols, others, terms, tested)


def _fold(symbol: str | None) -> str:
    """Makers and OCR alike write 0 and O for each other."""
    return fold_symbol(symbol).replace("0", "O")


@lru_cache(maxsize=4096)
def _spellings(symbol: str) -> frozenset[str]:
    """The symbol, and each of those that its cell lists: `VRRM VRWM VR`, `ID @ TA=25°C`, `VCU(VDET1)`."""
    pieces = [piece.strip(")") for piece in symbol.split("(") if len(piece) >= _SHORTEST_SYMBOL]
    listed = [piece for piece in re.split(r"[\s,@]+", symbol) if "=" not in piece]
    return frozenset(map(_fold, (symbol, *pieces, *listed))) - {""}


def _size(row: Parameter) -> float | None:
    """The figure that shows what the row is: the typical one, or the far end of a rating such as -0.3 to 6."""
    if row.section is Section.ABSOLUTE_MAXIMUM:
        return max((value for value in row.values[::-1] if value is not None), key=abs, default=None)
    return next((value for value in (row.typ, row.max, row.min) if value is not None), None)


def _reach(row: Parameter) -> float | None:
    return max((abs(value) for value in row.values if value is not None), default=None)


def _is_tolerance(row: Parameter) -> bool:
    """Such as -25 to +25 mV around a value that an option table gives."""
    return row.section is Section.ELECTRICAL and row.typ is None and (row.min or 0) < 0 < (row.max or 0)


def _fits(spec: KeySpec, value: float) -> bool:
    return spec.plausible is None or spec.plausible[0] <= value <= spec.plausible[1]


def _longest(phrases: _Phrases, terms: frozenset[str]) -> int:
    """The number of terms in the longest of `phrases` that the row has in full."""
    return max((len(phrase) for phrase in phrases if phrase <= terms), default=0)


class KeyMatcher:
    """The keys of one device class."""

    def __init__(self, device_class: str, vocabulary: Vocabulary, *, beneath: bool = False) -> None:
        device = vocabulary.classes[device_class]
        self.device: DeviceClass = device.beneath if beneath and device.beneath else device
        self.specs = self.device.all_keys
        self._terms = Words(self.device.terms) if beneath else vocabulary.terms[device_class]
        self._beneath = KeyMatcher(device_class, vocabulary, beneath=True) if self.device.beneath else None
        self._rules: dict[str | None, list[_Rule]] = {}
        for key, spec in self.device.keys.items():
            self._rules.setdefault(spec.unit or None, []).append(_rule(key, spec))
        used = {term for spec in self.device.keys.values() for phrase in spec.phrases for term in terms_of(phrase)}
        self._tested = Words({term: words for term, words in self.device.terms.items() if IN_CONDITIONS + term in used})
        self._choices = lru_cache(maxsize=4096)(self._weigh)

    def candidates(self, name: str, symbol: str | None, unit: str | None, value: float | None) -> list[str]:
        """The keys that an electrical row may have, the likeliest first."""
        found = [choice.key for choice in self._choices(name, symbol, unit, value, Section.ELECTRICAL, "")]
        return found or (self._beneath.candidates(name, symbol, unit, value) if self._beneath else [])

    def _terms_in(self, name: str, conditions: str) -> frozenset[str]:
        tested = (
            [IN_CONDITIONS + term for term in self._tested.found(_EQUALS.sub("=", conditions))] if conditions else []
        )
        return frozenset((*self._terms.found(name), *tested))

    def _weigh(
        self, name: str, symbol: str | None, unit: str | None, value: float | None, section: Section, conditions: str
    ) -> tuple[_Choice, ...]:
        rules = [rule for rule in self._rules.get(unit, ()) if section in rule.spec.found_in]
        if not rules:
            return ()
        if self.device.generic and _RELATION.search(name):  # `Output voltage (VIN = 5 V)`: VIN is no part of the name.
            name, conditions = _SETTING.sub(" ", name), " ".join((conditions, *_SETTING.findall(name)))
        terms = self._terms_in(name, conditions if any(rule.reads_conditions for rule in rules) else "")
        symbols = _spellings(symbol or "")
        if self.device.generic and not symbol:
            symbols = frozenset(map(_fold, _SYMBOL_IN_NAME.findall(name)))
        size = abs(value) if value and self.device.either_sign else value
        scored: list[tuple[float, int, _Choice]] = []
        for rule in rules:
            by_symbol = bool(symbols & rule.symbols)
            if not by_symbol and terms.isdisjoint(rule.terms):
                continue
            is_other = bool(symbols & rule.other_symbols) and _fold(symbol) not in rule.symbols
            named, last = _longest(rule.names, terms), _longest(rule.otherwise, terms)
            ruled_out = _longest(rule.unless, terms)
            if (is_other and not (by_symbol and named)) or (ruled_out and last <= max(ruled_out, named)):
                continue
            weight = max(named, last) and _BY_NAME + _PER_TERM * max(named, last)
            fallback = _BY_FALLBACK * bool(_longest(rule.fallback, terms))
            fits = size is None or _fits(rule.spec, size) or (weight > 0 and _fits(rule.spec, -size))
            # A bare symbol in another kind of table than the key's is a front page's summary of the family.
            symbol_suffices = by_symbol and value is not None and section is rule.spec.found_in[0]
            if named or (fits and (last or fallback or symbol_suffices)):
                score = max(weight, fallback) + _BY_SYMBOL * by_symbol + _PLAUSIBLE * fits
                scored.append((-score, len(scored), _Choice(rule.key, last > named and not by_symbol)))
        return tuple(choice for *_, choice in sorted(scored))

    def _of_statement(self, statement: Statement, context: str = "") -> tuple[_Choice, ...]:
        p = statement.parameter
        value = None if _is_tolerance(p) else _size(p)
        conditions = " ".join(statement.own_conditions)
        unit = statement.expected_unit or p.unit
        return self._choices(f"{context} {p.name}".strip(), p.symbol, unit, value, p.section, conditions)

    def _first_choices(self, statement: Statement) -> tuple[_Choice, ...]:
        """A name such as `Detection voltage` means something only under its group's title."""
        p = statement.parameter
        if (statement.expected_unit or p.unit) not in self._rules:
            return ()
        found = self._of_statement(statement)
        if p.group and self._is_bare(p.name):
            titled = self._of_statement(statement, p.group)
            found = (
                tuple(choice for choice in titled if choice in found)
                or found
                or (titled if len(set(self._terms.found(p.group))) == 1 else ())
            )
        return found

    def _is_bare(self, name: str) -> bool:
        return set(self._terms.found(name)) <= set(self.device.qualifiers)

    def keys_of(self, statements: Sequence[Statement]) -> list[str | None]:
        """The key of each statement."""
        choices = [self._first_choices(statement) for statement in statements]
        present = Counter(found[0].key for found in choices if found and not found[0].last_resort)
        keys = []
        for statement, found in zip(statements, choices, strict=True):
            open_to_it = [choice.key for choice in found if not (choice.last_resort and present[choice.key])]
            supported = [k for k in open_to_it if not self.specs[k].needs or any(map(present.get, self.specs[k].needs))]
            key = next(iter(supported or open_to_it), None)
            if key and present[key] > 1 and statement.own_conditions and not self.device.generic:
                # One name over several rows: the condition tells the sleep current from the operating one.
                told = self._of_statement(statement, _WORD_WITH_DIGIT.sub(" ", " ".join(statement.own_conditions)))
                key = told[0].key if told and not present[told[0].key] else key
            keys.append(key)
        keys = self._with_halves(keys, [statement.parameter for statement in statements])
        if self._beneath is None:
            return keys
        further = self._beneath.keys_of(statements)
        return [key or (None if other in self.device.keys else other) for key, other in zip(keys, further, strict=True)]

    def _with_halves(self, keys: list[str | None], rows: Sequence[Parameter]) -> list[str | None]:
        """±18 V, or +18 V beside -18 V, is half of a supply, and takes the class's key for such a half."""
        halves = {spec.half_of: key for key, spec in self.device.keys.items() if spec.half_of}
        own = [(key, row) for key, row in zip(keys, rows, strict=True) if key in halves]
        below = {(key, -value) for key, row in own for value in row.values if value and value < 0}
        return [
            halves[key] if key in halves and (BOTH_WAYS in row.notes or (key, _reach(row)) in below) else key
            for key, row in zip(keys, rows, strict=True)
        ]

    def is_plausible(self, key: str, row: Parameter) -> bool:
        """Whether the row's value, if it has one of its own, is of the size that the key's values have."""
        size = None if _is_tolerance(row) else _size(row)
        return size is None or _fits(self.specs[key], size) or _fits(self.specs[key], -size)

    def checked(self, parameter: Parameter) -> Parameter:
        """`parameter`, in doubt if its wording or its value does not suit its key."""
        spec, value = self.specs.get(parameter.key or "", KeySpec()), _size(parameter)
        for phrase, message in spec.doubtful.items():
            if terms_of(phrase) <= self._terms_in(parameter.name, " ".join(parameter.conditions)):
                parameter = doubted(parameter, DoubtCode.AMBIGUOUS, message)
        if spec.plausible is None or value is None or _fits(spec, value):
            return parameter
        if self.device.either_sign and _fits(spec, -value):
            return parameter
        shown = format_value(value, spec.unit)
        if value > 0 and _fits(spec, -value):
            return doubted(parameter, DoubtCode.SIGN_LOST, f"{shown} is positive, but this threshold lies below ground")
        if _fits(spec, -value):
            return parameter if spec.unit == "A" else doubted(parameter, DoubtCode.IMPLAUSIBLE, f"{shown} is negative")
        low, high = (format_value(limit, spec.unit) for limit in spec.plausible)
        return doubted(
            parameter, DoubtCode.IMPLAUSIBLE, f"{shown} is outside the usual {low} to {high}; check the unit"
        )


@cache
def matcher_for(device_class: str, vocabulary: Vocabulary) -> KeyMatcher:
    """The class's matcher, which remembers the rows that it has seen."""
    return KeyMatcher(device_class, vocabulary)


def with_key(statement: Statement, key: str | None) -> Statement:
    """The statement with its key. Where its name and symbol show the unit to be misprinted, it is put in doubt."""
    parameter, unit = replace(statement.parameter, key=key) if key else statement.parameter, statement.unit
    if statement.expected_unit and unit:
        message = f"its name and symbol call for {statement.expected_unit}, but the unit is printed as {unit.base}"
        parameter = doubted(parameter, DoubtCode.UNIT_MISMATCH, message)
        if key:
            parameter, unit = (
                replace(parameter, unit=statement.expected_unit),
                Unit(statement.expected_unit, unit.power),
            )
    return statement if parameter is statement.parameter else replace(statement, parameter=parameter, unit=unit)
