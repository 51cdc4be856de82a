"""Naming a row: in an entry, so that it is found again, and on the command line."""

import hashlib
from collections.abc import Sequence
from typing import Any

from ...schema.errors import ChipxError
from ...schema.model import Origin, Parameter
from ...schema.units import format_limits
from .entries import suggestion
from .matching import plain


def selector(rows: Sequence[Parameter], row: Parameter) -> dict[str, Any]:
    """The fields of an entry that find `row` again after another extraction, even if that gives it another key."""
    if row.key and row.origin is Origin.DERIVED:
        return {"key": row.key}
    is_first = row is next(other for other in rows if other.key == row.key)
    fields: dict[str, Any] = {"key": row.key if is_first else None}
    fields |= {"section": row.section, "symbol": row.symbol, "name": row.name}
    fields |= {"conditions": row.conditions, "page": row.evidence.page, "line": row.evidence.line}
    rivals = [other for other in rows if (other.section, other.name) == (row.section, row.name)]
    if row.symbol is None and any(other.symbol for other in rivals):
        fields["symbol"] = ""
    if any(other.group != row.group for other in rivals):
        fields["group"] = row.group or ""
    return fields


def row_id(row: Parameter) -> str:
    """A short name for the command line, which other corrections do not shift as they would a row number."""
    seen = (row.section.value, row.symbol, row.name, row.conditions, row.group, row.evidence)
    return "row-" + hashlib.sha256(ascii(seen).encode()).hexdigest()[:6]


def rows_called(rows: Sequence[Parameter], word: str) -> list[Parameter]:
    """The first row with the key `word`, or else all with that symbol, name or row id."""
    keyed = [row for row in rows if row.key == word]
    return keyed[:1] or [row for row in rows if plain(word) in (plain(row.symbol), plain(row.name), row_id(row))]


def find_row(rows: Sequence[Parameter], word: str) -> Parameter:
    """The one row that a key, symbol, name or row id typed by a person means."""
    found = rows_called(rows, word)
    if not found:
        known = [text for row in rows for text in (row.key, row.symbol, row.name) if text]
        raise ChipxError(f"no row is called {word}{suggestion(word, known) or '; --add adds a missing one'}")
    if len({row_id(row) for row in found}) > 1:
        choices = (
            f"{row_id(row)} ({', '.join((row.section, *row.conditions, format_limits(row.values, row.unit)))})"
            for row in found
        )
        raise ChipxError(f"{len(found)} rows are called {word}; name one of {', '.join(choices)}")
    return found[0]


def short_name(rows: Sequence[Parameter], row: Parameter) -> str:
    """What to type for `row`: its key or symbol if that finds it and any shell passes it on, else its row id."""
    for word in (row.key, row.symbol):
        if word and word.isascii() and word.isidentifier() and rows_called(rows, word) == [row]:
            return word
    return row_id(row)
