"""Changing an SQLite file in one transaction."""

import sqlite3
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path

from ..schema.errors import ChipxError
from ..schema.inputs import check_writable
from .spreadsheet import Cell


def quoted(name: str) -> str:
    """`name` as an SQL identifier."""
    return '"' + name.replace('"', '""') + '"'


@contextmanager
def transaction(path: Path) -> Iterator[sqlite3.Connection]:
    """A connection whose changes, to tables as well as rows, are all kept or all dropped."""
    check_writable(path)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        # An absolute path, since SQLite gives names such as `:memory:` a meaning of their own.
        with closing(sqlite3.connect(path.absolute(), isolation_level=None)) as connection:
            connection.execute("BEGIN EXCLUSIVE")  # A reader in the way stops it now, and not at its end.
            yield connection
            connection.execute("COMMIT")
    except sqlite3.Error as error:
        raise ChipxError(f"{path}: {error}; nothing was changed") from None
    except OSError as error:
        raise ChipxError(f"{path}: cannot be written: {error.strerror}") from None


def insert(connection: sqlite3.Connection, table: str, columns: Sequence[str], rows: Iterable[Sequence[Cell]]) -> None:
    """Add rows. Their text is bound, never made part of the statement."""
    names, marks = ", ".join(map(quoted, columns)), ", ".join("?" * len(columns))
    connection.executemany(f"INSERT INTO {quoted(table)} ({names}) VALUES ({marks})", rows)
