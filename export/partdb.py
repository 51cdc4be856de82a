"""The JSON that Part-DB imports, within its rules on length, order and uniqueness."""

import json
import math
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ..schema.errors import ChipxError
from ..schema.files import read_bytes, write_atomic
from ..schema.inputs import check_writable, peeking
from ..schema.model import Parameter, ParameterSet
from ..schema.units import display_unit, format_limits
from ..schema.wording import some
from .selection import ExportedRow, Options, Part, Result, loose
from .wording import attributes, class_label, datasheet, fit, in_words, joined, label, pinout, provenance, section_label

_TEXT, _SYMBOL, _UNIT = 255, 20, 50
_COUNTER_ROOM = 8
_UPLOAD_BYTES = 2_000_000  # PHP takes 2 MiB by default.
_ORIGIN = "Extracted by chipx from"
# The letter of a quantity, and its units. Only after that letter is the rest of a symbol a subscript.
_QUANTITIES = {
    "V": ("V",),
    "I": ("A",),
    "R": ("ohm", "degC/W"),
    "P": ("W",),
    "C": ("F",),
    "f": ("Hz",),
    "T": ("degC", "s"),
    "t": ("degC", "s"),
}
_SUBSCRIPT = re.compile(r"[\w().+-]+")  # Not a list of symbols, nor a ratio.
_LATEX_SIGNS = re.compile(r"[\\{}$&#^_~%]")
_MARKDOWN_SIGNS = re.compile(r"[\\`*_\[\]<>$~|]")


def _symbol(parameter: Parameter) -> str:
    """`V_{CU}` for a voltage VCU, but PSRR as it is. Part-DB renders LaTeX, so signs that it would act on go."""
    text = _LATEX_SIGNS.sub("", fit(parameter.symbol or "", _TEXT))
    subscripted = f"{text[:1]}_{{{text[1:]}}}"
    has_subscript = parameter.unit in _QUANTITIES.get(text[:1], ()) and _SUBSCRIPT.fullmatch(text[1:])
    return subscripted if has_subscript and len(subscripted) <= _SYMBOL else fit(text, _SYMBOL)


def _unit(unit: str | None) -> str:
    """Always unprefixed, since Part-DB's filters ignore prefixes. Part-DB escapes % itself."""
    return fit(_LATEX_SIGNS.sub(lambda sign: "%" if sign[0] == "%" else "", display_unit(unit)[0]), _UNIT)


def _markdown(text: str, length: int = _TEXT) -> str:
    return _MARKDOWN_SIGNS.sub(r"\\\g<0>", fit(text, length))


def _one_level(name: str | None) -> str:
    """Part-DB reads `->` as a step down its tree of categories, makers or footprints."""
    return fit((name or "").replace("->", "→"), _TEXT)


def _in_order(parameter: Parameter) -> bool:
    numbers = [value for value in parameter.values if value is not None]
    return numbers == sorted(numbers)


def _parameter(parameter: Parameter, name: str, group: str) -> dict[str, Any]:
    """Part-DB rejects the whole part for one row whose bounds are out of order, or whose min equals its max."""
    low, typ, high = parameter.values
    remark = ""
    if not _in_order(parameter):
        low = typ = high = None
        remark = f"out of order: {format_limits(parameter.values, parameter.unit)}"
    elif low is not None and low == high:
        low, typ, high = None, low, None
        remark = "min and max are equal"
    return {
        "_type": "Part",
        "name": name,
        "group": group,
        "symbol": _symbol(parameter),
        "value_min": low,
        "value_typical": typ,
        "value_max": high,
        "unit": _unit(parameter.unit),
        "value_text": fit(joined((remark, provenance(parameter), in_words(parameter))), _TEXT),
    }


def _attribute(name: str, text: str) -> dict[str, Any]:
    blank = dict.fromkeys(("value_min", "value_typical", "value_max")) | {"symbol": "", "unit": ""}
    return {"_type": "Part", "name": fit(name, _TEXT), "group": "Type", **blank, "value_text": fit(text, _TEXT)}


def _comment(own: ParameterSet) -> str:
    origin = f"{_ORIGIN} {_markdown(datasheet(own))} (sha256 {own.source.sha256})."
    pinouts = (f"{package.name or 'Pins'}: {pinout(package)}" for package in own.packages if package.pins)
    return "\n\n".join((origin, *(_markdown(text, len(text)) for text in pinouts)))


def _name(row: ExportedRow, part: Part) -> str:
    """Filters go by name, so only the row to compare has its key's plain label."""
    secondary = row.parameter.key and not row.primary
    return fit(label(row.parameter, part.parameter_set) + (" (other conditions)" if secondary else ""), _TEXT)


def _parameters(part: Part) -> list[dict[str, Any]]:
    taken: set[tuple[str, str]] = set()
    result = []
    for row in part.rows:
        parameter, name = row.parameter, _name(row, part)
        base = fit(joined((section_label(parameter.section), *parameter.conditions)), _TEXT - _COUNTER_ROOM)
        group, count = base, 1
        while (loose(name), loose(group)) in taken:
            count += 1
            group = f"{base} ({count})"
        taken.add((loose(name), loose(group)))
        result.append(_parameter(parameter, name, group))
    return result + [_attribute(name, text) for name, text in attributes(part.parameter_set).items()]


def _part(part: Part) -> dict[str, Any]:
    own = part.parameter_set
    packages = [package.name for package in own.packages if package.name]
    fields = {
        "name": fit(part.name, _TEXT),
        "category": _one_level(class_label(own)) or "Uncategorised",
        "description": _markdown(joined((class_label(own), *attributes(own).values(), ", ".join(packages)))),
        "manufacturer": _one_level(own.manufacturer),
        "manufacturer_product_number": fit(own.part, _TEXT),
        # A part has one footprint there; choosing among several would be a guess.
        "footprint": _one_level(packages[0]) if len(packages) == 1 else "",
        "comment": _comment(own),
        "tags": "chipx",
    }
    said = {name: text for name, text in fields.items() if text}
    return said | {"needs_review": part.needs_review, "parameters": _parameters(part)}


def _arrays(parts: Sequence[Part], most_bytes: float) -> list[str]:
    """JSON arrays with a part on each line, in ASCII: Part-DB guesses the encoding, and can guess wrong."""
    batches: list[list[str]] = []
    size = 0
    for line in (json.dumps(_part(part), separators=(",", ":")) for part in parts):
        if not batches or size + len(line) + len(",\n") > most_bytes:
            batches.append([])
            size = len("[\n]\n")
        batches[-1].append(line)
        size += len(line) + len(",\n")
    return ["[\n" + ",\n".join(lines) + "\n]\n" for lines in batches]


def _earlier_sequels(path: Path) -> list[Path]:
    """What an earlier export left beside `path`, which would double its parts. A user's file stops the export."""
    name = re.compile(rf"{re.escape(path.stem)}\.\d+-of-\d+{re.escape(path.suffix)}")
    found = [other for other in path.parent.glob("*-of-*") if name.fullmatch(other.name)]
    for other in found:
        check_writable(other)
        with peeking():
            is_ours = _ORIGIN.encode() in read_bytes(other)
        if not is_ours:
            raise ChipxError(f"{other}: was not written by chipx; move it, or export under another name")
    return found


def write_partdb(parts: Sequence[Part], path: Path, options: Options) -> Result:
    """Parts with their parameters, in as many files as it takes for each to be uploaded. A pipe gets them all."""
    is_stream = path.exists() and not path.is_file()
    first, *others = _arrays(parts, math.inf if is_stream else _UPLOAD_BYTES)
    sequels = {
        path.with_name(f"{path.stem}.{number}-of-{len(others) + 1}{path.suffix}"): text
        for number, text in enumerate(others, 2)
    }
    earlier = [] if is_stream else _earlier_sequels(path)
    for file, text in ({path: first} | sequels).items():
        write_atomic(file, text)
    for file in earlier:
        if file not in sequels:
            file.unlink()
    notes = []
    if disordered := sum(not _in_order(row.parameter) for part in parts for row in part.rows):
        notes.append(f"rows given as text, since Part-DB refuses their order: {disordered}")
    if sequels:
        notes.append(f"split for PHP's upload limit of 2 MB; import also {some([file.name for file in sequels])}")
    return Result(tuple(notes))
