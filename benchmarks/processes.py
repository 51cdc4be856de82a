"""What a whole process costs, for this chipx or an earlier revision of it. Needs a POSIX system."""

import compileall
import io
import os
import shutil
import subprocess
import sys
import tarfile
import tempfile
import time
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import psutil

PROJECT = Path(__file__).parents[1]
FOLDERS = ("schema", "extract", "parameters", "sim", "compare", "export", "cli")
COMMAND = "from chipx.cli.main import main; main()"
_HIDE_OCR = "import sys; sys.modules['rapidocr'] = None"
_FINDINGS = 1  # The status of a command that has done its work, and found something.
_POLL_SECONDS = 0.05


class Cost(NamedTuple):
    """CPU time, wall time and the most memory seen, of a process together with those that it starts."""

    seconds: float
    wall: float
    megabytes: float


def _resident_megabytes(process: psutil.Process) -> float:
    with suppress(psutil.Error):
        return float(sum(own.memory_info().rss for own in (process, *process.children(recursive=True))) / 2**20)
    return 0.0


def measure(code: str, *arguments: object, env: Mapping[str, str] | None = None) -> Cost:
    """Run `code` in a new Python process. If it fails, so does the benchmark."""
    command, variables = [sys.executable, "-P", "-c", code, *map(str, arguments)], {**os.environ, **(env or {})}
    with (
        tempfile.TemporaryFile() as errors,
        subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=errors, env=variables) as process,
    ):
        start, peak, watched = time.perf_counter(), 0.0, psutil.Process(process.pid)
        while not (ended := os.wait4(process.pid, os.WNOHANG))[0]:
            peak = max(peak, _resident_megabytes(watched))
            time.sleep(_POLL_SECONDS)
        wall, (_, status, usage) = time.perf_counter() - start, ended
        errors.seek(0)
        said = errors.read().decode(errors="replace")
    if os.waitstatus_to_exitcode(status) not in (0, _FINDINGS) or "Traceback" in said:
        sys.exit(f"{' '.join(command[3:])} failed:\n{said[-2000:]}")
    return Cost(usage.ru_utime + usage.ru_stime, wall, peak)


@dataclass(frozen=True)
class Program:
    """A chipx that is compiled to bytecode, as an installed one is. It runs without the cache and without OCR."""

    folder: Path

    @classmethod
    def installed(cls, folder: Path, revision: str | None = None) -> "Program":
        """The working tree, or a git revision, put into `folder`."""
        package = folder / "chipx"
        package.mkdir(parents=True)
        if revision:
            packed = subprocess.check_output(["git", "-C", PROJECT, "archive", revision, *FOLDERS])
            with tarfile.open(fileobj=io.BytesIO(packed)) as archive:
                archive.extractall(package, filter="data")
        else:
            for name in FOLDERS:
                shutil.copytree(PROJECT / name, package / name)
        (folder / "no-ocr").mkdir()
        (folder / "no-ocr" / "sitecustomize.py").write_text(_HIDE_OCR, encoding="utf-8")
        compileall.compile_dir(package, quiet=1)
        return cls(folder)

    def python(self, code: str, *arguments: object, cache: Path | None = None, ocr: bool = False) -> Cost:
        """Run `code`, which imports this chipx."""
        search = os.pathsep.join(map(str, [self.folder] if ocr else [self.folder, self.folder / "no-ocr"]))
        return measure(code, *arguments, env={"PYTHONPATH": search, "CHIPX_CACHE": str(cache or "off")})

    def command(self, *arguments: object, cache: Path | None = None, ocr: bool = False) -> Cost:
        """Run `chipx` with these arguments."""
        return self.python(COMMAND, *arguments, cache=cache, ocr=ocr)


def against(label: str, figure: float, *, least: float | None = None, most: float | None = None) -> bool:
    """Print a figure beside its target, and say whether it meets it."""
    met = (least is None or figure >= least) and (most is None or figure <= most)
    target = f"at most {most:g}" if least is None else f"at least {least:g}"
    print(f"{label:<76}{figure:8.2f}  {target:<14}{'' if met else 'missed'}".rstrip(), flush=True)
    return met
