"""Whose datasheet this is: part number, maker, revision and languages."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from ...schema.fields import Language
from ..document import Paragraph
from ..notation.text import CJK, clean
from ..notation.vocabulary import Vocabulary
from ..tables import Tables
from ..tables.option_tables import Listing
from .captions import find_captions
from .makers import manufacturer
from .title import main_part, title_of

_LONGEST_FOOTER = 200  # Characters; longer text is prose, which also speaks of earlier revisions.
_SAMPLED_PARAGRAPHS = 150  # Enough to tell the languages.
_SAMPLED_LENGTH = 300  # Characters of each.
_FAIR_SHARE = 0.08  # Of the words; a Chinese datasheet has fewer English ones in its figures and tables.
_REVISIONS = (
    re.compile(
        r"\b(?:Rev(?:ision)?|REV(?:ISION)?)\b[.: ]*(?!History|HISTORY)(?:[Vv](?=\d))?"
        r"([A-Z]{1,2}(?:[/.]?\d+)?|\d+(?:[._]\d+)*[A-Za-z]?)(?![A-Za-z])"
    ),
    re.compile(r"\b[A-Z]{4}[A-Z\d]{3}([A-Z]) ?- ?[A-Z]+ \d{4} ?- ?REVISED"),
    re.compile(r"(?:\b(?:Version|VERSION|Ver|VER)|版本号?)[.: ]*[Vv]?(\d+(?:[.-]\d+)*|[A-Z]\b)"),
    re.compile(r"(?<![A-Za-z0-9=])(?:Rev|REV|[Vv])(\d\.\d{1,2})(?![\d.]| ?[Vv])"),
)


def revision(paragraphs: Sequence[Paragraph]) -> str | None:
    """The revision that short lines, such as page footers, give most often."""
    lines = [
        clean(p.text)
        for p in paragraphs
        if len(p.text) < _LONGEST_FOOTER and re.search(r"R[eE][vV]|V[eE][rR]|版本|[Vv]\d\.", p.text)
    ]
    found: Counter[str] = Counter()
    for rank, pattern in enumerate(_REVISIONS):
        for line in lines:
            for text in pattern.findall(line) if "=" not in line else ():
                found[text] += len(_REVISIONS) - rank
    return found.most_common(1)[0][0] if found else None


def languages(paragraphs: Sequence[Paragraph]) -> tuple[Language, ...]:
    """The languages in which a fair share of the text is written."""
    text = " ".join(p.text[:_SAMPLED_LENGTH] for p in paragraphs[:_SAMPLED_PARAGRAPHS])
    chinese, english = (
        len(re.findall(f"[{CJK}]", text)) / 2,
        " ".join(re.findall(r"(?:[A-Za-z][a-z]+,? ){4,}", text)).count(" "),
    )
    shares: tuple[tuple[Language, float], ...] = (("zh", chinese), ("en", english))
    return tuple(language for language, count in shares if count > _FAIR_SHARE * (chinese + english)) or ("en",)


@dataclass(frozen=True, slots=True)
class Identity:
    """Whose datasheet it is. `part` is None where it names none.

    `title` is the title or running head in which the part stands, perhaps with others.
    """

    part: str | None
    manufacturer: str | None
    revision: str | None
    languages: tuple[Language, ...]
    title: str = ""


def identify(tables: Tables, vocabulary: Vocabulary) -> Identity:
    """What the datasheet says of itself."""
    document, paragraphs = tables.document, tables.paragraphs
    captions = find_captions(document.pages, paragraphs)
    # A file's title may be a document's number, so it must agree with the datasheet's own list of parts.
    lists = (table for table in tables.options if table.listing is Listing.PARTS and not table.of_others)
    listed = [table.records[0][0] for table in lists if table.records]
    agrees = not listed or any(own[:2].upper() in (document.title or "").upper() for own in listed)
    part = main_part(captions, paragraphs, document.title if agrees else None)
    return Identity(
        part,
        manufacturer(document, captions, paragraphs, vocabulary),
        revision(paragraphs),
        languages(paragraphs),
        title_of(captions, part, document.title) if part else "",
    )
