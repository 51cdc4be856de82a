"""Which statements apply to which part. Every label of a statement narrows it, and the closer name wins."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from ...schema.conditions import is_over_full_range
from ...schema.formula import fold_symbol
from ...schema.model import Scope, Section
from ..notation.part_numbers import part_numbers
from ..notation.settings import settings_of
from ..notation.text import fold
from ..notation.vocabulary import Vocabulary
from ..values.statements import Place, Statement
from .bearing import set_to
from .by_option import ByOption
from .options import Option
from .resolver import ALL, Reach
from .resolver.labels import Label, read_label
from .subject import Subject

_OWN = (Place.ROW, Place.NOTE)  # These labels are one row's; the others head many.
_OWN_TABLE = 0.3  # Share of a table's quantities that another has for a part, where it stands in its place.
_MAIN_SECTIONS = (Section.ABSOLUTE_MAXIMUM, Section.ELECTRICAL)


class _Answer(NamedTuple):
    place: Place
    label: Label
    reach: Reach


def _quantity(statement: Statement) -> tuple[object, ...]:
    row = statement.parameter
    return row.section, row.key or fold_symbol(row.symbol) or row.name


def _measurement(statement: Statement) -> tuple[object, ...]:
    """A quantity at its settings: what a statement competes for with those that name a part more closely."""
    printed = (own for text in statement.own_conditions for own in settings_of(text) if own.value)
    settings = tuple((own.symbol, own.value.replace(" ", "")) for own in printed)
    return *_quantity(statement), statement.parameter.temperature, settings


def _rivalries(statement: Statement) -> tuple[object, object]:
    """A grade's limit over temperature does not replace its type's at 25 °C."""
    is_wide = is_over_full_range(statement.parameter)
    return (*_measurement(statement), is_wide), (*_quantity(statement), is_wide)


def _closeness(answers: Sequence[_Answer], parts: set[str], *, own: bool) -> dict[str, int]:
    """How closely the row's own labels, or else those that head it, name each of its parts."""
    reaches = [a.reach.parts for a in answers if (a.place in _OWN) is own and a.reach.parts]
    return {part: max(reach.get(part, 0) for reach in reaches) for part in parts} if reaches else {}


class Applicability:
    """The labels of all statements, resolved against the datasheet's parts."""

    def __init__(self, statements: Sequence[Statement], subject: Subject, vocabulary: Vocabulary) -> None:
        self._statements, self._subject, self._vocabulary = statements, subject, vocabulary
        self._all = frozenset(subject.resolver.parts)
        alike: dict[object, list[int]] = defaultdict(list)
        for number, statement in enumerate(statements):
            alike[_quantity(statement), statement.parameter.temperature].append(number)
            alike[statement.parameter.name, statement.parameter.symbol].append(number)
        self._siblings = [alike[_quantity(s), s.parameter.temperature] for s in statements]
        rivals = [
            (own, alike[s.parameter.name, s.parameter.symbol])
            for s, own in zip(statements, self._siblings, strict=True)
        ]
        self._by_option = ByOption(statements, rivals, subject.parts, vocabulary)
        self._answers = list(map(self._resolved, statements))
        self._doubts: list[dict[str | None, str]] = [self._unknown(number) for number in range(len(statements))]
        self._whose = list(map(self._narrowed, range(len(statements))))
        self._prefer_closer_names()
        self._lend_sole_tables()
        self._own: dict[str, list[int]] = defaultdict(list)
        for number, parts in enumerate(self._whose):
            for part in parts:
                self._own[part].append(number)

    def _resolved(self, statement: Statement) -> list[_Answer]:
        """The labels that say something of parts. Of a caption's lines only the narrowest: the rest are heads."""
        found = [
            _Answer(place, read_label(text, place, self._vocabulary), reach)
            for place, text in statement.labels
            if (reach := self._subject.resolve(text, place)) is not ALL
        ]
        own = [answer for answer in found if answer.place is Place.ROW and answer.reach.parts]
        if own[1:] and not own[0].label.alone and set(own[0].label.wants.names) < set(own[1].label.wants.names):
            found.remove(own[0])  # The row's name lists its parts, and a condition mentions one in passing.
        captions = [answer for answer in found if answer.place is Place.CAPTION and not answer.label.excepts]
        narrowest = min(captions, key=lambda answer: len(answer.reach.parts or self._all), default=None)
        return [answer for answer in found if answer is narrowest or answer not in captions]

    def _narrowed(self, number: int) -> set[str]:
        """Where two labels contradict each other the nearer holds, as the other may be left from the row before.

        But a value in one part's column is hardly another's.
        """
        parts = set(self._all)
        for place, label, reach in self._answers[number]:
            shared = parts if reach.parts is None else parts.intersection(reach.parts)
            if not shared and place is Place.COLUMN:
                self._doubts[number][None] = "its row names other parts than its column does"
                shared = set(reach.parts or ())
            parts = shared if shared or label.excepts or not reach.parts else parts
        return parts

    def _unknown(self, number: int) -> dict[str | None, str]:
        """The doubt, for every part, about a label that may tell parts apart and could not be resolved."""
        row = self._statements[number].parameter
        for place, label, reach in self._answers[number]:
            if row.key == "current_gain" and label.wants.grades and not label.wants.names:
                continue  # A transistor that is sold without a gain group may be of any.
            if reach.unknown and row.section in (*_MAIN_SECTIONS, Section.RECOMMENDED):
                others = (n for n in self._siblings[number] if self._statements[n].parameter.values != row.values)
                rivals = (a.reach for n in others for a in self._answers[n] if a.place is place)
                is_firm = label.firm or bool(label.wants.names and place in _OWN)
                if is_firm or any(rival.unknown != reach.unknown for rival in rivals):
                    return {None: f"it is for {reach.unknown}, and which parts that means cannot be told"}
        return {}

    def _outranked(self, *, own: bool) -> dict[int, list[str]]:
        """Take from each statement the parts that another names more closely, by its own labels or by its heads.

        The other is for the same measurement, or is one of as many for the quantity, each at its part's own settings.
        Returns, for every statement so named, the parts that have the quantity under a closer name at all.
        """
        close = {n: _closeness(a, self._whose[n], own=own) for n, a in enumerate(self._answers) if a}
        rivalries = {n: _rivalries(self._statements[n]) for n in close if close[n]}
        counts: dict[object, Counter[int]] = defaultdict(Counter)
        for number, pair in rivalries.items():
            for (part, closeness), rivalry in product(close[number].items(), pair):
                counts[rivalry, part][closeness] += 1
        found: dict[int, list[str]] = {}
        for number, (measurement, quantity) in rivalries.items():
            found[number] = [part for part, c in close[number].items() if c < max(counts[quantity, part])]
            for part in found[number]:
                each, closeness = counts[quantity, part], close[number][part]
                is_set_apart = own and closeness and any(map(part_numbers, self._statements[number].own_conditions))
                if closeness < max(counts[measurement, part]) or (is_set_apart and each[closeness] <= each[max(each)]):
                    self._whose[number].remove(part)
        return found

    def _prefer_closer_names(self) -> None:
        """What is for XY100 is also for XY100S, unless XY100S has its own. A row that names a part overrules a general.

        A part that has its own for much of a table or a column gets nothing of it.
        """
        tables: dict[object, dict[int, list[str]]] = defaultdict(dict)
        for number, parts in self._outranked(own=False).items():
            heads = (answer.reach for answer in self._answers[number] if answer.place not in _OWN)
            tables[self._statements[number].parameter.section, *heads][number] = parts
        for table in tables.values():
            lost = Counter(part for parts in table.values() for part in parts)
            for number in table:
                self._whose[number].difference_update(p for p, count in lost.items() if count > _OWN_TABLE * len(table))
        in_rows, named = self._outranked(own=True), defaultdict[object, set[str]](set)
        for number in in_rows:
            named[_measurement(self._statements[number])] |= self._whose[number]
        for number, statement in enumerate(self._statements) if named else ():
            if number not in in_rows and (own := named.get(_measurement(statement))) and self._is_general(number):
                self._whose[number] -= own

    def _is_general(self, number: int) -> bool:
        """Whether the row differs from one that names a part in nothing else."""
        statement, scope = self._statements[number], self._vocabulary["scope"]
        if any("standard" in scope.found(text) for text in statement.labels_at(Place.ROW)):
            return True
        row, others = statement.parameter, (self._statements[n] for n in self._siblings[number] if n != number)
        plain = all("=" in text for text in statement.own_conditions)
        return plain and (bool(row.key) or any(other.parameter.name == row.name for other in others))

    def _lend_sole_tables(self) -> None:
        """A part left with nothing of a section gets the one table there is: its caption may be one line of a title."""
        for section in _MAIN_SECTIONS:
            numbers = [n for n, statement in enumerate(self._statements) if statement.parameter.section is section]
            firsts = {n: answer for n in numbers for answer in self._answers[n][:1] if answer.place is Place.CAPTION}
            if len({answer.reach for answer in firsts.values() if not answer.label.firm}) == 1:
                for part in self._all.difference(*(self._whose[n] for n in numbers)):
                    for number in firsts:
                        self._whose[number].add(part)
                        self._doubts[number][part] = "its table stands under another part's name"

    def _with_own_output(self, option: Option) -> Option:
        """A regulator whose own table gives its voltage chooses among the family's rows by that."""
        rows = (self._statements[n].parameter for n in self._own[option.part] if len(self._whose[n]) < len(self._all))
        volts = {row.typ for row in rows if row.key == "output_voltage" and row.typ}
        return set_to(option, volts.pop(), self._vocabulary) if len(volts) == 1 and "ADJ" not in option.part else option

    def of_part(self, index: int) -> Iterator[tuple[int, str | None]]:
        """The number of each statement that applies to a part, with the reason if that is in doubt."""
        option = self._subject.parts[index]
        fixed = self._with_own_output(option)
        for number in self._own[option.part]:
            verdicts = self._by_option.verdicts(number, fixed if self._whose[number] == self._all else option)
            doubts = self._doubts[number]
            if all(verdicts):
                reasons = (verdict for verdict in verdicts if isinstance(verdict, str))
                yield number, next(reasons, None) or doubts.get(option.part) or doubts.get(None)

    def stated(self, number: int) -> Scope | None:
        """The statement's scope as a set records it; None where it is for every part."""
        demand, answers = self._by_option.demands[number], self._answers[number]
        narrowing = [a for a in answers if a.reach.unknown or len(a.reach.parts or ()) < len(self._all)]
        options = [f"{'not ' * bool(a.label.excepts)}grade {grade}" for a in narrowing for grade in _grades(a.label)]
        options += [word for a in narrowing if not a.label.wants for word in a.label.words if self._is_trait(word)]
        named = (self._called(answer) for answer in narrowing if answer.label.wants)
        scope = Scope(
            parts=next(filter(None, named), ()),
            excluded=tuple(name for answer in answers for name in answer.label.excepts.names),
            packages=demand.packages,
            options=(*options, *demand.worded),
        )
        return None if scope == Scope() else scope

    def _called(self, answer: _Answer) -> tuple[str, ...]:
        """The numbers as printed; but the parts themselves for a span, a code or a grade."""
        wants = answer.label.wants
        return wants.names if wants.names and not wants.spans else tuple(answer.reach.parts or wants.names)

    def _is_trait(self, word: str) -> bool:
        return fold(word) in self._subject.traits


def _grades(label: Label) -> tuple[str, ...]:
    return label.excepts.grades or label.wants.grades
