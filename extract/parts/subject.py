"""Which parts a datasheet is about. This is settled first; labels are then resolved against the list.

The parts are those of an option table that bears on the rows; or else those that the title, the heads and rows of
the specifications, and the lists of packages name. Each rule below keeps one kind of number out.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from ...schema.model import Section
from ...schema.packages import same_package
from ..notation.part_numbers import part_numbers
from ..notation.text import fold
from ..notation.vocabulary import Vocabulary
from ..tables.option_tables import short_numbers
from ..values.statements import Place, Statement
from .bearing import bearing_options, nominal_voltages, with_output
from .listings import Listing
from .options import Option, parts_with_code
from .resolver import ALL, Reach, Resolver
from .resolver.labels import Label, Mention, read_label
from .resolver.numbers import are_kin, begins, covers, is_wildcard, plain_name, shortens, skips, stem_and_suffix, within

_SHARED_DIGITS = 2  # Leading digits that a bare number, such as 4007, shares with the datasheet's own.
_LONGEST_SUFFIX = 2  # Letters for a package; more make an ordering code.
_FEW = 4  # Parts.
_SPECIFIED = (Section.ABSOLUTE_MAXIMUM, Section.ELECTRICAL, Section.RECOMMENDED)
_HEADS = (Place.COLUMN, Place.GROUP, Place.CAPTION)

Printed = tuple[Place, str]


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


def _distinct(names: Iterable[str]) -> list[str]:
    firsts: dict[str, str] = {}
    for name in names:
        firsts.setdefault(plain_name(name), name)
    return list(firsts.values())


def _longer(name: str, names: Iterable[str]) -> list[str]:
    return [other for other in names if begins(name, other) and plain_name(other) != plain_name(name)]


def _spanned(mention: Mention, printed: Sequence[str]) -> list[str]:
    """The mention's numbers, and those inside its spans that are printed elsewhere."""
    ends = dict(mention.spans)
    found = []
    for name in mention.names:
        inside = within(name, ends[name], printed) if name in ends else []
        found += [name, *(own for own in inside if len(own) <= max(len(name), len(ends[name])))]
    return _distinct(found)


def _is_for_ordering_codes(statement: Statement) -> bool:
    """A range of temperature for `XY10_C_ _` makes no part."""
    return statement.parameter.unit == "degC" and any("_" in text for text in statement.own_conditions)


class _Naming:
    """The numbers that the labels of the specifications name."""

    def __init__(
        self,
        statements: Sequence[Statement],
        title: Sequence[str],
        spans: Sequence[tuple[str, str]],
        printed: Sequence[str],
        vocabulary: Vocabulary,
    ) -> None:
        self._title, self._spans, self._printed = title, spans, printed
        self._known = list({plain_name(name)[:6]: name for name in (*title, *printed)}.values())
        specified = [s for s in statements if s.parameter.section in _SPECIFIED and not _is_for_ordering_codes(s)]
        self.labels = {own: read_label(own[1], own[0], vocabulary) for s in specified for own in s.labels}
        self.nominal = nominal_voltages(specified, title[0], vocabulary)
        said = {own for own, label in self.labels.items() if label.wants or label.excepts or own in self.nominal}
        self._rivals: dict[object, set[Printed]] = defaultdict(set)
        self._together: dict[tuple[Printed, ...], None] = {}
        for statement in specified if said else ():
            row, own = statement.parameter, [label for label in statement.labels if label in said]
            self._together[tuple(own)] = None
            for label in own:
                self._rivals[label[0], row.section, row.symbol or row.name].add(label)
        self._rivalled = {label for own in self._rivals.values() if len(own) > 1 for label in own}
        kin = {own for own in said if self.labels[own].alone and any(map(self._is_kin, self.labels[own].wants.names))}
        self._beside_kin = {label for own in self._rivals.values() if own & kin for label in own}
        columns = [label.wants for (place, _), label in self.labels.items() if place is Place.COLUMN]
        self._short = short_numbers([code for mention in columns for code in mention.codes])
        self._graded = [mention.names for mention in set(columns) if mention.grades]
        self._stems = {*title, *(name for label in self.labels.values() for name in label.wants.names)}
        self._captions = {own.wants.names for (at, _), own in self.labels.items() if at is Place.CAPTION} - {()}
        self.names = {own: self._names_in(own, label) for own, label in self.labels.items() if own in said}

    def _is_kin(self, name: str) -> bool:
        return any(are_kin(name, known) for known in self._known) or any(within(*s, [name]) for s in self._spans)

    def _completed(self, code: str) -> Sequence[str]:
        """The parts that `4007`, `390H` or `-3.3` over a column is the end of; `X2B` beside its like is whole."""
        main = self._title[0]
        if code.startswith("-") or code in (*self._short, *self._printed):
            return [main + code if code.startswith("-") else code]
        own, digits = re.match(r"(.*?)(\d{3,}[Xx]*)", main), re.match(r"\d+", code)
        is_alike = own and digits and len(digits[0]) == len(own[2]) and code.startswith(own[2][:_SHARED_DIGITS])
        return part_numbers(own[1] + code) if own and is_alike else ()

    def _of_grades(self, mention: Mention, own: Printed) -> list[str]:
        """The numbers that are printed with such a grade; for a column, the number that it would have."""
        stems = _spanned(mention, self._title) or self._stems
        graded = {plain_name(stem + grade) for stem in stems for grade in mention.grades}
        found = [name for name in self._printed if plain_name(name) in graded]
        if found or own[0] is not Place.COLUMN or self._graded.count(mention.names) <= 1:
            return found
        if not mention.names and own[1] in mention.grades:  # A bare letter may as well be a colour or a channel.
            return []
        starts = [f"{name}-" for name in mention.names] or self._title
        return [start + grade for start in starts for grade in mention.grades if grade.isalpha()]

    def _names_in(self, own: Printed, label: Label) -> list[str]:
        """A number of another family is a part only where it stands alone, over a column or among the family's."""
        place, mention = own[0], label.wants
        if place is Place.CAPTION and len(self._captions) <= 1 and not label.firm:
            mention = Mention()  # One caption tells nothing apart.
        trusted = label.alone and (place is Place.COLUMN or own in self._beside_kin)
        names = [name for name in _spanned(mention, self._printed) if trusted or self._is_kin(name)]
        names = [
            n for n in names if place is not Place.CAPTION or any(n[0].isdigit() == t[0].isdigit() for t in self._title)
        ]
        # `HC245` is short for the title's XY74HC245, and no part beside it.
        names = [n for n in names if n in self._title or not any(shortens(n, t[1:]) for t in self._title)]
        if (own in self._rivalled or (place is Place.COLUMN and "." in own[1])) and not names:
            names = [name for code in mention.codes for name in self._completed(code)]
        graded = self._of_grades(mention, own) if mention.grades and own in self._rivalled else []
        nominal = [self.nominal[own]] if own in self.nominal and not names else []
        return [*(graded or names or nominal), *filter(self._is_kin, label.excepts.names)]

    def crossed(self) -> Iterator[str]:
        """A table for XY40-2.5 with a band for XY40C is for XY40C-2.5."""
        for labels in self._together:
            names = {stem_and_suffix(name) for own in labels if len(self.names[own]) == 1 for name in self.names[own]}
            for stem, grade in (pair for pair in sorted(names) if pair[1].isalpha()):
                yield from (stem + grade + own for other, own in sorted(names) if other == stem and own[:1] == "-")

    def at(self, *places: Place) -> list[str]:
        return [name for (place, _), names in self.names.items() if place in places for name in names]

    def is_line_of_title(self, own: Printed) -> bool:
        """Whether a caption is nothing but some of the title's numbers, and no other has the same quantities."""
        label = self.labels[own]
        names = label.wants.names
        return own not in self._rivalled and {*names} <= {*self._title} and label.words[0] == " ".join(names)

    def is_beside_longer(self, name: str) -> bool:
        """Whether one label lists the number with a longer one, so that it is no name for them all."""
        return not is_wildcard(name) and any(name in names and _longer(name, names) for names in self.names.values())

    def stands_apart(self, name: str, *places: Place) -> bool:
        """Whether a number has its own row or column beside a longer one's, as an adjustable regulator has."""
        by_itself = (own for own in self._together if not any(_longer(name, self.names[label]) for label in own))
        own = {label for labels in by_itself for label in labels if label[0] in places and name in self.names[label]}
        rivals = {label for labels in self._rivals.values() if own & labels for label in labels}
        return any(_longer(name, self.names[label]) for label in rivals)


def _is_packed(name: str, stem: str, vocabulary: Vocabulary) -> bool:
    """Whether `name` is `stem` with a code for its reel or plating."""
    suffix = name[len(stem) :]
    return name.startswith(stem) and (suffix[:1] == "-" or vocabulary["options"].whole(suffix) == "packing")


def _variants(stem: str, listings: Sequence[Listing], vocabulary: Vocabulary, *, is_series: bool) -> list[str]:
    """The listed numbers that differ from the title's in arrangement or package, as against reel or plating.

    A number that is itself sold in one package leaves the others to its suffixes. Otherwise it stands for them all.
    """

    def unpacked(lines: Iterable[Listing]) -> list[str]:
        names = _distinct(line.name for line in lines)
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
            return _distinct((stem, *suffixed, *lettered))
    return lettered if lettered[1:] else []


def _spelt_out(names: Sequence[str], title: Sequence[str], printed: Sequence[str]) -> Iterator[str]:
    """A wildcard is the numbers that the datasheet spells out for it, or the title's with its suffix, or itself."""
    whole = [name for name in (*names, *title) if not is_wildcard(name)]
    for name in names:
        if not is_wildcard(name):
            yield name
        elif not any(begins(name, other) for other in whole):
            suffixed = [own + re.sub(r".*[\dx]", "", name) for own in title]
            spelt = ([n for n in others if begins(name, n) and not is_wildcard(n)] for others in (printed, suffixed))
            yield from next(filter(None, spelt), [name])


def _without_grades(named: Sequence[str], title: Sequence[str], naming: _Naming) -> list[str]:
    """The one longer number that heads a part's table, with no rival, is that part's grade: XY334AI is XY334."""
    grades, in_rows = set[str](), naming.at(Place.ROW, Place.NOTE)
    for stem in title:
        longer = [name for name in _longer(stem, named) if not any(begins(own, name) for own in _longer(stem, title))]
        if len(longer) == 1 and longer[0] not in in_rows and not naming.stands_apart(stem, *_HEADS):
            grades.update(name for name in longer if "-" not in name[len(stem) :])
    return [name for name in named if name not in grades]


def _named_parts(
    title: Sequence[str], variants: Sequence[str], naming: _Naming, printed: Sequence[str], vocabulary: Vocabulary
) -> list[str]:
    crossed = _distinct(naming.crossed())
    named = _distinct(_spelt_out(naming.at(*Place), title, printed))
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
    everyone, heads = _distinct((*title, *variants, *_without_grades(named, title, naming), *both)), naming.at(*_HEADS)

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
        if is_wildcard(name) or (name not in title and set(longer) & set(title)):
            return bool(longer) and (is_wildcard(name) or not naming.stands_apart(name, *_HEADS))
        if not naming.stands_apart(name, *Place):
            return len(set(longer).difference(title)) > 1
        return not any(covers(own, name) for own in heads) and len(set(longer).intersection(heads)) > 1

    def is_stray(name: str) -> bool:
        """Where the title is no number, a code for packing may have been taken for it. The tables list others."""
        listed = naming.at(Place.COLUMN)
        return not title[1:] and len(listed) > _FEW and not any(own[0] == name[0] or name[1:] in own for own in named)

    return [name for name in everyone if not (is_family_name(name) or is_stray(name))]


def _traits(parts: Sequence[Option], naming: _Naming, resolver: Resolver) -> dict[str, set[str]]:
    """Words that stand for some of the parts: `NPN` over their columns, a cell of their line, `HCT` of their number."""
    traits: dict[str, set[str]] = defaultdict(set)
    used: set[str] = set()
    for (place, text), label in naming.labels.items():
        if not label.wants.names:
            used.update(fold(word) for word in label.words if not word.isdigit())
        for word in label.words if place is Place.COLUMN and label.wants.names else ():
            traits[fold(word)].update(resolver.resolve(text, place).parts or ())
    for part in parts:
        pieces = [own for found in re.finditer(r"[A-Z]{2,}", part.part) for own in (found[0], part.part[: found.end()])]
        for text in (*part.texts, *pieces, stem_and_suffix(part.part)[1].lstrip("-")):
            traits[fold(text)].add(part.part)
    telling = {word: own for word, own in traits.items() if word in used and 0 < len(own) < len(parts)}
    return {word: own for word, own in telling.items() if any(own.isdisjoint(other) for other in telling.values())}


def _narrower(parts: Sequence[Option], naming: _Naming, resolver: Resolver) -> Iterator[tuple[Printed, Reach]]:
    """The labels whose meaning only the whole datasheet tells: a voltage, a code, a stem beside its versions."""
    in_rows = _distinct(naming.at(Place.ROW))
    stems = (name for name in in_rows if all(begins(name, part.part) for part in parts))
    apart = {name for name in stems if naming.stands_apart(name, Place.ROW) or naming.is_beside_longer(name)}
    for own, label in naming.labels.items():
        reach, stem = resolver.resolve(own[1], own[0]), label.wants.names[0] if label.wants.names else ""
        if own in naming.nominal and (found := resolver.named(naming.nominal[own])):
            yield own, Reach(found)
        elif own[0] is Place.CAPTION and reach is ALL and (coded := parts_with_code(own[1], parts)):
            yield own, Reach(dict.fromkeys(coded, 1))
        elif own[0] is Place.CAPTION and naming.is_line_of_title(own):
            yield own, ALL
        elif own[0] is Place.ROW and len(reach.parts or ()) == len(parts) and stem in apart:
            versions = {part for name in _longer(stem, in_rows) for part in resolver.named(name)}
            versions -= {part for name in label.wants.names[1:] for part in resolver.named(name)}
            yield own, Reach({part: close for part, close in (reach.parts or {}).items() if part not in versions})


def _with_span_spelt_out(title: str, main: str, statements: Sequence[Statement]) -> tuple[str, str]:
    """`XY22-210` is a span where the specifications name both XY22 and XY210."""
    if span := re.fullmatch(r"(.*?[A-Z])(\d+)-(\d+)", main):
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
    printed = _distinct((*(own.name for own in listings), *(option.part for option in options)))
    titled = _spanned(said, printed) or [main]
    naming = _Naming(statements, _distinct((main, *titled)), said.spans, printed, vocabulary)
    is_series = "family" in vocabulary["options"].found(title)
    named, housed = naming.at(*Place), {listing.name for listing in listings if listing.packages}
    stems = _distinct((*titled, *(name for name in named if name in housed and "-" not in name)))
    plain_stems = [stem for stem in stems if not any("-" in name[len(stem) :] for name in _longer(stem, named))]
    variants = [name for stem in plain_stems for name in _variants(stem, listings, vocabulary, is_series=is_series)]
    # A number that is sold beside its longer forms is no name for them all.
    variants += (n for n in titled if n in housed and (own := _longer(n, named)) and housed.issuperset(own))
    names = _named_parts(titled, variants, naming, printed, vocabulary) or [main]
    is_named = any(naming.names.values())
    if bearing := bearing_options(titled, statements, options, vocabulary, is_named=is_named):
        beside = [name for name in names if is_named and not any(covers(name, own.part) for own in bearing)]
        parts = [*bearing, *map(Option, beside if len(beside) > len(bearing) else ())]
    else:
        by_name = {plain_name(option.part): option for option in options}
        parts = [replace(by_name.get(plain_name(name), Option(name)), part=name) for name in names]
    parts = [with_output(part, vocabulary) for part in parts]
    plain = Resolver([part.part for part in parts], vocabulary)
    traits = _traits(parts, naming, plain)
    resolver = Resolver(plain.parts, vocabulary, traits) if traits else plain
    columns = {text for (place, text), label in naming.labels.items() if place is Place.COLUMN and label.alone}
    idle = {text for text in columns if len(resolver.resolve(text, Place.COLUMN).parts or ()) == len(parts)}
    return Subject(parts, resolver, traits, frozenset(idle), dict(_narrower(parts, naming, resolver)))
