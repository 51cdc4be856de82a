"""A finding: one inconsistency, within a datasheet or across chips."""

from dataclasses import dataclass
from enum import StrEnum

from ..schema.evidence import Evidence


class Severity(StrEnum):
    """How much a finding matters, the worst first."""

    ERROR = "error"
    WARNING = "warning"
    INFO = "info"

    def reaches(self, level: "Severity") -> bool:
        """Whether this is as bad as `level`, or worse."""
        order = list(Severity)
        return order.index(self) <= order.index(level)


@dataclass(frozen=True, slots=True, kw_only=True)
class Finding:
    """`message` gives both values and where each stands. `subject` is the stable key or symbol concerned.

    Within a datasheet, `problem` is the message without its advice.
    """

    part: str
    code: str
    severity: Severity
    message: str
    evidence: tuple[Evidence, ...]
    subject: str
    waived: str | None = None
    problem: str = ""
