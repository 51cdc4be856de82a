"""The part number in a cell that may also hold a package, ratings and words: `XY34 40V/3A SMA`."""

import re
from dataclasses import dataclass
from functools import lru_cache

from ...schema.naming import fold
from ...schema.packages import find_packages, is_package
from .words import is_a, is_kind_word, pattern

_WORD = re.compile(r"(?:[^\s,;()\[\]\u2e80-\u9fff]|,(?=\d{3}\b|\d\D|L[3X]?[FMQ]\b))+")  # XY16,315 is one word.
_SPACED_UNIT = re.compile(r"(?<![\w.-])(\d+(?:\.\d+)?) (?=[pnuµμmkM]?(?:[VAWFHΩ]|Hz|[Oo]hms?)\b)")
_LEADING_LETTERS = re.compile(r"\d?[A-Za-z]{1,4}")
_REMARK = re.compile(r"(?: \((?=[A-Za-z ]{2,}\))|\((?=\w+:))([^()]*)\)")  # `XY4050BE (Acme)`, `XY80(RANGE:200-350)`
_LONGEST = 120


@dataclass(frozen=True, slots=True)
class Named:
    """`written` is the number as the cell has it, and `code` the same without whatever else stands there.

    It is `weak` where it is only digits or two characters, as a value or a marking may be too.
    """

    written: str
    code: str
    weak: bool
    package: str | None


def _is_package(word: str) -> bool:
    """The whole word, and not only its start, as in SMAJ5.0A."""
    return is_package(word) and len(fold(word)) <= len(fold(next(iter(find_packages(word)), ""))) + 3


def _is_aside(word: str) -> bool:
    pieces = [piece for piece in re.split(r"[/_@]", word) if piece]
    if is_a("amount", word) or all(is_a("amount", piece) for piece in pieces) or is_a("blank", word):
        return True
    return _is_package(word) or is_kind_word(word) or is_a("generic", word)


@lru_cache(maxsize=4096)
def named_in(cell: str) -> Named | None:
    """The cell's part number, if it has one."""
    if len(cell) > _LONGEST or "://" in cell or is_a("blank", cell):
        return None
    cell = re.sub(r"^[\w -]+:(?=\w)", "", cell)  # The library of a symbol.
    text = pattern("left_off").sub(" ", _SPACED_UNIT.sub(r"\1", cell))
    words = [word.strip("/_") for word in _WORD.findall(text)]
    remarks = [word for remark in _REMARK.findall(text) for word in remark.split()]
    kept: list[str] = []
    for word, before in zip(words, ["", *words], strict=False):
        follows = kept[-1:] == [before]
        is_rest = (
            follows and len(kept) == 1 and _LEADING_LETTERS.fullmatch(before) and re.fullmatch(r"\d{2,}[A-Z]?", word)
        )
        if (
            is_rest
            or (follows and re.search(r"\d", before) and is_a("voltage", word))
            or not (_is_aside(word) or word in remarks or (kept and is_a("prose", word)))
        ):
            kept.append(word)
    while (
        kept[1:]
        and not re.search(r"\d", kept[0])
        and not (_LEADING_LETTERS.fullmatch(kept[0]) and kept[1][0].isdigit())
    ):
        del kept[0]
    if not kept or not re.search(r"\d", "".join(kept[:2])):
        return None
    if prefix := pattern("library_prefix").match(kept[0]):
        kept[0] = kept[0][prefix.end() :]
    code = " ".join(kept)
    if not re.search(r"[A-Za-z]", code) and not re.fullmatch(r"\d{3,6}(?:-\d\.?\d)?", kept[0]):
        return None
    weak = len(fold(code)) < 3 or not re.search(r"[A-Za-z]", kept[0] if kept[0][0].isdigit() and kept[0][2:] else code)
    package = next((find_packages(word)[0] for word in words if _is_package(word)), None)
    return Named(cell if kept[1:] else code, code, weak, package)
