"""The objects that a page is made of, those within its forms too, in the order in which they are painted."""

import ctypes
import re
from functools import cached_property
from typing import Any

import numpy as np
import pypdfium2.raw as pdfium_c
from numpy.typing import NDArray

from .calls import Floats, Handle, Indexes, addresses, each, fill, function, handle_of
from .fonts import fonts_of

Matrix = tuple[float, ...]
TEXT, PATH, IMAGE = pdfium_c.FPDF_PAGEOBJ_TEXT, pdfium_c.FPDF_PAGEOBJ_PATH, pdfium_c.FPDF_PAGEOBJ_IMAGE
SHADING, FORM = pdfium_c.FPDF_PAGEOBJ_SHADING, pdfium_c.FPDF_PAGEOBJ_FORM
ON_PAGE = -1  # The parent of an object that is in no form.
_IDENTITY: Matrix = (1, 0, 0, 1, 0, 0)
_FAR_OFF: Matrix = (1, 0, 0, 1, -1e5, -1e5)
_MAX_DEPTH = 64  # Forms within forms; pdfium itself goes no deeper.
_NO_INK = 0.01  # Points of width.
_ALWAYS_THERE = re.compile(r"Arial(?!Unicode)|Helvetica|Times|Courier|Symbol|Calibri|Verdana")

_page_count = function("FPDFPage_CountObjects")
_page_object = function("FPDFPage_GetObject", Handle)
_form_count = function("FPDFFormObj_CountObjects")
_form_object = function("FPDFFormObj_GetObject", Handle)
_kind = function("FPDFPageObj_GetType")
_bounds = function("FPDFPageObj_GetBounds")
_font = function("FPDFTextObj_GetFont", ctypes.c_void_p)
_is_embedded = function("FPDFFont_GetIsEmbedded")
_render_mode = function("FPDFTextObj_GetTextRenderMode")
set_active = function("FPDFPageObj_SetIsActive")
_matrix = function("FPDFPageObj_GetMatrix")


def matrix_of(handle: Handle, outer: Matrix) -> Matrix:
    """From an object's own space to the page's, given that of the form that it is in."""
    own = (ctypes.c_float * 6)()
    _matrix(handle, own)
    a, b, c, d, e, f = own
    p, q, r, s, t, u = outer
    return a * p + b * r, a * q + b * s, c * p + d * r, c * q + d * s, e * p + f * r + t, e * q + f * s + u


def transformed(corners: Floats, matrix: Matrix) -> Floats:
    """Rows of two opposite corners, taken through `matrix`."""
    return np.asarray(corners.reshape(-1, 2) @ np.reshape(matrix[:4], (2, 2)) + matrix[4:]).reshape(-1, 4)


class Objects:
    """An object is known by its place in the order of painting. `matrices` has one for each parent."""

    def __init__(self, page: Any) -> None:
        self.handles: list[Handle] = []
        self.matrices: dict[int, Matrix] = {ON_PAGE: _IDENTITY}
        self._stretches: list[tuple[int, int, int]] = []
        kinds: list[int] = []
        handle = handle_of(page)
        self._add(each(_page_object, handle, range(_page_count(handle))), ON_PAGE, 0, kinds)
        self.kinds = np.array(kinds, np.int8)
        self.off = np.zeros(len(kinds), bool)
        self.parents = np.full(len(kinds), ON_PAGE)
        for start, end, parent in self._stretches:
            self.parents[start:end] = parent

    def _add(self, handles: list[Handle], parent: int, depth: int, kinds: list[int]) -> None:
        own = list(map(_kind, handles))
        forms = [i for i, kind in enumerate(own) if kind == FORM] if depth < _MAX_DEPTH and FORM in own else []
        start = 0
        for end in (*forms, len(own)):
            first = len(kinds)
            self.handles += handles[start : end + 1]
            kinds += own[start : end + 1]
            if parent != ON_PAGE:
                self._stretches.append((first, len(kinds), parent))
            if end < len(own):
                form, place = handles[end], len(kinds) - 1
                self.matrices[place] = matrix_of(form, self.matrices[parent])
                self._add(each(_form_object, form, range(_form_count(form))), place, depth + 1, kinds)
            start = end + 1

    def of_kind(self, kind: int) -> Indexes:
        """The places of all text objects, paths or images."""
        return np.flatnonzero(self.kinds == kind)

    def at(self, places: Indexes) -> list[Handle]:
        """The objects at `places`."""
        return list(map(self.handles.__getitem__, places.tolist()))

    def switch_off(self, places: Indexes) -> None:
        """Have pdfium neither draw nor read these objects."""
        self.off[places] = True
        for handle in self.at(places):
            set_active(handle, 0)
            # Where it stood, it would still be taken for the original of an equal text on top of it.
            pdfium_c.FPDFPageObj_Transform(ctypes.cast(handle, pdfium_c.FPDF_PAGEOBJECT), *_FAR_OFF)

    def places_of(self, wanted: NDArray[np.uintp]) -> Indexes:
        """Where the text objects with these addresses stand."""
        known, places = self._texts_by_address
        return places[np.minimum(np.searchsorted(known, wanted), len(known) - 1)]

    @cached_property
    def _texts_by_address(self) -> tuple[NDArray[np.uintp], Indexes]:
        texts = self.of_kind(TEXT)
        known = addresses(self.at(texts))
        order = np.argsort(known)
        return known[order], texts[order]

    def corners_at(self, places: Indexes) -> Floats:
        """Two opposite corners of each of these objects, in the page's space."""
        corners: Floats = fill(_bounds, len(places), 4, np.float32, self.at(places)).astype(np.float64)
        for start, end, parent in self._stretches:
            own = slice(*np.searchsorted(places, (start, end)))
            if own.start < own.stop and self.matrices[parent] != _IDENTITY:
                corners[own] = transformed(corners[own], self.matrices[parent])
        return corners

    @cached_property
    def corners(self) -> Floats:
        """The corners of all objects."""
        return self.corners_at(np.arange(len(self.handles)))


def reveal_inkless_text(objects: Objects) -> bool:
    """Make pdfium read text for which this machine has no font, and say whether there was any.

    pdfium passes over a text object without ink. Where a Chinese font is neither embedded nor installed, that
    loses lone signs: a minus, a µ, an Ω. An outline gives such an object a size.
    """
    found = False
    sides = np.abs(objects.corners[:, 2:] - objects.corners[:, :2])
    inkless = objects.at(np.flatnonzero((objects.kinds == TEXT) & (sides.min(axis=1) < _NO_INK)))
    fonts = list(map(_font, inkless))
    missing = {font for font in set(fonts) if _is_missing(font)}  # Other objects without ink are spaces.
    for handle, font in zip(inkless, fonts, strict=True):
        if font in missing and _render_mode(handle) == pdfium_c.FPDF_TEXTRENDERMODE_FILL:
            text = ctypes.cast(handle, pdfium_c.FPDF_PAGEOBJECT)
            pdfium_c.FPDFTextObj_SetTextRenderMode(text, pdfium_c.FPDF_TEXTRENDERMODE_STROKE)
            pdfium_c.FPDFPageObj_SetStrokeWidth(text, 0.1)
            pdfium_c.FPDFPageObj_Transform(text, *_IDENTITY)  # This works its bounds out again.
            found = True
    return found


def _is_missing(font: int | None) -> bool:
    return not _is_embedded(Handle(font)) and not _ALWAYS_THERE.search(fonts_of([font])[0].name)
