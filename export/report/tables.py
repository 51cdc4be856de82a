"""A comparison as plain tables, for Markdown and workbooks."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...compare.alternates.candidate import Bearing
from ...compare.requirement.text import conditions_text
from ...compare.result import Comparison
from ...compare.words import Words
from ..spreadsheet import Cell
from . import cards, view


@dataclass(frozen=True, slots=True)
class Table:
    """`notes` stand above the table, or in its place where it has no rows."""

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    notes: Sequence[str] = ()


def titled(words: Words, title: str, heads: str, rows: Sequence[Sequence[Cell]], *notes: str) -> Table:
    """A table whose title and heads are names of labels."""
    return Table(words(f"title.{title}"), [words(f"head.{head}") for head in heads.split()], rows, notes)


def verdicts(comparison: Comparison, words: Words) -> Table:
    """One line for each part, with its points."""
    judged = [
        (c.verdict.value, cards.two_answers(c, words), "\n".join(point.message for point in c.points))
        for c in comparison.candidates
    ]
    rows = [
        [
            column.name,
            view.verdict_text(comparison, column.name, verdict, words),
            words.join(view.description(column, words)),
            points,
            answers,
        ]
        for column, (verdict, answers, points) in zip(comparison.columns, [("reference", "", ""), *judged], strict=True)
    ]
    best = filter(None, [cards.best(comparison, words)])
    return titled(words, "verdicts", "part verdict package reasons answers", rows, *best)


def revisions(comparison: Comparison, words: Words) -> Table:
    """What changed from each revision to the next."""
    notes = [
        f"{view.revision_title(revision, words)}: {line}"
        for revision in comparison.revisions
        for line in view.revision_summary(revision, words)
    ]
    rows = [
        [
            r.new.revision or r.new.file,
            c.label,
            words(f"change.{c.kind}"),
            c.old,
            c.new,
            view.changed_parts(c.parts, r, words),
        ]
        for r in comparison.revisions
        for c in r.changes
    ]
    return titled(words, "revisions", "revision parameter change old new parts", rows, *notes)


def margins(comparison: Comparison, words: Words) -> Table:
    """Each check of each part in the application."""
    rows = [
        [
            m.part,
            words(f"question.{m.question}"),
            m.label,
            words(f"outcome.{m.outcome}"),
            view.margin_text(m),
            m.message,
        ]
        for m in comparison.margins
    ]
    return titled(words, "margins", "part question check outcome margin basis", rows)


def pinouts(comparison: Comparison, words: Words) -> Table:
    """Pins down, packages across. A pin that conflicts with the reference's is marked."""
    found = [pinout for pinout in view.pinouts(comparison) if pinout.package.pins]

    def cell(pinout: view.Pinout, number: str) -> str:
        pins = (f"{pin.name} ({words(f'role.{pin.role}')})" for pin in pinout.package.pins if pin.number == number)
        return next(pins, "") + (" ≠" if number in pinout.conflicts else "")

    header = [words("head.pin"), *(f"{p.part} {p.package.name or ''}".strip() for p in found)]
    rows = [[number, *(cell(pinout, number) for pinout in found)] for number in view.pin_numbers(found)]
    notes = [
        words("text.named", name=name, text=remark)
        for name, pinout in zip(header[1:], found, strict=True)
        for remark in view.pinout_remarks(pinout.package, words)
    ]
    return Table(words("title.pinouts"), header, rows, notes)


def conditions(comparison: Comparison, words: Words) -> Table:
    """The test conditions of the rows in which they differ."""
    lines = [
        [row.label, *(conditions_text(value.parameter) if value.parameter else "" for value in row.values)]
        for row in comparison.rows
        if any(value.conditions_differ for value in row.values)
    ]
    return Table(words("title.conditions"), [words("head.parameter"), *comparison.names], lines)


def not_compared(comparison: Comparison, words: Words) -> Table:
    """For each candidate what its verdict leaves open, and what no comparison of datasheets covers."""
    gaps = {c.part: [note.message for note in c.notes if note.bearing is Bearing.NOTE] for c in comparison.candidates}
    rows = [[part, "\n".join(texts)] for part, texts in gaps.items() if texts]
    notes = [words("text.never_compared")]
    if comparison.application is None and comparison.columns[0].fets:
        notes.append(words("text.no_application"))
    return titled(words, "not_compared", "part reasons", rows, *notes)


def verification(comparison: Comparison, words: Words) -> Table:
    """How each part's documented behaviour fared in the simulator."""
    header = [words(f"head.{name}") for name in ("part", "protections", "failures")]
    rows = [[s.part, s.no_model or s.line, "\n".join(view.failure_texts(s, words))] for s in comparison.verification]
    return Table(words("title.behaviour"), header, rows if view.simulated(comparison) else [])


def scenarios(comparison: Comparison, words: Words) -> Table:
    """The reference, and each part that behaves otherwise."""
    rows = [
        [difference.scenario, outcome.part, outcome.summary]
        for difference in comparison.scenarios
        for index, outcome in enumerate(difference.outcomes)
        if outcome.differs or not index
    ]
    notes = [view.scenario_note(comparison, words)] if rows else []
    return titled(words, "scenarios", "scenario part events", rows, *notes)


def sources(comparison: Comparison, words: Words) -> Table:
    """Where each value stands, and how it was printed."""
    lines = [
        [
            row.label,
            column.name,
            column.parameter_set.source.file,
            view.place(entry.evidence, words),
            " | ".join(filter(None, (entry.name, entry.symbol, *entry.evidence.cells))),
            conditions_text(entry),
            "; ".join(view.remarks(value, words)),
        ]
        for row in comparison.rows
        for column, value in zip(comparison.columns, row.values, strict=True)
        if (entry := value.parameter)
    ]
    return titled(words, "sources", "parameter part file place printed conditions remarks", lines)
