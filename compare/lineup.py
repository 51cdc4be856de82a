"""Setting the rows of several parts side by side."""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache

from ..schema.device_classes import key_label, key_specs
from ..schema.model import Origin, Parameter, Section
from ..schema.naming import fold
from .conditions import condition_numbers, conditions_differ, temperature_text
from .limits import OUTSIDE, Relation, relate
from .profile import Entry, Profile
from .rules import rules
from .stress import Standing, standing, stress_text
from .words import Words

Pair = tuple[Entry, Entry | None]
Signature = Callable[[Entry], Hashable | None]

_fold = lru_cache(maxsize=8192)(fold)


@dataclass(frozen=True, slots=True)
class Value:
    """One part's place in a row. `relation` is None for the reference, and where neither has the row."""

    parameter: Parameter | None
    relation: Relation | None = None
    conditions_differ: bool = False
    through: float | None = None  # The resistance through which a current was worked out from volts.


@dataclass(frozen=True, slots=True, kw_only=True)
class Row:
    """One quantity across all parts, the reference first. `primary` marks the first row of a key or rating.

    `deciding` rows are those that its class is chosen by; `minor` ones are seldom of interest.
    """

    key: str | None
    label: str
    section: Section
    unit: str | None
    primary: bool
    values: tuple[Value, ...]
    deciding: bool = False
    minor: bool = False

    @property
    def differs(self) -> bool:
        """Whether any part's values or test conditions are not the reference's."""
        return any(v.relation not in (None, Relation.SAME) or v.conditions_differ for v in self.values)


def _kind(entry: Entry) -> Hashable:
    """What rows must share to line up at all. A symbol alone never joins a keyed row to another meaning."""
    return entry.topic or entry.parameter.section, entry.parameter.unit


def _test(entry: Entry) -> Hashable:
    return condition_numbers(entry.parameter.conditions), entry.parameter.temperature


def _as_printed(entry: Entry) -> Hashable:
    row = entry.parameter
    return _kind(entry), row.name, row.symbol, row.conditions, row.temperature


def _primary(entry: Entry) -> Hashable | None:
    return entry.topic if entry.primary else None


def _topic_and_test(entry: Entry) -> Hashable | None:
    return (_kind(entry), _test(entry)) if entry.topic else None


def _topic_and_stress(entry: Entry) -> Hashable | None:
    return (_kind(entry), entry.stress) if entry.rule.harsher is not None else None


def _topic_and_temperature(entry: Entry) -> Hashable | None:
    return (_kind(entry), entry.parameter.temperature) if entry.topic else None


def _symbol(entry: Entry) -> Hashable | None:
    symbol = _fold(entry.parameter.symbol or "")
    return (_kind(entry), symbol) if symbol else None


def _name(entry: Entry) -> Hashable | None:
    name = _fold(entry.parameter.name)
    return (_kind(entry), name) if name else None


def _with_test(signature: Signature) -> Signature:
    def signed(entry: Entry) -> Hashable | None:
        plain = signature(entry)
        return (plain, _test(entry)) if plain else None

    return signed


def _with_own_condition(signature: Signature) -> Signature:
    """Rows of one name may differ only in words, such as the pins between which a voltage is taken."""

    def signed(entry: Entry) -> Hashable | None:
        plain, conditions = signature(entry), entry.parameter.conditions
        return (plain, conditions[0].replace(" ", "").upper()) if plain and conditions else None

    return signed


# Each pass pairs what the earlier ones left. True: only where one row on each side has the signature.
_PASSES: tuple[tuple[Signature, bool], ...] = (
    (_as_printed, False),
    (_topic_and_stress, False),
    (_topic_and_test, False),
    (_with_test(_with_own_condition(_name)), False),
    (_with_test(_name), False),
    (_with_test(_symbol), False),
    (_topic_and_temperature, True),
    (_primary, False),
    (_with_own_condition(_name), True),
    (_name, True),
    (_symbol, True),
)
# Where conditions only say how a value is found, the first entries are the ones to compare.
_FIRST_ENTRIES_FIRST = ((_primary, False), *_PASSES)


@lru_cache(maxsize=8192)
def _english_words(name: str) -> frozenset[str]:
    return frozenset(word[:5] for word in re.findall(r"[a-z]{4,}", name.lower()))


def _names_agree(a: Entry, b: Entry) -> bool:
    """Makers use one symbol for different things: two English names must share half their words."""
    ours, theirs = _english_words(a.parameter.name), _english_words(b.parameter.name)
    return bool(a.topic) or 2 * len(ours & theirs) >= min(len(ours), len(theirs))


def _grouped(entries: Sequence[Entry], indices: Sequence[int], signature: Signature) -> dict[Hashable, list[int]]:
    groups = defaultdict(list)
    for index in indices:
        if (signed := signature(entries[index])) is not None:
            groups[signed].append(index)
    return groups


def match(ours: Sequence[Entry], theirs: Sequence[Entry], *, firsts: bool) -> tuple[list[Pair], list[Entry]]:
    """Each of our entries with its counterpart, and those of theirs that are left. `firsts`: whatever their tests."""
    paired: dict[int, int] = {}
    free_ours, free_theirs = list(range(len(ours))), list(range(len(theirs)))
    for signature, unique in _FIRST_ENTRIES_FIRST if firsts else _PASSES:
        if not (free_ours and free_theirs):
            break
        offered = _grouped(theirs, free_theirs, signature)
        for signed, wanting in _grouped(ours, free_ours, signature).items():
            found = offered.get(signed, [])
            if not unique or len(wanting) == len(found) == 1:
                paired.update((a, b) for a, b in zip(wanting, found, strict=False) if _names_agree(ours[a], theirs[b]))
        taken = set(paired.values())
        free_ours = [index for index in free_ours if index not in paired]
        free_theirs = [index for index in free_theirs if index not in taken]
    pairs = [(entry, theirs[paired[index]] if index in paired else None) for index, entry in enumerate(ours)]
    return pairs, [theirs[index] for index in free_theirs]


def relation_of(reference: Entry, candidate: Entry) -> Relation:
    """How the candidate's entry stands to the reference's. A limit under easier conditions shows nothing good."""
    relation = relate(reference.judged, candidate.judged, reference.goal)
    if reference.rule.harsher is None or relation in OUTSIDE:
        return relation
    tested = standing(reference.stress, candidate.stress, reference.rule)
    return relation if tested in (Standing.SAME, Standing.HARSHER) else Relation.UNKNOWN


def label_of(entry: Entry, words: Words, device_class: str | None = None) -> str:
    """What the report calls an entry."""
    row = entry.parameter
    if entry.topic is None:
        return row.name or row.symbol or words("label.unnamed")
    label = key_label(row.key, words.language, device_class) if row.key else words.get(f"rating.{entry.topic}")
    label = label or row.name
    if entry.primary and not entry.rule.harsher:
        return label
    ranged = row.temperature and row.temperature[0] != row.temperature[1]
    detail = temperature_text(row.temperature) if row.temperature and ranged else next(iter(row.conditions), "")
    if entry.rule.harsher:
        detail = stress_text(entry.stress) or ("" if entry.primary else detail)
        return f"{label} ({detail})" if detail else label
    return f"{label} ({detail or row.symbol})" if detail or row.symbol else label


@cache
def _topic_places(first: tuple[str, ...], class_name: str | None) -> dict[str | None, int]:
    topics = dict.fromkeys((*first, *key_specs(class_name), *rules().ratings))
    return {topic: place for place, topic in enumerate(topics)}


def topic_order(part: Profile) -> Callable[[Entry], int]:
    """The order for the part's class: its deciding keys, its other keys, the common ratings, then the rest."""
    places = _topic_places(part.rules.deciding, part.parameter_set.device_class)
    return lambda entry: places.get(entry.topic, len(places))


def line_up(parts: Sequence[Profile], words: Words) -> list[Row]:
    """The rows of all parts. Each meets the reference first, so that no third part can change a pairing."""
    reference = parts[0]
    slots: list[dict[int, Entry]] = [{0: entry} for entry in reference.entries]
    others: list[dict[int, Entry]] = []
    for column, part in enumerate(parts[1:], 1):
        left = list(part.entries)
        for group in (slots, others):
            pairs, left = match([_head(slot) for slot in group], left, firsts=reference.rules.conditions_are_method)
            for slot, (_, entry) in zip(group, pairs, strict=True):
                if entry:
                    slot[column] = entry
        others += [{column: entry} for entry in left]
    sections, order = list(Section), topic_order(reference)

    def place(slot: dict[int, Entry]) -> tuple[int, int, bool]:
        head = _head(slot)
        section = -1 if _decides(head, reference) else sections.index(head.parameter.section)
        return section, order(head), not head.primary

    return [_row(slot, parts, words) for slot in sorted(slots + others, key=place) if not _repeats(slot)]


def _decides(entry: Entry, reference: Profile) -> bool:
    return entry.topic in reference.rules.deciding and (entry.primary or not reference.rules.conditions_are_method)


def _repeats(slot: dict[int, Entry]) -> bool:
    """A hysteresis that no datasheet prints only repeats the rows of its thresholds."""
    return all(e.rule.repeats and e.parameter.origin is Origin.DERIVED for e in slot.values())


def _head(slot: dict[int, Entry]) -> Entry:
    return next(iter(slot.values()))


def _row(slot: dict[int, Entry], parts: Sequence[Profile], words: Words) -> Row:
    head, reference = _head(slot), slot.get(0)
    first = Value(reference.parameter, through=reference.through) if reference else Value(None)
    return Row(
        key=head.parameter.key,
        label=label_of(head, words, parts[next(iter(slot))].parameter_set.device_class),
        section=head.parameter.section,
        unit=head.parameter.unit,
        primary=head.primary,
        values=(first, *(_value(reference, slot.get(column)) for column in range(1, len(parts)))),
        deciding=_decides(head, parts[0]),
        minor=head.rule.minor,
    )


def _value(reference: Entry | None, entry: Entry | None) -> Value:
    if entry is None:
        return Value(None, Relation.MISSING if reference else None)
    if reference is None:
        return Value(entry.parameter, Relation.EXTRA, through=entry.through)
    differ = conditions_differ(reference.parameter, entry.parameter)
    return Value(entry.parameter, relation_of(reference, entry), differ, entry.through)
