"""Package names: one spelling for the many that makers use, and the names that mean one package."""

import re
from functools import lru_cache
from typing import NamedTuple

_LEADLESS = r"[A-Z]{0,2}\d?(?:DFN|QFN)|(?:[UVWXH]\d?)?SON|"
_LEADLESS += r"WL-?CSP|[A-Z]{1,2}CSP|CSP(?! \d)|[A-Z]{0,2}BGA|USP[NQ]?(?=-)|LGA|ML[FP]"
_LEADED = r"[A-Z]{0,3}SOP|SOIC|SO(?=-?(?:8|14|16|20|24|28)(?!\d))|[PS]?DIP|[LT]?QFP|H?SNT|CPC(?=-?\d)|PLCC|SIP(?=-?\d)"
_SIZE = r"\d+(?:\.\d+)? ?(?:MM)? ?[X*×] ?\d+(?:\.\d+)?(?: ?[X*×] ?\d+(?:\.\d+)?)?(?: ?MM)?"
_SMALL_OUTLINE = r"(?P<small>T?S[O0]T)[- ]?(?:23[- ]?(?P<small_pins>[3568])(?!\.?\d)|2(?P<short_pins>[356])(?!\d))L?"
_TRANSISTOR_OUTLINES = r"3|5|18|39|46|52|72|92|126|2[0-7]\d"
_NUMBERED_OUTLINE = (
    rf"(?P<outline>SOT|SOD|I?(?<![\dV]-)TO(?=-(?:{_TRANSISTOR_OUTLINES})(?![\d.V])|(?:18|39|92|126|2[2-7]\d)(?!\d))"
    r"|SC(?=-?[5-9]\d(?!\d))|DO(?=-?(?:15|27|3[45]|41|2[0-2]\d)(?!\d)))"
    r"(?:-|(?<=SO[TD]) )?(?P<code>\d{1,3})(?!\d)(?:-?(?P<variant>A[A-L]|B[AC]|FL|F[PNM]?|HE|P)(?![A-Z]))?"
    r"(?:-(?P<leads>\d)L?(?!\.?\d))?"
)
_NAMED_OUTLINE = (
    r"(?P<named>SM[ABC]F?|[DI](?:2|²|D)?-?PAK|(?:MINI|MICRO)?-?MELF|LL-?34)(?:-(?P<named_leads>\d)L?)?(?![A-Z0-9])"
)
_FAMILY = (
    r"(?:(?P<before>\d{1,3})[- ]?(?:PINS?|LEAD|引脚|脚)[- ]?)?"
    rf"(?P<family>{_LEADLESS}|(?:{_LEADED})(?!\d{{4}}))"
    r"(?:[- ]?(?P<first>\d{1,3})(?!\.?\d| ?[X*×] ?\d|MM)[LA]?)?"
    rf"(?:[-_ ]?\(?(?:(?P<size>{_SIZE})|(?P<packed>\d{{4}})(?=-\d))\)?)?"
    r"(?:(?:[-_]| ?\()(?P<last>\d{1,3})(?!\.?\d)[LA-C]?\)?)?(?![A-Z])"
)
_PACKAGE = re.compile(rf"(?<![A-Z0-9])(?:{_SMALL_OUTLINE}|{_NUMBERED_OUTLINE}|{_NAMED_OUTLINE}|{_FAMILY})")
_PADDED = re.compile(
    r"(?<![A-Z0-9])(?P<name>(?:[A-Z]{0,3}SOP?|SOIC)(?:[- ]?\d{1,2}L?)?)"
    r"(?:[-_/ (（]{0,3}(?:1?EP(?:AD)?|E-PAD|PP)|[-/]?E)(?![A-Z])"
)
_HINT = re.compile(
    r"S[O0][TDPNI\d-]|[TD]O-?\d|SC-?\d|FN|CSP|BGA|DIP|QFP|SNT|CPC|USP|LGA|ML[FP]|PLCC|SIP|SM[ABC]|PAK|MELF|LL-?34"
)
_SPELLINGS = {
    "SOIC": "SOP",
    "SO": "SOP",
    "PDIP": "DIP",
    "WL-CSP": "WLCSP",
    "DDPAK": "D2PAK",
    "D²PAK": "D2PAK",
    "LL34": "LL-34",
}
_NAMES_OF_PINS = ("CSP", "SON")  # Without a pin count or a size, as likely a current-sense input or a word.
_OUTLINES = ("SOT", "TSOT", "SOD", "TO", "ITO", "SC", "DO", "LL")

# Each line is one package under the names of several standards bodies, with its usual number of leads.
_SYNONYMS: tuple[tuple[int, tuple[str, ...]], ...] = (
    (3, ("SOT-23", "TO-236", "TO-236AB")),
    (3, ("SC-59", "SOT-346", "TO-236AA")),
    (5, ("SOT-23-5", "SOT-753")),
    (6, ("SOT-23-6", "SOT-457")),
    (3, ("SOT-323", "SC-70-3")),
    (5, ("SOT-353", "SC-70-5")),
    (6, ("SOT-363", "SC-70-6")),
    (3, ("SOT-523", "SOT-416", "SC-75")),
    (6, ("SOT-563", "SOT-666")),
    (2, ("SOD-323", "SC-76")),
    (2, ("SOD-523", "SC-79")),
    (2, ("SOD-123F", "SOD-123FL")),
    (2, ("SOD-80", "MINIMELF", "LL-34", "DO-213AA")),
    (2, ("MELF", "DO-213AB")),
    (2, ("SMA", "DO-214AC")),
    (2, ("SMB", "DO-214AA")),
    (2, ("SMC", "DO-214AB")),
    (2, ("DO-41", "DO-204AL")),
    (2, ("DO-35", "DO-204AH", "SOD-27")),
    (2, ("DO-15", "DO-204AC")),
    (2, ("DO-201AD", "DO-201", "DO-27")),
    (3, ("TO-92", "TO-226", "TO-226AA", "SOT-54")),
)
# Outlines that come with several numbers of leads, so that the name alone states none.
_SAME_OUTLINES: tuple[tuple[str, ...], ...] = (
    ("SOT-89", "TO-243", "TO-243AA", "SC-62"),
    ("SOT-223", "TO-261", "TO-261AA", "SC-73"),
    ("TO-252", "TO-252AA", "DPAK", "SOT-428", "SC-63"),
    ("TO-251", "TO-251AA", "IPAK"),
    ("TO-263", "TO-263AB", "TO-263AA", "D2PAK", "SOT-404"),
    ("TO-262", "TO-262AA", "I2PAK"),
    ("TO-220", "TO-220AB", "SOT-78", "SC-46"),
    ("TO-220F", "TO-220FP", "ITO-220", "ITO-220AB", "SC-67"),
    ("TO-218", "SOT-93"),
    ("TO-247", "TO-247AC", "TO-247AD"),
    ("TO-126", "TO-225", "TO-225AA", "SOT-32"),
    ("TO-3", "TO-204", "TO-204AA"),
)


class _Shape(NamedTuple):
    """What a name tells of a package."""

    family: str
    size: str | None = None
    pins: int | None = None


def _usual(names: tuple[str, ...], leads: int) -> _Shape:
    """A name with a lead count names the family, so that `SOT-323`, the three-leaded `SC-70`, matches a bare one."""
    family = next((name.removesuffix(f"-{leads}") for name in names if name.count("-") > 1), names[0])
    return _Shape(family, None, leads)


_SHAPES = {name: _usual(names, leads) for leads, names in _SYNONYMS for name in names}
_SHAPES |= {name: _Shape(names[0]) for names in _SAME_OUTLINES for name in names}


def _name(match: re.Match[str]) -> str:
    if match["small"]:
        pins = match["small_pins"] or match["short_pins"]
        return f"{match['small'].replace('0', 'O')}-23" + ("" if pins == "3" else f"-{pins}")
    if match["outline"]:
        leads = f"-{match['leads']}" if match["leads"] else ""
        return f"{match['outline']}-{match['code']}{match['variant'] or ''}{leads}"
    if match["named"]:
        named = match["named"].replace("-", "")
        return _SPELLINGS.get(named, named) + (f"-{match['named_leads']}" if match["named_leads"] else "")
    sides = re.findall(r"[\d.]+", match["size"] or "")[:2]
    if match["packed"]:
        digits = match["packed"]
        sides = [digits[1], digits[3]] if digits[0] == "0" else [f"{digits[0]}.{digits[1]}", f"{digits[2]}.{digits[3]}"]
    pins = match["first"] or match["last"] or match["before"]
    size = "x".join(f"{float(side):g}" for side in sides)
    return _SPELLINGS.get(match["family"], match["family"]) + size + (f"-{int(pins)}" if pins else "")


def find_packages(text: str) -> list[str]:
    """The normalised package names in `text`, in order: `SOT26` gives `SOT-23-6`, `DFN2*2-6L` `DFN2x2-6`."""
    return list(_packages_in(text))


@lru_cache(maxsize=4096)
def _packages_in(text: str) -> tuple[str, ...]:
    plain = text.upper() if text.isascii() else re.sub("[‐-―−]", "-", text.upper())
    if not _HINT.search(plain):
        return ()
    names = dict.fromkeys(_name(match) for match in _PACKAGE.finditer(plain))
    return tuple(name for name in names if name not in _NAMES_OF_PINS or re.search("PACKAGE|封装", plain))


def padded_packages(text: str) -> list[str]:
    """Those of `find_packages` whose name ends in the mark of an exposed pad: `MSOP-8-EP`, `SOP8/PP`."""
    plain = re.sub("[‐-―−]", "-", text.upper())
    return [name for match in _PADDED.finditer(plain) for name in find_packages(match["name"])]


def is_package(word: str) -> bool:
    """Whether `word` begins with a package's name, as `DO-201AD` does and `SMA6J5` and `TO2501` do not."""
    match = _PACKAGE.match(word.upper())
    return match is not None and _name(match) not in _NAMES_OF_PINS


@lru_cache(maxsize=1024)
def _shape(name: str) -> _Shape:
    name = next(iter(find_packages(name)), name.upper())
    if name in _SHAPES:
        return _SHAPES[name]
    stem, _, count = name.rpartition("-")
    if stem in _SHAPES and count.isdecimal():
        return _SHAPES[stem]._replace(pins=int(count))
    pieces = name.split("-")
    if pieces[0] in _OUTLINES and len(pieces) > 1:
        usual = 2 if pieces[0] in ("SOD", "DO") else 3 if pieces[1] == "23" else None
        return _Shape("-".join(pieces[:2]), None, int(pieces[2]) if pieces[2:] and pieces[2].isdecimal() else usual)
    size = re.search(r"[\d.]+x[\d.]+$", pieces[0])
    if pieces[2:] or not all(map(str.isdecimal, pieces[1:])):
        return _Shape(name)
    family = pieces[0][: size.start()] if size else pieces[0]
    usual = 2 if family.startswith(("SMA", "SMB", "SMC")) or family.endswith("MELF") else None
    return _Shape(family, size[0] if size else None, int(pieces[1]) if len(pieces) > 1 else usual)


def pin_count(name: str) -> int | None:
    """The number of pins that the name states or that its outline always has."""
    return _shape(name).pins


def same_package(first: str | None, second: str | None) -> bool:
    """Whether two names can mean one package (SOT-23 and TO-236AB): nothing that both state differs."""
    if not first or not second:
        return False
    return all(a == b or a is None or b is None for a, b in zip(_shape(first), _shape(second), strict=True))
