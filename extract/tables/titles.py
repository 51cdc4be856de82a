"""Which paragraphs are titles, and of what kind of section."""

import re

from ..document import Paragraph
from ..notation.text import clean
from ..notation.vocabulary import Vocabulary
from .list_items import split_items

SECTION_TITLES = ("absolute_maximum", "electrical", "recommended", "thermal", "esd")
NOTE = re.compile(
    r"\s*(?:\^\{|[*※†]|\(\d\) (?![A-Z]+-?\d\d)|\[\d\]|(?:notes?|remarks?|caution|stresses|exceeding)\b|注|备注|備註)",
    re.I,
)
# In characters.
_SEARCHED = 80  # A title's words come early; the rest is its conditions.
_LONGEST_PLAIN = 85  # A longer paragraph is a title only if it stands out, or goes on with conditions.
_LONGEST_WITH_CONDITIONS = 400
_LONGEST_HEAD = {True: 75, False: 55}  # The words before the conditions, by whether they are in Latin letters.
_LONGEST_VAGUE_HEAD = 45  # Where all that makes it a title is a word such as `parameters`.

_PRECEDENCE = (
    "other", "summary", "absolute_maximum", "recommended", "esd", "thermal",
    "electrical", "characteristics", "pins", "prose",
)  # fmt: skip
_CONTENTS_LINE = re.compile(r"(?:\.{3,}|…+|\t) ?\d{1,3}$|\.{5}|(?:\. ){5}")
_ASIDE = re.compile(r"\t\([^()]*\)$")  # Conditions that are set flush right.
_SUB_ITEM = re.compile(r"- [^=]*\d-? ?[mk]?V")  # A feature under a dash, with its figure.
_NUMBERING = re.compile(r"^\W*(?:(?i:table)|表)? ?[\d.-]*[:、]? ?")
_CONDITIONS = re.compile(r"[(,:@]| (?i:at|over|unless|under) | T[AaCcJj]\w* ?=")
_NO_TITLE = re.compile(r"。|[a-z]{3}\. [A-Z]|^(?i:fig)|^图|\d ?[mk]?[VAW]\b.* [a-z]+ [a-z]+$")
_NUMBERED = re.compile(r"\W*(?:(?:(?i:table)|表) ?\d[\d.-]*|\d{1,2}(?:\.\d{1,2})+\.?)[\s:.、]*[^\W\d]{2}")


def _head(text: str) -> str:
    """The title's own words, without its number and its conditions."""
    return _CONDITIONS.split(_NUMBERING.sub("", clean(text[: 2 * _SEARCHED])), maxsplit=1)[0]


def role_of(text: str, vocabulary: Vocabulary) -> str | None:
    """The kind of section that `text` names, if it is worded as a title."""
    if not vocabulary["titles"].found(text[:_SEARCHED]) or NOTE.match(clean(text)) or _SUB_ITEM.match(clean(text)):
        return None
    head = _head(text)
    roles = vocabulary["titles"].found(head)
    if not roles or len(head) > _LONGEST_HEAD[head.isascii()] or _NO_TITLE.search(head):
        return None
    if "sentence" in vocabulary["captions"].found(head):
        return None
    if vocabulary["headers"].whole(head.partition(" ")[0]) == "typ" and roles[0] in SECTION_TITLES:
        return "other"  # Graphs.
    role = min(roles, key=_PRECEDENCE.index)
    if role in ("recommended", "thermal") and "electrical" in roles:
        return "electrical"  # The characteristics, and something else with them.
    return role if role != "characteristics" or len(head) <= _LONGEST_VAGUE_HEAD else None


def title_role(paragraph: Paragraph, vocabulary: Vocabulary) -> str | None:
    """The kind of section that the paragraph is a title of."""
    text = paragraph.text
    has_conditions = "=" in text or "(" in text[:_SEARCHED] or "（" in text[:_SEARCHED]
    if len(text) >= (_LONGEST_WITH_CONDITIONS if paragraph.heading or has_conditions else _LONGEST_PLAIN):
        return None
    role = role_of(text, vocabulary)
    if role is None or _CONTENTS_LINE.search(text) or ("=" not in text and split_items(_ASIDE.sub("", text))):
        return None
    head = _head(text)
    is_mid_sentence = head[0].islower() and not paragraph.heading
    if is_mid_sentence and (role not in SECTION_TITLES or text.rstrip().endswith(".")):
        return None
    return role


def is_numbered_title(paragraph: Paragraph) -> bool:
    """`4.7 Ports` or `Table 9. Ports` ends the last section, whatever its words."""
    return len(paragraph.text) < _LONGEST_PLAIN and bool(_NUMBERED.match(paragraph.text))


def joins_sections(text: str, vocabulary: Vocabulary) -> bool:
    """Whether it is a title such as `Maximum Ratings and Electrical Characteristics`."""
    roles = vocabulary["titles"].found(_head(text))
    return "absolute_maximum" in roles and ("electrical" in roles or "characteristics" in roles)
