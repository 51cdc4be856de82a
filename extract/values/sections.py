"""A table's role, from its content as well as its title: titles are missing, or wrong, or cover two sections."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

from ...schema.model import Doubt, DoubtCode, Section
from ...schema.units import Unit, parse_unit
from ..notation.quantity import has_number, parse_cell
from ..notation.text import clean
from ..notation.vocabulary import Vocabulary
from ..tables.columns import BOUND_ROLES, Role
from ..tables.row import Row
from ..tables.sheet import Sheet
from ..tables.titles import SECTION_TITLES, joins_sections

# Shares of a table's rows.
_LEAST_WITH_UNITS = 0.3  # With fewer, an untitled table is of codes, bits or dimensions.
_MOST_DESIGNATORS = 0.6  # More rows named R1, C2 make a list of components.
_MOSTLY_PASSIVES = 0.7  # As do resistances and capacitances together.
_FEW_TYPICAL = 0.2  # Ratings have no typical values, but for a thermal resistance or two.
_MOSTLY = 0.5
_MOSTLY_ELECTRICAL = 0.55  # What outweighs a title that speaks of something else.
# Numbers of rows.
_SHORT_RATINGS = 12  # An untitled table this short with a storage range is the ratings, whatever its columns.
_LONG_RATINGS = 15  # A longer one under an electrical title only lists the storage range among the rest.
_SHORT_CONDITIONS = 8  # A table this short may still be under the last table's title.
_STRAY_TYPICAL = 4  # Ratings that a converter or a merged cell has put under Typ.
_TELLING_ROWS = 3  # Fewer say too little to outweigh a title.
_MICRO = -6  # A current printed in this power of ten or less is a leakage, not a rating.

_COMPONENT = re.compile(r"(?:[RCLD]|FET|M|Q)\d{1,2}(?:\b|$)")
_GAIN = re.compile(r"[hH] ?FE\b")  # It has no unit.
_ELECTRICAL_UNITS = ("V", "A", "s", "S", "Hz")
_MEASURED_UNITS = ("F", "s", "C", "Hz", "S", "ohm")
_RATED_UNITS = ("W", "degC", "W/degC")
_KINDS_BY_UNIT = {"V": ("rated_voltage", "measured_voltage"), "A": ("rated_current", "surge", "measured_current")}


def _unit_of(row: Row) -> Unit | None:
    own = (term.unit for text in row.values.values() for _, term in parse_cell(text).terms if term.unit)
    unit = parse_unit(clean(row.unit)) or next(own, None)
    return Unit("degC") if unit == Unit("C") else unit  # A whole coulomb is a degree sign that was lost.


def _names_its_bound(row: Row) -> bool:
    """As `550 min` does."""
    return any([bound for bound, _ in parse_cell(text).terms] in (["min"], ["typ"]) for text in row.values.values())


def _is_storage_range(row: Row, vocabulary: Vocabulary) -> bool:
    """The storage temperature is always a rating. (A transistor's storage time is not.)"""
    text = f"{row.name} {row.symbol}"
    return "storage" in vocabulary["rows"].found(text) and "s" not in vocabulary["quantities"].found(text)


@dataclass(frozen=True, slots=True)
class _Content:
    """What a table holds. The numbers count rows."""

    rows: int
    typical: int
    tested: int
    units: tuple[str, ...]
    has_bounds: bool
    has_limits: bool
    has_typ: bool
    has_storage: bool

    @classmethod
    def of(cls, sheet: Sheet, rows: Sequence[Row], vocabulary: Vocabulary) -> "_Content":
        roles = {column.role for column in sheet.columns}
        return cls(
            rows=len(rows),
            typical=sum(has_number(row.values.get("typ", "")) for row in rows),
            tested=sum(bool(row.conditions) for row in rows),
            units=tuple(unit.base for row in rows if (unit := _unit_of(row))),
            has_bounds=not roles.isdisjoint(BOUND_ROLES),
            has_limits=not roles.isdisjoint(BOUND_ROLES) or any(map(_names_its_bound, rows)),
            has_typ=Role.TYP in roles,
            has_storage=any(_is_storage_range(row, vocabulary) for row in rows),
        )


def _is_of_chip(sheet: Sheet, rows: Sequence[Row], content: _Content, vocabulary: Vocabulary) -> bool:
    """External components and package dimensions have min, typ and max too."""
    if "component" in vocabulary["rows"].found(sheet.header):
        return False
    if content.has_bounds and all(_GAIN.match(row.symbol or row.name) for row in rows):
        return True
    if sheet.own_title and sheet.title in SECTION_TITLES:
        return bool(content.units)
    designators = sum(bool(_COMPONENT.match(clean(row.symbol or row.name))) for row in rows)
    passive = [unit for unit in content.units if unit in ("ohm", "F", "H")]
    mixed_passives = len(passive) > _MOSTLY_PASSIVES * len(rows) and len(set(passive)) > 1 and designators > 0
    has_units = len(content.units) > _LEAST_WITH_UNITS * len(rows)
    return has_units and designators <= _MOST_DESIGNATORS * len(rows) and not mixed_passives


def _looks_like_ratings(sheet: Sheet, content: _Content) -> bool:
    """The storage range among values that are not typical ones."""
    is_short = content.rows < _SHORT_RATINGS and not sheet.own_title
    few_typical = content.typical <= _FEW_TYPICAL * content.rows or is_short
    return content.has_storage and few_typical and (sheet.title != "electrical" or content.rows < _LONG_RATINGS)


def _bears_out_ratings_title(sheet: Sheet, content: _Content) -> bool:
    """The characteristics often follow the ratings under a title that is a picture, or is not known."""
    if content.tested > _MOSTLY * content.rows and content.has_limits and not sheet.own_title:
        return False
    few_typical = content.typical < max(_STRAY_TYPICAL, _MOSTLY * content.rows)
    return content.has_storage or not content.has_typ or (sheet.own_title and few_typical)


def _is_mostly_electrical(content: _Content) -> bool:
    count = sum(unit in _ELECTRICAL_UNITS for unit in content.units)
    return count >= _TELLING_ROWS and count > _MOSTLY_ELECTRICAL * content.rows


def _titled_section(sheet: Sheet, content: _Content) -> Section | None:
    """The section that the title names, unless the rows gainsay it."""
    if sheet.title == "absolute_maximum":
        return Section.ABSOLUTE_MAXIMUM if _bears_out_ratings_title(sheet, content) else None
    if sheet.title == "recommended":
        is_more = content.rows < _SHORT_CONDITIONS and content.typical < _MOSTLY * content.rows
        return Section.RECOMMENDED if sheet.own_title or is_more else None
    if sheet.title in ("thermal", "esd"):
        is_electrical = sheet.title == "thermal" and content.has_bounds and _is_mostly_electrical(content)
        return Section(sheet.title) if (sheet.own_title or not content.has_bounds) and not is_electrical else None
    return Section.ELECTRICAL if sheet.title == "electrical" else None


def _table_section(sheet: Sheet, rows: Sequence[Row], content: _Content, vocabulary: Vocabulary) -> Section | None:
    titled = _titled_section(sheet, content)
    if sheet.own_title and titled in (Section.RECOMMENDED, Section.THERMAL, Section.ESD):
        return titled
    named_in_header = "absolute_maximum" in vocabulary["titles"].found(sheet.header) and not content.has_typ
    withstood = all("avalanche" in vocabulary["row_kinds"].found(row.name) for row in rows) and not content.has_bounds
    if named_in_header or withstood or _looks_like_ratings(sheet, content):
        return Section.ABSOLUTE_MAXIMUM
    if sheet.title == "other" and sheet.own_title:
        is_tested = {Role.SYMBOL, Role.CONDITIONS} <= {column.role for column in sheet.columns}
        return Section.ELECTRICAL if content.has_bounds and (is_tested or _is_mostly_electrical(content)) else None
    if titled or content.has_limits:
        return titled or Section.ELECTRICAL
    if not any(column.role is Role.UNIT for column in sheet.columns):
        return None
    for row in rows:
        row.doubts.append(Doubt(DoubtCode.AMBIGUOUS, "its table has no title and no bounds; taken as a typical value"))
    return Section.ELECTRICAL


def _kind_of(row: Row, vocabulary: Vocabulary) -> str | None:
    """What a diode's row is, by its unit and the first words of its name that fit the unit."""
    unit = _unit_of(row)
    named = vocabulary["row_kinds"].found(f"{row.name} {row.symbol}")
    if unit is None or "\ufffd" in row.unit:
        return next((kind for kind in named[:1] if kind.startswith("measured")), None)
    if unit.base in _MEASURED_UNITS:
        return "measured" if "soldering" not in named else None
    if unit.base == "A" and unit.power <= _MICRO:
        return "measured_current"
    found = [kind for kind in named if kind in _KINDS_BY_UNIT.get(unit.base, ())]
    return "surge" if "surge" in found else next(iter(found), "rated" if unit.base in _RATED_UNITS else None)


def _spans_a_family(row: Row, vocabulary: Vocabulary) -> bool:
    """A reverse voltage of `60 to 100` is that of the lowest part and of the highest, and no rating of either."""
    bounds = dict(parse_cell(row.values.get("value", "")).terms)
    is_range = "min" in bounds and "max" in bounds and (bounds["min"].number or 0) > 0
    return is_range and _kind_of(row, vocabulary) == "rated_voltage"


def are_rated_voltages(rows: Sequence[Row], vocabulary: Vocabulary) -> bool:
    """Whether a list of parts gives nothing but the voltages that they bear."""
    return all(_kind_of(row, vocabulary) == "rated_voltage" for row in rows)


def runs_of(
    rows: Sequence[Row], section: Section, vocabulary: Vocabulary, *, announced: bool
) -> list[tuple[Section, list[Row]]]:
    """Diodes have one table for both: voltages and currents that they bear are ratings, what is measured is not.

    A title may have `announced` both for a table of ratings.
    """
    may_mix = section in (Section.ABSOLUTE_MAXIMUM, Section.ELECTRICAL)
    kinds = [_kind_of(row, vocabulary) if may_mix else None for row in rows]
    for index, (above, row) in enumerate(pairwise(rows), 1):
        if not kinds[index] and not row.symbol and row.unit and row.unit == above.unit:
            kinds[index] = kinds[index - 1]  # The second line of a name that wraps beside two values.
    if section is Section.ABSOLUTE_MAXIMUM:
        is_mixed = announced or {*kinds} >= {"rated_voltage", "measured_voltage", "measured_current"}
    else:
        is_mixed = "surge" in kinds and "rated_voltage" in kinds
        is_mixed |= {*kinds} >= {"surge", "rated_current"} and all(list(row.values) == ["value"] for row in rows)

    def own(kind: str | None) -> Section:
        if kind is None or not is_mixed:
            return section
        return Section.ELECTRICAL if kind.startswith("measured") else Section.ABSOLUTE_MAXIMUM

    runs = groupby(zip(kinds, rows, strict=True), key=lambda pair: own(pair[0]))
    return [(its, [row for _, row in run]) for its, run in runs]


def sections_of(sheet: Sheet, rows: Sequence[Row], vocabulary: Vocabulary) -> list[tuple[Section, list[Row]]]:
    """A table's rows in runs of one section; none for a table that is not about the chip."""
    section = _section_of(sheet, rows, vocabulary)
    if section is None:
        return []
    if joined := any(joins_sections(text, vocabulary) for text in sheet.caption):
        rows = [row for row in rows if not _spans_a_family(row, vocabulary)]
    return runs_of(rows, section, vocabulary, announced=joined or (sheet.title == "electrical" and sheet.own_title))


def _section_of(sheet: Sheet, rows: Sequence[Row], vocabulary: Vocabulary) -> Section | None:
    """The section of a table as a whole; None for a table that is not about the chip."""
    content = _Content.of(sheet, rows, vocabulary)
    if not rows or not _is_of_chip(sheet, rows, content, vocabulary):
        return None
    return _table_section(sheet, rows, content, vocabulary)


def row_section(row: Row, unit: str | None, section: Section, vocabulary: Vocabulary) -> Section:
    """Thermal resistance and ESD levels stand in any table; ratings stand in thermal ones."""
    if unit == "degC/W":
        return Section.THERMAL
    if "esd" in vocabulary["rows"].found(f"{row.name} {row.symbol}") and (
        section is not Section.ELECTRICAL or re.search("k|K|000", row.unit + "".join(row.values.values()))
    ):
        return Section.ESD
    if section is Section.THERMAL and unit in _RATED_UNITS:
        is_threshold = "threshold" in vocabulary["row_kinds"].found(row.name)
        return Section.ELECTRICAL if is_threshold else Section.ABSOLUTE_MAXIMUM
    return section
