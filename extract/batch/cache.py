"""The sets of datasheets that commands have read, kept in the user's cache folder.

An entry is named by all that decides it, so none is ever stale. Entries are written whole or not at all, and one
that cannot be read or written is only a miss.
"""

import hashlib
import os
from collections.abc import Sequence
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path

import msgspec
from platformdirs import user_cache_path

from ...schema.device_classes import user_files
from ...schema.errors import ChipxError
from ...schema.files import read_bytes, write_atomic
from ...schema.inputs import protect
from ...schema.model import ParameterSet
from .job import Settings, program_digest

CACHE_VARIABLE = "CHIPX_CACHE"  # A folder, or `off`.
MOST_BYTES = 256 * 2**20
_READERS = "chardet lxml numpy onnxruntime openpyxl pdfminer pdfplumber PIL pypdfium2 python_calamine rapidocr"


def _installed(module: str) -> int | None:
    """When a library was installed, which is far quicker to ask than its version."""
    spec = find_spec(module)
    return Path(spec.origin).stat().st_ctime_ns if spec and spec.origin else None


class Cache:
    """For this chipx, the user's vocabulary as it is now, and these options."""

    def __init__(self, *, quotes: bool = False) -> None:
        self.settings = Settings(program_digest(), quotes, tuple((p.name, read_bytes(p)) for p in user_files()))
        chosen = os.environ.get(CACHE_VARIABLE, "")
        self._folder = None
        with suppress(OSError, RuntimeError):  # Without a home there is no cache.
            if chosen.lower() not in ("off", "0", "no", "false"):
                self._folder = Path(chosen or user_cache_path("chipx", appauthor=False)) / "chipx-sets"
        self._decided_by = self.settings.digest, [_installed(module) for module in _READERS.split()]

    def entry(self, path: Path, data: bytes) -> Path | None:
        """Where the sets of the file with this content are kept. Its name is recorded in them, and may name a part."""
        key = ascii((self._decided_by, path.name, hashlib.sha256(data).hexdigest()))
        return self._folder and self._folder / f"{hashlib.sha256(key.encode()).hexdigest()}.sets"


def recall(entry: Path | None) -> list[ParameterSet] | None:
    """The sets that were kept, if any."""
    with suppress(OSError, msgspec.DecodeError):
        if entry and (sets := msgspec.msgpack.decode(entry.read_bytes(), type=list[ParameterSet])):
            protect(digests=[sets[0].source.sha256])
            with suppress(OSError):
                entry.touch()
            return sets
    return None


def keep(entry: Path | None, sets: Sequence[ParameterSet]) -> None:
    """Keep the sets, for this user's eyes alone, and drop those used longest ago to stay within the bound."""
    if entry is None or not sets:
        return
    with suppress(OSError, ChipxError, UnicodeError):
        entry.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        write_atomic(entry, msgspec.msgpack.encode(sets))
        total = 0
        for file in sorted(os.scandir(entry.parent), key=lambda file: -file.stat().st_mtime_ns):
            total += file.stat().st_size
            if total > MOST_BYTES:
                Path(file).unlink()


def extract_once(path: Path, *, quotes: bool) -> list[ParameterSet]:
    """As `extract`, unless the cache has the answer."""
    data = read_bytes(path)
    entry = Cache(quotes=quotes).entry(path, data)
    if sets := recall(entry):
        return sets
    from ..pipeline import extract_bytes

    protect(digests=[hashlib.sha256(data).hexdigest()])
    sets = extract_bytes(data, str(path), quotes=quotes)
    keep(entry, sets)
    return sets
