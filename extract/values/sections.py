"""A table's role, from its content as well as its title: titles are missing, or wrong."""

import re
from collections.abc import Sequence

from ...schema.model import Doubt, DoubtCode, Section
from ...schema.units import parse_unit
from ..notation.quantity import has_number, parse_cell
from ..notation.text import clean
from ..notation.vocabulary import Vocabulary
from ..tables.headers import BOUND_ROLES
from ..tables.row import Row
from ..tables.sheet import Sheet
from ..tables.titles import SECTION_TITLES

_COMPONENT = re.compile(r"(?:[RCLD]|FET|M|Q)\d{1,2}(?:\b|$)")


def _has_unit(row: Row) -> bool:
    return bool(parse_unit(clean(row.unit))) or any(
        t.unit for text in row.values.values() for _, t in parse_cell(text).terms
    )


def _is_of_chip(sheet: Sheet, rows: Sequence[Row], vocabulary: Vocabulary) -> bool:
    """External components and package dimensions have min, typ and max too."""
    if "component" in vocabulary["rows"].found(sheet.header):
        return False
    with_unit = sum(map(_has_unit, rows))
    if sheet.own_title and sheet.title in SECTION_TITLES:
        return with_unit > 0
    designators = sum(bool(_COMPONENT.match(clean(row.symbol or row.name))) for row in rows)
    passive = [unit.base for row in rows if (unit := parse_unit(clean(row.unit))) and unit.base in ("ohm", "F", "H")]
    mixed_passives = len(passive) > 0.7 * len(rows) and len(set(passive)) > 1 and designators > 0
    return with_unit > 0.3 * len(rows) and designators <= 0.6 * len(rows) and not mixed_passives


def _is_storage_range(row: Row, vocabulary: Vocabulary) -> bool:
    """The storage temperature is always a rating. (A transistor's storage time is not.)"""
    text = f"{row.name} {row.symbol}"
    return "storage" in vocabulary["rows"].found(text) and "s" not in vocabulary["quantities"].found(text)


def section_of(sheet: Sheet, rows: Sequence[Row], vocabulary: Vocabulary) -> Section | None:
    """The section of a table's rows; None for a table that is not about the chip."""
    if not rows or not _is_of_chip(sheet, rows, vocabulary):
        return None
    typical = sum(has_number(row.values.get("typ", "")) for row in rows)
    has_bounds = any(column.role in BOUND_ROLES for column in sheet.columns)
    has_typ = any(column.role == "typ" for column in sheet.columns)
    has_storage = any(_is_storage_range(row, vocabulary) for row in rows)
    titled = Section(sheet.title) if sheet.title in SECTION_TITLES else None
    if sheet.own_title and titled in (Section.RECOMMENDED, Section.THERMAL, Section.ESD):
        return titled
    few_typical = typical <= 0.2 * len(rows) or (len(rows) < 12 and not sheet.own_title)
    if has_storage and few_typical and (titled is not Section.ELECTRICAL or len(rows) < 15):
        return Section.ABSOLUTE_MAXIMUM
    tested = sum(bool(row.conditions) for row in rows) > 0.5 * len(rows) and has_bounds and not sheet.own_title
    if (
        titled is Section.ABSOLUTE_MAXIMUM
        and not tested
        and (has_storage or not has_typ or (sheet.own_title and typical < max(4, 0.5 * len(rows))))
    ):
        return titled
    if "absolute_maximum" in vocabulary["titles"].found(sheet.header) and not has_typ:
        return Section.ABSOLUTE_MAXIMUM
    if sheet.title == "other" and sheet.own_title:
        units = [unit.base for row in rows if (unit := parse_unit(clean(row.unit)))]
        electrical = sum(unit in ("V", "A", "s", "S", "Hz") for unit in units)
        return Section.ELECTRICAL if has_bounds and electrical > max(2, 0.55 * len(rows)) else None
    if titled is Section.RECOMMENDED and len(rows) < 8 and typical < 0.5 * len(rows):
        return titled
    if has_bounds or titled or not any(column.role == "unit" for column in sheet.columns):
        return Section.ELECTRICAL if has_bounds else titled
    for row in rows:
        row.doubts.append(Doubt(DoubtCode.AMBIGUOUS, "its table has no title and no bounds; taken as a typical value"))
    return Section.ELECTRICAL


def row_section(row: Row, unit: str | None, section: Section, vocabulary: Vocabulary) -> Section:
    """Thermal resistance and ESD levels stand in any table; ratings stand in thermal ones."""
    if unit == "degC/W":
        return Section.THERMAL
    if "esd" in vocabulary["rows"].found(f"{row.name} {row.symbol}") and (
        section is not Section.ELECTRICAL or re.search("k|K|000", row.unit + "".join(row.values.values()))
    ):
        return Section.ESD
    return Section.ABSOLUTE_MAXIMUM if section is Section.THERMAL and unit in ("W", "degC", "W/degC") else section
