"""The designators in a cell: `R1, R2`, `C4 C7`, `D1-D4`."""

import re

from .words import is_a, pattern

_SEPARATOR = re.compile(r"[,;、\n]|(?<=\d)[/.](?=[A-Za-z]+\d)")
_RANGE = re.compile(r"([A-Za-z_$]+)(\d{1,5})(?:[-–—~]|\.\.+)(?:\1)?(\d{1,5})")
_RANGE_SIGN = re.compile(r"(?<=\d) *([-–—~]|\.\.+) *(?=[A-Za-z]*\d)")
_PADDED = re.compile(r"\b([A-Za-z]{1,3}) +(?=\d+\b)")  # `C  2`
_USUAL = re.compile(r"([A-Za-z]{1,6})[$_]?(?:\d{1,4}[A-Za-z]?|\?|(?<=_)[A-Z][A-Z\d]{0,7})")
_LONGEST_RANGE = 2000


def prefix_kind(designator: str) -> str | None:
    """`semiconductor` or `passive`, where the letters are usual for one."""
    found = _USUAL.fullmatch(designator)
    kinds = ("semiconductor", "passive")
    return next((kind for kind in kinds if found and pattern(kind, "prefixes").fullmatch(found[1])), None)


def _expanded(word: str) -> list[str]:
    found = _RANGE.fullmatch(word)
    if found is None or not 0 < int(found[3]) - int(found[2]) < _LONGEST_RANGE:
        return [word]
    return [f"{found[1]}{number:0{len(found[2])}}" for number in range(int(found[2]), int(found[3]) + 1)]


def designators(cell: str, quantity: float | None = None) -> list[str]:
    """Each designator as written. The quantity settles whether `U1-2` is one or two, and `LED A` a label or two."""
    words: list[str] = []
    for piece in _SEPARATOR.split(_RANGE_SIGN.sub(r"\1", _PADDED.sub(r"\1", cell))):
        own = re.sub(r"\([^()]*\)", " ", piece).split()
        if not own[1:] or len(own) == quantity or any(map(prefix_kind, own)) or all(re.search(r"\d", w) for w in own):
            words += own
    if not (words[1:] and len(words) == quantity == len(set(words))):  # Two buttons may well be called + and -.
        words = [word for word in words if not is_a("no_designator", word)]
    return words if len(words) == quantity else [one for word in words for one in _expanded(word)]
