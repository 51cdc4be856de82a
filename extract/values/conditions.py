"""Test conditions: temperatures, supply voltages, and the footnotes that rows point to."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache

from ..document import RAISED, Block, Paragraph
from ..notation.text import clean
from ..notation.vocabulary import Vocabulary

_DEGREES = r"(?:°C?|oC|度)"
_SIGNED = r"[-+]? ?\d{1,3}"
_TEMPERATURE_RANGE = re.compile(
    rf"(?<![\d.])({_SIGNED}) ?{_DEGREES}? ?(?:to|~|至|到|\.\.\.|-|[≤<] ?T\w* ?[≤<]) ?({_SIGNED}) ?{_DEGREES}"
)
_TEMPERATURE = re.compile(rf"(?<![\d.])({_SIGNED}) ?{_DEGREES}(?!C?/)")
_AMOUNT = r"[-+]? ?[\d.]+(?: ?(?!to|an)[a-zA-Zμ°Ω]{1,3})?"
_SETTING = re.compile(rf"(?<![A-Za-z])[A-Za-z][A-Za-z0-9()]{{0,8}} ?= ?{_AMOUNT}(?: ?(?:to|~) ?{_AMOUNT})?(?![a-z])")
_SUPPLY = re.compile(r"(?i)\b(?:V ?(?:DD|CC|BAT|GS|IN|CELL|PCKP|1)|BAT) ?= ?(\d+(?:\.\d+)?) ?V")
_NOTE_REFERENCE = re.compile(r"\( ?(?:see )?(?:notes?|备注|注) ?([\d, ]+)\)|\[(\d)\]", re.I)
_STAR = re.compile(r"^\*+(?=\D)|\*+ ?\d?$")


@lru_cache(maxsize=2048)
def temperature_in(text: str) -> tuple[float, float] | None:
    """The temperature or the range that `text` names."""
    plain = clean(text)
    if match := _TEMPERATURE_RANGE.search(plain):
        low, high = sorted(float(side.replace(" ", "")) for side in match.groups())
        return low, high
    if match := _TEMPERATURE.search(plain):
        return (float(match[1].replace(" ", "")),) * 2
    return None


@lru_cache(maxsize=256)
def settings_in(caption: tuple[str, ...]) -> tuple[str, ...]:
    """What a caption fixes for its whole table, such as `Ta=25°C`."""
    found: dict[str, str] = {}
    for text in map(clean, caption):
        own = _SETTING.findall(text)
        span = _TEMPERATURE_RANGE.search(text)
        if span and not any(span[2] in setting for setting in own):
            own.append(f"T={span[0].strip()}")
        found |= {re.sub(r"^t\w*", "t", s.split("=")[0].strip().lower()): s.strip() for s in own}
    return tuple(found.values())


def own_conditions(texts: Iterable[str], vocabulary: Vocabulary) -> tuple[str, ...]:
    """A row's conditions, without marks and without header words that a converter let leak into it."""
    cleaned = (without_marks(text).strip(",; •●◆") for text in texts)
    return tuple(text for text in cleaned if text and not vocabulary["headers"].whole(text))


def shared_conditions(
    own: tuple[str, ...], name: str, group: str, caption: tuple[str, ...]
) -> tuple[tuple[str, ...], tuple[float, float] | None]:
    """What a row's group and caption fix that the row does not; and its temperature, from the nearest that has one."""
    temperature = next(filter(None, map(temperature_in, (*own, name, group, *settings_in(caption)[::-1]))), None)
    said = " ".join(own).replace(" ", "").lower()

    def adds(setting: str) -> bool:
        if stated := temperature_in(setting):
            return stated == temperature and not any(map(temperature_in, own))
        return setting.split("=")[0].strip().lower() + "=" not in said

    return tuple(filter(adds, dict.fromkeys((*settings_in((group,)), *settings_in(caption))))), temperature


@lru_cache(maxsize=1024)
def supply_in(conditions: tuple[str, ...]) -> float | None:
    """The supply voltage at which a row holds."""
    return next((float(match[1]) for text in conditions if (match := _SUPPLY.search(text))), None)


def without_marks(text: str) -> str:
    """A name or symbol without its footnote marks."""
    return _STAR.sub("", _NOTE_REFERENCE.sub("", clean(text))).strip()


def marks_in(texts: Iterable[str]) -> set[str]:
    """The footnotes that the texts point to: their numbers, or `*`."""
    marks: set[str] = set()
    for text in texts:
        if text and ("^" in text or "*" in text or "(" in text or "[" in text or "（" in text):
            plain = clean(text)
            found = [*RAISED.findall(text), *_STAR.findall(plain), *map("".join, _NOTE_REFERENCE.findall(plain))]
            marks.update(mark for item in found for mark in re.findall(r"\d+", item) or re.findall(r"\*+|†", item))
    return marks


def design_marks(following: Sequence[Block], vocabulary: Vocabulary) -> set[str]:
    """The marks whose footnotes, among the blocks after a table, say "guaranteed by design"."""
    marks: set[str] = set()
    for block in following:
        if (
            isinstance(block, Paragraph)
            and len(block.text) < 600
            and "by_design" in vocabulary["rows"].found(block.text)
        ):
            lead = re.sub(r"^\W*(?:(?i:notes?)|备注|注)\W*(?=\d)", "", clean(RAISED.sub(r"\1 ", block.text)))[:8]
            star = re.search(r"\*+(?![ \d]*\d)", lead)
            marks.update([star[0]] if star else re.findall(r"^\W*(\d+)", lead))
    return marks
