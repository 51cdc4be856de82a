"""Reading the datasheets in a library's folders, without writing anything there."""

import re
from collections import deque
from collections.abc import Callable, Collection, Iterator, Sequence
from concurrent.futures import Future
from pathlib import Path

from ...schema.errors import ChipxError
from ...schema.files import read_bytes
from ...schema.inputs import peeking, protect
from ...schema.limits import MAX_SECONDS
from ...schema.model import ParameterSet
from ...schema.origins import STATE_FILE
from ...schema.storage import loads
from .cache import Cache, keep, recall
from .discover import file_digest, find_files, legible
from .job import Job, Outcome
from .workers import on_this_machine

Reading = tuple[list[ParameterSet], str | None]

_DOCUMENTS = (".pdf", ".md", ".txt", ".html", ".htm")
# Beside datasheets these are more often photographs, bills and exports, whose rows would make parts that do not exist.
_ON_REQUEST = (".png", ".jpg", ".jpeg", ".csv", ".tsv", ".xlsx")
_OWN_REPORT = re.compile(rb"chipx (?:\d+\.\d|compare|bom)")


def _is_datasheet(path: Path, known: set[str]) -> bool:
    """A file that cannot be opened counts as one, so that its reading tells why."""
    try:
        digest = file_digest(path)
        with peeking():
            is_report = path.suffix.lower() != ".pdf" and _OWN_REPORT.search(read_bytes(path))
    except ChipxError:
        return True
    is_new = digest not in known
    known.add(digest)
    return is_new and not is_report


def datasheets_in(
    folders: Sequence[Path], known: Collection[str], apart: Sequence[Path]
) -> tuple[list[Path], list[Path]]:
    """The documents whose digests are not `known`, and the pictures and sheets of folders that hold no sets."""
    seen, documents, others = set(known), list[Path](), list[Path]()
    for folder in folders:
        files = find_files([folder], apart)
        documents += [path for path in files if path.suffix.lower() in _DOCUMENTS and _is_datasheet(path, seen)]
        if not (folder / STATE_FILE).exists() and all(path.suffix.lower() != ".json" for path in files):
            others += [path for path in files if path.suffix.lower() in _ON_REQUEST]
    protect(path for path in documents if path.suffix.lower() == ".pdf")
    return documents, others


def read_all(files: Sequence[Path], advance: Callable[[], None], begin: Callable[[int], None]) -> Iterator[Reading]:
    """Each file's sets, or why it has none, in the files' order. One that hangs or crashes costs only itself.

    `begin` is told how many files are left at the first that the cache does not have.
    """
    cache, begun = Cache(), False
    waiting: deque[tuple[Path, Path | None, Future[Outcome] | Reading]] = deque()

    def finished() -> Reading:
        path, entry, reading = waiting.popleft()
        if isinstance(reading, Future):
            outcome = reading.result()
            reading = [loads(own.text, str(path)) for own in outcome.sets], outcome.error
            keep(entry, reading[0])
        protect([path] if reading[0] else [])
        advance()
        return reading

    with on_this_machine(None) as (submit, at_once):
        for done, path in enumerate(files):
            try:
                file_digest(path)  # Refuses what is too large, or no regular file.
                with peeking():
                    job = Job(legible(path), read_bytes(path), cache.settings, MAX_SECONDS)
                kept = recall(entry := cache.entry(path, job.data))
                if not (kept or begun):
                    begun = True
                    begin(len(files) - done)
                waiting.append((path, entry, (kept, None) if kept else submit(job)))
            except ChipxError as error:
                waiting.append((path, None, ([], str(error))))
            if len(waiting) > 2 * at_once:
                yield finished()
        while waiting:
            yield finished()
