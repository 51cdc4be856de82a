"""The entries of a corrections file, and reading them so that a mistake names its line."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Annotated, Any

import msgspec

from ...schema.errors import ChipxError
from ...schema.fields import Key, Name, Ordinal
from ...schema.files import parse_toml
from ...schema.model import BOUNDS, PinRole, Section

VERSION = 1
NO_KEY = "none"
EMPTY = "-"


class Record(msgspec.Struct, frozen=True, kw_only=True, forbid_unknown_fields=True, omit_defaults=True):
    """A table of the file. A misspelt field is a mistake, never ignored."""


class Entry(Record, frozen=True, kw_only=True):
    """What every entry says: which part, in which datasheet, and why. docs/corrections.md explains the fields."""

    part: Name
    manufacturer: str | None = None
    revision: Name | None = None
    sha256: Annotated[str, msgspec.Meta(pattern="^[0-9a-fA-F]{8,64}$")] | None = None
    family: bool = False
    parts: tuple[Name, ...] = ()
    reason: str = ""
    sheet: str | None = None

    def __post_init__(self) -> None:
        if not self.sha256 and not self.revision:
            raise ValueError("give the datasheet's sha256 or revision, as `chipx correct` does")
        if self.parts and not self.family:
            raise ValueError("parts narrows family = true, so give that too")


class Reading(Record, frozen=True, kw_only=True):
    """A row's numbers, unprefixed, as they stood when the entry was made."""

    min: float | None = None
    typ: float | None = None
    max: float | None = None
    unit: str | None = None


class LeftOver(Record, frozen=True, kw_only=True):
    """A place that was not read, or one printed line of it, which an entry answers."""

    id: Name
    text: str | None = None


class ValueEntry(Entry, frozen=True, kw_only=True):
    """Confirms, corrects or adds a row, or gives it a key."""

    key: Key | None = None
    section: Section | None = None
    symbol: str | None = None
    name: str | None = None
    conditions: tuple[str, ...] | None = None
    group: str | None = None
    page: Ordinal | None = None
    line: Ordinal | None = None
    was: Reading | None = None
    min: str | float | None = None
    typ: str | float | None = None
    max: str | float | None = None
    unit: str | None = None
    confirm: bool = False
    add: bool = False
    reject: bool = False
    set_key: Key | None = None
    left_over: tuple[LeftOver, ...] = ()

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.key is None and self.symbol is None and self.name is None:
            raise ValueError("name the row by its key, symbol or name")
        if self.reject and (
            self.confirm or self.add or self.set_key or any(getattr(self, b) is not None for b in BOUNDS)
        ):
            raise ValueError("reject empties the row and takes its key, so it goes with no other change")
        if self.left_over and not self.add:
            raise ValueError("left_over goes with add = true")
        if (self.add or self.unit) and not self.bounds:
            raise ValueError(f"{'add' if self.add else 'unit'} needs min, typ or max")
        if not (self.vouches or self.set_key):
            raise ValueError("changes nothing; give min, typ or max, set_key, confirm = true or reject = true")
        if self.family and self.vouches and not (self.was or self.add):
            raise ValueError("family = true needs `was`, so that a part with other values keeps them")

    @property
    def bounds(self) -> dict[str, str | float]:
        """The bounds that the entry gives, as typed."""
        if self.reject:
            return dict.fromkeys(BOUNDS, EMPTY)
        return {bound: typed for bound in BOUNDS if (typed := getattr(self, bound)) is not None}

    @property
    def rejects(self) -> bool:
        """Whether the entry says that the row does not hold, by `reject` or by emptying it."""
        return self.bounds == dict.fromkeys(BOUNDS, EMPTY)

    @property
    def vouches(self) -> bool:
        """Whether a person has looked at the numbers. Giving a key says nothing about them."""
        return self.confirm or bool(self.bounds)


class PinEntry(Record, frozen=True, kw_only=True):
    """One pin of a pinout."""

    number: int | Name
    name: Name
    role: PinRole


class FormerPinout(Record, frozen=True, kw_only=True):
    """A pinout as it was read: its package, and each pin as `1=VM`."""

    package: Name | None = None
    pins: tuple[str, ...] = ()


class PinoutEntry(Entry, frozen=True, kw_only=True):
    """Gives a package its pins, or confirms them. Without `package`, they are those of no named package."""

    package: Name | None = None
    page: Ordinal | None = None
    pins: Annotated[tuple[PinEntry, ...], msgspec.Meta(min_length=1)]
    replaces: FormerPinout | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        numbers = [str(pin.number) for pin in self.pins]
        for number in numbers:
            if numbers.count(number) > 1:
                raise ValueError(f"pin {number} is given twice")


class FeatureEntry(Entry, frozen=True, kw_only=True):
    """Gives a feature its value."""

    name: Key
    value: Name
    page: Ordinal | None = None


class WaiverEntry(Entry, frozen=True, kw_only=True):
    """Accepts a finding, or dismisses a place that was not read."""

    code: Key
    subject: str | None = None
    left_over: tuple[LeftOver, ...] = ()

    def __post_init__(self) -> None:
        super().__post_init__()
        if not self.reason.strip():
            raise ValueError("a waiver needs a reason")


class Sheet(Record, frozen=True, kw_only=True):
    """One save of a proof sheet. Its `id` begins with the time of the first save, so that sheets sort by age.

    `follows` has the fingerprints of the entries that were in force when the sheet was made.
    """

    id: Name
    save: Ordinal
    follows: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        """What its answers give as their `sheet`."""
        return f"{self.id}.{self.save}"


KINDS: dict[str, type[Entry]] = {
    "value": ValueEntry,
    "pinout": PinoutEntry,
    "feature": FeatureEntry,
    "waiver": WaiverEntry,
}


@dataclass(frozen=True, slots=True)
class Located:
    """An entry, its file, and the words that lead a person to it."""

    entry: Entry
    file: str
    where: str


def suggestion(word: str, known: Iterable[str]) -> str:
    """`; did you mean ...?`, or nothing."""
    near = get_close_matches(word, list(known), n=1)
    return f"; did you mean {near[0]}?" if near else ""


def _explain(error: msgspec.ValidationError, kind: type[Record]) -> str:
    message, _, path = str(error).partition(" - at ")
    field = path.strip("`$.")
    if unknown := re.search(r"unknown field `(.*)`", message):
        message = f"unknown field {unknown[1]}{suggestion(unknown[1], kind.__struct_fields__)}"
    elif missing := re.search(r"missing required field `(.*)`", message):
        message = f"{missing[1]} is missing"
    elif "enum value" in message:
        message = f"must be one of {', '.join(PinRole if field.endswith('role') else Section)}"
    elif "regex" in message:
        message = "must be " + ("8 to 64 hexadecimal digits" if field == "sha256" else "lower-case words joined by _")
    elif message.startswith("Expected `str") and "got" in message:
        message = "must be text in quotes"
    return f"{field}: {message}" if field else message


def to_entry(table: Any, kind: type[Entry]) -> Entry:
    """One checked entry."""
    try:
        return msgspec.convert(table, kind)
    except msgspec.ValidationError as error:
        raise ChipxError(_explain(error, kind)) from None


def _places(text: str, file: str, kind: str, count: int) -> list[str]:
    """TOML parsers keep no positions, so the headers are counted. Inline entries have only a number."""
    header = re.compile(rf"\s*\[\[\s*{kind}\s*\]\]")
    lines = [number for number, line in enumerate(text.split("\n"), 1) if header.match(line)]
    if len(lines) == count:
        return [f"{file} line {number}" for number in lines]
    return [f"{file}, {kind} entry {number}" for number in range(1, count + 1)]


def parse(text: str, file: str) -> list[Located]:
    """The entries of a corrections file, those of each kind in the order written."""
    return parse_with_sheets(text, file)[0]


def parse_with_sheets(text: str, file: str) -> tuple[list[Located], list[Sheet]]:
    """The entries, and the saves of proof sheets that they came from."""
    data = parse_toml(text, file)
    version = data.pop("version", VERSION)
    if version != VERSION:
        newer = isinstance(version, int) and version > VERSION
        cause = "was written by a newer chipx; upgrade to open it" if newer else f"must be the number {VERSION}"
        raise ChipxError(f"{file}: version: {version!r} {cause}")
    try:
        sheets = msgspec.convert(data.pop("sheet", []), list[Sheet])
    except msgspec.ValidationError as error:
        raise ChipxError(f"{file}: [[sheet]]: {_explain(error, Sheet)}") from None
    entries = []
    for kind, tables in data.items():
        if kind not in KINDS or not isinstance(tables, list):
            raise ChipxError(f"{file}: {kind}: each entry starts with {', '.join(f'[[{k}]]' for k in KINDS)}")
        for table, where in zip(tables, _places(text, file, kind, len(tables)), strict=True):
            try:
                entries.append(Located(to_entry(table, KINDS[kind]), file, where))
            except ChipxError as error:
                raise ChipxError(f"{where}: {error}") from None
    return entries, sheets
