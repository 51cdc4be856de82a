"""A folder with a KiCad database library: its settings, its database and the symbols that KiCad lacks."""

import json
import re
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from ...schema.errors import ChipxError
from ...schema.files import write_atomic
from ...schema.model import BOUNDS, Origin, Package, Parameter
from ...schema.units import format_value
from ...schema.wording import some
from ..database import insert, quoted, transaction
from ..selection import Options, Part, Result, distinct
from ..wording import REVIEW_MARK, attributes, class_label, datasheet, joined, keys_in_order, label, scope
from .stock import stock_footprint, stock_symbol
from .symbols import symbol_library, symbol_name

_DATABASE, _TABLE, _SYMBOLS = "chipx.sqlite", "kicad_parts", "chipx_symbols"
_FORBIDDEN_IN_KEYS = re.compile(r'[:\\/<>"\x00-\x1f\x7f]')
_PROTECTOR = "battery_protector"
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
    """A part in one of its packages: what KiCad calls a part."""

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

    @property
    def borrowed(self) -> str:
        return stock_symbol(self.package) if self.part.parameter_set.device_class == _PROTECTOR else ""

    @property
    def symbol(self) -> str:
        return self.borrowed or (f"{_SYMBOLS}:{symbol_name(self.package.pins)}" if self.package.pins else "")


def _bound_text(parameter: Parameter, bound: str) -> str:
    """KiCad makes every value a string, so each is written as people read it."""
    number = getattr(parameter, bound)
    text = getattr(parameter.expressions, bound, None) if number is None else format_value(number, parameter.unit)
    return f"{text} ({REVIEW_MARK})" if text and parameter.needs_review else text or ""


def _record(item: _Placeable, key: str) -> dict[str, str]:
    own, keyed = item.part.parameter_set, item.keyed
    said = attributes(own)
    flagged = (label(p, item.part.parameter_set) for p in keyed.values() if p.needs_review)
    record = {
        "id": key,
        "symbol": item.symbol,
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


def _settings(fields: dict[str, str], driver: str) -> str:
    library = {
        "name": "",
        "table": _TABLE,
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
    source = {"type": "odbc", "dsn": "", "username": "", "password": "", "timeout_seconds": 2}
    settings = {
        "meta": {"version": 0},
        "name": "chipx",
        "description": "Parts extracted by chipx",
        "source": source | {"connection_string": f"Driver={{{driver}}};Database=${{CWD}}/{_DATABASE}"},
        "libraries": [library],
    }
    return json.dumps(settings, indent=2, ensure_ascii=False) + "\n"


def _driver(name: str | None) -> str:
    if name and re.search(r"[{};]", name):
        raise ChipxError(f"{name}: give the ODBC driver's name alone, without braces or semicolons")
    return name or ("SQLite3 ODBC Driver" if sys.platform == "win32" else "SQLite3")


def _store(path: Path, columns: Sequence[str], records: Sequence[dict[str, str]]) -> None:
    with transaction(path) as connection:
        connection.execute(f"DROP TABLE IF EXISTS {_TABLE}")
        definitions = ", ".join(f"{quoted(column)} TEXT NOT NULL" for column in columns)
        connection.execute(f"CREATE TABLE {_TABLE} ({definitions}, PRIMARY KEY (id))")
        insert(connection, _TABLE, columns, ([record.get(column, "") for column in columns] for record in records))


def _field_names(parts: Sequence[Part]) -> dict[str, str]:
    """A name for each key. Classes that share a key share its field, so where their labels differ it has neither."""
    labels = {
        key: {label(part.keyed[key], part.parameter_set) for part in parts if key in part.keyed}
        for key in keys_in_order(parts)
    }
    names = (key.replace("_", " ").capitalize() if len(own) > 1 else own.pop() for key, own in labels.items())
    return dict(zip(labels, distinct(names, " "), strict=True))


def write_kicad(parts: Sequence[Part], folder: Path, options: Options) -> Result:
    """One library part for each part and package. Exporting again replaces the library's content."""
    driver = _driver(options.odbc_driver)
    items = [_Placeable(part, package) for part in parts for package in part.parameter_set.packages or (Package(None),)]
    records = [_record(item, key) for item, key in zip(items, distinct(item.key for item in items), strict=True)]
    used = {column for record in records for column, text in record.items() if text}
    bounds = {f"{key}_{bound}": f"{name} {bound}" for key, name in _field_names(parts).items() for bound in BOUNDS}
    fields = _FIELDS | {column: name for column, name in (_WHERE_SAID | bounds).items() if column in used}
    _store(folder / _DATABASE, ["id", "symbol", "footprint", "description", "keywords", *fields], records)
    drawn = (item.package.pins for item in items if item.package.pins and not item.borrowed)
    write_atomic(folder / f"{_SYMBOLS}.kicad_sym", symbol_library(drawn))
    write_atomic(folder / "chipx.kicad_dbl", _settings(fields, driver))
    gaps = {
        "symbol": "have no pinout and so no symbol; `chipx review` shows how to add one",
        "footprint": "have no footprint, since the package's name does not settle one, or the pins are in doubt or "
        "are not its pads; choose it in KiCad",
    }
    counts = {column: sum(not record[column] for record in records) for column in gaps}
    notes = [f"{n} of {len(records)} library parts {gaps[column]}" for column, n in counts.items() if n]
    if exposed := [item.key for item in items if any(pin.number == "EP" for pin in item.package.pins)]:
        notes.append(f"the pin EP connects only to a pad numbered EP; give it your footprint's number: {some(exposed)}")
    return Result(tuple(notes))
