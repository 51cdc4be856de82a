"""A datasheet's findings as numbered questions to its maker."""

from collections.abc import Iterator, Sequence

from ...compare.finding import Finding, Severity
from ...compare.words import Words
from ...schema.model import ParameterSet
from ...schema.printable import printable
from . import view
from .markdown import escape

Checked = Sequence[tuple[ParameterSet, str, Sequence[Finding]]]


def _letter(family: Checked, words: Words) -> Iterator[str]:
    """Information is left out: it needs no answer, or may be a misreading. So is what has been waived."""
    source = family[0][0].source
    asked = {(f.code, f.subject): f for *_, found in family[::-1] for f in found if f.waived is None}
    findings = sorted((f for f in asked.values() if f.severity is not Severity.INFO), key=lambda f: f.severity)
    parts = words.join((part.part for part, _, _ in family), 3)
    yield words("questions.title", parts=parts, file=source.file, revision=view.revision(source, words))
    for number, finding in enumerate(findings, 1):
        ask = words.get(f"questions.{finding.code}") or words("questions.which")
        yield f"{number}. " + words(
            "questions.one", problem=finding.problem[:1].upper() + finding.problem[1:], question=ask
        )
        for evidence in finding.evidence:
            if quoted := evidence.quote or " | ".join(evidence.cells):
                yield "   " + words("questions.quote", place=view.place(evidence, words), text=quoted)
    if not findings:
        yield words("questions.none")


def questions(checked: Checked, language: str, *, markdown: bool) -> str:
    """One letter for each datasheet."""
    families: dict[str, list[tuple[ParameterSet, str, Sequence[Finding]]]] = {}
    for one in checked:
        families.setdefault(one[0].source.sha256, []).append(one)
    lines = []
    for family in families.values():
        title, *rest = map(escape if markdown else printable, _letter(family, view.labels(language)))
        lines += ["# " * markdown + title, *rest]
    return "\n\n".join(lines) + "\n"
