"""What a datasheet says of its part in words, such as the polarity. The device class lists the words."""

from collections.abc import Iterator, Sequence
from functools import cache

from ...schema.device_classes import AttributeSpec
from ...schema.model import Attribute, Parameter
from ..document import Paragraph
from ..notation.vocabulary import Vocabulary, Words


@cache
def _words(device_class: str, attribute: str, vocabulary: Vocabulary) -> Words:
    values = vocabulary.classes[device_class].attributes[attribute].values
    return Words({value: spec.words for value, spec in values.items()})


class Wording:
    """The values that a datasheet's opening names for each attribute, in their order."""

    def __init__(self, device_class: str, opening: Sequence[Paragraph], vocabulary: Vocabulary) -> None:
        self._specs = vocabulary.classes[device_class].attributes
        self._said = {
            name: [
                (value, paragraph)
                for paragraph in opening
                for value in _words(device_class, name, vocabulary).found(paragraph.text)
            ]
            for name in self._specs
        }

    def attributes(self, parameters: Sequence[Parameter]) -> tuple[Attribute, ...]:
        """The attributes of the part with these rows. One that is in doubt is left out."""
        return tuple(found for name, spec in self._specs.items() for found in self._attribute(name, spec, parameters))

    def _attribute(self, name: str, spec: AttributeSpec, parameters: Sequence[Parameter]) -> Iterator[Attribute]:
        said = self._said[name]
        rows = [row for row in parameters if row.key in spec.signed_keys and row.has_value]
        negative = [row for row in rows if all(value < 0 for value in row.values if value is not None)]
        by_sign = next((value for value, meant in spec.values.items() if meant.sign < 0), None)
        named = {value for value, _ in said}
        if by_sign and rows and len(negative) == len(rows) and (by_sign in named or not named):
            place = next((paragraph.location.evidence([]) for value, paragraph in said if value == by_sign), None)
            yield Attribute(name, by_sign, place or negative[0].evidence)
        elif said:
            # The title comes first; a later word may be about the complement. Some makers print no minus signs.
            value, paragraph = said[0]
            beside = {other for other, where in said if where is paragraph}
            if len(beside) == 1 and not (negative and spec.values[value].sign > 0):
                yield Attribute(name, value, paragraph.location.evidence([]))
