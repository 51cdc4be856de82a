"""What a label says of parts, before any part is known: numbers, spans, grades and exceptions."""

import re
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from ....schema.packages import find_packages
from ...notation.part_numbers import part_numbers
from ...notation.text import CJK, clean
from ...notation.vocabulary import Vocabulary
from ...values.statements import Place
from .numbers import begins

_LONGEST = 400  # Characters; what a cell says of parts, it has said by then.
_LONGEST_WORD = 24  # Characters; a longer piece of a condition is a phrase, not a polarity or a package.
_TITLE_LENGTH = 90  # Characters of a caption within which a title names its parts.
_NAMES_IN_CAPTION = 0.25  # Share of a caption's characters that part numbers fill where it is about them.
_LONGEST_NOTE = 45  # Characters beside its part numbers, of a footnote that only says whose a row is.

_SPAN = re.compile(r"\x00 ?(?:-+|~|\.{3}-?|(?i:thru|through|to)|至|到) ?\x01")  # Between where two names stood.
_BLANKS = re.compile(r"\b[A-Z]{2,}\d\d[A-Z\d-]*_(?: ?_|[A-Z\d-])*(?<=[_\d])(?<!\d_\d)\b")  # XY10_C_ _, XY100-_ _02
_BULLET = re.compile(r"^\W+")
_WITH_ENDINGS = re.compile(r"\0(?: ?/ ?-?[A-Za-z\d.]{1,6}\b|, ?[A-Z]{1,2}\b)*")  # Where a name stood.
_SHORT_SPAN = re.compile(r"\b([A-Z]{2,})(\d{2,})((?:-?[A-Z]{1,2})?) ?~ ?(\d{2,})\3(?![\w.])")  # XY12-L~14-L
_LETTER_SPAN = re.compile(r"\b([A-Z\d]+\d)([A-Z]) (to|and) ([A-Z])(?![\w=-]| [a-z=])")  # XY100A to C
_WRAPPED_NAME = re.compile(r"\b(\d?[A-Z]{2,4}) (?=\d{2,4}[A-Z]?\b(?!\.))")  # A narrow column's `XY 1001`.
_CODES = re.compile(r"-?[A-Z\d][A-Z\d./-]{0,11}(?:,? -?[A-Z\d][A-Z\d./-]{0,11}){0,7}")
_CODE = re.compile(r"[A-Z]{0,4}\d{1,5}[A-Z]{1,3}(?:/[A-Z\d]+)*")
_SHORT_FORM = re.compile(r"(?<![\w.=/+-])(?<!= )(?:\d{2}[A-Z]{2,4}\b|\d{3,6}[A-Z]?(?=\)?$))")  # 74XY, 4001
_FIGURE = re.compile(r"(?<![A-Za-z\d.])[\d.]+ ?[pnuμmkM]?(V|A|s|Hz|Ω|°C)(?![A-Za-z]{3})")
_ASIDE = re.compile(r"\([^()]*\)|[,;][^,;=]*:[^,;]*|[,;] ?[^,;=]* for [^,;]*")
# After a number in a list of markings, `XY100 : 7B`; but `XY100: 5V` and `XY100: PNP` may head a table.
_MARKED = re.compile(r" ?: ?(?!\d+V|SO)(?=[A-Z]*\d)[A-Z\d]{2,3}(?: |$)(?![A-Za-z=°])")
_PROSE = re.compile(f"[a-z]{{4}}|[{CJK}]{{2}}|=")
_CALLED = re.compile(r"(?:\b(?i:for|of) |\()([\dA-Z]{2,8})\b(?! ?[=\d])")  # `for HCT`
_GRADE = r'"?(?:[A-Z]{1,2}|\d(?:\.\d+)? ?V|\d{1,3} ?kΩ|\d\d?(?![\d.]))"?'
_GRADES = rf"{_GRADE}(?: ?(?:[/,、&和或]|and|or) ?{_GRADE})*"


@dataclass(frozen=True, slots=True)
class Mention:
    """Parts as a text names them: by number, as `spans` from one to another, by short `codes`, or by grade."""

    names: tuple[str, ...] = ()
    spans: tuple[tuple[str, str], ...] = ()
    codes: tuple[str, ...] = ()
    grades: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.names or self.codes or self.grades)


@dataclass(frozen=True, slots=True)
class Label:
    """A text about the parts that it `wants`, less those that it `excepts`. `words` are its other short pieces.

    It stands `alone` where it is little but part numbers, and is `firm` where it says that it is about versions.
    """

    wants: Mention = Mention()
    excepts: Mention = Mention()
    words: tuple[str, ...] = ()
    alone: bool = False
    firm: bool = False


class _Patterns(NamedTuple):
    grade: re.Pattern[str]
    type_letter: re.Pattern[str]
    exception: re.Pattern[str]
    denial: re.Pattern[str]
    excepted: re.Pattern[str]


@lru_cache(maxsize=16)
def _patterns(vocabulary: Vocabulary) -> _Patterns:
    def any_of(group: str) -> str:
        words = sorted(vocabulary["scope"].all_of(group), key=len, reverse=True)
        return rf"(?<![a-z])(?i:(?:{'|'.join(map(re.escape, words))})s?)(?![a-z])"

    def beside(word: str) -> str:
        return rf"(?<![A-Za-z\d°.=+-])({_GRADES})[ -]?{word}|{word}[ .:-]*({_GRADES})(?![A-Za-z\d=]| ?=)"

    return _Patterns(
        re.compile(beside(any_of("grade"))),
        re.compile(rf"(?:(?i:for) )?(?:{beside(any_of('type'))}|(?!N/A|I/O)([A-Z](?:/[A-Z])+))(?: {any_of('only')})?"),
        re.compile(rf"{any_of('except')}[ :]*(?:(?i:for|the|on|in|to) )*([^;()]*)"),
        re.compile(rf"{any_of('without')}[ -]?([^,;()]*)"),
        re.compile(rf"(?<![A-Za-z\d])([A-Z\d\"][^;()=]*?) ?{any_of('excepted')}"),
    )


def _pieces(text: str) -> list[str]:
    return [piece for piece in map(str.strip, re.split(r"[,;()]", text)) if piece]


def _without(text: str, names: tuple[str, ...]) -> str:
    for name in sorted(names, key=len, reverse=True):
        text = text.replace(name, "\0").replace(name.lower(), "\0")
    return (_WITH_ENDINGS.sub(" ", text) if names else text).strip(" ,;:/()*")


def _grades(text: str, vocabulary: Vocabulary) -> tuple[str, ...]:
    """`B versions` or `Suffix "A"` anywhere; `L devices` or `Type C` only by itself, as it may mean anything."""
    patterns = _patterns(vocabulary)
    found = [*patterns.grade.finditer(text), *filter(None, map(patterns.type_letter.fullmatch, _pieces(text)))]
    lists = ("".join(filter(None, match.groups())) for match in found)
    return tuple(dict.fromkeys(re.sub('[" ]', "", grade) for own in lists for grade in re.findall(_GRADE, own)))


def _alternatives(code: str) -> list[str]:
    """`390H/D` is 390H and 390D."""
    first, *others = code.split("/")
    return [first, *(re.sub(r"[A-Z]+$", "", first) * own.isalpha() + own for own in others if own)]


def _mention(text: str, place: Place, vocabulary: Vocabulary) -> Mention:
    names = tuple(dict.fromkeys(part_numbers(text)))
    rest = _without(text, names)
    joined = [(a, b) for a, b in pairwise(names) if _SPAN.search(text.replace(b, "\1").replace(a, "\0"))]
    ends = [name for span in joined for name in span]
    # A chain is a list, and so is a number beside a longer form of it.
    spans = tuple((a, b) for a, b in joined if ends.count(a) == ends.count(b) == 1 and not begins(a, b))
    codes = [] if names or place > Place.GROUP else _SHORT_FORM.findall(rest)
    if place is Place.COLUMN and _CODES.fullmatch(rest) and not find_packages(rest):
        codes = re.split(r"[ ,]+", rest.rstrip("."))
    elif place is Place.ROW and not names:
        codes += (own for own in map(str.strip, rest.split(";")) if _CODE.fullmatch(own) and not _FIGURE.match(own))
    codes = list(dict.fromkeys(own for code in codes for own in _alternatives(code)))
    lettered = tuple(code for code in codes if re.fullmatch("[A-Z]{1,2}", code))
    is_inclusive = place is Place.PROSE or (names and "all" in vocabulary["scope"].found(rest))
    grades = () if is_inclusive else lettered or _grades(rest, vocabulary)
    return Mention(names, spans, tuple(code for code in codes if code not in lettered), grades)


def _without_asides(text: str) -> str:
    """In `30 V (XY100: 26 V)` the row is for every part, and one is only tested otherwise."""

    def kept(aside: re.Match[str]) -> str:
        before, names = text[: aside.start()], part_numbers(aside[0])
        restated = names and set(_FIGURE.findall(before)[-1:]) & set(_FIGURE.findall(_without(aside[0], names)))
        return "" if restated and not part_numbers(before) else aside[0]

    return _ASIDE.sub(kept, text)


def _split_exceptions(text: str, vocabulary: Vocabulary) -> tuple[str, Mention]:
    """The text without `except XY100`, `non-B versions` or `XY100 除外`, and the parts so left out."""
    patterns = _patterns(vocabulary)
    for pattern in (patterns.excepted, patterns.exception, patterns.denial):
        for found in pattern.finditer(text):
            mention = _mention(found[1], Place.GROUP, vocabulary)
            named = bool(mention.names) and pattern is not patterns.denial
            at_once = pattern is patterns.excepted or found[1].upper().startswith(mention.names[:1])
            if (named and at_once) or (mention.grades and patterns.grade.match(found[1])):
                return text[: found.start()] + text[found.end() :], mention
    return text, Mention()


def _is_about_its_parts(text: str, mention: Mention, vocabulary: Vocabulary) -> bool:
    """A caption may also name parts in passing, as in `VDD = 16 V (XY100) or 20 V (XY200)`."""
    title, names = re.split(r"[=(]", text[:_TITLE_LENGTH])[0], mention.names
    is_title = bool(vocabulary["titles"].found(title))
    if not names:
        return "=" not in text and (is_title or len(text) <= _LONGEST_WORD)
    if _MARKED.match(text.partition(names[0])[2]):
        return False
    return (
        "only" in vocabulary["scope"].found(text)
        or (sum(map(len, names)) > _NAMES_IN_CAPTION * len(text) and "=" not in text.partition(names[0])[0])
        or ((is_title or _BULLET.sub("", text).upper().startswith(names[0].upper())) and bool(part_numbers(title)))
        or bool(re.search(rf"\((?i:for )?{re.escape(names[0])}[^=()]*\)", text[:_TITLE_LENGTH]) and "=" not in text)
    )


def _tidy(text: str, place: Place) -> str:
    plain = clean(text[:_LONGEST].replace("-\n", "-").replace("—", " ")).replace("#", "x")
    plain = _BLANKS.sub(lambda name: re.sub(" ?_", "x", name[0]), plain) if "_" in plain else plain
    plain = _SHORT_SPAN.sub(r"\1\2\3 ~ \1\4\3", plain) if "~" in plain else plain
    plain = _LETTER_SPAN.sub(r"\1\2 \3 \1\4", re.sub("/ ?- ", "/-", plain))
    return _WRAPPED_NAME.sub(_rejoined, re.sub(r"(?<=\d-) ", "", plain)) if place is Place.COLUMN else plain


def _rejoined(found: re.Match[str]) -> str:
    return found[0] if found[1] in ("NPN", "PNP") or find_packages(found.string[found.start() :]) else found[1]


@lru_cache(maxsize=4096)
def read_label(text: str, place: Place, vocabulary: Vocabulary) -> Label:
    """What `text` says of parts, standing at `place`."""
    plain = _tidy(text, place)
    plain = re.split(r"(?<=[A-Za-z)\d]{2})\. |。", plain)[0] if place is Place.NOTE else plain
    kept, excepts = _split_exceptions(_without_asides(plain) if place is Place.ROW else plain, vocabulary)
    wants = _mention(kept, place, vocabulary)
    rest = _without(kept, wants.names)
    firm = bool(excepts) or "only" in vocabulary["scope"].found(rest)
    if place is Place.NOTE:
        return (
            Label(wants, excepts, firm=True)
            if firm and len(rest) < _LONGEST_NOTE and "=" not in rest and not _FIGURE.search(plain)
            else Label()
        )
    if place is Place.CAPTION:
        wants = wants if wants and _is_about_its_parts(kept, wants, vocabulary) else Mention()
        return Label(wants, excepts, (kept[:_TITLE_LENGTH], *_CALLED.findall(rest[:_TITLE_LENGTH])), firm=firm)
    words = tuple(piece for piece in _pieces(rest) if len(piece) <= _LONGEST_WORD and not re.search("[=<>≤≥]", piece))
    words += tuple(re.findall(r"(?<=[a-z] )[A-Z]{2,4}$", rest))  # A name may close with a label.
    alone = any(part_numbers(own) and not _PROSE.search(_without(own, wants.names)) for own in kept.split(";"))
    return Label(wants, excepts, words, alone, firm)
