"""Rows that were given to a part although the page ties them to one variant, and no scope says that this was seen."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import combinations

from ...schema.model import Doubt, DoubtCode, Origin, Parameter, Scope, Section
from ...schema.packages import find_packages
from ...schema.units import format_limits
from ..notation.vocabulary import Vocabulary
from .family import Family, covers
from .landmarks import Header
from .ledger import Account
from .placement import Finding

_CAPTION_LINES = 3.5  # Line heights above a header in which its caption stands.
_RUNNING_HEAD = 0.09  # Of the page's height: a part number higher up is the running head's.
_TIGHT = 0.12  # Of its middle: the width of the limits of a regulated voltage, at most.
_SUPPLY_OR_LOAD = re.compile(r"(?i)^(?:v_?(?:in?|dd|cc)|i_?(?:o|out|l|load)|t_?[acj])$")
_RANGE_OF_PARTS = re.compile(r"\d\w* ?(?:~|-|to|thru|through|至|到) ?\d?[A-Z]{1,6}\d")
_SET_BY = re.compile(r"([A-Za-z][\w\[\]:<>]*) ?=")
_OUTPUT = r"V_?(?:O|OUT|o|out)(?:\(\w+\))?"
_OWN_OUTPUT = re.compile(rf"(?<![-+] )(?<![-+\w]){_OUTPUT} ?[<>≤≥] ?[\d.]+|[\d.]+ ?V? ?[<>≤≥] ?{_OUTPUT}\b(?! ?[-+])")
_CODE = re.compile(r"(?=.*\d)[A-Z\d][A-Za-z\d]*[A-Z][A-Za-z\d]*(?:[-/,] ?[A-Z\d]+)*")
_FAMILY_MARK = re.compile(r"^\d?\D+\d")


def _own_words(entry: Parameter) -> str:
    return " ; ".join((entry.name, entry.symbol or "", entry.group or "", *entry.conditions))


def _caption(header: Header, account: Account) -> str:
    """The title or the numbered caption right above a header."""
    page, height = account.surface.page, header.headings[0].phrase.height
    top = max(header.top - _CAPTION_LINES * height, _RUNNING_HEAD * page.height if page else 0.0)
    above = [phrase for phrase in account.surface.between(top, header.top) if phrase.x0 < header.headings[0].phrase.x1]
    is_caption = {p.line for p in (*account.landmarks.captions, *(title.phrase for title in account.landmarks.titles))}
    return " ; ".join(phrase.text for phrase in above if phrase.line in is_caption)


def parts_named(accounts: Sequence[Account], family: Family) -> Iterator[tuple[Parameter, str]]:
    """Each entry whose row names parts, with those words. For one without a scope, its name and caption count too."""
    for account in accounts:
        captions: dict[int, str] = {}
        for row in account.rows:
            header = account.landmarks.header_over(row.values[0][0]) if row.values else None
            if header and id(header) not in captions:
                captions[id(header)] = _caption(header, account)
            printed = " ; ".join(phrase.text for phrase in row.phrases if not phrase.shape.plain)
            for entry in row.entries:
                unscoped = (_own_words(entry), captions.get(id(header), "")) if entry.scope is None else ()
                named = (words for words in (printed, *unscoped) if family.relatives_in(words))
                words = next(named, None)
                if words and not (entry.scope and (entry.scope.excluded or _RANGE_OF_PARTS.search(words))):
                    yield entry, words


def for_other_part(words: str, part: str, family: Family) -> Doubt | None:
    """The doubt for words that name parts, none of which is `part`; not even as an ending in `XY1-A/-B`."""
    names = family.relatives_in(words)
    shared = next((i for i, (a, b) in enumerate(zip(part, names[0], strict=False)) if a != b), len(part))
    is_ending = part[shared:] and re.search(f"/[- ;]*{re.escape(part[shared:])}", words)
    if is_ending or any(covers(name, part) for name in names):
        return None
    return Doubt(DoubtCode.MAY_NOT_APPLY, f"it is given for {', '.join(dict.fromkeys(names))}, not for {part}")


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


def _codes_like(part: str, entry: Parameter) -> list[str]:
    """Conditions that are short forms of the numbers of the part's relatives: `S2B` beside S2A, `390H/D` for XY390H."""
    codes = [text for text in entry.conditions if _CODE.fullmatch(text)]
    marks = _FAMILY_MARK.findall(part) + re.findall(r"\d{3,}", part) if codes else []
    return [code for code in codes if code.startswith(tuple(marks))]


def for_relatives(entries: Sequence[Parameter], part: str) -> Iterator[Finding]:
    """Rows of one quantity for several codes like the part's own, of which no scope took notice."""
    for rows in _by_quantity(entries, in_family=False):
        codes = [_codes_like(part, row) for row in rows]
        if len({code for own in codes for code in own}) > 1:
            for row, own in zip(rows, codes, strict=True):
                if own and part not in own:
                    yield row, Doubt(DoubtCode.MAY_NOT_APPLY, f"it is given for {own[0]}; see whether that is {part}")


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
