"""What a datasheet says of its part in words, such as the polarity. The device class lists the words."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache

from ...schema.device_classes import AttributeSpec
from ...schema.model import Attribute, Parameter
from ...schema.naming import fold
from ..document import Paragraph
from ..notation.vocabulary import Vocabulary, Words

_MIXED = ""  # The group of the words that announce parts of several values; no value has this name.
_CLAUSE_END = re.compile(r"[;；。•]|\. |(?<=\))|, and (?=the )")
_NAME = re.compile(r"[A-Za-z\d]+")


@cache
def _words(device_class: str, attribute: str, vocabulary: Vocabulary) -> Words:
    spec = vocabulary.classes[device_class].attributes[attribute]
    return Words({_MIXED: spec.mixed, **{value: meant.words for value, meant in spec.values.items()}})


@dataclass(frozen=True, slots=True)
class _Wording:
    """What an opening says of one attribute: each value that it names, in order, with its paragraph."""

    name: str
    spec: AttributeSpec
    words: Words
    said: tuple[tuple[str, Paragraph], ...]

    @property
    def is_mixed(self) -> bool:
        """Whether the datasheet covers parts of several values, such as a complementary pair."""
        beside_first = {value for value, where in self.said if where is self.said[0][1]}
        return len(beside_first) > 1 or any(value == _MIXED for value, _ in self.said)

    def of_part(self, part: str) -> Iterator[Attribute]:
        """From clauses such as `XY1 and XY3 are NPN`."""
        for paragraph in {id(where): where for _, where in self.said}.values():
            for clause in _CLAUSE_END.split(paragraph.text):
                values = set(self.words.found(clause)) - {_MIXED}
                if len(values) == 1 and fold(part.partition("-")[0]) in map(fold, _NAME.findall(clause)):
                    yield Attribute(self.name, values.pop(), paragraph.location.evidence())

    def attribute(self, part: str, parameters: Sequence[Parameter]) -> Attribute | None:
        """The title's word, since a later one may be about the complement. Some makers print no minus signs."""
        if self.is_mixed:
            own = list(self.of_part(part))
            return own[0] if len({found.value for found in own}) == 1 else None
        rows = [row for row in parameters if row.key in self.spec.signed_keys and row.has_value]
        negative = [row for row in rows if all(value < 0 for value in row.values if value is not None)]
        sign = 0 if 0 < len(negative) < len(rows) or not rows else -1 if negative else 1
        by_sign = next((value for value, meant in self.spec.values.items() if sign and meant.sign == sign), None)
        if not self.said:
            shown = by_sign and (sign < 0 or self.spec.values[by_sign].goes_unsaid)
            return Attribute(self.name, by_sign, rows[0].evidence) if by_sign and shown else None
        value, paragraph = next((found for found in self.said if sign < 0 and found[0] == by_sign), self.said[0])
        if negative and self.spec.values[value].sign > 0:
            return None
        return Attribute(self.name, value, paragraph.location.evidence())


class Attributes:
    """The attributes of a datasheet's parts."""

    def __init__(self, device_class: str, opening: Sequence[Paragraph], vocabulary: Vocabulary) -> None:
        self._wordings = []
        for name, spec in vocabulary.classes[device_class].attributes.items():
            words = _words(device_class, name, vocabulary)
            said = tuple((value, paragraph) for paragraph in opening for value in words.found(paragraph.text))
            self._wordings.append(_Wording(name, spec, words, said))

    def of(self, part: str, parameters: Sequence[Parameter]) -> tuple[Attribute, ...]:
        """The attributes of the part with these rows. One that is in doubt is left out."""
        return tuple(filter(None, (wording.attribute(part, parameters) for wording in self._wordings)))

    def own_rows(self, parameters: Sequence[Parameter], attributes: Sequence[Attribute]) -> list[Parameter]:
        """Without the rows whose condition is another value: those marked `PNP`, for the NPN part of a pair."""
        stated = {attribute.name: attribute.value for attribute in attributes}
        rows = list(parameters)
        for wording in self._wordings:
            if wording.is_mixed and (own := stated.get(wording.name)):
                rows = [row for row in rows if {*map(wording.words.whole, row.conditions)} <= {None, _MIXED, own}]
        return rows
