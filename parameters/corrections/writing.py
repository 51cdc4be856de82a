"""Adding an entry to a corrections file, leaving what a person wrote there as it is."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import msgspec
import tomlkit

from ...schema.errors import ChipxError
from ...schema.files import read_text, write_atomic
from .entries import KINDS, VERSION, Entry, parse

_OPENING = f"""\
# Corrections for chipx. Edit freely and keep this file in git; entries apply from top to bottom.
version = {VERSION}
"""


_VERSION_LINE = re.compile(r"^[ \t]*version[ \t]*=.*\n?", re.MULTILINE)
_INLINE_LIST = re.compile(rf"^[ \t]*({'|'.join(KINDS)})[ \t]*=", re.MULTILINE)  # No [[table]] may follow one.


def _inline(value: Any) -> Any:
    """Nested records on one line each, so that an entry reads as one block."""
    if isinstance(value, dict):
        table = tomlkit.inline_table()
        table.update(value)
        return table
    if isinstance(value, list | tuple) and value and isinstance(value[0], dict):
        array = tomlkit.array().multiline(True)
        array.extend(map(_inline, value))
        return array
    return value


def _as_toml(entry: Entry) -> str:
    kind = next(name for name, known in KINDS.items() if isinstance(entry, known))
    fields = msgspec.to_builtins(entry)
    if "reason" in fields:
        fields["reason"] = fields.pop("reason")
    return f"[[{kind}]]\n" + tomlkit.dumps({name: _inline(value) for name, value in fields.items()})


def _holds(text: str, entries: Sequence[Entry]) -> bool:
    """Whether `text` has these entries, those of each kind in this order."""
    try:
        found = [located.entry for located in parse(text, "")]
    except ChipxError:
        return False
    return all([e for e in found if type(e) is k] == [e for e in entries if type(e) is k] for k in KINDS.values())


def merged(paths: Sequence[Path]) -> str:
    """One file that does what `paths` do, and to which entries can be appended. Comments stay wherever they can."""
    texts = [read_text(path) for path in paths]
    entries: list[Entry] = []
    pieces = [_OPENING]
    for path, text in zip(paths, texts, strict=True):
        own = [located.entry for located in parse(text, str(path))]
        repeated = set(own)
        entries = [*(entry for entry in entries if entry not in repeated), *own]
        pieces.append(_VERSION_LINE.sub("", text.replace(_OPENING, ""), count=1).strip("\n") + "\n")
    text = "\n".join(piece for piece in pieces if piece.strip())
    if not _INLINE_LIST.search(text) and _holds(text, entries):
        return text
    return "\n".join((_OPENING, *map(_as_toml, entries)))


def append(path: Path, entry: Entry) -> None:
    """Put `entry` at the end of the file, where it wins over earlier ones. A faulty file is left untouched."""
    old = read_text(path) if path.exists() else ""
    count = len(parse(old, str(path)))
    new = (old if old.strip() else _OPENING).rstrip("\n") + "\n\n" + _as_toml(entry)
    try:
        appended = len(parse(new, str(path))) == count + 1
    except ChipxError:
        appended = False
    if not appended:
        raise ChipxError(
            f"{path}: cannot be added to; write its entries as [[value]], [[pinout]] and [[waiver]] tables"
        )
    write_atomic(path.resolve() if path.is_symlink() else path, new, updates=True)
