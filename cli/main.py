"""The `chipx` command: the list of subcommands, and how errors reach the user."""

import io
import sys
from typing import Annotated

import typer

from ..schema.errors import ChipxError, describe_fault
from .commands import (
    alternates,
    check,
    compare,
    correct,
    export,
    extract,
    qualify,
    review,
    schema,
    show,
    simulate,
    validate,
    verify,
)
from .commands import list as list_
from .output import warn

app = typer.Typer(
    help="Extract, compare and verify chip parameters from Chinese and English datasheets, offline.",
    epilog="Examples:\n\n"
    "chipx extract datasheets/ -o sets/\n\n"
    "chipx compare old.pdf new.pdf -o report.html\n\n"
    "chipx verify sets/XY100A.json",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)

# Commands import what is slow to load inside their functions, so that each pays only for its own.
_COMMANDS = (
    extract,
    review,
    correct,
    validate,
    schema,
    list_,
    show,
    check,
    compare,
    alternates,
    qualify,
    verify,
    simulate,
    export,
)
for _command in _COMMANDS:
    app.command(_command.__name__.rpartition(".")[2], epilog=_command.EXAMPLES)(_command.run)


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"chipx {version('chipx')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Options that stand before the command."""


def main() -> None:
    """Run the command. Bad input ends in one line on standard error and status 2."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    try:
        app()
    except ChipxError as error:
        warn(f"error: {error}")
        sys.exit(2)
    except Exception as fault:
        warn(f"internal error ({describe_fault(fault)}); please report it with the command and its files")
        sys.exit(2)
