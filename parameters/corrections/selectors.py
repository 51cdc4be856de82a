"""Naming a row: in an entry, so that it is found again, and on the command line."""

import hashlib
from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from typing import Any

from ...schema.errors import ChipxError
from ...schema.model import Origin, Parameter
from ...schema.units import format_limits
from .entries import suggestion
from .matching import plain


def row_id(row: Parameter) -> str:
    """A short name for the command line, which other corrections do not shift as they would a row number."""
    seen = (row.section.value, row.symbol, row.name, row.conditions, row.group, row.evidence)
    return "row-" + hashlib.sha256(ascii(seen).encode()).hexdigest()[:6]


class RowNames:
    """The rows of one set, by what they are called."""

    def __init__(self, rows: Sequence[Parameter]) -> None:
        self._rows = rows
        self._first = {row.key: row for row in reversed(rows)}
        self._rivals: dict[tuple[str, str], set[tuple[bool, str | None]]] = defaultdict(set)
        for row in rows:
            self._rivals[row.section, row.name].add((bool(row.symbol), row.group))

    @cached_property
    def _by_word(self) -> dict[str, list[Parameter]]:
        found = defaultdict(list)
        for row in self._rows:
            for word in {plain(row.symbol), plain(row.name), row_id(row)}:
                found[word].append(row)
        return found

    def selector(self, row: Parameter) -> dict[str, Any]:
        """The fields of an entry that find `row` again after another extraction, even if that gives it another key."""
        if row.key and row.origin is Origin.DERIVED:
            return {"key": row.key}
        fields: dict[str, Any] = {"key": row.key if row is self._first[row.key] else None}
        fields |= {"section": row.section, "symbol": row.symbol, "name": row.name}
        fields |= {"conditions": row.conditions, "page": row.evidence.page, "line": row.evidence.line}
        rivals = self._rivals[row.section, row.name]
        if row.symbol is None and any(has_symbol for has_symbol, _ in rivals):
            fields["symbol"] = ""
        if any(group != row.group for _, group in rivals):
            fields["group"] = row.group or ""
        return fields

    def called(self, word: str) -> list[Parameter]:
        """The first row with the key `word`, or else all with that symbol, name or row id."""
        return [self._first[word]] if word in self._first else self._by_word.get(plain(word), [])

    def one(self, word: str) -> Parameter:
        """The one row that a key, symbol, name or row id typed by a person means."""
        found = self.called(word)
        if not found:
            known = [text for row in self._rows for text in (row.key, row.symbol, row.name) if text]
            raise ChipxError(f"no row is called {word}{suggestion(word, known) or '; --add adds a missing one'}")
        if len({row_id(row) for row in found}) > 1:
            choices = (
                f"{row_id(row)} ({', '.join((row.section, *row.conditions, format_limits(row.values, row.unit)))})"
                for row in found
            )
            raise ChipxError(f"{len(found)} rows are called {word}; name one of {', '.join(choices)}")
        return found[0]

    def shortest(self, row: Parameter) -> str:
        """What to type for `row`: its key or symbol if that finds it and any shell passes it on, else its row id."""
        for word in (row.key, row.symbol):
            if word and word.isascii() and word.isidentifier() and self.called(word) == [row]:
                return word
        return row_id(row)
