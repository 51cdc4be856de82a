"""One file's extraction, as records that can travel to another process or machine and back."""

import hashlib
import shutil
from dataclasses import dataclass
from functools import cache
from importlib.metadata import version
from importlib.util import find_spec
from pathlib import Path

from ...schema import model
from ...schema.errors import ChipxError, describe_fault
from ...schema.files import write_atomic
from ...schema.memory import collector_paused
from ...schema.model import ParameterSet, Source
from ...schema.storage import dumps

File = tuple[str, bytes]


@dataclass(frozen=True, slots=True)
class Settings:
    """What decides a file's sets, besides the file. It names no path, as a worker may be on another machine."""

    program: str
    quotes: bool
    vocabulary: tuple[File, ...]
    cross_check: bool = False

    @property
    def digest(self) -> str:
        """Changes whenever the same file could give other sets."""
        words = [hashlib.sha256(content).hexdigest() for _, content in self.vocabulary]
        return hashlib.sha256(repr((self.program, self.quotes, self.cross_check, words)).encode()).hexdigest()[:16]


@dataclass(frozen=True, slots=True)
class Job:
    """A file to read."""

    name: str
    data: bytes
    settings: Settings
    seconds: float
    draw: bool = False


@dataclass(frozen=True, slots=True)
class Extracted:
    """One set as the text to write, with what is needed to name and to count it."""

    part: str
    manufacturer: str | None
    source: Source
    to_review: int
    text: str

    @property
    def identity(self) -> ParameterSet:
        """The set without its content."""
        return ParameterSet(part=self.part, manufacturer=self.manufacturer, source=self.source)


@dataclass(frozen=True, slots=True)
class Outcome:
    """A file's sets, or the line that says why there are none."""

    sets: tuple[Extracted, ...] = ()
    error: str | None = None
    drawings: tuple[File, ...] = ()


def has_ocr() -> bool:
    """Whether the extra `ocr` is there, told without importing a reader."""
    return find_spec("rapidocr") is not None


@cache
def program_digest() -> str:
    """Stands for this chipx: its version, its extraction code and words, and whether it can read scans."""
    digest = hashlib.sha256(f"{version('chipx')} {has_ocr()}".encode())
    for folder in (Path(__file__).parents[1], Path(model.__file__).parent):
        for path in sorted([*folder.rglob("*.py"), *folder.rglob("*.toml")], key=Path.as_posix):
            digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()


def run_job(job: Job, scratch: Path) -> Outcome:
    """Extract one file, with a folder of this process's own. Whatever goes wrong is that file's outcome."""
    drawn = scratch / "drawings"
    try:
        sets, error = _extract(job, scratch, drawn if job.draw else None), None
    except ChipxError as refusal:
        sets, error = (), str(refusal)
    except Exception as fault:
        sets, error = (), f"{job.name}: chipx failed on this file ({describe_fault(fault)}); please report it"
    files = (path for path in sorted(drawn.rglob("*")) if path.is_file())
    drawings = tuple((path.relative_to(drawn).as_posix(), path.read_bytes()) for path in files)
    shutil.rmtree(drawn, ignore_errors=True)
    return Outcome(sets, error, drawings)


@cache
def _vocabulary_files(settings: Settings, scratch: Path) -> tuple[Path, ...]:
    """Written once, so that the words are compiled once."""
    paths = []
    for number, (name, content) in enumerate(settings.vocabulary):
        paths.append(scratch / f"{settings.digest}-{number}" / name)
        write_atomic(paths[-1], content, updates=True)
    return tuple(paths)


@collector_paused()
def _extract(job: Job, scratch: Path, debug: Path | None) -> tuple[Extracted, ...]:
    from ..pipeline import extract_bytes

    settings, vocabulary = job.settings, _vocabulary_files(job.settings, scratch)
    sets = extract_bytes(
        job.data, job.name, quotes=settings.quotes, vocabulary=vocabulary, debug=debug, cross_check=settings.cross_check
    )
    return tuple(
        Extracted(s.part, s.manufacturer, s.source, sum(p.needs_review for p in s.parameters), dumps(s)) for s in sets
    )
