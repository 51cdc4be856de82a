"""The phrases of data files, found in text.

`{a|b|}` stands for each of its choices, `a ... b` lets a few words of the same clause come between, `a + b` needs `b`
anywhere in the sentence, and `#` is a number. Case, spaces, hyphens and traditional characters make no difference.
"""

import re
from bisect import bisect
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from itertools import accumulate
from typing import NamedTuple

from ..notation.text import CJK, fold

_CHOICE = re.compile(r"\{([^{}]*)\}")
_NESTED = re.compile(r"\{[^}]*\{")
_LITERAL = re.compile(f"[a-z]+|[{CJK}]+")
_APART = r"(?:(?<![a-z])|(?![a-z]))"
# A word of up to four letters must end there; a longer one may go on, so that a stem finds its endings.
_END = r"(?:(?![a-z])|(?<![a-z])|(?<=[a-z]{5})[a-z]*+)"
_GAP = rf"{_END}((?:[^,;|。、]){{0,40}}?){_APART}"
_SPACE = "[ -]*"
_SPELT = {"two": "2", "three": "3", "four": "4", "five": "5", "six": "6", "seven": "7", "eight": "8", "ten": "10"}
_SIGNS = {"{": "(?:", "|": "|", "}": ")", " ": _SPACE, "-": _SPACE, "#": rf"(\d+(?:\.\d+)?|{'|'.join(_SPELT)})"}
_UNWRITTEN_SPACE = re.compile(
    rf"(?<=[{CJK}])(?=[^{CJK}|}} ])|(?<=[^{CJK}|{{ ])(?=[{CJK}])|(?<=[a-z}}])(?=[:,.;/+&])|(?<=[/+&])(?=[a-z])"
)
_NUMBER = re.compile(r"\d+(?:\.\d+)?")
_WORD_BREAK = re.compile(r"[a-z]{2}|\d[\d.]|\.\d")


class Hit(NamedTuple):
    """Where a phrase of a group stands. `filled` is what its gaps and numbers stood for."""

    group: str
    start: int
    end: int
    filled: tuple[str, ...]

    @property
    def number(self) -> str | None:
        """What `#` stood for."""
        return next(filter(_NUMBER.fullmatch, (_SPELT.get(text, text) for text in reversed(self.filled))), None)


def choices(phrase: str) -> Iterator[str]:
    """Every wording that the braces of `phrase` allow."""
    if match := _CHOICE.search(phrase):
        for choice in match[1].split("|"):
            yield from choices(phrase[: match.start()] + choice + phrase[match.end() :])
    else:
        yield phrase


def folded(text: str) -> str:
    """Folded text in which every character keeps its place."""
    if text.isascii():
        return text.lower()
    whole = fold(text)
    return whole if len(whole) == len(text) else "".join(fold(character)[:1] or " " for character in text)


def _source(phrase: str) -> str:
    pieces = (_UNWRITTEN_SPACE.sub(" ", folded(piece)) for piece in phrase.split(" ... "))
    sources = ("".join(_SIGNS.get(sign) or re.escape(sign) for sign in piece) for piece in pieces)
    return _GAP.join(sources) + _END


@cache
def _pattern(*phrases: str) -> re.Pattern[str]:
    return re.compile("|".join(map(_source, phrases)) or "(?!)")


def _matches(pattern: re.Pattern[str], text: str) -> Iterator[re.Match[str]]:
    """Those that begin with a word, overlapping or not. A pattern that looked behind itself would be far slower."""
    position = 0
    while match := pattern.search(text, position):
        position = match.start() + 1
        if not (match.start() and _WORD_BREAK.match(text, match.start() - 1)):
            yield match


@cache
def _ways(*phrases: str) -> list[list[re.Pattern[str]]]:
    """The ways in which a text may have one of the phrases, each as the patterns that must all be found."""
    plain = [phrase for phrase in phrases if " + " not in phrase]
    joint = [[_pattern(term) for term in phrase.split(" + ")] for phrase in phrases if " + " in phrase]
    return [[_pattern(*plain)], *joint] if plain else joint


def mentions(phrases: Iterable[str], text: str) -> bool:
    """Whether folded `text` has any of the phrases."""
    for way in _ways(*phrases):
        for pattern in way:
            if not (pattern.search(text) and any(_matches(pattern, text))):
                break
        else:
            return True
    return False


@cache
def _clue(phrase: str) -> tuple[str, ...]:
    """Letters of which a text with the phrase has one run at least. Looking for them is far quicker than a pattern."""
    plain = "" if _NESTED.search(phrase) else folded(phrase)
    options = [[piece] for piece in _LITERAL.findall(_CHOICE.sub(" ", plain))]
    for choice in _CHOICE.findall(plain):
        options.append([max(_LITERAL.findall(own), key=len, default="") for own in choice.split("|")])
    return tuple(max(options, key=lambda own: min(map(len, own)), default=[""]))


def may_mention(phrases: Iterable[str], texts: Sequence[str]) -> set[int]:
    """The places of the texts in which `mentions` may find something. It is far quicker to ask of all at once."""
    whole, ends, found = "\n".join(texts), list(accumulate(len(text) + 1 for text in texts)), set[int]()
    for phrase in phrases:
        for clue in _clue(phrase):
            position = whole.find(clue) if texts else -1
            while position >= 0:
                place = bisect(ends, position)
                if place not in found and _ways(phrase)[0][0].search(texts[place]):
                    found.add(place)
                position = whole.find(clue, ends[place])
    return found


def every(groups: Mapping[str, Iterable[str]], text: str) -> Iterator[Hit]:
    """The phrases in folded `text`, overlapping or not."""
    for group, phrases in groups.items():
        likely = (phrase for phrase in phrases if any(map(text.__contains__, _clue(phrase))))
        for first, *others in (way for phrase in likely for way in _ways(phrase)):
            for match in _matches(first, text):
                if all(any(_matches(other, text)) for other in others):
                    yield Hit(group, *match.span(), tuple(filter(None, match.groups())))


def find(groups: Mapping[str, Iterable[str]], text: str) -> list[Hit]:
    """The phrases in folded `text`, in order. Of those that overlap, the closest knit counts, then the longest."""
    kept: list[Hit] = []
    for hit in sorted(every(groups, text), key=lambda h: (sum(len(gap.strip()) for gap in h.filled), h.start - h.end)):
        if not any(other.start < hit.end and hit.start < other.end for other in kept):
            kept.append(hit)
    return sorted(kept, key=lambda hit: hit.start)
