"""A bill of materials, and the second sources of its lines."""

from .bill import Bill, Line, read_bill
from .sourcing import Sourced, Sourcing, second_sources

__all__ = ["Bill", "Line", "Sourced", "Sourcing", "read_bill", "second_sources"]
