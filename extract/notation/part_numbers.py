"""Which words are part numbers, judged by their shape alone."""

import re
from collections.abc import Iterator
from functools import lru_cache

from ...schema.packages import is_package
from .text import clean

_SHORTEST = 4  # Characters; a shorter word of this shape is a symbol or a component's place on a board.
_LONGEST = 32  # Characters; a longer one is a digest or an encoded file name.
_FAMILY_PREFIX = 3  # Characters that the two ends of `XY100-XY107` share.
_LONGEST_GRADE = 2  # Letters of the `B` in `XY100A/B`; more are a code for packing, as in `XY100/NOPB`.

_HEADS = (
    r"(?:[A-Z]{1,7}|bq|\d{1,2}[A-Z]{1,3}|\d{3}[NP])-?\d\d",  # XY100, 2XY100, 74XY00, 100N99
    r"[57]4[A-Z]{1,5}\d[GT]\d\d",  # 74XY1G00
    r"[A-Z]{2,4}-?\d\d?[A-Z]+\d|[A-Z]\d[A-Z]{2,4}\d(?:\.\d(?=[A-Z]))?",  # XY4N99, X6YZ18
    r"(?:[A-Z]{3,5}|\d\.\d[A-Z]{2,4})\d(?:\.\d[A-Z]|\d)",  # XYZ5.0A, 1.5XY18
    r"[A-Z]{5}\d-\d",  # XYZAB6-2
    r"(?:[A-Z][a-z]|[a-zμ]{1,2}[A-Z]{1,3})\d{3}|[A-Z][a-z][A-Z]{1,3}\d\d",  # Xy2300, xYZ100, XyZA14
    r"[A-Z]{2,4}[a-z]{1,5}[A-Z]?\d{1,2}(?=[\dA-Z])",  # XYZer22A
    r"[EFGRU][FRS][1-8][ABDGJKM](?![A-Z\d])",  # A rectifier: its speed, its amperes, and a letter for its voltage.
    r"[1-9]\d{2,3}[1-9](?![VWFHK](?![A-Z0-9])|[KMG]?HZ|M[AVWM]|V[AD]C|X\d)[A-Z]",  # 9905A, which is no quantity
)
_TAIL = (
    r"[A-Z0-9xy]*(?:/\d{3}[A-Z]{2}(?=-[A-Z]))?"  # XY100X/016XY-AA
    r"(?:[-+](?![A-Z]{8})[A-Z0-9xy]+(?![a-z])|\.\d\d?(?!\d|[a-z]))*(?:(?<=P)bF)?\+?(?![a-z]{2})"
)
_TOKEN = re.compile(rf"(?<![A-Za-z0-9=+°])(?<![A-Z0-9]-)(?<![A-Za-z0-9]\.)(?:{'|'.join(_HEADS)}){_TAIL}")
_DIGIT = re.compile(r"\d")
_ENDING = re.compile(r" ?/ ?(-?[A-Z0-9][A-Z0-9.]{0,5}(?<!\.))(?![A-Za-z0-9]|-[A-Z0-9])")
_OTHER_PREFIX = re.compile(  # XYR/U100, XY84-B/C3V3
    r"\b(?P<stem>[A-Z]{2,5}(?:\d+-)?)(?P<first>[A-Z])/(?P<second>[A-Z])(?P<rest>\d\w+)"
)
_OTHER_SERIES = re.compile(r"\b(?P<stem>[A-Z]{0,3})(?P<first>\d\d)/(?P<second>\d\d)(?P<rest>[A-Z]+\d\w+)")  # X54/74YZ00
_SHARED_ENDING = re.compile(r"\b(?P<stem>[A-Z]{2,5})(?P<first>\d{3,})/(?P<second>\d{3,})(?P<rest>-\w+)")  # XY109/110-26
_SHARED_SUFFIX = re.compile(  # XY109/XY110AR
    r"\b(?P<stem>[A-Za-z]{2,5})(?P<first>\d{3,})/(?P=stem)(?!(?P=first))(?P<second>\d{3,})(?P<rest>[A-Z]{2,})\b"
)
_OPTIONAL_DIGIT = re.compile(r"\b(?P<stem>[A-Z]{2,5}\d{3,})(?P<first>)\((?P<second>\d)\)(?P<rest>[A-Z]+)")  # XY100(1)D
_ABBREVIATIONS = _OTHER_PREFIX, _OTHER_SERIES, _SHARED_ENDING, _SHARED_SUFFIX, _OPTIONAL_DIGIT
_MORE_GRADES = re.compile(r", ?([A-Z]{1,2})(?= ?(?:[,/);]|$)| [A-Z]+\d)")  # XY100A, B, C
_LAST_NUMBER = re.compile(r"(?P<prefix>.*?)(?P<number>\d+(?:XX|xx)?)(?P<grade>[A-Z]*)")
_VOLTAGE = re.compile(r"\d+\.\d+V?|\d\d?V?|ADJ")

_STANDARDS = (
    r"JESD|JEDEC|JEP|IEC|UL|MIL|EIA|AEC|AECQ|MO|J-STD|GB|IATF|IEEE|ANSI|CISPR|VDE|DIN|ROHS"
    # Makers use these letters too, so only a standard's own kind of number tells.
    r"|JS(?=-|00|709)|ISO(?=-|\d{5}|900|7637|7816|9141)|(?:STD|IPC)(?!\d+[A-Z]+\d)|EN(?!\d{4}[A-Z]{2})|MS(?=-|0)"
    r"|RS(?=-|232|422|485)|TS(?=16)|QS(?=-?9000)|FR(?=-?4\b)|(?:MSL|USB|QC)(?!\d{4})|ICP(?=-?\d{6})"
)
_LABELS = r"(?i:REV|VER|FIG|FIGURE|TABLE|PAGE|NOTE|TEL|FAX|QQ|CASE|PIN|NO|BIT|GPIO|MODE|STEP)"
_NOT_PARTS = re.compile(
    rf"(?:{_STANDARDS}|{_LABELS})-?\d"
    r"|[RCLDQUVITMP]\d\d$|Q10[01]\b"  # A component's place on a board; a grade of qualification.
    r"|V(?:DD|CC|SS|IN|OUT|BAT|DET|REL|REF|GS|DS|CE)-?\d|t[A-Z]+\d+$|I[CD]\d\d$"  # A symbol.
    r"|[A-Z]\d\d[VAW]$|(?:AC|DC)\d+V$|\d+X\d\d?(?:X\d+)?(?:MM)?$|\d+[VAW]\d+(?:[VAW]|[KM]HZ?)$"  # A quantity or a size.
    r"|[A-Z]\d\d-\d{4,5}(?:-[A-Z]|$)|[VR]\d+\.\d+$|E\d{5,6}$"  # A revision; a safety approval's file.
    r"|\d+-?(?:JAN|FEB|MAR|APR|MAY|JUN|JUL|AUG|SEP|OCT|NOV|DEC)|(?:JAN|FEB|MAR|APR|MAY|JUN|JUL|AUG|SEP|OCT|NOV|DEC)-?\d+$"
)


@lru_cache(maxsize=4096)
def _is_part(token: str) -> bool:
    return _SHORTEST <= len(token) <= _LONGEST and not _NOT_PARTS.match(token) and not is_package(token)


def _sibling(stem: str, ending: str) -> str | None:
    """The part that `stem/ending` abbreviates: `XY548/549`, `XY100A/B`, `XY100/S`, `XY117-1.5/-1.8/ADJ`."""
    base, hyphen, suffix = stem.rpartition("-")
    if ending.startswith("-"):
        return (base if hyphen and any(map(str.isdigit, base)) else stem) + ending
    if hyphen and _VOLTAGE.fullmatch(suffix) and _VOLTAGE.fullmatch(ending):
        return f"{base}-{ending}"
    own = _LAST_NUMBER.fullmatch(stem)
    if not own or "." in ending or any(map(str.isdigit, base)):
        return None
    if digits := re.match(r"\d+", ending):
        return own["prefix"] + own["number"][: max(0, len(own["number"]) - digits.end())] + ending
    is_grade = ending.isalpha() and len(ending) <= max(_LONGEST_GRADE, len(own["grade"]))
    return own["prefix"] + own["number"] + ending if is_grade else None


def _ends(token: str) -> tuple[str, ...]:
    """`XY100-XY107` is two part numbers, `XY100-A` one."""
    pieces = token.split("-")
    for cut in range(1, len(pieces)):
        first, last = "-".join(pieces[:cut]), "-".join(pieces[cut:])
        if len(first) > _FAMILY_PREFIX and first[:_FAMILY_PREFIX] == last[:_FAMILY_PREFIX]:
            return first, *_ends(last)
    return (token,)


def _is_whole(ending: str) -> bool:
    """Whether what follows a stroke is a part number by itself. `9905A` is one only where it stands alone."""
    return bool(_TOKEN.match(ending.lstrip("-"))) and not ending[:_FAMILY_PREFIX].isdecimal()


def _next_ending(plain: str, position: int, name: str) -> re.Match[str] | None:
    if (ending := _ENDING.match(plain, position)) and not _is_whole(ending[1]):
        return ending
    grade = _MORE_GRADES.match(plain, position)
    return grade if grade and (len(grade[1]) == 1 or name[-1].isalpha()) else None


def _scan(plain: str) -> Iterator[str]:
    position = 0
    while match := _TOKEN.search(plain, position):
        names, position = [name for name in _ends(match[0]) if _is_part(name)], match.end()
        yield from names
        while names and (ending := _next_ending(plain, position, names[-1])):
            is_document = ending[0] == "/D" and position == match.end() and names[-1][-1] != "C"  # XY100/D
            if is_document or not (sibling := _sibling(names[-1], ending[1])):
                break
            position = ending.end()
            yield sibling


@lru_cache(maxsize=4096)
def part_numbers(text: str) -> tuple[str, ...]:
    """The part numbers in `text`, in order, with abbreviated lists spelt out and wrapped ones rejoined."""
    if not _DIGIT.search(text):
        return ()
    plain = clean(text.replace("-\n", "-").replace("\n-", "-"))
    for pattern in _ABBREVIATIONS if "/" in plain or ")" in plain else ():
        plain = pattern.sub(r"\g<stem>\g<first>\g<rest>/\g<stem>\g<second>\g<rest>", plain)
    return tuple(name.replace("bq", "BQ") for name in _scan(plain))
