"""Pinouts in running text: a legend in converted text, or a paragraph for each pin."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ...document import Location, Paragraph
from ...notation.pin_names import are_pin_names
from ...notation.text import CJK, clean
from ...notation.vocabulary import Vocabulary

_NAME = rf"[A-Za-z{CJK}][A-Za-z{CJK}/+-]*\d?"
_ITEM = re.compile(rf"(?:(?i:pin) ?)?\(?(\d\d?) ?(?:[.:)=、-] ?| )({_NAME}(?: ?\([A-Za-z]+\))?)[ ,;.。]*")
_LONGEST_LEGEND = 200  # Characters of a paragraph.

Listing = tuple[list[str], Location]


def _items(text: str) -> list[tuple[int, str]]:
    """The numbered names with which `text` ends."""
    first = _ITEM.search(text)
    items, place = [], first.start() if first else 0
    while match := _ITEM.match(text, place):
        items.append((int(match[1]), match[2]))
        place = match.end()
    return items if place == len(text) else []


def legends(paragraphs: Sequence[Paragraph], vocabulary: Vocabulary) -> Iterator[Listing]:
    """`1. Gate 2. Drain 3. Source`, on one line or on several."""
    lists: list[Listing] = []
    is_open = False
    for paragraph in paragraphs:
        items = _items(clean(paragraph.text)) if len(paragraph.text) < _LONGEST_LEGEND else []
        for number, name in items:
            if number == 1:
                lists.append(([], paragraph.location))
            is_open = number == 1 or (is_open and number == len(lists[-1][0]) + 1)
            if is_open:
                lists[-1][0].append(name)
        is_open = is_open and bool(items)
    return (listing for listing in lists if are_pin_names(listing[0], vocabulary))


def _around(places: Sequence[Location]) -> Location:
    """The box around those of `places` that are on the first one's page."""
    boxes = [place.box for place in places if place.box and place.page == places[0].page]
    if not boxes:
        return places[0]
    x0, top, x1, bottom = zip(*boxes, strict=True)
    return replace(places[0], box=(min(x0), min(top), max(x1), max(bottom)))


def described_pins(paragraphs: Sequence[Paragraph], vocabulary: Vocabulary) -> Iterator[Listing]:
    """`VDD (Pin 5): the supply ...` for every pin. Nothing where one number has two names, as for two packages.

    A name under an overbar is often a picture, and so is empty.
    """
    pin = "|".join(map(re.escape, vocabulary["pin_legends"].all_of("pin")))
    hint = re.compile(rf"(?:{pin}) ?\d", re.IGNORECASE)
    heading = re.compile(
        rf"([A-Za-z][A-Za-z\d/+_-]*|^|(?<=。)) ?\([^ -~]?(?i:{pin}) ?(\d\d?(?:[,、] ?\d\d?)*)\) ?(?::|(?=[{CJK}]))"
    )
    names: dict[int, str] = {}
    places = []
    for paragraph in paragraphs:
        for name, numbers in heading.findall(clean(paragraph.text)) if hint.search(paragraph.text) else ():
            if any(names.setdefault(int(number), name) != name for number in re.findall(r"\d+", numbers)):
                return
            places.append(paragraph.location)
    in_order = [names[number] for number in sorted(names)]
    if max(names, default=0) == len(names) and are_pin_names([name for name in in_order if name], vocabulary):
        yield in_order, _around(places)
