"""From PART arguments to parameter sets: the one way in which every command gets its parts."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Annotated

import typer

from ..parameters.corrections import Corrections
from ..parameters.library import Library, family, listing, load_folder, pick
from ..parameters.ordering import Catalogue, in_package, package_ordered
from ..schema.device_classes import user_files
from ..schema.errors import ChipxError
from ..schema.inputs import protect
from ..schema.model import ParameterSet
from ..schema.naming import display_names, fold
from ..schema.storage import load
from .output import warn
from .reading import read_datasheets, warn_unread

PART_HELP = (
    "A name or an ordering code in the library, a parameter set, or a datasheet (family.pdf#XY100A picks one part)."
)
PartArgument = Annotated[str, typer.Argument(metavar="PART", help=PART_HELP)]
PARTS_HELP = "Names in the library, sets, datasheets, or folders of either (family.pdf#XY100A picks one part)."
PartsArgument = Annotated[list[str], typer.Argument(metavar="PART...", help=PARTS_HELP)]
OptionalPartsArgument = Annotated[list[str] | None, typer.Argument(metavar="PART", help=PARTS_HELP)]
AllOption = Annotated[bool, typer.Option("--all", help="Take every part in the library.")]
LibraryOption = Annotated[
    list[Path] | None,
    typer.Option(
        "--library", metavar="DIR", help="Add a folder of your own sets or datasheets (or set CHIPX_LIBRARY)."
    ),
]
CorrectionsOption = Annotated[
    list[Path] | None,
    typer.Option("--corrections", metavar="FILE", help="Apply a corrections file (or set CHIPX_CORRECTIONS)."),
]

_FILE_SUFFIXES = frozenset(
    {".json", ".pdf", ".txt", ".md", ".html", ".htm", ".csv", ".tsv", ".xlsx", ".png", ".jpg", ".jpeg"}
)


@dataclass(frozen=True, slots=True)
class Found:
    """A corrected set, the argument that names it alone, and a line for each correction that was held back.

    `named` are the folders that the argument leads to. `beside` adds those of the set's datasheet, or the reverse.
    """

    parameter_set: ParameterSet
    argument: str
    held_back: tuple[str, ...]
    uncorrected: ParameterSet
    named: tuple[Path, ...]
    beside: tuple[Path, ...]


class Parts:
    """Finds the sets that a command's arguments name, and applies their corrections.

    `left_out` has a line for each file, in a folder or the library, that was passed over with a warning.
    `apart` are files that may lie in a library's folder, and are no datasheets.
    """

    def __init__(
        self,
        library: Sequence[Path] | None,
        corrections: Sequence[Path] | None,
        *,
        quotes: bool = False,
        apart: Sequence[Path] = (),
    ) -> None:
        self._quotes, self._apart = quotes, apart
        self._library = Library(library or ())
        self.corrections = Corrections(corrections or (), library or ())
        self._extracted: dict[Path, list[ParameterSet]] = {}
        self._said: set[str] = set()
        self.left_out: list[str] = []
        protect(user_files())  # Their words may have been read, and kept, before this command began.

    def everything(self) -> list[ParameterSet]:
        """The whole library."""
        return [found.parameter_set for found in self.find_everything()]

    def each(self, arguments: Sequence[str]) -> list[ParameterSet]:
        """The sets of all arguments. A folder, or a datasheet without `#PART`, gives every part that it holds."""
        return [found.parameter_set for argument in arguments for found in self.find(argument)]

    def one(self, argument: str) -> ParameterSet:
        """The single set of one argument."""
        return self.find_one(argument).parameter_set

    def find_everything(self) -> list[Found]:
        """As `everything`, with how each set was found."""
        sets = self._library_sets()
        return [self._corrected(s, name) for s, name in zip(sets, display_names(sets), strict=True)]

    def find_one(self, argument: str) -> Found:
        """As `one`, with how the set was found."""
        found = self.find(argument)
        if len(found) > 1:
            names = listing([f.parameter_set.part for f in found])
            raise ChipxError(f"{argument}: covers {len(found)} parts ({names}); pick one: {found[0].argument}")
        return found[0]

    def find(self, argument: str) -> list[Found]:
        """Every set of one argument, with how it was found."""
        file, name = argument, ""
        if "#" in argument and not _is_file(argument) and not _is_folder(argument):
            file, _, name = argument.rpartition("#")
        path = Path(file)
        if _is_folder(file):
            return self._in_folder(path, name, argument)
        if not _is_file(file) and path.suffix.lower() not in _FILE_SUFFIXES:
            return [self._in_library(argument)]
        sets = [load(path)] if path.suffix.lower() == ".json" else self._extract(path)
        chosen = self._chosen(name, sets, path)
        found = [self._corrected(s, f"{file}#{s.part}" if chosen[1:] else argument, path) for s in chosen]
        return [self._as_ordered(name, one) for one in found]

    def _extract(self, path: Path) -> list[ParameterSet]:
        from ..extract.batch.cache import extract_once

        if path not in self._extracted:
            sets = self._extracted[path] = extract_once(path, quotes=self._quotes)
            warn_unread(str(path), sets[0].source.ledger, sets[0].source.unread)
        return self._extracted[path]

    def _chosen(self, name: str, sets: list[ParameterSet], where: Path) -> list[ParameterSet]:
        """What the name after `#` means: all without one, one part, or every part of a family."""
        if not name:
            return sets
        members = family(name, sets)
        if len(members) == 1:
            self._say(f"note: {where}#{name} is taken as {members[0].part}")
        return members or [pick(name, sets, str(where))]

    def _in_library(self, name: str) -> Found:
        meant, problems = self._library.meant_by(name)
        self._leave_out(problems, "left out of the library")
        among = [*meant, *self._of_datasheets] if meant else self._library_sets()
        return self._as_ordered(name, self._corrected(pick(name, among), name))

    def _as_ordered(self, name: str, found: Found) -> Found:
        """The part in the package that its ordering code names. What a code is taken for is told."""
        part = found.parameter_set
        if (
            not name
            or fold(name.partition("@")[0]) == fold(part.part)
            or not Catalogue([part]).matches(name.partition("@")[0])
        ):
            return found
        package = package_ordered(name, part)
        self._say(f"note: {name} is taken as {part.part}{f' in {package}' if package else ''}")
        return replace(found, parameter_set=in_package(part, package))

    def _in_folder(self, folder: Path, name: str, argument: str) -> list[Found]:
        loaded, problems = load_folder(folder)
        if not loaded:
            loaded = read_datasheets([folder], (), self._apart)
        if not loaded:
            try:
                return [self._in_library(argument)]  # A folder may merely be named after a part.
            except ChipxError:
                cause = f"; {problems[0]}" if problems else " or datasheets"
                raise ChipxError(f"{folder}: holds no parameter sets{cause}") from None
        self._leave_out(problems, "left out")
        if name:
            chosen = {id(s) for s in self._chosen(name, [s for _, s in loaded], folder)}
            loaded = [(path, s) for path, s in loaded if id(s) in chosen]
        found = (self._corrected(s, _argument(path, s), path, (folder,)) for path, s in loaded)
        return [self._as_ordered(name, one) for one in found]

    def _library_sets(self) -> list[ParameterSet]:
        self._leave_out(self._library.problems(), "left out of the library")
        return sorted((*self._library, *self._of_datasheets), key=lambda own: (own.part, own.source.sha256))

    @cached_property
    def _of_datasheets(self) -> list[ParameterSet]:
        return [own for _, own in read_datasheets(self._library.folders, self._library.digests(), self._apart)]

    def _leave_out(self, problems: Sequence[str], words: str) -> None:
        self.left_out += problems
        for problem in problems:
            self._say(f"warning: {words}: {problem}")

    def _corrected(
        self, parameter_set: ParameterSet, argument: str, path: Path | None = None, within: tuple[Path, ...] = ()
    ) -> Found:
        named = (*within, path.parent) if path else ()
        beside = self.corrections.beside(parameter_set, path, within) if path else ()
        outcome = self.corrections.outcome(parameter_set, beside)
        for file in outcome.files:
            self._say(f"applied corrections from {file}")
        for message in outcome.held_back:
            self._say(f"warning: {message}")
        return Found(outcome.parameter_set, argument, outcome.held_back, parameter_set, named, beside)

    def _say(self, message: str) -> None:
        if message not in self._said:
            self._said.add(message)
            warn(message)


def _argument(file: Path, part: ParameterSet) -> str:
    return f"{file}#{part.part}" if part.source.parts and file.suffix.lower() != ".json" else str(file)


def _is_folder(name: str) -> bool:
    try:
        return bool(name) and Path(name).is_dir()
    except OSError:
        return False


def _is_file(name: str) -> bool:
    try:
        return Path(name).is_file()
    except OSError:
        return False
