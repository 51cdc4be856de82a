"""A transistor's gain ranks, and the gain of a part whose number ends in one."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from ...schema.evidence import Evidence
from ...schema.model import OrderingCode, Parameter, ParameterSet
from ..document import Cell, Document, Table
from ..notation.vocabulary import Vocabulary

_RANK = re.compile(r"(?:\w+\d[- ]?(?=[A-Z])|\w+\d-|-)?([A-Z]{1,2}|\d\d)")  # `B`, `-25`, or the whole `XY547B`.
_SPAN = re.compile(r"(\d{2,5}) ?(?:[-–—~～〜－至到]|to|\.{2,3}|…) ?(\d{2,5})")
_GAIN = re.compile(r"\d{2,5}")
_SUFFIX = re.compile(r"\d[- ]?([A-Z]{1,2})$|\d-(\d\d)$")


class _Rank(NamedTuple):
    name: str
    gain: tuple[float, float] | None
    evidence: Evidence


def _span(texts: Sequence[str]) -> tuple[float, float] | None:
    """`110 - 220`, or the same in cells for the minimum, perhaps the typical value, and the maximum."""
    printed = next(filter(None, map(_SPAN.fullmatch, texts)), None)
    ends = [float(end) for end in (printed.groups() if printed else filter(_GAIN.fullmatch, texts))]
    return (ends[0], ends[-1]) if len(ends) in (2, 3) and ends[0] < ends[-1] else None


def _in_lines(lines: Sequence[Sequence[Cell | None]], vocabulary: Vocabulary, evidence: Evidence) -> Iterator[_Rank]:
    """The line `Rank | A | B | C`, with what the other lines have for each."""
    texts = [[cell.text.strip() if cell else "" for cell in line] for line in lines]
    for line in texts:
        head, *rest = list(dict.fromkeys(filter(None, line))) or [""]
        names = {text: found[1] for text in rest if (found := _RANK.fullmatch(text))}
        if rest[1:] and len(names) == len(rest) and "ranks" in vocabulary["ordering"].found(head):
            for text, name in names.items():
                yield _Rank(name, _span([other[line.index(text)] for other in texts if other is not line]), evidence)
            return


def _ranks(document: Document, vocabulary: Vocabulary) -> list[_Rank]:
    for table in (block for block in document.blocks if isinstance(block, Table)):
        rows, evidence = table.grid(), replace(table.location.evidence(), box=None)
        for lines in (rows, list(zip(*rows, strict=True))):
            if found := list(_in_lines(lines, vocabulary, evidence)):
                return found
    return []


def _narrowed(rows: Sequence[Parameter], own: _Rank, ranks: Sequence[_Rank]) -> Iterator[Parameter]:
    """The ranks divide the one row that begins with the lowest of them and holds them all."""
    ends = [end for rank in ranks for end in rank.gain or ()]
    spanning = (r for r in rows if r.key == "current_gain" and r.min == min(ends) and (r.max or max(ends)) >= max(ends))
    divided = next(spanning, None) if own.gain else None
    for row in rows:
        if row is divided and own.gain:
            notes, supporting = (*row.notes, f"rank {own.name}"), (*row.supporting, own.evidence)
            row = replace(row, min=own.gain[0], typ=None, max=own.gain[1], notes=notes, supporting=supporting)
        yield row


def with_ranks(sets: Sequence[ParameterSet], document: Document, vocabulary: Vocabulary) -> list[ParameterSet]:
    """A part of one rank has that rank's gain. Any other may be ordered in each."""
    ranks = _ranks(document, vocabulary) if sets and sets[0].get("current_gain") else []

    def ranked(part: ParameterSet) -> ParameterSet:
        suffix = _SUFFIX.search(part.part.upper())
        if own := next((rank for rank in ranks if suffix and rank.name in suffix.groups()), None):
            return replace(part, parameters=tuple(_narrowed(part.parameters, own, ranks)))
        codes = (OrderingCode(f"{part.part}-{rank.name}", None, rank.evidence) for rank in ranks)
        return replace(part, ordering_codes=(*part.ordering_codes, *codes))

    return list(map(ranked, sets))
