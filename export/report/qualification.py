"""A qualification as terminal text and as plain tables."""

from collections.abc import Iterator
from dataclasses import dataclass

from rich.cells import cell_len
from rich.text import Text

from ...compare.pack.figures import Outcome
from ...compare.pack.margins import Margin
from ...compare.pack.qualification import Decision, Qualification, Qualified
from ...compare.requirement.text import conditions_text
from ...compare.words import Words
from ...schema.model import Parameter, ParameterSet
from ...schema.units import format_limits
from ..spreadsheet import Cell
from . import record, view
from .layout import clean, heading, pad, paragraph
from .tables import Table, titled
from .terminal import OUTCOME_STYLES, finding_lines

_DECISION_STYLES = {Decision.APPROVE: "bold green", Decision.UNKNOWN: "bold yellow", Decision.REJECT: "bold red"}
_FEW_PARTS = 2  # For more than this many, the terminal spells out only the checks that do not pass.


@dataclass(frozen=True, slots=True)
class Used:
    """A row that a check rests on, and its part."""

    part: str
    parameter_set: ParameterSet
    row: Parameter


def title(qualification: Qualification, words: Words) -> str:
    """The report's heading."""
    return words("title.qualification", name=qualification.application.name or words("text.product"))


def named(qualification: Qualification) -> record.Named:
    """The protectors, then the FET."""
    fet = qualification.fet
    return [(part.part, part.parameter_set) for part in qualification.parts] + ([(fet.part, fet)] if fet else [])


def pack_name(part: Qualified, qualification: Qualification) -> str:
    """`XY100 + XY120`, or the protector alone where no FET was used."""
    return f"{part.part} + {qualification.fet.part}" if qualification.fet and part.assessment.fet_rows else part.part


def answers(qualification: Qualification, words: Words) -> list[str]:
    """Each protector's decision in a few words."""
    return [
        words("text.named", name=pack_name(part, qualification), text=words(f"decision.{part.decision}"))
        for part in qualification.parts
    ]


def used(qualification: Qualification) -> list[Used]:
    """The rows behind the checks, in the order of their datasheets."""
    wanted = [set(part.assessment.rows) for part in qualification.parts]
    wanted.append({row for part in qualification.parts for row in part.assessment.fet_rows})
    return [
        Used(name, parameter_set, row)
        for (name, parameter_set), rows in zip(named(qualification), wanted, strict=False)
        for row in parameter_set.parameters
        if row in rows
    ]


def numbers(margin: Margin) -> tuple[str, str, str]:
    """The worst case, the limit and the margin, each empty where it is not known."""
    return view.figure(margin.worst, margin.unit), view.figure(margin.limit, margin.unit), view.margin_text(margin)


def tables(qualification: Qualification, words: Words) -> list[Table]:
    """The whole report, for Markdown and workbooks."""
    decisions = [
        [pack_name(part, qualification), words(f"decision.{part.decision}"), words(f"meaning.{part.decision}")]
        for part in qualification.parts
    ]
    checks = [[m.part, m.label, words(f"outcome.{m.outcome}"), *numbers(m), m.message] for m in qualification.checks]
    values = [
        [
            value.part,
            view.row_label(value.row, value.parameter_set, words),
            format_limits(value.row.values, value.row.unit),
            conditions_text(value.row),
            view.place(value.row.evidence, words),
            "; ".join(view.row_remarks(value.row, words)),
        ]
        for value in used(qualification)
    ]
    return [
        titled(words, "decision", "part decision remarks", decisions),
        titled(words, "checks", "part check outcome worst limit margin basis", checks),
        record.assumptions(qualification.application, qualification.assumptions, words),
        titled(words, "used", "part parameter limits conditions place remarks", values),
        record.findings(qualification.findings, words),
        *record.closing(named(qualification), words),
    ]


def check_lines(qualification: Qualification) -> list[list[Cell]]:
    """A header, then each check in unprefixed units."""
    return [
        ["part", "decision", "check", "status", "worst", "limit", "margin", "unit", "message"],
        *(
            [m.part, part.decision.value, m.check, m.outcome.value, m.worst, m.limit, m.margin, m.unit, m.message]
            for part in qualification.parts
            for m in part.assessment.margins
        ),
    ]


def _checks(part: Qualified, words: Words, width: int, everything: bool) -> Iterator[Text]:
    margins = [m for m in part.assessment.margins if everything or m.outcome is not Outcome.PASS]
    outcome_width = max(cell_len(words(f"outcome.{outcome}")) for outcome in Outcome) + 1
    label_width = max((cell_len(m.label) for m in margins), default=0) + 2
    for index, m in enumerate(margins):
        if not index or m.question is not margins[index - 1].question:
            yield Text(f"  {words(f'question.{m.question}')}", "bold")
        outcome = (pad(words(f"outcome.{m.outcome}"), outcome_width), OUTCOME_STYLES[m.outcome])
        line = Text.assemble("    ", outcome, pad(m.label, label_width), view.margin_text(m))
        line.rstrip()
        yield line
        yield from paragraph(m.message, width, " " * (4 + outcome_width), "dim" * (m.outcome is Outcome.PASS))


def terminal(qualification: Qualification, width: int, *, everything: bool = False) -> Text:
    """The decision first, in lines of at most `width` columns."""
    words, decision = view.labels(qualification.language), qualification.decision
    lead = Text.assemble((words(f"decision.{decision}"), _DECISION_STYLES[decision]), "  ")
    lines = list(paragraph(title(qualification, words), width, lead, "bold"))
    for part in qualification.parts:
        name = clean(pack_name(part, qualification))
        lead = Text.assemble(
            (name, "bold"), "  ", (words(f"decision.{part.decision}"), _DECISION_STYLES[part.decision])
        )
        lines += [Text(), *paragraph(words(f"meaning.{part.decision}"), width, lead + "  ", "dim")]
        lines += _checks(part, words, width, everything or len(qualification.parts) <= _FEW_PARTS)
    if qualification.assumptions:
        lines += heading(words("title.assumptions"))
    for text in qualification.assumptions:
        lines += paragraph(text, width, "  - ")
    if found := [finding for finding in qualification.findings if everything or view.is_serious(finding)]:
        lines += heading(words("title.within"))
        lines += [line for finding in found for line in finding_lines(finding, words, width)]
    return Text("\n").join(lines)
