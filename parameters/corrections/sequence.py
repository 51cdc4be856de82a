"""The order in which the entries of several files apply to one set."""

import hashlib
import json
from collections import Counter, defaultdict
from collections.abc import Sequence
from pathlib import Path

import msgspec

from ...schema.files import read_text
from ...schema.model import ParameterSet
from ...schema.naming import fold
from .apply import is_for_datasheet
from .entries import Entry, Located, Sheet, parse_with_sheets
from .matching import plain

_DIGEST_START = 8  # The fewest digits that an entry may give.


def _revised(revision: str | None) -> str:
    return f"revision {plain(revision)}"


class File:
    """One file's entries, indexed so that a large library does not meet every entry for every part."""

    def __init__(self, path: Path) -> None:
        self._entries, self.sheets = parse_with_sheets(read_text(path), str(path))
        self._positions: dict[str, list[int]] = defaultdict(list)
        for position, located in enumerate(self._entries):
            self._positions[fold(located.entry.part)].append(position)
            if located.entry.sha256:
                self._positions[located.entry.sha256[:_DIGEST_START].lower()].append(position)
            else:
                self._positions[_revised(located.entry.revision)].append(position)

    def naming(self, names: set[str]) -> list[Located]:
        """The entries with one of these digests, revisions or parts."""
        return [self._entries[n] for n in sorted({n for name in names for n in self._positions.get(name, ())})]


def fingerprint(entry: Entry) -> str:
    """Stands for what the entry does, and gives none of it away. Stored files hold it, so it must never change."""
    fields = {name: value for name, value in msgspec.to_builtins(entry).items() if name != "reason"}
    return hashlib.sha256(json.dumps(fields, sort_keys=True).encode()).hexdigest()[:12]


def _with_answers(entries: list[Located], answers: list[Located], sheet: Sheet) -> list[Located]:
    """A sheet's answers come after the entries that it followed and earlier sheets' answers, and before newer ones.

    A file keeps an order only among the entries of one kind.
    """
    followed, first_newer = Counter(sheet.follows), dict[type, int]()
    for position, located in enumerate(entries):
        mark = fingerprint(located.entry)
        followed[mark] -= 1
        if followed[mark] >= 0 or located.entry.sheet:
            first_newer.pop(type(located.entry), None)
        else:
            first_newer.setdefault(type(located.entry), position)
    placed = [(first_newer.get(type(answer.entry), len(entries)), answer) for answer in answers]
    return [located for _, located in sorted([*placed, *enumerate(entries)], key=lambda pair: pair[0])]


def in_order(files: Sequence[File], parameter_set: ParameterSet) -> list[Located]:
    """The entries that name this set's datasheet or one of its parts. One that stands in two files is taken once."""
    source = parameter_set.source
    names = {source.sha256[:_DIGEST_START], _revised(source.revision), *map(fold, (parameter_set.part, *source.parts))}
    found: list[Located] = []
    for own in filter(None, (file.naming(names) for file in files)):
        repeated = {located.entry for located in own}
        found = [*(located for located in found if located.entry not in repeated), *own]
    if not any(located.entry.sheet for located in found):
        return found
    saves = {sheet.name: sheet for file in files for sheet in file.sheets}
    entries = [located for located in found if located.entry.sheet not in saves]
    last_saves = {sheet.id: sheet for sheet in sorted(saves.values(), key=lambda sheet: (sheet.id, sheet.save))}
    for sheet in last_saves.values():
        if answers := [located for located in found if located.entry.sheet == sheet.name]:
            entries = _with_answers(entries, answers, sheet)
    return entries


def fingerprints(paths: Sequence[Path], sets: Sequence[ParameterSet]) -> list[str]:
    """What a proof sheet of `sets` follows: the entries in these files that are for its own datasheets."""
    files, found = [File(path) for path in paths], Counter[str]()
    for one in sets:
        found |= Counter(fingerprint(own.entry) for own in in_order(files, one) if is_for_datasheet(own.entry, one))
    return sorted(found.elements())
