"""Finding the row that an entry means, by what is printed and never by its position.

A later chipx may give the row another key, symbol, section or conditions, and put other rows before it. The entry's
`was` then tells which row a person saw. Where that is not certain, the entry is held back.
"""

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import compress, count
from operator import attrgetter

from ...schema.device_classes import device_classes, user_files
from ...schema.errors import ChipxError
from ...schema.model import BOUNDS, Origin, Parameter
from ...schema.units import format_limits
from .entries import Reading, ValueEntry

_TEXT_FIELDS = ("key", "section", "symbol", "name", "group")
_TELLING_NUMBERS = 2  # A lone 30 V may be any rating; two equal numbers and the unit are no accident.
_TELLING_LETTERS = 4  # A shorter name is found inside too many others.


class Misfit(ChipxError):
    """The entry is well formed, but the datasheet is no longer read as it was when the entry was made."""


@dataclass(frozen=True, slots=True)
class Match:
    """The positions of one row, which may be printed more than once. `drifted`: its numbers have changed."""

    positions: tuple[int, ...] = ()
    drifted: bool = False


@lru_cache(maxsize=65536)
def plain(text: str | None) -> str:
    """Without case, width and spaces, but with signs: V+ is not V-."""
    return "".join(unicodedata.normalize("NFKC", text or "").casefold().split())


def reading(row: Parameter) -> Reading:
    """The row's numbers and unit."""
    return Reading(min=row.min, typ=row.typ, max=row.max, unit=row.unit)


def shown(numbers: Reading) -> str:
    """`80 / 128 / - ms`."""
    return format_limits((numbers.min, numbers.typ, numbers.max), numbers.unit)


def describe(entry: ValueEntry) -> str:
    """The row that `entry` names, for a message."""
    conditions = f" ({'; '.join(entry.conditions)})" if entry.conditions else ""
    return f"{entry.key or entry.symbol or entry.name}{conditions}"


def _has_words(row: Parameter, entry: ValueEntry) -> bool:
    words = ((field, getattr(entry, field)) for field in _TEXT_FIELDS)
    return all(plain(getattr(row, field)) == plain(word) for field, word in words if word is not None)


def _maybe_named(rows: Sequence[Parameter], entry: ValueEntry) -> Iterable[int]:
    """The rows with the entry's most telling word. No Python runs for a row here, as each entry asks of all."""
    field = next((field for field in ("key", "name", "symbol") if getattr(entry, field)), "section")
    if (word := getattr(entry, field)) is None:
        return range(len(rows))
    return compress(count(), map(plain(word).__eq__, map(plain, map(attrgetter(field), rows))))


def _has_conditions(row: Parameter, entry: ValueEntry) -> bool:
    return entry.conditions is None or sorted(map(plain, entry.conditions)) == sorted(map(plain, row.conditions))


def _figures(texts: Iterable[str | None]) -> set[str]:
    return {figure for text in texts for figure in re.findall(r"\d+(?:\.\d+)?", plain(text))}


def _allows_conditions(row: Parameter, entry: ValueEntry) -> bool:
    """Conditions may be reworded, gained or lost, but a row at 85 °C is not the one at 25 °C."""
    then = _figures(entry.conditions or ())
    return then <= _figures((*row.conditions, row.name, row.group)) or _figures(row.conditions) < then


def _letters(text: str | None) -> str:
    return re.sub(r"[^\w+-]|_", "", plain(text))


def _has_like_label(row: Parameter, entry: ValueEntry) -> bool:
    """The same symbol or name, although punctuation differs or a name has gained or lost words."""
    if entry.symbol and row.symbol:
        return _letters(entry.symbol) == _letters(row.symbol)
    pairs = ((_letters(a), _letters(b)) for a in (entry.symbol, entry.name) for b in (row.symbol, row.name) if a and b)
    return any(a == b or (min(len(a), len(b)) >= _TELLING_LETTERS and (a in b or b in a)) for a, b in pairs)


def _is_in_place(row: Parameter, entry: ValueEntry) -> bool:
    return entry.page in (None, row.evidence.page) and entry.line in (None, row.evidence.line)


def _reads_as(row: Parameter, numbers: Reading | None) -> bool:
    """Now, or before an earlier entry corrected it."""
    old = row.printed
    before = old and Reading(min=old.min, typ=old.typ, max=old.max, unit=old.unit)
    return numbers is not None and numbers in (reading(row), before)


def _numbers(numbers: Reading) -> list[float]:
    return [number for bound in BOUNDS if (number := getattr(numbers, bound)) is not None]


def _resembles(row: Parameter, numbers: Reading) -> bool:
    """At most one bound differs, and at least one number stays."""
    same = [bound for bound in BOUNDS if getattr(row, bound) == getattr(numbers, bound)]
    return len(same) >= len(BOUNDS) - 1 and any(getattr(row, bound) is not None for bound in same)


def _names_only_a_key(entry: ValueEntry) -> bool:
    return entry.key is not None and all(f is None for f in (entry.symbol, entry.name, entry.conditions, entry.group))


def _are_of_one_class(*keys: str | None) -> bool:
    """Then they mean different things. Keys of two classes may be one row's before and after the class changed."""
    return any(all(key in known.keys for key in keys) for known in device_classes(user_files()).values())


class _Search:
    """The rows of one set, asked about one entry."""

    def __init__(self, rows: Sequence[Parameter], entry: ValueEntry) -> None:
        self.rows, self.entry = rows, entry
        self.named = self.keep(_maybe_named(rows, entry), _has_words)
        self.exact = self.prefer(self.keep(self.named, _has_conditions), _is_in_place)

    def keep(self, among: Iterable[int], *tests: Callable[[Parameter, ValueEntry], bool]) -> list[int]:
        return [n for n in among if all(test(self.rows[n], self.entry) for test in tests)]

    def prefer(self, among: list[int], test: Callable[[Parameter, ValueEntry], bool]) -> list[int]:
        return self.keep(among, test) or among

    def reading_as(self, numbers: Reading | None, among: Iterable[int]) -> list[int]:
        found = [n for n in among if _reads_as(self.rows[n], numbers)]
        return [n for n in found if reading(self.rows[n]) == numbers] or found

    def one(self, found: list[int], error: type[ChipxError] = Misfit) -> tuple[int, ...]:
        rows = [self.rows[n] for n in found]
        if len({(r.section, r.symbol, r.name, r.conditions, r.group, r.values, r.unit) for r in rows}) > 1:
            choices = " or ".join(str(list(row.conditions)) for row in rows[:3])
            raise error(f"{describe(self.entry)} fits {len(found)} rows; add its section, or conditions = {choices}")
        return tuple(found)

    def may_be_in_its_table(self, row: Parameter, entry: ValueEntry) -> bool:
        """Two tables often print the same row. Another section is believed only on its page, or if its own is gone."""
        if entry.section in (None, row.section) or entry.page or entry.line:
            return True
        return all(other.section is not entry.section for other in self.rows)

    def by_key(self, numbers: Reading) -> list[int]:
        """The row with the key that reads so; or, where it has lost its key, the set's only row that does."""
        if found := self.reading_as(numbers, self.named):
            return found[:1]
        found = self.reading_as(numbers, range(len(self.rows)))
        if len(found) != 1 or _are_of_one_class(self.entry.key, self.rows[found[0]].key):
            return []
        telling = len(_numbers(numbers)) >= _TELLING_NUMBERS or self.rows[found[0]].origin is Origin.OVERRIDE
        return found if telling else []

    def by_label(self, numbers: Reading, *, any_conditions: bool) -> list[int]:
        """The row that reads so, with the entry's very words or else with words like them."""
        if found := self.reading_as(numbers, self.exact):
            return found
        allowed = self.keep(range(len(self.rows)), _is_in_place, _allows_conditions)
        alike = self.reading_as(numbers, (n for n in allowed if n in self.named or self.keep([n], _has_like_label)))
        # With the same row in two tables, either may be the entry's: reworded where it was, or moved to the other.
        if len({self.rows[n].section for n in alike}) == 1:
            believed = self.keep(alike, self.may_be_in_its_table)
            found = self.prefer(self.prefer(believed, _has_conditions), _has_words)
        return found or (self.reading_as(numbers, self.named) if any_conditions else [])


def require_one_with_key(rows: Sequence[Parameter], entry: ValueEntry) -> None:
    """An entry with only a key meant the first row with it. In a later reading, any that reads the same may be that."""
    if entry.was and _names_only_a_key(entry):
        search = _Search(rows, entry)
        search.one(search.reading_as(entry.was, search.named))


def select(
    rows: Sequence[Parameter], entry: ValueEntry, result: Reading | None = None, *, sibling: bool = False
) -> Match:
    """The row that `entry` means, if any. `result` is what the entry makes of `was`: a mended chipx reads that.

    A `sibling`, another part than the one for which the entry was made, must read as `was`.
    """
    search = _Search(rows, entry)
    by_key = _names_only_a_key(entry)
    if entry.was is None:
        return Match(search.one(search.exact[:1] if by_key else search.exact, Misfit if entry.add else ChipxError))

    def find(numbers: Reading) -> list[int]:
        return search.by_key(numbers) if by_key else search.by_label(numbers, any_conditions=sibling)

    if sibling:
        return Match(search.one(find(entry.was)))
    mended = search.reading_as(result, search.exact) if result and _numbers(result) else []
    unchanged = find(entry.was)
    if mended and unchanged and not set(unchanged) <= set(search.exact):
        return Match(search.one([*mended, *unchanged]))
    if found := unchanged or mended[: 1 if by_key else None]:
        return Match(search.one(found))
    if len(search.exact) == 1 and _resembles(rows[search.exact[0]], entry.was):
        return Match(tuple(search.exact), drifted=True)
    now = " and ".join(shown(reading(rows[n])) for n in search.exact[:3])
    raise Misfit(
        f"it was made for a row that read {shown(entry.was)}, and "
        + (f"that name now reads {now}" if now else "no row can be told to be that one now")
    )
