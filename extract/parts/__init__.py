"""The fourth stage: the parts, the maker, packages and pins; for each part the statements in its scope."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...schema.model import Package, Parameter
from ..notation.vocabulary import Vocabulary
from ..tables import Tables
from ..values.statements import Statement
from .family import Family
from .identity import Identity, identify
from .labels import Labels
from .listing import list_parts, without_other_products
from .naming import Names
from .options import Option, read_options
from .packages import find_all_packages, own_pinouts, packages_of

_UNNAMED = "The datasheet names no part number, so the file's name stands for it."


@dataclass(frozen=True, slots=True)
class Part:
    """One orderable part with its own rows, in printed order."""

    name: str
    parameters: tuple[Parameter, ...]
    packages: tuple[Package, ...]
    notes: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Parts:
    """All that a datasheet covers. The `unclaimed` rows are for options that none of its parts has."""

    identity: Identity
    parts: tuple[Part, ...]
    unclaimed: tuple[Parameter, ...] = ()


def find_parts(
    tables: Tables, statements: Sequence[Statement], labels: Labels | None, fallback: str, vocabulary: Vocabulary
) -> Parts:
    """The datasheet's parts. `fallback` names the one part of a datasheet that names none."""
    identity = identify(tables, vocabulary)
    options = read_options(tables.options, identity.part, labels, vocabulary)
    named = identity.part or next((option.part for option in options), None)
    main = named or fallback
    statements, foreign = without_other_products(statements, [main, *identity.listed])
    by_name = {option.part: option for option in options}
    for line in identity.orderable:
        by_name.setdefault(line.code, Option(line.code)).packages += filter(None, [line.package])
    names = Names(main, [*identity.listed, *by_name], statements, vocabulary)
    listed = list_parts(main, identity.listed, statements, list(by_name.values()), names, vocabulary)
    family = Family(statements, listed, names, labels, vocabulary)
    packages = find_all_packages(tables, vocabulary, is_classed=labels is not None)
    parts = []
    for index, option in enumerate(listed):
        parameters, left_out = family.parameters(index)
        notes = [] if named or len(listed) > 1 else [_UNNAMED]
        notes += [f"Rows left out as being for other parts: {left_out}."] * bool(left_out)
        own = packages_of(tuple(packages), [*option.texts, *option.packages], option.part, identity.orderable)
        parts.append(Part(option.part, parameters, own_pinouts(option.part, own, packages, vocabulary), tuple(notes)))
    return Parts(identity, tuple(parts), (*family.unclaimed(), *(statement.parameter for statement in foreign)))
