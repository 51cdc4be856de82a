"""Every row reaches a part, and every part has what its siblings have; or else that is reported."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import median_high

from ...schema.formula import fold_symbol
from ...schema.model import DoubtCode, Origin, Parameter, ParameterSet, Scope, Section, Unread, doubted
from .family import Family
from .matching import Site
from .ownership import Objection

_SECTIONS = {Section.ABSOLUTE_MAXIMUM: "maximum ratings", Section.ELECTRICAL: "electrical characteristics"}


def _quantity(entry: Parameter) -> tuple[Section, str]:
    return entry.section, fold_symbol(entry.symbol) or entry.name


def _is_named(entry: Parameter) -> bool:
    return entry.scope is not None and bool(entry.scope.parts)


def _is_for_option(scope: Scope, parts: set[str]) -> bool:
    is_only_graded = {*scope.parts} == parts and all(option.startswith("grade") for option in scope.options)
    return bool(scope.packages or (scope.options and not is_only_graded))


def _is_adjustable(part: str, parts: Sequence[str]) -> bool:
    """An adjustable part has other quantities than its fixed versions."""
    return part.upper().endswith("ADJ") or any(other.startswith(f"{part}-") and "." in other for other in parts)


def _report(entry: Parameter, reason: str, *quoted: str) -> Unread:
    place = entry.evidence
    return Unread(reason, place.page, place.line, place.box if quoted else None, " | ".join(quoted) or None)


class Coverage:
    """Which of a family's parts hold each quantity. A row that missed its part is `astray` in any other's set."""

    def __init__(self, sets: Sequence[ParameterSet], family: Family, owed: Sequence[tuple[Site, set[str]]]) -> None:
        self._family = family
        held = {own.part: {e.evidence.box or e.evidence.line for e in own.parameters} for own in sets if owed}
        self._missed: dict[str, list[Site]] = defaultdict(list)
        self.astray: list[Objection] = []
        for site, parts in owed:
            # Rows for options may pass over a part that their table names.
            place = site.evidence.box or site.evidence.line
            missed = sorted(part for part in parts if place not in held.get(part, (place,)))
            if missed and not any(entry.scope and _is_for_option(entry.scope, parts) for entry in site.entries):
                for part in missed:
                    self._missed[part].append(site)
                self.astray += (Objection(entry, frozenset(held.keys() - parts), missed[0]) for entry in site.entries)
        self._holders: dict[object, set[str]] = defaultdict(set)
        self._counts: Counter[tuple[str, Section]] = Counter()
        self._named: dict[object, dict[object, Parameter]] = defaultdict(dict)
        self._by_name: dict[object, set[str]] = defaultdict(set)
        self._fullest: dict[Section, Parameter] = {}
        for own in sets:
            for entry in (entry for entry in own.parameters if entry.origin is Origin.TABLE):
                quantity = _quantity(entry)
                self._counts[own.part, entry.section] += 1
                self._holders[entry.evidence.page].add(own.part)
                for name in filter(None, (quantity, entry.key, (entry.section, entry.name))):
                    self._holders[name].add(own.part)
                if _is_named(entry):
                    self._named[quantity].setdefault(entry.scope, entry)
                    self._by_name[quantity].add(own.part)
                    self._fullest.setdefault(entry.section, entry)
        counts = {section: [self._counts[part, section] for part in family.parts] for section in _SECTIONS}
        self._usual = {section: median_high(own) for section, own in counts.items()}
        broken_down = {quantity: next(iter(own.values())) for quantity, own in self._named.items() if len(own) > 1}
        self._common = [e for q, e in broken_down.items() if 2 * len(self._holders[q]) >= len(family.parts)]

    def _has(self, part: str, entry: Parameter) -> bool:
        names = filter(None, (_quantity(entry), entry.key, entry.name and (entry.section, entry.name)))
        return any(part in self._holders.get(name, ()) for name in names)

    def for_nobody(self, unclaimed: Sequence[Parameter]) -> Iterator[Unread]:
        """Rows that went to no part. Those for another product, or for an option that no part has, are in order."""
        for entry in (entry for entry in unclaimed if entry.has_value or entry.expressions):
            names = entry.scope.parts if entry.scope else ()
            if names:
                meant = {part for name in names for part in self._family.resolver.named(name)}
                is_in_order = meant <= self._by_name[_quantity(entry)] and not self._is_only_row(entry, names)
            else:
                is_option = bool(entry.scope and (entry.scope.options or entry.scope.packages))
                is_in_order = is_option or all(self._has(part, entry) for part in self._family.parts)
            if not is_in_order:
                reason = "a row was read, but it cannot be told which part it is for"
                yield _report(entry, reason, entry.name, *entry.conditions[:1], *entry.evidence.cells)

    def _is_only_row(self, entry: Parameter, names: Sequence[str]) -> bool:
        """Whether the row names a part by its very number, and no row that was kept does."""
        kept = {name for own in self._named[_quantity(entry)].values() if own.scope for name in own.scope.parts}
        return bool(set(names).intersection(self._family.parts) - kept)

    def _lacking(self, part: str) -> list[Section]:
        return [s for s in _SECTIONS if s in self._fullest and 2 * self._counts[part, s] < self._usual[s]]

    def lacking(self, own: ParameterSet) -> Iterator[Unread]:
        """Sections of which the part has less than half of its siblings'; rows that name it, and that it lacks."""
        for section in self._lacking(own.part):
            reason = f"{own.part} has fewer {_SECTIONS[section]} than the other parts; see which rows are its own"
            yield _report(self._fullest[section], reason)
        for row in (site.entries[0] for site in self._missed.get(own.part, ())):
            yield _report(row, f"the page names {own.part} for a row that it did not get", row.name)

    def passed_over(self, part: str) -> Iterator[Parameter]:
        """An entry without values for each quantity that most parts have by name, and this one lacks."""
        sections = () if _is_adjustable(part, self._family.parts) else _SECTIONS.keys() - self._lacking(part)
        for row in self._common:
            # Tables on other pages may be other parts', and have other quantities.
            if row.section in sections and part in self._holders[row.evidence.page] and not self._has(part, row):
                empty = Parameter(key=row.key, section=row.section, name=row.name, symbol=row.symbol, unit=row.unit)
                message = "other parts have it, and none of its rows names this one"
                yield doubted(replace(empty, evidence=row.evidence), DoubtCode.MAY_NOT_APPLY, message)
