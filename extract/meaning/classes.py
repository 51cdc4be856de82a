"""Which kind of device a datasheet is about. A wrong class misleads, so in doubt there is none."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

from ...schema.device_classes import DeviceClass, terms_of
from ..notation.vocabulary import Vocabulary, Words
from ..values.statements import Statement
from .keys import matcher_for, with_key

_MENTION_WEIGHT = 0.4  # In shares of the signature: a mention makes up for nearly half of its keys.
_LEAST_SCORE = 0.45  # Half of the signature, or a mention and any one key of it.
_TELLING_SHARE = 0.75  # Of the signature: so many keys outweigh an opening that first names an application.
_HEADLINE = 600  # Characters of the opening in which a datasheet says what it is about.
_TITLE = 80  # Characters of it that are the part number and the title.
_MENTION, _UNLIKE = "mention", "unlike"


@dataclass(frozen=True, slots=True)
class _Signs:
    """A class's words: for what the opening calls the part, and for rows that only other devices have."""

    subject: Words
    never: Words
    foreign: Words


@cache
def _signs(name: str, vocabulary: Vocabulary, beneath: bool) -> _Signs:
    device = vocabulary.classes[name]
    device = device.beneath if beneath and device.beneath else device
    subject = Words({_MENTION: device.mentions, _UNLIKE: device.unlike})
    return _Signs(subject, Words({_UNLIKE: device.never}), Words({_UNLIKE: device.foreign}))


class _Sheet:
    """A datasheet as the classes see it."""

    def __init__(self, statements: Sequence[Statement], opening: str, vocabulary: Vocabulary) -> None:
        self._statements, self._opening, self._vocabulary = statements, opening, vocabulary
        self._names = " ; ".join(dict.fromkeys(statement.parameter.name for statement in statements))
        self.keys: dict[str, list[str | None]] = {}

    def score(self, name: str, device: DeviceClass, *, beneath: bool = False) -> float:
        """How well the class fits; 0 if it does not."""
        signs, headline = _signs(name, self._vocabulary, beneath), self._opening[:_HEADLINE]
        if (device.never and signs.never.found(headline)) or (device.foreign and signs.foreign.found(self._names)):
            return 0.0
        matcher = matcher_for(name, self._vocabulary)
        if name not in self.keys:
            self.keys[name] = matcher.keys_of(self._statements)
        keyed = [(key, row.parameter) for key, row in zip(self.keys[name], self._statements, strict=True) if key]
        present = {key for key, row in keyed if device.proof is None or matcher.is_plausible(key, row)}
        found = present.intersection(device.signature)
        proven = any(terms_of(phrase) <= present for phrase in device.proof or ())
        titled = signs.subject.found(headline[:_TITLE])[:1] == (_MENTION,) if found else False
        if not (proven or titled) and len(found) < max(1, device.least_keys):
            return 0.0
        share, subject = len(found) / len(set(device.signature)), signs.subject.found(headline)[:1]
        if subject == (_UNLIKE,) and share < _TELLING_SHARE:
            return 0.0
        mentioned = (subject or signs.subject.found(self._opening)[:1]) == (_MENTION,)
        score = share + _MENTION_WEIGHT * mentioned
        # Further down, an opening mentions all sorts of things.
        called_so = mentioned and (bool(subject) or len(found) > max(1, device.least_keys))
        fits = score > _LEAST_SCORE if device.proof is None else proven or called_so
        return score if fits else 0.0


def classify(
    statements: Sequence[Statement], opening: str, vocabulary: Vocabulary
) -> tuple[str | None, list[Statement]]:
    """The device class that the opening and the rows show, and the rows with that class's keys."""
    sheet = _Sheet(statements, opening, vocabulary)
    own = {name: sheet.score(name, device) for name, device in vocabulary.classes.items() if not device.generic}
    if not any(own.values()):
        for name, device in vocabulary.classes.items():
            if device.generic or device.beneath:
                own[name] = sheet.score(name, device.beneath or device, beneath=device.beneath is not None)
    best = max(own, key=own.__getitem__)
    if not own[best]:
        return None, [with_key(statement, None) for statement in statements]
    return best, list(map(with_key, statements, sheet.keys[best]))
