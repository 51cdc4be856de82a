"""Every claim of a part, tried at every corner."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum

from ...schema.claims import Action, Claim, Protection
from ...schema.evidence import Evidence
from ...schema.model import ParameterSet
from ..chip import Design, read_design
from ..limits import Corner, Surroundings
from ..protections import UNITS, WINDOWS, Job, Signal, State
from ..scenario import ROOM_TEMPERATURE
from ..sentences import Sentences, sentences
from .bench import Bench, EmptyColumnError, FailedError, OverlapError, Passed, UntestableError
from .claims import as_balancing, behaviours, check_for, describe
from .grounds import is_tabled, other_assumptions, sensed_otherwise, taken_over
from .switches import check_switches
from .waivers import as_answered

CORNERS = (Corner.TYP, Corner.MIN, Corner.MAX, Corner.MIXED)
_THERMISTORS = [unit.key("detect") for unit in WINDOWS if unit.signal is Signal.THERMISTOR]


class Status(StrEnum):
    """How a claim fared.

    from_text: nothing speaks against it, but the model has some of it from the claim itself, so it could not have
    failed on that. no_limit: the table's column for this corner is empty, and the claim is tried at the others.
    overlap: the limits of a release and of its detection cross at this corner.
    waived: it fails as printed, the finding on it is waived, and it holds without that slip.
    """

    PASS = "pass"
    FAIL = "fail"
    UNTESTABLE = "untestable"
    FROM_TEXT = "from_text"
    NO_LIMIT = "no_limit"
    OVERLAP = "overlap"
    WAIVED = "waived"


@dataclass(frozen=True, slots=True, kw_only=True)
class Result:
    """One claim at one corner. For a claim that was not tried, `observed` says what is missing.

    `taken_over` says what the model has from the claim, and `tabled` whether the tables had any part in the test.
    `language` is the claim's, `worded_in` that of these lines.
    """

    part: str
    behavior: str
    corner: Corner
    status: Status
    expected: str
    observed: str
    claim: str = ""
    language: str | None = None
    evidence: Evidence = field(default_factory=Evidence)
    notes: tuple[str, ...] = ()
    taken_over: tuple[str, ...] = ()
    worded_in: str = "en"
    protection: Protection | None = None
    action: Action | None = None
    tabled: bool = False

    @property
    def location(self) -> str:
        """`page 3, English`."""
        say = sentences(self.worded_in)
        return say.join(filter(None, (say.place(self.evidence), say.get(f"language.{self.language}"))))


def verify(
    parameter_set: ParameterSet,
    fet_resistance: float | None = None,
    *,
    cells: int | None = None,
    language: str = "en",
    temperature: float = ROOM_TEMPERATURE,
) -> list[Result]:
    """Try each claim on a chip built to the table's limits for `temperature`, at each corner and on each cell.

    Raises NoModelError for a device that is not a protector of one to five cells.
    """
    design = read_design(parameter_set, fet_resistance, cells, language, Surroundings((temperature, temperature)))
    claims = behaviours(parameter_set.claims)
    if not design.limits.has("overtemperature_detect") and any(key in design.limits.rows for key in _THERMISTORS):
        claims = [claim for claim in claims if claim.protection is not Protection.OVERTEMPERATURE]  # It means those.
    if design.job is Job.BALANCING:
        claims = list(map(as_balancing, claims))
    if not claims:
        return [_nothing_described(parameter_set.part, design.say)]
    # Cells with the same rows behave alike, so they share the first one's bench.
    firsts = [design.stack.index(limits) for limits in design.stack]
    distinct = [{cell: Bench(design, corner, cell) for cell in set(firsts)} for corner in CORNERS]
    benches = [[own[cell] for cell in firsts] for own in distinct]
    tried: dict[Claim, list[Result]] = {}
    results = []
    for claim in claims:
        gist = replace(claim, language="en", evidence=Evidence())
        if like := tried.get(gist):
            results += [replace(result, language=claim.language, evidence=claim.evidence) for result in like]
        else:
            results += tried.setdefault(gist, _with_waivers(design, benches, claim, parameter_set))
    return results


def _with_waivers(design: Design, benches: Sequence[Sequence[Bench]], claim: Claim, part: ParameterSet) -> list[Result]:
    """A waiver excuses only its own slip: what else is wrong with the claim still fails."""
    printed = _at_corners(design, benches, claim, part.part)
    answer = as_answered(claim, part) if any(result.status is Status.FAIL for result in printed) else None
    if answer is None:
        return printed
    results = []
    for result, again in zip(printed, _at_corners(design, benches, answer[0], part.part), strict=True):
        if result.status is Status.FAIL and again.status in (Status.FAIL, Status.UNTESTABLE):
            result = again
        elif result.status is Status.FAIL:
            observed = design.say("coverage.waived", claim=again.claim, reason=answer[1])
            result = replace(result, status=Status.WAIVED, observed=observed)
        results.append(result)
    return results


def _at_corners(design: Design, benches: Sequence[Sequence[Bench]], claim: Claim, part: str) -> list[Result]:
    """A claim that no corner has the columns for is untestable."""
    state = check_for(design, claim)[1]
    per_cell = state in (State.OVERCHARGE, State.OVERDISCHARGE, State.BALANCING)
    # Only in the release of a window do two values meet.
    is_mixed = claim.action is Action.RELEASE and UNITS.get(state) in WINDOWS
    stacks = (stack for stack in benches if is_mixed or stack[0].corner is not Corner.MIXED)
    words = describe(claim, design.say)
    results = [_on_each_cell(stack if per_cell else stack[:1], claim, words, part) for stack in stacks]
    if all(result.status is Status.NO_LIMIT for result in results):
        return [replace(result, status=Status.UNTESTABLE) for result in results]
    return results


def _on_each_cell(benches: Sequence[Bench], claim: Claim, words: str, part: str) -> Result:
    """The worst of the cells' results."""
    if len(benches) == 1:
        return _try(benches[0], claim, words, part)
    tried = {bench: _try(bench, claim, words, part) for bench in dict.fromkeys(benches)}
    results, say = [tried[bench] for bench in benches], benches[0].say
    for status in (Status.FAIL, Status.UNTESTABLE, Status.OVERLAP, Status.NO_LIMIT):
        numbers = [number for number, result in enumerate(results, 1) if result.status is status]
        if numbers:
            worst = results[numbers[0] - 1]
            if len(numbers) == len(results):
                return worst
            return replace(worst, observed=say("seen.on_cell", number=numbers[0], observed=worst.observed))
    return replace(results[0], observed=say("seen.on_each", count=len(results), observed=results[0].observed))


def _check(bench: Bench, claim: Claim) -> Passed:
    check, state = check_for(bench.design, claim)
    bench.begin()
    return check_switches(bench, claim, state, check(bench, claim, state))


def _check_on_firm_ground(bench: Bench, claim: Claim) -> Passed:
    """A failure stands only if it does whatever the model assumes."""
    try:
        return _check(bench, claim)
    except FailedError:
        if sensed_otherwise(bench, claim):
            raise UntestableError(bench.say("missing.sensed_otherwise")) from None
        for name, changed in other_assumptions(bench):
            try:
                _check(Bench(bench.design, bench.corner, bench.cell, changed), claim)
            except (FailedError, UntestableError):
                continue
            raise UntestableError(bench.say("missing.rests_on", key=name)) from None
        raise


def _try(bench: Bench, claim: Claim, words: str, part: str) -> Result:
    state, taken = check_for(bench.design, claim)[1], list[str]()
    try:
        expected, observed = _check_on_firm_ground(bench, claim)
        taken = taken_over(bench, claim, state)
        status = Status.FROM_TEXT if taken else Status.PASS
    except FailedError as failure:
        status, expected, observed = Status.FAIL, failure.expected, failure.observed
    except UntestableError as missing:
        status = {EmptyColumnError: Status.NO_LIMIT, OverlapError: Status.OVERLAP}.get(type(missing), Status.UNTESTABLE)
        expected, observed = words, str(missing)
        bench.notes.clear()
    return Result(
        part=part,
        behavior=f"{claim.protection}_{claim.action}",
        corner=bench.corner,
        status=status,
        expected=expected,
        observed=observed,
        claim=words,
        notes=tuple(dict.fromkeys(bench.notes)),
        taken_over=tuple(taken),
        worded_in=bench.say.language,
        protection=claim.protection,
        action=claim.action,
        tabled=is_tabled(bench, claim, state),
        language=claim.language,
        evidence=claim.evidence,
    )


def _nothing_described(part: str, say: Sentences) -> Result:
    return Result(
        part=part,
        behavior="documented_behavior",
        corner=Corner.TYP,
        status=Status.UNTESTABLE,
        expected=say("nothing.expected"),
        observed=say("nothing.observed"),
        claim=say("nothing.claim"),
        worded_in=say.language,
    )
