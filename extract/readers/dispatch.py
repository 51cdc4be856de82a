"""Recognise a file's format by its content, and hand it to that format's reader."""

import re
from itertools import pairwise

from ...schema.errors import ChipxError
from ...schema.files import decode
from ...schema.limits import MAX_FILE_BYTES, MAX_LINES, MAX_TEXT_BYTES, require_within
from ..document import Document, Table
from .hints import NO_HINTS, Hints

_IMAGE_MARKS = (b"\x89PNG\r\n\x1a\n", b"\xff\xd8\xff")
_ARCHIVE = "an archive; unpack it first"
_OTHER_FORMATS = (
    (rb"PK\x03\x04.*?(?:word/document|ppt/presentation)\.xml", "a Word or PowerPoint file; save it as PDF"),
    (rb"PK\x03\x04.{26}mimetypeapplication/vnd\.oasis", "an OpenDocument file; save it as PDF or XLSX"),
    (rb"PK\x03\x04.*?xl/workbook\.bin", "a binary workbook; save it as XLSX"),
    (rb"PK\x03\x04.*?xl/", "a workbook that is cut short; copy it again"),
    (rb"\xd0\xcf\x11\xe0", "an old or password-protected Office file; save it as PDF or XLSX without a password"),
    (rb"\{\\rtf", "an RTF file; save it as PDF"),
    (rb"%!PS", "a PostScript file; convert it to PDF"),
    (rb"PK[\x03\x05\x07]|\x1f\x8b|Rar!\x1a|7z\xbc\xaf|\xfd7zXZ|BZh\d1AY", _ARCHIVE),
    (rb"GIF8[79]a|II\*\x00|MM\x00\*|RIFF....WEBP|BM....\x00{4}", "a GIF, TIFF, WebP or BMP image; save it as PNG"),
    (rb'(?:\xef\xbb\xbf)?\s*+\{\s*+"schema_version"', "already a parameter set, not a datasheet"),
)
_STARTS_WITH_TAG = re.compile(r"\s*+<(?:[!?]|(?:html|head|title|meta|style|script|body|h[1-6]|div|center|p)\b)", re.I)
_MARKDOWN_LINE = re.compile(r"^(?:#{1,6} |\|.*\|$|[^<>\s][^<>\t\n]*+\t[^<>\t\n]*+\t)", re.MULTILINE)
_LAYOUT_CELLS = 8  # A table with no more cells may only lay out an error page.
_ROWS_APART = 3  # Lines from one row of an aligned table to the next, at most.
_WIDE_GAP = re.compile(r"\S {2,}+(?=\S)")


def is_pdf(data: bytes) -> bool:
    """Viewers accept a PDF whose mark is anywhere in its first kilobyte."""
    return b"%PDF-" in data[:1024]


def read_document(data: bytes, name: str, hints: Hints = NO_HINTS) -> Document:
    """The content of the file called `name`. A ChipxError names the file and why it cannot be read."""
    try:
        return _read(data, name, hints)
    except ChipxError as error:
        if str(error).startswith((f"{name}:", f"{name} ")):
            raise
        raise ChipxError(f"{name}: {error}") from None


def _read(data: bytes, name: str, hints: Hints) -> Document:
    require_within(len(data), MAX_FILE_BYTES, "bytes")
    if data.startswith(b"PK\x03\x04") and b"xl/workbook.xml" in data and b"PK\x05\x06" in data[-70_000:]:
        from .sheets.workbook import read_workbook

        return read_workbook(data)
    if data.startswith(_IMAGE_MARKS):
        from .ocr import read_image

        return read_image(data, name, hints)
    for signature, what in _OTHER_FORMATS:
        if re.match(signature, data, re.DOTALL):
            raise ChipxError(f"this is {what}")
    if is_pdf(data):
        from .pdf import read_pdf

        return read_pdf(data, name, hints)
    return _read_named_pdf(data, name, hints) if name.lower().endswith(".pdf") else _read_text(data, name, hints)


def _read_named_pdf(data: bytes, name: str, hints: Hints) -> Document:
    """What is named as a PDF and is none is mostly a failed download, but a converted datasheet still reads."""
    if not data.strip():
        raise ChipxError("the file is empty")
    try:
        document = _read_text(data, name, hints)
    except ChipxError:
        raise ChipxError("not a PDF: the content is damaged or of another kind; download it again") from None
    if any(isinstance(block, Table) and len(block.cells) > _LAYOUT_CELLS for block in document.blocks):
        return document
    what = "a web page (HTML), perhaps an error page," if b"<" in data[:20] else "text"
    raise ChipxError(f"this is {what} and not a PDF; download it again")


def _read_text(data: bytes, name: str, hints: Hints) -> Document:
    from .sheets.delimited import find_delimiter, read_delimited
    from .text.converted import read_converted
    from .text.html import read_html

    require_within(len(data), MAX_TEXT_BYTES, "bytes of text")
    text = decode(data, name)
    require_within(text.count("\n"), MAX_LINES, "lines")
    if not text.strip():
        raise ChipxError("the file is empty")
    if _STARTS_WITH_TAG.match(text) and not _MARKDOWN_LINE.search(text):
        return read_html(text)
    if delimiter := find_delimiter(text):
        return read_delimited(text, delimiter)
    document = read_converted(text)
    if not any(isinstance(block, Table) for block in document.blocks) and _is_aligned(text):
        from .aligned import read_aligned

        return read_aligned(text, hints)
    return document


def _is_aligned(text: str) -> bool:
    """Whether two lines close together each have several wide gaps, as columns set with spaces do."""
    lines = [line for line in text.split("\n") if line.strip()]
    gapped = [number for number, line in enumerate(lines) if len(_WIDE_GAP.findall(line)) > 1]
    return any(second - first <= _ROWS_APART for first, second in pairwise(gapped))
