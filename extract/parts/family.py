"""One list of parameters for each part that a datasheet covers."""

import math
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace

from ...schema.formula import fold_symbol
from ...schema.model import BOUNDS, DoubtCode, Parameter, doubted
from ...schema.units import format_value
from ..notation.vocabulary import Vocabulary
from ..values.statements import Statement
from .accuracy import is_of_several, with_accuracies
from .applicability import Applicability
from .keys import Keys
from .options import Option, Setting
from .set_values import RelativeRow, contradicts, from_option_table, is_relative, link_multiple, setting_for
from .subject import Subject


def _keyed_by_option(statement: Statement, option: Option) -> Statement:
    """A row called only `Threshold` is explained by the option table's column for its symbol."""
    row = statement.parameter
    setting = setting_for(row, option) if is_relative(statement) and row.key is None else None
    return replace(statement, parameter=replace(row, key=setting.key)) if setting else statement


_WIDEST_TOLERANCE = 0.8  # Volts between the limits of a cell's threshold.
_WIDEST_SHARE = 0.1  # Of a set value.


def _spans_the_parts(row: Parameter, parts: Sequence[Option]) -> bool:
    """Whether the limits hold several parts' set values, and reach further beyond them than a tolerance would."""
    if row.min is None or row.max is None:
        return False
    settings = {abs(own.bounds["typ"]) if (own := setting_for(row, part)) else math.inf for part in parts}
    low, high = sorted((abs(row.min), abs(row.max)))
    return (
        len(settings) > 1
        and low <= min(settings)
        and max(settings) <= high
        and high - low > _WIDEST_SHARE * max(settings)
    )


def _unkeyed(statement: Statement, parts: Sequence[Option], keys: Keys | None, vocabulary: Vocabulary) -> Statement:
    """The range over which a family can be ordered is never a part's limits, nor is an accuracy of several values."""
    row = statement.parameter
    if not row.key or keys is None:
        return statement
    is_wide = row.key.endswith("charge_detect_voltage") and (row.max or 0) - (row.min or math.inf) > _WIDEST_TOLERANCE
    is_named = "range" in vocabulary["options"].found(row.name)
    is_range = row.typ is None and not statement.formulas and (is_named or is_wide or _spans_the_parts(row, parts))
    unkeyed = is_range or is_of_several(row, keys, vocabulary)
    return replace(statement, parameter=replace(row, key=None)) if unkeyed else statement


def _only_in_option_table(option: Option, rows: Sequence[Parameter]) -> list[Setting]:
    """The part's set values that no row gives: those with a key, and those with limits of their own."""
    given = {name for row in rows for name in (row.key, fold_symbol(row.symbol)) if name}
    limits = {(row.unit, *row.values) for row in rows}
    firsts: dict[object, Setting] = {}
    for setting in option.settings:
        is_new = setting.key not in given if setting.key else given.isdisjoint(setting.symbols)
        is_whole = len(setting.bounds) == len(BOUNDS) and setting.unit != "degC"
        if is_new and (setting.key or (is_whole and (setting.unit, *map(setting.bounds.get, BOUNDS)) not in limits)):
            firsts.setdefault((setting.key or setting.name, setting.temperature), setting)
    return list(firsts.values())


class Family:
    """A datasheet's rows, ready to be fitted to each of its parts."""

    def __init__(
        self, statements: Sequence[Statement], subject: Subject, keys: Keys | None, vocabulary: Vocabulary
    ) -> None:
        self._symbols = {s.parameter.key: s.parameter.symbol for s in reversed(statements) if s.parameter.key}
        self._parts, self._keys, self._vocabulary = subject.parts, keys, vocabulary
        statements = [
            _keyed_by_option(_unkeyed(own, self._parts, keys, vocabulary), self._parts[0]) for own in statements
        ]
        self._applicability = Applicability(statements, subject, vocabulary)
        self._statements = [self._with_scope(n, own, subject.idle_heads) for n, own in enumerate(statements)]
        self._rows = [
            RelativeRow(s, self._checked) if is_relative(s) else self._checked(link_multiple(s, statements))
            for s in self._statements
        ]
        self._claimed: set[int] = set()

    def _with_scope(self, number: int, statement: Statement, idle: Collection[str]) -> Statement:
        row, scope = statement.parameter, self._applicability.stated(number)
        conditions = tuple(text for text in row.conditions if text not in idle)
        changed = scope or conditions != row.conditions
        return replace(statement, parameter=replace(row, scope=scope, conditions=conditions)) if changed else statement

    def _checked(self, parameter: Parameter) -> Parameter:
        return self._keys.checked(parameter) if self._keys else parameter

    def unclaimed(self) -> tuple[Parameter, ...]:
        """The rows that went to none of the parts asked for so far."""
        return tuple(s.parameter for number, s in enumerate(self._statements) if number not in self._claimed)

    def parameters(self, index: int) -> tuple[tuple[Parameter, ...], int]:
        """A part's parameters, and how many rows were left out as being for other parts."""
        option, rows = self._parts[index], []
        for number, doubt in self._applicability.of_part(index):
            row = own.for_part(option) if isinstance(own := self._rows[number], RelativeRow) else own
            rows.append(doubted(row, DoubtCode.MAY_NOT_APPLY, doubt) if doubt else row)
            self._claimed.add(number)
        rows = self._agreeing(rows, option) if len(self._parts) > 1 and option.settings else rows
        left_out = len(self._statements) - len(rows)
        only_there = _only_in_option_table(option, rows)
        rows += [self._checked(from_option_table(s, self._symbols.get(s.key or ""))) for s in only_there]
        return tuple(with_accuracies(rows, self._keys, self._vocabulary) if self._keys else rows), left_out

    def _agreeing(self, rows: Sequence[Parameter], option: Option) -> list[Parameter]:
        """Without rows whose typical value is another part's. If no row is left for a key, its option value stands."""
        other = [contradicts(row, option) for row in rows]
        agreeing = Counter(row.key for row, setting in zip(rows, other, strict=True) if setting is None)
        kept = []
        for row, setting in zip(rows, other, strict=True):
            if setting is None:
                kept.append(row)
            elif not agreeing[row.key]:
                agreeing[row.key] += 1
                typical = format_value(row.typ, row.unit)
                message = f"it is from the option table; {row.evidence.place} gives limits only around {typical}"
                kept.append(doubted(from_option_table(setting, row.symbol), DoubtCode.MAY_NOT_APPLY, message))
        return kept
