"""`chipx schema`."""

from ...schema.errors import ChipxError
from ...schema.validation import json_schema
from ..output import OutputOption, emit_json

EXAMPLES = "Example:\n\nchipx schema -o parameter-set.schema.json"


def run(output: OutputOption = None) -> None:
    """Print the JSON Schema of a parameter set."""
    if output and output.suffix.lower() not in ("", ".json", ".schema", ".txt"):
        raise ChipxError(f"{output}: the suffix names no format of this command; use .json")
    emit_json(json_schema(), output)
