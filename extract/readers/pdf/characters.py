"""A page's text layer as arrays, as pdfium gives it, in the PDF's own space."""

import ctypes
from dataclasses import dataclass
from itertools import repeat
from typing import Any

import numpy as np
import pypdfium2.raw as pdfium_c
from numpy.typing import NDArray

from .calls import Flags, Floats, Handle, Indexes, each, fill, function, handle_of
from .code_32 import STAND_IN
from .fonts import Font, fonts_of

_IS_SPACE = np.zeros(0x10000, bool)
_IS_SPACE[[9, 10, 13, 32, 0xA0, 0x2002, 0x2003, 0x2009, 0x200B, 0x3000, 0xF020, 0xFEFF]] = True
_SMALLEST = 1.5  # Points; smaller text cannot be read.
_WATERMARK_SIZE, _WATERMARK_GREY, _WATERMARK_ALPHA = 24, 150, 160  # Points; paler or clearer than this, of 255.
_OWN_SCALE = 4  # Times its size that a glyph is high, from which a Type 3 font is taken to have its own scale.

_get_text = function("FPDFText_GetText")
_unicode = function("FPDFText_GetUnicode", ctypes.c_uint)
_has_no_map = function("FPDFText_HasUnicodeMapError")
_text_object = function("FPDFText_GetTextObject", ctypes.c_size_t)
_loose_box = function("FPDFText_GetLooseCharBox")
_tight_box = function("FPDFText_GetCharBox")
_origin = function("FPDFText_GetCharOrigin")
_matrix = function("FPDFText_GetMatrix")
_font_size = function("FPDFText_GetFontSize", ctypes.c_double)
_fill_colour = function("FPDFText_GetFillColor")
_render_mode = function("FPDFTextObj_GetTextRenderMode")
_font = function("FPDFTextObj_GetFont", ctypes.c_void_p)


@dataclass(frozen=True, slots=True)
class Runs:
    """One entry for each text object: characters of one font, size and colour on one baseline."""

    addresses: NDArray[np.uintp]
    origin: Floats
    degrees: Floats
    size: Floats
    colour: NDArray[np.uint32]
    bold: Flags
    drawn: Flags
    font_numbers: Indexes


@dataclass(frozen=True, slots=True)
class Characters:
    """One entry for each character but the spaces, which leave the next one `spaced`.

    `indexes` are pdfium's. An `unmapped` character's code is the font's own. `run` is its place among `runs`.
    """

    page: Any
    text_page: Any
    codes: NDArray[np.uint32]
    indexes: Indexes
    unmapped: Flags
    spaced: Flags
    corners: Floats
    run: Indexes
    runs: Runs
    fonts: list[Font]
    font_handles: list[int]


def ink_corners(text_page: Any, indexes: Indexes) -> Floats:
    """Two opposite corners of the ink of each of these characters."""
    sides = fill(_tight_box, len(indexes), 4, np.float64, repeat(handle_of(text_page)), indexes.tolist())
    return np.asarray(sides[:, [0, 2, 1, 3]])


def _codes(handle: Any, count: int) -> NDArray[np.uint32]:
    """One code for each character. The quick call leaves out control codes, which unmapped glyphs have."""
    buffer = np.zeros(count + 1, np.uint16)
    if _get_text(handle, 0, count, Handle(buffer.ctypes.data)) == count + 1:
        return buffer[:count].astype(np.uint32)
    return np.array(each(_unicode, handle, range(count)), np.uint32)


def _runs(handle: Any, firsts: list[int], addresses: NDArray[np.uintp], corners: Floats) -> tuple[Runs, list[int]]:
    count, objects = len(firsts), list(map(Handle, addresses.tolist()))
    matrix = fill(_matrix, count, 6, np.float32, repeat(handle), firsts, struct=True).astype(np.float64)
    origin = fill(_origin, count, 2, np.float64, repeat(handle), firsts)
    colour = fill(_fill_colour, count, 4, np.uint32, repeat(handle), firsts)
    mode = np.array(list(map(_render_mode, objects)), np.int32)
    nominal = np.array(each(_font_size, handle, firsts), np.float64)
    fonts, numbers = np.unique(np.array([font or 0 for font in map(_font, objects)], np.uintp), return_inverse=True)

    degrees = np.degrees(np.arctan2(matrix[:, 1], matrix[:, 0])) + 180 * (nominal < 0)
    sides = np.abs(corners[:, 2:] - corners[:, :2])
    height = np.where(np.abs(matrix[:, 1]) > np.abs(matrix[:, 0]), sides[:, 0], sides[:, 1])
    size = np.abs(nominal) * np.hypot(matrix[:, 2], matrix[:, 3])
    size = np.where((height > _OWN_SCALE * size) | (size > 6 * height + 12), height, size)
    pale = (colour[:, :3].min(axis=1) > _WATERMARK_GREY) | (colour[:, 3] < _WATERMARK_ALPHA)
    drawn = (mode != pdfium_c.FPDF_TEXTRENDERMODE_INVISIBLE) & (mode != pdfium_c.FPDF_TEXTRENDERMODE_CLIP)
    drawn &= (size > _SMALLEST) & ~(pale & (size > _WATERMARK_SIZE))
    outlined = mode == pdfium_c.FPDF_TEXTRENDERMODE_FILL_STROKE
    return Runs(addresses, origin, degrees, size, colour, outlined, drawn, numbers), fonts.tolist()


def read_characters(page: Any, text_page: Any) -> Characters:
    """The page's characters. Only the box is asked of each; the rest is asked once for each run."""
    handle, count = handle_of(text_page), max(0, text_page.count_chars())
    codes = _codes(handle, count)
    unmapped = np.frombuffer(bytes(map(_has_no_map, repeat(handle), range(count))), bool)
    unmapped = unmapped | (codes == STAND_IN)
    codes[codes == STAND_IN] = ord(" ")
    is_space = _IS_SPACE[np.minimum(codes, 0xFFFF)] & ~unmapped
    kept = np.flatnonzero(~is_space)
    indexes = kept.tolist()
    corners = fill(_loose_box, len(kept), 4, np.float32, repeat(handle), indexes, struct=True).astype(float)
    owners = np.array(each(_text_object, handle, indexes), np.uintp)
    starts = np.ones(len(kept), bool)
    starts[1:] = owners[1:] != owners[:-1]
    runs, handles = _runs(handle, kept[starts].tolist(), owners[starts], corners[starts])
    spaced, run = is_space[kept - 1] & (kept > 0), np.cumsum(starts) - 1
    fonts = fonts_of(handles)
    return Characters(page, text_page, codes[kept], kept, unmapped[kept], spaced, corners, run, runs, fonts, handles)
