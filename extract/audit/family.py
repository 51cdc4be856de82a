"""What the audit knows of a datasheet's parts: their numbers, and the figures that their sets hold."""

import re
from collections.abc import Collection, Sequence
from decimal import Decimal
from functools import cached_property

from ...schema.model import Parameter, ParameterSet
from ..notation.part_numbers import part_numbers
from ..notation.vocabulary import Vocabulary
from ..parts.resolver import Resolver
from .figures import Digits, Shape, digits_of, readings

_NUMBER = re.compile(r"\d+(?:\.\d+)?")
_STEM = 4  # Characters that the numbers of one family's parts have in common.


class Family:
    """The parts that have a set, and all their entries."""

    def __init__(self, sets: Sequence[ParameterSet], entries: Collection[Parameter], vocabulary: Vocabulary) -> None:
        self._sets = {own.part: own for own in sets}
        self.parts = parts = list(self._sets)
        self._entries, self.resolver = entries, Resolver(parts, vocabulary)
        self._figures: dict[str, set[Digits]] = {}
        self._relatives: dict[str, list[str]] = {}
        self._numbers = frozenset(_NUMBER.findall(" ".join(parts)))
        self.stems = frozenset(part[:_STEM].upper() for part in parts)

    def relatives_in(self, text: str) -> list[str]:
        """The part numbers in `text` that begin like one of the family's."""
        if text not in self._relatives:
            upper = text.upper()
            names = (
                (text,)
                if text in self._sets
                else part_numbers(text)
                if any(stem in upper for stem in self.stems)
                else ()
            )
            self._relatives[text] = [name for name in names if name[:_STEM].upper() in self.stems]
        return self._relatives[text]

    def shares_number(self, text: str) -> bool:
        """Whether a number in `text` is also in the name of some part."""
        return not self._numbers.isdisjoint(_NUMBER.findall(text))

    def includes(self, name: str) -> bool:
        """Whether `name` is a part with a set, or one of the orderable parts that such a set stands for."""
        return bool(self.resolver.named(name))

    def is_short_for_part(self, text: str) -> bool:
        """Columns may be headed by the last digits of their parts' numbers."""
        return len(text) >= _STEM and text.isdigit() and any(text in part for part in self.parts)

    def has(self, shape: Shape) -> bool:
        """Whether a printed value, with its unit, is one of some part's."""
        numbers = (value for number in shape.numbers for value in readings(number.text))
        unit = shape.unit
        return bool(unit and any((unit.base, unit.scale(Decimal(repr(value)))) in self._values for value in numbers))

    @cached_property
    def _values(self) -> frozenset[tuple[str | None, float]]:
        return frozenset((e.unit, abs(value)) for e in self._entries for value in e.values if value is not None)

    def figures(self, name: str) -> set[Digits]:
        """The digits of every value of the parts that `name` stands for."""
        if name not in self._figures:
            entries = (entry for part in self.resolver.named(name) for entry in self._sets[part].parameters)
            self._figures[name] = {digits_of(value) for entry in entries for value in entry.values if value is not None}
        return self._figures[name]
