"""Which parts a printed number stands for: itself, its longer forms, a wildcard's or a span's, or what it shortens."""

import re
from collections.abc import Iterable
from functools import lru_cache

_SERIES = 3  # Characters that the numbers of one family share at their start, or digits anywhere.
_SHORTEST_WHOLE = 5  # Characters; a shorter number may end another by chance.
_ANYTHING = re.compile(r"[xy]+(?![a-z])|X{2,}|(?<=\d)X(?![^-])|(?<=[A-Z]\d)X(?=\d(?!\d))")
_NUMBER = re.compile(r"\d+(?:\.\d+)?")
_GRADE_AND_VOLTAGE = re.compile(r"([A-Z]{1,2})-(\d\d?\.\d+)")
_PER_CHARACTER = 3  # Of closeness: the steps between are for a gap in the name, and for the very part.


@lru_cache(maxsize=4096)
def is_wildcard(name: str) -> bool:
    """Whether the name stands for several parts: a lower-case x or y, XX, or an X for a digit is anything."""
    return bool(_ANYTHING.search(name, 2))


@lru_cache(maxsize=4096)
def plain_name(name: str) -> str:
    """A name without case and hyphens. Its point and its plus stay: XY5.0A is not XY50A."""
    return re.sub(r"[^A-Z\d.+]", "", name.upper())


@lru_cache(maxsize=4096)
def stem_and_suffix(name: str) -> tuple[str, str]:
    """The name cut after its main number: `XY40` and `C-2.5`."""
    head = re.match(r".*?\d[^-]*", name)
    main = max(reversed(list(_NUMBER.finditer(head[0]))), key=lambda found: len(found[0])) if head else None
    return (name[: main.end()], name[main.end() :]) if main else (name, "")


@lru_cache(maxsize=1024)
def _wildcard(name: str) -> re.Pattern[str]:
    pieces = _ANYTHING.split(name)
    ends_number = r"(?![\d.])" if pieces[-1][-1:].isdigit() else ""
    return re.compile(
        (".+" if re.search(r"\dX-|-[xX]+$", name) else ".*").join(re.escape(plain_name(piece)) for piece in pieces)
        + ends_number
    )


def begins(name: str, part: str) -> bool:
    """Whether `name` is the part or the start of its number. XY10 is not the start of XY100, nor XY-2.8 of XY-2.85."""
    own, plain = plain_name(name), plain_name(part)
    if not plain.startswith(own):
        return plain[:2] == own[:2] and is_wildcard(name) and bool(_wildcard(name).match(plain))
    if "-" not in name and (head := part.partition("-")[0])[-1:].isalpha() and len(head) < len(own) < len(plain):
        return own[-1].isdigit() and not re.match(r"[\d.]", plain[len(own) :])  # XY10LA is not XY10L-AB.
    if not re.match(r"[\d.]{2}", plain[len(own) - 1 :]):
        return True
    is_whole_number = "." not in name and len(re.sub(r"\D", "", name)) > _SERIES + 1
    return is_whole_number or part.upper().startswith(f"{name.upper()}-")


def skips(name: str, part: str) -> bool:
    """Whether the part is `name` with a grade or a package let in: XY46W is also XY46AW, and XY10-3.3 XY10T-3.3."""
    (stem, suffix), (own_stem, own) = stem_and_suffix(name), stem_and_suffix(part)
    if graded := _GRADE_AND_VOLTAGE.fullmatch(suffix):
        pattern = rf"{graded[1]}[A-Z\d]{{1,4}}-{re.escape(graded[2].removesuffix('.0'))}(?:\.0)?(?![\d.])"
        return stem == own_stem and bool(re.match(pattern, own))
    if not suffix or suffix.upper() not in own.upper() or stem.upper() != own_stem.upper():
        return False
    gap = r"[A-Z][A-Z\d]{0,3}" if suffix[0] == "-" else "[A-Z]"
    return bool(re.match(rf"{gap}{re.escape(suffix.upper())}(?![\d.])", own.upper()))


def covers(name: str, part: str) -> bool:
    """Whether `part` is `name`, or a longer form of it."""
    return begins(name, part) or skips(name, part)


def shortens(code: str, part: str) -> bool:
    """Whether `code` is a piece of the part's number, as `4001`, `74HC`, `HC245` and `-3.3` may be."""
    if code.startswith("-"):
        return part.upper().endswith(code)
    if code not in part.upper():
        return False
    start = r"(?<![\d.])" if code[0].isdigit() else "(?<![A-Z])"
    end = r"(?![\d.])" if code[-1].isdigit() else "(?![A-Z])"
    return bool(re.search(start + re.escape(code) + end, part.upper()))


def are_kin(first: str, second: str) -> bool:
    """Whether two numbers can be of one datasheet: they start alike, or have the same digits in them."""
    if plain_name(first)[:_SERIES] == plain_name(second)[:_SERIES]:
        return True
    return any(digits in re.findall(r"\d+", second) for digits in re.findall(rf"\d{{{_SERIES},}}", first))


def has_grade(part: str, grade: str) -> bool:
    """Whether the part's suffix has the grade's letters, or ends in its number or voltage."""
    suffix = stem_and_suffix(part)[1].upper()
    if grade.isalpha():
        return grade in suffix
    volts = grade.removesuffix("V")
    return any(suffix.endswith(f"-{own}") for own in (volts, f"{volts}.0", volts.replace(".", "")))


def within(first: str, last: str, names: Iterable[str]) -> list[str]:
    """The names from `first` to `last`. Their numbers give the order or, where those are one, their letters."""

    def place(name: str) -> tuple[list[float], str]:
        numbers = [float(number) for number in _NUMBER.findall(name)]
        return (numbers[: len(low)], name[: len(last)] if low == high else "")

    low, high = ([float(number) for number in _NUMBER.findall(name)] for name in (first, last))
    suffix = stem_and_suffix(first)[1]
    shared = suffix if suffix.isalpha() and suffix == stem_and_suffix(last)[1] else ""
    inside = (name for name in names if name[:2] == first[:2] and place(first) <= place(name) <= place(last))
    return [name for name in inside if not shared or has_grade(name, shared)]


def closeness(name: str) -> int:
    """How much of a number the name spells out."""
    return _PER_CHARACTER * len(plain_name(_ANYTHING.sub("", name) if is_wildcard(name) else name))


def _ending(name: str) -> str:
    """What every number that the name covers has in it."""
    last = next(filter(None, reversed(_ANYTHING.split(name))), "") if is_wildcard(name) else stem_and_suffix(name)[1]
    return plain_name(last or name)


@lru_cache(maxsize=8)
def _spellings(parts: tuple[str, ...]) -> list[tuple[str, str, str]]:
    return [(part, plain_name(part), _ending(part)) for part in parts]


def named(name: str, parts: tuple[str, ...]) -> dict[str, int]:
    """The parts that one number stands for, each with how closely it names them."""
    own, plain, ending = closeness(name), plain_name(name), _ending(name)
    near = [p for p, its, end in _spellings(parts) if (ending in its or end in plain) and its[:2] == plain[:2]]
    found = {part: own - 1 for part in near if skips(name, part)}
    if len(name) > _SHORTEST_WHOLE:  # A letter or two before the number mark an automotive version.
        found |= {part: own - 1 for part in parts if part.endswith(name) and part[: -len(name)].isalpha()}
    found |= {part: own + (plain_name(part) == plain) for part in near if begins(name, part)}
    if not found and (shorter := [p for p in near if begins(p, name)] or [p for p in near if skips(p, name)]):
        # A grade or an ordering code stands for its part: the longest that it is a form of.
        longest = max(map(closeness, shorter))
        return {part: longest + 1 for part in shorter if closeness(part) == longest}
    if not found and is_wildcard(name) and (start := re.match(r".*?\dx", name)) and start[0] != name:
        return named(start[0], parts)  # Some ordering codes of each of these parts.
    return found or {part: own for part in parts if shortens(name.upper(), part) or name.endswith(part)}
