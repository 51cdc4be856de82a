"""Which parts a datasheet is about. This is settled first; labels are then resolved against the list.

The parts are those of an option table that bears on the rows; or else those that the title, the heads and rows of
the specifications, and the lists of packages name. Each rule below keeps one kind of number out.
"""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from ...schema.packages import same_package
from ..notation.part_numbers import part_numbers
from ..notation.vocabulary import Vocabulary
from ..values.statements import Place, Statement
from .bearing import bearing_options, with_output
from .labelled import Naming, Printed, distinct, longer_forms, spanned
from .listings import Listing
from .options import Option
from .ordered import as_listed, by_package, listed_versions
from .resolver import Reach, Resolver
from .resolver.labels import read_label
from .resolver.numbers import begins, covers, is_wildcard, plain_name, skips
from .traits import find_traits, narrower_labels

_LONGEST_SUFFIX = 2  # Letters for a package; more make an ordering code.
_FEW = 4  # Parts.
_HEADS = (Place.COLUMN, Place.GROUP, Place.CAPTION)


@dataclass(frozen=True, slots=True)
class Subject:
    """The parts, and the resolver that knows them. `idle_heads` stand over the only values there are."""

    parts: Sequence[Option]
    resolver: Resolver
    traits: Mapping[str, set[str]]
    idle_heads: frozenset[str]
    narrower: Mapping[Printed, Reach]

    def resolve(self, text: str, place: Place) -> Reach:
        """The parts that a label of the specifications is for."""
        return self.narrower.get((place, text)) or self.resolver.resolve(text, place)


def _is_packed(name: str, stem: str, vocabulary: Vocabulary) -> bool:
    """Whether `name` is `stem` with a code for its reel or plating."""
    suffix = name[len(stem) :]
    return name.startswith(stem) and (suffix[:1] == "-" or vocabulary["options"].whole(suffix) == "packing")


def _variants(stem: str, listings: Sequence[Listing], vocabulary: Vocabulary, *, is_series: bool) -> list[str]:
    """The listed numbers that differ from the title's in arrangement or package, as against reel or plating.

    A number that is itself sold in one package leaves the others to its suffixes. Otherwise it stands for them all.
    """

    def unpacked(lines: Iterable[Listing]) -> list[str]:
        names = distinct(line.name for line in lines)
        return [name for name in names if not any(_is_packed(name, own, vocabulary) for own in names if own != stem)]

    own = [listing for listing in listings if begins(stem, listing.name)]
    if len({listing.arrangement for listing in own} - {""}) > 1:
        return unpacked(listing for listing in own if listing.arrangement or listing.packages)
    lettered = unpacked(x for x in own if is_series and len(x.name) == len(stem) + 1 and x.name[-1].isalpha())
    bare = [package for listing in own if listing.name == stem for package in listing.packages]
    alike = [x for x in own if bare and x.packages and all(same_package(bare[0], package) for package in x.packages)]
    is_one_package = all(same_package(bare[0], package) for package in bare)
    if bare and is_one_package and all(x.name == stem or _is_packed(x.name, stem, vocabulary) for x in alike):
        short = (x for x in own if len(x.name) - len(stem) <= _LONGEST_SUFFIX and x.name[-1].isalpha())
        if suffixed := unpacked(listing for listing in short if listing.packages and listing not in alike):
            return distinct((stem, *suffixed, *lettered))
    return lettered if lettered[1:] else []


def _spelt_out(names: Sequence[str], title: Sequence[str], printed: Sequence[str]) -> Iterator[str]:
    """A wildcard is the title's numbers with its suffix, or else those that the datasheet spells out, or itself."""
    whole = [name for name in (*names, *title) if not is_wildcard(name)]
    for name in names:
        if not is_wildcard(name):
            yield name
        elif not any(begins(name, other) for other in whole):
            suffixed = [own + name[len(own) :] for own in title]
            spelt = ([n for n in others if begins(name, n) and not is_wildcard(n)] for others in (suffixed, printed))
            yield from next(filter(None, spelt), [name])


def _without_grades(named: Sequence[str], title: Sequence[str], naming: Naming) -> list[str]:
    """The one longer number that heads a part's table, with no rival, is that part's grade: XY334AI is XY334."""
    grades, in_rows = set[str](), naming.at(Place.ROW, Place.NOTE)
    for stem in title:
        longer = [
            name
            for name in longer_forms(stem, named)
            if not any(begins(own, name) for own in longer_forms(stem, title))
        ]
        if len(longer) == 1 and longer[0] not in in_rows and not naming.stands_apart(stem, *_HEADS):
            grades.update(name for name in longer if "-" not in name[len(stem) :])
    return [name for name in named if name not in grades]


def _named_parts(
    title: Sequence[str], variants: Sequence[str], naming: Naming, printed: Sequence[str], vocabulary: Vocabulary
) -> list[str]:
    crossed = distinct(naming.crossed())
    named = distinct(_spelt_out(naming.at(*Place), title, printed))
    named = [name for name in named if not any(covers(name, own) for own in crossed)]
    if all(any(skips(name, own) for own in printed) and name not in printed for name in crossed):
        crossed = [own for own in printed if any(skips(name, own) for name in crossed)]
    named = [*crossed, *named]
    # The title may add a code for plating, or a wildcard for packing, to a number that the tables give bare.
    extras = {name: [name[len(own) :] for own in named if begins(own, name)] for name in title if name not in named}
    padded = {
        n for n, own in extras.items() if any(x[:1] == "x" or vocabulary["options"].whole(x) == "packing" for x in own)
    }
    title = [name for name in title if name not in padded]
    # A gain group in another package: XY46A and XY46W make XY46AW, where that is printed.
    both = [n for n in printed if any(begins(own, n) for own in named) and any(skips(own, n) for own in variants)]
    everyone, heads = distinct((*title, *variants, *_without_grades(named, title, naming), *both)), naming.at(*_HEADS)

    def is_family_name(name: str) -> bool:
        """Rows that name no part are for the plain one, unless several longer numbers divide it up."""
        if name in variants or naming.is_beside_longer(name):
            return False
        forms = set() if name in printed or is_wildcard(name) else {own for own in printed if covers(name, own)}
        if forms and forms <= {*everyone}:
            return not naming.stands_apart(name, *_HEADS)  # The list has only its longer forms, and each is a part.
        pattern = name if name in named else re.sub(r"00(?=[A-Z]?$)", "xx", name)
        longer = [
            own
            for own in everyone
            if own != name and (begins(pattern, own) or (name not in named and own in heads and own.startswith(name)))
        ]
        if is_wildcard(name) and name not in named and not all(map(is_wildcard, everyone)):
            return True
        if is_wildcard(name) or (name not in title and set(longer) & set(title)):
            return bool(longer) and (is_wildcard(name) or not naming.stands_apart(name, *_HEADS))
        if not naming.stands_apart(name, *Place):
            return len(set(longer).difference(title)) > 1
        return not any(covers(own, name) for own in heads) and len(set(longer).intersection(heads)) > 1

    is_one_over_many = not title[1:] and len(naming.at(Place.COLUMN)) > _FEW

    def is_stray(name: str) -> bool:
        """Where the title is no number, a code for packing may have been taken for it. The tables list others."""
        return is_one_over_many and not any(own[0] == name[0] or name[1:] in own for own in named)

    return [name for name in everyone if not (is_family_name(name) or is_stray(name))]


def _with_span_spelt_out(title: str, main: str, statements: Sequence[Statement]) -> tuple[str, str]:
    """`XY22-210` is a span where the specifications name both XY22 and XY210."""
    if span := re.fullmatch(r"(.*?[A-Z])(\d+[A-Z]*)-(\d+[A-Z]*)", main):
        first, last = span[1] + span[2], span[1] + span[3]
        if {first, last} <= {name for own in statements for _, text in own.labels for name in part_numbers(text)}:
            return title.replace(main, f"{first} to {last}"), first
    return title, main


def settle_subject(
    title: str,
    main: str,
    statements: Sequence[Statement],
    options: Sequence[Option],
    listings: Sequence[Listing],
    vocabulary: Vocabulary,
) -> Subject:
    """The parts of the datasheet that is named after `main`, under this `title`."""
    title, main = _with_span_spelt_out(title, main, statements)
    said = read_label(title, Place.PROSE, vocabulary).wants
    printed = distinct((*(own.name for own in listings), *(option.part for option in options)))
    titled = spanned(said, printed) or [main]
    naming = Naming(statements, distinct((main, *titled)), said.spans, printed, vocabulary)
    is_series = "family" in vocabulary["options"].found(title)
    named, housed = naming.at(*Place), {listing.name for listing in listings if listing.packages}
    stems = distinct((*titled, *(name for name in named if name in housed and "-" not in name)))
    plain_stems = [stem for stem in stems if not any("-" in name[len(stem) :] for name in longer_forms(stem, named))]
    variants = [name for stem in plain_stems for name in _variants(stem, listings, vocabulary, is_series=is_series)]
    # A number that is sold beside its longer forms is no name for them all.
    variants += (n for n in titled if n in housed and (own := longer_forms(n, named)) and housed.issuperset(own))
    names = _named_parts(titled, variants, naming, printed, vocabulary) or [main]
    written = " ".join(text for _, text in naming.labels)
    aliases = {name: [fuller] for name in names if (fuller := as_listed(name, (*titled, *printed), written))}
    for name in {*naming.nominal.values()}.intersection(names):
        if listed := listed_versions(name, options, vocabulary):
            aliases[name] = [option.part for option in listed]
    names = list(by_package([own for name in names for own in aliases.get(name, [name])], statements, options))
    is_named = any(naming.names.values())
    if bearing := bearing_options(titled, statements, options, vocabulary, is_named=is_named):
        beside = [name for name in names if is_named and not any(covers(name, own.part) for own in bearing)]
        parts = [*bearing, *map(Option, beside if len(beside) > len(bearing) else ())]
    else:
        by_name = {plain_name(option.part): option for option in options}
        parts = [replace(by_name.get(plain_name(name), Option(name)), part=name) for name in distinct(names)]
    parts = [with_output(part, vocabulary) for part in parts]
    plain = Resolver([part.part for part in parts], vocabulary, aliases=aliases)
    traits = find_traits(parts, naming, plain)
    resolver = Resolver(plain.parts, vocabulary, traits, aliases) if traits else plain
    columns = {text for (place, text), label in naming.labels.items() if place is Place.COLUMN and label.alone}
    idle = {text for text in columns if len(resolver.resolve(text, Place.COLUMN).parts or ()) == len(parts)}
    return Subject(parts, resolver, traits, frozenset(idle), dict(narrower_labels(parts, naming, resolver, vocabulary)))
