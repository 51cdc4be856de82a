"""Where figures were left over, pdfplumber's table finder lays out that region afresh, from our words and rules."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

from ...schema.fields import Box
from ..document import Block, Cell, Document, DrawnPage, Table, Word
from ..lines import text_of
from .account import Account
from .reports import Stretch, stretches
from .surface import Phrase, box_around

Edge = dict[str, Any]

_SNAP = 3.0  # Points within which rules are one, and meet: pdfplumber's own default.
_ALIGNED = 2  # Phrases that must line up for pdfplumber to see a column where no rule is drawn.
_LEAST_COLUMNS = 3  # A name, a value and a unit.


def _inside(x: float, y: float, box: Box) -> bool:
    return box[0] <= x < box[2] and box[1] <= y < box[3]


def _horizontal(y: float, x0: float, x1: float) -> Edge:
    return {"orientation": "h", "x0": x0, "x1": x1, "top": y, "bottom": y, "width": x1 - x0, "height": 0}


def _vertical(x: float, top: float, bottom: float) -> Edge:
    return {"orientation": "v", "x0": x, "x1": x, "top": top, "bottom": bottom, "width": 0, "height": bottom - top}


def _grids(edges: list[Edge]) -> list[list[Box]]:
    """The cells of each table that the edges make."""
    from pdfplumber import table

    merged = table.merge_edges(edges, _SNAP, _SNAP, _SNAP, _SNAP)
    return table.cells_to_tables(table.intersections_to_cells(table.edges_to_intersections(merged, _SNAP, _SNAP)))


def _drawn_edges(page: DrawnPage) -> list[Edge]:
    return [*(_horizontal(*rule) for rule in page.horizontals), *(_vertical(*rule) for rule in page.verticals)]


def _implied_edges(phrases: Sequence[Phrase], page: DrawnPage) -> list[Edge]:
    """Columns where phrases line up; rows between the rules, or between the lines where few rules are drawn."""
    from pdfplumber.table import words_to_edges_v

    x0, top, x1, bottom = box_around(phrases)
    words = [{"x0": p.x0, "x1": p.x1, "top": p.top, "bottom": p.bottom} for p in phrases]
    lefts = {x0, x1 + _SNAP, *(edge["x0"] for edge in words_to_edges_v(words, _ALIGNED))}
    lines = sorted({p.line: p.y for p in phrases}.values())
    ruled = [rule.at for rule in page.horizontals if top < rule.at < bottom and rule.end - rule.start > (x1 - x0) / 2]
    between = ruled if len(ruled) > len(lines) / _LEAST_COLUMNS else [(a + b) / 2 for a, b in pairwise(lines)]
    across = (_horizontal(y, x0, x1 + _SNAP) for y in (top, *between, bottom))
    return [*across, *(_vertical(x, top, bottom) for x in lefts)]


def _table(boxes: Sequence[Box], page: DrawnPage) -> Table:
    xs, ys = (sorted({box[side] for box in boxes for side in sides}) for sides in ((0, 2), (1, 3)))
    whole = (xs[0], ys[0], xs[-1], ys[-1])
    words = [word for word in page.words if _inside(word.x, word.y, whole)]
    cells = []
    for box in sorted(boxes, key=lambda box: (box[1], box[0])):
        own: tuple[Word, ...] = tuple(word for word in words if _inside(word.x, word.y, box))
        row, column = ys.index(box[1]), xs.index(box[0])
        spans = ys.index(box[3]) - row, xs.index(box[2]) - column
        cells.append(Cell(text_of(own) if own else "", row, column, *spans, page.locate(box), own))
    return Table(tuple(cells), page.locate(whole), merges_known=True)


def _parts_figures(boxes: Sequence[Box], stretch: Stretch) -> bool:
    """Whether the grid has columns, and a cell for every left-over."""
    held = all(any(_inside(p.x, p.y, box) for box in boxes) for p, _ in stretch.figures)
    return held and len({box[0] for box in boxes}) >= _LEAST_COLUMNS


def _is_well_parted(stretch: Stretch, header_y: float, tables: Sequence[Table]) -> bool:
    """Each left-over has a cell to itself in the table of its header: no other grid would do better."""
    for table in tables:
        if table.location.box and table.location.box[1] <= header_y < table.location.box[3]:
            lone = [cell.location.box for cell in table.cells if cell.location.box and len(cell.words) == 1]
            if all(any(_inside(p.x, p.y, box) for box in lone) for p, _ in stretch.figures):
                return True
    return False


def _tables_for(account: Account, page: DrawnPage, first: Sequence[Table]) -> Iterator[Table]:
    """Another table for each header that has left-overs under it. Without a header, no grid could be understood."""
    done: set[int] = set()
    drawn: list[list[Box]] | None = None
    for stretch in reversed(list(stretches(account))):
        header = account.landmarks.header_over(stretch.figures[0][0])
        if (
            header is None
            or header.resumed
            or id(header) in done
            or _is_well_parted(stretch, (header.top + header.bottom) / 2, first)
        ):
            continue
        done.add(id(header))
        drawn = _grids(_drawn_edges(page)) if drawn is None else drawn
        grid = next((boxes for boxes in drawn if _parts_figures(boxes, stretch)), None)
        if grid is None:
            phrases = list(account.surface.between(header.top, account.landmarks.end_of(header)))
            last = max((p.line for p in phrases if p.is_value), default=0)
            phrases = [phrase for phrase in phrases if phrase.line <= last]
            implied = _grids(_implied_edges(phrases, page)) if phrases else []
            grid = next((boxes for boxes in implied if _parts_figures(boxes, stretch)), None)
        if grid:
            yield _table(grid, page)


def _texts(table: Table) -> list[str]:
    return sorted(cell.text for cell in table.cells if cell.text)


def _is_on(block: Block, page: DrawnPage) -> bool:
    return (block.location.page, block.location.turn) == (page.number, page.turn)


def other_tables(document: Document, accounts: Sequence[Account]) -> dict[DrawnPage, list[Table]]:
    """By page, the tables that pdfplumber finds around the left-overs, where they differ from the first reading."""
    found: dict[DrawnPage, list[Table]] = {}
    for account in accounts:
        if (page := account.surface.page) and account.left_over:
            first = [b for b in document.blocks if isinstance(b, Table) and _is_on(b, page)]
            known = [_texts(table) for table in first]
            for table in _tables_for(account, page, first):
                if (texts := _texts(table)) not in known:
                    known.append(texts)
                    found.setdefault(page, []).append(table)
    return found


def _is_covered(block: Block, table: Table) -> bool:
    box, whole = block.location.box, table.location.box
    if box is None or whole is None:
        return False
    return _inside((box[0] + box[2]) / 2, (box[1] + box[3]) / 2, whole)


def with_tables(document: Document, tables: Mapping[DrawnPage, Sequence[Table]]) -> Document:
    """The document with each of the tables in place of the blocks that it covers."""
    blocks = list(document.blocks)
    for page, table in ((page, table) for page, own in tables.items() for table in own):
        if covered := [
            index for index, block in enumerate(blocks) if _is_on(block, page) and _is_covered(block, table)
        ]:
            blocks = [b for index, b in enumerate(blocks) if index not in covered[1:]]
            blocks[covered[0]] = table
    return replace(document, blocks=tuple(blocks))


def _in_doubt(account: Account) -> int:
    return sum(entry.needs_review for row in account.sites for entry in row.entries)


def pages_improved(first: Sequence[Account], second: Sequence[Account]) -> set[DrawnPage]:
    """The pages on which the second reading has more values, fewer left-overs and no more values in doubt."""
    before = {account.surface.page: account for account in first if account.surface.page}

    def is_better(new: Account, old: Account) -> bool:
        is_fuller = len(new.taken) > len(old.taken) and len(new.left_over) < len(old.left_over)
        return is_fuller and _in_doubt(new) <= _in_doubt(old)

    pages = ((account.surface.page, account) for account in second if account.surface.page)
    return {page for page, account in pages if page in before and is_better(account, before[page])}
