"""Figures that look like specifications and are none: summaries, components, ranks and other matter."""

import re

from .account import Fate
from .landmarks import HEADER_GAP, SPECIFICATIONS
from .surface import Phrase
from .surroundings import CAPTION_LINES, LONGEST_ITEM, SURELY_SPECIFICATIONS, Surroundings

_RANK_LINES = 3.5  # Line heights from the header of a table of gain ranks to its one row of ranges.
_SUMMARY_LINES = 15.0  # Line heights that a box of a part's main figures takes.
_BULLET = re.compile(r"[•●◆■▪►➢·\ufffd]")
_NUMBERING = re.compile(r"^(?i:table )?[\d.]+:? ")
_DESIGNATOR = re.compile(r"[RCL][A-Z\d_, -]{1,8}")


def _is_under_summary(around: Surroundings, phrase: Phrase) -> bool:
    """The nearest heading above says that the table sums up others."""
    title = around.landmarks.title_over(phrase)
    top = max(phrase.y - _SUMMARY_LINES * phrase.height, title.phrase.top if title else 0.0)
    above = (p for p in around.surface.between(top, phrase.top) if p.x0 < phrase.x)
    return any(around.vocabulary["summaries"].whole(_NUMBERING.sub("", p.text)) for p in above)


def _is_component(around: Surroundings, phrase: Phrase) -> bool:
    """`R1 | 100 | 330 | Ω`, under no title of specifications."""
    line = around.surface.lines[phrase.line]
    passive = any(p.shape.unit and p.shape.unit.base in ("ohm", "F", "H") for p in line)
    title, header = around.landmarks.title_over(phrase), around.landmarks.table_header(phrase)
    is_tested = (title and title.role in SURELY_SPECIFICATIONS) or (header and header.has("conditions"))
    return passive and bool(_DESIGNATOR.fullmatch(line[0].text)) and not is_tested


def as_summary(around: Surroundings, phrase: Phrase) -> Fate | None:
    """The first page boasts of values in bullets, or boxes a few that the tables give again."""
    if around.landmarks.table_header(phrase) or around.is_under(phrase, SURELY_SPECIFICATIONS):
        return None
    line = around.surface.lines[phrase.line]
    if _BULLET.match(line[0].text) and around.is_under(phrase, ("prose",)):
        return Fate.PROSE
    unit = around.unit_after(phrase)
    is_front = around.surface.page is not None and around.surface.page.number == 1
    shape = phrase.shape._replace(unit=unit.shape.unit) if unit else phrase.shape
    return Fate.RESTATED if is_front and around.family.has(shape) else None


def as_aside(around: Surroundings, phrase: Phrase) -> Fate | None:
    """The reason why a table's figures are not the chip's specifications, from its header or its title."""
    above = around.surface.between(phrase.y - _RANK_LINES * phrase.height, phrase.top)
    if any(around.vocabulary["ranks"].whole(p.text) for p in above):
        return Fate.OTHER_PART
    if _is_under_summary(around, phrase):
        return Fate.RESTATED
    if any(other in around.read for other in around.column(phrase)):
        return None
    if _is_component(around, phrase):
        return Fate.COMPONENTS
    header, title = around.landmarks.table_header(phrase), around.landmarks.title_over(phrase)
    top = header.top if header else around.column(phrase)[0].top
    bottom = header.bottom if header else top
    if not (title and title.role in SPECIFICATIONS and top - title.phrase.y < HEADER_GAP * phrase.height):
        caption = around.surface.between(top - CAPTION_LINES * phrase.height, bottom)
        for text in (p.text for p in caption if len(p.text) < LONGEST_ITEM):
            if found := around.vocabulary["asides"].found(text):
                return Fate[found[0].upper()]
    if title and title.role == "other" and not phrase.led:
        is_chips = header and header.has("unit") and header.has("conditions") and header.has("symbol", "name")
        return None if is_chips else Fate.OTHER_MATTER
    return None
