"""One datasheet, from its bytes to its parameter sets."""

import hashlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path, PurePath

from ..schema.device_classes import user_files
from ..schema.errors import ChipxError
from ..schema.evidence import NOWHERE
from ..schema.memory import collector_paused
from ..schema.model import Parameter, ParameterSet, Source, Unread
from .audit import audit
from .audit.account import Account
from .audit.second_reader import other_tables, pages_improved, with_tables
from .document import Document
from .faults import contained
from .hinting import hints_for
from .meaning import describe, recognise
from .meaning.ordering import with_ordering_codes
from .meaning.ranks import with_ranks
from .notation.vocabulary import Vocabulary, load_vocabulary
from .parts import find_parts
from .readers.dispatch import is_pdf, read_document
from .tables import Tables, find_tables
from .values import read_values
from .values.statements import Statement


@dataclass(frozen=True, slots=True)
class Interpretation:
    """The sets, which may be none; what could not be read; the tables as found; and what became of each figure.

    `unclaimed` are the rows that were read, but are for none of the parts.
    """

    sets: list[ParameterSet]
    unread: tuple[Unread, ...]
    tables: Tables
    unclaimed: tuple[Parameter, ...] = ()
    accounts: tuple[Account, ...] = ()


def read_sets(document: Document, file: str, sha256: str, vocabulary: Vocabulary, *, quotes: bool) -> Interpretation:
    """The stages between the readers and the audit, in their order."""
    tables = find_tables(document, vocabulary)
    values = read_values(tables, vocabulary)
    unread = list(dict.fromkeys((*document.unread, *tables.unread, *values.unread)))
    if not values.has_numbers:
        return Interpretation([], tuple(unread), tables)

    def fitted(statements: Sequence[Statement]) -> Interpretation:
        recognition = recognise(tables, replace(values, statements=tuple(statements)), vocabulary)
        fallback = PurePath(file).stem or "unnamed"
        parts = find_parts(tables, recognition.statements, recognition.matcher, fallback, vocabulary)
        source = Source(file=file, sha256=sha256, unread=(*unread, *parts.unread))
        sets = with_ordering_codes(describe(tables, recognition, parts, source, quotes=quotes), document, vocabulary)
        return Interpretation(sets, source.unread, tables, parts.unclaimed)

    with contained("file", NOWHERE, []):
        return fitted(values.statements)
    # These stages take all rows at once, so the row that they fail on is found by trying each.
    sound = []
    for statement in values.statements:
        with contained("row", statement.parameter.evidence, unread):
            fitted([statement])
            sound.append(statement)
    return fitted(sound)


def _audited(reading: Interpretation, vocabulary: Vocabulary, pdf: bytes | None = None) -> Interpretation:
    if not reading.sets:
        return reading
    checked = audit(reading.tables.document, reading.sets, reading.unclaimed, vocabulary, pdf)
    sets = with_ranks(checked.sets, reading.tables.document, vocabulary)  # The audit wants the row as it is printed.
    return replace(reading, sets=sets, accounts=checked.accounts)


def interpret(
    document: Document, file: str, sha256: str, vocabulary: Vocabulary, *, quotes: bool, pdf: bytes | None = None
) -> Interpretation:
    """All the stages after the readers. Given the `pdf` that the document is, the values are cross-checked.

    A page with left-overs is read once more from the second reader's tables, and the fuller reading is kept.
    """
    reading = read_sets(document, file, sha256, vocabulary, quotes=quotes)
    result = _audited(reading, vocabulary)
    tables = other_tables(document, result.accounts)
    while tables:
        second = read_sets(with_tables(document, tables), file, sha256, vocabulary, quotes=quotes)
        trial = _audited(second, vocabulary)
        improved = pages_improved(result.accounts, trial.accounts)
        if improved >= tables.keys():
            reading, result = second, trial
            break
        tables = {page: own for page, own in tables.items() if page in improved}
    return _audited(reading, vocabulary, pdf) if pdf else result


def _why_nothing(unread: tuple[Unread, ...]) -> str:
    if not unread:
        return "no parameter table found; is it a datasheet?"
    places = [str(u.page or u.line) for u in unread if u.reason == unread[0].reason and (u.page or u.line)]
    where = f"{'page' if unread[0].page else 'line'}{'s' * (len(places) > 1)} {', '.join(places)}: " if places else ""
    return f"no parameter table could be read; {where}{unread[0].reason}"


@collector_paused()
def extract_bytes(
    data: bytes,
    name: str,
    *,
    quotes: bool = False,
    vocabulary: Iterable[str | Path] = (),
    debug: str | Path | None = None,
    cross_check: bool = False,
) -> list[ParameterSet]:
    """The sets of the datasheet `data`. Errors call it `name`; the sets record that name without its folder."""
    words = load_vocabulary(user_files(vocabulary))
    document = read_document(data, name, hints_for(words))
    file = PurePath(name).name.encode("utf-8", "replace").decode() or "datasheet"
    digest = hashlib.sha256(data).hexdigest()
    result = interpret(document, file, digest, words, quotes=quotes, pdf=data if cross_check and is_pdf(data) else None)
    if debug is not None:
        from .debug import draw_pages

        draw_pages(data, f"{PurePath(file).stem}-{digest[:6]}", result.tables, result.accounts, Path(debug))
    if not result.sets:
        raise ChipxError(f"{name}: {_why_nothing(result.unread)}")
    return result.sets
