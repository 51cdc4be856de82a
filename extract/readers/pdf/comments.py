"""Strokes, patches and typed text that were added as comments, made part of the page."""

from contextlib import closing
from typing import Any

import pypdfium2.raw as pdfium_c

_MARKUP = frozenset(
    getattr(pdfium_c, f"FPDF_ANNOT_{kind}") for kind in ("STRIKEOUT", "SQUARE", "FREETEXT", "LINE", "INK", "POLYGON")
)
_THUMBNAIL = 32  # Pixels a side.


def _has_markup(page: Any) -> bool:
    kinds = set()
    for index in range(pdfium_c.FPDFPage_GetAnnotCount(page)):
        annotation = pdfium_c.FPDFPage_GetAnnot(page, index)
        kinds.add(pdfium_c.FPDFAnnot_GetSubtype(annotation))
        pdfium_c.FPDFPage_CloseAnnot(annotation)
    return not kinds.isdisjoint(_MARKUP)


def merge_markup(document: Any, index: int, page: Any) -> None:
    """Add the comments to the objects of `page`, which is loaded from `index` and must not be loaded or saved again.

    Flattening cuts a page off from the boxes and fonts that it inherits, and a µ would become an m. So the page stays
    as it was loaded, and takes from its flattened self only the form that holds the comments.
    """
    if not _has_markup(page):
        return
    page.render(scale=_THUMBNAIL / max(page.get_size())).close()  # This gives an appearance to comments without one.
    shown = page.get_bbox()
    page.set_mediabox(*shown)  # The form is clipped to these.
    page.set_cropbox(*shown)
    if pdfium_c.FPDFPage_Flatten(page, pdfium_c.FLAT_NORMALDISPLAY) != pdfium_c.FLATTEN_SUCCESS:
        return
    with closing(document[index]) as flattened:
        form = pdfium_c.FPDFPage_GetObject(flattened, pdfium_c.FPDFPage_CountObjects(flattened) - 1)
        is_form = pdfium_c.FPDFPageObj_GetType(form) == pdfium_c.FPDF_PAGEOBJ_FORM
        if is_form and pdfium_c.FPDFPage_RemoveObject(flattened, form):
            pdfium_c.FPDFPage_InsertObject(page, form)
