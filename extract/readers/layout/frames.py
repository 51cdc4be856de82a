"""Text in a frame, such as a front page's list of parts or its outline. It is a column of its own."""

from collections.abc import Iterator, Sequence
from itertools import combinations

from ...document import DrawnPage, Rule, Word
from ...lines import Line

# In points.
_TOUCH = 3.0
_LEAST_SIDE = 45.0
_WIDEST = 0.45  # Of the page's width.
_MOST_SIDES = 60  # More are a drawing's.


def _is_closed(left: Rule, right: Rule, page: DrawnPage) -> bool:
    if max(abs(left.start - right.start), abs(left.end - right.end)) > _TOUCH:
        return False
    across = [r.at for r in page.horizontals if abs(r.start - left.at) < _TOUCH and abs(r.end - right.at) < _TOUCH]
    return all(any(abs(at - end) < _TOUCH for at in across) for end in (left.start, left.end))


def framed_text(page: DrawnPage, lines: Sequence[Line]) -> Iterator[list[Word]]:
    """The words of each frame on the front page."""
    sides = [rule for rule in page.verticals if rule.end - rule.start > _LEAST_SIDE] if page.number == 1 else []
    taken: set[Word] = set()
    for left, right in combinations(sides[:_MOST_SIDES], 2):
        if _LEAST_SIDE < right.at - left.at < _WIDEST * page.width and _is_closed(left, right, page):
            words = (word for line in lines for word in line)
            own = [w for w in words if left.at < w.x < right.at and left.start < w.y < left.end and w not in taken]
            taken.update(own)
            if own:
                yield own
