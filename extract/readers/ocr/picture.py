"""Preparing a picture of a page: straightened, without watermark and shading, its rules taken out."""

import cv2
import numpy as np

from ...document import Rule
from ..rules import merge_rules
from .engine import Picture, PixelBox

# Grey levels, of 255.
INK = 205
_FAINT_RULE = 212
_DARK_THEME = 100  # A picture that is mostly darker has light text.
_DARK_AREA = 110  # What is darker is a filled shape, not shading.
_LEAST_INK = 100  # Pixels, to tell a skew by.
_LEVEL_DEGREES = 0.04
# In points.
_MEETS = 3.0  # How near a rule must end to another.
_THICKEST_RULE = 3.2
_SHORTEST_FLAT, _SHORTEST_UPRIGHT = 22, 13  # Strokes that may be rules.
_FREE_FLAT, _FREE_UPRIGHT = 40, 45  # Rules that need not end on others.
_LARGEST_DOT, _SHORTEST_LEADER, _HIGHEST_LEADER = 2.6, 22, 4
_MOST_SKEW_DEGREES = 4.0


def on_white(grey: Picture) -> Picture:
    """Dark text on white, whatever the paper's tint or the screen's theme."""
    if np.median(grey) < _DARK_THEME:
        grey = 255 - grey
    if np.median(np.abs(np.diff(grey[::8].astype(int)))) > 1:
        grey = np.asarray(cv2.GaussianBlur(grey, (0, 0), 1.0), np.uint8)  # Grain would pass for ink.
    paper = max(float(np.percentile(grey[::4, ::4], 65)), 1.0)
    return np.asarray(np.clip(grey * (255 / paper), 0, 255), np.uint8)


def _sharpness(xs: np.ndarray, ys: np.ndarray, degrees: float) -> float:
    """How well the ink falls into rows when the page is turned by `degrees`."""
    rows = np.round(ys - xs * np.tan(np.radians(degrees))).astype(int)
    return float(np.square(np.bincount(rows - rows.min()).astype(float)).sum())


def straighten(picture: Picture) -> Picture:
    """The picture with its lines level."""
    ys, xs = np.nonzero(picture[:, ::3] < INK)
    if len(xs) < _LEAST_INK:
        return picture
    best = 0.0
    for reach, step in ((_MOST_SKEW_DEGREES, 0.25), (0.25, 0.025)):
        best = max(best + np.arange(-reach, reach + step / 2, step), key=lambda d: _sharpness(xs * 3.0, ys, d))
    if abs(best) < _LEVEL_DEGREES:
        return picture
    height, width = picture.shape
    turn = cv2.getRotationMatrix2D((width / 2, height / 2), float(best), 1.0)
    return np.asarray(cv2.warpAffine(picture, turn, (width, height), flags=cv2.INTER_CUBIC, borderValue=255))


def _bars(dark: Picture, along: int, scale: float) -> tuple[list[Rule], Picture]:
    """The long thin runs of `dark` along one axis (1: horizontal), as rules and as a mask."""
    length = round((_SHORTEST_FLAT if along else _SHORTEST_UPRIGHT) * scale) | 1
    mask = cv2.morphologyEx(dark, cv2.MORPH_OPEN, np.ones((1, length) if along else (length, 1), np.uint8))
    _, labels, stats, centres = cv2.connectedComponentsWithStats(mask)
    start, size = (stats[:, 0], stats[:, 2]) if along else (stats[:, 1], stats[:, 3])
    thin = stats[:, 4] < _THICKEST_RULE * scale * size
    thin[0] = False
    rules = [
        Rule(*place) for place in (np.stack([centres[:, along], start, start + size], axis=1)[thin] / scale).tolist()
    ]
    return rules, thin[labels].astype(np.uint8)


def _keep(rules: list[Rule], crossing: list[Rule], least: float) -> list[Rule]:
    """Strokes of large letters are as straight as rules, but short, and do not end on other rules."""

    def ends_on_rule(at: float, end: float) -> bool:
        return any(
            abs(other.at - end) < _MEETS and other.start - _MEETS < at < other.end + _MEETS for other in crossing
        )

    return [r for r in rules if r.end - r.start > least or (ends_on_rule(r.at, r.start) and ends_on_rule(r.at, r.end))]


def take_out_rules(picture: Picture, scale: float) -> tuple[list[Rule], list[Rule], Picture]:
    """Horizontal and vertical rules in points, and the picture with only its text. `scale` is pixels a point."""
    side = round(4 * scale) | 1
    # Ink is judged against its surroundings, so that a grey stroke counts and a grey area does not.
    background = cv2.morphologyEx(picture, cv2.MORPH_CLOSE, np.ones((side, side), np.uint8))
    picture = np.asarray(cv2.divide(picture, np.maximum(background, _DARK_AREA), scale=255), np.uint8)
    dark = ((picture < _FAINT_RULE) & (background > _DARK_AREA)).astype(np.uint8)
    flat, flat_mask = _bars(dark, 1, scale)
    upright, upright_mask = _bars(dark, 0, scale)
    horizontals = _keep(merge_rules(flat), merge_rules(upright), _FREE_FLAT)
    verticals = _keep(merge_rules(upright), horizontals, _FREE_UPRIGHT)
    wanted = np.zeros_like(dark)
    reach = round(2.2 * scale)
    for rule in horizontals:
        at = round(rule.at * scale)
        wanted[max(0, at - reach) : at + reach + 1, round(rule.start * scale) : round(rule.end * scale) + 1] = 1
    for rule in verticals:
        at = round(rule.at * scale)
        wanted[round(rule.start * scale) : round(rule.end * scale) + 1, max(0, at - reach) : at + reach + 1] = 1
    erased = cv2.dilate((flat_mask | upright_mask) & wanted, np.ones((3, 3), np.uint8))
    near_ink = cv2.dilate((picture < INK - 5).astype(np.uint8) & (1 - erased), np.ones((5, 5), np.uint8))
    # What is pale and not the soft edge of a letter is watermark, shading or noise.
    text = np.where((near_ink > 0) & (erased == 0), picture, 255)
    return horizontals, verticals, text.astype(np.uint8)


def take_out_leaders(text: Picture, scale: float) -> list[PixelBox]:
    """Erase rows of dots between names and values, which would be read as decimal points; say where they were."""
    _, labels, stats, _ = cv2.connectedComponentsWithStats((text < INK).astype(np.uint8))
    dots = (stats[:, 2:4].max(axis=1) < _LARGEST_DOT * scale)[labels] & (labels > 0)
    chained = cv2.morphologyEx(dots.astype(np.uint8), cv2.MORPH_CLOSE, np.ones((1, round(5 * scale) | 1), np.uint8))
    _, _, chains, _ = cv2.connectedComponentsWithStats(chained)
    leaders = [
        (x, y, x + w, y + h)
        for x, y, w, h, _ in chains[1:].tolist()
        if w > _SHORTEST_LEADER * scale and h < _HIGHEST_LEADER * scale
    ]
    for x0, top, x1, bottom in leaders:
        area = np.s_[max(0, top - 2) : bottom + 2, max(0, x0 - 2) : x1 + 2]
        text[area][cv2.dilate(dots[area].astype(np.uint8), np.ones((5, 5), np.uint8)) > 0] = 255
    return leaders
