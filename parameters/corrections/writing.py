"""Adding an entry to a corrections file, leaving what a person wrote there as it is."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import msgspec
import tomlkit
from filelock import FileLock, Timeout

from ...schema.errors import ChipxError
from ...schema.files import read_text, write_atomic
from ...schema.inputs import check_writable
from ...schema.origins import real
from .entries import KINDS, VERSION, Entry, parse

_OPENING = f"""\
# Corrections for chipx. Edit freely and keep this file in git; entries apply from top to bottom.
version = {VERSION}
"""


_SECONDS_TO_WAIT = 60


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


@contextmanager
def locked(path: Path) -> Iterator[None]:
    """Within this, no other chipx adds to the file. The empty lock file stays, since removing it would be a race."""
    check_writable(path, updates=True)
    file = real(path)
    try:
        file.parent.mkdir(parents=True, exist_ok=True)
        # Whoever may write the folder must be able to take the lock.
        held = FileLock(file.with_name(f".{file.name}.lock"), timeout=_SECONDS_TO_WAIT, mode=0o666).acquire()
    except Timeout:
        raise ChipxError(f"{path}: another chipx is still adding to it, so nothing was written; run again") from None
    except (OSError, NotImplementedError) as error:
        raise ChipxError(f"{path}: cannot be written: {getattr(error, 'strerror', error)}") from None
    with held:
        yield


def append(path: Path, entry: Entry) -> None:
    """Put `entry` at the end of the file, where it wins over earlier ones. A faulty file is left untouched.

    The caller holds the file `locked`.
    """
    old = read_text(path) if path.exists() else ""
    count = len(parse(old, str(path)))
    new = (old if old.strip() else _OPENING).rstrip("\n") + "\n\n" + _as_toml(entry)
    try:
        appended = len(parse(new, str(path))) == count + 1
    except ChipxError:
        appended = False
    if not appended:
        raise ChipxError(f"{path}: cannot be added to; write its entries as tables, such as [[value]]")
    write_atomic(path.resolve() if path.is_symlink() else path, new, updates=True)
