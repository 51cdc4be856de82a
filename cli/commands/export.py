"""`chipx export`."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import typer

from ...export.formats import Format, write
from ...export.selection import select
from ...schema.errors import ChipxError
from ...schema.model import ParameterSet
from ..options import CellsOption, FetResistanceOption, TemperatureOption, ambient, resistance
from ..output import warn
from ..parts import AllOption, CorrectionsOption, LibraryOption, OptionalPartsArgument, Parts

EXAMPLES = """Examples:

chipx export sets/ --to xlsx -o parts.xlsx

chipx export --all --to kicad -o kicad-library/

chipx export sets/ --to inventree --part-list InvenTree_Part.csv -o import/

chipx export xy100.pdf --to spice --corner max -o xy100.lib
"""

# A spreadsheet refuses a file whose suffix promises another format.
_SUFFIXES = {".csv": Format.CSV, ".xlsx": Format.XLSX}


def _summary(sets: Sequence[ParameterSet], output: Path, reviewed_only: bool, keyed_only: bool, failed: int) -> str:
    parts = select(sets, keyed_only=keyed_only)
    flagged = sum(row.parameter.needs_review for part in parts for row in part.rows)
    rows = "1 row that needs" if flagged == 1 else f"{flagged} rows that need"
    remark = f"; {'left out' if reviewed_only else 'with'} {rows} review" if flagged else ""
    some = f"{len(parts) - failed} of " if failed else ""
    return f"wrote {output} from {some}{len(parts)} part{'s' * (len(parts) != 1)}{remark}"


def run(
    to: Annotated[Format, typer.Option("--to", metavar="FORMAT", help=f"One of {', '.join(Format)}.")],
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="PATH", help="The file; for inventree and kicad, the folder.")
    ],
    parts: OptionalPartsArgument = None,
    everything: AllOption = False,
    reviewed_only: Annotated[bool, typer.Option("--reviewed-only", help="Leave out values that need review.")] = False,
    keyed_only: Annotated[bool, typer.Option("--keyed-only", help="Take only the first row of each key.")] = False,
    wide: Annotated[bool, typer.Option("--wide", help="csv, xlsx: one row a part.")] = False,
    part_list: Annotated[
        Path | None, typer.Option(metavar="FILE", help="inventree: its part list export, for the IDs.")
    ] = None,
    template_list: Annotated[
        Path | None, typer.Option(metavar="FILE", help="inventree: its export of the templates that it has.")
    ] = None,
    odbc_driver: Annotated[str | None, typer.Option(metavar="NAME", help="kicad: your SQLite ODBC driver.")] = None,
    corner: Annotated[
        str | None, typer.Option(metavar="CORNER", help="spice: min, typ (default), max or mixed.")
    ] = None,
    fet_resistance: FetResistanceOption = None,
    cells: CellsOption = None,
    temperature: TemperatureOption = None,
    library: LibraryOption = None,
    corrections: CorrectionsOption = None,
) -> None:
    """Write parts for a spreadsheet, a parts database, KiCad or SPICE."""
    if bool(parts) == everything:
        raise ChipxError("name the parts to export, or give --all for the whole library, but not both")
    if (other := _SUFFIXES.get(output.suffix.lower(), to)) is not to:
        raise ChipxError(f"{output}: the suffix stands for --to {other}, not {to}; change one of them")
    finder = Parts(library, corrections)
    sets = finder.each(parts) if parts else finder.everything()
    result = write(
        sets,
        to,
        output,
        reviewed_only=reviewed_only,
        keyed_only=keyed_only,
        wide=wide,
        part_list=part_list,
        template_list=template_list,
        odbc_driver=odbc_driver,
        corner=corner,
        fet_resistance=resistance(fet_resistance),
        cells=cells,
        temperature=ambient(temperature),
    )
    for failure in result.failures:
        warn(f"warning: {failure}")
    for note in result.notes:
        warn(f"note: {note}")
    warn(_summary(sets, output, reviewed_only, keyed_only, len(result.failures) if to is Format.SPICE else 0))
    if result.failures or finder.left_out:
        raise typer.Exit(1)
