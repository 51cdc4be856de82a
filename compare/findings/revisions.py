"""What changed between two revisions of one datasheet."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from itertools import pairwise

from ...schema.conditions import conditions_differ
from ...schema.model import Package, Parameter, ParameterSet, Source
from ...schema.naming import fold
from ...schema.packages import same_package
from ..alternates.pairing import paired
from ..fit.pins import pin_differences
from ..requirement.profile import profiles
from ..requirement.text import conditions_text, limits_text, row_label, same_values
from ..words import Words

_REWORDED = 0.8
_ALIKE = 0.9  # Where neither names a maker, revisions are known by printing this share of their rows alike.


@dataclass(frozen=True, slots=True, kw_only=True)
class Change:
    """One change, and every part that it applies to.

    `kind` is `value`, `conditions`, `row_added`, `row_removed` or `package`.
    """

    kind: str
    label: str
    old: str
    new: str
    parts: tuple[str, ...]


@dataclass(frozen=True, slots=True, kw_only=True)
class Revision:
    """Two revisions, in the order given. `compared` names the parts whose values were set against each other."""

    old: Source
    new: Source
    added: tuple[str, ...]
    removed: tuple[str, ...]
    compared: tuple[str, ...]
    changes: tuple[Change, ...]


def _by_datasheet(sets: Sequence[ParameterSet]) -> list[list[ParameterSet]]:
    groups = defaultdict(list)
    for parameter_set in sets:
        groups[parameter_set.source.sha256].append(parameter_set)
    return list(groups.values())


def _covered(parameter_set: ParameterSet) -> tuple[str, ...]:
    return parameter_set.source.parts or (parameter_set.part,)


def _stands_for(family: ParameterSet, other: ParameterSet) -> bool:
    """One revision may name only `XY100x` where the other lists the ordering codes."""
    return not family.source.parts and family.part.endswith("x") and other.part.startswith(family.part.rstrip("x"))


def _are_revisions(old: ParameterSet, new: ParameterSet) -> bool:
    """Datasheets of one maker that share a part. Another maker's part of the same name is no revision."""
    if not (set(_covered(old)) & set(_covered(new)) or _stands_for(old, new) or _stands_for(new, old)):
        return False
    if old.manufacturer and new.manufacturer:
        makers = sorted((fold(old.manufacturer), fold(new.manufacturer)), key=len)
        return makers[1].startswith(makers[0])
    ours, theirs = ({(row.name, row.symbol) for row in s.parameters} for s in (old, new))
    return not (old.manufacturer or new.manufacturer) and len(ours & theirs) >= _ALIKE * min(len(ours), len(theirs))


def revisions(sets: Sequence[ParameterSet], words: Words) -> list[Revision]:
    """Each step from one revision to the next among the datasheets of `sets`."""
    chains: list[list[list[ParameterSet]]] = []
    for group in _by_datasheet(sets):
        chain = next((chain for chain in chains if _are_revisions(chain[-1][0], group[0])), None)
        if chain is None:
            chains.append([group])
        else:
            chain.append(group)
    return [_revision(old, new, words) for chain in chains for old, new in pairwise(chain)]


def _revision(old: list[ParameterSet], new: list[ParameterSet], words: Words) -> Revision:
    listed = not (_stands_for(old[0], new[0]) or _stands_for(new[0], old[0]))
    before, after = (_covered(old[0]), _covered(new[0])) if listed else ((), ())
    newer = {parameter_set.part: parameter_set for parameter_set in new}
    common = {s.part: s for s in old if s.part in newer}
    found: dict[tuple[str, str, str, str], dict[str, None]] = defaultdict(dict)
    for part, parameter_set in common.items():
        for change in _changes(parameter_set, newer[part], words):
            found[change][part] = None
    return Revision(
        old=old[0].source,
        new=new[0].source,
        added=tuple(part for part in after if part not in before),
        removed=tuple(part for part in before if part not in after),
        compared=tuple(common),
        changes=tuple(
            Change(kind=kind, label=label, old=was, new=now, parts=tuple(parts))
            for (kind, label, was, now), parts in found.items()
        ),
    )


def _changes(old: ParameterSet, new: ParameterSet, words: Words) -> Iterator[tuple[str, str, str, str]]:
    before, after = profiles([old, new])
    pairs, added = paired(before.entries, after.entries)
    for ours, theirs in pairs:
        a = ours.parameter
        if theirs is None:
            # A row that was only reworded has changed nothing.
            theirs = next((e for e in added if _reworded(a, e.parameter)), None)
            if theirs is None:
                yield "row_removed", row_label(ours, before, words), limits_text(a), ""
                continue
            added.remove(theirs)
        b = theirs.parameter
        if a.unit != b.unit or not same_values(a, b):
            yield "value", row_label(ours, before, words), limits_text(a), limits_text(b)
        if conditions_differ(a, b):
            yield "conditions", row_label(ours, before, words), conditions_text(a), conditions_text(b)
    for entry in added:
        yield "row_added", row_label(entry, after, words), "", limits_text(entry.parameter)
    gone, come = _unmatched(old.packages, new.packages), _unmatched(new.packages, old.packages)
    if gone or come:
        yield "package", words("label.package"), words.join(gone), words.join(come)


def _reworded(a: Parameter, b: Parameter) -> bool:
    if (a.section, a.unit) != (b.section, b.unit) or not same_values(a, b):
        return False
    same_symbol = a.symbol is not None and a.symbol == b.symbol
    return same_symbol or SequenceMatcher(None, fold(a.name), fold(b.name)).ratio() >= _REWORDED


def _unmatched(packages: Sequence[Package], others: Sequence[Package]) -> list[str]:
    """The packages, with their pins, that `others` does not have."""
    return [
        " ".join([package.name or "?", *(f"{pin.number}={pin.name}" for pin in package.pins)])
        for package in packages
        if not any(
            (package.name == other.name or same_package(package.name, other.name))
            and not pin_differences(package, other)
            for other in others
        )
    ]


def columns_for(sets: Sequence[ParameterSet], found: Sequence[Revision]) -> list[ParameterSet]:
    """The sets to show. Whole revisions of one family are shown by one part: the first that changed, if any did."""
    groups = _by_datasheet(sets)
    whole = all(len(group) == len(_covered(group[0])) for group in groups)
    if not (found and whole and len(found) == len(groups) - 1):
        return list(sets)
    changed = [part for revision in found for change in revision.changes for part in change.parts]
    for part in (*changed, *found[0].compared):
        chosen = [s for s in sets if s.part == part]
        if len(chosen) == len(groups):
            return chosen
    return [group[0] for group in groups]
