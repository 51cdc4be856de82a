"""The proof sheet: one HTML file on which a person checks parameter sets against their datasheets."""

from .sheet import proof_sheet

__all__ = ["proof_sheet"]
