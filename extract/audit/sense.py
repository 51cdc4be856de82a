"""Readings that no engineer would believe, whatever the page seems to say."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache

from ...schema.model import BOUNDS, Doubt, DoubtCode, Parameter, Section
from ...schema.naming import fold
from ...schema.packages import is_package
from ...schema.units import format_value
from ..notation.text import clean
from ..notation.vocabulary import Vocabulary
from .account import Account
from .figures import Look, shape_of
from .surface import box_around

# The magnitudes between which any chip's values lie. Outside them, a prefix was misprinted or misread.
_USUAL = {
    "V": (1e-10, 1e5),
    "A": (1e-16, 1e5),
    "W": (1e-13, 1e6),
    "s": (1e-15, 1e6),
    "F": (1e-16, 1e2),
    "H": (1e-12, 1e2),
    "C": (1e-16, 1e-2),
    "S": (1e-9, 1e4),
    "degC": (0.0, 1e3),
}
# The most that the quantities of words.small_quantities come to. More means that a micro or a nano was lost.
_MOST = {("switching", "s"): 0.09, ("leakage", "A"): 0.49, ("supply", "A"): 9.9, ("on_resistance", "ohm"): 1e5}
_CHECKED_UNITS = frozenset({"V", "A", "s", "ohm", "W", "degC", "F", "Hz"})
_TEST_MARGIN = 1.4  # Leakage is tested a little above the rating; this factor above it, one of the two is wrong.
_TESTED_AT = re.compile(r"\b(V[A-Za-z]{1,3}) ?= ?[-+±]?(\d+(?:\.\d+)?) ?V(?![A-Za-z]{3})")
_RELATIVE = re.compile(r"[A-Za-z)]\d? ?[-+*×/x±]|[*×x/] ?\(?[A-Za-z]|\d ?[VTIf](?:[A-Z]|[a-z]{2})|[VIT][A-Za-z]+\d")
_MISCASED = re.compile(r"(?i)[pnuμµmk](?:[avwsfΩ\ufffd]|hz)|.*[\ufffdÀ-ÖØ-öø-ÿ].*")
_POWER_OF_TEN = re.compile(r"(?<![\d.])10 ?\^\{(-?\d{1,2})\}")
_LEAST_EXPONENT = 6  # A smaller raised figure after a 10 is a footnote's mark.
_DOCUMENT_NUMBER = re.compile(r"(?i)(?:DS|DOC|REV|VER|AN|SLUS|SLVS)[-_ ]?\d{5,}.*|(?:REV|VER)[-_ .]?\d.*|S\d\d-\d{4}")


def _out_of_scale(entry: Parameter, vocabulary: Vocabulary) -> Doubt | None:
    largest = max((abs(value) for value in entry.values if value), default=None)
    if largest is None or entry.unit is None:
        return None
    least, most = _USUAL.get(entry.unit, (0.0, float("inf")))
    for kind in vocabulary["small_quantities"].found(entry.name) if entry.section is Section.ELECTRICAL else ():
        most = _MOST.get((kind, entry.unit), most)
    if least <= largest < most:
        return None
    return Doubt(DoubtCode.IMPLAUSIBLE, f"{format_value(largest, entry.unit)} is out of all scale; check the prefix")


def _misfit_unit(entry: Parameter, vocabulary: Vocabulary) -> Doubt | None:
    """A name that ends in its quantity leaves no choice of unit."""
    if (
        entry.unit
        and " " in entry.unit.strip()
        and all(shape_of(word).look is Look.UNIT for word in entry.unit.split())
    ):
        return Doubt(DoubtCode.UNIT_MISMATCH, f"{entry.unit} is two units; see which is this value's")
    if entry.unit and _MISCASED.fullmatch(entry.unit):
        return Doubt(DoubtCode.UNREADABLE, f"the unit {entry.unit} is not understood, so the value is not scaled")
    name = clean(entry.name).lower()
    named = vocabulary["quantities"].whole(name.rpartition(" ")[2] if name.isascii() else name[-2:])
    if named not in ("V", "A", "ohm") or entry.unit not in _CHECKED_UNITS or not entry.has_value:
        return None
    if entry.unit in vocabulary["quantities"].found(name) or (entry.symbol or "")[:1].upper() == _initial(entry.unit):
        return None
    return Doubt(DoubtCode.UNIT_MISMATCH, f"its name calls for {named}, but the unit is {entry.unit}")


def _initial(unit: str) -> str:
    return {"A": "I", "ohm": "R", "s": "T", "degC": "T", "W": "P", "F": "C", "Hz": "F"}.get(unit, unit)


def _figure_in_words(entry: Parameter, _vocabulary: Vocabulary) -> Doubt | None:
    """An exponent taken for a footnote's mark, or a plain number kept as words."""
    for power in _POWER_OF_TEN.finditer(" ".join(entry.evidence.cells)):
        if abs(int(power[1])) >= _LEAST_EXPONENT and float(power[0][:2]) in entry.values:
            return Doubt(DoubtCode.AMBIGUOUS, f"its 10 is printed with a raised {power[1]}, which may be an exponent")
    if not entry.has_value and entry.expressions:
        for text in filter(None, (getattr(entry.expressions, bound) for bound in BOUNDS)):
            if shape_of(text).numbers and not _RELATIVE.search(text):
                return Doubt(DoubtCode.UNREADABLE, f"{text} holds a figure that was not read as a value")
    return None


def _no_rating(entry: Parameter, vocabulary: Vocabulary) -> Doubt | None:
    """One table may hold both ratings and characteristics. A leakage or a capacitance is measured, not rated."""
    if entry.section is not Section.ABSOLUTE_MAXIMUM or not entry.has_value:
        return None
    if entry.unit == "F" or entry.unit in vocabulary["characteristics"].found(entry.name):
        return Doubt(DoubtCode.AMBIGUOUS, "it was filed as a maximum rating, but its name is that of a characteristic")
    return None


def _nameless(entry: Parameter, _vocabulary: Vocabulary) -> Doubt | None:
    is_named = any(character.isalpha() for character in entry.name) and shape_of(entry.name).look is not Look.VALUE
    if entry.symbol or entry.key or is_named:
        return None
    return Doubt(DoubtCode.AMBIGUOUS, "it has neither a name nor a symbol, so what it measures is not known")


def nonsense(entry: Parameter, vocabulary: Vocabulary) -> Iterator[Doubt]:
    """What is unbelievable about one entry, unless it is in doubt for the like already."""
    known = {doubt.code for doubt in entry.doubts}
    for check in (_out_of_scale, _misfit_unit, _figure_in_words, _no_rating, _nameless):
        if (doubt := check(entry, vocabulary)) and doubt.code not in known:
            yield doubt


@lru_cache(maxsize=4096)
def _test_voltages(conditions: tuple[str, ...]) -> tuple[tuple[str, float], ...]:
    return tuple((symbol.upper(), float(volts)) for symbol, volts in _TESTED_AT.findall(" ".join(conditions)))


def ratings_below_tests(entries: Sequence[Parameter]) -> Iterator[tuple[Parameter, Doubt]]:
    """A part is not tested at a voltage that would destroy it: the rating or the test is another part's."""
    ratings: dict[str, tuple[float, Parameter]] = {}
    for entry in entries:
        if entry.section is Section.ABSOLUTE_MAXIMUM and entry.unit == "V" and entry.symbol and entry.max is not None:
            rated, symbol = max(abs(entry.max), abs(entry.min or 0)), fold(entry.symbol)
            for name in {symbol, symbol.removesuffix("S") if symbol in ("VDSS", "VGSS") else symbol}:
                if not entry.expressions and rated > ratings.get(name, (0.0,))[0]:
                    ratings[name] = rated, entry
    for entry in entries if ratings else ():
        for symbol, volts in _test_voltages(entry.conditions) if entry.section is Section.ELECTRICAL else ():
            if symbol in ratings and volts > _TEST_MARGIN * ratings[symbol][0]:
                rated, rating = ratings[symbol]
                message = f"{symbol} is rated {rated:g} V, but tested at {volts:g} V; one may be another part's"
                yield from ((row, Doubt(DoubtCode.IMPLAUSIBLE, message)) for row in (rating, entry))


def spoilt_tolerance(accounts: Sequence[Account], doubted: Iterable[Parameter], vocabulary: Vocabulary) -> str:
    """Where a row of tolerances was left over or is in doubt, if one is."""
    rows = [(entry.name, entry.evidence) for entry in doubted if entry.min is None or entry.max is None]
    for account in accounts:
        lines = {phrase.line: phrase for phrase, _ in account.left_over}
        rows += (
            (account.surface.lines[n][0].text, account.surface.evidence(box_around([p]))) for n, p in lines.items()
        )
    return next((place.place for name, place in rows if "accuracy" in vocabulary["options"].found(name)), "")


def without_limits(entries: Sequence[Parameter], place: str) -> Iterator[tuple[Parameter, Doubt]]:
    """A set value that stands alone in its cell may have lost its limits with the row of tolerances at `place`."""
    doubt = Doubt(DoubtCode.AMBIGUOUS, f"its limits may follow from a tolerance on {place} that was not read in full")
    lone = (entry for entry in entries if entry.key and len(entry.evidence.cells) == 1 and entry.typ is not None)
    return ((entry, doubt) for entry in lone if entry.min is None and entry.max is None)


def doubtful_name(part: str) -> str | None:
    """A note for a set whose part number is that of a package or of the document."""
    kind = "a package" if is_package(part) else "a document number" if _DOCUMENT_NUMBER.fullmatch(part) else None
    return kind and f"The part number {part} looks like {kind}; check it against the datasheet's title."
