"""Whose a value is by the page alone: the parts named in its line, over its column, and in its table's caption."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, takewhile
from typing import NamedTuple

from ...schema.model import Parameter, Scope
from ..notation.part_numbers import part_numbers
from ..notation.text import CJK
from ..parts.resolver.numbers import closeness, covers
from ..values.statements import Place
from .account import Account
from .family import Family
from .figures import Look, digits_of
from .landmarks import VALUE_ROLES, Header
from .matching import Site
from .surface import Phrase

_CAPTION_LINES = 4.5  # Line heights above a header in which its caption stands.
_HEAD_LINES = 2.6  # Line heights between the lines of one column's head.
_RUNNING_HEAD = 0.09  # Of the page's height: a part number higher up is the running head's.
_WORDS = re.compile(f"[a-z]{{4}}|[{CJK}=]")


class Objection(NamedTuple):
    """The page gives the entry to those that `words` name, and so not to these `parts`."""

    entry: Parameter
    parts: frozenset[str]
    words: str


class Ownership(NamedTuple):
    """What the page says against the sets: `objections` to entries, and rows that are `owed` to parts by name."""

    objections: list[Objection]
    owed: list[tuple[Site, set[str]]]


@dataclass(slots=True)
class _Column:
    """The head of one of several columns for parts, with how closely it names each."""

    head: Phrase
    parts: dict[str, int]

    @property
    def exact(self) -> set[str]:
        return _named_exactly(self.parts)


def _named_exactly(parts: Mapping[str, int]) -> set[str]:
    """Those of the parts that are not only longer forms of a number that is named."""
    return {part for part, own in parts.items() if own >= closeness(part)}


def _rows_of_heads(account: Account, family: Family) -> list[list[_Column]]:
    """Each run of lines that names parts side by side, and holds no values."""
    found: list[list[_Column]] = []
    in_rows = {phrase.line for phrase, _ in account.taken}
    for line in account.surface.lines:
        named = (p for p in line if family.shares_number(p.text) and not _WORDS.search(p.text))
        reaches = ((p, family.resolver.resolve(p.text, Place.COLUMN).parts) for p in named if not p.shape.unit)
        own = [] if line[0].line in in_rows else [(p, parts) for p, parts in reaches if parts]
        if own and not (found and own[0][0].y - max(c.head.y for c in found[-1]) < _HEAD_LINES * own[0][0].height):
            found.append([])
        for phrase, parts in own:
            column = next((column for column in found[-1] if column.head.overlaps(phrase)), None)
            if column is None:
                found[-1].append(_Column(phrase, dict(parts)))
            else:
                column.head, column.parts = phrase, column.parts | dict(parts)
    return [sorted(own, key=lambda column: column.head.x) for own in found if len({*map(_key, own)}) > 1]


def _key(column: _Column) -> frozenset[str]:
    return frozenset(column.parts)


def _column_of(phrase: Phrase, columns: Sequence[_Column]) -> _Column | None:
    nearest = min(columns, key=lambda column: abs(column.head.x - phrase.x))
    pitch = min(abs(column.head.x - nearest.head.x) for column in columns if column is not nearest)
    return nearest if abs(nearest.head.x - phrase.x) < pitch / 2 else None


def _is_ruled_off(figure: Phrase, column: _Column, account: Account) -> bool:
    low, high = sorted((figure.x, column.head.x))
    rules = account.surface.page.verticals if account.surface.page else ()
    return any(low < at < high and start < figure.y < end for at, start, end in rules)


def _by_column(site: Site, columns: Sequence[_Column], account: Account, found: Ownership, family: Family) -> set[str]:
    """Object to a value for a part whose own column holds another, or is ruled off from it.

    Returns the parts that have a value in their own column.
    """
    under = [(phrase, column) for phrase in site.phrases if (column := _column_of(phrase, columns))]
    filled = {id(column) for phrase, column in under if phrase.is_value or phrase.shape.look is Look.BLANK}
    own: dict[str, list[_Column]] = {}
    for part in family.parts:
        closest = max(column.parts.get(part, 0) for column in columns)
        own[part] = [column for column in columns if column.parts.get(part) == closest]
    for entry in site.entries:
        for value in (abs(value) for value in entry.values if value is not None):
            printed = [
                p for p in site.phrases if p.is_value and any(digits_of(value) in n.digits for n in p.shape.numbers)
            ]
            places = [(p, column) for p, column in under if p in printed]
            others = frozenset(
                part
                for part, its in (own.items() if len(places) == len(printed) > 0 else ())
                if its
                and not any(column is one for _, column in places for one in its)
                and all(id(one) in filled or all(_is_ruled_off(p, one, account) for p, _ in places) for one in its)
            )
            found.objections.extend([Objection(entry, others, places[0][1].head.text)] if others else ())
    read = {id(column) for phrase, column in under if any(phrase is figure for figure, _ in site.values)}
    return {part for part, its in own.items() if any(id(one) in read and part in one.exact for one in its)}


def _in_line(site: Site, account: Account) -> str:
    """The row's words. In a catalogue they stand before its box."""
    line = account.surface.lines[site.values[0][0].line]
    words = [phrase for phrase in site.phrases if phrase.shape.look is Look.TEXT]
    opening = [] if words else takewhile(lambda phrase: not phrase.is_value, line)
    beside = account.surface.between(site.box[1], site.box[3]) if site.box and not words else ()
    if len({phrase.line for phrase in beside if phrase.x0 < line[0].x1}) > 1:
        return ""  # A cell that is merged over several parts' lines.
    is_chart = not words and line[0].is_value and line[0] not in site.phrases  # Its line opens with a fixed voltage.
    return f"-{line[0].text}" if is_chart else "; ".join(phrase.text for phrase in (*words, *opening))


def _caption(header: Header, account: Account) -> list[str]:
    """The lines right above a header that hold no values."""
    page, height = account.surface.page, header.headings[0].phrase.height
    top = max(header.top - _CAPTION_LINES * height, _RUNNING_HEAD * page.height if page else 0.0)
    lines = dict.fromkeys(phrase.line for phrase in account.surface.between(top, header.top))
    in_rows = max((phrase.line for phrase, _ in account.taken if phrase.line in lines), default=-1)
    firsts = (account.surface.lines[number] for number in lines if number > in_rows)
    values = min((h.phrase.x0 for h in header.headings if h.role in VALUE_ROLES), default=header.x1) - height
    texts = (" ".join(p.text for p in own) for own in firsts if own[0].x0 < values and not any(p.is_value for p in own))
    return [text for text in texts if "=" not in text.partition("(")[0]]


def _of_page(account: Account, family: Family, found: Ownership, captioned: Ownership) -> None:
    everyone, resolve = frozenset(family.parts), family.resolver.resolve
    heads, captions = _rows_of_heads(account, family), dict[int, list[str]]()
    for site in (site for site in account.sites if site.values and site.entries):
        first, line = site.values[0][0], _in_line(site, account)
        title, header = account.landmarks.title_over(first), account.landmarks.header_over(first)
        top = max(title.phrase.y if title else 0.0, header.top - _CAPTION_LINES * first.height if header else 0.0)
        above = [own for own in heads if top < own[0].head.y < first.y]
        owed = _by_column(site, above[-1], account, found, family) if above else None
        labels = (line, Place.COLUMN if line.startswith("-") else Place.ROW), (site.entries[0].group or "", Place.GROUP)
        text, parts = next(((text, own) for text, at in labels if (own := resolve(text, at).parts)), ("", {}))
        if parts:
            found.objections.extend(Objection(entry, everyone.difference(parts), text) for entry in site.entries)
            owed = _named_exactly(parts) & (everyone if owed is None else owed)
            # A further label, of which nothing is seen here, may narrow the row.
            is_narrowed = any(own not in text for e in site.entries for c in e.conditions for own in part_numbers(c))
            owed = (
                set()
                if (is_narrowed and not above) or sum(map(bool, map(part_numbers, text.split("; ")))) > 1
                else owed
            )
        if header and id(header) not in captions:
            texts = (text for text in _caption(header, account) if all(text != c.head.text for c in chain(*heads)))
            captions[id(header)] = [text for text in texts if resolve(text, Place.CAPTION).parts]
        if lines := captions.get(id(header)):
            parts = {part: own for text in lines for part, own in (resolve(text, Place.CAPTION).parts or {}).items()}
            captioned.objections.extend(
                Objection(entry, everyone.difference(parts), lines[-1]) for entry in site.entries
            )
            owed = None if owed is None else owed.intersection(parts)
            captioned.owed.extend([(site, _named_exactly(parts))] if owed is None else ())
        found.owed.extend([(site, owed)] if owed else ())


def _for_relatives(account: Account, family: Family) -> Iterator[Objection]:
    """Rows whose line names only numbers of the family that have no set."""
    for site in (site for site in account.sites if site.values):
        names = family.relatives_in(line := _in_line(site, account))
        if names and not any(covers(name, part) for name in names for part in family.parts):
            yield from (Objection(entry, frozenset(family.parts), line) for entry in site.entries)


def _sustained(objection: Objection, family: Family) -> Objection:
    """A list of parts may wrap beyond what is seen here: a label with those names that the entry quotes counts too."""
    entry, parts, words = objection
    names = set(part_numbers(words))
    for texts in (entry.conditions, [entry.name], entry.scope.parts if entry.scope else ()) if names else ():
        if parts and not names.isdisjoint(part_numbers(text := ", ".join(texts))):
            parts = parts.difference(family.resolver.resolve(text).parts or parts)
    return Objection(entry, parts, words)


def _by_scopes(accounts: Sequence[Account], family: Family) -> Ownership:
    """An entry is not for a part that its scope leaves out. It is owed to the only one named, or to those left in."""
    found, others = Ownership([], []), dict[Scope, frozenset[str]]()
    for site, entry in ((own, entry) for account in accounts for own in account.sites for entry in own.entries):
        if scope := entry.scope:
            if scope not in others:
                named = {part for name in scope.parts for part in family.resolver.named(name)} or {*family.parts}
                others[scope] = frozenset(family.parts).difference(named.difference(scope.excluded))
            words = ", ".join(scope.parts) or f"all but {', '.join(scope.excluded)}"
            found.objections.extend([Objection(entry, others[scope], words)] if others[scope] else ())
            if entry.has_value and len(scope.parts) <= 1 and (scope.parts or scope.excluded):
                found.owed.append((site, {*(scope.parts or family.parts)} - others[scope]))
    return found


def ownership(accounts: Sequence[Account], family: Family) -> Ownership:
    """For every row, the parts that the page does not give it to, and those that it names for it."""
    found, captioned = Ownership([], []), Ownership([], [])
    for account in accounts:
        found.objections.extend(_for_relatives(account, family))
        if len(family.parts) > 1:
            _of_page(account, family, found, captioned)
    # One caption tells nothing apart: it may be a line of the title, or of another table.
    if len({objection.parts for objection in captioned.objections}) > 1:
        found = Ownership(found.objections + captioned.objections, found.owed + captioned.owed)
    upheld = [_sustained(objection, family) for objection in found.objections if objection.parts]
    scoped = _by_scopes(accounts, family)
    return Ownership(upheld + scoped.objections, found.owed + scoped.owed)
