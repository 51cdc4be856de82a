"""What may become of a figure, and the record of it for one surface."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum

from .landmarks import Landmarks
from .matching import Figure, Site
from .surface import Phrase, Surface


class Fate(StrEnum):
    """What became of a figure."""

    VALUE = "value"
    OTHER_PART = "another part's value"
    RESTATED = "a value that was read elsewhere"
    CONDITION = "condition, name or note"
    AXIS = "plot"
    DIMENSIONS = "dimensions"
    REGISTERS = "register map"
    COMPONENTS = "external components"
    PACKING = "ordering and packing"
    OTHER_MATTER = "under a title of other matter"
    FURNITURE = "page furniture"
    PROSE = "prose"
    LABEL = "label in no row or column"
    LEFT_OVER = "left over"


@dataclass(frozen=True, slots=True)
class Account:
    """One surface's figures. `fates` has those of phrases that look like values; any other is words.

    `taken` are the figures that are values, and `left_over` those that look like the chip's and are in no entry.
    """

    surface: Surface
    landmarks: Landmarks
    sites: Sequence[Site]
    taken: dict[Figure, Site]
    fates: dict[Phrase, Fate]
    left_over: Sequence[Figure]

    def figures(self) -> Iterator[tuple[Figure, Fate]]:
        """Every figure with its fate."""
        in_rows = {phrase for row in self.sites for phrase in row.phrases}
        left_over = set(self.left_over)
        for phrase in (phrase for line in self.surface.lines for phrase in line):
            words = Fate.CONDITION if phrase in in_rows else Fate.PROSE
            for figure in ((phrase, number) for number in phrase.shape.numbers):
                fate = self.fates.get(phrase, words)
                fate = words if fate is Fate.LEFT_OVER and figure not in left_over else fate
                yield figure, Fate.VALUE if figure in self.taken else fate
