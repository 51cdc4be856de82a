"""The parameter set: all that chipx knows about one part.

The JSON Schema is generated from these classes, so a field's description is written here once.
"""

from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Annotated, Literal

from msgspec import Meta

from .claims import Claim, Passage
from .evidence import NOWHERE, Evidence
from .fields import Box, Key, Language, Name, Ordinal, doc

SCHEMA_VERSION = 1
BOUNDS = ("min", "typ", "max")
BOTH_WAYS = "its limits hold on either side of zero"  # The note on a row whose minimum is printed as ±x.


class Section(StrEnum):
    """The kind of table that a value belongs to."""

    ELECTRICAL = "electrical"
    ABSOLUTE_MAXIMUM = "absolute_maximum"
    RECOMMENDED = "recommended"
    THERMAL = "thermal"
    ESD = "esd"


class Origin(StrEnum):
    """How a value was obtained."""

    TABLE = "table"
    DERIVED = "derived"
    PROSE = "prose"
    OVERRIDE = "override"
    DRAWING = "drawing"


class PinRole(StrEnum):
    """What a pin does. `sense` is VM, CS or V-, also where it is the built-in FET's terminal."""

    SUPPLY = "supply"
    GROUND = "ground"
    SENSE = "sense"
    CHARGE_GATE = "charge_gate"
    DISCHARGE_GATE = "discharge_gate"
    NOT_CONNECTED = "not_connected"
    TEST = "test"
    OTHER = "other"
    GATE = "gate"
    DRAIN = "drain"
    SOURCE = "source"
    BASE = "base"
    COLLECTOR = "collector"
    EMITTER = "emitter"
    ANODE = "anode"
    CATHODE = "cathode"
    INPUT = "input"
    OUTPUT = "output"
    ENABLE = "enable"
    FEEDBACK = "feedback"
    SWITCH = "switch"


class DoubtCode(StrEnum):
    """Why a value needs review."""

    SIGN_LOST = "sign_lost"
    UNIT_MISMATCH = "unit_mismatch"
    UNIT_MISSING = "unit_missing"
    UNREADABLE = "unreadable"
    AMBIGUOUS = "ambiguous"
    OUT_OF_ORDER = "out_of_order"
    IMPLAUSIBLE = "implausible"
    MAY_NOT_APPLY = "may_not_apply"
    LOW_CONFIDENCE = "low_confidence"
    INHERITED = "inherited"
    TWIN = "twin"
    READERS_DISAGREE = "readers_disagree"


@dataclass(frozen=True, slots=True)
class Doubt:
    """One reason to review a value."""

    code: Annotated[DoubtCode, doc("The kind of doubt.")]
    message: Annotated[str, doc("The reason, for people.")]


@dataclass(frozen=True, slots=True)
class Expressions:
    """Bounds that were printed as formulas or words. The bound is null unless it could be worked out."""

    min: Annotated[str | None, doc("Such as VSS-0.3.")] = None
    typ: Annotated[str | None, doc("Such as 3*IOD.")] = None
    max: Annotated[str | None, doc("Such as VDD+0.3.")] = None


@dataclass(frozen=True, slots=True)
class Printed:
    """The values as extracted, kept when a correction replaces them."""

    min: Annotated[float | None, doc("The extracted minimum.")] = None
    typ: Annotated[float | None, doc("The extracted typical value.")] = None
    max: Annotated[float | None, doc("The extracted maximum.")] = None
    unit: Annotated[str | None, doc("The extracted unit.")] = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Scope:
    """To which of a datasheet's parts a row was said to apply."""

    parts: Annotated[tuple[str, ...], doc("The parts named for it; a lower-case x stands for anything.")] = ()
    excluded: Annotated[tuple[str, ...], doc("The parts named as exceptions.")] = ()
    packages: Annotated[tuple[str, ...], doc("The packages named for it.")] = ()
    options: Annotated[tuple[str, ...], doc("The grades, set values and functions that it asks for.")] = ()


@dataclass(frozen=True, slots=True, kw_only=True)
class Parameter:
    """One row of a table, or one value that follows from others."""

    key: Annotated[Key | None, doc("The common meaning, or null where none is known.")] = None
    section: Annotated[Section, doc("The kind of table.")]
    name: Annotated[str, doc("The name as printed; empty where the row has only a symbol.")]
    symbol: Annotated[str | None, doc("The symbol, subscripts rejoined.")] = None
    min: Annotated[float | None, doc("Minimum in the unprefixed unit; null where none is given.")] = None
    typ: Annotated[float | None, doc("Typical value in the unprefixed unit.")] = None
    max: Annotated[float | None, doc("Maximum in the unprefixed unit; also a lone rating.")] = None
    unit: Annotated[str | None, doc("Unprefixed: V A ohm s W F H Hz C S degC % dB, or another.")] = None
    conditions: Annotated[tuple[str, ...], doc("Test conditions, the row's own first.")] = ()
    origin: Annotated[Origin, doc("How the value was obtained.")] = Origin.TABLE
    needs_review: Annotated[bool, doc("True when something was guessed, repaired or not read.")] = False
    evidence: Annotated[Evidence, doc("Where the row stands.")] = NOWHERE
    doubts: Annotated[tuple[Doubt, ...], doc("Why the value needs review.")] = ()
    supporting: Annotated[tuple[Evidence, ...], doc("Other places used, such as an option table.")] = ()
    expressions: Annotated[Expressions | None, doc("Bounds printed as formulas or words.")] = None
    temperature: Annotated[
        tuple[float, float] | None, doc("Lowest and highest temperature in degC at which the row holds.")
    ] = None
    group: Annotated[str | None, doc("The heading row above this one in its table.")] = None
    by_design: Annotated[bool, doc("Guaranteed by design, not tested in production.")] = False
    unheaded: Annotated[bool, doc("Its one figure, stored as typical, stood under no such heading.")] = False
    swapped: Annotated[bool, doc("Limits were printed by magnitude and are stored with min <= max.")] = False
    derived_from: Annotated[tuple[Key, ...], doc("The keys that this value was worked out from.")] = ()
    printed: Annotated[Printed | None, doc("What was extracted, where a correction applies.")] = None
    notes: Annotated[tuple[str, ...], doc("Remarks that need no review.")] = ()
    scope: Annotated[Scope | None, doc("Present where the row is for only some of the datasheet's parts.")] = None

    @property
    def values(self) -> tuple[float | None, float | None, float | None]:
        """Min, typ and max."""
        return self.min, self.typ, self.max

    @property
    def has_value(self) -> bool:
        """Whether any bound is a number."""
        return self.min is not None or self.typ is not None or self.max is not None


@dataclass(frozen=True, slots=True)
class Pin:
    """One pin of a package."""

    number: Annotated[Name, doc("The pin's number or ball name; EP for an unnumbered exposed pad.")]
    name: Annotated[str, doc("The name as printed.")]
    role: Annotated[PinRole, doc("What the pin does.")]


@dataclass(frozen=True, slots=True)
class Package:
    """A package that the part comes in."""

    name: Annotated[str | None, doc("Normalised, such as SOT-23-6; null where the pins' package is unknown.")]
    pins: Annotated[tuple[Pin, ...], doc("Empty where the pinout is only a drawing.")] = ()
    evidence: Annotated[Evidence | None, doc("Where the pin table stands.")] = None
    origin: Annotated[Origin, doc("`drawing` for a legend or a drawing, `override` for a correction.")] = Origin.TABLE
    needs_review: Annotated[bool, doc("True when the pinout is in doubt.")] = False
    doubts: Annotated[tuple[Doubt, ...], doc("Why the pinout needs review.")] = ()
    exposed_pad: Annotated[bool, doc("True where the datasheet gives a small outline an exposed pad.")] = False


@dataclass(frozen=True, slots=True)
class OrderingCode:
    """A number by which the datasheet lets the part be ordered."""

    code: Annotated[Name, doc("As printed. Of a scheme, ? is any letter and * whatever follows the voltage.")]
    package: Annotated[str | None, doc("The package that it names, where the datasheet says.")] = None
    evidence: Annotated[Evidence | None, doc("Where it stands.")] = None


@dataclass(frozen=True, slots=True)
class Attribute:
    """What the datasheet says of the part in words, such as its polarity. The device class lists them."""

    name: Annotated[Key, doc("Such as polarity.")]
    value: Annotated[Name, doc("Such as n_channel; `optional` where it depends on the ordering code.")]
    evidence: Annotated[Evidence | None, doc("Where it is said.")] = None
    origin: Annotated[Origin, doc("`table` for a table's cell, `override` for a correction.")] = Origin.PROSE


@dataclass(frozen=True, slots=True)
class Unread:
    """A part of the datasheet that could not be read."""

    reason: Annotated[str, doc("What went wrong, and the way out.")]
    page: Annotated[Ordinal | None, doc("The page, from 1.")] = None
    line: Annotated[Ordinal | None, doc("The line of a text file, from 1.")] = None
    box: Annotated[Box | None, doc("Left, top, right, bottom in points from the shown page's top left.")] = None
    text: Annotated[str | None, doc("What stands there, a line for each printed line.")] = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Ledger:
    """What became of the figures on the pages that may hold specifications."""

    read: Annotated[int, Meta(ge=0), doc("Figures that are values of this part or of another.")] = 0
    explained: Annotated[int, Meta(ge=0), doc("Figures in conditions, names and notes, or set aside for a reason.")] = 0
    left_over: Annotated[int, Meta(ge=0), doc("Figures that look like values and were not read.")] = 0


@dataclass(frozen=True, slots=True, kw_only=True)
class Waiver:
    """A finding that an engineer has accepted."""

    code: Annotated[Key, doc("The finding's code.")]
    subject: Annotated[str | None, doc("The key or symbol concerned; null for every finding of the code.")] = None
    reason: Annotated[Name, doc("Why it is acceptable.")]


@dataclass(frozen=True, slots=True, kw_only=True)
class Source:
    """The datasheet that a set was read from."""

    file: Annotated[Name, doc("The file's name, without its folder.")]
    sha256: Annotated[str, Meta(pattern="^[0-9a-f]{64}$", description="The digest of the file's bytes.")]
    revision: Annotated[str | None, doc("The revision as printed.")] = None
    languages: Annotated[tuple[Language, ...], doc("The languages of its text.")] = ()
    parts: Annotated[tuple[str, ...], doc("Every part that it covers, where there are several.")] = ()
    unread: Annotated[tuple[Unread, ...], doc("Pages and tables that could not be read.")] = ()
    ledger: Annotated[Ledger | None, doc("How complete the reading is; absent where it was not audited.")] = None


@dataclass(frozen=True, slots=True, kw_only=True)
class ParameterSet:
    """All that one datasheet says about one part."""

    schema_version: Annotated[Literal[1], doc("The version of this format.")] = 1
    part: Annotated[Name, doc("The part number; a lower-case x stands for any ordering code.")]
    manufacturer: Annotated[str | None, doc("The maker, where the datasheet names one.")] = None
    device_class: Annotated[Key | None, doc("Such as battery_protector; null where unknown.")] = None
    cells: Annotated[tuple[Ordinal, ...], doc("The series cell counts that it serves, where stated.")] = ()
    source: Annotated[Source, doc("The datasheet.")]
    parameters: Annotated[
        tuple[Parameter, ...], doc("Every row. Of several with one key, the first is the one to compare.")
    ] = ()
    packages: Annotated[tuple[Package, ...], doc("Packages and their pinouts.")] = ()
    claims: Annotated[tuple[Claim, ...], doc("What the prose says, made structured.")] = ()
    waivers: Annotated[tuple[Waiver, ...], doc("Findings waived by a corrections file.")] = ()
    notes: Annotated[tuple[str, ...], doc("Remarks on the set as a whole.")] = ()
    attributes: Annotated[tuple[Attribute, ...], doc("What is said in words, such as the polarity.")] = ()
    ordering_codes: Annotated[tuple[OrderingCode, ...], doc("Its ordering codes, other than its number.")] = ()
    passages: Annotated[tuple[Passage, ...], doc("The sections of a protector's functional description.")] = ()

    def get(self, key: str) -> Parameter | None:
        """The entry to compare and simulate for `key`."""
        return next((p for p in self.parameters if p.key == key), None)

    def waiver(self, code: str, subject: str | None) -> str | None:
        """The reason for which a finding is accepted. A waiver may list subjects, as a grouped finding does."""
        wanted = (subject or "").strip().casefold()
        for own in (own for own in self.waivers if own.code == code):
            listed = (own.subject or wanted).casefold()
            if wanted == listed or wanted in map(str.strip, listed.split(",")):
                return own.reason
        return None

    def attribute(self, name: str) -> str | None:
        """The value of an attribute, where the datasheet states it."""
        return next((a.value for a in self.attributes if a.name == name), None)


def doubted(parameter: Parameter, code: DoubtCode, message: str) -> Parameter:
    """`parameter` with one more reason for review."""
    return replace(parameter, needs_review=True, doubts=(*parameter.doubts, Doubt(code, message)))
