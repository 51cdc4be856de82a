"""The one resolver: given a datasheet's parts, for which of them is a label?

A label is any text that may name parts: a caption, a band, a column's head, a cell, a footnote, a clause.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from ...notation.part_numbers import part_numbers
from ...notation.text import fold
from ...notation.vocabulary import Vocabulary
from ...values.statements import Place
from .labels import Label, Mention, read_label
from .numbers import are_kin, closeness, has_grade, named, shortens, stem_and_suffix, within

_BY_TRAIT = 1  # Of closeness: a trait names a part less closely than any number does.


@dataclass(frozen=True, slots=True, eq=False)
class Reach:
    """The answer for one label: some parts, all of them, or unknown.

    `parts` has how closely each is named, and is None where the label narrows nothing. Where it is for some parts,
    but which cannot be told, `unknown` has what it calls them.
    """

    parts: Mapping[str, int] | None = None
    unknown: str = ""


ALL = Reach()


class Resolver:
    """Knows the parts, and the `traits` that tell them apart: words such as `NPN`, folded, each with its parts.

    `aliases` are other names for some of them, such as `XY100-3.3` for the numbers that are listed with 3.3 V.
    """

    def __init__(
        self,
        parts: Sequence[str],
        vocabulary: Vocabulary,
        traits: Mapping[str, Collection[str]] | None = None,
        aliases: Mapping[str, Collection[str]] | None = None,
    ) -> None:
        self.parts, self._vocabulary, self._traits = tuple(parts), vocabulary, traits or {}
        self._answers: dict[tuple[str, Place], Reach] = {}
        self._aliases = {
            name: {part: closeness(name) for part in own if part in self.parts} for name, own in (aliases or {}).items()
        }
        self._short = {part for part in self.parts if not part_numbers(part)} if self.parts[1:] else set()
        self._named = dict(self._aliases)

    def resolve(self, text: str, place: Place = Place.ROW) -> Reach:
        """The parts that `text` is for."""
        if (text, place) not in self._answers:
            reach = self._reach(read_label(text, place, self._vocabulary), place)
            self._answers[text, place] = self._by_spelling(text) if reach is ALL and place is Place.ROW else reach
        return self._answers[text, place]

    def named(self, name: str) -> Mapping[str, int]:
        """The parts that one number stands for, each with how closely it names them."""
        if name not in self._named:
            self._named[name] = named(name, self.parts)
        return self._named[name]

    def _by_spelling(self, text: str) -> Reach:
        """A number too short to be known by its shape, such as `X1A`, is known once it is a part."""
        words = () if "=" in text or not self._short else text.split()
        return Reach(own) if (own := {word: closeness(word) for word in words if word in self._short}) else ALL

    def _by_code(self, code: str) -> Mapping[str, int]:
        aliased = (part for name, own in self._aliases.items() if shortens(code, name) for part in own)
        return dict.fromkeys((*(part for part in self.parts if shortens(code, part)), *aliased), closeness(code))

    def _mentioned(self, mention: Mention) -> dict[str, int]:
        found: dict[str, int] = {}
        spans = (dict.fromkeys(within(a, b, self.parts), closeness(a)) for a, b in mention.spans)
        for own in (*spans, *map(self.named, mention.names), *map(self._by_code, mention.codes)):
            found |= {part: close for part, close in own.items() if close > found.get(part, 0)}
        among = found if found or mention.names else self.parts
        graded = ((part, grade) for part in among for grade in mention.grades if has_grade(part, grade))
        return {part: closeness(stem_and_suffix(part)[0] + grade) + 1 for part, grade in graded} or found

    def _unknown(self, mention: Mention, label: Label, place: Place) -> str:
        """What to call parts that none is known for. Other products, pins and standards are no parts of these."""
        if names := [name for name in mention.names if label.firm or any(are_kin(name, p) for p in self.parts)]:
            return ", ".join(names)
        if mention.grades and not any("package" in self._vocabulary["scope"].found(word) for word in label.words):
            return f"grade {' or '.join(mention.grades)}"
        if place is Place.COLUMN:
            return " ".join(code for code in mention.codes if len(self.parts) > 1 or not code[0].isalpha())
        alike = (code for code in mention.codes for part in self.parts if code[:2] == part[:2] or are_kin(code, part))
        return " ".join(dict.fromkeys(alike))

    def _reach(self, label: Label, place: Place) -> Reach:
        found = self._mentioned(label.wants) if label.wants else {}
        if not found:
            first, *others = [set(own) for word in label.words if (own := self._traits.get(fold(word)))] or [set()]
            found = dict.fromkeys(sorted(first.union(*filter(first.isdisjoint, others))), _BY_TRAIT)  # `DPAK, TO-220`
        unknown = "" if found else self._unknown(label.wants, label, place)
        if label.excepts:
            if not (excepted := self._mentioned(label.excepts)) and not found:
                return Reach(unknown=f"all but {self._unknown(label.excepts, label, place)}")
            # XY100A stays where it is wanted by name and only XY100 is excepted.
            among = found or dict.fromkeys(self.parts, 0)
            by_name = bool(label.excepts.names)
            return Reach(
                {p: c for p, c in among.items() if p not in excepted or (by_name and c > excepted[p])}, unknown
            )
        return Reach(found or None, unknown) if found or unknown else ALL
