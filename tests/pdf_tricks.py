"""PDFs whose text layer is not what their page shows."""

import io
import re

import pypdfium2 as pdfium
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

from chipx.extract.pipeline import extract_bytes
from typesetting import typeset

pdfmetrics.registerFont(TTFont("Vera", "Vera.ttf"))
pdfmetrics.registerFont(TTFont("VeraBold", "VeraBd.ttf"))

ROW = dict(name="Input offset voltage", symbol="V_OS", cond="", min="", typ="3", max="", unit="V")
VCU = dict(name="Overcharge voltage", symbol="V_CU", cond="", min="4.25", typ="4.3", max="4.35", unit="V")
# The baseline of the first row under the header, and places within its columns.
Y, MIN, MAX, UNIT = 713, 372, 460, 506


def put(canvas, x, text, font="Helvetica", y=Y):
    canvas.setFont(font, 9)
    canvas.drawString(x, y, text)
    return x + pdfmetrics.stringWidth(text, font, 9)


def sheet(decorate, **cells):
    """A table of two rows, which `decorate` draws on."""
    return typeset([ROW | cells, VCU], decorate=decorate, pageCompression=0)


def read(data):
    (found,) = extract_bytes(data, "xy.pdf")
    return found


def first_values(data):
    return read(data).parameters[0].values


def remapped(data, **targets):
    """With the embedded font's Unicode map changed: `x2D="0032"` calls the minus a 2; None leaves a glyph out."""
    for code, target in targets.items():
        entry = f"<{code[1:]}> <00{code[1:]}>".encode()
        assert entry in data
        data = data.replace(entry, f"<{code[1:]}> <{target or '0000'}>".encode())
    return data


def without_unicode_map(data):
    changed = re.sub(rb"/ToUnicode", b"/NoUnicode", data)
    assert changed != data
    return changed


def picture_of(data, box, scale=3):
    """A part of the first page, given from its top left."""
    with pdfium.PdfDocument(data) as document:
        return document[0].render(scale=scale).to_pil().convert("L").crop([side * scale for side in box])


def with_comment(data, subtype, box):
    """With an annotation over `box`: left, bottom, right, top."""
    raw, out = pdfium.raw, io.BytesIO()
    left, bottom, right, top = box
    with pdfium.PdfDocument(data) as document:
        page = document[0]
        comment = raw.FPDFPage_CreateAnnot(page, subtype)
        raw.FPDFAnnot_SetRect(comment, raw.FS_RECTF(left, top, right, bottom))
        if subtype == raw.FPDF_ANNOT_STRIKEOUT:
            raw.FPDFAnnot_AppendAttachmentPoints(
                comment, raw.FS_QUADPOINTSF(left, top, right, top, left, bottom, right, bottom)
            )
            raw.FPDFAnnot_SetColor(comment, raw.FPDFANNOT_COLORTYPE_Color, 255, 0, 0, 255)
        else:
            raw.FPDFAnnot_SetColor(comment, raw.FPDFANNOT_COLORTYPE_InteriorColor, 255, 255, 255, 255)
            raw.FPDFAnnot_SetColor(comment, raw.FPDFANNOT_COLORTYPE_Color, 255, 255, 255, 255)
        raw.FPDFPage_CloseAnnot(comment)
        document.save(out)
    return out.getvalue()


def drawn_font(glyphs, differences):
    """Object 90: a Type 3 font without a Unicode map, whose named glyphs look like Helvetica's."""
    streams = [f"556 0 0 -20 556 720 d1 BT /H 1000 Tf ({sign}) Tj ET" for sign in glyphs.values()]
    procedures = "".join(f"/{name} {91 + index} 0 R" for index, name in enumerate(glyphs))
    font = (
        "\n90 0 obj<</Type/Font/Subtype/Type3/FontBBox[0 -20 556 720]/FontMatrix[.001 0 0 .001 0 0]/FirstChar 0"
        f"/LastChar 32/Widths[{'556 ' * 33}]/Encoding<</Differences[{differences}]>>/CharProcs<<{procedures}>>"
        "/Resources<</Font<</H<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>>>>>endobj"
    )
    for index, stream in enumerate(streams):
        font += f"\n{91 + index} 0 obj<</Length {len(stream)}>>stream\n{stream}\nendstream endobj"
    return font.encode()
