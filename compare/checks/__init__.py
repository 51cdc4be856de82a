"""Inconsistencies within one datasheet. Every rule works from the parameter set alone."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from ...schema.model import ParameterSet
from ..finding import Finding, Severity
from . import levels, numbers, rows, states, wording
from .blame import may_be_misread
from .orders import out_of_order
from .problem import Phrases, Problem, phrases

__all__ = ["check"]

_MOST_LISTED = 6


@dataclass(frozen=True, slots=True)
class Rule:
    """`advice` names the sentence that adds the way out. A `grouped` rule lists all its problems in one finding."""

    code: str
    find: Callable[[ParameterSet, Phrases], Iterable[Problem]]
    advice: str = "ask"
    grouped: bool = False


RULES = (
    Rule("limits_out_of_order", rows.limits_out_of_order, "look", grouped=True),
    Rule("limits_out_of_order", rows.limits_by_magnitude, "magnitude", grouped=True),
    Rule("windows_overlap", levels.windows_overlap, "gap"),
    Rule("unit_mismatch", rows.unit_mismatch, "unit", grouped=True),
    Rule("sign_lost", rows.sign_lost, "sign", grouped=True),
    Rule("exceeds_rating", levels.threshold_beyond_rating, "unprotected"),
    Rule("exceeds_rating", levels.range_beyond_rating, "rating"),
    Rule("exceeds_rating", out_of_order("exceeds_rating"), "rating"),
    Rule("below_rating", out_of_order("below_rating"), "lower"),
    Rule("levels_crossed", out_of_order("levels_crossed")),
    Rule("dissipation_exceeded", levels.dissipation_exceeded, "heat"),
    Rule("package_mismatch", rows.package_mismatch, "package"),
    Rule("undefined_symbol", wording.undefined_symbol, "symbol", grouped=True),
    Rule("prose_contradicts_table", numbers.number_contradicts_table),
    Rule("prose_contradicts_table", numbers.steps_contradict_table),
    Rule("prose_contradicts_table", numbers.charge_limit_contradicts_table),
    Rule("prose_contradicts_prose", numbers.numbers_contradict_each_other),
    Rule("tested_in_wrong_state", states.resistors_tested_crosswise),
    Rule("denied_function", states.current_of_denied_state),
    Rule("translation_mismatch", wording.behaviour_translation),
    Rule("translation_mismatch", wording.number_translation),
    Rule("inverted_condition", wording.inverted_condition),
)


def _rank(item: Problem | Finding) -> int:
    return list(Severity).index(item.severity)


def _listed(problems: Sequence[Problem], say: Phrases) -> str:
    texts = list(dict.fromkeys(problem.text for problem in problems))
    if len(texts) > _MOST_LISTED:
        texts[_MOST_LISTED - 1 :] = [say("list.more", count=len(texts) - _MOST_LISTED + 1)]
    return say.both(filter(None, (say("list.clause").join(texts[:-1]), texts[-1])))


def _findings(parameter_set: ParameterSet, rule: Rule, say: Phrases) -> Iterator[Finding]:
    """What may be chipx's misreading is told as that, as information, and never as the maker's fault."""
    groups: dict[tuple[str | None, str, Severity, str], list[Problem]] = {}
    for problem in sorted(rule.find(parameter_set, say), key=_rank):
        advice = rule.advice
        if problem.severity is not Severity.INFO and may_be_misread(parameter_set, rule.code, problem):
            advice = "unread_symbol" if advice == "symbol" else "misread"
            problem = replace(problem, severity=Severity.INFO)
        waived = parameter_set.waiver(rule.code, problem.subject)
        groups.setdefault((waived, advice, problem.severity, "" if rule.grouped else problem.subject), []).append(
            problem
        )
    for (waived, advice, severity, _), problems in groups.items():
        yield Finding(
            part=parameter_set.part,
            code=rule.code,
            severity=severity,
            message=say.get(f"advice.{advice}").format(_listed(problems, say)),
            evidence=tuple(dict.fromkeys(place for problem in problems for place in problem.evidence)),
            subject=", ".join(dict.fromkeys(problem.subject for problem in problems)),
            waived=waived,
            problem=say.get(f"problem.{advice}").format(_listed(problems, say)) or _listed(problems, say),
        )


def check(parameter_set: ParameterSet, *, language: str = "en") -> list[Finding]:
    """The set's findings, the worst first. One that the set waives has the reason in `waived`."""
    say = phrases(language, parameter_set.device_class)
    found: dict[tuple[str, frozenset[object]], Finding] = {}
    for rule in RULES:
        for finding in _findings(parameter_set, rule, say):
            # Two rules of one code may notice the same pair of rows.
            found.setdefault((finding.code, frozenset((finding.subject, finding.severity, *finding.evidence))), finding)
    return sorted(found.values(), key=_rank)
