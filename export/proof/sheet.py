"""Putting the proof sheet together. What several parts have in common is stored once."""

import base64
import hashlib
import json
import re
from collections.abc import Collection, Mapping, Sequence
from decimal import Decimal
from pathlib import Path
from typing import Any, get_args

import jinja2

from ...parameters.corrections import drafts
from ...parameters.corrections.entries import VERSION
from ...parameters.corrections.files import sheet_file_name
from ...parameters.corrections.sequence import fingerprints
from ...schema.completeness import completeness
from ...schema.device_classes import device_classes, key_label, key_specs, user_files
from ...schema.errors import ChipxError
from ...schema.fields import Language
from ...schema.files import read_data
from ...schema.model import ParameterSet, PinRole, Section, Source
from ...schema.naming import display_names
from ...schema.typed import read_quantity
from ...schema.units import Unit, parse_unit
from . import pages
from .items import Item, items, said

_HERE = Path(__file__).parent
_SCRIPTS = ("page", "store", "answers", "checks", "saving", "rows", "datasheet", "form", "moving", "actions", "main")
_MODULE_WORDS = re.compile(r"^(import [^;]*;\n|export )", re.MULTILINE)
_OPENING = f"""\
# Answers from a chipx proof sheet. Keep this file in git. A later save of the same sheet takes the place of this one.
version = {VERSION}
"""
_LANGUAGES: tuple[Language, ...] = get_args(Language)
_OPENING_PAGES = range(1, 4)  # Where a pinout that is only a drawing usually stands.
_PREFIXES = ("", *"pnuµμmkKMG", *"毫微纳千兆")
_UNITS = (
    "V A ohm Ohm Ω \u2126 s S W F H Hz C J Ah °C ℃ degC °C/W ℃/W K/W % dB dBm ppm LSB "
    "V/°C V/V V/µs A/µs ppm/°C %/V 伏 安 欧 秒"
)


def _is_read_as(spelling: str, unit: Unit) -> bool:
    """Whether a corrections file means `unit` by it, for a new row as for one that is in that unit."""
    try:
        return all(
            read_quantity(f"1 {spelling}", wanted) == (unit.scale(Decimal(1)), unit.base)
            for wanted in (None, unit.base)
        )
    except ChipxError:
        return False


def _units(printed: Collection[str]) -> dict[str, tuple[str, int, str | None]]:
    """The spellings that the form accepts: the unprefixed unit, the power of ten, and how to write it in the file.

    A person's `mS` and `MW` are milliseconds and milliwatts there. A printed unit that cannot be written has None.
    """
    found = {}
    for text in (*(prefix + unit for unit in _UNITS.split() for prefix in _PREFIXES), *sorted(printed)):
        if unit := parse_unit(text):
            written = next((way for way in (text, text.replace("S", "mho")) if _is_read_as(way, unit)), None)
            if written or text in printed:
                found[text] = unit.base, unit.power, written
    return found


def _keys() -> dict[str, dict[str, Any]]:
    return {
        key: {"unit": spec.unit, "plausible": spec.plausible} | {lang: key_label(key, lang) for lang in _LANGUAGES}
        for key, spec in key_specs().items()
    }


def _datasheet(source: Source, own: Sequence[tuple[str, Item]], places: Sequence[Path]) -> dict[str, Any]:
    """A datasheet's pages or lines, and each place on them with the first part that has a value there."""
    spots: dict[str, dict[str, Any]] = {}
    for name, item in own:
        for spot in item["spots"]:
            spots.setdefault(json.dumps(spot), spot | {"owner": name, "share": item["share"]})
    numbers = {spot["page"] for spot in spots.values() if "page" in spot}
    if not numbers or any(item["kind"] == "pins" and not item["spots"] for _, item in own):
        numbers.update(_OPENING_PAGES)
    found = pages.locate(source, places)
    pictures = pages.pictures(found[1], numbers) if found else []
    cited = {spot["line"] for spot in spots.values() if "line" in spot}
    return {
        "file": source.file,
        "found": found is not None,
        "family": len(source.parts),
        "pages": [{"number": p.number, "width": p.width, "height": p.height, "image": p.address} for p in pictures],
        "lines": pages.lines(found[1], source.file, cited) if found and not pictures else [],
        "spots": list(spots.values()),
    }


def _content(
    sets: Sequence[ParameterSet], others: Sequence[ParameterSet], not_applied: Mapping[int, Sequence[str]]
) -> tuple[dict[str, Any], dict[str, list[tuple[str, Item]]]]:
    """The parts and their items; and, by each datasheet's digest, its items with the name of their part."""
    pool: dict[str, tuple[int, Item]] = {}
    by_digest: dict[str, list[tuple[str, Item]]] = {}
    parts = []
    for position, (name, parameter_set) in enumerate(zip(display_names(sets), sets, strict=True)):
        source, own = parameter_set.source, items(parameter_set)
        by_digest.setdefault(source.sha256, []).extend((name, item) for item in own)
        parts.append(
            {
                "name": name,
                "class": parameter_set.device_class,
                "identity": said(drafts.identity(parameter_set)),
                "datasheet": list(by_digest).index(source.sha256),
                "items": list(dict.fromkeys(pool.setdefault(json.dumps(item), (len(pool), item))[0] for item in own)),
                "completeness": {language: completeness(source, language) for language in _LANGUAGES},
                "notApplied": list(not_applied.get(position, ())),
            }
        )
    for other in others:
        by_digest.get(other.source.sha256, []).extend((other.part, item) for item in items(other))
    return {"parts": parts, "items": [item for _, item in pool.values()]}, by_digest


def _without_folders(messages: Sequence[str], files: Sequence[Path]) -> list[str]:
    """A sheet is passed on, so its warnings name a corrections file without the folders that lead to it."""
    folders = "|".join(rf"^.*?(?={re.escape(name)}\b)" for name in sorted({file.name for file in files}))
    return [re.sub(folders, "", message, count=1) for message in messages]


def _script() -> str:
    """The modules as one script, since a page at a `file:` address can import nothing."""
    texts = ((_HERE / "templates" / "script" / f"{name}.js").read_text(encoding="utf-8") for name in _SCRIPTS)
    return _MODULE_WORDS.sub("", "\n".join(texts))


def proof_sheet(
    sets: Sequence[ParameterSet],
    *,
    datasheets: Sequence[str | Path] = (),
    corrections: Sequence[str | Path] = (),
    language: str = "en",
    others: Sequence[ParameterSet] = (),
    not_applied: Mapping[int, Sequence[str]] | None = None,
) -> str:
    """The sheet for `sets`, to which the files in `corrections` are already applied. Its answers follow those.

    `datasheets` are the files and folders in which the datasheets may be. `others` are further parts of the same
    datasheets, whose values are only marked on the page. `not_applied` has warnings by a set's position.
    """
    if language not in _LANGUAGES:
        raise ChipxError(f"{language}: no such language; choose from {', '.join(_LANGUAGES)}")
    if not sets:
        raise ChipxError("there are no parts to put on a proof sheet")
    files = [Path(path) for path in corrections]
    data, by_digest = _content(
        sets, others, {n: _without_folders(own, files) for n, own in (not_applied or {}).items()}
    )
    data["follows"] = fingerprints(files, sets)
    # Answers are kept in the browser under this name, so they never meet other rows than they were given for.
    subjects = [(part["name"], part["identity"], part["items"]) for part in data["parts"]]
    shares = [item["share"] for item in data["items"]]
    data["store"] = "chipx-" + hashlib.sha256(ascii((subjects, shares, data["follows"])).encode()).hexdigest()[:16]
    sources = {parameter_set.source.sha256: parameter_set.source for parameter_set in sets}
    places = [Path(place) for place in datasheets]
    data |= {
        "datasheets": [_datasheet(sources[digest], own, places) for digest, own in by_digest.items()],
        "opening": _OPENING,
        "fileName": sheet_file_name(sets[0].part),
        "units": _units(
            {fields.get("unit", "") for item in data["items"] for fields in item.get("prefills", [item.get("typed")])}
        ),
        "keys": _keys(),
        "classes": {name: list(known.keys) for name, known in device_classes(user_files()).items()},
        "roles": list(PinRole),
        "sections": list(Section),
        "language": language,
        "words": read_data(_HERE / "words.toml"),
    }
    loader = jinja2.FileSystemLoader(_HERE / "templates", encoding="utf-8")
    environment = jinja2.Environment(loader=loader, autoescape=True, undefined=jinja2.StrictUndefined)
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    script, style = _script(), (_HERE / "templates" / "proof.css").read_text(encoding="utf-8")
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    return environment.get_template("proof.html.j2").render(data=data, script=script, style=style, digest=digest)
