"""Whether a page's text layer can stand for the page."""

import re
from collections.abc import Callable

from ..hints import Hints
from .calls import Floats
from .drawing import Paths
from .shapes import UNKNOWN

_SPARSE_CHARACTERS = 400
_STRAY_CHARACTERS = 200
_MOST_UNKNOWN, _UNKNOWN_SHARE = 15, 0.25  # Characters, and their share of the page's.
_SAMPLE = 900  # Characters that are looked at.
_TELLING_CHINESE, _TELLING_LETTERS = 150, 250  # So many hold an everyday character or pair, if they are words.
_LETTERS_A_PAIR = 60  # English has a common pair in every ten letters.
# The share of a page that pictures cover, from which its text does not stand for it: by what the text is.
_UNDER_A_TITLE, _WITH_STRAY_TEXT, _WITH_SOME_TEXT = 0.1, 0.6, 0.9
_OUTLINED_LETTERS, _OUTLINES_A_CHARACTER = 150, 12
_LATIN_RUNS = re.compile(r"[A-Za-z]{4,}")
_COMMON_PAIRS = re.compile(r"the|and|in|on|er|re|at|en|or|ar|al|es|le|ut")
_CHINESE = re.compile(r"[\u3400-\u9fff]")
_COMMON_CHINESE = re.compile("[的电電在为為一是和不时時有中大用出输輸值度数數图圖号號]")


def is_scrambled(text: str) -> bool:
    """A font without a true mapping gives codes that are no characters, or letters that spell nothing."""
    if text.count(UNKNOWN) > max(_MOST_UNKNOWN, _UNKNOWN_SHARE * len(text)):
        return True
    sample = text[:_SAMPLE]
    chinese = len(_CHINESE.findall(sample))
    if chinese > _TELLING_CHINESE:
        return not _COMMON_CHINESE.search(sample)
    letters = " ".join(_LATIN_RUNS.findall(sample))
    return (
        len(letters) > _TELLING_LETTERS and len(_COMMON_PAIRS.findall(letters.lower())) < len(letters) / _LETTERS_A_PAIR
    )


def is_sparse(text: str, hints: Hints) -> bool:
    """Whether there is too little text for a page, and it is not the title of a drawing either."""
    return len(text) < _SPARSE_CHARACTERS and (hints.announces_table(text) or not hints.announces_figure(text))


def why_unreadable(text: str, pictures: Floats, paths: Callable[[], Paths], area: float, hints: Hints) -> str | None:
    """Why a page with little text needs OCR; None for a figure under its caption, or an empty page."""
    sides = pictures[:, 2:] - pictures[:, :2]
    covered = float((sides[:, 0] * sides[:, 1]).sum()) / area
    announces_table = hints.announces_table(text) and not hints.may_hold_tables(text)
    stray = len(text) < _STRAY_CHARACTERS
    if covered > (
        _UNDER_A_TITLE if announces_table or not text.strip() else _WITH_STRAY_TEXT if stray else _WITH_SOME_TEXT
    ):
        return "is an image"
    outlines = paths().letters.sum() if announces_table or stray else 0
    if outlines > _OUTLINED_LETTERS and (announces_table or outlines > _OUTLINES_A_CHARACTER * len(text)):
        return "has its text drawn as outlines"
    return None
