"""The words outside tables as paragraphs, and all of a page's blocks in reading order."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import chain, filterfalse, pairwise

from ...document import Block, DrawnPage, Paragraph, Table, Word
from ...lines import Line, box_of, group_lines, line_text, split_phrases
from ..hints import Hints
from .frames import framed_text
from .order import Item, in_columns

# In line heights.
_PARAGRAPH_GAP = 1.5
_SIZE_CHANGE = 0.25  # Lines whose heights differ by more are in different styles.
_SHORT_LINE = 6.0  # A line that stops this far before the margin ends its paragraph.
_SHORT_SENTENCE = 2.0  # As does one that stops this far before it with a full stop.
_TAB_GAP = 1.7
_PHRASE_GAP = 1.3
_LARGER = 1.15  # Times the height of the text around it, for a title.
# In characters.
_SHORTEST_WRAPPED = 12  # A shorter line did not wrap.
_LONGEST_RESTYLED = 60  # A longer line before a change of weight is part of a sentence.
_LONGEST_HEADING = 90

_DOTS = ("...", "…", "···")
_BULLETS = "•●◆■█□◇○▪►➢·"
_ITEM = re.compile(
    rf"[{_BULLETS}※*\ufffd]|"
    r"[-–] |[一二三四五六七八九十]{1,3}、|"
    r"[(（]?\d{1,2}[)）、]|\d{1,2}\.(?:\d{1,2}\.?)* |(?:Notes?|注|备注)\s*\d*\s*[:：.]|Table \d+[.:] [A-Z]"
)
_LEADER = re.compile(r"\t|[.·_-]{4}|\. \. \.|[…⋯][…⋯.]|[) ] ?\. ?\. ?[-+–−±]?\d")
_ENDS_IN_VALUE = re.compile(r"[:：] ?[-+−±]?\d[^，。,]{0,18}$")
_LETTER = re.compile(r"[^\W\d]|[℃%]")
_WIDE = re.compile(r"[\u2e80-\u9fff\uff00-\uffef]")
_rounded = lru_cache(maxsize=1024)(round)  # A page has few heights, and rounding goes through decimal digits.


def _starts_paragraph(text: str, line: Item, before: str, previous: Item, margin: float) -> bool:
    height = line.bottom - line.top
    is_apart = line.top - previous.bottom > _PARAGRAPH_GAP * height or previous.x0 > line.x0 + _SHORT_LINE * height
    if is_apart or abs(previous.bottom - previous.top - height) > _SIZE_CHANGE * height:
        return True
    if _ITEM.match(text) or _LEADER.search(before) or _LEADER.search(text) or _ENDS_IN_VALUE.search(before):
        return True
    if text[0].islower() and before[-1] not in ".。":
        return False
    room = _SHORT_SENTENCE if before[-1] in ".。:：;；" else _SHORT_LINE
    return previous.x1 < margin - room * height or len(before) < _SHORTEST_WRAPPED


def _join(before: str, text: str) -> str:
    if before.endswith("-") and before[-2:-1].islower() and text[0].islower():
        return before + text
    return before + text if _WIDE.match(before[-1]) and _WIDE.match(text) else f"{before} {text}"


def _text(line: Line) -> str:
    return line[0].text if len(line) == 1 else "\t".join(map(line_text, split_phrases(line, _TAB_GAP)))


def _run_in_title(line: Line, hints: Hints) -> int:
    """How many words of the line are a table's title, set larger or bolder than the caption that runs on from it."""
    first = line[0]
    for count, word in enumerate(line):
        if (first.bold and not word.bold) or first.height > _LARGER * word.height:
            lead = line_text(line[:count])
            is_whole = lead.count("(") == lead.count(")") and "=" not in lead and word.text != "="
            return count if is_whole and hints.announces_table(lead) else 0
    return 0


def _is_bare_title(text: str, hints: Hints) -> bool:
    """A table's title, or a line such as `For XY100 (VIN = 5 V)`."""
    if len(text) >= _LONGEST_RESTYLED or not text[0].isupper():
        return False
    first, *rest = text.removeprefix("For ").split(" ")
    if hints.is_part(first) and (text.startswith("For ") or hints.announces_table(text)):
        return not text.endswith((".", "。")) and not any(word.isalpha() and word.islower() for word in rest[:1])
    return "." not in text and hints.announces_table(text)


def _breaks_at_title(before: Sequence[str], text: str, hints: Hints) -> bool:
    """Whether the line is a title, or the first item of a list under one."""
    heads_list = len(before) == 1 and ":" not in before[0] and bool(_ENDS_IN_VALUE.search(text))
    return _is_bare_title(text, hints) or (heads_list and _is_bare_title(before[0], hints))


def _paragraphs(phrases: Sequence[Line], page: DrawnPage, body_height: float, hints: Hints) -> Iterator[Paragraph]:
    lines = group_lines(word for phrase in phrases for word in phrase)
    items = [Item(*box_of(line), line) for line in lines]
    texts = list(map(_text, lines))
    margin = max((item.x1 for item, text in zip(items, texts, strict=True) if "\t" not in text), default=0.0)
    start = 0
    for end in range(1, len(lines) + 1):
        if end < len(lines):
            restyled = lines[end][0].bold != lines[end - 1][-1].bold and len(texts[end - 1]) < _LONGEST_RESTYLED
            starts = restyled or _starts_paragraph(texts[end], items[end], texts[end - 1], items[end - 1], margin)
            if not starts and not (page.has_tables and _breaks_at_title(texts[start:end], texts[end], hints)):
                continue
        first, text, own = lines[start], texts[start], items[start:end]
        if count := _run_in_title(first, hints):
            yield Paragraph(_text(first[:count]), page.locate(box_of(first[:count])), True, first[0].confidence)
            first = first[count:]
            text = _text(first)
        for more in texts[start + 1 : end]:
            text = _join(text, more)
        box = min(i.x0 for i in own), own[0].top, max(i.x1 for i in own), own[-1].bottom
        stands_out = first[-1].height > _LARGER * body_height or (first[0].bold and lines[end - 1][-1].bold)
        sure = lines[end - 1][-1].confidence  # A list gives its values last.
        yield Paragraph(text, page.locate(box), stands_out and len(text) < _LONGEST_HEADING, sure)
        start = end


def _is_leader(word: Word) -> bool:
    return word.text == "." or word.text.endswith(_DOTS)


def _phrases(line: Line) -> Iterator[Line]:
    """The line cut at wide gaps, and before a bullet, which may begin a column after a narrow gutter."""
    if len(line) == 1:
        yield line
        return
    phrases: list[Line] = []
    for phrase in split_phrases(line, _PHRASE_GAP):
        if phrases and (_is_leader(phrases[-1][-1]) or phrase[0].text == "." or phrase[0].text.startswith(_DOTS)):
            phrases[-1] += phrase  # A leader ties a name to its value.
        else:
            phrases.append(phrase)
    for phrase in phrases:
        cuts = [i for i in range(1, len(phrase)) if phrase[i].text[0] in _BULLETS and "··" not in phrase[i].text]
        yield from [phrase[a:b] for a, b in pairwise([0, *cuts, len(phrase)])] if cuts else [phrase]


def _phrase_items(lines: Sequence[Line]) -> list[Item]:
    """Bare figures on a line of their own are page numbers and the ticks of graphs."""
    lines = [line for line in lines if _LETTER.search(line_text(line))]
    return [Item(*box_of(phrase), phrase) for line in lines for phrase in _phrases(line)]


def in_reading_order(lines: list[Line], tables: Sequence[Table], page: DrawnPage, hints: Hints) -> list[Block]:
    """The page's tables, and its other lines as paragraphs. A wide gap within a line becomes a tab."""
    heights: Counter[float] = Counter()
    for word in page.words[::3]:
        heights[_rounded(word.bottom - word.top, 1)] += len(word.text)
    body_height = heights.most_common(1)[0][0] if heights else 0.0
    items = [Item(*table.location.box, (table,)) for table in tables if table.location.box]
    for framed in framed_text(page, lines):
        own = [item.content for item in _phrase_items(group_lines(framed)) if isinstance(item.content, list)]
        items.append(Item(*box_of(framed), tuple(_paragraphs(own, page, body_height, hints))))
        lines = group_lines(filterfalse(set(framed).__contains__, chain(*lines)))
    items[:0] = _phrase_items(lines)
    blocks: list[Block] = []
    for column in in_columns(items, page.width, hints):
        waiting: list[Line] = []
        for item in column:
            if isinstance(item.content, tuple):
                blocks += [*_paragraphs(waiting, page, body_height, hints), *item.content]
                waiting = []
            else:
                waiting.append(item.content)
        blocks += _paragraphs(waiting, page, body_height, hints)
    return blocks
