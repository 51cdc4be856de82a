"""From a printed row to a parameter: numbers in unprefixed units, and every doubt written down."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from enum import IntEnum

from ...schema.formula import Formula
from ...schema.model import BOTH_WAYS, Doubt, DoubtCode, Expressions, Parameter, Section, Unread
from ...schema.units import Unit
from ..faults import report
from ..notation.quantity import Comma, Term, comma_habit, parse_cell
from ..notation.text import clean, is_blank
from ..notation.vocabulary import Vocabulary
from ..tables.row import Row
from .conditions import (
    Context,
    is_over_temperature,
    marks_in,
    own_conditions,
    settings_in,
    shared_conditions,
    temperature_in,
    without_marks,
)
from .doubled import undoubled
from .doubts import LEAST_CONFIDENCE, check_sign, in_order
from .row_units import RATIO, expected_unit, mend_unit, row_unit
from .sections import row_section
from .worded_bounds import bound_in_words

_ELECTRICAL_UNITS = ("V", "A", "s", "ohm", "W", "S", "F")
_CLOSING_SYMBOL = re.compile(
    r"(?:, ?|[ (]\(?(?=\w+\)$)|(?:[Vv]oltage|[Cc]urrent|ture|[压流度间]) ?)"
    r"([VIRTPt][A-Z][A-Za-z\d]{0,6}|T[a-z]{1,3})\)?$"
)
_SIGN_NOTES = (("typ", "of either sign"), ("min", BOTH_WAYS))
_WHOLE_RANGE = "over the full temperature range"
_NAME_END = 60  # Characters at the end of a name that may be its symbol.
_FEW_BARE_NUMBERS = 0.2  # Where more of a table's conditions are bare numbers, a 1 among them is no misread dash.
_EXPRESSION = re.compile(r"(?=.*[-+*×x/])[-+*×x/()\d. ]*(?:[VIRCTtf][A-Z_]{1,8}\d?[-+*×x/()\d. ]*(?:-[A-Z]+)?){1,3}V?")


class Place(IntEnum):
    """Where a text stands that may say whose a row is, the nearest first."""

    ROW = 0
    NOTE = 1
    COLUMN = 2
    GROUP = 3
    CAPTION = 4
    PROSE = 5


@dataclass(frozen=True, slots=True)
class Statement:
    """A parameter before it is fitted to one part. `formulas` and `percents` are bounds still to work out.

    `labels` are the texts around it, as printed. Which parts exist, and so what these mean, a later stage knows.
    """

    parameter: Parameter
    unit: Unit | None = None
    formulas: dict[str, Formula] = field(default_factory=dict)
    percents: dict[str, float] = field(default_factory=dict)
    own_conditions: tuple[str, ...] = ()
    labels: tuple[tuple[Place, str], ...] = ()
    in_catalogue: bool = False
    expected_unit: str | None = None

    def labels_at(self, place: Place) -> list[str]:
        """Its labels at one place."""
        return [text for own, text in self.labels if own is place]


def _terms(row: Row, comma: Comma, doubts: list[Doubt]) -> tuple[dict[str, Term], list[str]]:
    """The row's terms by bound, and the remarks that stood beside them."""
    terms: dict[str, Term] = {}
    remarks: list[str] = []
    texts = dict(row.values)
    tolerance = clean(texts.pop("tolerance", ""))
    low, high = (clean(texts.get(bound, "")) for bound in ("min", "max"))
    if high.startswith("±") and low[:1].isdigit() and low[-1].isalpha() and is_blank(texts.get("typ", "")):
        texts, tolerance = {"typ": low}, high  # A nominal value and its tolerance, under another table's columns.
    centre = next((column for column in ("typ", "value") if not is_blank(texts.get(column, ""))), None)
    if centre and tolerance.startswith("±") and all(is_blank(texts.get(bound, "")) for bound in ("min", "max")):
        texts[centre] += (row.unit if clean(texts[centre])[-1].isdigit() else "") + tolerance
    elif not is_blank(tolerance):
        remarks.append(tolerance)
    readings = {column: reading for column, text in texts.items() if (reading := parse_cell(text, comma)).terms}
    for column, reading in readings.items():
        if len(reading.terms) > 1 and any(named in readings and named != column for named, _ in reading.terms):
            terms[column] = Term(clean(row.values[column]), is_range=True)  # Such as a typical range between limits.
            continue
        remarks += [reading.remark] * bool(reading.remark)
        for named, term in reading.terms:
            bound = column if named == "value" or (len(reading.terms) == 1 and column != "value") else named
            if bound in terms:
                doubts.append(
                    Doubt(DoubtCode.AMBIGUOUS, f"both {terms[bound].text} and {term.text} are given as {bound}")
                )
            terms.setdefault(bound, term)
    return terms, remarks


def _name_lone_value(terms: dict[str, Term], row: Row, unit: Unit | None, section: Section, worded: str | None) -> None:
    """A lone rating is a maximum; a lone characteristic is as `worded`, or typical; ±12 as a limit is -12 to 12."""
    rated = section in (Section.ABSOLUTE_MAXIMUM, Section.ESD)
    at_least = list(terms) == ["min"] and "min" not in row.values and (terms["min"].number or 0) > 0
    if rated and unit != Unit("mm") and (list(terms) == ["typ"] or (at_least and unit and unit.base in ("W", "A"))):
        terms["value"] = terms.popitem()[1]  # What a part bears at the least is the most that it may be given.
    if "value" in terms:
        bound = "max" if rated else worded or ("max" if terms["value"].either_sign else "typ")
        free = next((b for b in (bound, "typ", "max", "min") if b not in terms), bound)
        terms.setdefault(free, terms.pop("value"))
    top = terms.get("max")
    if top and top.either_sign and top.number is not None and "min" not in terms:
        terms["min"] = replace(top, number=-top.number, either_sign=False)


def _is_expression(term: Term) -> bool:
    """A bound that depends on the circuit, such as `20 + 0.1 CB`, is whole as it stands."""
    return term.formula is not None or term.is_range or bool(_EXPRESSION.fullmatch(term.text))


def _scaled(term: Term, unit: Unit | None, expected: str | None, doubts: list[Doubt]) -> float | None:
    if term.number is None:
        if not _is_expression(term) and re.search(r"(?i)[\d\ufffd#∞]|^[-+]?(?:nan|inf)", term.text):
            doubts.append(Doubt(DoubtCode.UNREADABLE, f"{term.text} could not be read as a value"))
        return None
    if term.ambiguous:
        doubts.append(Doubt(DoubtCode.AMBIGUOUS, f"the comma of {term.text} is taken as thousands, but may be decimal"))
    own = mend_unit(term.unit, expected, term.text, []) if term.unit else unit or Unit("")
    own = unit if unit and unit.base == "deg" else own
    if unit and own.base and own.base != unit.base:
        doubts.append(Doubt(DoubtCode.UNIT_MISMATCH, f"{term.text} is not in the row's unit, {unit.base}"))
        return None
    if term.unit and not own.base and unit:
        own = Unit(unit.base, own.power if own.power == unit.power else own.power + unit.power)
    return own.scale(term.number)


def _symbol(row: Row) -> str:
    """The symbol without the gap before its subscript. Where it has no column, it may close the name."""
    if row.symbol:
        listed = re.sub(r"(?<=[A-Z]{2})\n(?=V[A-Z])", ", ", row.symbol) if row.symbol[0] == "V" else row.symbol
        return re.sub(r"(?<!,) (?=\S{1,7}$)|(?<=^\w) ", "", re.sub(r"^\d+\.\d+ ", "", without_marks(listed)))
    closing = _CLOSING_SYMBOL.search(without_marks(row.name)[-_NAME_END:])
    return closing[1] if closing else ""


def _statement(row: Row, context: Context, comma: Comma, vocabulary: Vocabulary) -> Statement:
    name, symbol = without_marks(row.name), _symbol(row)
    doubts = list(row.doubts)
    terms, remarks = _terms(row, comma, doubts)
    expected, sure = expected_unit(name, symbol, vocabulary)
    unit = row_unit(row, terms, expected, doubts)
    if unit is None and expected and any(t.formula and t.formula.factor != 1 for t in terms.values()):
        unit = Unit(expected)  # Multiples of a set value have its unit.
    unit = unit and mend_unit(unit, expected, clean(row.unit), doubts, sure=sure)
    section = row_section(row, unit.base if unit else None, context.section, vocabulary)
    lone = list(terms) == ["value"]
    said = bound_in_words(row, context.caption, vocabulary) if "value" in terms else None
    _name_lone_value(terms, row, unit, section, said)
    relative = {
        b: t for b, t in terms.items() if t.unit == Unit("%") and unit and unit.base != "%" and t.number is not None
    }
    values = {b: _scaled(t, unit, expected, doubts) for b, t in terms.items() if b not in relative}
    if unit is None and expected and any(value is not None for value in values.values()) and not RATIO.search(name):
        doubts.append(Doubt(DoubtCode.UNIT_MISSING, "no unit is given"))
    if row.confidence is not None and row.confidence < LEAST_CONFIDENCE:
        doubts.append(Doubt(DoubtCode.LOW_CONFIDENCE, f"OCR is only {row.confidence:.0%} sure of a value or the unit"))
    worded = {bound: term.text for bound, term in terms.items() if values.get(bound) is None}
    own, group = own_conditions((*row.conditions, *remarks), vocabulary), without_marks(row.group)
    variant = (row.variant,) if row.variant and not context.is_catalogue else ()
    wide = is_over_temperature((*row.conditions, *variant), vocabulary)
    caption = context.of_limits if "min" in terms or "max" in terms else context.caption
    by_caption = caption is not context.caption and not any(map(temperature_in, (*own, *settings_in(caption))))
    by_mark = wide or by_caption or (row.bold and context.bold_is_wide)
    if by_mark and not is_over_temperature((*own, *variant), vocabulary):
        own, wide = (*own, _WHOLE_RANGE), True
    headings = (group, *map(without_marks, row.above[::-1]))
    shared, temperature = shared_conditions(
        (*own, *variant), name if unit != Unit("degC") else "", headings, caption, wide=wide
    )
    marks = marks_in((row.name, row.symbol, row.group, *row.conditions, *row.values.values())) if context.notes else ()
    notes = [context.notes[mark] for mark in sorted(marks) if mark in context.notes]
    labels = [(Place.ROW, "; ".join(own)), (Place.ROW, name), *((Place.NOTE, note) for note in notes)]
    labels += [(Place.COLUMN, row.variant), *((Place.GROUP, text) for text in headings)]
    labels += [(Place.CAPTION, text) for text in context.caption]
    misfit = sure and unit is not None and unit.base != expected and unit.base in _ELECTRICAL_UNITS
    parameter = Parameter(
        section=section,
        name=name,
        symbol=(re.sub("^l(?=[A-Za-z])", "I", symbol) if unit and unit.base == "A" else symbol) or None,
        min=values.get("min"),
        typ=values.get("typ"),
        max=values.get("max"),
        unit=unit.base if unit else None,
        conditions=(*own, *variant, *shared),
        needs_review=bool(doubts),
        evidence=row.location.evidence(
            [" ".join(text.split()) for text in (*row.values.values(), row.unit) if text], row.confidence
        ),
        doubts=tuple(dict.fromkeys(doubts)),
        expressions=Expressions(**worded) if worded else None,
        temperature=temperature,
        group=group or None,
        by_design=any("by_design" in vocabulary["rows"].found(note) for note in notes),
        unheaded=lone and not said and list(terms) == ["typ"],
        notes=tuple(note for bound, note in _SIGN_NOTES if bound in terms and terms[bound].either_sign),
    )
    return Statement(
        parameter=check_sign(in_order(parameter), vocabulary),
        unit=unit,
        formulas={bound: term.formula for bound, term in terms.items() if term.formula},
        percents={bound: float(term.number or 0) for bound, term in relative.items()},
        own_conditions=own,
        labels=tuple(label for label in labels if label[1]),
        in_catalogue=context.is_catalogue,
        expected_unit=expected if misfit else None,
    )


def _tell_apart_by_notes(rows: Sequence[Row]) -> None:
    """Rows that differ in nothing but their footnotes, as for two ways of mounting, have those as conditions."""
    alike: dict[object, list[Row]] = defaultdict(list)
    for row in rows:
        conditions = filter(None, map(without_marks, row.conditions))
        alike[without_marks(row.name), row.symbol, row.variant, row.group, *conditions].append(row)
    for own in (own for own in alike.values() if len(own) > 1):
        marks = [", ".join(sorted(marks_in((row.name, *row.conditions)))) for row in own]
        if len(set(marks)) == len(own):
            for row, mark in zip(own, marks, strict=True):
                row.conditions = [*row.conditions, f"as in note {mark}"] if mark else row.conditions


def read_statements(
    rows: Sequence[Row], context: Context, unread: list[Unread], vocabulary: Vocabulary
) -> Iterator[Statement]:
    """The statements of one table. A row on which chipx fails goes to `unread`."""
    _tell_apart_by_notes(rows)
    comma = comma_habit(text for row in rows for text in row.values.values())
    numbered = sum(bool(row.conditions) and clean(row.conditions[0]).isdigit() for row in rows)
    dashes_as_ones = any(row.conditions == ["1"] for row in rows) and numbered < _FEW_BARE_NUMBERS * len(rows)
    for row in rows:
        if dashes_as_ones and "1" in row.values.values():
            row.doubts.append(
                Doubt(DoubtCode.AMBIGUOUS, "its 1 may be a misread dash, as one in this table's conditions is")
            )
        try:
            yield from [_statement(part, context, comma, vocabulary) for part in undoubled(row)]
        except Exception as fault:
            unread.append(report(fault, "row", row.location.evidence()))
