"""The numbers under which parts are ordered. A name that chipx had to put together gives way to one that is listed."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

from ...schema.model import Section
from ...schema.packages import find_packages, same_package
from ..notation.vocabulary import Vocabulary
from ..values.statements import Place, Statement
from .options import Option
from .resolver.numbers import begins, is_wildcard

_FIXED_VERSION = re.compile(r"-(\d{1,2}(?:\.\d{1,2})?)$")
_TWO_DIGITS = re.compile(r"(?=\d\d)")
_STATED_VOLTS = re.compile(r"(?<![\d.])(\d\.\d)0? ?V")
_SAME_VOLTAGE = 1e-6


def _one_of_each_package(options: Sequence[Option]) -> list[Option]:
    """The other numbers differ only in their reels or plating."""
    firsts: dict[object, Option] = {}
    for option in sorted(options, key=lambda own: len(own.part)):
        firsts.setdefault(tuple(option.packages[:1]), option)
    return [option for option in options if firsts[tuple(option.packages[:1])] is option]


def listed_versions(name: str, options: Sequence[Option], vocabulary: Vocabulary) -> list[Option]:
    """The listed numbers for `XY100-3.3` or `XY100-ADJ`, by their column of output voltages."""
    stem, fixed = name.rpartition("-")[0], _FIXED_VERSION.search(name)
    own = [o for o in options if begins(stem, o.part) and not is_wildcard(o.part)]
    if fixed:
        volts = float(fixed[1])
        own = [o for o in own if o.output and math.isclose(o.output.bounds["typ"], volts, abs_tol=_SAME_VOLTAGE)]
    else:
        own = [o for o in own if "adjustable" in map(vocabulary["options"].whole, o.texts)]
    return _one_of_each_package(own)


def as_listed(name: str, listed: Sequence[str], written: str) -> str | None:
    """The listed number that a table's head shortens: `100A` is XY100AT, and the `S` of `XY100NT/S` is XY100NS.

    `written` is what the heads and rows print.
    """
    if "-" in name or any(begins(name, own) for own in listed):
        return None
    if name[0].isdigit():
        fuller = [own for own in listed if re.search(rf"[A-Z]{re.escape(name)}", own)]
    else:
        fuller = [own for own in listed if name not in written and (own[:-2], own[-1]) == (name[:-1], name[-1])]
    return min(fuller, key=len, default=None)


def by_package(names: Sequence[str], statements: Sequence[Statement], options: Sequence[Option]) -> Iterator[str]:
    """Where ratings have a column for each package, the numbers in those packages are parts of their own."""
    rated = (s for s in statements if s.parameter.section is Section.ABSOLUTE_MAXIMUM)
    heads = {package for s in rated for text in s.labels_at(Place.COLUMN) for package in find_packages(text)}
    housed = [o for o in options if heads and len(set(o.packages)) == 1 and not is_wildcard(o.part)]
    for name in names:
        own = _one_of_each_package([option for option in housed if begins(name, option.part)])
        is_told = all(any(same_package(option.packages[0], head) for head in heads) for option in own)
        yield from [option.part for option in own] if own[1:] and is_told else [name]


def coded_voltages(numbers: Sequence[str], text: str) -> dict[str, float]:
    """Two digits in which a regulator's numbers differ are tenths of a volt, if the `text` names such outputs."""
    stated = {float(volts) for volts in _STATED_VOLTS.findall(text)}
    by_start: dict[str, dict[str, float]] = defaultdict(dict)
    for number in (own for own in numbers if "." not in own):
        for start in (found.start() for found in _TWO_DIGITS.finditer(number) if found.start()):
            by_start[number[:start]][number] = int(number[start : start + 2]) / 10
    fitting = (own for own in by_start.values() if len({*own.values()} & stated) > max(1, len({*own.values()}) / 2))
    return {number: volts for own in sorted(fitting, key=len) for number, volts in own.items()}
