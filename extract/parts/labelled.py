"""The part numbers that the labels of the specifications name, and which of them are set against each other."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from ...schema.model import Section
from ..notation.part_numbers import part_numbers
from ..notation.vocabulary import Vocabulary
from ..tables.option_tables import short_numbers
from ..values.statements import Place, Statement
from .bearing import nominal_voltages
from .resolver.labels import Label, Mention, read_label
from .resolver.numbers import are_kin, begins, is_wildcard, plain_name, shortens, stem_and_suffix, within

_SHARED_DIGITS = 2  # Leading digits that a bare number, such as 4007, shares with the datasheet's own.
_SPECIFIED = (Section.ABSOLUTE_MAXIMUM, Section.ELECTRICAL, Section.RECOMMENDED)

Printed = tuple[Place, str]


def distinct(names: Iterable[str]) -> list[str]:
    """The first spelling of each."""
    firsts: dict[str, str] = {}
    for name in names:
        firsts.setdefault(plain_name(name), name)
    return list(firsts.values())


def longer_forms(name: str, names: Iterable[str]) -> list[str]:
    """Those of `names` that go on from `name`."""
    own = plain_name(name)
    start = own[:2] if is_wildcard(name) else own
    return [
        other for other in names if (its := plain_name(other)).startswith(start) and its != own and begins(name, other)
    ]


def spanned(mention: Mention, printed: Sequence[str]) -> list[str]:
    """The mention's numbers, and those inside its spans that are printed elsewhere."""
    ends = dict(mention.spans)
    found = []
    for name in mention.names:
        inside = within(name, ends[name], printed) if name in ends else []
        found += [name, *(own for own in inside if len(own) <= max(len(name), len(ends[name])))]
    return distinct(found)


def _is_for_ordering_codes(statement: Statement) -> bool:
    """A range of temperature for `XY10_C_ _` makes no part."""
    return statement.parameter.unit == "degC" and any("_" in text for text in statement.own_conditions)


class Naming:
    """The numbers that the labels of the specifications name."""

    def __init__(
        self,
        statements: Sequence[Statement],
        title: Sequence[str],
        spans: Sequence[tuple[str, str]],
        printed: Sequence[str],
        vocabulary: Vocabulary,
    ) -> None:
        self._title, self._spans, self._printed = title, spans, printed
        self._known = list({plain_name(name)[:6]: name for name in (*title, *printed)}.values())
        specified = [s for s in statements if s.parameter.section in _SPECIFIED and not _is_for_ordering_codes(s)]
        self.labels = {own: read_label(own[1], own[0], vocabulary) for s in specified for own in s.labels}
        self.nominal = nominal_voltages(specified, title[0], vocabulary)
        said = {own for own, label in self.labels.items() if label.wants or label.excepts or own in self.nominal}
        self._rivals: dict[object, set[Printed]] = defaultdict(set)
        self._together: dict[tuple[Printed, ...], None] = {}
        for statement in specified if said else ():
            row, own = statement.parameter, [label for label in statement.labels if label in said]
            self._together[tuple(own)] = None
            for label in own:
                self._rivals[label[0], row.section, row.symbol or row.name].add(label)
        self._rivalled = {label for own in self._rivals.values() if len(own) > 1 for label in own}
        kin = {own for own in said if self.labels[own].alone and any(map(self._is_kin, self.labels[own].wants.names))}
        self._beside_kin = {label for own in self._rivals.values() if own & kin for label in own}
        columns = [label.wants for (place, _), label in self.labels.items() if place is Place.COLUMN]
        self._short = short_numbers([code for mention in columns for code in mention.codes])
        self._graded = [mention.names for mention in set(columns) if mention.grades]
        self._stems = {*title, *(name for label in self.labels.values() for name in label.wants.names)}
        self._captions = {own.wants.names for (at, _), own in self.labels.items() if at is Place.CAPTION} - {()}
        self.names = {own: self._names_in(own, label) for own, label in self.labels.items() if own in said}

    def _is_kin(self, name: str) -> bool:
        return any(are_kin(name, known) for known in self._known) or any(within(*s, [name]) for s in self._spans)

    def _completed(self, code: str) -> Sequence[str]:
        """The parts that `4007`, `390H` or `-3.3` over a column is the end of; `X2B` beside its like is whole."""
        main = self._title[0]
        if code.startswith("-") or code in (*self._short, *self._printed):
            return [main + code if code.startswith("-") else code]
        own, digits = re.match(r"(.*?)(\d{3,}[Xx]*)", main), re.match(r"\d+", code)
        is_alike = own and digits and len(digits[0]) == len(own[2]) and code.startswith(own[2][:_SHARED_DIGITS])
        return part_numbers(own[1] + code) if own and is_alike else ()

    def _of_grades(self, mention: Mention, own: Printed) -> list[str]:
        """The numbers that are printed with such a grade; for a column, the number that it would have."""
        stems = spanned(mention, self._title) or self._stems
        graded = {plain_name(stem + grade) for stem in stems for grade in mention.grades}
        graded |= {plain_name(grade.join(stem_and_suffix(stem))) for stem in stems for grade in mention.grades}
        found = [name for name in self._printed if plain_name(name) in graded]
        if not found and own[0] is Place.COLUMN and not mention.names and "suffix" in own[1].lower():
            wanted = (stem + grade for stem in stems for grade in mention.grades)
            found = [name for name in wanted if any(begins(name, number) for number in self._printed)]
        if found or own[0] is not Place.COLUMN or self._graded.count(mention.names) <= 1:
            return found
        if not mention.names and own[1] in mention.grades:  # A bare letter may as well be a colour or a channel.
            return []
        starts = [f"{name}-" for name in mention.names] or [t for t in self._title if not is_wildcard(t)]
        return [start + grade for start in starts for grade in mention.grades if grade.isalpha()]

    def _names_in(self, own: Printed, label: Label) -> list[str]:
        """A number of another family is a part only where it stands alone, over a column or among the family's."""
        place, mention = own[0], label.wants
        if place is Place.CAPTION and len(self._captions) <= 1 and not label.firm:
            mention = Mention()  # One caption tells nothing apart.
        trusted = label.alone and (place is Place.COLUMN or own in self._beside_kin)
        names = [name for name in spanned(mention, self._printed) if trusted or self._is_kin(name)]
        names = [
            n for n in names if place is not Place.CAPTION or any(n[0].isdigit() == t[0].isdigit() for t in self._title)
        ]
        # `HC245` is short for the title's XY74HC245, and no part beside it.
        names = [n for n in names if n in self._title or not any(shortens(n, t[1:]) for t in self._title)]
        if (own in self._rivalled or (place is Place.COLUMN and "." in own[1])) and not names:
            names = [name for code in mention.codes for name in self._completed(code)]
        graded = self._of_grades(mention, own) if mention.grades and own in self._rivalled else []
        nominal = [self.nominal[own]] if own in self.nominal and not names else []
        return [*(graded or names or nominal), *filter(self._is_kin, label.excepts.names)]

    def crossed(self) -> Iterator[str]:
        """A table for XY40-2.5 with a band for XY40C is for XY40C-2.5."""
        for labels in self._together:
            names = {stem_and_suffix(name) for own in labels if len(self.names[own]) == 1 for name in self.names[own]}
            for stem, grade in (pair for pair in sorted(names) if pair[1].isalpha()):
                yield from (stem + grade + own for other, own in sorted(names) if other == stem and own[:1] == "-")

    def at(self, *places: Place) -> list[str]:
        return [name for (place, _), names in self.names.items() if place in places for name in names]

    def is_line_of_title(self, own: Printed) -> bool:
        """Whether a caption is nothing but some of the title's numbers, and no other has the same quantities."""
        label = self.labels[own]
        names = label.wants.names
        return own not in self._rivalled and {*names} <= {*self._title} and label.words[0] == " ".join(names)

    def is_beside_longer(self, name: str) -> bool:
        """Whether one label lists the number with a longer one, so that it is no name for them all."""
        return not is_wildcard(name) and any(
            name in names and longer_forms(name, names) for names in self.names.values()
        )

    def stands_apart(self, name: str, *places: Place) -> bool:
        """Whether a number has its own row or column beside a longer one's, as an adjustable regulator has."""
        naming = (own for own in self._together if any(name in self.names[label] for label in own))
        by_itself = (own for own in naming if not any(longer_forms(name, self.names[label]) for label in own))
        own = {label for labels in by_itself for label in labels if label[0] in places and name in self.names[label]}
        rivals = {label for labels in self._rivals.values() if own and own & labels for label in labels}
        return any(longer_forms(name, self.names[label]) for label in rivals)
