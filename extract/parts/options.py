"""What option tables say of each part: set values, perhaps through a second table of codes, and functions."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache

from ...schema.evidence import Evidence
from ...schema.formula import fold_symbol
from ...schema.packages import find_packages
from ...schema.units import Unit, parse_unit
from ..document import Cell
from ..notation.quantity import looks_like_symbol, parse_cell
from ..notation.text import clean, fold, is_blank
from ..notation.vocabulary import Vocabulary
from ..tables.option_tables import Listing, OptionTable, code_in, part_in
from ..values.conditions import temperature_in
from .keys import Keys

FEATURES = ("power_down", "zero_volt")
_SHORTEST_SYMBOL = 3  # Characters; a shorter word of a header is a unit or a piece of a broken word.
_LONGEST_CODE_CAPTION = 80  # Characters.
_ALIKE = 5  # Pairs of letters that a caption shares with the header of the codes that it means.


@dataclass(frozen=True, slots=True)
class Setting:
    """One set value of one part: its bounds in the unprefixed unit, by name."""

    name: str
    symbols: frozenset[str]
    key: str | None
    unit: str | None
    bounds: dict[str, float]
    evidence: tuple[Evidence, ...]
    temperature: tuple[float, float] | None = None

    @property
    def symbol(self) -> str | None:
        """The symbol that closes its header, as printed."""
        words = re.findall(r"[A-Za-z]\w*", self.name)
        return next((word for word in reversed(words) if fold_symbol(word) in self.symbols), None)

    def answers_to(self, symbols: Iterable[object]) -> bool:
        """Whether one of the symbols of a row's conditions means this value."""
        return any(
            isinstance(symbol, str) and fold_symbol(symbol.partition("(")[0]) in self.symbols for symbol in symbols
        )


@dataclass(slots=True)
class Option:
    """What the option tables say of one part. A feature is None where they leave it open."""

    part: str
    settings: list[Setting] = field(default_factory=list)
    features: dict[str, bool | None] = field(default_factory=dict)
    codes: dict[str, tuple[str, Evidence]] = field(default_factory=dict)
    texts: list[str] = field(default_factory=list)
    by_name: dict[str, Setting] = field(default_factory=dict)
    packages: list[str] = field(default_factory=list)
    output: Setting | None = None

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
    symbols = frozenset(
        fold_symbol(w) for w in words if w[0] in "VIRTt" and len(w) >= _SHORTEST_SYMBOL and looks_like_symbol(w)
    )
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
        in_header = set(vocabulary[feature].found(header))
        if (
            "names" in in_header
            or vocabulary[feature].whole(header)
            or (feature == "power_down" and "without" in in_header)
        ):
            answer = vocabulary["options"].whole(text)
            said = vocabulary[feature].found(text)
            negative = "without" in vocabulary[feature].found(header)
            if answer in ("yes", "no"):
                yield feature, (answer == "yes") != negative
            else:
                yield feature, False if "without" in said else True if "with" in said else None
        elif "columns" in vocabulary[feature].found(header) and (said := vocabulary[feature].found(text)):
            yield feature, "without" not in said


def _heads_output(header: str, vocabulary: Vocabulary) -> bool:
    return "output" in vocabulary["options"].found(header) or vocabulary["options"].whole(header) == "output_alone"


class _Columns:
    """Reads the records of one table; what a header means is worked out once."""

    def __init__(self, table: OptionTable, matcher: Keys | None, vocabulary: Vocabulary) -> None:
        self._table, self._matcher, self._vocabulary = table, matcher, vocabulary
        headers, bounds = table.headers, vocabulary["bounds"]
        self._headers = [_header_parts(header) for header in headers]
        # A catalogue's limits are rows of their own; only its nominal values are set values too.
        self._limits = {i for i, text in enumerate(headers) if table.section and set(bounds.found(text)) - {"typ"}}
        self._outputs = {i for i, text in enumerate(headers) if _heads_output(text, vocabulary)}
        for index in (i for i in self._outputs if not self._headers[i][2] and "voltage" in headers[i].lower()):
            self._headers[index] = (*self._headers[index][:2], Unit("V"))
        if table.listing is Listing.VOLTAGES:
            self._outputs, self._headers[0] = {0}, (*self._headers[0][:2], Unit("V"))
        self._read: dict[tuple[int, str], tuple[dict[str, float], str | None, dict[str, bool | None]]] = {}
        self._keys: dict[tuple[int, str | None], str | None] = {}

    def _key(self, index: int, unit: str | None, value: float) -> str | None:
        if (index, unit) not in self._keys:
            name, symbols, _ = self._headers[index]
            name = self._vocabulary["options"].all_of("output")[0] if index in self._outputs and unit == "V" else name
            words = re.sub(r"[A-Za-z]\w*", lambda word: "" if fold_symbol(word[0]) in symbols else word[0], name)
            symbol = max(sorted(symbols), key=name.upper().rfind, default=None)
            found = self._matcher.candidates(words, symbol, unit, value) if self._matcher else []
            self._keys[index, unit] = found[0] if found else None
        return self._keys[index, unit]

    def _meaning(self, index: int, text: str) -> tuple[dict[str, float], str | None, dict[str, bool | None]]:
        """A cell's bounds and unit, or else the features that it states. Columns repeat few texts."""
        if (index, text) not in self._read:
            name, _, header_unit = self._headers[index]
            terms = dict(parse_cell(re.sub(r"(?<=\d)\s*\([A-Za-z ]{4,}\)$", "", text)).terms)  # `0 (disabled)`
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

    def _add(
        self, option: Option, index: int, unit: str | None, bounds: dict[str, float], evidence: tuple[Evidence, ...]
    ) -> None:
        name, symbols, _ = self._headers[index]
        is_output = index in self._outputs and unit == "V" and list(bounds) == ["typ"]
        if is_output:
            name = name if "output" in self._vocabulary["options"].found(name) else "Output voltage"
            symbols |= set(map(fold_symbol, self._vocabulary["options"].all_of("output_symbols")))
        key = self._key(index, unit, next(iter(bounds.values())))
        option.add(Setting(name, symbols, key, unit, bounds, evidence, temperature_in(self._table.caption)))
        option.output = option.output or (option.settings[-1] if is_output else None)

    def read_into(self, option: Option, cells: Sequence[Cell | None], via: tuple[Evidence, ...] = ()) -> None:
        for index, cell in enumerate(cells):
            is_label = not index and index not in self._outputs
            if is_label or cell is None or (index and cell is cells[index - 1]) or is_blank(cell.text):
                continue
            name = self._headers[index][0]
            if part := part_in(cell):
                option.packages += find_packages(name) if part == option.part else ()
                continue
            bounds, unit, features = self._meaning(index, cell.text)
            if bounds:
                if index not in self._limits:
                    self._add(option, index, unit, bounds, (*via, _row_evidence(cells, cell)))
                continue
            option.texts.append(cell.text)
            option.packages += find_packages(cell.text)
            option.features.update(features)
            if code := code_in(cell.text):
                option.codes[name] = code, _row_evidence(cells, cell)


@lru_cache(maxsize=256)
def _likeness(first: str, second: str) -> int:
    pairs = [{text[i : i + 2] for i in range(len(text) - 1)} for text in (fold(first), fold(second))]
    return len(pairs[0] & pairs[1])


def read_options(
    tables: Sequence[OptionTable], family: str | None, matcher: Keys | None, vocabulary: Vocabulary
) -> list[Option]:
    """Every part that the tables list, with all that they say of it."""
    options: dict[str, Option] = {}
    tables = [table for table in tables if not table.of_others]
    if family and tables and all(table.listing is Listing.CODES for table in tables):
        # With no list of parts, the first table's codes are the endings of their numbers.
        records = [(f"{family}-{code.upper()}", cells) for code, cells in tables[0].records]
        tables = [replace(tables[0], records=records, listing=Listing.PARTS), *tables[1:]]
    for table in tables:
        columns = _Columns(table, matcher, vocabulary)
        for name, cells in table.records if table.listing is not Listing.CODES else ():
            part = f"{family}-{name}" if table.listing is Listing.VOLTAGES else name
            columns.read_into(options.setdefault(part, Option(part)), cells)
    for table in tables:
        columns, by_code = _Columns(table, matcher, vocabulary), dict(table.records)
        for option in options.values() if table.listing is Listing.CODES else ():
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
        if len(caption) < _LONGEST_CODE_CAPTION
        else None
    )
    if match is None:
        return ()
    return tuple(
        option.part
        for option in options
        if any(
            code == match[2] and _likeness(name, match[1]) >= min(_ALIKE, len(name) - 2)
            for name, (code, _) in option.codes.items()
        )
    )
