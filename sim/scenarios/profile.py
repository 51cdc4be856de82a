"""A measured current profile: a CSV file with a column of times and a column of currents."""

import csv
import io
import re
from array import array
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from itertools import islice
from pathlib import Path

from ...schema.errors import ChipxError
from ...schema.files import read_text
from ...schema.typed import SECONDS_IN, plain
from ..scenario import ROOM_TEMPERATURE, Scenario
from ..sentences import Sentences, sentences
from ..words import words
from .quantities import LARGEST, parse_quantity

NumberedLine = tuple[int, list[str]]
_DELIMITERS = "\t;,|"
_REMARKS = ("# ", "```")
_HEAD = 220  # Rows that are searched for the header.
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
    """`first` is its first row of numbers."""

    time: _Column
    current: _Column
    first: NumberedLine
    width: int
    header: Sequence[str] = ()
    delimiter: str = ","


def read_profile(path: Path, language: str = "en", ambient: float = ROOM_TEMPERATURE) -> Scenario:
    """Each row's current flows until the next row's time. Positive is discharge."""
    import numpy as np

    from ..profile import CHARGER_VOLTAGE, Profile

    text, say = read_text(path).encode(), sentences(language)
    try:
        table = _find_table(text)
        times, currents = map(np.asarray, _points(table, text))
        if times[0] == times[-1]:
            raise ChipxError("a profile needs rows of at least two different times")
    except ChipxError as error:
        raise ChipxError(f"{path}: {error}") from None
    times -= times[0]
    changes = np.concatenate(([True], currents[1:] != currents[:-1]))
    assumptions = _assumptions(table, say)
    if currents.min() < 0:
        assumptions.append(say("profile.charges", volts=f"{CHARGER_VOLTAGE:g}"))
    return Scenario(
        name=path.stem,
        description=say("scenario.profile", file=path.name),
        steps=Profile(times[changes], currents[changes], ambient),
        duration=float(2 * times[-1] - times[times < times[-1]][-1]),
        assumptions=tuple(assumptions),
        per_cell=True,
    )


def _assumptions(table: _Table, say: Sentences) -> list[str]:
    said = [] if table.header else [say("profile.no_header")]
    for name, column in (("times", table.time), ("currents", table.current)):
        if not column.unit and _is_bare_number(table.first[1][column.index]):
            said.append(say(f"profile.{name}"))
    return [*said, say("profile.held")]


def _is_bare_number(cell: str) -> bool:
    return bool((match := _NUMBER.fullmatch(cell)) and not match[2])


def _split(text: bytes, delimiter: str) -> Iterator[NumberedLine]:
    lines = io.TextIOWrapper(io.BytesIO(text), "utf-8")
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    tidy = str.strip if text.isascii() else lambda cell: cell.strip() if cell.isascii() else plain(cell)
    try:
        for printed in reader:
            if any(cells := list(map(tidy, printed))):
                yield reader.line_num, cells
    except csv.Error as error:
        raise ChipxError(f"line {reader.line_num}: not CSV: {error}") from None


def _find_table(text: bytes) -> _Table:
    """The header settles the delimiter. A file without one must hold two columns of numbers and nothing else."""
    splits = {mark: list(islice(_split(text, mark), _HEAD)) for mark in _DELIMITERS if mark.encode() in text}
    for delimiter, rows in splits.items():
        headers = [i for i, (_, cells) in enumerate(rows) if _is_header(cells)]
        if headers:
            index = next((i for i in headers if any(_has_numbers(row) for row in rows[i + 1 : i + 3])), headers[0])
            return replace(_below_header(rows[index], rows[index + 1 :]), delimiter=delimiter)
    for delimiter, rows in splits.items():
        if rows and len(rows[0][1]) == 2 and all(map(_NUMBER.fullmatch, rows[0][1])):
            return _Table(_Column(0, ""), _Column(1, ""), rows[0], 2, delimiter=delimiter)
    raise ChipxError("no columns of time and current found; give it a header such as: time (s),current (A)")


def _has_numbers(row: NumberedLine) -> bool:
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


def _below_header(header: NumberedLine, rows: Sequence[NumberedLine]) -> _Table:
    line, names = header
    rows = [row for row in rows if row[1] != names and not row[1][0].startswith(_REMARKS)]
    if rows and not any(re.search(r"\d", cell) for cell in rows[0][1]):
        units = dict(enumerate(rows[0][1]))
        names = [f"{name} ({unit.strip('()[]')})" if (unit := units.get(i)) else name for i, name in enumerate(names)]
        rows = rows[1:]
    if not rows:
        raise ChipxError(f"line {line}: no rows below the header")
    time = _column(line, names, _named(names, words().time_headers), "s")
    current = _column(line, names, [i for i in _named(names, words().current_headers) if i != time.index], "A")
    return _Table(time, current, rows[0], len(names), header[1])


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


def _cells(table: _Table, text: bytes) -> Iterator[tuple[int, str, str]]:
    """The line, time and current of each row."""
    start, width, time, current = table.first[0], table.width, table.time.index, table.current.index
    last = max(time, current)
    for line, cells in _split(text, table.delimiter):
        if line < start or cells == table.header or cells[0].startswith(_REMARKS):
            continue
        if len(cells) > width and any(cells[width:]):
            raise ChipxError(f"line {line}: more cells than columns; with decimal commas, separate cells by semicolons")
        if len(cells) <= last or not (cells[time] and cells[current]):
            raise ChipxError(f"line {line}: the time or the current is missing")
        yield line, cells[time], cells[current]


def _decimal_marks(table: _Table, text: bytes) -> set[str]:
    possible = [mark for mark in ".," if mark.encode() in text and (mark != table.delimiter or b'"' in text)]
    marks = {
        mark
        for mark in possible
        if any(_decimal_mark(cell) == mark for _, *cells in _cells(table, text) for cell in cells if mark in cell)
    }
    # Where cells end in semicolons, a point often marks thousands.
    return marks or ({".", ","} if table.delimiter == ";" else set())


def _points(table: _Table, text: bytes) -> tuple[Sequence[float], Sequence[float]]:
    marks, times, currents = _decimal_marks(table, text), array("d"), array("d")
    seconds, amperes = _reader(table.time.unit, "s", marks), _reader(table.current.unit, "A", marks)
    for line, time, current in _cells(table, text):
        try:
            moment = seconds(time)
            currents.append(amperes(current))
        except ChipxError as error:
            raise ChipxError(f"line {line}: {error}") from None
        if times and moment < times[-1]:
            raise ChipxError(f"line {line}: the time goes back; the rows must be in order of time")
        times.append(moment)
    return times, currents


def _reader(unit: str, base: str, marks: set[str]) -> Callable[[str], float]:
    """What reads a column's cells. Bare numbers, as loggers write them by the million, need only be scaled."""
    mark = next(iter(marks), ".")
    is_bare = re.compile(rf"-?\d{{1,9}}(?:[{mark}]\d+)?" if len(marks) < 2 else r"-?\d{1,9}").fullmatch
    size = parse_quantity(f"1 {unit}", base)
    factor, divisor = (size, 1) if size >= 1 else (1, round(1 / size))

    def read(cell: str) -> float:
        if is_bare(cell) and abs(number := float(cell.replace(",", ".")) * factor / divisor) <= LARGEST:
            return number
        return _time(cell, unit, marks) if base == "s" else _value(cell, unit, base, marks)

    return read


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
