"""Limits given relative to a set value (`VCU-0.025`, `×0.8`, `±20%`, a bare tolerance) as absolute numbers."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import lru_cache

from ...schema.evidence import Evidence
from ...schema.formula import Formula, fold_symbol
from ...schema.model import BOUNDS, DoubtCode, Expressions, Parameter, Section, doubted
from ...schema.units import format_value
from ..notation.quantity import parse_number
from ..values.doubts import LEAST_CONFIDENCE, in_order
from ..values.statements import Statement
from .options import Option, Setting

_SET_SUFFIX = re.compile(r"(?:_?set|\([A-Za-z]{1,4}\)|(?<=[A-Z\d])n)$")
_SUPPLY = re.compile("(?i)V(?:DD|CC|SS|BAT|IN)|BAT|GND")
_WHOLE_VALUE = 0.5  # Limits such as 80% and 120% are shares of the set value; below this they are deviations from it.
_ROUNDED_DELAY = 0.05  # Option tables round delays by up to this share.
_LOPSIDED = 4  # One side of a tolerance is never this many times the other.
_LEAKAGE = 1e-4  # In amperes; a smaller current truly flows either way.
_OWN_VALUE = ("TYP", "SET", "TARGET")


@lru_cache(maxsize=4096)
def stem(symbol: str | None) -> str:
    """A symbol without what marks it as the set value: `Vov_set` and `VCU(S)` are Vov and VCU."""
    return fold_symbol(_SET_SUFFIX.sub("", symbol or ""))


def setting_for(parameter: Parameter, option: Option, symbol: str | None = None) -> Setting | None:
    """The part's set value for a row: by symbol, or else by meaning."""
    for name in (stem(symbol or parameter.symbol), parameter.key):
        if (setting := option.by_name.get(name or "")) and setting.unit == parameter.unit:
            return setting
    return None


def _is_bare_tolerance(statement: Statement) -> bool:
    """`-10` and `10` around an empty typ, or one far outside them, for a quantity that cannot straddle zero."""
    p = statement.parameter
    if p.key is None or p.min is None or p.max is None or not p.min < 0 < p.max:
        return False
    if not 1 / _LOPSIDED < -p.min / p.max < _LOPSIDED or (p.unit == "A" and p.max < _LEAKAGE):
        return False
    return p.typ is None or (p.min == -p.max and abs(p.typ) > p.max)


def _is_of_set_values(formula: Formula, row: Parameter) -> bool:
    """`VCU - 1.3 VHC` for a release level; not `VDD - VF`."""
    return bool(row.key) and not _SUPPLY.match(formula.symbol)


def _relative_bounds(statement: Statement) -> dict[str, Formula]:
    """The row's bounds as formulas of its own set value; empty for a row that has none."""
    p = statement.parameter
    if p.section is not Section.ELECTRICAL:
        return {}
    if statement.percents:
        percents = {bound: Decimal(repr(value)) / 100 for bound, value in statement.percents.items()}
        whole = all(value > _WHOLE_VALUE for value in percents.values()) and len(percents) > 1
        return {bound: Formula("typ", value + (not whole)) for bound, value in percents.items()}
    if _is_bare_tolerance(statement):
        power = statement.unit.power if statement.unit else 0
        return {b: Formula("typ", offset=Decimal(repr(v)).scaleb(-power)) for b, v in (("min", p.min), ("max", p.max))}
    typ = statement.formulas.get("typ")
    own = {*_OWN_VALUE} if _SUPPLY.fullmatch(p.symbol or "") else {stem(p.symbol), *_OWN_VALUE}
    if (
        typ
        and typ == Formula(typ.symbol)
        and not _SUPPLY.match(typ.symbol)
        and (p.key or ("min" in statement.formulas and "max" in statement.formulas))
    ):
        # Around a bare set value, a symbol that OCR or a cell's edge has garbled is still the row's own.
        own.update(stem(f.symbol) for f in statement.formulas.values() if not _SUPPLY.match(f.symbol))
    formulas = statement.formulas.items()
    return {bound: f for bound, f in formulas if (_is_of_set_values(f, p) if f.plus else stem(f.symbol) in own)}


def is_relative(statement: Statement) -> bool:
    """Whether the row needs a set value."""
    return bool(_relative_bounds(statement))


def _stated_in_conditions(statement: Statement) -> float | None:
    """A set value that is the same for all parts may open the condition: `250 µs (fixed)`."""
    for text in statement.own_conditions[:1]:
        match = re.match(r"([\d.]+ ?[a-zA-Zμ]{1,2})(?![a-zA-Z])(?! ?(?:to|~|,))", text)
        term = parse_number(match[1]) if match else None
        if term and term.unit and term.number is not None and term.unit.base == statement.parameter.unit:
            return term.unit.scale(term.number)
    return None


def _expressions(statement: Statement) -> Expressions | None:
    p = statement.parameter
    if not _is_bare_tolerance(statement):
        return p.expressions
    low, high = (format_value(value, p.unit) for value in (p.min, p.max))
    return Expressions(min=f"set value {low}", max=f"set value +{high}")


def _from_setting(parameter: Parameter, setting: Setting) -> Parameter:
    parameter = replace(parameter, supporting=setting.evidence)
    if any((e.ocr_confidence or 1) < LEAST_CONFIDENCE for e in setting.evidence):
        return doubted(parameter, DoubtCode.LOW_CONFIDENCE, "OCR is not sure of the set value in the option table")
    return parameter


def link_multiple(statement: Statement, statements: Sequence[Statement]) -> Parameter:
    """`3 x IOD`: the number is filled in with the derived values, and again whenever IOD is corrected."""
    p = statement.parameter
    for formula in statement.formulas.values() if p.key else ():
        rows = (other.parameter for other in statements if other is not statement and other.parameter.unit == p.unit)
        source = next((row for row in rows if fold_symbol(row.symbol) == fold_symbol(formula.symbol)), None)
        if source and source.key and not formula.offset and not formula.plus:
            return replace(p, derived_from=(source.key,))
    return p


class RelativeRow:
    """A row whose limits need a set value. Parts share few values, so each is worked out once."""

    def __init__(self, statement: Statement, check: Callable[[Parameter], Parameter]) -> None:
        self._statement, self._check, self._formulas = statement, check, _relative_bounds(statement)
        self._worked: dict[float, Parameter] = {}

    def _around(self, centre: float) -> Parameter:
        if centre not in self._worked:
            statement, p = self._statement, self._statement.parameter
            values = dict(zip(BOUNDS, p.values, strict=True)) | {"typ": centre}
            values |= {bound: formula.apply(centre, statement.unit) for bound, formula in self._formulas.items()}
            doubts = tuple(d for d in p.doubts if d.code is not DoubtCode.OUT_OF_ORDER)
            p = replace(p, expressions=_expressions(statement), doubts=doubts, needs_review=bool(doubts), swapped=False)
            self._worked[centre] = self._check(
                in_order(replace(p, min=values["min"], typ=values["typ"], max=values["max"]))
            )
        return self._worked[centre]

    def for_part(self, option: Option) -> Parameter:
        """The row in absolute numbers. Without a set value its bounds are null and it is in doubt."""
        statement, p, formulas = self._statement, self._statement.parameter, self._formulas
        if sums := {bound: (f, f.plus) for bound, f in formulas.items() if f.plus}:
            return self._of_sums(sums, option) or self._without_set_value()
        if p.typ is not None:
            return self._around(p.typ)
        if setting := setting_for(p, option, formulas["typ"].symbol if "typ" in formulas else None):
            return _from_setting(self._around(setting.bounds["typ"]), setting)
        if (stated := _stated_in_conditions(statement)) is not None:
            if _is_bare_tolerance(statement) and (p.max or 0.0) < stated:
                return self._around(stated)
            message = (
                f"its limits are a tolerance, taken to be around the {format_value(stated, p.unit)} in its condition"
            )
            return doubted(self._around(stated), DoubtCode.AMBIGUOUS, message)
        return self._without_set_value()

    def _of_sums(self, sums: dict[str, tuple[Formula, Formula]], option: Option) -> Parameter | None:
        row = self._statement.parameter
        values = dict(zip(BOUNDS, row.values, strict=True))
        used: dict[Evidence, None] = {}
        for bound, (formula, added) in sums.items():
            first, second = (option.by_name.get(stem(own.symbol)) for own in (formula, added))
            if first is None or second is None:
                return None
            values[bound] = formula.apply(first.bounds["typ"], self._statement.unit, second.bounds["typ"])
            used |= dict.fromkeys((*first.evidence, *second.evidence))
        row = replace(row, min=values["min"], typ=values["typ"], max=values["max"], supporting=tuple(used))
        return self._check(in_order(row))

    def _without_set_value(self) -> Parameter:
        statement, p, formulas = self._statement, self._statement.parameter, self._formulas
        low, high = (None if bound in formulas else getattr(p, bound) for bound in ("min", "max"))
        message = "its limits are relative to a set value that no option table gives for this part"
        return doubted(
            replace(p, min=low, max=high, expressions=_expressions(statement)), DoubtCode.UNREADABLE, message
        )


def contradicts(parameter: Parameter, option: Option) -> Setting | None:
    """The part's set value, where the row is plainly about another."""
    if parameter.key is None or parameter.typ is None or parameter.supporting:
        return None
    setting = setting_for(parameter, option)
    if setting is None or setting.key != parameter.key:
        return None
    # Option tables round: 1.2 s there may be 1.152 s in the characteristics.
    value, low, high = abs(setting.bounds["typ"]), parameter.min, parameter.max
    rounded = (
        parameter.unit == "s"
        and low is not None
        and high is not None
        and math.isclose(value, parameter.typ, rel_tol=_ROUNDED_DELAY)
    )
    return None if rounded or math.isclose(value, abs(parameter.typ)) else setting


def from_option_table(setting: Setting, symbol: str | None) -> Parameter:
    """A row for a set value that the characteristics do not give for this part."""
    degrees = " to ".join(f"{limit:g}" for limit in dict.fromkeys(setting.temperature or ()))
    row = Parameter(
        key=setting.key,
        section=Section.ELECTRICAL,
        name=setting.name,
        symbol=symbol or setting.symbol,
        min=setting.bounds.get("min"),
        typ=setting.bounds.get("typ"),
        max=setting.bounds.get("max"),
        unit=setting.unit,
        evidence=setting.evidence[-1],
        temperature=setting.temperature,
        conditions=(f"T = {degrees} °C",) if degrees else (),
    )
    return in_order(replace(_from_setting(row, setting), supporting=setting.evidence[:-1]))
