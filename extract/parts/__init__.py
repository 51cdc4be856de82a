"""The fourth stage: the parts, the maker, packages and pins; for each part the statements in its scope."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...schema.evidence import NOWHERE
from ...schema.model import Package, Parameter, Unread
from ..faults import contained
from ..notation.part_numbers import part_numbers
from ..notation.vocabulary import Vocabulary
from ..tables import Tables
from ..values.statements import Statement
from .bearing import with_coded_outputs, without_other_products
from .family import Family
from .housing import house, packages_of
from .identity import Identity, identify
from .keys import Keys
from .listings import find_listings
from .options import read_options
from .packages import Labelled, find_all_packages
from .pinout_owners import own_pinouts
from .resolver import Resolver
from .subject import settle_subject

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
    """All that a datasheet covers. The `unclaimed` rows went to none of its parts."""

    identity: Identity
    parts: tuple[Part, ...]
    resolver: Resolver
    unclaimed: tuple[Parameter, ...] = ()
    unread: tuple[Unread, ...] = ()


def find_parts(
    tables: Tables, statements: Sequence[Statement], keys: Keys | None, fallback: str, vocabulary: Vocabulary
) -> Parts:
    """The datasheet's parts. `fallback` names the one part of a datasheet that names none."""
    identity = identify(tables, vocabulary)
    options = read_options(tables.options, identity.part, keys, vocabulary)
    named = identity.part or next((option.part for option in options), None)
    main = named or fallback
    titled = list(dict.fromkeys((main, *part_numbers(identity.title))))
    statements, foreign = without_other_products(statements, titled, vocabulary)
    listings = find_listings(tables, titled, vocabulary)
    options = with_coded_outputs(options, listings, statements, tables, vocabulary)
    subject = settle_subject(identity.title, main, statements, options, listings, vocabulary)
    house(subject.parts, listings, subject.resolver)
    family, unread = Family(statements, subject, keys, vocabulary), list[Unread]()
    packages: Labelled = {}
    with contained("datasheet's pinouts", NOWHERE, unread):
        packages = find_all_packages(tables, vocabulary, is_classed=keys is not None)
    parts = []
    for index, option in enumerate(subject.parts):
        parameters, left_out = family.parameters(index)
        notes = [] if named or len(subject.parts) > 1 else [_UNNAMED]
        notes += [f"Rows left out as being for other parts: {left_out}."] * bool(left_out)
        own = own_pinouts(option, packages_of(tuple(packages), option), packages, subject.resolver, vocabulary)
        parts.append(Part(option.part, parameters, own, tuple(notes)))
    unclaimed = (*family.unclaimed(), *foreign)
    return Parts(identity, tuple(parts), subject.resolver, unclaimed, tuple(unread))
