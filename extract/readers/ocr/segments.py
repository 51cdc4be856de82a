"""Cutting found lines of text into pieces that each lie in one cell.

The detector joins neighbouring cells, clips a leading minus and overlooks lone digits and dashes, so its boxes
only say which blots of ink share a line.
"""

from dataclasses import dataclass

import cv2
import numpy as np

from ...document import Rule
from .engine import Picture, PixelBox
from .picture import INK

# In heights of the line's letters.
_WIDE_GAP = 0.85
_DASH_THICKNESS, _DASH_WIDTH = 0.24, 0.2
_MINUS_FROM, _MINUS_TO = 0.3, 0.8  # Below the top of its number.
_OVERHANG = 0.8  # Of ink past the box that the detector found.
_SMALLEST_LETTER = 0.3
_SPECK = 3  # Pixels.
_SAME_LINE = 0.6  # Usual letter heights between the middles of stray blots of one line.


@dataclass(slots=True)
class Segment:
    """Blots of ink from left to right, on a line whose letters are `height` pixels high."""

    blots: list[PixelBox]
    height: float

    @property
    def box(self) -> PixelBox:
        x0, top, x1, bottom = zip(*self.blots, strict=True)
        return min(x0), min(top), max(x1), max(bottom)

    def is_dash(self, blot: PixelBox) -> bool:
        """Whether one of its blots is a flat bar."""
        width, height = blot[2] - blot[0], blot[3] - blot[1]
        return height < _DASH_THICKNESS * self.height and width > max(1.5 * height, _DASH_WIDTH * self.height)

    @property
    def starts_with_minus(self) -> bool:
        """A bar at half height, clear to the left of what follows."""
        first, (_, top, _, bottom) = self.blots[0], self.box
        clear = len(self.blots) > 1 and first[2] <= self.blots[1][0] + 1
        return (
            clear
            and self.is_dash(first)
            and _MINUS_FROM < ((first[1] + first[3]) / 2 - top) / (bottom - top) < _MINUS_TO
        )


def _blots(text: Picture, height: float) -> list[PixelBox]:
    _, _, stats, _ = cv2.connectedComponentsWithStats((text < INK).astype(np.uint8))
    return sorted((x, y, x + w, y + h) for x, y, w, h, area in stats[1:].tolist() if area > _SPECK and h < 4 * height)


def _ruled_between(left: float, right: float, y: float, verticals: list[Rule], scale: float) -> bool:
    return any(left <= rule.at * scale <= right and rule.start * scale < y < rule.end * scale for rule in verticals)


def _split(blots: list[PixelBox], height: float, verticals: list[Rule], scale: float) -> list[Segment]:
    segments: list[Segment] = []
    edge = -1e9
    for blot in sorted(blots):
        y = (blot[1] + blot[3]) / 2
        if blot[0] - edge > _WIDE_GAP * height or _ruled_between(edge, blot[0], y, verticals, scale):
            segments.append(Segment([], height))
        segments[-1].blots.append(blot)
        edge = max(edge, blot[2])
    return segments


def cut_segments(
    text: Picture, lines: list[PixelBox], verticals: list[Rule], scale: float, *, strays: bool
) -> list[Segment]:
    """The pieces to read. With `strays`, ink on no line that the detector found is read as well."""
    if not lines:
        return []
    boxes = np.array(lines, float)
    usual = 0.72 * float(np.median(boxes[:, 3] - boxes[:, 1]))
    on_line: list[list[PixelBox]] = [[] for _ in lines]
    left_over: list[list[PixelBox]] = []
    middles, halves = (boxes[:, 1] + boxes[:, 3]) / 2, (boxes[:, 3] - boxes[:, 1]) / 2
    for blot in _blots(text, usual):
        x, y = (blot[0] + blot[2]) / 2, (blot[1] + blot[3]) / 2
        outside = np.maximum(0, np.maximum(boxes[:, 0] - x, x - boxes[:, 2])) / usual
        off_middle = np.abs(y - middles) / halves
        distance = np.where((outside < _OVERHANG) & (off_middle < 1), off_middle + 3 * outside, np.inf)
        if np.isfinite(distance.min()):
            on_line[int(distance.argmin())].append(blot)
        elif strays:
            near = (
                g
                for g in left_over
                if blot[0] - g[-1][2] < _WIDE_GAP * usual and abs(y - (g[-1][1] + g[-1][3]) / 2) < _SAME_LINE * usual
            )
            group = next(near, None)
            if group is None:
                left_over.append(group := [])
            group.append(blot)
    segments = [s for blots in left_over for s in _split(blots, usual, verticals, scale)]
    for blots in filter(None, on_line):
        tallest = max(blot[3] - blot[1] for blot in blots)
        segments += _split(blots, max(usual, tallest), verticals, scale)
    return [s for s in segments if s.is_dash(s.box) or s.box[3] - s.box[1] > _SMALLEST_LETTER * usual]


def crop(text: Picture, segment: Segment) -> Picture:
    """The segment's own ink, with the margin that the model expects."""
    x0, top, x1, bottom = segment.box
    margin = round(0.22 * segment.height)
    pad = margin + max(0, round((0.85 * segment.height - (bottom - top)) / 2))
    out = np.full((bottom - top + 2 * pad + 4, x1 - x0 + 2 * margin + 4), 255, np.uint8)
    for left, upper, right, lower in segment.blots:
        left, upper = max(0, left - 2), max(0, upper - 2)
        piece = text[upper : lower + 2, left : right + 2]
        row, column = upper - top + pad + 2, left - x0 + margin + 2
        out[row : row + piece.shape[0], column : column + piece.shape[1]] = piece
    return out
