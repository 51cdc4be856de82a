"""To what a statement applies. A caption, a group row, a column's header and a row's own cells narrow one record.

It holds only what is printed. Which parts exist, and so what `4001` or `NPN` stands for, a later stage knows.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import lru_cache
from itertools import pairwise

from ...schema.packages import find_packages
from ...schema.units import Unit
from ..notation.part_numbers import part_numbers
from ..notation.quantity import parse_number
from ..notation.text import CJK, clean
from ..notation.vocabulary import Vocabulary

_LONGEST_CELL = 400  # Characters; what a cell says of parts, it has said by then.
_LONGEST_LABEL = 24  # Characters; a longer piece of a condition is a phrase, not a polarity or a grade.
_TITLE_LENGTH = 90  # Characters of a caption within which a title names its parts.
_NAMES_IN_CAPTION = 0.25  # Share of a caption's characters that part numbers fill where it is about them.

_OPERAND = r"(?:[-+]? ?\d+(?:\.\d+)? ?(?:m?V|m?A|[mμu]?s)?|\|?[A-Za-z]\w*(?:\([A-Za-z]{1,4}\))?\|?)"
_CHAIN = re.compile(rf"{_OPERAND}(?: ?(?:<=|>=|!=|[=≠<>≤≥]) ?{_OPERAND})+(?: ?(?:to|~) ?{_OPERAND})?", re.ASCII)
_SUM = re.compile(r"[A-Za-z][\w()]* ?[-+×*] ?[\w.()]+|[\d.]+ ?[×*] ?[A-Za-z][\w()]*")
_SPAN_MARK = r" ?(?:-+|~|\.\.\.|(?i:thru|through|to)|至) ?"
_CLOSING_NUMBER = re.compile(r"(?:^|[ ,:(])(\d{3,6}[A-Z]?)\)?$")
_CODES = re.compile(r"-?[A-Z\d][A-Z\d./-]{0,11}(?:,? -?[A-Z\d][A-Z\d./-]{0,11}){0,7}")
_CALLED = re.compile(r"(?:\b(?i:for|of) |\()([\dA-Z]{2,8})\b(?! ?[=\d])")  # `for HCT`
_WORDS = re.compile(f"[a-z]{{4}}|[{CJK}]{{2}}|=")

Comparison = tuple[str | float, str, str | float]
_DATE = re.compile(r"(?i)\b(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?,? (?:19|20)\d\d\b")
_QUANTITY = re.compile(r"\d ?[a-zμ]?[VAs]\b")
_EQUATION = re.compile(r"= ?[^,;]*?[VAs]\b")


class Place(IntEnum):
    """Where a statement is narrowed, the nearest first."""

    ROW = 0
    COLUMN = 1
    GROUP = 2
    CAPTION = 3


@dataclass(frozen=True, slots=True)
class Naming:
    """The parts that one place names: whole numbers, `spans` from one to another, or only their `endings`.

    It stands `alone` where the text is nothing but that. `labels` are its other short words, such as `NPN`.
    """

    place: Place
    names: tuple[str, ...] = ()
    spans: tuple[tuple[str, str], ...] = ()
    endings: tuple[str, ...] = ()
    grade: str = ""
    labels: tuple[str, ...] = ()
    alone: bool = False


@dataclass(frozen=True, slots=True)
class Scope:
    """What a statement says of the parts that it is for. Each naming narrows it further.

    Of the `bands` of one set value, each a chain of comparisons, any one may hold. `features` are functions that a
    part must have or lack. `setting` is a set value, with its unit, that the statement is for.
    """

    namings: tuple[Naming, ...] = ()
    excluded: tuple[str, ...] = ()
    packages: tuple[str, ...] = ()
    features: tuple[tuple[str, bool], ...] = ()
    bands: tuple[tuple[Comparison, ...], ...] = ()
    setting: tuple[float, str] | None = None


@lru_cache(maxsize=4096)
def _names(text: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys(part_numbers(text.replace("#", "x").replace("/- ", "/-").replace("—", " "))))


def _spans(text: str, names: Sequence[str]) -> tuple[tuple[str, str], ...]:
    plain = clean(text)
    return tuple((a, b) for a, b in pairwise(names) if re.search(re.escape(a) + _SPAN_MARK + re.escape(b), plain))


def _without(text: str, names: Sequence[str]) -> str:
    plain = clean(text.replace("-\n", "-"))
    for name in sorted(names, key=len, reverse=True):
        plain = re.sub(rf"(?i){re.escape(name)}(?: ?/ ?-?[A-Z\d.]{{1,5}}\b)*", " ", plain)
    return plain.strip(" ,;:/()")


@lru_cache(maxsize=16)
def _grade_pattern(vocabulary: Vocabulary) -> re.Pattern[str]:
    words = "|".join(map(re.escape, vocabulary["scope"].all_of("grade")))
    return re.compile(
        rf"(?i:{words}) ?:? ?\"?([A-Z]{{1,2}}|\d)\b(?![.=])|(?<![A-Za-z\d°.])([A-Z]|[\d.]+V)\"?[ -]?(?i:{words})"
    )


def _grade(text: str, vocabulary: Vocabulary) -> str:
    found = {"".join(groups) for groups in _grade_pattern(vocabulary).findall(clean(text))}
    return found.pop() if len(found) == 1 else ""


def _labels(text: str) -> Iterator[str]:
    pieces = (piece.strip(" ()") for piece in re.split(r"[,;]", text))
    return (piece for piece in pieces if 0 < len(piece) <= _LONGEST_LABEL and not re.search("[=<>≤≥]", piece))


@lru_cache(maxsize=4096)
def _split_exceptions(text: str, vocabulary: Vocabulary) -> tuple[str, tuple[str, ...]]:
    """The text up to `except`, and the parts named after it."""
    for word in vocabulary["scope"].all_of("except"):
        if (start := text.lower().find(word)) >= 0 and (names := _names(text[start:])):
            return text[:start], names
    return text, ()


@lru_cache(maxsize=4096)
def _naming(place: Place, texts: tuple[str, ...], vocabulary: Vocabulary) -> Naming:
    named = [(text, _names(text)) for text in texts]
    names = tuple(dict.fromkeys(name for _, own in named for name in own))
    rests = [_DATE.sub("", _without(text, own)) for text, own in named]
    endings = [found[1] for rest in rests if not names and "=" not in rest and (found := _CLOSING_NUMBER.search(rest))]
    if place is Place.COLUMN and _CODES.fullmatch(rests[0]) and not find_packages(rests[0]):
        endings = re.split(r"[ ,]+", rests[0])
    return Naming(
        place=place,
        names=names,
        spans=tuple(span for text, own in named for span in _spans(text, own)),
        endings=tuple(endings),
        grade=_grade(" ".join(texts), vocabulary),
        labels=tuple(label for rest in rests for label in _labels(rest)),
        alone=any(own and not _WORDS.search(rest) for (_, own), rest in zip(named, rests, strict=True)),
    )


def _is_about_its_parts(text: str, vocabulary: Vocabulary) -> bool:
    """A caption may also name parts in passing, as in `VDD = 16 V (XY100) or 20 V (XY200)`."""
    plain, names = clean(text), _names(text)
    title = re.split(r"[=(]", plain[:_TITLE_LENGTH])[0]
    is_title = bool(vocabulary["titles"].found(title)) or plain.upper().startswith(names[0].upper())
    return (
        "only" in vocabulary["scope"].found(plain)
        or sum(map(len, names)) > _NAMES_IN_CAPTION * len(plain)
        or (is_title and bool(_names(title)))
        or bool(re.search(rf"\((?i:for )?{re.escape(names[0])}[^=()]*\)", plain[:_TITLE_LENGTH]) and "=" not in plain)
    )


@lru_cache(maxsize=256)
def _caption_scope(caption: tuple[str, ...], vocabulary: Vocabulary) -> tuple[tuple[Naming, ...], tuple[str, ...]]:
    split = [_split_exceptions(text, vocabulary) for text in caption]
    about = [text for text, _ in split if _names(text) and _is_about_its_parts(text, vocabulary)]
    labels = tuple(clean(text)[:_TITLE_LENGTH] for text in caption)
    subtitles = [order for order, label in enumerate(labels) if not re.search(r"[\d=]", label)]
    labels += tuple(word for label in labels[max(subtitles, default=0) :] for word in _CALLED.findall(label))
    namings = [Naming(Place.CAPTION, names, _spans(text, names)) for text in about if (names := _names(text))]
    return (*namings, Naming(Place.CAPTION, labels=labels)), tuple(name for _, own in split for name in own)


def _number(text: str, unit: str) -> float | None:
    term = parse_number(text if text[-1].isalpha() else text + unit)
    return (term.unit or Unit("")).scale(term.number) if term and term.number is not None else None


@lru_cache(maxsize=4096)
def _bands(text: str) -> tuple[tuple[Comparison, ...], ...]:
    """What each of `VCL ≠ VCU`, `2.0 V ≤ VDL < 2.5 V` or `VDL = 2.0 to 2.5 V` asks. A sum asks nothing."""
    found = []
    for chain in _CHAIN.findall(_SUM.sub("?", text)):
        span = re.fullmatch(r"([\w()]+) ?= ?(.+?) ?(?:to|~) ?(.+)", chain)
        items = [span[2], "≤", span[1], "≤", span[3]] if span else re.split(r" ?(<=|>=|!=|[=≠<>≤≥]) ?", chain)
        unit = re.search(r"(?<=\d) ?([mμu]?[VAs])$", chain)
        numbers = [_number(item.strip(), unit[1] if unit else "") for item in items[::2]]
        if span and numbers[0] is not None and numbers[-1] is not None and numbers[0] > numbers[-1]:
            numbers.reverse()
        operands = [
            item.strip() if number is None else number for item, number in zip(items[::2], numbers, strict=True)
        ]
        found.append(tuple(zip(operands, items[1::2], operands[1:], strict=False)))
    return tuple(found)


def _features(texts: Sequence[str], vocabulary: Vocabulary) -> tuple[tuple[str, bool], ...]:
    said = next((s for text in texts if {"with", "without"} & set(s := vocabulary["power_down"].found(text))), None)
    return (("power_down", "without" not in said),) if said else ()


def _setting(conditions: Sequence[str], vocabulary: Vocabulary) -> tuple[float, str] | None:
    """`350 ms delay option`: the row is for the parts set so. A range or a list names no one value."""
    for text in conditions:
        if "option" in vocabulary["scope"].found(text) and len(_QUANTITY.findall(_EQUATION.sub("", clean(text)))) <= 1:
            stated = re.search(r"(?<![\d.=])(?<!= )([\d.]+ ?[a-zμ]?[VAs])\b[ A-Za-z]*$", clean(text))
            term = parse_number(stated[1]) if stated else None
            if term and term.unit and term.number is not None:
                return term.unit.scale(term.number), term.unit.base
            if "disabled" in vocabulary["scope"].found(text):
                return 0.0, ""
    return None


def read_scope(
    name: str, conditions: Sequence[str], column: str, group: str, caption: tuple[str, ...], vocabulary: Vocabulary
) -> Scope:
    """The scope of one row. Its name is asked for parts only where its own conditions name none."""
    name, column, group, *conditions = (text[:_LONGEST_CELL] for text in (name, column, group, *conditions))
    own = [_split_exceptions(text, vocabulary) for text in (*conditions, name)]
    texts = tuple(text for text, _ in own)
    row = _naming(Place.ROW, texts[:-1], vocabulary)
    in_passing = not row.alone and "=" in " ".join(conditions) and set(row.names) < set(_names(texts[-1]))
    row = replace(row, names=()) if in_passing else row
    by_name = () if row.names else (_naming(Place.ROW, texts[-1:], vocabulary),)
    outer = [
        _naming(place, (text,), vocabulary) for place, text in ((Place.COLUMN, column), (Place.GROUP, group)) if text
    ]
    captioned, excepted = _caption_scope(caption, vocabulary)
    packages = next(filter(None, map(find_packages, (" ".join(conditions), column, name))), [])
    return Scope(
        namings=(row, *by_name, *outer, *captioned),
        excluded=(*(name for _, names in own for name in names), *excepted),
        packages=tuple(packages),
        features=_features((" ".join(conditions), " ".join(re.findall(r"\([^()]*\)", name)), group), vocabulary),
        bands=tuple(band for text in (*conditions, name) for band in _bands(text)),
        setting=_setting((*conditions, name), vocabulary),
    )
