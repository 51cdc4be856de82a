"""What a datasheet's text says of the packages in which it offers its parts."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from ...schema.model import Package
from ...schema.packages import find_packages, fullest, padded_packages, same_package
from ..document import Paragraph, Table
from ..notation.part_numbers import part_numbers
from ..notation.vocabulary import Vocabulary
from ..tables import OPENING_PARAGRAPHS, Tables
from ..tables.row import Row

_LONGEST_LABEL = 60  # Characters; longer text after the opening is prose, which also names other parts' packages.
_LONGEST_LISTED = 35  # Characters of a line in a table of parts; a longer one describes a related product.
_FRONT_PAGES = 3
_CLAUSE_END = re.compile(r"[;；。]|\.\s")
_SENTENCE_END = re.compile(r"(?<=[a-z)])\. |[。•]")
_LONGEST_ASIDE = 90  # Characters of a clause that is about another product as a whole.


def _own_text(text: str, vocabulary: Vocabulary) -> Iterator[str]:
    """`text` without the clauses that liken the part to others."""
    for clause in _SENTENCE_END.split(text):
        if len(clause) > _LONGEST_ASIDE or "other" not in vocabulary["package_asides"].found(clause):
            yield clause


def _listed(table: Table, vocabulary: Vocabulary) -> list[str]:
    """The cells of a table on the front page, and near the front those of a column that is headed `Package`."""
    page = table.location.page or 0
    if page == 1 or not 0 < page <= _FRONT_PAGES:
        return [cell.text for cell in table.cells if page == 1]
    heads = {c.column for c in table.cells if not c.row and vocabulary["package_asides"].whole(c.text) == "column"}
    return [cell.text for cell in table.cells if cell.column in heads]


def _texts(tables: Tables, vocabulary: Vocabulary) -> tuple[list[str], list[str]]:
    """The front page and the text before the first parameter table, with the ordering tables; and the labels after."""
    first = max(min((sheet.last_block for sheet in tables.sheets), default=0), OPENING_PARAGRAPHS)
    listed = {row.location for sheet in tables.sheets for row in sheet.content if isinstance(row, Row)}
    brands = {p.location.page for p in tables.paragraphs if vocabulary["package_asides"].whole(p.text) == "brands"}
    early, late = [], []
    for index, block in enumerate(tables.text):
        if isinstance(block, Table):
            early += _listed(block, vocabulary)
        elif block.location in listed or block.location.page in brands - {1, None}:
            continue
        elif index < first or block.location.page == 1:
            early.append(block.text)
        elif len(block.text) < _LONGEST_LABEL:
            late.append(block.text)
    for table in tables.options:
        lines = (line for _, cells in table.records for cell in cells if cell for line in cell.text.split("\n"))
        early += dict.fromkeys(line for line in lines if len(line) < _LONGEST_LISTED)
    return early, late


def _counted(texts: Iterable[str]) -> Counter[str]:
    return Counter(name for text in texts for name in find_packages(text))


def _is_short_for(name: str, other: str) -> bool:
    """Prose says SOT-23 for a SOT-23-5, DFN for a WDFN and SOP for an ESOP."""
    prefix = "[A-Z]" if "FN" in name else "E"
    return other.startswith(f"{name}-") or (name.isalpha() and bool(re.match(prefix + name, other)))


def offered_packages(tables: Tables, vocabulary: Vocabulary) -> list[str]:
    """The packages that the opening pages and ordering tables name, the most named first.

    Later text is asked only for fuller names, or when these name none: it also shows other parts' packages.
    """
    opening, rest = ([text for text in texts if find_packages(text)] for texts in _texts(tables, vocabulary))
    early, late = _counted(own for text in opening for own in _own_text(text, vocabulary)), _counted(rest)
    chosen = early or late or _counted(opening)
    names: list[str] = []
    for name, _ in chosen.most_common():
        own = [other for other in chosen if same_package(name, other)]
        fuller = [other for other in (*own, *late) if same_package(fullest(own), other)]
        if not any(same_package(name, known) for known in names):
            names.append(fullest(fuller))
    return [name for name in names if not any(_is_short_for(name, other) for other in names)]


def with_pads(packages: Sequence[Package], tables: Tables, vocabulary: Vocabulary) -> tuple[Package, ...]:
    """Small outlines go by one name with and without an exposed pad, so the text must tell.

    A pad is of the packages that its clause names, or else of the datasheet's only one.
    """
    outlines = [package for package in packages if "SOP" in (package.name or "")]
    padded: list[str | None] = []
    for block in tables.text if outlines else ():
        for text in [block.text] if isinstance(block, Paragraph) else [cell.text for cell in block.cells]:
            padded += padded_packages(text)
            for clause in _CLAUSE_END.split(text) if vocabulary["package_traits"].found(text) else ():
                if "exposed_pad" in vocabulary["package_traits"].found(clause):
                    padded += find_packages(clause) or ([packages[0].name] if len(packages) == 1 else [])
    return tuple(
        replace(p, exposed_pad=True) if p in outlines and any(same_package(p.name, name) for name in padded) else p
        for p in packages
    )


def packages_beside(labels: Sequence[str], tables: Tables) -> list[str]:
    """The packages of the rows, in any table, that have a cell with just one of the parts that `labels` name."""
    parts = {part for label in labels for part in part_numbers(label)}
    rows = (row for block in tables.document.blocks if parts and isinstance(block, Table) for row in block.grid())
    own = ([cell.text for cell in row if cell] for row in rows if any(cell and cell.text in parts for cell in row))
    return list(dict.fromkeys(name for texts in own for name in [n for t in texts for n in find_packages(t)][:1]))
