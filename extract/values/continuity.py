"""Rows that lean on their neighbours: titles, continued conditions, merged cells shown as empty ones."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from ...schema.model import Doubt, DoubtCode
from ..notation.part_numbers import part_numbers
from ..notation.quantity import looks_like_symbol, parse_cell
from ..notation.settings import symbols_set
from ..notation.text import clean, is_blank
from ..notation.vocabulary import Vocabulary
from ..tables.headers import unit_in
from ..tables.row import Row
from .conditions import is_only_temperature, without_parts, without_temperature
from .outline import Outline, keep_bands
from .row_units import RATIO
from .sharing import is_qualifier

# By their symbols: a diode's recovery, gate charges, capacitances, switching times.
_MEASURED_TOGETHER = re.compile(
    r"(?P<recovery>(?i:[tqi] ?rrm?\b))|(?P<charge>Q)|(?P<capacitance>C)|(?P<time>t|T[dofr])"
)
_VERSION_FIRST = re.compile(r"[\d.]+ ?V (?=\()")  # A fixed output, before the conditions of its first line.
_GRADED = re.compile("(.+ |)([A-Z])")
_SHORTEST_NAME = 5  # Characters; less than this at the top of a page is the end of the name before.
_UNIT_REACH_UP, _UNIT_REACH_DOWN = 12, 4  # Rows. A merged cell's text stands at its top or in its middle.


def _has_values(row: Row) -> bool:
    return any(not is_blank(text) for text in row.values.values())


def _continues(row: Row, before: Row, after: Row | None) -> bool:
    """Whether a row without values is the rest of the one before."""
    if row.spans_table or row.symbol:
        return False
    if not row.name:
        return not (
            after
            and not after.name
            and not after.conditions
            and _has_values(after)
            and row.conditions
            and before.conditions
        )
    over_the_break = row.location.page != before.location.page
    return (
        row.name[0].islower()
        or row.name[0] in "(（"
        or (
            over_the_break
            and (bool(row.conditions) or before.name.endswith("-") or len(clean(row.name)) < _SHORTEST_NAME)
        )
    )


def _absorb(before: Row, row: Row) -> None:
    before.name = f"{before.name}\n{row.name}".strip()
    before.conditions += row.conditions
    before.unit = before.unit or row.unit
    for bound, text in row.values.items():
        before.values[bound] = f"{before.values.get(bound, '')} {text}".strip()


def _is_child(row: Row | None, parent: Row, vocabulary: Vocabulary) -> bool:
    if row is None or not _has_values(row):
        return False
    if looks_like_symbol(parent.symbol) and not (_has_values(parent) or row.symbol) and is_blank(parent.unit):
        return True  # The symbol stands on a line of its own, over the cases that have the values.
    return not row.name or (is_qualifier(row.name, vocabulary) and not (row.symbol and row.name.isalpha()))


def _inherit(row: Row, parent: Row, vocabulary: Vocabulary) -> None:
    """An empty name is the one above; so is a name that only tells a part or a package."""
    if row.symbol and row.symbol != parent.symbol and parent.location.box and _has_values(parent):
        return  # On a drawn page merges are known, so this name really is empty.
    if row.name:
        row.conditions.insert(0, row.name)
    row.name, row.symbol = parent.name, row.symbol or parent.symbol
    if not _has_values(parent):
        row.conditions += parent.conditions
    if not row.unit and row.symbol == parent.symbol:
        row.unit = parent.unit


def _merged_units(rows: Sequence[Row], kinds: Sequence[str]) -> Iterator[int]:
    """The rows whose unit is the only one among like symbols, and in their middle, as a merged cell's is."""
    for kind, group in groupby(range(len(rows)), key=kinds.__getitem__):
        run = list(group)
        printed = [index for index in run if rows[index].unit]
        is_drawn = rows[run[0]].location.box is not None and rows[run[0]].location.line_of_y is None
        if kind and is_drawn and len(printed) == 1 and abs(2 * printed[0] - run[0] - run[-1]) <= 1:
            yield printed[0]


def _inherit_units(rows: Sequence[Row]) -> None:
    """A unit cell merged over different parameters leaves all but one of them without."""
    kinds = [clean(row.symbol)[:1].upper() for row in rows]
    with_unit = [bool(row.unit) for row in rows]
    merged = set(_merged_units(rows, kinds))
    for index, row in enumerate(rows):
        if row.unit or not _has_values(row) or any(t.unit for v in row.values.values() for _, t in parse_cell(v).terms):
            continue
        if not row.symbol and RATIO.search(row.name):
            continue
        for places in (
            range(index - 1, max(-1, index - _UNIT_REACH_UP), -1),
            range(index + 1, min(len(rows), index + _UNIT_REACH_DOWN)),
        ):
            source = next((i for i in places if with_unit[i] or kinds[i] != kinds[index]), None)
            is_second_line = source == index - 1 and not row.symbol and with_unit[index - 1]
            if source is not None and (kinds[source] == kinds[index] or is_second_line):
                row.unit, row.symbol = rows[source].unit, row.symbol or rows[source].symbol
                message = f"it has no unit of its own; {clean(row.unit)} is from a row beside it"
                row.doubts += [] if source in merged else [Doubt(DoubtCode.UNIT_MISSING, message)]
                break


def _names_version(row: Row, vocabulary: Vocabulary) -> bool:
    return any(part_numbers(text) or {"grade", "type"} & {*vocabulary["scope"].found(text)} for text in row.conditions)


def _share_grade_words(rows: Sequence[Row], vocabulary: Vocabulary) -> None:
    """A last line `Gain group A` of a name is a condition, and a `B` in its place below is gain group B."""
    head = ""
    for row in rows:
        name, _, last = row.name.rpartition("\n")
        found = _GRADED.fullmatch(last) if name else None
        if not found or found[1]:
            head = found[1] if found and "grade" in vocabulary["scope"].found(found[1]) else ""
        if found and head:
            row.name, row.conditions = name, [head + found[2], *row.conditions]


def _carry_parts_down(rows: Sequence[Row]) -> None:
    """Where a parameter's lines are set part by part, each part's name holds down to the next one's.

    Lines that only follow the last name are for all parts.
    """
    for _, group in groupby(rows, key=lambda row: (row.name, row.symbol)):
        own = list(group)
        named = [", ".join(name for text in row.conditions for name in part_numbers(text)) for row in own]
        last = max((order for order, names in enumerate(named) if names), default=0)
        if named[0] and not all(named[:last]) and len(set(filter(None, named))) > 1:
            above = ""
            for row, names in zip(own, named, strict=True):
                if names:
                    above = names
                else:
                    row.conditions = [above, *row.conditions]


def _inherit_settings(rows: Sequence[Row], vocabulary: Vocabulary) -> None:
    """A line that gives only a temperature, a derating or a part is the line above for that temperature or part."""
    lines: dict[str, list[Row]] = {}
    for row in rows:
        above, settings = lines.get(row.variant, []), [text for text in row.conditions if re.search("[=≤≥<>]", text)]
        above = above if above and (above[-1].name, above[-1].symbol) == (row.name, row.symbol) else []
        lines[row.variant] = [*above, row]
        if not above:
            continue
        before, own = above[-1].conditions, settings or row.conditions
        if "derating" in vocabulary["rows"].found(" ".join(row.conditions)) and not settings:
            row.conditions += (text for text in before if text not in row.conditions)
        elif len(own) == 1 and is_only_temperature(own[0]):
            named = [_names_version(line, vocabulary) for line in (*above[-2:], row)]
            is_its_part = named[-2] and sum(named) == 1  # After a list of parts, it would be for them all.
            parts = [", ".join(names) for text in before if is_its_part and (names := part_numbers(text))]
            row.conditions[:0] = filter(None, (*parts, *map(without_temperature, before)))
        elif (version := _VERSION_FIRST.match(" ".join(before))) and " ".join(row.conditions).startswith("("):
            row.conditions[0] = version[0] + row.conditions[0]
        elif not settings and all(_names_version(line, vocabulary) for line in (row, above[-1])):
            row.conditions[:0] = (without_parts(text) for text in before if "=" in text)


def _measurement(row: Row) -> str | None:
    return found.lastgroup if (found := _MEASURED_TOGETHER.match(clean(row.symbol))) else None


def _set_by(*rows: Row) -> set[str]:
    return symbols_set(*(clean(text) for row in rows for text in row.conditions))


def _share_settings(rows: Sequence[Row]) -> None:
    """Charges, capacitances or times that no rule divides share one list of settings, spread over their lines."""
    for (kind, _), group in groupby(rows, key=lambda row: (_measurement(row), row.variant)):
        runs: list[list[Row]] = []
        for row in group if kind else ():
            before = runs[-1] if runs else []
            undivided = bool(before) and (row.unruled or not row.unit or not before[-1].unit)
            if undivided and row.symbol != before[-1].symbol and _set_by(row).isdisjoint(_set_by(*before)):
                before.append(row)
            else:
                runs.append([row])
        for run in (run for run in runs if len(run) > 1):
            settings = [text for row in run for text in row.conditions if "=" in text]
            for row in run:
                row.conditions = [*settings, *(text for text in row.conditions if "=" not in text)]


def _tidied(row: Row) -> Row:
    """The row with a setting out of its symbol's cell (`ID @ TA = 25 °C`), and a unit out of its name's."""
    if "=" in row.symbol and (setting := re.search(r"@.*|[(\s][A-Za-z]\w* ?=.*", row.symbol, re.DOTALL)):
        row = replace(
            row, symbol=row.symbol[: setting.start()], conditions=[setting[0].lstrip("@ \n"), *row.conditions]
        )
    has_unit = not is_blank(row.unit) or any(t.unit for text in row.values.values() for _, t in parse_cell(text).terms)
    return row if has_unit or not (unit := unit_in(row.name)) else replace(row, unit=unit)


def _part_runs(rows: Sequence[Row]) -> Iterator[list[Row]]:
    """Runs of rows whose only condition is a part number, each naming another part."""
    run: list[Row] = []
    for row in rows:
        condition = clean(" ".join(row.conditions))
        names_part = part_numbers(condition) == (condition,)
        if not names_part or any(row.conditions == other.conditions for other in run):
            yield run
            run = []
        if names_part:
            run.append(row)
    yield run


def _share_scattered_cells(rows: Sequence[Row]) -> None:
    """Converters put a merged cell's text in any of its rows, and garble the rest."""
    for run in _part_runs(rows):
        symbols = {row.symbol for row in run if row.symbol}
        if len(run) > 1 and len(symbols) == 1:
            name = next((row.name for row in run if row.name), "")
            for row in run:
                row.name, row.symbol = name, next(iter(symbols))


def _under_headings(rows: Sequence[Row]) -> Iterator[Row]:
    """Settings on a line of their own, within a parameter's cells, are for its lines below."""
    heading: Row | None = None
    for row, after in zip(rows, [*rows[1:], None], strict=False):
        owner = (row.name, row.symbol)
        heads = after is not None and any(owner) and owner == (after.name, after.symbol) and _has_values(after)
        if heads and row.conditions and not _has_values(row):
            heading = row
            continue
        if heading and owner != (heading.name, heading.symbol):
            heading = None
        row.conditions += heading.conditions if heading else ()
        yield row


def join_rows(printed: list[Row], vocabulary: Vocabulary) -> list[Row]:
    """The rows that are parameters, each complete in itself."""
    _share_scattered_cells(printed)
    printed = list(_under_headings(printed))
    rows: list[Row] = []
    outline, parent = Outline(printed), None
    for row, after in zip(printed, [*printed[1:], None], strict=False):
        if _has_values(row):
            outline.reach(row)
            if parent and _is_child(row, parent, vocabulary):
                _inherit(row, parent, vocabulary)
            else:
                parent = row
        elif rows and parent and _continues(row, rows[-1], after):
            _absorb(rows[-1], row)
            continue
        else:
            outline.reach(row)
            parent = row
            if _is_child(after, row, vocabulary) and not (row.spans_table and after and after.symbol):
                continue
            if not (row.unit or (row.name and row.symbol)):
                if text := " ".join(filter(None, (row.name, row.symbol, *row.conditions))):
                    outline.open(text, row, after)
                parent = None
                continue
        outline.place(row)
        rows.append(row)
    rows = list(map(_tidied, rows))
    _share_grade_words(rows, vocabulary)
    _share_settings(rows)
    _inherit_units(rows)
    _inherit_settings(rows, vocabulary)
    _carry_parts_down(rows)
    keep_bands(rows)
    return rows
