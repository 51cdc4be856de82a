"""Which statements apply to which part: those whose scope includes it."""

import math
import operator
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from ...schema.formula import fold_symbol
from ...schema.model import Scope as StatedScope
from ...schema.model import Section
from ...schema.packages import same_package
from ..notation.part_numbers import part_numbers
from ..notation.text import fold
from ..notation.vocabulary import Vocabulary
from ..values.scope import Comparison, Naming, Place
from ..values.statements import Statement
from .naming import Names, begins
from .options import Option, parts_with_code
from .set_values import setting_for, stem

_RELATIONS = {"=": operator.eq, "≠": operator.ne, "!=": operator.ne, "<": operator.lt, ">": operator.gt}
_RELATIONS |= {"≤": operator.le, "<=": operator.le, "≥": operator.ge, ">=": operator.ge}
_FEATURE_OF_KEY = {"zero_volt_charger_voltage": True, "zero_volt_inhibit_voltage": False}
_FEATURE_NAMES = {"power_down": "power-down", "zero_volt": "0 V charging"}
_SAME_SETTING = 0.02  # Option tables round their set values by up to this share.

# True or False; or, where it cannot be told, the reason.
Verdict = bool | str


def _value(operand: str | float, option: Option) -> float | None:
    if not isinstance(operand, str):
        return operand
    setting = option.by_name.get(stem(operand.strip("|")))
    return None if setting is None else abs(setting.bounds["typ"]) if "|" in operand else setting.bounds["typ"]


def _holds(band: Sequence[Comparison], option: Option) -> bool | None:
    pairs = [(_value(left, option), sign, _value(right, option)) for left, sign, right in band]
    results = [_RELATIONS[sign](left, right) for left, sign, right in pairs if left is not None and right is not None]
    return all(results) if results else None


def _in_band(statement: Statement, option: Option) -> bool | None:
    """Whether the part's set values are those that the row is for; None where there is nothing to compare."""
    row = statement.parameter
    unlinked = (
        [own for own in option.settings if own.unit == row.unit and not own.key] if statement.scope.setting else []
    )
    only_one = unlinked[0] if len(unlinked) == 1 and "typ" in unlinked[0].bounds else None
    if statement.scope.setting and (own := setting_for(row, option) or only_one):
        return math.isclose(own.bounds["typ"], statement.scope.setting[0], rel_tol=_SAME_SETTING)
    by_value: dict[frozenset[str], bool] = {}
    for band in statement.scope.bands:
        if (holds := _holds(band, option)) is not None:
            symbols = frozenset(operand for pair in band for operand in pair[::2] if isinstance(operand, str))
            by_value[symbols] = by_value.get(symbols, False) or holds
    return all(by_value.values()) if by_value else None


def _pieces_of(part: str) -> list[str]:
    """What a caption may call 74XT00 by, to tell it from 74X00: `XT` or `74XT`."""
    return [piece for found in re.finditer(r"[A-Z]{2,}", part) for piece in (found[0], part[: found.end()])]


def _features(statement: Statement) -> dict[str, bool]:
    key = statement.parameter.key or ""
    return ({"zero_volt": _FEATURE_OF_KEY[key]} if key in _FEATURE_OF_KEY else {}) | dict(statement.scope.features)


def _quantity(statement: Statement) -> tuple[object, ...]:
    row = statement.parameter
    return row.section, row.key or fold_symbol(row.symbol) or row.name, row.temperature


def _rivalry(statement: Statement, place: Place) -> tuple[object, ...]:
    """What a statement competes for with those that name a part more closely: a quantity; in a row, at its settings."""
    if place is not Place.ROW:
        return place, *_quantity(statement)[:2]
    settings = tuple(text for text in statement.own_conditions if "=" in text and not part_numbers(text))
    return place, *_quantity(statement), settings


class Applicability:
    """The scopes of all statements, resolved against the datasheet's parts."""

    def __init__(
        self, statements: Sequence[Statement], parts: Sequence[Option], names: Names, vocabulary: Vocabulary
    ) -> None:
        self._vocabulary = vocabulary
        self._statements, self._parts, self._names = statements, parts, names
        self._siblings: dict[object, list[Statement]] = defaultdict(list)
        for statement in statements:
            self._siblings[_quantity(statement)].append(statement)
        self._namesakes: dict[object, list[Statement]] = defaultdict(list)
        for statement in statements:
            self._namesakes[statement.parameter.name, statement.parameter.symbol].append(statement)
        self._features = {pair for statement in statements for pair in _features(statement).items()}
        self._packages = {name for statement in statements for name in statement.scope.packages}
        self._sold_in = {name for part in parts for name in part.packages}
        self._covered: dict[str, list[int]] = {}
        self._traits = self._learn_traits()
        namings = dict.fromkeys(naming for statement in statements for naming in statement.scope.namings)
        self._reach = {naming: self._reach_of(naming) for naming in namings} if len(parts) > 1 else {}
        self._own = self._statements_by_part()
        self._sole_tables = {s: self._sole_table(s) for s in (Section.ABSOLUTE_MAXIMUM, Section.ELECTRICAL)}
        self._lent = [self._lent_to(own) for own in self._own]
        self._breakdowns = self._find_breakdowns()

    def _covering(self, name: str) -> list[int]:
        if name not in self._covered:
            self._covered[name] = [index for index, part in enumerate(self._parts) if begins(name, part.part)]
        return self._covered[name]

    def _learn_traits(self) -> dict[str, set[int]]:
        """Labels that stand for some of the parts, as `NPN` does above their columns or in their lines of a table."""
        traits: dict[str, set[int]] = defaultdict(set)
        used: set[str] = set()
        for naming in dict.fromkeys(naming for statement in self._statements for naming in statement.scope.namings):
            named = self._names[naming].names
            if not named:
                used.update(fold(label) for label in naming.labels if not label.isdigit())
            for label in naming.labels if naming.place is Place.COLUMN else ():
                traits[fold(label)].update(index for name in named for index in self._covering(name))
        for index, part in enumerate(self._parts):
            for text in (*part.texts, *_pieces_of(part.part)):
                traits[fold(text)].add(index)
        telling = {label: own for label, own in traits.items() if label in used and 0 < len(own) < len(self._parts)}
        rivals = {label for label, own in telling.items() if any(own.isdisjoint(other) for other in telling.values())}
        return {label: telling[label] for label in rivals}

    def _reach_of(self, naming: Naming) -> dict[int, int] | None:
        """The parts that one naming allows, each with the length of the name that fits it best; None for all."""
        reach: dict[int, int] = {}
        for name in self._names[naming].names:
            covered = self._covering(name)
            if len(covered) == len(self._parts) and naming.place is Place.ROW and self._names.stands_apart(name):
                longer = {index for other in self._names.longer_in_rows(name) for index in self._covering(other)}
                covered = [index for index in covered if index not in longer]
            reach |= {index: max(len(name), reach.get(index, 0)) for index in covered}
        if reach or (self._names[naming].names and naming.place is not Place.CAPTION):
            return reach
        for label in naming.labels:
            coded = parts_with_code(label, self._parts) if naming.place is Place.CAPTION else ()
            having = [i for i, part in enumerate(self._parts) if part.part in coded] or self._traits.get(fold(label))
            if having:
                return dict.fromkeys(having, 1)
        return None

    def _named(self, statement: Statement) -> list[tuple[Naming, dict[int, int]]]:
        """The namings that narrow a statement. Of a caption's, only the narrowest: the rest are running heads."""
        named = [(n, reach) for n in statement.scope.namings if (reach := self._reach.get(n)) is not None]
        captions = [pair for pair in named if pair[0].place is Place.CAPTION]
        return named[: len(named) - len(captions)] + sorted(captions, key=lambda pair: len(pair[1]))[:1]

    def _outranked(self) -> list[set[int]]:
        """For each statement, the parts that another for the same thing names more closely.

        What is for XY100 is also for XY100S, unless XY100S has its own. A part that has its own for most of a table or
        column gets nothing of it. A row that names a part overrules a general one.
        """
        named = list(map(self._named, self._statements))
        closest: dict[object, dict[int, int]] = defaultdict(dict)
        for statement, pairs in zip(self._statements, named, strict=True):
            for naming, reach in pairs:
                best = closest[_rivalry(statement, naming.place)]
                best.update((i, length) for i, length in reach.items() if length > best.get(i, 0))
        lost: list[set[int]] = [set() for _ in named]
        under: dict[object, list[int]] = defaultdict(list)
        for number, (statement, pairs) in enumerate(zip(self._statements, named, strict=True)):
            for naming, reach in pairs:
                best = closest[_rivalry(statement, naming.place)]
                lost[number] |= {i for i, length in reach.items() if length < best[i]}
                under[naming, statement.parameter.section] += [number] * (naming.place is not Place.ROW)
        for numbers in under.values():
            counts = Counter(index for number in numbers for index in lost[number])
            for number in numbers:
                lost[number] |= {index for index, count in counts.items() if 2 * count > len(numbers)}
        for statement, pairs, own in zip(self._statements, named, lost, strict=True):
            overruled = closest.get(_rivalry(statement, Place.ROW))
            if overruled and all(naming.place is not Place.ROW for naming, _ in pairs) and self._is_general(statement):
                own.update(overruled)
        return lost

    def _statements_by_part(self) -> list[list[int]]:
        own: list[list[int]] = [[] for _ in self._parts]
        for number, (statement, lost) in enumerate(zip(self._statements, self._outranked(), strict=True)):
            parts: set[int] | None = None
            for _, reach in self._named(statement):  # Where two namings contradict each other, the nearer holds.
                parts = set(reach) if parts is None else parts.intersection(reach) or parts
            lost.update(index for name in statement.scope.excluded for index in self._covering(name))
            for index in (set(range(len(self._parts))) if parts is None else parts) - lost:
                own[index].append(number)
        return own

    def _sole_table(self, section: Section) -> list[int]:
        """The section's statements that a caption narrows, if it is one caption for them all."""
        named = {n: self._named(s) for n, s in enumerate(self._statements) if s.parameter.section is section}
        captioned = {n: pairs[0][0] for n, pairs in named.items() if pairs and pairs[0][0].place is Place.CAPTION}
        return list(captioned) if len(set(captioned.values())) == 1 else []

    def _lent_to(self, own: Sequence[int]) -> list[int]:
        """A part left with nothing of a section gets the one table there is: its caption may be one line of a title."""
        sections = {self._statements[number].parameter.section for number in own}
        return [n for section, table in self._sole_tables.items() if own and section not in sections for n in table]

    def _find_breakdowns(self) -> list[tuple[int, set[int]]]:
        """Quantities given part by part for most of the family: the first statement of each, and who has any."""
        quantities = [_quantity(statement)[:2] for statement in self._statements]
        holders: dict[object, set[int]] = defaultdict(set)
        for index, own in enumerate(self._own):
            for number in (*own, *self._lent[index]):
                holders[quantities[number]].add(index)
        namings: dict[object, dict[Naming, int]] = defaultdict(dict)
        for number, statement in enumerate(self._statements):
            for naming, _ in self._named(statement)[:1]:
                if naming.place is Place.ROW:
                    namings[quantities[number]].setdefault(naming, number)
        broken_down = {quantity: min(own.values()) for quantity, own in namings.items() if len(own) > 1}
        return [(first, holders[q]) for q, first in broken_down.items() if 2 * len(holders[q]) >= len(self._parts)]

    def gaps(self, index: int) -> list[int]:
        """A statement for each such quantity that passes this part over. An adjustable part has rows of its own."""
        part = self._parts[index].part
        is_adjustable = self._names.stands_apart(part) or part.upper().endswith("ADJ")
        return [first for first, holders in self._breakdowns if index not in holders and not is_adjustable]

    def _is_general(self, statement: Statement) -> bool:
        """Whether the row differs from one that names a part in nothing else."""
        row = statement.parameter
        namesakes = (s for s in self._siblings[_quantity(statement)] if s is not statement)
        plain = all("=" in text or self._says_standard(text) for text in statement.own_conditions)
        return plain and (bool(row.key) or any(other.parameter.name == row.name for other in namesakes))

    def _says_standard(self, text: str) -> bool:
        return "standard" in self._vocabulary["scope"].found(text)

    def _by_function(self, statement: Statement, option: Option) -> Verdict:
        verdict: Verdict = True
        for feature, wanted in _features(statement).items():
            has, has_rival = option.features.get(feature), (feature, not wanted) in self._features
            if has is (not wanted) and (has_rival or feature == "zero_volt"):
                return False
            if has is None and has_rival:
                kind = f"{'with' if wanted else 'without'} {_FEATURE_NAMES[feature]}"
                verdict = f"it is for parts {kind}, and the datasheet does not say whether this is one"
        return verdict

    def _by_band(self, statement: Statement, option: Option) -> Verdict:
        scope = statement.scope
        inside = _in_band(statement, option) if scope.bands or scope.setting else True
        if inside or not (scope.setting or (option.by_name and inside is False)):
            return True
        row = statement.parameter
        alike = (*self._siblings[_quantity(statement)], *self._namesakes[row.name, row.symbol])
        rivals = [s for s in alike if (s.scope.bands, s.scope.setting) != (scope.bands, scope.setting)]
        if inside is None:
            several = any(rival.scope.setting for rival in rivals)
            return "it is for one of several options, and which this part has cannot be told" if several else True
        results = [_in_band(rival, option) for rival in rivals]
        is_band = scope.setting or any(sign != "=" for band in scope.bands for _, sign, _ in band)
        if True in results or (rivals and scope.setting) or (is_band and None in results):
            return False
        if scope.setting:
            return "it names a set value other than this part's, and no row names this part's own"
        return "the part's set value lies in none of the bands that the rows name" if is_band and rivals else True

    def _by_package(self, statement: Statement, option: Option) -> Verdict:
        """A row is left out only where it is for another part's package, and some row names this part's own."""
        if not statement.scope.packages:
            return True
        if not option.packages:
            others = (s.scope.packages for s in self._siblings[_quantity(statement)] if s.scope.packages)
            section = statement.parameter.section
            by_column = any(n.place is Place.COLUMN for n in statement.scope.namings)
            matters = section is Section.ELECTRICAL or (section is Section.ABSOLUTE_MAXIMUM and by_column)
            differs = matters and set(others) != {statement.scope.packages}
            unknown = f"it is for {statement.scope.packages[0]}, and no table says which package this part comes in"
            return unknown if differs and len(self._parts) > 1 else True
        own = [name for name in self._packages if any(same_package(name, other) for other in option.packages)]
        is_anothers = any(same_package(name, other) for name in statement.scope.packages for other in self._sold_in)
        return not own or not is_anothers or any(name in own for name in statement.scope.packages)

    def _by_grade(self, statement: Statement, _: Option) -> Verdict:
        def open_grade(of: Statement) -> str:
            return next((n.grade for n in of.scope.namings if n.grade and not self._names[n].names), "")

        grade = open_grade(statement)
        if grade and any(open_grade(other) != grade for other in self._siblings[_quantity(statement)]):
            return f"it is for grade {grade}, and the part's number does not say which grade it is"
        return True

    def _by_column(self, statement: Statement, _: Option) -> Verdict:
        """A column under a code that names no known part is for some parts, not for all."""

        def open_code(of: Statement) -> str:
            namings = (n for n in of.scope.namings if n.place is Place.COLUMN and self._reach.get(n) is None)
            return next((" ".join(n.endings) for n in namings if not self._names[n].names), "")

        code, row = open_code(statement), statement.parameter
        rivals = (s for s in self._siblings[_quantity(statement)] if code and s.parameter.values != row.values)
        if row.section is not Section.THERMAL and any(open_code(rival) not in ("", code) for rival in rivals):
            return f"its column is headed {code}, and which parts that means cannot be told"
        return True

    def of_part(self, index: int) -> Iterator[tuple[int, str | None]]:
        """The number of each statement that applies to a part, with the reason if that is in doubt."""
        tests = (self._by_function, self._by_band, self._by_package, self._by_grade, self._by_column)
        for number in sorted((*self._own[index], *self._lent[index])):
            verdicts = [test(self._statements[number], self._parts[index]) for test in tests]
            verdicts += ["its table stands under another part's name"] * (number in self._lent[index])
            if all(verdicts):
                yield number, next((verdict for verdict in verdicts if isinstance(verdict, str)), None)

    def stated(self, statement: Statement) -> StatedScope | None:
        """The statement's scope as a set records it; None where it is for every part."""
        scope, narrowing = statement.scope, (n for n in statement.scope.namings if self._reach.get(n) is not None)
        namings = [self._names[n] for n in narrowing if len(self._reach[n] or ()) < len(self._parts)]
        options = [f"grade {naming.grade}" for naming in scope.namings if naming.grade]
        options += [label for n in namings if not n.names for label in n.labels if fold(label) in self._traits]
        options += [f"{'with' if wanted else 'without'} {_FEATURE_NAMES[name]}" for name, wanted in scope.features]
        parts = next((naming.names for naming in namings if naming.names), ())
        stated = StatedScope(parts=parts, excluded=scope.excluded, packages=scope.packages, options=tuple(options))
        return None if stated == StatedScope() else stated
