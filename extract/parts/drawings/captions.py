"""What stands near a figure and says whose it is: a package's name, a part's number, the style of an outline."""

from collections.abc import Collection, Sequence

from ....schema.packages import are_alike, find_packages, pin_count
from ...document import DrawnPage, Location, Word
from ...lines import page_lines, split_phrases
from ...notation.part_numbers import part_numbers
from ...notation.pin_names import roles_named
from ...notation.vocabulary import Vocabulary
from .marks import Figure, gap_between, joined

_CAPTION_REACH = 150.0  # Points from a figure within which its package is named.
_LONGEST_CAPTION = 60  # Characters.
_SIDEWAYS = 1.5  # How much more a caption's distance to one side counts: captions stand above or below.
_HEADING_REACH = 2.5  # Ems above a legend within which its heading stands.
_BODY = 3.0  # Ems around a figure's words that its evidence takes in, for the outline and the leads.
_NEAR_CAPTION = 80.0  # Points within which the evidence takes in the caption as well.
_CLEARLY_NEARER = 1.3  # The ratio of distances from which the nearer caption is taken without doubt.
_LABEL_REACH = 45.0  # Points from a figure within which its part is named.


def phrases_of(page: DrawnPage) -> list[Word]:
    """The page's words, joined where they stand close together."""
    return [joined(phrase) for line in page_lines(page) for phrase in split_phrases(line)]


def _distance(box: Word, caption: Word) -> float:
    sideways = max(box.x0 - caption.x, caption.x - box.x1, 0.0)
    return _SIDEWAYS * sideways + max(box.top - caption.bottom, caption.top - box.bottom, 0.0)


def _captions(box: Word, phrases: Sequence[Word]) -> list[Word]:
    """The phrases near `box` that name a package, the nearest first."""
    near = [p for p in phrases if len(p.text) < _LONGEST_CAPTION and _distance(box, p) < _CAPTION_REACH]
    return sorted((p for p in near if find_packages(p.text)), key=lambda phrase: _distance(box, phrase))


def captions_of_all(figures: Sequence[Figure], phrases: Sequence[Word]) -> list[list[Word]]:
    """Each figure's captions. Where two would share the nearest, all have theirs above or all below."""
    near = [_captions(figure.box, phrases) for figure in figures]
    readings = [near]
    for sign in (1, -1):
        readings.append([[c for c in own if sign * (f.box.y - c.y) > 0] for f, own in zip(figures, near, strict=True)])
    return next((own for own in readings if len({captions[0] for captions in own if captions}) == len(figures)), near)


def is_between(figure: Figure, captions: Sequence[Word], taken: Collection[Word]) -> bool:
    """Whether the caption on its other side is about as near, is no other figure's, and would count pins otherwise."""
    box = figure.box
    other = next((c for c in captions if (c.y - box.y) * (captions[0].y - box.y) < 0), None)
    if other is None or other in taken or _distance(box, other) > _CLEARLY_NEARER * _distance(box, captions[0]):
        return False
    names = [find_packages(caption.text)[0] for caption in (captions[0], other)]
    return not are_alike(names) and all(pin_count(name) in (None, len(figure.names)) for name in names)


def variant_number(text: str, vocabulary: Vocabulary) -> str | None:
    """The number in `STYLE 6`."""
    word, _, number = text.rstrip(":.").rpartition(" ")
    return (
        number if number.isdecimal() and vocabulary["pin_legends"].whole(word.rpartition(" ")[2]) == "variant" else None
    )


def labels_of(
    figure: Figure, figures: Sequence[Figure], phrases: Sequence[Word], vocabulary: Vocabulary
) -> tuple[str, ...]:
    """What tells a figure from others: the nearest part's number, and a heading with its version."""
    box, others = figure.box, [other.box for other in figures if other is not figure]
    reach = _LABEL_REACH if others else 0.0  # A lone figure is for all parts, unless one is written on its body.
    near = [p for p in phrases if _distance(box, p) <= reach and len(p.text) < _LONGEST_CAPTION]
    own = [p for p in near if all(_distance(box, p) <= _distance(other, p) for other in others)]
    named = [p for p in own if part_numbers(p.text) and (p.y < box.top or not figure.is_general)]
    # Several parts may stand one under the other, so that only the last is near.
    parts = sorted(named, key=lambda phrase: _distance(box, phrase))[:1]
    for part in parts:
        parts += [p for p in phrases if gap_between(part, p) < part.height and p not in parts and part_numbers(p.text)]
    versions = [
        p
        for p in own
        if p.y < box.top and vocabulary["pin_versions"].found(p.text) and not roles_named(p.text, vocabulary)
    ]
    return tuple(dict.fromkeys(phrase.text for phrase in (*parts, *versions[-1:])))


def variant_of(figure: Figure, phrases: Sequence[Word], vocabulary: Vocabulary) -> str | None:
    """The number of the style that heads a legend."""
    box, reach = figure.box, _HEADING_REACH * figure.em
    above = [p for p in phrases if 0 < box.top - p.y < reach and p.x0 < box.x1 and gap_between(box, p) < reach]
    return next(filter(None, (variant_number(phrase.text, vocabulary) for phrase in above)), None)


def own_variants(front: DrawnPage, vocabulary: Vocabulary) -> list[tuple[str, list[str]]]:
    """Each variant that the front page names, with the packages beside it."""
    phrases = phrases_of(front)
    return [
        (number, [name for caption in _captions(phrase, phrases)[:1] for name in find_packages(caption.text)])
        for phrase in phrases
        if (number := variant_number(phrase.text, vocabulary))
    ]


def place_of(figure: Figure, captions: Sequence[Word], page: DrawnPage) -> Location:
    """The figure with its outline and its caption."""
    box = joined([figure.box, *(c for c in captions[:1] if _distance(figure.box, c) < _NEAR_CAPTION)])
    margin = _BODY * figure.em
    left, top = max(box.x0 - margin, 0.0), max(box.top - margin, 0.0)
    return page.locate((left, top, min(box.x1 + margin, page.width), min(box.bottom + margin, page.height)))
