"""The text around tables: what is only page furniture, and whether a caption says anything new."""

import re
from collections import defaultdict
from collections.abc import Sequence

from ..document import Block, Paragraph
from ..notation.part_numbers import part_numbers
from ..notation.text import fold
from ..notation.vocabulary import Vocabulary

_LONGEST_FURNITURE = 200  # Characters.
_PLACE_STEP = 12.0  # Points within which a running head stands at the same height on every page.
_HEAD_DEPTH = 85.0  # Points from the top of the page.
_FOOT_DEPTH = 60.0  # Points above the lowest text of the document.

_CONDITION = re.compile(r"\d ?°|=|^\(\d+\)")
_PAGE_NUMBER = re.compile(r"(?<![A-Za-z\d.-])\d{1,3}(?![\d.A-Za-z°℃])|\s")


def page_furniture(blocks: Sequence[Block]) -> set[int]:
    """The places of running heads and feet: the same words in the same margin of several pages."""
    boxes = [box for block in blocks if (box := block.location.box)]
    foot = max((box[3] for box in boxes), default=0.0) - _FOOT_DEPTH
    seen: dict[tuple[str, int], dict[int | None, int]] = defaultdict(dict)
    for index, block in enumerate(blocks):
        box = block.location.box
        in_margin = box is not None and (box[1] < _HEAD_DEPTH or box[1] > foot)
        if box and in_margin and isinstance(block, Paragraph) and len(block.text) < _LONGEST_FURNITURE:
            words = "".join(sorted(_PAGE_NUMBER.sub("", field) for field in block.text.split("\t")))
            if "=" not in words:
                seen[words, round(box[1] / _PLACE_STEP)][block.location.page] = index
    return {index for pages in seen.values() if len(pages) > 1 for index in pages.values()}


def narrows(text: str, vocabulary: Vocabulary) -> bool:
    """Whether a caption limits its table to some conditions or parts."""
    return bool(_CONDITION.search(fold(text)) or part_numbers(text)) or "narrowing" in vocabulary["captions"].found(
        text
    )


def _gist(text: str, vocabulary: Vocabulary) -> str:
    plain = fold(text)
    for word in sorted(vocabulary["captions"].all_of("continued"), key=len, reverse=True):
        plain = plain.replace(word, "")
    return re.sub(r"[\W_]", "", plain)


def says_more(caption: Sequence[str], before: Sequence[str], vocabulary: Vocabulary) -> bool:
    """Whether `caption` narrows its table in a way that the caption `before` did not."""
    said = "".join(_gist(text, vocabulary) for text in before)
    return any(narrows(text, vocabulary) and _gist(text, vocabulary) not in said for text in caption)


def repeats(title: str, before: Sequence[str], vocabulary: Vocabulary) -> bool:
    """Whether `title` is the caption `before` again, or a part of it, but for a word such as `continued`."""
    return _gist(title, vocabulary) in "".join(_gist(text, vocabulary) for text in before)
