"""A page drawn without its text, for the few questions that only its drawings answer."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray
from pypdfium2 import PdfiumError

from ....schema.fields import Box
from ....schema.pdfium import opened_page, opened_pdf
from ...document import DrawnPage, Word
from .. import ocr
from .calls import Flags, Floats
from .frame import Frame
from .objects import TEXT, Objects, set_active

_PIXELS_A_POINT = 1.5
_PAPER = 235  # Of 255. The leads in a photograph are nearly as pale.


def _joined_areas(ink: Flags) -> NDArray[np.intp]:
    """A number for each pixel of ink, the same for all that touch: runs within a row, joined from row to row."""
    runs = np.cumsum(ink & ~np.pad(ink, ((0, 0), (1, 0)))[:, :-1]).reshape(ink.shape)
    touching, count = ink[:-1] & ink[1:], int(runs.max()) + 1
    upper, lower = np.divmod(np.unique(runs[:-1][touching] * count + runs[1:][touching]), count)
    areas = np.arange(count)
    while (areas[upper] != areas[lower]).any():
        np.minimum.at(areas, np.maximum(areas[upper], areas[lower]), np.minimum(areas[upper], areas[lower]))
        while (areas != areas[areas]).any():
            areas = areas[areas]
    return np.asarray(areas[runs])


@dataclass(frozen=True, slots=True)
class PdfArtwork:
    """The drawings of the PDF `data`. A page that is turned or scanned has none."""

    data: bytes = field(repr=False)
    _read: dict[tuple[int, tuple[Box, ...]], list[Word]] = field(default_factory=dict, repr=False)

    def _picture(self, page: DrawnPage, box: Box, scale: float) -> ocr.Grey | None:
        if page.turn:
            return None
        try:
            with opened_pdf(self.data) as document, opened_page(document, page.number - 1) as pdf_page:
                objects = Objects(pdf_page)
                for handle in objects.at(objects.of_kind(TEXT)):
                    set_active(handle, 0)
                left, bottom, right, top = pdf_page.get_bbox()
                return Frame(left, bottom, right, top, pdf_page.get_rotation()).render(pdf_page, box, scale)
        except PdfiumError:
            return None

    def shapes(self, page: DrawnPage, box: Box) -> list[Floats]:
        picture = self._picture(page, box, _PIXELS_A_POINT)
        if picture is None:
            return []
        ink = picture < _PAPER
        wide = ink | np.roll(ink, 1, axis=1)  # A lead may stop just short of the body.
        areas = _joined_areas(wide | np.roll(wide, 1, axis=0))[ink]
        order = np.argsort(areas, kind="stable")
        points = np.argwhere(ink)[order, ::-1] / _PIXELS_A_POINT + box[:2]
        return np.split(points, np.flatnonzero(np.diff(areas[order])) + 1) if len(points) else []

    def lettering(self, page: DrawnPage, around: tuple[Box, ...]) -> list[Word]:
        if (page.number, around) not in self._read and ocr.is_installed():
            picture = self._picture(page, (0, 0, page.width, page.height), ocr.PIXELS_A_POINT)
            self._read[page.number, around] = [] if picture is None else ocr.read_labels(picture, page.words, around)
        return self._read.get((page.number, around), [])
