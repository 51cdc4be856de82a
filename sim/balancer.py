"""Cell balancing: a comparator and a timer for each cell, which switch its bleed."""

import math
from collections.abc import Sequence

from .chip import LOGIC_VOLTAGE, Window


class Balancer:
    """`on` says which cells bleed. In a stack none does while all are above the level, or one reads flat."""

    def __init__(self, window: Window, cells: int) -> None:
        self._window = window
        self.on = [False] * cells
        self.deadline = math.inf
        self._since: dict[int, float] = {}

    def react(self, time: float, cells: Sequence[float]) -> tuple[int, float] | None:
        """Switch the first cell that is due; its index, and when the cause began."""
        detect, release, delay, release_delay = self._window
        rests = len(cells) > 1 and not LOGIC_VOLTAGE < min(cells) <= detect
        running, self._since, self.deadline, first = self._since, {}, math.inf, 0
        for index, (cell, on) in enumerate(zip(cells, self.on, strict=True)):
            if (rests or cell < min(release, detect)) if on else (cell > detect and not rests):
                self._since[index] = since = running.get(index, time)
                if (due := since + (release_delay if on else delay)) < self.deadline:
                    first, self.deadline = index, due
        if self.deadline > time:
            return None
        self.on[first] = not self.on[first]
        return first, self._since.pop(first)
