"""Tables without vertical rules: found by their header line, or by the last page's."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain

from ...document import DrawnPage, Word
from ...lines import Line, box_of, group_lines, middle_of, split_phrases
from ..hints import Hints
from .body import body_lines, is_prose, narrow_columns
from .columns import Heading
from .fields import Field
from .headings import header_words, heading_of, tiers_above, with_unnamed_column, with_unnamed_values
from .implied import implied_fields
from .ruled_header import ruled_header, with_columns_of_figures

_LAST_LINES = 0.85  # Below this, a header may be the last thing on its page.
_WIDEST_FIGURE = 50.0  # Points.
_PAGE_TOP = 0.3  # Of the page's height: a table that goes on from the last page starts above this.
_NAME_PITCH = 1.3  # Line heights: a line so close above the first row is the start of its name.
_HEADER_TO_GRID = 1.5  # Line heights between a header and the ruled grid that it belongs to.


@dataclass(frozen=True, slots=True)
class Found:
    """A table, and the heading by which the next page may go on with it."""

    fields: list[Field]
    heading: Heading


def _grid_below(y: float, heading: Heading, ruled: Sequence[list[Field]]) -> list[Field] | None:
    middle = heading.anchors[len(heading.anchors) // 2].x
    below = [t for t in ruled if t[0].top > y - 4 and min(f.x0 for f in t) < middle < max(f.x1 for f in t)]
    return min(below, key=lambda table: table[0].top, default=None)


def _resumed(
    lines: Sequence[Line], before: Heading, page: DrawnPage, hints: Hints, ruled: Sequence[list[Field]]
) -> list[Line]:
    """The lines at the top of a page that go on with the last page's table."""
    narrow = narrow_columns(before)
    grid = _grid_below(0, before, ruled)
    for index, line in enumerate(lines[:8]):
        y = middle_of(line)
        if heading_of(line, page, hints) or y > _PAGE_TOP * page.height:
            break
        hits = [w for w in line for a in narrow if a.overlaps(w) and w.x1 - w.x0 < _WIDEST_FIGURE]
        if (
            len(hits) > 1
            and len(split_phrases(line)) > 1
            and any(w.text[-1].isdigit() and not hints.is_part(w.text) for w in hits)
            and not is_prose(line, narrow)
        ):
            while index and y - middle_of(lines[index - 1]) < _NAME_PITCH * line[0].height:
                index -= 1  # The first row's name may start a line higher.
                y = middle_of(lines[index])
            return body_lines(
                lines, y - 0.5 * line[0].height, before, page, hints, grid[0].top if grid else page.height
            )
    return []


def find_unruled(
    page: DrawnPage, lines: list[Line], ruled: list[list[Field]], hints: Hints, before: Heading | None
) -> tuple[list[Found], list[Line]]:
    """The unruled tables in the `lines`, and the lines of the words left over.

    A header that stands free just above a table of `ruled` is added to that table.
    """
    found = []
    taken: set[object] = set()

    def is_free(word: Word) -> bool:
        return ((word.text, word.top) if page.ragged else word) not in taken  # Ragged words have been moved.

    def take(words: Sequence[Word]) -> None:
        taken.update((word.text, word.top) if page.ragged else word for word in words)
        lines[:] = [list(filter(is_free, line)) for line in lines]

    if before and (body := _resumed(lines, before, page, hints, ruled)):
        found.append(Found(implied_fields([], body, before, page, hints), before))
        take([word for line in body for word in line])
    for index in range(len(lines)):
        heading = heading_of(lines[index], page, hints)
        if heading is None:
            continue
        closed = ruled_header(lines, index, heading, page, hints)
        header, heading = closed or header_words(lines, index, heading, hints)
        _, top, _, bottom = box_of(header)
        grid = _grid_below(bottom, heading, ruled)
        body = body_lines(lines[index + 1 :], bottom - 1, heading, page, hints, grid[0].top if grid else page.height)
        if body:
            heading = with_unnamed_values(with_unnamed_column(heading, body), body)
            heading = with_columns_of_figures(heading, body)
            header += [] if closed else tiers_above(lines[:index], top, heading)
            found.append(Found(implied_fields(header, body, heading, page, hints), heading))
            take([*header, *(word for line in body for word in line)])
        elif grid and grid[0].top - bottom < _HEADER_TO_GRID * header[0].height:
            grid.insert(0, Field(min(f.x0 for f in grid), top - 1, max(f.x1 for f in grid), grid[0].top, header))
            take(header)
        elif bottom > _LAST_LINES * page.height:
            found.append(Found(implied_fields(header, [], heading, page, hints), heading))  # Its rows come next.
            take(header)
    return found, group_lines(chain(*lines)) if taken else lines
