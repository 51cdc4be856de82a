"""Tables that are pictures. OCR is slow, so only what looks like a table, and may be a specification, is read."""

from collections.abc import Iterator
from dataclasses import replace
from enum import Enum, auto
from typing import Any

import numpy as np

from ....schema.fields import Box
from ....schema.model import Unread
from ...document import DrawnPage, Rule, Turn
from ...lines import group_lines, line_text
from .. import ocr
from ..hints import Hints
from ..tabular import PIXELS_A_POINT, looks_like_table
from .frame import Frame
from .views import View

# In points.
_LEAST_WIDTH, _LEAST_HEIGHT = 170.0, 24.0
_SEAM = 2.0  # Between the strips into which a picture was cut.
_MARGIN = 4.0
_PAGE_SIDE = 842.0

_LONGEST_TITLE = 90  # Characters.
_MOST_WORDS = 12  # A picture with more words on it is the ground of that text.
_WIDE = 0.7  # Of the page's width: as wide as a table of characteristics.
_MOST_PIECES = 2000


class Stance(Enum):
    """How a table stands in its picture."""

    UPRIGHT = auto()
    SIDEWAYS = auto()


def _regions(pictures: list[Box], page: DrawnPage) -> Iterator[Box]:
    """The pictures that are large enough, those that were cut into strips or tiles whole again."""
    regions: list[Box] = []
    for x0, top, x1, bottom in sorted(pictures[:_MOST_PIECES], key=lambda box: box[1]):
        if min(x1 - x0, bottom - top) < _SEAM and x1 - x0 < _LEAST_WIDTH:
            continue
        for other in [r for r in regions if top < r[3] + _SEAM and x0 < r[2] + _SEAM and r[0] < x1 + _SEAM]:
            x0, top, x1, bottom = min(x0, other[0]), min(top, other[1]), max(x1, other[2]), max(bottom, other[3])
            regions.remove(other)
        regions.append((x0, top, x1, bottom))
    for x0, top, x1, bottom in regions:
        if max(x1 - x0, bottom - top) > _LEAST_WIDTH and min(x1 - x0, bottom - top) > _LEAST_HEIGHT:
            yield max(0, x0), max(0, top), min(page.width, x1), min(page.height, bottom)


def _is_announced(box: Box, view: View, hints: Hints) -> bool | None:
    """Whether the nearest title above a picture is that of a specification; None if there is no known title."""
    for line in reversed(group_lines(word for word in view.phrases or view.page.words if word.top < box[1])):
        text = line_text(line)
        if len(text) < _LONGEST_TITLE and (hints.announces_table(text) or hints.announces_figure(text)):
            return hints.announces_table(text)
    return None


def _table_stands(pdf_page: Any, box: Box, view: View, hints: Hints, after_tables: bool) -> Stance | None:
    """How the table in a picture stands, if it may be one of specifications. Without a title, it must be ruled."""
    x0, top, x1, bottom = box
    if view.frame is None or sum(x0 < w.x0 < x1 and top < w.top < bottom for w in view.page.words) > _MOST_WORDS:
        return None
    announced = _is_announced(box, view, hints)
    wide = max(x1 - x0, bottom - top) > _WIDE * view.page.width
    if announced is False or not (announced or after_tables or view.page.has_tables or view.page.number == 1 or wide):
        return None
    picture = view.frame.render(pdf_page, box, PIXELS_A_POINT)
    if bottom - top > x1 - x0 and looks_like_table(np.rot90(picture), ruled=True) and not looks_like_table(picture):
        return Stance.SIDEWAYS
    return Stance.UPRIGHT if looks_like_table(picture, ruled=not announced) else None


def _turned(page: DrawnPage, box: Box, degrees: int) -> tuple[DrawnPage, Box]:
    """An empty page that is `page` turned clockwise by `degrees`, and the box on it."""
    (x0, top, x1, bottom), width, height = box, page.width, page.height
    for _ in range(degrees // 90):
        x0, top, x1, bottom, width, height = height - bottom, x0, height - top, x1, height, width
    turn = Turn((degrees + (page.turn.degrees if page.turn else 0)) % 360, width, height)
    return DrawnPage(page.number, width, height, (), turn=turn), (x0, top, x1, bottom)


def _moved(page: DrawnPage, read: DrawnPage, x: float, y: float) -> DrawnPage:
    """`page` with what was read in a picture whose corner is at `x`, `y`."""
    words = [w.changed(x0=w.x0 + x, top=w.top + y, x1=w.x1 + x, bottom=w.bottom + y) for w in read.words]
    flat = [Rule(rule.at + y, rule.start + x, rule.end + x) for rule in read.horizontals]
    upright = [Rule(rule.at + x, rule.start + y, rule.end + y) for rule in read.verticals]
    return replace(
        page,
        words=[*page.words, *words],
        horizontals=sorted([*page.horizontals, *flat]),
        verticals=sorted([*page.verticals, *upright]),
        has_tables=True,
    )


def read_pictures(pdf_page: Any, view: View, hints: Hints, unread: list[Unread], *, after_tables: bool) -> list[View]:
    """The view with the tables in its pictures, then a view for each that is turned. The rest go to `unread`."""
    page, frame, turned = view.page, view.frame, []
    for box in _regions([*page.pictures, *filter(None, [view.lettering])], page):
        stance = _table_stands(pdf_page, box, view, hints, after_tables)
        if frame is None or stance is None:
            continue
        x0, top, x1, bottom = wider = box[0] - _MARGIN, box[1] - _MARGIN, box[2] + _MARGIN, box[3] + _MARGIN
        read = None
        if ocr.is_installed():
            picture = frame.render(pdf_page, wider, ocr.PIXELS_A_POINT)
            read = ocr.read_region(picture, hints, upright=stance is Stance.UPRIGHT)
        if read is None or not read.words:
            reason = f"a table is a picture {'that OCR could not read' if read else ocr.ADVICE}"
            unread.append(Unread(reason, page.number, box=page.locate(box).evidence().box))
        elif read.turn and read.turn.degrees:
            empty, (x0, top, _, _) = _turned(page, wider, read.turn.degrees)
            turned.append(View(_moved(empty, read, x0, top)))
        else:
            outside = [w for w in page.words if not (x0 < w.x < x1 and top < w.y < bottom)]
            page = _moved(replace(page, words=outside), read, x0, top)
    return [view if page is view.page else replace(view, page=page, phrases=None), *turned]


def read_scan(
    pdf_page: Any, number: int, cause: str, hints: Hints, unread: list[Unread], *, tables_only: bool
) -> list[View]:
    """A page whose text layer will not do for `cause`, by OCR. With `tables_only`, unless it shows no table."""
    left, bottom, right, top = pdf_page.get_bbox()
    frame = Frame(left, bottom, right, top, pdf_page.get_rotation())
    whole, shrink = (0, 0, *frame.size), max(frame.size) / _PAGE_SIDE  # Scanners give a page any size at all.
    reason = f"the page {cause} {ocr.ADVICE}"
    if ocr.is_installed():
        if tables_only and not ocr.shows_table(frame.render(pdf_page, whole, PIXELS_A_POINT / shrink)):
            reason = f"the page {cause} and shows no table, so it was not read"
        else:
            page = ocr.read_page(frame.render(pdf_page, whole, ocr.PIXELS_A_POINT / shrink), number, shrink, hints)
            if page.words:
                return [View(page)]
            reason = f"the page {cause}, and OCR found no text on it"
    unread.append(Unread(reason, page=number))
    return []
