"""From PDF space to the upright page: origin at the top left, text reading left to right."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pypdfium2.raw as pdfium_c
from numpy.typing import NDArray
from pypdfium2 import PdfiumError

from ....schema.fields import Box
from ....schema.limits import MAX_PIXELS
from .calls import Flags, Floats

WHITE = 255
_MOST_PIXELS_A_SIDE = 2**30  # Of the whole page, which pdfium counts in 32 bits.
_QUARTER = 90  # Degrees.


@dataclass(frozen=True, slots=True)
class Frame:
    """The visible part of a page, and the anticlockwise angle at which the text that is being read is drawn."""

    left: float
    bottom: float
    right: float
    top: float
    degrees: int

    @property
    def size(self) -> tuple[float, float]:
        width, height = self.right - self.left, self.top - self.bottom
        return (height, width) if self.degrees % 180 else (width, height)

    def points(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        if self.degrees == 0:
            return x - self.left, self.top - y
        if self.degrees == _QUARTER:
            return y - self.bottom, x - self.left
        if self.degrees == 2 * _QUARTER:
            return self.right - x, y - self.bottom
        return self.top - y, self.right - x

    def boxes(self, corners: Floats) -> Floats:
        """Rows of two opposite corners, as rows of left, top, right, bottom."""
        ax, ay = self.points(corners[:, 0], corners[:, 1])
        bx, by = self.points(corners[:, 2], corners[:, 3])
        return np.array([np.minimum(ax, bx), np.minimum(ay, by), np.maximum(ax, bx), np.maximum(ay, by)]).T

    def render(self, page: Any, box: Box, scale: float) -> NDArray[np.uint8]:
        """A grey picture of `box`, upright, at `scale` pixels a point."""
        x0, top, x1, bottom = (round(side * scale) for side in box)
        if max(1, bottom - top) * max(1, x1 - x0) > MAX_PIXELS or max(self.size) * scale > _MOST_PIXELS_A_SIDE:
            raise PdfiumError("too large to draw")
        picture = np.full((max(1, bottom - top), max(1, x1 - x0)), WHITE, np.uint8)
        rows, columns = picture.shape
        bitmap = pdfium_c.FPDFBitmap_CreateEx(columns, rows, pdfium_c.FPDFBitmap_Gray, picture.ctypes.data, columns)
        width, height = (round(side * scale) for side in self.size)
        quarters = (self.degrees - page.get_rotation()) // 90 % 4
        pdfium_c.FPDF_RenderPageBitmap(bitmap, page, -x0, -top, width, height, quarters, 0)
        pdfium_c.FPDFBitmap_Destroy(bitmap)
        return picture


def holds(boxes: Floats, x: Floats, y: Floats) -> Flags:
    """A row for each point and a column for each box: whether the point lies in the box."""
    x, y = x[:, None], y[:, None]
    return np.asarray((boxes[:, 0] <= x) & (x <= boxes[:, 2]) & (boxes[:, 1] <= y) & (y <= boxes[:, 3]))


def overlap(boxes: Floats, others: Floats) -> Flags:
    """A row for each of `boxes` and a column for each of `others`: whether the two meet."""
    x0, top, x1, bottom = boxes.T[:, :, None]
    return np.asarray((others[:, 0] < x1) & (x0 < others[:, 2]) & (others[:, 1] < bottom) & (top < others[:, 3]))


def around(boxes: Floats, margin: float = 0.0) -> Box:
    """The smallest box that holds all of `boxes`, widened by `margin` points."""
    (x0, top), (x1, bottom) = boxes[:, :2].min(axis=0).tolist(), boxes[:, 2:].max(axis=0).tolist()
    return x0 - margin, top - margin, x1 + margin, bottom + margin


def percentile(values: NDArray[Any], share: float) -> float:
    """The value that this share of `values` lies below. numpy's own function takes several times as long."""
    places = np.arange(values.size)
    return float(np.interp(share * places[-1], places, np.sort(values, axis=None)))
