"""Which paragraphs are titles, and of what kind of section."""

import re

from ..document import Paragraph
from ..notation.text import clean
from ..notation.vocabulary import Vocabulary
from .lists import read_list_items

SECTION_TITLES = ("absolute_maximum", "electrical", "recommended", "thermal", "esd")
NOTE = re.compile(
    r"\s*(?:\^\{|[*※†]|\(\d\) (?![A-Z]+-?\d\d)|\[\d\]|(?:notes?|remarks?|caution|stresses|exceeding)\b|注|备注|備註)",
    re.I,
)
_CONTENTS_LINE = re.compile(r"(?:\.{3,}|…+|\t) ?\d{1,3}$|\.{5}")


def title_role(paragraph: Paragraph, vocabulary: Vocabulary) -> str | None:
    """The kind of section that the paragraph is a title of."""
    longest = 260 if paragraph.heading or "=" in paragraph.text or "(" in paragraph.text[:70] else 85
    if not 1 < len(paragraph.text) < longest or not vocabulary["titles"].found(paragraph.text[:80]):
        return None
    text = clean(paragraph.text)
    head = re.split(
        r"[(,:@]| (?i:at|over|unless) | T[AaCcJj]\w* ?=", re.sub(r"^\W*(?:(?i:table)|表)? ?[\d.-]* ?", "", text)
    )[0]
    if len(head) > (75 if head.isascii() else 55) or NOTE.match(text) or _CONTENTS_LINE.search(paragraph.text):
        return None
    roles = vocabulary["titles"].found(head)
    if (
        not roles
        or re.search("。|[a-z]{3}\\. [A-Z]|^(?:Fig|图|See |Refer )", head)
        or (head[0].islower() and not paragraph.heading)
    ):
        return None
    if read_list_items(paragraph) and "=" not in text:
        return None
    return min(
        roles,
        key=(
            "other",
            "absolute_maximum",
            "recommended",
            "esd",
            "thermal",
            "electrical",
            "characteristics",
            "pins",
            "prose",
        ).index,
    )
