"""A fault of chipx's own costs one row, table or page, which is reported as unread."""

import os
from collections.abc import Iterator
from contextlib import contextmanager

from ..schema.errors import ChipxError, describe_fault
from ..schema.evidence import Evidence
from ..schema.model import Unread

STRICT_VARIABLE = "CHIPX_STRICT"  # Where it is set, as in the tests and benchmarks, the fault is raised.


def report(fault: Exception, what: str, place: Evidence) -> Unread:
    """That the `what` at `place` could not be read. A refusal of the file is no fault, and is raised again."""
    if isinstance(fault, ChipxError | MemoryError) or os.environ.get(STRICT_VARIABLE):
        raise fault
    reason = f"chipx failed on this {what} ({describe_fault(fault)}); read it by eye, and please report it"
    return Unread(reason, place.page, place.line, place.box)


@contextmanager
def contained(what: str, place: Evidence, unread: list[Unread]) -> Iterator[None]:
    """Go on after a fault."""
    try:
        yield
    except Exception as fault:
        unread.append(report(fault, what, place))
