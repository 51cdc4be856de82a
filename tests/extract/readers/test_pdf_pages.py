"""What a page inherits, boxes that make no sense, and files without pages."""

import io
import re

import pypdfium2 as pdfium
import pypdfium2.raw as pdfium_c
import pytest
from pdf_tricks import MIN, UNIT, VCU, Y, put, read, sheet, with_comment
from PIL import Image
from reportlab.lib.pdfencrypt import StandardEncryption

from chipx.export.proof.pages import pictures
from chipx.extract.pipeline import extract_bytes
from chipx.extract.readers import ocr
from chipx.extract.readers.dispatch import read_document
from chipx.schema import ChipxError
from typesetting import typeset

MEDIA_BOX, RESOURCES = rb"/MediaBox \[.*?\]", rb"/Resources <<.*?\n>> (?=/Rotate)"


def microvolts():
    """The µ is an m in any font but its own."""
    return sheet(lambda canvas: (put(canvas, MIN, "1.5"), put(canvas, UNIT - 6, "µ", "Symbol")))


def inheriting(data, entry):
    (own,) = re.findall(entry, data, re.DOTALL)
    return data.replace(own, b"").replace(b"/Count 1", own + b"/Count 1")


def cropped(data, box):
    return data.replace(b"/MediaBox", b"/CropBox[%s]/MediaBox" % box)


def struck(data):
    return with_comment(data, pdfium_c.FPDF_ANNOT_STRIKEOUT, (MIN - 1, Y - 2, MIN + 14, Y + 8))


PAGES = {
    "inherited size": lambda data: inheriting(data, MEDIA_BOX),
    "inherited fonts": lambda data: inheriting(data, RESOURCES),
    "inherited crop": lambda data: inheriting(cropped(data, b"20 300 580 830"), rb"/CropBox\[.*?\]"),
    "crop beyond the page": lambda data: cropped(data, b"-50 -50 900 1000"),
    "crop off the page": lambda data: cropped(data, b"700 900 900 1000"),
    "empty crop": lambda data: cropped(data, b"0 0 0 0"),
}


@pytest.mark.parametrize("habit", PAGES)
def test_a_comment_changes_only_what_it_marks(habit):
    data = PAGES[habit](microvolts())
    (before,), (after,) = (read_document(own, "xy.pdf").pages for own in (data, struck(data)))
    assert (after.width, after.height) == (before.width, before.height)
    assert list(after.words) == [word for word in before.words if word.text != "1.5"]
    found = read(struck(data))
    assert (found.part, found.parameters[0].values) == ("XY100", (None, 3e-6, None))


def test_a_scan_with_a_comment_keeps_the_picture_that_it_inherits(monkeypatch):
    Image.new("L", (595, 842), 100).save(out := io.BytesIO(), "PDF")
    data = inheriting(out.getvalue(), rb"/Resources <<.*?>>\n>>")
    shown = []
    monkeypatch.setattr(ocr, "is_installed", lambda: True)
    monkeypatch.setattr(ocr, "read_page", lambda picture, *_: shown.append(picture) or blank)
    (blank,) = read_document(microvolts(), "xy.pdf").pages
    read_document(with_comment(data, pdfium_c.FPDF_ANNOT_SQUARE, (0, 0, 100, 100)), "xy.pdf")
    assert (shown[0][20, 20], shown[0][-20, 20]) == (pytest.approx(100, abs=3), 255)


@pytest.mark.parametrize("box", [b"700 900 900 1000", b"0 900 500 1000"])
def test_a_crop_box_off_the_page_is_ignored_in_reading_and_in_pictures(tmp_path, box):
    data = cropped(microvolts(), box)
    (found,) = extract_bytes(data, "xy.pdf", debug=tmp_path)
    assert found.parameters == read(microvolts()).parameters
    assert pictures(data, [1]) == pictures(microvolts(), [1]) != []
    assert len(list(tmp_path.glob("*.png"))) == 1


def test_a_pdf_without_pages_says_so_whatever_was_read_before():
    with pdfium.PdfDocument.new() as document:
        document.save(empty := io.BytesIO())
    with pytest.raises(ChipxError, match="password-protected"):
        read(typeset([VCU], encrypt=StandardEncryption("secret")))
    with pytest.raises(ChipxError, match=r"xy\.pdf: the PDF has no pages"):
        read(empty.getvalue())
