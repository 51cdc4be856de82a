"""Rows of tables that answer yes or no: `0 V charging | Not available`."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache

from ....schema.claims import Claim
from ....schema.evidence import Evidence
from ...document import Block, Table
from .availability import is_answer
from .functions import functions
from .sentences import Sentence, language_of
from .tables import Tables
from .tokens import normalise, tokenise
from .tolerances import WIDTHS
from .values import join_names


@lru_cache(maxsize=4096)
def _answers(cell: str) -> bool:
    return is_answer(cell)


def _sentence(text: str, evidence: Evidence) -> Sentence:
    text = normalise(text)
    return Sentence(text, tuple(join_names(text, tokenise(text), {})), language_of(text) or "en", evidence)


def answer_rows(blocks: Sequence[Block], quotes: bool) -> Iterator[Sentence]:
    """Each row that ends in answers, as a sentence. Different answers are those of different versions."""
    for table in (block for block in blocks if isinstance(block, Table)):
        short = (cell for cell in table.cells if cell.text[:1].isalpha() and len(cell.text) <= WIDTHS.answer_cell)
        answers = defaultdict(list)
        for cell in (cell for cell in short if cell.column and _answers(cell.text)):
            answers[cell.row].append(cell)
        for name in (cell for cell in table.cells if cell.column == 0 and cell.row in answers) if answers else ():
            text = f"{name.text}: {' / '.join(dict.fromkeys(cell.text for cell in answers[name.row]))}"
            evidence = name.location.evidence()
            yield _sentence(text, replace(evidence, quote=text) if quotes else evidence)


def own_answers(tables: Tables) -> list[Claim]:
    """What the part's own rows say in words, as those from a family's option table do."""
    return functions([_sentence(text, evidence) for text, evidence in tables.worded])
