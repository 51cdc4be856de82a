"""Keeping chipx from writing over what it has read, or over what the user has made read-only.

`files.read_bytes` notes each file that is read, and every write asks `check_writable` first. A command remembers what
it has read itself; a Python program, all that chipx has read for it.
"""

import hashlib
import os
import stat
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass, field
from pathlib import Path

from .errors import ChipxError

_ANY_WRITE = stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH


@dataclass(frozen=True, slots=True)
class _Inputs:
    paths: dict[object, Path] = field(default_factory=dict)  # By `_identity`.
    digests: set[str] = field(default_factory=set)


_SCOPES = [_Inputs()]  # Not a context variable, which a new thread would find empty.
_PEEKING = ContextVar("peeking", default=False)


@contextmanager
def one_command(paths: Iterable[Path] = ()) -> Iterator[None]:
    """Within this, the inputs are `paths` and what is read from now on."""
    _SCOPES.append(_Inputs())
    try:
        protect(paths)
        yield
    finally:
        _SCOPES.pop()


@contextmanager
def peeking() -> Iterator[None]:
    """What is read within this is no input: it is only looked at, to tell whether it is chipx's earlier output."""
    token = _PEEKING.set(True)
    try:
        yield
    finally:
        _PEEKING.reset(token)


def note_read(path: Path) -> None:
    """The file is being read, and so is an input."""
    if not _PEEKING.get():
        protect([path])


def protect(paths: Iterable[Path] = (), *, digests: Iterable[str] = ()) -> None:
    """Name inputs that are read later or elsewhere. The datasheet behind a set is known only by its SHA-256 digest."""
    _SCOPES[-1].paths.update((identity, path.absolute()) for path in paths if (identity := _identity(path)))
    _SCOPES[-1].digests.update(digests)


def _identity(path: Path) -> object:
    """What all paths and links to one regular file share; None where there is no such file."""
    with suppress(OSError, ValueError):
        status = path.stat()
        if stat.S_ISREG(status.st_mode):
            return (status.st_dev, status.st_ino) if status.st_ino else path.resolve()  # Some shares number no files.
    return None


def is_read_only(path: Path) -> bool:
    """Whether an existing file is marked so. Renaming over it would succeed, as would any write by root."""
    return path.is_file() and not (path.stat().st_mode & _ANY_WRITE and os.access(path, os.W_OK))


def check_writable(path: Path, *, updates: bool = False) -> None:
    """A ChipxError if `path` is read-only or an input. A write that `updates` a file may have read that file."""
    inputs = _SCOPES[-1]
    # `missing/../a.pdf` names no file only until the folder has been made.
    target = path if _identity(path) else Path(os.path.realpath(path))
    if (identity := _identity(target)) is None:
        return
    # The number of a deleted file is given out again, so the input must still be there.
    if not updates and identity in inputs.paths and _identity(inputs.paths[identity]) == identity:
        raise ChipxError(f"{path}: is also an input; write to another file")
    with suppress(OSError):
        if inputs.digests and hashlib.sha256(target.read_bytes()).hexdigest() in inputs.digests:
            raise ChipxError(f"{path}: is also an input, as the datasheet of a part; write to another file")
    if is_read_only(target):
        raise ChipxError(f"{path}: is read-only; make it writable, or write to another file")
