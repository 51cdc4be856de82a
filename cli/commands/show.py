"""`chipx show`."""

from collections.abc import Iterator, Sequence

from rich import box
from rich.console import Group, RenderableType
from rich.padding import Padding
from rich.table import Table
from rich.text import Text

from ...schema.completeness import completeness
from ...schema.device_classes import key_label
from ...schema.evidence import Evidence
from ...schema.files import format_of
from ...schema.model import BOUNDS, Origin, Parameter, ParameterSet, Section, Source
from ...schema.printable import printable
from ...schema.storage import to_plain
from ...schema.units import display_unit, format_number
from ..output import Format, FormatOption, OutputOption, emit_json, show
from ..parts import CorrectionsOption, LibraryOption, PartArgument, Parts

EXAMPLES = "Examples:\n\nchipx show XY100A\n\nchipx show family.pdf#XY100A --format json"

_PLACES_SHOWN = 6
_LINES_SHOWN = 3

_TITLES = {
    Section.ELECTRICAL: "Electrical characteristics",
    Section.ABSOLUTE_MAXIMUM: "Absolute maximum ratings",
    Section.RECOMMENDED: "Recommended conditions",
    Section.THERMAL: "Thermal",
    Section.ESD: "ESD",
}


def _describe(row: Parameter, repeated: bool, first: bool) -> Group:
    """The name; under it, the key, conditions where they tell rows apart, and whatever the reader must know."""
    remarks = [Text(printable(row.key), "cyan")] if row.key and first else []
    if repeated and row.conditions:
        remarks.append(Text(printable(", ".join(row.conditions)), "dim"))
    if row.origin is not Origin.TABLE:
        remarks.append(Text(printable(" ".join((f"{row.origin}:", *row.notes))), "dim"))
    remarks += [Text(printable(f"? {doubt.message}"), "yellow") for doubt in row.doubts]
    name = Text(printable(key_label(row.key) if row.key else row.name))
    return Group(name, *(Padding(remark, (0, 0, 0, 2)) for remark in remarks))


def _table(title: str, rows: Sequence[Parameter]) -> Table:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True, expand=True)
    table.add_column(title, ratio=1, overflow="fold")
    table.add_column("Symbol", max_width=10, overflow="fold")
    for bound in BOUNDS:
        table.add_column(bound.capitalize(), justify="right", max_width=9, overflow="fold")
    table.add_column("Unit", overflow="fold", max_width=6)
    table.add_column("Page" if rows[0].evidence.page else "Line", justify="right")
    names = [row.key or row.name for row in rows]
    for place, row in enumerate(rows):
        unit, power = display_unit(row.unit, *row.values)
        worded = [getattr(row.expressions, bound, None) or "-" for bound in BOUNDS]
        bounds = [w if v is None else format_number(v, power) for v, w in zip(row.values, worded, strict=True)]
        cells = (
            row.symbol or "",
            *bounds,
            unit + " ?" * row.needs_review,
            str(row.evidence.page or row.evidence.line or ""),
        )
        name = names[place]
        table.add_row(_describe(row, names.count(name) > 1, names.index(name) == place), *map(printable, cells))
    return table


def _completeness(source: Source) -> Iterator[RenderableType]:
    """How much was read; then each place that was not, with the first of its lines."""
    yield Text("\n" + completeness(source), "yellow" if source.unread else "")
    for unread in source.unread[:_PLACES_SHOWN]:
        place = Evidence(unread.page, unread.line).place
        yield Padding(Text(printable(f"{place}: {unread.reason}" if place else unread.reason)), (0, 0, 0, 2))
        lines = (unread.text or "").splitlines()
        for line in [*lines[:_LINES_SHOWN], *["..."] * (len(lines) > _LINES_SHOWN)]:
            yield Padding(Text(printable(line), "dim"), (0, 0, 0, 4))
    if len(source.unread) > _PLACES_SHOWN:
        yield f"  and {len(source.unread) - _PLACES_SHOWN} more: chipx review shows them all."


def _sheet(part: ParameterSet) -> Iterator[RenderableType]:
    source = part.source
    facts = (part.manufacturer, (part.device_class or "").replace("_", " "), source.file)
    revision = f" revision {source.revision}" if source.revision else ""
    yield Text.assemble((printable(part.part), "bold"), printable(f"  {', '.join(filter(None, facts))}{revision}"))
    for package in part.packages:
        pins = "  ".join(f"{pin.number} {pin.name}" for pin in package.pins) or "no pin table"
        yield printable(f"{package.name or 'Unnamed package'}: {pins}")
    if part.attributes:
        yield printable(f"Features: {', '.join(f'{own.name}={own.value}' for own in part.attributes)}")
    for section, title in _TITLES.items():
        if rows := [row for row in part.parameters if row.section is section]:
            yield from ("", _table(title, rows))
    yield from _completeness(source)
    if count := sum(row.needs_review for row in part.parameters):
        yield f"? {count} to review: chipx review shows their source cells, and how to confirm or correct them."
    yield from map(printable, part.notes)


def run(
    part: PartArgument,
    library: LibraryOption = None,
    corrections: CorrectionsOption = None,
    format: FormatOption = None,
    output: OutputOption = None,
) -> None:
    """Show one part: its pins, and every value with its place in the datasheet."""
    form = format_of(Format, format, output)
    found = Parts(library, corrections).one(part)
    if form is Format.JSON:
        emit_json(to_plain(found), output)
    else:
        show(*_sheet(found), output=output)
