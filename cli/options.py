"""Options that several commands share, and what is done with their values."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import typer

from ..schema.errors import ChipxError
from ..schema.typed import parse_value

FetResistanceOption = Annotated[
    str | None,
    typer.Option("--fet-resistance", metavar="OHMS", help="Both external FETs in series, such as 50m or 0.05."),
]
FetOption = Annotated[
    str | None, typer.Option("--fet", metavar="MOSFET", help="The external FETs: a datasheet, a set or a name.")
]
CellsOption = Annotated[
    int | None, typer.Option("--cells", metavar="N", help="Cells in series, for a part that serves several counts.")
]
LanguageOption = Annotated[str, typer.Option("--lang", metavar="en|zh", help="The language of the report.")]
DatasheetsOption = Annotated[
    list[Path] | None,
    typer.Option("--datasheets", metavar="DIR", help="Where the PDFs are, for the cropped rows in HTML."),
]
TemperatureOption = Annotated[
    str | None, typer.Option("--temperature", metavar="DEGREES", help="Take a protector's limits for this ambient.")
]


def ambient(text: str | None) -> float | None:
    """The value of --temperature."""
    return None if text is None else parse_value(text, "degC")


def resistance(text: str | None, fet: str | None = None) -> float | None:
    """The value of --fet-resistance."""
    if fet is not None and text is not None:
        raise ChipxError("--fet and --fet-resistance both say what the FETs are; give one")
    if text is None:
        return None
    from ..compare.pack.application import fet_resistance_of

    return fet_resistance_of(text, "--fet-resistance")


def datasheet_places(arguments: Sequence[str], given: list[Path] | None, library: list[Path] | None) -> list[Path]:
    """Where a set's PDF may be: an argument itself, beside one, in the current folder, or in a folder given."""
    for folder in given or ():
        if not folder.is_dir():
            raise ChipxError(f"{folder}: no such folder of datasheets")
    paths = [Path(name) for argument in arguments for name in {argument, argument.rpartition("#")[0]} if name]
    below = [path for folder in given or () for path in (folder, *sorted(folder.rglob("*"))) if path.is_dir()]
    # A set names its file, so a folder is tried by that name before any argument is read whole.
    return list(dict.fromkeys([*(path.parent for path in paths), Path(), *below, *(library or ()), *paths]))
