"""`chipx validate`."""

from pathlib import Path
from typing import Annotated

import typer

from ...parameters.library import set_files
from ...schema.errors import ChipxError
from ...schema.files import format_of
from ...schema.inputs import peeking, protect
from ...schema.printable import printable
from ...schema.storage import Known, load, may_be_set
from ..output import Format, FormatOption, OutputOption, emit_json, show, warn

EXAMPLES = "Examples:\n\nchipx validate sets/XY100A.json\n\nchipx validate sets/"


@peeking()  # Other JSON among the sets, such as an earlier report, is no input.
def _fault(path: Path, known: Known) -> str | None:
    try:
        load(path, known)
    except ChipxError as error:
        return str(error)
    return None


def run(
    paths: Annotated[list[Path], typer.Argument(metavar="FILE...", help="Parameter sets, or folders of them.")],
    format: FormatOption = None,
    output: OutputOption = None,
) -> None:
    """Check parameter sets against the JSON Schema."""
    form = format_of(Format, format, output)
    files = [file for path in paths for file in (set_files(path) if path.is_dir() else [path])]
    if not files:
        raise ChipxError(f"{paths[0]}: no parameter sets (*.json) in this folder")
    protect(filter(may_be_set, files))
    known = Known()
    faults = {file: _fault(file, known) for file in files}
    failed = [fault for fault in faults.values() if fault]
    if not any(file.is_file() for file in files):
        raise ChipxError("; ".join(failed))
    if form is Format.JSON:
        emit_json(
            {"files": [{"file": str(f), "valid": not fault, "error": fault} for f, fault in faults.items()]}, output
        )
    else:
        for fault in failed:
            warn(f"error: {fault}")
        show(printable(f"{len(faults) - len(failed)} valid, {len(failed)} invalid"), output=output)
    if failed:
        raise typer.Exit(1)
