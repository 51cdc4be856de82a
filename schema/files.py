"""Reading the text files that people edit, and writing files so that none is left half written."""

import re
import secrets
import shutil
from contextlib import suppress
from enum import StrEnum
from pathlib import Path
from typing import Any, TypeVar

import tomli

from .errors import ChipxError
from .inputs import check_writable, note_read

SCRATCH_FILES = ".chipx-*.tmp"
_ENCODINGS = ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "gb18030", "big5", "cp1252")
_GBK_AS_WESTERN = re.compile("[¡-×][¡-þ]")
_LINE_END = re.compile(r"\r(?:\r?\n)?")
_ODD_SPACE = re.compile("[\xa0\u2000-\u200b\u202f\u205f\u3000]")
_OTHER_NAMES = {"txt": "text", "log": "text", "table": "text", "terminal": "text", "md": "markdown", "htm": "html"}

_Format = TypeVar("_Format", bound=StrEnum)


def read_bytes(path: Path) -> bytes:
    """The file's bytes, or a ChipxError that names the cause. From now on, nothing is written over the file."""
    note_read(path)
    try:
        return path.read_bytes()
    except FileNotFoundError:
        raise ChipxError(f"{path}: no such file") from None
    except OSError as error:
        raise ChipxError(f"{path}: cannot be read: {error.strerror}") from None


def decode(data: bytes, where: str) -> str:
    """Text with `\\n` line ends, from whatever encoding an editor or a spreadsheet saved."""
    import chardet

    found = chardet.detect(data, max_bytes=len(data) + 1, include_encodings=_ENCODINGS, no_match_encoding=None)
    try:
        text = data.decode(found["encoding"] or "utf-8")
    except UnicodeDecodeError:
        raise ChipxError(f"{where}: not text, or text that is cut short or mixes encodings; save it as UTF-8") from None
    return _LINE_END.sub("\n", text.lstrip("\ufeff").removesuffix("\x1a"))


def read_text(path: Path) -> str:
    """The file's text, whatever its encoding and line ends. Refused where a few Chinese signs would be garbled."""
    text = decode(data := read_bytes(path), str(path))
    if (pair := _GBK_AS_WESTERN.search(text)) and pair[0].encode("cp1252") in data and pair[0].encode() not in data:
        raise ChipxError(f"{path}: it may be GBK or Windows-1252, which read its signs differently; save it as UTF-8")
    return text


def parse_toml(text: str, where: str) -> dict[str, Any]:
    """The content of TOML text; a syntax error names the line."""
    try:
        try:
            return tomli.loads(text)
        except tomli.TOMLDecodeError:
            # Web pages and Chinese input methods leave spaces that TOML does not know, and that nobody can see.
            return tomli.loads(_ODD_SPACE.sub(" ", text))
    except tomli.TOMLDecodeError as error:
        raise ChipxError(f"{where}: not valid TOML: {error}") from None
    except (RecursionError, ValueError):
        raise ChipxError(f"{where}: not valid TOML: nested too deeply, or a number is too long") from None


def read_toml(path: Path) -> dict[str, Any]:
    """A TOML file's content."""
    return parse_toml(read_text(path), str(path))


def read_data(path: Path) -> dict[str, Any]:
    """The content of one of chipx's own TOML files."""
    return tomli.loads(path.read_text(encoding="utf-8"))


def format_of(formats: type[_Format], name: str | None, output: Path | None) -> _Format:
    """The format called `name`, else the one that the file's suffix stands for, else the first.

    Any other suffix would mislead whoever opens the file, and is refused.
    """
    wanted = (name or (output.suffix[1:] if output else "") or next(iter(formats))).lower()
    try:
        return formats(_OTHER_NAMES.get(wanted, wanted))
    except ValueError:
        if name:
            raise ChipxError(f"{name}: no such format; choose from --format {', '.join(formats)}") from None
        usual = {"text": "txt", "markdown": "md"}
        known = ", ".join(f".{usual.get(form, form)}" for form in formats)
        raise ChipxError(f"{output}: the suffix names no format of this command; use {known}, or --format") from None


def write_atomic(path: Path, content: str | bytes, *, updates: bool = False) -> None:
    """Write the whole file or leave the old one. Text is written as UTF-8; folders are made.

    A file keeps its permissions. A read-only one is never replaced; an input only by content that `updates` it.
    """
    check_writable(path, updates=updates)
    data = content.encode("utf-8") if isinstance(content, str) else content
    scratch = path.parent / SCRATCH_FILES.replace("*", secrets.token_hex(6))
    try:
        if path.exists() and not path.is_file() and not path.is_dir():
            path.write_bytes(data)  # A device or a pipe cannot be replaced.
            return
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            with scratch.open("xb") as stream:
                if path.is_file():
                    with suppress(OSError):  # Some drives have no permissions.
                        shutil.copymode(path, scratch)
                stream.write(data)
            scratch.replace(path)
        finally:
            scratch.unlink(missing_ok=True)
    except OSError as error:
        raise ChipxError(f"{path}: cannot be written: {error.strerror}") from None
