"""Bounds that are named in words: in a column of their own, in the unit (`V(min)`), or in the row's name."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ...schema.model import BOUNDS
from ..notation.quantity import parse_cell
from ..notation.text import clean, is_blank
from ..notation.vocabulary import Vocabulary
from ..tables.row import Row

_WORDED_UNIT = re.compile(r"(?i)(?P<unit>.*?\S) ?(?:[(,] ?| |(?<=[VAΩ])(?=m)|(?<=dB))(?P<bound>min|typ|max|nom)\.?\)?")
_BOTH_LIMITS = re.compile(r"(?P<unit>\S+) min ?/ ?(?:(?P=unit) )?max")
_PAIR = re.compile(r"(?P<first>[-+±]?[\d.]+) ?/ ?(?P<second>[-+±]?[\d.]+)")


def _lone_value(row: Row) -> str | None:
    """The row's value where neither its column nor its cell says which bound it is."""
    text = row.values.get("value", "")
    return text if [bound for bound, _ in parse_cell(text).terms] == ["value"] else None


def _name_value(row: Row, bound: str | None) -> None:
    if bound in BOUNDS and _lone_value(row) and is_blank(row.values.get(bound, "")):
        row.values[bound] = row.values.pop("value")


def bound_in_words(row: Row, caption: Sequence[str], vocabulary: Vocabulary) -> str | None:
    """`Maximum reverse current` over a lone value makes that a maximum, and so does a title of maximum ratings."""
    title = caption[0] if caption and "absolute_maximum" in vocabulary["titles"].found(caption[0]) else ""
    texts = (row.name, " ".join(row.conditions), title)
    said = next(filter(None, (set(vocabulary["bounds"].found(text)) for text in texts)), set())
    return said.pop() if len(said) == 1 else None


def _takes(before: Row, row: Row, bound: str) -> bool:
    """Whether `row` is only a further limit of the row before."""
    if (before.name, before.symbol, before.bold) != (row.name, row.symbol, row.bold):
        return False
    only_limit = all(is_blank(text) for name, text in row.values.items() if name != bound)
    same_unit = not before.unit or clean(before.unit) == clean(row.unit)
    return only_limit and same_unit and is_blank(before.values.get(bound, ""))


def _extend(before: Row, row: Row, bound: str) -> None:
    before.values[bound], before.unit = row.values[bound], row.unit
    before.conditions += [text for text in row.conditions if text not in before.conditions]
    before.doubts += row.doubts
    if (upper := before.location.box) and (lower := row.location.box) and before.location.page == row.location.page:
        before.location = replace(before.location, box=(upper[0], upper[1], upper[2], lower[3]))


def _unpaired(row: Row) -> Iterator[Row]:
    """Limits such as `50/100` hold at room temperature and, in bold, over the whole range."""
    pairs = {bound: pair for bound in ("min", "max") if (pair := _PAIR.fullmatch(clean(row.values.get(bound, ""))))}
    yield replace(row, values=row.values | {bound: pair["first"] for bound, pair in pairs.items()}, bold=False)
    if pairs:
        yield replace(row, values={bound: pair["second"] for bound, pair in pairs.items()}, bold=True)


def with_worded_bounds(rows: Sequence[Row], vocabulary: Vocabulary) -> list[Row]:
    """The rows with their values under the bounds that words give them, and a limit on its own line joined."""
    joined: list[Row] = []
    last: dict[str, Row] = {}
    worded = False
    for row in rows:
        bound, before = vocabulary["headers"].whole(row.bound), last.get(row.variant)
        _name_value(row, bound)
        if (
            bound
            and bound in row.values
            and before
            and before.conditions == row.conditions
            and _takes(before, row, bound)
        ):
            _extend(before, row, bound)
            continue
        if (both := _BOTH_LIMITS.fullmatch(clean(row.unit))) and (
            pair := _PAIR.fullmatch(clean(row.values.get("value", "")))
        ):
            row.unit, row.values = both["unit"], {"min": pair["first"], "max": pair["second"]}
        if said := _WORDED_UNIT.fullmatch(clean(row.unit)):
            worded, row.unit, bound = True, said["unit"], said["bound"].lower().replace("nom", "typ")
            _name_value(row, bound)
            if bound in row.values and before and _takes(before, row, bound):
                _extend(before, row, bound)
                continue
        joined.append(row)
        last[row.variant] = row
    if not worded:
        return joined
    return [own for row in joined for own in (_unpaired(row) if "/" in "".join(row.values.values()) else [row])]
