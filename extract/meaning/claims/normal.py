"""Claims of the normal state: short of each level that it names, nothing trips."""

from collections.abc import Iterator
from dataclasses import replace

from ....schema.claims import Action, Claim
from .context import claim_of, owner_of
from .sentences import Sentence
from .tables import Tables
from .tokens import Kind

_LEVELS = (
    "_detect_voltage",
    "current_voltage",
    "current_current",
    "current2_voltage",
    "circuit_voltage",
    "circuit_current",
)


def normal_claims(tables: Tables, sentence: Sentence) -> Iterator[Claim]:
    """The levels that a sentence on the normal state says it lies within."""
    if not sentence.complete or sentence.has("first_use"):
        return
    if sentence.kinds & {Kind.COMPARE, Kind.AFTER} or sentence.has("within"):
        for level in (tables.reference(token) for token in sentence.tokens if token.kind is Kind.VALUE):
            if (level.key or "").endswith(_LEVELS) and (protection := owner_of(level)):
                yield replace(claim_of(sentence, protection, Action.NORMAL), threshold=level)
