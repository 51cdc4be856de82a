"""Which part a datasheet is named after, and the title in which it stands."""

import re
from collections import defaultdict
from collections.abc import Sequence
from itertools import chain

from ...schema.packages import is_package
from ..document import Paragraph
from ..notation.part_numbers import part_numbers
from ..notation.text import clean
from .captions import TITLE_SIZE, Band, Caption
from .resolver.numbers import are_kin

_SHORT_NAME = re.compile(
    r"(?:[A-Z]{1,4}\d{1,2}[A-Z]{0,2}|\d\.\d[A-Z]{2,4})(?=$|,| ?/| - | ?\.\.\.| (?i:thru|series|\w+ series))"
)
_DOCUMENT_NUMBER = re.compile(r"(?i)(?:doc\w*|编号|(?<!part )(?<!type )(?:number|no))[ .:：]*\S{0,4}$")
_LABELLED = re.compile(
    r"(?i:(?:model|part|type|device)(?: ?(?:no\.?|number))?|(?:产品)?型号) ?: ?((?=\S*\d)[A-Z\d][A-Z\d./-]{3,})"
)
_DATE_OF_ISSUE = re.compile(r" ?[-–−] ?[A-Z][A-Za-z]{2,8} (?:19|20)\d\d")
_LABEL_LENGTH = 20  # Characters before a number in which its label stands.
_LARGEST_SIZE = 3.0  # Larger type than this is no more a title, and may be a watermark.
_SAME_SIZE = 0.9  # The lines of one title differ in height by less than this ratio.
_TITLE_DEPTH = 0.12  # Page heights over which the lines of one title spread.
_LOWEST_TITLE = 0.4  # Page heights; further down, large part numbers are markings and labels of figures.
_COUNTED_PAGES = 3  # Later text names the parts of application circuits.
_COUNTED_PARAGRAPHS = 160  # About as much, in converted text.
_COUNTED_LENGTH = 200  # Characters of a paragraph.
_SHARED_START = 3  # Characters that an ordering code shares with its part at the least.

# What each kind of evidence counts at the most.
_AS_TITLE = 5.0  # For each height of the body text.
_LOW_ON_PAGE = 0.6  # The share of that which is lost at the foot of the page.
_IN_HEAD = 2.0  # For each page.
_IN_FOOT = 0.7  # For each page; footers also hold document numbers.
_IN_METADATA = 4.0  # Often left over from the file that served as a template.
_IN_TEXT = 3.5
_OFTEN = 6  # Mentions from which more say nothing new.
_LATER_IN_LIST = 0.8  # A factor for all but the first part of a list.
_SHORT = 0.6  # A factor for a name as short as `XY1D`, which may be anything.
_WILDCARD = 0.6  # A factor for `XY1xx`, which is no part where a full name will do.


def _numbers_document(name: str, text: str) -> bool:
    before, found, after = text.partition(name)
    return bool(found and (_DOCUMENT_NUMBER.search(before[-_LABEL_LENGTH:]) or _DATE_OF_ISSUE.match(after)))


def _names(text: str) -> list[str]:
    """The part numbers in `text` that are not introduced as the document's own number."""
    return [name for name in dict.fromkeys(part_numbers(text)) if not _numbers_document(name, text)]


def _weighted_names(text: str, *, is_title: bool) -> list[tuple[str, float]]:
    if names := _names(text):
        return [(name, _LATER_IN_LIST if index else 1.0) for index, name in enumerate(names)]
    short = _SHORT_NAME.match(clean(text)) if is_title else None
    return [(short[0], _SHORT)] if short and len(short[0]) >= _SHARED_START and not is_package(short[0]) else []


def _prominence(caption: Caption, front: int) -> float:
    """What a part number in `caption` counts as the title: more in large type and high on the front page."""
    if caption.page > front + 1 or caption.size < TITLE_SIZE:
        return 0.0
    return (
        _AS_TITLE * min(caption.size, _LARGEST_SIZE) * (1 - _LOW_ON_PAGE * caption.depth) / (1 + caption.page - front)
    )


def _caption_scores(captions: Sequence[Caption]) -> dict[str, float]:
    best: dict[tuple[str, int], float] = defaultdict(float)  # Page 0 stands for the title, which counts once.
    for caption in captions:
        title = _prominence(caption, captions[0].page)
        running = {Band.HEAD: _IN_HEAD, Band.FOOT: _IN_FOOT}.get(caption.band, 0.0)
        for name, factor in _weighted_names(caption.text, is_title=title > 0) if title or running else ():
            best[name, 0] = max(best[name, 0], title * factor)
            best[name, caption.page] = max(best[name, caption.page], running * factor)
    scores: dict[str, float] = defaultdict(float)
    for (name, _), score in best.items():
        scores[name] += score
    return scores


def _text_scores(paragraphs: Sequence[Paragraph]) -> dict[str, float]:
    counts: dict[str, int] = defaultdict(int)
    for paragraph in paragraphs[:_COUNTED_PARAGRAPHS]:
        if (paragraph.location.page or 1) > _COUNTED_PAGES:
            break
        for name in _names(paragraph.text[:_COUNTED_LENGTH]):
            counts[name] += 1
    most = max((_OFTEN, *counts.values()))
    return {name: _IN_TEXT * count / most for name, count in counts.items()}


def main_part(captions: Sequence[Caption], paragraphs: Sequence[Paragraph], title: str | None) -> str | None:
    """The part with the most evidence from the title, the running heads, the file's metadata and the text."""
    in_metadata = {name: _IN_METADATA * factor for name, factor in _weighted_names(title or "", is_title=True)}
    scores: dict[str, float] = defaultdict(float)
    spellings: dict[str, str] = {}
    for evidence in (_caption_scores(captions), _text_scores(paragraphs), in_metadata):
        for name, score in evidence.items():
            scores[spellings.setdefault(name.upper(), name)] += score * (_WILDCARD if "xx" in name.lower() else 1)
    best = max(scores, key=scores.__getitem__, default=None)
    if best is None:  # The title is a picture, a pattern or of no usual shape; a label or a table's head may tell.
        front = [caption.text for caption in captions if caption.page == 1]
        labelled = (found[1] for text in front if (found := _LABELLED.match(clean(text))))
        return next(chain(labelled, (name for text in front for name in _names(text) if name == text)), None)
    first = next(iter(_names(title_of(captions, best, title))), best)
    return first if scores.get(first, 0) > _WILDCARD * scores[best] else best


def title_of(captions: Sequence[Caption], main: str, in_metadata: str | None) -> str:
    """The title that names `main`, or else the running head or the metadata that does; without a document's number."""
    front = captions[0].page if captions else 1
    shown = [c for c in captions if _prominence(c, front) or c.band is Band.HEAD]
    own = [c for c in shown if main in part_numbers(c.text)]
    title = max(own, key=lambda caption: _prominence(caption, front), default=None)
    if title is None:
        return in_metadata if in_metadata and main in part_numbers(in_metadata) else main
    lines = [
        caption.text
        for caption in shown
        if caption is title
        or (title.depth < _LOWEST_TITLE and _is_of_one_title(caption, title) and _is_list(caption.text, main))
    ]
    text = clean(" ".join(lines))
    for name in set(part_numbers(text)).difference(_names(text)):
        text = text.replace(name, "")
    return text


def _is_of_one_title(line: Caption, title: Caption) -> bool:
    return (
        line.page == title.page
        and _SAME_SIZE < line.size / title.size < 1 / _SAME_SIZE
        and abs(line.depth - title.depth) < _TITLE_DEPTH
    )


def _is_list(text: str, main: str) -> bool:
    """A line of a title that names parts, as against a sentence that mentions one; or the word between two such."""
    names = _names(text)
    if not names:
        return text.lower() in ("thru", "through")
    opens = clean(text).upper().startswith(names[0].upper()) and are_kin(names[0], main)
    return opens or 2 * len("".join(names)) > len(text)
