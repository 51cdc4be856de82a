"""The ordering codes that a datasheet gives for each of its parts, each with its package."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import compress
from typing import NamedTuple

from ...schema.evidence import Evidence
from ...schema.model import OrderingCode, ParameterSet
from ...schema.naming import code_key
from ...schema.packages import find_packages, same_package
from ..document import Document, DrawnPage, Paragraph, Table
from ..lines import line_text, page_lines, split_phrases
from ..notation.vocabulary import Vocabulary

_WORD = re.compile(r"[A-Za-z\d](?:[A-Za-z\d#+/-]|[.,](?=\d)|(?<=[A-Z])\.(?=[A-Z]{2}))*[A-Za-z\d+]")
_VOLTAGE_TAIL = re.compile(r"(.+\d[A-Z]*)-(\d+(?:\.\d+)?|ADJ)", re.IGNORECASE)
# A word, a list such as XY10/11/12, a document's number, a template. A slash does follow a grade: XY10T-I/OT.
_NO_CODE = re.compile(r"[a-z]{3}|(?<!-[A-Z])/(?!(?:TR|NOPB|883)$)|-DS|X{2}|x")
_PLACEHOLDERS = r" ?[-(]? ?(?:[①-⑩□]|[xX](?=[ -]?[xX]))"
_DRAWING_AND_PINS = re.compile(r"\b([A-Z]{2,6}(?:-23)?) [A-Z]{1,4} (\d{1,3})\b(?![.\d])")  # `SOT-23 DBV 5`
_PROSE = re.compile(r"\b[a-z]{2,} [a-z]{2,}\b|[\u4e00-\u9fff]{8}")
_OPTION_NUMBER = re.compile(r"\d+\.\d+|\d{2,}")
_SHORT_PHRASE = 40  # Characters. A package within a longer one is that of the text beside the list.
_HEADER_ROWS = 3
_DISCRETES = frozenset({"diode", "zener", "tvs", "mosfet", "bipolar_transistor"})


class _Sighting(NamedTuple):
    """A word that goes on from a part's number. It is `listed` under a title or a header about ordering."""

    word: str
    package: str | None
    listed: bool
    evidence: Evidence


def _one_package(texts: Sequence[str]) -> str | None:
    names = [name for text in texts for name in find_packages(_DRAWING_AND_PINS.sub(r"\1-\2", text))]
    return max(names, key=len) if names and all(same_package(names[0], name) for name in names) else None


class _Finder:
    def __init__(self, sets: Sequence[ParameterSet], vocabulary: Vocabulary) -> None:
        self._words, self._names = vocabulary["ordering"], {code_key(own.part) for own in sets}
        starts = {found[0] for own in sets if (found := re.match(r"\d?[A-Z-]*\d{2,}", own.part.upper()))}
        self._capitals = re.compile("|".join(map(re.escape, sorted(starts))) or "(?!)")  # Far quicker on long texts.
        self._start = re.compile(self._capitals.pattern, re.IGNORECASE)

    def _says(self, group: str, text: str) -> bool:
        return group in self._words.found(text)

    def going_on(self, text: str) -> list[str]:
        """The words of `text` that begin as a part's number does."""
        if not self._capitals.search(text.upper()):
            return []
        numbered = " ".join(compress(text.split(), map(self._capitals.search, text.upper().split())))
        return list(filter(self._start.match, _WORD.findall(numbered)))

    def _codes(self, text: str) -> list[str]:
        words = self.going_on(text)
        return words and [
            word for word in words if not self._start.search(word, 2) and code_key(word) not in self._names
        ]

    def _in_line(self, phrases: Sequence[str], listed: bool, evidence: Evidence) -> Iterator[_Sighting]:
        """What stands to the left of a code may be a drawing's caption, so only a package after it counts."""
        for place, text in enumerate(phrases):
            if not self._codes(text):
                continue
            package = _one_package([text, *(own for own in phrases[place + 1 :] if len(own) <= _SHORT_PHRASE)])
            named = self._says("title", text)
            if (named or not (_PROSE.search(text) or ":" in text)) and not self._says("elsewhere", text):
                yield from (_Sighting(word, package, listed or named, evidence) for word in self._codes(text))

    def in_table(self, table: Table, title: str) -> Iterator[_Sighting]:
        """A code's package stands in its row or, failing that, heads its column."""
        cells = [(cell, codes) for cell in table.cells if (codes := self._codes(cell.text))]
        grid = table.grid() if cells else []
        head = " ".join((title, *(cell.text for cell in table.cells if cells and cell.row == 0)))
        listed = self._says("title", head)
        for cell, codes in cells if not self._says("elsewhere", head) else ():
            row = [own.text for line in grid[cell.row : cell.row + cell.rows] for own in line if own]
            above = [own.text for line in grid[: min(cell.row, _HEADER_ROWS)] if (own := line[cell.column])]
            housed = any(map(find_packages, row))
            package = _one_package(row if housed else [text for text in above if not self._codes(text)])
            # Beside several codes, a long cell is a stack of packages or a drawing, of which only some names are known.
            if codes[1:] and any(find_packages(t) and (t[_SHORT_PHRASE:] or t.count("\n") > 1) for t in row):
                package = None
            if not _PROSE.search(cell.text) and not self._says("elsewhere", cell.text):
                yield from (_Sighting(word, package, listed, cell.location.evidence()) for word in codes)

    def on_page(self, page: DrawnPage) -> Iterator[_Sighting]:
        """Many ordering lists are set without rules, and on pages that are not searched for tables."""
        lines = list(page_lines(page)) if self._codes(line_text(page.words)) else []
        while lines and not self._codes(line_text(lines[-1])):
            lines.pop()
        listed, place = False, Evidence(page.number)
        for line in lines:
            phrases = [line_text(phrase) for phrase in split_phrases(line)]
            yield from self._in_line(phrases, listed, place)
            listed = listed or any(self._says("title", text) for text in phrases if not _PROSE.search(text))

    def sightings(self, document: Document) -> Iterator[_Sighting]:
        title = ""
        for block in document.blocks:
            if isinstance(block, Table):
                yield from self.in_table(block, title)
            elif block.heading or document.pages or not (block.text[_SHORT_PHRASE:] or self._codes(block.text)):
                title = block.text[: 2 * _SHORT_PHRASE]
            if isinstance(block, Paragraph) and not document.pages:
                yield from self._in_line(block.text.split("\t"), self._says("title", title), block.location.evidence())
        for page in document.pages:
            yield from self.on_page(page)


def _pattern(part: str) -> re.Pattern[str]:
    """The part's key with letters after it, or before its voltage. The groups hold what was added."""
    if "x" in part:
        return re.compile(".{1,4}".join(re.escape(code_key(piece)) for piece in re.split("x+", part)) + "(.*)")
    tail = _VOLTAGE_TAIL.fullmatch(part)
    if tail is None:
        return re.compile(rf"{re.escape(code_key(part))}(?!(?<=\d)[\d.])(.*)")
    stem, voltage = (re.escape(code_key(piece)) for piece in tail.groups())
    return re.compile(rf"{stem}((?:[A-Z]+\d?)?)-?{voltage}(?![\d.])(.*)")


def _own_codes(
    part: ParameterSet, found: list[tuple[_Sighting, str]], bare: set[str], has_voltages: bool
) -> list[_Sighting]:
    """Without those of a grade or a voltage that the datasheet tells apart, but that has no set."""
    for grade in "AB":
        others = [(own, added) for own, added in found if not added.startswith(grade)]
        found = others if others and code_key(part.part) + grade in bare else found

    def option(own: _Sighting) -> str:
        added = re.split(r"[-_/]?(?:[A-Z]?SO[PT]|DIP|[DQ]FN|TO-?\d|REEL|/883)", own.word[len(part.part) :].upper())[0]
        return (
            ""
            if _VOLTAGE_TAIL.fullmatch(part.part)
            else next(iter(_OPTION_NUMBER.findall(added)), "ADJ" * ("ADJ" in added))
        )

    options = {option(own) for own, _ in found} - {""}
    is_split = "x" not in part.part and (has_voltages or len(options) > 1)
    return [own for own, _ in found if not (is_split and option(own) not in ("", "ADJ" * has_voltages))]


def _code(part: ParameterSet, sightings: Sequence[_Sighting]) -> OrderingCode:
    """Its package is the one on which all places agree. An IC's bare `SOT-23` has as many pins as its pinout."""
    housed = [own for own in sightings if own.package and own.listed] or [own for own in sightings if own.package]
    package, first = _one_package([own.package or "" for own in housed]), (housed or sightings)[0]
    pinned = {own.name for own in part.packages if own.name and own.name.startswith(f"{package}-")}
    if pinned and not any(own.pins and same_package(own.name, package) for own in part.packages):
        package = pinned.pop() if len(pinned) == 1 else package if same_package(package, min(pinned)) else None
    return OrderingCode(first.word, package, replace(first.evidence, box=None))


def _of_template(part: ParameterSet, text: str) -> list[str]:
    """`XY6206P①②③④` and `XY6206 ①②③` spell a fixed voltage as its two digits, after a letter for the type."""
    tail = _VOLTAGE_TAIL.fullmatch(part.part)
    if tail is None or not re.fullmatch(r"\d\.\d0?", tail[2]):
        return []
    types = set(re.findall(rf"{re.escape(tail[1])}((?:(?!X)[A-Z]){{0,2}}){_PLACEHOLDERS}", text))
    digits = tail[2].replace(".", "")[:2]
    return [
        f"{tail[1]}{own}{digits}*" for kind in sorted(types - {""} or types) for own in ([kind] if kind else ["", "?"])
    ]


def with_ordering_codes(sets: Sequence[ParameterSet], document: Document, vocabulary: Vocabulary) -> list[ParameterSet]:
    """Each set with its codes. A code belongs to the longest part number that it goes on from."""
    finder, found = _Finder(sets, vocabulary), defaultdict[str, list[tuple[_Sighting, str]]](list)
    sightings = list(finder.sightings(document))
    by_length = sorted((own.part for own in sets), key=lambda part: -len(code_key(part.replace("x", ""))))
    patterns = [(part, _pattern(part)) for part in by_length] if sightings else []
    for own in sightings:
        # An IC's letters mostly name its package. A discrete's make another part, unless it is ordered by them.
        is_code = own.listed or (own.package and sets[0].device_class not in _DISCRETES)
        key = code_key(own.word)
        owners = ((part, match) for part, pattern in patterns if (match := pattern.fullmatch(key)))
        if is_code and not _NO_CODE.search(re.sub(r"^\w*?\d|PbF", "", own.word)) and (owner := next(owners, None)):
            found[owner[0]].append((own, "".join(owner[1].groups())))
    texts = [line_text(page.words) for page in document.pages] or [
        " ".join(cell.text for cell in block.cells) if isinstance(block, Table) else block.text
        for block in document.blocks
    ]
    text = " ".join(texts)
    bare = set(map(code_key, finder.going_on(text))) if found else set()

    def coded(part: ParameterSet) -> ParameterSet:
        has_voltages = any(own.part.startswith(f"{part.part}-") and own.part[-1].isdigit() for own in sets)
        seen: dict[str, list[_Sighting]] = defaultdict(list)
        for own in _own_codes(part, found[part.part], bare, has_voltages):
            seen[own.word.upper()].append(own)
        codes = [_code(part, own) for own in seen.values()]
        return replace(part, ordering_codes=(*codes, *map(OrderingCode, _of_template(part, text))))

    return list(map(coded, sets))
