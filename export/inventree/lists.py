"""Reading the lists that InvenTree exports, as CSV, TSV or XLSX, however they were saved since."""

import csv
import io
import warnings
from collections.abc import Iterator, Sequence
from pathlib import Path

from ...schema.errors import ChipxError
from ...schema.files import decode, read_bytes
from ...schema.naming import fold
from .words import words

Grid = list[list[str]]

_HEADER_DEPTH = 20


def _workbook_grids(data: bytes, path: Path) -> list[Grid]:
    import openpyxl

    try:
        with warnings.catch_warnings(action="ignore"):
            sheets = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True).worksheets
            return [[["" if cell is None else str(cell) for cell in row] for row in s.values] for s in sheets]
    except Exception:  # openpyxl lets through whatever its zip and XML parsers raise.
        raise ChipxError(f"{path}: not a readable workbook; export the list as CSV") from None


def _grids(path: Path) -> Iterator[Grid]:
    """Each way to read the file: its sheets, or its text under each delimiter."""
    data = read_bytes(path)
    if data.startswith(b"PK\x03\x04"):
        yield from _workbook_grids(data, path)
        return
    text = decode(data, str(path))
    for delimiter in ",\t;|":
        try:
            yield list(csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True))
        except csv.Error as error:
            raise ChipxError(f"{path}: not readable as CSV: {error}") from None


def _columns(header: Sequence[str]) -> dict[str, int]:
    titles = [fold(title) for title in header]
    known = words().headers.items()
    return {role: titles.index(fold(name)) for role, names in known for name in names if fold(name) in titles}


def read_list(path: Path, *needed: set[str]) -> dict[int, dict[str, str]] | None:
    """The cells of each row by its number and their role. None unless a header has one role from each of `needed`."""
    for grid in _grids(path):
        for start, header in enumerate(grid[:_HEADER_DEPTH]):
            columns = _columns(header)
            if all(roles & columns.keys() for roles in needed):
                return {
                    number: {role: row[n].strip() if n < len(row) else "" for role, n in columns.items()}
                    for number, row in enumerate(grid[start + 1 :], start + 2)
                    if row != header
                }
    return None
