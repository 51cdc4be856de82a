"""Rules that are no paths: some makers print a table's text over a picture of its grid."""

from typing import Any

import numpy as np

from .calls import Flags, Floats
from .frame import Frame, holds
from .glyphs import Glyphs

_SCALE = 2.0  # Pixels a point.
_INK = 215  # Of 255; a hairline is grey at this scale.
_LEAST_GLYPHS = 150  # Over a picture; fewer are a drawing's labels.
_ENOUGH_LINES = 6  # With so many lines drawn over it, a picture is a watermark behind a table.
# In points.
_SHORTEST_FLAT = 20.0  # Longer than a dash.
_SHORTEST_UPRIGHT = 9.0  # Longer than a letter's stem; as high as the lowest row.
_THICKEST = 3.0
_TOUCH = 2.0


def _runs(ink: Flags, shortest: float) -> Floats:
    """Rows of (place, start, end), in pixels, for each thin run of ink along the second axis."""
    reach = round(_THICKEST * _SCALE)
    padded = np.pad(ink, ((reach, reach), (1, 1)))
    places, steps = np.divmod(np.flatnonzero(np.diff(padded[reach:-reach], axis=1)), ink.shape[1] + 1)
    runs = np.stack([places[::2], steps[::2], steps[1::2]], axis=1)
    runs = runs[runs[:, 2] - runs[:, 1] >= shortest * _SCALE]
    samples = np.linspace(runs[:, 1] + 1, runs[:, 2], 9, axis=1).astype(np.intp)
    beside = padded[runs[:, :1], samples] & padded[runs[:, :1] + 2 * reach, samples]
    return np.asarray(runs[2 * beside.sum(axis=1) < samples.shape[1]], np.float64)


def _lines_in(picture: Flags, x0: float, top: float) -> tuple[Floats, Floats]:
    y, left, right = (_runs(picture, _SHORTEST_FLAT) / _SCALE + (top, x0, x0)).T
    x, upper, lower = (_runs(picture.T, _SHORTEST_UPRIGHT) / _SCALE + (x0, top, top)).T
    over = (left[:, None] - _TOUCH < x) & (x < right[:, None] + _TOUCH)
    meets = (over & (upper - _TOUCH < y[:, None]) & (y[:, None] < lower + _TOUCH)).any(axis=0)
    return np.stack([left, y, right, y], axis=1), np.stack([x, upper, x, lower], axis=1)[meets]


def with_pictured_lines(
    pdf_page: Any, frame: Frame, glyphs: Glyphs, pictures: Floats, flat: Floats, upright: Floats
) -> tuple[Floats, Floats]:
    """The flat and upright lines, with those of a picture that lies under much text and hardly any other line."""
    drawn = np.concatenate([flat, upright])
    texts = holds(pictures, glyphs.x0, glyphs.baseline).sum(axis=0)
    lines = holds(pictures, (drawn[:, 0] + drawn[:, 2]) / 2, (drawn[:, 1] + drawn[:, 3]) / 2).sum(axis=0)
    grids = pictures[(texts >= _LEAST_GLYPHS) & (lines < _ENOUGH_LINES)]
    if not len(grids):
        return flat, upright
    x0, top = np.maximum(grids[:, :2].min(axis=0) - _TOUCH, 0).round().tolist()
    x1, bottom = np.minimum(grids[:, 2:].max(axis=0) + _TOUCH, frame.size).tolist()
    more_flat, more_upright = _lines_in(frame.render(pdf_page, (x0, top, x1, bottom), _SCALE) < _INK, x0, top)
    return np.concatenate([flat, more_flat]), np.concatenate([upright, more_upright])
