"""Drawing text of our own in the fonts that pdfium carries."""

import numpy as np
from numpy.typing import NDArray

from ....schema.pdfium import opened_page, opened_pdf
from .frame import Frame

_SANS, _SERIF = 32, 34  # A font's flags.
_SIDE = 8  # Points.


def draw_specimen(font: str, content: str, size: tuple[int, int], scale: float) -> NDArray[np.uint8]:
    """A picture of a page with this `content`, in which /F is the Type 1 font with the entries `font`."""
    source = (
        "%PDF-1.4\n1 0 obj<</Type/Catalog/Pages 2 0 R>>endobj\n2 0 obj<</Type/Pages/Kids[3 0 R]/Count 1>>endobj\n"
        f"3 0 obj<</Type/Page/Parent 2 0 R/MediaBox[0 0 {size[0]} {size[1]}]/Contents 4 0 R"
        f"/Resources<</Font<</F<</Type/Font/Subtype/Type1{font}>>>>>>>>endobj\n"
        f"4 0 obj<<>>stream\n{content}\nendstream endobj\ntrailer<</Root 1 0 R>>"
    )
    with opened_pdf(source.encode("ascii")) as document, opened_page(document, 0) as page:
        return Frame(0, 0, *size, 0).render(page, (0, 0, *size), scale)


def reset_substitute_fonts() -> None:
    """Make the boxes of characters in missing fonts the same whatever was drawn before, and no wider than they are set.

    pdfium has two variable fonts for all that are missing. It leaves each at the width of the last glyph that it drew,
    in any file, and measures the next file's characters at that width.
    """
    for flags in (_SANS, _SERIF):
        font = f"/BaseFont/Missing/FirstChar 48/LastChar 48/Widths[400]/FontDescriptor<</Flags {flags}/StemV 80>>"
        draw_specimen(font, f"BT /F {_SIDE} Tf (0) Tj ET", (_SIDE, _SIDE), 1)
