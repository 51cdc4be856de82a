"""One line of a list, taken apart: `Supply voltage ..... -0.3 V to 7 V`, with a leader, a colon, a gap or nothing."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from ..notation.quantity import has_number, is_unit, looks_like_symbol, parse_cell
from ..notation.text import clean, is_blank

# In characters.
_LONGEST_LINE = 400  # Without its leaders.
_LONGEST_NAME = 130
_LONGEST_BARE_NAME = 45  # Where only a space parts it from its value, a longer one is a sentence.

_LEADER = re.compile(
    r"\s*(?:(?:\. ?){3,}|[…·_⋯‥]{2,}|\.+…|…(?=[ .])|[-—–]{4,})[.…·_⋯‥ ]*\s*"
    r"|(?<=[)\]]) ?(?:\. ?){1,2}(?=[-+±–−]?\d)| \. (?:\. )?"  # A long name leaves room for a dot or two.
)
_LED = "\0"  # Stands for a leader.
_MARK = re.compile(r"[\t:：]\s*")
_SPACE = re.compile(r"\s+|(?<=[\u4e00-\u9fff])(?=[-+±\d])")
_DASHED_RANGE = re.compile(r"(?:(?<=[\d℃])|(?<=[\d°][CV])) ?(?:[-—–－]{3}|[-—–－]{1,2}>|→) ?(?=[-+＋]?\d)")
_BULLET = re.compile(r"^(?:[\s•●◆■□◇○▪►➢·*\ufffd\ue000-\uf8ff]|[-–](?=\s|[^\W\d]))+")
_ASIDE = re.compile(r"(?<=[\dVAWC]) ?\(([^()]*)\)(?= ?(?:to |~|$))")
_AT_VOLTAGE = re.compile(r"(?P<value>[\d.]+ ?[mμu]?A) ?/ ?(?P<at>[\d.]+ ?V)")
_FOR_A_TIME = re.compile(r"(?P<value>\+?\d+ ?°C)[ ,/]*(?:for )?(?P<time><?\d+ ?(?:秒|[sS]\w*\.?))")
_RANGE = re.compile(r"(?P<low>[-+]? ?[\d.]+ ?[A-Za-z°]{0,3}) ?(?:to|~) ?(?P<high>.+)")
# A graph's tick; the start of a condition.
_NO_NAME = re.compile(r"^[-+\d. \t]+[A-Z]?(?:$|\t| [-\d])|[=<>]$|\([^)]*$")
_FIGURE_AND_UNIT = re.compile(r"\d ?(?:[mkμu]?[VAW]|°C)(?![a-z])")


@dataclass(frozen=True, slots=True)
class Item:
    """`values` has one text, or one for each of the list's columns. It is empty where a leader leads nowhere."""

    name: str
    values: tuple[str, ...]
    symbol: str = ""
    unit: str = ""
    remarks: tuple[str, ...] = ()
    led: bool = False


def split_values(text: str) -> list[str]:
    """`220 / 110 °C/W` is two values, the unit serving both."""
    parts = re.split(r"(?<=[\dVAW]) ?/ ?(?=[-+±]?\d)", clean(text))
    unit = re.sub(r"^[-+±\d. ]+", "", parts[-1])
    return [part + unit if part[-1:].isdigit() and len(parts) > 1 else part for part in parts]


def _has_unit(text: str) -> bool:
    terms = [term for part in split_values(text) for _, term in parse_cell(part).terms]
    return any((term.unit and term.unit.base) or (term.formula and term.formula.unit) for term in terms)


def value_in(text: str) -> tuple[str, tuple[str, ...]] | None:
    """The value and the remarks beside it. Outside a table, a value needs its unit."""
    plain = clean(text)
    if both := _AT_VOLTAGE.fullmatch(plain) or _FOR_A_TIME.fullmatch(plain):
        return both[1], (both[2],)
    if _has_unit(text):
        return text.strip(), ()
    bare = _ASIDE.sub("", plain)
    if bare != plain and _has_unit(bare):
        return bare, tuple(_ASIDE.findall(plain))
    unbracketed = plain.replace("(", "").replace(")", "")
    return (unbracketed, ()) if unbracketed != plain and _has_unit(unbracketed) else None


def bounds_in(value: str) -> dict[str, str]:
    """The value by bound. Of `-0.3 V to the lower of A and B`, the first can be read though the second cannot."""
    worded = None if _has_unit(value) else _RANGE.fullmatch(clean(value))
    return {"min": worded["low"], "max": worded["high"]} if worded else {"value": value}


def without_bullet(text: str) -> str:
    """A name without the marks before and after it."""
    return _BULLET.sub("", text).rstrip(":：. \t")


def _in_columns(fields: Sequence[str], *, led: bool) -> Item | None:
    """A name, perhaps a symbol, a figure for each column, and the unit standing apart."""
    name, *rest = fields
    unit = rest.pop() if rest and is_unit(rest[-1]) else ""
    symbol = rest.pop(0) if rest and looks_like_symbol(rest[0]) and not has_number(rest[0]) else ""
    are_values = any(map(has_number, rest)) and all(has_number(text) or is_blank(text) for text in rest)
    if not are_values or not (unit or led or all(map(_has_unit, rest))):
        return None
    return Item(name, tuple(rest), symbol, unit, led=led) if led or len(rest) == 1 or not unit else None


def _is_quantity(text: str) -> bool:
    return text[:1].isdigit() and has_number(text)


def _at_a_mark(text: str) -> Item | None:
    """The name is all before the first mark that a value follows."""
    marked = [match.end() for match in _MARK.finditer(text)]
    if not marked and text.endswith("."):
        return None  # A sentence.
    for start in marked or [match.end() for match in _SPACE.finditer(text)]:
        name = text[:start].strip().rstrip(":：")
        is_name = len(name) < (_LONGEST_NAME if marked else _LONGEST_BARE_NAME) and not _NO_NAME.search(name)
        if is_name and (found := value_in(text[start:])) and not _is_quantity(name.partition("\t")[0]):
            return Item(name.replace("\t", " "), found[:1], remarks=found[1])
    return None


def _parted(rest: str) -> str:
    """Between two leaders, a gap after the one list's value where the other's name follows it closely."""
    between, leader, _ = rest.partition(_LED)
    starts = re.finditer(r" (?=[A-Z][a-z]{2}|[\u4e00-\u9fff])", between) if leader and "\t" not in between else ()
    gap = next((start.start() for start in starts if value_in(between[: start.start()])), None)
    return rest if gap is None else f"{rest[:gap]}\t{rest[gap + 1 :]}"


def _led(name: str, rest: str) -> list[Item]:
    """The item of a leader, and those of another list that shares its line."""
    name, rest = name.replace("\t", " "), _parted(rest)
    fields = [field for field in re.split(rf"[\t{_LED}]", rest) if field]
    if not fields:
        return [Item(name, (), led=True)]
    if fields[1:] and (item := _in_columns([name, *fields], led=True)):
        return [item]
    others = _items(rest.removeprefix(fields[0]).lstrip(f"\t{_LED}")) if _LED in rest else []
    if found := value_in(fields[0]):
        return [Item(name, found[:1], remarks=found[1], led=True), *others]
    if item := _in_columns([name, *fields[0].split()], led=True) if " " in fields[0] else None:
        return [item, *others]
    is_value = _FIGURE_AND_UNIT.search(clean(fields[0]))
    return [Item(name, (fields[0],), led=True), *others] if is_value else others


def _side_by_side(text: str) -> list[Item]:
    """The items of a line that holds several, parted by semicolons or by the gap between two lists."""
    for gap in re.finditer(r"[\t;；，]", text):
        before = text[: gap.start()]
        first = _at_a_mark(before) if gap[0] != "\t" or _MARK.search(before) else None
        if first and first.name and (others := _items(text[gap.end() :].strip())) and not _is_quantity(others[0].name):
            return [first, *others]
    return []


def _items(text: str) -> list[Item]:
    name, leader, rest = text.partition(_LED)
    if leader:
        return _led(name, rest)
    fields = text.split("\t")
    if fields[2:] and (item := _in_columns(fields, led=False)):
        return [item]
    return _side_by_side(text) or list(filter(None, [_at_a_mark(text)]))


@lru_cache(maxsize=1024)
def split_items(line: str) -> tuple[Item, ...]:
    """The items of one line; none if it is no line of a list."""
    text = _LEADER.sub(_LED, _DASHED_RANGE.sub(" to ", line))
    text = re.sub(r" *\t[\t ]*", "\t", text).strip(" ").rstrip(";；。")
    return tuple(_items(text)) if len(text) <= _LONGEST_LINE else ()
