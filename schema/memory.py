"""Keeping Python's cycle collector out of bulk work."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def collector_paused() -> Iterator[None]:
    """Work on many sets makes very many small objects and few cycles, so looking for cycles is time lost."""
    was_on = gc.isenabled()
    if was_on:  # Or another thread may switch it on just before, and this one would leave it off for good.
        gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()
