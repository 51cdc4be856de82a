"""Places that were not read, and what remains of them once entries have answered some."""

import hashlib
import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from ...schema.evidence import Evidence
from ...schema.model import Parameter, Source, Unread
from .entries import LeftOver
from .matching import plain

CODE = "unread"

_FIGURE = re.compile(r"(?<![A-Za-z\d.])\d+(?:\.\d+)?")
_VALUE_CELL = re.compile(r"\s*[-+−–±]?\d[^=≤≥<>]*")
_PREFIX_POWERS = range(-12, 10, 3)


def place_id(unread: Unread) -> str:
    """A short name that stays the same while the place's lines are answered one by one."""
    return (
        "left-" + hashlib.sha256(ascii((unread.page, unread.line, unread.box, unread.reason)).encode()).hexdigest()[:6]
    )


def subject(unread: Unread) -> str:
    """`page 4`: what a waiver calls the place."""
    return Evidence(page=unread.page, line=unread.line).place or "datasheet"


def figures(text: str) -> list[float]:
    """The numbers in a line, without their signs."""
    return [float(figure) for figure in _FIGURE.findall(text)]


def lines(unread: Unread) -> list[str]:
    """The printed lines that hold a figure. Each needs an answer."""
    return [line for line in (unread.text or "").splitlines() if figures(line)]


def values_in(line: str) -> list[float]:
    """The figures of the line's cells that are neither a name nor a condition."""
    return [figure for cell in line.split("|") if _VALUE_CELL.fullmatch(cell) for figure in figures(cell)]


def _holds(row: Parameter, line: str) -> bool:
    """Whether each of the line's values is one of the row's, under one prefix."""
    own, printed = [abs(value) for value in row.values if value is not None], values_in(line)
    return bool(printed) and any(
        all(any(math.isclose(figure * 10.0**power, value) for value in own) for figure in printed)
        for power in _PREFIX_POWERS
    )


def _stands_in(row: Parameter, unread: Unread) -> bool:
    own, box = row.evidence.box, unread.box
    if own and box and not (own[1] < box[3] and box[1] < own[3]):
        return False
    return row.evidence.page == unread.page and (unread.page is not None or row.evidence.line == unread.line)


def held_by(source: Source, row: Parameter) -> list[LeftOver]:
    """The left-over line, if any, whose values a corrected row now has."""
    places = (place for place in source.unread if _stands_in(row, place))
    return [LeftOver(id=place_id(place), text=line) for place in places for line in lines(place) if _holds(row, line)][
        :1
    ]


def _remainder(unread: Unread, answers: Sequence[LeftOver]) -> Unread | None:
    own = [answer for answer in answers if answer.id == place_id(unread)]
    if not own:
        return unread
    left = (unread.text or "").splitlines()
    for answer in own:
        if answer.text is None:
            return None
        if (line := next((line for line in left if plain(line) == plain(answer.text)), None)) is not None:
            left.remove(line)
    rest = replace(unread, text="\n".join(left) or None)
    return rest if lines(rest) or not lines(unread) else None


def _count(places: Iterable[Unread]) -> int:
    return sum(len(figures(place.text or "")) for place in places)


def answered(source: Source, answers: Sequence[LeftOver], *, read: bool) -> Source:
    """`source` without what `answers` settle. Its figures count as `read`, or else as explained."""
    unread = tuple(filter(None, (_remainder(place, answers) for place in source.unread)))
    if unread == source.unread or (ledger := source.ledger) is None:
        return replace(source, unread=unread)
    # A line's figures include those of its conditions, so the ledger's count is shared out in proportion.
    left_over = -(-ledger.left_over * _count(unread) // max(1, _count(source.unread)))
    settled = ledger.left_over - left_over
    ledger = replace(
        ledger,
        left_over=left_over,
        read=ledger.read + settled * read,
        explained=ledger.explained + settled * (not read),
    )
    return replace(source, unread=unread, ledger=ledger)


def named_by(source: Source, words: str | None) -> list[Unread]:
    """The places that a subject (`page 4`) or an id stands for; without one, all."""
    return [u for u in source.unread if words is None or plain(words) in (plain(subject(u)), place_id(u))]
