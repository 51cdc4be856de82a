"""Results to standard output or a file; warnings to standard error. Datasheet text stays text."""

import io
import json
import sys
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer
from rich.console import Console, RenderableType

from ..schema.files import write_atomic
from ..schema.printable import printable

OutputOption = Annotated[
    Path | None,
    typer.Option("--output", "-o", metavar="FILE", help="Write to this file, not to the terminal."),
]


class Format(StrEnum):
    """The forms of a command that has no report of its own."""

    TEXT = "text"
    JSON = "json"


FormatOption = Annotated[
    Format | None, typer.Option("--format", help="Text for people, or JSON. Default: by the suffix of -o.")
]


class _Console(Console):
    def on_broken_pipe(self) -> None:
        """rich would leave without a word."""
        self.quiet = True
        raise BrokenPipeError


def console(*, stderr: bool = False) -> Console:
    """A console that reads no markup in what it is given."""
    return _Console(stderr=stderr, markup=False, emoji=False, highlight=False)


def warn(message: str) -> None:
    """One line on standard error."""
    print(printable(" ".join(message.splitlines())), file=sys.stderr)


def emit(content: str | bytes, output: Path | None) -> None:
    """Finished content (JSON, Markdown, HTML), as UTF-8 whatever the console's encoding."""
    if output is not None:
        write_atomic(output, content)
        return
    sys.stdout.flush()
    sys.stdout.buffer.write(content.encode("utf-8") if isinstance(content, str) else content)
    sys.stdout.buffer.flush()


def emit_json(data: object, output: Path | None) -> None:
    """Plain data as JSON, escaped to ASCII for a console that is not UTF-8."""
    narrow = output is None and (sys.stdout.encoding or "").lower().replace("-", "") != "utf8"
    emit(json.dumps(data, ensure_ascii=narrow, indent=2) + "\n", output)


def show(*renderables: RenderableType, output: Path | None = None) -> None:
    """Tables and text for people. Pass datasheet text through `printable` first."""
    if output is None:
        console().print(*renderables, sep="\n")
        return
    buffer = io.StringIO()
    Console(file=buffer, width=120, markup=False, emoji=False, highlight=False).print(*renderables, sep="\n")
    write_atomic(output, buffer.getvalue())
