"""Claims about power-down, 0 V charging, protections that are held off, and functions that a part lacks."""

from ...schema.claims import Action, Claim, Direction, Quantity, sound_direction, threshold_key
from ..chip import LOGIC_VOLTAGE, State
from ..scenario import Charger
from .bench import CELL_MARGIN, Bench, FailedError, Passed, Setup, UntestableError, margin, shown, what_happened
from .detection import CHARGE_STATES, Axis, level_key
from .release import Trial, charger_at, run_trials

_CHARGER = Charger(4.2, 0.05)


def _flat_cell(bench: Bench) -> Setup:
    return Setup(bench.table("overdischarge_detect_voltage") - 0.2)


def check_power_down(bench: Bench, claim: Claim, state: State) -> Passed:
    """In overdischarge the chip powers down with VM pulled up, and wakes with a charger."""
    flat = _flat_cell(bench)
    charging = charger_at(bench, flat.cell, min(-0.8, 1.1 * bench.chip.charger_detect))
    sound = claim.direction in (None, sound_direction(claim))
    level = claim.threshold.value if claim.threshold and claim.quantity is Quantity.VDD_MINUS_VM else None
    if claim.action is Action.RELEASE:
        trials = [Trial(charging, "a charger", sound), Trial(flat, "no charger", not sound)]
        if level and level == bench.chip.wake_voltage:
            bench.notes.append("the level at which power-down ends is the text's own, as no table gives one")
            for volts, wakes in ((level + margin(level, "V"), sound), (level - margin(level, "V"), not sound)):
                trials.append(
                    Trial(charger_at(bench, flat.cell, flat.cell - volts), f"VDD - VM at {volts:.3f} V", wakes)
                )
        return run_trials(bench, state, flat, trials)
    if claim.threshold:
        bench.notes.append("power-down is tried with VM pulled up and with a charger, not beside a level")
    sides = ((flat, "VM pulled up", sound and claim.action is not Action.ABSENT), (charging, "a charger", not sound))
    for setup, text, expected in sides:
        if (state in bench.run((flat, bench.long), (setup, bench.long)).states) != expected:
            wanted, seen = ("power-down", "the chip stays awake") if expected else ("no power-down", "it powers down")
            raise FailedError(f"{wanted} in overdischarge with {text}", seen)
    if claim.action is Action.ABSENT:
        return Passed("no power-down in overdischarge", "the chip stays awake")
    return Passed("power-down in overdischarge with VM pulled up; not with a charger", "it powers down, and only then")


def check_held_off(bench: Bench, claim: Claim, state: State) -> Passed:
    """A current that trips on one side of a cell voltage does not on the other."""
    key = threshold_key(claim)
    if key is None or claim.direction is None:
        raise UntestableError(f"the text does not say when {state.label} is held off")
    bench.table(level_key(bench, None, state))
    axis = Axis("the cell", "V", bench.claimed(claim.threshold, key), claim.direction, Setup)
    held, working = axis.beside(claim.direction), axis.beside(claim.direction.opposite)
    bench.notes.append("only the text says which checks are held off, so the model has that from the text")
    before = [(_flat_cell(bench), bench.long)] if state in CHARGE_STATES else []
    watch = bench.run(*before, (bench.tripping(state, held), bench.long))
    if watch.first(state):
        raise FailedError(f"no {state.label} with {axis.at(held)}", f"{state.label} detected")
    watch = bench.run((bench.tripping(state, working), bench.long))
    if not any(event.is_trip for event in watch.events):
        raise FailedError(f"{state.label} detected with {axis.at(working)}", what_happened(watch))
    return Passed(f"no {state.label} with {axis.at(held)}; a trip with {axis.at(working)}", "held off, and only then")


def check_absent(bench: Bench, claim: Claim, state: State) -> Passed:
    """The table has no threshold for a protection that the text denies."""
    try:
        given = bench.limits.has(level_key(bench, None, state))
    except UntestableError:
        given = False
    if given:
        raise FailedError(f"no {state.label} protection", "the table gives its threshold, so the chip has it")
    return Passed(f"no {state.label} protection", "the chip has none")


def check_option(bench: Bench, claim: Claim, state: State) -> Passed:
    """Neither of two opposite statements can be held against the part."""
    raise UntestableError(f"the text describes versions with and without {state.label}, and not which this is")


def _charges(bench: Bench, cell: float, charger: Charger) -> bool:
    states = bench.run((Setup(cell), bench.long), (Setup(cell, charger=charger), bench.long)).states
    return State.OVERDISCHARGE in states and {State.ZERO_VOLT_INHIBIT, *CHARGE_STATES}.isdisjoint(states)


def _check_charging(bench: Bench, *trials: tuple[float, Charger, bool]) -> Passed:
    bench.table("overdischarge_detect_voltage")
    texts = []
    for cell, charger, charges in trials:
        verb = "charges" if charges else "does not charge"
        texts.append(f"a {shown(charger.voltage, 'V')} charger {verb} a cell at {shown(cell, 'V')}")
        if _charges(bench, cell, charger) != charges:
            raise FailedError(texts[-1], "the charge FET is off" if charges else "the cell is charged")
    return Passed("; ".join(texts), "as expected")


def check_zero_volt_function(bench: Bench, claim: Claim, state: State) -> Passed:
    """A cell at 0 V is charged, or is not."""
    keys = [key for key in ("zero_volt_charger_voltage", "zero_volt_inhibit_voltage") if bench.limits.has(key)]
    for key in keys:
        if doubt := bench.limits.doubt(key):
            raise UntestableError(f"the {doubt}")
    if len(keys) == 2:
        raise UntestableError("the table gives levels both to allow and to inhibit 0 V charging")
    if not keys:
        bench.notes.append("no table has a row on 0 V charging, so the model has it from the text")
    return _check_charging(bench, (0.0, _CHARGER, claim.action is Action.PRESENT))


def check_zero_volt_charger(bench: Bench, claim: Claim, state: State) -> Passed:
    """Charging starts from a charger voltage."""
    level = bench.claimed(claim.threshold, "zero_volt_charger_voltage")
    cell, above = max(0.0, bench.chip.zero_volt_inhibit + CELL_MARGIN), claim.direction is not Direction.BELOW
    high, low = (_CHARGER._replace(voltage=level + side * margin(level, "V")) for side in (1, -1))
    return _check_charging(bench, (cell, high, above), (cell, low, not above))


def check_zero_volt_inhibit(bench: Bench, claim: Claim, state: State) -> Passed:
    """Charging is refused below a cell voltage."""
    level, below = bench.claimed(claim.threshold, "zero_volt_inhibit_voltage"), claim.direction is not Direction.ABOVE
    return _check_charging(bench, (level - CELL_MARGIN, _CHARGER, not below), (level + CELL_MARGIN, _CHARGER, below))


def check_zero_volt_priority(bench: Bench, claim: Claim, state: State) -> Passed:
    """A charge current that trips a healthy cell's protection goes on into a flat cell."""
    if not bench.chip.charge_levels:
        raise UntestableError("no table gives a charge current threshold for 0 V charging to override")
    lowest = bench.level(min(bench.chip.charge_levels, key=lambda level: level.current).state)
    bench.table(level_key(bench, None, lowest.state))
    bench.table("overdischarge_detect_voltage")
    cell = min(LOGIC_VOLTAGE, max(0.0, bench.chip.zero_volt_inhibit)) + 0.1
    charger = Charger(6.0, 1.2 * lowest.current)
    expected = f"a {shown(charger.current, 'A')} charge goes on at {shown(cell, 'V')}, and trips at {bench.rest.cell} V"
    if not _charges(bench, cell, charger):
        raise FailedError(expected, "the flat cell is not charged")
    watch = bench.run((bench.drawing(-charger.current), bench.long))
    if not any(event.is_trip for event in watch.events):
        raise FailedError(expected, what_happened(watch))
    return Passed(expected, f"the flat cell is charged; the other has {what_happened(watch)}")
