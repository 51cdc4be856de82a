"""What became of every figure on a surface."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from itertools import takewhile

from ...schema.fields import Box
from ...schema.model import BOUNDS
from ..notation.text import CJK
from ..notation.vocabulary import Vocabulary
from .family import Family
from .figures import Look, Printed, shape_of, unit_in
from .landmarks import HEADER_GAP, SPECIFICATIONS, VALUE_ROLES, Header, Landmarks
from .matching import Figure, Site, match
from .plots import find_plots, is_stepped
from .surface import Phrase, Surface

_MARGIN = 0.06  # Of the page's height: running heads and feet stand within this of the edge.
_FOOT = 0.88  # Of the page's height: a page number stands lower than this.
_ROW_GAP = 4.5  # Line heights between two figures of one column, with a wrapped name or a group's title between.
_TITLE_REACH = 30.0  # Line heights under a title of ratings within which its list stands.
_CAPTION_LINES = 4.0  # Line heights above a table in which its title and the upper lines of its header stand.
_RANK_LINES = 3.5  # Line heights from the header of a table of gain ranks to its one row of ranges.
_SUMMARY_LINES = 15.0  # Line heights that a box of a part's main figures takes.
_COLUMN_SLACK = 0.5  # Line heights by which the figures of one column may miss each other.
_ROW_FIGURES = 5  # More figures than this in equal steps, with no word in their line, are a level axis.
_CATALOGUE_LINES, _CATALOGUE_COLUMNS = 5, 3  # The least of parts, and of figures for each.
_OPTION_COLUMNS = 10  # More figures than this after a part are its settings, whatever heads them.
_GRID_SIDE = 3  # Figures across and down that make a table without any other sign.
_LONGEST_ITEM = 70  # Characters of a list item's name; a longer text is a sentence.
_SURELY_SPECIFICATIONS = tuple(role for role in SPECIFICATIONS if role != "characteristics")
_REFERENCE = re.compile(r"\(?\d{1,2}(?:, ?\d{1,2})*\)?|\d{1,2}\.\d{1,2}")
_ITEM = re.compile(r"(?P<name>[^=]*?[^\d\s=~(+*×-])(?:: ?| )(?P<value>(?:V\w{1,4} ?)?[-+±]? ?\d.*?)[;。]?")
_RATING_RANGE = re.compile(r"-0\.[3-7] ?V? ?(?:~|to|到|至)|-[56]5 ?(?:°C)? ?(?:~|to|到|至)")
_QUANTITY = re.compile(r"[VITRCf](?:[A-Z_]{0,4}|[a-z]{1,2}(?<!yp))\b")
_SETTING_HEAD = re.compile(rf"{_QUANTITY.pattern}|\(m?[VA]\)")
_SENTENCE = re.compile(r"^[a-z]{3}|[^\d\s]\.$|。$|(?:@| at| is| be| of)\s*[-+]?\d[^(]*$|^\d\. ")
_BULLET = re.compile(r"[•●◆■▪►➢·\ufffd]")
_UNIT_IN_BRACKETS = re.compile(r"[(\[] ?([^()\[\]]{1,6}?) ?[)\]]")
_PAGE_NUMBER = re.compile(r"-? ?\d{1,3}(?: ?/ ?\d{1,3})? ?-?")
_DESIGNATOR = re.compile(r"[RCL][A-Z\d_, -]{1,8}")
_UNITS_LIKE_LETTERS = frozenset("ACFSWJ")
_WORDS = re.compile(rf"[A-Za-z][a-z]{{3}}|[{CJK}]{{2}}")
_NAME = re.compile(r"[^\W\d]{2}")


class Fate(StrEnum):
    """What became of a figure."""

    VALUE = "value"
    OTHER_PART = "another part's value"
    RESTATED = "a value that was read elsewhere"
    CONDITION = "condition, name or note"
    AXIS = "plot"
    DIMENSIONS = "dimensions"
    REGISTERS = "register map"
    COMPONENTS = "external components"
    PACKING = "ordering and packing"
    OTHER_MATTER = "under a title of other matter"
    FURNITURE = "page furniture"
    PROSE = "prose"
    LABEL = "label in no row or column"
    LEFT_OVER = "left over"


@dataclass(frozen=True, slots=True)
class Account:
    """One surface's figures. `fates` has those of phrases that look like values; any other is words.

    `taken` are the figures that are values, and `left_over` those that look like the chip's and are in no entry.
    """

    surface: Surface
    landmarks: Landmarks
    sites: Sequence[Site]
    taken: dict[Figure, Site]
    fates: dict[Phrase, Fate]
    left_over: Sequence[Figure]

    def figures(self) -> Iterator[tuple[Figure, Fate]]:
        """Every figure with its fate."""
        in_rows = {phrase for row in self.sites for phrase in row.phrases}
        left_over = set(self.left_over)
        for phrase in (phrase for line in self.surface.lines for phrase in line):
            words = Fate.CONDITION if phrase in in_rows else Fate.PROSE
            for figure in ((phrase, number) for number in phrase.shape.numbers):
                fate = self.fates.get(phrase, words)
                fate = words if fate is Fate.LEFT_OVER and figure not in left_over else fate
                yield figure, Fate.VALUE if figure in self.taken else fate


def _item_value(phrase: Phrase) -> int | None:
    """Where the value starts in `Supply voltage: -0.3 V to 7 V`."""
    item = _ITEM.fullmatch(phrase.text) if len(phrase.text) < 2 * _LONGEST_ITEM else None
    if item is None or len(item["name"]) > _LONGEST_ITEM or not _NAME.search(item["name"]):
        return None
    if _SENTENCE.search(phrase.text) or item["name"].count("(") != item["name"].count(")"):
        return None
    shape = shape_of(item["value"])
    return item.start("value") if shape.look is Look.VALUE and shape.unit else None


def _open_numbers(phrase: Phrase, taken: dict[Figure, Site]) -> list[Printed]:
    start = 0 if phrase.is_value or phrase.led else _item_value(phrase) or 0
    return [number for number in phrase.shape.numbers if number.start >= start and (phrase, number) not in taken]


class _Judge:
    """Decides on the figures that no entry stands for."""

    def __init__(
        self,
        landmarks: Landmarks,
        rows: Sequence[Site],
        taken: dict[Figure, Site],
        family: Family,
        vocabulary: Vocabulary,
    ) -> None:
        self._surface, self._landmarks, self._taken = landmarks.surface, landmarks, taken
        self._vocabulary, self._family = vocabulary, family
        self._rows: dict[Phrase, list[Site]] = {}
        for row in rows:
            for phrase in row.phrases:
                self._rows.setdefault(phrase, []).append(row)
        self._read = {phrase for phrase, _ in taken if phrase.is_value}
        self._columns: dict[Phrase, list[Phrase]] = {}

    def fate(self, phrase: Phrase) -> Fate:
        """The fate of a phrase that looks like a value."""
        headers = () if self._unit_after(phrase) else self._landmarks.headers
        if any(header.top < phrase.y < header.bottom and header.x0 < phrase.x < header.x1 for header in headers):
            return Fate.CONDITION
        if self._family.is_short_for_part(phrase.text) and not self._unit_after(phrase):
            return Fate.CONDITION
        if rows := self._rows.get(phrase):
            fate = self._in_row(phrase, rows)
            beside = (other for row in rows for other in row.phrases if other.is_value and not self._unit_after(phrase))
            if fate is Fate.LEFT_OVER and self._role(phrase) is None and any(map(self._parts_opening, beside)):
                return Fate.RESTATED  # A row of an option table: its other settings went into other entries.
            return Fate.AXIS if fate is Fate.LEFT_OVER and self.is_in_plot(phrase) else fate
        if self._is_furniture(phrase):
            return Fate.FURNITURE
        if self.is_in_plot(phrase):
            return Fate.AXIS
        if self._surface.lines[phrase.line][0].text.endswith("="):
            return Fate.PROSE
        if listed := self._in_part_row(phrase):
            return listed
        if self._is_row(phrase) or self._is_listed(phrase) or self._is_in_grid(phrase):
            return self._summary(phrase) or self._aside(phrase) or Fate.LEFT_OVER
        if self._is_among_values(phrase):
            return Fate.AXIS if self._is_on_axis(phrase) else self._aside(phrase) or Fate.LEFT_OVER
        return Fate.LABEL

    def follows_left_overs(self, phrase: Phrase, fates: dict[Phrase, Fate]) -> bool:
        """One of several figures in a line, under or over others that were left: a row of the same table."""
        is_row = sum(p.is_value for p in self._surface.lines[phrase.line]) >= _GRID_SIDE
        return is_row and any(fates.get(other) is Fate.LEFT_OVER for other in self._column(phrase))

    def item_fate(self, phrase: Phrase) -> Fate | None:
        """The fate of the value that ends a line of a list of ratings; None for any other text."""
        if phrase.led and not _REFERENCE.fullmatch(phrase.text):
            lost = _open_numbers(phrase, self._taken) == list(phrase.shape.numbers) and phrase not in self._rows
            return Fate.LEFT_OVER if lost and self._is_under_ratings(phrase) else None
        if phrase in self._rows or not self._is_under_ratings(phrase) or _item_value(phrase) is None:
            return None
        return None if self._landmarks.table_header(phrase) or self._is_furniture(phrase) else Fate.LEFT_OVER

    def _in_row(self, phrase: Phrase, rows: Sequence[Site]) -> Fate:
        """In a row that was read, only what stands in a column of values was meant as one."""
        if any(row.supports and not row.entries for row in rows):
            return Fate.OTHER_PART
        said = set().union(*(row.said() for row in rows))
        is_said = all(number.digits & said for number in _open_numbers(phrase, self._taken))
        if phrase in self._read:
            return Fate.CONDITION if is_said else Fate.LEFT_OVER
        if is_said and (self._is_crowded_out(phrase) or self._is_setting(phrase, rows)):
            return Fate.CONDITION
        role = self._role(phrase)
        if role in VALUE_ROLES or (role is None and self._stands_with_values(phrase, rows, is_said)):
            return Fate.LEFT_OVER
        return Fate.CONDITION

    def _is_crowded_out(self, phrase: Phrase) -> bool:
        """The heading nearest to it is another column's: it has a value of its own, or stands clear of it."""
        heading = self._landmarks.heading_over(phrase)
        if heading is None or heading.phrase.overlaps(phrase, phrase.height):
            return False
        return heading.role not in (None, "unit")

    def _stands_with_values(self, phrase: Phrase, rows: Sequence[Site], is_said: bool) -> bool:
        """Under no known heading: in a column that values were read from, or in one beside the row's values."""
        line = self._surface.lines[phrase.line]
        following = line[line.index(phrase) + 1 :][:1]
        if self._is_under_missing_bound(phrase):
            return True
        if self._is_past_unit(phrase, rows) or any(p.shape.look is Look.TEXT and is_said for p in following):
            return False
        if self._shares_column_with_values(phrase):
            return True
        values = [p for row in rows for p, _ in row.values]
        if phrase.shape.unit:
            units = {entry.unit for row in rows for entry in row.entries}
            return phrase.shape.unit.base in units and any(p.shape.unit for p in values)
        if values and phrase.x > min(p.x for p in values):
            return True
        if any(p.shape.look is Look.TEXT for p in following):
            return False
        header = self._landmarks.header_over(phrase)
        return (
            not is_said
            or not values
            or (header is not None and not header.has("min") and len(phrase.shape.numbers) == 1)
        )

    def _is_under_missing_bound(self, phrase: Phrase) -> bool:
        """Under an unknown word that stands where the header's missing `min` would."""
        header = self._landmarks.table_header(phrase)
        if header is None or header.has("min") or not header.has("typ", "max"):
            return False
        heading = header.over(phrase.x).phrase
        following = min(
            (h for h in header.headings if h.phrase.x0 > heading.x1), key=lambda h: h.phrase.x, default=None
        )
        is_word = heading.text.rstrip(".").isalpha() and not _QUANTITY.match(heading.text)
        return is_word and heading.overlaps(phrase) and following is not None and following.role in ("typ", "max")

    def _is_right_under_bound(self, phrase: Phrase) -> bool:
        """Under `min`, `typ` or `max` itself a figure is a value, even if a condition has the same number."""
        heading = self._landmarks.heading_over(phrase)
        return heading is not None and heading.role in BOUNDS and heading.phrase.overlaps(phrase, phrase.height)

    def _is_setting(self, phrase: Phrase, rows: Sequence[Site]) -> bool:
        """A figure in a column of its own for a test condition, which the entry gives as `VDD = 15 V`."""
        if self._is_right_under_bound(phrase) and not self._parts_opening(phrase):
            return False
        header, values = self._landmarks.table_header(phrase), [p.x for row in rows for p, _ in row.values]
        is_before_values = bool(values) and phrase.x < min(values)
        is_headed = header is None or header.has("min") or _SETTING_HEAD.match(header.over(phrase.x).phrase.text)
        if not (is_before_values and is_headed) and not self._parts_opening(phrase):
            return False
        setting = re.compile(rf"= ?[<>≤≥]? ?[-+]?{re.escape(phrase.shape.numbers[0].text)}(?![\d.])")
        return any(setting.search(text) for row in rows for entry in row.entries for text in entry.conditions)

    def _shares_column_with_values(self, phrase: Phrase) -> bool:
        has_unit = phrase.shape.unit is not None
        return any(p in self._read and (p.shape.unit is not None) == has_unit for p in self._column(phrase))

    def _is_past_unit(self, phrase: Phrase, rows: Sequence[Site]) -> bool:
        """Notes, figures and test circuits are numbered in a column after the unit."""
        header = self._landmarks.table_header(next((p for row in rows for p, _ in row.values), phrase))
        last = [h.phrase.x for h in header.headings if h.role == "unit" or h.role in VALUE_ROLES] if header else []
        if header and header.has("unit") and header.has(*VALUE_ROLES) and header.over(max(last)).role == "unit":
            return phrase.x0 > max(last)
        line = self._surface.lines[phrase.line]
        index = line.index(phrase)
        return index > 1 and line[index - 1].shape.look is Look.UNIT and bool(_REFERENCE.fullmatch(phrase.text))

    def _role(self, phrase: Phrase) -> str | None:
        heading = self._landmarks.heading_over(phrase)
        return heading.role if heading and heading.role != "unit" else None  # No figure is a unit: it only stands near.

    def _is_furniture(self, phrase: Phrase) -> bool:
        """In the margin and in no row with a unit; or a page number under everything else."""
        page = self._surface.page
        if page is None or self._unit_after(phrase):
            return False
        is_last = phrase.y > _FOOT * page.height and phrase.y > self._surface.lines[-1][0].y - 2 * phrase.height
        numbers_page = is_last and bool(_PAGE_NUMBER.fullmatch(phrase.text))
        return numbers_page or not _MARGIN < phrase.y / page.height < 1 - _MARGIN

    @cached_property
    def _plots(self) -> list[Box]:
        return find_plots(self._surface)

    def is_in_plot(self, phrase: Phrase) -> bool:
        """Whether the phrase is a tick or a curve's label."""
        line = self._surface.lines[phrase.line]
        if self._surface.page and len(line) > _ROW_FIGURES and all(p.is_value for p in line) and is_stepped(line):
            return True
        inside = any(x0 < phrase.x < x1 and top < phrase.y < bottom for x0, top, x1, bottom in self._plots)
        return inside and not phrase.led and not self._landmarks.table_header(phrase)

    def _column(self, phrase: Phrase) -> list[Phrase]:
        """The values and dashes that stand under each other with the phrase, from top to bottom."""
        if phrase not in self._columns:
            column = [*reversed(self._run(phrase, -1)), phrase, *self._run(phrase, 1)]
            self._columns.update((member, column) for member in column if member not in self._columns)
        return self._columns[phrase]

    def _run(self, phrase: Phrase, step: int) -> list[Phrase]:
        lines, found, last = self._surface.lines, [], phrase
        slack, gap = _COLUMN_SLACK * phrase.height, _ROW_GAP * phrase.height
        for index in range(phrase.line + step, len(lines) if step > 0 else -1, step):
            if abs(lines[index][0].y - last.y) > gap:
                break
            other = next((p for p in lines[index] if p.overlaps(phrase, slack)), None)
            if other and other.shape.look not in (Look.VALUE, Look.BLANK):
                break
            if other:
                found.append(last := other)
        return found

    def _has_name(self, phrase: Phrase) -> bool:
        """Words stand to its left, in its line or in one that it is centred on."""
        near = self._surface.between(phrase.top - phrase.height, phrase.bottom + phrase.height)
        return any(p.x1 <= phrase.x0 and p.shape.look is Look.TEXT and _NAME.search(p.text) for p in near)

    def _unit_after(self, phrase: Phrase) -> Phrase | None:
        """The unit that closes the phrase's line, or one that this line shares with the next."""
        line = self._surface.lines[phrase.line]
        closing = next((p for p in line[line.index(phrase) + 1 :] if p.shape.look in (Look.UNIT, Look.TEXT)), None)
        if closing is None and phrase.shape.unit is None:
            near = self._surface.between(phrase.y - phrase.height, phrase.y + phrase.height)
            closing = next((p for p in near if p.shape.look is Look.UNIT and p.x0 > line[-1].x1), None)
        return closing if closing and closing.shape.look is Look.UNIT else None

    def _is_row(self, phrase: Phrase) -> bool:
        """A name, figures and a unit. For a single figure, it takes a header, a title or another such line near."""
        unit = self._unit_after(phrase)
        if unit is None or not self._has_name(phrase):
            return False
        if (role := self._role(phrase)) is not None:
            return role in VALUE_ROLES
        line = self._surface.lines[phrase.line]
        if sum(p.is_value for p in line) > 1 and _WORDS.search(line[0].text) and line[-1] is unit:
            return True
        reach = _ROW_GAP * phrase.height
        others = (p for p in self._surface.between(phrase.y - reach, phrase.y + reach) if p.line != phrase.line)
        units = [p.text for p in others if p.shape.look is Look.UNIT and self._surface.lines_up(p, unit)]
        if _UNITS_LIKE_LETTERS.issuperset([unit.text, *units]):  # Pins are called A, C and S too.
            header = self._landmarks.table_header(phrase)
            return header is not None and header.over(unit.x).role == "unit"
        return bool(units) or self._is_under(phrase, SPECIFICATIONS) or self._landmarks.table_header(phrase) is not None

    def _is_under(self, phrase: Phrase, roles: Sequence[str]) -> bool:
        title = self._landmarks.title_over(phrase)
        return bool(title and title.role in roles and phrase.y - title.phrase.y < _TITLE_REACH * phrase.height)

    def _is_under_ratings(self, phrase: Phrase) -> bool:
        return self._is_under(phrase, ("absolute_maximum", "recommended"))

    def _is_listed(self, phrase: Phrase) -> bool:
        """A value with its unit at the end of a row of dots, or after a name under a title of specifications."""
        if phrase.shape.unit is None:
            return False
        if phrase.led or (_RATING_RANGE.match(phrase.text) and self._has_name(phrase)):
            return True
        role = self._role(phrase)
        if role is not None:
            return role in VALUE_ROLES and self._is_among_values(phrase)
        in_column = sum(bool(other.shape.unit) for other in self._column(phrase)) > 1 or not self._surface.page
        return in_column and self._is_under(phrase, _SURELY_SPECIFICATIONS) and self._has_name(phrase)

    def _is_on_axis(self, phrase: Phrase) -> bool:
        line = [p for p in self._surface.lines[phrase.line] if p.is_value]
        if self._surface.page is None or (self._role(phrase) in VALUE_ROLES and self._landmarks.table_header(phrase)):
            return False
        return is_stepped(line) or is_stepped(self._column(phrase))

    def _is_among_values(self, phrase: Phrase) -> bool:
        """In a column of values: one that others were read from, or one headed so in a table with units."""
        role = self._role(phrase)
        if role in (None, *VALUE_ROLES) and any(other in self._read for other in self._column(phrase)):
            return True
        header = self._landmarks.table_header(phrase) if role in (None, *VALUE_ROLES) else None
        if header is None:
            return False
        if role is None:
            return header.has("unit") and not header.has(*VALUE_ROLES) and phrase.shape.unit is None
        reach = HEADER_GAP * phrase.height
        near = self._surface.within((header.x0, max(header.top, phrase.y - reach), header.x1 + reach, phrase.y + reach))
        named = (p for p in near if p.text not in _UNITS_LIKE_LETTERS or p.x > phrase.x)
        return any(p.shape.unit or self._names_unit(p) for p in named)

    @staticmethod
    def _names_unit(phrase: Phrase) -> bool:
        return any(unit_in(text) for text in _UNIT_IN_BRACKETS.findall(phrase.text))

    def _parts_opening(self, phrase: Phrase) -> list[str]:
        """The family's part numbers with which the phrase's line begins, unless it is a row that ends in a unit."""
        if self._unit_after(phrase):
            return []
        opening = takewhile(lambda p: not p.is_value, self._surface.lines[phrase.line][:2])
        return [name for p in opening for name in self._family.relatives_in(p.text)]

    def _in_part_row(self, phrase: Phrase) -> Fate | None:
        """A row that begins with a part's number, in a column headed by a unit. None for any other."""
        line = self._surface.lines[phrase.line]
        values = [p for p in line if p.is_value]
        names = self._parts_opening(phrase)
        if not names or phrase.led or len(values) <= 1 or self._shares_column_with_values(phrase):
            return None
        if self._is_lost_catalogue:
            return Fate.LEFT_OVER
        if not any(map(self._family.includes, names)):
            return Fate.OTHER_PART
        if any(phrase.shape.numbers[0].digits & self._family.figures(name) for name in names):
            return Fate.RESTATED
        heads = (phrase, *self._above(self._column(phrase)[0]))
        is_measured = len(values) > _OPTION_COLUMNS or any(p.shape.unit or self._names_unit(p) for p in heads)
        return (self._aside(phrase) or Fate.LEFT_OVER) if is_measured else None

    @cached_property
    def _is_lost_catalogue(self) -> bool:
        """Many lines of figures for relatives that got no set are no list of related products, but an unread table."""
        lines = (line for line in self._surface.lines if sum(p.is_value for p in line) >= _CATALOGUE_COLUMNS)
        lines = (line for line in lines if not any(p in self._rows for p in line))
        openings = (self._parts_opening(next(p for p in line if p.is_value)) for line in lines)
        return sum(bool(names) and not any(map(self._family.includes, names)) for names in openings) >= _CATALOGUE_LINES

    def _is_in_grid(self, phrase: Phrase) -> bool:
        """Times in rows and columns, each with its unit: a family's delays, unless a part's were read from there."""

        def times(phrases: Sequence[Phrase]) -> list[Phrase]:
            return [p for p in phrases if p.is_value and p.shape.unit and p.shape.unit.base == "s"]

        if not times([phrase]) or len(times(self._surface.lines[phrase.line])) < _GRID_SIDE:
            return False
        column = times(self._column(phrase))
        return len(column) >= _GRID_SIDE and not any(p in self._rows or self._family.has(p.shape) for p in column)

    def _above(self, phrase: Phrase) -> list[Phrase]:
        top = phrase.top - _CAPTION_LINES * phrase.height
        return self._surface.within((phrase.x0 - phrase.height, top, phrase.x1 + phrase.height, phrase.top))

    def _summary(self, phrase: Phrase) -> Fate | None:
        """The first page boasts of values in bullets, or boxes a few that the tables give again."""
        if self._landmarks.table_header(phrase) or self._is_under(phrase, _SURELY_SPECIFICATIONS):
            return None
        line = self._surface.lines[phrase.line]
        if _BULLET.match(line[0].text) and self._is_under(phrase, ("prose",)):
            return Fate.PROSE
        unit = self._unit_after(phrase)
        is_front = self._surface.page is not None and self._surface.page.number == 1
        shape = phrase.shape._replace(unit=unit.shape.unit) if unit else phrase.shape
        return Fate.RESTATED if is_front and self._family.has(shape) else None

    def _is_under_summary(self, phrase: Phrase) -> bool:
        """The nearest heading above says that the table sums up others."""
        title = self._landmarks.title_over(phrase)
        top = max(phrase.y - _SUMMARY_LINES * phrase.height, title.phrase.top if title else 0.0)
        above = (p for p in self._surface.between(top, phrase.top) if p.x0 < phrase.x and not p.shape.numbers)
        return any(self._vocabulary["summaries"].whole(p.text) for p in above)

    def _is_component(self, phrase: Phrase) -> bool:
        """`R1 | 100 | 330 | Ω`, under no title of specifications."""
        line = self._surface.lines[phrase.line]
        passive = any(p.shape.unit and p.shape.unit.base in ("ohm", "F", "H") for p in line)
        title, header = self._landmarks.title_over(phrase), self._landmarks.table_header(phrase)
        is_tested = (title and title.role in _SURELY_SPECIFICATIONS) or (header and header.has("conditions"))
        return passive and bool(_DESIGNATOR.fullmatch(line[0].text)) and not is_tested

    def _aside(self, phrase: Phrase) -> Fate | None:
        """The reason why a table's figures are not the chip's specifications, from its header or its title."""
        above = self._surface.between(phrase.y - _RANK_LINES * phrase.height, phrase.top)
        if any(self._vocabulary["ranks"].whole(p.text) for p in above):
            return Fate.OTHER_PART
        if self._is_under_summary(phrase):
            return Fate.RESTATED
        if any(other in self._read for other in self._column(phrase)):
            return None
        if self._is_component(phrase):
            return Fate.COMPONENTS
        header, title = self._landmarks.table_header(phrase), self._landmarks.title_over(phrase)
        top = header.top if header else self._column(phrase)[0].top
        bottom = header.bottom if header else top
        if not (title and title.role in SPECIFICATIONS and top - title.phrase.y < HEADER_GAP * phrase.height):
            caption = self._surface.between(top - _CAPTION_LINES * phrase.height, bottom)
            for text in (p.text for p in caption if len(p.text) < _LONGEST_ITEM):
                if found := self._vocabulary["asides"].found(text):
                    return Fate[found[0].upper()]
        if title and title.role == "other" and not phrase.led:
            is_chips = header and header.has("unit") and header.has("conditions") and header.has("symbol", "name")
            return None if is_chips else Fate.OTHER_MATTER
        return None


def draw_up(
    surface: Surface, rows: Sequence[Site], family: Family, vocabulary: Vocabulary, last: Header | None
) -> Account:
    """The account of a surface, from which `rows` are said to have been read. `last` is the header that may run on."""
    landmarks, taken = Landmarks(surface, vocabulary, last), match(rows, surface)
    judge = _Judge(landmarks, rows, taken, family, vocabulary)
    fates: dict[Phrase, Fate] = {}
    for phrase in (phrase for line in surface.lines for phrase in line if phrase.shape.numbers):
        if not phrase.is_value:
            if fate := judge.item_fate(phrase):
                fates[phrase] = fate
        elif any((phrase, number) not in taken for number in phrase.shape.numbers):
            fates[phrase] = judge.fate(phrase)
        elif not landmarks.headers and judge.is_in_plot(phrase):
            fates[phrase] = Fate.AXIS
    if Fate.LEFT_OVER in fates.values():
        fates |= {p: Fate.LEFT_OVER for p in fates if fates[p] is Fate.LABEL and judge.follows_left_overs(p, fates)}
    left = (phrase for phrase, fate in fates.items() if fate is Fate.LEFT_OVER)
    return Account(surface, landmarks, rows, taken, fates, [(p, n) for p in left for n in _open_numbers(p, taken)])
