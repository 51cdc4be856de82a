"""Telling a glyph by its shape, where the text layer does not say what it is or cannot be believed.

The glyph is drawn and compared with the same signs in the standard fonts that pdfium carries.
"""

import ctypes
from functools import cache, lru_cache
from statistics import median
from string import ascii_letters, digits
from typing import Any, NamedTuple

import numpy as np
import pypdfium2.raw as pdfium_c
from numpy.typing import NDArray

from ....schema.fields import Box
from .calls import Floats
from .frame import WHITE, Frame
from .specimens import draw_specimen

UNKNOWN = "\ufffd"
_SIDE = 20  # Pixels to which every glyph is brought.
_BLUR = 1.1  # In those pixels: enough to forgive another typeface.
_PIXELS_PER_EM = 64
_LARGEST = 3  # Ems; what is larger is no glyph.
_FAINTEST = 0.3  # Of the darkest ink: what still counts as a stroke.
_LEAST_CONTRAST = 40  # Grey levels between ink and paper.
# Likeness is a correlation, 1 at best, less these for each em of other proportions and for another number of holes.
_PER_EM, _OTHER_HOLES = 0.3, 0.15
_LEAST_LIKENESS, _LEAST_LEAD = 0.55, 0.06
_LEAST_DIGIT_LIKENESS = 0.68  # A wrong digit is a wrong number, so more is asked of it.
_BAR_THICKNESS, _BAR_SLENDERNESS, _BAR_HEIGHTS = 0.19, 1.7, (0.14, 0.55)  # Ems, times as wide as thick, ems.
_HAIRLINE = 0.015  # Ems; the outline that some fonts give a space is thinner.
_DOT_SIDE, _DOT_SINK = 0.22, 0.05  # Ems; a comma sinks further below the baseline.
_CONTENDERS = 40  # Samples among which a rival is looked for.
_LEAST_RING, _OUT_OF_ROUND = 0.6, 0.07  # Ems.
_RING_INK = 0.03  # By which a ring is darker than its corners, where the whole picture has a length of 1.
_RING_POINTS = 32  # Places around a ring at which it is looked at: enough to meet the opening of an @.
_CLOSED_RING = 0.4  # Of a ring's usual ink: what its faintest place has. An @ has about 0.1, a circled digit 0.8.
_NARROW_ZERO = 0.84  # Of its height; a capital O is wider.
_SAME_STROKE = frozenset("Il")  # No typeface without serifs tells these apart, and neither changes a number.
_LATIN = {sign: sign.encode("cp1252") for sign in ascii_letters + digits + "(),/%*:;=+<>"} | {
    "μ": b"\xb5",
    "℃": b"\xb0C",
}
_SYMBOLS = dict(
    zip("μΩ°±×≤≥≠θΔ+=~•<>→", (bytes([c]) for c in b"mW\xb0\xb1\xb4\xa3\xb3\xb9qD+=~\xb7<>\xae"), strict=True)
)
_FOR_FIGURES = "Helvetica-BoldOblique", "Times-Bold", "Times-Italic", "Times-BoldItalic", "Courier", "Courier-Bold"
_SAMPLES = {
    "Symbol": _SYMBOLS | {digit: digit.encode() for digit in digits},
    **dict.fromkeys(("Helvetica", "Helvetica-Bold", "Helvetica-Oblique", "Times-Roman"), _LATIN),
    **{font: {sign: _LATIN[sign] for sign in digits + "μSB"} for font in _FOR_FIGURES},
}
_SAMPLE_EM, _SAMPLE_PITCH = 16, 24  # Points.


class Shape(NamedTuple):
    """A blurred picture of a glyph; its width, top and bottom in ems; and its pieces less its holes."""

    ink: Floats
    measures: tuple[float, float, float]
    euler: int


def is_bar(width: Any, top: Any, bottom: Any) -> Any:
    """Whether ink of this width, between these heights above the baseline, is a minus or a dash. In ems."""
    thickness, middle = top - bottom, (top + bottom) / 2
    flat = (thickness > _HAIRLINE) & (thickness < _BAR_THICKNESS) & (width > _BAR_SLENDERNESS * thickness)
    return flat & (middle > _BAR_HEIGHTS[0]) & (middle < _BAR_HEIGHTS[1])


@lru_cache(maxsize=256)
def _resampler(pixels: int) -> Floats:
    offsets = (np.arange(pixels) + 0.5) * _SIDE / pixels - (np.arange(_SIDE)[:, None] + 0.5)
    weights = np.exp(-0.5 * (offsets / _BLUR) ** 2)
    return np.asarray(weights / weights.sum(axis=1, keepdims=True))


def _euler(strokes: NDArray[np.bool_]) -> int:
    """Pieces less holes, by counting corners, edges and pixels."""
    grid = np.zeros((strokes.shape[0] + 2, strokes.shape[1] + 2), bool)
    grid[1:-1, 1:-1] = strokes
    across, down, count = grid[:, 1:] | grid[:, :-1], grid[1:] | grid[:-1], np.count_nonzero
    return int(count(across[1:] | across[:-1]) - count(across) - count(down) + count(strokes))


def _shape(picture: NDArray[np.uint8], baseline: float) -> Shape | None:
    """The shape of the ink in a picture at _PIXELS_PER_EM, whose baseline is that many pixels from its top."""
    ink = float(picture.max()) - picture
    if ink.max() < _LEAST_CONTRAST:
        return None
    strokes = ink > _FAINTEST * ink.max()
    rows, columns = np.flatnonzero(strokes.any(axis=1)), np.flatnonzero(strokes.any(axis=0))
    ink = ink[rows[0] : rows[-1] + 1, columns[0] : columns[-1] + 1]
    blurred = (_resampler(ink.shape[0]) @ ink @ _resampler(ink.shape[1]).T).ravel()
    blurred -= 0.9 * blurred.mean()  # Not the whole mean, of which a plain stroke would keep nothing.
    width, top, bottom = (n / _PIXELS_PER_EM for n in (ink.shape[1], baseline - rows[0], baseline - rows[-1] - 1))
    return Shape(blurred / (np.linalg.norm(blurred) or 1.0), (width, top, bottom), _euler(strokes))


def _shape_at(page: Any, frame: Frame, box: Box, baseline: float, em: float) -> Shape | None:
    x0, top, x1, bottom = box
    if em < 1 or not 0 < x1 - x0 < _LARGEST * em or not 0 < bottom - top < _LARGEST * em:
        return None
    scale = _PIXELS_PER_EM / em
    margin = 1 / scale
    picture = frame.render(page, (x0 - margin, top - 2 * margin, x1 + margin, bottom + 2 * margin), scale)
    if median(picture[0].tolist() + picture[-1].tolist()) < (int(picture.min()) + int(picture.max())) / 2:
        picture = WHITE - picture  # Light text on a dark ground.
    return _shape(picture, (baseline - top) * scale + 2)


@cache
def _samples() -> tuple[list[str], Floats, Floats, Floats]:
    """The signs, and a row of ink, of measures and an Euler number for each."""
    signs, shapes = [], []
    scale = _PIXELS_PER_EM / _SAMPLE_EM
    for font, codes in _SAMPLES.items():
        shown = " ".join(f"<{code.hex()}> Tj 0 -{_SAMPLE_PITCH} Td" for code in codes.values())
        encoding = "" if font == "Symbol" else "/Encoding/WinAnsiEncoding"
        height, baseline = _SAMPLE_PITCH * len(codes), _SAMPLE_EM
        content = f"BT /F {_SAMPLE_EM} Tf 2 {height - baseline} Td {shown} ET"
        sheet = draw_specimen(f"/BaseFont/{font}{encoding}", content, (_SAMPLE_PITCH, height), scale)
        for sign, picture in zip(codes, np.split(sheet, len(codes)), strict=True):
            if shape := _shape(picture, baseline * scale):
                signs.append(sign)
                shapes.append(shape)
    inks, measures, eulers = (np.array(column) for column in zip(*shapes, strict=True))
    return signs, inks, measures, eulers


def _is_closed(ink: Floats, paper: float) -> bool:
    """Whether the ink goes all the way round the edge of the picture."""
    angles, centre = np.linspace(0, 2 * np.pi, _RING_POINTS, endpoint=False), (_SIDE - 1) / 2
    rows, columns = np.rint(centre + (centre - 0.5) * np.array([np.sin(angles), np.cos(angles)])).astype(int)
    around = ink[rows, columns] - paper
    return bool(around.min() > _CLOSED_RING * np.median(around))


def _is_circled(shape: Shape) -> bool:
    """A closed ring with something inside, as the marks of footnotes often are."""
    width, top, bottom = shape.measures
    ink, middle = shape.ink.reshape(_SIDE, _SIDE), slice(_SIDE // 3, _SIDE - _SIDE // 3)
    corners = ink[:: _SIDE - 1, :: _SIDE - 1].max()
    ring = min(ink[1, middle].min(), ink[-2, middle].min(), ink[middle, 1].min(), ink[middle, -2].min())
    round_and_large = width > _LEAST_RING and abs(top - bottom - width) < _OUT_OF_ROUND
    is_filled_ring = ring > corners + _RING_INK and ink[middle, middle].max() > ring
    return bool(round_and_large and is_filled_ring and _is_closed(ink, corners))


def _likest(shape: Shape | None, among: str | None) -> str:
    if shape is None:
        return UNKNOWN
    width, top, bottom = shape.measures
    if not among and is_bar(width, top, bottom):
        return "-"  # Neither a bar nor a dot has a pattern to compare.
    if not among and max(width, top - bottom) < _DOT_SIDE and abs(bottom) < _DOT_SINK:
        return "."
    if not among and _is_circled(shape):
        return "•"
    signs, inks, measures, eulers = _samples()
    scores = inks @ shape.ink - _PER_EM * np.abs(measures - shape.measures).sum(axis=1)
    scores -= _OTHER_HOLES * (eulers != shape.euler)
    if among:
        scores[[sign not in among for sign in signs]] = -np.inf
    best = np.argsort(-scores)[:_CONTENDERS]
    ranked = list(zip(scores[best].tolist(), map(signs.__getitem__, best.tolist()), strict=True))
    likeness, sign = ranked[0]
    if sign in "0O" and not among:
        sign = "0" if width < _NARROW_ZERO * (top - bottom) else "O"
        ranked = [(score, sign if other in "0O" else other) for score, other in ranked]
    # A sign or a digit need not lead the letters: taken for one, a letter spoils a word but makes no wrong number.
    rivals = (pair for pair in ranked if among or sign in ascii_letters or pair[1] not in ascii_letters)
    rival = next((score for score, other in rivals if other != sign and {other, sign} != _SAME_STROKE), ranked[-1][0])
    least = _LEAST_DIGIT_LIKENESS if sign in digits else _LEAST_LIKENESS
    lead = _LEAST_LEAD / 3 if sign in ascii_letters and not among else _LEAST_LEAD
    return sign if likeness - rival > lead and (among or likeness > least) else UNKNOWN


def recognise_ink(page: Any, frame: Frame, box: Box, baseline: float, em: float) -> str:
    """The sign that the ink in `box` looks like, or UNKNOWN."""
    return _likest(_shape_at(page, frame, box, baseline, em), None)


def recognise(page: Any, text_page: Any, index: int, among: str | None = None) -> str:
    """The sign that the character at `index` looks like, or UNKNOWN."""
    matrix, x, y = pdfium_c.FS_MATRIX(), ctypes.c_double(), ctypes.c_double()
    pdfium_c.FPDFText_GetMatrix(text_page, index, matrix)
    pdfium_c.FPDFText_GetCharOrigin(text_page, index, x, y)
    em = abs(pdfium_c.FPDFText_GetFontSize(text_page, index)) * float(np.hypot(matrix.c, matrix.d))
    left, bottom, right, top = page.get_bbox()
    frame = Frame(left, bottom, right, top, round(float(np.degrees(np.arctan2(matrix.b, matrix.a))) / 90) % 4 * 90)
    box, origin = frame.boxes(np.array([text_page.get_charbox(index), (x.value, y.value) * 2])).tolist()
    return _likest(_shape_at(page, frame, box, origin[1], em), among)
