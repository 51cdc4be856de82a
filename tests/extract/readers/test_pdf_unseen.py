import io

import pypdfium2.raw as pdfium_c
import pytest
from pdf_tricks import MAX, MIN, Y, first_values, put, read, sheet, with_comment
from PIL import Image
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from chipx.extract.readers.dispatch import read_document

PATCH = (MIN - 4, Y - 3, 24, 12)


def patched(canvas):
    put(canvas, MIN, "1.5")
    canvas.setFillGray(1)
    canvas.rect(*PATCH, stroke=0, fill=1)


def patched_in_colour(canvas):
    put(canvas, MIN, "1.5")
    canvas.setFillColorRGB(1, 1, 0.6)
    canvas.roundRect(*PATCH, 2, stroke=0, fill=1)


def under_a_picture(canvas):
    put(canvas, MIN, "1.5")
    canvas.drawImage(ImageReader(Image.new("L", (8, 8), 255)), *PATCH)


def under_a_thick_line(canvas):
    put(canvas, MIN, "1.5")
    canvas.setStrokeGray(1)
    canvas.setLineWidth(11)
    canvas.line(MIN - 2, Y + 3, MIN + 18, Y + 3)


def clip(canvas):
    path = canvas.beginPath()
    path.rect(0, 0, MIN - 5, 842)
    canvas.clipPath(path, stroke=0)


def clipped(canvas):
    clip(canvas)
    put(canvas, MIN, "1.5")


def in_a_clipped_form(canvas):
    canvas.beginForm("old")
    put(canvas, MIN, "1.5")
    canvas.endForm()
    clip(canvas)
    canvas.doForm("old")


def outside_its_form(canvas):
    canvas.beginForm("old", 0, 0, 100, 100)
    put(canvas, MIN - 20, "1.5", y=Y - 20)
    canvas.endForm()
    canvas.translate(20, 20)
    canvas.doForm("old")


def grey_on_grey(canvas):
    canvas.setFillGray(0.8)
    canvas.rect(*PATCH, stroke=0, fill=1)
    put(canvas, MIN, "1.5")


def nearly_white(canvas):
    canvas.setFillGray(0.98)
    put(canvas, MIN, "1.5")


def clear(canvas):
    canvas.setFillAlpha(0)
    put(canvas, MIN, "1.5")


def struck(canvas):
    canvas.line(MIN - 1, Y + 3, put(canvas, MIN, "1.5") + 1, Y + 3)


def struck_twice(canvas):
    right = put(canvas, MIN, "1.5")
    canvas.lines([(MIN, Y + rise, right, Y + rise) for rise in (2.2, 3.8)])


def struck_with_a_bar(canvas):
    canvas.rect(MIN, Y + 2.4, put(canvas, MIN, "1.5") - MIN, 0.6, stroke=0, fill=1)


def slashed(canvas):
    canvas.line(MIN - 1, Y - 1, put(canvas, MIN, "1.5") + 1, Y + 7)


def crossed(canvas):
    right = put(canvas, MIN, "1.5")
    canvas.lines([(MIN, Y - 1, right, Y + 7), (MIN, Y + 7, right, Y - 1)])


def typed_over(canvas):
    put(canvas, MIN, "1.5")
    put(canvas, MIN - 1, "–––")


HABITS = [
    *(patched, patched_in_colour, under_a_picture, under_a_thick_line, clipped, in_a_clipped_form, outside_its_form),
    *(grey_on_grey, nearly_white, clear, struck, struck_twice, struck_with_a_bar, slashed, crossed, typed_over),
]


@pytest.mark.parametrize("habit", HABITS)
def test_a_value_that_is_hidden_or_struck_out_is_not_read(habit):
    found = read(sheet(habit))
    assert (found.parameters[0].values, found.parameters[0].needs_review) == ((None, 3, None), False)
    assert not found.source.unread


def underlined(canvas):
    canvas.line(MIN, Y - 1, put(canvas, MIN, "1.5"), Y - 1)


def highlighted(canvas):
    put(canvas, MIN, "1.5")
    canvas.setFillColorRGB(1, 1, 0, 0.4)
    canvas.rect(*PATCH, stroke=0, fill=1)


def under_a_clear_picture(canvas):
    put(canvas, MIN, "1.5")
    canvas.drawImage(ImageReader(Image.new("RGBA", (8, 8), (0, 0, 0, 20))), *PATCH, mask="auto")


def white_on_black(canvas):
    canvas.rect(*PATCH, stroke=0, fill=1)
    canvas.setFillGray(1)
    put(canvas, MIN, "1.5")


def over_a_covered_line(canvas):
    canvas.line(MIN - 1, Y + 3, MIN + 14, Y + 3)
    canvas.setFillGray(1)
    canvas.rect(*PATCH, stroke=0, fill=1)
    canvas.setFillGray(0)
    put(canvas, MIN, "1.5")


def written_again_on_the_patch(canvas):
    patched(canvas)
    canvas.setFillGray(0)
    put(canvas, MIN, "1.5")


def replacing_a_value_with_the_same_first_digit(canvas):
    put(canvas, MIN, "1.2")
    canvas.setFillGray(1)
    canvas.rect(*PATCH, stroke=0, fill=1)
    canvas.setFillGray(0)
    put(canvas, MIN, "1.5")


def over_an_invisible_value(canvas):
    canvas.addLiteral("3 Tr")
    put(canvas, MIN, "1.2")
    canvas.addLiteral("0 Tr")
    put(canvas, MIN, "1.5")


@pytest.mark.parametrize(
    "habit",
    [
        *(underlined, highlighted, under_a_clear_picture, white_on_black, over_a_covered_line),
        *(written_again_on_the_patch, replacing_a_value_with_the_same_first_digit, over_an_invisible_value),
    ],
)
def test_a_value_that_shows_is_read(habit):
    assert first_values(sheet(habit)) == (1.5, 3, None)


@pytest.mark.parametrize("style", ["3 Tr", "1 g"])
def test_an_unseen_digit_does_not_lengthen_a_number(style):
    def decorate(canvas):
        right = put(canvas, MAX, "6")
        canvas.addLiteral(style)
        put(canvas, right, "0")

    assert first_values(sheet(decorate)) == (None, 3, 6)


@pytest.mark.parametrize("subtype", [pdfium_c.FPDF_ANNOT_STRIKEOUT, pdfium_c.FPDF_ANNOT_SQUARE])
def test_a_comment_can_strike_out_or_cover(subtype):
    data = sheet(lambda canvas: put(canvas, MIN, "1.5"))
    assert first_values(with_comment(data, subtype, (MIN - 1, Y - 2, MIN + 14, Y + 8))) == (None, 3, None)


def test_a_layer_that_is_off_is_not_read():
    def decorate(canvas):
        canvas.addLiteral("/OC /Old BDC")
        put(canvas, MIN, "1.5")
        canvas.addLiteral("EMC")

    data = sheet(decorate).replace(b"/ProcSet", b"/Properties<</Old 90 0 R>>/ProcSet")
    data = data.replace(b"/PageMode", b"/OCProperties<</OCGs[90 0 R]/D<</OFF[90 0 R]>>>>/PageMode")
    data = data.replace(b"\nxref", b"\n90 0 obj<</Type/OCG/Name(old)>>endobj\nxref")
    assert first_values(data) == (None, 3, None)
    assert first_values(data.replace(b"/OFF[", b"/ON [")) == (1.5, 3, None)


def test_a_row_with_a_line_through_it_is_reported_and_not_read():
    found = read(sheet(lambda canvas: canvas.line(52, Y + 3, 530, Y + 3)))
    assert [row.symbol for row in found.parameters] == ["VCU"]
    assert any("struck out" in place.reason and "offset" in place.text for place in found.source.unread)


@pytest.mark.parametrize("habit", [patched, struck, clipped, clear])
def test_a_page_with_nothing_else_on_it(habit):
    canvas = Canvas(out := io.BytesIO())
    habit(canvas)
    canvas.showPage()
    canvas.line(0, 0, 9, 0)
    canvas.save()
    assert [page.words for page in read_document(out.getvalue(), "xy.pdf").pages] == [[], []]


def test_absurd_sizes_do_not_stop_the_rest():
    def decorate(canvas):
        canvas.addLiteral(f"1 g BT /F1 2000000000 Tf 9 {Y} Td (8) Tj ET 0 g")

    assert first_values(sheet(decorate)) == (None, 3, None)
