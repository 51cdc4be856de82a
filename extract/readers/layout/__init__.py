"""Page layout: placed words and rules become tables and paragraphs. PDF, OCR and aligned text all end here."""

from collections.abc import Iterable

from ....schema.evidence import Evidence
from ....schema.model import Unread
from ...document import Block, Document, DrawnPage
from ...faults import contained
from ...lines import group_lines
from ..hints import Hints
from .columns import Heading
from .fields import side_by_side, to_table
from .listings import find_listings
from .partly_ruled import add_missing_rules
from .prose import in_reading_order
from .ruled import find_ruled
from .unruled import find_unruled


def lay_out(pages: Iterable[DrawnPage], hints: Hints) -> Document:
    """The blocks of all pages. A table's heading is carried on, for rows that resume without one."""
    blocks, unread = list[Block](), list[Unread]()
    ruled_heading: Heading | None = None
    open_heading: Heading | None = None
    for page in pages:
        if not page.has_tables:
            blocks += in_reading_order(group_lines(page.words), (), page, hints)
            ruled_heading = open_heading = None
            continue
        with contained("page", Evidence(page.number), unread):
            ruled, free = find_ruled(page)
            unruled, lines = find_unruled(page, group_lines(free), ruled, hints, open_heading)
            listings, lines = find_listings(page, lines)
            grids = [*(found.fields for found in unruled), *listings]
            for fields in sorted(ruled, key=lambda table: table[0].top):
                fields, ruled_heading = add_missing_rules(fields, hints, ruled_heading)
                grids.append(fields)
            tables = [to_table(own, page) for fields in grids for own in side_by_side(fields, hints)]
            open_heading = unruled[-1].heading if unruled else None
            blocks += in_reading_order(lines, tables, page, hints)
    return Document(tuple(blocks), tuple(unread))
