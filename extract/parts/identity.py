"""Whose datasheet this is: part number, maker, revision and languages."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from ...schema.fields import Language
from ...schema.naming import fold as fold_name
from ..document import Paragraph
from ..notation.part_numbers import part_numbers
from ..notation.text import CJK, clean
from ..notation.vocabulary import Vocabulary
from ..tables import Tables

_NAME_WORD = r"[A-Z][A-Za-z&-]*"
_REVISIONS = (
    re.compile(
        r"\b(?:Rev(?:ision)?|REV(?:ISION)?)\b[.: ]*(?!History|HISTORY)(?:[Vv](?=\d))?"
        r"([A-Z]{1,2}(?:[/.]?\d+)?|\d+(?:[._]\d+)*[A-Za-z]?)(?![A-Za-z])"
    ),
    re.compile(r"\b[A-Z]{4}[A-Z\d]{3}([A-Z]) ?- ?[A-Z]+ \d{4} ?- ?REVISED"),
    re.compile(r"(?:\b(?:Version|VERSION|Ver|VER)|版本号?)[.: ]*[Vv]?(\d+(?:[.-]\d+)*|[A-Z]\b)"),
    re.compile(r"(?<![A-Za-z0-9=])(?:Rev|REV|[Vv])(\d\.\d{1,2})(?![\d.]| ?[Vv])"),
)


def main_part(paragraphs: Sequence[Paragraph], title: str | None) -> str | None:
    """The part number that the text uses most, its opening counting extra."""
    scores: Counter[str] = Counter()
    for index, paragraph in enumerate(paragraphs[:160]):
        weight = (3 if index < 15 else 1) * (3 if paragraph.heading and len(paragraph.text) < 60 else 1)
        for rank, name in enumerate(dict.fromkeys(part_numbers(paragraph.text[:200]))):
            is_document_number = re.search(
                rf"(?i)(?:doc\w*|编号|number|no)[ .:：]*\S{{0,4}}{re.escape(name)}", paragraph.text[:200]
            )
            scores[name] += 0 if is_document_number else weight if rank < 4 else 0
    for name in part_numbers(title or ""):
        scores[name] *= 2
    ranked = [name for name, score in scores.most_common(1) if score]
    return ranked[0] if ranked else None


def manufacturer(paragraphs: Sequence[Paragraph], vocabulary: Vocabulary) -> str | None:
    """The company named most often, known by its legal form or its trade."""
    words = vocabulary["makers"]
    latin = "|".join(
        sorted((w for w in (*words.all_of("forms"), *words.all_of("trades")) if w.isascii()), key=len, reverse=True)
    )
    forms = "|".join(re.escape(w) for w in words.all_of("forms") if not w.isascii())
    ending = re.compile(rf"[ ,](?i:{latin})(?![A-Za-z])|{forms}")
    company = re.compile(
        rf"((?:{_NAME_WORD},? ){{1,4}})((?i:{latin})(?:[., ]+(?i:{latin}))*)(?![A-Za-z])"
        rf"|([{CJK}()]{{2,16}}?(?:{forms}))"
    )
    found: Counter[str] = Counter()
    for paragraph in paragraphs:
        text = paragraph.text if len(paragraph.text) < 300 else paragraph.text[:120]
        if not ending.search(text):
            continue
        for lead, tail, whole in company.findall(
            re.sub(r"(?<=[A-Z])(?=Semi[c ])", " ", clean(text.replace("\t", " ; ")))
        ):
            own = lead.replace(",", "").split()
            while own and (words.whole(own[0]) == "not_names" or len(own[0]) < 2):
                own.pop(0)
            trade = [w for w in re.split("[., ]+", tail) if words.whole(w) == "trades"]
            if whole or (own and not any(words.whole(w) == "not_names" for w in own)):
                found[re.sub(r"^.*(?:版权所有|声明|版权|属于|由)", "", whole) or " ".join(own + trade)] += 1 + (
                    len(trade) < len(tail.split())
                )
    totals = Counter(fold_name(name) for name in found.elements())
    return max(found, key=lambda name: (totals[fold_name(name)], not name.isupper()), default=None)


def revision(paragraphs: Sequence[Paragraph]) -> str | None:
    """The revision that short lines, such as page footers, give most often."""
    lines = [
        clean(p.text)
        for p in paragraphs
        if len(p.text) < 200 and re.search(r"R[eE][vV]|V[eE][rR]|版本|[Vv]\d\.", p.text)
    ]
    found: Counter[str] = Counter()
    for rank, pattern in enumerate(_REVISIONS):
        for line in lines:
            for text in pattern.findall(line) if "=" not in line else ():
                found[text] += len(_REVISIONS) - rank
    return found.most_common(1)[0][0] if found else None


def languages(paragraphs: Sequence[Paragraph]) -> tuple[Language, ...]:
    """The languages in which a fair share of the text is written."""
    text = " ".join(p.text[:300] for p in paragraphs[:150])
    chinese, english = (
        len(re.findall(f"[{CJK}]", text)) / 2,
        " ".join(re.findall(r"(?:[A-Za-z][a-z]+,? ){4,}", text)).count(" "),
    )
    shares: tuple[tuple[Language, float], ...] = (("zh", chinese), ("en", english))
    return tuple(language for language, count in shares if count > 0.08 * (chinese + english)) or ("en",)


@dataclass(frozen=True, slots=True)
class Identity:
    """Whose datasheet it is. `part` is None where it names none."""

    part: str | None
    manufacturer: str | None
    revision: str | None
    languages: tuple[Language, ...]


def identify(tables: Tables, vocabulary: Vocabulary) -> Identity:
    """What the datasheet says of itself."""
    paragraphs = tables.paragraphs
    return Identity(
        main_part(paragraphs, tables.document.title),
        manufacturer(paragraphs, vocabulary),
        revision(paragraphs),
        languages(paragraphs),
    )
