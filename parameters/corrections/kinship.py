"""How the part that an entry names stands to a set's part, which a later chipx may name or divide differently."""

import re
from enum import Enum, auto
from pathlib import PurePosixPath

from ...schema.model import ParameterSet
from ...schema.naming import fold

_SERIES_LETTERS = 3  # Names that begin with this many equal characters are of one series: XY100A and XY100B.


class Kin(Enum):
    """What a name, given for this very datasheet, is to one of its parts."""

    SAME = auto()  # This part, under its present or its former name.
    OTHER = auto()  # Another of the datasheet's parts.
    REGROUPED = auto()  # A set that is now several, this among them; or one of several that are now this one.
    UNKNOWN = auto()


def _stands_for(name: str, part: str) -> bool:
    """Whether `part` is `name` with more of the ordering code, a grade before its hyphen, or its x filled in."""
    pieces = ("[A-Za-z]*".join(map(fold, piece.split("-"))) for piece in re.split("x+", name))
    return bool(re.match(".*".join(pieces), fold(part)))


def _is_of_series(name: str, part: str) -> bool:
    return fold(name)[:_SERIES_LETTERS] == fold(part)[:_SERIES_LETTERS]


def is_file_name(name: str, parameter_set: ParameterSet) -> bool:
    """A part whose number was not found is named after its file."""
    return fold(name) == fold(PurePosixPath(parameter_set.source.file).stem)


def may_be_former_name(name: str, parameter_set: ParameterSet) -> bool:
    """Whether one of the two names is the other cut short."""
    return _stands_for(name, parameter_set.part) or _stands_for(parameter_set.part, name)


def kin(name: str, parameter_set: ParameterSet) -> Kin:
    """What `name` is to this set's part."""
    own = parameter_set.part
    parts = list(dict.fromkeys((own, *parameter_set.source.parts)))
    if name in parts:  # XY1-G and XY1+G may be two parts.
        return Kin.SAME if name == own else Kin.OTHER
    if fold(name) in map(fold, parts):
        return Kin.SAME if fold(name) == fold(own) else Kin.OTHER
    if is_file_name(name, parameter_set) or not any(_is_of_series(name, part) for part in parts):
        heirs = parts  # A file's name, a package or a document number stood for the whole datasheet.
    else:
        heirs = [part for part in parts if _stands_for(name, part)]
    if own in heirs:
        return Kin.SAME if len(heirs) == 1 else Kin.REGROUPED
    if heirs:
        return Kin.OTHER
    # An ordering code that had a set of its own is now one with the longest number that it begins with.
    shorter = max((part for part in parts if _stands_for(part, name)), key=len, default=None)
    return Kin.UNKNOWN if shorter is None else Kin.REGROUPED if shorter == own else Kin.OTHER
