"""Telling apart sets of one part number: `DW99@Acme`, `XY100@revB`, `XY100@1f2e3d4c`."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import lru_cache

from .model import ParameterSet

_WINDOWS_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)


@lru_cache(maxsize=16384)
def fold(name: str) -> str:
    """A name without case and punctuation, for look-up."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", name)).upper()


@lru_cache(maxsize=16384)
def code_key(name: str) -> str:
    """As `fold`, but XY5.0A stays apart from XY50A and XY54-7 from XY547, while XY-3V3 and XY-3.3V are XY-3.3."""
    text = re.sub(r"(?<=\d)(?:V|,(?!\d{3}))(?=\d)", ".", unicodedata.normalize("NFKC", name).upper())
    text = re.sub(r"(?<=\d)\.0+(?!\d)", "", re.sub(r"([-_ .]\d{1,2})V(?![A-Z\d])", r"\1", text))
    pieces = re.split(r"(?<=\d)([\W_]+)(?=\d)", text)
    return "".join(fold(piece) or ("." if piece == "." else "-" * (at % 2)) for at, piece in enumerate(pieces))


def _maker(parameter_set: ParameterSet) -> str:
    return re.sub(r"[\W_]+", "", parameter_set.manufacturer or "")


def _short_maker(parameter_set: ParameterSet) -> str:
    """The name without its closing word, which is usually the trade: `Acme` of `Acme Semiconductor`."""
    words = (parameter_set.manufacturer or "").split()
    return re.sub(r"[\W_]+", "", "".join(words[:-1]))


def _revision(parameter_set: ParameterSet) -> str:
    revision = parameter_set.source.revision
    return "rev" + re.sub(r"[^\w.-]+", "", revision) if revision else ""


def _digest(parameter_set: ParameterSet) -> str:
    return parameter_set.source.sha256[:8]


_QUALIFIERS: tuple[Callable[[ParameterSet], str], ...] = (_short_maker, _maker, _revision, _digest)


def matches_qualifier(parameter_set: ParameterSet, qualifier: str) -> bool:
    """Whether the text after `@` is this set's revision, the start of its digest, or part of its maker or file name."""
    wanted, source = fold(qualifier), parameter_set.source
    if source.revision and wanted in (fold(source.revision), fold(_revision(parameter_set))):
        return True
    named = wanted in fold(_maker(parameter_set)) or wanted in fold(source.file)
    return len(wanted) > 1 and (named or fold(source.sha256).startswith(wanted))


def display_names(sets: Sequence[ParameterSet]) -> list[str]:
    """A name for each set: its part number, qualified only where another datasheet has the same."""
    namesakes: dict[str, list[ParameterSet]] = defaultdict(list)
    for parameter_set in sets:
        namesakes[fold(parameter_set.part)].append(parameter_set)

    def name(own: ParameterSet) -> str:
        others = [s for s in namesakes[fold(own.part)] if s.source.sha256 != own.source.sha256]
        if not others:
            return own.part
        tags = (qualify(own) for qualify in _QUALIFIERS)
        unique = (tag for tag in tags if tag and not any(matches_qualifier(s, tag) for s in others))
        return f"{own.part}@{next(unique, own.source.sha256)}"

    return [name(parameter_set) for parameter_set in sets]


def safe_file_stem(name: str) -> str:
    """`name` as a file name that stays in its folder and is legal on Windows."""
    stem = re.sub(r"[^\w@+.-]+", "_", name).strip("._-")[:80] or "part"
    return f"_{stem}" if _WINDOWS_DEVICES.match(stem) else stem
