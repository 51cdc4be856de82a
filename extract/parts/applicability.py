"""Which rows of a family's datasheet apply to one part."""

import operator
import re
from collections import defaultdict
from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

from ...schema.formula import fold_symbol
from ...schema.naming import fold
from ...schema.units import Unit
from ..notation.part_numbers import part_numbers
from ..notation.quantity import parse_number
from ..notation.text import clean
from ..notation.vocabulary import Vocabulary
from ..values.statements import Statement
from .options import Option, parts_with_code
from .set_values import stem

_OPERAND = r"(?:[-+]? ?\d+(?:\.\d+)? ?(?:m?V|m?A|[mμu]?s)?|\|?[A-Za-z][\w]*\|?)"
_CHAIN = re.compile(rf"{_OPERAND}(?: ?(?:<=|>=|!=|[=≠<>≤≥]) ?{_OPERAND})+(?: ?(?:to|~) ?{_OPERAND})?", re.ASCII)
_RELATIONS = {"=": operator.eq, "≠": operator.ne, "!=": operator.ne, "<": operator.lt, ">": operator.gt}
_RELATIONS |= {"≤": operator.le, "<=": operator.le, "≥": operator.ge, ">=": operator.ge}
Comparison = tuple[str | float, str, str | float]
_FAMILY_LETTERS = 3  # How much of their numbers the parts of one datasheet have in common.
_FEATURE_OF_KEY = {"zero_volt_charger_voltage": True, "zero_volt_inhibit_voltage": False}
_FEATURE_NAMES = {"power_down": "power-down", "zero_volt": "0 V charging"}


@dataclass(frozen=True, slots=True)
class Scope:
    """What a row says about the parts that it is for. `siblings` are the other rows for the same quantity."""

    parts: tuple[str, ...]
    features: dict[str, bool]
    comparisons: tuple[Comparison, ...]
    siblings: tuple[int, ...]


def named_parts(statement: Statement, main: str) -> tuple[str, ...]:
    """The parts of this family that the row, its column, its group or its caption names."""
    p = statement.parameter
    for texts in ((statement.variant, *statement.own_conditions, p.name), (p.group or "",)):
        found = [
            name
            for text in texts
            for name in part_numbers(text)
            if text == statement.variant or fold(name).startswith(fold(main)[:_FAMILY_LETTERS])
        ]
        if found:
            return tuple(dict.fromkeys(found))
    return ()


def _caption_parts(caption: Sequence[str], options: Sequence[Option]) -> tuple[str, ...]:
    """A caption limits its table only by names that mean some of the parts and not all."""
    parts = [option.part for option in options]
    for text in reversed(caption):
        if coded := parts_with_code(text, options):
            return coded
        names = [name for name in part_numbers(text) if 0 < sum(_is_of(part, name) for part in parts) < len(parts)]
        if names and sum(map(len, names)) > 0.25 * len(clean(text)):
            return tuple(names)
    return ()


def _is_of(part: str, name: str) -> bool:
    """Whether `name`, in which x stands for anything, is the part or the start of its number."""
    if "x" not in name and "XX" not in name:
        return fold(part).startswith(fold(name))
    return bool(re.match(".*".join(map(fold, re.split("x+|X{2,}", name))), fold(part)))


def _features(statement: Statement, vocabulary: Vocabulary) -> dict[str, bool]:
    p = statement.parameter
    features = {"zero_volt": _FEATURE_OF_KEY[p.key]} if p.key in _FEATURE_OF_KEY else {}
    for text in (" ".join(statement.own_conditions), " ".join(re.findall(r"\([^()]*\)", p.name)), p.group or ""):
        said = vocabulary["power_down"].found(text)
        if "with" in said or "without" in said:
            return features | {"power_down": "without" not in said}
    return features


def scopes(
    statements: Sequence[Statement], options: Sequence[Option], main: str, vocabulary: Vocabulary
) -> list[Scope]:
    """The scope of each row."""
    symbols = {name for option in options for name in option.by_name}
    alike: dict[object, list[int]] = defaultdict(list)
    kinds = [
        (p.section, p.key or fold_symbol(p.symbol) or p.name, p.temperature) for p in (e.parameter for e in statements)
    ]
    for index, kind in enumerate(kinds):
        alike[kind].append(index)
    by_caption = {
        caption: _caption_parts(caption, options) for caption in {statement.caption for statement in statements}
    }
    return [
        Scope(
            named_parts(statement, main) or by_caption[statement.caption],
            _features(statement, vocabulary),
            tuple(
                c
                for text in (*statement.own_conditions, statement.parameter.name)
                if symbols
                for c in _comparisons(text, symbols)
            ),
            tuple(i for i in alike[kind] if i != index),
        )
        for index, (statement, kind) in enumerate(zip(statements, kinds, strict=True))
    ]


def _number(text: str, unit: str) -> float | None:
    term = parse_number(text if text[-1].isalpha() else text + unit)
    return (term.unit or Unit("")).scale(term.number) if term and term.number is not None else None


def _comparisons(text: str, symbols: Container[str]) -> Iterator[Comparison]:
    """What `VCL ≠ VCU`, `2.0 V ≤ VDL < 2.5 V` or `VDL = 2.0 to 2.5 V` asks of the set values called `symbols`."""
    for chain in _CHAIN.findall(text):
        span = re.fullmatch(r"(\w+) ?= ?(.+?) ?(?:to|~) ?(.+)", chain)
        items = [span[2], "≤", span[1], "≤", span[3]] if span else re.split(r" ?(<=|>=|!=|[=≠<>≤≥]) ?", chain)
        unit = re.search(r"(?<=\d) ?([mμu]?[VAs])$", chain)
        numbers = [_number(item.strip(), unit[1] if unit else "") for item in items[::2]]
        if span and numbers[0] is not None and numbers[2] is not None and numbers[0] > numbers[2]:
            numbers.reverse()
        operands = [
            item.strip() if number is None else number for item, number in zip(items[::2], numbers, strict=True)
        ]
        names = [stem(operand.strip("|")) for operand in operands if isinstance(operand, str)]
        if names and all(name in symbols for name in names):
            yield from zip(operands, items[1::2], operands[1:], strict=False)


def _value(operand: str | float, option: Option) -> float | None:
    if not isinstance(operand, str):
        return operand
    setting = option.by_name.get(stem(operand.strip("|")))
    return None if setting is None else abs(setting.bounds["typ"]) if "|" in operand else setting.bounds["typ"]


def _in_band(scope: Scope, option: Option) -> bool | None:
    """Whether the part's set values satisfy the row's comparisons; None where there is nothing to compare."""
    pairs = [(_value(left, option), sign, _value(right, option)) for left, sign, right in scope.comparisons]
    results = [_RELATIONS[sign](left, right) for left, sign, right in pairs if left is not None and right is not None]
    return all(results) if results else None


@lru_cache(maxsize=4096)
def _closeness(names: tuple[str, ...], part: str) -> int:
    return max((len(name) for name in names if _is_of(part, name)), default=0)


def _by_name(scope: Scope, all_scopes: Sequence[Scope], part: str) -> bool:
    """A row for XY100 is also for XY100S, unless XY100S has its own."""
    own = _closeness(scope.parts, part)
    return own > 0 and all(_closeness(all_scopes[i].parts, part) <= own for i in scope.siblings)


def applies(index: int, all_scopes: Sequence[Scope], option: Option) -> bool | str:
    """Whether a row applies to the part; or, where that cannot be told, the reason."""
    scope = all_scopes[index]
    if scope.parts and not _by_name(scope, all_scopes, option.part):
        return False
    doubt = ""
    for feature, wanted in scope.features.items():
        has = option.features.get(feature)
        has_rival = any(other.features.get(feature) is (not wanted) for other in all_scopes)
        if has is (not wanted) and (has_rival or feature == "zero_volt"):
            return False
        if has is None and has_rival:
            kind = f"{'with' if wanted else 'without'} {_FEATURE_NAMES[feature]}"
            doubt = f"it is for parts {kind}, and the datasheet does not say whether this is one"
    if scope.siblings and scope.comparisons and _in_band(scope, option) is False:
        if any(_in_band(all_scopes[i], option) is not False for i in scope.siblings):
            return False
        doubt = "the part's set value lies in none of the bands that the rows name"
    return doubt or True
