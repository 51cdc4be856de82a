"""From a picture of a page to its placed words and rules."""

import re
from collections.abc import Iterator
from itertools import accumulate

import cv2
import numpy as np

from ...document import DrawnPage, Rule, Turn, Word
from ..hints import Hints
from . import PIXELS_A_POINT
from .engine import Picture, PixelBox, find_lines, read_crops
from .picture import on_white, straighten, take_out_leaders, take_out_rules
from .segments import Segment, crop, cut_segments

_TABLE_ZOOM, _PROSE_ZOOM = 0.55, 0.33
_LEAST_SCORE = 0.35
_SAMPLE = 8  # Lines that are read to tell which way is up.
_CAPITAL_I = re.compile(r"\bl(?=[A-Z])")  # Without serifs, the I of a current is read as an l.
_FIRST_WIDE = "\u2e80"
_TABLE_WIDTH, _GRID_RULES = 150, 4  # Points, and how many such rules make a table.
_LINE_PIXELS = 45
_LEAST_INK = 0.5  # Of the line's height: lower ink that cannot be read is a speck or a rule.
_SURELY_UPRIGHT = 0.9  # Mean score, of 1, at which no other way up need be tried.


def segment_words(segment: Segment, text: str, score: float, scale: float) -> Iterator[Word]:
    """The model gives no places within a segment, so its words share the width by their lengths."""
    x0, top, x1, bottom = segment.box
    middle, half = (top + bottom) / 2, 0.56 * segment.height
    widths = list(accumulate((2 if c >= _FIRST_WIDE else 0.6 if c in " .,il1" else 1 for c in text), initial=0.0))
    for match in re.finditer(r"\S+", text):
        left, right = (x0 + (x1 - x0) * widths[i] / widths[-1] for i in match.span())
        yield Word(
            match[0], left / scale, (middle - half) / scale, right / scale, (middle + half) / scale, round(score, 3)
        )


def read_segments(text: Picture, segments: list[Segment], scale: float) -> list[Word]:
    """The words of the segments, in points. `scale` is pixels a point."""
    lettered = [segment for segment in segments if not segment.is_dash(segment.box)]
    words = [word for s in segments if s.is_dash(s.box) for word in segment_words(s, "-", 1.0, scale)]
    for segment, (read, score) in zip(lettered, read_crops([crop(text, s) for s in lettered]), strict=True):
        read = _CAPITAL_I.sub("I", read.strip())
        if read[:1].isdigit() and segment.starts_with_minus:
            read = f"-{read}"  # The model drops a minus more often than any other sign.
        if read and score > _LEAST_SCORE:
            words += segment_words(segment, read, score, scale)
        elif segment.box[3] - segment.box[1] > _LEAST_INK * segment.height:
            words += segment_words(segment, "\ufffd", 0.0, scale)  # Ink that could not be read is not an empty cell.
    return words


def _quarter_turns(picture: Picture, lines: list[PixelBox]) -> int:
    """How many quarter turns clockwise set the picture upright: the way in which its longest lines read best."""
    sideways = sum(y1 - y0 for x0, y0, x1, y1 in lines if y1 - y0 > 2 * (x1 - x0)) > sum(
        x1 - x0 for x0, y0, x1, y1 in lines if x1 - x0 > 2 * (y1 - y0)
    )
    sized = sorted(lines, key=lambda b: abs(max(b[2] - b[0], b[3] - b[1]) / min(b[2] - b[0], b[3] - b[1]) - 7))[
        :_SAMPLE
    ]
    crops = [picture[max(0, y0) : y1, max(0, x0) : x1] for x0, y0, x1, y1 in sized]

    def legibility(turns: int) -> float:
        return sum(score for _, score in read_crops([np.ascontiguousarray(np.rot90(c, -turns)) for c in crops]))

    if not sideways and legibility(0) >= _SURELY_UPRIGHT * len(crops):
        return 0
    return max((1, 3) if sideways else (0, 2), key=legibility)


def _has_grid(horizontals: list[Rule], verticals: list[Rule]) -> bool:
    return sum(rule.end - rule.start > _TABLE_WIDTH for rule in horizontals) >= _GRID_RULES and len(verticals) > 1


def _read_upright(picture: Picture, number: int, shrink: float, hints: Hints, turns: int | None = None) -> DrawnPage:
    scale = PIXELS_A_POINT
    horizontals, verticals, text = take_out_rules(straighten(picture), scale)
    leaders = take_out_leaders(text, scale)
    tabular = _has_grid(horizontals, verticals)
    lines = find_lines(text, _TABLE_ZOOM if tabular else _PROSE_ZOOM)
    if turns is None and (turns := _quarter_turns(text, lines)):
        return _read_upright(np.ascontiguousarray(np.rot90(picture, -turns)), number, shrink, hints, turns)
    words = read_segments(text, cut_segments(text, lines, verticals, scale, strays=tabular), scale)
    if not tabular and hints.may_hold_tables(" ".join(word.text for word in words)):
        tabular, lines = True, find_lines(text, _TABLE_ZOOM)
        words = read_segments(text, cut_segments(text, lines, verticals, scale, strays=True), scale)
    words += [Word("......", x0 / scale, y / scale - 8, x1 / scale, y / scale + 2) for x0, _, x1, y in leaders]
    height, width = (side / scale for side in picture.shape)
    return DrawnPage(
        number, width, height, words, horizontals, verticals, tabular, Turn(90 * turns, width, height, shrink)
    )


def read_picture(image: Picture, number: int, shrink: float, hints: Hints, turns: int | None = None) -> DrawnPage:
    """A page drawn at PIXELS_A_POINT. Only a page with tables is searched at full resolution."""
    return _read_upright(on_white(image), number, shrink, hints, turns)


def read_screenshot(image: Picture, hints: Hints) -> DrawnPage:
    """A picture of unknown scale: it is first resized so that its text is as large as a page's."""
    grey = on_white(image)
    lines = find_lines(grey, min(1.5, 1400 / max(grey.shape)))
    zoom = _LINE_PIXELS / float(np.median([min(x1 - x0, y1 - y0) for x0, y0, x1, y1 in lines])) if lines else 1.0
    zoom = min(zoom, 4000 / max(grey.shape))
    resized = cv2.resize(grey, None, fx=zoom, fy=zoom, interpolation=cv2.INTER_CUBIC if zoom > 1 else cv2.INTER_AREA)
    return _read_upright(np.pad(resized, ((0, 20), (0, 20)), constant_values=255), 1, PIXELS_A_POINT / zoom, hints)
