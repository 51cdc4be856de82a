"""What became of every figure on a surface."""

import re
from collections.abc import Sequence

from ..notation.text import CJK
from ..notation.vocabulary import Vocabulary
from .account import Account, Fate
from .asides import as_aside, as_summary
from .family import Family
from .figures import Look, unit_in
from .in_rows import fate_in_row
from .landmarks import HEADER_GAP, SPECIFICATIONS, VALUE_ROLES, Header, Landmarks
from .matching import Site, match
from .plots import is_stepped
from .surface import Phrase, Surface
from .surroundings import REFERENCE, ROW_GAP, SURELY_SPECIFICATIONS, Surroundings, item_value

_OPTION_COLUMNS = 10  # More figures than this after a part are its settings, whatever heads them.
_GRID_SIDE = 3  # Figures across and down that make a table without any other sign.
_RATING_RANGE = re.compile(r"-0\.[3-7] ?V? ?(?:~|to|到|至)|-[56]5 ?(?:°C)? ?(?:~|to|到|至)")
_UNIT_IN_BRACKETS = re.compile(r"[(\[] ?([^()\[\]]{1,6}?) ?[)\]]")
_UNITS_LIKE_LETTERS = frozenset("ACFSWJ")
_WORDS = re.compile(rf"[A-Za-z][a-z]{{3}}|[{CJK}]{{2}}")


def _is_row(around: Surroundings, phrase: Phrase) -> bool:
    """A name, figures and a unit. For a single figure, it takes a header, a title or another such line near."""
    unit = around.unit_after(phrase)
    if unit is None or not around.has_name(phrase):
        return False
    if (role := around.role(phrase)) is not None:
        return role in VALUE_ROLES
    line = around.surface.lines[phrase.line]
    if sum(p.is_value for p in line) > 1 and _WORDS.search(line[0].text) and line[-1] is unit:
        return True
    reach = ROW_GAP * phrase.height
    others = (p for p in around.surface.between(phrase.y - reach, phrase.y + reach) if p.line != phrase.line)
    units = [p.text for p in others if p.shape.look is Look.UNIT and around.surface.lines_up(p, unit)]
    if _UNITS_LIKE_LETTERS.issuperset([unit.text, *units]):  # Pins are called A, C and S too.
        header = around.landmarks.table_header(phrase)
        return header is not None and header.over(unit.x).role == "unit"
    return bool(units) or around.is_under(phrase, SPECIFICATIONS) or around.landmarks.table_header(phrase) is not None


def _is_listed(around: Surroundings, phrase: Phrase) -> bool:
    """A value with its unit at the end of a row of dots, or after a name under a title of specifications."""
    if phrase.shape.unit is None:
        return False
    if phrase.led or (_RATING_RANGE.match(phrase.text) and around.has_name(phrase)):
        return True
    role = around.role(phrase)
    if role is not None:
        return role in VALUE_ROLES and _is_among_values(around, phrase)
    in_column = sum(bool(other.shape.unit) for other in around.column(phrase)) > 1 or not around.surface.page
    return in_column and around.is_under(phrase, SURELY_SPECIFICATIONS) and around.has_name(phrase)


def _is_on_axis(around: Surroundings, phrase: Phrase) -> bool:
    line = [p for p in around.surface.lines[phrase.line] if p.is_value]
    if around.surface.page is None or (around.role(phrase) in VALUE_ROLES and around.landmarks.table_header(phrase)):
        return False
    return is_stepped(line) or is_stepped(around.column(phrase))


def _is_among_values(around: Surroundings, phrase: Phrase) -> bool:
    """In a column of values: one that others were read from, or one headed so in a table with units."""
    role = around.role(phrase)
    if role in (None, *VALUE_ROLES) and any(other in around.read for other in around.column(phrase)):
        return True
    header = around.landmarks.table_header(phrase) if role in (None, *VALUE_ROLES) else None
    if header is None:
        return False
    if role is None:
        return header.has("unit") and not header.has(*VALUE_ROLES) and phrase.shape.unit is None
    reach = HEADER_GAP * phrase.height
    near = around.surface.within((header.x0, max(header.top, phrase.y - reach), header.x1 + reach, phrase.y + reach))
    named = (p for p in near if p.text not in _UNITS_LIKE_LETTERS or p.x > phrase.x)
    return any(p.shape.unit or _names_unit(p) for p in named)


def _names_unit(phrase: Phrase) -> bool:
    return any(unit_in(text) for text in _UNIT_IN_BRACKETS.findall(phrase.text))


def _in_part_row(around: Surroundings, phrase: Phrase) -> Fate | None:
    """A row that begins with a part's number, in a column headed by a unit. None for any other."""
    line = around.surface.lines[phrase.line]
    values = [p for p in line if p.is_value]
    names = around.parts_opening(phrase)
    if not names or phrase.led or len(values) <= 1 or around.shares_column_with_values(phrase):
        return None
    if around.is_lost_catalogue:
        return Fate.LEFT_OVER
    if not any(map(around.family.includes, names)):
        return Fate.OTHER_PART
    if any(phrase.shape.numbers[0].digits & around.family.figures(name) for name in names):
        return Fate.RESTATED
    heads = (phrase, *around.above(around.column(phrase)[0]))
    is_measured = len(values) > _OPTION_COLUMNS or any(p.shape.unit or _names_unit(p) for p in heads)
    return (as_aside(around, phrase) or Fate.LEFT_OVER) if is_measured else None


def _is_in_grid(around: Surroundings, phrase: Phrase) -> bool:
    """Times in rows and columns, each with its unit: a family's delays, unless a part's were read from there."""

    def times(phrases: Sequence[Phrase]) -> list[Phrase]:
        return [p for p in phrases if p.is_value and p.shape.unit and p.shape.unit.base == "s"]

    if not times([phrase]) or len(times(around.surface.lines[phrase.line])) < _GRID_SIDE:
        return False
    column = times(around.column(phrase))
    return len(column) >= _GRID_SIDE and not any(p in around.rows or around.family.has(p.shape) for p in column)


def _fate(around: Surroundings, phrase: Phrase) -> Fate:
    """The fate of a phrase that looks like a value."""
    headers = () if around.unit_after(phrase) else around.landmarks.headers
    if any(header.top < phrase.y < header.bottom and header.x0 < phrase.x < header.x1 for header in headers):
        return Fate.CONDITION
    if around.family.is_short_for_part(phrase.text) and not around.unit_after(phrase):
        return Fate.CONDITION
    if rows := around.rows.get(phrase):
        fate = fate_in_row(around, phrase, rows)
        beside = (other for row in rows for other in row.phrases if other.is_value and not around.unit_after(phrase))
        if fate is Fate.LEFT_OVER and around.role(phrase) is None and any(map(around.parts_opening, beside)):
            return Fate.RESTATED  # A row of an option table: its other settings went into other entries.
        return Fate.AXIS if fate is Fate.LEFT_OVER and around.is_in_plot(phrase) else fate
    if around.is_furniture(phrase):
        return Fate.FURNITURE
    if around.is_in_plot(phrase):
        return Fate.AXIS
    if around.surface.lines[phrase.line][0].text.endswith("="):
        return Fate.PROSE
    if listed := _in_part_row(around, phrase):
        return listed
    if _is_row(around, phrase) or _is_listed(around, phrase) or _is_in_grid(around, phrase):
        return as_summary(around, phrase) or as_aside(around, phrase) or Fate.LEFT_OVER
    if _is_among_values(around, phrase):
        return Fate.AXIS if _is_on_axis(around, phrase) else as_aside(around, phrase) or Fate.LEFT_OVER
    return Fate.LABEL


def _follows_left_overs(around: Surroundings, phrase: Phrase, fates: dict[Phrase, Fate]) -> bool:
    """One of several figures in a line, under or over others that were left: a row of the same table."""
    is_row = sum(p.is_value for p in around.surface.lines[phrase.line]) >= _GRID_SIDE
    return is_row and any(fates.get(other) is Fate.LEFT_OVER for other in around.column(phrase))


def _item_fate(around: Surroundings, phrase: Phrase) -> Fate | None:
    """The fate of the value that ends a line of a list of ratings; None for any other text."""
    if phrase.led and not REFERENCE.fullmatch(phrase.text):
        lost = around.open_numbers(phrase) == list(phrase.shape.numbers) and phrase not in around.rows
        return Fate.LEFT_OVER if lost and around.is_under_ratings(phrase) else None
    if phrase in around.rows or not around.is_under_ratings(phrase) or item_value(phrase) is None:
        return None
    return None if around.landmarks.table_header(phrase) or around.is_furniture(phrase) else Fate.LEFT_OVER


def draw_up(
    surface: Surface, rows: Sequence[Site], family: Family, vocabulary: Vocabulary, last: Header | None
) -> Account:
    """The account of a surface, from which `rows` are said to have been read. `last` is the header that may run on."""
    landmarks, taken = Landmarks(surface, vocabulary, last), match(rows, surface)
    around = Surroundings(landmarks, rows, taken, family, vocabulary)
    fates: dict[Phrase, Fate] = {}
    for phrase in (phrase for line in surface.lines for phrase in line if phrase.shape.numbers):
        if not phrase.is_value:
            if fate := _item_fate(around, phrase):
                fates[phrase] = fate
        elif any((phrase, number) not in taken for number in phrase.shape.numbers):
            fates[phrase] = _fate(around, phrase)
        elif not landmarks.headers and around.is_in_plot(phrase):
            fates[phrase] = Fate.AXIS
    if Fate.LEFT_OVER in fates.values():
        fates |= {p: Fate.LEFT_OVER for p in fates if fates[p] is Fate.LABEL and _follows_left_overs(around, p, fates)}
    left = (phrase for phrase, fate in fates.items() if fate is Fate.LEFT_OVER)
    return Account(surface, landmarks, rows, taken, fates, [(p, n) for p in left for n in around.open_numbers(p)])
