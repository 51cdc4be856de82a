"""The report for a terminal: the verdicts first, and detail only when asked for."""

from collections.abc import Iterator, Sequence
from itertools import compress

from rich.cells import cell_len
from rich.text import Text

from ...compare.alternates.candidate import Candidate, Verdict
from ...compare.alternates.table import OUTSIDE, ComparedRow
from ...compare.finding import Finding, Severity
from ...compare.pack.figures import Outcome
from ...compare.point import Kind
from ...compare.result import Comparison
from ...compare.words import Words
from ...schema.model import Origin
from . import cards, record, view
from .grid import Cell, Group, grid, parameter_grid
from .layout import clean, heading, pad, paragraph

VERDICT_STYLES = {
    Verdict.DROP_IN: "bold green",
    Verdict.PIN_COMPATIBLE: "bold yellow",
    Verdict.FUNCTIONAL: "bold blue",
    Verdict.UNDETERMINED: "bold magenta",
    Verdict.NOT_ALTERNATE: "bold red",
}
SEVERITY_STYLES = {Severity.ERROR: "bold red", Severity.WARNING: "yellow", Severity.INFO: "dim"}
OUTCOME_STYLES = {Outcome.FAIL: "bold red", Outcome.UNKNOWN: "yellow", Outcome.PASS: "green"}
_BRIEF_POINTS = 3  # Of each of several candidates.


def terminal(comparison: Comparison, width: int, *, everything: bool = False) -> Text:
    """The report in lines of at most `width` columns."""
    words = view.labels(comparison.language)
    lines = [
        *_revisions(comparison, words, width),
        *_verdicts(comparison, words, width, everything),
        *_margins(comparison, words, width, everything),
        *_parameters(comparison, words, width, everything),
        *_findings(comparison, words, width, everything),
        *_behaviour(comparison, words, width, everything),
    ]
    if not everything:
        lines += [Text(), *paragraph(words("text.see_all"), width, style="dim")]
    return Text("\n").join(lines[1:])


def _name_lead(name: str, comparison: Comparison) -> Text:
    return Text(pad(clean(name), max(cell_len(clean(n)) for n in comparison.names) + 2), "bold")


def _verdicts(comparison: Comparison, words: Words, width: int, everything: bool) -> Iterator[Text]:
    """One line for each part; then, where there are several, the best and each one's points."""
    yield from heading(words("title.verdicts"))
    verdicts = ["reference", *(candidate.verdict for candidate in comparison.candidates)]
    verdict_width = max(cell_len(words(f"verdict.{verdict}")) for verdict in verdicts) + 2
    texts = [words.join(view.description(comparison.columns[0], words))]
    texts += [cards.two_answers(candidate, words) for candidate in comparison.candidates]
    styles = ["", *(VERDICT_STYLES[candidate.verdict] for candidate in comparison.candidates)]
    for column, verdict, style, text in zip(comparison.columns, verdicts, styles, texts, strict=True):
        found = view.standing(comparison, column.name)
        badge = pad(words(f"verdict.{verdict}"), verdict_width), OUTCOME_STYLES[found] if found else style
        yield from paragraph(text, width, Text.assemble(_name_lead(column.name, comparison), badge))
        if found:
            margins = view.open_margins(comparison.margins, column.name)
            checks = words.join(margin.label for margin in margins if margin.outcome is found)
            said = words("text.named", name=words(f"standing.{found}"), text=checks)
            yield from paragraph(said, width, "  ! ", OUTCOME_STYLES[found])
        if everything and column.parameter_set.source.unread:
            yield from paragraph(record.reading(column.parameter_set.source, words), width, "  ? ", "magenta")
    if best := cards.best(comparison, words):
        yield from paragraph(best, width, style="bold")
    for candidate in comparison.candidates:
        most = _BRIEF_POINTS if len(comparison.candidates) > 2 and not everything else None
        lines = list(point_lines(candidate, words, width, most=most, everything=everything))
        yield from [Text(), Text(clean(candidate.part), "bold")] * bool(best and lines)
        yield from lines


def point_lines(
    candidate: Candidate, words: Words, width: int, *, most: int | None, everything: bool = False
) -> Iterator[Text]:
    """The first points, and the names of the rest."""
    points = candidate.all_points if everything or most else candidate.points
    shown = points if most is None or len(points) == most + 1 else points[:most]
    for point in shown:
        style = "dim" if point.kind is Kind.ASSUMPTION else ""
        yield from paragraph(point.message, width, f"  {cards.BULLETS[point.kind]} ", style)
    if rest := points[len(shown) :]:
        yield from paragraph(words("text.also", points=cards.named(rest, words)), width, "    ", "dim")
    for note in candidate.notes if everything else ():
        yield from paragraph(note.message, width, "  . ", "dim")


def _revisions(comparison: Comparison, words: Words, width: int) -> Iterator[Text]:
    if comparison.revisions:
        yield from heading(words("title.revisions"))
    for revision in comparison.revisions:
        yield from paragraph(view.revision_title(revision, words), width, style="bold")
        for line in view.revision_summary(revision, words):
            yield from paragraph(line, width, "  ")
        for change in revision.changes:
            values = " -> ".join(filter(None, (change.old, change.new)))
            parts = view.changed_parts(change.parts, revision, words)
            yield from paragraph(f"{change.label}, {words(f'change.{change.kind}')}: {values} ({parts})", width, "  - ")


def _margins(comparison: Comparison, words: Words, width: int, everything: bool) -> Iterator[Text]:
    if not (comparison.application and comparison.margins):
        return
    yield from heading(f"{words('title.margins')}: {comparison.application.name}")
    cells = {
        (m.check, m.part): Cell(
            (view.margin_text(m) if m.outcome is Outcome.PASS else "") or words(f"outcome.{m.outcome}"),
            style=OUTCOME_STYLES[m.outcome],
        )
        for m in comparison.margins
    }
    groups = []
    for question in dict.fromkeys(m.question for m in comparison.margins):
        groups.append(Group(words(f"question.{question}")))
        for check, label in {m.check: m.label for m in comparison.margins if m.question is question}.items():
            groups.append(Group(label, [("", [cells.get((check, name), Cell()) for name in comparison.names])]))
    yield from list(grid(comparison.names, groups, width))[:-1]
    for m in comparison.margins:
        if everything or m.outcome is Outcome.FAIL or (m.outcome is Outcome.UNKNOWN and len(comparison.columns) == 2):
            lead = Text(f"{words(f'outcome.{m.outcome}')} ", OUTCOME_STYLES[m.outcome])
            margin = f" [{view.margin_text(m)}]" if m.margin is not None else ""
            yield from paragraph(f"{m.part}, {m.label}: {m.message}{margin}", width, lead, hang=2)
    if everything and comparison.assumptions:
        yield from heading(words("title.assumptions"))
        for text in comparison.assumptions:
            yield from paragraph(text, width, "  - ")


def _in_brief(row: ComparedRow, comparison: Comparison) -> bool:
    """The rows that answer the question: those that several parts give, and a protector's thresholds."""
    entries = [value.parameter for value in row.values if value.parameter]
    if comparison.revisions and len(comparison.columns) == len(comparison.revisions) + 1:
        return row.differs and len(entries) > 1
    reference = row.values[0].parameter
    if row.key and row.primary and not row.minor:
        usable = [True, *(candidate.verdict is not Verdict.NOT_ALTERNATE for candidate in comparison.candidates)]
        return any(value.parameter for value in compress(row.values, usable))
    if reference is None or reference.origin is Origin.DERIVED or len(entries) == 1:
        return False
    # Among many protectors, a further row must earn its place by a known difference.
    crowded = len(row.values) > 2 and comparison.columns[0].fets is not None
    return not crowded or any(
        v.relation in OUTSIDE and v.parameter and not v.parameter.needs_review for v in row.values
    )


def _parameters(comparison: Comparison, words: Words, width: int, everything: bool) -> Iterator[Text]:
    chosen = [row for row in comparison.rows if everything or _in_brief(row, comparison)]
    if not chosen:
        return
    yield from heading(words("title.parameters"))
    yield from parameter_grid(comparison.names, chosen, words, width)
    if len(chosen) < len(comparison.rows):
        yield Text(words("text.hidden_rows", count=len(comparison.rows) - len(chosen)), "dim")
    differing = [row for row in chosen if any(value.conditions_differ for value in row.values)]
    if differing and (everything or len(comparison.columns) == 2):
        yield from heading(words("title.conditions"))
        for row in differing:
            yield from paragraph(row.label, width)
            for text, names in view.conditions_by_part(comparison, row).items():
                yield from paragraph(f"{words.join(names)}: {text}", width, "  ", hang=4)


def finding_lines(finding: Finding, words: Words, width: int) -> Iterator[Text]:
    """One finding, spelled out."""
    style = "dim" if finding.waived is not None else SEVERITY_STYLES[finding.severity]
    lead = Text.assemble((view.severity_label(finding, words), style), " ", (clean(finding.part), "bold"), " ")
    return paragraph(f"{finding.code}: {view.finding_text(finding, words)}", width, lead, hang=2)


def _tally(
    findings: Sequence[Finding], comparison: Comparison, words: Words, width: int, *, subjects: bool
) -> Iterator[Text]:
    """One line for each part: its findings' codes, by severity."""
    for name in comparison.names:
        grouped: dict[str, dict[str, list[str]]] = {}
        for f in findings:
            if f.part == name:
                grouped.setdefault(view.severity_label(f, words), {}).setdefault(f.code, []).append(f.subject)
        texts = [
            f"{severity}: "
            + words.join(f"{code} ({words.join(about)})" if subjects else code for code, about in codes.items())
            for severity, codes in grouped.items()
        ]
        if texts:
            yield from paragraph("; ".join(texts), width, _name_lead(name, comparison))


def _findings(comparison: Comparison, words: Words, width: int, everything: bool) -> Iterator[Text]:
    # In brief, only what the verdicts have not said already is spelled out.
    def spelled_out(finding: Finding) -> bool:
        return finding.waived is None and (finding.severity is Severity.ERROR or finding.code == "same_name_differs")

    for title, findings in (("across", comparison.findings_across), ("within", comparison.findings_within)):
        full = [finding for finding in findings if everything or (title == "across" and spelled_out(finding))]
        if findings:
            yield from heading(words(f"title.{title}"))
        for finding in full:
            yield from finding_lines(finding, words, width)
        yield from _tally(
            [finding for finding in findings if finding not in full],
            comparison,
            words,
            width,
            subjects=title == "across",
        )


def _behaviour(comparison: Comparison, words: Words, width: int, everything: bool) -> Iterator[Text]:
    if not view.simulated(comparison):
        return
    yield from heading(words("title.behaviour"))
    for s in comparison.verification:
        text = s.no_model or s.line
        unlike = [d.scenario for d in comparison.scenarios if any(o.part == s.part and o.differs for o in d.outcomes)]
        if unlike and not everything:
            text += "; " + words("text.differs_in", scenarios=words.join(unlike))
        yield from paragraph(text, width, _name_lead(s.part, comparison))
        for failure in view.failure_texts(s, words) if everything else ():
            yield from paragraph(failure, width, "  - ")
    if everything and comparison.scenarios:
        yield from heading(words("title.scenarios"))
        for difference in comparison.scenarios:
            yield from paragraph(difference.description, width, Text(f"{difference.scenario}: ", "bold"), hang=2)
            for index, outcome in enumerate(difference.outcomes):
                if outcome.differs or not index:
                    yield from paragraph(outcome.summary, width, Text("  ") + _name_lead(outcome.part, comparison))
    if comparison.scenarios:
        yield from paragraph(view.scenario_note(comparison, words), width, style="dim")
