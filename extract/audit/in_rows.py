"""Figures in a row that was read, which no entry stands for: conditions, or values that were missed."""

import re
from collections.abc import Sequence

from ...schema.model import BOUNDS
from .account import Fate
from .figures import Look
from .landmarks import VALUE_ROLES
from .matching import Site
from .surface import Phrase
from .surroundings import REFERENCE, Surroundings

_QUANTITY = re.compile(r"[VITRCf](?:[A-Z_]{0,4}|[a-z]{1,2}(?<!yp))\b")
_SETTING_HEAD = re.compile(rf"{_QUANTITY.pattern}|\(m?[VA]\)")


def _is_past_unit(around: Surroundings, phrase: Phrase, rows: Sequence[Site]) -> bool:
    """Notes, figures and test circuits are numbered in a column after the unit."""
    header = around.landmarks.table_header(next((p for row in rows for p, _ in row.values), phrase))
    last = [h.phrase.x for h in header.headings if h.role == "unit" or h.role in VALUE_ROLES] if header else []
    if header and header.has("unit") and header.has(*VALUE_ROLES) and header.over(max(last)).role == "unit":
        return phrase.x0 > max(last)
    line = around.surface.lines[phrase.line]
    index = line.index(phrase)
    return index > 1 and line[index - 1].shape.look is Look.UNIT and bool(REFERENCE.fullmatch(phrase.text))


def _is_setting(around: Surroundings, phrase: Phrase, rows: Sequence[Site]) -> bool:
    """A figure in a column of its own for a test condition, which the entry gives as `VDD = 15 V`."""
    if _is_right_under_bound(around, phrase) and not around.parts_opening(phrase):
        return False
    header, values = around.landmarks.table_header(phrase), [p.x for row in rows for p, _ in row.values]
    is_before_values = bool(values) and phrase.x < min(values)
    is_headed = header is None or header.has("min") or _SETTING_HEAD.match(header.over(phrase.x).phrase.text)
    if not (is_before_values and is_headed) and not around.parts_opening(phrase):
        return False
    setting = re.compile(rf"= ?[<>≤≥]? ?[-+]?{re.escape(phrase.shape.numbers[0].text)}(?![\d.])")
    return any(setting.search(text) for row in rows for entry in row.entries for text in entry.conditions)


def _is_right_under_bound(around: Surroundings, phrase: Phrase) -> bool:
    """Under `min`, `typ` or `max` itself a figure is a value, even if a condition has the same number."""
    heading = around.landmarks.heading_over(phrase)
    return heading is not None and heading.role in BOUNDS and heading.phrase.overlaps(phrase, phrase.height)


def _is_under_missing_bound(around: Surroundings, phrase: Phrase) -> bool:
    """Under an unknown word that stands where the header's missing `min` would."""
    header = around.landmarks.table_header(phrase)
    if header is None or header.has("min") or not header.has("typ", "max"):
        return False
    heading = header.over(phrase.x).phrase
    following = min((h for h in header.headings if h.phrase.x0 > heading.x1), key=lambda h: h.phrase.x, default=None)
    is_word = heading.text.rstrip(".").isalpha() and not _QUANTITY.match(heading.text)
    return is_word and heading.overlaps(phrase) and following is not None and following.role in ("typ", "max")


def _stands_with_values(around: Surroundings, phrase: Phrase, rows: Sequence[Site], is_said: bool) -> bool:
    """Under no known heading: in a column that values were read from, or in one beside the row's values."""
    line = around.surface.lines[phrase.line]
    following = line[line.index(phrase) + 1 :][:1]
    if _is_under_missing_bound(around, phrase):
        return True
    if _is_past_unit(around, phrase, rows) or any(p.shape.look is Look.TEXT and is_said for p in following):
        return False
    if around.shares_column_with_values(phrase):
        return True
    values = [p for row in rows for p, _ in row.values]
    if phrase.shape.unit:
        units = {entry.unit for row in rows for entry in row.entries}
        return phrase.shape.unit.base in units and any(p.shape.unit for p in values)
    if values and phrase.x > min(p.x for p in values):
        return True
    if any(p.shape.look is Look.TEXT for p in following):
        return False
    header = around.landmarks.header_over(phrase)
    return (
        not is_said or not values or (header is not None and not header.has("min") and len(phrase.shape.numbers) == 1)
    )


def _is_crowded_out(around: Surroundings, phrase: Phrase) -> bool:
    """The heading nearest to it is another column's: it has a value of its own, or stands clear of it."""
    heading = around.landmarks.heading_over(phrase)
    if heading is None or heading.phrase.overlaps(phrase, phrase.height):
        return False
    return heading.role not in (None, "unit")


def fate_in_row(around: Surroundings, phrase: Phrase, rows: Sequence[Site]) -> Fate:
    """In a row that was read, only what stands in a column of values was meant as one."""
    if any(row.supports and not row.entries for row in rows):
        return Fate.OTHER_PART
    said = set().union(*(row.said() for row in rows))
    is_said = all(number.digits & said for number in around.open_numbers(phrase))
    if phrase in around.read:
        return Fate.CONDITION if is_said else Fate.LEFT_OVER
    if is_said and (_is_crowded_out(around, phrase) or _is_setting(around, phrase, rows)):
        return Fate.CONDITION
    role = around.role(phrase)
    if role in VALUE_ROLES or (role is None and _stands_with_values(around, phrase, rows, is_said)):
        return Fate.LEFT_OVER
    return Fate.CONDITION
