"""From an ordering code to its part. A name that is only near is suggested, and never taken."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property, lru_cache
from pathlib import Path

import msgspec

from ..schema.files import read_data
from ..schema.makers import same_maker
from ..schema.model import OrderingCode, Package, ParameterSet
from ..schema.naming import code_key
from ..schema.packages import find_packages, is_package, same_package
from ..schema.typed import plain

_MOST_SUFFIXES = 4
_LONGEST_CODE = 80
_START = re.compile(r"\d?[A-Z]*\d{0,4}")
_NEAR = 72  # Of 100.
_PACKAGE_START = re.compile(r"(?<=\d)(?=SO[TDP]|TSSOP|[EM]SOP|DIP|[DT]O-?\d\d)|[-_ (/]+(?=[A-Z])")


class _Suffixes(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    endings: tuple[str, ...]
    makers: tuple[str, ...] = ()
    may_be_a_variant: bool = False
    classes: tuple[str, ...] = ()
    after_listed: bool = False

    def is_used_by(self, part: ParameterSet) -> bool:
        return any(same_maker(part.manufacturer, maker) for maker in self.makers)

    def holds_for(self, part: ParameterSet, *, listed: bool) -> bool:
        is_discrete = part.device_class in _data().discretes
        if self.after_listed and (is_discrete or not listed):
            return False
        return not self.may_be_a_variant or part.device_class in self.classes or self.is_used_by(part)


class _PackageLetters(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    makers: tuple[str, ...]
    grades: str
    packages: dict[str, tuple[str, ...]]


class _Data(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    prefixes: tuple[str, ...]
    dotless_classes: tuple[str, ...]
    discretes: tuple[str, ...]
    package_letters: _PackageLetters
    suffixes: tuple[_Suffixes, ...]


@cache
def _data() -> _Data:
    return msgspec.convert(read_data(Path(__file__).with_name("ordering.toml")), _Data)


@cache
def _endings() -> list[tuple[re.Pattern[str], _Suffixes]]:
    return [(re.compile(f"(?:{'|'.join(own.endings)})$"), own) for own in _data().suffixes]


def punctuation_agrees(name: str, part: ParameterSet) -> bool:
    """Of a name and a part that differ only in punctuation, whether that leaves the name's numbers the same."""
    if "-" in code_key(name) and not re.search(r"\d[\W_]+\d", part.part):
        return False
    has_point = ["." in code_key(own) or ".0" in own for own in (name, part.part)]
    return has_point[0] == has_point[1] or (has_point[1] and part.device_class in _data().dotless_classes)


@dataclass(frozen=True, slots=True)
class _Stem:
    """A code without some of its endings, with the kinds of those and the package that one named."""

    text: str
    cut: tuple[_Suffixes, ...] = ()
    package: str | None = None


def _shorter(stem: _Stem) -> Iterator[_Stem]:
    for ending, kind in _endings():
        found = ending.search(stem.text, 2)
        while found:  # XY99LT1G may be XY99L or XY99.
            yield _Stem(stem.text[: found.start()], (*stem.cut, kind), stem.package)
            found = ending.search(stem.text, found.start() + 1)
    for start in _PACKAGE_START.finditer(stem.text, 3) if stem.package is None else ():
        rest = stem.text[start.end() :].rstrip(")")
        if is_package(rest) and re.fullmatch(r"[A-Z]+(?:-?\d+[A-Z]{0,2}(?:-\d+L?)?)?(?:[-_][EP]P)?", rest):
            yield _Stem(stem.text[: start.start()], stem.cut, find_packages(rest)[0])


@lru_cache(maxsize=8192)
def _stems(code: str) -> list[_Stem]:
    """The code, then whatever is left of it without its endings, the longest first."""
    text = plain(code).upper()
    found = latest = [
        _Stem(own) for own in dict.fromkeys((text, re.sub(f"^(?:{'|'.join(_data().prefixes)})", "", text)))
    ]
    for _ in range(_MOST_SUFFIXES if len(text) <= _LONGEST_CODE else 0):
        latest = list(dict.fromkeys(shorter for stem in latest for shorter in _shorter(stem)))
        found = found + latest
    return sorted(found, key=lambda stem: -len(stem.text))


@dataclass(frozen=True, slots=True)
class Match:
    """A part that a code names, and the package that the code names, if it does."""

    parameter_set: ParameterSet
    package: str | None = None
    is_listed: bool = False


def _by_letters(code: str) -> Iterator[tuple[str, str, tuple[str, ...]]]:
    """The code without letters that may name a package, at its end or before its voltage; those; their packages."""
    rules = _data().package_letters
    for letters, packages in rules.packages.items():
        for grade in ("", rules.grades):
            if found := re.fullmatch(rf"(.{{3,}}?){grade}({letters})(-(?:[\d.]+|ADJ))?", code):
                yield found[1] + (found[3] or ""), found[2], packages


def _offered(part: ParameterSet, packages: Sequence[str]) -> str | None:
    return next((own.name for own in part.packages for name in packages if same_package(own.name, name)), None)


def in_package(part: ParameterSet, name: str | None) -> ParameterSet:
    """The part as it is in one package: without its other packages, and without the rows that are only for those."""
    if name is None:
        return part
    packages = tuple(own for own in part.packages if same_package(own.name, name))
    if not packages:
        # Pins that belong to no named package are this one's only where the part has no other.
        lone = part.packages[0] if len(part.packages) == 1 and part.packages[0].name is None else Package(None)
        packages = (replace(lone, name=name),)
    others = [own.name for own in part.packages if own.name and not same_package(own.name, name)]

    def is_for_others(names: Sequence[str]) -> bool:
        return bool(names) and all(any(same_package(own, other) for other in others) for own in names)

    rows = tuple(row for row in part.parameters if not (row.scope and is_for_others(row.scope.packages)))
    return replace(part, packages=packages, parameters=rows)


def _start(name: str) -> str:
    """A name up to the end of its first number, which no ending changes."""
    return next(_START.finditer(code_key(name)))[0]


def starts_of(names: Iterable[str]) -> set[str]:
    """How a part's number and its ordering codes start."""
    return {_start(name.partition("x")[0]) for name in names}


def starts_meant(code: str) -> set[str]:
    """A part that `code` names has one of these among its `starts_of`."""
    names = {name for stem in _stems(code) for name in (stem.text, *(own for own, *_ in _by_letters(stem.text)))}
    return {start[:size] for start in map(_start, names) for size in range(len(start) + 1)}


def _patterns(part: ParameterSet) -> Iterator[str]:
    if "x" in part.part:
        pieces = re.split("(x+)", part.part)
        yield "".join(f".{{1,{len(piece) + 1}}}" if "x" in piece else re.escape(code_key(piece)) for piece in pieces)
    for scheme in (own.code for own in part.ordering_codes if own.code.endswith("*")):
        # After the digits of 2.8 V, a 5, an A or a B makes it 2.85 V.
        stem, digits = scheme[:-3], scheme[-3:-1]
        yield (
            "[A-Z]".join(re.escape(code_key(piece)) for piece in stem.split("?")) + f"-?{re.escape(digits)}(?![5AB.]).*"
        )


def _package_of(stem: _Stem, matches: Sequence[Match]) -> str | None:
    """That of one part's matches, if they agree. Of a listed code whose package was not read, its letters may tell."""
    part, named = matches[0].parameter_set, {match.package for match in matches}
    if named == {None} and matches[0].is_listed:
        named = {_offered(part, packages) for *_, packages in _by_letters(stem.text)} - {None}
    return named.pop() if len(named) == 1 else None


class Catalogue:
    """Sets by their names and ordering codes."""

    def __init__(self, sets: Sequence[ParameterSet]) -> None:
        self._sets = sets
        self._named: dict[str, list[Match]] = defaultdict(list)
        for own in sets:
            self._named[code_key(own.part)].append(Match(own))

    @cached_property
    def _by_start(self) -> dict[str, list[ParameterSet]]:
        """A code starts as its part does, so only these sets' codes need be worked out."""
        found = defaultdict(list)
        for own in self._sets:
            for start in starts_of((own.part, *(code.code for code in own.ordering_codes))):
                found[start].append(own)
        return found

    def _kin(self, key: str) -> list[ParameterSet]:
        start = _start(key)
        return [own for size in range(1, len(start) + 1) for own in self._by_start.get(start[:size], ())]

    def _listed(self, key: str) -> list[Match]:
        codes = ((own, code) for own in self._kin(key) for code in own.ordering_codes if "*" not in code.code)
        return [Match(own, code.package, True) for own, code in codes if code_key(code.code) == key]

    def _shortened(self, key: str) -> list[Match]:
        """By a name or a listed code without its own endings, or without its decimal point."""
        found = []
        for own in self._kin(key):
            for code in (OrderingCode(own.part), *(code for code in own.ordering_codes if "*" not in code.code)):
                stems = (
                    stem
                    for stem in _stems(code.code)
                    if all(not k.may_be_a_variant or k.is_used_by(own) for k in stem.cut)
                )
                texts = [stem.text for stem in stems if not any(kind.after_listed for kind in stem.cut)]
                texts += [text.replace(".", "") for text in texts if own.device_class in _data().dotless_classes]
                if key in map(code_key, texts):
                    found.append(Match(own, code.package, code.code != own.part))
        return found

    def _covered(self, key: str) -> list[Match]:
        """By a name with x for some letters, or by the datasheet's scheme."""
        return [Match(own) for own in self._kin(key) if any(re.fullmatch(pattern, key) for pattern in _patterns(own))]

    def _lettered(self, code: str) -> list[Match]:
        makers = _data().package_letters.makers
        return [
            Match(own, package)
            for name, letters, packages in _by_letters(code)
            for own in (match.parameter_set for match in self._named.get(code_key(name), ()))
            if own.device_class not in _data().discretes and (package := _offered(own, packages))
            if letters[1:] or any(same_maker(own.manufacturer, maker) for maker in makers)
        ]

    def _tries(self, code: str) -> Iterator[tuple[_Stem, list[Match]]]:
        """The surest ways first."""
        stems = [(stem, code_key(stem.text)) for stem in _stems(code)]
        for stem, key in stems:
            yield from ((stem, self._named.get(key, [])), (stem, self._listed(key)))
        for way in (self._shortened, self._covered):
            yield from ((stem, way(key)) for stem, key in stems)
        yield from ((stem, self._lettered(stem.text)) for stem, _ in stems)

    def matches(self, code: str) -> list[Match]:
        """The parts that the code names: one, several where datasheets share a part, or none."""
        for stem, found in self._tries(code):
            found = [m for m in found if all(kind.holds_for(m.parameter_set, listed=m.is_listed) for kind in stem.cut)]
            if found:
                theirs = [m for m in found if any(kind.is_used_by(m.parameter_set) for kind in stem.cut)]
                parts: dict[int, list[Match]] = defaultdict(list)
                for match in theirs or found:
                    parts[id(match.parameter_set)].append(match)
                return [Match(own[0].parameter_set, stem.package or _package_of(stem, own)) for own in parts.values()]
        return []

    @cached_property
    def _keys(self) -> list[str]:
        return [code_key(own.part) for own in self._sets]

    def near(self, code: str, most: int = 3) -> list[ParameterSet]:
        """Parts with a like name, the nearest first."""
        from rapidfuzz import fuzz, process

        found = process.extract(
            code_key(_stems(code)[-1].text), self._keys, scorer=fuzz.ratio, limit=most, score_cutoff=_NEAR
        )
        return [self._sets[place] for _, _, place in found]


def package_ordered(name: str, part: ParameterSet) -> str | None:
    """The package that one of the part's ordering codes names."""
    return next((match.package for match in Catalogue([part]).matches(name.partition("@")[0])), None)


def as_ordered(name: str, part: ParameterSet) -> ParameterSet:
    """The part in the package that its ordering code names, if that names one."""
    return in_package(part, package_ordered(name, part))
