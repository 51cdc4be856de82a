"""Sentences for everything that the model assumes of a part because its datasheet is silent."""

from collections.abc import Iterator

from ..schema.claims import DISCHARGE_CURRENTS, Protection
from ..schema.conditions import temperature_text
from ..schema.units import format_limits, format_value
from .chip import (
    BALANCING_HYSTERESIS,
    CHARGER_DETECT,
    DIODE_DROP,
    FET_RESISTANCE,
    LOGIC_VOLTAGE,
    NO_DELAY,
    OPEN_WIRE_LEVEL,
    PULL_DOWN,
    PULL_UP,
    WAKE_VOLTAGE,
    Design,
    release_level,
)
from .fets import LOW_FACTOR
from .limits import CURRENT_PROTECTIONS, FETS, NOMINAL_CELL, RELEASE_DELAYS, RELEASES, THERMAL_RESISTANCE, Corner
from .protections import UNITS, WINDOWS, Job, Signal, State

_LISTED = 4


def chip_assumptions(design: Design, corner: Corner) -> list[str]:
    """All that a chip at `corner` rests on beyond its datasheet, the weightiest first."""
    stack = dict.fromkeys(design.stack)
    doubts = (doubt for limits in stack for key in limits.rows if (doubt := limits.doubt(key)))
    stand_ins = (line for limits in stack for line in limits.stand_ins(corner))
    used = (design.say("assumed.doubt", doubt=doubt) for doubt in doubts)
    return list(
        dict.fromkeys(
            (
                *used,
                *_gaps(design),
                *stand_ins,
                *_crossed(design, corner),
                *model_assumptions(design),
            )
        )
    )


def model_assumptions(design: Design) -> list[str]:
    """What is assumed of the circuit and of the logic, at every corner."""
    if design.job is not Job.FULL_PROTECTION:
        return [design.say(f"assumed.job_{design.job}"), *_temperature(design), *_guards(design)]
    parts = (_temperature, _cells, _circuit, _releases, _behaviour, _guards, _low_cell)
    return [line for part in parts for line in part(design)]


def _temperature(design: Design) -> Iterator[str]:
    limits, say = design.limits, design.say
    ambient = temperature_text(limits.around.temperatures)
    for entry, keys in (("uncovered", limits.uncovered), ("drifted", limits.drifted)):
        if used := [say.key(key) for key in keys if key in limits.rows]:
            yield say(f"assumed.{entry}", ambient=ambient, keys=say.join(used, _LISTED))


def _guards(design: Design) -> Iterator[str]:
    limits, say, chip = design.limits, design.say, design.at(Corner.TYP)
    if limits.from_text:
        levels = (f"{say.key(key)} {format_value(limits.centre(key), 'degC')}" for key in limits.from_text)
        yield say("assumed.levels_from_text", levels=say.join(levels))
    if any(unit.signal is Signal.THERMISTOR for unit in chip.guards):
        yield say("assumed.thermistor")
    if UNITS[State.OPEN_WIRE] in chip.guards and not limits.has("open_wire_detect_voltage"):
        yield say("assumed.open_wire", volts=OPEN_WIRE_LEVEL)
    if chip.balancing and design.cells > 1:
        yield say("assumed.balancing")


def _gaps(design: Design) -> Iterator[str]:
    limits, say = design.limits, design.say
    thresholds = {name: limits.has(f"{name}_detect_voltage") for name in ("overcharge", "overdischarge")}
    thresholds |= {name: bool(limits.sense_key(name)) for name in CURRENT_PROTECTIONS}
    if design.job is not Job.FULL_PROTECTION:
        thresholds = {name: given for name, given in thresholds.items() if given}
    thresholds |= {u.state: True for u in WINDOWS if u.signal is not Signal.JUNCTION and limits.has(u.key("detect"))}
    for name, given in thresholds.items():
        timed = limits.has(f"{name}_delay")
        if given and not timed:
            yield say("assumed.no_delay", key=say.key(f"{name}_delay"), time=format_value(NO_DELAY, "s"))
        elif not given and (timed or name not in (State.DISCHARGE_OVERCURRENT2, State.CHARGE_OVERCURRENT)):
            yield say("assumed.no_threshold", state=say.state(name))
    for unit in WINDOWS:
        if limits.has(unit.key("detect")) and not limits.has(unit.key("release")):
            entry = "no_release" if unit.signal in (Signal.CELL, Signal.JUNCTION) else "ends_at_detection"
            entry = "no_balancing_release" if unit.state is State.BALANCING else entry
            yield say(
                f"assumed.{entry}", key=say.key(unit.key("release")), value=format_value(BALANCING_HYSTERESIS, "V")
            )
    if design.traits.abnormal_charge_delay and not limits.has("charger_detect_voltage"):
        yield say("assumed.no_abnormal_charge")


def _crossed(design: Design, corner: Corner) -> Iterator[str]:
    values = design.limits.values(corner)
    for key, (detect_key, _, side) in RELEASES.items():
        release = release_level(values, key)
        if release is not None and detect_key in values and side * (release - values[detect_key]) < 0:
            entry = "assumed.crossed_equal" if design.hysteresis(key) >= 0 else "assumed.crossed_kept"
            yield design.say(entry, key=design.say.key(key))


def _cells(design: Design) -> Iterator[str]:
    if design.cells > 1:
        yield design.say(
            "assumed.stack" if design.limits.states_cells else "assumed.stack_unstated", count=design.cells
        )
        yield design.say("assumed.high_side" if design.high_side else "assumed.stack_circuit")
    elif not design.limits.states_cells:
        yield design.say("assumed.single_cell")


def _circuit(design: Design) -> Iterator[str]:
    limits, say = design.limits, design.say
    if limits.has("on_resistance"):
        if design.fet_resistance is not None:
            yield say("assumed.built_in_fets")
    elif fets := limits.rows.get(FETS):
        yield say("assumed.named_fets", values=format_limits(fets.values, "ohm"), factor=LOW_FACTOR)
    elif design.assumes_resistance:
        yield say("assumed.fet_resistance", value=format_value(FET_RESISTANCE, "ohm"))
    if limits.from_supply and not design.high_side:
        yield say("assumed.from_supply", keys=say.join(map(say.key, sorted(limits.from_supply))), volts=NOMINAL_CELL)
    for key in limits.unused:
        yield say("assumed.unused", key=say.key(key))
    yield say("assumed.diode", volts=DIODE_DROP)
    for key, assumed in (("vm_pullup_resistance", PULL_UP), ("vm_pulldown_resistance", PULL_DOWN)):
        if not limits.has(key):
            yield say("assumed.value", key=say.key(key), value=format_value(assumed, "ohm"))
    if design.built_in_fets and not limits.has(THERMAL_RESISTANCE):
        yield say("assumed.no_heating")
    if not limits.has("operating_current"):
        yield say("assumed.no_operating_current")
    elif not limits.has("power_down_current"):
        yield say("assumed.no_power_down_current")


def _releases(design: Design) -> Iterator[str]:
    limits, say = design.limits, design.say
    timed = any(map(limits.has, RELEASE_DELAYS))
    yield say("assumed.other_releases_at_once" if timed else "assumed.releases_at_once")
    for name in DISCHARGE_CURRENTS[1:]:
        key = limits.release_delay_key(name)
        if limits.sense_key(name) and limits.has(key) and not key.startswith(f"{name}_"):
            yield say("assumed.shared_release_delay", state=say.state(name), key=say.key(key))


def _behaviour(design: Design) -> Iterator[str]:
    traits, say = design.traits, design.say
    if design.limits.has("overtemperature_detect"):
        yield say("assumed.heat_opens_both")
    if traits.load_releases_overcharge is None:
        yield say("assumed.load_releases")
    if not traits.held_off:
        yield say("assumed.not_held_off")
    if traits.charger_cancels_hysteresis is None:
        yield say("assumed.hysteresis_stays")
    uses_level = traits.charger_cancels_hysteresis or traits.charger_holds_overcharge
    if uses_level and not design.limits.has("charger_detect_voltage"):
        yield say("assumed.charger_level", volts=CHARGER_DETECT)


def _low_cell(design: Design) -> Iterator[str]:
    traits, limits, say = design.traits, design.limits, design.say
    if Protection.POWER_DOWN in traits.optional:
        yield say("assumed.option_recovers" if traits.recovers_without_charger else "assumed.option_needs_charger")
    elif traits.recovers_without_charger is None:
        yield say("assumed.needs_charger")
    if traits.powers_down is not False and traits.wake_voltage is None:
        yield say("assumed.wake_level", volts=WAKE_VOLTAGE)
    if limits.has("zero_volt_inhibit_voltage"):
        if limits.has("zero_volt_charger_voltage"):
            yield say("assumed.zero_volt_both")
    elif not limits.has("zero_volt_charger_voltage"):
        entry = "assumed.zero_volt_refused" if traits.zero_volt_charging is False else "assumed.zero_volt_allowed"
        yield say(entry, volts=LOGIC_VOLTAGE)
