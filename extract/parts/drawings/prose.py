"""A pinout in running text: a paragraph for each pin."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ...document import Location, Paragraph
from ...notation.pin_names import are_pin_names
from ...notation.text import CJK, clean
from ...notation.vocabulary import Vocabulary

_OPENING = 30  # Characters of a description that say what the pin is.


def _around(places: Sequence[Location]) -> Location:
    """The box around those of `places` that are on the first one's page."""
    boxes = [place.box for place in places if place.box and place.page == places[0].page]
    if not boxes:
        return places[0]
    x0, top, x1, bottom = zip(*boxes, strict=True)
    return replace(places[0], box=(min(x0), min(top), max(x1), max(bottom)))


def described_pins(paragraphs: Sequence[Paragraph], vocabulary: Vocabulary) -> Iterator[tuple[list[str], Location]]:
    """`VDD (Pin 5): the supply ...` for every pin. Nothing where one number has two names, as for two packages.

    A name under an overbar is often a picture; the words after it may say which it is, or else it is empty.
    """
    pin = "|".join(map(re.escape, vocabulary["pin_legends"].all_of("pin")))
    hint = re.compile(rf"(?:{pin}) ?\d", re.IGNORECASE)
    heading = re.compile(
        rf"([A-Za-z][A-Za-z\d/+_-]*|^|(?<=。)) ?\([^ -~]?(?i:{pin}) ?(\d\d?(?:[,、] ?\d\d?)*)\) ?(?::|(?=[{CJK}]))"
    )
    names: dict[int, str] = {}
    places = []
    for paragraph in paragraphs:
        for found in heading.finditer(text := clean(paragraph.text)) if hint.search(paragraph.text) else ():
            opening = text[found.end() : found.end() + _OPENING]
            name = found[1] or "".join(vocabulary["barred_pins"].found(opening)[:1]).upper()
            if any(names.setdefault(int(number), name) != name for number in re.findall(r"\d+", found[2])):
                return
            places.append(paragraph.location)
    in_order = [names[number] for number in sorted(names)]
    if max(names, default=0) == len(names) and are_pin_names([name for name in in_order if name], vocabulary):
        yield in_order, _around(places)
