"""Device classes: how each kind of part is recognised, its keys and its rules of comparison, read from TOML."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping
from functools import cache, reduce
from pathlib import Path
from typing import Any, TypeVar

import msgspec

from .alternate_rules import DURATION, MOUNTING, TEMPERATURE, AlternateRules, Rating
from .attributes import AttributeSpec, Rule, ValueSpec
from .errors import ChipxError
from .fields import Key
from .files import read_data, read_toml
from .model import PinRole, Section
from .packages import pin_count, same_package
from .units import Unit, parse_unit

VOCABULARY_VARIABLE = "CHIPX_VOCABULARY"
IN_CONDITIONS = "@"  # Before a term: it is looked for in the row's conditions, not in its name.
_BUILT_IN = Path(__file__).parent / "devices"

_Record = TypeVar("_Record", bound=msgspec.Struct)


class KeySpec(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """One key of a device class. docs/class-files.md explains the fields."""

    unit: str = ""
    label: str = ""
    label_zh: str = ""
    plausible: tuple[float, float] | None = None
    names: tuple[str, ...] = ()
    unless: tuple[str, ...] = ()
    symbols: tuple[str, ...] = ()
    fallback: tuple[str, ...] = ()
    needs: tuple[str, ...] = ()
    otherwise: tuple[str, ...] = ()
    other_symbols: tuple[str, ...] = ()
    sections: tuple[Section, ...] = ()
    unitless: bool = False
    at_any_supply: bool = False
    half_of: str | None = None
    tested_in: dict[Key, tuple[str, ...]] = {}
    doubtful: dict[str, str] = {}

    @property
    def phrases(self) -> tuple[str, ...]:
        """Every use of the class's terms."""
        return (*self.names, *self.fallback, *self.otherwise, *self.unless, *self.doubtful)

    @property
    def found_in(self) -> tuple[Section, ...]:
        """The kinds of table whose rows may have the key, the one to compare first."""
        return self.sections or (Section.ELECTRICAL,)


class UsualPinout(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """The pins that nearly every part of a class has in some packages, where its attributes are among `when`."""

    packages: tuple[str, ...] = ()
    pins: list[PinRole] = []
    names: list[str] = []
    when: dict[Key, tuple[str, ...]] = {}
    unless_part: str | None = None

    def holds_for(self, part: str, package: str | None, features: Mapping[str, str]) -> bool:
        """Whether it is that of `part` in `package`. A feature that is not known counts as the empty value."""
        return (
            any(same_package(package, name) for name in self.packages)
            and pin_count(package or "") in (None, len(self.pins))
            and all(features.get(name, "") in values for name, values in self.when.items())
            and not (self.unless_part and re.search(self.unless_part, part))
        )


class DeviceClass(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """A kind of part. `beneath` is the built-in class under a user's own definition of the same name."""

    label: str = ""
    label_zh: str = ""
    based_on: str | None = None
    mentions: tuple[str, ...] = ()
    signature: tuple[Key, ...] = ()
    terms: dict[str, tuple[str, ...]] = {}
    keys: dict[Key, KeySpec] = {}
    unlike: tuple[str, ...] = ()
    never: tuple[str, ...] = ()
    foreign: tuple[str, ...] = ()
    proof: tuple[str, ...] | None = None
    least_keys: int = 0
    qualifiers: tuple[str, ...] = ()
    generic: bool = False
    either_sign: bool = False
    straddling: tuple[Key, ...] = ()
    nominal_supply: float | None = None
    pin_roles: tuple[PinRole, ...] = ()
    pin_names: dict[PinRole, tuple[str, ...]] = {}
    attributes: dict[Key, AttributeSpec] = {}
    concepts: dict[Key, tuple[str, ...]] = {}
    usual_pinouts: dict[str, UsualPinout] = {}
    compare: AlternateRules = AlternateRules()
    beneath: "DeviceClass | None" = None

    @property
    def all_keys(self) -> dict[str, KeySpec]:
        """Its keys, with those of the class beneath."""
        return self.beneath.keys | self.keys if self.beneath else self.keys


class VocabularyFile(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """One data file: device classes, what several of them share, and words for headers, titles and pins."""

    version: int = 1
    classes: dict[Key, DeviceClass] = {}
    bases: dict[Key, DeviceClass] = {}
    attributes: dict[Key, AttributeSpec] = {}
    concepts: dict[Key, tuple[str, ...]] = {}
    ratings: dict[Key, Rating] = {}
    pins: dict[Key, tuple[str, ...]] = {}
    words: dict[str, dict[str, tuple[str, ...]]] = {}


def read_vocabulary_file(path: Path, *, built_in: bool = False) -> VocabularyFile:
    """One checked data file."""
    content = read_data(path) if built_in else read_toml(path)
    if content.get("version", 1) != 1:
        raise ChipxError(f"{path}: version {content['version']} is for a newer chipx; upgrade to use it")
    try:
        return msgspec.convert(content, VocabularyFile)
    except msgspec.ValidationError as error:
        raise ChipxError(f"{path}: {error}") from None


def user_files(given: Iterable[str | Path] = ()) -> tuple[Path, ...]:
    """The user's data files: those in the environment variable, then those given."""
    listed = os.environ.get(VOCABULARY_VARIABLE, "").split(os.pathsep)
    return tuple(Path(path) for path in (*listed, *given) if path)


def terms_of(phrase: str) -> frozenset[str]:
    """The parts of `overcharge + release`."""
    return frozenset(term.strip() for term in phrase.split("+"))


def _merged(old: Any, new: Any) -> Any:
    """Lists of words are joined, tables are merged entry by entry, and anything else is replaced if given."""
    if isinstance(old, msgspec.Struct) and new is not None:
        return _merged_record(old, new)
    if isinstance(old, dict) and new is not None:
        return old | {name: _merged(old.get(name), entry) for name, entry in new.items()}
    if isinstance(old, tuple) and all(isinstance(item, str) for item in old):
        return old + (new or ())
    return new if new or old is None else old


def _merged_record(old: _Record, new: _Record) -> _Record:
    fields = {name: _merged(getattr(old, name), getattr(new, name)) for name in old.__struct_fields__}
    return msgspec.structs.replace(old, **fields)


def _stands_alone(device: DeviceClass) -> bool:
    """Whether a file's entry is a whole class, and not only additions to one."""
    faults = (fault for spec in device.keys.values() for fault in _key_faults(device, spec))
    return bool(device.signature) and set(device.signature) <= device.keys.keys() and not any(faults)


def _added_to(old: DeviceClass, new: DeviceClass) -> DeviceClass:
    """A user's whole class under a generic one's name keeps its own terms, keys and signature, and goes first."""
    if old.generic and _stands_alone(new):
        # The user's keys may take the rows of those that the built-in class requires.
        main = old.compare.deciding + (() if new.compare.deciding else tuple(new.keys))
        blank = DeviceClass(
            label=old.label,
            label_zh=old.label_zh,
            either_sign=old.either_sign,
            straddling=old.straddling,
            pin_roles=old.pin_roles,
            pin_names=old.pin_names,
            attributes=old.attributes,
            usual_pinouts=old.usual_pinouts,
            compare=msgspec.structs.replace(old.compare, deciding=main, required=()),
        )
        return msgspec.structs.replace(_merged_record(blank, new), beneath=old)
    return _merged_record(old, new)


def _key_faults(device: DeviceClass, spec: KeySpec) -> Iterator[str]:
    if not (spec.unit or spec.unitless):
        yield "a new key needs a unit"
    if (unit := parse_unit(spec.unit)) and unit != Unit(spec.unit):
        yield f"the unit must be unprefixed and spelt {unit.base}"
    used = sorted({term.removeprefix(IN_CONDITIONS) for phrase in spec.phrases for term in terms_of(phrase)})
    yield from (f"{term} is not among its terms" for term in used if term not in device.terms)
    cited = filter(None, (*spec.needs, spec.half_of, *spec.tested_in))
    yield from (f"{other} is not among its keys" for other in cited if other not in device.all_keys)


def _faults(device: DeviceClass) -> Iterator[str]:
    for key, spec in device.keys.items():
        yield from (f"keys.{key}: {fault}" for fault in _key_faults(device, spec))
    rules = device.compare
    settings = {name for rule in rules.keys.values() for name in rule.harsher or ()}
    settings.update(name for setting in rules.settings.values() for name in setting.ratio)
    settings.update(name for rule in rules.keys.values() for name in rule.secondary)
    settings.update(rule.rails for rule in rules.keys.values() if rule.rails)
    for name in sorted(settings - {TEMPERATURE, MOUNTING, DURATION, *rules.settings}):
        yield f"compare: {name} is not among its settings"
    yield from (
        f"compare.settings.{name}: a ratio is of two settings that are no ratios"
        for name, setting in rules.settings.items()
        if setting.ratio and [bool(rules.settings.get(side, setting).ratio) for side in setting.ratio] != [False, False]
    )
    for name, attribute in device.attributes.items():
        cited = [other for v in attribute.values.values() for other in (v.denied, v.kind_of, *v.replaces)]
        unknown = (v for v in (*cited, attribute.figures_kind_of) if v and v not in attribute.values)
        yield from (f"attributes.{name}: {v} is not among its values" for v in unknown)
        for text in (*attribute.rules, *(text for meant in attribute.values.values() for text in meant.rules)):
            parts = Rule.of(text)
            if not parts.together or not device.concepts.keys() >= {concept for part in parts for concept in part}:
                yield f"attributes.{name}: the rule '{text}' needs known concepts, and one without a sign"
    patterns = [meant.suffix for attribute in device.attributes.values() for meant in attribute.values.values()]
    for pattern in filter(None, (*patterns, *(usual.unless_part for usual in device.usual_pinouts.values()))):
        try:
            re.compile(pattern)
        except re.error as error:
            yield f"suffix or unless_part: {pattern} is no regular expression ({error})"
    for key, rule in rules.keys.items():
        unknown = (name for name in (rule.shared_by, rule.spread_by) if name and name not in device.attributes)
        yield from (f"compare.keys.{key}: {name} is not among its attributes" for name in unknown)
    for name, usual in device.usual_pinouts.items():
        if len(usual.names) not in (0, len(usual.pins)):
            yield f"usual_pinouts.{name}: it needs a name for each of its pins, or none"
    named = {
        "compare": (*rules.deciding, *rules.keys, *(key.strip() for keys in rules.required for key in keys.split("|"))),
        "compare.keys": [key for rule in rules.keys.values() for key in rule.or_else],
        "signature": device.signature,
        "straddling": device.straddling,
        "proof": sorted(key for phrase in device.proof or () for key in terms_of(phrase)),
        **{f"attributes.{name}": attribute.cited_keys for name, attribute in device.attributes.items()},
    }
    for field, keys in named.items():
        yield from (f"{field}: {key} is not among its keys" for key in keys if key not in device.all_keys)


def _with_shared(name: str, device: DeviceClass, shared: dict[str, AttributeSpec]) -> DeviceClass:
    own = {attribute: spec for attribute, spec in shared.items() if name in (spec.classes or (name,))}
    return msgspec.structs.replace(device, attributes=_merged(device.attributes, own))


@cache
def _built_in() -> dict[Path, VocabularyFile]:
    return {path: read_vocabulary_file(path, built_in=True) for path in sorted(_BUILT_IN.glob("*.toml"))}


@cache
def device_classes(extra: tuple[Path, ...] = ()) -> dict[str, DeviceClass]:
    """The built-in classes, with what the files in `extra` add to them."""
    classes: dict[str, DeviceClass] = {}
    shared: dict[str, AttributeSpec] = {}
    files = (*_built_in().items(), *((path, read_vocabulary_file(path)) for path in extra))
    bases: dict[str, DeviceClass] = reduce(_merged, (file.bases for _, file in files))
    concepts: dict[str, tuple[str, ...]] = reduce(_merged, (file.concepts for _, file in files))
    for path, file in files:
        for name, own in file.classes.items():
            if own.based_on and own.based_on not in bases:
                raise ChipxError(f"{path}: classes.{name}.based_on must be {' or '.join(bases)}, not {own.based_on}")
            added = _merged_record(bases[own.based_on], own) if own.based_on else own
            if field := next((field for field in ("beneath", "concepts") if getattr(added, field)), None):
                raise ChipxError(f"{path}: classes.{name}.{field} is not a field that a file can set")
            if name in classes:
                classes[name] = _added_to(classes[name], added)
            else:
                blank = _with_shared(name, DeviceClass(), shared)
                classes[name] = msgspec.structs.replace(added, attributes=_merged(blank.attributes, added.attributes))
        shared = _merged(shared, file.attributes)
        for name in list(classes) if file.attributes else file.classes:
            device = _with_shared(name, classes[name], file.attributes)
            classes[name] = msgspec.structs.replace(device, concepts=concepts)
            if fault := next(_faults(classes[name]), None):
                raise ChipxError(f"{path}: classes.{name}.{fault}")
    return classes


@cache
def _shared(extra: tuple[Path, ...]) -> VocabularyFile:
    files = (*_built_in().values(), *map(read_vocabulary_file, extra))
    return reduce(_merged_record, (VocabularyFile(ratings=file.ratings, pins=file.pins) for file in files))


def shared_data() -> VocabularyFile:
    """The ratings and the pins' names that all classes have, with the user's."""
    return _shared(user_files())


def device_class(name: str | None) -> DeviceClass:
    """The class of this name as the user's vocabulary has it; an empty one where there is none."""
    return device_classes(user_files()).get(name or "", DeviceClass())


@cache
def _specs(extra: tuple[Path, ...], first: str | None) -> dict[str, KeySpec]:
    classes = device_classes(extra)
    specs: dict[str, KeySpec] = {}
    for name in sorted(classes, key=lambda name: (name != first, classes[name].generic)):
        for key, spec in classes[name].all_keys.items():
            specs.setdefault(key, spec)
    return specs


def key_specs(device_class: str | None = None) -> dict[str, KeySpec]:
    """Every known key, in the order in which people are shown them. Classes share keys: `device_class` goes first."""
    return _specs(user_files(), device_class)


def key_label(key: str, language: str = "en", device_class: str | None = None) -> str:
    """What people call `key`, in English or (`zh`) Chinese."""
    return label_in(key_specs(device_class).get(key, KeySpec()), language) or key.replace("_", " ").capitalize()


def label_in(spec: KeySpec | ValueSpec | AttributeSpec | DeviceClass | Rating, language: str) -> str:
    """The label in that language, else in English; it may be empty."""
    return (spec.label_zh if language == "zh" else "") or spec.label


def value_label(class_name: str | None, attribute: str, value: str, language: str = "en") -> str:
    """What people call one value of an attribute."""
    spec = device_class(class_name).attributes.get(attribute, AttributeSpec())
    if value not in spec.values and spec.figure_of(value) is not None:
        return value + spec.unit
    return label_in(spec.values.get(value, ValueSpec()), language) or value.replace("_", " ")
