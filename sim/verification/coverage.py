"""What `verify` comes to: one line for each protection, and the sections of the description that nothing tested."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from ...schema.claims import Action, Passage, Protection
from ...schema.device_classes import device_class
from ...schema.evidence import Evidence
from ...schema.model import ParameterSet
from ..limits import balancer_key, job_of
from ..protections import Job
from ..sentences import Sentences, sentences
from .results import Result, Status


class Standing(StrEnum):
    """How a protection fared."""

    VERIFIED = "verified"
    CONTRADICTED = "contradicted"
    NOT_TESTED = "not_tested"
    WAIVED = "waived"


@dataclass(frozen=True, slots=True, kw_only=True)
class Summary:
    """One protection. `reason` is the claim that failed, or why none was tested.

    It is `required` where the text describes it and it is one of those that keep a cell safe.
    """

    part: str
    protection: Protection
    standing: Standing
    reason: str = ""
    required: bool = False


@dataclass(frozen=True, slots=True, kw_only=True)
class Uncovered:
    """A section of the description of which nothing was tested."""

    part: str
    heading: str
    location: str
    reason: str
    states_figures: bool
    evidence: Evidence


def _is_tested(result: Result) -> bool:
    """Whether the table could have spoken against it."""
    from_table = result.status is Status.FROM_TEXT and result.tabled
    return from_table or result.status in (Status.PASS, Status.FAIL, Status.WAIVED)


def _why_not(results: Sequence[Result], say: Sentences) -> str:
    open_ = [result for result in results if result.status is Status.UNTESTABLE]
    return open_[0].observed if open_ else say("coverage.from_text" if results else "coverage.no_claim")


def _passages(parameter_set: ParameterSet) -> list[tuple[Passage, str | None, set[str]]]:
    rename = balancer_key if job_of(parameter_set) is Job.BALANCING else str
    return [(p, p.protection and rename(p.protection), {*map(rename, p.behaviors)}) for p in parameter_set.passages]


def uncovered(parameter_set: ParameterSet, results: Sequence[Result], language: str = "en") -> list[Uncovered]:
    """The sections from which no claim was read, or only claims that could not be tested."""
    say, found = sentences(language), []
    for passage, _, behaviors in _passages(parameter_set):
        behaviors |= {name.replace(f"_{Action.PRESENT}", f"_{Action.DETECT}") for name in behaviors}
        own = [result for result in results if result.behavior in behaviors]
        if not any(map(_is_tested, own)):
            found.append(
                Uncovered(
                    part=results[0].part,
                    heading=passage.heading,
                    location=say.place(passage.evidence),
                    reason=say("coverage.other_version") if behaviors and not own else _why_not(own, say),
                    states_figures=passage.states_figures,
                    evidence=passage.evidence,
                )
            )
    return found


def summaries(parameter_set: ParameterSet, results: Sequence[Result], language: str = "en") -> list[Summary]:
    """Each protection that the text describes, or whose threshold a table gives."""
    say, rules, found = sentences(language), device_class(parameter_set.device_class).compare.protections, []
    titled = {name for _, name, _ in _passages(parameter_set)}
    for protection in Protection:
        rule = rules.get(protection)
        own = [result for result in results if result.protection is protection and result.action is not Action.NORMAL]
        tabled = rule is not None and any(map(parameter_set.get, rule.thresholds))
        tabled = tabled and job_of(parameter_set) is not Job.BALANCING
        is_described = protection in titled or any(result.action is not Action.ABSENT for result in own)
        if failed := [result for result in own if result.status is Status.FAIL]:
            standing, reason = (
                Standing.CONTRADICTED,
                say("coverage.failed", claim=failed[0].claim, location=failed[0].location),
            )
        elif waived := [result for result in own if result.status is Status.WAIVED]:
            standing, reason = Standing.WAIVED, waived[0].observed
        elif any(map(_is_tested, own)):
            standing, reason = Standing.VERIFIED, "" if is_described else say("coverage.absent")
        elif own or tabled or (is_described and rule and protection is not Protection.OVERTEMPERATURE):
            standing, reason = Standing.NOT_TESTED, _why_not(own, say)
        else:
            continue
        required = is_described and rule is not None and rule.essential
        found.append(
            Summary(part=results[0].part, protection=protection, standing=standing, reason=reason, required=required)
        )
    return found


def in_one_line(found: Sequence[Summary], language: str = "en") -> str:
    """`contradicted: short circuit; verified: overcharge, overdischarge`."""
    say, order = sentences(language), (Standing.CONTRADICTED, Standing.NOT_TESTED, Standing.WAIVED, Standing.VERIFIED)
    names = {standing: [say.state(s.protection) for s in found if s.standing is standing] for standing in order}
    texts = (
        say("claim.whole", head=say(f"standing.{standing}"), conditions=say.join(own))
        for standing, own in names.items()
        if own
    )
    return say("list.clauses").join(texts)
