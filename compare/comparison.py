"""Comparing parts with a reference, and ranking a library as its replacements."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from ..schema.errors import ChipxError
from ..schema.memory import collector_paused
from ..schema.model import ParameterSet
from .alternates.candidate import Candidate, judge
from .alternates.kinds import kind_points, may_be_same_class
from .alternates.ranking import rank
from .alternates.table import line_up
from .checks import check
from .finding import Finding, Severity
from .findings.across import findings_across
from .findings.revisions import columns_for, revisions
from .pack.application import Application, fet_resistance_of
from .pack.circuit import typical_resistance
from .pack.figures import Outcome
from .pack.margins import assess, margin_findings, merged_assumptions
from .pack.trip_currents import with_trip_currents
from .point import Harm
from .requirement.of_part import requirements_of
from .requirement.profile import Profile, profiles
from .result import Column, Comparison
from .words import sentences


def _in_use(application: Application | None, fet_resistance: float | None) -> Application:
    """The application, or an empty one, with the resistance that overrides its own."""
    use = application or Application()
    return use if fet_resistance is None else replace(use, fet_resistance=fet_resistance_of(fet_resistance))


def compare(
    parts: Sequence[ParameterSet],
    *,
    fet_resistance: float | None = None,
    application: Application | None = None,
    language: str = "en",
    fet: ParameterSet | None = None,
    arguments: Sequence[str] = (),
) -> Comparison:
    """Set `parts` beside the first of them, the reference.

    `fet_resistance` is that of the external FETs in series, in ohms; it overrides the application's.
    `fet` is the MOSFET that protectors drive; its own limits then give the trip currents and the margins.
    `arguments` name the parts on a command line, for the commands that points suggest.
    """
    from ..sim.behaviour import differing_scenarios, verification_summary  # `check` alone does not need the simulator.

    if len(parts) < 2:
        raise ChipxError("give at least two parts to compare; the first is the reference")
    words, use = sentences(language), _in_use(application, fet_resistance)
    ohms = (fet and typical_resistance(fet, application)) or use.fet_resistance
    changes = revisions(parts, words)
    typed = {id(part): argument for part, argument in zip(parts, arguments, strict=False)}
    columns = [replace(p, argument=typed.get(id(p.parameter_set))) for p in profiles(columns_for(parts, changes))]
    columns = [with_trip_currents(part, use, fet) for part in columns]
    needs = requirements_of(columns[0])
    candidates = [judge(columns[0], needs, part, words) for part in columns[1:]]
    named = [replace(part.parameter_set, part=part.name) for part in columns]
    assessed = [assess(part, use, language, fet) for part in columns] if application else []
    found_margins = [margin for assessment in assessed for margin in assessment.margins]
    within = (replace(f, part=part.name) for part in columns for f in check(part.parameter_set, language=language))
    return Comparison(
        columns=tuple(Column(part.name, part.parameter_set, part.fets) for part in columns),
        candidates=tuple(candidates),
        rows=tuple(line_up(columns, candidates, words)),
        findings_across=_ordered(_waived(findings_across(columns, words), columns)),
        findings_within=_ordered(within),
        findings_in_application=_ordered(_waived(margin_findings(found_margins), columns)),
        revisions=tuple(changes),
        margins=tuple(found_margins),
        verification=tuple(verification_summary(s, ohms, language) for s in named),
        scenarios=tuple(differing_scenarios(named, ohms, language)),
        application=application,
        fet_resistance=ohms,
        language=language,
        fet=fet,
        assumptions=merged_assumptions(assessed, language),
    )


@dataclass(frozen=True, slots=True)
class Ranked:
    """One alternate. `standing` is `fail` or `unknown` where the application does not bear it out."""

    candidate: Candidate
    parameter_set: ParameterSet
    standing: Outcome | None = None


@collector_paused()
def ranked(
    reference: ParameterSet,
    library: Iterable[ParameterSet],
    *,
    fet_resistance: float | None = None,
    language: str = "en",
    application: Application | None = None,
    fet: ParameterSet | None = None,
    every_limit: bool = True,
) -> tuple[str, list[Ranked]]:
    """The reference's name among its namesakes, and the library's parts of its class, the best first.

    Without `every_limit`, a part with another cell count or set voltage is no alternate, and its limits are not held.
    """
    words, use = sentences(language), _in_use(application, fet_resistance)
    itself = reference.part, reference.source.sha256
    first, *others = profiles([reference, *(s for s in library if (s.part, s.source.sha256) != itself)])
    first = with_trip_currents(first, use, fet)
    needs, found = requirements_of(first), []
    for other in others:
        if may_be_same_class(first, other):
            other = with_trip_currents(other, use, fet)
            outcomes = {m.outcome for m in assess(other, use, language, fet).margins} if application else set()
            standing = next((outcome for outcome in (Outcome.FAIL, Outcome.UNKNOWN) if outcome in outcomes), None)
            is_held = every_limit or all(point.harm < Harm.INCOMPATIBLE for point in kind_points(first, other, words))
            found.append(Ranked(judge(first, needs if is_held else (), other, words), other.parameter_set, standing))
    return first.name, sorted(found, key=lambda one: rank(one.candidate, fails=one.standing is Outcome.FAIL))


def alternates(
    reference: ParameterSet,
    library: Iterable[ParameterSet],
    *,
    fet_resistance: float | None = None,
    language: str = "en",
    application: Application | None = None,
    fet: ParameterSet | None = None,
) -> list[Candidate]:
    """The library's parts of the reference's class, by their two answers and then by the harm of their points."""
    found = ranked(
        reference, library, fet_resistance=fet_resistance, language=language, application=application, fet=fet
    )
    return [one.candidate for one in found[1]]


def _waived(findings: Iterable[Finding], parts: Sequence[Profile]) -> Iterable[Finding]:
    sets = {part.name: part.parameter_set for part in parts}
    return (replace(f, waived=sets[f.part].waiver(f.code, f.subject)) for f in findings)


def _ordered(findings: Iterable[Finding]) -> tuple[Finding, ...]:
    return tuple(sorted(findings, key=lambda f: (f.waived is not None, list(Severity).index(f.severity))))
