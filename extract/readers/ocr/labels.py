"""The short labels of a page's drawings. They are found as clusters of ink, as the detector is slow."""

from collections.abc import Sequence

import cv2
import numpy as np

from ....schema.fields import Box
from ...document import Word
from . import PIXELS_A_POINT
from .engine import Picture, PixelBox
from .reading import read_segments, segment_words
from .segments import Segment

_INK = 160  # Of 255.
_LOWEST, _HIGHEST = 2.4, 14.0  # Points: the height of a label.
_MOST_LABELS = 40  # Of a page. Each takes about 5 ms to read.
_HEAD = 0.1  # Of the page's height: where the maker's logo stands.
_MOST_BLOTS = 4000  # More are the dots of a halftone.
# In heights of a label.
_GAP = 0.75  # The widest within it.
_LEVEL = 0.25  # The least by which two of its letters overlap in height; one may be a subscript.
_BAR = 0.3  # The widest 1.
_LONGEST = 16.0
_WIDEST_BLOT = 7.0  # Small bold letters run together.
_LINE = 1.25  # The height of its line.


def _blots(picture: Picture) -> list[PixelBox]:
    """What is as small as a letter, from left to right."""
    stats = cv2.connectedComponentsWithStats((picture < _INK).astype(np.uint8))[2][1:]
    x, y, width, height, area = stats.T
    small = (height < _HIGHEST * PIXELS_A_POINT) & (width < _WIDEST_BLOT * height) & (area > PIXELS_A_POINT)
    boxes = np.stack([x, y, x + width, y + height], axis=1)[small]
    return sorted(map(tuple, boxes[np.argsort(-area[small])[:_MOST_BLOTS]].tolist()))


def _clusters(blots: Sequence[PixelBox]) -> list[Segment]:
    """Blots that follow each other on one line. A stop or a dash joins a label, but begins none."""
    done: list[Segment] = []
    growing: list[tuple[Segment, PixelBox]] = []
    for blot in blots:
        x0, top, x1, bottom = blot
        growing = [(own, box) for own, box in growing if x0 - box[2] < _HIGHEST * PIXELS_A_POINT]
        for index, (own, box) in enumerate(growing):
            height = max(box[3] - box[1], bottom - top)
            is_level = min(bottom, box[3]) - max(top, box[1]) > _LEVEL * min(box[3] - box[1], bottom - top)
            if is_level and x0 - box[2] < _GAP * height and bottom - top < 2 * (box[3] - box[1]):
                own.blots.append(blot)
                growing[index] = own, (box[0], min(top, box[1]), max(x1, box[2]), max(bottom, box[3]))
                break
        else:
            if bottom - top > _LOWEST * PIXELS_A_POINT:
                done.append(Segment([blot], bottom - top))
                growing.append((done[-1], blot))
    return [Segment(own.blots, _LINE * max(b[3] - b[1] for b in own.blots)) for own in done]


def read_labels(picture: Picture, known: Sequence[Word], around: Sequence[Box]) -> list[Word]:
    """The labels nearest to the boxes `around`, or else the longest; apart from the `known` words."""
    taken = np.array([word.box for word in known]).reshape(-1, 4) * PIXELS_A_POINT
    centres = np.array(around).reshape(-1, 4) * PIXELS_A_POINT

    def distance(segment: Segment, boxes: np.ndarray) -> float:
        x0, top, x1, bottom = segment.box
        middle = np.array([(x0 + x1) / 2, (top + bottom) / 2])
        return float(np.hypot(*(middle - np.clip(middle, boxes[:, :2], boxes[:, 2:])).T).min(initial=np.inf))

    short = (own for own in _clusters(_blots(picture)) if own.box[2] - own.box[0] < _LONGEST * own.height)
    fresh = [own for own in short if own.box[1] > _HEAD * len(picture) and distance(own, taken) > 0]
    # An upright bar by itself is a 1 or a piece of a line, and is not worth the model's time.
    bars = [own for own in fresh if len(own.blots) == 1 and own.box[2] - own.box[0] < _BAR * own.height]
    rest = sorted((own for own in fresh if own not in bars), key=lambda own: (distance(own, centres), -len(own.blots)))
    read = [word for word in read_segments(picture, rest[:_MOST_LABELS], PIXELS_A_POINT) if word.confidence]
    return read + [word for own in bars for word in segment_words(own, "1", 1.0, PIXELS_A_POINT)]
