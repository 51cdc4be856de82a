"""What stands around a figure: its header, its column, its name, its unit, and the rows that were read."""

import re
from collections.abc import Sequence
from functools import cached_property
from itertools import takewhile

from ...schema.fields import Box
from ..notation.vocabulary import Vocabulary
from .family import Family
from .figures import Look, Printed, shape_of
from .landmarks import SPECIFICATIONS, Landmarks
from .matching import Figure, Site
from .plots import find_plots, is_stepped
from .surface import Phrase

_MARGIN = 0.06  # Of the page's height: running heads and feet stand within this of the edge.
_FOOT = 0.88  # Of the page's height: a page number stands lower than this.
ROW_GAP = 4.5  # Line heights between two figures of one column, with a wrapped name or a group's title between.
_TITLE_REACH = 30.0  # Line heights under a title of ratings within which its list stands.
CAPTION_LINES = 4.0  # Line heights above a table in which its title and the upper lines of its header stand.
_COLUMN_SLACK = 0.5  # Line heights by which the figures of one column may miss each other.
_ROW_FIGURES = 5  # More figures than this in equal steps, with no word in their line, are a level axis.
_CATALOGUE_LINES, _CATALOGUE_COLUMNS = 5, 3  # The least of parts, and of figures for each.
LONGEST_ITEM = 70  # Characters of a list item's name; a longer text is a sentence.
SURELY_SPECIFICATIONS = tuple(role for role in SPECIFICATIONS if role != "characteristics")
REFERENCE = re.compile(r"\(?\d{1,2}(?:, ?\d{1,2})*\)?|\d{1,2}\.\d{1,2}")
_ITEM = re.compile(r"(?P<name>[^=]*?[^\d\s=~(+*×-])(?:: ?| )(?P<value>(?:V\w{1,4} ?)?[-+±]? ?\d.*?)[;。]?")
_SENTENCE = re.compile(r"^[a-z]{3}|[^\d\s]\.$|。$|(?:@| at| is| be| of)\s*[-+]?\d[^(]*$|^\d\. ")
_PAGE_NUMBER = re.compile(r"-? ?\d{1,3}(?: ?/ ?\d{1,3})? ?-?")
_NAME = re.compile(r"[^\W\d]{2}")


def item_value(phrase: Phrase) -> int | None:
    """Where the value starts in `Supply voltage: -0.3 V to 7 V`."""
    item = _ITEM.fullmatch(phrase.text) if len(phrase.text) < 2 * LONGEST_ITEM else None
    if item is None or len(item["name"]) > LONGEST_ITEM or not _NAME.search(item["name"]):
        return None
    if _SENTENCE.search(phrase.text) or item["name"].count("(") != item["name"].count(")"):
        return None
    shape = shape_of(item["value"])
    return item.start("value") if shape.look is Look.VALUE and shape.unit else None


class Surroundings:
    """One surface, with the `rows` that were read from each phrase, and the phrases whose values were `read`."""

    def __init__(
        self,
        landmarks: Landmarks,
        rows: Sequence[Site],
        taken: dict[Figure, Site],
        family: Family,
        vocabulary: Vocabulary,
    ) -> None:
        self.surface, self.landmarks, self.taken = landmarks.surface, landmarks, taken
        self.vocabulary, self.family = vocabulary, family
        self.rows: dict[Phrase, list[Site]] = {}
        for row in rows:
            for phrase in row.phrases:
                self.rows.setdefault(phrase, []).append(row)
        self.read = {phrase for phrase, _ in taken if phrase.is_value}
        self._columns: dict[Phrase, list[Phrase]] = {}

    def open_numbers(self, phrase: Phrase) -> list[Printed]:
        """The phrase's figures that may be values, and are in no entry."""
        start = 0 if phrase.is_value or phrase.led else item_value(phrase) or 0
        return [n for n in phrase.shape.numbers if n.start >= start and (phrase, n) not in self.taken]

    def role(self, phrase: Phrase) -> str | None:
        heading = self.landmarks.heading_over(phrase)
        return heading.role if heading and heading.role != "unit" else None  # No figure is a unit: it only stands near.

    def is_furniture(self, phrase: Phrase) -> bool:
        """In the margin and in no row with a unit; or a page number under everything else."""
        page = self.surface.page
        if page is None or self.unit_after(phrase):
            return False
        is_last = phrase.y > _FOOT * page.height and phrase.y > self.surface.lines[-1][0].y - 2 * phrase.height
        numbers_page = is_last and bool(_PAGE_NUMBER.fullmatch(phrase.text))
        return numbers_page or not _MARGIN < phrase.y / page.height < 1 - _MARGIN

    @cached_property
    def _plots(self) -> list[Box]:
        return find_plots(self.surface)

    def is_in_plot(self, phrase: Phrase) -> bool:
        """Whether the phrase is a tick or a curve's label."""
        line = self.surface.lines[phrase.line]
        if self.surface.page and len(line) > _ROW_FIGURES and all(p.is_value for p in line) and is_stepped(line):
            return True
        inside = any(x0 < phrase.x < x1 and top < phrase.y < bottom for x0, top, x1, bottom in self._plots)
        return inside and not phrase.led and not self.landmarks.table_header(phrase)

    def column(self, phrase: Phrase) -> list[Phrase]:
        """The values and dashes that stand under each other with the phrase, from top to bottom."""
        if phrase not in self._columns:
            column = [*reversed(self._run(phrase, -1)), phrase, *self._run(phrase, 1)]
            self._columns.update((member, column) for member in column if member not in self._columns)
        return self._columns[phrase]

    def _run(self, phrase: Phrase, step: int) -> list[Phrase]:
        lines, found, last = self.surface.lines, [], phrase
        slack, gap = _COLUMN_SLACK * phrase.height, ROW_GAP * phrase.height
        for index in range(phrase.line + step, len(lines) if step > 0 else -1, step):
            if abs(lines[index][0].y - last.y) > gap:
                break
            other = next((p for p in lines[index] if p.overlaps(phrase, slack)), None)
            if other and other.shape.look not in (Look.VALUE, Look.BLANK):
                break
            if other:
                found.append(last := other)
        return found

    def has_name(self, phrase: Phrase) -> bool:
        """Words stand to its left, in its line or in one that it is centred on."""
        near = self.surface.between(phrase.top - phrase.height, phrase.bottom + phrase.height)
        return any(p.x1 <= phrase.x0 and p.shape.look is Look.TEXT and _NAME.search(p.text) for p in near)

    def unit_after(self, phrase: Phrase) -> Phrase | None:
        """The unit that closes the phrase's line, or one that this line shares with the next."""
        line = self.surface.lines[phrase.line]
        closing = next((p for p in line[line.index(phrase) + 1 :] if p.shape.look in (Look.UNIT, Look.TEXT)), None)
        if closing is None and phrase.shape.unit is None:
            near = self.surface.between(phrase.y - phrase.height, phrase.y + phrase.height)
            closing = next((p for p in near if p.shape.look is Look.UNIT and p.x0 > line[-1].x1), None)
        return closing if closing and closing.shape.look is Look.UNIT else None

    def is_under(self, phrase: Phrase, roles: Sequence[str]) -> bool:
        title = self.landmarks.title_over(phrase)
        return bool(title and title.role in roles and phrase.y - title.phrase.y < _TITLE_REACH * phrase.height)

    def is_under_ratings(self, phrase: Phrase) -> bool:
        return self.is_under(phrase, ("absolute_maximum", "recommended"))

    def parts_opening(self, phrase: Phrase) -> list[str]:
        """The family's part numbers with which the phrase's line begins, unless it is a row that ends in a unit."""
        if self.unit_after(phrase):
            return []
        opening = takewhile(lambda p: not p.is_value, self.surface.lines[phrase.line][:2])
        return [name for p in opening for name in self.family.relatives_in(p.text)]

    def above(self, phrase: Phrase) -> list[Phrase]:
        top = phrase.top - CAPTION_LINES * phrase.height
        return self.surface.within((phrase.x0 - phrase.height, top, phrase.x1 + phrase.height, phrase.top))

    def shares_column_with_values(self, phrase: Phrase) -> bool:
        has_unit = phrase.shape.unit is not None
        return any(p in self.read and (p.shape.unit is not None) == has_unit for p in self.column(phrase))

    @cached_property
    def is_lost_catalogue(self) -> bool:
        """Many lines of figures for relatives that got no set are no list of related products, but an unread table."""
        lines = (line for line in self.surface.lines if sum(p.is_value for p in line) >= _CATALOGUE_COLUMNS)
        lines = (line for line in lines if not any(p in self.rows for p in line))
        openings = (self.parts_opening(next(p for p in line if p.is_value)) for line in lines)
        return sum(bool(names) and not any(map(self.family.includes, names)) for names in openings) >= _CATALOGUE_LINES
