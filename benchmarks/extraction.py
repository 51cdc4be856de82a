"""`chipx extract` beside pdfplumber's `extract_tables`: CPU time and peak memory of the whole process, one job.

    python benchmarks/extraction.py FOLDER_OF_PDFS [--every N] [--target RATIO] [--release REVISION]

Also shows what having the extra `ocr` costs, and how time grows from 30 pages to 300. Scans are left out.
pdfplumber needs minutes for 70 datasheets. `--every 3` takes a third, but the ratio then depends on which they are.
The target is 8 on unseen files, and 12 on those that chipx was developed on. Needs a POSIX system.
"""

import argparse
import os
import shutil
import sys
import tempfile
from importlib.util import find_spec
from pathlib import Path

import pypdfium2 as pdfium
from processes import Cost, Program, against, measure

SCAN_CHARACTERS = 200  # A page, on average; a file with fewer is a scan.
SAMPLE_PAGES = 15
PDFPLUMBER = """
import pathlib, sys, pdfplumber
for path in sorted(pathlib.Path(sys.argv[1]).iterdir()):
    with pdfplumber.open(path) as document:
        for page in document.pages:
            page.extract_tables()
            page.close()
"""


def extraction(program: Program, files: Path, *, ocr: bool = False) -> Cost:
    with tempfile.TemporaryDirectory() as sets:
        cost = program.command("extract", files, "-o", sets, "--jobs", 1, ocr=ocr)
        if not any(Path(sets).glob("*.json")):
            sys.exit(f"chipx extracted nothing from {files}")
        return cost


def characters_of(path: Path) -> list[int]:
    with pdfium.PdfDocument(path) as document:
        return [page.get_textpage().count_chars() for page in document]


def typeset(folder: Path, every: int) -> dict[Path, int]:
    """Some of the PDFs that are no scans, and their pages."""
    counts = {path: characters_of(path) for path in sorted(folder.glob("*.pdf"))}
    paths = [path for path, own in counts.items() if sum(own) > SCAN_CHARACTERS * len(own)]
    if not paths:
        sys.exit(f"{folder} holds no PDF with text")
    return {path: len(counts[path]) for path in paths[:: max(1, every)]}


def repeated(path: Path, pages: int, folder: Path) -> Path:
    """A folder with a PDF of `pages` pages: those of `path` over and over."""
    source, made = pdfium.PdfDocument(path), pdfium.PdfDocument.new()
    while len(made) < pages:
        made.import_pages(source, list(range(min(len(source), pages - len(made)))))
    folder.mkdir()
    made.save(folder / path.name)
    return folder


def report(pages: dict[Path, int], scratch: Path, target: float, release: str | None = None) -> None:
    folder, program = scratch / "all", Program.installed(scratch / "program")
    folder.mkdir()
    for path in pages:
        shutil.copyfile(path, folder / path.name)
    own, other = extraction(program, folder), measure(PDFPLUMBER, folder).seconds
    print(f"{len(pages)} PDFs, {sum(pages.values())} pages: chipx {own.seconds:.1f} s, pdfplumber {other:.1f} s")
    against("times as fast as pdfplumber", other / own.seconds, least=target)
    against("megabytes", own.megabytes, most=500)
    if find_spec("rapidocr"):
        fuller = extraction(program, folder, ocr=True)
        against("with OCR installed, times as long", fuller.seconds / own.seconds, most=2.5)
        against("with OCR installed, megabytes", fuller.megabytes, most=500)
    if release:
        earlier = extraction(Program.installed(scratch / "release", release), folder).seconds
        print(f"{release}: {earlier:.1f} s, {other / earlier:.2f} times as fast as pdfplumber")
    sample = min(pages, key=lambda path: abs(pages[path] - SAMPLE_PAGES))
    short, long = (extraction(program, repeated(sample, count, scratch / str(count))) for count in (30, 300))
    print(f"30 pages {short.seconds:.1f} s, 300 pages {long.seconds:.1f} s and {long.megabytes:.0f} MB")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--every", type=int, default=1, metavar="N", help="take every Nth file")
    parser.add_argument("--target", type=float, default=8, metavar="RATIO")
    parser.add_argument("--release", metavar="REVISION", help="time this git revision too")
    arguments = parser.parse_args()
    pages = typeset(arguments.folder, arguments.every)
    with tempfile.TemporaryDirectory() as scratch:
        report(pages, Path(scratch), arguments.target, arguments.release)


if __name__ == "__main__":
    os.environ["CHIPX_STRICT"] = "1"
    main()
