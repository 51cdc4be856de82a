"""The PDF reader. pdfium gives characters and paths; the layout code makes tables and paragraphs of them."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import Any

import pypdfium2 as pdfium
import pypdfium2.raw as pdfium_c

from ....schema.errors import ChipxError
from ....schema.model import Unread
from ...document import Document
from ..drawn import for_layout
from ..hints import NO_HINTS, Hints
from ..layout import blocks_of
from ..limits import MAX_PAGES, require_within
from .code_32 import with_code_32_mapped
from .font_maps import FontMaps
from .pictures import read_pictures, read_scan
from .screening import ends_in_columns
from .symbols import SymbolReader
from .unseen import merge_markup
from .views import View, read_views


def _is_cut_short(data: bytes) -> bool:
    """No end mark, or objects after the last one. Padding after it is harmless."""
    end = data.rfind(b"%%EOF")
    return end < 0 or data.find(b"endobj", end) > 0


def open_pdf(data: bytes, name: str) -> Any:
    """The pdfium document, or a ChipxError that says why there is none."""
    try:
        return pdfium.PdfDocument(data)
    except pdfium.PdfiumError as error:
        if error.err_code in (pdfium_c.FPDF_ERR_PASSWORD, pdfium_c.FPDF_ERR_SECURITY):
            raise ChipxError(f"{name}: the PDF is password-protected; save a copy without the password") from None
        cause = "cut short" if _is_cut_short(data) else "damaged"
        raise ChipxError(f"{name}: the PDF is {cause}; download it again") from None


def read_pdf(data: bytes, name: str, hints: Hints = NO_HINTS) -> Document:
    """The PDF's content. Pages without usable text go through OCR, or are named as unread."""
    unread: list[Unread] = []
    with open_pdf(data, name) as document:
        require_within(len(document), MAX_PAGES, "pages")
        symbols = SymbolReader(FontMaps(data))
        views = _views(document, symbols, hints, unread, may_give_up=True)
        if views is None:
            unread.clear()
            with open_pdf(with_code_32_mapped(document) or data, name) as mended:
                views = _views(mended, symbols, hints, unread, may_give_up=False) or []
        blocks = blocks_of((for_layout(view.page, view.phrases) for view in views), hints)
        if _is_cut_short(data):
            unread.append(Unread("the PDF is cut short, so pages may be missing; download it again"))
        title, author, subject = (_metadata(document, field) for field in ("Title", "Author", "Subject"))
        return Document(blocks, tuple(unread), title, tuple(view.page for view in views), author, subject)


def _metadata(document: Any, field: str) -> str | None:
    try:
        return str(document.get_metadata_value(field)) or None
    except UnicodeDecodeError:
        return None


@contextmanager
def _reporting_damage(number: int, unread: list[Unread]) -> Iterator[None]:
    try:
        yield
    except pdfium.PdfiumError:
        unread.append(Unread("the page is damaged", page=number))


def _load(document: Any, index: int) -> Any:
    pdf_page = document[index]
    if merge_markup(pdf_page):
        pdf_page.close()
        return document[index]
    return pdf_page


def _views(
    document: Any, symbols: SymbolReader, hints: Hints, unread: list[Unread], *, may_give_up: bool
) -> list[View] | None:
    """The pages, or None on meeting a font that needs mending.

    Text layers are read first, for only the whole file tells how much a scanned page may matter.
    """
    views: list[View] = []
    scans: dict[int, str] = {}
    after_tables = False
    for index in range(len(document)):
        with _reporting_damage(index + 1, unread), closing(_load(document, index)) as pdf_page:
            found = read_views(pdf_page, index + 1, symbols, hints, after_tables)
            if may_give_up and symbols.may_lose_code_32:
                return None
            if isinstance(found, str):
                scans[index] = found
                continue
            for view in found:
                views += read_pictures(pdf_page, view, hints, unread, after_tables=after_tables)
                unread += view.unread
            after_tables = ends_in_columns(views[-1].page)
    is_typeset = 2 * len(scans) <= len(document) and any(view.page.has_tables for view in views)
    for index, cause in scans.items():
        with _reporting_damage(index + 1, unread), closing(_load(document, index)) as pdf_page:
            views += read_scan(pdf_page, index + 1, cause, hints, unread, tables_only=is_typeset)
    return sorted(views, key=lambda view: view.page.number)
