"""Text that is in the file but not on the page: covered, clipped, on a layer that is off, or of the ground's colour.

Geometry only names suspects, since a picture may be clear where it lies over text and a shape need not fill its
box. The page is then drawn with and without them, and a glyph that makes no difference is not seen.
"""

import ctypes
from itertools import repeat
from typing import Any

import numpy as np

from .calls import Flags, Floats, Handle, Indexes, each, fill, function
from .characters import Characters, ink_corners
from .drawing import Paths, segment_point
from .frame import WHITE, Frame, around, holds, overlap
from .glyphs import Glyphs
from .objects import IMAGE, ON_PAGE, SHADING, TEXT, Objects, set_active, transformed

_SCALE = 2.0  # Pixels a point.
_LEAST_CHANGE = 14  # Grey levels by which a glyph that can be seen changes a pixel.
_SAME_COLOUR = 24  # Of 255, in each of red, green and blue.
_FAINT, _OPAQUE = 30, 230  # Of 255.
_PATCH_SEGMENTS = 24  # A patch is a box, a rounded box or an oval; a longer path is lettering or a drawing.
_LEAST_COVER = 3.0  # Points, each way.
_BACKDROP_SHARE = 0.5  # What lies over more of the page's text than this is a watermark, or the scan of that text.
_INSET = 0.2  # Of a glyph's width and height: the edges that its neighbours or a patch's border may share.
_EDGE_SHARE = 0.15  # Of a glyph's box, that may change at those edges.
_TWIN_SHIFT = 0.8  # Points.
_BATCH = 256  # Glyphs compared at a time.
_LEAST_INK = 0.25  # Points.
_MAX_PASSES = 4  # Layers of suspects on top of each other.
_MAX_CLIP_POINTS = 64

_clip = function("FPDFPageObj_GetClipPath", Handle)
_clip_paths = function("FPDFClipPath_CountPaths")
_clip_segments = function("FPDFClipPath_CountPathSegments")
_clip_segment = function("FPDFClipPath_GetPathSegment", Handle)
_stroke_width = function("FPDFPageObj_GetStrokeWidth")
_mark_count = function("FPDFPageObj_CountMarks")
_mark = function("FPDFPageObj_GetMark", ctypes.c_size_t)
_mark_name = function("FPDFPageObjMark_GetName")


def _covered(glyphs: Glyphs, places: Indexes, objects: Objects, paths: Paths, boxes: Floats) -> Flags:
    """Glyphs under something that is painted later."""
    solid = paths.filled.copy()
    strokes = np.flatnonzero(~paths.filled & (paths.sides.min(axis=1) > _LEAST_COVER) & paths.blank)
    solid[strokes] = fill(_stroke_width, len(strokes), 1, np.float32, objects.at(paths.places[strokes]))[:, 0] > 1
    patches = paths.places[solid & (paths.segments <= _PATCH_SEGMENTS) & (paths.colour[:, 3] > _OPAQUE)]
    covers = np.concatenate([patches, objects.of_kind(IMAGE), objects.of_kind(SHADING)])
    covers = covers[((boxes[covers, 2:] - boxes[covers, :2]).min(axis=1) > _LEAST_COVER) & (covers > places.min())]
    if not len(covers):
        return np.zeros(len(glyphs), bool)
    texts, inverse = np.unique(places, return_inverse=True)
    over = overlap(boxes[texts], boxes[covers]) & (covers > texts[:, None])
    covers, near = covers[over.any(axis=0)], np.flatnonzero(np.any(over, axis=1).take(inverse))
    under = holds(boxes[covers], glyphs.x[near], glyphs.y[near]) & (covers > places[near, None])
    backdrop = (under.sum(axis=0) > _BACKDROP_SHARE * len(glyphs)) & (objects.kinds[covers] == IMAGE)
    covered = np.zeros(len(glyphs), bool)
    covered[near] = under[:, ~backdrop].any(axis=1)
    return covered


def _like_the_ground(colours: Any, texts: Indexes, paths: Paths, boxes: Floats) -> Flags:
    """Which text objects are clear, or have the colour of the last area that was filled under them."""
    ground = np.full((len(texts), 3), WHITE)
    areas = np.flatnonzero(paths.filled & ~paths.thin & (paths.segments <= _PATCH_SEGMENTS))
    if len(areas):
        x, y = (boxes[texts, :2] + boxes[texts, 2:]).T / 2
        under = holds(paths.boxes[areas], x, y) & (paths.places[areas] < texts[:, None])
        last = areas[len(areas) - 1 - under[:, ::-1].argmax(axis=1)]
        ground = np.where(under.any(axis=1, keepdims=True), paths.colour[last, :3].astype(int), ground)
    return np.asarray((np.abs(colours[:, :3] - ground).max(axis=1) < _SAME_COLOUR) | (colours[:, 3] < _FAINT))


def _clip_corners(clip: Handle, path: int, known: dict[int | None, Any]) -> Any:
    """The corners of one path of a clip. Objects share their clips' points, so these are read once."""
    first = _clip_segment(clip, path, 0).value
    if first not in known:
        count = _clip_segments(clip, path)
        known[first] = None
        if 0 < count <= _MAX_CLIP_POINTS:
            points = fill(
                segment_point, count, 2, np.float32, map(_clip_segment, repeat(clip), repeat(path), range(count))
            )
            xs, ys = zip(*points.tolist(), strict=True)
            known[first] = min(xs), min(ys), max(xs), max(ys)
    return known[first]


def _clipped(glyphs: Glyphs, places: Indexes, objects: Objects, frame: Frame) -> Flags:
    """Glyphs outside the clip of their object, or of a form that it is in."""
    owners = np.concatenate([np.array([form for form in objects.matrices if form != ON_PAGE], int), np.unique(places)])
    clips, known = list(map(_clip, objects.at(owners))), dict[int | None, Any]()
    found = [
        (owner, corners)
        for owner, clip, count in zip(owners.tolist(), clips, map(_clip_paths, clips), strict=True)
        if count > 0
        for path in range(count)
        if (corners := _clip_corners(clip, path, known))
    ]
    if not found:
        return np.zeros(len(glyphs), bool)
    clipped, corners = (np.array(column) for column in zip(*found, strict=True))
    for form in np.unique(objects.parents[clipped]).tolist():
        own = objects.parents[clipped] == form
        corners[own] = transformed(corners[own], objects.matrices[form])
    limits = np.tile([-np.inf, -np.inf, np.inf, np.inf], (len(objects.kinds) + 1, 1))  # The last is the page's.
    boxes = frame.boxes(corners)
    np.maximum.at(limits[:, :2], clipped, boxes[:, :2])
    np.minimum.at(limits[:, 2:], clipped, boxes[:, 2:])
    x, y, outside = glyphs.x, glyphs.y, np.zeros(len(glyphs), bool)
    while (places != ON_PAGE).any():
        x0, top, x1, bottom = limits[places].T
        outside |= (x < x0) | (x > x1) | (y < top) | (y > bottom)
        places = np.where(places == ON_PAGE, ON_PAGE, objects.parents[places])
    return outside


def _on_layers(texts: Indexes, objects: Objects) -> Flags:
    """Which text objects are optional content, which the file may have switched off."""
    handles, name, size = objects.at(texts), ctypes.create_string_buffer(64), ctypes.c_ulong()
    marks = [
        each(_mark, h, range(count)) if count > 0 else ()
        for h, count in zip(handles, map(_mark_count, handles), strict=True)
    ]
    layers = {
        mark
        for mark in set().union(*marks)
        if _mark_name(Handle(mark), name, len(name), ctypes.byref(size)) and name.raw.startswith(b"O\0C\0\0")
    }
    return np.array([not layers.isdisjoint(own) for own in marks], bool) if layers else np.zeros(len(texts), bool)


def _changes_nothing(page: Any, frame: Frame, handles: list[Handle], inks: Floats) -> Flags:
    """For each box of ink, whether it looks the same without the objects `handles`."""
    box = around(inks, 1.0)
    shown = frame.render(page, box, _SCALE)
    list(map(set_active, handles, repeat(0)))
    hidden = frame.render(page, box, _SCALE)
    changed = np.maximum(shown, hidden) - np.minimum(shown, hidden) >= _LEAST_CHANGE
    list(map(set_active, handles, repeat(1)))
    inset = (inks[:, 2:] - inks[:, :2]) * _INSET
    origin = np.round(np.array(box[:2]) * _SCALE)

    def share_changed(low: Floats, high: Floats) -> Floats:
        cells = np.hstack([np.floor(low * _SCALE - origin), np.ceil(high * _SCALE - origin)]).astype(int).tolist()
        parts = (changed[top:bottom, x0:x1] for x0, top, x1, bottom in cells)
        return np.array([np.count_nonzero(part) / max(part.size, 1) for part in parts])

    core, whole = share_changed(inks[:, :2] + inset, inks[:, 2:] - inset), share_changed(inks[:, :2], inks[:, 2:])
    return np.asarray((core == 0) & (whole < _EDGE_SHARE))


def _has_twin(glyphs: Glyphs, own: Indexes) -> Flags:
    """Text is drawn twice for boldness, or once in each of two clips; then neither makes a difference alone."""
    near = np.abs(glyphs.x0[own, None] - glyphs.x0) + np.abs(glyphs.baseline[own, None] - glyphs.baseline) < _TWIN_SHIFT
    return np.asarray((near & (glyphs.codes[own, None] == glyphs.codes)).sum(axis=1) > 1)


def unseen_glyphs(glyphs: Glyphs, characters: Characters, objects: Objects, paths: Paths, frame: Frame) -> Flags:
    """Which of the glyphs a reader of the page does not see. Objects of which nothing is seen are switched off."""
    unseen = np.zeros(len(glyphs), bool)
    if not len(glyphs):
        return unseen
    runs, run, boxes = characters.runs, characters.run[glyphs.source], frame.boxes(objects.corners)
    texts = objects.places_of(runs.addresses)
    places = texts[run]
    doubtful = _like_the_ground(runs.colour.astype(int), texts, paths, boxes) | _on_layers(texts, objects)
    suspect = doubtful[run] | _covered(glyphs, places, objects, paths, boxes) | _clipped(glyphs, places, objects, frame)
    if not suspect.any():
        return unseen
    suspects = np.flatnonzero(suspect)
    inks = frame.boxes(ink_corners(characters.text_page, characters.indexes[glyphs.source[suspects]]))
    inked = (inks[:, 2:] - inks[:, :2]).min(axis=1) > _LEAST_INK  # Without its font, a glyph cannot be drawn.
    suspects, inks = suspects[inked], inks[inked]
    waiting = np.unique(places[suspects])
    for _ in range(_MAX_PASSES):
        if not len(waiting):
            break
        # One text on top of another is tried in a later pass, or its going would be put down to the one below.
        cores = boxes[waiting] + (boxes[waiting][:, [2, 3, 0, 1]] - boxes[waiting]) * _INSET
        on_top = np.tril(overlap(cores, cores), -1).any(axis=1)
        now, waiting = waiting[~on_top], waiting[on_top]
        tried = np.isin(places[suspects], now)
        unseen[suspects[tried]] = _changes_nothing(characters.page, frame, objects.at(now), inks[tried])
        objects.switch_off(np.setdiff1d(now, places[~unseen]))
    # Of an object that is partly seen, the rest may be drawn by another under the next clip.
    own = np.flatnonzero(unseen & np.isin(places, places[~unseen]))
    twinned = np.concatenate([_has_twin(glyphs, part) for part in np.array_split(own, len(own) // _BATCH + 1)])
    unseen[own[~np.isin(places[own], places[own[~twinned]])]] = False
    return unseen


def uncover(characters: Characters, objects: Objects, frame: Frame) -> bool:
    """Switch off invisible text, and say whether the text layer must be read again.

    Of equal characters in one place pdfium gives only the first, and that may be the one that is not seen.
    """
    if not characters.runs.drawn.all():
        objects.switch_off(objects.places_of(characters.runs.addresses[~characters.runs.drawn]))
    if not objects.off.any():
        return False
    boxes = frame.boxes(objects.corners)
    return bool(overlap(boxes[objects.off][:_BATCH], boxes[(objects.kinds == TEXT) & ~objects.off]).any())
