"""Ties each entry to the figures at the place that it names as its evidence."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import combinations

from ...schema.evidence import Evidence
from ...schema.fields import Box
from ...schema.model import BOUNDS, Origin, Parameter
from ..document import DrawnPage
from ..notation.text import clean
from .figures import Digits, Look, Printed, digits_in, digits_of
from .surface import LINE, Phrase, Strip, Surface

Figure = tuple[Phrase, Printed]

_BOX_SLACK = 1.0  # Points by which a figure's middle may lie outside its row's box.
_MERGED_REACH = 4.5  # Line heights from its row at which the value of a merged cell or a wrapped line may stand.
_LINES_OFF = (0, 1, -1, 2)  # A row of aligned text is named by its first line, which need not be its values'.
_WORKED_OUT = re.compile(r"[±%×*^]|\+/?-|\d ?[eEx] ?[-+]?\d|[A-Za-z]{2}\)? ?[-+] ?\d|\d ?\. \d|\d [05]00")


@dataclass(slots=True, eq=False)
class Site:
    """One place that entries were read from. `copies` says for each entry how many parts hold it."""

    evidence: Evidence
    entries: list[Parameter] = field(default_factory=list)
    copies: list[int] = field(default_factory=list)
    supports: bool = False
    box: Box | None = None
    phrases: list[Phrase] = field(default_factory=list)
    values: list[Figure] = field(default_factory=list)

    def said(self) -> set[Digits]:
        """The numbers in the entries' names, conditions and notes."""
        texts = {t for e in self.entries for t in (e.name, e.symbol, e.group, e.unit, *e.conditions, *e.notes)}
        return digits_in(texts)


def sites_of(entries: Iterable[Parameter]) -> list[Site]:
    """The places that the entries name. An entry that many parts share is looked at once."""
    rows: dict[tuple[object, ...], Site] = {}
    distinct: dict[int, Parameter] = {}
    copies: Counter[int] = Counter()
    for entry in entries:
        distinct[id(entry)] = entry
        copies[id(entry)] += 1

    def at(evidence: Evidence) -> Site:
        place = (evidence.page, evidence.box, evidence.line, id(evidence) if evidence.line else None)
        return rows.get(place) or rows.setdefault(place, Site(evidence))

    for identity, entry in distinct.items():
        if entry.origin is not Origin.DERIVED:
            row = at(entry.evidence)
            row.entries.append(entry)
            row.copies.append(copies[identity])
        for evidence in entry.supporting:
            at(evidence).supports = True
    return list(rows.values())


def upright(box: Box, page: DrawnPage) -> Box:
    """A box on the page as it is shown, on the page set upright."""
    if page.turn is None:
        return box
    degrees, width, height, shrink = page.turn
    x0, top, x1, bottom = (side / shrink for side in box)
    if degrees % 180:
        width, height = height, width
    for _ in range(degrees // 90):
        x0, top, x1, bottom, width, height = height - bottom, x0, height - top, x1, height, width
    return x0, top, x1, bottom


def _figures_held(page: DrawnPage, box: Box, cells: Sequence[str]) -> int:
    x0, top, x1, bottom = upright(box, page)
    return len(digits_in(cells) & digits_in(w.text for w in page.words if x0 < w.x < x1 and top < w.y < bottom))


def by_page(rows: Sequence[Site], pages: Sequence[DrawnPage]) -> dict[DrawnPage, list[Site]]:
    """The rows of each page. A page with text in several directions is there once for each."""
    numbered: dict[int | None, list[DrawnPage]] = defaultdict(list)
    for page in pages:
        numbered[page.number].append(page)
    found: dict[DrawnPage, list[Site]] = {}
    for row in rows:
        if (box := row.evidence.box) and (own := numbered.get(row.evidence.page)):
            held = [_figures_held(page, box, row.evidence.cells) for page in own] if len(own) > 1 else [0]
            found.setdefault(own[held.index(max(held))], []).append(row)
    return found


def _place_in_text(rows: Sequence[Site], surface: Surface) -> None:
    """A line number may stand for many rows (HTML on one line, several sheets): the figures tell which is meant."""
    holding: dict[tuple[int, Digits | None], list[Strip]] = defaultdict(list)
    numbers: dict[int, set[Digits]] = {}
    texts: dict[int, set[str]] = {}
    for strip in surface.strips:
        texts[id(strip)] = {phrase.text for phrase in surface.within(strip.box)}
        numbers[id(strip)] = digits_in(texts[id(strip)])
        for digits in (None, *numbers[id(strip)]):
            holding[strip.line, digits].append(strip)
    uses: Counter[int] = Counter()
    for row in rows:
        wanted, line = digits_in(row.evidence.cells), row.evidence.line or 0
        own = {
            *map(clean, row.evidence.cells),
            *(t for e in row.entries[:1] for t in (e.symbol, e.name, *e.conditions)),
        }
        rarest = (min((holding[line + off, digits] for digits in wanted or (None,)), key=len) for off in _LINES_OFF)
        fitting = next((fit for strips in rarest if (fit := [s for s in strips if wanted <= numbers[id(s)]])), [])
        if ranked := [(-len(own & texts[id(s)]), uses[id(s)], s.box, id(s)) for s in fitting or holding[line, None]]:
            *_, row.box, chosen = min(ranked)
            uses[chosen] += 1


def _wanted(row: Site) -> Counter[Digits]:
    """The figures that the row's entries stand for, each as often as they do. Worked-out values are not printed."""
    wanted: Counter[Digits] = Counter()
    for entry, copies in zip(row.entries, row.copies, strict=True):
        printed = digits_in(entry.evidence.cells)
        for value in entry.values:
            if value is not None and (not printed or digits_of(value) in printed):
                wanted[digits_of(value)] += copies
    return wanted


def _take_worded(row: Site, taken: dict[Figure, Site]) -> None:
    """Cells that an entry keeps as formulas, worked out into other numbers, or shows the user as unreadable."""
    told = {
        text
        for entry in row.entries
        for text in (*entry.evidence.cells, *(getattr(entry.expressions, bound, None) for bound in BOUNDS))
        if text and (entry.needs_review or entry.expressions or _WORKED_OUT.search(text))
    }
    words, digits = {word for text in told for word in clean(text).split()}, digits_in(told)
    tight = {_tight(text) for text in told}
    for phrase in row.phrases if told else ():
        own = _tight(phrase.text)
        if phrase.shape.plain:
            is_told = words.issuperset(phrase.text.split())
        else:
            is_told = any(text in own for text in tight if not text.isalnum()) or any(own in text for text in tight)
        if is_told:
            _take(row, Counter(dict.fromkeys(digits, len(phrase.shape.numbers))), _figures([phrase]), taken)


def _tight(text: str) -> str:
    return "".join(clean(text).split())


def _take_wrapped(row: Site, taken: dict[Figure, Site]) -> None:
    """In a narrow cell the last digits of a number go on to the next line; a rule may also pass between two."""
    cells = set(map(_tight, row.evidence.cells))
    plain = [phrase for phrase in row.phrases if phrase.shape.plain]
    for upper, lower in combinations(plain, 2):
        is_next = upper.overlaps(lower, upper.height) if upper.line == lower.line else upper.overlaps(lower)
        if is_next and upper.text + lower.text in cells:
            taken.update((figure, row) for figure in _figures((upper, lower)) if figure not in taken)


def _figures(phrases: Iterable[Phrase]) -> Iterator[Figure]:
    return ((phrase, number) for phrase in phrases for number in phrase.shape.numbers)


def _likeliest_first(phrases: Sequence[Phrase], cells: Sequence[str]) -> list[Phrase]:
    """Values stand left of their unit: further left are conditions, and to its right the numbers of notes."""
    edge = max((p.x0 for p in phrases if p.shape.look is Look.UNIT), default=float("inf"))
    return sorted((p for p in phrases if p.is_value), key=lambda p: (p.x0 > edge, p.text not in cells, -p.x0))


def _take(row: Site, wanted: Counter[Digits], figures: Iterable[Figure], taken: dict[Figure, Site]) -> None:
    for figure in figures:
        for digits in figure[1].digits if figure not in taken else ():
            if wanted[digits] > 0:
                wanted[digits] -= 1
                taken[figure] = row
                row.values.append(figure)
                break


def _settle(row: Site, wanted: Counter[Digits]) -> None:
    """A value that was found is not looked for in less likely places, however many parts hold it."""
    for _, number in row.values:
        for digits in number.digits:
            wanted[digits] = 0


def match(rows: Sequence[Site], surface: Surface) -> dict[Figure, Site]:
    """The figures that are values, each with its row. Gives the rows their boxes, phrases and values."""
    if surface.page:
        for row in rows:
            row.box = row.evidence.box and upright(row.evidence.box, surface.page)
    else:
        _place_in_text(rows, surface)
    taken: dict[Figure, Site] = {}
    placed = [(row, row.box, _wanted(row)) for row in rows if row.box]
    for row, (x0, top, x1, bottom), wanted in sorted(placed, key=lambda item: item[1][3] - item[1][1]):
        row.phrases = surface.within((x0, top - _BOX_SLACK, x1, bottom + _BOX_SLACK))
        values = _likeliest_first(row.phrases, row.evidence.cells)
        _take(row, wanted, _figures(p for p in values if not p.shape.unit), taken)
        _settle(row, wanted)
        _take(row, wanted, _figures(p for p in values if p.shape.unit), taken)
    for row, (x0, top, x1, bottom), wanted in placed:
        _take_worded(row, taken)
        if +wanted:
            _settle(row, wanted)
            if +wanted:
                _take_wrapped(row, taken)
            _take(row, wanted, _figures(p for p in reversed(row.phrases) if not p.is_value), taken)
            reach, middle = _MERGED_REACH * LINE, (top + bottom) / 2
            near = [p for p in surface.within((x0, top - reach, x1, bottom + reach)) if p.is_value] if +wanted else []
            once = Counter(dict.fromkeys(+wanted, 1))
            _take(row, once, _figures(sorted(near, key=lambda p: abs(p.y - middle))), taken)
    return taken
