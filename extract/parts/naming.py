"""Which parts the names in a scope stand for: whole numbers, wildcards, ranges, endings and grades."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise

from ...schema.naming import fold
from ..notation.part_numbers import listed_parts, part_numbers
from ..notation.vocabulary import Vocabulary
from ..tables.option_tables import short_numbers
from ..values.scope import Naming, Place
from ..values.statements import Statement

_FAMILY_PREFIX = 3  # Characters that the numbers of one family share at their start, or digits anywhere.
_SHARED_DIGITS = 2  # Leading digits that a bare number, such as 4007, shares with the datasheet's own.
_NOMINAL_WITHIN = 0.03  # A band's voltage and the typical output under it differ by no more than this share.
_ANYTHING = re.compile(r"[xy]+(?![a-z])|X{2,}|(?<=\d)X$")
_FIXED_VERSION = re.compile(r"(?P<stem>.+\d)(?P<version>-(?:\d+\.\d+|ADJ))")  # XY100-3.3 is also sold as XY100T-3.3.
_VOLTAGE = re.compile(r"(?<![\d.])(\d{1,2}(?:\.\d{1,2})?) ?V(?![A-Za-z])")


def is_wildcard(name: str) -> bool:
    """Whether the name stands for several parts: a lower-case x or y, XX or a closing X is anything."""
    return bool(_ANYTHING.search(name, 2))


@lru_cache(maxsize=1024)
def _pattern(name: str) -> re.Pattern[str]:
    pieces = _ANYTHING.split(name) if is_wildcard(name) else [name]
    ends_number = r"(?![\d.])" if len(pieces) > 1 and pieces[-1][-1:].isdigit() else ""
    return re.compile(".*".join(re.escape(plain_name(piece)) for piece in pieces) + ends_number)


@lru_cache(maxsize=16384)
def plain_name(name: str) -> str:
    """A name without case and hyphens. Its point stays: XY5.0A is not XY50A."""
    return re.sub(r"[^A-Z\d.]", "", name.upper())


def begins(name: str, part: str) -> bool:
    """Whether `name` is the part or the start of its number. XY10 is not the start of XY100, nor XY-2.8 of XY-2.85."""
    plain = plain_name(part)
    match = _pattern(name).match(plain)
    if match is None and (fixed := _FIXED_VERSION.fullmatch(name)):
        return part.upper().endswith(fixed["version"]) and begins(fixed["stem"], part)
    if match is None or is_wildcard(name) or not re.match(r"[\d.]{2}", plain[match.end() - 1 :]):
        return match is not None
    return part.upper().startswith(f"{name.upper()}-") or len(re.sub(r"\D", "", name)) > _FAMILY_PREFIX + 1


def are_kin(first: str, second: str) -> bool:
    """Whether two numbers can be of one datasheet: they start alike, or have the same digits in them."""
    digits = [set(re.findall(rf"\d{{{_FAMILY_PREFIX},}}", name)) for name in (first, second)]
    return fold(first)[:_FAMILY_PREFIX] == fold(second)[:_FAMILY_PREFIX] or bool(digits[0] & digits[1])


class Names:
    """Makes whole part numbers of what the statements' scopes name, and drops those of other families."""

    def __init__(
        self, main: str, known: Sequence[str], statements: Sequence[Statement], vocabulary: Vocabulary
    ) -> None:
        self._main, self._known = main, list(dict.fromkeys((main, *known)))
        namings = list(dict.fromkeys(naming for statement in statements for naming in statement.scope.namings))
        self._heads = list({fold(name)[: 2 * _FAMILY_PREFIX]: name for name in self._known}.values())
        self._trusts_alone = {n.place for n in namings if n.alone and any(map(self._is_kin, n.names))}
        self._known += [name for naming in namings for name in self._own(naming) if not is_wildcard(name)]
        self._nominal = _nominal_voltages(statements, vocabulary)
        self._endings = {
            ending for n in namings if n.place is Place.COLUMN for ending in (*n.endings, n.grade) if ending
        }
        # One name over the only values there are, such as that of the one grade, tells nothing apart.
        columns = {naming.names for naming in namings if naming.place is Place.COLUMN and naming.names}
        alone = [names for names in columns if len(columns) == len(names) == 1 and begins(main, names[0])]
        self.sole_column = alone[0] if alone else ()
        self._grades_of: dict[tuple[str, ...], set[str]] = defaultdict(set)
        for naming in namings:
            self._grades_of[naming.names].update(naming.endings)
        self._resolved = {naming: self._resolve(naming) for naming in namings}
        self._apart = self._find_apart(statements)

    def __getitem__(self, naming: Naming) -> Naming:
        """The naming with all that it names in `names`."""
        return self._resolved[naming]

    def stands_apart(self, name: str) -> bool:
        """Whether the number is a part beside the longer ones that it begins, as an adjustable regulator is."""
        return plain_name(name) in self._apart

    def longer_in_rows(self, name: str) -> set[str]:
        """The numbers that rows name, and that `name` is the start of."""
        named = {other for naming in self._resolved.values() if naming.place is Place.ROW for other in naming.names}
        return {other for other in named if other != name and begins(name, other)}

    def _find_apart(self, statements: Sequence[Statement]) -> set[str]:
        """Such a part has a row or a column of its own for a quantity that longer numbers have too."""
        rivals: dict[object, set[str]] = defaultdict(set)
        for statement in statements:
            row = statement.parameter
            for naming in statement.scope.namings:
                rivals[naming.place, row.section, row.symbol or row.name].update(self[naming].names)
        sets = {frozenset(names) for names in rivals.values() if len(names) > 1}
        stems = (a for names in sets for a, b in pairwise(sorted(names, key=plain_name)) if begins(a, b))
        return set(map(plain_name, stems))

    def _is_kin(self, name: str) -> bool:
        return any(are_kin(name, known) for known in self._heads)

    def _own(self, naming: Naming) -> list[str]:
        """A cell that holds only a part number names a part of the datasheet, if others like it do."""
        trusted = naming.alone and (naming.place is Place.COLUMN or naming.place in self._trusts_alone)
        return [name for name in naming.names if trusted or self._is_kin(name)]

    def _between(self, first: str, last: str) -> Iterable[str]:
        def numbers(name: str) -> list[float]:
            return [float(number) for number in re.findall(r"\d+(?:\.\d+)?", name)]

        def place(name: str) -> tuple[list[float], str]:
            """Where the ends have the same number, their letters give the order."""
            return numbers(name), name[: len(last)] if numbers(first) == numbers(last) else ""

        inside = (n for n in self._known if are_kin(n, first) and place(first) <= place(n) <= place(last))
        return (*listed_parts(f"{first} to {last}"), *inside)

    def _completed(self, ending: str, place: Place) -> Sequence[str]:
        """The parts that `4007`, `390H/D`, `-3.3` or `B` is the end of. Above a column, `S2B` is a whole number."""
        own = re.match(r"(?P<letters>.*?)(?P<digits>\d{3,}[Xx]*)", self._main)
        digits = re.match(r"\d*", ending)
        if ending.startswith("-") and "." in ending:
            return [self._main + ending]
        if own and digits and len(digits[0]) == len(own["digits"]):
            alike = ending[:_SHARED_DIGITS] == own["digits"][:_SHARED_DIGITS]
            return part_numbers(own["letters"] + ending) if alike else []
        if place is not Place.COLUMN or len(self._endings) == 1:
            return []
        if ending in short_numbers(tuple(self._endings)):
            return [ending]
        found = [
            name for name in self._known if re.search(rf"(?<![\d.]){re.escape(ending)}$|\d{re.escape(ending)}$", name)
        ]
        return found or ([self._main + ending] if re.fullmatch(r"[A-Z]{1,2}|-\w+", ending) else [])

    def _of_grade(self, naming: Naming) -> list[str]:
        found = [n for n in self._known if re.search(rf"\d[A-Z]*-?{naming.grade}$|\d{naming.grade}[A-Z]*$", n)]
        if naming.place is Place.COLUMN and len(self._endings) > 1 and naming.grade.isalpha():
            return [self._main + naming.grade]
        return found if naming.grade.isalpha() else []

    def _resolve(self, naming: Naming) -> Naming:
        if naming.place is Place.COLUMN and naming.names == self.sole_column != () and not naming.endings:
            return replace(naming, names=())
        names = self._own(naming)
        names += [name for first, last in naming.spans if first in names for name in self._between(first, last)]
        if names and naming.endings and len(self._grades_of[naming.names]) > 1:
            names = [f"{name}-{naming.endings[0]}" for name in names]  # Grades under the parts that they are of.
        elif not names:
            names = [name for ending in naming.endings for name in self._completed(ending, naming.place)]
            names = names or [f"{self._main}-{self._nominal[x]}" for x in naming.labels if x in self._nominal][-1:]
            names = names or (self._of_grade(naming) if naming.grade else [])
        return replace(naming, names=tuple(dict.fromkeys(names)))


def _nominal_voltages(statements: Sequence[Statement], vocabulary: Vocabulary) -> dict[str, str]:
    """The labels, such as `3.3 V` above a band of rows, that give the output voltage which those rows are for."""
    found: dict[str, str] = {}
    adjustable: set[str] = set()
    outputs: dict[str, set[float | None]] = defaultdict(set)
    for statement in statements:
        row, namings = statement.parameter, statement.scope.namings
        labels = [label for naming in namings for label in naming.labels]
        adjustable.update(label for label in labels if vocabulary["options"].whole(label) == "adjustable")
        is_output = row.unit == "V" and "output" in vocabulary["options"].found(row.name)
        if not is_output or row.typ is None or any(naming.names for naming in namings if naming.place < Place.CAPTION):
            continue
        for label in labels:
            outputs[label].add(row.typ)
            for voltage in _VOLTAGE.findall(label):
                if abs(float(voltage) - row.typ) <= _NOMINAL_WITHIN * row.typ:
                    found[label] = f"{float(voltage):.2f}".removesuffix("0")
    found = {label: voltage for label, voltage in found.items() if len(outputs[label]) == 1}
    return found | dict.fromkeys(adjustable, "ADJ") if len(set(found.values())) > 1 else {}
