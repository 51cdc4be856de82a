"""Whether a picture looks like a table, judged without reading it: lines of text that stand in columns."""

from collections.abc import Iterator
from itertools import pairwise
from math import ceil

import numpy as np
from numpy.typing import NDArray

Ink = NDArray[np.bool_]

PIXELS_A_POINT = 1.5
_CONTRAST = 50  # Grey levels between ink and the ground of its row.
# In points.
_FLAT_RULE, _UPRIGHT_RULE = 24, 13  # Longer strokes are no part of letters.
_TEXT_HEIGHTS = 3, 26  # Of one line, or of two that a cell between them runs together.
_GUTTER = 7
_ROW_GAP = 26  # At most, between two lines of a table.
_ROW_HEIGHT = 5.2  # At least, of most rows.
_LEAST_WIDTH = 150

_LEAST_COLUMNS = 3
_LEAST_ROWS = 3
_LEAST_RULES = 3
_WIDE_RULE = 0.8  # Of the width of the ink.
_WIDEST_GAP = 0.45  # Of the table's width.
_TABLE_INK = 0.4  # The share of a picture's ink that its rows must hold.
_LEAST_INK = 0.14  # The share of a phrase's box that letters blacken; a curve or a wire leaves it emptier.
_LETTER_CHANGES = 1.1  # Strokes met going down through letters, on average; a curve has one.
_ALIGNED = 0.6  # The share of a row's gutters that the next row must leave open too.


def _long_runs(ink: Ink, length: int) -> Ink:
    """The pixels that lie in a run of at least `length` down a column. Eight columns are worked on as one byte."""
    if len(ink) < length:
        return np.zeros_like(ink)
    core = np.packbits(ink, axis=1)
    runs, steps = np.zeros_like(core), [min(2**k, length - 2**k) for k in range((length - 1).bit_length())]
    for step in steps:
        core = core[:-step] & core[step:]
    runs[: len(core)] = core
    for step in steps:
        runs[step:] |= runs[:-step].copy()
    return np.unpackbits(runs, axis=1, count=ink.shape[1]).view(bool)


def _flat_rules(ink: Ink) -> Ink:
    return _long_runs(ink.T, round(_FLAT_RULE * PIXELS_A_POINT)).T


def _spans(filled: Ink, gap: float = 0) -> list[tuple[int, int]]:
    places = np.flatnonzero(filled)
    if not len(places):
        return []
    cuts = np.flatnonzero(np.diff(places) > gap + 1)
    return list(zip(places[np.append(0, cuts + 1)].tolist(), (places[np.append(cuts, -1)] + 1).tolist(), strict=True))


def _ink_of(picture: NDArray[np.uint8]) -> tuple[Ink, Ink]:
    """What stands out from the ground of its row, and what is darker than that of the whole picture."""
    ground = np.median(picture[:, ::8], axis=1)[:, None].astype(np.int16)
    return np.abs(picture - ground) > _CONTRAST, picture < ceil(np.median(ground) - _CONTRAST / 2)


def _rules_across(ink: Ink, dark: Ink) -> int:
    """How many rules run across most of the ink."""
    least = _WIDE_RULE * np.count_nonzero(ink.any(axis=0))
    wide = (ink | dark).sum(axis=1, dtype=np.uint32) > least
    wide[wide] = (_flat_rules(ink[wide]) | _flat_rules(dark[wide])).sum(axis=1) > least
    return len(_spans(wide))


def _text_of(ink: Ink, dark: Ink) -> Ink:
    """The ink without rules and shading."""
    flat, upright = (
        np.ascontiguousarray(_flat_rules(ink)),
        _long_runs(ink | dark, round(_UPRIGHT_RULE * PIXELS_A_POINT)),
    )
    rules = flat | upright
    rules[1:] |= flat[:-1]
    rules[:-1] |= flat[1:]
    rules[:, 1:] |= upright[:, :-1]
    rules[:, :-1] |= upright[:, 1:]
    return ink & ~rules


def _is_lettering(ink: Ink) -> bool:
    ink = ink[ink.any(axis=1)]
    strokes = (np.count_nonzero(ink[1:] & ~ink[:-1]) + np.count_nonzero(ink[0])) / np.count_nonzero(ink.any(axis=0))
    return bool(len(ink) > _TEXT_HEIGHTS[0] * PIXELS_A_POINT and ink.mean() > _LEAST_INK and strokes > _LETTER_CHANGES)


def _runs_of_rows(text: Ink) -> Iterator[list[tuple[int, int]]]:
    """The tops and bottoms of lines that follow each other closely, in the same columns."""
    run: list[tuple[int, int]] = []
    last_bottom, gutters = 0, list[tuple[int, int]]()
    for top, bottom in _spans(np.asarray(text.sum(axis=1) > 2 * _LEAST_COLUMNS)):
        if bottom - top < _TEXT_HEIGHTS[0] * PIXELS_A_POINT:
            continue
        band = text[top:bottom]
        filled = np.asarray(band.any(axis=0))
        phrases = _spans(filled, _GUTTER * PIXELS_A_POINT)
        lettered = [span for span in phrases if _is_lettering(band[:, span[0] : span[1]])]
        wordy = sum(end - start for start, end in lettered) > _ALIGNED * sum(end - start for start, end in phrases)
        is_text = wordy and bottom - top <= _TEXT_HEIGHTS[1] * PIXELS_A_POINT
        is_row = is_text and len(lettered) >= _LEAST_COLUMNS
        aligned = sum(not filled[start:end].all() for start, end in gutters) >= _ALIGNED * len(gutters)
        if not is_text or top - last_bottom > _ROW_GAP * PIXELS_A_POINT or (is_row and not aligned):
            yield run
            run = []
        if is_row:
            run.append((top, bottom))
            gutters = [(a[1], b[0]) for a, b in pairwise(phrases)]
        last_bottom = bottom
    yield run


def _is_table(text: Ink, run: list[tuple[int, int]]) -> bool:
    """Pins stand in columns too, but on either side of an empty body; and the labels of axes are small."""
    columns = _spans(np.any([text[top:bottom].any(axis=0) for top, bottom in run], axis=0), _GUTTER * PIXELS_A_POINT)
    width = columns[-1][1] - columns[0][0]
    widest_gap = max((b[0] - a[1] for a, b in pairwise(columns)), default=0)
    height = np.median([bottom - top for top, bottom in run])
    return bool(
        width > _LEAST_WIDTH * PIXELS_A_POINT
        and widest_gap < _WIDEST_GAP * width
        and height > _ROW_HEIGHT * PIXELS_A_POINT
    )


def looks_like_table(picture: NDArray[np.uint8], *, ruled: bool = False) -> bool:
    """Whether a grey picture at PIXELS_A_POINT is mostly a header and rows, and if asked, has rules across it."""
    ink, dark = _ink_of(picture)
    if ruled and _rules_across(ink, dark) < _LEAST_RULES:
        return False
    text = _text_of(ink, dark)
    runs = [run for run in _runs_of_rows(text) if len(run) >= _LEAST_ROWS and _is_table(text, run)]
    in_rows = sum(np.count_nonzero(text[run[0][0] : run[-1][1]]) for run in runs)
    return bool(in_rows > _TABLE_INK * np.count_nonzero(text))


def holds_table(page: NDArray[np.uint8]) -> bool:
    """Whether a grey picture of a whole page at PIXELS_A_POINT has a table somewhere on it."""
    text = _text_of(*_ink_of(page))
    return any(len(run) > _LEAST_ROWS and _is_table(text, run) for run in _runs_of_rows(text))
