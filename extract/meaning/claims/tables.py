"""A part's tables as the prose sees them: what its symbols and named values stand for."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

from ....schema.claims import Claim, Reference, symbol_id, symbol_ids
from ....schema.device_classes import device_classes
from ....schema.model import Parameter
from .tokens import Kind, Token
from .tolerances import WIDTHS
from .values import key_for

PROTECTOR = "battery_protector"
_SYMBOL_UNITS = {"V": "V", "I": "A", "T": "s", "R": "ohm"}


@cache
def _usual_keys() -> dict[str, str]:
    """The symbols that protectors' makers use for one key only."""
    keys: dict[str, set[str]] = {}
    for key, spec in device_classes()[PROTECTOR].keys.items():
        for symbol in spec.symbols:
            keys.setdefault(symbol_id(symbol), set()).add(key)
    return {symbol: found.pop() for symbol, found in keys.items() if len(found) == 1 and len(symbol) >= WIDTHS.symbol}


class RowTag(NamedTuple):
    """What reading the prose needs to know of a table's row. Parts of one family mostly share it."""

    symbols: frozenset[str]
    key: str | None
    unit: str | None


@dataclass(frozen=True, slots=True)
class Tables:
    """`printed` are the symbols of all the datasheet's tables, `sleep_labels` the words around the power-down rows.

    `answers` are what the part's own cells say in words.
    """

    rows: tuple[RowTag, ...]
    printed: frozenset[str]
    sleep_labels: tuple[str, ...] = ()
    answers: tuple[Claim, ...] = ()
    device_class: str | None = None
    _by_symbol: dict[str, RowTag] = field(default_factory=dict, compare=False)
    _by_key: dict[str, RowTag] = field(default_factory=dict, compare=False)

    @classmethod
    def of(
        cls,
        parameters: Sequence[Parameter],
        printed: frozenset[str],
        device_class: str | None,
        answers: tuple[Claim, ...],
    ) -> "Tables":
        """The view of these rows."""
        rows = tuple([RowTag(symbol_ids(p.symbol or ""), p.key, p.unit) for p in parameters])
        sleeping = (p for p in parameters if p.key == "power_down_current")
        labels = tuple(", ".join((p.name, p.group or "", *p.conditions)) for p in sleeping)
        tables = cls(rows, printed, labels, answers, device_class)
        for row in sorted(tables.rows, key=lambda row: row.key is None):
            for symbol in row.symbols:
                tables._by_symbol.setdefault(symbol, row)
            tables._by_key.setdefault(row.key or "", row)
        return tables

    def has(self, key: str | None) -> bool:
        """Whether a row has this key."""
        return bool(key) and key in self._by_key

    @property
    def of_protector(self) -> bool:
        """Whether these are a battery protector's tables."""
        by_keys = self.device_class is None and any(map(self.has, device_classes()[PROTECTOR].signature))
        return by_keys or self.device_class == PROTECTOR

    def row(self, token: Token) -> RowTag | None:
        """The row with the token's symbol."""
        return self.row_of(token.symbol) if token.symbol else None

    def row_of(self, symbol: str) -> RowTag | None:
        """The row with this symbol. VCUn stands for VCU1 and its like, one for each cell."""
        row = self._by_symbol.get(symbol_id(symbol))
        return row or (self._by_symbol.get(symbol_id(symbol[:-1] + "1")) if symbol.endswith(("n", "x")) else None)

    def unit(self, token: Token) -> str | None:
        """The unit of a number or a named value, where anything tells."""
        if token.kind is Kind.NUMBER:
            return token.unit
        if "delay" in token.naming:
            return "s"
        if (row := self.row(token)) and row.unit:
            return row.unit
        if token.word.endswith("temperature"):
            return "degC"
        if "current" in token.naming and "voltage" not in token.naming:
            return "A"
        if token.symbol:
            return _SYMBOL_UNITS.get(symbol_id(token.symbol)[:1])
        return "A" if "voltage" not in token.naming and self.has(f"{token.word}_current") else "V"

    def reference(self, token: Token) -> Reference:
        """What a number or a named value stands for. The table's use of a symbol outranks the name beside it."""
        if token.kind is Kind.NUMBER:
            return Reference(value=token.number, unit=token.unit)
        row = self.row(token)
        key = row.key if row else None
        if key is None and token.word:
            key = key_for(token.word, token.naming, self.unit(token))
            key = None if row and self.has(key) else key
        elif row is None and token.symbol and self.of_protector:
            key = _usual_keys().get(symbol_id(token.symbol))
        if token.symbol is None:
            return self.keyed(key)
        unnamed_row = self.has(key) and not self._by_key[key or ""].symbols
        in_table = row is not None or unnamed_row or symbol_id(token.symbol) in self.printed
        return Reference(symbol=token.symbol, key=key, in_table=in_table)

    def keyed(self, key: str | None) -> Reference:
        """A reference by meaning alone."""
        return Reference(key=key, in_table=self.has(key))
