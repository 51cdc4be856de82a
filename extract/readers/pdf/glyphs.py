"""The characters that read in one direction, placed on the page set upright."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .calls import Flags, Floats, Indexes
from .characters import Characters
from .frame import Frame
from .symbols import SPACE

ASCENT, DESCENT = 0.8, 0.2  # Ems above and below the baseline that a word is taken to fill.
NOT_IN_TEXT = -1  # The `source` of a sign that is drawn but is not in the text layer.
_MAX_TILT_DEGREES = 6
_SHOWN_WEIGHT = 3  # Times as much text that another direction needs, to win over the page's own.
_TRACKING = 0.05, 0.2  # Ems between the letters of a word that is spaced out.
_TRACKED_LETTERS, _TRACKED_SHARE = 8, 0.7  # Such gaps in a line, and their share, that show it.
_TRACKING_ALLOWANCE = 1.25  # Times the mean gap, since gaps vary.
_LINE_STEP = 2.0  # Points.
_FIRST_OTHER_SCRIPT = 0x400
_LARGEST = 2_000  # Points; a larger glyph is a fault of the file.
_DOUBLE_SHIFT = 0.3  # Of a glyph's width.


def as_text(codes: NDArray[Any]) -> str:
    """Character codes as a string. Zeros are left out."""
    return str(codes[codes != 0].astype("<u4").tobytes(), "utf-32-le", "replace")


@dataclass(frozen=True, slots=True)
class Glyphs:
    """One entry for each character, in drawing order. `source` is its place among the page's `Characters`."""

    codes: NDArray[np.uint32]
    x0: Floats
    x1: Floats
    baseline: Floats
    size: Floats
    bold: Flags
    spaced: Flags
    source: Indexes

    def __len__(self) -> int:
        return len(self.codes)

    @property
    def x(self) -> Floats:
        return (self.x0 + self.x1) / 2

    @property
    def y(self) -> Floats:
        return self.baseline - (ASCENT - DESCENT) / 2 * self.size

    @property
    def boxes(self) -> Floats:
        top, bottom = self.baseline - ASCENT * self.size, self.baseline + DESCENT * self.size
        return np.stack([self.x0, top, self.x1, bottom], axis=1)

    @property
    def is_digit(self) -> Flags:
        return np.asarray((self.codes >= ord("0")) & (self.codes <= ord("9")))

    def only(self, keep: Flags | Indexes) -> "Glyphs":
        """Those that `keep` marks or lists."""
        return Glyphs(*(getattr(self, name)[keep] for name in self.__slots__))

    def with_signs(self, signs: Sequence[tuple[int, str, float, float]]) -> "Glyphs":
        """With more signs, each given as the glyph on whose line it stands, its text, its left and its right."""
        if not signs:
            return self
        beside, texts, x0, x1 = zip(*signs, strict=True)
        places = np.array(beside) + (np.array(x0) > self.x0[list(beside)])
        added = np.sort(places) + np.arange(len(places))
        order = np.lexsort((x0, places))
        more = self.only(np.insert(np.arange(len(self)), places[order], np.array(beside)[order]))
        more.codes[added] = np.array([ord(text) for text in texts])[order]
        more.x0[added], more.x1[added], more.source[added] = np.array(x0)[order], np.array(x1)[order], NOT_IN_TEXT
        return more

    def text(self) -> str:
        """The characters, with their spaces."""
        return as_text(np.stack([self.spaced.astype(np.uint32) * SPACE, self.codes], axis=1).ravel())


def directions(characters: Characters) -> list[tuple[Frame, int]]:
    """A frame for each quarter turn at which there is text, with how much there is; the page's main one first."""
    runs, shown = characters.runs, characters.page.get_rotation() // 90
    quarters = np.round(runs.degrees / 90).astype(int)
    square = np.abs(runs.degrees - quarters * 90) < _MAX_TILT_DEGREES
    counts = np.bincount(quarters[square] % 4, np.bincount(characters.run)[square], 4).astype(int).tolist()
    votes = [_SHOWN_WEIGHT * count + 1 if quarter == shown else count for quarter, count in enumerate(counts)]
    left, bottom, right, top = characters.page.get_bbox()
    ranked = sorted((quarter for quarter in range(4) if votes[quarter]), key=lambda quarter: -votes[quarter])
    return [(Frame(left, bottom, right, top, 90 * quarter), counts[quarter]) for quarter in ranked]


def upright_glyphs(characters: Characters, frame: Frame) -> Glyphs:
    """The characters that are drawn upright in `frame`, and within it."""
    runs, run, (width, height) = characters.runs, characters.run, frame.size
    boxes, baseline = frame.boxes(characters.corners), frame.points(runs.origin[:, 0], runs.origin[:, 1])[1]
    upright = np.abs((runs.degrees - frame.degrees + 180) % 360 - 180) < _MAX_TILT_DEGREES
    bold = runs.bold | np.array([font.bold for font in characters.fonts], bool)[runs.font_numbers]
    x0, x1, blank = boxes[:, 0], boxes[:, 2], characters.codes == SPACE
    spaced = characters.spaced | np.roll(blank, 1)
    glyphs = Glyphs(characters.codes, x0, x1, baseline[run], runs.size[run], bold[run], spaced, np.arange(len(run)))
    keep = (runs.drawn & upright & (baseline > 0) & (baseline < height) & (runs.size < _LARGEST))[run] & ~blank
    keep &= (x1 > 0) & (x0 < width) & (x1 - x0 < _LARGEST)
    return glyphs if keep.all() else glyphs.only(keep)


def without_tracking(glyphs: Glyphs) -> Glyphs:
    """Where a line's Latin letters all stand a little apart, each is widened by that much, so that words hold."""
    gaps = (glyphs.x0[1:] - glyphs.x1[:-1]) / glyphs.size[1:]
    latin = glyphs.codes < _FIRST_OTHER_SCRIPT
    inner = latin[1:] & latin[:-1] & (np.abs(gaps) < _TRACKING[1])
    wide = inner & (gaps > _TRACKING[0])
    if np.count_nonzero(wide) < _TRACKED_LETTERS:
        return glyphs
    line = np.unique((glyphs.baseline / _LINE_STEP).astype(int), return_inverse=True)[1]
    pairs, spaced_out, total = (np.bincount(line[1:], weights, len(line)) for weights in (inner, wide, gaps * wide))
    tracked = (spaced_out >= _TRACKED_LETTERS) & (spaced_out > _TRACKED_SHARE * pairs)
    tracking = tracked * _TRACKING_ALLOWANCE * total / np.maximum(spaced_out, 1)
    return replace(glyphs, x1=glyphs.x1 + tracking[line] * glyphs.size * latin)


def without_doubles(glyphs: Glyphs) -> Glyphs:
    """Bold is often faked by drawing each character again, a hair to the side."""
    codes = glyphs.codes
    same = (codes[1:] == codes[:-1]) & (np.abs(np.diff(glyphs.baseline)) < 1) & (codes[1:] != ord("f"))
    doubled = same & (np.abs(np.diff(glyphs.x0)) < _DOUBLE_SHIFT * (glyphs.x1 - glyphs.x0)[1:])
    return glyphs.only(np.append(True, ~doubled)) if doubled.any() else glyphs
