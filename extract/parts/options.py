"""What option tables say of each part: set values, perhaps through a second table of codes, and functions."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache

from ...schema.evidence import Evidence
from ...schema.formula import fold_symbol
from ...schema.units import Unit, parse_unit
from ..document import Cell
from ..notation.quantity import looks_like_symbol, parse_cell
from ..notation.text import clean, fold, is_blank
from ..notation.vocabulary import Vocabulary
from ..tables.option_tables import OptionTable, code_in
from .labels import Labels

FEATURES = ("power_down", "zero_volt")


@dataclass(frozen=True, slots=True)
class Setting:
    """One set value of one part: its bounds in the unprefixed unit, by name."""

    name: str
    symbols: frozenset[str]
    key: str | None
    unit: str | None
    bounds: dict[str, float]
    evidence: tuple[Evidence, ...]


@dataclass(slots=True)
class Option:
    """What the option tables say of one part. A feature is None where they leave it open."""

    part: str
    settings: list[Setting] = field(default_factory=list)
    features: dict[str, bool | None] = field(default_factory=dict)
    codes: dict[str, tuple[str, Evidence]] = field(default_factory=dict)
    texts: list[str] = field(default_factory=list)
    by_name: dict[str, Setting] = field(default_factory=dict)

    def add(self, setting: Setting) -> None:
        """Record a set value, to be found by its symbols and its key."""
        self.settings.append(setting)
        for name in (*setting.symbols, setting.key) if "typ" in setting.bounds else ():
            if name:
                self.by_name.setdefault(name, setting)


def _header_parts(header: str) -> tuple[str, frozenset[str], Unit | None]:
    """A column's name, the symbols in it, and its unit. Narrow columns break their words anywhere."""
    text = clean(re.sub(r"\nN$", " /V", header))  # OCR reads a line with only /V as N.
    units = [
        u
        for aside in re.findall(r"[(\[]([^()\[\]]{1,5})[)\]]|(?:/| )([mμu]?[VAs])$", text)
        if (u := parse_unit("".join(aside)))
    ]
    words = re.findall(r"[A-Za-z][A-Za-z0-9_]*", text)
    symbols = frozenset(fold_symbol(w) for w in words if w[0] in "VIRTt" and len(w) > 2 and looks_like_symbol(w))
    unit = units[-1] if units else None
    return (
        re.sub(r"(?<=[a-z]) (?=[a-z]{1,2}\b)", "", text),
        symbols,
        Unit("s", unit.power) if unit and unit.base == "S" else unit,
    )


def _row_evidence(cells: Sequence[Cell | None], cell: Cell) -> Evidence:
    box, boxes = cell.location.box, [c.location.box for c in (cells[0], cells[-1]) if c and c.location.box]
    place = cell.location
    if box and boxes:
        place = replace(place, box=(min(boxes[0][0], box[0]), box[1], max(boxes[-1][2], box[2]), box[3]))
    scores = [word.confidence for word in cell.words if word.confidence is not None]
    return place.evidence([clean(cell.text)], round(min(scores), 3) if scores else None)


def _feature_said(header: str, text: str, vocabulary: Vocabulary) -> Iterator[tuple[str, bool | None]]:
    for feature in FEATURES:
        if "names" in vocabulary[feature].found(header) or vocabulary[feature].whole(header):
            answer = vocabulary["options"].whole(text)
            said = vocabulary[feature].found(text)
            negative = "without" in vocabulary[feature].found(header)
            if answer in ("yes", "no"):
                yield feature, (answer == "yes") != negative
            else:
                yield feature, False if "without" in said else True if "with" in said else None
        elif "columns" in vocabulary[feature].found(header) and (said := vocabulary[feature].found(text)):
            yield feature, "without" not in said


class _Columns:
    """Reads the records of one table; what a header means is worked out once."""

    def __init__(self, table: OptionTable, matcher: Labels | None, vocabulary: Vocabulary) -> None:
        self._table, self._matcher, self._vocabulary = table, matcher, vocabulary
        self._headers = [_header_parts(header) for header in table.headers]
        self._read: dict[tuple[int, str], tuple[dict[str, float], str | None, dict[str, bool | None]]] = {}
        self._keys: dict[tuple[int, str | None], str | None] = {}

    def _key(self, index: int, unit: str | None, value: float) -> str | None:
        if (index, unit) not in self._keys:
            name, symbols, _ = self._headers[index]
            found = (
                self._matcher.candidates(name, max(sorted(symbols), key=name.upper().rfind, default=None), unit, value)
                if self._matcher
                else []
            )
            self._keys[index, unit] = found[0] if found else None
        return self._keys[index, unit]

    def _meaning(self, index: int, text: str) -> tuple[dict[str, float], str | None, dict[str, bool | None]]:
        """A cell's bounds and unit, or else the features that it states. Columns repeat few texts."""
        if (index, text) not in self._read:
            name, _, header_unit = self._headers[index]
            terms = dict(parse_cell(text).terms)
            unit = next((t.unit for t in terms.values() if t.unit), header_unit)
            unit = Unit("s", unit.power) if unit and unit.base == "S" else unit
            bounds = {
                "typ" if b == "value" else b: unit.scale(t.number)
                for b, t in terms.items()
                if unit and t.number is not None
            }
            features = {} if bounds else dict(_feature_said(name, text, self._vocabulary))
            self._read[index, text] = bounds, unit.base if unit else None, features
        return self._read[index, text]

    def read_into(self, option: Option, cells: Sequence[Cell | None], via: tuple[Evidence, ...] = ()) -> None:
        for index, cell in enumerate(cells):
            if not index or cell is None or cell is cells[index - 1] or is_blank(cell.text):
                continue
            name, symbols, _ = self._headers[index]
            bounds, unit, features = self._meaning(index, cell.text)
            if bounds:
                key = self._key(index, unit, next(iter(bounds.values())))
                option.add(Setting(name, symbols, key, unit, bounds, (*via, _row_evidence(cells, cell))))
                continue
            option.texts.append(cell.text)
            option.features.update(features)
            if code := code_in(cell.text):
                option.codes[name] = code, _row_evidence(cells, cell)


@lru_cache(maxsize=256)
def _likeness(first: str, second: str) -> int:
    pairs = [{text[i : i + 2] for i in range(len(text) - 1)} for text in (fold(first), fold(second))]
    return len(pairs[0] & pairs[1])


def read_options(
    tables: Sequence[OptionTable], family: str | None, matcher: Labels | None, vocabulary: Vocabulary
) -> list[Option]:
    """Every part that the tables list, with all that they say of it."""
    options: dict[str, Option] = {}
    if family and tables and not any(table.of_parts for table in tables):
        # With no list of parts, the first table's codes are the endings of their numbers.
        records = [(f"{family}-{code.upper()}", cells) for code, cells in tables[0].records]
        tables = [OptionTable(tables[0].headers, records, True), *tables[1:]]
    for table in tables:
        columns = _Columns(table, matcher, vocabulary)
        for part, cells in table.records if table.of_parts else ():
            columns.read_into(options.setdefault(part, Option(part)), cells)
    for table in tables:
        columns, by_code = _Columns(table, matcher, vocabulary), dict(table.records)
        for option in options.values() if not table.of_parts else ():
            fitting = [
                name
                for name, (code, _) in option.codes.items()
                if code in by_code and _likeness(name, table.headers[0]) > 1
            ]
            if fitting:
                code, evidence = option.codes[max(fitting, key=lambda name: _likeness(name, table.headers[0]))]
                columns.read_into(option, by_code[code], (evidence,))
    return list(options.values())


def parts_with_code(caption: str, options: Sequence[Option]) -> tuple[str, ...]:
    """The parts that a caption such as `Delay code 2` means."""
    match = (
        re.search(r"([^\d(]{3,40}?)[ :]?\(?(\d{1,2}|\b[a-z])\)?(?=$|[ ,:(])", fold(caption))
        if len(caption) < 80
        else None
    )
    if match is None:
        return ()
    return tuple(
        option.part
        for option in options
        if any(
            code == match[2] and _likeness(name, match[1]) >= min(5, len(name) - 2)
            for name, (code, _) in option.codes.items()
        )
    )
