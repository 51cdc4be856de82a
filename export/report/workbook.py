"""The report as CSV and as a workbook."""

from collections.abc import Sequence
from dataclasses import replace

from ...compare.alternates.table import OUTSIDE, Relation, Value
from ...compare.result import Comparison
from ...compare.words import Words
from ...schema.model import BOUNDS
from ..spreadsheet import Cell, Sheet, csv_bytes, xlsx_bytes
from . import record, tables, view

_OUTSIDE_FILL, _OPEN_FILL, _WITHIN_FILL = "#FCE3D3", "#FFF5CC", "#E2F3E5"


def csv(comparison: Comparison) -> bytes:
    """The side-by-side table in unprefixed units. Its first line has the verdicts, in the relation columns."""
    header, lines = comparison.to_table()
    verdicts = {f"{candidate.part} relation": candidate.verdict.value for candidate in comparison.candidates}
    verdicts |= {"section": "verdict", "label": view.labels(comparison.language)("head.verdict")}
    return csv_bytes([header, [verdicts.get(title) for title in header], *lines])


def sheet_of(table: tables.Table) -> Sheet:
    """A plain table as a worksheet, its notes below it."""
    return Sheet(table.title, table.header or [table.title], [*table.rows, *([note] for note in table.notes)])


def sheets_of(found: Sequence[tables.Table], words: Words) -> list[Sheet]:
    """A worksheet for each table that has something to say. The last also names the program."""
    *others, last = (table for table in found if table.rows or table.notes)
    return [sheet_of(table) for table in (*others, replace(last, notes=[*last.notes, record.notice(words)]))]


def _fill(value: Value) -> str | None:
    if value.relation in (Relation.UNKNOWN, Relation.MISSING) or (value.parameter and value.parameter.needs_review):
        return _OPEN_FILL
    if value.relation in OUTSIDE:
        return _OUTSIDE_FILL
    return _WITHIN_FILL if value.relation in (Relation.INSIDE, Relation.BETTER) else None


def _status(value: Value, words: Words) -> str:
    texts = [words(f"relation.{value.relation}")] if value.relation else []
    texts += [words("mark.review")] if value.parameter and value.parameter.needs_review else []
    return words.join(texts + ([words("mark.conditions")] if value.conditions_differ else []))


def _parameters(comparison: Comparison, words: Words) -> Sheet:
    header = [words("head.parameter"), words("head.section"), words("head.unit")]
    header += [f"{name} {words(f'head.{field}')}" for name in comparison.names for field in (*BOUNDS, "remarks")]
    lines = []
    fills: dict[tuple[int, int], str] = {}
    for index, row in enumerate(comparison.rows):
        shown = view.shown(row)
        line: list[Cell] = [row.label, words(f"section.{row.section}"), shown.unit]
        for value, texts in zip(row.values, shown.bounds, strict=True):
            entry = value.parameter
            numbers = entry.values if entry and entry.unit == row.unit else (None, None, None)
            cells: list[Cell] = [t if n is None else float(t) for n, t in zip(numbers, texts, strict=True)]
            if fill := _fill(value):
                fills |= {(index, len(line) + offset): fill for offset in range(len(cells) + 1)}
            line += [*cells, _status(value, words)]
        lines.append(line)
    return Sheet(words("title.parameters"), header, lines, frozen_columns=3, fills=fills)


def xlsx(comparison: Comparison) -> bytes:
    """A sheet for each part of the report that has content, the verdicts first."""
    words = view.labels(comparison.language)
    rest = [
        tables.revisions(comparison, words),
        tables.margins(comparison, words),
        record.assumptions(comparison.application, comparison.assumptions, words),
        tables.pinouts(comparison, words),
        record.findings(comparison.findings, words),
        tables.verification(comparison, words),
        tables.scenarios(comparison, words),
        tables.sources(comparison, words),
        tables.not_compared(comparison, words),
        *record.closing(view.named(comparison), words),
    ]
    first = [sheet_of(tables.verdicts(comparison, words)), _parameters(comparison, words)]
    return xlsx_bytes(first + sheets_of(rest, words))
