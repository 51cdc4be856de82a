"""Reading datasheets for a command: the progress, and what was left out, in the same words for every command."""

from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager, nullcontext
from pathlib import Path

from ..schema.completeness import describe_reading
from ..schema.model import Ledger, ParameterSet, Unread
from ..schema.wording import counted, some
from .output import console, warn


@contextmanager
def progress(files: int) -> Iterator[Callable[[], None]]:
    """A bar on a terminal, and the function that moves it on by one file."""
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn, TimeRemainingColumn

    terminal = console(stderr=True)
    columns = ("Reading", BarColumn(), MofNCompleteColumn(), TimeElapsedColumn(), TimeRemainingColumn())
    shown = Progress(*columns, console=terminal, transient=True, refresh_per_second=4)
    bar = shown.add_task("", total=files)
    with shown if terminal.is_interactive else nullcontext():
        yield lambda: shown.advance(bar)


def _announce(left: int) -> None:
    warn(f"reading {'up to ' * (left > 1)}{counted(left, 'datasheet')}")


def read_datasheets(
    folders: Sequence[Path], known: Collection[str], apart: Sequence[Path]
) -> list[tuple[Path, ParameterSet]]:
    """The sets of the datasheets in some folders, each with its file, but for those whose digests are `known`."""
    if not folders:
        return []
    from ..extract.batch.library import datasheets_in, read_all

    files, passed_over = datasheets_in(folders, known, apart)
    if passed_over:
        names = some([path.name for path in passed_over])
        warn(f"note: not read: {names}; `chipx extract` reads pictures and sheets")
    if not files:
        return []
    sets: list[tuple[Path, ParameterSet]] = []
    with progress(len(files)) as advance:
        for (found, error), path in zip(read_all(files, advance, _announce), files, strict=True):
            sets += [(path, own) for own in found]
            if error:
                warn(f"warning: left out: {error}")
    return sets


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
