"""Worst-case margins in an application: does the part trip in normal use, protect the cell, and spare the FETs?"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum

from ...schema.attributes import OPTIONAL
from ...schema.device_classes import value_label
from ...schema.evidence import Evidence
from ...schema.model import Parameter, ParameterSet
from ...sim.fets import require_mosfet
from ...sim.protections import Job
from ..finding import Finding, Severity
from ..requirement.profile import Fets, Profile
from .application import Application
from .assumptions import assumptions
from .circuit import Pack
from .fets import for_the_fets
from .figures import Outcome, Result, wording
from .heat import heating
from .protector import for_the_cell, in_normal_use


class Question(StrEnum):
    """What a check asks."""

    NORMAL_USE = "normal_use"
    CELL_PROTECTED = "cell_protected"
    FETS_SAFE = "fets_safe"


_FAILURES = {
    Question.NORMAL_USE: "trips_in_normal_use",
    Question.CELL_PROTECTED: "cell_not_protected",
    Question.FETS_SAFE: "fet_not_suitable",
}
# No pack is approved without these: the check, what it asks, and the field that it needs.
_REQUIRED = (
    ("charger_voltage", Question.NORMAL_USE, "charger.voltage"),
    ("load_current", Question.NORMAL_USE, "load.current"),
    ("cell_max_voltage", Question.CELL_PROTECTED, "cell.max_voltage"),
    ("cell_min_voltage", Question.CELL_PROTECTED, "cell.min_voltage"),
)
_Check = tuple[str, Question, Result]


@dataclass(frozen=True, slots=True, kw_only=True)
class Margin:
    """One check of one part. `worst`, `limit` and `margin` are in `unit`; the margin is positive on the safe side.

    `worst` and `margin` are None without a guaranteed worst case. `fet_evidence` is in the FET's datasheet.
    """

    part: str
    check: str
    label: str
    question: Question
    outcome: Outcome
    margin: float | None
    unit: str
    message: str
    evidence: tuple[Evidence, ...]
    worst: float | None = None
    limit: float | None = None
    fet_evidence: tuple[Evidence, ...] = ()


@dataclass(frozen=True, slots=True, kw_only=True)
class Assessment:
    """One protector's margins, what they take for granted, and the rows of both datasheets that they rest on."""

    part: str
    margins: tuple[Margin, ...] = ()
    assumptions: tuple[str, ...] = ()
    rows: tuple[Parameter, ...] = ()
    fet_rows: tuple[Parameter, ...] = ()


def _checks(pack: Pack) -> Iterator[_Check]:
    yield from ((check, Question.NORMAL_USE, result) for check, result in in_normal_use(pack))
    yield from ((check, Question.CELL_PROTECTED, result) for check, result in for_the_cell(pack))
    yield from ((check, Question.FETS_SAFE, result) for check, result in for_the_fets(pack))
    yield from ((check, Question.FETS_SAFE, result) for check, result in heating(pack))


def _open_questions(pack: Pack, made: Sequence[_Check]) -> Iterator[_Check]:
    """What an approval needs and the inputs do not give."""
    words, done = pack.words, {check for check, _, _ in made}
    for check, question, field in _REQUIRED:
        if check not in done:
            yield check, question, Result(Outcome.UNKNOWN, words("gap.not_described", field=field))
    if "temperature" not in done:
        yield "temperature", Question.NORMAL_USE, Result(Outcome.UNKNOWN, words("gap.no_temperature"))
    if pack.use.cells > 1 and not pack.part.parameter_set.cells:
        yield "cell_count", Question.CELL_PROTECTED, Result(Outcome.UNKNOWN, words("gap.no_cells"))
    if pack.fet is None and pack.part.fets is not Fets.BUILT_IN:
        yield "fets", Question.FETS_SAFE, Result(Outcome.UNKNOWN, words("gap.no_fet"))


def _margin(pack: Pack, check: str, question: Question, result: Result) -> Margin:
    return Margin(
        part=pack.part.name,
        check=check,
        label=pack.words(f"check.{check}"),
        question=question,
        outcome=result.outcome,
        margin=result.margin,
        unit=result.unit,
        message=result.message,
        evidence=tuple(dict.fromkeys(row.evidence for row in result.rows)),
        worst=result.worst,
        limit=result.limit,
        fet_evidence=tuple(dict.fromkeys(row.evidence for row in result.fet_rows)),
    )


def assess(
    part: Profile, application: Application, language: str, fet: ParameterSet | None = None, *, complete: bool = False
) -> Assessment:
    """Every check that the application gives the figures for. Only protectors have any.

    With `complete`, a check that an approval needs and that cannot be made is there too, as unknown.
    """
    if fet is not None:
        require_mosfet(fet)
    if not part.is_protector:
        return Assessment(part=part.name)
    words, cells = wording(language), part.parameter_set.cells
    pack = Pack(part, application, None if part.fets is Fets.BUILT_IN else fet, words)
    if (job := part.parameter_set.attribute("job") or Job.FULL_PROTECTION) != Job.FULL_PROTECTION:
        label = value_label(part.parameter_set.device_class, "job", job, language)
        other = Result(Outcome.UNKNOWN if job == OPTIONAL else Outcome.FAIL, words("said.job", job=label))
        return Assessment(part=part.name, margins=(_margin(pack, "job", Question.CELL_PROTECTED, other),))
    if cells and application.cells not in cells:
        wrong = Result(Outcome.FAIL, words("said.cells", ours=application.cells, theirs=words.join(map(str, cells))))
        return Assessment(part=part.name, margins=(_margin(pack, "cell_count", Question.CELL_PROTECTED, wrong),))
    checks = list(_checks(pack))
    if complete:
        checks = sorted([*checks, *_open_questions(pack, checks)], key=lambda check: list(Question).index(check[1]))
    rows = tuple(dict.fromkeys(row for _, _, result in checks for row in result.rows))
    fet_rows = tuple(dict.fromkeys(row for _, _, result in checks for row in result.fet_rows))
    return Assessment(
        part=part.name,
        margins=tuple(_margin(pack, *check) for check in checks),
        assumptions=tuple(assumptions(pack, rows, fet_rows, fet)),
        rows=rows,
        fet_rows=fet_rows,
    )


def merged_assumptions(assessments: Sequence[Assessment], language: str) -> tuple[str, ...]:
    """Each assumption once. One that holds for only some of the parts names them."""
    words, assessed = wording(language), [found for found in assessments if found.margins]
    parts: dict[str, list[str]] = {}
    for found in assessed:
        for text in found.assumptions:
            parts.setdefault(text, []).append(found.part)
    return tuple(
        text if len(names) == len(assessed) else words("assumed.for_parts", parts=words.join(names), text=text)
        for text, names in parts.items()
    )


def margin_findings(found: Sequence[Margin]) -> Iterator[Finding]:
    """A failed check is an error and an open one a warning, so that --fail-on sees them."""
    for margin in found:
        if margin.outcome is not Outcome.PASS:
            failed = margin.outcome is Outcome.FAIL
            yield Finding(
                part=margin.part,
                code=_FAILURES[margin.question] if failed else "margin_unknown",
                severity=Severity.ERROR if failed else Severity.WARNING,
                message=margin.label + (": " if margin.label.isascii() else "：") + margin.message,
                evidence=margin.evidence,
                subject=margin.check,
            )
