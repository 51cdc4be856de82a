"""Holds each row against what stands around it on the page: the header, the unit, the title and the parts named."""

import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

from ...schema.model import BOUNDS, Doubt, DoubtCode, Parameter, Section
from ..notation.vocabulary import Vocabulary
from .account import Account, Fate
from .figures import Look, digits_of, readings
from .landmarks import BOUND_ROLES, Header, Heading
from .matching import Figure, Site
from .surface import Phrase

Finding = tuple[Parameter, Doubt]

_CLEARLY_UNDER = 0.3  # Of the distance between two headings: how far from one a figure that is surely under it stands.
_OWN_TITLE_LINES = 6.0  # Line heights above a header within which a title is that table's own.
_STATES_CONDITIONS = re.compile(r"[:：][^()（）]*=")  # `Operating conditions: T = 25 °C` is no title of a section.
_OPENS_WITH_VALUE = re.compile(r"[-+±]?\d[\d.]* ?(?:°C|[mμnk]?[VAWs])\b")
_SHOUTED = ("MV", "MA", "MS", "MW")  # In a table set in capitals these are milli; as mega they are out of scale.
_HALF_LINE = 0.9  # Heights of a figure within which the unit of two rows stands, centred between them.
_SIGN_GAP = 1.5  # Ems; no sign stands further from its figure.
_RATED = (Section.ABSOLUTE_MAXIMUM, Section.ESD)
_TITLED = {"electrical": Section.ELECTRICAL, "recommended": Section.RECOMMENDED}
_TITLED |= {"absolute_maximum": Section.ABSOLUTE_MAXIMUM}


def _holds(entry: Parameter, figure: Figure) -> list[str]:
    """The bounds of the entry that are this figure."""
    pairs = zip(BOUNDS, entry.values, strict=True)
    return [bound for bound, value in pairs if value is not None and digits_of(value) in figure[1].digits]


def half_read(account: Account) -> Iterator[Finding]:
    """Where a figure of a row was left, those that were read may have slipped into its place."""
    left: dict[Phrase, str] = {phrase: phrase.text for phrase, _ in account.left_over}
    for row in account.sites if left else ():
        if texts := [left[phrase] for phrase in row.phrases if phrase in left]:
            message = f"its row also holds {', '.join(texts)}, which was not read; check which figure is which bound"
            yield from ((entry, Doubt(DoubtCode.AMBIGUOUS, message)) for entry in row.entries)


def in_plot(account: Account) -> Iterator[Finding]:
    """The labels of curves may line up like a row."""
    for row in account.sites:
        if row.values and all(account.fates.get(phrase) is Fate.AXIS for phrase, _ in row.values):
            doubt = Doubt(DoubtCode.AMBIGUOUS, "it stands in a plot, so it may be the label of a curve")
            yield from ((entry, doubt) for entry in row.entries)


def _heading_over(phrase: Phrase, header: Header) -> Heading | None:
    """The heading that the phrase stands under beyond doubt."""
    nearest = header.over(phrase.x)
    off = abs(phrase.x - nearest.phrase.x)
    others = (abs(h.phrase.x - nearest.phrase.x) for h in header.headings if not h.phrase.overlaps(nearest.phrase))
    return nearest if off < _CLEARLY_UNDER * min(others, default=0.0) else None


def _is_strange(heading: Heading, header: Header, vocabulary: Vocabulary) -> bool:
    """An unknown word among the headings for bounds, as a misprinted or a foreign one is."""
    text = heading.phrase.text
    if heading.role or not text.rstrip(".").isalpha() or not header.has("unit") or vocabulary["headers"].found(text):
        return False
    return any(h.role in BOUND_ROLES and h.phrase.line == heading.phrase.line for h in header.headings)


def keeps_to_columns(entry: Parameter) -> bool:
    """Negative limits are sorted, and a lone rating is a maximum wherever it stands."""
    lone_rating = entry.section in _RATED and entry.min is None and entry.typ is None
    return not (entry.swapped or lone_rating or entry.expressions or entry.supporting)


def under_other_bound(account: Account, vocabulary: Vocabulary) -> Iterator[Finding]:
    """A value that stands under the heading of another bound than it was given, or under one that names none."""
    for row in account.sites if account.surface.page else ():
        for figure in row.values:
            phrase = figure[0]
            header = account.landmarks.table_header(phrase) if phrase.shape.plain else None
            role = header and header.over(phrase.x).role
            holders = [(entry, bounds) for entry in row.entries if (bounds := _holds(entry, figure))]
            if not header or any(role in bounds for _, bounds in holders):
                continue
            heading = _heading_over(phrase, header)
            if heading and (role in BOUND_ROLES or _is_strange(heading, header, vocabulary)):
                for entry, bounds in holders:
                    if keeps_to_columns(entry):
                        message = f"{phrase.text} stands under {heading.phrase.text}, but was read as {bounds[0]}"
                        yield entry, Doubt(DoubtCode.AMBIGUOUS, message)


def with_rest_of_line(account: Account, findings: Iterable[Finding]) -> Iterator[Finding]:
    """The findings; and the same quantity's other entries on their lines, which may lack the misplaced bound."""

    def line(entry: Parameter) -> tuple[object, ...]:
        return entry.name, entry.symbol, entry.evidence.box and entry.evidence.box[1::2]

    found = list(findings)
    yield from found
    doubts, own = {line(entry): doubt for entry, doubt in found}, {id(entry) for entry, _ in found}
    for entry in (entry for row in account.sites if found for entry in row.entries if id(entry) not in own):
        if doubt := doubts.get(line(entry)):
            yield entry, replace(doubt, message=f"on its line, {doubt.message}")


def bound_in_words(account: Account, vocabulary: Vocabulary) -> Iterator[Finding]:
    """A lone value taken as typical, though no heading says so and its row or its title calls it a limit."""
    for row in account.sites:
        lone = [e for e in row.entries if e.section is Section.ELECTRICAL and e.min is None is e.max and e.typ]
        if not lone or not row.values:
            continue
        header = account.landmarks.header_over(row.values[0][0])
        own_cell = any(vocabulary["bound_words"].whole(phrase.text) for phrase in row.phrases)
        if header.has("typ") if header else not own_cell:
            continue
        title = account.landmarks.title_over(row.values[0][0])
        rated = (
            title and header and not header.has(*BOUND_ROLES) and vocabulary["rating_titles"].found(title.phrase.text)
        )
        for entry in lone:
            said = vocabulary["bound_words"].found(" ".join([entry.name, *(p.text for p in row.phrases)]))
            if "typ" not in said and (said or rated):
                where = f"its row says {said[0]}" if said else "its table is one of ratings"
                yield entry, Doubt(DoubtCode.AMBIGUOUS, f"it was read as typical, but {where}")


def unit_passed_over(account: Account) -> Iterator[Finding]:
    """A value without a unit, beside a unit that is set between its line and the next."""
    for row in account.sites if account.surface.page else ():
        if row.values and (bare := [entry for entry in row.entries if entry.unit is None and entry.has_value]):
            phrase = row.values[0][0]
            reach = _HALF_LINE * phrase.height
            near = account.surface.between(phrase.y - reach, phrase.y + reach)
            if unit := next((p for p in near if p.shape.look is Look.UNIT and p.x0 > phrase.x1), None):
                doubt = Doubt(DoubtCode.UNIT_MISSING, f"it has no unit, but {unit.text} stands beside it")
                yield from ((entry, doubt) for entry in bare if not entry.needs_review)


def sign_not_printed(account: Account) -> Iterator[Finding]:
    """A negative value whose figure has no sign: the dash of an empty cell was taken for one."""
    for row in account.sites if account.surface.page else ():
        for entry in row.entries:
            for value in (v for v in entry.values if v and v < 0 and not entry.expressions):
                printed = [phrase for phrase, number in row.values if digits_of(value) in number.digits]
                if printed and all(
                    p.shape.plain and p.text[0].isdigit() and _is_far_from_dash(p, row) for p in printed
                ):
                    yield entry, Doubt(DoubtCode.AMBIGUOUS, f"{printed[0].text} is printed apart from its minus sign")


def _is_far_from_dash(phrase: Phrase, row: Site) -> bool:
    dashes = [p for p in row.phrases if p.shape.look is Look.BLANK and p.line == phrase.line and p.x < phrase.x]
    return bool(dashes) and phrase.x0 - dashes[-1].x1 > _SIGN_GAP * phrase.height


def other_unit(account: Account) -> Iterator[Finding]:
    """A value whose scale is not that of the unit that closes its own line."""
    for row in account.sites:
        if not row.values or not account.surface.page:
            continue
        phrase, number = figure = row.values[0]
        line = account.surface.lines[phrase.line]
        closing = next((p for p in line[line.index(phrase) + 1 :] if p.shape.look in (Look.UNIT, Look.TEXT)), None)
        unit = closing.shape.unit if closing and phrase.text.lstrip("-+") == number.text else None
        if closing is None or unit is None or closing.text in _SHOUTED:
            continue
        meant = [value * 10.0**unit.power for value in readings(number.text)]
        holders = [entry for entry in row.entries if entry.unit == unit.base and _holds(entry, figure)]
        if not any(math.isclose(abs(v), m) for entry in holders for v in entry.values if v is not None for m in meant):
            message = f"its line gives {phrase.text} {closing.text}, which is another scale"
            yield from ((entry, Doubt(DoubtCode.UNIT_MISMATCH, message)) for entry in holders)


def _titled_section(row: Site, account: Account) -> tuple[Section, str] | None:
    phrase = row.values[0][0]
    header, title = account.landmarks.header_over(phrase), account.landmarks.title_over(phrase)
    if (
        header is None
        or header.resumed
        or title is None
        or not 0 <= header.top - title.phrase.top < _OWN_TITLE_LINES * phrase.height
    ):
        return None
    role = "electrical" if title.role == "characteristics" and header.has("typ") else title.role
    if role == "electrical" and not header.has("typ"):
        return None  # Ratings are often the first table of the chapter so titled.
    return (_TITLED[role], title.phrase.text) if role in _TITLED and len(title.roles) == 1 else None


def _contradicts(entry: Parameter, titled: Section) -> bool:
    """Thermal resistance, ESD levels and temperatures stand in any table."""
    return entry.section not in (titled, Section.ESD) and not (entry.unit or "degC").startswith(("degC", "K"))


def under_other_title(account: Account) -> Iterator[Finding]:
    """An entry in another section than the title right above its table announces."""
    for row in account.sites:
        if row.values and (titled := _titled_section(row, account)) and not _STATES_CONDITIONS.search(titled[1]):
            for entry in row.entries:
                if _contradicts(entry, titled[0]):
                    section = entry.section.value.replace("_", " ")
                    message = f"it was filed as {section}, but its table is titled {titled[1][:40]}"
                    yield entry, Doubt(DoubtCode.AMBIGUOUS, message)


def figure_between(account: Account) -> Iterator[Finding]:
    """A figure between an entry's minimum and maximum is its typical value, whoever else was given it."""
    for row in account.sites if account.surface.page else ():
        for entry in (e for e in row.entries if len(row.entries) > 1 and e.typ is None and not e.expressions):
            low, high = ([f[0] for f in row.values if bound in _holds(entry, f)] for bound in ("min", "max"))
            if len(low) == len(high) == 1 and low[0].line == high[0].line:
                left, right = sorted((low[0].x, high[0].x))
                if between := [p.text for p, _ in row.values if p.line == low[0].line and left < p.x < right]:
                    yield (
                        entry,
                        Doubt(DoubtCode.AMBIGUOUS, f"{between[0]} stands between its limits, but is not its typ"),
                    )


def without_its_value(account: Account) -> Iterator[Finding]:
    """An entry without any value, in a row where some phrase opens with a figure and its unit."""
    for row in account.sites:
        if not row.values and (phrase := next((p for p in row.phrases if _OPENS_WITH_VALUE.match(p.text)), None)):
            doubt = Doubt(DoubtCode.UNREADABLE, f"its row says {phrase.text}, but no value was read from that")
            yield from ((entry, doubt) for entry in row.entries if not entry.has_value and not entry.needs_review)
