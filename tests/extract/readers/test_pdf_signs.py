import numpy as np
import pytest
from pdf_tricks import MAX, MIN, UNIT, Y, drawn_font, first_values, picture_of, put, read, remapped, sheet
from PIL import Image, ImageDraw
from reportlab.lib.utils import ImageReader
from ruled_pages import Pages

from chipx.extract.readers.pdf import read_pdf
from chipx.extract.readers.pdf.font_maps import _numbered_glyphs, _unicode_map
from chipx.extract.readers.pdf.shapes import _is_circled, _shape
from chipx.extract.readers.pdf.specimens import draw_specimen


def line(canvas):
    canvas.setLineWidth(0.6)
    canvas.line(MIN - 5.5, Y + 3, MIN - 1, Y + 3)


def bar(canvas):
    canvas.rect(MIN - 7, Y + 2.5, 4, 0.7, stroke=0, fill=1)


def little_picture(canvas):
    canvas.drawImage(ImageReader(Image.new("L", (8, 1), 0)), MIN - 6, Y + 2.5, 5, 0.7)


@pytest.mark.parametrize("minus", [line, bar, little_picture])
def test_a_minus_that_is_drawn(minus):
    assert first_values(sheet(lambda canvas: (minus(canvas), put(canvas, MIN, "2.5")))) == (-2.5, 3, None)


def test_a_dashed_line_is_no_minus():
    def decorate(canvas):
        for x in range(MIN - 40, MIN - 4, 7):
            canvas.line(x, Y + 3, x + 4, Y + 3)
        put(canvas, MIN, "2.5")

    assert first_values(sheet(decorate)) == (2.5, 3, None)


@pytest.mark.parametrize("called", ["0032", "0020", "0028", "00B1", "00A0", "E000", "0061", None])
@pytest.mark.parametrize("digits", ["Helvetica", "Vera"])
def test_a_minus_that_the_text_layer_calls_something_else(called, digits):
    data = sheet(lambda canvas: put(canvas, put(canvas, MIN, "-", "Vera"), "45", digits))
    assert first_values(remapped(data, x2D=called)) == (-45, 3, None)


def test_a_plus_that_the_text_layer_calls_a_one():
    data = sheet(lambda canvas: put(canvas, put(canvas, MAX, "+", "Vera"), "45"))
    assert first_values(remapped(data, x2B="0031")) == (None, 3, 45)


def test_an_underlined_plus_is_either_sign():
    def decorate(canvas):
        right = put(canvas, MAX, "+")
        canvas.line(MAX, Y - 1, right, Y - 1)
        put(canvas, right, "8")

    assert first_values(sheet(decorate)) == (-8, 3, 8)


@pytest.mark.parametrize("font", ["Vera", "VeraBold"])
@pytest.mark.parametrize("target", [None, "E0{:02X}"])
def test_digits_without_a_character_are_known_by_their_shapes(font, target):
    data = sheet(lambda canvas: (put(canvas, MIN - 8, "1.2345", font), put(canvas, MAX - 4, "67890", font)))
    unmapped = {f"x{code:02X}": target and target.format(code) for code in b"0123456789."}
    assert first_values(remapped(data, **unmapped)) == (1.2345, 3, 67890)


def test_a_glyph_that_is_like_nothing_is_flagged():
    data = sheet(lambda canvas: put(canvas, put(canvas, MAX, "4"), "@", "Vera"))
    row = read(remapped(data, x40="E000")).parameters[0]
    assert (row.max, row.needs_review) == (None, True)


@pytest.mark.parametrize(("sign", "after", "expected"), [("µ", "V", (3e-6, "V")), ("°C", "", (3, "degC"))])
def test_a_sign_that_is_a_little_picture(sign, after, expected):
    width = 5.2 if after else 10.2
    image = picture_of(sheet(lambda canvas: put(canvas, 100, sign, y=500)), (100, 334, 100 + width, 345), 10)

    def decorate(canvas):
        canvas.drawImage(ImageReader(image), UNIT, Y - 3, width, 11)
        put(canvas, UNIT + width, after)

    row = read(sheet(decorate, name="Figure", symbol="X", unit="")).parameters[0]
    assert (row.typ, row.unit) == expected


def test_a_unicode_map_is_read_past_an_irregular_entry():
    source = (
        b"2 beginbfrange <00fe><0101><6700>\n<0005><0006>[<002d><00b5>] endbfrange 1 beginbfchar <07><0041> endbfchar"
    )
    assert {code: chr(c) for code, c in _unicode_map(source).items()} == dict(
        zip((0xFE, 0xFF, 0x100, 0x101, 5, 6, 7), "\u6700\u6701\u6702\u6703-µA", strict=True)
    )


@pytest.mark.parametrize(
    ("names", "text"),
    [("G45 G49 G181", ["-1µ"]), ("G2D G31 GB5", ["-1µ"]), ("G45 G49", ["-1", "EI"]), ("g3 g17 g120", [])],
)
def test_glyphs_named_by_their_characters_numbers(names, text):
    from pdfminer.psparser import LIT

    assert ["".join(map(chr, guess.values())) for guess in _numbered_glyphs([2, *map(LIT, names.split())])] == text


def test_a_digit_with_the_code_of_a_space_is_kept():
    order = "01234.6789"
    renumber = str.maketrans(order + "5", "".join(map(chr, range(1, 11))) + " ")

    def decorate(canvas):
        for x, text in ((MIN, "1.2340"), (MAX, "5.556789")):
            canvas.addLiteral(f"BT /Own 7 Tf {x - 6} {Y} Td <{text.translate(renumber).encode().hex()}> Tj ET")

    data = sheet(decorate)
    names = " ".join(f"/G{ord(sign)}" for sign in order)
    font = drawn_font({f"G{ord(sign)}": sign for sign in order + "5"}, f"1 {names} 32 /G53")
    assert first_values(data.replace(b"/F1 ", b"/Own 90 0 R /F1 ", 1).replace(b"\nxref", font + b"\nxref")) == (
        1.234,
        3,
        5.556789,
    )


def test_letters_that_are_spaced_out_stay_words_and_numbers(monkeypatch):
    def spaced_out(canvas, x, y, text):
        for letter in text:
            line = canvas.beginText(x, y)
            line.textOut(letter)
            canvas.drawText(line)
            x += canvas.stringWidth(letter) + (2.1 if letter in "05" else 1.3)

    monkeypatch.setattr("reportlab.pdfgen.canvas.Canvas.drawString", spaced_out)
    assert first_values(sheet(lambda canvas: put(canvas, 50, "Some more words " * 5, y=500), max="500")) == (
        None,
        3,
        500,
    )


def test_dashes_that_the_text_layer_calls_accented_letters():
    row = read(remapped(sheet(lambda canvas: put(canvas, MIN, "---", "Vera")), x2D="00F1")).parameters[0]
    assert (row.values, row.expressions) == ((None, 3, None), None)


@pytest.mark.parametrize(("degrees", "is_mark"), [(360, True), (330, False)])
def test_only_a_closed_ring_around_a_sign_is_a_footnote_mark(degrees, is_mark):
    picture = Image.new("L", (80, 80), 255)
    pen = ImageDraw.Draw(picture)
    pen.arc((10, 10, 66, 66), 60, 60 + degrees, fill=0, width=3)
    pen.rectangle((34, 24, 42, 52), fill=0)
    assert _is_circled(_shape(np.array(picture), 60)) is is_mark


def test_a_leader_under_another_encoding():
    pages = Pages().title("Absolute Maximum Ratings").lines("Supply voltageÖÖÖÖÖÖ6 V", "Output currentÖÖÖÖÖÖ2 A")
    assert [(p.name, p.max) for p in pages.entries()] == [("Supply voltage", 6), ("Output current", 2)]


def test_words_in_a_missing_font_do_not_depend_on_what_was_drawn_before():
    data = sheet(None).replace(b"/BaseFont /Helvetica ", b"/BaseFont /Nosuchfnt ")
    wide = "/BaseFont/Other/FirstChar 48/LastChar 48/Widths[1200]/FontDescriptor<</Flags 32/StemV 200>>"
    before = read_pdf(data, "xy.pdf").pages[0].words
    draw_specimen(wide, "BT /F 8 Tf (0) Tj ET", (8, 8), 1)
    assert read_pdf(data, "xy.pdf").pages[0].words == before
