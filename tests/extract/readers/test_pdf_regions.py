import pytest
from pdf_tricks import ROW, VCU, picture_of, put, read, sheet
from PIL import Image, ImageDraw
from reportlab.lib.utils import ImageReader

from chipx.extract.hinting import hints_for
from chipx.extract.notation.vocabulary import load_vocabulary
from chipx.extract.readers import ocr
from chipx.extract.readers.dispatch import read_document
from support import need
from typesetting import HEADERS, Layout, draw_table, sample, typeset, write

ROWS, EXPECTED = sample(seed=3)


def values(found):
    return {row.key: row.values for row in found.parameters if row.key in EXPECTED and row.origin == "table"}


@pytest.mark.parametrize(("degrees", "x", "y"), [(90, 100, 60), (270, 400, 660), (180, 590, 200)])
@pytest.mark.parametrize("count", [2, 9])
def test_a_turned_table_beside_an_upright_one(degrees, x, y, count):
    def decorate(canvas):
        canvas.translate(x, y)
        canvas.rotate(degrees)
        write(canvas, 50, 10, "Electrical Characteristics", 12)
        draw_table(canvas, [HEADERS["en"], *ROWS[:count]], Layout(), top=0)

    found = read(typeset([ROW], decorate=decorate))
    assert values(found) == dict(list(EXPECTED.items())[:count])
    assert (found.part, found.parameters[0].symbol, found.source.unread) == ("XY100", "VOS", ())


def test_turned_text_in_a_cell_is_that_cells_text():
    def decorate(canvas):
        canvas.grid([50, 110, 140, 170, 200], [600, 540, 525])
        for x, text in ((60, "XY100A"), (115, "4.25"), (145, "1"), (175, "2.5")):
            put(canvas, x, text, y=529)
        put(canvas, 60, "Part", y=565)
        canvas.rotate(90)
        for y, text in ((-122, "Threshold"), (-133, "(V)"), (-158, "Delay (s)"), (-188, "Release (V)")):
            put(canvas, 545, text, y=y)

    table = read_document(sheet(decorate), "xy.pdf").blocks[-1]
    assert [cell.text for cell in table.grid()[0]] == ["Part", "Threshold (V)", "Delay (s)", "Release (V)"]


def test_white_rules_divide_no_rows():
    def decorate(canvas):
        for y, text in ((706, "Input offset"), (692, "voltage")):
            put(canvas, 54, text, y=y - 3)
        canvas.setStrokeGray(1)
        canvas.line(50, 699.5, 534, 699.5)

    data = typeset([ROW | dict(name="", symbol="", typ="3"), VCU], Layout(pitch=28), decorate)
    assert read(data).parameters[0].name == "Input offset voltage"


def pasted(image, title, strips=1):
    def decorate(canvas):
        write(canvas, 50, 620, title, 12)
        rows, height = image.height // strips, image.height / 3 / strips
        for strip in range(strips):
            piece = image.crop((0, strip * rows, image.width, (strip + 1) * rows))
            canvas.drawImage(ImageReader(piece), 48, 605 - height * (strip + 1), image.width / 3, height)

    return sheet(decorate)


def table_picture(rules="grid"):
    return picture_of(typeset(ROWS, Layout(rules=rules)), (48, 100, 538, 264))


def plot():
    image = Image.new("L", (1200, 600), 255)
    pen = ImageDraw.Draw(image)
    for step in range(7):
        pen.line([(100, 30 + 90 * step), (1180, 30 + 90 * step)], 0, 2)
        pen.line([(100 + 180 * step, 30), (100 + 180 * step, 570)], 0, 2)
        pen.text((30, 20 + 90 * step), f"{6 - step}.0", 0, font_size=24)
        pen.line([(100 + x, 560 - (step + 1) * x**0.6) for x in range(0, 1080, 20)], 0, 3)
    return image


@pytest.mark.parametrize(
    ("rules", "title", "strips"),
    [("grid", "", 1), ("none", "Electrical Characteristics", 1), ("horizontal", "电气特性", 12)],
)
def test_without_ocr_a_pasted_table_is_reported(monkeypatch, rules, title, strips):
    monkeypatch.setattr(ocr, "is_installed", lambda: False)
    (place,) = read(pasted(table_picture(rules), title, strips)).source.unread
    assert "a table is a picture" in place.reason
    assert place.box == pytest.approx((48, 237, 538, 401), abs=1)


@pytest.mark.parametrize(("image", "title"), [(plot, "Electrical Characteristics"), (table_picture, "Package Outline")])
def test_other_pictures_are_neither_read_nor_reported(monkeypatch, image, title):
    monkeypatch.setattr(ocr, "is_installed", lambda: True)
    monkeypatch.setattr(ocr, "read_region", pytest.fail)
    assert read_document(pasted(image(), title), "xy.pdf", hints_for(load_vocabulary(()))).unread == ()


@pytest.mark.parametrize("degrees", [0, 90])
def test_with_ocr_a_pasted_table_is_read(degrees):
    need(ocr.is_installed(), "the extra ocr is not installed")
    found = read(pasted(table_picture().rotate(degrees, expand=True), "Electrical Characteristics (continued)"))
    assert [row.values for row in found.parameters if row.evidence.ocr_confidence] == list(EXPECTED.values())
    assert found.parameters[0].evidence.ocr_confidence is None
