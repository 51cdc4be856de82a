"""`chipx extract` beside pdfplumber's `extract_tables`: CPU time and peak memory of the whole process, one job.

    python benchmarks/extraction.py FOLDER_OF_PDFS [--every N] [--skip-pdfplumber]

Also shows what having the extra `ocr` costs, and how time grows from 30 pages to 300. Scans are left out.
Of the rest, in order of name, every third is taken, since pdfplumber needs minutes for them all (`--every 1`).
chipx is compiled to bytecode first, as an installed package is, and pdfplumber runs beside it on a second core.
Needs a POSIX system.
"""

import argparse
import compileall
import os
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

import pypdfium2 as pdfium

from chipx import cli, extract, schema

SCAN_CHARACTERS = 200  # A page, on average; a file with fewer is a scan.
SAMPLE_PAGES = 15
EVERY = 3  # Of some 70 datasheets, a sample that takes under three minutes.
CHIPX = "from chipx.cli.main import main; main()"
HIDE_OCR = "import sys; sys.modules['rapidocr'] = None"
PDFPLUMBER = """
import pathlib, sys, pdfplumber
for path in sorted(pathlib.Path(sys.argv[1]).iterdir()):
    with pdfplumber.open(path) as document:
        for page in document.pages:
            page.extract_tables()
            page.close()
"""


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def measure(code: str, *arguments: object, path: Path | None = None) -> Cost:
    """What a new Python process costs, with the processes that it starts."""
    search = os.pathsep.join(str(folder) for folder in (path, os.environ.get("PYTHONPATH")) if folder)
    command = [sys.executable, "-P", "-c", code, *map(str, arguments)]
    quiet = subprocess.DEVNULL
    with subprocess.Popen(command, stdout=quiet, stderr=quiet, env=os.environ | {"PYTHONPATH": search}) as process:
        _, _, usage = os.wait4(process.pid, 0)
    return Cost(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10))


def with_chipx(folder: Path, *, ocr: bool = False) -> Cost:
    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch, "sitecustomize.py").write_text("" if ocr else HIDE_OCR, encoding="utf-8")
        cost = measure(CHIPX, "extract", folder, "-o", Path(scratch, "sets"), "--jobs", 1, path=Path(scratch))
        if not any(Path(scratch, "sets").glob("*.json")):
            sys.exit(f"chipx extracted nothing from {folder}")
        return cost


def characters_of(path: Path) -> list[int]:
    with pdfium.PdfDocument(path) as document:
        return [page.get_textpage().count_chars() for page in document]


def repeated(path: Path, pages: int, folder: Path) -> Path:
    """A folder with a PDF of `pages` pages: those of `path` over and over."""
    source, made = pdfium.PdfDocument(path), pdfium.PdfDocument.new()
    while len(made) < pages:
        made.import_pages(source, list(range(min(len(source), pages - len(made)))))
    folder.mkdir()
    made.save(folder / path.name)
    return folder


def report(pages: dict[Path, int], scratch: Path, *, pdfplumber: bool) -> None:
    folder = scratch / "all"
    folder.mkdir()
    for path in pages:
        shutil.copyfile(path, folder / path.name)
    with ThreadPoolExecutor(1) as beside:
        rival = beside.submit(measure, PDFPLUMBER, folder) if pdfplumber else None
        own = report_chipx(pages, folder, scratch)
    if rival:
        other = rival.result().seconds
        print(f"pdfplumber {other:.1f} s: chipx is {other / own.seconds:.1f} times as fast (target: at least 15)")


def report_chipx(pages: dict[Path, int], folder: Path, scratch: Path) -> Cost:
    own = with_chipx(folder)
    print(f"{len(pages)} PDFs, {sum(pages.values())} pages")
    print(f"chipx {own.seconds:.1f} s, {own.megabytes:.0f} MB (target: under 500)")
    if find_spec("rapidocr"):
        seconds, megabytes = with_chipx(folder, ocr=True)
        print(f"with OCR {seconds:.1f} s, {megabytes:.0f} MB: {seconds / own.seconds:.1f} times (target: at most 2)")
    sample = min(pages, key=lambda path: abs(pages[path] - SAMPLE_PAGES))
    short, long = (with_chipx(repeated(sample, count, scratch / str(count))) for count in (30, 300))
    print(f"30 pages {short.seconds:.1f} s, 300 pages {long.seconds:.1f} s and {long.megabytes:.0f} MB")
    return own


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--every", type=int, default=EVERY, metavar="N", help="take every Nth file")
    parser.add_argument("--skip-pdfplumber", action="store_true", help="it takes the longest")
    arguments = parser.parse_args()
    counts = {path: characters_of(path) for path in sorted(arguments.folder.glob("*.pdf"))}
    typeset = [path for path, own in counts.items() if sum(own) > SCAN_CHARACTERS * len(own)]
    pages = {path: len(counts[path]) for path in typeset[:: max(1, arguments.every)]}
    if not pages:
        parser.error(f"{arguments.folder} holds no PDF with text")
    for package in (cli, extract, schema):
        compileall.compile_dir(package.__path__[0], quiet=1)
    with tempfile.TemporaryDirectory() as scratch:
        report(pages, Path(scratch), pdfplumber=not arguments.skip_pdfplumber)


if __name__ == "__main__":
    os.environ["CHIPX_STRICT"] = "1"
    main()
