"""What the proof sheet shows of a datasheet: pictures of a PDF's pages, or the lines of a text."""

import base64
import hashlib
import html
import io
import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ...schema.errors import ChipxError
from ...schema.files import decode
from ...schema.model import Source
from ...schema.printable import printable

_LONG_SIDE = 1700  # Pixels: about 145 dots an inch on A4, at which subscripts are legible.
_GREY_STEP = 36  # Eight greys keep the edges of letters smooth, and compress well.
_PAGE_BYTES = 200_000  # Ten such pages, in base64, stay under 3 MB.
_LOSSY_STEPS = ((1.0, 50), (0.8, 30), (0.6, 20), (0.4, 10))  # Size and quality, tried in turn on scans and photographs.
_CONTEXT_LINES = 12  # Enough to show a row's table header.
_LINE_LENGTH = 600
_TAG = re.compile(r"(</t[dh]\s*>)|<[^<>]*>", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Page:
    """A page's size in points, and its picture as a data address."""

    number: int
    width: float
    height: float
    address: str


def locate(source: Source, places: Sequence[Path]) -> tuple[Path, bytes] | None:
    """The very file that a set was read from: one of the files in `places`, or in one of its folders by name."""
    name = Path(source.file.replace("\\", "/")).name
    for place in places:
        try:
            path = place / name if place.is_dir() else place
            data = path.read_bytes() if path.is_file() else None
        except (OSError, ValueError):
            continue
        if data is not None and hashlib.sha256(data).hexdigest() == source.sha256:
            return path, data
    return None


def _encoded(image: Any, form: str, **options: Any) -> tuple[str, bytes]:
    buffer = io.BytesIO()
    image.save(buffer, form, **options)
    return form, buffer.getvalue()


def _address(image: Any) -> str:
    """A PNG is half as large again as a lossless WebP, and five times as quick to make."""
    greys = image.point([(255 - grey + _GREY_STEP // 2) // _GREY_STEP for grey in range(256)])
    greys.putpalette([grey for grey in range(255, 0, -_GREY_STEP) for _ in "rgb"])
    form, data = _encoded(greys, "png", bits=4, compress_level=1)  # The usual 6 takes twice as long, to save a sixth.
    for size, quality in _LOSSY_STEPS:
        if len(data) > _PAGE_BYTES:
            smaller = image.resize([max(1, round(side * size)) for side in image.size])
            form, data = _encoded(smaller, "webp", method=1, quality=quality)
    return f"data:image/{form};base64,{base64.b64encode(data).decode()}"


def pictures(data: bytes, numbers: Collection[int]) -> list[Page]:
    """Those pages of a PDF. Any other file has none."""
    import pypdfium2

    from ...schema.pdfium import opened_page, opened_pdf, page_picture

    found = []
    try:
        with opened_pdf(data) as document:
            for number in sorted(n for n in numbers if n <= len(document)):
                with opened_page(document, number - 1) as page:
                    width, height = page.get_size()
                    image = page_picture(page, "L", _LONG_SIDE / max(width, height, 1))
                found.append(Page(number, width, height, _address(image)))
    except pypdfium2.PdfiumError:
        pass  # The sheet then shows the printed cells, as it does without the file.
    return found


def lines(data: bytes, name: str, numbers: Collection[int]) -> list[tuple[int, str]]:
    """Those lines of a text file, and their surroundings. A workbook or a picture has none."""
    if not numbers or data.startswith(b"PK"):
        return []
    try:
        texts = decode(data, name).split("\n")
    except ChipxError:
        return []
    is_html = name.lower().endswith((".html", ".htm"))
    shown = []
    for number in sorted({near for n in numbers for near in range(n - _CONTEXT_LINES, n + _CONTEXT_LINES + 1)}):
        if 1 <= number <= len(texts):
            text = texts[number - 1]
            text = html.unescape(_TAG.sub(lambda tag: " | " if tag[1] else "", text)) if is_html else text
            if text[_LINE_LENGTH:] and number in numbers:
                return []  # A whole table on one line: the cells say more.
            shown.append((number, printable(text[:_LINE_LENGTH])))
    return shown
