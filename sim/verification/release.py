"""Claims that a protection ends. The chip is first driven into it."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from ...schema.claims import Claim, Direction, Needs, Protection, Quantity, Reference, sound_direction, threshold_key
from ..chip import DIODE_DROP
from ..limits import RELEASES, Corner
from ..protections import UNITS, WINDOWS, State
from ..scenario import Charger, Load
from .bench import RELATIVE_MARGIN, Bench, FailedError, OverlapError, Passed, Setup, UntestableError, margin, shown
from .detection import CHARGE_STATES, Axis, current_of, level_key, open_wire, require, senses_downwards, window_axis

_RELEASE_KEYS = {unit.state: unit.key("release") for unit in WINDOWS}
_BY_SIGN_OR_SIZE = (Quantity.VM_VOLTAGE, Direction.BELOW)
_LIGHT_LOAD = Load(0.005)


class Trial(NamedTuple):
    """A setup applied after the fault, and whether the claim has the protection end in it."""

    setup: Setup
    text: str
    releases: bool


def check_release(bench: Bench, claim: Claim, state: State) -> Passed:
    """Just inside the level the protection ends, after its delay, and stays ended; just outside it goes on."""
    if state is State.ABNORMAL_CHARGE_CURRENT and (claim.quantity, claim.direction) == _BY_SIGN_OR_SIZE:
        _check_current_release(bench, replace(claim, direction=Direction.ABOVE), state)
        raise UntestableError(bench.say("missing.sign_or_size"))
    if state is State.OPEN_WIRE and claim.threshold is None:
        return run_trials(
            bench, state, open_wire(bench), [Trial(bench.rest, bench.say("at.wire_back"), True)], claim.delay
        )
    return (_check_window_release if state in _RELEASE_KEYS else _check_current_release)(bench, claim, state)


def run_trials(bench: Bench, state: State, fault: Setup, trials: list[Trial], delay: Reference | None = None) -> Passed:
    """Each trial starts from the protection brought about by `fault`. The first is timed against `delay`."""
    say, name, first = bench.say, bench.say.state(state), None
    if state not in bench.run((fault, bench.long)).states:
        raise UntestableError(say("missing.unreachable", state=name))
    for setup, text, releases in trials:
        watch = bench.run((fault, bench.long), (setup, bench.long))
        ended, again = watch.first(state, entered=False), watch.first(state)
        expected = say("expect.ends" if releases else "expect.goes_on", state=name, at=text)
        if releases and not ended:
            raise FailedError(expected, say("seen.stays", state=name))
        if releases and again and ended and again.time > ended.time:
            raise FailedError(expected, say("seen.again", state=name, time=shown(again.time, "s")))
        if ended and not releases:
            raise FailedError(expected, say("event.ends", state=name))
        first = first or ended
    bench.seen = first
    ending, lasting = ([trial.text for trial in trials if trial.releases is wanted] for wanted in (True, False))
    expected = say("expect.ends", state=name, at=say("expect.also").join(ending))
    observed = say("seen.ends_only" if lasting else "seen.ends")
    if delay and first:
        cure = next(trial for trial in trials if trial.releases)
        observed += _check_release_delay(bench, state, fault, cure, delay, first.time)
    return Passed(say("expect.but_not", expected=expected, at=lasting[0]) if lasting else expected, observed)


def _check_release_delay(bench: Bench, state: State, fault: Setup, cure: Trial, said: Reference, seen: float) -> str:
    """Two spells just short of the delay do not end the protection, and one just past it does."""
    say, own = bench.say, bench.limits.release_delay_key(state)
    if not bench.limits.has(own) and state in bench.chip.traits.releases_after_own_delay:
        own = f"{state}_delay"
    bench.table(own)
    if said.key is None and said.value is None:
        raise UntestableError(say("missing.symbol", symbol=said.symbol))
    shared = said.key == f"{state}_release_delay" and not bench.limits.has(said.key or "")
    delay = bench.claimed(said, own if shared or said.key is None else said.key)
    short, past = (cure.setup, delay * (1 - RELATIVE_MARGIN)), (cure.setup, delay * (1 + RELATIVE_MARGIN))
    tripped = (fault, bench.long)
    too_soon = state not in bench.run(tripped, short).states
    too_soon = too_soon or state not in bench.run(tripped, short, (fault, delay * RELATIVE_MARGIN), short).states
    if too_soon or state in bench.run(tripped, past).states:
        expected = say("expect.ends_after", state=say.state(state), at=cure.text, time=shown(delay, "s"))
        ended = say("event.released", state=say.state(state))
        raise FailedError(expected, say("event.after", event=ended, time=shown(seen, "s")))
    return say("seen.release_delay", time=shown(seen, "s"))


def _check_window_release(bench: Bench, claim: Claim, state: State) -> Passed:
    own_key, say = _RELEASE_KEYS[state], bench.say
    detect_key, _, side = RELEASES[own_key]
    by_load = state is State.OVERCHARGE and claim.needs is Needs.LOAD and claim.threshold is None
    key = threshold_key(claim) or (detect_key if by_load else own_key)
    detect, level = bench.table(detect_key), bench.claimed(claim.threshold, key)
    crossed = key == own_key and side * (level - detect) < 0
    if crossed and (bench.corner is Corner.MIXED or abs(bench.design.hysteresis(key)) < 1e-9):
        raise OverlapError(
            say(
                "missing.overlap",
                release=shown(level, bench.limits.rows[detect_key].unit or ""),
                detect=shown(detect, bench.limits.rows[detect_key].unit or ""),
            )
        )
    usual = Direction.ABOVE if side > 0 else Direction.BELOW
    direction = claim.direction or usual
    if state not in (State.OVERCHARGE, State.OVERDISCHARGE):
        axis = window_axis(bench, claim, key, level, usual, UNITS[state].signal)
        fault_value, aid, plain = detect - side * (2 if UNITS[state].is_thermal else 0.2), "", axis.setup
    elif claim.quantity in (None, Quantity.CELL_VOLTAGE):
        make, aid = _connections(bench, claim, state, at_detection=key == detect_key)
        axis, fault_value, plain = Axis("cell", "V", level, direction, make), detect - side * 0.2, Setup
    else:
        raise UntestableError(say("missing.sense_level", state=say.state(state)))

    inside, outside = axis.beside(direction), axis.beside(direction.opposite)
    trials = [Trial(axis.setup(inside), axis.at(inside, say) + aid, True)]
    # Where what is connected opens another way out, the claim names a sufficient level but not the only one.
    helped = claim.needs is Needs.LOAD or claim.protection is Protection.ZERO_VOLT_CHARGING
    if claim.threshold and not (helped and key == own_key):
        trials.append(Trial(axis.setup(outside), axis.at(outside, say) + aid, False))
    trials.append(Trial(axis.setup(fault_value), axis.at(fault_value, say) + aid, direction is not usual))
    if state is State.OVERDISCHARGE and key == detect_key and direction is usual:
        trials += _charger_detection_trials(bench, claim, inside)
    return run_trials(bench, state, plain(fault_value), trials, claim.delay)


def _connections(
    bench: Bench, claim: Claim, state: State, *, at_detection: bool
) -> tuple[Callable[[float], Setup], str]:
    """What is connected while the cell recovers. Where the text does not say, what gives the claim its best chance."""
    provided = claim.provided if claim.provided and claim.provided.quantity is Quantity.VM_VOLTAGE else None
    vm_side = provided.direction if provided else None
    if state is State.OVERCHARGE:
        if claim.needs is Needs.LOAD or (at_detection and claim.needs is not Needs.CHARGER and provided is None):
            return lambda cell: Setup(cell, load=_LIGHT_LOAD), bench.say("aid.load")
        if claim.needs is Needs.CHARGER:
            return lambda cell: charger_at(bench, cell, 0.0), bench.say("aid.charger")
        return Setup, ""
    if claim.needs in (Needs.NO_CHARGER, Needs.NO_LOAD):
        return Setup, bench.say("aid.no_charger")
    charging = at_detection or claim.protection is Protection.ZERO_VOLT_CHARGING
    if vm_side is Direction.BELOW or (vm_side is None and charging):
        vm = min(-DIODE_DROP, bench.chip.charger_detect) * (1 + RELATIVE_MARGIN)
        return lambda cell: charger_at(bench, cell, vm), bench.say("aid.charger")
    return lambda cell: charger_at(bench, cell, 0.0), bench.say("aid.charger_at_zero")


def _charger_detection_trials(bench: Bench, claim: Claim, cell: float) -> list[Trial]:
    """Between the two levels of the cell, the charger detection voltage decides."""
    key, provided = "charger_detect_voltage", claim.provided
    if provided is None or provided.threshold.key != key or provided.direction is not Direction.BELOW:
        return []
    if not bench.gives(key) or not bench.table(key) or cell >= bench.chip.overdischarges[bench.cell].release:
        bench.notes.append(bench.say("note.charger_level"))
        return []
    level = -abs(bench.table(key))
    sides = ((level - margin(level, "V"), True), (level + margin(level, "V"), False))
    return [Trial(charger_at(bench, cell, vm), _vm_at(bench, vm), releases) for vm, releases in sides]


def _vm_at(bench: Bench, vm: float) -> str:
    return bench.say("at.vm", value=shown(vm, "V"))


def charger_at(bench: Bench, cell: float, vm: float) -> Setup:
    """The charger that puts VM at `vm` while the discharge FET is off."""
    if vm > -DIODE_DROP:
        return Setup(cell, charger=Charger(bench.vdd(cell) - vm, 0.1))
    return bench.drawing((vm + DIODE_DROP) / bench.chip.on_resistance - 1e-4, cell)


def _check_current_release(bench: Bench, claim: Claim, state: State) -> Passed:
    charging, say = state in CHARGE_STATES, bench.say
    bench.table(level_key(bench, None, state))
    fault = bench.tripping(state)
    cause = "charger" if charging else "load"
    cure = Trial(bench.rest, say(f"at.no_{cause}"), True)
    if claim.needs is Needs.CHARGER and not charging:
        cure = Trial(bench.drawing(-0.01), say("at.charger_for_load"), True)
    elif claim.needs is Needs.LOAD and charging:
        cure = Trial(bench.rest._replace(load=_LIGHT_LOAD), say("at.load_for_charger"), True)
    trials = [cure, Trial(fault, say(f"at.{cause}_stays"), False)]
    latches = bench.chip.traits.overcurrent_needs_charger and not charging
    if latches:
        trials.append(Trial(bench.rest, say("at.no_load"), False))
    if claim.threshold is None or latches:
        return run_trials(bench, state, fault, trials, claim.delay)

    key = threshold_key(claim)
    if key and claim.direction and not charging and senses_downwards(bench, key):
        claim = replace(claim, direction=claim.direction.opposite)
    sound = claim.direction in (None, sound_direction(claim))
    if key is None or claim.quantity is Quantity.VDD_MINUS_VM:
        tried = trials if sound else [trial._replace(releases=True) for trial in trials]
        run_trials(bench, state, fault, tried, claim.delay)
        raise UntestableError(say("missing.release_level", state=say.state(state), at=cure.text))
    require(bench, claim, key, Quantity.VM_VOLTAGE, current_of(state))
    return run_trials(bench, state, fault, _vm_trials(bench, claim, state, key, sound=sound) + trials, claim.delay)


def _vm_trials(bench: Bench, claim: Claim, state: State, key: str, *, sound: bool) -> list[Trial]:
    """VM just either side of the claim's level: by a load against the pull-down, or by the charger's voltage."""
    key, chip, vdd = level_key(bench, key, state), bench.chip, bench.vdd(bench.rest.cell)
    size = abs(bench.claimed(claim.threshold, key))
    if key.endswith("_current"):
        size *= chip.on_resistance
        bench.notes.append(bench.say("note.through_fets", key=bench.say.key(key)))
    if not 0 < size < 0.98 * vdd:
        raise UntestableError(bench.say("missing.vm", value=shown(size, "V")))

    def trial(share: float, releases: bool) -> Trial:
        if state in CHARGE_STATES:
            charger = Charger(vdd + share * size, 0.01)
            return Trial(bench.rest._replace(charger=charger), _vm_at(bench, -share * size), releases)
        load = Load(resistance=chip.pull_down * (vdd / (share * size) - 1))
        return Trial(bench.rest._replace(load=load), _vm_at(bench, share * size), releases)

    nearer, farther = 1 - RELATIVE_MARGIN, 1 + RELATIVE_MARGIN
    if not sound:
        return [trial(farther, True), trial(nearer, False)]
    # Of two levels that the text gives for one release, the lower is sufficient but not the only one.
    another_level = size * farther < bench.level(state).release
    return [trial(nearer, True)] if another_level else [trial(nearer, True), trial(farther, False)]
