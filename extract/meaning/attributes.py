"""What a datasheet says of its parts in words, such as the polarity. The device class lists the phrases."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from itertools import combinations, product
from typing import NamedTuple

from ...schema.alternate_rules import Setting
from ...schema.attributes import OPTIONAL, Place, Rule, ValueSpec
from ...schema.conditions import setting_of
from ...schema.device_classes import DeviceClass
from ...schema.model import Attribute, Origin, Parameter
from ..notation.text import fold
from ..parts.resolver import Resolver
from ..tables import Tables
from ..values.statements import Place as Where
from .availability import BOTH, denies_something, said_between
from .concepts import statements
from .passages import Passage, Passages
from .phrases import Hit, find, mentions

_SENTENCE_END = re.compile(r"[。•]|(?<!\btyp)(?<!\bpin)(?<!\bmax)(?<!\bmin)\. (?!active)")
_CLAUSE_END = re.compile(r";|(?<=\))|, and (?=the )")
_IS_PART = re.compile(r" is (?:the )?([a-z\d-]+)")
_LONGEST_ROW = 600  # Characters; a longer one is a page of graphs in their frames.
_AT_THE_RAIL, _LARGEST_DISTANCE = 0.1, 0.5  # V
_FIGURE = "#"  # The group of the phrases whose value is a number; no value has this name.
_UNLIKE = ""  # The group of the phrases that only look like a value's: `single supply`.


class _Said(NamedTuple):
    """One value that a passage states, and the parts that its clause names."""

    value: str
    passage: Passage
    parts: Mapping[str, int]
    inferred: bool = False


def _clause(sentence: str, hit: Hit) -> str:
    ends = [match.end() for match in _CLAUSE_END.finditer(sentence)]
    start = max((end for end in ends if end <= hit.start), default=0)
    return sentence[start : min((end for end in ends if end >= hit.end), default=None)]


def _letters(part: str) -> str:
    """The letters that end a part's number."""
    return re.split(r"\d", part)[-1]


def _without(sentence: str, hits: Sequence[Hit]) -> str:
    for hit in reversed(hits):
        sentence = f"{sentence[: hit.start]};{sentence[hit.end :]}"
    return sentence


class _Wording:
    """What one datasheet says of one attribute."""

    def __init__(self, name: str, device: DeviceClass, passages: Passages, resolver: Resolver) -> None:
        spec, self._device = device.attributes[name], device
        self.name, self.spec, self._passages, self._resolver = name, spec, passages, resolver
        self._places = spec.where or (Place.OPENING,)
        texts = [passage.text for passage in passages[Place.OPENING]]
        possible = {
            v: meant
            for v, meant in spec.values.items()
            if not (meant.never and any(mentions(meant.never, t) for t in texts))
        }
        words = {value: meant.words for value, meant in possible.items()}
        words |= {_FIGURE: spec.figures, _UNLIKE: spec.unlike}
        self._words = {group: own for group, own in words.items() if own}
        rules = {_FIGURE: spec.rules} | {value: meant.rules for value, meant in possible.items()}
        self._rules = [(group, Rule.of(text)) for group, texts in rules.items() for text in texts]
        self._said: dict[tuple[Place, bool], list[_Said]] = {}

    def _values(self, sentence: str, hit: Hit) -> list[str]:
        """What a phrase comes to once the denials around it and within it are counted."""
        if hit.group in (_FIGURE, _UNLIKE):
            unit, phrase = fold(self.spec.unit), sentence[hit.start : hit.end]
            milli = unit and re.search(rf"{hit.number} ?m{unit}", phrase)
            return [self.spec.value_of(float(hit.number) / (1000 if milli else 1))] if hit.group and hit.number else []
        meant = self.spec.values[hit.group]
        asks = sentence[hit.end - 1] == ":"  # A row's name, whose answer follows.
        answers = said_between(sentence[: hit.start], sentence[hit.end :] if meant.denied else "")
        if answers == BOTH:
            return [OPTIONAL]
        if asks and not answers:
            return []
        if (False in answers) != any(map(denies_something, hit.filled)):
            return [meant.denied] if meant.denied else []
        return [hit.group]

    def _hits(self, sentence: str) -> list[Hit]:
        """A phrase that the sentence rules out hides only those within it: `synchronous` in `non-synchronous`."""
        hits, values = find(self._words, sentence), self.spec.values
        rest = _without(sentence, [hit for hit in hits if hit.group == _UNLIKE])
        out = [hit for hit in hits if hit.group in values and mentions(values[hit.group].unless, rest)]
        if not out:
            return hits
        left = {g: own for g, own in self._words.items() if g not in values or not mentions(values[g].unless, rest)}
        return [h for h in find(left, sentence) if not any(o.start <= h.start and h.end <= o.end for o in out)]

    def _in(self, passage: Passage) -> Iterator[_Said]:
        if self.spec.about and not mentions(self.spec.about, passage.context):
            return
        for sentence in _SENTENCE_END.split(passage.text):
            hits = [] if mentions(self.spec.unless, sentence) else self._hits(sentence)
            if mentions(self.spec.mixed, _without(sentence, [hit for hit in hits if hit.group == _UNLIKE])):
                yield _Said(OPTIONAL, passage, {})
            for hit in hits:
                yield from (_Said(v, passage, self._whose(passage, sentence, hit)) for v in self._values(sentence, hit))
                yield from self._of_sibling(passage, sentence, hit) if hit.group == _UNLIKE else ()

    def _of_sibling(self, passage: Passage, sentence: str, hit: Hit) -> Iterator[_Said]:
        """`The complementary PNP type is XY101` is of another product, unless that is one of the parts."""
        named = _IS_PART.match(sentence, hit.end)
        if named and self._resolver.parts[1:] and (name := named[1].upper()) in self._resolver.parts:
            values = {group: own for group, own in self._words.items() if group in self.spec.values}
            for own in find(values, sentence[hit.start : hit.end]):
                yield _Said(own.group, passage, self._resolver.named(name))

    def _inferred(self, passage: Passage) -> Iterator[_Said]:
        """What the rules make of a passage. A row or a heading says what its sentences are about."""
        if passage.in_table and (passage.text.rstrip().endswith(":") or len(passage.text) > _LONGEST_ROW):
            return  # A title across a table states nothing.
        sentences, values = _SENTENCE_END.split(passage.text), self.spec.values
        heading = passage.context.removesuffix(passage.text)
        for index, sentence in enumerate(sentences):
            before = " ".join((heading, *sentences[0 if passage.in_table else max(index - 1, 0) : index]))
            for hit, denied in statements(self._rules, self._device.concepts, sentence, before):
                meant = values.get(hit.group, ValueSpec())
                if mentions((*self.spec.unless, *meant.unless), sentence):
                    continue
                plain = meant.denied if denied else hit.group
                for value in filter(None, self._values(sentence, hit) if hit.group == _FIGURE else [plain]):
                    yield _Said(value, passage, self._whose(passage, sentence, hit), inferred=True)

    def _whose(self, passage: Passage, sentence: str, hit: Hit) -> Mapping[str, int]:
        if passage.part:
            return self._resolver.named(passage.part)
        return self._resolver.resolve(_clause(sentence, hit).upper(), Where.PROSE).parts or {}

    @cached_property
    def _lines(self) -> dict[str, list[_Said]]:
        """What each part's line of a product list says: the line that names it most closely."""
        if Place.TABLES not in self._places:
            return {}
        listed = [one for one in self.said(Place.TABLES) if one.passage.part]
        worded = {one.passage for one in listed}
        cells = (cell for cell in self._open_to_rules(Place.TABLES) if cell.part and cell not in worded)
        listed += [one for cell in cells for one in self._inferred(cell)]
        closest: dict[str, int] = {}
        for name in self._passages.listed if listed else ():
            closest |= {part: own for part, own in self._resolver.named(name).items() if own > closest.get(part, 0)}
        lines = defaultdict(list)
        for one in listed:
            for part in (part for part, own in one.parts.items() if own == closest[part]):
                lines[part].append(one)
        return lines

    def _worded(self, place: Place) -> list[Passage]:
        """The passages that have one of the phrases at all."""
        if not self._words:
            return []
        phrases = tuple(phrase for own in (*self._words.values(), self.spec.mixed) for phrase in own)
        return self._passages.among(place, self._passages.having(place, phrases))

    def _open_to_rules(self, place: Place) -> list[Passage]:
        """The passages that have all the concepts of one of the rules."""
        found: set[int] = set()
        for _, rule in self._rules:
            first, *others = (self._passages.having(place, self._device.concepts[name]) for name in rule.together)
            found |= first.intersection(*others)
        return self._passages.among(place, found)

    def said(self, place: Place, *, by_rules: bool = False) -> list[_Said]:
        if (place, by_rules) not in self._said:
            read = self._inferred if by_rules else self._in
            passages = self._open_to_rules(place) if by_rules else self._worded(place)
            self._said[place, by_rules] = [one for passage in passages for one in read(passage)]
        return self._said[place, by_rules]

    def _distinct(self, said: Sequence[_Said]) -> list[_Said]:
        """One for each value. `Dual` says nothing beside `common cathode`."""
        vaguer = {self.spec.vaguer(one.value) for one in said}
        return list({one.value: one for one in reversed(said) if one.value not in vaguer}.values())[::-1]

    def _sets_parts_apart(self, said: Sequence[_Said]) -> bool:
        """Whether parts are named with unlike values, as in `XY100 (NPN)` and `XY101 (PNP)`."""
        named = self._distinct([one for one in said if one.parts])
        return any(a.parts.keys().isdisjoint(b.parts) for a, b in combinations(named, 2))

    def _general(self, keys: set[str | None]) -> tuple[list[_Said], bool]:
        """What the first place to speak says, and whether the datasheet covers parts of several values.

        A term of the trade, wherever it stands, goes before what the rules infer.
        """
        ruled_out = {value for value, meant in self.spec.values.items() if keys.intersection(meant.lacks)}
        for by_rules, place in product((False, True), self._places):
            said = [s for s in self.said(place, by_rules=by_rules) if not s.passage.part and s.value not in ruled_out]
            if said:
                # The title's word counts, since a later one may be about another product, or only more exact.
                first = [one for one in said if one.passage is said[0].passage or self.spec.must_agree]
                exact = [one for one in said if self.spec.vaguer(one.value) == first[0].value]
                if not exact and first[0].value == self.spec.figures_kind_of:
                    inferred = (one for other in self._places for one in self.said(other, by_rules=True))
                    exact = [one for one in inferred if self.spec.vaguer(one.value) == first[0].value][:1]
                leading = self._distinct([*first, *exact])
                is_mixed = len(leading) > 1 or any(one.value == OPTIONAL for one in said)
                return [*leading, *said], is_mixed or self._sets_parts_apart(said)
        return [], False

    def _by_suffix(self, part: str) -> str | None:
        return next(
            (v for v, meant in self.spec.values.items() if meant.suffix and re.search(meant.suffix, part)), None
        )

    @cached_property
    def _suffixes_differ(self) -> bool:
        """Whether the family has parts of several values, whatever its opening says."""
        return len({*map(self._by_suffix, self._resolver.parts)} - {None}) > 1

    @cached_property
    def tells_parts_apart(self) -> bool:
        return self._suffixes_differ or self._general(set())[1]

    def _attribute(self, said: _Said, value: str | None = None) -> Attribute:
        origin = Origin.TABLE if said.passage.in_table else Origin.PROSE
        return Attribute(self.name, value or said.value, said.passage.location.evidence(), origin)

    def _of_one(self, said: Sequence[_Said]) -> Attribute:
        first, *others = self._distinct(said)
        return self._attribute(first, OPTIONAL if others else None)

    def of(self, part: str, rows: Sequence[Parameter]) -> Attribute | None:
        """What is stated of the part; but its number decides within a mixed family, or alone by a convention."""
        if (marked := self._by_suffix(part)) is None:
            return self._stated(part, rows)
        by_number = Attribute(self.name, marked, rows[0].evidence if rows else None, Origin.DERIVED)
        if self._suffixes_differ:
            return by_number
        if stated := self._stated(part, rows):
            return by_number if stated.value == OPTIONAL else stated
        return by_number if self.spec.values[marked].suffix_suffices else None

    def _stated(self, part: str, rows: Sequence[Parameter]) -> Attribute | None:
        """The part's line of a product list decides; else a clause that names it; else what is said of all."""
        if lines := self._lines.get(part):
            return self._of_one(lines)
        said, mixed = self._general({row.key for row in rows})
        if mixed:
            closest = max(one.parts.get(part, 0) for one in said)
            own = [one for one in said if closest and one.parts.get(part) == closest]
            found = self._of_one(own) if own else self._attribute(said[0], OPTIONAL)
            if not self.spec.signed_keys or found.value != OPTIONAL:
                return found
            signed = self._by_sign((), rows)
            return signed if signed and self.spec.values[signed.value].sign < 0 else None
        if self.spec.signed_keys:
            return self._by_sign(said, rows)
        if self.spec.silence and said and all(one.parts and part not in one.parts for one in said):
            return None  # Only other parts are said to have it.
        if said and not said[0].inferred:
            # The title is of its own suffix. Where other values are named too, another suffix may mean one of them.
            is_other = _letters(part) != _letters(self._resolver.parts[0]) and len(self._distinct(said)) > 1
            return self._attribute(said[0], OPTIONAL if is_other and Place.PROSE not in self._places else None)
        return self._by_rows(rows) or (self._attribute(said[0]) if said else None)

    def _by_rows(self, rows: Sequence[Parameter]) -> Attribute | None:
        """Where no word says it, a row may: only an output that is open has a leakage."""
        shown = (
            (value, row)
            for value, meant in self.spec.values.items()
            for row in (rows if meant.has or meant.swing_rows else ())
            if row.key in meant.has or (mentions(meant.swing_rows, fold(row.name)) and self._reaches_rail(row))
        )
        return next((Attribute(self.name, value, row.evidence, Origin.TABLE) for value, row in shown), None)

    def _reaches_rail(self, row: Parameter) -> bool:
        """Whether the row, as a distance from the rails or as a level, brings an output close to its supply."""
        figures = [value for value in row.values if value is not None]
        if row.unit != "V" or row.needs_review or not figures or min(figures) < 0:
            return False
        if max(figures) < _LARGEST_DISTANCE:
            return min(figures) <= _AT_THE_RAIL and mentions(self._device.concepts["distance"], fold(row.name))
        supply = setting_of("; ".join(row.conditions), self._device.compare.settings.get("supply", Setting("V")))
        return 0 <= (supply or 0) - max(figures) <= _AT_THE_RAIL

    def _by_sign(self, said: Sequence[_Said], parameters: Sequence[Parameter]) -> Attribute | None:
        """Negative ratings settle a polarity. Positive ones say less, as some makers print no minus signs."""
        rows = [row for row in parameters if row.key in self.spec.signed_keys and row.has_value]
        negative = [row for row in rows if all(value < 0 for value in row.values if value is not None)]
        sign = 0 if 0 < len(negative) < len(rows) or not rows else -1 if negative else 1
        by_sign = next((value for value, meant in self.spec.values.items() if sign and meant.sign == sign), None)
        if not said:
            shown = by_sign and (sign < 0 or self.spec.values[by_sign].goes_unsaid)
            return Attribute(self.name, by_sign, rows[0].evidence) if by_sign and shown else None
        one = next((one for one in said if sign < 0 and one.value == by_sign), said[0])
        return None if negative and self.spec.values[one.value].sign > 0 else self._attribute(one)

    def named_by(self, condition: str) -> str | None:
        """The value that is all of a row's condition."""
        text = fold(condition).strip("() ")
        return next((hit.group for hit in find(self._words, text) if hit.end - hit.start == len(text)), None)


class Attributes:
    """The attributes of a datasheet's parts."""

    def __init__(self, device: DeviceClass, tables: Tables, resolver: Resolver) -> None:
        passages = Passages(tables)
        self._wordings = [_Wording(name, device, passages, resolver) for name in device.attributes]

    def of(self, part: str, parameters: Sequence[Parameter]) -> tuple[Attribute, ...]:
        """The attributes of the part with these rows."""
        return tuple(filter(None, (wording.of(part, parameters) for wording in self._wordings)))

    def own_rows(self, parameters: Sequence[Parameter], attributes: Sequence[Attribute]) -> list[Parameter]:
        """Without the rows whose condition is another value: those marked `PNP`, for the NPN part of a pair."""
        stated = {attribute.name: attribute.value for attribute in attributes}
        rows = list(parameters)
        for wording in self._wordings:
            if wording.spec.signed_keys and wording.tells_parts_apart and (own := stated.get(wording.name)):
                rows = [row for row in rows if {*map(wording.named_by, row.conditions)} <= {None, own}]
        return rows
