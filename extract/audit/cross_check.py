"""`--cross-check`: pdfplumber parses each page that values were read from, and the values are held against its words.

It shares nothing with our reader: pdfminer decodes the fonts and places the characters, and pdfplumber finds the
cells. So it sees a digit, a sign, a prefix or a column that was misread before the ledger ever got the page.
"""

import io
import logging
import math
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from ...schema.fields import Box
from ...schema.model import BOUNDS, Doubt, DoubtCode, Parameter
from ..document import DrawnPage, Word
from ..notation.text import clean
from ..notation.vocabulary import Vocabulary
from .account import Account
from .figures import NUMBER, Look, digits_of, readings
from .landmarks import BOUND_ROLES
from .matching import Figure, Site
from .placement import Finding, keeps_to_columns
from .surface import Phrase, Surface, surface_of_page

_GAP_IN_WORD = 0.2  # Ems between two characters of one word.
_PLACE_SLACK = 0.6  # Line heights by which the two parsers may differ on where a word stands.
_LEAST_SHARED = 0.3  # Of a page's values: if pdfminer finds fewer, it cannot read the page, and proves nothing.
_UNDECODED = re.compile(r"\(cid:\d+\)|[\ue000-\uf8ff]")


@dataclass(frozen=True, slots=True)
class _Parsed:
    """A page as pdfplumber has it: its phrases, and each table's cells from top to bottom."""

    surface: Surface
    tables: list[list[Box]]


@contextmanager
def _quiet_pdfminer() -> Iterator[None]:
    """It logs every flaw of a file, which is not what the user asked about."""
    logger = logging.getLogger("pdfminer")
    level = logger.level
    logger.setLevel(logging.CRITICAL)
    try:
        yield
    finally:
        logger.setLevel(level)


def _parse(page: Any, own: DrawnPage) -> _Parsed:
    """Both measure from the top left of what is shown, which for pdfplumber is the media box."""
    left, top = page.cropbox[:2]
    found = page.dedupe_chars().extract_words(x_tolerance_ratio=_GAP_IN_WORD, y_tolerance=1)
    words = [
        Word(_UNDECODED.sub("\ufffd", w["text"]), w["x0"] - left, w["top"] - top, w["x1"] - left, w["bottom"] - top)
        for w in found
    ]
    tables = [
        sorted(((a - left, b - top, c - left, d - top) for a, b, c, d in table.cells), key=lambda box: box[1])
        for table in page.find_tables()
    ]
    page.close()
    return _Parsed(surface_of_page(DrawnPage(own.number, own.width, own.height, words)), tables)


def _at(parsed: _Parsed, phrase: Phrase) -> list[Phrase]:
    slack = _PLACE_SLACK * phrase.height
    return parsed.surface.within((phrase.x0, phrase.y - slack, phrase.x1, phrase.y + slack))


def _signed(text: str) -> list[tuple[bool, str]]:
    return [(text[: m.start()].rstrip().endswith("-"), m[0]) for m in NUMBER.finditer(text)]


def _other_figure(figure: Figure, parsed: _Parsed) -> str | None:
    """What pdfminer has in the place of a figure, if that is another number."""
    phrase, number = figure
    text = " ".join(p.text for p in _at(parsed, phrase))
    if "\ufffd" in text and not NUMBER.search(text):
        return None
    if number.text not in text.replace(" ", ""):
        return text or "nothing"
    if phrase.text.lstrip("-+") != number.text:
        return None
    same = [minus for minus, digits in _signed(text) if readings(digits) == readings(number.text)]
    lost_sign = bool(same) and all(same) and not phrase.text.startswith("-") and text.startswith("-" + number.text)
    return text if lost_sign or (not same and NUMBER.fullmatch(text.lstrip("-+"))) else None


def _is_same_glyph(theirs: Phrase, ours: Phrase) -> bool:
    """pdfminer gives a symbol font's μ as the m whose code it has; our reader looks at the font."""
    return theirs.text.replace(" ", "") in (ours.text, ours.text.replace("μ", "m"))


def _other_unit(entry: Parameter, figure: Figure, row: Site, parsed: _Parsed) -> str | None:
    """pdfminer's unit in the place of the row's, if it gives the figure another scale."""
    if figure[0].text.lstrip("-+") != figure[1].text:
        return None
    ours = [p for p in row.phrases if p.shape.look is Look.UNIT and p.x0 > figure[0].x1 and p.line == figure[0].line]
    for theirs in _at(parsed, ours[0]) if ours else ():
        unit = theirs.shape.unit
        if unit and theirs.shape.look is Look.UNIT and unit.base == entry.unit and not _is_same_glyph(theirs, ours[0]):
            meant = [value * 10.0**unit.power for value in readings(figure[1].text)]
            if not any(math.isclose(abs(v), m) for v in entry.values if v is not None for m in meant):
                return f"{figure[0].text} {theirs.text}"
    return None


def _bound_by_cells(phrase: Phrase, parsed: _Parsed, vocabulary: Vocabulary) -> str | None:
    """The bound that heads the very column of pdfplumber's grid in which the phrase stands."""
    for cells in parsed.tables:
        own = next((c for c in cells if c[0] <= phrase.x < c[2] and c[1] <= phrase.y < c[3]), None)
        for cell in reversed(cells) if own else ():
            if own and cell[3] <= own[1] and (cell[0], cell[2]) == (own[0], own[2]):
                role = vocabulary["headers"].whole(clean(" ".join(p.text for p in parsed.surface.within(cell))))
                if role:
                    return role if role in BOUND_ROLES else None
    return None


def _disagreements(row: Site, parsed: _Parsed, vocabulary: Vocabulary) -> Iterator[tuple[Parameter, str]]:
    for figure in row.values:
        phrase, number = figure
        holders = [
            (entry, bound)
            for entry in row.entries
            for bound, value in zip(BOUNDS, entry.values, strict=True)
            if value is not None and digits_of(value) in number.digits
        ]
        other = _other_figure(figure, parsed)
        column = _bound_by_cells(phrase, parsed, vocabulary) if phrase.text.lstrip("-+") == number.text else None
        for entry, bound in holders:
            if other:
                yield entry, f"{other} where {phrase.text} was read"
            elif scaled := _other_unit(entry, figure, row, parsed):
                yield entry, scaled
            elif column and keeps_to_columns(entry) and all(column != held for _, held in holders):
                yield entry, f"{phrase.text} in the column for {column}, not {bound}"


def _check_page(account: Account, parsed: _Parsed, vocabulary: Vocabulary) -> list[Finding] | None:
    """None where pdfminer makes nothing of the page."""
    shared = sum(_other_figure(figure, parsed) is None for figure in account.taken)
    if shared < _LEAST_SHARED * len(account.taken):
        return None
    return [
        (entry, Doubt(DoubtCode.READERS_DISAGREE, f"a second reader of the PDF finds {what}"))
        for row in account.sites
        for entry, what in _disagreements(row, parsed, vocabulary)
    ]


def _is_checkable(account: Account) -> bool:
    """Values from a text layer that reads upright: pdfplumber neither turns pages nor reads scans."""
    page = account.surface.page
    return bool(page and account.taken and page.turn is None)


def cross_check(data: bytes, accounts: Sequence[Account], vocabulary: Vocabulary) -> tuple[list[Finding], list[int]]:
    """The entries on which pdfplumber disagrees, and the pages with values that it could not check."""
    import pdfplumber

    findings: list[Finding] = []
    unchecked = {account.surface.page for account in accounts if account.surface.page and account.taken}
    with _quiet_pdfminer():
        for account in filter(_is_checkable, accounts):
            if own := account.surface.page:
                try:
                    with pdfplumber.open(io.BytesIO(data), pages=[own.number]) as pdf:
                        parsed = _parse(pdf.pages[0], own)
                except Exception:  # pdfminer fails in many ways on files that pdfium reads; the page is then named.
                    continue
                if (found := _check_page(account, parsed, vocabulary)) is not None:
                    findings += found
                    unchecked.remove(own)
    return findings, sorted({page.number for page in unchecked})
