"""pdfium, which is not thread-safe, from several threads."""

import gc
import re
import subprocess
import sys
from collections import Counter

import pypdfium2
import pypdfium2.raw as pdfium_c
import pytest
from pdf_tricks import MIN, Y, put, remapped, sheet, with_comment

from chipx.export.proof.pages import pictures
from chipx.export.report.crops import crops
from chipx.extract import extract
from chipx.extract.readers.pdf import shapes
from chipx.schema import pdfium
from support import ROOT

# In a process of its own, since the failure is a crash.
TOGETHER = """
import gc, sys, threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from chipx.export.proof.pages import pictures
from chipx.export.report.crops import crops
from chipx.extract import extract

def use(path):
    sets = extract(path)
    wanted = [(sets[0].source, row.evidence) for row in sets[0].parameters[:2]]
    return sets, crops(wanted, [path]), pictures(path.read_bytes(), [1])

paths = list(map(Path, sys.argv[1:]))
alone = list(map(use, paths))
sys.setswitchinterval(1e-5)
with ThreadPoolExecutor(6) as threads:
    assert list(threads.map(use, paths * 8)) == alone * 8
assert gc.isenabled()
"""


@pytest.fixture
def marked(tmp_path):
    """A file that takes the reader's rarer ways: a comment, and a glyph that is known only by its shape."""
    data = remapped(sheet(lambda canvas: put(canvas, MIN, "1.5", "Vera")), x35=None)
    path = tmp_path / "xy.pdf"
    path.write_bytes(with_comment(data, pdfium_c.FPDF_ANNOT_SQUARE, (MIN, Y - 90, MIN + 9, Y - 80)))
    return path


def test_threads_get_what_one_alone_gets(marked):
    command = [sys.executable, "-c", TOGETHER, marked, ROOT / "examples" / "XY3300.pdf"]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert (done.returncode, done.stderr) == (0, "")


def test_every_object_is_made_and_closed_under_the_lock_and_none_is_left_to_the_collector(marked, monkeypatch):
    made, closed = Counter(), Counter()

    def count(kind, method, counts):
        real = getattr(kind, method)

        def counted(self, *arguments, **options):
            if method == "__init__" or self.raw:
                counts[kind.__name__, pdfium._LOCK._is_owned()] += 1
            return real(self, *arguments, **options)

        monkeypatch.setattr(kind, method, counted)

    kinds = (pypdfium2.PdfDocument, pypdfium2.PdfPage, pypdfium2.PdfTextPage, pypdfium2.PdfBitmap)
    gc.collect()
    for kind in kinds:
        count(kind, "__init__", made)
        count(kind, "close", closed)
    shapes._samples.cache_clear()
    (found,) = extract(marked, debug=marked.parent / "pages", cross_check=True)
    assert shapes._samples.cache_info().currsize
    assert crops([(found.source, found.parameters[0].evidence)], [marked]) and pictures(marked.read_bytes(), [1])
    assert made == closed and set(made) == {(kind.__name__, True) for kind in kinds}


def test_documents_are_opened_in_one_place():
    folders = ("schema", "extract", "parameters", "sim", "compare", "export", "cli")
    files = (path for folder in folders for path in (ROOT / folder).rglob("*.py"))
    opening = [path for path in files if re.search(r"PdfDocument|FPDF_Load\w*Document", path.read_text("utf-8"))]
    assert opening == [ROOT / "schema" / "pdfium.py"]
