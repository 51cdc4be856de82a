"""`chipx check`."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Annotated

import typer
from rich.console import RenderableType
from rich.padding import Padding
from rich.text import Text

from ...compare.checks import check
from ...compare.finding import Finding, Severity
from ...compare.words import Words
from ...export.report.formats import ReportFormat
from ...export.report.record import reading
from ...export.report.view import labels, place, severity_label
from ...schema.errors import ChipxError
from ...schema.model import ParameterSet
from ...schema.naming import display_names
from ...schema.printable import printable
from ...schema.storage import to_plain
from ..options import LanguageOption
from ..output import OutputOption, emit, emit_json, show
from ..parts import CorrectionsOption, LibraryOption, Parts, PartsArgument
from ..reports import FormatOption, report_format

EXAMPLES = (
    "Examples:\n\n"
    "chipx check examples/XY2100A.md\n\n"
    "chipx check examples/XY3300.pdf MX3510 -o findings.xlsx\n\n"
    "chipx check examples/XY8200.md --fail-on warning"
)

_STYLES = {Severity.ERROR: "bold red", Severity.WARNING: "yellow", Severity.INFO: "cyan"}
_PARTS_NAMED = 3


def run(
    parts: PartsArgument,
    format: FormatOption = None,
    output: OutputOption = None,
    fail_on: Annotated[
        Severity | None, typer.Option("--fail-on", help="Exit with 1 on a finding this severe that is not waived.")
    ] = None,
    questions: Annotated[
        bool, typer.Option("--questions", help="Write them as numbered questions to the maker, as text or Markdown.")
    ] = False,
    lang: LanguageOption = "en",
    library: LibraryOption = None,
    corrections: CorrectionsOption = None,
) -> None:
    """Find inconsistencies within each part's datasheet."""
    form = report_format(format, output)
    if questions and form not in (ReportFormat.TEXT, ReportFormat.MARKDOWN):
        raise ChipxError(f"--questions are written as text or Markdown, not as {form}")
    sets = list(dict.fromkeys(Parts(library, corrections, quotes=questions).each(parts)))
    results = [(s, name, check(s, language=lang)) for s, name in zip(sets, display_names(sets), strict=True)]
    findings = [finding for _, _, found in results for finding in found]
    if questions:
        from ...export.report import questions as letters

        emit(letters.questions(results, lang, markdown=form is ReportFormat.MARKDOWN), output)
    elif form is ReportFormat.JSON:
        records = [{**to_plain(f), "waived": f.waived, "file": s.source.file} for s, _, found in results for f in found]
        emit_json({"findings": records}, output)
    elif form is ReportFormat.TEXT:
        show(*_report(results, labels(lang)), output=output)
    else:
        from ...export.report.findings import render_findings

        named = [replace(finding, part=name) for _, name, found in results for finding in found]
        emit(render_findings([(name, s) for s, name, _ in results], named, form, lang), output)
    if fail_on and any(finding.waived is None and finding.severity.reaches(fail_on) for finding in findings):
        raise typer.Exit(1)


def _report(results: Sequence[tuple[ParameterSet, str, list[Finding]]], words: Words) -> Iterator[RenderableType]:
    """A section for each datasheet, in which what several of its parts share is told once."""
    datasheets: dict[str, list[tuple[ParameterSet, str, list[Finding]]]] = {}
    for result in results:
        datasheets.setdefault(result[0].source.sha256, []).append(result)
    counts: Counter[str] = Counter()
    for family in datasheets.values():
        source = family[0][0].source
        yield Text(printable(f"{words.join((name for _, name, _ in family), _PARTS_NAMED)} ({source.file})"), "bold")
        repeats: dict[tuple[object, ...], list[Finding]] = {}
        for _, name, findings in family:
            for f in findings:
                repeats.setdefault((f.code, f.subject, f.severity, f.waived), []).append(replace(f, part=name))
        for group in sorted(repeats.values(), key=lambda group: list(Severity).index(group[0].severity)):
            counts["waived" if group[0].waived else group[0].severity] += 1
            yield from _told(group, len(family), words)
        remarks = [] if repeats else [words("checked.none")]
        if not any(s.claims for s, _, _ in family):
            remarks.append(words("checked.no_claims"))
        if source.unread:
            remarks.append(reading(source, words))
        yield from (_indented(remark, 2, "dim") for remark in remarks)
        yield Text()
    kinds = [kind for kind in (*Severity, "waived") if counts[kind] or kind != "waived"]
    yield Text(words.join(words(f"checked.{k}{'_one' * (counts[k] == 1)}", count=counts[k]) for k in kinds))


def _indented(text: str, columns: int, style: str = "") -> Padding:
    return Padding(Text(printable(text), style), (0, 0, 0, columns), expand=False)


def _told(group: Sequence[Finding], family_size: int, words: Words) -> Iterator[RenderableType]:
    finding = group[0]
    level, style = severity_label(finding, words), "dim" if finding.waived else _STYLES[finding.severity]
    yield Text.assemble("  ", (level, style), " ", (finding.code, "bold"), printable(f" [{finding.subject}]"))
    yield _indented(finding.message, 4)
    for evidence in finding.evidence:
        if evidence.quote:
            yield _indented(f"{place(evidence, words)}: {evidence.quote}", 6, "dim")
    if finding.waived:
        yield _indented(words("checked.reason", reason=finding.waived), 4, "dim")
    same = all(other.message == finding.message for other in group)
    if len(group) < family_size or not same:
        names = words.join((other.part for other in group), _PARTS_NAMED)
        yield _indented(words("checked.in" if same else "checked.in_others", parts=names, part=finding.part), 4, "dim")
