"""The model's protections, each one unit: what it watches, on which side it acts, and which FETs it opens."""

from enum import StrEnum
from typing import NamedTuple

from ..schema.claims import Fet


class State(StrEnum):
    """A condition that the chip can be in. Several can hold at once."""

    OVERCHARGE = "overcharge"
    OVERDISCHARGE = "overdischarge"
    POWER_DOWN = "power_down"
    DISCHARGE_OVERCURRENT = "discharge_overcurrent"
    DISCHARGE_OVERCURRENT2 = "discharge_overcurrent2"
    SHORT_CIRCUIT = "short_circuit"
    CHARGE_OVERCURRENT = "charge_overcurrent"
    ABNORMAL_CHARGE_CURRENT = "abnormal_charge_current"
    OVERTEMPERATURE = "overtemperature"
    CHARGE_OVERTEMPERATURE = "charge_overtemperature"
    DISCHARGE_OVERTEMPERATURE = "discharge_overtemperature"
    CHARGE_UNDERTEMPERATURE = "charge_undertemperature"
    DISCHARGE_UNDERTEMPERATURE = "discharge_undertemperature"
    OPEN_WIRE = "open_wire"
    BALANCING = "balancing"
    ZERO_VOLT_CHARGING = "zero_volt_charging"
    ZERO_VOLT_INHIBIT = "zero_volt_inhibit"


class Signal(StrEnum):
    """What a unit watches. `TAP` is the lowest cell as sensed, unless the whole stack is flat."""

    CELL = "cell"
    CURRENT = "current"
    JUNCTION = "junction"
    THERMISTOR = "thermistor"
    TAP = "tap"


class Unit(NamedTuple):
    """`name` is that of its latch and parameters in SPICE. `side` is 1 where it acts above its level, -1 below."""

    state: State
    name: str
    signal: Signal
    side: int
    opens: frozenset[Fet]

    @property
    def is_thermal(self) -> bool:
        """Whether its levels are temperatures."""
        return self.signal in (Signal.JUNCTION, Signal.THERMISTOR)

    def key(self, role: str) -> str:
        """The key of its `detect`, `release` or `hysteresis` level."""
        return f"{self.state}_{role}" + "_voltage" * (not self.is_thermal)


_CHARGE, _DISCHARGE, _BOTH = frozenset({Fet.CHARGE}), frozenset({Fet.DISCHARGE}), frozenset(Fet)
UNITS = {
    unit.state: unit
    for unit in (
        Unit(State.OVERCHARGE, "ov", Signal.CELL, 1, _CHARGE),
        Unit(State.OVERDISCHARGE, "uv", Signal.CELL, -1, _DISCHARGE),
        Unit(State.BALANCING, "bal", Signal.CELL, 1, frozenset()),
        Unit(State.DISCHARGE_OVERCURRENT, "oc1", Signal.CURRENT, 1, _DISCHARGE),
        Unit(State.DISCHARGE_OVERCURRENT2, "oc2", Signal.CURRENT, 1, _DISCHARGE),
        Unit(State.SHORT_CIRCUIT, "sc", Signal.CURRENT, 1, _DISCHARGE),
        Unit(State.CHARGE_OVERCURRENT, "occ", Signal.CURRENT, -1, _CHARGE),
        Unit(State.ABNORMAL_CHARGE_CURRENT, "acc", Signal.CURRENT, -1, _CHARGE),
        Unit(State.OVERTEMPERATURE, "ot", Signal.JUNCTION, 1, _BOTH),
        Unit(State.CHARGE_OVERTEMPERATURE, "otc", Signal.THERMISTOR, 1, _CHARGE),
        Unit(State.DISCHARGE_OVERTEMPERATURE, "otd", Signal.THERMISTOR, 1, _BOTH),
        Unit(State.CHARGE_UNDERTEMPERATURE, "utc", Signal.THERMISTOR, -1, _CHARGE),
        Unit(State.DISCHARGE_UNDERTEMPERATURE, "utd", Signal.THERMISTOR, -1, _BOTH),
        Unit(State.OPEN_WIRE, "ow", Signal.TAP, -1, _BOTH),
    )
}
# The units with a level of detection and one of release, and of those the plain comparators on one signal.
WINDOWS = tuple(unit for unit in UNITS.values() if unit.signal is not Signal.CURRENT)
GUARDS = tuple(unit for unit in WINDOWS if unit.signal is not Signal.CELL)
STOP_CHARGE = frozenset(
    {State.ZERO_VOLT_INHIBIT, *(state for state, unit in UNITS.items() if Fet.CHARGE in unit.opens)}
)
STOP_DISCHARGE = frozenset(state for state, unit in UNITS.items() if Fet.DISCHARGE in unit.opens)


class Job(StrEnum):
    """What a chip is for: the values of the feature `job`."""

    FULL_PROTECTION = "full_protection"
    OVERVOLTAGE_ONLY = "overvoltage_only"
    BALANCING = "balancing"
