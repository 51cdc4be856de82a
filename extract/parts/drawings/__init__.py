"""Pinouts that no table gives: legends, package outlines, schematic symbols, and a paragraph for each pin."""

from collections.abc import Iterator, Sequence

from ....schema.model import Origin, Pin
from ....schema.packages import find_packages, same_package
from ...document import DrawnPage, Location, Paragraph, Word
from ...lines import group_lines, split_phrases
from ...notation.pin_names import pin_role
from ...notation.vocabulary import Vocabulary
from ...tables import Tables
from ...tables.pins import Pinout
from .figures import Figure, find_figures
from .marks import find_marks, gap_between, joined
from .prose import described_pins, legends

_FRONT_PAGES = 8  # A pinout stands near the front,
_BACK_PAGES = 5  # or else with the outlines at the back.
_CAPTION_REACH = 150.0  # Points from a figure within which its package is named.
_LONGEST_CAPTION = 60  # Characters.
_SIDEWAYS = 1.5  # How much more a caption's distance to one side counts: captions stand above or below.
_HEADING_REACH = 2.5  # Ems above a legend within which its heading stands.
_BODY = 3.0  # Ems around a figure's words that its evidence takes in, for the outline and the leads.
_NEAR_CAPTION = 80.0  # Points within which the evidence takes in the caption as well.
_CAPTION_PARAGRAPHS = 3  # Before a legend in converted text.


def _pinout(names: Sequence[str], packages: list[str], place: Location, vocabulary: Vocabulary) -> Pinout:
    pins = [Pin(str(index + 1), name, pin_role(name, "", vocabulary)) for index, name in enumerate(names)]
    return Pinout(packages, place.evidence(), pins, origin=Origin.DRAWING)


def _phrases(words: Sequence[Word]) -> list[Word]:
    return [joined(phrase) for line in group_lines(words) for phrase in split_phrases(line)]


def _distance(box: Word, caption: Word) -> float:
    sideways = max(box.x0 - caption.x, caption.x - box.x1, 0.0)
    return _SIDEWAYS * sideways + max(box.top - caption.bottom, caption.top - box.bottom, 0.0)


def _captions(box: Word, phrases: Sequence[Word]) -> list[Word]:
    """The phrases near `box` that name a package, the nearest first."""
    near = [p for p in phrases if len(p.text) < _LONGEST_CAPTION and _distance(box, p) < _CAPTION_REACH]
    return sorted((p for p in near if find_packages(p.text)), key=lambda phrase: _distance(box, phrase))


def _captions_of_all(figures: Sequence[Figure], phrases: Sequence[Word]) -> list[list[Word]]:
    """Each figure's captions. Where two would share the nearest, all have theirs above or all below."""
    near = [_captions(figure.box, phrases) for figure in figures]
    readings = [near]
    for sign in (1, -1):
        readings.append([[c for c in own if sign * (f.box.y - c.y) > 0] for f, own in zip(figures, near, strict=True)])
    return next((own for own in readings if len({captions[0] for captions in own if captions}) == len(figures)), near)


def _variant(text: str, vocabulary: Vocabulary) -> str | None:
    """The number in `STYLE 6`."""
    word, _, number = text.rstrip(":.").rpartition(" ")
    return (
        number if number.isdecimal() and vocabulary["pin_legends"].whole(word.rpartition(" ")[2]) == "variant" else None
    )


def _variant_of(figure: Figure, phrases: Sequence[Word], vocabulary: Vocabulary) -> str | None:
    box, reach = figure.box, _HEADING_REACH * figure.em
    above = [p for p in phrases if 0 < box.top - p.y < reach and p.x0 < box.x1 and gap_between(box, p) < reach]
    return next(filter(None, (_variant(phrase.text, vocabulary) for phrase in above)), None)


def _own_variants(front: DrawnPage, vocabulary: Vocabulary) -> list[tuple[str, list[str]]]:
    """Each variant that the front page names, with the packages beside it."""
    phrases = _phrases(front.words)
    return [
        (number, [name for caption in _captions(phrase, phrases)[:1] for name in find_packages(caption.text)])
        for phrase in phrases
        if (number := _variant(phrase.text, vocabulary))
    ]


def _place(figure: Figure, captions: Sequence[Word], page: DrawnPage) -> Location:
    box = joined([figure.box, *(c for c in captions[:1] if _distance(figure.box, c) < _NEAR_CAPTION)])
    margin = _BODY * figure.em
    left, top = max(box.x0 - margin, 0.0), max(box.top - margin, 0.0)
    return page.locate((left, top, min(box.x1 + margin, page.width), min(box.bottom + margin, page.height)))


def _on_page(page: DrawnPage, tables: Tables, vocabulary: Vocabulary) -> Iterator[Pinout]:
    front, places = tables.document.pages[0], (stretch.table.location for stretch in tables.stretches)
    # On the front page a drawing often stands in one frame with the ratings.
    boxes = [place.box for place in places if place.box and place.page == page.number != front.number]
    marks = find_marks(page, boxes, vocabulary)
    if not marks or not (figures := find_figures(marks, vocabulary)):
        return
    phrases = _phrases(page.words)
    variants = [_variant_of(figure, phrases, vocabulary) for figure in figures]
    offers_choice = sum(bool(_variant(phrase.text, vocabulary)) for phrase in phrases) > 1 and page is not front
    own = _own_variants(front, vocabulary) if offers_choice else []
    named = [phrase for phrase in phrases if find_packages(phrase.text)]
    on_page = [name for phrase in named for name in find_packages(phrase.text)]
    for figure, variant, captions in zip(figures, variants, _captions_of_all(figures, named), strict=True):
        packages = [name for caption in captions for name in find_packages(caption.text)]
        if variant and offers_choice:
            packages = [name for number, names in own if number == variant for name in names]
            packages = [name for name in packages if any(same_package(name, other) for other in on_page)]
            if not packages:
                continue
        pinout = _pinout(figure.names, packages, _place(figure, captions, page), vocabulary)
        if captions and not variant and len(shared := find_packages(captions[0].text)) > 1:
            pinout.packages, pinout.headed = shared, True
        pinout.doubt = figure.doubt
        yield pinout


def _in_text(paragraphs: Sequence[Paragraph], vocabulary: Vocabulary) -> Iterator[Pinout]:
    for names, place in legends(paragraphs, vocabulary):
        index = next(i for i, paragraph in enumerate(paragraphs) if paragraph.location is place)
        above = paragraphs[max(0, index - _CAPTION_PARAGRAPHS) : index + 1][::-1]
        yield _pinout(names, [name for paragraph in above for name in find_packages(paragraph.text)], place, vocabulary)


def drawn_pinouts(tables: Tables, vocabulary: Vocabulary) -> list[Pinout]:
    """The pinouts of the front pages' drawings; failing those, of the text; failing that, of the last pages."""
    pages = tables.document.pages

    def drawn(own: Sequence[DrawnPage]) -> list[Pinout]:
        found: list[Pinout] = []
        for page in own:
            more = list(_on_page(page, tables, vocabulary))
            if found and not more:
                break  # A datasheet's pinouts stand together.
            found += more
        return found

    return (
        (drawn(pages[:_FRONT_PAGES]) if pages else list(_in_text(tables.paragraphs, vocabulary)))
        or [_pinout(names, [], place, vocabulary) for names, place in described_pins(tables.paragraphs, vocabulary)]
        or drawn(pages[_FRONT_PAGES:][-_BACK_PAGES:])
    )
