"""A folder with a KiCad database library: its settings, its database and the symbols that KiCad lacks."""

import json
import re
import sqlite3
import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from ...schema.errors import ChipxError
from ...schema.files import write_atomic
from ...schema.inputs import check_writable
from ...schema.model import BOUNDS, Origin, Package, Parameter
from ...schema.units import format_value
from ...schema.wording import some
from ..database import insert, quoted, transaction
from ..selection import Options, Part, Result, distinct
from ..wording import REVIEW_MARK, attributes, class_label, datasheet, joined, keys_in_order, label, scope
from .earlier import DATABASE, INDEX, SETTINGS, SYMBOLS, Earlier, Record, read_earlier
from .stock import EXPOSED_PAD, stock_footprint, stock_symbol, with_kicads_pads
from .symbols import Symbol, Terminal, is_rewired, lay_out, symbol_library

_FORBIDDEN_IN_KEYS = re.compile(r'[:\\/<>"\x00-\x1f\x7f]')
_PROTECTOR = "battery_protector"
_COMMON = ("id", "symbol", "footprint", "description", "keywords")
# Column, and the field that shows it. Value and Datasheet replace those of a borrowed symbol.
_FIELDS = {
    "part": "Value",
    "datasheet": "Datasheet",
    "manufacturer": "Manufacturer",
    "package": "Package",
    "needs_review": "Needs review",
    "corrected": "Corrected",
}
_WHERE_SAID = {"attributes": "Type", "scope": "Applies to"}
_IN_CHOOSER = ("manufacturer", "package", "needs_review", "attributes")


@dataclass(frozen=True, slots=True)
class _Placeable:
    """A part in one of its packages, with KiCad's pad numbers: what KiCad calls a part."""

    part: Part
    package: Package

    @property
    def key(self) -> str:
        several = len(self.part.parameter_set.packages) > 1 and self.package.name
        return _FORBIDDEN_IN_KEYS.sub("_", f"{self.part.name}_{self.package.name}" if several else self.part.name)

    @property
    def keyed(self) -> dict[str, Parameter]:
        """The primary rows. One that was printed for other packages gives way to this package's own."""
        keyed = dict(self.part.keyed)
        for key, first in self.part.keyed.items():
            if self._is_for_others(first):
                rows = (row.parameter for row in self.part.rows if row.parameter.key == key)
                if own := next((p for p in rows if p.scope and self.package.name in p.scope.packages), None):
                    keyed[key] = own
                else:
                    del keyed[key]
        return keyed

    def _is_for_others(self, parameter: Parameter) -> bool:
        named = parameter.scope.packages if parameter.scope else ()
        known = {package.name for package in self.part.parameter_set.packages}
        return self.package.name not in named and not known.isdisjoint(named)

    def with_pad_number(self, earlier: Sequence[Terminal]) -> "_Placeable":
        """The number that a user gave to the exposed pad in the symbol library stays."""
        pins = self.package.pins
        given, own = {terminal.number for terminal in earlier}, {pin.number for pin in pins}
        if own - given != {EXPOSED_PAD} or len(given - own) != 1:
            return self
        (number,) = given - own
        pins = tuple(replace(pin, number=number) if pin.number == EXPOSED_PAD else pin for pin in pins)
        return replace(self, package=replace(self.package, pins=pins))

    def symbol(self, key: str, earlier: Earlier) -> Symbol | str:
        """A symbol to draw, the name of one to borrow, or nothing. A part never moves its pins to borrow one."""
        pins, terminals = self.package.pins, earlier.terminals(key)
        borrowed = stock_symbol(self.package) if self.part.parameter_set.device_class == _PROTECTOR else ""
        if borrowed and (borrowed == earlier.symbol(key) or not terminals):
            return borrowed
        return lay_out(pins, terminals) if pins else ""


def _bound_text(parameter: Parameter, bound: str) -> str:
    """KiCad makes every value a string, so each is written as people read it."""
    number = getattr(parameter, bound)
    text = getattr(parameter.expressions, bound, None) if number is None else format_value(number, parameter.unit)
    return f"{text} ({REVIEW_MARK})" if text and parameter.needs_review else text or ""


def _record(item: _Placeable) -> Record:
    own, keyed = item.part.parameter_set, item.keyed
    said = attributes(own)
    flagged = (label(p, item.part.parameter_set) for p in keyed.values() if p.needs_review)
    record = {
        "id": item.key,
        "class_table": f"kicad_class_{own.device_class}" if own.device_class else "kicad_no_class",
        "footprint": stock_footprint(item.package),
        "description": joined((class_label(own), *said.values(), item.package.name, datasheet(own))),
        "keywords": " ".join(filter(None, (own.part, own.manufacturer, class_label(own)))),
        "part": own.part,
        "datasheet": own.source.file,
        "manufacturer": own.manufacturer or "",
        "package": item.package.name or "",
        "needs_review": joined(("Pinout" * item.package.needs_review, *flagged)),
        "corrected": joined(label(p, item.part.parameter_set) for p in keyed.values() if p.origin is Origin.OVERRIDE),
        "attributes": joined(f"{name}: {text}" for name, text in said.items()),
        "scope": joined(f"{label(p, item.part.parameter_set)}: {scope(p)}" for p in keyed.values() if scope(p)),
    }
    return record | {
        f"{k}_{bound}": text for k, p in keyed.items() for bound in BOUNDS if (text := _bound_text(p, bound))
    }


def _library(table: str, fields: dict[str, str]) -> dict[str, object]:
    return {
        "name": "",  # A name would become part of the key that schematics hold, and a part's class can change.
        "table": table,
        "key": "id",
        "symbols": "symbol",
        "footprints": "footprint",
        "properties": {"description": "description", "keywords": "keywords"},
        "fields": [
            {
                "column": column,
                "name": name,
                "visible_on_add": column == "part",
                "visible_in_chooser": column in _IN_CHOOSER or column.endswith("_typ"),
                "show_name": False,
                "inherit_properties": False,
            }
            for column, name in fields.items()
        ],
    }


def _settings(tables: dict[str, dict[str, str]], driver: str) -> str:
    source = {"type": "odbc", "dsn": "", "username": "", "password": "", "timeout_seconds": 2}
    settings = {
        "meta": {"version": 0},
        "name": "chipx",
        "description": "Parts extracted by chipx",
        "source": source | {"connection_string": f"Driver={{{driver}}};Database=${{CWD}}/{DATABASE}"},
        "libraries": [_library(table, fields) for table, fields in tables.items()],
    }
    return json.dumps(settings, indent=2, ensure_ascii=False) + "\n"


def _driver(name: str | None) -> str:
    if name and re.search(r"[{};]", name):
        raise ChipxError(f"{name}: give the ODBC driver's name alone, without braces or semicolons")
    return name or ("SQLite3 ODBC Driver" if sys.platform == "win32" else "SQLite3")


def _create(database: sqlite3.Connection, table: str, columns: Sequence[str], records: Sequence[Record]) -> None:
    definitions = ", ".join(f"{quoted(column)} TEXT NOT NULL" for column in columns)
    database.execute(f"CREATE TABLE {quoted(table)} ({definitions}, PRIMARY KEY (id))")
    insert(database, table, columns, ([record.get(column, "") for column in columns] for record in records))


def _fields(table: str, parts: Sequence[Part], records: Sequence[Record], earlier: Earlier) -> dict[str, str]:
    """The name of each field of one class's table, by its column: only those that some part fills."""
    labels = {key: label(row, part.parameter_set) for part in parts for key, row in part.keyed.items()}
    keys = keys_in_order(parts)
    named = zip(keys, distinct((labels[key] for key in keys), " "), strict=True)
    bounds = {f"{key}_{bound}": f"{name} {bound}" for key, name in named for bound in BOUNDS}
    used = {column for record in records for column, text in record.items() if text}
    names = {c: earlier.field_name(table, c) or name for c, name in (_WHERE_SAID | bounds).items() if c in used}
    return dict(zip([*_FIELDS, *names], distinct([*_FIELDS.values(), *names.values()], " "), strict=True))


def _store(
    database: sqlite3.Connection, items: Sequence[_Placeable], records: Sequence[Record], earlier: Earlier
) -> dict[str, dict[str, str]]:
    """Replace the index and a table for each class, and give each such table's fields."""
    for table in {INDEX} | {record.get("class_table", INDEX) for record in earlier.records.values()}:
        database.execute(f"DROP TABLE IF EXISTS {quoted(table)}")
    _create(database, INDEX, [*_COMMON, *_FIELDS, "class_table"], records)
    tables = {}
    for table in sorted({record["class_table"] for record in records}):
        own = [n for n, record in enumerate(records) if record["class_table"] == table]
        rows = [records[n] for n in own]
        tables[table] = _fields(table, [items[n].part for n in own], rows, earlier)
        _create(database, table, [*_COMMON, *tables[table]], rows)
    return tables


def _notes(items: Sequence[_Placeable], records: Sequence[Record], earlier: Earlier) -> Iterator[str]:
    gaps = {
        "symbol": "have no pinout and so no symbol; `chipx review` shows how to add one",
        "footprint": "have no footprint, since the package's name does not settle one, or the pins are in doubt or "
        "are not its pads; choose it in KiCad",
    }
    for column, gap in gaps.items():
        if count := sum(not record[column] for record in records):
            yield f"{count} of {len(records)} library parts {gap}"
    pins = {record["id"]: item.package.pins for item, record in zip(items, records, strict=True)}
    if exposed := [key for key, own in pins.items() if any(pin.number == EXPOSED_PAD for pin in own)]:
        yield f"the pin EP connects only to a pad numbered EP; give it your footprint's number: {some(exposed)}"
    if rewired := [key for key, own in pins.items() if is_rewired(own, earlier.terminals(key))]:
        yield (
            "pins have other numbers than in the last export, or are gone; where such a part is placed, update its "
            f"symbol from the library, then the board, and check which way round it is: {', '.join(rewired)}"
        )
    before = {key: old["footprint"] for key, old in earlier.records.items() if old["footprint"]}
    if unsure := [r["id"] for r in records if before.get(r["id"], r["footprint"]) != r["footprint"]]:
        yield f"the last export's footprint no longer holds; check it where such a part is placed: {', '.join(unsure)}"
    if gone := [key for key in earlier.records if key not in pins]:
        yield f"not in this export, so no longer in the library; schematics keep their own copies: {some(gone)}"


def write_kicad(parts: Sequence[Part], folder: Path, options: Options) -> Result:
    """One library part for each part and package. Those that the folder's library has keep their keys and shapes."""
    driver, symbols_path = _driver(options.odbc_driver), folder / f"{SYMBOLS}.kicad_sym"
    packages = ((part, package) for part in parts for package in part.parameter_set.packages or (Package(None),))
    items = [_Placeable(part, with_kicads_pads(package)) for part, package in packages]
    records = list(map(_record, items))
    check_writable(symbols_path)
    check_writable(folder / SETTINGS)
    with transaction(folder / DATABASE) as database:
        earlier = read_earlier(folder, database)
        keys, drawn = earlier.keys_for(records), []
        items = [item.with_pad_number(earlier.terminals(key)) for item, key in zip(items, keys, strict=True)]
        for item, record, key in zip(items, records, keys, strict=True):
            if isinstance(symbol := item.symbol(key, earlier), Symbol):
                drawn.append(symbol)
                symbol = f"{SYMBOLS}:{symbol.name}"
            record |= {"id": key, "symbol": symbol}
        write_atomic(folder / SETTINGS, _settings(_store(database, items, records, earlier), driver))
        write_atomic(symbols_path, symbol_library(drawn))
    return Result(tuple(_notes(items, records, earlier)))
