"""A finished comparison, and its forms as plain data."""

from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING, Any

from ..schema.model import BOUNDS, ParameterSet
from ..schema.storage import to_plain
from .alternates.candidate import Candidate, Verdict
from .alternates.ranking import rank
from .alternates.table import ComparedRow, Value
from .finding import Finding
from .findings.revisions import Revision
from .pack.application import Application
from .pack.figures import Outcome
from .pack.margins import Margin
from .point import Point
from .requirement.hold import Check
from .requirement.profile import Fets
from .requirement.text import conditions_text

if TYPE_CHECKING:
    import pandas

    from ..sim.behaviour import ScenarioDifference, VerificationSummary

Cell = str | float | bool | None


@dataclass(frozen=True, slots=True)
class Column:
    """One compared part, under a name that tells it from its namesakes."""

    name: str
    parameter_set: ParameterSet
    fets: Fets | None


@dataclass(frozen=True, slots=True, kw_only=True)
class Comparison:
    """All that the reports show. `columns`, `verification` and each row's values start with the reference."""

    columns: tuple[Column, ...]
    candidates: tuple[Candidate, ...]
    rows: tuple[ComparedRow, ...]
    findings_across: tuple[Finding, ...]
    findings_within: tuple[Finding, ...]
    findings_in_application: tuple[Finding, ...]
    revisions: tuple[Revision, ...]
    margins: tuple[Margin, ...]
    verification: tuple["VerificationSummary", ...]
    scenarios: tuple["ScenarioDifference", ...]
    application: Application | None
    fet_resistance: float | None
    language: str
    fet: ParameterSet | None = None
    assumptions: tuple[str, ...] = ()

    @property
    def reference(self) -> str:
        """The name of the part that the others are set against."""
        return self.columns[0].name

    @property
    def names(self) -> list[str]:
        """The names of all parts."""
        return [column.name for column in self.columns]

    @property
    def best(self) -> Candidate | None:
        """The candidate to take, unless none is an alternate. One that fails the application comes last."""
        failing = {margin.part for margin in self.margins if margin.outcome is Outcome.FAIL}
        usable = (c for c in self.candidates if c.verdict is not Verdict.NOT_ALTERNATE)
        return min(usable, key=lambda c: rank(c, fails=c.part in failing), default=None)

    @property
    def findings(self) -> tuple[Finding, ...]:
        """Those across chips, those in the application, then each part's own."""
        return self.findings_across + self.findings_in_application + self.findings_within

    def to_dict(self) -> dict[str, Any]:
        """What `--format json` writes."""
        return {
            "reference": self.reference,
            "candidates": [candidate_data(candidate) for candidate in self.candidates],
            "best": self.best and self.best.part,
            "rows": [_row_data(row, self.names) for row in self.rows],
            "findings": [_record(finding) for finding in self.findings],
            "parts": [_column_data(column) for column in self.columns],
            "revisions": [_revision_data(revision) for revision in self.revisions],
            "fet_resistance": self.fet_resistance,
            "application": asdict(self.application) if self.application else None,
            "fet": self.fet.part if self.fet else None,
            "assumptions": list(self.assumptions),
            "margins": [_record(margin) for margin in self.margins],
            "verification": [_record(summary) for summary in self.verification],
            "scenarios": [_record(scenario) for scenario in self.scenarios],
        }

    def to_table(self) -> tuple[list[str], list[list[Cell]]]:
        """The header and lines of the side-by-side table, in unprefixed units."""
        fields = (*BOUNDS, "relation", "needs_review", "conditions")
        header = ["section", "key", "label", "unit", *(f"{name} {field}" for name in self.names for field in fields)]
        lines: list[list[Cell]] = [
            [row.section.value, row.key, row.label, row.unit, *(c for v in row.values for c in _cells(v, row.unit))]
            for row in self.rows
        ]
        return header, lines

    def to_dataframe(self) -> "pandas.DataFrame":
        """The side-by-side table."""
        import pandas

        header, lines = self.to_table()
        return pandas.DataFrame(lines, columns=header)


def check_data(check: Check) -> dict[str, Any]:
    """A requirement, its answer, and the rows of both parts that decided it."""
    need = check.requirement
    return {
        "key": need.topic,
        "bound": need.bound.value,
        "required": need.level.value,
        "main": need.main,
        "status": check.status.value,
        "value": check.value,
        "margin": check.margin,
        "reference": to_plain(need.source and need.source.parameter),
        "candidate": to_plain(check.entry and check.entry.parameter),
    }


def _point_data(point: Point) -> dict[str, Any]:
    rows = [check_data(check) for check in point.checks]
    return {"kind": point.kind.value, "key": point.key, "code": point.code, "message": point.message, "rows": rows}


def candidate_data(candidate: Candidate) -> dict[str, Any]:
    """`reasons` are the long form of the answer as sentences; `details` are the same with their codes."""
    return {
        "part": candidate.part,
        "verdict": candidate.verdict.value,
        "fit": candidate.fit.value,
        "electrical": candidate.electrical.value,
        "points": [_point_data(point) for point in candidate.points],
        "reasons": [str(reason) for reason in candidate.reasons],
        "details": [_record(reason) for reason in candidate.reasons],
        "similarity": candidate.similarity,
    }


def _record(record: Any) -> dict[str, Any]:
    """Every field, also those at their default."""
    return {name: to_plain(getattr(record, name)) for name in record.__dataclass_fields__}


def _cells(value: Value, unit: str | None) -> list[Cell]:
    row, relation = value.parameter, value.relation.value if value.relation else None
    if row is None:
        return [None, None, None, relation, None, None]
    bounds = row.values if row.unit == unit else (None, None, None)
    return [*bounds, relation, row.needs_review, conditions_text(row)]


def _row_data(row: ComparedRow, names: list[str]) -> dict[str, Any]:
    def value_data(name: str, value: Value) -> dict[str, Any]:
        return {
            "part": name,
            "relation": to_plain(value.relation),
            "conditions_differ": value.conditions_differ,
            "through_resistance": value.through,
            **(to_plain(value.parameter) or dict.fromkeys(BOUNDS)),
        }

    return {
        "key": row.key,
        "label": row.label,
        "section": row.section.value,
        "unit": row.unit,
        "differs": row.differs,
        "deciding": row.deciding,
        "values": [value_data(name, value) for name, value in zip(names, row.values, strict=True)],
    }


def _column_data(column: Column) -> dict[str, Any]:
    fields = ("manufacturer", "device_class", "cells", "source", "packages", "attributes")
    data = {field: to_plain(getattr(column.parameter_set, field)) for field in fields}
    return {"part": column.name, "fets": to_plain(column.fets), **data}


def _revision_data(revision: Revision) -> dict[str, Any]:
    sides = {side: getattr(revision, side) for side in ("old", "new")}
    sources = {side: {"file": s.file, "revision": s.revision, "sha256": s.sha256} for side, s in sides.items()}
    return _record(revision) | sources
