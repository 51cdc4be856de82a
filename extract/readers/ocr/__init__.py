"""Scans and screenshots: pictures become the same placed words and rules as a PDF's text layer.

Everything below this module needs the extra `ocr`, and is imported only when it is installed.
"""

import io
import warnings
from collections.abc import Sequence
from dataclasses import replace
from importlib.util import find_spec

import numpy as np
from numpy.typing import NDArray

from ....schema.errors import ChipxError
from ....schema.fields import Box
from ....schema.limits import MAX_PIXELS, require_within
from ...document import Document, DrawnPage, Word
from ..hints import NO_HINTS, Hints
from ..layout import lay_out
from ..tabular import holds_table

Grey = NDArray[np.uint8]

PIXELS_A_POINT = 3.5  # What the models read best: 250 dots an inch.
ADVICE = 'and needs OCR: in the chipx folder, run pip install ".[ocr]"'


def is_installed() -> bool:
    """Whether the extra `ocr` is there."""
    return find_spec("rapidocr") is not None and find_spec("onnxruntime") is not None


def shows_table(picture: Grey) -> bool:
    """Whether a page, which may be skewed or on its side, looks as if it held a table. This needs no model."""
    from .picture import straighten

    return holds_table(picture) or any(holds_table(straighten(p)) for p in (picture, np.rot90(picture).copy()))


def read_page(picture: Grey, number: int, shrink: float, hints: Hints) -> DrawnPage:
    """A page drawn at PIXELS_A_POINT, once it is brought to a normal size by dividing by `shrink`."""
    from .reading import read_picture

    return read_picture(picture, number, shrink, hints)


def read_region(picture: Grey, hints: Hints, *, upright: bool) -> DrawnPage:
    """A table drawn at PIXELS_A_POINT. Unless it is known to be `upright`, it is turned as it reads best."""
    from .reading import read_picture

    return read_picture(picture, 1, 1.0, replace(hints, may_hold_tables=lambda _text: True), 0 if upright else None)


def read_labels(picture: Grey, known: Sequence[Word], around: Sequence[Box]) -> list[Word]:
    """The labels of the drawings on a page that is drawn without its text, at PIXELS_A_POINT."""
    from . import labels

    return labels.read_labels(picture, known, around)


def _open(data: bytes, name: str) -> Grey:
    from PIL import Image, ImageOps, UnidentifiedImageError

    try:
        with warnings.catch_warnings(action="ignore", category=Image.DecompressionBombWarning):
            image = Image.open(io.BytesIO(data))
        require_within(image.width * image.height, MAX_PIXELS, "pixels")
        upright = ImageOps.exif_transpose(image).convert("RGBA")
    except Image.DecompressionBombError:
        raise ChipxError(f"{name}: more than the limit of {MAX_PIXELS:,} pixels; crop it to the table") from None
    except (UnidentifiedImageError, OSError, SyntaxError, ValueError):
        raise ChipxError(f"{name}: the picture is damaged or cut short; save it again") from None
    return np.asarray(Image.alpha_composite(Image.new("RGBA", upright.size, "white"), upright).convert("L"))


def read_image(data: bytes, name: str, hints: Hints = NO_HINTS) -> Document:
    """A PNG or JPEG picture of a page or of a table."""
    image = _open(data, name)
    if not is_installed():
        raise ChipxError(f"{name}: the file is a picture {ADVICE}")
    from .reading import read_screenshot

    page = read_screenshot(image, hints)
    return replace(lay_out([page], hints), pages=(page,))
