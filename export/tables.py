"""Parts as plain tables, and the formats that are nothing else: CSV, a workbook and a DataFrame."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Generic, TypeVar

from ..schema.errors import ChipxError
from ..schema.files import write_atomic
from ..schema.model import BOUNDS, Origin, Package, ParameterSet, Pin
from .selection import ExportedRow, Options, Part, Result, select
from .spreadsheet import Cell, Sheet, csv_bytes, xlsx_bytes
from .wording import formulas, joined, keys_in_order, printed_limits, review_reason, scope

if TYPE_CHECKING:
    import pandas

Record = TypeVar("Record")

_FLAGGED, _CORRECTED = "#FFE699", "#DDEBF7"
_SHEET_ROWS = 1_048_575  # What a worksheet holds below its header.
_DTYPES = {float: "float64", int: "Int64", bool: "bool", str: "string"}


@dataclass(frozen=True, slots=True)
class Column(Generic[Record]):
    """A column's name, its type, and how to get it from a record."""

    name: str
    kind: type
    get: Callable[[Record], Cell]


PART_COLUMNS: tuple[Column[ParameterSet], ...] = (
    Column("manufacturer", str, lambda s: s.manufacturer),
    Column("device_class", str, lambda s: s.device_class),
    Column("source_file", str, lambda s: s.source.file),
    Column("revision", str, lambda s: s.source.revision),
    Column("sha256", str, lambda s: s.source.sha256),
)
_ATTRIBUTES: Column[ParameterSet] = Column(
    "attributes", str, lambda s: joined(f"{a.name}={a.value}" for a in s.attributes) or None
)
_ABOUT_PARTS = (*PART_COLUMNS, _ATTRIBUTES)
SCOPE: Column[ExportedRow] = Column("scope", str, lambda r: scope(r.parameter) or None)
PARAMETER_COLUMNS: tuple[Column[ExportedRow], ...] = (
    Column("key", str, lambda r: r.parameter.key),
    Column("name", str, lambda r: r.parameter.name),
    Column("symbol", str, lambda r: r.parameter.symbol),
    Column("min", float, lambda r: r.parameter.min),
    Column("typ", float, lambda r: r.parameter.typ),
    Column("max", float, lambda r: r.parameter.max),
    Column("unit", str, lambda r: r.parameter.unit),
    Column("needs_review", bool, lambda r: r.parameter.needs_review),
    Column("conditions", str, lambda r: joined(r.parameter.conditions) or None),
    Column("section", str, lambda r: r.parameter.section.value),
    Column("is_primary", bool, lambda r: r.primary),
    Column("formulas", str, lambda r: formulas(r.parameter) or None),
    Column("origin", str, lambda r: r.parameter.origin.value),
    Column("printed", str, lambda r: printed_limits(r.parameter) or None),
    Column("review_reason", str, lambda r: review_reason(r.parameter) or None),
    Column("notes", str, lambda r: joined(r.parameter.notes) or None),
    Column("page", int, lambda r: r.parameter.evidence.page),
    Column("line", int, lambda r: r.parameter.evidence.line),
    Column("source_cells", str, lambda r: " | ".join(r.parameter.evidence.cells) or None),
)
PIN_COLUMNS: tuple[Column[tuple[Package, Pin]], ...] = (
    Column("package", str, lambda p: p[0].name),
    Column("number", str, lambda p: p[1].number),
    Column("name", str, lambda p: p[1].name),
    Column("role", str, lambda p: p[1].role.value),
    Column("origin", str, lambda p: p[0].origin.value),
    Column("needs_review", bool, lambda p: p[0].needs_review),
    Column("review_reason", str, lambda p: review_reason(p[0]) or None),
)


@dataclass(frozen=True, slots=True)
class Table:
    """Column types by name, and rows."""

    kinds: dict[str, type]
    rows: list[list[Cell]]


def cells(columns: Sequence[Column[Record]], record: Record) -> list[Cell]:
    """The record's cells."""
    return [column.get(record) for column in columns]


def pins(parameter_set: ParameterSet) -> Iterator[tuple[Package, Pin]]:
    """Every pin with its package."""
    return ((package, pin) for package in parameter_set.packages for pin in package.pins)


def package_names(parameter_set: ParameterSet) -> str | None:
    """`SOT-23-6; DFN-6`."""
    return joined(package.name for package in parameter_set.packages) or None


def _kinds(columns: Sequence[Column[Record]]) -> dict[str, type]:
    return {column.name: column.kind for column in columns}


def long_table(parts: Sequence[Part], part_columns: Sequence[Column[ParameterSet]] = _ABOUT_PARTS) -> Table:
    """One row for each parameter, then the columns about its part, then its scope."""
    rows: list[list[Cell]] = []
    for part in parts:
        source = cells(part_columns, part.parameter_set)
        rows += ([part.name, *cells(PARAMETER_COLUMNS, row), *source, SCOPE.get(row)] for row in part.rows)
    return Table({"part": str} | _kinds(PARAMETER_COLUMNS) | _kinds(part_columns) | _kinds([SCOPE]), rows)


def wide_table(parts: Sequence[Part]) -> Table:
    """One row a part, with the bounds and unit of each key. Flagged and corrected keys are listed by name."""
    keys = keys_in_order(parts)
    kinds: dict[str, type] = dict.fromkeys(("part", "packages", "needs_review", "corrected"), str)
    for key in keys:
        kinds |= {f"{key}_{bound}": float for bound in BOUNDS} | {f"{key}_unit": str}
    rows = []
    for part in parts:
        keyed = part.keyed
        row: list[Cell] = [
            part.name,
            package_names(part.parameter_set),
            joined(key for key, p in keyed.items() if p.needs_review) or None,
            joined(key for key, p in keyed.items() if p.origin is Origin.OVERRIDE) or None,
        ]
        for key in keys:
            row += (*keyed[key].values, keyed[key].unit) if key in keyed else (None,) * 4
        rows.append(row + cells(_ABOUT_PARTS, part.parameter_set))
    return Table(kinds | _kinds(_ABOUT_PARTS), rows)


def to_dataframe(
    sets: ParameterSet | Iterable[ParameterSet],
    *,
    wide: bool = False,
    reviewed_only: bool = False,
    keyed_only: bool = False,
) -> "pandas.DataFrame":
    """The CSV export's table, with numbers as floats in unprefixed units."""
    import pandas

    parts = select(sets, reviewed_only=reviewed_only, keyed_only=keyed_only)
    table = wide_table(parts) if wide else long_table(parts)
    frame = pandas.DataFrame(table.rows, columns=list(table.kinds), dtype=object)
    return frame.astype({name: _DTYPES[kind] for name, kind in table.kinds.items()})


def write_csv(parts: Sequence[Part], path: Path, options: Options) -> Result:
    """UTF-8 with a byte-order mark, which Excel needs to show Chinese."""
    table = wide_table(parts) if options.wide else long_table(parts)
    write_atomic(path, csv_bytes([list(table.kinds), *table.rows]))
    unkeyed = sum(not row.primary for part in parts for row in part.rows) if options.wide else 0
    return Result((f"rows that lack or repeat a key, and so have no column: {unkeyed}",) if unkeyed else ())


def _colour(row: ExportedRow) -> str | None:
    return _FLAGGED if row.parameter.needs_review else _CORRECTED if row.parameter.origin is Origin.OVERRIDE else None


def _long_sheet(parts: Sequence[Part]) -> Sheet:
    """The other facts about a part stand once, on the sheet of parts."""
    table = long_table(parts, [column for column in PART_COLUMNS if column.name == "source_file"])
    if len(table.rows) > _SHEET_ROWS:
        raise ChipxError(f"{len(table.rows)} rows are more than a worksheet holds; export to csv or sqlite")
    header = list(table.kinds)
    marked = [header.index(name) for name in (*BOUNDS, "unit", "needs_review")]
    colours = (_colour(row) for part in parts for row in part.rows)
    fills = {(n, column): colour for n, colour in enumerate(colours) if colour for column in marked}
    return Sheet("Parameters", header, table.rows, fills=fills)


def _wide_sheet(parts: Sequence[Part]) -> Sheet:
    table = wide_table(parts)
    position = {name: n for n, name in enumerate(table.kinds)}
    fills = {
        (n, position[f"{row.parameter.key}_{bound}"]): colour
        for n, part in enumerate(parts)
        for row in part.rows
        if row.primary and (colour := _colour(row))
        for bound in BOUNDS
    }
    return Sheet("Parts", list(table.kinds), table.rows, fills=fills)


def _pin_sheet(parts: Sequence[Part]) -> Sheet:
    rows = [[part.name, *cells(PIN_COLUMNS, pin)] for part in parts for pin in pins(part.parameter_set)]
    return Sheet("Pins", ["part", *_kinds(PIN_COLUMNS)], rows)


def write_xlsx(parts: Sequence[Part], path: Path, options: Options) -> Result:
    """A sheet of parameters (unless `wide`), one of parts and one of pins. Flagged values are amber, corrected blue."""
    sheets = (_wide_sheet, _pin_sheet) if options.wide else (_long_sheet, _wide_sheet, _pin_sheet)
    write_atomic(path, xlsx_bytes([sheet(parts) for sheet in sheets]))
    return Result()
