"""Left-over figures as entries of `source.unread`: one for each stretch of lines, with its place and its text."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ...schema.fields import Box
from ...schema.model import Unread
from .account import Account
from .matching import Figure
from .surface import Phrase, box_around

_STRETCH_GAP = 5.0  # Line heights between two left-overs that are still one table's.
_VOID_LINES = 12.0  # Line heights without a word under a title, in which a table must have been drawn or pasted.
_TABLE_RULES = 3  # Rules across that make a table: over and under its header, and at its end.
_FOOT = 0.9  # Of the page's height: what stands lower is the running foot.
_MOST_LINES = 80  # Lines of text kept for one stretch: more than a page's table has.


@dataclass(frozen=True, slots=True)
class Stretch:
    """Neighbouring lines with left-overs. The box is on the page set upright."""

    figures: tuple[Figure, ...]
    lines: tuple[Sequence[Phrase], ...]
    box: Box


def stretches(account: Account) -> Iterator[Stretch]:
    """The left-overs of one surface, from top to bottom."""
    groups: list[list[Figure]] = []
    for figure in account.left_over:
        if groups and figure[0].y - groups[-1][-1][0].y < _STRETCH_GAP * figure[0].height:
            groups[-1].append(figure)
        else:
            groups.append([figure])
    for group in groups:
        lines = tuple(account.surface.lines[index] for index in dict.fromkeys(phrase.line for phrase, _ in group))
        yield Stretch(tuple(group), lines, box_around([phrase for line in lines for phrase in line]))


def _report(account: Account, reason: str, box: Box, lines: Sequence[Sequence[Phrase]]) -> Unread:
    place = account.surface.evidence(box)
    texts = [" | ".join(phrase.text for phrase in line) for line in lines[:_MOST_LINES]]
    texts += ["..."] * (len(lines) > _MOST_LINES)
    return Unread(reason, place.page, place.line, place.box if account.surface.page else None, "\n".join(texts))


def left_over_reports(account: Account) -> Iterator[Unread]:
    """One report for each stretch of left-overs."""
    for stretch in stretches(account):
        count = len(stretch.figures)
        what = "1 figure that looks like a value was" if count == 1 else f"{count} figures that look like values were"
        yield _report(account, f"{what} not read; look there, and add what you need", stretch.box, stretch.lines)


def wordless_tables(account: Account) -> Iterator[Unread]:
    """A title of specifications over a space without words: the table is a picture, or drawn as outlines."""
    page = account.surface.page
    if page is None:
        return
    for title in account.landmarks.titles:
        phrase = title.phrase
        bottom = phrase.bottom + _VOID_LINES * phrase.height
        if title.role in ("absolute_maximum", "electrical") and bottom < _FOOT * page.height:
            below = account.surface.within((phrase.x0, phrase.bottom + 2 * phrase.height, page.width, bottom))
            pasted = any(phrase.top < top < bottom for _, top, _, _ in page.pictures)
            ruled = sum(phrase.bottom < rule.at < bottom for rule in page.horizontals) >= _TABLE_RULES
            if not below and (pasted or ruled):
                reason = "the table under this title has no text, so it may be a picture; read it by eye"
                yield _report(account, reason, (phrase.x0, phrase.top, page.width - phrase.x0, bottom), [[phrase]])
