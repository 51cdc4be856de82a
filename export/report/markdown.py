"""The report in GitHub-flavoured Markdown."""

import re
from collections.abc import Iterator, Sequence

from ...compare.alternates.table import ComparedRow
from ...compare.result import Comparison
from ...compare.words import Words
from ...schema.printable import printable
from ..spreadsheet import Cell
from . import cards, record, tables, view

_ENTITIES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;"})
_MARKUP = re.compile(r"[\\`*\[\]|~$]|(?<![^\W_])_|_(?![^\W_])|^[#+-](?=[\s#])")


def escape(cell: Cell) -> str:
    """Text that no renderer takes for markup, HTML, mathematics or a table's edge."""
    text = printable("" if cell is None else str(cell)).translate(_ENTITIES)
    return _MARKUP.sub(r"\\\g<0>", text).replace("\n", "<br>")


def table_lines(table: tables.Table) -> Iterator[str]:
    """A titled table; nothing where it has nothing to say."""
    if not (table.rows or table.notes):
        return
    yield f"## {escape(table.title)}\n"
    yield from (f"{escape(note)}\n" for note in table.notes)
    if table.rows:
        for cells in (table.header, ["---"] * len(table.header), *table.rows):
            yield "| " + " | ".join(map(escape, cells)) + " |"
        yield ""


def _verdict_lines(comparison: Comparison, words: Words) -> Iterator[str]:
    yield f"## {words('title.verdicts')}\n"
    verdicts = [view.verdict_text(comparison, c.part, c.verdict, words) for c in comparison.candidates]
    for candidate, verdict in zip(comparison.candidates, verdicts, strict=True):
        answers = cards.two_answers(candidate, words)
        yield f"- **{escape(candidate.part)}**: {verdict} (`{candidate.verdict}`); {answers}"
    yield from ["", f"{escape(best)}\n"] if (best := cards.best(comparison, words)) else [""]
    for candidate, verdict in zip(comparison.candidates, verdicts, strict=True):
        if candidate.points:
            yield f"### {escape(candidate.part)}: {verdict}\n"
            yield from (f"- {escape(point.message)}" for point in candidate.points)
            yield ""


def _parameter_tables(comparison: Comparison, words: Words) -> Iterator[tables.Table]:
    header = [words("head.parameter"), words("head.unit"), *comparison.names]
    bounds = " / ".join(words(f"head.{bound}") for bound in ("min", "typ", "max"))
    for section, own in view.groups(comparison.rows).items():
        note = "; ".join([bounds, *(" ".join(pair) for pair in view.legend(own, words))])
        yield tables.Table(words(f"section.{section}"), header, [_parameter_line(row) for row in own], [note])


def _parameter_line(row: ComparedRow) -> list[Cell]:
    shown = view.shown(row)
    cells = (
        f"{' / '.join(text or '-' for text in bounds)} {view.marks(value)}".strip() if value.parameter else ""
        for bounds, value in zip(shown.bounds, row.values, strict=True)
    )
    return [row.label, shown.unit, *cells]


def markdown(comparison: Comparison) -> str:
    """The whole report."""
    words = view.labels(comparison.language)
    sections = [
        tables.revisions(comparison, words),
        tables.margins(comparison, words),
        record.assumptions(comparison.application, comparison.assumptions, words),
        *_parameter_tables(comparison, words),
        tables.conditions(comparison, words),
        tables.pinouts(comparison, words),
        record.findings(comparison.findings, words),
        tables.verification(comparison, words),
        tables.scenarios(comparison, words),
        tables.not_compared(comparison, words),
        *record.closing(view.named(comparison), words),
    ]
    title = words("title.report", reference=comparison.reference)
    return document(title, sections, words, list(_verdict_lines(comparison, words)))


def document(title: str, sections: Sequence[tables.Table], words: Words, opening: Sequence[str] = ()) -> str:
    """Tables under a title, after the finished lines of `opening`."""
    lines = [f"# {escape(title)}\n", *opening, *(line for section in sections for line in table_lines(section))]
    return "\n".join([*lines, record.notice(words), ""])
