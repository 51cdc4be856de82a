"""An SQLite database that can be exported to again and again, beside the user's own tables."""

import sqlite3
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ..compare.checks import check
from ..compare.finding import Finding
from ..schema.errors import ChipxError
from .database import insert, quoted, transaction
from .selection import Options, Part, Result
from .tables import PARAMETER_COLUMNS, PART_COLUMNS, PIN_COLUMNS, SCOPE, Column, cells, package_names, pins
from .wording import joined

_VERSION = 1
_TYPES = {str: "TEXT", float: "REAL", int: "INTEGER", bool: "INTEGER"}
_PART_COLUMNS = (Column("part", str, lambda s: s.part), *PART_COLUMNS, Column("packages", str, package_names))
_FINDING_COLUMNS: tuple[Column[Finding], ...] = (
    Column("code", str, lambda f: f.code),
    Column("severity", str, lambda f: f.severity.value),
    Column("subject", str, lambda f: f.subject),
    Column("message", str, lambda f: f.message),
    Column("places", str, lambda f: joined(dict.fromkeys(e.place for e in f.evidence)) or None),
    Column("waived", str, lambda f: f.waived),
)
_DETAILS: dict[str, Sequence[Column[Any]]] = {
    "parameters": (*PARAMETER_COLUMNS, SCOPE),
    "pins": PIN_COLUMNS,
    "findings": _FINDING_COLUMNS,
    # Prefixed, since a file of this version may hold a table `attributes` of the user's.
    "chipx_attributes": (Column("name", str, lambda a: a.name), Column("value", str, lambda a: a.value)),
}


def _definitions(columns: Sequence[Column[Any]]) -> str:
    return ", ".join(f"{quoted(column.name)} {_TYPES[column.kind]}" for column in columns)


def _claim(connection: sqlite3.Connection, path: Path) -> None:
    """Add the tables and columns that are absent. A table of the user's with one of their names stops the export."""
    existing = {name.lower() for (name,) in connection.execute("SELECT name FROM sqlite_master")}
    if "chipx_meta" in existing:
        if connection.execute("SELECT max(version) FROM chipx_meta").fetchone() != (_VERSION,):
            raise ChipxError(f"{path}: was written by another version of chipx; upgrade, or export to a new file")
    elif taken := sorted(existing & {"parts", *_DETAILS}):
        raise ChipxError(f"{path}: has a table {taken[0]} that chipx did not make; export to another file")
    else:
        connection.execute("CREATE TABLE chipx_meta (version INTEGER NOT NULL)")
        insert(connection, "chipx_meta", ["version"], [[_VERSION]])
    connection.execute(
        "CREATE TABLE IF NOT EXISTS parts "
        f"(id INTEGER PRIMARY KEY AUTOINCREMENT, {_definitions(_PART_COLUMNS)}, UNIQUE (part, sha256))"
    )
    for table, columns in _DETAILS.items():
        connection.execute(
            f"CREATE TABLE IF NOT EXISTS {table} (part_id INTEGER NOT NULL REFERENCES parts (id), "
            f"position INTEGER NOT NULL, {_definitions(columns)}, PRIMARY KEY (part_id, position))"
        )
        present = {name.lower() for _, name, *_ in connection.execute(f"PRAGMA table_info({table})")}
        for column in columns:
            if column.name not in present:
                connection.execute(f"ALTER TABLE {table} ADD COLUMN {_definitions([column])}")
    connection.execute('CREATE INDEX IF NOT EXISTS chipx_parameters_by_key ON parameters ("key")')


def _store_part(connection: sqlite3.Connection, part: Part) -> int:
    """The part's id, which stays the same so that the user's tables can refer to it."""
    names, row = [column.name for column in _PART_COLUMNS], cells(_PART_COLUMNS, part.parameter_set)
    identity = (part.parameter_set.part, part.parameter_set.source.sha256)
    changes = ", ".join(f"{quoted(name)} = ?" for name in names)
    where = "WHERE part = ? AND sha256 = ?"
    if not connection.execute(f"UPDATE parts SET {changes} {where}", (*row, *identity)).rowcount:
        insert(connection, "parts", names, [row])
    return int(connection.execute(f"SELECT id FROM parts {where}", identity).fetchone()[0])


def _replace_details(connection: sqlite3.Connection, table: str, part_id: int, records: Sequence[Any]) -> None:
    columns = _DETAILS[table]
    connection.execute(f"DELETE FROM {table} WHERE part_id = ?", (part_id,))
    rows = ([part_id, position, *cells(columns, record)] for position, record in enumerate(records, 1))
    insert(connection, table, ["part_id", "position", *(column.name for column in columns)], rows)


def write_sqlite(parts: Sequence[Part], path: Path, options: Options) -> Result:
    """Add or update these parts. Other parts and other tables stay as they are."""
    findings = [check(part.parameter_set) for part in parts]
    with transaction(path) as connection:
        _claim(connection, path)
        for part, found in zip(parts, findings, strict=True):
            part_id = _store_part(connection, part)
            _replace_details(connection, "parameters", part_id, part.rows)
            _replace_details(connection, "pins", part_id, list(pins(part.parameter_set)))
            _replace_details(connection, "findings", part_id, found)
            _replace_details(connection, "chipx_attributes", part_id, part.parameter_set.attributes)
    return Result()
