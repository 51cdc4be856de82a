"""From PATH arguments to the files to read, always in the same order."""

import hashlib
import os
import stat
from collections.abc import Iterator, Sequence
from contextlib import suppress
from fnmatch import fnmatch
from pathlib import Path

from ...schema.errors import ChipxError
from ...schema.limits import MAX_FILE_BYTES
from ...schema.origins import CORRECTIONS_FILES

_CLUTTER = frozenset({"thumbs.db", "desktop.ini", "__macosx", "$recycle.bin", "system volume information"})


def find_files(paths: Sequence[Path], own: Sequence[Path]) -> list[Path]:
    """Every file under `paths`, once. `own` are chipx's folders and files, which are not datasheets.

    A folder that cannot be listed stands in the result itself, to fail in its turn.
    """
    left_out = {os.path.realpath(path) for path in own}
    seen: set[str] = set()
    return [file for path in paths for file in _walk(path, left_out, seen)]


def _walk(root: Path, left_out: set[str], seen: set[str]) -> Iterator[Path]:
    stack = [(root, os.path.join(os.path.realpath(root.parent), root.name), False)]  # noqa: PTH118
    while stack:
        path, named, is_plain_file = stack.pop()
        real = named if is_plain_file else os.path.realpath(path)
        # A link to a file counts as a copy of it, since corrections may lie beside either.
        place = named if is_plain_file or os.path.isfile(real) else real  # noqa: PTH113
        if place in seen or (real in left_out and path is not root):
            continue
        seen.add(place)
        if (children := None if is_plain_file else _listed(real)) is None:
            yield path
            continue
        holds_output = real in left_out
        kept = (c for c in children if not _is_clutter(c.name) and not (holds_output and _is_output(c.name)))
        stack += [(path / child.name, child.path, child.is_file(follow_symlinks=False)) for child in kept]


def _listed(folder: str) -> list[os.DirEntry[str]] | None:
    """Its entries, the last name first; None for what cannot be listed."""
    with suppress(OSError), os.scandir(folder) as entries:
        return sorted(entries, key=lambda entry: entry.name, reverse=True)
    return None


def _is_clutter(name: str) -> bool:
    """Hidden files, Office's lock files, what file managers leave behind, and corrections."""
    return name.startswith((".", "~$")) or name.lower() in _CLUTTER or fnmatch(name, CORRECTIONS_FILES)


def _is_output(name: str) -> bool:
    return name.endswith((".json", ".edited"))


def file_digest(path: Path) -> str:
    """The SHA-256 of a file, or a ChipxError that says why it will not be read."""
    try:
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            kind = "a folder that cannot be listed" if stat.S_ISDIR(status.st_mode) else "not a regular file"
            raise ChipxError(f"{path}: {kind}")
        if status.st_size > MAX_FILE_BYTES:
            raise ChipxError(f"{path}: more than the limit of {MAX_FILE_BYTES:,} bytes")
        with path.open("rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()
    except FileNotFoundError:
        raise ChipxError(f"{path}: no such file or folder") from None
    except OSError as error:
        raise ChipxError(f"{path}: cannot be read: {error.strerror}") from None


def legible(path: str | Path) -> str:
    """A path as valid Unicode. Archives made on Chinese Windows leave names in GB18030 on other systems."""
    names = []
    for name in str(path).split(os.sep):  # noqa: PTH206
        raw = os.fsencode(name)
        try:
            names.append(raw.decode("utf-8"))
        except UnicodeDecodeError:
            names.append(raw.decode("gb18030", "replace"))
    return os.sep.join(names)  # noqa: PTH118
