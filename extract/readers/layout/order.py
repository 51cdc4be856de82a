"""Reading order: which stretches of a page are set in two columns, and where their gutters are."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ...document import Block, Table
from ...lines import Line, line_text
from ..hints import Hints

# Shares of the page's width between which a second column may begin.
_GUTTER_FROM, _GUTTER_TO = 0.3, 0.72
# In points.
_START_STEP = 4  # Phrases that start within this of each other are aligned.
_OVERHANG = 25.0  # A phrase may start this far before its column, as a bullet or a number does.
_OVERRUN = 3.0  # And may end this far into the next.
_CAPTION_REACH = 32.0  # From the top of a table's title to the top of the table.
_TITLE_REACH = 60.0  # The same, for a title that is known by its words.
_LEAST_LEADING = 4.0
_SENTENCE_WIDTH = 120.0  # A wider phrase is words, whatever it starts with.
_WORD_WIDTH = 45.0  # A narrower one is a value, a unit or a label.
# Counts.
_GUTTERS_TRIED = 5
_LEAST_LINES = 3  # Of a column.
_CAPTION_PHRASES = 6
_CAPTION_APART = 1.5  # Times as far from the text above as from what follows: the line is a caption.

_FIGURE = re.compile(r"[-+−–±<>:.…]|\d|[A-Z]{2,5} ?[-+−–] ?\d")


@dataclass(slots=True, eq=False)
class Item:
    """A phrase, a table or the text in a frame, to be put in order."""

    x0: float
    top: float
    x1: float
    bottom: float
    content: Line | tuple[Block, ...]


def _crosses(item: Item, x: float) -> bool:
    return item.x1 - x > _OVERRUN and x - item.x0 > (0 if isinstance(item.content, tuple) else _OVERHANG)


def _caption(run: Sequence[Item], wide: Item, hints: Hints) -> list[Item]:
    """The line right above a full-width table or list is its title, whichever side it stands on."""
    for index in range(len(run) - 1, -1, -1) if isinstance(wide.content, tuple) else ():
        words = run[index].content
        if isinstance(words, tuple) or wide.top - run[index].top > _TITLE_REACH:
            break
        if hints.announces_table(line_text(words)):
            return [item for item in run if item.bottom > run[index].top + _LEAST_LEADING]
    near = [i for i in run[-_CAPTION_PHRASES:] if wide.top - i.top < _CAPTION_REACH and isinstance(i.content, list)]
    if not near or isinstance(wide.content, tuple):
        return near
    last = [line_text(item.content) if isinstance(item.content, list) else "" for item in run[-2:]]
    if hints.announces_table(last[-1]) and run[-1] in near:
        return list(run[-2:] if last[1:] and hints.is_part(last[0]) else run[-1:])
    above = max((item.bottom for item in run[-2 * _CAPTION_PHRASES : -1]), default=0.0)
    stands_apart = run[-1].top - above > _CAPTION_APART * max(_LEAST_LEADING, wide.top - run[-1].bottom)
    return [run[-1]] if stands_apart else []


def _line_starts(items: Sequence[Item]) -> list[Item]:
    """The first item of each line."""
    starts: list[Item] = []
    for item in items:
        if not starts or item.top > (starts[-1].top + starts[-1].bottom) / 2 or isinstance(starts[-1].content, tuple):
            starts.append(item)
        elif item.x0 < starts[-1].x0:
            starts[-1] = item
    return starts


def _column_evidence(run: Sequence[Item], x: float) -> int:
    """How many lines right of `x` start as a column's do. Names with their values on the right are one column."""
    run = [item for item in run if isinstance(item.content, list) or any(isinstance(b, Table) for b in item.content)]
    right = [item for item in run if item.x0 + item.x1 >= 2 * x]
    has_table = any(isinstance(item.content, tuple) for item in run)
    if len(run) - len(right) < (1 if has_table else _LEAST_LINES):
        return 0
    wordy = figures = 0
    for item in _line_starts(right):
        width = item.x1 - item.x0
        if isinstance(item.content, tuple):
            wordy += _LEAST_LINES
        elif width <= _SENTENCE_WIDTH and _FIGURE.match(item.content[0].text):
            figures += 1
        else:
            wordy += width > _SENTENCE_WIDTH or (width > _WORD_WIDTH and "=" not in item.content[0].text)
    return 2 * wordy - figures if wordy >= max(_LEAST_LINES, figures) else 0


def _runs(items: Sequence[Item], x: float, hints: Hints) -> Iterator[tuple[list[Item], int]]:
    """The items in runs from top to bottom, each wholly beside `x` or across it, with its evidence of two columns."""
    run: list[Item] = []
    for item in items:
        if _crosses(item, x):
            caption = _caption(run, item, hints)
            if run := [i for i in run if i not in caption]:
                yield run, _column_evidence(run, x)
            yield [*caption, item], 0
            run = []
        else:
            run.append(item)
    if run:
        yield run, _column_evidence(run, x)


def in_columns(items: Sequence[Item], width: float, hints: Hints) -> Iterator[list[Item]]:
    """The stretches of one column, in reading order. Each band of a page may have a gutter of its own."""
    items = sorted(items, key=lambda item: item.top)
    starts = Counter(
        int(i.x0 // _START_STEP) * _START_STEP for i in items if _GUTTER_FROM * width < i.x0 < _GUTTER_TO * width
    )
    gutters = [x - 1.0 for x, count in starts.most_common(_GUTTERS_TRIED) if count > 1] + [width / 2]
    has_right = starts.total() >= _LEAST_LINES or (starts and any(isinstance(i.content, tuple) for i in items))
    options = [(x, list(_runs(items, x, hints))) for x in gutters] if has_right else [(0.0, [])]
    x, runs = max(options, key=lambda option: sum(evidence for _, evidence in option[1]))
    if not any(evidence for _, evidence in runs):
        yield items
        return
    whole: list[Item] = []
    for run, evidence in runs:
        if evidence:
            yield from in_columns(whole, width, hints)
            yield from ([i for i in run if i.x0 + i.x1 < 2 * x], [i for i in run if i.x0 + i.x1 >= 2 * x])
            whole = []
        else:
            whole += run
    yield from in_columns(whole, width, hints)
