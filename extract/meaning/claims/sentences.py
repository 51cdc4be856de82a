"""From a document's paragraphs to sentences and titles, each with its tokens, language and place."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from ....schema.evidence import Evidence
from ....schema.fields import Language
from ...document import Block, Paragraph
from .tokens import Kind, Token, normalise, tokenise
from .tolerances import FRONT_PAGES, RUNNING_HEIGHT, RUNNING_PAGES, TITLE_SHARE, WIDTHS
from .values import join_names

_CHINESE = re.compile(r"[\u4e00-\u9fff]")
_ENGLISH = re.compile(r"[a-z]{3}[^a-z]+[A-Za-z][a-z]{2}")
_BULLET = re.compile(r"[-*•·◆●■♦▲\uf000-\uf8ff]")
_ITEM = re.compile(rf"{_BULLET.pattern}|\(?[0-9a-e]\)|\d{{1,2}}[.,](?!\d)")
# A full stop ends a sentence unless it shortens a word or stands in a number.
_END = re.compile(r";|(?<![Tt]yp)(?<![Mm]ax)(?<![Mm]in)(?<!e\.g)(?<!i\.e)\.(?=\)?\s+[^a-z]|[A-Z][a-z]|$)")
_TELLING = (
    Kind.TOPIC,
    Kind.VALUE,
    Kind.EFFECT,
    Kind.TITLE,
    Kind.MARK,
    Kind.NUMBER,
    Kind.NEED,
    Kind.NAMING,
    Kind.OUTPUT,
)


@dataclass(frozen=True, slots=True, eq=False)
class Sentence:
    """`item` is set where a list item begins, `feature` within the list of features."""

    text: str
    tokens: tuple[Token, ...]
    language: Language
    evidence: Evidence
    title: bool = False
    item: bool = False
    feature: bool = False
    kinds: frozenset[Kind] = field(init=False)
    _marks: frozenset[str] = field(init=False)

    def __post_init__(self) -> None:
        # Most readers begin by asking for one of these, and go no further.
        object.__setattr__(self, "kinds", frozenset([token.kind for token in self.tokens]))
        object.__setattr__(self, "_marks", frozenset([t.word for t in self.tokens if t.kind is Kind.MARK]))

    def has(self, *marks: str) -> bool:
        """Whether it has one of these entries of the table `mark`."""
        return not self._marks.isdisjoint(marks)

    @property
    def complete(self) -> bool:
        """Whether it is running text, and not a title, a fragment or the labels of a drawing."""
        return not self.title and (self.text.endswith((".", ";")) or self.has("when"))


def width(text: str) -> int:
    """Roughly how many letters of English would say as much."""
    return len(text) if text.isascii() else len(text) + 2 * len(_CHINESE.findall(text))


def language_of(text: str) -> Language | None:
    """None for symbols and numbers alone."""
    return "zh" if _CHINESE.search(text) else "en" if _ENGLISH.search(text) else None


def _body(blocks: Sequence[Block]) -> list[Paragraph]:
    """The paragraphs, without the headers and footers that stand at one height on several pages."""
    paragraphs = [block for block in blocks if isinstance(block, Paragraph)]
    marks = [
        (
            re.sub(r"\d+", "", p.text[: WIDTHS.running_head]),
            p.location.box and round(p.location.box[1] / RUNNING_HEIGHT),
        )
        for p in paragraphs
    ]
    pages = defaultdict(set)
    for paragraph, mark in zip(paragraphs, marks, strict=True):
        pages[mark].add(paragraph.location.page)
    return [p for p, mark in zip(paragraphs, marks, strict=True) if len(pages[mark]) < RUNNING_PAGES]


def _runs_on(text: str, following: str) -> bool:
    """Whether a column or a page ended in the middle of a sentence."""
    if not following or text.endswith((".", ";", ":", "!", "?")) or _ITEM.match(following):
        return False
    if following[0].isascii() and following[0].islower():
        return True
    is_prose = "," in following or ";" in following or following.endswith(".")
    return text.endswith(",") or (width(text) > WIDTHS.title and is_prose)


def _passages(paragraphs: Sequence[Paragraph]) -> Iterator[list[tuple[str, Paragraph]]]:
    """Normalised paragraphs, those that run on together."""
    passage: list[tuple[str, Paragraph]] = []
    for paragraph in paragraphs:
        text = normalise(paragraph.text)
        if passage and (paragraph.heading or passage[-1][1].heading or not _runs_on(passage[-1][0], text)):
            yield passage
            passage = []
        passage.append((text, paragraph))
    if passage:
        yield passage


def running_text(blocks: Sequence[Block]) -> list[tuple[str, Paragraph]]:
    """Each normalised paragraph of the body."""
    return [(normalise(paragraph.text), paragraph) for paragraph in _body(blocks)]


def _pieces(passage: Sequence[tuple[str, Paragraph]]) -> Iterator[tuple[str, Paragraph]]:
    """Each sentence, with the paragraph in which it begins."""
    text = normalise(" ".join(part for part, _ in passage)) if passage[1:] else passage[0][0]
    start, index, passed = 0, 0, len(passage[0][0])
    for end in (*(match.end() for match in _END.finditer(text)), len(text)):
        while start > passed and index + 1 < len(passage):
            index += 1
            passed += len(passage[index][0])
        if len(piece := text[start:end].strip()) > 1:
            yield piece, passage[index][1]
        start = end


def is_title(text: str, tokens: Sequence[Token], paragraph: Paragraph) -> bool:
    """Whether a short text heads what follows."""
    if not paragraph.heading and (text.endswith((".", ";")) or width(text) > WIDTHS.title):
        return False
    if any(t.unit or t.kind in (Kind.COMPARE, Kind.AFTER) or t.marks("when", "cases") for t in tokens):
        return False
    return paragraph.heading or len(text) >= len(normalise(paragraph.text)) - len("10.10. ")


def _part_begun(text: str, tokens: Sequence[Token], part: str) -> str:
    """The part of the datasheet that a title begins or continues. A short feature is not such a title."""
    titles = [token for token in tokens if token.kind is Kind.TITLE]
    if any(token.kind is Kind.TOPIC for token in tokens) and all(token.word != "skipped" for token in titles):
        return "other" if part == "skipped" and any(token.marks("state") for token in tokens) else part
    if not titles or (_BULLET.match(text) and sum(t.end - t.start for t in titles) < TITLE_SHARE * len(text)):
        return part
    return min((token.word for token in titles), key=("skipped", "ratings", "features", "other").index)


def sentences(blocks: Sequence[Block], quotes: bool) -> Iterator[Sentence]:
    """What the prose says, in order. Test set-ups, worked examples and histories are left out."""
    language: Language = "en"
    part, front_page = "other", 1
    glossary: dict[str, Token] = {}
    for passage in _passages(_body(blocks)):
        item = bool(_ITEM.match(passage[0][0]))
        for text, paragraph in _pieces(passage):
            language = language_of(text) or language
            if len(text) <= WIDTHS.pin_label and text.isascii():
                continue  # The label of a pin or an axis.
            if part == "features" and paragraph.heading and paragraph.location.page is None:
                part = "other"  # Outside a PDF, a heading is marked as one, whatever its words.
            tokens = join_names(text, tokenise(text), glossary)
            if not any(token.kind in _TELLING for token in tokens):
                continue
            place, title = paragraph.location, is_title(text, tokens, paragraph)
            if title and (begun := _part_begun(text, tokens, part)) != part:
                part = begun
                if part == "features" and place.page and place.page <= FRONT_PAGES:
                    front_page = place.page
            if part == "skipped" and any(token.word in ("stop_charge", "stop_discharge") for token in tokens):
                part = "other"  # The description has begun under a title that was not recognised.
            # Columns mix up the order of the front page, so its bullets and fragments all count as features.
            listed = place.page == front_page and (_BULLET.match(text) or not (title or text.endswith((".", ";"))))
            feature = (bool(listed) and part != "ratings") or (part == "features" and place.page in (None, front_page))
            if part != "skipped":
                evidence = replace(place.evidence(), quote=text.rstrip(";")) if quotes else place.evidence()
                yield Sentence(text, tuple(tokens), language, evidence, title, item, feature)
            item = False
