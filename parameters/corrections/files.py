"""Finding corrections files, so that a correction is made once and then applies wherever its part is loaded."""

import os
import re
import warnings
from collections.abc import Iterable
from contextlib import suppress
from functools import cache, cached_property
from pathlib import Path

from ...schema.model import ParameterSet
from ...schema.origins import STATE_FILE, datasheet_folders, real, set_folders
from ..library import LIBRARY_VARIABLE, Library, Paths, as_paths
from .apply import Outcome, apply
from .sequence import File, in_order

CORRECTIONS_VARIABLE = "CHIPX_CORRECTIONS"
FILE_NAME = "chipx-corrections.toml"
_SHEET_FILES = "chipx-corrections.*.sheet-*.toml"
_PART_LETTERS = 24

Folders = tuple[Path, ...]


class CorrectionWarning(UserWarning):
    """An entry was not applied, since it was made for another datasheet or its part or row cannot be told any more."""


def _listed(variable: str, given: Paths) -> list[Path]:
    return [*as_paths(os.environ.get(variable, "").split(os.pathsep)), *as_paths(given)]


def sheet_file_name(part: str) -> str:
    """The name under which a proof sheet saves, with `*` for what tells one save from every other."""
    return _SHEET_FILES.replace("*", re.sub(r"[^A-Za-z0-9]+", "-", part)[:_PART_LETTERS].strip("-") or "part", 1)


def _files_in(folder: Path) -> list[Path]:
    """What proof sheets have saved there, and the file that is written to."""
    with suppress(OSError):
        return [path for path in (*sorted(folder.glob(_SHEET_FILES)), folder / FILE_NAME) if path.is_file()]
    return []


def _last_mentions(paths: Iterable[Path]) -> list[Path]:
    return list({real(path): path for path in reversed(list(paths))}.values())[::-1]


def _short(folder: Path) -> Path:
    """A real path as a message should give it."""
    here = real(Path())
    return folder.relative_to(here) if folder.is_relative_to(here) else folder


class Corrections:
    """The corrections in force. Of two entries for one row, the later file's wins.

    Files are taken in this order: those beside the datasheets of the library's sets; those anywhere under the folders
    of CHIPX_LIBRARY and `folders`; those beside a set's datasheet, then beside the set; those in the current folder;
    the files in CHIPX_CORRECTIONS; `files`.
    """

    def __init__(self, files: Paths = (), folders: Paths = ()) -> None:
        self._library = _listed(LIBRARY_VARIABLE, folders)
        self._named = _listed(CORRECTIONS_VARIABLE, files)
        self._paths: dict[Folders, list[Path]] = {}
        self._file, self._files_in = cache(File), cache(_files_in)
        self._datasheet_folders, self._set_folders = cache(datasheet_folders), cache(set_folders)

    def _in(self, folders: Iterable[Path]) -> list[Path]:
        return [path for folder in folders for path in self._files_in(folder)]

    def _holding(self, pattern: str) -> list[Path]:
        """The folders of the library that hold such a file."""
        found = (path.parent for folder in self._library for path in sorted(folder.rglob(pattern)))
        return list(dict.fromkeys(found))

    @cached_property
    def _of_library(self) -> list[Path]:
        return self._in([*self._holding(_SHEET_FILES), *self._holding(FILE_NAME)])

    @cached_property
    def _behind_library(self) -> list[Path]:
        origins = (own for sets in self._holding(STATE_FILE) for own in self._datasheet_folders(sets).values())
        return self._in(map(_short, dict.fromkeys(folder for own in origins for folder in own)))

    def _in_force(self, beside: Folders) -> list[Path]:
        if beside not in self._paths:
            found = [*self._behind_library, *self._of_library, *self._in((*beside, Path()))]
            self._paths[beside] = _last_mentions([*found, *self._named])
        return self._paths[beside]

    def paths(self) -> list[Path]:
        """The files that are in force everywhere, in order, after those beside the sets corrected so far."""
        return _last_mentions([*(path for own in self._paths.values() for path in own), *self._in_force(())])

    def beside(self, parameter_set: ParameterSet, path: Path, within: Folders = ()) -> Folders:
        """The folders of a datasheet and of its sets, in one order whichever of the two `path` is.

        `within` is the folder that was searched for a set.
        """
        digest, own = parameter_set.source.sha256, (*within, path.parent)
        if path.suffix.lower() == ".json":
            return (*(_short(f) for sets in own for f in self._datasheet_folders(sets).get(digest, ())), *own)
        linked = []
        for sets in self._set_folders(path.parent):
            origins = self._datasheet_folders(sets).get(digest, [])
            if {real(path.parent), real(path).parent} & set(origins):
                linked += [*origins, sets]
        return (*own, *map(_short, linked))

    def target(self, beside: Folders, named: Folders) -> Path:
        """The file to which a new entry goes: the last in force, so that the entry wins, or else the current folder's.

        That is never a proof sheet's file, nor one in a folder that was only reached from the `named` ones.
        """
        last = [path for path in self._in_force(beside) if not path.match(_SHEET_FILES)][-1:]
        direct = {real(path) for path in (*self._of_library, *self._in(named), *self._named)}
        return last[0] if last and real(last[0]) in direct else Path(FILE_NAME)

    def outcome(self, parameter_set: ParameterSet, beside: Folders = ()) -> Outcome:
        """The corrected set, with what was and was not applied."""
        entries = in_order([self._file(path) for path in self._in_force(beside)], parameter_set)
        return apply(parameter_set, entries) if entries else Outcome(parameter_set)

    def apply(self, parameter_set: ParameterSet, path: str | Path | None = None) -> ParameterSet:
        """The corrected set. An entry that is held back gives a CorrectionWarning, a mistake a ChipxError.

        `path` is the datasheet or the JSON file that the set came from.
        """
        outcome = self.outcome(parameter_set, self.beside(parameter_set, Path(path)) if path else ())
        for message in outcome.held_back:
            warnings.warn(message, CorrectionWarning, stacklevel=2)
        return outcome.parameter_set


class CorrectedLibrary(Library):
    """A Library whose sets come with their corrections applied, as every command sees them."""

    def __init__(self, folders: Paths = (), *, bundled: bool = True, corrections: Paths = ()) -> None:
        folders = as_paths(folders)
        super().__init__(folders, bundled=bundled)
        self._corrections = Corrections(corrections, folders)

    def sets(self) -> list[ParameterSet]:
        """Every set, corrected, by part number."""
        return [self._corrections.apply(parameter_set) for parameter_set in super().sets()]

    def _corrected(self, parameter_set: ParameterSet) -> ParameterSet:
        return self._corrections.apply(parameter_set)
