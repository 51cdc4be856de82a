"""Giving rows their keys. A symbol alone settles nothing: name, symbol, unit and range decide together."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ...schema.device_classes import KeySpec
from ...schema.formula import fold_symbol
from ...schema.model import DoubtCode, Parameter, Section, doubted
from ...schema.units import Unit, format_value
from ..notation.vocabulary import Vocabulary
from ..values.conditions import supply_in
from ..values.statements import Statement

_BY_NAME, _BY_FALLBACK, _BY_SYMBOL, _PLAUSIBLE = 2.0, 1.0, 1.5, 3.0
_NOMINAL_CELL_VOLTAGE = 3.6


@dataclass(frozen=True, slots=True)
class _Rule:
    key: str
    spec: KeySpec
    names: tuple[frozenset[str], ...]
    fallback: tuple[frozenset[str], ...]
    symbols: frozenset[str]


def _fold(symbol: str | None) -> str:
    """Makers and OCR alike write 0 and O for each other."""
    return fold_symbol(symbol).replace("0", "O")


def _typical(values: Sequence[float | None]) -> float | None:
    return next((values[i] for i in (1, 2, 0) if values and values[i] is not None), None)


def _fits(spec: KeySpec, value: float) -> bool:
    return spec.plausible is None or spec.plausible[0] <= value <= spec.plausible[1]


class KeyMatcher:
    """The keys of one device class."""

    def __init__(self, device_class: str, vocabulary: Vocabulary) -> None:
        self.specs = vocabulary.classes[device_class].keys
        self._terms = vocabulary.terms[device_class]

        def needs(phrases: Sequence[str]) -> tuple[frozenset[str], ...]:
            return tuple(frozenset(term.strip() for term in phrase.split("+")) for phrase in phrases)

        self._rules = [
            _Rule(key, spec, needs(spec.names), needs(spec.fallback), frozenset(map(_fold, spec.symbols)))
            for key, spec in self.specs.items()
        ]

    def candidates(self, name: str, symbol: str | None, unit: str | None, value: float | None) -> list[str]:
        """The keys that the row may have, the likeliest first."""
        terms, own = frozenset(self._terms.found(name)), _fold(symbol)
        symbols = {own, *(_fold(part.strip(")")) for part in (symbol or "").split("(") if len(part) > 2)}
        scored: list[tuple[float, int, str]] = []
        for rule in self._rules:
            if rule.spec.unit != unit or terms.intersection(rule.spec.unless):
                continue
            named = max((_BY_NAME + 0.1 * len(needed) for needed in rule.names if needed <= terms), default=0.0)
            fallback = _BY_FALLBACK * any(needed <= terms for needed in rule.fallback)
            by_symbol = _BY_SYMBOL * bool(symbols & rule.symbols)
            fits = value is None or _fits(rule.spec, value) or (named > 0 and _fits(rule.spec, -value))
            if named or (fits and (fallback or (by_symbol and value is not None))):
                scored.append((-(max(named, fallback) + by_symbol + _PLAUSIBLE * fits), len(scored), rule.key))
        return [key for *_, key in sorted(scored)]

    def _of_statement(self, statement: Statement, context: str = "") -> list[str]:
        p = statement.parameter
        is_tolerance = p.typ is None and p.min is not None and p.min < 0 < (p.max or 0)
        value = None if is_tolerance else _typical(p.values)
        return self.candidates(f"{context} {p.name}", p.symbol, statement.expected_unit or p.unit, value)

    def _first_choices(self, statement: Statement) -> list[str]:
        """A name such as `Detection voltage` means something only under its group's title."""
        p = statement.parameter
        if p.section is not Section.ELECTRICAL:
            return []
        found = self._of_statement(statement)
        if p.group and not set(self._terms.found(p.name)) - {"release", "hysteresis", "second", "third"}:
            titled = self._of_statement(statement, p.group)
            found = (
                [key for key in titled if key in found]
                or found
                or (titled if len(set(self._terms.found(p.group))) == 1 else [])
            )
        return found

    def assign(self, statements: Sequence[Statement]) -> list[Statement]:
        """The statements with their keys."""
        choices = [self._first_choices(statement) for statement in statements]
        present = Counter(found[0] for found in choices if found)
        keyed = []
        for statement, found in zip(statements, choices, strict=True):
            supported = [k for k in found if not self.specs[k].needs or any(present[n] for n in self.specs[k].needs)]
            key = next(iter(supported or found), None)
            if key and present[key] > 1 and statement.own_conditions:
                # One name over several rows: the condition tells the sleep current from the operating one.
                told = self._of_statement(statement, re.sub(r"\S*\d\S*", " ", " ".join(statement.own_conditions)))
                key = told[0] if told and not present[told[0]] else key
            keyed.append(_with_key(statement, key))
        return keyed

    def checked(self, parameter: Parameter) -> Parameter:
        """`parameter`, in doubt if its value does not suit its key."""
        spec, value = self.specs.get(parameter.key or ""), _typical(parameter.values)
        if spec is None or spec.plausible is None or value is None or _fits(spec, value):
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


def _with_key(statement: Statement, key: str | None) -> Statement:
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


def classify(
    statements: Sequence[Statement], opening: str, vocabulary: Vocabulary
) -> tuple[str | None, list[Statement]]:
    """The device class whose signature keys the rows have, and the rows with that class's keys."""
    mentioned = vocabulary.mentions.found(opening)
    best: tuple[float, str | None, list[Statement]] = (
        0.0,
        None,
        [_with_key(statement, None) for statement in statements],
    )
    for name, device in vocabulary.classes.items():
        keyed = KeyMatcher(name, vocabulary).assign(statements)
        found = {statement.parameter.key for statement in keyed} & set(device.signature)
        score = len(found) / max(1, len(device.signature)) + 0.4 * (name in mentioned)
        if found and score > max(0.45, best[0]):
            best = score, name, keyed
    return best[1], best[2]


def _remoteness(parameter: Parameter) -> tuple[bool, float, float]:
    """How far a row is from the one to compare: room temperature, supply nearest 3.6 V."""
    low, high = parameter.temperature or (25.0, 25.0)
    supply = supply_in(parameter.conditions) if parameter.key != "power_down_current" else None
    return (
        not parameter.has_value or any(doubt.code is DoubtCode.IMPLAUSIBLE for doubt in parameter.doubts),
        abs(low - 25) + abs(high - 25),
        abs((supply or _NOMINAL_CELL_VOLTAGE) - _NOMINAL_CELL_VOLTAGE),
    )


def best_first(parameters: Sequence[Parameter]) -> list[Parameter]:
    """The rows in their printed order, except that the one to compare comes first among those of its key."""
    by_key: dict[str | None, list[Parameter]] = {}
    for parameter in parameters:
        by_key.setdefault(parameter.key, []).append(parameter)
    for key, rows in by_key.items():
        if key and len(rows) > 1:
            remote = list(map(_remoteness, rows))
            if not all(supply_in(row.conditions) for row in rows):
                remote = [(*distance[:2], 0.0) for distance in remote]
            rows.insert(0, rows.pop(remote.index(min(remote))))
    queues = {key: iter(rows) for key, rows in by_key.items()}
    return [next(queues[parameter.key]) for parameter in parameters]
