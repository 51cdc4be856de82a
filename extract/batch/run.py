"""One run over many files.

Files finish in any order but are stored in the order in which they were found, so that names, messages and
state never depend on timing. An outcome that comes early waits on disk, which keeps memory flat.
"""

import hashlib
import os
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import AbstractContextManager, ExitStack
from dataclasses import dataclass, replace
from enum import StrEnum
from pathlib import Path

from ...schema.errors import ChipxError
from ...schema.files import read_bytes, write_atomic
from ...schema.limits import MAX_SECONDS
from ...schema.model import Ledger, Unread
from ...schema.origins import real, remember
from .discover import file_digest, legible
from .folder import Folder
from .job import Job, Outcome, Settings, program_digest
from .state import Record, State, Written, open_state
from .workers import Submit, on_this_machine


@dataclass(frozen=True, slots=True, kw_only=True)
class Options:
    """The command's options. `vocabulary` includes the files of the environment variable."""

    output: Path
    jobs: int | None = None
    scheduler: str | None = None
    quotes: bool = False
    vocabulary: tuple[Path, ...] = ()
    debug: Path | None = None
    force: bool = False
    seconds: float = MAX_SECONDS
    cross_check: bool = False


class Status(StrEnum):
    """What became of a file."""

    READ = "read"
    UNCHANGED = "unchanged"
    DUPLICATE = "duplicate"
    FAILED = "failed"


@dataclass(frozen=True, slots=True)
class Report:
    """One file's result. `withheld` names the sets that were not written, to keep the user's edits."""

    path: str
    status: Status
    sets: tuple[Written, ...] = ()
    unread: tuple[Unread, ...] = ()
    withheld: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    error: str | None = None
    ledger: Ledger | None = None


@dataclass(frozen=True, slots=True)
class _Task:
    path: Path
    sha256: str
    key: str

    @property
    def name(self) -> str:
        return legible(self.path.name)

    @property
    def place(self) -> str:
        return legible(os.path.realpath(self.path))


def extract_files(
    files: Sequence[Path], options: Options, advance: Callable[[], None]
) -> Generator[Report, None, None]:
    """A report for each file, in their order. `advance` is called as each one finishes, in any order."""
    vocabulary = tuple((path.name, read_bytes(path)) for path in options.vocabulary)
    settings = Settings(program_digest(), options.quotes, vocabulary, options.cross_check)
    with open_state(options.output) as state, ExitStack() as cleanup:
        run = _Run(options, settings, state)
        plan = [run.plan(path) for path in files]
        tasks = [step for step in plan if isinstance(step, _Task)]
        for _ in range(len(plan) - len(tasks)):
            advance()
        outcomes = run.outcomes(tasks, *cleanup.enter_context(_executor(options)), advance) if tasks else iter(())
        for path, step in zip(files, plan, strict=True):
            report = run.store(step, next(outcomes)) if isinstance(step, _Task) else step
            if report.status is not Status.FAILED:
                run.note_origin(path)
            yield report
        state.clear_waiting()


def _executor(options: Options) -> AbstractContextManager[tuple[Submit, int]]:
    if options.scheduler is None:
        return on_this_machine(options.jobs)
    from .cluster import on_cluster

    return on_cluster(options.scheduler, options.jobs)


class _Run:
    def __init__(self, options: Options, settings: Settings, state: State) -> None:
        self._options = options
        self._settings = settings
        self._state = state
        self._folder = Folder(options.output, force=options.force)
        self._may_skip = not options.force and options.debug is None
        self._first_with: dict[str, Path] = {}
        self._causes: dict[str, str] = {}
        self._digests: dict[Path, str] = {}
        self._origins: set[Path] = set()

    def plan(self, path: Path) -> _Task | Report:
        """The work that a file needs, or its report where it needs none."""
        shown = legible(path)
        try:
            sha256 = file_digest(path)
        except ChipxError as error:
            return Report(shown, Status.FAILED, error=str(error).replace(str(path), shown, 1))
        self._digests[path] = sha256
        first = self._first_with.setdefault(sha256, path)
        key = hashlib.sha256(f"{sha256} {self._settings.digest} {legible(path.name)}".encode()).hexdigest()[:32]
        task, record = _Task(path, sha256, key), self._state.records.get(sha256)
        if first != path or not (self._may_skip and record and self._is_current(record, task)):
            return task
        route = self._state.route_to(task.place)
        if (record.path, record.route) != (task.place, route):
            self._state.add(replace(record, path=task.place, route=route))
        warnings = tuple(self._folder.kept_message(s) for s in record.sets if self._folder.is_edited(s))
        return Report(shown, Status.UNCHANGED, record.sets, record.unread, warnings=warnings, ledger=record.ledger)

    def _is_current(self, record: Record, task: _Task) -> bool:
        is_same = (record.settings, record.name) == (self._settings.digest, task.name)
        return is_same and self._state.still_owned(record) == record.sets and all(map(self._folder.has, record.sets))

    def _is_copy(self, task: _Task) -> bool:
        return self._first_with[task.sha256] != task.path

    def outcomes(
        self, tasks: Sequence[_Task], submit: Submit, room: int, advance: Callable[[], None]
    ) -> Iterator[Outcome]:
        """Each task's outcome, in order, with at most `room` files in memory."""
        unstarted = iter(enumerate(tasks))
        running: dict[Future[Outcome], int] = {}
        early: dict[int, Outcome | None] = {}
        for turn, task in enumerate(tasks):
            while turn not in early:
                while len(running) < room and (upcoming := next(unstarted, None)):
                    running[self._start(upcoming[1], submit)] = upcoming[0]
                # The timeout lets Ctrl-C through on Windows.
                for future in wait(running, timeout=0.5, return_when=FIRST_COMPLETED).done:
                    index, outcome = running.pop(future), future.result()
                    must_wait = index != turn and bool(outcome.sets or outcome.drawings)
                    if must_wait:
                        self._state.set_aside(tasks[index].key, outcome)
                    early[index] = None if must_wait else outcome
                    advance()
            yield early.pop(turn) or self._state.waiting(task.key) or Outcome(error="its result was lost; run again")

    def _start(self, task: _Task, submit: Submit) -> Future[Outcome]:
        known = Outcome() if self._is_copy(task) else self._state.waiting(task.key) if self._may_skip else None
        if known is None:
            try:
                job = self._job(task)
            except ChipxError as error:
                known = Outcome(error=str(error))
            else:
                return submit(job)
        future: Future[Outcome] = Future()
        future.set_result(known)
        return future

    def _job(self, task: _Task) -> Job:
        data = read_bytes(task.path)
        if hashlib.sha256(data).hexdigest() != task.sha256:
            raise ChipxError(f"{task.name}: changed while chipx was running; run again")
        return Job(task.name, data, self._settings, self._options.seconds, self._options.debug is not None)

    def store(self, task: _Task, outcome: Outcome) -> Report:
        """Write what a file gave, and remember it."""
        shown = legible(task.path)
        if self._is_copy(task):
            return self._report_copy(task)
        if self._options.debug is not None:
            for name, content in outcome.drawings:
                write_atomic(self._options.debug / name, content)
        if not outcome.sets:
            cause = (outcome.error or "no parameter table found").removeprefix(str(task.path)).removeprefix(task.name)
            self._causes[task.sha256] = cause if cause.startswith((":", " ")) else f": {cause}"
            return Report(shown, Status.FAILED, error=shown + self._causes[task.sha256])
        source = outcome.sets[0].source
        edition = outcome.sets[0].manufacturer, source.revision
        earlier = self._state.records.get(task.sha256) or self._corrected(task, outcome)
        stored = self._folder.store(outcome.sets, self._state.still_owned(earlier) if earlier else ())
        record = Record(
            sha256=task.sha256,
            path=task.place,
            name=task.name,
            settings=None if stored.withheld else self._settings.digest,
            edition=edition,
            sets=tuple(stored.sets),
            unread=source.unread,
            replaces=earlier.sha256 if earlier and earlier.sha256 != task.sha256 else None,
            route=self._state.route_to(task.place),
            ledger=source.ledger,
        )
        self._state.add(record)
        if record.replaces and not stored.withheld:
            stored.warnings.append(f"{shown}: changed, with the same maker and revision, so its sets were replaced")
        withheld, warnings = tuple(stored.withheld), tuple(stored.warnings)
        return Report(shown, Status.READ, record.sets, record.unread, withheld, warnings, ledger=record.ledger)

    def note_origin(self, path: Path) -> None:
        """Keep the ways between the sets and the file's folder, along which corrections are found."""
        for place in (real(path), real(path.parent) / path.name):
            self._state.add_copy(self._digests[path], legible(place))
            if place.parent not in self._origins:
                self._origins.add(place.parent)
                remember(self._options.output, place.parent)

    def _report_copy(self, task: _Task) -> Report:
        shown = legible(task.path)
        if task.sha256 in self._causes:
            return Report(shown, Status.FAILED, error=shown + self._causes[task.sha256])
        note = f"{shown}: a copy of {legible(self._first_with[task.sha256])}, so not read again"
        return Report(shown, Status.DUPLICATE, warnings=(note,))

    def _corrected(self, task: _Task, outcome: Outcome) -> Record | None:
        """The record of this file before it was edited. Another part, maker or revision is another datasheet."""
        record, first = self._state.last_at(task.place), outcome.sets[0]
        if record is None or record.sha256 in self._first_with:
            return None
        shares_parts = {s.part for s in record.sets} & {s.part for s in outcome.sets}
        return record if shares_parts and record.edition == (first.manufacturer, first.source.revision) else None
