"""Keeping a command from writing over what it reads. Every write asks `refuse_input` first."""

import hashlib
import os
import stat
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass, field
from pathlib import Path

from .errors import ChipxError


@dataclass(frozen=True, slots=True)
class _Inputs:
    paths: list[Path] = field(default_factory=list)
    digests: set[str] = field(default_factory=set)


_INPUTS: ContextVar[_Inputs | None] = ContextVar("inputs", default=None)


@contextmanager
def guarding(paths: Iterable[Path] = ()) -> Iterator[None]:
    """Within this, nothing is written over `paths`, nor over what `protect` adds."""
    token = _INPUTS.set(_INPUTS.get() or _Inputs())
    try:
        protect(paths)
        yield
    finally:
        _INPUTS.reset(token)


def protect(paths: Iterable[Path] = (), *, digests: Iterable[str] = ()) -> None:
    """Name more inputs. A datasheet that a set was read from is known only by its SHA-256 digest."""
    if inputs := _INPUTS.get():
        inputs.paths.extend(paths)
        inputs.digests.update(digests)


def _identity(path: Path) -> object:
    """What all paths and links to one regular file share; None where there is no such file."""
    with suppress(OSError, ValueError):
        status = path.stat()
        if stat.S_ISREG(status.st_mode):
            return (status.st_dev, status.st_ino) if status.st_ino else path.resolve()  # Some shares number no files.
    return None


def refuse_input(path: Path) -> None:
    """A ChipxError if writing to `path` would replace an input."""
    if (inputs := _INPUTS.get()) is None:
        return
    # `missing/../a.pdf` names no file only until the folder has been made.
    target = path if _identity(path) else Path(os.path.realpath(path))
    if (identity := _identity(target)) is None:
        return
    if any(_identity(known) == identity for known in inputs.paths):
        raise ChipxError(f"{path}: is also an input; write to another file")
    with suppress(OSError):
        if inputs.digests and hashlib.sha256(target.read_bytes()).hexdigest() in inputs.digests:
            raise ChipxError(f"{path}: is also an input, as the datasheet of a part; write to another file")
