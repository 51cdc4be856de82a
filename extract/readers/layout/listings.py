"""Unruled tables whose headers are no known words, such as a list of parts: found by their rows of figures."""

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import pairwise

from ...document import DrawnPage, Word
from ...lines import Line, box_of, centre_of, group_lines, line_text, middle_of, split_phrases
from .fields import Field

_FIGURE = re.compile(r"[-+−–±(]?\d[\d.,]*[)]?[a-zA-Zμµ]{0,3}")
_LIMIT = re.compile(rf"[<>≤≥]? ?(?:{_FIGURE.pattern}|[-–])")
_CODE = re.compile(r"\d?[A-Z]{1,6}\d+[A-Z\d]")
_GAP = 0.55  # Ems between two entries.
_LEAST_COLUMNS = 3
_LEAST_FIGURES = 3  # In a record.
_LONGEST_FIGURE = 2  # Words, with its unit.
_WRAPPED_LINES = 2  # Between two records.
_SHORTEST_SENTENCE = 4  # Words.
_MOST_HEADER_LINES = 9
_FIGURE_SHARE = 0.45  # Of a line's phrases: with fewer figures it is text.
_COLUMNS_PER_WORD = 0.6  # Columns that a phrase passes over for each word, beyond which it runs across them.


def _entries(line: Line) -> list[Line]:
    """The line's phrases. Two figures are two entries however close they stand."""
    entries: list[Line] = []
    for phrase in split_phrases(line, _GAP):
        cuts = [
            i
            for i in range(1, len(phrase))
            if _FIGURE.fullmatch(phrase[i].text)
            and any(_FIGURE.fullmatch(w.text) for w in phrase[max(0, i - 2) : i])
            and phrase[i - 1].text not in ("to", "~")
        ]
        entries += [phrase[a:b] for a, b in pairwise([0, *cuts, len(phrase)])]
    return entries


def _is_record(line: Line) -> bool:
    """A name or a code, then mostly figures. The ticks of a graph's axis are figures alone."""
    if len(line) < _LEAST_COLUMNS:
        return False
    phrases = _entries(line)
    if phrases[2:] and _CODE.match(line[0].text) and all(_LIMIT.fullmatch(line_text(p)) for p in phrases[1:]):
        return True
    figures = [p for p in phrases if len(p) <= _LONGEST_FIGURE and _FIGURE.fullmatch(p[0].text)]
    has_names = len(figures) < len(phrases) or any(p[-1].text[-1].isalpha() for p in figures)
    return len(figures) >= _LEAST_FIGURES and len(figures) >= _FIGURE_SHARE * len(phrases) and has_names


def _runs(lines: Sequence[Line]) -> Iterator[list[int]]:
    """The indexes of records that follow one another, with at most a wrapped line or two between."""
    run: list[int] = []
    for index, line in enumerate(lines):
        if _is_record(line):
            if run and (
                index - run[-1] > _WRAPPED_LINES + 1 or middle_of(line) - middle_of(lines[run[-1]]) > 5 * line[0].height
            ):
                yield run
                run = []
            run.append(index)
    yield run


def _columns(records: Sequence[Line]) -> list[list[float]]:
    """The stretches of the page that the records' phrases cover."""
    columns: list[list[float]] = []
    for x0, x1 in sorted((p[0].x0, p[-1].x1) for line in records for p in _entries(line)):
        if columns and x0 < columns[-1][1] + 1:
            columns[-1][1] = max(columns[-1][1], x1)
        else:
            columns.append([x0, x1])
    return columns


def _keeps_to(line: Line, middles: Sequence[float]) -> bool:
    """Whether no running text passes over several columns."""
    return not any(
        len(p) >= _SHORTEST_SENTENCE
        and sum(p[0].x0 < x < p[-1].x1 for x in middles) > _COLUMNS_PER_WORD * len(p) - 1 > 0
        and sum(w.text[0].islower() for w in p) > 1
        for p in _entries(line)
    )


def _header(lines: Sequence[Line], top: float, middles: Sequence[float], rules: Sequence[float]) -> list[Line]:
    header: list[Line] = []
    for line in lines[: -_MOST_HEADER_LINES - 1 : -1]:
        y = middle_of(line)
        ruled_off = bool(header) and any(y < at < top for at in rules)
        is_title = len(split_phrases(line)) == 1 and bool(line[2:]) and line[0].x0 < middles[0]
        if top - y > (2.2 if header else 4) * line[0].height or ruled_off or is_title or not _keeps_to(line, middles):
            break
        header.append(line)
        top = y
    return header


def _row(
    lines: Sequence[Line], top: float, bottom: float, edges: Sequence[float], middles: Sequence[float]
) -> list[Field]:
    fields = [Field(x0, top, x1, bottom) for x0, x1 in pairwise(edges)]
    for phrase in (phrase for line in lines for phrase in _entries(line)):
        covered = [i for i, x in enumerate(middles) if phrase[0].x0 - 2 < x < phrase[-1].x1 + 2]
        for word in phrase:
            nearest = bisect_left(edges[1:-1], word.x if covered else centre_of(phrase))
            fields[covered[0] if len(covered) == 1 else nearest].words.append(word)
    return fields


def _table(lines: Sequence[Line], run: Sequence[int], page: DrawnPage) -> list[Field]:
    heights = [middle_of(lines[i]) for i in run]
    reach = 0.49 * min(b - a for a, b in pairwise(heights))
    body = [line for line in lines if heights[0] - reach < middle_of(line) < heights[-1] + reach]
    columns = _columns(body)
    if len(columns) < _LEAST_COLUMNS:
        return []
    middles = [(x0 + x1) / 2 for x0, x1 in columns]
    rules = [r.at for r in page.horizontals if r.start < middles[1] and r.end > middles[-2]]
    header = _header(
        [line for line in lines if middle_of(line) <= heights[0] - reach], middle_of(body[0]), middles, rules
    )
    x0, top, x1, bottom = box_of([word for line in (*header, *body) for word in line])
    edges = [x0 - 2, *((a[1] + b[0]) / 2 for a, b in pairwise(columns)), x1 + 2]
    levels = [heights[0] - reach, *((a + b) / 2 for a, b in pairwise(heights)), max(bottom, heights[-1] + reach)]
    fields = _row(header, top - 2, levels[0], edges, middles) if header else []
    for upper, lower in pairwise(levels):
        fields += _row([line for line in body if upper < middle_of(line) <= lower], upper, lower, edges, middles)
    return fields


def find_listings(page: DrawnPage, lines: list[Line]) -> tuple[list[list[Field]], list[Line]]:
    """The listings in the `lines`, and the lines of the words left over."""
    tables: list[list[Field]] = []
    taken: set[Word] = set()
    for run in _runs(lines):
        if len(run) > 1 and (fields := _table(lines, run, page)):
            words = {word for field in fields for word in field.words}
            if taken.isdisjoint(words):
                tables.append(fields)
                taken |= words
    return tables, group_lines(word for line in lines for word in line if word not in taken) if taken else lines
