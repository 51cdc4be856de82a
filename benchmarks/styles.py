"""Other makers' ways of setting a table. Each restyles the ruled parameter tables of a page that has been read.

A style moves words and takes rules away, and is scored by the page's own labels. It is not always faithful: without
its rules, a merged cell can become unclear to a reader too.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from chipx.extract.document import Cell, Document, DrawnPage, Rule, Word
from chipx.extract.hinting import hints_for
from chipx.extract.lines import box_of, group_lines
from chipx.extract.notation.vocabulary import Vocabulary
from chipx.extract.readers.layout import lay_out
from chipx.extract.tables import Tables
from chipx.extract.tables.columns import VALUE_ROLES, Role, cells_of, covers
from chipx.extract.tables.sheet import Stretch

Step = Callable[[DrawnPage, Stretch], DrawnPage]
SLACK = 3.0  # Points by which a rule may miss the edge of a cell.
PADDING = 4.0  # Points between a cell's edge and its text.
MARGIN = 0.07  # Of a page's height: its running head, and its foot.
LEAST_ROWS = 6  # Of a table that is broken over two pages.


class Style(NamedTuple):
    """What is done to each table, and whether a page's longest is then broken over two pages."""

    steps: tuple[Step, ...] = ()
    breaks: bool = False


def body_cells(stretch: Stretch) -> list[Cell]:
    return list(dict.fromkeys(cell for row in stretch.body for cell in cells_of(row)))


def box(cells: Sequence[Cell]) -> tuple[float, float, float, float]:
    x0, top, x1, bottom = zip(*(cell.location.box for cell in cells), strict=True)
    return min(x0), min(top), max(x1), max(bottom)


def under(stretch: Stretch, *roles: Role) -> list[Cell]:
    """The cells with text, the header's too, that stand in one column with such a role."""
    spans = {cell: [c.role for c in stretch.columns if covers(cell, c.x0, c.x1)] for cell in stretch.table.cells}
    return [cell for cell, own in spans.items() if cell.words and len(own) == 1 and own[0] in roles]


def moved(page: DrawnPage, shifts: dict[Word, tuple[float, float]]) -> DrawnPage:
    def move(word: Word) -> Word:
        x, y = shifts.get(word, (0, 0))
        return word.changed(x0=word.x0 + x, x1=word.x1 + x, top=word.top + y, bottom=word.bottom + y)

    return replace(page, words=list(map(move, page.words)))


def without_verticals(page: DrawnPage, stretch: Stretch) -> DrawnPage:
    """None stay above or below it either, where its header or its other sections may have boxes of their own."""
    x0, _, x1, _ = stretch.table.location.box
    across = [rule for rule in page.horizontals if abs(rule.start - x0) < SLACK > abs(rule.end - x1)]
    ends = [rule.at for rule in across] + [*stretch.table.location.box[1::2]]
    own = {r for r in page.verticals if x0 - SLACK < r.at < x1 + SLACK and r.start < max(ends) and min(ends) < r.end}
    return replace(page, verticals=[rule for rule in page.verticals if rule not in own])


def inner_rules(page: DrawnPage, stretch: Stretch) -> set[Rule]:
    x0, top, x1, bottom = box(body_cells(stretch))
    return {r for r in page.horizontals if top + SLACK < r.at < bottom - SLACK and r.start < x1 and x0 < r.end}


def without_row_rules(page: DrawnPage, stretch: Stretch) -> DrawnPage:
    """Only the rules around a band across the table stay."""
    x0, _, x1, _ = stretch.table.location.box
    bands = [
        cell.location.box
        for cell in body_cells(stretch)
        if covers(cell, x0, x1) and cell.columns > len(stretch.columns) / 2
    ]
    gone = {r for r in inner_rules(page, stretch) if not any(abs(r.at - y) < SLACK for own in bands for y in own[1::2])}
    return replace(page, horizontals=[rule for rule in page.horizontals if rule not in gone])


def without_part_rules(page: DrawnPage, stretch: Stretch) -> DrawnPage:
    """Only the rules across the whole table stay, so that a parameter's lines are stacked in its cells."""
    x0, inner = stretch.table.location.box[0], inner_rules(page, stretch)
    gone = {rule.at for rule in inner} - {rule.at for rule in inner if rule.start < x0 + SLACK}
    return replace(page, horizontals=[r for r in page.horizontals if r not in inner or r.at not in gone])


def top_aligned(page: DrawnPage, stretch: Stretch) -> DrawnPage:
    """Every cell's text starts at its top, but only the name and the symbol where values stand on several lines."""
    cells, values = [cell for cell in body_cells(stretch) if cell.words], set(under(stretch, *VALUE_ROLES))
    firsts = {cell: max(group_lines(cell.words)[0], key=lambda word: word.height).y for cell in cells}
    names, shifts = set(under(stretch, Role.NAME, Role.SYMBOL)), {}
    for row in {cell.row for cell in cells}:
        own = [cell for cell in cells if cell.row == row]
        top = min(map(firsts.get, own))
        if group_lines(word for cell in own if cell in values and cell.rows == 1 for word in cell.words)[1:]:
            own = [cell for cell in own if cell in names]
        shifts |= {word: (0, top - firsts[cell]) for cell in own for word in cell.words}
    return moved(page, shifts)


def right_aligned(page: DrawnPage, stretch: Stretch) -> DrawnPage:
    """Values and their headers end at the right of their columns."""
    lines = ((cell, line) for cell in under(stretch, *VALUE_ROLES) for line in group_lines(cell.words))
    room = ((line, max(0, cell.location.box[2] - PADDING - line[-1].x1)) for cell, line in lines)
    return moved(page, {word: (shift, 0) for line, shift in room for word in line})


def left_aligned(page: DrawnPage, stretch: Stretch) -> DrawnPage:
    """All text but the names' starts at the left of its column."""
    cells = under(stretch, *VALUE_ROLES, Role.SYMBOL, Role.UNIT, Role.CONDITIONS)
    room = ((cell, min(0, cell.location.box[0] + PADDING - box_of(cell.words)[0])) for cell in cells)
    return moved(page, {word: (shift, 0) for cell, shift in room for word in cell.words})


def without_dashes(page: DrawnPage, stretch: Stretch) -> DrawnPage:
    """A bound that is not given is left empty."""
    gone = {word for cell in under(stretch, *VALUE_ROLES) for word in cell.words if not cell.text.strip("-–—―−\n")}
    return replace(page, words=[word for word in page.words if word not in gone])


def without_symbols(page: DrawnPage, stretch: Stretch) -> DrawnPage:
    """The column of symbols becomes part of the names'."""
    roles = [column.role for column in stretch.columns]
    if {*roles[:2]} != {Role.NAME, Role.SYMBOL}:
        return page
    gone, edge = {word for cell in under(stretch, Role.SYMBOL) for word in cell.words}, stretch.columns[0].x1
    _, top, _, bottom = stretch.table.location.box
    kept = [r for r in page.verticals if not (abs(r.at - edge) < SLACK and r.start < bottom and top < r.end)]
    return replace(page, words=[word for word in page.words if word not in gone], verticals=kept)


def broken(page: DrawnPage, stretch: Stretch) -> tuple[DrawnPage, DrawnPage] | None:
    """The page as two, of which the second goes on in the middle of the table, without its header."""
    cells, (x0, _, x1, _) = body_cells(stretch), stretch.table.location.box
    tops = sorted({cell.location.box[1] for cell in {*cells} & {*under(stretch, *VALUE_ROLES)}})
    tops = [y for y in tops if not any(word.top < y < word.bottom for cell in cells for word in cell.words)]
    if len(tops) < LEAST_ROWS:
        return None
    y, head, foot = tops[len(tops) // 2], MARGIN * page.height, (1 - MARGIN) * page.height

    def half(top: float, bottom: float, shift: float) -> DrawnPage:
        words = [word for word in page.words if top <= word.y < bottom or not head <= word.y < foot]
        horizontals = [
            Rule(y, x0, x1),
            *(r for r in page.horizontals if top <= r.at < bottom and abs(r.at - y) > SLACK),
        ]
        verticals = [Rule(r.at, max(r.start, top) + shift, min(r.end, bottom) + shift) for r in page.verticals]
        return replace(
            moved(replace(page, words=words), {word: (0, shift) for word in words if head <= word.y < foot}),
            horizontals=[rule._replace(at=rule.at + shift) for rule in horizontals],
            verticals=[rule for rule in verticals if rule.end - rule.start > SLACK],
        )

    return half(head, y, 0), replace(half(y, foot, head + 20 - y), pictures=())


STYLES = {
    "as printed": Style(),
    "top-aligned": Style((top_aligned,)),
    "stacked": Style((without_part_rules,)),
    "rows ruled": Style((without_verticals,)),
    "rows ruled, right-aligned": Style((without_dashes, right_aligned, without_verticals)),
    "rows ruled, left-aligned": Style((without_dashes, left_aligned, without_verticals)),
    "columns ruled": Style((top_aligned, without_row_rules)),
    "unruled": Style((top_aligned, without_row_rules, without_verticals)),
    "no symbols": Style((without_symbols,)),
    "broken over pages": Style((top_aligned,), breaks=True),
    "rows ruled, broken over pages": Style((top_aligned, without_verticals), breaks=True),
}


def ruled_stretches(page: DrawnPage, stretches: Sequence[Stretch]) -> Iterator[Stretch]:
    for stretch in stretches:
        place = stretch.table.location
        if (place.page, place.turn) == (page.number, page.turn) and body_cells(stretch):
            x0, top, x1, bottom = place.box
            inside = [r for r in page.verticals if x0 + SLACK < r.at < x1 - SLACK and r.start < bottom and top < r.end]
            if len({rule.at for rule in inside}) >= len(stretch.columns) - 1 > 1:
                yield stretch


def restyled(tables: Tables, style: Style, vocabulary: Vocabulary) -> tuple[Document, list[int]]:
    """The document in this style, and the number that each of its pages had."""
    document, stretches = tables.document, tables.stretches
    pages, numbers = [], list(range(document.pages[0].number))
    for page in document.pages:
        own, ruled = page, list(ruled_stretches(page, stretches))
        for stretch in ruled:
            for step in style.steps:
                own = step(own, stretch)
        halves = broken(own, max(ruled, key=lambda s: len(s.body))) if ruled and style.breaks else None
        numbers += range(numbers[-1] + 1, page.number + 1)
        pages.append(replace(halves[0] if halves else own, number=len(numbers) - 1))
        if halves:
            pages.append(replace(halves[1], number=len(numbers)))
            numbers.append(page.number)
    blocks = lay_out(pages, hints_for(vocabulary)).blocks
    return replace(document, pages=tuple(pages), blocks=blocks, artwork=None), numbers
