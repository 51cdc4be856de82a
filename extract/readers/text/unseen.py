"""What a Markdown viewer does not show: comments, hidden or struck-out elements, and the marks of a quotation."""

import re
from collections.abc import Iterator
from functools import cache

from .html import shows_content

_OPENING = re.compile(
    r"<!--|^\[(?://|comment)\]: .*|<(del|s|strike|style|script|span|font|div|p|section)(?:\s[^<>]*+)?>",
    re.IGNORECASE | re.MULTILINE,
)
_TABLE_CELL = re.compile(r"<t[dhr][\s>]", re.IGNORECASE)
_QUOTE_MARKS = re.compile(r" {0,8}(?:> ?)++")
_MOST_TAGS = 2_000  # Different ones whose style is worked out.


def _end_of(name: str, text: str, start: int) -> int | None:
    depth = 1
    for tag in re.compile(rf"<(/?){name}(?:\s[^<>]*+)?>", re.IGNORECASE).finditer(text, start):
        depth += -1 if tag[1] else 1
        if not depth:
            return tag.end()
    return None


def _unseen_spans(text: str, sheets: list[str]) -> Iterator[tuple[int, int]]:
    """What is never closed hides nothing."""
    shows = cache(lambda tag: shows_content(tag, sheets))
    unclosed: set[str] = set()
    place = 0
    while opening := _OPENING.search(text, place):
        name, place = (opening[1] or opening[0][:1]).lower(), opening.end()
        if name in unclosed or (opening[1] and (shows.cache_info().currsize > _MOST_TAGS or shows(opening[0]))):
            continue
        if opening[1]:
            end = _end_of(name, text, place)
        else:
            end = place if name == "[" else found + len("-->") if (found := text.find("-->", place)) >= 0 else None
        if end is None:
            unclosed.add(name)
        elif not (opening[1] and _TABLE_CELL.match(text, place)):
            yield opening.start(), end
            place = end


def shown_lines(text: str, sheets: list[str]) -> list[str | None]:
    """The lines as they are shown; None for one of which nothing is left, so that a table runs on past it."""
    pieces, place = [], 0
    for start, end in _unseen_spans(text, sheets):
        pieces += [text[place:start], "\0", "\n\0" * text.count("\n", start, end)]
        place = end
    lines = _unquoted("".join([*pieces, text[place:]]).split("\n"))
    return [line if "\0" not in line else line.replace("\0", "") if line.strip("\0 \t") else None for line in lines]


def _unquoted(lines: list[str]) -> list[str]:
    """A lone line that begins with > may mean `more than`."""
    marks = [None, *map(_QUOTE_MARKS.match, lines), None]
    return [
        line[own.end() :] if own and (before or after) else line
        for line, before, own, after in zip(lines, marks, marks[1:], marks[2:], strict=False)
    ]
