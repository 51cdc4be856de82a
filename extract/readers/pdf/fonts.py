"""What a font's name and flags tell of it."""

import ctypes
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from .calls import Handle, function

_SYMBOLIC = 4  # The bit of a font's flags.
_NAME_BYTES = 256

_font_name = function("FPDFFont_GetBaseFontName", ctypes.c_size_t)
_font_flags = function("FPDFFont_GetFlags")
_font_data = function("FPDFFont_GetFontData")


@dataclass(frozen=True, slots=True)
class Font:
    """A `custom` font has an encoding of its own, so may hold any sign. A `textual` one is of a family for text."""

    name: str
    bold: bool
    symbol: bool
    dingbats: bool
    custom: bool
    textual: bool


@lru_cache(maxsize=1024)
def _font_called(name: str, flags: int) -> Font:
    return Font(
        name=name,
        bold=bool(re.search("(?i)bold|black|heavy|demi", name)),
        symbol=bool(re.search("(?i)(?<!ui)(?<!open)symbol|greek", name)),
        dingbats=bool(re.search("(?i)dings|dingbat|sorts", name)),
        custom=bool(max(0, flags) & _SYMBOLIC) or not name,
        textual=bool(re.search("(?i)arial|helvetica|times|courier|calibri|verdana|tahoma", name)),
    )


def fonts_of(handles: Sequence[int | None]) -> list[Font]:
    """The fonts behind handles of one page."""
    fonts = {}
    for handle in set(handles):
        _font_name(Handle(handle), buffer := ctypes.create_string_buffer(_NAME_BYTES), ctypes.c_size_t(_NAME_BYTES))
        fonts[handle] = _font_called(buffer.value.decode("latin-1"), _font_flags(Handle(handle)))
    return list(map(fonts.__getitem__, handles))


def program_of(handle: int | None) -> bytes:
    """The font's file, which tells apart subsets of one name."""
    size = ctypes.c_size_t()
    _font_data(Handle(handle), None, ctypes.c_size_t(0), ctypes.byref(size))
    _font_data(Handle(handle), buffer := ctypes.create_string_buffer(size.value), size, ctypes.byref(size))
    return buffer.raw
