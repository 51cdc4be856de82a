"""Whose a value is by the page alone: the parts named in its line, over its column, and in its table's caption."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import takewhile
from typing import NamedTuple

from ...schema.model import Parameter
from ..notation.part_numbers import part_numbers
from ..notation.text import CJK
from ..parts.resolver.numbers import covers
from ..values.statements import Place
from .family import Family
from .figures import Look, digits_of
from .landmarks import VALUE_ROLES, Header
from .ledger import Account
from .matching import Site
from .surface import Phrase

_CAPTION_LINES = 4.5  # Line heights above a header in which its caption stands.
_HEAD_LINES = 1.8  # Line heights between the lines of one column's head.
_RUNNING_HEAD = 0.09  # Of the page's height: a part number higher up is the running head's.
_WORDS = re.compile(f"[a-z]{{4}}|[{CJK}=]")


class Objection(NamedTuple):
    """The page gives the entry to those that `words` name, and so not to these `parts`."""

    entry: Parameter
    parts: frozenset[str]
    words: str


@dataclass(slots=True)
class _Column:
    """The head of one of several columns for parts, with how closely it names each."""

    head: Phrase
    parts: dict[str, int]


def _rows_of_heads(account: Account, family: Family) -> list[list[_Column]]:
    """Each run of lines that names parts side by side, and holds no values."""
    found: list[list[_Column]] = []
    in_rows = {phrase.line for phrase, _ in account.taken}
    for line in account.surface.lines:
        named = (p for p in line if any(map(str.isdigit, p.text)) and not _WORDS.search(p.text))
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


def _by_column(site: Site, columns: Sequence[_Column], account: Account) -> Iterator[Objection]:
    """A value is not that of a part whose own column holds another, or is ruled off from it."""
    under = [(phrase, column) for phrase in site.phrases if (column := _column_of(phrase, columns))]
    filled = {id(column) for phrase, column in under if phrase.is_value or phrase.shape.look is Look.BLANK}
    own: dict[str, list[_Column]] = {}
    for part in {part for column in columns for part in column.parts}:
        closest = max(column.parts.get(part, 0) for column in columns)
        own[part] = [column for column in columns if column.parts.get(part) == closest]
    for entry in site.entries:
        excluded: set[str] = set()
        heads: list[_Column] = []
        for value in (abs(value) for value in entry.values if value is not None):
            printed = [
                p for p in site.phrases if p.is_value and any(digits_of(value) in n.digits for n in p.shape.numbers)
            ]
            places = [(p, column) for p, column in under if p in printed]
            for part, its in own.items() if len(places) == len(printed) > 0 else ():
                if not any(column is one for _, column in places for one in its) and all(
                    id(one) in filled or all(_is_ruled_off(p, one, account) for p, _ in places) for one in its
                ):
                    excluded.add(part)
                    heads.append(places[0][1])
        if excluded:
            yield Objection(entry, frozenset(excluded), heads[0].head.text)


def _in_line(site: Site, account: Account) -> str:
    """The row's words. In a catalogue they stand before its box."""
    line = account.surface.lines[site.values[0][0].line]
    words = [phrase for phrase in site.phrases if phrase.shape.look is Look.TEXT]
    opening = [] if words else takewhile(lambda phrase: not phrase.is_value, line)
    return "; ".join(phrase.text for phrase in (*words, *opening))


def _caption(header: Header, account: Account) -> list[str]:
    """The lines right above a header that hold no values."""
    page, height = account.surface.page, header.headings[0].phrase.height
    top = max(header.top - _CAPTION_LINES * height, _RUNNING_HEAD * page.height if page else 0.0)
    lines = dict.fromkeys(phrase.line for phrase in account.surface.between(top, header.top))
    in_rows = max((phrase.line for phrase, _ in account.taken if phrase.line in lines), default=-1)
    firsts = (account.surface.lines[number] for number in lines if number > in_rows)
    values = min((h.phrase.x0 for h in header.headings if h.role in VALUE_ROLES), default=header.x1) - height
    return [
        own[0].text for own in firsts if own[0].x0 < values and not own[2:] and "=" not in own[0].text.split("(")[0]
    ]


def _as_printed(accounts: Sequence[Account], family: Family) -> Iterator[Objection]:
    everyone, resolve = frozenset(family.parts), family.resolver.resolve
    captioned, is_family = list[Objection](), len(everyone) > 1
    for account in accounts:
        heads, captions = _rows_of_heads(account, family) if is_family else [], dict[int, list[str]]()
        for site in (site for site in account.sites if site.values and site.entries):
            first = site.values[0][0]
            title, header = account.landmarks.title_over(first), account.landmarks.header_over(first)
            top = max(title.phrase.y if title else 0.0, header.top - _CAPTION_LINES * first.height if header else 0.0)
            above = [own for own in heads if top < own[0].head.y < first.y]
            yield from _by_column(site, above[-1], account) if above else ()
            line = _in_line(site, account)
            if (names := family.relatives_in(line)) and not any(covers(a, b) for a in names for b in everyone):
                yield from (Objection(entry, everyone, line) for entry in site.entries)
            for text, place in ((line, Place.ROW), (site.entries[0].group or "", Place.GROUP)) if is_family else ():
                if parts := resolve(text, place).parts:
                    yield from (Objection(entry, everyone.difference(parts), text) for entry in site.entries)
                    break
            if is_family and header and id(header) not in captions:
                captions[id(header)] = [
                    text for text in _caption(header, account) if resolve(text, Place.CAPTION).parts
                ]
            if lines := captions.get(id(header)):
                others = everyone.difference(*(resolve(text, Place.CAPTION).parts or () for text in lines))
                captioned += (Objection(entry, others, lines[-1]) for entry in site.entries)
    # One caption tells nothing apart: it may be a line of the title, or of another table.
    yield from captioned if len({objection.parts for objection in captioned}) > 1 else ()


def objections(accounts: Sequence[Account], family: Family) -> Iterator[Objection]:
    """For every entry, the parts that the page does not give it to.

    A list of parts may wrap beyond what is seen here. So where the entry quotes a label with those names, that counts.
    """
    for entry, parts, words in (objection for objection in _as_printed(accounts, family) if objection.parts):
        names = set(part_numbers(words))
        for text in (*entry.conditions, entry.name, ", ".join(entry.scope.parts if entry.scope else ())):
            if parts and not names.isdisjoint(part_numbers(text)):
                parts = parts.difference(family.resolver.resolve(text).parts or parts)
        yield from [Objection(entry, parts, words)] * bool(parts)
