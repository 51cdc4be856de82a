"""The short texts by which a datasheet names itself: the front page's phrases, running heads and footers."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum
from statistics import median

from ..document import DrawnPage, Paragraph
from ..lines import group_lines, line_text, split_phrases

# Older European datasheets print `XY 100`; that is safe to mend only where nothing else stands in the phrase.
_SPACED_NAME = re.compile(r"(?:^|(?<=\d[,;/] )|(?<=\d \.\.\. ))([A-Z]{2,3}) (\d{2,3}[A-Z]?)(?=$|[,;/]| \.\.\.)")
_MARGIN = 0.13  # Share of a page's height, at its top and its bottom, in which running heads and footers stand.
TITLE_SIZE = 1.15  # Heights of the body text from which a phrase stands out.
_SAMPLED_PAGES = 6  # Running heads repeat, so these tell as much as all would.
_PHRASE_GAP = 1.5  # Ems; titles are often set with wide spaces.
_OPENING_PARAGRAPHS = 15  # Of converted text: those that stand where a title block would.
_LONGEST_TITLE = 120  # Characters.
_HEADING_SIZE = 1.5  # What a heading of converted text counts as, in heights of the body text.


class Band(Enum):
    """Where on its page a caption stands."""

    HEAD = "head"
    BODY = "body"
    FOOT = "foot"


@dataclass(frozen=True, slots=True)
class Caption:
    """A phrase. `size` is in heights of its page's body text, and `depth` in page heights from the top."""

    text: str
    page: int
    size: float
    depth: float

    @property
    def band(self) -> Band:
        return Band.HEAD if self.depth < _MARGIN else Band.FOOT if self.depth > 1 - _MARGIN else Band.BODY


def _of_page(page: DrawnPage, index: int) -> Iterator[Caption]:
    """All of the first page; the large type of the second, since the first may be a cover; the margins of any."""
    if not page.words or page.height <= 0:
        return
    body = median(word.bottom - word.top for word in page.words) or 1.0
    head, foot = _MARGIN * page.height, (1 - _MARGIN) * page.height
    large = 0.0 if index == 0 else TITLE_SIZE * body if index == 1 else page.height
    words = [word for word in page.words if not head < word.top < foot or word.bottom - word.top >= large]
    for line in group_lines(words):
        for phrase in split_phrases(line, _PHRASE_GAP):
            size = max(word.height for word in phrase) / body
            yield Caption(_SPACED_NAME.sub(r"\1\2", line_text(phrase)), page.number, size, phrase[0].top / page.height)


def find_captions(pages: Sequence[DrawnPage], paragraphs: Sequence[Paragraph]) -> list[Caption]:
    """The captions in reading order. Converted text has only its opening headings."""
    if not pages:
        opening = [p for p in paragraphs[:_OPENING_PARAGRAPHS] if p.heading and len(p.text) < _LONGEST_TITLE]
        return [Caption(p.text, 1, _HEADING_SIZE, _MARGIN * (1 + i)) for i, p in enumerate(opening[:2])]
    sampled = enumerate(pages[:_SAMPLED_PAGES])
    return [caption for index, page in sampled for caption in _of_page(page, index)]
