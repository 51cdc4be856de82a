"""The bundled sets and the user's own, looked up by name."""

import json
import os
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from pathlib import Path

from ..schema.errors import ChipxError
from ..schema.inputs import peeking, protect
from ..schema.memory import collector_paused
from ..schema.model import ParameterSet
from ..schema.naming import display_names, fold, matches_qualifier
from ..schema.storage import Known, load, may_be_set
from ..schema.wording import some
from .ordering import Catalogue, as_ordered, punctuation_agrees, starts_meant, starts_of

LIBRARY_VARIABLE = "CHIPX_LIBRARY"
BUNDLED = Path(__file__).parent / "sets"
_HEAD = re.compile(rb'{\s*"schema_version": 1,\s*"part": "([^"\\]+)",.*?"sha256": "(\w{64})"', re.DOTALL)
_CODE = re.compile(rb'"code"\s*:\s*("(?:[^"\\]|\\.)*")')
_PARTS_NAMED = 24  # More would bury the way out.

Paths = str | os.PathLike[str] | Iterable[str | Path]


def as_paths(given: Paths) -> list[Path]:
    """One path or several, as a list."""
    return [Path(path) for path in ([given] if isinstance(given, str | os.PathLike) else given) if path]


def set_files(folder: Path) -> list[Path]:
    """The JSON files in and below `folder`, hidden ones apart."""
    return [path for path in sorted(folder.rglob("*.[jJ][sS][oO][nN]")) if not path.name.startswith(".")]


@collector_paused()
@peeking()  # Other JSON among the sets, such as an earlier report, is no input.
def _load_files(files: Iterable[Path]) -> tuple[list[tuple[Path, ParameterSet]], list[str]]:
    loaded: dict[tuple[str, str], tuple[Path, ParameterSet]] = {}
    problems, known = [], Known()
    for path in files:
        try:
            parameter_set = load(path, known)
        except ChipxError as error:
            problems.append(str(error))
            protect(filter(may_be_set, [path]))
        else:
            protect([path])
            loaded[parameter_set.part, parameter_set.source.sha256] = path, parameter_set
    return list(loaded.values()), problems


def load_folder(folder: Path) -> tuple[list[tuple[Path, ParameterSet]], list[str]]:
    """Each set with its file, one for each part and datasheet, and a line for each file that is not a set."""
    return _load_files(set_files(folder))


def _head(path: Path) -> tuple[str, str] | None:
    """The part and the digest of a set that begins as chipx writes it, without loading it."""
    with suppress(OSError, UnicodeError), path.open("rb", buffering=0) as file:
        if found := _HEAD.match(file.read(1024)):
            return found[1].decode(), found[2].decode()
    return None


def _codes(path: Path) -> list[str]:
    """The ordering codes of such a set, without loading it."""
    with suppress(OSError, ValueError):
        _, found, rest = path.read_bytes().rpartition(b'"ordering_codes"')
        return list(map(json.loads, _CODE.findall(rest))) if found else []
    return []


def _covers(part: str, name: str) -> bool:
    """Whether `name` is one of the ordering codes that `part`, with its lower-case x, stands for."""
    return "x" in part and bool(re.fullmatch(".{0,4}".join(map(fold, re.split("x+", part))), fold(name)))


def _named(part: str, sets: Sequence[ParameterSet]) -> list[ParameterSet]:
    """An exact name goes before an ordering code, and before other punctuation: XY1-G and XY1+G may be two parts."""
    alike = [s for s in sets if fold(s.part) == fold(part) and punctuation_agrees(part, s)]
    exact = [s for s in alike if s.part == part] or [s for s in alike if s.part.casefold() == part.casefold()]
    twins = any(s.source.sha256 == own.source.sha256 and s.part != own.part for s in alike for own in exact)
    found = (exact if twins else alike) or [match.parameter_set for match in Catalogue(sets).matches(part)]
    return found or [s for s in sets if _covers(s.part, part)]


def family(name: str, sets: Sequence[ParameterSet]) -> list[ParameterSet]:
    """The parts that `name` begins or, with x, stands for: XY117-3.3 for XY117. None, where a part has that name."""
    if not re.search(r"\d", name) or "@" in name or _named(name, sets):
        return []
    pieces = (r"[\W_]*".join(fold(piece)) for piece in re.split(r"x+|(?<=[\d-])X+|\*", name))
    start = re.compile(".{0,4}".join(pieces) + r"(?!(?<=\d)\d)", re.IGNORECASE)
    return [s for s in sets if start.match(s.part)]


def listing(names: Sequence[str]) -> str:
    """Parts to choose from, for a message."""
    return some(names, _PARTS_NAMED)


def pick(name: str, sets: Sequence[ParameterSet], where: str = "the library") -> ParameterSet:
    """The one set that `name` (`PART` or `PART@QUALIFIER`) means."""
    part, _, qualifier = name.partition("@")
    found = _named(part, sets)
    chosen = [s for s in found if matches_qualifier(s, qualifier)] if qualifier else found
    if len(chosen) == 1:
        return chosen[0]
    if found:
        names = ", ".join(display_names(found))
        raise ChipxError(f"{name}: {'several' if chosen else 'no such'} datasheets in {where}; name one of {names}")
    if members := family(part, sets):
        raise ChipxError(f"{name}: no such part in {where}; nearest: {listing(display_names(members))}")
    from rapidfuzz import fuzz, process

    known = display_names(sets)
    near = process.extract(part, known, scorer=fuzz.WRatio, processor=fold, limit=3, score_cutoff=60)
    hint = f"nearest: {', '.join(match[0] for match in near)}" if near else f"it has {listing(known) or 'none'}"
    raise ChipxError(f"{name}: no such part in {where}; {hint}")


def _by_part(files: Iterable[Path]) -> tuple[list[ParameterSet], list[str]]:
    loaded, problems = _load_files(files)
    return sorted((own for _, own in loaded), key=lambda own: (own.part, own.source.sha256)), problems


class Library:
    """The bundled sets, those in the folders of CHIPX_LIBRARY, and those in `folders`.

    A later folder's set replaces an earlier one of the same part from the same datasheet.
    """

    def __init__(self, folders: Paths = (), *, bundled: bool = True) -> None:
        listed = os.environ.get(LIBRARY_VARIABLE, "").split(os.pathsep)
        own = [*as_paths(listed), *as_paths(folders)]
        for folder in own:
            if not folder.is_dir():
                raise ChipxError(f"{folder}: no such library folder")
        self.folders = own
        self._folders = [BUNDLED, *own] if bundled else own

    @cached_property
    def _files(self) -> list[Path]:
        return [path for folder in self._folders for path in set_files(folder)]

    @cached_property
    def _loaded(self) -> tuple[list[ParameterSet], list[str]]:
        return _by_part(self._files)

    @cached_property
    def _heads(self) -> dict[Path, tuple[str, str] | None]:
        heads = {path: _head(path) for path in self._files}
        protect((path for path, head in heads.items() if head), digests=(head[1] for head in heads.values() if head))
        return heads

    def digests(self) -> set[str]:
        """Those of the datasheets from which the sets were read."""
        others, _ = _by_part(path for path, head in self._heads.items() if not head)
        return {head[1] for head in self._heads.values() if head} | {own.source.sha256 for own in others}

    def meant_by(self, name: str) -> tuple[list[ParameterSet], list[str]]:
        """The sets that a name or an ordering code may mean, and the problems met. Only their kin are loaded."""
        part, heads = name.partition("@")[0], self._heads.items()
        sets, problems = _by_part(path for path, head in heads if not head or fold(head[0]) == fold(part))
        if namesakes := [own for own in sets if fold(own.part) == fold(part) and punctuation_agrees(part, own)]:
            return namesakes, problems
        starts = starts_meant(part)
        kin = {head for path, head in heads if head and starts & starts_of((head[0], *_codes(path)))}
        sets, problems = _by_part(path for path, head in heads if not head or head in kin)
        return sets if _named(part, sets) else [], problems

    def sets(self) -> list[ParameterSet]:
        """Every set, by part number."""
        return list(self._loaded[0])

    def __iter__(self) -> Iterator[ParameterSet]:
        return iter(self.sets())

    def problems(self) -> list[str]:
        """One line for each file that is not a valid set and was left out."""
        return list(self._loaded[1])

    def find(self, name: str) -> ParameterSet:
        """The set of a name or an ordering code. The ChipxError for an unknown one suggests the nearest."""
        return as_ordered(name, self._corrected(pick(name, self.meant_by(name)[0] or self._loaded[0])))

    def _corrected(self, parameter_set: ParameterSet) -> ParameterSet:
        return parameter_set
