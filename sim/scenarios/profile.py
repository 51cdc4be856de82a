"""A measured current profile: a CSV file with a column of times and a column of currents."""

import csv
import io
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path

from ...schema.errors import ChipxError
from ...schema.files import read_text
from ...schema.typed import SECONDS_IN, plain
from ..scenario import Charger, Load, Scenario, Step
from ..sentences import Sentences, sentences
from ..words import words
from .quantities import parse_quantity

# A measured charge current flowed whatever the cell's voltage, so its source must not limit it.
CHARGER_VOLTAGE = 5.0

Row = tuple[int, list[str]]
_DELIMITERS = "\t;,|"
_NUMBER = re.compile(r"([-+]?[\d.,][\d.,' ]*(?:[eE][-+]?\d+)?)\s*(\D*)")
_ONE_GROUP = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_CLOCK = re.compile(r"(\d+):(\d\d):(\d\d(?:[.,]\d+)?)")


@dataclass(frozen=True, slots=True)
class _Column:
    """`unit` is as the header has it, or empty."""

    index: int
    unit: str


@dataclass(frozen=True, slots=True)
class _Table:
    time: _Column
    current: _Column
    rows: Sequence[Row]
    width: int
    has_header: bool
    semicolons: bool = False


def read_profile(path: Path, language: str = "en") -> Scenario:
    """Each row's current flows until the next row's time. Positive is discharge."""
    text, say = read_text(path), sentences(language)
    try:
        table = _find_table(text)
        points = _points(table)
    except ChipxError as error:
        raise ChipxError(f"{path}: {error}") from None
    start = points[0][0]
    times = sorted({time - start for time, _ in points})
    if len(times) < 2:
        raise ChipxError(f"{path}: a profile needs rows of at least two different times")
    steps: list[Step] = []
    for time, current in points:
        load, charger = Load(current), Charger(CHARGER_VOLTAGE, -current)
        step = Step(time - start, load if current > 0 else None, charger if current < 0 else None)
        if not steps or step[1:] != steps[-1][1:]:
            steps.append(step)
    return Scenario(
        name=path.stem,
        description=say("scenario.profile", file=path.name),
        steps=tuple(steps),
        duration=2 * times[-1] - times[-2],
        assumptions=tuple(_assumptions(table, any(current < 0 for _, current in points), say)),
        per_cell=True,
    )


def _assumptions(table: _Table, charges: bool, say: Sentences) -> list[str]:
    said = [] if table.has_header else [say("profile.no_header")]
    for name, column in (("times", table.time), ("currents", table.current)):
        if not column.unit and _is_bare_number(table.rows[0][1][column.index]):
            said.append(say(f"profile.{name}"))
    said.append(say("profile.held"))
    if charges:
        said.append(say("profile.charges", volts=f"{CHARGER_VOLTAGE:g}"))
    return said


def _is_bare_number(cell: str) -> bool:
    return bool((match := _NUMBER.fullmatch(cell)) and not match[2])


def _split(text: str, delimiter: str) -> list[Row]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        rows = [(reader.line_num, [plain(cell) for cell in cells]) for cells in reader]
    except csv.Error as error:
        raise ChipxError(f"line {reader.line_num}: not CSV: {error}") from None
    return [(line, cells) for line, cells in rows if any(cells)]


def _find_table(text: str) -> _Table:
    """The header settles the delimiter. A file without one must hold two columns of numbers and nothing else."""
    splits = {delimiter: _split(text, delimiter) for delimiter in _DELIMITERS if delimiter in text}
    for delimiter, rows in splits.items():
        headers = [i for i, (_, cells) in enumerate(rows[:200]) if _is_header(cells)]
        if headers:
            index = next((i for i in headers if any(_has_numbers(row) for row in rows[i + 1 : i + 3])), headers[0])
            return replace(_below_header(rows[index], rows[index + 1 :]), semicolons=delimiter == ";")
    for delimiter, rows in splits.items():
        if rows and len(rows[0][1]) == 2 and all(map(_NUMBER.fullmatch, rows[0][1])):
            return _Table(_Column(0, ""), _Column(1, ""), rows, 2, has_header=False, semicolons=delimiter == ";")
    raise ChipxError("no columns of time and current found; give it a header such as: time (s),current (A)")


def _has_numbers(row: Row) -> bool:
    return any(_NUMBER.fullmatch(cell) for cell in row[1]) and not _is_header(row[1])


def _named(cells: Sequence[str], names: Sequence[str]) -> list[int]:
    def matches(cell: str, name: str) -> bool:
        found = re.findall(r"[a-z]+", cell)
        return name in cell if not name.isascii() or len(name) > 4 else name in found[: 1 if len(name) < 3 else None]

    spaced = [re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", cell).lower() for cell in cells]
    return [index for index, cell in enumerate(spaced) if any(matches(cell, name) for name in names)]


def _is_header(cells: Sequence[str]) -> bool:
    times, currents = _named(cells, words().time_headers), _named(cells, words().current_headers)
    return bool(times and set(currents) - set(times))


def _below_header(header: Row, rows: Sequence[Row]) -> _Table:
    line, names = header
    rows = [row for row in rows if row[1] != names and not row[1][0].startswith(("# ", "```"))]
    if rows and not any(re.search(r"\d", cell) for cell in rows[0][1]):
        units = dict(enumerate(rows[0][1]))
        names = [f"{name} ({unit.strip('()[]')})" if (unit := units.get(i)) else name for i, name in enumerate(names)]
        rows = rows[1:]
    if not rows:
        raise ChipxError(f"line {line}: no rows below the header")
    time = _column(line, names, _named(names, words().time_headers), "s")
    current = _column(line, names, [i for i in _named(names, words().current_headers) if i != time.index], "A")
    return _Table(time, current, rows, len(names), has_header=True)


def _column(line: int, names: Sequence[str], candidates: Sequence[int], base: str) -> _Column:
    """Of several columns that could be meant, the only one with a fitting unit."""
    columns = [_Column(index, _header_unit(names[index], base)) for index in candidates]
    fitting = [column for column in columns if column.unit] or columns
    if len(fitting) > 1:
        choices = " and ".join(repr(names[column.index]) for column in fitting)
        raise ChipxError(f"line {line}: the columns {choices} could each be meant; keep one")
    name = names[fitting[0].index]
    if not fitting[0].unit and re.search(r"[(\[][^:]+[)\]]|[_/ ](?i:[mun]?(ah?|s|v|w))$", name):
        raise ChipxError(f"line {line}: {name!r} has no unit that chipx knows; write one such as {base} or m{base}")
    return fitting[0]


def _header_unit(name: str, base: str) -> str:
    """`Time (ms)`, `I[mA]`, `current_mA`, `t/s`."""
    # Headers are often all in one case, and nobody logs megaseconds or mega-amperes.
    name = re.sub(r"(?<=[a-z]{3})(?=[A-Z])", " ", name).lower()
    for spelled, prefix in words().prefixes.items():
        name = re.sub(f"{spelled}[ -]?", prefix, name)
    name = re.sub(r"\b([mnuμ]) (?=[as]\b)", r"\1", name)
    for word in reversed(re.findall(r"[^\s()\[\]/_,:-]+", name)[1:]):
        unit = re.sub(r"^([mnuμ]?)a$", r"\1A", word)
        try:
            parse_quantity(f"1 {unit}", base)
        except ChipxError:
            continue
        if unit[-1] not in "pnumk" or unit in SECONDS_IN:
            return unit
    return ""


def _points(table: _Table) -> list[tuple[float, float]]:
    columns = (table.time, table.current)
    for line, cells in table.rows:
        if any(cells[table.width :]):
            raise ChipxError(f"line {line}: more cells than columns; with decimal commas, separate cells by semicolons")
        if not all(column.index < len(cells) and cells[column.index] for column in columns):
            raise ChipxError(f"line {line}: the time or the current is missing")
    marks = {_decimal_mark(cells[column.index]) for _, cells in table.rows for column in columns} - {""}
    if table.semicolons and not marks:
        marks = {".", ","}  # Where cells end in semicolons, a point often marks thousands.
    points: list[tuple[float, float]] = []
    for line, cells in table.rows:
        try:
            time = _time(cells[table.time.index], table.time.unit, marks)
            current = _value(cells[table.current.index], table.current.unit, "A", marks)
        except ChipxError as error:
            raise ChipxError(f"line {line}: {error}") from None
        if points and time < points[-1][0]:
            raise ChipxError(f"line {line}: the time goes back; the rows must be in order of time")
        points.append((time, current))
    return points


def _decimal_mark(cell: str) -> str:
    """The mark that a cell shows to be the decimal one. `1,250` shows nothing."""
    match = _NUMBER.fullmatch(cell)
    digits = match[1].strip() if match else ""
    marks = re.findall(r"[.,]", digits)
    return marks[-1] if marks and marks.count(marks[-1]) == 1 and not _ONE_GROUP.fullmatch(digits) else ""


def _time(cell: str, unit: str, marks: set[str]) -> float:
    if clock := _CLOCK.fullmatch(cell):
        return int(clock[1]) * 3600 + int(clock[2]) * 60 + float(clock[3].replace(",", "."))
    if re.match(r"\d{4}-\d\d-\d\d", cell):
        try:
            moment = datetime.fromisoformat(cell)
        except ValueError:
            raise ChipxError(f"{cell!r} is not a date and time") from None
        return (moment - datetime(2020, 1, 1, tzinfo=moment.tzinfo)).total_seconds()
    return _value(cell, unit, "s", marks)


def _value(cell: str, unit: str, base: str, marks: set[str]) -> float:
    match = _NUMBER.fullmatch(cell)
    if match is None:
        raise ChipxError(f"{cell!r} is not a number")
    digits, mark = match[1].strip(), _decimal_mark(cell)
    if _ONE_GROUP.fullmatch(digits):
        if len(marks) > 1 or (not marks and "," in digits):
            raise ChipxError(f"{cell!r} could hold a decimal mark or a thousands mark; drop the mark, or add a digit")
        mark = next(iter(marks), ".")
    whole, _, fraction = digits.rpartition(mark) if mark and mark in digits else (digits, "", "")
    if re.search(r"[.,' ]", whole) and not re.fullmatch(r"[-+]?\d{1,3}([.,' ]\d{3})+", whole):
        raise ChipxError(f"{cell!r} is not a number")
    number = re.sub(r"[.,' ]", "", whole) + (f".{fraction.replace(' ', '')}" if fraction else "")
    return parse_quantity(f"{number} {match[2] or unit}", base)
