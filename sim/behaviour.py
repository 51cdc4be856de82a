"""What the compare report takes from the simulator."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..schema.model import ParameterSet
from ..schema.naming import display_names
from .chip import Chip, read_design
from .engine import run
from .limits import Corner, why_no_model
from .protector import Event
from .scenario import Scenario
from .scenarios.builtin import BUILT_IN
from .sentences import Sentences, sentences
from .simulation import format_time
from .verification import Result, Status, verify
from .verification.coverage import Summary, in_one_line, summaries

# Two parts differ when the same event comes this many times later for one, counted from the last change of load.
TIME_RATIO = 1.5
_EVENTS_KEPT = 6


@dataclass(frozen=True, slots=True, kw_only=True)
class VerificationSummary:
    """Counts over all claims and corners. `failures` has each failed claim once. `no_model` says why nothing ran.

    `from_text` counts what the model only took over from the text, which is no pass. `line` words `protections`.
    """

    part: str
    passed: int = 0
    failed: int = 0
    untestable: int = 0
    from_text: int = 0
    failures: tuple[Result, ...] = ()
    no_model: str | None = None
    protections: tuple[Summary, ...] = ()
    line: str = ""


@dataclass(frozen=True, slots=True, kw_only=True)
class Outcome:
    """What one part does in a scenario, as one line; `differs` is against the first part."""

    part: str
    summary: str
    differs: bool


@dataclass(frozen=True, slots=True, kw_only=True)
class ScenarioDifference:
    """A built-in scenario in which some part does not behave like the first."""

    scenario: str
    description: str
    outcomes: tuple[Outcome, ...]


def verification_summary(
    parameter_set: ParameterSet, fet_resistance: float | None = None, language: str = "en"
) -> VerificationSummary:
    """`verify` in brief. It does not raise for a device without a model."""
    if reason := why_no_model(parameter_set, language):
        return VerificationSummary(part=parameter_set.part, no_model=reason)
    results = verify(parameter_set, fet_resistance, language=language)
    statuses = [result.status for result in results]
    failures: dict[tuple[str, str], Result] = {}
    for result in results:
        if result.status is Status.FAIL:
            failures.setdefault((result.behavior, result.location), result)
    protections = tuple(summaries(parameter_set, results, language))
    return VerificationSummary(
        part=parameter_set.part,
        protections=protections,
        line=in_one_line(protections, language),
        passed=statuses.count(Status.PASS),
        failed=statuses.count(Status.FAIL),
        untestable=statuses.count(Status.UNTESTABLE),
        from_text=statuses.count(Status.FROM_TEXT),
        failures=tuple(failures.values()),
    )


def differing_scenarios(
    sets: Sequence[ParameterSet], fet_resistance: float | None = None, language: str = "en"
) -> list[ScenarioDifference]:
    """The built-in scenarios, at typical values, in which a part has other events than the first, or much later ones.

    Parts without a model are left out; where the first has none there is nothing to compare with.
    """
    if not sets or why_no_model(sets[0]):
        return []
    named = zip(display_names(sets), sets, strict=True)
    chips = [(name, read_design(s, fet_resistance).at(Corner.TYP)) for name, s in named if not why_no_model(s)]
    differences, say = [], sentences(language)
    for make in BUILT_IN.values():
        scenario = make(language)
        logs = [(name, _switchings(chip, scenario)) for name, chip in chips]
        outcomes = tuple(
            Outcome(part=name, summary=_summary(events, say), differs=_differ(logs[0][1], events, scenario))
            for name, events in logs
        )
        if any(outcome.differs for outcome in outcomes):
            differences.append(
                ScenarioDifference(scenario=scenario.name, description=scenario.description, outcomes=outcomes)
            )
    return differences


def _switchings(chip: Chip, scenario: Scenario) -> list[Event]:
    """The first events that open or close a FET."""
    events, fets = [], (True, True)
    for event in run(chip, scenario.on(chip.cells), max_events=4 * _EVENTS_KEPT).events:
        if fets != (fets := (event.charge_fet, event.discharge_fet)):
            events.append(event)
    return events[: _EVENTS_KEPT + 1]


def _summary(events: Sequence[Event], say: Sentences) -> str:
    def describe(event: Event) -> str:
        level = f" ({event.cell_voltage:.2f} V)" if event.state.endswith("charge") and event.time else ""
        return say("event.at", event=event.told(say), time=format_time(float(f"{event.time:.4g}"))) + level

    more = [say("event.more")] if len(events) > _EVENTS_KEPT else []
    return say("list.clauses").join((*map(describe, events[:_EVENTS_KEPT]), *more)) or say("event.none")


def _differ(reference: Sequence[Event], other: Sequence[Event], scenario: Scenario) -> bool:
    def elapsed(event: Event) -> float:
        return event.time - max((step.time for step in scenario.steps if step.time <= event.time), default=0.0)

    if [(e.state, e.entered) for e in reference] != [(e.state, e.entered) for e in other]:
        return True
    pairs = (sorted((elapsed(a), elapsed(b))) for a, b in zip(reference, other, strict=True))
    return any(later > TIME_RATIO * sooner for sooner, later in pairs)
