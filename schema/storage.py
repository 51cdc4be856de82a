"""Parameter sets to and from JSON. Both directions validate."""

import json
from contextlib import suppress
from dataclasses import MISSING, fields, is_dataclass, replace
from enum import Enum
from functools import cache
from pathlib import Path
from typing import Any

import msgspec

from .errors import ChipxError
from .files import read_text, write_atomic
from .inputs import peeking, protect
from .model import SCHEMA_VERSION, ParameterSet
from .validation import CORE_FIELDS, validate

_PLAIN = frozenset((type(None), str, float, int, bool))
_MEMBERS, _ITEMS = msgspec.json.Decoder(dict[str, msgspec.Raw]), msgspec.json.Decoder(list[msgspec.Raw])
_SHARED_LISTS = ("parameters", "claims", "passages", "packages")
_MOST_KNOWN = 50_000  # Records of one list. Their texts then take about 25 MB.

Known = dict[str, dict[bytes, Any]]  # For each of those lists, the records that have been loaded, by their text.


@cache
def _written_fields(kind: type) -> tuple[tuple[str, object], ...]:
    """Each field's name, and the value at which it is left out."""
    core = CORE_FIELDS.get(kind.__name__, ())
    return tuple((f.name, MISSING if f.name in core else f.default) for f in fields(kind))


def to_plain(value: Any) -> Any:
    """Any of the model's records as dicts and lists, without the optional fields that say nothing."""
    kind: type = type(value)
    if kind in _PLAIN:
        return value
    if kind is tuple or kind is list:
        return [item if type(item) in _PLAIN else to_plain(item) for item in value]
    if isinstance(value, Enum):
        return value.value
    if is_dataclass(kind):
        return {
            name: item if type(item) in _PLAIN else to_plain(item)
            for name, unsaid in _written_fields(kind)
            if (item := getattr(value, name)) is not unsaid and (unsaid is MISSING or item != unsaid)
        }
    return value


def dumps(parameter_set: ParameterSet) -> str:
    """The set as validated JSON. The same set gives the same text, one entry a line so that diffs read well."""
    data = to_plain(parameter_set)
    validate(data, parameter_set.part)

    def compact(value: object) -> str:
        return msgspec.json.format(msgspec.json.encode(value), indent=0).decode()

    def member(value: object) -> str:
        if isinstance(value, list) and value and isinstance(value[0], dict):
            return "[\n" + ",\n".join(f"    {compact(item)}" for item in value) + "\n  ]"
        return compact(value)

    return "{\n" + ",\n".join(f'  "{name}": {member(value)}' for name, value in data.items()) + "\n}\n"


def loads(text: str, where: str = "parameter set") -> ParameterSet:
    """The set that `text` holds. Errors name `where` and the field."""
    try:
        data = msgspec.json.decode(text)
    except (msgspec.DecodeError, RecursionError) as error:
        raise ChipxError(f"{where}: not valid JSON: {_syntax_error(text) or error}") from None
    version = data.get("schema_version") if isinstance(data, dict) else None
    if isinstance(version, int) and version > SCHEMA_VERSION:
        raise ChipxError(f"{where}: schema_version: {version} was written by a newer chipx; upgrade to open it")
    validate(data, where)
    try:
        return msgspec.convert(data, ParameterSet, strict=False)  # A page of 3.0 is page 3, as in JSON Schema.
    except msgspec.ValidationError as error:
        raise ChipxError(f"{where}: {error}") from None


def _syntax_error(text: str) -> str | None:
    """The standard parser is slower, but names the line."""
    try:
        json.loads(text)
    except json.JSONDecodeError as error:
        return f"line {error.lineno}, column {error.colno}: {error.msg}"
    except (RecursionError, ValueError):
        return None
    return None


@peeking()
def may_be_set(path: Path) -> bool:
    """Whether a file is a set, perhaps a damaged one, and not merely other JSON in a folder of sets."""
    try:
        return '"schema_version"' in read_text(path)
    except ChipxError:
        return True


def _sharing(content: str, known: Known) -> ParameterSet:
    """A family's parts repeat most of their rows and claims, so each text is validated, built and held once."""
    members, lists = _MEMBERS.decode(content), []
    for name in filter(members.__contains__, _SHARED_LISTS):
        texts, records = list(map(bytes, _ITEMS.decode(members[name]))), known.setdefault(name, {})
        if len(records) > _MOST_KNOWN:
            records.clear()
        if len(set(texts)) == len(texts):  # Within a set, corrections tell like rows apart by identity.
            new = [text for text in texts if text not in records]
            members[name] = msgspec.Raw(b"[%b]" % b",".join(new))
            lists.append((name, texts, new))
    rest = loads(msgspec.json.encode(members).decode())
    for name, _, new in lists:
        known[name].update(zip(new, getattr(rest, name), strict=True))
    shared: dict[str, Any] = {name: tuple(map(known[name].get, texts)) for name, texts, _ in lists}
    return replace(rest, **shared)


def load(path: str | Path, known: Known | None = None) -> ParameterSet:
    """Read and validate a parameter set. Sets that are loaded with one `known`, at first empty, share like records."""
    text, shared = read_text(Path(path)), None
    if known is not None:
        with suppress(ChipxError, msgspec.DecodeError, RecursionError):  # Only the whole text tells where a fault is.
            shared = _sharing(text, known)
    parameter_set = shared or loads(text, str(path))
    protect(digests=[parameter_set.source.sha256])
    return parameter_set


def save(parameter_set: ParameterSet, path: str | Path) -> None:
    """Validate and write a parameter set, atomically. It may replace a set that was loaded, but no other input."""
    path = Path(path)
    protect(digests=[parameter_set.source.sha256])
    write_atomic(path, dumps(parameter_set), updates=path.suffix.lower() == ".json" or may_be_set(path))
