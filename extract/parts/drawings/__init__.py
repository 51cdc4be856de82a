"""Pinouts that no table gives: legends, package outlines, schematic symbols, and a paragraph for each pin."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ....schema.model import Origin, Pin
from ....schema.packages import Leads, find_packages, leads_of, pin_count, same_package
from ...document import DrawnPage, Location, Paragraph, Word
from ...notation.pin_names import pin_role, roles_named
from ...notation.vocabulary import Vocabulary
from ...tables import Tables
from ...tables.pins import Pinout
from .captions import (
    captions_of_all,
    is_between,
    labels_of,
    own_variants,
    phrases_of,
    place_of,
    variant_number,
    variant_of,
)
from .figures import find_figures
from .legends import find_legends
from .letters import find_lettered
from .marks import Figure, find_marks
from .prose import described_pins

_FRONT_PAGES = 8  # A pinout stands near the front,
_BACK_PAGES = 5  # or else with the outlines at the back.
_MOST_PICTURED = 3  # Pages that are drawn to look at their ink.
_LONGEST_TITLE = 45  # Characters.
_LONGEST_LEGEND = 200  # Characters of a paragraph of converted text.
_CAPTION_PARAGRAPHS = 3  # Before a legend in converted text.


def _pinout(names: Sequence[str], packages: list[str], place: Location, vocabulary: Vocabulary) -> Pinout:
    pins = [Pin(str(index + 1), name, pin_role(name, "", vocabulary)) for index, name in enumerate(names)]
    return Pinout(packages, place.evidence(), pins, origin=Origin.DRAWING)


def _counted(figure: Figure, package: str) -> Sequence[str] | None:
    """An unnumbered figure's names as `package` counts them; None unless its leads stand so, and have one order."""
    leads = leads_of(package)
    if pin_count(package) not in (None, len(figure.names)):
        return None
    if leads is Leads.TABBED and figure.leads is Leads.TRIANGLE:
        return None if figure.doubt else (figure.names[0], figure.names[2], figure.names[1])
    return figure.names if figure.leads is (Leads.ROW if leads is Leads.TABBED else leads) else None


def _misread(figure: Figure, vocabulary: Vocabulary) -> str | None:
    """What OCR gives is trusted where every name is a known one."""
    unknown = [name for name in figure.names if not roles_named(name, vocabulary)]
    is_read = any(word.confidence is not None for word in figure.words)
    return f"OCR may have misread {', '.join(unknown)}" if is_read and unknown else None


def _tied(figures: Sequence[Figure], page: DrawnPage, front: DrawnPage, vocabulary: Vocabulary) -> Iterator[Pinout]:
    """Each figure of a page with the packages that are named near it."""
    phrases = phrases_of(page) if figures else []
    offers_choice = sum(bool(variant_number(p.text, vocabulary)) for p in phrases) > 1 and page.number != front.number
    own = own_variants(front, vocabulary) if offers_choice else []
    named = [phrase for phrase in phrases if find_packages(phrase.text)]
    on_page = [name for phrase in named for name in find_packages(phrase.text)]
    near = captions_of_all(figures, named)
    for figure, captions in zip(figures, near, strict=True):
        packages = [name for caption in captions for name in find_packages(caption.text)]
        names, variant = figure.names, variant_of(figure, phrases, vocabulary)
        if variant and offers_choice:
            packages = [name for number, chosen in own if number == variant for name in chosen]
            packages = [name for name in packages if any(same_package(name, other) for other in on_page)]
            if not packages:
                continue
        if figure.leads:
            packages = packages[:1]
            if not packages or not (names := tuple(_counted(figure, packages[0]) or ())):
                continue
        pinout = _pinout(names, packages, place_of(figure, captions, page), vocabulary)
        if captions and not variant and not figure.leads and len(shared := find_packages(captions[0].text)) > 1:
            pinout.packages, pinout.headed = shared, True
        pinout.labels = labels_of(figure, figures, phrases, vocabulary)
        pinout.beside = on_page if figure.is_general and not offers_choice else []
        pinout.doubt = figure.doubt or _misread(figure, vocabulary)
        if not pinout.doubt and not variant and is_between(figure, captions, {own[0] for own in near if own}):
            pinout.doubt = "the drawing stands between the names of two packages"
        yield pinout


def _numbered(page: DrawnPage, tables: Tables, vocabulary: Vocabulary) -> list[Pinout]:
    front, places = tables.document.pages[0], (stretch.table.location for stretch in tables.stretches)
    # On the front page a drawing often stands in one frame with the ratings.
    boxes = [place.box for place in places if place.box and place.page == page.number != front.number]
    figures = find_legends(page.words, page.horizontals, vocabulary)
    taken = {word for figure in figures for word in figure.words}
    if marks := find_marks(replace(page, words=[w for w in page.words if w not in taken]), boxes, vocabulary):
        figures += find_figures(marks, vocabulary)
    return list(_tied(figures, page, front, vocabulary))


def _lettered(page: DrawnPage, tables: Tables, vocabulary: Vocabulary) -> list[Pinout]:
    artwork, phrases = tables.document.artwork, phrases_of(page)
    named = {leads_of(name) for phrase in phrases for name in find_packages(phrase.text)}
    if artwork is None or named.isdisjoint((Leads.TRIANGLE, Leads.ROW, Leads.TABBED)):
        return []
    return list(_tied(find_lettered(page, phrases, artwork, vocabulary), page, tables.document.pages[0], vocabulary))


def _first_run(pages: Sequence[DrawnPage], tables: Tables, vocabulary: Vocabulary) -> list[Pinout]:
    """A datasheet's pinouts stand together."""
    found: list[Pinout] = []
    for page in pages:
        more = _numbered(page, tables, vocabulary)
        if found and not more:
            break
        found += more
    return found


def _in_text(paragraphs: Sequence[Paragraph], vocabulary: Vocabulary) -> Iterator[Pinout]:
    """Converted text is laid out with a line for each short paragraph."""
    lines = [Word(p.text, 0, y, 1, y + 1) for y, p in enumerate(paragraphs) if len(p.text) < _LONGEST_LEGEND]
    for figure in find_legends(lines, (), vocabulary, bare=True):
        index = int(figure.box.top)
        above = paragraphs[max(0, index - _CAPTION_PARAGRAPHS) : index + 1][::-1]
        packages = [name for paragraph in above for name in find_packages(paragraph.text)]
        yield _pinout(figure.names, packages, paragraphs[index].location, vocabulary)


def front_pinouts(tables: Tables, vocabulary: Vocabulary) -> list[Pinout]:
    """The legends and numbered drawings near the front; failing those, a paragraph for each pin."""
    pages, paragraphs = tables.document.pages[:_FRONT_PAGES], tables.paragraphs
    found = _first_run(pages, tables, vocabulary) if pages else list(_in_text(paragraphs, vocabulary))
    return found or [_pinout(names, [], place, vocabulary) for names, place in described_pins(paragraphs, vocabulary)]


def back_pinouts(tables: Tables, vocabulary: Vocabulary) -> list[Pinout]:
    """The legends under the outlines at the back."""
    return _first_run(tables.document.pages[_FRONT_PAGES:][-_BACK_PAGES:], tables, vocabulary)


def _pictured(tables: Tables, vocabulary: Vocabulary) -> list[tuple[DrawnPage, list[Location]]]:
    """The pages with a title that announces pins, each with such titles; then the front page."""
    pages = tables.document.pages[:_FRONT_PAGES]
    short = (p for p in tables.paragraphs if len(p.text) < _LONGEST_TITLE and (p.location.page or 0) <= _FRONT_PAGES)
    titles = [
        p.location
        for p in short
        if "pins" in vocabulary["titles"].found(p.text) or "title" in vocabulary["pin_views"].found(p.text)
    ]
    titled = [(page, [title for title in titles if title.page == page.number]) for page in pages]
    chosen = [(page, own) for page, own in titled if own][: _MOST_PICTURED - 1]
    return chosen + [(page, own) for page, own in titled[:1] if not own]


def lettered_pinouts(tables: Tables, vocabulary: Vocabulary) -> list[Pinout]:
    """Outlines with names but no numbers."""
    return [pinout for page, _ in _pictured(tables, vocabulary) for pinout in _lettered(page, tables, vocabulary)]


def _with_lettering(page: DrawnPage, titles: Sequence[Location], tables: Tables) -> DrawnPage | None:
    """The page with what OCR reads in its drawings; None where that is nothing."""
    captions = [phrase.box for phrase in phrases_of(page) if find_packages(phrase.text)]
    around = (*captions, *(title.box for title in titles if title.box))
    words = tables.document.artwork.lettering(page, around) if tables.document.artwork else []
    return replace(page, words=[*page.words, *words]) if words else None


def pictured_packages(tables: Tables) -> list[str]:
    """The packages that the front page names in strokes or pixels."""
    pages = filter(None, (_with_lettering(page, (), tables) for page in tables.document.pages[:1]))
    return list(dict.fromkeys(name for page in pages for p in phrases_of(page) for name in find_packages(p.text)))


def pictured_pinouts(tables: Tables, vocabulary: Vocabulary) -> Iterator[list[Pinout]]:
    """Page by page, the drawings whose letters are strokes or pixels: the numbered ones, then the others."""
    for page, titles in _pictured(tables, vocabulary):
        if fuller := _with_lettering(page, titles, tables):
            yield _numbered(fuller, tables, vocabulary)
            yield _lettered(fuller, tables, vocabulary)
