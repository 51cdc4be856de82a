"""The words that the stages look for, from the built-in data files and the user's."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import cache, cached_property, lru_cache
from pathlib import Path

from ...schema.device_classes import device_classes, read_vocabulary_file
from ...schema.errors import ChipxError
from ...schema.makers import MAKERS_FILE
from .text import fold

_BUILT_IN = Path(__file__).with_name("words")
_OPEN_TABLES = ("maker_names",)  # A user may add groups to these, not only words.
_LONGEST = 1000  # Characters searched for short words.
_LONGEST_WHOLE = 80  # Characters; a longer text is more than one word in each language.
_SHORT_WORD = 4  # Letters; up to this length, a Latin word occurs inside others by chance.
_MISPRINT_FROM = 5  # Letters; one slip in a shorter word makes another word.
_PUNCTUATION = re.compile(r"[\W_]+")
_SCRIPT = re.compile(r"[\x00-\x7f]+|[^\x00-\x7f]+")
_ASIDE = re.compile(r"\([^()]*\)|\[[^\[\]]*\]|\*+\d*")


def _compact(text: str) -> str:
    text = text.replace(" ", "")
    return text if text.isalnum() else _PUNCTUATION.sub("", text)


@lru_cache(maxsize=16384)
def _whole_forms(text: str) -> tuple[str, str]:
    """`text` as one word, with its asides and without. Every list of words asks this of the same texts."""
    plain = fold(text)
    word = _compact(plain)
    return word or plain, _compact(_ASIDE.sub("", plain)) if "(" in plain or "[" in plain or "*" in plain else word


@lru_cache(maxsize=16384)
def _searched_forms(text: str) -> tuple[str, str]:
    """`text` as it is searched for short words, and for long ones."""
    plain = fold(text)
    return plain[:_LONGEST], _tight(plain)


def _is_short(word: str) -> bool:
    return word.isascii() and len(word) <= _SHORT_WORD


def _tight(text: str) -> str:
    return text.replace(" ", "").replace("-", "").replace('"', "")


def _standing_alone(word: str) -> str:
    """A pattern for a short Latin word or a number, which must not be part of a longer one."""
    if word.isdigit():
        return rf"{word}(?<![\d.]{word})(?![\d.]|\s?v\b)"
    if word[0].isdigit():
        return rf"{word[0]}(?<![\d.].)[ -]?{re.escape(word[1:].strip())}(?![a-z])"
    return rf"{re.escape(word)}(?<![a-z].{{{len(word)}}})(?![a-z])"


def first_of(patterns: Iterable[str]) -> re.Pattern[str]:
    """The first of these that matches. Each begins with a plain character; grouped by it, far fewer are tried."""
    endings: dict[str, list[str]] = defaultdict(list)
    for pattern in patterns:
        start = pattern[: 1 + pattern.startswith("\\")]
        endings[start].append(pattern.removeprefix(start))
    return re.compile("|".join(f"{start}(?:{'|'.join(own)})" for start, own in sorted(endings.items())) or "(?!)")


def _is_one_slip(first: str, second: str) -> bool:
    if abs(len(first) - len(second)) > 1:
        return False
    start = next((i for i, (a, b) in enumerate(zip(first, second, strict=False)) if a != b), len(first))
    a, b = first[start:], second[start:]
    return a[1:] in (b, b[1:]) or a == b[1:] or (a[:2] == b[1::-1] and a[2:] == b[2:])


class Words:
    """Words in named groups, found in text whatever its case, spacing and script."""

    def __init__(self, groups: Mapping[str, Iterable[str]]) -> None:
        self._groups = {name: tuple(words) for name, words in groups.items()}
        self._by_word: dict[str, tuple[str, ...]] = {}
        for name, words in self._groups.items():
            for word in {_compact(fold(word)) or word for word in words}:
                self._by_word[word] = (*self._by_word.get(word, ()), name)
        self.found = lru_cache(maxsize=16384)(self._found)
        self.nearly = lru_cache(maxsize=1024)(self._nearly)
        self.whole = lru_cache(maxsize=16384)(self._whole)

    @cached_property
    def _patterns(self) -> tuple[re.Pattern[str], re.Pattern[str]]:
        words = sorted(
            {fold(word) for group in self._groups.values() for word in group}, key=lambda w: (-len(_tight(w)), w)
        )
        long = first_of(re.escape(_tight(word)) for word in words if not _is_short(word) and _tight(word))
        return long, first_of(_standing_alone(word) for word in words if _is_short(word))

    def _found(self, text: str) -> tuple[str, ...]:
        """The groups whose words `text` contains, in order. Of overlapping words the longest counts."""
        (plain, tight), (long, short) = _searched_forms(text), self._patterns
        if not long.search(tight) and not short.search(plain):
            return ()
        matches = [(match.start(), match.end(), match[0]) for match in long.finditer(tight)]
        for match in short.finditer(plain):
            place = len(_tight(plain[: match.start()]))
            if not any(start <= place < end for start, end, _ in matches):
                matches.append((place, place, match[0]))
        return tuple(name for *_, word in sorted(matches) for name in self._by_word.get(_compact(word) or word, ()))

    def _whole(self, text: str) -> str | None:
        """The group whose words make up all of `text`, one word for each language; asides apart."""
        if len(text) > _LONGEST_WHOLE:
            return None
        word, bare = _whole_forms(text)
        if found := self._by_word.get(word):
            return found[0]
        if (found := self._by_word.get(bare)) or bare.isascii():
            return found[0] if found else None
        match [self._by_word.get(script, ()) for script in _SCRIPT.findall(bare)]:
            case [first, second]:
                return next((group for group in first if group in second), None)
        return None

    def _nearly(self, text: str) -> str | None:
        """The group of the word that `text` is a misprint of: one letter added, lost, changed or moved."""
        word = _compact(fold(text))
        if not word.isascii() or not word.isalpha() or len(word) < _MISPRINT_FROM:
            return None
        near = (known for known in self._by_word if len(known) >= _MISPRINT_FROM and _is_one_slip(word, known))
        return next((self._by_word[known][0] for known in near), None)

    @property
    def groups(self) -> Mapping[str, tuple[str, ...]]:
        """The words of every group."""
        return self._groups

    def all_of(self, group: str) -> tuple[str, ...]:
        """The words of one group."""
        return self._groups.get(group, ())


class Vocabulary:
    """All word lists by the name of their table in the data files, and the device classes."""

    def __init__(self, extra: tuple[Path, ...]) -> None:
        built_in = (
            read_vocabulary_file(path, built_in=True).words for path in (*sorted(_BUILT_IN.glob("*.toml")), MAKERS_FILE)
        )
        tables = {name: dict(groups) for words in built_in for name, groups in words.items()}
        for path in extra:
            for name, groups in read_vocabulary_file(path).words.items():
                for group, words in groups.items():
                    if group not in tables.get(name, {}) and name not in _OPEN_TABLES:
                        known = ", ".join(tables.get(name) or tables)
                        raise ChipxError(f"{path}: words.{name}.{group} is not a list of words; there are {known}")
                    tables[name][group] = tables[name].get(group, ()) + words
        self._tables = {name: Words(groups) for name, groups in tables.items()}
        self.classes = device_classes(extra)
        self.terms = {name: Words(device.terms) for name, device in self.classes.items()}
        self.mentions = Words({name: device.mentions for name, device in self.classes.items()})

    def __getitem__(self, name: str) -> Words:
        return self._tables[name]


@cache
def load_vocabulary(extra: tuple[Path, ...] = ()) -> Vocabulary:
    """The built-in words, with those of the files in `extra`."""
    return Vocabulary(extra)
