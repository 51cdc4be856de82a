"""Findings within one part and across parts, and verdicts on alternates."""

from .application import Application, load_application
from .checks import check
from .comparison import alternates, compare
from .finding import Finding, Severity
from .qualification import Decision, Qualification, qualify
from .reason import Candidate, Verdict
from .result import Comparison

__all__ = [
    "Application", "Candidate", "Comparison", "Decision", "Finding", "Qualification", "Severity", "Verdict",
    "alternates", "check", "compare", "load_application", "qualify",
]  # fmt: skip
