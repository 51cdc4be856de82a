"""Claims that a protection ends. The chip is first driven into it."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from ...schema.claims import Claim, Direction, Needs, Protection, Quantity, sound_direction, threshold_key
from ..chip import DIODE_DROP, State
from ..limits import RELEASES, label
from ..scenario import Charger, Load
from .bench import RELATIVE_MARGIN, Bench, FailedError, Passed, Setup, UntestableError, margin, shown
from .detection import CHARGE_STATES, Axis, level_key

_RELEASE_KEYS = {
    State.OVERCHARGE: "overcharge_release_voltage",
    State.OVERDISCHARGE: "overdischarge_release_voltage",
    State.OVERTEMPERATURE: "overtemperature_release",
}
_BY_SIGN_OR_SIZE = (Quantity.VM_VOLTAGE, Direction.BELOW)
_LIGHT_LOAD = Load(0.005)


class Trial(NamedTuple):
    """A setup applied after the fault, and whether the claim has the protection end in it."""

    setup: Setup
    text: str
    releases: bool


def check_release(bench: Bench, claim: Claim, state: State) -> Passed:
    """Just inside the level the protection ends and stays ended; just outside it goes on."""
    if state is State.ABNORMAL_CHARGE_CURRENT and (claim.quantity, claim.direction) == _BY_SIGN_OR_SIZE:
        _check_current_release(bench, replace(claim, direction=Direction.ABOVE), state)
        raise UntestableError(
            'the text does not say if "below" a negative level is by size, which holds, or by sign, which is reversed'
        )
    passed = (_check_window_release if state in _RELEASE_KEYS else _check_current_release)(bench, claim, state)
    if claim.delay:
        raise UntestableError("the model has no release delay; the release itself is as the text says")
    return passed


def run_trials(bench: Bench, state: State, fault: Setup, trials: list[Trial]) -> Passed:
    """Each trial starts from the protection brought about by `fault`."""
    if state not in bench.run((fault, bench.long)).states:
        raise UntestableError(f"the chip cannot be brought into {state.label}: another protection acts first")
    for setup, text, releases in trials:
        watch = bench.run((fault, bench.long), (setup, bench.long))
        ended, again = watch.first(state, entered=False), watch.first(state)
        if releases and not ended:
            raise FailedError(f"{state.label} ends with {text}", f"the chip stays in {state.label}")
        if releases and again and ended and again.time > ended.time:
            observed = f"{state.label} is detected again after {shown(again.time, 's')}: the release lies beyond it"
            raise FailedError(f"{state.label} ends with {text}", observed)
        if ended and not releases:
            raise FailedError(f"{state.label} goes on with {text}", f"{state.label} ends")
    ending, lasting = ([trial.text for trial in trials if trial.releases is wanted] for wanted in (True, False))
    expected = f"{state.label} ends with {', and with '.join(ending)}"
    if not lasting:
        return Passed(expected, "it ends")
    return Passed(f"{expected}; not with {lasting[0]}", "it ends, and only then")


def _check_window_release(bench: Bench, claim: Claim, state: State) -> Passed:
    own_key = _RELEASE_KEYS[state]
    detect_key, _, side = RELEASES[own_key]
    by_load = state is State.OVERCHARGE and claim.needs is Needs.LOAD and claim.threshold is None
    key = threshold_key(claim) or (detect_key if by_load else own_key)
    detect, level = bench.table(detect_key), bench.claimed(claim.threshold, key)
    if key == own_key and side * (level - detect) < 0 and abs(bench.design.hysteresis(key)) < 1e-9:
        raise UntestableError(f"the limits of the {label(key)} and of its detection cross, and the two are one level")
    usual = Direction.ABOVE if side > 0 else Direction.BELOW
    direction = claim.direction or usual
    if state is State.OVERTEMPERATURE:
        axis = Axis("the junction", "degC", level, direction, lambda value: bench.rest._replace(temperature=value))
        fault_value, aid, plain = detect + 20, "", axis.setup
    elif claim.quantity in (None, Quantity.CELL_VOLTAGE):
        make, aid = _connections(bench, claim, state, at_detection=key == detect_key)
        axis, fault_value, plain = Axis("the cell", "V", level, direction, make), detect - side * 0.2, Setup
    else:
        raise UntestableError(f"no table gives the level on the sense pin at which {state.label} ends")

    inside, outside = axis.beside(direction), axis.beside(direction.opposite)
    trials = [Trial(axis.setup(inside), axis.at(inside) + aid, True)]
    # Where what is connected opens another way out, the claim names a sufficient level but not the only one.
    helped = claim.needs is Needs.LOAD or claim.protection is Protection.ZERO_VOLT_CHARGING
    if claim.threshold and not (helped and key == own_key):
        trials.append(Trial(axis.setup(outside), axis.at(outside) + aid, False))
    trials.append(Trial(axis.setup(fault_value), axis.at(fault_value) + aid, direction is not usual))
    if state is State.OVERDISCHARGE and key == detect_key and direction is usual:
        trials += _charger_detection_trials(bench, claim, inside)
    return run_trials(bench, state, plain(fault_value), trials)


def _connections(
    bench: Bench, claim: Claim, state: State, *, at_detection: bool
) -> tuple[Callable[[float], Setup], str]:
    """What is connected while the cell recovers. Where the text does not say, what gives the claim its best chance."""
    provided = claim.provided if claim.provided and claim.provided.quantity is Quantity.VM_VOLTAGE else None
    vm_side = provided.direction if provided else None
    if state is State.OVERCHARGE:
        if claim.needs is Needs.LOAD or (at_detection and claim.needs is not Needs.CHARGER and provided is None):
            return lambda cell: Setup(cell, load=_LIGHT_LOAD), " and a load"
        if claim.needs is Needs.CHARGER:
            return lambda cell: charger_at(bench, cell, 0.0), " and a charger"
        return Setup, ""
    if claim.needs in (Needs.NO_CHARGER, Needs.NO_LOAD):
        return Setup, " and no charger"
    charging = at_detection or claim.protection is Protection.ZERO_VOLT_CHARGING
    if vm_side is Direction.BELOW or (vm_side is None and charging):
        vm = min(-DIODE_DROP, bench.chip.charger_detect) * (1 + RELATIVE_MARGIN)
        return lambda cell: charger_at(bench, cell, vm), " and a charger"
    return lambda cell: charger_at(bench, cell, 0.0), " and a charger that holds VM at 0 V"


def _charger_detection_trials(bench: Bench, claim: Claim, cell: float) -> list[Trial]:
    """Between the two levels of the cell, the charger detection voltage decides."""
    key, provided = "charger_detect_voltage", claim.provided
    if provided is None or provided.threshold.key != key or provided.direction is not Direction.BELOW:
        return []
    if not bench.gives(key) or not bench.table(key) or cell >= bench.chip.overdischarge.release:
        bench.notes.append("the charger detection voltage was not tried at this corner")
        return []
    level = -abs(bench.table(key))
    sides = ((level - margin(level, "V"), True), (level + margin(level, "V"), False))
    return [Trial(charger_at(bench, cell, vm), f"VM at {shown(vm, 'V')}", releases) for vm, releases in sides]


def charger_at(bench: Bench, cell: float, vm: float) -> Setup:
    """The charger that puts VM at `vm` while the discharge FET is off."""
    if vm > -DIODE_DROP:
        return Setup(cell, charger=Charger(cell - vm, 0.1))
    return bench.drawing((vm + DIODE_DROP) / bench.chip.on_resistance - 1e-4, cell)


def _check_current_release(bench: Bench, claim: Claim, state: State) -> Passed:
    charging = state in CHARGE_STATES
    bench.table(level_key(bench, None, state))
    fault = bench.tripping(state)
    cause = "the charger" if charging else "the load"
    cure = Trial(bench.rest, f"{cause} removed", True)
    if claim.needs is Needs.CHARGER and not charging:
        cure = Trial(bench.drawing(-0.01), "a charger in place of the load", True)
    elif claim.needs is Needs.LOAD and charging:
        cure = Trial(bench.rest._replace(load=_LIGHT_LOAD), "a load in place of the charger", True)
    trials = [cure, Trial(fault, f"{cause} still connected", False)]
    if claim.threshold is None:
        return run_trials(bench, state, fault, trials)

    sound = claim.direction in (None, sound_direction(claim))
    key = threshold_key(claim)
    if key is None or claim.quantity is Quantity.VDD_MINUS_VM:
        run_trials(bench, state, fault, trials if sound else [trial._replace(releases=True) for trial in trials])
        raise UntestableError(f"no table gives the level at which {state.label} ends; it does end with {cure.text}")
    return run_trials(bench, state, fault, _vm_trials(bench, claim, state, key, sound=sound) + trials)


def _vm_trials(bench: Bench, claim: Claim, state: State, key: str, *, sound: bool) -> list[Trial]:
    """VM just either side of the claim's level: by a load against the pull-down, or by the charger's voltage."""
    key, chip, cell = level_key(bench, key, state), bench.chip, bench.rest.cell
    size = abs(bench.claimed(claim.threshold, key))
    if key.endswith("_current"):
        size *= chip.on_resistance
        bench.notes.append(f"the text's level on VM is taken as the table's {label(key)} through the FETs")
    if not 0 < size < 0.98 * cell:
        raise UntestableError(f"VM cannot be brought to {shown(size, 'V')}")

    def trial(share: float, releases: bool) -> Trial:
        if state in CHARGE_STATES:
            charger = Charger(cell + share * size, 0.01)
            return Trial(Setup(cell, charger=charger), f"VM at {shown(-share * size, 'V')}", releases)
        load = Load(resistance=chip.pull_down * (cell / (share * size) - 1))
        return Trial(Setup(cell, load=load), f"VM at {shown(share * size, 'V')}", releases)

    nearer, farther = 1 - RELATIVE_MARGIN, 1 + RELATIVE_MARGIN
    if not sound:
        return [trial(farther, True), trial(nearer, False)]
    # Of two levels that the text gives for one release, the lower is sufficient but not the only one.
    another_level = size * farther < bench.level(state).release
    return [trial(nearer, True)] if another_level else [trial(nearer, True), trial(farther, False)]
