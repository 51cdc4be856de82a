"""Whether a place of a datasheet that was not read may hold one of its main limits."""

import math
import re
from collections.abc import Iterator

from ...schema.device_classes import terms_of
from ...schema.formula import fold_symbol
from ...schema.model import Unread
from ...schema.naming import fold
from ...schema.units import parse_unit
from ..requirement.profile import Profile

_FIGURE = re.compile(r"(?<![A-Za-z\d.=])(?<!= )\d+(?:\.\d+)?(?![\d.]*\s?[°℃])")
_WORD = re.compile(r"[A-Za-z][A-Za-z\d()]*(?![A-Za-z\d()]| ?=)")
_BEFORE_UNIT = re.compile(r"^[-+±]?[\d.]+ ?")
_WORDS = re.compile(r"[a-z]{3}|[\u4e00-\u9fff]{2}")
_LAST_FRONT_PAGE = 2
_PREFIX_POWERS = range(-12, 10, 3)


def _names(part: Profile, key: str, line: str) -> bool:
    spec, text = part.device.all_keys[key], fold(line)
    if key not in part.topics and {*map(fold_symbol, spec.symbols)} & {*map(fold_symbol, _WORD.findall(line))}:
        return True  # Of a key that was read, a bare symbol is the legend of a curve.

    def has(phrase: str) -> bool:
        return all(any(fold(word) in text for word in part.device.terms.get(term, ())) for term in terms_of(phrase))

    return any(map(has, spec.names)) and not any(map(has, spec.unless))


def _rows(text: str) -> Iterator[tuple[str, set[str]]]:
    """Each row with the units of its values. Words after a unit are another table's, which stands beside it."""
    for line in text.splitlines():
        cells, units = list[str](), set[str]()
        for cell in line.split(" | "):
            unit = parse_unit(_BEFORE_UNIT.sub("", cell)) if "=" not in cell and cells else None
            if units and not unit and _WORDS.search(cell):
                yield " | ".join(cells), units
                cells, units = [], set()
            cells.append(cell)
            units |= {unit.base} if unit else set()
        yield " | ".join(cells), units


def _is_known(part: Profile, key: str, line: str) -> bool:
    """A front page repeats figures that a table gives."""
    known = [abs(value) for entry in part.topics.get(key, ()) for value in entry.parameter.values if value is not None]
    figures = map(float, _FIGURE.findall(line))
    return all(any(math.isclose(f * 10.0**power, v) for v in known for power in _PREFIX_POWERS) for f in figures)


def left_over_for(part: Profile, key: str) -> Unread | None:
    """A place whose words name the key beside another figure; or, if the part lacks the key, one without words."""
    if key not in part.device.all_keys:
        return None
    pages = [entry.parameter.evidence.page or 0 for entry in part.topics.get(key, ())]
    for place in part.parameter_set.source.unread:
        if place.page == 1 and max(pages, default=0) > _LAST_FRONT_PAGE:
            continue  # It only sums up a table that stands further on.
        if place.text is None and key not in part.topics:
            return place
        rows = (row for row, units in _rows(place.text or "") if not units or part.device.all_keys[key].unit in units)
        if any(_names(part, key, row) and not _is_known(part, key, row) for row in rows):
            return place
    return None
