"""What a page draws besides text: ruling lines, filled areas, pictures."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, pairwise
from operator import itemgetter

import numpy as np
import pypdfium2.raw as pdfium_c
from numpy.typing import NDArray

from ...document import Rule
from ..rules import merge_rules
from .calls import Flags, Floats, Handle, Indexes, each, fill, function
from .frame import WHITE, Frame, holds
from .objects import IMAGE, PATH, Matrix, Objects, matrix_of

_THIN = 3.2  # Points; a thinner shape is a line.
_HAIR = 0.2  # Points by which a patch must pass a line's middle.
_SMALL = 14.0  # Points; a smaller shape may be a letter, and holds no rule.
_MAX_SEGMENTS = 4000  # A longer path is a curve of a plot.
_CURVE_SAMPLE, _ROUNDED_FRAME = 20, 12  # Of a path's first points, a rounded frame has no more on curves than this.
_LETTER_SEGMENTS = 12  # About as many as one outlined letter has.
_LINE_SEGMENTS, _BOX_SEGMENTS = 2, 6
_PAPER = 248  # Of 255; anything paler is as white as the paper.
_OPAQUE = 230  # Of 255.
_SHORTEST_RULE = 40.0  # Points; what is painted over shorter lines is a label's ground in a drawing.
_FEW_RULES = 0.5  # Where fewer than this share of the rules can be seen, the unseen ones are the table's only grid.

_draw_mode = function("FPDFPath_GetDrawMode")
_segment_count = function("FPDFPath_CountSegments")
_segment = function("FPDFPath_GetPathSegment", Handle)
_segment_kind = function("FPDFPathSegment_GetType")
segment_point = function("FPDFPathSegment_GetPoint")
_fill_colour = function("FPDFPageObj_GetFillColor")
_stroke_colour = function("FPDFPageObj_GetStrokeColor")

Line = tuple[float, float, float, float]
Shows = Callable[[Floats], bool]


@dataclass(frozen=True)
class Paths:
    """One entry for each path: its place in the order of painting, its box, and how it is painted."""

    places: Indexes
    boxes: Floats
    segments: Indexes
    filled: Flags
    stroked: Flags
    colour: NDArray[np.uint32]

    @cached_property
    def sides(self) -> Floats:
        return self.boxes[:, 2:] - self.boxes[:, :2]

    @cached_property
    def thin(self) -> Flags:
        return np.asarray(np.minimum(*self.sides.T) <= _THIN)

    @cached_property
    def blank(self) -> Flags:
        """Which leave no mark on white paper."""
        return np.asarray((self.colour[:, :3].min(axis=1) > _PAPER) | (self.colour[:, 3] < WHITE - _PAPER))

    @property
    def letters(self) -> Indexes:
        """How many outlined letters each may be."""
        lettered = self.filled & ~self.thin & (self.sides.min(axis=1) < _SMALL)
        return np.asarray(self.segments // _LETTER_SEGMENTS * lettered)


def read_paths(objects: Objects, frame: Frame) -> Paths:
    """The page's paths."""
    places = objects.of_kind(PATH)
    handles, count = objects.at(places), len(places)
    filled, stroked = (fill(_draw_mode, count, 2, np.int32, handles) != 0).T
    colour = np.zeros((count, 4), np.uint32, order="F")
    for own, call in ((filled, _fill_colour), (~filled, _stroke_colour)):
        colour[own] = fill(call, int(own.sum()), 4, np.uint32, objects.at(places[own]))
    both = np.flatnonzero(filled & stroked & (colour[:, :3].min(axis=1) > _PAPER))
    segments = np.array(list(map(_segment_count, handles)), np.intp)
    paths = Paths(places, frame.boxes(objects.corners[places]), segments, filled, stroked, colour)
    outlined = both[paths.thin[both]]  # Of a thin shape, only its outline shows.
    colour[outlined] = fill(_stroke_colour, len(outlined), 4, np.uint32, objects.at(places[outlined]))
    colour[~colour.any(axis=1) & (segments > _BOX_SEGMENTS), 3] = WHITE  # A pattern has no colour to tell.
    return paths


def _path_lines(path: Handle, count: int, stroked: bool, outer: Matrix) -> list[Line]:
    """The straight strokes of a path, or the thin bars that it fills, in page space."""
    segments = each(_segment, path, range(min(count, _CURVE_SAMPLE)))
    kinds = list(map(_segment_kind, segments))
    if kinds.count(pdfium_c.FPDF_SEGMENT_BEZIERTO) > _ROUNDED_FRAME:
        return []
    segments += each(_segment, path, range(_CURVE_SAMPLE, count))
    kinds += map(_segment_kind, segments[_CURVE_SAMPLE:])
    a, b, c, d, e, f = matrix_of(path, outer)
    local = fill(segment_point, count, 2, np.float32, segments).tolist()
    points = [(a * x + c * y + e, b * x + d * y + f) for x, y in local]
    if stroked:
        pairs = zip(pairwise(points), kinds[1:], strict=True)
        return [(*p, *q) for (p, q), kind in pairs if kind == pdfium_c.FPDF_SEGMENT_LINETO]
    starts = [i for i, kind in enumerate(kinds) if kind == pdfium_c.FPDF_SEGMENT_MOVETO]
    bars = []
    for start, end in pairwise([*starts, count]):
        xs, ys = zip(*points[start:end], strict=True)
        bars.append((min(xs), min(ys), max(xs), max(ys)))
    return bars


def _unseen(paths: Paths) -> Flags:
    """White or clear lines on the bare paper, where the page's tables have other lines to go by."""
    blank, areas = paths.blank & ~(paths.filled & paths.stroked & ~paths.thin), paths.filled & ~paths.thin
    lines = np.flatnonzero(blank & ~areas)
    if not len(lines):
        return blank & ~areas
    boxes = paths.boxes[lines]
    shaded = paths.boxes[areas & ~blank] + np.array([-_THIN, -_THIN, _THIN, _THIN])
    on_shade = holds(shaded, (boxes[:, 0] + boxes[:, 2]) / 2, (boxes[:, 1] + boxes[:, 3]) / 2).any(axis=1)
    unseen = np.zeros(len(blank), bool)
    unseen[lines[~on_shade]] = True
    heights = np.round(paths.boxes[:, 1] / _THIN)
    flat = paths.thin & (paths.sides[:, 0] > _SMALL)
    if len(np.unique(heights[flat & ~unseen])) < _FEW_RULES * len(np.unique(heights[flat])):
        unseen[:] = False
    return unseen


def _uncovered(lines: Floats, places: Indexes, paths: Paths, shows: Shows) -> Floats:
    """The flat lines, less what is painted over: that is how some makers merge two cells."""
    patches = paths.filled & paths.blank & (paths.colour[:, 3] > _OPAQUE) & (paths.segments <= _BOX_SEGMENTS)
    patches &= paths.sides[:, 0] > _SMALL
    long = np.flatnonzero(lines[:, 2] - lines[:, 0] > _SHORTEST_RULE)
    if not patches.any() or not len(long):
        return lines
    boxes, middle = paths.boxes[patches], (lines[long, 1, None] + lines[long, 3, None]) / 2
    level = (boxes[:, 1] < middle - _HAIR) & (middle + _HAIR < boxes[:, 3])
    row, patch = np.nonzero(level & (paths.places[patches] > places[long, None]))
    low, high = np.maximum(lines[long[row], 0], boxes[patch, 0]), np.minimum(lines[long[row], 2], boxes[patch, 2])
    covers = zip(*(column[high - low > _SMALL].tolist() for column in (long[row], low, high)), strict=True)
    kept, pieces = np.ones(len(lines), bool), list[Line]()
    for line, own in groupby(sorted(covers), itemgetter(0)):
        (start, top, end, bottom), kept[line] = lines[line].tolist(), False
        for _, left, right in own:
            if right > start and not shows(np.array([left, top, right, bottom])):  # The patch may be clipped.
                pieces += [(start, top, left, bottom)] * (left - start > _THIN)
                start = right
        pieces += [(start, top, end, bottom)] * (end - start > _THIN)
    return np.vstack([lines[kept], *pieces])


def read_lines(objects: Objects, paths: Paths, pictures: Floats, frame: Frame, shows: Shows) -> tuple[Floats, Floats]:
    """The boxes of the flat and the upright lines. A thin shape is one as it stands; larger paths are taken apart."""
    seen = ~_unseen(paths)
    worth = (paths.segments > np.where(paths.stroked, _LINE_SEGMENTS, _BOX_SEGMENTS)) & (paths.segments < _MAX_SEGMENTS)
    lines: list[Line] = []
    owners: list[int] = []
    for i in np.flatnonzero(worth & seen & ~paths.thin & (paths.sides.max(axis=1) > _SMALL)).tolist():
        place = paths.places[i]
        outer = objects.matrices[objects.parents[place]]
        lines += _path_lines(objects.handles[place], int(paths.segments[i]), bool(paths.stroked[i]), outer)
        owners += [place] * (len(lines) - len(owners))
    boxes = np.concatenate([paths.boxes[seen], pictures, frame.boxes(np.array(lines).reshape(-1, 4))])
    places = np.concatenate([paths.places[seen], objects.of_kind(IMAGE), np.array(owners, np.intp)])
    width, height = boxes[:, 2] - boxes[:, 0], boxes[:, 3] - boxes[:, 1]
    flat, upright = (height <= _THIN) & (width > height), (width <= _THIN) & (height > width)
    return _uncovered(boxes[flat], places[flat], paths, shows), boxes[upright]


def as_rules(flat: Floats, upright: Floats) -> tuple[list[Rule], list[Rule]]:
    """The horizontal and the vertical rules that these lines make."""
    horizontals = np.stack([(flat[:, 1] + flat[:, 3]) / 2, flat[:, 0], flat[:, 2]], axis=1).tolist()
    verticals = np.stack([(upright[:, 0] + upright[:, 2]) / 2, upright[:, 1], upright[:, 3]], axis=1).tolist()
    return merge_rules(horizontals), merge_rules(verticals)
