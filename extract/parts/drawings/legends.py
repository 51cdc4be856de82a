"""Legends: `1. Gate 2. Drain 3. Source`, in a line, in a column or in several."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise, zip_longest

from ....schema.packages import find_packages
from ...document import Rule, Word
from ...lines import line_text
from ...notation.pin_names import are_pin_names, roles_named, terminals_of
from ...notation.text import CJK
from ...notation.vocabulary import Vocabulary
from .marks import Figure, joined, plain, spelling, without_letterspacing

_NUMBERS = r"[1-9]\d?(?:(?: ?[,.、/&~-] ?| and )[1-9]\d?)*"
_PUNCTUATED = rf"(?P<pin>(?i:pins?)[ \t]?)?(?:\((?P<a>{_NUMBERS})\)[.:]?|(?P<b>{_NUMBERS})(?:[ \t]?[.:)=、-]+|{{}}))"
_BEFORE_NAME = rf"[ \t]?(?:[=-][ \t])?(?=[/+-]?[A-Za-z{CJK}])"
_MARK = re.compile(r"(?<![\w.(])" + _PUNCTUATED.replace("{}", "(?(pin)|(?!))") + _BEFORE_NAME)
_BARE_MARK = re.compile(r"(?<![\w.(])" + _PUNCTUATED.replace("{}", "(?= )") + _BEFORE_NAME)
_FIRST = re.compile(r"(?i:pins?)?[(（]?[1①](?!\.?\d)")
_NO_FIGURE = re.compile(r"[ -/:-~]*")
_LONGEST_NAME = 30  # Characters.
_OF_A_TRANSISTOR = (3, 4)  # Pins.
# In ems.
_SPACE = 0.9  # The widest gap within a name.
_TAB = 4.0  # The widest between a number and its name.
_NEXT_ALONG, _NEXT_DOWN = 8.0, 3.6  # The most from one item to the next.
_LEVEL = 0.3  # The most between the heights of one line's words.
_INDENT = 4.5  # The first item may begin with a word.


@dataclass(frozen=True, slots=True, eq=False)
class _Item:
    values: tuple[int, ...]
    name: str
    words: tuple[Word, ...]
    box: Word


def _values(numbers: str) -> tuple[int, ...]:
    spans = re.findall(r"(\d+)(?: ?[~-] ?(\d+))?", numbers)
    return tuple(value for low, high in spans for value in range(int(low), int(high or low) + 1))


def _lines(words: Sequence[Word]) -> Iterator[list[Word]]:
    """Only words that are level: a drawing scatters others at all heights between."""
    line: list[Word] = []
    for word in sorted(words, key=lambda word: word.top + word.bottom):
        if line and word.top + word.bottom - line[0].top - line[0].bottom > 2 * _LEVEL * (word.bottom - word.top):
            yield sorted(line, key=lambda word: word.x0)
            line = []
        line.append(word)
    yield from [sorted(line, key=lambda word: word.x0)] * bool(line)


def _items(line: Sequence[Word], mark: re.Pattern[str], rules: Sequence[Rule]) -> Iterator[_Item]:
    """The numbered names of one line. A name ends at a wide gap or at the next number."""
    if _NO_FIGURE.fullmatch(line_text(line)):
        return
    text, owners = plain(line[0].text), [line[0]] * len(plain(line[0].text))
    for before, word in pairwise(line):
        gap = (word.x0 - before.x1) / (word.height or 1.0)
        piece = (" " if gap < _SPACE else "\t" if gap < _TAB else "\n") + plain(word.text)
        text += piece
        owners += [word] * len(piece)
    marks = list(mark.finditer(text))
    for own, following in zip_longest(marks, marks[1:]):
        name = re.split("[\t\n]|,(?=[A-Z]$)", text[own.end() : following and following.start()])[0].rstrip(" ,;.。")
        words = tuple(dict.fromkeys(owners[own.start() : own.end() + len(name)]))
        values = _values(own["a"] or own["b"])
        if values and len(name) <= _LONGEST_NAME and not find_packages(own[0] + name):
            x0 = words[-1].x1 - (words[-1].x1 - words[-1].x0) * len(name) / len(words[-1].text)
            name = spelling(words[-1].changed(text=without_letterspacing(name), x0=x0), rules)
            yield _Item(values, name, words, joined(words))


def _step(before: _Item, item: _Item) -> tuple[bool, float] | None:
    """Whether `item` counts out of turn after `before`, and how far along or down it stands; None if elsewhere."""
    last, box, em = before.box, item.box, item.box.height
    skips, indent = item.values[0] - 1 not in before.values, abs(box.x0 - last.x0)
    if not set(before.values).isdisjoint(item.values):
        return None
    if abs(box.y - last.y) < em / 2:
        return (skips, max(box.x0 - last.x1, 0.0) + em) if last.x0 <= box.x0 < last.x1 + _NEXT_ALONG * em else None
    down = box.y - last.y if skips else abs(box.y - last.y)  # Beside an outline's leads, a legend may count upward.
    return (skips, down - em + indent / 2) if 0 < down < _NEXT_DOWN * em and indent < _INDENT * em else None


def _grouped(items: Sequence[_Item]) -> Iterator[list[_Item]]:
    """Each pin 1 with the items that hang on it. Those that count out of turn find their place in a second round."""
    firsts = {item: item for item in items if 1 in item.values}
    for item in [*sorted(items, key=lambda item: item.values), *items] if firsts else ():
        steps = {before: step for before in firsts if item not in firsts and (step := _step(before, item))}
        if steps:
            firsts[item] = firsts[min(steps, key=steps.__getitem__)]
    for first in dict.fromkeys(firsts.values()):
        yield sorted((item for item, own in firsts.items() if own is first), key=lambda item: item.values)


def _names(legend: Sequence[_Item]) -> tuple[str, ...]:
    """A number that is left out has an empty name."""
    names = {value: item.name for item in reversed(legend) for value in item.values}
    return tuple(names.get(value + 1, "") for value in range(max(names, default=0)))


def find_legends(
    words: Sequence[Word], rules: Sequence[Rule], vocabulary: Vocabulary, *, bare: bool = False
) -> list[Figure]:
    """The legends among `words`. `rules` may be overbars. With `bare`, a number needs no stop after it."""
    if not bare and not any(_FIRST.match(word.text) for word in words):
        return []
    items = [item for line in _lines(words) for item in _items(line, _BARE_MARK if bare else _MARK, rules)]
    figures = []
    for whole in _grouped(items):
        # The last may be a numbered heading below the legend.
        is_whole = len(_names(whole[:-1])) in _OF_A_TRANSISTOR and terminals_of(_names(whole[:-1]), vocabulary)
        legend = whole[:-1] if is_whole and not roles_named(whole[-1].name, vocabulary) else whole
        if are_pin_names(_names(legend), vocabulary):
            own = tuple(word for item in legend for word in item.words)
            figures.append(Figure(_names(legend), own, legend[0].box.height, is_general=True))
    return figures
