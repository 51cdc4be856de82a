"""Labels that name parts by something else than their numbers: a word, a voltage, a code or a description."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

from ..notation.text import fold
from ..notation.vocabulary import Vocabulary
from ..values.statements import Place
from .labelled import Naming, Printed, distinct, longer_forms
from .options import Option, parts_with_code
from .resolver import ALL, Reach, Resolver
from .resolver.numbers import begins, stem_and_suffix

_WORD = re.compile("[a-z]{2,}")


def find_traits(parts: Sequence[Option], naming: Naming, resolver: Resolver) -> dict[str, set[str]]:
    """Words that stand for some of the parts: `NPN` over their columns, a cell of their line, `HCT` of their number."""
    traits: dict[str, set[str]] = defaultdict(set)
    used: set[str] = set()
    for (place, text), label in naming.labels.items():
        if not label.wants.names:
            used.update(fold(word) for word in label.words if not word.isdigit())
        for word in label.words if place is Place.COLUMN and label.wants.names else ():
            traits[fold(word)].update(resolver.resolve(text, place).parts or ())
    for part in parts:
        pieces = [own for found in re.finditer(r"[A-Z]{2,}", part.part) for own in (found[0], part.part[: found.end()])]
        for text in (*part.texts, *pieces, stem_and_suffix(part.part)[1].lstrip("-")):
            traits[fold(text)].add(part.part)
    telling = {word: own for word, own in traits.items() if word in used and 0 < len(own) < len(parts)}
    return {word: own for word, own in telling.items() if any(own.isdisjoint(other) for other in telling.values())}


def _described(own: Printed, parts: Sequence[Option], naming: Naming) -> list[str]:
    """The parts of which a cell's words all stand in a band, such as `Active low`, where another band has the rest."""

    def fitting(band: str) -> list[str]:
        said = set(_WORD.findall(fold(band)))
        cells = ((part, set(_WORD.findall(fold(text)))) for part in parts for text in part.texts)
        return list(dict.fromkeys(part.part for part, words in cells if len(words) > 1 and words <= said))

    found = fitting(own[1])
    others = (fitting(text) for place, text in naming.labels if found and place is own[0])
    return found if any(other and set(other).isdisjoint(found) for other in others) else []


def narrower_labels(
    parts: Sequence[Option], naming: Naming, resolver: Resolver, vocabulary: Vocabulary
) -> Iterator[tuple[Printed, Reach]]:
    """The labels whose meaning only the whole datasheet tells: a voltage, a code, a stem beside its versions."""
    in_rows = distinct(naming.at(Place.ROW))
    stems = (name for name in in_rows if all(begins(name, part.part) for part in parts))
    apart = {name for name in stems if naming.stands_apart(name, Place.ROW) or naming.is_beside_longer(name)}
    for own, label in naming.labels.items():
        reach, stem = resolver.resolve(own[1], own[0]), label.wants.names[0] if label.wants.names else ""
        if own in naming.nominal and (found := resolver.named(naming.nominal[own])):
            yield own, Reach(found)
        elif own[0] in (Place.CAPTION, Place.GROUP) and reach is ALL and (coded := parts_with_code(own[1], parts)):
            yield own, Reach(dict.fromkeys(coded, 1))
        elif own[0] is Place.COLUMN and reach is ALL and vocabulary["scope"].whole(own[1]) == "standard":
            beside = (resolver.resolve(text, at).parts or () for at, text in naming.labels if at is Place.COLUMN)
            if others := set(resolver.parts).difference(*beside):
                yield own, Reach(dict.fromkeys(sorted(others), 1))
        elif own[0] is Place.GROUP and reach is ALL and (described := _described(own, parts, naming)):
            yield own, Reach(dict.fromkeys(described, 1))
        elif own[0] is Place.CAPTION and naming.is_line_of_title(own):
            yield own, ALL
        elif own[0] is Place.ROW and len(reach.parts or ()) == len(parts) and stem in apart:
            versions = {part for name in longer_forms(stem, in_rows) for part in resolver.named(name)}
            versions -= {part for name in label.wants.names[1:] for part in resolver.named(name)}
            yield own, Reach({part: close for part, close in (reach.parts or {}).items() if part not in versions})
