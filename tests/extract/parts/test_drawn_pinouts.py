"""Outlines without numbers, and drawings whose letters are pixels."""

import pypdfium2
import pytest
from drawn_pages import HEIGHT, pdf_of, set_of
from reportlab.lib.utils import ImageReader

from chipx.extract.pipeline import extract_bytes
from chipx.extract.readers import ocr
from chipx.extract.readers.pdf.artwork import PdfArtwork
from support import need

TITLE = [(60, 60, "XY100", 20), (60, 90, "N-channel MOSFET with low on-resistance")]
MOSFET = (
    ("Parameter", "Symbol", "Min", "Typ", "Max", "Unit"),
    ("Gate threshold voltage", "VGS(th)", "1", "2", "3", "V"),
    ("Drain-source on-resistance", "RDS(on)", "", "20", "30", "mohm"),
    ("Input capacitance", "Ciss", "", "500", "", "pF"),
)


def outline(names, leads, body=(-20, -15, 20, 15), turns=0):
    """Words and lines of a body around (350, 220), with a lead to each name, turned by quarters."""

    def at(x, y):
        for _ in range(turns):
            x, y = -y, x
        return 350 + x, 220 + y

    x0, top, x1, bottom = body
    corners = [at(x0, top), at(x1, top), at(x1, bottom), at(x0, bottom)]
    lines = [(*a, *b) for a, b in zip(corners, corners[1:] + corners[:1], strict=True)]
    lines += [(*at(x, bottom if y > 0 else top), *at(x, y)) for x, y in leads]
    places = [at(x, y + (8 if y > 0 else -8)) for x, y in leads]
    return [(x, y + 3, name, 8, "centre") for name, (x, y) in zip(names, places, strict=True)], lines


ROW = [(-14, 45), (0, 45), (14, 45)]
TRIANGLE = [(-14, 25), (14, 25), (0, -25)]


def pins(package, drawing, *more):
    words, lines = drawing
    (found,) = set_of([*TITLE, (330, 150, package), *words, *more], lines=lines).packages
    return "".join(pin.name for pin in found.pins) + "?" * found.needs_review


@pytest.mark.parametrize("turns", range(4))
def test_pins_count_anticlockwise_however_the_outline_is_turned(turns):
    assert pins("TO-220", outline("GDS", ROW, turns=turns)) == "GDS"
    assert pins("TO-126", outline("ECB", ROW, turns=turns)) == "ECB"
    assert pins("SOT-23", outline("SGD", TRIANGLE, turns=turns)) == "SGD"


def test_a_tab_is_the_middle_pin():
    assert pins("TO-252", outline("GSD", TRIANGLE)) == "GDS"
    assert pins("SOT-223", outline("BCEC", [*ROW, (0, -25)])) == "BCE"


def test_what_gives_no_order():
    assert pins("TO-92", outline("EBC", ROW)) == ""
    assert pins("TO-220", outline("GDS", ROW), (325, 190, "Bottom View")) == ""
    assert pins("SOT-23", outline("BECA", [*TRIANGLE, (-18, -25)])) == ""  # Letters of dimensions.
    assert pins("SOT-23", outline("GDS", ROW)) == ""


def test_a_schematic_symbol_is_no_outline():
    words = [(320, 233, "G", 8), (357, 188, "D", 8), (357, 252, "S", 8)]
    lines = [(328, 230, 345, 230), (345, 205, 345, 232), (345, 208, 360, 208), (345, 228, 360, 228)]
    assert pins("SOT-23", (words, [*lines, (360, 208, 360, 192), (360, 228, 360, 243)])) == ""


def pictured(words, lines=()):
    """A page that has `words` and `lines` only as a picture."""
    with pypdfium2.PdfDocument(pdf_of(words, lines=lines)) as document:
        image = document[0].render(scale=4, crop=(280, HEIGHT - 300, 595 - 440, 160)).to_pil().convert("L")
    return lambda canvas: canvas.drawImage(ImageReader(image), 280, HEIGHT - 300, 160, 140)


LEGEND = [(320, 200 + 12 * index, text) for index, text in enumerate(("1. Gate", "2. Source", "3. Drain"))]


@pytest.mark.parametrize("drawing", [(LEGEND, ()), outline(("Gate", "S", "D"), TRIANGLE)], ids=["legend", "outline"])
def test_letters_that_are_pixels(drawing):
    need(ocr.is_installed(), "the extra ocr is not installed")
    (package,) = set_of([*TITLE, (330, 150, "SOT-23")], rows=MOSFET, draw=pictured(*drawing)).packages
    assert ([pin.role for pin in package.pins], package.needs_review) == (["gate", "source", "drain"], False)


def test_without_the_extra_a_pictured_pinout_is_missing(monkeypatch):
    monkeypatch.setattr(ocr, "is_installed", lambda: False)
    (package,) = set_of([*TITLE, (330, 150, "SOT-23")], rows=MOSFET, draw=pictured(LEGEND)).packages
    assert (package.name, package.pins) == ("SOT-23", ())


@pytest.mark.parametrize(
    ("words", "asked"),
    [([(330, 150, "SOT-23")], True), ([(330, 150, "SOT-23"), *LEGEND], False), ([(330, 150, "SOD-123")], False)],
)
def test_ocr_is_asked_only_for_pins_that_are_missing_and_matter(words, asked, monkeypatch):
    pages = []
    monkeypatch.setattr(PdfArtwork, "lettering", lambda _self, page, _around: pages.append(page) or [])
    set_of([*TITLE, *words], rows=MOSFET)
    assert bool(pages) is asked


def test_a_package_that_is_named_only_in_a_picture():
    need(ocr.is_installed(), "the extra ocr is not installed")
    (package,) = set_of(TITLE, rows=MOSFET, draw=pictured([(330, 180, "TO-220"), *LEGEND])).packages
    assert (package.name, len(package.pins)) == ("TO-220", 3)


@pytest.mark.parametrize(
    ("package", "order", "flagged"),
    [("SOT-23", "GSD", False), ("SOT-23", "SGD", True), ("TO-92", "SGD", False), ("SO-8", "SGSGDDDD", False)],
)
def test_a_reading_that_contradicts_the_usual_pinout_is_flagged(package, order, flagged):
    legend = [(320, 200 + 12 * index, f"{index + 1}. {name}") for index, name in enumerate(order)]
    (found,) = set_of([*TITLE, (330, 180, package), *legend], rows=MOSFET).packages
    assert (len(found.pins), found.needs_review) == (len(order), flagged)


@pytest.mark.parametrize(
    "words",
    [
        [(60, 60, "XYH100", 20), (60, 85, "XYK100", 20), (400, 200, "TO-247 (XYH)"), (400, 300, "TO-264 (XYK)")],
        [(100, 60, "XYH100", 14), (300, 60, "XYK100", 14), (110, 180, "TO-247"), (360, 180, "TO-264")],
    ],
)
def test_each_part_has_the_package_under_its_picture(words):
    parts = extract_bytes(pdf_of([*words, (60, 400, TITLE[1][2])], rows=MOSFET), "sheet.pdf")
    assert {p.part: [own.name for own in p.packages] for p in parts} == {"XYH100": ["TO-247"], "XYK100": ["TO-264"]}
