"""Each line of a bill with its datasheet, its best alternates and its findings."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ...parameters.ordering import Catalogue, Match, in_package
from ...schema.errors import ChipxError
from ...schema.makers import same_maker
from ...schema.memory import collector_paused
from ...schema.model import ParameterSet
from ...schema.naming import code_key, matches_qualifier
from ...schema.packages import same_package
from ...schema.storage import to_plain
from ..alternates.shelf import Alternate, Shelf
from ..finding import Finding, Severity
from ..requirement.profile import Profile, profiles
from ..result import candidate_data
from ..words import Words, sentences
from .bill import Bill, Line, read_bill
from .footprints import may_take
from .words import is_a, table

if TYPE_CHECKING:
    import pandas


class LineStatus(StrEnum):
    """Whether a line found its datasheet. `passive` is whatever is no semiconductor, LEDs included."""

    MATCHED = "matched"
    AMBIGUOUS = "ambiguous"
    NO_DATASHEET = "no_datasheet"
    PASSIVE = "passive"


class Supply(StrEnum):
    """What a line is counted as."""

    SECOND_SOURCE = "second_source"
    NO_SECOND_SOURCE = "no_second_source"
    AMBIGUOUS = "ambiguous"
    NO_DATASHEET = "no_datasheet"
    NOT_POPULATED = "not_populated"
    PASSIVE = "passive"


@dataclass(frozen=True, slots=True)
class Sourced:
    """One line's result. `reference` is its part, in the package that the line calls for.

    `choices` are the parts between which an ambiguous line must choose; without a datasheet, those with a near name.
    """

    line: Line
    status: LineStatus
    reference: Profile | None = None
    alternates: tuple[Alternate, ...] = ()
    choices: tuple[str, ...] = ()
    findings: tuple[Finding, ...] = ()

    @property
    def part(self) -> str | None:
        """The part number of its set."""
        return self.reference.parameter_set.part if self.reference else None

    @property
    def supply(self) -> Supply:
        """How it is counted."""
        if self.status is not LineStatus.PASSIVE and not self.line.populated:
            return Supply.NOT_POPULATED
        if self.status is not LineStatus.MATCHED:
            return Supply(self.status.value)
        return Supply.SECOND_SOURCE if any(one.is_second_source for one in self.alternates) else Supply.NO_SECOND_SOURCE


@dataclass(frozen=True, slots=True)
class Sourcing:
    """A whole bill's result. `options` are those with which a command finds the same library."""

    bill: Bill
    lines: tuple[Sourced, ...]
    language: str = "en"
    options: tuple[str, ...] = ()

    @property
    def counts(self) -> dict[Supply, int]:
        """How many lines there are of each kind."""
        found = Counter(line.supply for line in self.lines)
        return {supply: found[supply] for supply in Supply}

    @property
    def findings(self) -> list[Finding]:
        """Those of the populated lines, the gravest first."""
        found = (finding for own in self.lines if own.line.populated for finding in own.findings)
        return sorted(found, key=lambda finding: list(Severity).index(finding.severity))

    def to_dict(self) -> dict[str, Any]:
        """What `--format json` writes."""
        return {
            "file": self.bill.file,
            "counts": {supply.value: count for supply, count in self.counts.items()},
            "lines": [_line_data(line) for line in self.lines],
            "warnings": list(self.bill.warnings),
        }

    def to_dataframe(self) -> "pandas.DataFrame":
        """A row for each line, with the names of its alternates."""
        import pandas

        lines = self.to_dict()["lines"]
        return pandas.DataFrame([own | {"alternates": [one["part"] for one in own["alternates"]]} for own in lines])


def _line_data(sourced: Sourced) -> dict[str, Any]:
    line, own = sourced.line, sourced.reference.parameter_set if sourced.reference else None

    def alternate_data(one: Alternate) -> dict[str, Any]:
        about = {"manufacturer": one.parameter_set.manufacturer, "sha256": one.parameter_set.source.sha256}
        return candidate_data(one.candidate) | about | {"second_source": one.is_second_source}

    return {
        "row": line.row,
        "designators": list(line.designators),
        "quantity": line.quantity,
        "part_number": line.part_number,
        "manufacturer": line.maker,
        "footprint": line.footprint,
        "package": line.package,
        "populated": line.populated,
        "status": sourced.status.value,
        "supply": sourced.supply.value,
        "part": sourced.part,
        "datasheet": own and {"file": own.source.file, "sha256": own.source.sha256, "manufacturer": own.manufacturer},
        "choices": list(sourced.choices),
        "alternates": [alternate_data(one) for one in sourced.alternates],
        "findings": [to_plain(finding) for finding in sourced.findings],
    }


def _takes(footprint: str, match: Match) -> bool | None:
    """Whether the part, as ordered, goes on the footprint. None where its packages are not all known."""
    names = [match.package] if match.package else [package.name for package in match.parameter_set.packages]
    if any(name and may_take(footprint, name) for name in names):
        return True
    return False if names and all(names) else None


def _are_editions(a: ParameterSet, b: ParameterSet) -> bool:
    """Whether both are one maker's datasheets of one part."""
    return code_key(a.part) == code_key(b.part) and same_maker(a.manufacturer, b.manufacturer)


def _lateness(match: Match) -> tuple[object, ...]:
    """By the revision's numbers and letters; of equals, by how much was read."""
    pieces = re.findall(r"\d{1,9}|[A-Z]+", (match.parameter_set.source.revision or "").upper())
    return [own.zfill(9) for own in pieces], len(match.parameter_set.parameters), match.parameter_set.source.sha256


class _Sourcer:
    def __init__(self, library: Sequence[ParameterSet], top: int, words: Words) -> None:
        self._catalogue, self._top, self._words = Catalogue(library), top, words
        self._profiles = {id(part.parameter_set): part for part in profiles(library)}
        self._shelf, self._best = cache(self._new_shelf), cache(self._new_best)

    def _new_shelf(self, device_class: str) -> Shelf:
        parts = [part for part in self._profiles.values() if part.parameter_set.device_class == device_class]
        return Shelf(parts, self._words)

    def _new_best(self, part: Profile, package: str | None) -> tuple[Profile, tuple[Alternate, ...]]:
        reference, own = part, part.parameter_set
        if package:
            name, at, qualifier = part.name.partition("@")  # Any command takes this name for the part in that package.
            reference = Profile(f"{name}_{package}{at}{qualifier}", in_package(own, package), argument=part.name)
        kind = part.parameter_set.device_class
        return reference, tuple(self._shelf(kind).best(reference, self._top) if kind else ())

    def _names(self, sets: Iterable[ParameterSet]) -> tuple[str, ...]:
        return tuple(self._profiles[id(own)].name for own in sets)

    def _named_by(self, text: str) -> list[Match]:
        """A marking or a discrete's rating may follow the number. A regulator's voltage is a part of it."""
        code, _, qualifier = text.partition("@")
        found, (first, *rest) = self._catalogue.matches(code), code.split() or [""]
        if not found and rest and all(is_a("marking", word) or is_a("voltage", word) for word in rest):
            rated = table("cells")["rated_classes"]
            found = [match for match in self._catalogue.matches(first) if match.parameter_set.device_class in rated]
        return [match for match in found if not qualifier or matches_qualifier(match.parameter_set, qualifier)]

    def _matches(self, line: Line) -> list[Match]:
        """Of several datasheets, the line's maker and then its footprint pick one."""
        found = self._named_by(line.code) if line.code else []
        found = [match for match in found if same_maker(line.maker, match.parameter_set.manufacturer)] or found
        return [match for match in found if line.package and _takes(line.package, match) is not False] or found

    def _findings(self, line: Line, match: Match, name: str, editions: int) -> Iterator[Finding]:
        own, words = match.parameter_set, self._words

        def finding(code: str, severity: Severity, subject: str, **values: object) -> Finding:
            place = words.join(line.designators, 3) or words("bom.row", number=line.row)
            message = words(f"bom.{code}", place=place, part=name, code=line.part_number, **values)
            evidence = tuple(p.evidence for p in own.packages if p.evidence and subject == "package")
            return Finding(
                part=name,
                code=code,
                severity=severity,
                message=message,
                evidence=evidence,
                subject=subject,
                waived=own.waiver(code, subject),
            )

        if line.package and _takes(line.package, match) is False:
            packages = match.package or words.join(package.name or "" for package in own.packages)
            yield finding("footprint_differs", Severity.ERROR, "package", footprint=line.package, packages=packages)
        valued = self._named_by(line.value) if line.value else []
        if valued and all(other.parameter_set.part != own.part for other in valued):
            yield finding("value_differs", Severity.WARNING, "part", value=line.value)
        if editions > 1:
            yield finding("several_datasheets", Severity.WARNING, "datasheet", count=editions, file=own.source.file)
        if line.maker and own.manufacturer and not same_maker(line.maker, own.manufacturer):
            yield finding("maker_differs", Severity.INFO, "maker", ours=line.maker, theirs=own.manufacturer)

    def _unmatched(self, line: Line) -> Sourced:
        if not line.is_semiconductor:
            return Sourced(line, LineStatus.PASSIVE)
        near = self._catalogue.near(line.code) if line.code else []
        grade = re.compile(rf"{re.escape(code_key(line.code or ''))}(?!(?<=\d)\d).+")
        grades = [own for own in near if grade.fullmatch(code_key(own.part))]
        if grades[1:] and len({own.source.sha256 for own in grades}) == 1:  # The name is a family's.
            return Sourced(line, LineStatus.AMBIGUOUS, choices=self._names(grades))
        return Sourced(line, LineStatus.NO_DATASHEET, choices=self._names(near))

    def source(self, line: Line) -> Sourced:
        if line.rivals and line.is_semiconductor:
            return Sourced(line, LineStatus.AMBIGUOUS, choices=(line.code or "", *line.rivals))
        may_be_one = line.is_semiconductor or not any(is_a("surely_passive", place) for place in line.designators)
        found = self._matches(line) if may_be_one else []
        if not found:
            return self._unmatched(line)
        if not all(_are_editions(found[0].parameter_set, own.parameter_set) for own in found[1:]):
            return Sourced(line, LineStatus.AMBIGUOUS, choices=self._names(own.parameter_set for own in found))
        match = max(found, key=_lateness)
        part, names = self._profiles[id(match.parameter_set)], [p.name for p in match.parameter_set.packages if p.name]
        placed = (
            name for fits in (same_package, may_take) for name in names if line.package and fits(line.package, name)
        )
        package = match.package or next(placed, None if names else line.package)
        if line.package and _takes(line.package, match) is False:
            package = next(placed, line.package)  # An alternate must go on the board as it is drawn.
        reference, alternates = self._best(part, None if names == [package] else package)
        return Sourced(
            line,
            LineStatus.MATCHED,
            reference,
            alternates,
            findings=tuple(self._findings(line, match, part.name, len(found))),
        )


@collector_paused()
def second_sources(
    bill: Bill | str | Path,
    library: Iterable[ParameterSet],
    *,
    column: str | None = None,
    top: int = 3,
    language: str = "en",
) -> Sourcing:
    """Each line of a bill, or of the file that holds one, with its part in `library` and its `top` best alternates."""
    if top < 1:
        raise ChipxError(f"top is {top}; ask for at least one alternate")
    read = bill if isinstance(bill, Bill) else read_bill(bill, column=column)
    sourcer = _Sourcer(list({(own.part, own.source.sha256): own for own in library}.values()), top, sentences(language))
    return Sourcing(read, tuple(map(sourcer.source, read.lines)), language)
