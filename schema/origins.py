"""Which folders of sets were extracted from which folders of datasheets.

Sets name no folder, so that they can be shared and are the same on every machine. The way to their datasheets is in the
state of their folder. Nothing is written among the datasheets, so the way back is noted in the user's own state folder.
"""

import hashlib
import os
from contextlib import suppress
from pathlib import Path

import msgspec

from .errors import ChipxError
from .files import read_bytes, write_atomic

STATE_FILE = ".chipx-state"
CORRECTIONS_FILES = "chipx-corrections*.toml"  # Whatever is so named among datasheets is none of them.


class _Origin(msgspec.Struct):
    """What a line of the state says about where its datasheet is."""

    sha256: str
    path: str
    route: str | None = None
    copies: tuple[str, ...] = ()

    def files(self, folder: Path) -> list[Path]:
        """The route stays true when sets and datasheets move together, and the path when the sets move alone."""
        routed = [folder / route for route in (*self.copies, self.route) if route]
        return routed if self.route and os.path.lexists(routed[-1]) else [Path(self.path), *routed]


def real(path: Path) -> Path:
    """The absolute path without links. Unlike `resolve`, it takes a loop of links calmly."""
    return Path(os.path.realpath(path))


def datasheet_folders(sets: Path) -> dict[str, list[Path]]:
    """By digest, the folders that hold the datasheets which were extracted into the folder `sets`."""
    origins = {}
    with suppress(ChipxError):
        for line in read_bytes(sets / STATE_FILE).splitlines():
            with suppress(msgspec.DecodeError, UnicodeDecodeError):
                origin = msgspec.json.decode(line, type=_Origin)
                origins[origin.sha256] = origin
    folder = real(sets)
    files = {digest: origin.files(folder) for digest, origin in origins.items()}
    parents = {file.parent for own in files.values() for file in own}
    found = {parent: real(parent) for parent in parents if parent.is_absolute() and "\0" not in str(parent)}
    return {digest: [found[file.parent] for file in own if file.parent in found] for digest, own in files.items()}


def _name(folder: Path) -> str:
    return hashlib.sha256(os.fsencode(real(folder))).hexdigest()[:16]


def _notes(datasheets: Path) -> Path:
    from platformdirs import user_state_path

    return user_state_path("chipx", appauthor=False) / "extracted" / _name(datasheets)


def remember(sets: Path, datasheets: Path) -> None:
    """Note that the folder `datasheets` was extracted into the folder `sets`."""
    with suppress(ChipxError, OSError, RuntimeError):  # Without a home, only the sets nearby are found.
        if not (note := _notes(datasheets) / _name(sets)).exists():
            write_atomic(note, os.fsencode(real(sets)))


def set_folders(datasheets: Path) -> list[Path]:
    """The folders that may hold sets from the folder `datasheets`: those noted and, for a moved project, those near."""
    home, found = real(datasheets), set[Path]()
    with suppress(ChipxError, OSError, RuntimeError):
        found.update(Path(os.fsdecode(read_bytes(note))) for note in _notes(home).glob("[!.]*"))
    for root, depths in ((home.parent, 2), (home, 2), (Path(), 3)):
        for depth in range(depths):
            with suppress(OSError):
                found.update(real(state.parent) for state in root.glob("*/" * depth + STATE_FILE))
    return sorted(found)
