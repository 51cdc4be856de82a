"""Package names: one spelling for the many that makers use. `packages.toml` has the names that mean one package."""

import re
from collections.abc import Iterable, Iterator, Sequence
from enum import StrEnum
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from .files import read_data


class Leads(StrEnum):
    """How a package's leads stand."""

    AXIAL = "axial"
    TRIANGLE = "triangle"
    ROW = "row"
    TABBED = "tabbed"
    DUAL = "dual"
    OTHER = "other"


class _Shape(NamedTuple):
    """What a name tells of a package."""

    family: str
    size: str | None = None
    pins: int | None = None


def _listed(outlines: dict[str, list[str]]) -> Iterator[tuple[str, _Shape, Leads]]:
    """A name with a lead count names the family, so that `SOT-323`, the three-leaded `SC-70`, is a bare one too."""
    for leads, line in ((Leads(group), line.split()) for group, lines in outlines.items() for line in lines):
        names, pins = [word for word in line if not word.isdecimal()], None
        counted = (
            name.removesuffix(f"-{line[0]}") for name in names[:2] if name.endswith(f"-{line[0]}") and "x" not in name
        )
        family = next(counted, names[0])
        for word in line:
            if word.isdecimal():
                pins = int(word)
            else:
                yield word, _Shape(family, None, pins), leads


_DATA = read_data(Path(__file__).with_suffix(".toml"))
_SHAPES = {name: shape for name, shape, _ in _listed(_DATA["outlines"])}
_LEADS = {shape: leads for _, shape, leads in _listed(_DATA["outlines"])}
_USUAL_FIRST = {name: index for index, name in enumerate(_SHAPES)}
_OUTLINES = ("SOT", "TSOT", "SOD", "TO", "ITO", "SC", "DO")
_IN_TWO_ROWS = ("SOP", "DIP")
# Names that follow no rule, by their letters and digits alone.
_PROPER = {
    name.replace("-", ""): name
    for name in _SHAPES
    if not re.match(r"(?:I?TO|T?SO[TD]|SC|DO|\w*SOP|DIP|TDSON)-|DFN", name)
}
_PROPER["DDPAK"] = "D2PAK"

_LEADLESS = r"[A-Z]{0,2}\d?(?:DFN|QFN)|(?:[UVWXH]\d?|TS?D)?SON|WL-?CSP|(?:LF|W|U)CSP|CSP(?! ?\d)|[A-Z]{0,2}BGA"
_LEADLESS += r"|USP[NQ]?(?=-)|LGA|T?ML[FP]"
_LEADED = (
    r"(?!VDSOP)[A-Z]{0,3}SOP|SOIC|D?SO(?=-?(?:8|14|16|20|24|28)(?!\d))|(?:[PSC]|CER)?DIP|DIL(?=-?\d)|[LT]?QFP|H?SNT"
)
_LEADED += r"|CPC(?=-?\d)|PLCC|SIP(?=-?\d)|(?<=\d-)SIP"
_SIZE = r"\d+(?:\.\d+)? ?(?:MM)? ?[X*×] ?\d+(?:\.\d+)?(?: ?[X*×] ?\d+(?:\.\d+)?)?(?: ?MM)?"
_NO_COUNT = r'(?!\.?\d| ?(?:MM|MIL|["”°℃]))'  # A width, a reel's diameter or a temperature.
_COUNTED = (
    r"(?:(?P<before>[1-9]\d{0,2})(?:[- ]?(?:PINS?|LEADS?|LD|BALL|引脚|脚)[- ,]{0,2}|L[- ]|-(?=[PS]?[DS][IO][PC]|SOI))"
    r"(?:(?:PLASTIC|NARROW|WIDE|BODY|THIN|塑料) ?){0,3})?"
)
_SMALL_OUTLINE = (
    r"(?P<small>T?S[O0]T|THINSOT)[- ]?"
    r"(?:23(?!\d\d)(?:[- ]| \((?=\d\)))?(?P<small_pins>[3568])(?!\.?\d)|2(?P<short_pins>[356])(?!\d))L?"
)
# These three prefixes are also a word and symbols, so only the outlines that exist count.
_TO = r"I?(?<![\dV]-)TO(?=-(?:3|5(?![A-Z])|18|39|46|52|66|72|9[24]|126|2[0-7]\d)(?![\d.V])"
_TO += r"|(?:3P|18|39|92|126|2[2-7]\d)(?!\d))"
_SC, _DO = r"SC(?=-?(?:4[36]|[5-9]\d|101)(?!\d))", r"DO(?=-?(?:15|27|3[45]|41|2[0-2]\d)(?!\d))"
_VARIANT = r"A[A-L]|B[AC]|F[LPNM]?|MF|HE|P[NBFLH]?|[SN]IS|MOD|(?<=92)(?:L|SP?)|(?<=SC-\d\d)A|(?<=186)A|(?<=123)W"
_NUMBERED_OUTLINE = (
    rf"(?P<outline>SO[TD](?=[- ]?\d\d)|{_TO}|{_SC}|{_DO})(?:-|(?<=SO[TD]) )?(?P<code>[1-9]\d{{0,2}})(?!\d)"
    rf"(?:-?(?P<variant>{_VARIANT})(?![A-Z]))?"
    r"(?:(?:-| ?\((?=\d\)))(?P<leads>[2-9])L?(?!\.?\d))?(?P<isolated> ?\(?FULL[- ]?PAC?K)?"
)
_JOINTS = re.compile(r"-|(?=PAK|MELF)(?<=\w)|(?<=[A-Z]{5})(?=\d)")  # Where such a name may have a hyphen or a space.
_NAMES = "|".join(_JOINTS.sub("[- ]?", name) for name in sorted(["DDPAK", *_PROPER.values()], key=len, reverse=True))
_NAMED_OUTLINE = rf"(?P<named>{_NAMES})(?:-(?P<named_leads>\d)L?)?(?![A-Z0-9]|-\d\d)"
_FAMILY = (
    rf"(?P<family>{_LEADLESS}|(?:{_LEADED})(?!\d{{4}}))(?:WB)?"
    rf"(?:[- ]?(?P<first>[1-9]\d{{0,2}}){_NO_COUNT}(?! ?[X*×] ?\d)(?:[EP]P|[LANE])?)?"
    rf"(?:[-_ ]?\(?(?:(?P<size>{_SIZE})|(?P<packed>\d{{4}})(?=-\d))\)?)?"
    rf"(?:(?:[-_]| ?\()(?P<last>[1-9]\d{{0,2}}){_NO_COUNT}[LA-C]?\)?)?(?![A-Z])"
)
_PACKAGE = re.compile(rf"(?<![A-Z0-9]){_COUNTED}(?:{_NAMED_OUTLINE}|{_SMALL_OUTLINE}|{_NUMBERED_OUTLINE}|{_FAMILY})")
_PADDED = re.compile(
    r"(?<![A-Z0-9])(?P<name>(?:[A-Z]{0,3}SOP?|SOIC)(?:[- ]?\d{1,2}L?)?)"
    r"(?:[-_/ (（]{0,3}(?:1?EP(?:AD)?|E-PAD|PP)|[-/]?E)(?![A-Z])"
)
_HINT = re.compile(
    r"S[O0][TDPNI\d-]|[TD][O0][- ]{0,3}\d|LL-?[34]|SC-?\d|FN|CSP|BGA|DI[PL]|QFP|SNT|CPC|USP|LGA|ML[FP]|PLCC|SIP|PAK|"
    + "|".join(sorted({"MELF", *(name[:3] for name in _PROPER.values())}))
)
# What looks like a package and is none: a web address, a bath of solder, a switch. And marks of trade.
_NOISE = re.compile(r"WWW\.\S+|SOLDER(?:ING)?[- ]DIP|DIP[- ](?:SOLDER|SWITCH)|\^\{(?:TM|®)\}|[™®]")
_SQUARED = re.compile(r"(?<=[DI]) ?(?:\^\{([23])\}|²|2(?= ?-?PAK)) ?")
# A zero for the O, or spaces around the hyphen.
_MISTYPED = re.compile(r"\b(T[O0](?=\W+(?:92|126|220|247|25[12]|26[23])(?![\d.]| ?M?[VA]\b))|D[O0]|SO[TD]) ?- ?(?=\d)")
_SPELLINGS = dict.fromkeys(("SOIC", "SO", "DSO"), "SOP") | dict.fromkeys(("PDIP", "DIL"), "DIP")
_SPELLINGS |= {"CERDIP": "CDIP", "WL-CSP": "WLCSP"}
_MOST_IN_TWO_ROWS = 86  # Leads.


def _family_name(match: re.Match[str]) -> str:
    family = _SPELLINGS.get(match["family"], match["family"])
    sides = re.findall(r"[\d.]+", match["size"] or "")[:2]
    if digits := match["packed"]:
        sides = [digits[1], digits[3]] if digits[0] == "0" else [f"{digits[0]}.{digits[1]}", f"{digits[2]}.{digits[3]}"]
    counts = [int(count) for count in (match["first"], match["before"], match["last"]) if count]
    if family.endswith(_IN_TWO_ROWS):
        counts = [count for count in counts if 2 < count <= _MOST_IN_TWO_ROWS]
    size = "x".join(f"{float(side):g}" for side in sides)
    return family + size + (f"-{counts[0]}" if counts else "")


def _name(match: re.Match[str]) -> str:
    if match["family"]:
        return _family_name(match)
    if match["small"]:
        stated = (match["small_pins"], match["short_pins"], None if match["small_pins"] else match["before"])
        count = next((f"-{pins}" for pins in stated if pins in ("5", "6", "8")), "")
        return ("TSOT-23" if match["small"][0] == "T" else "SOT-23") + count
    if match["outline"]:
        name = f"{match['outline']}-{match['code']}{match['variant'] or 'F' * bool(match['isolated'])}"
    else:
        name = _PROPER[re.sub("[- ]", "", match["named"])]
    is_fixed = name in _SHAPES and _SHAPES[name].pins and f"{name}-{match['leads']}" not in _SHAPES
    before = None if match["before"] in ("1", "3") else match["before"]  # Three is what the bare name suggests.
    leads = None if is_fixed else match["leads"] or match["named_leads"] or before
    return f"{name}-{leads}" if leads else name


def find_packages(text: str) -> list[str]:
    """The normalised package names in `text`, in order: `SOT26` gives `SOT-23-6`, `DFN2*2-6L` `DFN2x2-6`."""
    return list(_packages_in(text))


@lru_cache(maxsize=4096)
def _packages_in(text: str) -> tuple[str, ...]:
    plain = text.upper() if text.isascii() else re.sub("[‐-―−－]", "-", text.upper())
    if not _HINT.search(plain):
        return ()
    plain = _SQUARED.sub(lambda raised: raised[1] or "2", _NOISE.sub("", plain))
    plain = _MISTYPED.sub(lambda typed: f"{typed[1].replace('0', 'O')}-", plain)
    names = dict.fromkeys(_name(match) for match in _PACKAGE.finditer(plain))
    return tuple(name for name in names if name not in _DATA["ambiguous"] or _is_announced(name, plain))


def _is_announced(name: str, text: str) -> bool:
    """`Case: ABS` and `ABS package` name one; `Abs. max. case temperature` does not."""
    word = "|".join(_DATA["announcers"])
    return bool(re.search(rf"(?:{word})\W{{0,3}}(?:JEDEC )?{name}(?!\.? ?MAX)|{name}\W{{0,2}}(?:{word})", text))


def padded_packages(text: str) -> list[str]:
    """Those of `find_packages` whose name ends in the mark of an exposed pad: `MSOP-8-EP`, `SOP8/PP`."""
    if "SO" not in (plain := text.upper()):
        return []
    plain = re.sub("[‐-―−]", "-", plain)
    return [name for match in _PADDED.finditer(plain) for name in find_packages(match["name"])]


def is_package(word: str) -> bool:
    """Whether `word` begins with a package's name, as `DO-201AD` does and `SMA6J5` and `TO2501` do not."""
    match = _PACKAGE.match(word.upper())
    return match is not None and _name(match) not in _DATA["ambiguous"]


@lru_cache(maxsize=1024)
def _shape(name: str) -> _Shape:
    name = next(iter(find_packages(name)), name.upper())
    if known := _SHAPES.get(name):
        return known
    stem, _, count = name.rpartition("-")
    if stem in _SHAPES and count.isdecimal():
        shape = _SHAPES[stem]
        return shape._replace(pins=3 if _LEADS[shape] is Leads.TABBED and count in "234" else int(count))
    pieces = name.split("-")
    if pieces[0] in _OUTLINES and len(pieces) > 1:
        usual = 2 if pieces[0] in ("SOD", "DO") else None
        return _Shape("-".join(pieces[:2]), None, int(pieces[2]) if pieces[2:] and pieces[2].isdecimal() else usual)
    size = re.search(r"[\d.]+x[\d.]+$", pieces[0])
    if pieces[2:] or not all(map(str.isdecimal, pieces[1:])):
        return _Shape(name)
    family = pieces[0][: size.start()] if size else pieces[0]
    return _Shape(family, size[0] if size else None, int(pieces[1]) if len(pieces) > 1 else None)


def pin_count(name: str) -> int | None:
    """The number of pins that the name states or that its outline always has."""
    return _shape(name).pins


def leads_of(name: str) -> Leads:
    """How the package's leads stand."""
    shape = _shape(name)
    if known := _LEADS.get(shape) or _LEADS.get(shape._replace(pins=None)):
        return known
    if shape.family == "SC-70" and not shape.pins:
        return Leads.TRIANGLE
    return Leads.DUAL if shape.family.endswith((*_IN_TWO_ROWS, "SOT-23")) else Leads.OTHER


def are_alike(names: Sequence[str]) -> bool:
    """Whether the packages' leads stand alike, so that one chip has the same pins in them all."""
    kinds = {Leads.ROW if leads is Leads.TABBED else leads for leads in map(leads_of, names)}
    is_one = all(same_package(names[0], name) for name in names)
    return is_one or (len(kinds) == 1 and Leads.OTHER not in kinds)


def fullest(names: Iterable[str]) -> str:
    """Of several names for one package, that which states the most, and of those the usual one."""

    def rank(name: str) -> tuple[int, int]:
        shape = _shape(name)
        return -bool(shape.size) - bool(shape.pins), _USUAL_FIRST.get(name, len(_SHAPES))

    return min(names, key=rank)


def same_package(first: str | None, second: str | None) -> bool:
    """Whether two names can mean one package (SOT-23 and TO-236AB): nothing that both state differs."""
    if not first or not second:
        return False
    return all(a == b or a is None or b is None for a, b in zip(_shape(first), _shape(second), strict=True))
