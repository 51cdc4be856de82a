"""What a rule reports, and the phrases in which rules name rows, values and places."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from ...schema.claims import Claim
from ...schema.device_classes import key_label
from ...schema.evidence import Evidence
from ...schema.model import Parameter, ParameterSet
from ...schema.units import format_limits, format_value
from ..finding import Severity
from ..words import Words


@dataclass(frozen=True, slots=True)
class Problem:
    """One inconsistency. `text` is a clause that gives both values and where each stands."""

    severity: Severity
    subject: str
    text: str
    evidence: tuple[Evidence, ...]
    unsure: bool = False  # The rule itself sees that a misreading would explain it as well.


class Phrases(Words):
    """The sentences of the findings, and the pieces that they are made of."""

    def __init__(self, language: str, device_class: str | None) -> None:
        super().__init__(Path(__file__).with_name("words.toml"), language)
        self._device_class = device_class

    def at(self, *evidence: Evidence) -> str:
        """` (page 3)`, ` (line 9, line 12)`, or nothing where the place is unknown."""
        found = self.join(filter(None, map(self.place, evidence)))
        return self("place.at", places=found) if found else ""

    def place(self, evidence: Evidence) -> str:
        """`page 3`, `line 9`, or nothing."""
        if evidence.page:
            return self("place.page", number=evidence.page)
        return self("place.line", number=evidence.line) if evidence.line else ""

    def label(self, key: str) -> str:
        """A key's name within a sentence."""
        text = key_label(key, self.language, self._device_class)
        return text[0].lower() + text[1:] if text[1:2].islower() else text

    def name(self, row: Parameter) -> str:
        """What people call the row."""
        return self.label(row.key) if row.key else row.name.rstrip(":") or row.symbol or self("row.unnamed")

    def said(self, row: Parameter, value: float, verb: str = "is") -> str:
        """`overcharge delay is 1 s (page 3)`."""
        return self(f"said.{verb}", row=self.name(row), value=format_value(value, row.unit), at=self.at(row.evidence))

    def both(self, texts: Iterable[str]) -> str:
        """`a and b`."""
        return self("list.and").join(texts)


@cache
def phrases(language: str, device_class: str | None) -> Phrases:
    """The wording of findings for a part of this class."""
    return Phrases(language, device_class)


def sound_row(parameter_set: ParameterSet, key: str) -> Parameter | None:
    """The row for `key`, unless it may have been misread: a misreading must not pass for the maker's mistake."""
    row = parameter_set.get(key)
    return row if row and is_sound(row) else None


def is_sound(row: Parameter) -> bool:
    """Whether the row has numbers that other values can be held against."""
    return row.has_value and not row.needs_review


def subject_of(row: Parameter) -> str:
    """What a waiver calls the row. A comma would part it into two subjects."""
    return (row.key or row.symbol or row.name).replace(",", "")


def limits(row: Parameter) -> str:
    """`80 / 128 / - ms`."""
    return format_limits(row.values, row.unit)


def places(claims: Iterable[Claim]) -> tuple[Evidence, ...]:
    """Where the claims stand, each place once."""
    return tuple(dict.fromkeys(claim.evidence for claim in claims))
