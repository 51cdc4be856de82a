"""PDFs of words placed by hand, each with a small table so that it counts as a datasheet."""

import io

from reportlab.pdfgen.canvas import Canvas

from chipx.extract.pipeline import extract_bytes
from typesetting import write

HEIGHT = 842
_ROWS = (
    ("Parameter", "Symbol", "Min", "Typ", "Max", "Unit"),
    ("Supply current", "IDD", "1", "2", "3", "mA"),
    ("Leakage current", "IL", "4", "5", "6", "uA"),
    ("Start delay", "tS", "7", "8", "9", "ms"),
)


def _table(canvas, rows):
    write(canvas, 60, 260, "Electrical Characteristics", 10)
    edges = [60, 200, 270, 330, 390, 450, 510]
    canvas.grid(edges, [250 - 18 * row for row in range(len(rows) + 1)])
    for row, texts in enumerate(rows):
        for x, text in zip(edges, texts, strict=False):
            write(canvas, x + 4, 237 - 18 * row, text)


def pdf_of(*pages, title="", author="", lines=(), draw=None, rows=_ROWS):
    """Each page is a list of `(x, y, text[, size[, align]])`, `y` from the top. `lines` go on the first.

    `draw` is called with the canvas of the first page.
    """
    canvas = Canvas(stream := io.BytesIO(), pagesize=(595, HEIGHT))
    canvas.setTitle(title)
    canvas.setAuthor(author)
    for number, words in enumerate(pages):
        for x, y, *rest in words:
            write(canvas, x, HEIGHT - y, *rest)
        if number == 0:
            _table(canvas, rows)
            if draw:
                draw(canvas)
            for x0, y0, x1, y1 in lines:
                canvas.line(x0, HEIGHT - y0, x1, HEIGHT - y1)
        canvas.showPage()
    canvas.save()
    return stream.getvalue()


def set_of(*pages, **options):
    return extract_bytes(pdf_of(*pages, **options), "sheet.pdf")[0]
