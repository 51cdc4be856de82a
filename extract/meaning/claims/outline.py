"""The sections of a functional description, so that each can be accounted for."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cache

from ....schema.claims import Action, Claim, Passage, Protection
from ....schema.evidence import Evidence
from ...document import Block, Paragraph
from ..phrases import folded, mentions
from .sentences import Sentence, is_title, running_text, width
from .tables import Tables
from .tokens import Kind, Token, phrases, tokenise
from .tolerances import WIDTHS
from .values import join_names

_NUMBERED = re.compile(r"\(?\d{1,2}(?:\. ?\d{1,2})*[.)]? ?(?=[^\d\s.)]|0 ?V)|[一二三四五六七八九十]{1,3} ?,")
_LEAD = re.compile(rf"[^\w(]*(?:{_NUMBERED.pattern})?\W*")
_BULLETS = "•●■◆ "
_SET = frozenset({"filler", "level", "delay", "release"})  # "Overcharge voltage" alone is a fault, and no level.
_MEASURED = ("V", "A", "s", "degC")


@dataclass(slots=True, eq=False)
class Section:
    """A title and the places of the paragraphs under it."""

    heading: str
    evidence: Evidence
    protection: Protection | None
    is_normal: bool
    places: set[Evidence] = field(default_factory=set)
    has_prose: bool = False


@cache
def _words(entry: str) -> tuple[str, ...]:
    wanted = ("begins", "ends") if entry == "landmarks" else (entry,)
    return tuple(phrase for name, phrase in phrases("outline") if name in wanted)


def _is_prose(text: str) -> bool:
    return width(text) > WIDTHS.prose and bool(re.search(r"[.;:](?: |$)|[;,]", text))


def _topic(tokens: Sequence[Token]) -> Protection | None:
    named = (token.word for token in tokens if token.kind in (Kind.TOPIC, Kind.VALUE))
    return next((Protection(word) for word in named if word in {*Protection}), None)


def _title_tokens(line: str, paragraph: Paragraph) -> Sequence[Token] | None:
    """The tokens of a line that looks like a title. Notes, captions and formulas do not."""
    bare = _LEAD.sub("", line, count=1).lower()
    if width(line) > WIDTHS.heading or bare.startswith(_words("asides")) or "continued" in bare or "=" in line:
        return None
    tokens = join_names(line, tokenise(line), {})
    is_worded = re.search(r"[a-z]{3}|[\u4e00-\u9fff]{2}", bare) and not any(t.kind is Kind.OUTPUT for t in tokens[:1])
    return tokens if is_worded and is_title(line, [t for t in tokens if t.number != 0], paragraph) else None


def _sections(blocks: Sequence[Block]) -> Iterator[tuple[Section, Sequence[Token]]]:
    """Every title of the datasheet. Within numbered sections, a label of a drawing is told by its lack of a number."""
    text, after_text, in_numbered = running_text(blocks), True, False
    section = None
    for (line, paragraph), (following, _) in zip(text, [*text[1:], ("", None)], strict=False):
        number = _NUMBERED.match(line.lstrip(_BULLETS))
        placed = paragraph.heading or (after_text and (_is_prose(following) or number is not None))
        tokens = _title_tokens(line, paragraph)
        is_state = _topic(tokens or ()) and _is_prose(following) and any(token.marks("state") for token in tokens or ())
        if tokens is not None and not (placed or is_state or mentions(_words("landmarks"), folded(line))):
            tokens = None
        topic, is_normal = _topic(tokens or ()), tokens is not None and mentions(_words("normal"), folded(line))
        is_item = number is not None and ")" in number[0]
        named = topic or is_normal or (tokens is not None and mentions(_words("landmarks"), folded(line)))
        if tokens is not None and (named or not (is_item or (in_numbered and number is None))):
            section = Section(line.strip(_BULLETS + ":"), paragraph.location.evidence(), topic, is_normal)
            in_numbered, after_text = number is not None or (in_numbered and topic is not None), True
            yield section, tokens
        else:
            after_text = _is_prose(line) or line.endswith((".", ";"))
            if section:
                section.places.add(paragraph.location.evidence())
                section.has_prose |= _is_prose(line)


def outline(blocks: Sequence[Block]) -> list[Section]:
    """The sections with running text, from the description's title to that of the next part of the datasheet.

    Where no title opens a description, it is the sections that are named after a protection.
    """
    described, named, inside, in_tests = list[Section](), list[Section](), False, False
    for section, tokens in list(_sections(blocks)):
        title = folded(_LEAD.sub("", section.heading, count=1))
        opens = any(side.strip().removesuffix("s") in _words("begins") for side in title.split("/"))
        names_state = section.is_normal or (section.protection and any(token.marks("state") for token in tokens))
        in_tests = mentions(_words("tests"), title) or (in_tests and not opens and not section.is_normal)
        inside = opens or section.is_normal or (inside and bool(names_state or not mentions(_words("ends"), title)))
        if section.has_prose and not in_tests:
            described += [section] * inside
            named += [section] * bool(section.protection)
    return described or named


def _states_figure(sentence: Sentence, tables: Tables) -> bool:
    named = (token for token in sentence.tokens if token.kind is Kind.VALUE and (token.symbol or token.naming & _SET))
    is_measured = any(token.unit in _MEASURED and token.number for token in sentence.tokens)
    return sentence.complete and (
        is_measured or any(tables.row(token) or tables.reference(token).key for token in named)
    )


def place_of(evidence: Evidence) -> Evidence:
    """The paragraph in which a sentence stands."""
    return evidence if evidence.quote is None else replace(evidence, quote=None)


def passages(
    sections: Sequence[Section], sentences: Sequence[Sentence], claims: Sequence[Claim], tables: Tables
) -> Iterator[Passage]:
    """Each section with the behaviours that were read from it, repeats included."""
    with_figures = {place_of(sentence.evidence) for sentence in sentences if _states_figure(sentence, tables)}
    said: dict[Evidence, list[str]] = {}
    for claim in claims:
        if claim.protection and claim.action is not Action.MENTIONS:
            action = Action.DETECT if claim.action is Action.STATES else claim.action
            said.setdefault(place_of(claim.evidence), []).append(f"{claim.protection}_{action}")
    for section in sections:
        yield Passage(
            heading=section.heading,
            protection=section.protection,
            behaviors=tuple(sorted({behavior for place in section.places for behavior in said.get(place, ())})),
            states_figures=not with_figures.isdisjoint(section.places),
            evidence=section.evidence,
        )
