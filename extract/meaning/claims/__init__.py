"""Claims: what a datasheet's features and description say, in Chinese or English, made structured.

Paragraphs become sentences of tokens once for a datasheet (`scan_prose`). They are then read against a part's
tables (`claims_for`), which say what each symbol means; parts with the same rows share one reading.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from ....schema.claims import Action, Claim, Passage, symbol_id, symbol_ids
from ....schema.model import Attribute, Parameter
from ...document import Block, Table
from .behaviour import read_behaviour
from .front_page import feature_numbers
from .functions import functions
from .numbers import Statement, protector_numbers
from .options import for_part, is_hint, listed_claims, settle_options, unanswered
from .outline import Section, outline, passages
from .selection import distinct
from .sentences import Sentence, sentences
from .statements import mentions, named_afterwards, stated_steps
from .tables import Tables
from .tokens import Kind
from .tolerances import WIDTHS

__all__ = ["Prose", "claims_for", "is_hint", "scan_prose"]


@dataclass(frozen=True, slots=True, eq=False)
class Prose:
    """A datasheet's sentences, the short cells of its tables, and the functions that it gives or denies."""

    sentences: tuple[Sentence, ...]
    printed: frozenset[str]
    functions: tuple[Claim, ...]
    sections: Sequence[Section] = ()
    _readings: dict[Tables, "_Reading"] = field(default_factory=dict)


class _Reading(NamedTuple):
    """What the prose says of parts with the same rows. `shared` are the statements' claims, if none names a part."""

    claims: list[Claim]
    statements: list[Statement]
    shared: list[Claim] | None
    passages: tuple[Passage, ...]


def _stray_row_symbols(sentence: Sentence) -> list[str]:
    """A row that was not recognised as part of a table still gives its symbol a value."""
    if (
        Kind.VALUE not in sentence.kinds
        or sentence.complete
        or sentence.feature
        or not any(token.unit for token in sentence.tokens)
    ):
        return []
    return [symbol_id(t.symbol) for t, after in pairwise(sentence.tokens) if t.symbol and after.number is not None]


def scan_prose(blocks: Sequence[Block], *, quotes: bool = False, whole: bool = True) -> Prose:
    """Read a datasheet's paragraphs. With `quotes`, each claim's evidence holds its sentence.

    Unless they are the `whole` text, they have no sections.
    """
    cells = {cell.text for block in blocks if isinstance(block, Table) for cell in block.cells}
    short = (text for text in cells if len(text) <= WIDTHS.symbol_cell and text[:1].isalpha())
    printed = frozenset(symbol for text in short for symbol in symbol_ids(text))
    read = tuple(sentences(blocks, quotes))
    return Prose(
        read, printed.union(*map(_stray_row_symbols, read)), tuple(functions(read)), outline(blocks) if whole else ()
    )


def _of_protector(prose: Prose, tables: Tables) -> tuple[list[Claim], list[Statement], tuple[Passage, ...]]:
    behaviour, statements = read_behaviour(prose.sentences, tables, prose.sections), list[Statement]()
    claims = [*behaviour, *prose.functions]
    for sentence in prose.sentences:
        claims += [*stated_steps(sentence), *named_afterwards(sentence, tables), *mentions(sentence, tables)]
        statements += protector_numbers(sentence, tables)
    sections = tuple(
        passages(prose.sections, prose.sentences, [*claims, *(found.claim for found in statements)], tables)
    )
    claims = settle_options(distinct(claims, tables), tables)
    lacking = {claim.protection for claim in claims if claim.action is Action.ABSENT}
    lacking -= {claim.protection for claim in claims if claim.action is Action.PRESENT}
    return claims, [statement for statement in statements if statement.claim.protection not in lacking], sections


def _read(prose: Prose, tables: Tables) -> _Reading:
    claims, statements, sections = (
        _of_protector(prose, tables)
        if tables.of_protector
        else ([], list(feature_numbers(prose.sentences, tables)), ())
    )
    general = all(statement.only_for is None for statement in statements)
    return _Reading(claims, statements, distinct((s.claim for s in statements), tables) if general else None, sections)


def claims_for(
    prose: Prose,
    part: str,
    parameters: Sequence[Parameter],
    family: Sequence[str] = (),
    device_class: str | None = None,
    attributes: Sequence[Attribute] = (),
) -> tuple[tuple[Claim, ...], tuple[Passage, ...]]:
    """The claims that hold for `part` in the order of the text, and its sections. `family` is every part there."""
    language = prose.sentences[0].language if prose.sentences else "en"
    answers = listed_claims([attribute for attribute in attributes if not is_hint(attribute)], language)
    tables = Tables.of(parameters, prose.printed, device_class, tuple(answers))
    if (reading := prose._readings.get(tables)) is None:
        reading = prose._readings[tables] = _read(prose, tables)
    claims, statements, shared, sections = reading
    claims = [*claims, *(distinct(for_part(statements, part, family), tables) if shared is None else shared)]
    claims += unanswered(listed_claims(list(filter(is_hint, attributes)), language), claims)
    return tuple(sorted(claims, key=lambda claim: claim.evidence.page or claim.evidence.line or 0)), sections
