"""Comparing parts with a reference, and ranking a library as its replacements."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from ..schema.errors import ChipxError
from ..schema.memory import collector_paused
from ..schema.model import ParameterSet
from .across import findings_across
from .application import Application, fet_resistance_of
from .checks import check
from .finding import Finding, Severity
from .kind import another_kind_of_device
from .lineup import line_up
from .margins import assess, margin_findings, merged_assumptions, typical_resistance
from .profile import Profile, profiles
from .reason import Candidate
from .result import Column, Comparison
from .revisions import columns_for, revisions
from .verdict import judge
from .words import sentences


def compare(
    parts: Sequence[ParameterSet],
    *,
    fet_resistance: float | None = None,
    application: Application | None = None,
    language: str = "en",
    fet: ParameterSet | None = None,
) -> Comparison:
    """Set `parts` beside the first of them, the reference.

    `fet_resistance` is that of the external FETs in series, in ohms; it overrides the application's.
    `fet` is the MOSFET that protectors drive; its own limits then give the margins.
    """
    from ..sim.behaviour import differing_scenarios, verification_summary  # `check` alone does not need the simulator.

    if len(parts) < 2:
        raise ChipxError("give at least two parts to compare; the first is the reference")
    words = sentences(language)
    if fet_resistance is not None:
        fet_resistance = fet_resistance_of(fet_resistance)
    elif application:
        fet_resistance = application.fet_resistance
    use = replace(application, fet_resistance=fet_resistance) if application else None
    if fet is not None:
        fet_resistance = typical_resistance(fet, application) or fet_resistance
    changes = revisions(parts, words)
    columns = profiles(columns_for(parts, changes), fet_resistance)
    named = [replace(part.parameter_set, part=part.name) for part in columns]
    assessed = [assess(part, use, language, fet) for part in columns] if use else []
    found_margins = [margin for assessment in assessed for margin in assessment.margins]
    within = (replace(f, part=part.name) for part in columns for f in check(part.parameter_set, language=language))
    return Comparison(
        columns=tuple(Column(part.name, part.parameter_set, part.fets) for part in columns),
        candidates=tuple(judge(columns[0], part, words) for part in columns[1:]),
        rows=tuple(line_up(columns, words)),
        findings_across=_ordered(_waived(findings_across(columns, words), columns)),
        findings_within=_ordered(within),
        findings_in_application=_ordered(_waived(margin_findings(found_margins), columns)),
        revisions=tuple(changes),
        margins=tuple(found_margins),
        verification=tuple(verification_summary(s, fet_resistance, language) for s in named),
        scenarios=tuple(differing_scenarios(named, fet_resistance, language)),
        application=application,
        fet_resistance=fet_resistance,
        language=language,
        fet=fet,
        assumptions=merged_assumptions(assessed, language),
    )


@collector_paused()
def alternates(
    reference: ParameterSet,
    library: Iterable[ParameterSet],
    *,
    fet_resistance: float | None = None,
    language: str = "en",
) -> list[Candidate]:
    """The verdicts on the library's parts of the reference's class: the best first, then the closest limits."""
    ohms = None if fet_resistance is None else fet_resistance_of(fet_resistance)
    return [candidate for candidate, _ in ranked(reference, library, ohms, language)[1]]


def ranked(
    reference: ParameterSet, library: Iterable[ParameterSet], fet_resistance: float | None, language: str
) -> tuple[str, list[tuple[Candidate, ParameterSet]]]:
    """The reference's name among its namesakes, and each alternate with its set."""
    words = sentences(language)
    itself = reference.part, reference.source.sha256
    first, *others = profiles([reference, *(s for s in library if (s.part, s.source.sha256) != itself)], fet_resistance)
    others = [other for other in others if not another_kind_of_device(first, other)]
    judged = [(judge(first, other, words), other.parameter_set) for other in others]
    return first.name, sorted(judged, key=lambda found: _rank(found[0]))


def _rank(candidate: Candidate) -> tuple[int, float, str]:
    return candidate.verdict.rank, -(candidate.similarity or 0.0), candidate.part


def _waived(findings: Iterable[Finding], parts: Sequence[Profile]) -> Iterable[Finding]:
    waivers = {part.name: part.parameter_set.waivers for part in parts}
    for finding in findings:
        applying = (w for w in waivers[finding.part] if w.code == finding.code and w.subject in (None, finding.subject))
        yield replace(finding, waived=next((waiver.reason for waiver in applying), None))


def _ordered(findings: Iterable[Finding]) -> tuple[Finding, ...]:
    return tuple(sorted(findings, key=lambda f: (f.waived is not None, list(Severity).index(f.severity))))
