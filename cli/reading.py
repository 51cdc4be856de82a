"""Telling what a datasheet's reading left out, in the same words for every command."""

from collections.abc import Sequence

from ..schema.completeness import describe_reading
from ..schema.model import Ledger, Unread
from .output import warn


def warn_unread(path: str, ledger: Ledger | None, unread: Sequence[Unread]) -> None:
    """One line for all left-over figures, and one for each other reason."""
    pages: dict[str, list[str]] = {}
    left_over = ledger is not None and ledger.left_over > 0
    if left_over:
        warn(f"warning: {path}: {describe_reading(ledger, unread)}")
    for place in unread:
        if left_over and place.text:
            continue
        if place.page:
            pages.setdefault(place.reason, []).append(str(place.page))
        else:
            warn(f"warning: {path}{f' line {place.line}' if place.line else ''}: {place.reason}")
    for reason, numbers in pages.items():
        warn(f"warning: {path} page{'s' * (len(numbers) > 1)} {', '.join(numbers)}: {reason}")
