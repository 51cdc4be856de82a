"""Names at the leads of an outline that has no numbers. Pins count anticlockwise around the body, seen from above."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from ....schema.model import PinRole
from ....schema.packages import Leads
from ...document import Artwork, DrawnPage, Word
from ...lines import box_of, group_lines, split_phrases
from ...notation.pin_names import are_pin_names, roles_named, terminals_of
from ...notation.vocabulary import Vocabulary
from .marks import Figure, gap_between, plain

Point = NDArray[np.float64]

_ASIDE = re.compile(r"\(.*\)")
_CONTROLS = (PinRole.GATE, PinRole.BASE)
_OUTPUTS = (PinRole.DRAIN, PinRole.COLLECTOR)
_LEADS = 3
# In points.
_MARGIN = 110.0  # Around the names, within which the body lies.
_SMALLEST, _LARGEST = 10.0, 220.0  # The sides of a drawing.
_VIEW_REACH = 45.0  # From a drawing to the words that say from where it is seen.

_AT_LEAD, _BY_ARROW = 2.0, 3.5  # Ems from a letter, and from a word, to the ink that it names.
# As shares of the distance between the outer leads.
_IN_LINE = 0.22  # How far the middle name of a row stands out of it.
_OFF_LINE = 0.45  # How far from the row the middle of the body lies at least; in an end view it is nearer.
_LIKE_SIDES = 1.2  # The ratio within which either of two sides of a triangle may be the shortest.


@dataclass(frozen=True, slots=True, eq=False)
class _Lead:
    word: Word
    role: PinRole
    at: Point


def _names(words: Sequence[Word], vocabulary: Vocabulary) -> Iterator[Word]:
    """The pins' names and the single capitals that stand alone or with their like. `GDS` is three of them."""
    for phrase in (phrase for line in group_lines(words) for phrase in split_phrases(line)):
        own = [word.changed(text=text) for word in phrase if (text := _ASIDE.sub("", plain(word.text)))]
        if len(own) == 1 and len(own[0].text) == _LEADS and terminals_of(list(own[0].text), vocabulary):
            word, step = own[0], (own[0].x1 - own[0].x0) / _LEADS
            own = [
                word.changed(text=c, x0=word.x0 + i * step, x1=word.x0 + (i + 1) * step)
                for i, c in enumerate(word.text)
            ]
        if all(roles_named(word.text, vocabulary) or re.fullmatch("[A-Z]", word.text) for word in own):
            yield from own


def _left_of(start: Point, end: Point, point: Point) -> float:
    """How far `point` lies to the left of the way from `start` to `end`, as a share of that way."""
    (x, y), (to_x, to_y) = end - start, point - start
    return float((y * to_x - x * to_y) / max(x * x + y * y, 1.0))


def _apart(first: _Lead, second: _Lead) -> float:
    return float(np.hypot(*(first.at - second.at)))


def _in_order(a: _Lead, b: _Lead, body: Point) -> tuple[_Lead, _Lead] | None:
    side = _left_of(a.at, b.at, body)
    return None if abs(side) < _OFF_LINE else (a, b) if side > 0 else (b, a)


def _row(leads: Sequence[_Lead], body: Point) -> list[_Lead] | None:
    """Three names in a line. A fourth is the tab's, and repeats the middle one."""
    for three in combinations(leads, _LEADS):
        a, b = max(combinations(three, 2), key=lambda pair: _apart(*pair))
        (middle,) = (lead for lead in three if lead not in (a, b))
        is_straight = abs(_left_of(a.at, b.at, middle.at)) < _IN_LINE
        if is_straight and all(lead in three or lead.role is middle.role for lead in leads):
            return (ends := _in_order(a, b, body)) and [ends[0], middle, ends[1]]
    return None


def _is_symbol(leads: Sequence[_Lead]) -> bool:
    """A transistor's symbol has two terminals in line with each other, and the controlling one to their side."""
    (control,), (a, b) = ([lead for lead in leads if (lead.role in _CONTROLS) is wanted] for wanted in (True, False))
    along = int(np.abs(a.at - b.at).argmax())
    is_aligned = np.abs(a.at - b.at).min() < _IN_LINE * _apart(a, b)
    return bool(is_aligned and min(a.at[along], b.at[along]) < control.at[along] < max(a.at[along], b.at[along]))


def _triangle(leads: Sequence[_Lead], body: Point) -> list[_Lead] | None:
    """Two names side by side, and a third beyond the body. In perspective, the lone lead is hard to tell."""
    if len(leads) != _LEADS or sum(lead.role in _CONTROLS for lead in leads) != 1 or _is_symbol(leads):
        return None
    across = {lone: _apart(*(lead for lead in leads if lead is not lone)) for lone in leads}
    likely = [lone for lone in leads if across[lone] < _LIKE_SIDES * min(across.values())]
    lone = next((lead for lead in likely if lead.role in _OUTPUTS or len(likely) == 1), None)
    if lone is None:
        return None
    a, b = (lead for lead in leads if lead is not lone)
    pair = _in_order(a, b, body)
    return [*pair, lone] if pair and pair == _in_order(a, b, lone.at) else None


def _figure(names: Sequence[tuple[Word, Point]], shape: Point, vocabulary: Vocabulary) -> Figure | None:
    """None where other letters stand among the names: those are dimensions."""
    texts = [word.text for word, _ in names]
    named = [next(iter(roles_named(text, vocabulary)), PinRole.OTHER) for text in texts]
    roles = terminals_of(texts, vocabulary) or named
    if not _LEADS <= len(names) <= _LEADS + 1 or len(set(roles)) != _LEADS or not are_pin_names(texts, vocabulary):
        return None
    leads, body = [_Lead(word, role, at) for (word, at), role in zip(names, roles, strict=True)], shape.mean(axis=0)
    words = (*(lead.word for lead in leads), Word("", *shape.min(axis=0).tolist(), *shape.max(axis=0).tolist()))
    for arrangement, order in ((Leads.ROW, _row(leads, body)), (Leads.TRIANGLE, _triangle(leads, body))):
        if order:
            is_odd = arrangement is Leads.TRIANGLE and order[-1].role not in _OUTPUTS
            doubt = "the drawing has no numbers, and does not show well which lead stands alone" if is_odd else None
            return Figure(tuple(lead.word.text for lead in order), words, words[0].height, doubt, leads=arrangement)
    return None


def _is_drawing(shape: Point) -> bool:
    """Not a frame, an arrow or a word of drawn letters."""
    return all(_SMALLEST < side < _LARGEST for side in np.ptp(shape, axis=0))


def _is_from_below(figure: Figure, phrases: Sequence[Word], vocabulary: Vocabulary) -> bool:
    near = sorted(
        (p for p in phrases if gap_between(figure.box, p) < _VIEW_REACH), key=lambda p: abs(p.x - figure.box.x)
    )
    return next((view for p in near for view in vocabulary["pin_views"].found(p.text)), None) == "below"


def find_lettered(page: DrawnPage, phrases: Sequence[Word], artwork: Artwork, vocabulary: Vocabulary) -> list[Figure]:
    """The page's outlines with three leads. Each name belongs to the nearest patch of ink."""
    names = list(_names(page.words, vocabulary))
    known = [word for word in names if roles_named(word.text, vocabulary)]
    grouped = [
        word
        for word in known
        if len({roles_named(other.text, vocabulary) for other in known if gap_between(word, other) < _MARGIN}) >= _LEADS
    ]
    if not grouped:
        return []
    x0, top, x1, bottom = box_of(grouped)
    box = (
        max(x0 - _MARGIN, 0.0),
        max(top - _MARGIN, 0.0),
        min(x1 + _MARGIN, page.width),
        min(bottom + _MARGIN, page.height),
    )
    shapes = [shape for shape in artwork.shapes(page, box) if _is_drawing(shape)]
    if not shapes:
        return []
    ink, owners = np.concatenate(shapes), np.repeat(np.arange(len(shapes)), [len(shape) for shape in shapes])
    around: dict[int, list[tuple[Word, Point]]] = defaultdict(list)
    for word in names:
        inset = min(word.height, word.x1 - word.x0) / 2  # A long name points with the end that is nearer.
        ends = np.clip(ink, (word.x0 + inset, word.y), (word.x1 - inset, word.y))
        distances = np.hypot(*(ink - ends).T)
        if distances[nearest := distances.argmin()] < (_BY_ARROW if word.text[1:] else _AT_LEAD) * word.height:
            around[owners[nearest]].append((word, ends[nearest]))
    figures = filter(None, (_figure(own, shapes[index], vocabulary) for index, own in around.items()))
    return [figure for figure in figures if not _is_from_below(figure, phrases, vocabulary)]
