"""From what a person typed on the command line to the fields of an entry."""

import re
from collections.abc import Iterable
from typing import Any

import msgspec

from ...schema.device_classes import key_specs
from ...schema.errors import ChipxError
from ...schema.model import Package, Parameter, ParameterSet
from ...schema.typed import plain
from . import left_overs
from .entries import suggestion
from .matching import reading
from .selectors import RowNames

Fields = dict[str, Any]

_DIGEST_DIGITS = 12
_PIN = re.compile(r"\s*([^=\s]+)\s*=\s*(\S.*?)\s*:\s*(\w+)\s*")


def identity(parameter_set: ParameterSet) -> Fields:
    """The fields that tie an entry to this part and datasheet."""
    return {
        "part": parameter_set.part,
        "manufacturer": parameter_set.manufacturer,
        "revision": parameter_set.source.revision or None,
        "sha256": parameter_set.source.sha256[:_DIGEST_DIGITS],
    }


def row_fields(names: RowNames, row: Parameter) -> Fields:
    """The fields that find `row` again, and how it reads now."""
    return names.selector(row) | {"was": msgspec.to_builtins(reading(row))}


def existing_row(parameter_set: ParameterSet, word: str) -> Fields:
    """`row_fields` of the row called `word`."""
    names = RowNames(parameter_set.parameters)
    return row_fields(names, names.one(word))


def new_row(parameter_set: ParameterSet, word: str, conditions: list[str]) -> Fields:
    """The fields that add a row with the key or name `word`."""
    if not conditions and RowNames(parameter_set.parameters).called(word):
        raise ChipxError(f"it has {word} already; leave out --add to correct it, or give the new row's --condition")
    is_key = word in key_specs()
    if not is_key and re.fullmatch(r"[a-z0-9]+(_[a-z0-9]+)+", word):
        raise ChipxError(f"{word} is not a known key{suggestion(word, key_specs())}")
    return {"key" if is_key else "name": word, "conditions": conditions or None, "add": True}


def existing_pins(package: Package) -> Fields:
    """The fields that confirm a pinout. They hold every pin, so that another reading is never taken as confirmed."""
    return {"package": package.name, "pins": msgspec.to_builtins(package.pins)}


def pin_tables(text: str) -> list[Fields]:
    """The pins in `1=DO:discharge_gate, 2=VM:sense`."""
    tables = []
    for piece in filter(str.strip, re.split("[,，]", text)):
        match = _PIN.fullmatch(piece)
        if not match:
            raise ChipxError(f"{piece.strip()!r} is not a pin; write NUMBER=NAME:ROLE, such as 5=VDD:supply")
        tables.append({"number": match[1], "name": match[2], "role": match[3]})
    return tables


def feature(text: str) -> Fields:
    """The fields of `enable_polarity=active_low`, however its words are cased and joined."""
    name, _, value = (re.sub(r"[\s-]+", "_", side.strip().lower()) for side in plain(text).partition("="))
    if not (name and value):
        raise ChipxError(f"{text!r} is not a feature; write NAME=VALUE, such as enable_polarity=active_low")
    return {"name": name, "value": value}


def from_left_over(parameter_set: ParameterSet, word: str, typed: Iterable[str | None]) -> Fields:
    """The fields that place an added row in the left-over `word`, and answer its line with the `typed` numbers."""
    places = left_overs.named_by(parameter_set.source, word)
    if len(places) != 1:
        known = ", ".join(map(left_overs.place_id, places or parameter_set.source.unread)) or "none"
        raise ChipxError(f"{word} is not one left-over; `chipx review` lists them: {known}")
    (place,) = places
    numbers = {number for text in typed for number in left_overs.figures(text or "")}
    lines = left_overs.lines(place)
    holding = [line for line in lines if numbers <= set(left_overs.figures(line))] if lines[1:] else lines
    if not holding:
        raise ChipxError(f"no line of {word} holds those numbers; type them as printed, or give --page in its place")
    return {
        "page": place.page,
        "line": place.line,
        "left_over": [{"id": left_overs.place_id(place), "text": holding[0]}],
    }


def dismissal(parameter_set: ParameterSet, subject: str | None) -> Fields:
    """The fields that dismiss the places which are unread now, and none that a later chipx finds."""
    return {"left_over": [{"id": left_overs.place_id(u)} for u in left_overs.named_by(parameter_set.source, subject)]}
