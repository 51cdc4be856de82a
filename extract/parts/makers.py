"""Who made the part: a listed maker by any of its names, or else a company by the form of its name."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache

from ...schema.naming import fold as fold_name
from ..document import Document, Paragraph
from ..notation.text import CJK, clean, fold
from ..notation.vocabulary import Vocabulary, Words
from .captions import Band, Caption

_TOKEN = re.compile(rf"[^\W_{CJK}]+|[{CJK}]")
_NAME_WORD = r"[A-Z][A-Za-z&-]*"
_SIGNATURE = re.compile(r"©|www\.|公司|版权|(?i:copyright|reserves? the right|\b(?:inc|ltd|corp|corporation|gmbh)\b)")
_DISCLAIMER = re.compile(rf"((?:{_NAME_WORD} ){{1,3}})(?:reserves? the right|assumes no)")
_DOMAIN = re.compile(r"(?i)www\.([a-z][a-z\d-]+\.(?:com|net|cn|co)(?:\.[a-z]{2})?)(?![a-z])")
_PREFIX = 2  # Characters by which names are looked up; the shortest name has this many.
_ACRONYM = 3  # Letters; a name this short is an ordinary word or a symbol unless in capitals.
_UNMISTAKABLE = 8  # Letters; a name this long counts even where the next word is run into it.
_LONGEST_LABEL = 70  # Characters; a longer line is prose, which also names other companies' trademarks.
_SEARCHED_LENGTH = 300  # Characters of a paragraph in which a company would name itself.
_CLOSING_PARAGRAPHS = 25  # About the legal notice and the addresses.

# What one sighting counts. A page counts once for each company, so that a page of legal text is no louder than a head.
_IN_MARGIN = 3.0
_ON_FRONT = 2.0
_IN_METADATA = 2.5
_IN_PROSE = 0.25
_IN_STAMP = 0.2  # Metadata that a datasheet site wrote, which often names a later owner.
_ENOUGH = 0.3  # More than one mention in prose, which may be of a maker of another part.
_UNLISTED = 2.8  # The most for a company not listed: a reseller's stamp on every page must not outweigh the maker.
_BY_DOMAIN = 0.9  # The most for a web address, which stands in for a name only where there is none.
_LATER_PAGE = 0.8  # A factor for each page: a new owner appends pages of its own.


class _Directory:
    """The listed makers, found in a line by any name."""

    def __init__(self, makers: Words, words: Words) -> None:
        ordinary = set(words.all_of("ordinary"))
        names: dict[str, str] = {}
        for maker, others in makers.groups.items():
            for name in (*maker.rstrip(")").split(" ("), *others):
                names["".join(_TOKEN.findall(name.lower()))] = maker
        self._by_prefix: dict[str, list[tuple[str, str]]] = defaultdict(list)
        for name in sorted(names.keys() - ordinary, key=len, reverse=True):
            self._by_prefix[name[:_PREFIX]].append((name, names[name]))

    def found(self, text: str) -> Iterator[str]:
        """The makers that `text` names. Of overlapping names the longest counts."""
        tokens = _TOKEN.findall(text.lower() if text.isascii() else fold(text))
        joined, place, taken = "".join(tokens), 0, 0
        for index, token in enumerate(tokens):
            for name, maker in self._by_prefix.get(joined[place : place + _PREFIX], ()) if place >= taken else ():
                if joined.startswith(name, place) and _stands_alone(name, tokens[index:], text):
                    taken = place + len(name)
                    yield maker
                    break
            place += len(token)


def _stands_alone(name: str, tokens: Sequence[str], text: str) -> bool:
    """Whether `name`, with which `tokens` begin, is more than the start of another word or of a part number."""
    if len(name) >= _UNMISTAKABLE or not name.isascii():
        return True
    if len(name) <= _ACRONYM:
        return tokens[0] == name and bool(re.search(rf"{re.escape(name.upper())}(?![- ]?[A-Z]?\d\d(?!\d\d\b))", text))
    return any("".join(tokens[:count]) == name for count in range(1, len(name)))


class _Companies:
    """Companies of any name, known by their legal form, their trade, their disclaimer or their web address."""

    def __init__(self, words: Words) -> None:
        self._words = words
        endings = [word for word in (*words.all_of("forms"), *words.all_of("trades")) if word.isascii()]
        latin = "|".join(map(re.escape, sorted(endings, key=len, reverse=True)))
        chinese = "|".join(re.escape(word) for word in words.all_of("forms") if not word.isascii())
        self._ending = re.compile(rf"[ ,](?i:{latin})(?![A-Za-z])|{chinese}")
        self._company = re.compile(
            rf"((?:{_NAME_WORD},? ){{1,4}})(?=[A-Z])((?i:{latin})(?:[., ]+(?i:{latin}))*)(?![A-Za-z])"
            rf"|([{CJK}()]{{2,16}}?(?:{chinese}))"
        )
        self._lead = re.compile(f"^.*(?:{'|'.join(map(re.escape, words.all_of('leads')))})")

    def found(self, text: str) -> list[tuple[str, float]]:
        """The companies that `text` names, without a Latin legal form, each with the most that it can count."""
        named = [(name, _UNLISTED) for name in self._names(text) if name]
        named = named or [(domain.lower(), _BY_DOMAIN) for domain in _DOMAIN.findall(text)]
        others = self._words.all_of("others")
        return [(name, factor) for name, factor in named if not any(other in name.lower() for other in others)]

    def _names(self, text: str) -> Iterator[str | None]:
        if self._ending.search(text):
            spaced = re.sub(r"(?<=[A-Z])(?=Semi[c ])", " ", clean(text.replace("\t", " ; ")))
            for lead, tail, chinese in self._company.findall(spaced):
                yield self._lead.sub("", chinese) or self._latin(
                    lead.replace(",", "").split(), re.split("[., ]+", tail)
                )
        elif " no " in text or " right" in text:
            yield from (self._latin(lead.split(), []) for lead in _DISCLAIMER.findall(text))

    def _latin(self, lead: list[str], tail: list[str]) -> str | None:
        kind = self._words.whole
        while lead and (kind(lead[0]) == "not_names" or len(lead[0]) == 1):
            lead.pop(0)
        if not lead or kind(lead[0]) or any(kind(word) == "not_names" for word in lead):
            return None
        return " ".join(lead + [word for word in tail if kind(word) == "trades"])


@lru_cache(maxsize=4)
def _finders(vocabulary: Vocabulary) -> tuple[_Directory, _Companies]:
    return _Directory(vocabulary["maker_names"], vocabulary["makers"]), _Companies(vocabulary["makers"])


def _weight(caption: Caption) -> float:
    is_label = len(caption.text) < _LONGEST_LABEL or "©" in caption.text
    own = _IN_MARGIN if caption.band is not Band.BODY else _ON_FRONT if is_label and caption.page == 1 else _IN_PROSE
    return own * _LATER_PAGE ** (caption.page - 1)


def _in_paragraph(paragraph: Paragraph) -> tuple[str, float]:
    text = paragraph.text[:_SEARCHED_LENGTH]
    return text, _ON_FRONT if _SIGNATURE.search(text) else _IN_PROSE


def _tally(sightings: Sequence[tuple[object, str, float]], vocabulary: Vocabulary) -> dict[str, float]:
    """Each company's weight, from the place, text and weight of each sighting."""
    directory, companies = _finders(vocabulary)
    named: dict[str, list[str]] = {}
    spellings: dict[str, str] = {}
    ceilings: dict[str, float] = {}
    best: dict[tuple[object, str], float] = defaultdict(float)
    for place, text, weight in sightings:
        if text not in named:
            named[text] = list(directory.found(text))
            for name, ceiling in () if named[text] else companies.found(text):
                named[text].append(spelling := spellings.setdefault(fold_name(name), name))
                ceilings[spelling] = ceiling
        for name in named[text]:
            best[place, name] = max(best[place, name], weight)
    totals: dict[str, float] = defaultdict(float)
    for (_, name), weight in best.items():
        if weight > _ON_FRONT or vocabulary["makers"].whole(name) != "suppliers":
            totals[name] += weight
    return totals | {name: ceiling * totals[name] / (totals[name] + _IN_MARGIN) for name, ceiling in ceilings.items()}


def manufacturer(
    document: Document, captions: Sequence[Caption], paragraphs: Sequence[Paragraph], vocabulary: Vocabulary
) -> str | None:
    """The company that the margins, the front page, the closing notice and the file's metadata name most."""
    sightings: list[tuple[object, str, float]] = [(c.page, c.text, _weight(c)) for c in captions]
    metadata = [text for text in (document.author, document.title) if text]
    is_stamped = any(other in text.lower() for other in vocabulary["makers"].all_of("others") for text in metadata)
    sightings += [("metadata", text, _IN_STAMP if is_stamped else _IN_METADATA) for text in metadata]
    sightings += [("close", *_in_paragraph(paragraph)) for paragraph in paragraphs[-_CLOSING_PARAGRAPHS:]]
    totals = _tally(sightings, vocabulary) if document.pages else {}
    if max(totals.values(), default=0) < _ENOUGH:
        totals = _tally([*sightings, *((i, *_in_paragraph(p)) for i, p in enumerate(paragraphs))], vocabulary)
    best = max(totals, key=totals.__getitem__, default=None)
    return best if best and totals[best] >= _ENOUGH else None
