"""What chipx remembers about an output folder: which file gave which sets, and what they held when written.

The state is a journal with one line for each finished file, so that a kill can spoil only the last line.
"""

import os
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from pathlib import Path, PureWindowsPath
from typing import BinaryIO

import msgspec

from ...schema.errors import ChipxError
from ...schema.files import SCRATCH_FILES, write_atomic
from ...schema.inputs import check_writable
from ...schema.model import Ledger, Unread
from ...schema.origins import STATE_FILE
from .discover import legible
from .job import Outcome

_PENDING_FOLDER = ".chipx-pending"
# Windows locks are mandatory, so the locked byte lies far beyond the content.
_LOCKED_BYTE = 2**30


@dataclass(frozen=True, slots=True)
class Written:
    """A set's file name in the output folder, and the digest of what chipx wrote there."""

    part: str
    file: str
    digest: str
    to_review: int


@dataclass(frozen=True, slots=True, kw_only=True)
class Record:
    """One datasheet's last extraction. `settings` is None while some of it could not be written.

    `route` leads from the output folder to the file, and so stays true when the two are moved or copied together.
    `copies` are the routes to the other places at which the same content was met.
    """

    sha256: str
    path: str
    name: str
    settings: str | None
    edition: tuple[str | None, str | None]
    sets: tuple[Written, ...]
    unread: tuple[Unread, ...]
    replaces: str | None = None
    route: str | None = None
    ledger: Ledger | None = None
    copies: tuple[str, ...] = ()


class State:
    """The records of one output folder, by the datasheet's digest."""

    def __init__(self, folder: Path, journal: BinaryIO) -> None:
        self._journal = journal
        self._folder = legible(os.path.realpath(folder))
        self._pending = folder / _PENDING_FOLDER
        self.records: dict[str, Record] = {}
        self._digests: dict[str, str] = {}
        self._owners: dict[str, str] = {}
        journal.seek(0)
        lines = 0
        for line in journal:
            lines += 1
            with suppress(msgspec.DecodeError, UnicodeDecodeError):
                self._note(msgspec.json.decode(line, type=Record))
            if not line.endswith(b"\n"):
                journal.write(b"\n")
        if lines > 4 * len(self.records):
            journal.truncate(0)
            journal.writelines(msgspec.json.encode(record) + b"\n" for record in self.records.values())
        journal.flush()

    def _note(self, record: Record) -> None:
        if any(Path(written.file).name != written.file for written in record.sets):
            return
        self.records.pop(record.replaces or "", None)
        self.records.pop(record.sha256, None)
        self.records[record.sha256] = record
        self._digests.update(dict.fromkeys(filter(None, (record.path, record.route)), record.sha256))
        self._owners.update((written.file.casefold(), record.sha256) for written in record.sets)

    def still_owned(self, record: Record) -> tuple[Written, ...]:
        """The record's sets, without those whose name went to another datasheet after the user deleted them."""
        return tuple(written for written in record.sets if self._owners[written.file.casefold()] == record.sha256)

    def route_to(self, path: str) -> str | None:
        """The way from the output folder to `path`; None where they are on different drives."""
        try:
            return Path(os.path.relpath(path, self._folder)).as_posix()
        except ValueError:
            return None

    def last_at(self, path: str) -> Record | None:
        """The record of whatever was last read from `path`, or from its place before the project was moved."""
        route = self.route_to(path)
        for place in filter(None, (route, path)):
            record = self.records.get(self._digests.get(place, ""))
            if record and place in (record.path, record.route):
                return record
        routeless = (record for record in reversed(self.records.values()) if record.route is None)
        return next((record for record in routeless if route and self._was_moved(record.path, route)), None)

    def _was_moved(self, former: str, route: str) -> bool:
        """For a record without a route: its path ends as the route does, in a project now gone or copied from."""
        steps = route.split("/")
        down = tuple(step for step in steps if step != "..")
        if PureWindowsPath(former).parts[-len(down) :] != down:  # Windows paths take either slash.
            return False
        back = Path(self._folder).parts[len(Path(self._folder).parts) - steps.count("..") :]
        return not os.path.lexists(former) or Path(former, *[".."] * len(down), *back, STATE_FILE).resolve().is_file()

    def add(self, record: Record) -> None:
        """Remember a finished file at once, and where it was met before."""
        if earlier := self.records.get(record.sha256):
            record = self._with_copies(replace(record, copies=()), *earlier.copies, *filter(None, [earlier.route]))
        self._write(record)

    def add_copy(self, sha256: str, path: str) -> None:
        """Remember that a datasheet also lies at `path`, as a copy or a link."""
        record = self.records.get(sha256)
        if record and (new := self._with_copies(record, self.route_to(path) or path)) != record:
            self._write(new)

    def _with_copies(self, record: Record, *routes: str) -> Record:
        own = record.route or record.path
        others = (route for route in routes if route != own and os.path.lexists(Path(self._folder, route)))
        return replace(record, copies=tuple(dict.fromkeys((*record.copies, *others))))

    def _write(self, record: Record) -> None:
        self._note(record)
        self._journal.write(msgspec.json.encode(record) + b"\n")
        self._journal.flush()

    def set_aside(self, key: str, outcome: Outcome) -> None:
        """Keep on disk an outcome that has to wait for its turn. It also outlasts a kill."""
        write_atomic(self._pending / key, msgspec.msgpack.encode(outcome))

    def waiting(self, key: str) -> Outcome | None:
        """What was set aside under `key`, in this run or in an interrupted one."""
        try:
            return msgspec.msgpack.decode((self._pending / key).read_bytes(), type=Outcome)
        except (OSError, msgspec.DecodeError):
            return None

    def clear_waiting(self) -> None:
        """Nothing waits any more."""
        shutil.rmtree(self._pending, ignore_errors=True)


def _lock(journal: BinaryIO) -> bool:
    """Whether no other run holds the folder. The system lifts the lock when this process ends."""
    try:
        if sys.platform == "win32":
            import msvcrt

            journal.seek(_LOCKED_BYTE)
            msvcrt.locking(journal.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(journal, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        return False
    except OSError:
        return True  # Some network drives have no locks.
    return True


@contextmanager
def open_state(folder: Path) -> Iterator[State]:
    """The folder's state, for this run alone. A run that writes no set leaves nothing behind."""
    path, state = folder / STATE_FILE, None
    try:
        is_new = not folder.exists()
        if not is_new and not folder.is_dir():
            raise ChipxError(f"{folder}: is a file; -o takes a folder for the sets")
        check_writable(path)
        folder.mkdir(parents=True, exist_ok=True)
        with path.open("a+b") as journal:
            if not _lock(journal):
                raise ChipxError(f"{folder}: another chipx extract is writing there; wait until it ends")
            for leftover in folder.glob(SCRATCH_FILES):
                leftover.unlink()
            state = State(folder, journal)
            yield state
    except OSError as error:
        raise ChipxError(f"{error.filename or folder}: cannot be written: {error.strerror}") from None
    finally:
        if state and not state.records:
            with suppress(OSError):
                path.unlink()
                if is_new:
                    folder.rmdir()
