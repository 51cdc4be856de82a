"""Which parts a datasheet covers: those of an option table that bears on its rows, and those that it names."""

from collections.abc import Sequence
from dataclasses import replace

from ...schema.model import Section
from ..notation.vocabulary import Vocabulary
from ..values.scope import Place
from ..values.statements import Statement
from .accuracy import is_output_accuracy
from .naming import Names, are_kin, begins, is_wildcard, plain_name
from .options import Option
from .set_values import is_relative, setting_for

_FULL_LINE = 0.4  # A line with fewer set values than this share of the fullest gives the family's ranges.


def _bearing(
    main: str, statements: Sequence[Statement], options: Sequence[Option], named: bool, vocabulary: Vocabulary
) -> list[Option]:
    """The options whose set values the rows need, or are chosen by."""
    symbols = {operand for s in statements for band in s.scope.bands for pair in band for operand in pair[::2]}
    symbols |= {s.parameter.symbol or "VO" for s in statements if is_output_accuracy(s.parameter, vocabulary)}
    chosen_by = any(option.output and option.output.answers_to(symbols) for option in options)
    needed = 1 if chosen_by or any(map(is_relative, statements)) else 2
    rows = {(row.key, row.symbol, row.unit): row for row in (s.parameter for s in statements)}.values()
    used = [
        max(len({id(s) for row in rows if (s := setting_for(row, o))}), chosen_by and bool(o.output)) for o in options
    ]
    bearing = [o for o, count in zip(options, used, strict=True) if count >= max(needed, _FULL_LINE * max(used))]
    if fixed := [option for option in bearing if option.output]:
        # An adjustable part has a range where the others have their voltage.
        adjustable = [o for o in options if not o.output and len(o.settings) == len(fixed[0].settings)]
        bearing = [option for option in options if option in bearing or option in adjustable]
    if needed > 1 and not named and any(plain_name(option.part) == plain_name(main) for option in bearing):
        # The limits are this part's own, and the table only compares it with the maker's others.
        bearing = [option for option in bearing if begins(main, option.part)]
    if len(bearing) == 1 and needed > 1:
        return [] if named else [replace(bearing[0], part=main)]
    return bearing


def _named(statements: Sequence[Statement], names: Names) -> list[str]:
    """The parts that rows and columns name, and those of captions that tell one table from another."""
    printed = dict.fromkeys(naming for statement in statements for naming in statement.scope.namings)
    namings = [names[n] for n in printed if n.names or not n.grade or n.place is Place.COLUMN]
    captions = {naming.names for naming in namings if naming.place is Place.CAPTION and naming.names}
    found = [name for n in namings if n.place is not Place.CAPTION or len(captions) > 1 for name in n.names]
    excepted = [name for statement in statements for name in statement.scope.excluded]
    firsts: dict[str, str] = {}
    for name in (*found, *excepted):
        firsts.setdefault(plain_name(name), name)
    return list(firsts.values())


def _expanded(named: Sequence[str], known: Sequence[str]) -> list[str]:
    """A wildcard is the parts that the datasheet spells out for it anywhere; where there are none, it stands."""
    whole = [name for name in named if not is_wildcard(name)]
    parts = list(whole)
    for name in filter(is_wildcard, named):
        if not any(begins(name, part) for part in whole):
            parts += [part for part in known if begins(name, part) and not is_wildcard(part)] or [name]
    return list(dict.fromkeys(parts))


def _is_family_name(name: str, parts: Sequence[str]) -> bool:
    """Rows that name no part are for the plain one, unless several longer numbers divide it up."""
    longer = [part for part in parts if begins(name, part) and plain_name(part) != plain_name(name)]
    return len(longer) > 1 or (is_wildcard(name) and bool(longer))


def without_other_products(
    statements: Sequence[Statement], own: Sequence[str]
) -> tuple[Sequence[Statement], list[Statement]]:
    """The datasheet's own statements; and those of catalogues of other things, such as recommended inductors."""
    if not any(s.parameter.section is Section.ELECTRICAL and not s.in_catalogue for s in statements):
        return statements, []
    names = {
        name
        for s in statements
        if s.in_catalogue
        for n in s.scope.namings
        if n.place is Place.COLUMN
        for name in n.names
    }
    others = {name for name in names if not any(are_kin(name, known) for known in own)}

    def is_foreign(statement: Statement) -> bool:
        named = [name for naming in statement.scope.namings if naming.place is Place.COLUMN for name in naming.names]
        return statement.in_catalogue and bool(named) and others.issuperset(named)

    return [s for s in statements if not is_foreign(s)], list(filter(is_foreign, statements))


def list_parts(
    main: str,
    listed: Sequence[str],
    statements: Sequence[Statement],
    options: Sequence[Option],
    names: Names,
    vocabulary: Vocabulary,
) -> list[Option]:
    """The parts. `listed` are those of the title; `options` those of all option and ordering tables."""
    named = _expanded(_named(statements, names), [*listed, *(option.part for option in options)])
    if bearing := _bearing(main, statements, options, bool(named), vocabulary):
        known = {plain_name(option.part) for option in bearing}
        beside = [n for n in named if plain_name(n) not in known and not any(begins(n, o.part) for o in bearing)]
        return [*bearing, *map(Option, beside if len(beside) > len(bearing) else ())]
    spelt = {plain_name(name) for name in named}
    plain = [name for name in dict.fromkeys(listed or [main]) if plain_name(name) not in spelt]
    plain = [n for n in plain if not _is_family_name(n, named) and not any(begins(part, n) for part in named)]
    stems = [name for name in named if _is_family_name(name, named) and not names.stands_apart(name)]
    by_name = {plain_name(option.part): option for option in options}
    parts = [name for name in (*plain, *named) if name not in stems] or [main]
    return [replace(by_name.get(plain_name(name), Option(name)), part=name) for name in parts]
