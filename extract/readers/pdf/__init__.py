"""The PDF reader. pdfium gives characters and paths; the layout code makes tables and paragraphs of them."""

from collections.abc import Iterator
from typing import Any

import pypdfium2 as pdfium
import pypdfium2.raw as pdfium_c

from ....schema.errors import ChipxError
from ....schema.model import Unread
from ...document import Document, DrawnPage, Rule, Turn
from ..drawn import for_layout
from ..hints import NO_HINTS, Hints
from ..layout import blocks_of
from ..limits import MAX_PAGES, require_within
from .drawing import read_drawing
from .glyphs import read_glyphs, without_white_on_white
from .legibility import is_scrambled, is_sparse, why_unreadable
from .objects import layers_of, reveal_inkless_text
from .screening import ends_in_columns, has_columns, starts_in_columns
from .symbols import SymbolReader
from .words import join_words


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
        pages = tuple(_pages(document, hints, unread))
        blocks = blocks_of(map(for_layout, pages), hints)
        if _is_cut_short(data):
            unread.append(Unread("the PDF is cut short, so pages may be missing; download it again"))
        title, author, subject = (_metadata(document, field) for field in ("Title", "Author", "Subject"))
        return Document(blocks, tuple(unread), title, pages, author, subject)


def _metadata(document: Any, field: str) -> str | None:
    try:
        return str(document.get_metadata_value(field)) or None
    except UnicodeDecodeError:
        return None


def _pages(document: Any, hints: Hints, unread: list[Unread]) -> Iterator[DrawnPage]:
    symbols, after_tables = SymbolReader(), False
    for index in range(len(document)):
        try:
            pdf_page = document[index]
            page = _read_page(pdf_page, index + 1, symbols, hints, after_tables)
        except pdfium.PdfiumError:
            unread.append(Unread("the page is damaged", page=index + 1))
            continue
        if isinstance(page, str):
            from ..ocr import read_pdf_page

            page = read_pdf_page(pdf_page, index + 1, page, hints)
        pdf_page.close()
        if isinstance(page, str):
            unread.append(Unread(page, page=index + 1))
        else:
            after_tables = ends_in_columns(page)
            yield page


def _read_page(pdf_page: Any, number: int, symbols: SymbolReader, hints: Hints, after_tables: bool) -> DrawnPage | str:
    """The page from its text layer, or why that will not do."""
    glyphs, frame = read_glyphs(pdf_page, pdf_page.get_textpage(), symbols)
    text, (width, height) = glyphs.text(), frame.size
    if is_scrambled(text):
        return "has a scrambled font"
    has_tables = (has_columns(glyphs) and hints.may_hold_tables(text)) or (
        after_tables and starts_in_columns(glyphs, height)
    )
    sparse = is_sparse(text, hints)
    layers = layers_of(pdf_page)
    if has_tables and reveal_inkless_text(layers):
        glyphs, frame = read_glyphs(pdf_page, pdf_page.get_textpage(), symbols)
    drawing = read_drawing(layers, frame, rules=has_tables or number == 1)
    if sparse and (cause := why_unreadable(text, drawing, width * height, hints)):
        return cause
    glyphs = without_white_on_white(glyphs, drawing.areas)
    degrees = (frame.degrees - pdf_page.get_rotation()) % 360
    words = join_words(glyphs, drawing.verticals, whole_phrases=False)
    turn = Turn(degrees, width, height) if degrees else None
    horizontals, verticals = ([Rule(*rule) for rule in rules] for rules in (drawing.horizontals, drawing.verticals))
    pictures = [(x0, top, x1, bottom) for x0, top, x1, bottom in drawing.pictures.tolist()]
    return DrawnPage(number, width, height, words, horizontals, verticals, has_tables, turn, pictures)
