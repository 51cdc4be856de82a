"""Qualifying a pack: is this protector, with these FETs, safe in this product at the worst case?"""

from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass, replace
from enum import StrEnum
from typing import Any

from ...schema.errors import ChipxError
from ...schema.model import ParameterSet
from ...schema.storage import to_plain
from ..checks import check
from ..finding import Finding
from ..requirement.profile import profiles
from .application import Application
from .figures import Outcome
from .margins import Assessment, Margin, assess, merged_assumptions


class Decision(StrEnum):
    """Whether a pack can be signed off, the worst first."""

    REJECT = "reject"
    UNKNOWN = "unknown"
    APPROVE = "approve"


def decide(margins: Iterable[Margin]) -> Decision:
    """One failed check rejects; only checks that all pass approve."""
    outcomes = {margin.outcome for margin in margins}
    if Outcome.FAIL in outcomes:
        return Decision.REJECT
    return Decision.APPROVE if outcomes == {Outcome.PASS} else Decision.UNKNOWN


@dataclass(frozen=True, slots=True, kw_only=True)
class Qualified:
    """One protector in the pack, under a name that tells it from its namesakes."""

    part: str
    parameter_set: ParameterSet
    decision: Decision
    assessment: Assessment


@dataclass(frozen=True, slots=True, kw_only=True)
class Qualification:
    """The answer for each protector. `findings` are the datasheets' own inconsistencies, which decide nothing."""

    parts: tuple[Qualified, ...]
    fet: ParameterSet | None
    application: Application
    assumptions: tuple[str, ...]
    findings: tuple[Finding, ...]
    language: str

    @property
    def checks(self) -> tuple[Margin, ...]:
        """Every check of every protector."""
        return tuple(margin for part in self.parts for margin in part.assessment.margins)

    @property
    def decision(self) -> Decision:
        """The worst of the protectors' decisions."""
        return decide(self.checks)

    def to_dict(self) -> dict[str, Any]:
        """What `--format json` writes."""
        return {
            "decision": self.decision.value,
            "parts": [
                {"part": part.part, "decision": part.decision.value, "source": to_plain(part.parameter_set.source)}
                for part in self.parts
            ],
            "fet": {"part": self.fet.part, "source": to_plain(self.fet.source)} if self.fet else None,
            "application": asdict(self.application),
            "checks": [self._check_data(part, margin) for part in self.parts for margin in part.assessment.margins],
            "assumptions": list(self.assumptions),
            "findings": [{**to_plain(finding), "waived": finding.waived} for finding in self.findings],
        }

    def _check_data(self, part: Qualified, margin: Margin) -> dict[str, Any]:
        cited = ((part.parameter_set, margin.evidence), (self.fet, margin.fet_evidence))
        return {
            "part": margin.part,
            "check": margin.check,
            "status": margin.outcome.value,
            "worst": margin.worst,
            "limit": margin.limit,
            "margin": margin.margin,
            "unit": margin.unit,
            "message": margin.message,
            "evidence": [{"file": s.source.file, **to_plain(place)} for s, places in cited if s for place in places],
        }


def qualify(
    protectors: Sequence[ParameterSet],
    application: Application,
    *,
    fet: ParameterSet | None = None,
    language: str = "en",
) -> Qualification:
    """Check each protector, with two of `fet` in series where it has no FETs of its own, in the application."""
    if not protectors:
        raise ChipxError("give at least one protector to qualify")
    parts = []
    for profile in profiles(protectors):
        own = profile.parameter_set
        if not profile.is_protector:
            hint = "name a MOSFET with --fet" if own.device_class == "mosfet" else "only those can be qualified"
            raise ChipxError(f"{own.source.file}: {own.part} was not read as a battery protector; {hint}")
        found = assess(profile, application, language, fet, complete=True)
        parts.append(Qualified(part=profile.name, parameter_set=own, decision=decide(found.margins), assessment=found))
    named = [(part.part, part.parameter_set) for part in parts] + ([(fet.part, fet)] if fet else [])
    return Qualification(
        parts=tuple(parts),
        fet=fet,
        application=application,
        assumptions=merged_assumptions([part.assessment for part in parts], language),
        findings=tuple(replace(f, part=name) for name, own in named for f in check(own, language=language)),
        language=language,
    )
