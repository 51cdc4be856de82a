"""Whether one part can replace another, findings within and across parts, and qualifying a pack."""

from .alternates.candidate import Candidate, Electrical, Verdict
from .checks import check
from .comparison import alternates, compare
from .finding import Finding, Severity
from .fit.packages import Fit
from .pack.application import Application, load_application
from .pack.qualification import Decision, Qualification, qualify
from .point import Point
from .result import Comparison

__all__ = [
    "Application", "Candidate", "Comparison", "Decision", "Electrical", "Finding", "Fit", "Point", "Qualification",
    "Severity", "Verdict", "alternates", "check", "compare", "load_application", "qualify",
]  # fmt: skip
