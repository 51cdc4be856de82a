"""Scans and screenshots: pictures become the same placed words and rules as a PDF's text layer.

Everything below this module needs the extra `ocr`, and is imported only when it is installed.
"""

import io
import warnings
from importlib.util import find_spec
from typing import Any

from PIL import Image, ImageOps, UnidentifiedImageError

from ....schema.errors import ChipxError
from ...document import Document, DrawnPage
from ..drawn import for_layout
from ..hints import NO_HINTS, Hints
from ..layout import blocks_of
from ..limits import MAX_PIXELS, require_within

_PAGE_HEIGHT = 842
_ADVICE = 'and needs OCR: in the chipx folder, run pip install ".[ocr]"'


def is_installed() -> bool:
    """Whether the extra `ocr` is there."""
    return find_spec("rapidocr") is not None and find_spec("onnxruntime") is not None


def read_pdf_page(pdf_page: Any, number: int, cause: str, hints: Hints) -> DrawnPage | str:
    """The page by OCR; or, without it, a reason that begins with why the text layer would not do."""
    if not is_installed():
        return f"the page {cause} {_ADVICE}"
    from .reading import PIXELS_A_POINT, read_picture

    shrink = max(pdf_page.get_size()) / _PAGE_HEIGHT  # Scanners give a page any size at all.
    page = read_picture(pdf_page.render(scale=PIXELS_A_POINT / shrink).to_pil(), number, shrink, hints)
    return page if page.words else f"the page {cause}, and OCR found no text on it"


def _open(data: bytes, name: str) -> Image.Image:
    try:
        with warnings.catch_warnings(action="ignore", category=Image.DecompressionBombWarning):
            image = Image.open(io.BytesIO(data))
        require_within(image.width * image.height, MAX_PIXELS, "pixels")
        upright = ImageOps.exif_transpose(image).convert("RGBA")
    except Image.DecompressionBombError:
        raise ChipxError(f"{name}: more than the limit of {MAX_PIXELS:,} pixels; crop it to the table") from None
    except (UnidentifiedImageError, OSError, SyntaxError, ValueError):
        raise ChipxError(f"{name}: the picture is damaged or cut short; save it again") from None
    return Image.alpha_composite(Image.new("RGBA", upright.size, "white"), upright)


def read_image(data: bytes, name: str, hints: Hints = NO_HINTS) -> Document:
    """A PNG or JPEG picture of a page or of a table.."""
    image = _open(data, name)
    if not is_installed():
        raise ChipxError(f"{name}: the file is a picture {_ADVICE}")
    from .reading import read_screenshot

    page = read_screenshot(image, hints)
    return Document(blocks_of([for_layout(page)], hints), pages=(page,))
