"""Claims: what a datasheet's features and description say, made structured."""

import re
from dataclasses import dataclass
from enum import StrEnum
from functools import lru_cache
from typing import Annotated, Literal

from .evidence import NOWHERE, Evidence
from .fields import Key, Language, doc

STEPS_KEY = "overcurrent_steps"  # What "two-step overcurrent detection" states. No row has this key.
_MARKS = re.compile(r"_M(?:IN|AX)$|[^0-9A-Z+-]")
_LOOK_ALIKES = str.maketrans("L0", "IO")


def symbol_id(symbol: str) -> str:
    """What is left of a symbol when case, marks and letters that look alike are set aside: `*t_IOV1` is `TIOV1`."""
    return _MARKS.sub("", symbol.upper()).translate(_LOOK_ALIKES)


@lru_cache(maxsize=4096)
def symbol_ids(cell: str) -> frozenset[str]:
    """The symbols of a cell that may hold several, as `VOIP (VOI1)` does."""
    return frozenset(symbol_id(symbol) for symbol in (cell, *re.split(r"[(),/]", cell))) - {""}


class Protection(StrEnum):
    """What a claim is about."""

    OVERCHARGE = "overcharge"
    OVERDISCHARGE = "overdischarge"
    POWER_DOWN = "power_down"
    DISCHARGE_OVERCURRENT = "discharge_overcurrent"
    DISCHARGE_OVERCURRENT2 = "discharge_overcurrent2"
    SHORT_CIRCUIT = "short_circuit"
    CHARGE_OVERCURRENT = "charge_overcurrent"
    ABNORMAL_CHARGE_CURRENT = "abnormal_charge_current"
    OVERTEMPERATURE = "overtemperature"
    ZERO_VOLT_CHARGING = "zero_volt_charging"
    CHARGE_OVERTEMPERATURE = "charge_overtemperature"
    DISCHARGE_OVERTEMPERATURE = "discharge_overtemperature"
    CHARGE_UNDERTEMPERATURE = "charge_undertemperature"
    DISCHARGE_UNDERTEMPERATURE = "discharge_undertemperature"
    OPEN_WIRE = "open_wire"
    BALANCING = "balancing"


DISCHARGE_CURRENTS = (Protection.DISCHARGE_OVERCURRENT, Protection.DISCHARGE_OVERCURRENT2, Protection.SHORT_CIRCUIT)
CHARGE_CURRENTS = (Protection.CHARGE_OVERCURRENT, Protection.ABNORMAL_CHARGE_CURRENT)
TOO_HOT = (Protection.OVERTEMPERATURE, Protection.CHARGE_OVERTEMPERATURE, Protection.DISCHARGE_OVERTEMPERATURE)
TOO_COLD = (Protection.CHARGE_UNDERTEMPERATURE, Protection.DISCHARGE_UNDERTEMPERATURE)


class Action(StrEnum):
    """What a claim says.

    detect, release: the protection starts or ends. held_off: it does not act while the stated condition
    holds. priority: 0 V charging overrides the charge current checks. present, absent: the part has or
    lacks the function. states: a number is given. mentions: the text relies on a symbol.
    normal: short of the threshold, no protection acts.
    """

    DETECT = "detect"
    RELEASE = "release"
    HELD_OFF = "held_off"
    PRIORITY = "priority"
    PRESENT = "present"
    ABSENT = "absent"
    STATES = "states"
    MENTIONS = "mentions"
    NORMAL = "normal"


class Quantity(StrEnum):
    """What is watched."""

    CELL_VOLTAGE = "cell_voltage"
    VM_VOLTAGE = "vm_voltage"
    VDD_MINUS_VM = "vdd_minus_vm"
    DISCHARGE_CURRENT = "discharge_current"
    CHARGE_CURRENT = "charge_current"
    TEMPERATURE = "temperature"


class Direction(StrEnum):
    """On which side of the threshold the action happens."""

    ABOVE = "above"
    BELOW = "below"

    @property
    def opposite(self) -> "Direction":
        """The other side."""
        return Direction.BELOW if self is Direction.ABOVE else Direction.ABOVE


class Needs(StrEnum):
    """What must be connected or taken away."""

    LOAD = "load"
    CHARGER = "charger"
    NO_LOAD = "no_load"
    NO_CHARGER = "no_charger"


class Fet(StrEnum):
    """One of the two switches in series with the cells."""

    CHARGE = "charge"
    DISCHARGE = "discharge"


@dataclass(frozen=True, slots=True, kw_only=True)
class Switch:
    """A FET that the text turns on or off, or an output that it changes."""

    fet: Annotated[Fet | None, doc("The FET; stopping a charge is turning the charge FET off.")] = None
    on: Annotated[bool | None, doc("Whether that FET then conducts.")] = None
    output: Annotated[str | None, doc("The name of a pin that changes its level, as printed.")] = None
    high: Annotated[bool | None, doc("Whether that pin then is high, where the text says.")] = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Reference:
    """A value that the prose points to or states."""

    symbol: Annotated[str | None, doc("The symbol that the text uses.")] = None
    key: Annotated[Key | None, doc("What the text means by it; the set may have no such entry.")] = None
    in_table: Annotated[bool, doc("Whether a table gives this value, under this symbol if there is one.")] = False
    value: Annotated[float | None, doc("The number that the text states, unprefixed.")] = None
    unit: Annotated[str | None, doc("The unit of that number.")] = None
    bound: Annotated[Literal["min", "typ", "max"] | None, doc("Which bound the text says it is.")] = None
    up_to: Annotated[float | None, doc("The upper end, where the text states a range from `value`.")] = None
    tolerance: Annotated[float | None, doc("The accuracy that the text states, plus or minus, in `unit`.")] = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Condition:
    """A quantity on one side of a level."""

    quantity: Annotated[Quantity, doc("What is watched.")]
    direction: Annotated[Direction | None, doc("The side, as the text has it; null for `reaches`.")] = None
    threshold: Annotated[Reference, doc("The level.")]


@dataclass(frozen=True, slots=True, kw_only=True)
class Claim:
    """One thing that the features or the description say."""

    protection: Annotated[Protection | None, doc("Null for a claim about the part as a whole.")] = None
    action: Annotated[Action, doc("What is said.")]
    quantity: Annotated[Quantity | None, doc("What is watched.")] = None
    direction: Annotated[Direction | None, doc("The side of the threshold, as the text has it.")] = None
    threshold: Annotated[Reference | None, doc("The level that is crossed.")] = None
    delay: Annotated[Reference | None, doc("How long the condition must last.")] = None
    needs: Annotated[Needs | None, doc("What must be connected or taken away.")] = None
    provided: Annotated[Condition | None, doc("What must hold on the sense pin meanwhile.")] = None
    only: Annotated[bool, doc("Whether the text rules out a release without `needs`.")] = False
    switches: Annotated[tuple[Switch, ...], doc("The FETs and outputs that then switch.")] = ()
    stated: Annotated[Reference | None, doc("The number of `states`, or the symbol of `mentions`.")] = None
    language: Annotated[Language, doc("The language of the sentence.")]
    evidence: Annotated[Evidence, doc("Where the sentence stands.")] = NOWHERE


@dataclass(frozen=True, slots=True, kw_only=True)
class Passage:
    """One section of the functional description."""

    heading: Annotated[str, doc("Its title, as printed.")]
    protection: Annotated[Protection | None, doc("The protection that the title names.")] = None
    behaviors: Annotated[tuple[Key, ...], doc("The protection and action of each claim that it gave.")] = ()
    states_figures: Annotated[bool, doc("Whether it names a level or a time.")] = False
    evidence: Annotated[Evidence, doc("Where its title stands.")] = NOWHERE


def threshold_key(claim: Claim) -> str | None:
    """The key of the claim's threshold. A hysteresis stands for the release level that it sets."""
    key = claim.threshold.key if claim.threshold else None
    return key.replace("_hysteresis", "_release") if key else None


def is_release_delay(reference: Reference | None) -> bool:
    """Whether this is the time that a protection takes to end."""
    return bool(reference and reference.key and reference.key.endswith("_release_delay"))


_TRIPS_ABOVE = {
    Quantity.CELL_VOLTAGE: {Protection.OVERCHARGE: True, Protection.BALANCING: True}
    | dict.fromkeys((Protection.OVERDISCHARGE, Protection.ZERO_VOLT_CHARGING, Protection.OPEN_WIRE), False),
    Quantity.VM_VOLTAGE: dict.fromkeys((*DISCHARGE_CURRENTS, Protection.POWER_DOWN), True)
    | dict.fromkeys(CHARGE_CURRENTS, False),
    Quantity.VDD_MINUS_VM: dict.fromkeys((*DISCHARGE_CURRENTS, Protection.POWER_DOWN), False),
    Quantity.DISCHARGE_CURRENT: dict.fromkeys(DISCHARGE_CURRENTS, True),
    Quantity.CHARGE_CURRENT: dict.fromkeys(CHARGE_CURRENTS, True),
    Quantity.TEMPERATURE: dict.fromkeys(TOO_HOT, True) | dict.fromkeys(TOO_COLD, False),
}


def sound_direction(claim: Claim) -> Direction | None:
    """The side of its threshold on which a detection or a release makes physical sense."""
    if claim.action not in (Action.DETECT, Action.RELEASE) or claim.quantity is None or claim.protection is None:
        return None
    above = _TRIPS_ABOVE[claim.quantity].get(claim.protection)
    if above is None:
        return None
    return Direction.ABOVE if above == (claim.action is Action.DETECT) else Direction.BELOW
