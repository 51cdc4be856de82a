"""The PDF reader. pdfium gives characters and paths; the layout code makes tables and paragraphs of them."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field, replace
from typing import Any

import pypdfium2 as pdfium
import pypdfium2.raw as pdfium_c

from ....schema.errors import ChipxError
from ....schema.evidence import Evidence
from ....schema.limits import MAX_PAGES, require_within
from ....schema.model import Unread
from ....schema.pdfium import opened_page, opened_pdf
from ...document import Document
from ...faults import contained
from ..hints import NO_HINTS, Hints
from ..layout import lay_out
from .artwork import PdfArtwork
from .code_32 import with_code_32_mapped
from .comments import merge_markup
from .font_maps import FontMaps
from .pictures import read_pictures, read_scan
from .screening import ends_in_columns
from .specimens import reset_substitute_fonts
from .symbols import SymbolReader
from .views import View, read_views


@dataclass(frozen=True, slots=True)
class _Found:
    """`scans` says, by a page's index, why its text layer will not do."""

    views: list[View] = field(default_factory=list)
    unread: list[Unread] = field(default_factory=list)
    scans: dict[int, str] = field(default_factory=dict)


def _is_cut_short(data: bytes) -> bool:
    """No end mark, or objects after the last one. Padding after it is harmless."""
    end = data.rfind(b"%%EOF")
    return end < 0 or data.find(b"endobj", end) > 0


@contextmanager
def _opened(data: bytes, name: str) -> Iterator[Any]:
    """The pdfium document, or a ChipxError that says why there is none."""
    with ExitStack() as stack:
        try:
            document = stack.enter_context(opened_pdf(data))
        except pdfium.PdfiumError as error:
            if error.err_code in (pdfium_c.FPDF_ERR_PASSWORD, pdfium_c.FPDF_ERR_SECURITY):
                raise ChipxError(f"{name}: the PDF is password-protected; save a copy without the password") from None
            cause = "is damaged"
        else:
            if len(document):
                yield document
                return
            cause = "has no pages"
    raise ChipxError(f"{name}: the PDF {'is cut short' if _is_cut_short(data) else cause}; download it again")


def read_pdf(data: bytes, name: str, hints: Hints = NO_HINTS) -> Document:
    """The PDF's content. Pages without usable text go through OCR, or are named as unread.

    Text layers are read first, for only the whole file tells how much a scanned page may matter. Reading a page
    changes it, so each pass opens the file anew.
    """
    symbols = SymbolReader(FontMaps(data))
    with _opened(data, name) as document:
        require_within(len(document), MAX_PAGES, "pages")
        reset_substitute_fonts()
        title, author, subject = (_metadata(document, entry) for entry in ("Title", "Author", "Subject"))
        found = _read_text_layers(document, symbols, hints, may_give_up=True)
        if symbols.may_lose_code_32:
            with _opened(data, name) as whole, _opened(with_code_32_mapped(whole) or data, name) as mended:
                found = _read_text_layers(mended, symbols, hints, may_give_up=False)
    if found.scans:
        with _opened(data, name) as document:
            _read_scans(document, found, hints)
    views = sorted(found.views, key=lambda view: view.page.number)
    # Prose is laid out sooner from phrases than from words.
    laid = lay_out((replace(view.page, words=view.phrases) if view.phrases else view.page for view in views), hints)
    if _is_cut_short(data):
        found.unread.append(Unread("the PDF is cut short, so pages may be missing; download it again"))
    pages = tuple(view.page for view in views)
    return Document(laid.blocks, (*found.unread, *laid.unread), title, pages, author, subject, PdfArtwork(data))


def _metadata(document: Any, entry: str) -> str | None:
    try:
        return str(document.get_metadata_value(entry)) or None
    except UnicodeDecodeError:
        return None


@contextmanager
def _reporting_damage(number: int, unread: list[Unread]) -> Iterator[None]:
    with contained("page", Evidence(number), unread):
        try:
            yield
        except pdfium.PdfiumError:
            unread.append(Unread("the page is damaged", page=number))


def _read_text_layers(document: Any, symbols: SymbolReader, hints: Hints, *, may_give_up: bool) -> _Found:
    """The pages that have text; with `may_give_up`, only until a font is met that needs mending."""
    found, after_tables = _Found(), False
    for index in range(len(document)):
        with _reporting_damage(index + 1, found.unread), opened_page(document, index) as pdf_page:
            merge_markup(document, index, pdf_page)
            views = read_views(pdf_page, index + 1, symbols, hints, after_tables)
            if may_give_up and symbols.may_lose_code_32:
                break
            if isinstance(views, str):
                found.scans[index] = views
                continue
            for view in views:
                found.views.extend(read_pictures(pdf_page, view, hints, found.unread, after_tables=after_tables))
                found.unread.extend(view.unread)
            after_tables = ends_in_columns(found.views[-1].page)
    return found


def _read_scans(document: Any, found: _Found, hints: Hints) -> None:
    is_typeset = 2 * len(found.scans) <= len(document) and any(view.page.has_tables for view in found.views)
    for index, cause in found.scans.items():
        with _reporting_damage(index + 1, found.unread), opened_page(document, index) as pdf_page:
            merge_markup(document, index, pdf_page)
            found.views.extend(read_scan(pdf_page, index + 1, cause, hints, found.unread, tables_only=is_typeset))
