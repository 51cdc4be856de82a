"""The library that an earlier export left in the folder. Parts from it may stand in schematics."""

import json
import sqlite3
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import sexpdata

from ...schema.errors import ChipxError
from ...schema.files import read_text
from ...schema.inputs import peeking
from ...schema.packages import same_package
from ..selection import distinct, loose
from .stock import stock_terminals
from .symbols import Place, Terminal

DATABASE, SETTINGS, SYMBOLS = "chipx.sqlite", "chipx.kicad_dbl", "chipx_symbols"
INDEX = "kicad_parts"  # The table of every part, whatever its class.

Record = dict[str, str]


@dataclass(frozen=True, slots=True)
class Earlier:
    """The index by key, each symbol's pins by its reference, and each table's field names by column."""

    records: dict[str, Record]
    symbols: dict[str, tuple[Terminal, ...]]
    fields: dict[str, dict[str, str]]

    def symbol(self, key: str) -> str:
        """The reference to the symbol that the part had, if any."""
        return self.records[key]["symbol"] if key in self.records else ""

    def terminals(self, key: str) -> tuple[Terminal, ...]:
        """The pins of that symbol."""
        return self.symbols.get(self.symbol(key), ())

    def field_name(self, table: str, column: str) -> str | None:
        """Under another name, the old field would stay on placed parts with its old value."""
        return self.fields.get(table, self.fields.get(INDEX, {})).get(column)

    def keys_for(self, wanted: Sequence[Record]) -> list[str]:
        """A key for each part: the one that schematics know it by, else the `id` that it asks for.

        That `id` changes as a part gains a namesake or a package, or its package another name.
        """
        free: dict[str, list[Record]] = defaultdict(list)
        for old in self.records.values():
            free[old["part"]].append(old)
        kept: dict[int, str] = {}
        for is_same in _SIGNS_OF_ONE_PART:
            for n, new in enumerate(wanted):
                if n not in kept and (match := next((o for o in free[new["part"]] if is_same(o, new)), None)):
                    kept[n] = match["id"]
                    free[new["part"]].remove(match)
        # The key of a part that leaves must not pass to another, which would take its place in schematics.
        taken = list({loose(key): key for key in self.records}.values())
        asked = [new["id"] for n, new in enumerate(wanted) if n not in kept]
        fresh = iter(distinct([*taken, *asked])[len(taken) :])
        return [kept[n] if n in kept else next(fresh) for n in range(len(wanted))]


def _fits(old: Record, new: Record) -> bool:
    return not old["package"] or not new["package"] or same_package(old["package"], new["package"])


def _agree(old: Record, new: Record, *columns: str) -> bool:
    return all(old[column] == new[column] for column in columns)


# Between records of one part number, the surest first. The last two are for a datasheet that was renamed or revised.
_SIGNS_OF_ONE_PART: tuple[Callable[[Record, Record], bool], ...] = (
    lambda old, new: _agree(old, new, "id", "datasheet", "manufacturer", "package"),
    lambda old, new: _agree(old, new, "datasheet", "manufacturer", "package"),
    lambda old, new: _agree(old, new, "datasheet", "manufacturer") and _fits(old, new),
    lambda old, new: _agree(old, new, "manufacturer") and _fits(old, new),
    lambda old, new: _agree(old, new, "id"),
)


def _children(node: list[Any], kind: str) -> Iterator[list[Any]]:
    return (child for child in node if isinstance(child, list) and child[:1] == [sexpdata.Symbol(kind)])


def _terminal(pin: list[Any]) -> Terminal:
    (_, x, y, angle), (_, name, *_), (_, number, *_) = (next(_children(pin, k), []) for k in ("at", "name", "number"))
    return Terminal(str(number), str(name), None, Place(float(x), float(y), int(angle)))


@peeking()
def _drawn_terminals(path: Path) -> dict[str, tuple[Terminal, ...]]:
    """The pins of each symbol, in the file as chipx wrote it or as KiCad has saved it since."""
    text = read_text(path) if path.exists() else "()"
    try:
        return {
            f"{SYMBOLS}:{symbol[1]}": tuple(
                _terminal(pin) for unit in _children(symbol, "symbol") for pin in _children(unit, "pin")
            )
            for symbol in _children(sexpdata.loads(text), "symbol")
        }
    except Exception:  # The errors of sexpdata have no common base.
        raise ChipxError(f"{path}: not a symbol library; restore it, or delete it to have it drawn anew") from None


@peeking()
def _field_names(path: Path) -> dict[str, dict[str, str]]:
    with suppress(ChipxError, ValueError, LookupError, TypeError):  # KiCad could not have used such a file either.
        tables = json.loads(read_text(path))["libraries"]
        return {table["table"]: {field["column"]: str(field["name"]) for field in table["fields"]} for table in tables}
    return {}


def read_earlier(folder: Path, database: sqlite3.Connection) -> Earlier:
    """What the folder holds, which may be nothing."""
    columns = ["id", "part", "datasheet", "manufacturer", "package", "symbol", "footprint"]
    present = {row[1] for row in database.execute(f"PRAGMA table_info({INDEX})")}
    columns += ["class_table"] * ("class_table" in present)
    rows = database.execute(f"SELECT {', '.join(columns)} FROM {INDEX} ORDER BY rowid") if present else ()
    records = {row[0]: dict(zip(columns, row, strict=True)) for row in rows}
    symbols = stock_terminals() | _drawn_terminals(folder / f"{SYMBOLS}.kicad_sym")
    return Earlier(records, symbols, _field_names(folder / SETTINGS))
