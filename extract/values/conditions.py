"""Test conditions: temperatures, supply voltages, and the footnotes that rows point to."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from ...schema.model import Section
from ..document import RAISED, Block, Paragraph
from ..notation.part_numbers import part_numbers
from ..notation.settings import amounts_set, cut_at_settings
from ..notation.text import clean
from ..notation.vocabulary import Vocabulary

_LONGEST_NOTE = 600  # Characters; a longer paragraph after a table is no footnote.
_DEGREES = r"(?:°C?|oC|度)"
_SIGNED = r"[-+]? ?\d{1,3}"
_TEMPERATURE_RANGE = re.compile(
    rf"(?<![\d.])({_SIGNED}) ?{_DEGREES}? ?(?:to|~|至|到|\.\.\.|-|[≤<] ?T\w* ?[≤<]) ?({_SIGNED}) ?{_DEGREES}"
)
_TEMPERATURE = re.compile(rf"(?<![\d.])({_SIGNED}) ?{_DEGREES}(?!C?/)")
_TEMPERATURE_SET = re.compile(rf"(?<![≤<] )(?<![≤<])\b[Tt]\w* ?[=≤≥<>](?= ?(?:{_SIGNED} ?(?:{_DEGREES}|to|~)|T))")
_AT_EXTREME = re.compile(r"\bT\w{0,4} ?= ?T\w{0,4} ?\(?(?i:max|min)\b\)?(?! ?(?:to|~|≤))")
_FROM_END_TO_END = re.compile(r"(?i)\bT ?\(?(?:min|low)\)?\.? ?(?:to|~|-|至|[≤<] ?T\w* ?[≤<]) ?T ?\(?(?:max|high)")
_ROOM = re.compile(rf"(?<![\d.-])2[57] ?{_DEGREES}")
_SUPPLY = re.compile(r"(?i)\b(?:V ?(?:DD|CC|BAT|GS|IN|CELL|PCKP|1)|BAT) ?= ?(\d+(?:\.\d+)?) ?V")
_NOTE_REFERENCE = re.compile(r"\( ?(?:see )?(?:notes?|备注|注) ?([\d, ]+)\)|\[(\d)\]", re.I)
_BARE_MARK = re.compile(r"\((\d)\)")
_OTHER_MARK = re.compile(r"\*+|†|\b[a-h]\b")
_NOTE_START = re.compile(
    r"(?:^\W*?(?:(?i:notes?)|备注|注)?[ :]*|(?<=[.。;]) (?:(?i:note) )?(?=[(\[*]|\d{1,2}[.:)] [A-Z]))"
    r"(?:\*? ?[(\[]?(\d{1,2})(?!\d|\.\d)[.:)\]、]*|(\*+|†)) ?"
)
_STAR = re.compile(r"^\*+(?:\d |(?=\D))|\*+ ?\d?$")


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
        own = amounts_set(text)
        span = _TEMPERATURE_RANGE.search(text)
        if span and not any(span[2] in setting for setting in own) and not _plain_temperature(caption):
            own.append(f"T={span[0].strip()}")
        found |= {re.sub(r"^t\w*", "t", s.split("=")[0].strip().lower()): s.strip(" .") for s in own}
    return tuple(found.values())


def own_conditions(texts: Iterable[str], vocabulary: Vocabulary) -> tuple[str, ...]:
    """A row's conditions, without marks and without header words that a converter let leak into it."""
    cleaned = (without_marks(text).strip(",; •●◆") for text in texts)
    return tuple(text for text in cleaned if text and not vocabulary["headers"].whole(text))


@dataclass(frozen=True, slots=True)
class Context:
    """What the text around a table says of all its rows.

    `notes` are its footnotes by their marks. Where `bold_is_wide`, bold values hold at all temperatures.
    `typical_only` is what the caption says of typical values, where it gives the limits a range of temperature.
    """

    section: Section
    caption: tuple[str, ...] = ()
    notes: Mapping[str, str] = field(default_factory=dict)
    bold_is_wide: bool = False
    is_catalogue: bool = False
    typical_only: str = ""

    @property
    def of_limits(self) -> tuple[str, ...]:
        """The caption as it holds for a row with limits."""
        return (clean(" ".join(self.caption)).replace(self.typical_only, ""),) if self.typical_only else self.caption


def _typical_only(caption: Sequence[str], vocabulary: Vocabulary) -> str:
    """The second half of `Limits hold from -40 to 85 °C; typical values are at 25 °C`."""
    text, words = clean(" ".join(caption)), "|".join(map(re.escape, vocabulary["rows"].all_of("typical")))
    said = re.search(rf"(?i:{words})(?:(?!(?i:min|max|limit)|[;。]|\. ).)*", text)
    rest = text.replace(said[0], "") if said and _ROOM.search(said[0]) else ""
    is_wide = _TEMPERATURE_RANGE.search(rest) or "wide" in vocabulary["rows"].found(rest)
    return said[0] if said and is_wide and not _ROOM.search(rest) and not _plain_temperature((*caption,)) else ""


def read_context(
    section: Section, caption: Sequence[str], following: Sequence[Block], vocabulary: Vocabulary
) -> Context:
    """The context of a table, from its caption and the blocks after it."""
    notes = [block.text for block in following if isinstance(block, Paragraph) and len(block.text) < _LONGEST_NOTE]
    explains_bold = any("bold" in vocabulary["rows"].found(text) for text in (*caption, *notes))
    typical_only = _typical_only(caption, vocabulary)
    return Context(section, tuple(caption), _footnotes(notes), explains_bold, typical_only=typical_only)


def is_over_temperature(texts: Iterable[str], vocabulary: Vocabulary) -> bool:
    """Whether a row's conditions say, in words or by a dot, that it holds over the whole temperature range."""
    pieces = (piece for text in texts for piece in re.split(r"[,=\n]", text))
    return any(vocabulary["rows"].whole(own) == "full_range" or _FROM_END_TO_END.search(clean(own)) for own in pieces)


def is_at_extreme(conditions: Iterable[str]) -> bool:
    """`Tj = Tj max`: the row holds at a limit of the ratings, which it does not give in degrees."""
    return any(map(_AT_EXTREME.search, conditions))


def _widest_range(caption: tuple[str, ...]) -> tuple[float, float] | None:
    spans = (span for text in caption if (span := temperature_in(text)) and span[0] < span[1])
    return max(spans, key=lambda span: span[1] - span[0], default=None)


def _plain_temperature(caption: tuple[str, ...]) -> tuple[float, float] | None:
    """Where a caption gives a range for its bold values, the others are for the one temperature that it also gives."""
    text = clean(" ".join(caption))
    return temperature_in(_TEMPERATURE_RANGE.sub("", text)) if re.search("(?i)bold|粗体|●", text) else None


def shared_conditions(
    own: tuple[str, ...], name: str, headings: tuple[str, ...], caption: tuple[str, ...], *, wide: bool
) -> tuple[tuple[str, ...], tuple[float, float] | None]:
    """What a row's headings and caption fix that the row does not; and its temperature, from the nearest that has one.

    A `wide` row is for the whole temperature range, so the caption's room temperature is not for it.
    """
    temperature = next(filter(None, map(temperature_in, (*own, name, *headings))), None)
    if temperature is None and not is_at_extreme(own):
        captioned = next(filter(None, map(temperature_in, settings_in(caption)[::-1])), None)
        temperature = _widest_range(caption) if wide else _plain_temperature(caption) or captioned
    said = " ".join(own).replace(" ", "").lower()

    def adds(setting: str) -> bool:
        if stated := temperature_in(setting):
            return stated == temperature and not any(map(temperature_in, own))
        symbol = setting.split("=")[0].strip().lower()
        return not any(symbol + relation in said for relation in "=≤≥<>")

    return tuple(filter(adds, dict.fromkeys((*settings_in(headings), *settings_in(caption))))), temperature


def is_only_temperature(text: str) -> bool:
    """`TJ = 125 °C` or `-40 °C ≤ TA ≤ 85 °C`, and no other setting."""
    rest, ranges = _FROM_END_TO_END.subn("", _TEMPERATURE_RANGE.sub("", _TEMPERATURE_SET.sub("", clean(text))))
    return (ranges > 0 or temperature_in(text) is not None) and not re.search("[=≤≥<>]", rest)


def without_parts(text: str) -> str:
    """The settings of `(IC = 10 mA) XY100`, or of `(IC = 10 mA) grade A`."""
    plain, names = clean(text), part_numbers(text)
    start = plain.find(names[0]) if names else plain.rfind(") ") + 1
    return plain[:start].rstrip(" ,:") if start > plain.rfind("=") else plain


def without_temperature(text: str) -> str:
    """The settings of `text` other than a temperature; and no part or package, which is another row's own."""
    pieces = (piece for own in cut_at_settings(text) for piece in re.split("[,;\n]", own))
    return ", ".join(piece.strip() for piece in pieces if "=" in piece and not temperature_in(piece))


@lru_cache(maxsize=1024)
def supply_in(conditions: tuple[str, ...]) -> float | None:
    """The supply voltage at which a row holds."""
    return next((float(match[1]) for text in conditions if (match := _SUPPLY.search(text))), None)


def without_marks(text: str) -> str:
    """A name or symbol without its footnote marks."""
    return _STAR.sub("", _NOTE_REFERENCE.sub("", clean(text))).strip()


def marks_in(texts: Iterable[str]) -> set[str]:
    """The footnotes that the texts point to: their numbers or letters, or `*`."""
    marks: set[str] = set()
    for text in texts:
        if text and ("^" in text or "*" in text or "(" in text or "[" in text or "（" in text):
            plain = clean(text)
            found = [*RAISED.findall(text), *_STAR.findall(plain), *_BARE_MARK.findall(plain)]
            found += map("".join, _NOTE_REFERENCE.findall(plain))
            marks.update(mark for item in found for mark in re.findall(r"\d+", item) or _OTHER_MARK.findall(item))
    return marks


def _footnotes(paragraphs: Sequence[str]) -> dict[str, str]:
    """The notes by their marks. Several may run on in one paragraph."""
    notes: dict[str, str] = {}
    for paragraph in paragraphs:
        _, *pieces = _NOTE_START.split(clean(RAISED.sub(r"\1 ", paragraph)))
        for number, star, text in zip(pieces[::3], pieces[1::3], pieces[2::3], strict=True):
            notes.setdefault(number or star, text)
    return notes
