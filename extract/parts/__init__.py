"""The fourth stage: the parts, the maker, packages and pins; for each part the statements in its scope."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...schema.model import Package, Parameter
from ..notation.vocabulary import Vocabulary
from ..tables import Tables
from ..values.statements import Statement
from .family import Family, list_parts
from .identity import Identity, identify
from .labels import Labels
from .options import read_options
from .packages import find_all_packages, packages_of


@dataclass(frozen=True, slots=True)
class Part:
    """One orderable part with its own rows, in printed order."""

    name: str
    parameters: tuple[Parameter, ...]
    packages: tuple[Package, ...]
    notes: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Parts:
    """All that a datasheet covers."""

    identity: Identity
    parts: tuple[Part, ...]


def find_parts(
    tables: Tables, statements: Sequence[Statement], labels: Labels | None, fallback: str, vocabulary: Vocabulary
) -> Parts:
    """The datasheet's parts. `fallback` names the one part of a datasheet that names none."""
    identity = identify(tables, vocabulary)
    options = read_options(tables.options, identity.part, labels, vocabulary)
    named = identity.part or next((option.part for option in options), None)
    main = named or fallback
    listed = list_parts(main, statements, options)
    unnamed = (
        () if named or len(listed) > 1 else ("The datasheet names no part number, so the file's name stands for it.",)
    )
    family, packages = Family(main, statements, listed, labels, vocabulary), find_all_packages(tables)
    parts = []
    for option in listed:
        parameters, left_out = family.parameters(option)
        notes = (f"Rows left out as being for other parts: {left_out}.",) if left_out else ()
        parts.append(Part(option.part, parameters, packages_of(packages, option.texts), (*unnamed, *notes)))
    return Parts(identity, tuple(parts))
