"""Ink that changes what text says: a stroke through it, a minus that is a line, a sign that is a little picture."""

from functools import cache
from typing import Any

import numpy as np

from .calls import Flags, Floats, Indexes
from .characters import Characters, ink_corners
from .drawing import Paths, Shows
from .frame import Frame, holds, overlap, percentile
from .glyphs import Glyphs
from .objects import TEXT, Objects
from .shapes import UNKNOWN, is_bar, recognise_ink

Sign = tuple[int, str, float, float]
"""The glyph on whose line a sign stands, its text, its left and its right."""

# In ems.
_STRIKE_HEIGHTS = 0.15, 0.56  # Above the baseline: neither an underline nor an overbar.
_STRIKE_OVERHANG = 0.8  # How far a stroke may reach past the text that it cancels.
_SLASH_HEIGHTS = 0.3, 1.7
_WORD_GAP = 0.22
_MINUS_WIDTHS = 0.2, 1.25
_MINUS_GAP = 0.62  # To its number.
_SIGN_GAP = 0.6  # From a drawn sign to the unit or number that it belongs to.
_SIGN_SIDES = 0.22, 1.3
_UNDERLINE_HEIGHTS = -0.3, 0.12
# In points.
_TOUCH = 0.7
_DASH_PITCH = 5.0  # Within which another piece on the same line makes a bar part of a dashed rule.
_LARGEST_SIGN = 16.0
_LONGEST_MINUS = 16.0
_THICKEST_DASH = 1.6
_SHORTEST_ROW = 200.0
_GRID_PITCH = 32.0  # A plot's upright lines are closer than this, a table's are not.
_TALLEST_SLASH = 20.0

_SCALE = 4.0  # Pixels a point, at which a stroke is looked at.
_CONTRAST = 40  # Grey levels between a stroke and its ground.
_UNBROKEN = 0.85  # The share of a stroke's length that must show.
_FLAT_STROKE = 3.3  # Points of height; a higher stroke runs from corner to corner.
_ROW_WORDS = 3  # A long line through this many words, figures among them, cancels a row.
_CROSS_SEGMENTS = 4
_SIGN_SEGMENTS = 8  # Fewer make a box or an arrow's head.
_MOST_SIGNS = 60  # On a page. More little shapes than that are lettering or a drawing.
_DRAWN_SIGNS = "μΩ℃°±≤≥×~"
_UNDERLINED = {ord("+"): ord("±"), ord("<"): ord("≤"), ord(">"): ord("≥")}
_STROKE_OVERLAYS = "\u0335\u0336\u0337\u0338"
_DASHES = "-‐‑‒–—―−－─⎯_"
_FLAT = _DASHES + "~∼～〜˜=＝一…·¯￣"
_UNIT_LETTERS = [ord(letter) for letter in "AVFHWSsC"]


@cache
def _table_of(signs: str) -> Flags:
    table = np.zeros(ord(max(signs)) + 2, bool)
    table[list(map(ord, signs))] = True
    return table


def _among(codes: Any, signs: str) -> Flags:
    return np.asarray(_table_of(signs).take(codes, mode="clip"))


def _between(values: Any, limits: tuple[float, float]) -> Any:
    return (values > limits[0]) & (values < limits[1])


def stroke_shows(page: Any, frame: Frame, box: Floats) -> bool:
    """Whether the stroke with this box is seen: makers often paint over the part of a line that would cross a label."""
    x0, top, x1, bottom = box.tolist()
    picture = frame.render(page, (x0, top - 1, x1, bottom + 1), _SCALE).astype(int)
    edge, share = (picture[[0, -1]], 0.5) if bottom - top > _FLAT_STROKE else (picture[0], 0.8)
    ground = percentile(edge, share)
    ink = np.abs(picture - ground) > _CONTRAST
    ink[1:-1] |= ink[:-2] | ink[2:]
    columns = np.arange(ink.shape[1])[int(_SCALE / 2) : -int(_SCALE / 2)]
    if not len(columns):
        return False
    falling = np.linspace(_SCALE, len(ink) - 1 - _SCALE, ink.shape[1]).astype(int)[columns]
    courses = (falling, falling[::-1]) if bottom - top > _FLAT_STROKE else (len(ink) // 2,)
    return any(ink[rows, columns].mean() > _UNBROKEN for rows in courses)


def _through(glyphs: Glyphs, bars: Floats) -> tuple[Indexes, Indexes]:
    """Pairs of a bar and a glyph on a line that the bar crosses at half height, wherever along it."""
    order = np.argsort(glyphs.baseline - _STRIKE_HEIGHTS[1] * glyphs.size)
    tops, y = (glyphs.baseline - _STRIKE_HEIGHTS[1] * glyphs.size)[order], (bars[:, 1] + bars[:, 3]) / 2
    depth = (_STRIKE_HEIGHTS[1] - _STRIKE_HEIGHTS[0]) * min(float(glyphs.size.max()), _LARGEST_SIGN)
    first, last = np.searchsorted(tops, y - depth), np.searchsorted(tops, y)
    bar = np.repeat(np.arange(len(bars)), last - first)
    glyph = order[np.arange(len(bar)) - np.repeat(np.cumsum(last - first) - last, last - first)]
    keep = _between((glyphs.baseline[glyph] - y[bar]) / glyphs.size[glyph], _STRIKE_HEIGHTS)
    return bar[keep], glyph[keep]


def _is_whole(glyphs: Glyphs, crossed: Indexes, box: Floats) -> bool:
    """Whether a stroke begins and ends with the glyphs that it crosses."""
    reach = _STRIKE_OVERHANG * glyphs.size[crossed].max()
    return bool(glyphs.x0[crossed].min() - box[0] < reach and box[2] - glyphs.x1[crossed].max() < reach)


def _is_row(glyphs: Glyphs, crossed: Indexes) -> bool:
    crossed = crossed[np.argsort(glyphs.x0[crossed])]
    gaps = (glyphs.x0[crossed[1:]] - glyphs.x1[crossed[:-1]]) / glyphs.size[crossed[1:]]
    digits = glyphs.is_digit[crossed]
    return bool((gaps > 1).sum() >= _ROW_WORDS - 1 and digits.any() and (~digits).sum() > 2 * _ROW_WORDS)


def _is_drawn_over(bar: Floats, place: int, paths: Paths) -> bool:
    """Whether a line is painted after the text at `place`, and is not one of a plot's, which are close and even."""
    same = np.abs(paths.boxes - bar).max(axis=1) < _TOUCH
    crossing = (paths.sides[:, 0] < _DASH_PITCH) & overlap(paths.boxes, bar[None])[:, 0]
    in_grid = crossing.sum() > (bar[2] - bar[0]) / _GRID_PITCH
    return bool(
        (same & ~paths.blank & (paths.places > place)).any() and bar[2] - bar[0] > _SHORTEST_ROW and not in_grid
    )


def typed_bars(characters: Characters, objects: Objects, frame: Frame) -> Floats:
    """Flat text objects that are dashes typed over other text, or that pdfium gives no character for."""
    worded = objects.places_of(characters.runs.addresses)[characters.run[~_among(characters.codes, _DASHES[:-1])]]
    wordless = (objects.kinds == TEXT) & ~objects.off
    wordless[worded] = False
    boxes = frame.boxes(objects.corners[wordless])
    width, height = (boxes[:, 2:] - boxes[:, :2]).T
    return np.asarray(boxes[(height > 0) & (height < _THICKEST_DASH) & (width > 2 * height)])


def struck_glyphs(
    glyphs: Glyphs, places: Indexes, bars: Floats, paths: Paths, shows: Shows
) -> tuple[Flags, Flags, Flags]:
    """The glyphs that are struck out; those among them whose whole row is; and the bars that do it."""
    struck, in_rows, used = (
        _among(glyphs.codes, _STROKE_OVERLAYS),
        np.zeros(len(glyphs), bool),
        np.zeros(len(bars), bool),
    )
    struck[:-1] |= struck[1:].copy()
    x, dashes = glyphs.x, _among(glyphs.codes, _DASHES)
    bar, glyph = _through(glyphs, bars)
    on = (bars[bar, 0] < x[glyph]) & (x[glyph] < bars[bar, 2])
    bar, glyph = bar[on], glyph[on]
    for index in np.unique(bar[~dashes[glyph]]).tolist():
        crossed = glyph[bar == index]
        telling = len(crossed) > 1 or glyphs.is_digit[crossed[0]]
        if telling and _is_whole(glyphs, crossed, bars[index]) and not _is_dashed(bars, index) and shows(bars[index]):
            struck[crossed] = used[index] = True
        elif (
            _is_row(glyphs, crossed)
            and _is_drawn_over(bars[index], places[crossed].max(), paths)
            and shows(bars[index])
        ):
            struck[crossed] = in_rows[crossed] = used[index] = True
    slanted = paths.stroked & ~paths.filled & ~paths.thin & ~paths.blank & (paths.segments <= _CROSS_SEGMENTS)
    slashes = paths.boxes[slanted & (paths.segments % 2 == 0) & (paths.sides[:, 1] < _TALLEST_SLASH)]
    figures = np.flatnonzero(glyphs.is_digit)
    for box in slashes[holds(slashes, x[figures], glyphs.y[figures]).any(axis=0)] if len(slashes) else ():
        crossed = np.flatnonzero(holds(box[None], x, glyphs.y))
        fits = _between((box[3] - box[1]) / glyphs.size[crossed].max(), _SLASH_HEIGHTS)
        if fits and _is_whole(glyphs, crossed, box) and _is_set_off(glyphs, crossed) and shows(box):
            struck[crossed] = True
    return struck, in_rows, used


def _is_set_off(glyphs: Glyphs, crossed: Indexes) -> bool:
    """Whether these glyphs are whole words."""
    ends = [(crossed[0] - 1, crossed[0]), (crossed[-1], crossed[-1] + 1)]
    inner = [(a, b) for a, b in ends if a >= 0 and b < len(glyphs)]
    return all(glyphs.spaced[b] or abs(glyphs.x0[b] - glyphs.x1[a]) > _WORD_GAP * glyphs.size[b] for a, b in inner)


def _is_dashed(bars: Floats, index: int) -> bool:
    """Whether the bar is one piece of a longer line."""
    x0, top, x1, bottom = bars[index]
    level = np.abs(bars[:, 1] + bars[:, 3] - top - bottom) < _TOUCH
    before, after = (
        (bars[:, 0] < x0 - 1) & (bars[:, 2] > x0 - _DASH_PITCH),
        (bars[:, 2] > x1 + 1) & (bars[:, 0] < x1 + _DASH_PITCH),
    )
    return bool((level & before).any() and (level & after).any())


def _is_attached(box: Floats, shapes: Floats) -> bool:
    """Whether a bar touches another shape or continues a dashed line, as a pin, a tick or a wire does."""
    grown = box + np.array([-_TOUCH, -_TOUCH, _TOUCH, _TOUCH])
    inside = (shapes[:, :2] >= grown[:2]).all(axis=1) & (shapes[:, 2:] <= grown[2:]).all(axis=1)
    around = (shapes[:, :2] < box[:2]).all(axis=1) & (shapes[:, 2:] > box[2:]).all(axis=1)
    level = np.abs(shapes[:, 1::2] - box[1::2]).max(axis=1) < _TOUCH
    dashed = level & _between(box[0] - shapes[:, 2], (-_TOUCH, _DASH_PITCH))
    return bool(((overlap(shapes, grown[None])[:, 0] | dashed) & ~inside & ~around).any())


def drawn_minuses(glyphs: Glyphs, bars: Floats, shapes: Floats, shows: Shows) -> tuple[list[Sign], Flags]:
    """Short bars of their own just before a number, and which of `bars` they are."""
    used, short = np.zeros(len(bars), bool), np.flatnonzero(bars[:, 2] - bars[:, 0] < _LONGEST_MINUS)
    if not len(short):
        return [], used
    bar, glyph = _through(glyphs, bars[short])
    bar = short[bar]
    x0, x1, em = bars[bar, 0], bars[bar, 2], glyphs.size[glyph]
    taken = np.isin(bar, bar[(glyphs.x0[glyph] < (x0 + x1) / 2) & ((x0 + x1) / 2 < glyphs.x1[glyph])])
    figure = glyphs.is_digit[glyph] | (glyphs.codes[glyph] == ord("."))
    before = _between((glyphs.x0[glyph] - x1) / em, (-_WORD_GAP, _MINUS_GAP)) & _between((x1 - x0) / em, _MINUS_WIDTHS)
    signs: list[Sign] = []
    for pair in sorted(np.flatnonzero(figure & before & ~taken).tolist(), key=lambda pair: glyphs.x0[glyph[pair]]):
        index, number = int(bar[pair]), int(glyph[pair])
        if not used[index] and not _is_attached(bars[index], shapes) and shows(bars[index]):
            used[index] = True
            if all(number != other for other, *_ in signs):
                signs.append((number, "-", float(x0[pair]), float(glyphs.x0[number])))
    return signs, used


def mend_false_minuses(glyphs: Glyphs, characters: Characters, frame: Frame) -> list[Sign]:
    """Make a minus of what stands before a number and has the ink of one. Returns those that were spaces."""
    figure = glyphs.is_digit | (glyphs.codes == ord("."))
    apart = glyphs.spaced | np.append(True, np.abs(glyphs.x0[1:] - glyphs.x1[:-1]) > _WORD_GAP * glyphs.size[1:])
    opens = np.flatnonzero(np.append(figure[1:], False) & (apart | ~np.roll(figure, 1)) & ~_among(glyphs.codes, _FLAT))
    spaced = np.flatnonzero(figure & glyphs.spaced)
    own = np.concatenate([opens, spaced])
    indexes = characters.indexes[glyphs.source[own]] - (np.arange(len(own)) >= len(opens))
    x0, top, x1, bottom = frame.boxes(ink_corners(characters.text_page, np.maximum(indexes, 0))).T
    baseline, em = glyphs.baseline[own], glyphs.size[own]
    found = is_bar((x1 - x0) / em, (baseline - top) / em, (baseline - bottom) / em)
    glyphs.codes[opens[found[: len(opens)]]] = ord("-")
    found &= np.abs(glyphs.x0[own] - x1) < _MINUS_GAP * em
    found = np.flatnonzero(found[len(opens) :]) + len(opens)
    blanks = [
        i for i in found.tolist() if stroke_shows(characters.page, frame, np.array([x0[i], top[i], x1[i], bottom[i]]))
    ]
    return [(int(own[i]), "-", float(x0[i]), float(glyphs.x0[own[i]])) for i in blanks]


def mend_underlined(glyphs: Glyphs, bars: Floats) -> None:
    """An underlined + is how a typewriter writes ±, and so for ≤ and ≥."""
    for i in np.flatnonzero(_among(glyphs.codes, "".join(map(chr, _UNDERLINED)))).tolist() if len(bars) else ():
        em = glyphs.size[i]
        fits = np.abs(bars[:, [0, 2]] - (glyphs.x0[i], glyphs.x1[i])).max(axis=1) < _WORD_GAP * em
        if (fits & _between((glyphs.baseline[i] - (bars[:, 1] + bars[:, 3]) / 2) / em, _UNDERLINE_HEIGHTS)).any():
            glyphs.codes[i] = _UNDERLINED[int(glyphs.codes[i])]


def drawn_signs(page: Any, glyphs: Glyphs, paths: Paths, pictures: Floats, frame: Frame) -> list[Sign]:
    """Signs such as µ and ℃ that stand among text and figures as little pictures or outlines."""
    outlines = paths.boxes[paths.filled & ~paths.blank & (paths.segments >= _SIGN_SEGMENTS)]
    signs: list[Sign] = []
    known: dict[tuple[float, ...], str] = {}
    for boxes in filter(len, (pictures, outlines)):
        sides = boxes[:, 2:] - boxes[:, :2]
        boxes = boxes[(sides.max(axis=1) < _LARGEST_SIGN) & (sides.min(axis=1) > 1)]
        crowded = (
            overlap(boxes + np.array([-_DASH_PITCH, 0, _DASH_PITCH, 0]), boxes).sum(axis=1) > _ROW_WORDS
            if len(boxes) < _MOST_SIGNS**2 / 4
            else np.ones(len(boxes), bool)
        )
        for box in boxes[~crowded][:_MOST_SIGNS]:
            if sign := _drawn_sign(page, glyphs, box, frame, known):
                signs.append(sign)
    return signs


def _drawn_sign(
    page: Any, glyphs: Glyphs, box: Floats, frame: Frame, known: dict[tuple[float, ...], str]
) -> Sign | None:
    x0, top, x1, bottom = box.tolist()
    line = np.flatnonzero(_between((glyphs.baseline - (top + bottom) / 2) / glyphs.size, (0, 0.75)))
    if not len(line) or not glyphs.is_digit[line].any():
        return None
    gaps = np.maximum(glyphs.x0[line] - x1, x0 - glyphs.x1[line]) / glyphs.size[line]
    ahead = (glyphs.x0[line] > x0) & (gaps < _SIGN_GAP)
    nearest = int(line[np.where(ahead, gaps - 1, gaps).argmin()])
    em, baseline = float(glyphs.size[nearest]), float(glyphs.baseline[nearest])
    if gaps.min() < -_WORD_GAP or not _between(max(x1 - x0, bottom - top) / em, _SIGN_SIDES):
        return None
    if ahead.any():  # A picture's margin may lie under the next letter.
        x1 = min(x1, float(glyphs.x0[nearest]))
    identity = round(x1 - x0, 1), round(bottom - top, 1), round(baseline - bottom)
    if identity not in known:
        known[identity] = recognise_ink(page, frame, (x0, top, x1, bottom), baseline, em)
    sign, before_unit = known[identity], bool(ahead.any()) and glyphs.codes[nearest] in _UNIT_LETTERS
    ends_word = nearest + 1 == len(glyphs) or glyphs.spaced[nearest + 1] or glyphs.codes[nearest] == ord("H")
    if sign not in _DRAWN_SIGNS:
        if not (before_unit and ends_word):
            return None
        sign = UNKNOWN  # A prefix that cannot be read must not leave the bare unit.
    return nearest, sign, x0, float(glyphs.x0[nearest]) if ahead.any() and sign != "Ω" else x1
