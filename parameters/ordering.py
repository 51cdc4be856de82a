"""From an ordering code to its part. A name that is only near is suggested, and never taken."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property, lru_cache
from pathlib import Path

import msgspec

from ..schema.files import read_toml
from ..schema.makers import same_maker
from ..schema.model import Package, ParameterSet
from ..schema.naming import code_key
from ..schema.packages import find_packages, is_package, same_package
from ..schema.typed import plain

_MOST_SUFFIXES = 4
_LONGEST_CODE = 80
_NEAR = 72  # Of 100.
_PACKAGE_START = re.compile(r"(?<=\d)(?=SO[TDP]|TSSOP|[EM]SOP|DIP)|[-_ (/]+(?=[A-Z])")


class _Suffixes(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    endings: tuple[str, ...]
    makers: tuple[str, ...] = ()
    may_be_a_variant: bool = False
    classes: tuple[str, ...] = ()

    def is_used_by(self, part: ParameterSet) -> bool:
        return any(same_maker(part.manufacturer, maker) for maker in self.makers)

    def holds_for(self, part: ParameterSet) -> bool:
        return not self.may_be_a_variant or part.device_class in self.classes or self.is_used_by(part)


class _Data(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    prefixes: tuple[str, ...]
    dotless_classes: tuple[str, ...]
    suffixes: tuple[_Suffixes, ...]


@cache
def _data() -> _Data:
    return msgspec.convert(read_toml(Path(__file__).with_name("ordering.toml")), _Data)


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
        if is_package(rest) and re.fullmatch(r"[A-Z]+(?:-?\d+[A-Z]{0,2}(?:-\d+L?)?)?", rest):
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


class Catalogue:
    """Sets by their names and ordering codes."""

    def __init__(self, sets: Sequence[ParameterSet]) -> None:
        self._sets = sets
        self._named: dict[str, list[Match]] = defaultdict(list)
        self._dotless: dict[str, list[Match]] = defaultdict(list)
        self._patterns: list[tuple[re.Pattern[str], Match]] = []
        for own in sets:
            self._named[code_key(own.part)].append(Match(own))
            if "." in own.part and own.device_class in _data().dotless_classes:
                self._dotless[code_key(own.part.replace(".", ""))].append(Match(own))
            if "x" in own.part:
                pieces = re.split("(x+)", own.part)
                each = (f".{{1,{len(piece) + 1}}}" if "x" in piece else re.escape(code_key(piece)) for piece in pieces)
                self._patterns.append((re.compile("".join(each)), Match(own)))

    def _under(self, key: str) -> list[Match]:
        return self._named.get(key) or self._dotless.get(key, [])

    def _covering(self, key: str) -> list[Match]:
        return [match for pattern, match in self._patterns if pattern.fullmatch(key)]

    def matches(self, code: str) -> list[Match]:
        """The parts that the code names: one, several where datasheets share a part, or none."""
        for look_up in (self._under, self._covering):
            for stem in _stems(code):
                found = [m for m in look_up(code_key(stem.text)) if all(k.holds_for(m.parameter_set) for k in stem.cut)]
                if found:
                    theirs = [m for m in found if any(kind.is_used_by(m.parameter_set) for kind in stem.cut)]
                    return [Match(match.parameter_set, stem.package or match.package) for match in theirs or found]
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
