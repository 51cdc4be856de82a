"""Finding corrections files, so that a correction is made once and then applies wherever its part is loaded."""

import os
import warnings
from collections import defaultdict
from pathlib import Path

from ...schema.files import read_text
from ...schema.model import ParameterSet
from ...schema.naming import fold
from ..library import LIBRARY_VARIABLE, Library, Paths, as_paths
from .apply import Outcome, apply
from .entries import Located, parse
from .matching import plain

CORRECTIONS_VARIABLE = "CHIPX_CORRECTIONS"
FILE_NAME = "chipx-corrections.toml"
_DIGEST_START = 8  # The fewest digits that an entry may give.


class CorrectionWarning(UserWarning):
    """An entry was not applied, since it was made for another datasheet or its part or row cannot be told any more."""


def _listed(variable: str, given: Paths) -> list[Path]:
    return [*as_paths(os.environ.get(variable, "").split(os.pathsep)), *as_paths(given)]


def _revised(revision: str | None) -> str:
    return f"revision {plain(revision)}"


class _File:
    """One file's entries, indexed so that a large library does not meet every entry for every part."""

    def __init__(self, path: Path) -> None:
        self._entries = parse(read_text(path), str(path))
        self._positions: dict[str, list[int]] = defaultdict(list)
        for position, located in enumerate(self._entries):
            self._positions[fold(located.entry.part)].append(position)
            if located.entry.sha256:
                self._positions[located.entry.sha256[:_DIGEST_START].lower()].append(position)
            else:
                self._positions[_revised(located.entry.revision)].append(position)

    def near(self, parameter_set: ParameterSet) -> list[Located]:
        """The entries that name this set's datasheet or one of its parts."""
        source = parameter_set.source
        names = (
            source.sha256[:_DIGEST_START],
            fold(parameter_set.part),
            *map(fold, source.parts),
            _revised(source.revision),
        )
        return [self._entries[n] for n in sorted({n for name in names for n in self._positions.get(name, ())})]


class Corrections:
    """The corrections in force. Of two entries for one row, the later file's wins.

    Files are taken in this order: chipx-corrections.toml anywhere under the folders of CHIPX_LIBRARY and `folders`;
    the same in the current folder; the files in CHIPX_CORRECTIONS; `files`.
    """

    def __init__(self, files: Paths = (), folders: Paths = ()) -> None:
        self._in_folders = [p for folder in _listed(LIBRARY_VARIABLE, folders) for p in sorted(folder.rglob(FILE_NAME))]
        self._named = _listed(CORRECTIONS_VARIABLE, files)
        self._paths: dict[tuple[Path, ...], list[Path]] = {}
        self._files: dict[Path, _File] = {}

    def paths(self, beside: tuple[Path, ...] = ()) -> list[Path]:
        """The files in order, with those in the folders `beside` coming before that of the current folder."""
        if beside not in self._paths:
            nearby = (folder / FILE_NAME for folder in (*beside, Path()))
            paths = [*self._in_folders, *(path for path in nearby if path.is_file()), *self._named]
            last_mentions = {path.resolve(): path for path in reversed(paths)}
            self._paths[beside] = list(reversed(last_mentions.values()))
        return self._paths[beside]

    def outcome(self, parameter_set: ParameterSet, beside: tuple[Path, ...] = ()) -> Outcome:
        """The corrected set, with what was and was not applied."""
        entries: list[Located] = []
        for path in self.paths(beside):
            if path not in self._files:
                self._files[path] = _File(path)
            near = self._files[path].near(parameter_set)
            repeated = {located.entry for located in near}  # A proof sheet saves the entries in force with its own.
            entries = [*(located for located in entries if located.entry not in repeated), *near]
        return apply(parameter_set, entries) if entries else Outcome(parameter_set)

    def apply(self, parameter_set: ParameterSet) -> ParameterSet:
        """The corrected set. An entry that is held back gives a CorrectionWarning, a mistake a ChipxError."""
        outcome = self.outcome(parameter_set)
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

    def find(self, name: str) -> ParameterSet:
        """The corrected set called `name`."""
        return self._corrections.apply(super().find(name))
