"""The list of export formats, and writing parts in one of them."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import fields
from enum import StrEnum
from importlib import import_module
from pathlib import Path

from ..schema.errors import ChipxError
from ..schema.inputs import protect
from ..schema.memory import collector_paused
from ..schema.model import ParameterSet
from .selection import Options, Part, Result, select

Writer = Callable[[Sequence[Part], Path, Options], Result]


class Format(StrEnum):
    """What can be exported to."""

    CSV = "csv"
    XLSX = "xlsx"
    SQLITE = "sqlite"
    PARTDB = "partdb"
    INVENTREE = "inventree"
    KICAD = "kicad"
    SPICE = "spice"


# The module that has `write_<format>`, imported only when wanted, and the options that the format takes.
_EXPORTERS = {
    Format.CSV: (".tables", ("wide",)),
    Format.XLSX: (".tables", ("wide",)),
    Format.SQLITE: (".sqlite", ()),
    Format.PARTDB: (".partdb", ()),
    Format.INVENTREE: (".inventree.files", ("part_list", "template_list")),
    Format.KICAD: (".kicad.library", ("odbc_driver",)),
    Format.SPICE: (".spice", ("corner", "fet_resistance", "cells", "temperature")),
}


def _writer(to: str, options: Options) -> Writer:
    """An option that the format would ignore is refused."""
    if to not in _EXPORTERS:
        raise ChipxError(f"{to}: not an export format; use one of {', '.join(Format)}")
    module, taken = _EXPORTERS[Format(to)]
    for option in fields(options):
        if getattr(options, option.name) != option.default and option.name not in taken:
            users = " and ".join(name for name, (_, own) in _EXPORTERS.items() if option.name in own)
            raise ChipxError(f"--{option.name.replace('_', '-')} is for {users}, not {to}")
    writer: Writer = getattr(import_module(module, __package__), f"write_{to}")
    return writer


@collector_paused()
def write(
    sets: ParameterSet | Iterable[ParameterSet],
    to: str,
    path: str | Path,
    *,
    reviewed_only: bool = False,
    keyed_only: bool = False,
    wide: bool = False,
    part_list: str | Path | None = None,
    template_list: str | Path | None = None,
    odbc_driver: str | None = None,
    corner: str | None = None,
    fet_resistance: float | None = None,
    cells: int | None = None,
    temperature: float | None = None,
) -> Result:
    """Export to the file or folder `path`, as `chipx export` does. The result has its `notes` and `failures`."""
    options = Options(
        wide=wide,
        part_list=Path(part_list) if part_list else None,
        template_list=Path(template_list) if template_list else None,
        odbc_driver=odbc_driver,
        corner=corner,
        fet_resistance=fet_resistance,
        cells=cells,
        temperature=temperature,
    )
    writer = _writer(to, options)
    parts = select(sets, reviewed_only=reviewed_only, keyed_only=keyed_only)
    if not parts:
        raise ChipxError(f"{path}: there are no parts to export")
    protect(digests=(part.parameter_set.source.sha256 for part in parts))
    return writer(parts, Path(path), options)
