"""The subcircuit's text: comparators, timers and latches that SPICE itself integrates.

Only R, C, V and B elements and the functions u, min and max are used, which ngspice and LTspice share. The chip's
values come from `chip.py`; none of the engine's logic or results do.
"""

import re
import textwrap
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise

from ...schema.model import ParameterSet
from ..assumptions import chip_assumptions
from ..chip import CHARGER_PRESENT, DIODE_DROP, LOGIC_VOLTAGE, Chip, Design, read_design
from ..drift import NO_DRIFT, Drift
from ..limits import Surroundings, parse_corner
from ..protections import STOP_CHARGE, STOP_DISCHARGE, UNITS, Job, Signal, State
from ..scenario import BLEED, ROOM_TEMPERATURE, THERMAL_TIME_CONSTANT
from ..sentences import sentences

# The latch of a state is the node q_<name>; its parameters start with the same name.
NAMES = {state: unit.name for state, unit in UNITS.items()} | {State.ZERO_VOLT_INHIBIT: "zv"}
# The two nodes across the FETs, and those across the pack: on the high side they change places.
_SIDES = {False: {"<fets>": "vm vss", "<pack>": "vdd vm"}, True: {"<fets>": "vdd vm", "<pack>": "vm vss"}}
_SUPPLY, _VM, _PACK = "V(vdd,vss)", "V(<fets>)", "V(<pack>)"
_NEVER = 1e6
_ASCII = str.maketrans({"Ω": "ohm", "µ": "u", "°": "deg"})


def subcircuit(
    parameter_set: ParameterSet,
    corner: str = "typ",
    fet_resistance: float | None = None,
    *,
    name: str | None = None,
    cells: int | None = None,
    temperature: float = ROOM_TEMPERATURE,
    drift: Drift = NO_DRIFT,
) -> str:
    """A library text for one part, with its subcircuit called `name` (by default after the part).

    With built-in FETs the pins are `vdd vss vm`. With external FETs they are `vdd vss vm co do`, and a second
    subcircuit, NAME_PACK with pins `vdd vss vm`, holds the chip and two FETs of `fet_resistance` together. A stack's
    taps follow `vdd`, from the highest down: `vdd vc2 vc1 vss vm` for three cells. A chip that only balances or
    drives a fuse has `vdd vss out`.
    """
    around, chosen = Surroundings((temperature, temperature), drift), parse_corner(corner)
    design = read_design(parameter_set, fet_resistance, cells, around=around)
    chip, title = design.at(chosen), subcircuit_name(name or parameter_set.part)
    source, pins = parameter_set.source, " ".join((*reversed(taps(design.cells)), "vm"))
    lines = [
        *_comment(f"{parameter_set.part}: behavioural model at the {chosen} corner, by chipx from {source.file}"),
        *_comment("For transient analysis. Keep the largest step under 1/100 of the delay that you look at."),
        "* Assumed:",
        *(line for assumption in chip_assumptions(design, chosen) for line in _comment(assumption, "- ")),
    ]
    if design.built_in_fets:
        lines += _block(title, pins, design, chip, _switch(chip))
    else:
        outer = f"{pins} co do" if design.job is Job.FULL_PROTECTION else pins.removesuffix("vm") + "out"
        lines += _block(title, outer, design, chip, _outputs(design, chip))
        lines += ["* The same chip with what it drives.", *_block(f"{title}_PACK", pins, design, chip, _switch(chip))]
    return "\n".join(lines) + "\n"


def taps(cells: int) -> list[str]:
    """The nodes at the ends of the cells, from the lowest up."""
    return ["vss", *(f"vc{number}" for number in range(1, cells)), "vdd"]


def subcircuit_name(name: str) -> str:
    """`name` as a SPICE identifier."""
    return re.sub(r"[^A-Za-z0-9]+", "_", name).strip("_") or "PART"


def _comment(text: str, bullet: str = "") -> list[str]:
    plain = unicodedata.normalize("NFKD", text.translate(_ASCII))
    plain = re.sub(r"[^ -~]", "?", " ".join(plain.split()))
    return textwrap.wrap(plain, 100, initial_indent=f"* {bullet}", subsequent_indent="* " + " " * len(bullet))


def _block(name: str, pins: str, design: Design, chip: Chip, output_stage: Iterable[str]) -> list[str]:
    numbers = (*_parameters(chip), ("t_amb", design.limits.around.temperatures[0]))
    values = " ".join(f"{key}={max(-_NEVER, min(value, 1e3 * _NEVER)):.9g}" for key, value in numbers)
    text = "\n".join([
        "* The logic starts in the normal state.",
        "Vrun run 0 PWL(0 0 1e-9 1)",
        *_voltage_protections(chip),
        *_flat_cell(chip),
        *_current_protections(chip),
        *_guards(chip),
        *_balancing(chip),
        *_controls(chip),
        *output_stage,
    ])  # fmt: skip
    for mark, nodes in _SIDES[design.high_side].items():
        text = text.replace(f"({mark})", f"({nodes.replace(' ', ',')})").replace(mark, nodes)
    head = textwrap.wrap(values, 100, initial_indent="+ ", subsequent_indent="+ ")
    return [f".subckt {name} {pins} params:", *head, text, f".ends {name}"]


def _parameters(chip: Chip) -> Iterator[tuple[str, float]]:
    for name, windows in (("ov", chip.overcharges), ("uv", chip.overdischarges)):
        for (_, number), window in zip(_cells(chip), windows, strict=True):
            yield from ((f"{name}_det{number}", window.detect), (f"{name}_rel{number}", window.release))
        yield f"{name}_td", windows[0].delay
        if windows[0].release_delay:
            yield f"{name}_tr", windows[0].release_delay
    for sign, levels in ((1, chip.discharge_levels), (-1, chip.charge_levels)):
        for level in levels:
            name, threshold = NAMES[level.state], level.current * chip.on_resistance
            yield f"{name}_det", sign * threshold
            yield from ((f"{name}_rel", sign * level.release), (f"{name}_td", level.delay))
            if level.release_delay:
                yield f"{name}_tr", level.release_delay
    others = {**chip.guards, **({UNITS[State.BALANCING]: chip.balancing} if chip.balancing else {})}
    for unit, window in others.items():
        named = zip((f"{unit.name}_{role}" for role in ("det", "rel", "td", "tr")), window, strict=True)
        yield from ((key, value) for key, value in named if value or key.endswith(("det", "rel")))
    if chip.overtemperature:
        yield from (("rth", chip.thermal_resistance), ("tau_th", THERMAL_TIME_CONSTANT))
    if chip.balancing:
        yield "i_bleed", BLEED
    yield from (("v_load", chip.load_detect), ("v_cha", chip.charger_detect), ("v_wake", chip.wake_voltage))
    yield from (("zv_cha", chip.zero_volt_charger), ("zv_inh", chip.zero_volt_inhibit), ("v_logic", LOGIC_VOLTAGE))
    yield from (("r_on", chip.on_resistance), ("v_diode", DIODE_DROP), ("r_up", chip.pull_up))
    yield from (("r_down", chip.pull_down), ("i_op", chip.operating_current), ("i_pd", chip.power_down_current))


def _above(signal: str, parameter: str) -> str:
    return f"u({signal}-({{{parameter}}}))"


def _below(signal: str, parameter: str) -> str:
    return f"u({{{parameter}}}-{signal})"


def _cells(chip: Chip) -> list[tuple[str, str]]:
    """Each cell's voltage, and the number after the names of its parameters. A single cell has none."""
    ends = enumerate(pairwise(taps(chip.cells)), 1)
    return [(f"V({top},{bottom})", str(number) if chip.cells > 1 else "") for number, (bottom, top) in ends]


def _each_cell(chip: Chip, compare: Callable[[str, str], str], parameter: str) -> list[str]:
    return [compare(cell, parameter + number) for cell, number in _cells(chip)]


def _every(conditions: Iterable[str]) -> str:
    return "*".join(conditions)


def _is_set(name: str) -> str:
    return f"u(V(q_{name})-0.5)"


def _any(*conditions: str) -> str:
    return f"u({'+'.join(conditions)}-0.5)" if conditions else "0"


def _smoothed(node: str, expression: str, nanoseconds: int = 10) -> list[str]:
    """A logic signal behind an RC, without which the solver cannot step over its edges."""
    return [f"B{node} d_{node} 0 V={expression}", f"R{node} d_{node} {node} {nanoseconds}", f"C{node} {node} 0 1e-9"]


def _latch(name: str, set_when: str, release_when: str) -> list[str]:
    """The release is filtered, so that the spikes of a FET that switches cannot clear the latch."""
    held = f"{_is_set(name)}*u(0.5-V(r_{name}))"
    return [
        *_smoothed(f"r_{name}", f"{_is_set(name)}*{release_when}", 200),
        *_smoothed(f"q_{name}", f"V(run)*{_any(set_when, held)}"),
    ]


def _timer(name: str, condition: str, delay: str) -> list[str]:
    """A capacitor at t_<name> that reaches 1 V after the delay while the condition lasts, and empties when it ends."""
    holds, timer = f"V(f_{name})", f"V(t_{name})"
    return [
        f"Bf_{name} f_{name} 0 V=V(run)*{condition}",
        f"Bt_{name} 0 t_{name} I=1e-6*({holds}*min(1,10*(2-{timer}))-(1-{holds})*1000*{timer})/{{{delay}}}",
        f"Ct_{name} t_{name} 0 1e-6",
        f"Rt_{name} t_{name} 0 1e12",
    ]


def _timed_latch(state: State, fault: str, release_when: str, release_delay: float, number: str = "") -> list[str]:
    name = NAMES[state] + number
    lines = [f"* {sentences().state(state)}", *_timer(name, f"u(0.5-V(q_{name}))*{fault}", f"{NAMES[state]}_td")]
    if release_delay:
        lines += _timer(f"{name}r", f"{_is_set(name)}*{release_when}", f"{NAMES[state]}_tr")
        release_when = f"u(V(t_{name}r)-1)"
    return [*lines, *_latch(name, f"u(V(t_{name})-1)", release_when)]


def _voltage_protections(chip: Chip) -> Iterator[str]:
    traits = chip.traits
    charger, no_charger = _below(_VM, "v_cha"), _above(_VM, "v_cha")
    by_voltage = _every(_each_cell(chip, _below, "ov_rel")) + (
        f"*{no_charger}" if traits.charger_holds_overcharge else ""
    )
    by_load = _every((_above(_VM, "v_load"), *_each_cell(chip, _below, "ov_det")))
    full = _any(*_each_cell(chip, _above, "ov_det"))
    yield from _timed_latch(State.OVERCHARGE, full, _any(by_voltage, by_load), chip.overcharge.release_delay)

    recovered = _every(_each_cell(chip, _above, "uv_rel"))
    if traits.charger_cancels_hysteresis:
        recovered = _any(f"{no_charger}*{recovered}", _every((charger, *_each_cell(chip, _above, "uv_det"))))
    asleep = f"{_below(_PACK, 'v_wake')}*u({_VM}-({{v_cha}})/2)"
    if not traits.recovers_without_charger:
        recovered += f"*(1-{asleep})"
    empty = _any(*_each_cell(chip, _below, "uv_det"))
    yield from _timed_latch(State.OVERDISCHARGE, empty, recovered, chip.overdischarge.release_delay)
    yield f"Bpd pd 0 V=V(q_uv){'' if traits.powers_down is False else '*' + asleep}"


def _flat_cell(chip: Chip) -> Iterator[str]:
    refusals = [_below(cell, "zv_inh") for cell, _ in _cells(chip)]
    yield "* A flat cell is not charged below the inhibit level, nor before a charger has shown enough voltage."
    if chip.zero_volt_charger:
        yield from _latch("zc", f"{_is_set('uv')}*{_above(_PACK, 'zv_cha')}*u(-0.1-{_VM})", f"u({_VM}+0.05)")
        refusals.append(_every((*(_below(cell, "v_logic") for cell, _ in _cells(chip)), "u(0.5-V(q_zc))")))
    yield from _smoothed("q_zv", f"{_is_set('uv')}*{_any(*refusals)}")


def _current_protections(chip: Chip) -> Iterator[str]:
    sense = f"{_VM}-{{v_diode}}*(1-V(chg))"
    for level in chip.discharge_levels:
        name = NAMES[level.state]
        fault = f"u(V(dis)-0.5)*{_above(sense, f'{name}_det')}"
        fault += f"*{_every(_each_cell(chip, _below, 'ov_det'))}" if level.held_off else ""
        ends = f"u({CHARGER_PRESENT}-{_VM})" if chip.traits.overcurrent_needs_charger else _below(_VM, f"{name}_rel")
        yield from _timed_latch(level.state, fault, ends, level.release_delay)
    for level in chip.charge_levels:
        name = NAMES[level.state]
        fault = f"u(V(dis)*V(chg)-0.5)*{_below(_VM, f'{name}_det')}"
        yield from _timed_latch(level.state, fault, _above(_VM, f"{name}_rel"), level.release_delay)


def _guards(chip: Chip) -> Iterator[str]:
    if chip.guards:
        yield "* V(temp) is the ambient in degC; drive it to change it. V(rise) is the junction's rise above it."
        yield from ("Btemp 0 temp I={t_amb}", "Rtemp temp 0 1")
    for unit, window in chip.guards.items():
        if unit.signal is Signal.TAP:
            cells = [cell for cell, _ in _cells(chip)]
            flat, alive = _any(*(_below(c, "ow_det") for c in cells)), _any(*(_above(c, "v_logic") for c in cells))
            whole = _any(_every(_above(cell, "ow_rel") for cell in cells), f"(1-{alive})")
            yield from _timed_latch(unit.state, f"{flat}*{alive}", whole, window.release_delay)
            continue
        beyond, back = (_above, _below)[:: unit.side]
        signal = "(V(rise)+V(temp))" if unit.signal is Signal.JUNCTION else "V(temp)"
        fault, ends = beyond(signal, f"{unit.name}_det"), back(signal, f"{unit.name}_rel")
        if unit.signal is Signal.THERMISTOR:
            yield from _timed_latch(unit.state, fault, ends, window.release_delay)
        else:
            yield f"Bth 0 rise I=1e-9*{{rth}}*{_VM}*({_channel_current()})"
            yield from ("Rth rise 0 1e9", "Cth rise 0 {1e-9*tau_th}", *_latch(unit.name, fault, ends))


def _balancing(chip: Chip) -> Iterator[str]:
    cells = [cell for cell, _ in _cells(chip)]
    rests = _any(_every(_above(cell, "bal_det") for cell in cells), *(_below(cell, "v_logic") for cell in cells))
    level = rests if chip.cells > 1 else "0"
    for cell, number in _cells(chip):
        if chip.balancing:
            begins, ends = f"{_above(cell, 'bal_det')}*(1-{level})", _any(_below(cell, "bal_rel"), level)
            yield from _timed_latch(State.BALANCING, begins, ends, chip.balancing.release_delay, number)


def _controls(chip: Chip) -> Iterator[str]:
    states = [State.OVERCHARGE, State.OVERDISCHARGE, State.ZERO_VOLT_INHIBIT, *(unit.state for unit in chip.guards)]
    states += [level.state for level in (*chip.discharge_levels, *chip.charge_levels)]
    overcurrents = [_is_set(NAMES[level.state]) for level in chip.discharge_levels]
    charge, discharge = ([_is_set(NAMES[s]) for s in states if s in stops] for stops in (STOP_CHARGE, STOP_DISCHARGE))
    charge += overcurrents if chip.traits.overcurrent_opens_both else []
    if chip.job is Job.OVERVOLTAGE_ONLY:
        yield from _latch("fuse", _is_set("ov"), "0")
        charge = discharge = [_is_set("fuse")]
    yield "* V(chg) and V(dis) are 1 while the charge and the discharge FET are on."
    yield from _smoothed("to_chg", f"1-{_any(*charge)}")
    yield from _smoothed("to_dis", f"1-{_any(*discharge)}")
    for bottom, tap in pairwise(taps(chip.cells)[:-1]):  # A tap that has come off sinks to the one below.
        yield from (f"Bsink_{tap} {tap} vss I=V({tap},{bottom})/5e7", f"Csink_{tap} {tap} {bottom} 1e-11")
    yield from (f"B{node} {node} 0 V=min(1,max(0,2*V(to_{node})-0.5))" for node in ("chg", "dis"))
    yield f"Bup <pack> I={_PACK}*{_is_set('uv')}/{{r_up}}"
    yield f"Bdown <fets> I={_VM}*(1-{_is_set('uv')})*{_any(*overcurrents)}/{{r_down}}"
    yield "Rleak <fets> 1e9"
    yield "Cpin <fets> 1e-11"
    yield f"Bsupply vdd vss I=({{i_op}}+V(pd)*({{i_pd}}-{{i_op}}))*min(1,max(0,10*{_SUPPLY}))"


def _channel_current() -> str:
    """From VM to VSS through both FETs; an open one passes the other direction through its body diode."""
    discharge = f"V(dis)*(1-V(chg))*max(0,{_VM}-{{v_diode}})"
    charge = f"V(chg)*(1-V(dis))*min(0,{_VM}+{{v_diode}})"
    return f"(V(dis)*V(chg)*{_VM}+{discharge}+{charge})/{{r_on}}"


def _switch(chip: Chip) -> Iterator[str]:
    yield from ("* Both FETs and their body diodes", f"Bfet <fets> I={_channel_current()}")
    for (_, number), (bottom, top) in zip(_cells(chip), pairwise(taps(chip.cells)), strict=True):
        if chip.balancing:
            yield f"Bbleed{number} {top} {bottom} I={{i_bleed}}*V(q_bal{number})"


def _outputs(design: Design, chip: Chip) -> list[str]:
    if design.job is not Job.FULL_PROTECTION:
        names = [f"bal{number}" for _, number in _cells(chip)] if chip.balancing else ["ov"]
        active = _any(*map(_is_set, names))
        return [f"Bout out_i vss V={_SUPPLY}*{f'(1-{active})' if design.p_channel else active}", "Rout out_i out 1000"]
    drivers = [f"Bdo do_i vss V={_SUPPLY}*V(dis)", f"Bco co_i vm V={_PACK}*V(chg)"]
    if design.high_side:
        drivers = [f"Bdo vdd do_i V={_SUPPLY}*V(dis)", f"Bco vm co_i V={_PACK}*V(chg)"]
    title = "* DO swings across the cells, and CO across the pack."
    return [title, *drivers, "Rdo do_i do 1000", "Rco co_i co 1000"]
