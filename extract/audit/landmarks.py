"""What tells a person where specifications stand: titles, and the header words over columns."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from ..notation.vocabulary import Vocabulary
from .figures import Look
from .surface import Phrase, Surface

BOUND_ROLES = ("min", "typ", "max")
VALUE_ROLES = (*BOUND_ROLES, "value", "tolerance")
SPECIFICATIONS = ("absolute_maximum", "recommended", "esd", "thermal", "electrical", "characteristics")
_GROUP_TITLES = ("esd", "thermal", "electrical", "characteristics")  # These may also head rows within a table.
_TITLE_ORDER = ("other", *SPECIFICATIONS, "pins", "prose")

HEADER_GAP = 7.0  # Line heights from a header to its first figures, with a group's title and a tall row between.
_LONGEST_HEADER = 26  # Characters of one column's header.
_SHORTEST_TITLE = 6  # Latin characters; shorter phrases are symbols and labels.
_LONGEST_TITLE = 60  # Characters of a title, without its conditions; a Chinese character counts as two.
_HEADER_LINES = 1.7  # Line heights above and below a value header in which the rest of its header row stands.
_BEFORE_TITLE = re.compile(r"^\W*(?:(?i:table)|表)? ?[\d.-]* ?")
_AFTER_TITLE = re.compile(r"[(,:@]| (?i:at|over|unless) | T[AaCcJj]\w* ?=")
_CAPTION = re.compile(r"(?:Table|TABLE|表) ?\d")
_NO_TITLE = re.compile(
    r"。|[a-z]{3}\. [A-Z]|^(?:[a-z]{2}|Fig|图|See |Over |Under |Refer |Stress|Note|Exposure|注|超)|[a-z]\.$"
)
_STATES_VALUE = re.compile(r"^[^(]*: ?[-+±]?\d")


@dataclass(frozen=True, slots=True)
class Title:
    """A line that announces a section. `roles` are groups of the vocabulary's titles, the deciding one first."""

    roles: tuple[str, ...]
    phrase: Phrase

    @property
    def role(self) -> str:
        return self.roles[0]


@dataclass(frozen=True, slots=True)
class Heading:
    """The words over one column; `role` is None for words that are not known."""

    role: str | None
    phrase: Phrase


@dataclass(frozen=True, slots=True)
class Header:
    """A row of headings, of which at least one is over values or units. A `resumed` one is the last page's."""

    headings: tuple[Heading, ...]
    top: float
    bottom: float
    x0: float
    x1: float
    resumed: bool = False

    def over(self, x: float) -> Heading:
        """The heading nearest to `x`; of two that stand over each other, the lower."""
        return min(self.headings, key=lambda heading: abs(heading.phrase.x - x) - heading.phrase.y / 2)

    def has(self, *roles: str) -> bool:
        """Whether any heading has one of the roles."""
        return any(heading.role in roles for heading in self.headings)


@lru_cache(maxsize=4096)
def _title_roles(text: str, vocabulary: Vocabulary) -> tuple[str, ...]:
    head = _AFTER_TITLE.split(_BEFORE_TITLE.sub("", text[: 2 * _LONGEST_TITLE]), maxsplit=1)[0]
    if len(head) * (1 if head.isascii() else 2) > _LONGEST_TITLE or _NO_TITLE.search(head) or _STATES_VALUE.match(text):
        return ()
    found = vocabulary["titles"].found(head)
    return tuple(role for role in _TITLE_ORDER if role in found)


@lru_cache(maxsize=4096)
def _header_roles(text: str, vocabulary: Vocabulary) -> tuple[str, ...]:
    """The role of a heading, or of each word where narrow columns have run together: `MIN TYP MAX`."""
    headers = vocabulary["headers"]
    if role := headers.whole(text):
        return (role,)
    roles = []
    for word in text.split() if " " in text else ():
        if (role := headers.whole(word)) not in (*VALUE_ROLES, "unit"):
            return ()
        roles.append(str(role))
    return tuple(roles)


def _headings(phrase: Phrase, vocabulary: Vocabulary) -> Iterator[Heading]:
    roles = _header_roles(phrase.text, vocabulary) if len(phrase.text) <= _LONGEST_HEADER else ()
    if len(roles) <= 1:
        yield Heading(roles[0] if roles else None, phrase)
        return
    for role, word in zip(roles, re.finditer(r"\S+", phrase.text), strict=True):
        x0, x1 = phrase.x_at(word.start()), phrase.x_at(word.end())
        yield Heading(role, Phrase(word[0], x0, phrase.top, x1, phrase.bottom, phrase.shape, phrase.line))


def _is_row(line: Sequence[Phrase]) -> bool:
    """Figures and a unit: a `Max.` in such a line is that row's own."""
    return any(p.is_value for p in line) and any(p.shape.look is Look.UNIT for p in line)


def _header_at(surface: Surface, line: Sequence[Phrase], vocabulary: Vocabulary) -> Header | None:
    short = (p.text for p in line if not p.is_value and len(p.text) <= _LONGEST_HEADER)
    if _is_row(line) or not any(_header_roles(text, vocabulary) for text in short):
        return None
    own = [h for phrase in line if phrase.shape.look is not Look.VALUE for h in _headings(phrase, vocabulary)]
    anchors = [h.phrase for h in own if h.role in VALUE_ROLES or h.role == "unit"]
    if not anchors:
        return None
    first = anchors[0]
    reach = _HEADER_LINES * first.height if surface.page else 0.0
    beside = [p for p in surface.between(first.y - reach, first.y + reach) if p.line != first.line and not p.is_value]
    known = [h for phrase in beside for h in _headings(phrase, vocabulary) if h.role]
    headings = [*own, *(Heading(None, p) for p in line if p.is_value), *known]
    named = [h.phrase for h in headings if h.role]
    if len({h.role for h in headings if h.role}) <= 1:
        return None
    if all(h.role in BOUND_ROLES for h in headings if h.role) and len({h.role for h in own if h.role}) <= 1:
        return None  # Curves are labelled Min. and Max. too.
    top, bottom = min(p.top for p in named), max(p.bottom for p in named)
    return Header(tuple(headings), top, bottom, min(p.x0 for p in named), max(p.x1 for p in named))


class Landmarks:
    """A surface's titles, headers and numbered captions. `last` is the last header of the page before."""

    def __init__(self, surface: Surface, vocabulary: Vocabulary, last: Header | None = None) -> None:
        self.surface = surface
        self.titles: list[Title] = []
        self.captions = [line[0] for line in surface.lines if _CAPTION.match(line[0].text)]
        self.headers: list[Header] = []
        for line in surface.lines:
            header = _header_at(surface, line, vocabulary) if len(line) > 1 or not line[0].shape.numbers else None
            if header:
                self._add(header)
            elif not any(phrase.led or phrase.shape.look is Look.UNIT for phrase in line[1:2]):
                self.titles += self._titles_in(line, vocabulary)
        if last and (resumed := self._resumed(last)):
            self.headers.insert(0, resumed)
        self._ends: dict[int, float] = {}
        self._over: dict[Phrase, Header | None] = {}
        self._title_heights = [title.phrase.top for title in self.titles]
        self._header_heights = [header.top for header in self.headers]

    def _resumed(self, header: Header) -> Header | None:
        """The header once more, where the page opens with units right under its heading for them."""
        marks = [*(h.top for h in self.headers), *(t.phrase.top for t in self.titles if t.role not in _GROUP_TITLES)]
        opening = self.surface.between(0.0, min(marks, default=float("inf")))
        units = [phrase for phrase in opening if phrase.shape.look is Look.UNIT]
        headings = [heading.phrase for heading in header.headings if heading.role == "unit"]
        under = [unit for unit in units if any(h.x0 - unit.height / 2 < unit.x < h.x1 for h in headings)]
        if not under or len(under) <= len(units) / 2:
            return None
        top = under[0].top - (HEADER_GAP / 2) * under[0].height
        return replace(header, top=top, bottom=top, resumed=True)

    def _add(self, header: Header) -> None:
        """Of two lines of one header row, the one with the bounds is kept."""
        if self.headers and header.top < self.headers[-1].bottom - 1:
            self.headers[-1] = max(self.headers[-1], header, key=lambda h: (h.has(*BOUND_ROLES), len(h.headings)))
        else:
            self.headers.append(header)

    @staticmethod
    def _titles_in(line: Sequence[Phrase], vocabulary: Vocabulary) -> Iterator[Title]:
        for index, phrase in enumerate(line):
            if phrase.shape.look is not Look.TEXT or (phrase.text.isascii() and len(phrase.text) < _SHORTEST_TITLE):
                continue
            is_row_name = any(p.is_value or p.led for p in line[index + 1 : index + 4])
            if not is_row_name and (roles := _title_roles(phrase.text, vocabulary)):
                yield Title(roles, phrase)

    def title_over(self, phrase: Phrase) -> Title | None:
        """The nearest title above that does not stand in a column further right."""
        above = self.titles[: bisect_right(self._title_heights, phrase.y)]
        return next((title for title in reversed(above) if title.phrase.x0 < phrase.x1), None)

    def heading_over(self, phrase: Phrase) -> Heading | None:
        """The heading of the column that the phrase stands in."""
        header = self.table_header(phrase)
        return header.over(phrase.x) if header else None

    def header_over(self, phrase: Phrase) -> Header | None:
        """The nearest header above that reaches over the phrase, unless another table's title stands between."""
        if phrase not in self._over:
            self._over[phrase] = self._find_header(phrase)
        return self._over[phrase]

    def table_header(self, phrase: Phrase) -> Header | None:
        """The header over the phrase, if no break in the table lies between them."""
        header = self.header_over(phrase)
        return header if header and phrase.y <= self.end_of(header) else None

    def end_of(self, header: Header) -> float:
        """How far down the figures, units and dashes under a header run without a break or another header."""
        if id(header) not in self._ends:
            y, gap = header.bottom, HEADER_GAP * header.headings[0].phrase.height
            below = (h.top for h in self.headers if h.top > header.bottom and h.x0 < header.x1 and header.x0 < h.x1)
            limit = min(below, default=float("inf"))
            for other in self.surface.between(header.bottom, limit):
                if other.y - y > gap:
                    break
                if other.shape.look is not Look.TEXT and header.x0 < other.x1 and other.x0 < header.x1:
                    y = other.y
            self._ends[id(header)] = min(y + gap, limit)
        return self._ends[id(header)]

    def _find_header(self, phrase: Phrase) -> Header | None:
        slack = 3 * phrase.height
        for header in reversed(self.headers[: bisect_right(self._header_heights, phrase.top)]):
            if header.x0 - slack < phrase.x < header.x1 + slack:
                title = self.title_over(phrase)
                ended = title and title.phrase.top > header.bottom and title.role not in _GROUP_TITLES
                captioned = any(header.bottom < caption.top < phrase.top for caption in self.captions)
                return None if ended or captioned or header.bottom > phrase.y else header
        return None
