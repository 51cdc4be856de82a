"""The output folder: a file name for each set, and the rule that nothing of the user's is overwritten."""

import hashlib
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path

from ...schema.errors import ChipxError
from ...schema.files import read_bytes, write_atomic
from ...schema.inputs import check_writable, is_read_only, peeking
from ...schema.model import ParameterSet
from ...schema.naming import display_names, safe_file_stem
from ...schema.storage import load
from .job import Extracted
from .state import Written

# Beyond this many files of one part number, the datasheet's digest is the qualifier.
_NAMESAKES_COMPARED = 20
# A file name has at most 255 bytes, and a Chinese character takes three.
_STEM_BYTES = 160


@dataclass(slots=True)
class Stored:
    """What became of one datasheet's sets. `withheld` ones were not written, to keep the user's edits."""

    sets: list[Written] = field(default_factory=list)
    withheld: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _stem(name: str) -> str:
    return safe_file_stem(name).encode()[:_STEM_BYTES].decode(errors="ignore")


def _family(file: str) -> str:
    """Names that differ only in case are one name on Windows."""
    return file.casefold().removesuffix(".json").partition("@")[0]


class Folder:
    """The first set of a part number is PART.json; a later one is PART@QUALIFIER.json. None is ever renamed."""

    def __init__(self, path: Path, *, force: bool) -> None:
        self._path = path
        self._force = force
        self._families: dict[str, dict[str, str]] = defaultdict(dict)
        self._identities: dict[str, ParameterSet] = {}  # Of the files that this run wrote, which need no reading.
        for file in sorted(child.name for child in path.iterdir() if child.suffix.lower() == ".json"):
            self._families[_family(file)][file.casefold()] = file

    def has(self, written: Written) -> bool:
        """Whether the set's file is still there."""
        return (self._path / written.file).is_file()

    @peeking()
    def is_edited(self, written: Written) -> bool:
        """Whether the file differs from what chipx wrote, other than by the line ends of a checkout."""
        return _digest(self._content(written.file)) != written.digest

    @peeking()
    def store(self, sets: Sequence[Extracted], earlier: Sequence[Written]) -> Stored:
        """Write one datasheet's sets in place of its `earlier` ones."""
        stored = Stored()
        former = {written.part: written for written in earlier if self.has(written)}
        known = {written.file for written in former.values()}
        for extracted in sets:
            stored.sets.append(self._store(extracted, former.pop(extracted.part, None), stored))
        if qualified := [s for s in stored.sets if "@" in s.file and s.file not in known]:
            path, part = self._path / qualified[0].file, qualified[0].part
            more = f" (and {len(qualified) - 1} more parts)" if len(qualified) > 1 else ""
            stored.warnings.append(f"{path}: named so because another datasheet's {part} is already there{more}")
        for stale in former.values():
            if (edited := self.is_edited(stale)) or is_read_only(self._path / stale.file):
                why = "edited" if edited else "read-only"
                stored.warnings.append(f"{self._path / stale.file}: {why}, so kept; its datasheet no longer gives it")
            else:
                check_writable(self._path / stale.file)
                (self._path / stale.file).unlink()
                self._families[_family(stale.file)].pop(stale.file.casefold(), None)
                stored.warnings.append(f"{self._path / stale.file}: removed; its datasheet no longer gives this part")
        return stored

    def _content(self, file: str) -> bytes:
        return read_bytes(self._path / file).replace(b"\r\n", b"\n")

    def _store(self, extracted: Extracted, former: Written | None, stored: Stored) -> Written:
        content = extracted.text.encode()
        file = former.file if former else self._name(extracted)
        path, fresh = self._path / file, Written(extracted.part, file, _digest(content), extracted.to_review)
        present = _digest(self._content(file)) if path.exists() else None
        if present == fresh.digest:
            return fresh
        if is_read_only(path) and (self._force or not former or former.digest != fresh.digest):
            stored.withheld.append(file)
            stored.warnings.append(f"{path}: read-only, so not overwritten by the new extraction")
            return former or fresh
        if present and not (former and present == former.digest):
            if self._force:
                backup = next(p for n in count(1) if not (p := path.with_name(f"{file}.{n}.edited")).exists())
                write_atomic(backup, read_bytes(path))
                stored.warnings.append(f"{path}: replaced; your edited version is now {backup.name}")
            elif former and former.digest == fresh.digest:
                stored.warnings.append(self.kept_message(former))
                return former
            else:
                stored.withheld.append(file)
                stored.warnings.append(f"{path}: edited, so not overwritten by the new extraction; --force replaces it")
                return former or fresh
        write_atomic(path, content)
        self._identities[file] = extracted.identity
        self._families[_family(file)][file.casefold()] = file
        return fresh

    def kept_message(self, written: Written) -> str:
        """The line for an edited set whose datasheet has nothing new to say."""
        return f"{self._path / written.file}: edited since it was extracted, and kept; --force replaces it"

    def _name(self, extracted: Extracted) -> str:
        """A free name, or the file that already holds this very part from this very datasheet."""
        own, namesakes = extracted.identity, []
        family = self._families[_family(_stem(own.part))]
        for file in list(family.values())[:_NAMESAKES_COMPARED]:
            if other := self._load(file):
                if _is_same(own, other):
                    return file
                namesakes.append(other)
        for file in _names(own, namesakes if len(family) <= _NAMESAKES_COMPARED else []):
            taken = self._families[_family(file)].get(file.casefold())
            if taken is None or _is_same(own, self._load(taken)):
                return taken or file
        raise AssertionError("the names never run out")

    def _load(self, file: str) -> ParameterSet | None:
        try:
            return self._identities.get(file) or load(self._path / file)
        except ChipxError:
            return None


def _is_same(own: ParameterSet, other: ParameterSet | None) -> bool:
    return other is not None and (own.part, own.source.sha256) == (other.part, other.source.sha256)


def _names(own: ParameterSet, namesakes: Sequence[ParameterSet]) -> Iterator[str]:
    stem = _stem(own.part)
    yield f"{stem}.json"
    if qualifier := display_names([own, *namesakes])[0].removeprefix(own.part):
        yield f"{stem}@{_stem(qualifier[1:25])}.json"
    yield f"{stem}@{own.source.sha256[:8]}.json"
    yield from (f"{stem}@{own.source.sha256[:8]}-{number}.json" for number in count(2))
