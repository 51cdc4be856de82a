"""A printed row whose cells each hold two or more values is as many rows."""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace

from ...schema.model import Doubt, DoubtCode
from ..notation.text import clean, is_blank
from ..tables.list_items import split_values
from ..tables.row import Row

_WITH_PULSED = re.compile(r"(-?[\d.]+) ?\(((?i:pulsed?|peak)) ?(-?[\d.]+)\)")
_WITH_BRACKETED = re.compile(r"([-+±]?[\d.]+) ?\(([-+±]?[\d.]+)\)")
_FOR_BOTH_POLARITIES = re.compile(r"\((-|-?\d*\.\d+|-\d+|\d\d+)\)([\d.]+)")
_SYMBOL = "[A-Za-zθΘ][A-Za-z0-9θΘ]{0,12}"

_Cells = Mapping[str, str]  # The filled ones, by their bound.


def _with(row: Row, values: _Cells, *conditions: str) -> Row:
    return replace(row, values=dict(values), conditions=[*row.conditions, *conditions])


def _steady_and_pulsed(row: Row, cells: _Cells) -> list[Row]:
    """`3 (pulse 6)`."""
    (bound, text), *others = cells.items()
    both = None if others else _WITH_PULSED.fullmatch(text)
    return [_with(row, {bound: both[1]}), _with(row, {bound: both[3]}, both[2])] if both else []


def _by_polarity(row: Row, cells: _Cells) -> list[Row]:
    """For a complementary pair, what stands in brackets before a figure is the PNP part's: `(-)50`, `(210)290`."""
    pairs = {bound: pair for bound, text in cells.items() if (pair := _FOR_BOTH_POLARITIES.fullmatch(text))}
    pnp = {bound: pair[1] + pair[2] * (pair[1] == "-") for bound, pair in pairs.items()}
    npn = {bound: pair[2] for bound, pair in pairs.items()}
    return [_with(row, {**cells, **pnp}, "PNP"), _with(row, {**cells, **npn}, "NPN")] if pairs else []


def _plain_and_bracketed(row: Row, cells: _Cells) -> list[Row]:
    """`30 (60)`. One digit alone in the brackets is a footnote's mark."""
    pairs = {bound: pair for bound, text in cells.items() if (pair := _WITH_BRACKETED.fullmatch(text))}
    if len(pairs) < len(cells) or all(len(pair[2]) == 1 for pair in pairs.values()) or "(" in row.unit:
        return []
    doubt = Doubt(DoubtCode.AMBIGUOUS, "it is printed in brackets; see there under what conditions it holds")
    plain, bracketed = ({bound: pair[group] for bound, pair in pairs.items()} for group in (1, 2))
    return [_with(row, plain), replace(_with(row, bracketed, "the figure in brackets"), doubts=[*row.doubts, doubt])]


def _by_symbol(row: Row, cells: _Cells) -> list[Row]:
    """`θJA / θJC` with `220 / 110 °C/W`."""
    (bound, text), *others = cells.items()
    values = split_values(row.values[bound]) if "/" in text and not others else []
    for role in ("symbol", "name") if values[1:] else ():
        words = clean(getattr(row, role))
        if listed := re.search(rf"{_SYMBOL}(?: ?/ ?{_SYMBOL}){{{len(values) - 1}}}", words):
            symbols = [symbol.strip() for symbol in listed[0].split("/")]
            names = [words.replace(listed[0], symbol) if role == "name" else row.name for symbol in symbols]
            each = zip(names, symbols, values, strict=True)
            return [replace(row, name=name, symbol=symbol, values={bound: value}) for name, symbol, value in each]
    return []


_NOTATIONS: tuple[Callable[[Row, _Cells], list[Row]], ...] = (
    _steady_and_pulsed,
    _by_polarity,
    _plain_and_bracketed,
    _by_symbol,
)


def undoubled(row: Row) -> list[Row]:
    """The rows that `row` stands for; mostly itself alone."""
    cells = {bound: clean(text) for bound, text in row.values.items() if not is_blank(text)}
    may_be_doubled = any("(" in text or "/" in text for text in cells.values())
    return next(filter(None, (read(row, cells) for read in _NOTATIONS)), [row]) if may_be_doubled else [row]
