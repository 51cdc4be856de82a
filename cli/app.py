"""The list of subcommands, what holds for all of them, and how errors reach the user."""

import errno
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import wraps
from importlib import import_module
from pathlib import Path
from typing import Annotated, Any

import typer

from ..schema.errors import ChipxError, describe_fault
from ..schema.inputs import one_command
from . import streams
from .output import warn

# Each is a module of cli/commands with `run` and `EXAMPLES`, loaded only when it is wanted.
COMMANDS = (
    *("extract", "review", "correct", "validate", "schema", "list", "show"),
    *("check", "compare", "alternates", "find", "bom", "qualify", "verify", "simulate", "export"),
)
_OUTPUTS = ("output", "debug")
_CANNOT_WRITE = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EIO, errno.EBADF, errno.EINVAL)


class _Stopped(BaseException):
    """Carries a closed pipe or Ctrl-C past typer, which would leave without a word."""

    def __init__(self, cause: BaseException) -> None:
        self.cause = cause


def _named_files(arguments: dict[str, Any]) -> Iterator[Path]:
    """Whatever stands on the command line, other than the outputs, may name a file that is read."""
    for name, given in arguments.items():
        for value in given if isinstance(given, list | tuple) else [given]:
            if name not in _OUTPUTS and (isinstance(value, Path) or type(value) is str):
                yield from (Path(value), Path(str(value).rpartition("#")[0]))


def _guarded(command: Callable[..., None]) -> Callable[..., None]:
    @wraps(command)
    def guarded(**arguments: Any) -> None:
        try:
            with one_command(_named_files(arguments)):
                command(**arguments)
        except (BrokenPipeError, KeyboardInterrupt) as cause:
            raise _Stopped(cause) from None

    return guarded


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"chipx {version('chipx')}")
        raise typer.Exit


def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Options that stand before the command."""


def application(commands: Sequence[str] = COMMANDS) -> typer.Typer:
    """The typer application with these commands."""
    app = typer.Typer(
        help="Extract, compare and verify chip parameters from Chinese and English datasheets, offline.",
        epilog="Examples:\n\n"
        "chipx extract datasheets/ -o sets/\n\n"
        "chipx compare old.pdf new.pdf -o report.html\n\n"
        "chipx verify sets/XY100A.json",
        callback=_options,
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    for name in commands:
        module = import_module(f".commands.{name}", __package__)
        app.command(name, epilog=module.EXAMPLES)(_guarded(module.run))
    return app


def _told(fault: Exception) -> str:
    if isinstance(fault, ChipxError):
        return f"error: {fault}"
    if isinstance(fault, BrokenPipeError):
        return "error: the output was cut short: its pipe is closed"
    if isinstance(fault, OSError) and (fault.filename or fault.errno in _CANNOT_WRITE):
        return f"error: {fault.filename or 'the output cannot be written'}: {fault.strerror}"
    return f"internal error ({describe_fault(fault)}); please report it with the command and its files"


def run(arguments: Sequence[str]) -> None:
    """Run one command line, and leave with its status."""
    streams.prepare()
    try:
        try:
            application(arguments[:1] if arguments and arguments[0] in COMMANDS else COMMANDS)(list(arguments))
        except _Stopped as stopped:
            raise stopped.cause from None
        except SystemExit:
            sys.stdout.flush()
            raise
    except Exception as fault:
        with suppress(OSError):
            warn(_told(fault))
        sys.exit(2)
    finally:
        streams.drop_unwritten()
