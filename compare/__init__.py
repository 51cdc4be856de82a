"""Whether one part can replace another, findings within and across parts, and qualifying a pack."""

from .alternates.candidate import Candidate, Electrical, Verdict
from .bom import Sourcing, second_sources
from .checks import check
from .comparison import alternates, compare
from .find import Search, find
from .finding import Finding, Severity
from .fit.packages import Fit
from .pack.application import Application, load_application
from .pack.qualification import Decision, Qualification, qualify
from .point import Point
from .result import Comparison

__all__ = [
    "Application", "Candidate", "Comparison", "Decision", "Electrical", "Finding", "Fit", "Point", "Qualification",
    "Search", "Severity", "Sourcing", "Verdict", "alternates", "check", "compare", "find", "load_application",
    "qualify", "second_sources",
]  # fmt: skip
