"""Rows of one part that are for several variants of it, where no scope says that this was seen."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import combinations

from ...schema.model import Doubt, DoubtCode, Origin, Parameter, Scope, Section
from ...schema.packages import find_packages
from ...schema.units import format_limits
from ..notation.vocabulary import Vocabulary
from .placement import Finding

_TIGHT = 0.12  # Of its middle: the width of the limits of a regulated voltage, at most.
_SUPPLY_OR_LOAD = re.compile(r"(?i)^(?:v_?(?:in?|dd|cc)|i_?(?:o|out|l|load)|t_?[acj])$")
_SET_BY = re.compile(r"([A-Za-z][\w\[\]:<>]*) ?=")
_OUTPUT = r"V_?(?:O|OUT|o|out)(?:\(\w+\))?"
_OWN_OUTPUT = re.compile(rf"(?<![-+] )(?<![-+\w]){_OUTPUT} ?[<>≤≥] ?[\d.]+|[\d.]+ ?V? ?[<>≤≥] ?{_OUTPUT}\b(?! ?[-+])")


def _are_set_apart(first: Parameter, second: Parameter) -> bool:
    """Two narrow windows for one voltage that do not meet, with only the supply or the load to explain it."""
    if first.min is None or first.max is None or second.min is None or second.max is None or first.unit != "V":
        return False
    narrow = all(
        0 < high - low < _TIGHT * abs(low + high) / 2
        for low, high in ((first.min, first.max), (second.min, second.max))
    )
    if not narrow or (first.min <= second.max and second.min <= first.max):
        return False
    differing = set(first.conditions) ^ set(second.conditions)
    return all(_SUPPLY_OR_LOAD.match(name) for text in differing for name in _SET_BY.findall(text))


@lru_cache(maxsize=4096)
def _variant_in(text: str, vocabulary: Vocabulary) -> str | None:
    """The words in `text` that are for one grade, version, polarity or range of outputs."""
    if output := _OWN_OUTPUT.search(text):
        return output[0]
    return text if vocabulary["variant_words"].found(text) and not find_packages(text) else None


def _told_apart_by_variant(rows: Sequence[Parameter], vocabulary: Vocabulary) -> str | None:
    """What differs among rows of one quantity, if two or more of them name a variant by it."""
    texts = [{row.name, row.group or "", *row.conditions} for row in rows]
    common = set.intersection(*texts)
    differing = [text for own in texts for text in sorted(own - common)]
    named = [words for text in differing if (words := _variant_in(text, vocabulary))]
    if rows[0].section is Section.ELECTRICAL:  # One part in several packages has a rating for each.
        named += [package for text in differing for package in find_packages(text)]
    return " and ".join(list(dict.fromkeys(named))[:2]) if len(set(named)) > 1 else None


def _is_unresolved(scope: Scope | None, in_family: bool) -> bool:
    """One part may come in two packages. But in a family, the package is often what tells the parts apart."""
    return scope is None or (in_family and bool(scope.packages) and not scope.parts)


def _by_quantity(entries: Iterable[Parameter], in_family: bool) -> list[list[Parameter]]:
    alike: dict[tuple[object, ...], list[Parameter]] = defaultdict(list)
    for entry in entries:
        if entry.origin is Origin.TABLE and entry.has_value and _is_unresolved(entry.scope, in_family):
            alike[entry.symbol or entry.name, entry.section, entry.unit].append(entry)
    return [rows for rows in alike.values() if len(rows) > 1]


def mixed_variants(
    entries: Sequence[Parameter], vocabulary: Vocabulary, *, in_family: bool = False
) -> Iterator[Finding]:
    """Rows of one quantity that cannot all be one part's.

    Where the voltage that a part is made for is given several times over, so is all that depends on it.
    """
    quantities = _by_quantity(entries, in_family)
    regulated = (rows for rows in quantities if "V" in vocabulary["regulated"].found(rows[0].name))
    pairs = (pair for rows in regulated for pair in combinations(rows, 2) if pair[0].name == pair[1].name)
    apart = next((pair for pair in pairs if _are_set_apart(*pair)), None)
    for rows in quantities:
        if apart and rows[0].section is Section.ELECTRICAL:
            both = " and as ".join(format_limits(row.values, row.unit) for row in apart)
            message = f"the set mixes variants: {apart[0].name} is given as {both}; see which rows are this part's"
        elif len({row.values for row in rows}) > 1 and (words := _told_apart_by_variant(rows, vocabulary)):
            message = f"there are rows for {words}; see which is this part's"
        else:
            continue
        yield from ((row, Doubt(DoubtCode.MAY_NOT_APPLY, message)) for row in rows)
