"""InvenTree's own part list export, which is where a part's ID comes from."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from ...schema.errors import ChipxError
from ...schema.naming import fold
from ..selection import Part, loose
from ..spreadsheet import bracketed
from .lists import read_list

_LONGEST_ENDING = 6  # Letters of a grade, a package and a reel.


@dataclass(frozen=True, slots=True)
class Matches:
    """IDs by part name, the parts that are not in the list, and a line for each that could be several."""

    ids: dict[str, int]
    absent: tuple[str, ...]
    ambiguous: tuple[str, ...]


def read_part_list(path: Path) -> dict[str, set[int]]:
    """The IDs of each name and IPN in a CSV, TSV or XLSX file."""
    rows = read_list(path, {"id"}, {"name", "ipn"})
    if rows is None:
        raise ChipxError(f"{path}: has no columns ID and Name (or IPN); export the list from InvenTree's Parts table")
    ids: dict[str, set[int]] = defaultdict(set)
    for number, cells in rows.items():
        typed = unicodedata.normalize("NFKC", cells["id"])
        for name in filter(None, (cells.get("name"), cells.get("ipn"))):
            if not re.fullmatch(r"[0-9]{1,18}(\.0)?", typed):
                raise ChipxError(f"{path} row {number}: the ID {typed!r} is not a whole number")
            ids[name].add(int(typed.removesuffix(".0")))
    return ids


def near(name: str, listed: Iterable[str]) -> list[str]:
    """The listed names that are `name` but for punctuation or a short ending: XY8205A for XY8205."""
    own = fold(name.partition("@")[0])
    pairs = ((other, *sorted((own, fold(other)), key=len)) for other in listed)
    return [
        other
        for other, short, long in pairs
        if long.startswith(short) and len(long) - len(short) <= min(_LONGEST_ENDING, len(short) - 1)
    ]


def match(parts: Sequence[Part], names: dict[str, set[int]]) -> Matches:
    """A part gets an ID only where nothing else could be meant: numbers on the wrong part are worse than none."""
    listed: dict[str, set[int]] = {}
    for name, pks in names.items():
        listed.setdefault(loose(name), set()).update(pks)
    found = {
        part.name: listed.get(loose(bracketed(part.name))) or listed.get(loose(part.name), set()) for part in parts
    }
    uses = Counter(pk for ids in found.values() for pk in ids)
    ids, absent, ambiguous = {}, [], []
    for part in parts:
        own = sorted(found[part.name])
        if len(own) == 1 and uses[own[0]] == 1:
            ids[part.name] = own[0]
        elif own:
            cause = f"IDs {', '.join(map(str, own))} all have" if own[1:] else f"ID {own[0]} fits another part and has"
            ambiguous.append(f"{part.name}: no values written: {cause} that name or IPN; keep one in the part list")
        elif loose(part.parameter_set.part) in listed:
            ambiguous.append(
                f"{part.name}: no values written: several datasheets describe {part.parameter_set.part}; "
                f"export one of them, or name the part {part.name} in the part list"
            )
        else:
            absent.append(part.name)
    return Matches(ids, tuple(absent), tuple(ambiguous))
