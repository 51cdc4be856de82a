"""Claims about power-down, 0 V charging, protections that are held off, and functions that a part lacks."""

from ...schema.claims import Action, Claim, Direction, Quantity, sound_direction, threshold_key
from ..chip import LOGIC_VOLTAGE
from ..protections import State
from ..scenario import Charger
from .bench import CELL_MARGIN, Bench, FailedError, Passed, Setup, UntestableError, margin, shown, what_happened
from .detection import CHARGE_STATES, Axis, level_key, require
from .release import Trial, charger_at, run_trials


def _charger(bench: Bench) -> Charger:
    return Charger(4.2 * bench.design.cells, 0.05)


def _flat_cell(bench: Bench) -> Setup:
    return Setup(bench.table("overdischarge_detect_voltage") - 0.2)


def check_power_down(bench: Bench, claim: Claim, state: State) -> Passed:
    """In overdischarge the chip powers down with VM pulled up, and wakes with a charger."""
    flat, say = _flat_cell(bench), bench.say
    charging = charger_at(bench, flat.cell, min(-0.8, 1.1 * bench.chip.charger_detect))
    sound = claim.direction in (None, sound_direction(claim))
    level = claim.threshold.value if claim.threshold and claim.quantity is Quantity.VDD_MINUS_VM else None
    if claim.action is Action.RELEASE:
        trials = [Trial(charging, say("at.charger"), sound), Trial(flat, say("at.without_charger"), not sound)]
        if level and level == bench.chip.wake_voltage:
            for volts, wakes in ((level + margin(level, "V"), sound), (level - margin(level, "V"), not sound)):
                waking = charger_at(bench, flat.cell, bench.vdd(flat.cell) - volts)
                trials.append(Trial(waking, say("at.pack", value=f"{volts:.3f} V"), wakes))
        return run_trials(bench, state, flat, trials)
    if claim.threshold:
        bench.notes.append(say("note.power_down"))
    sides = ((flat, "pulled_up", sound and claim.action is not Action.ABSENT), (charging, "charger", not sound))
    for setup, text, expected in sides:
        if (state in bench.run((flat, bench.long), (setup, bench.long)).states) != expected:
            wanted, seen = ("asleep", "awake") if expected else ("awake", "asleep")
            raise FailedError(say(f"expect.{wanted}", at=say(f"at.{text}")), say(f"seen.{seen}"))
    if claim.action is Action.ABSENT:
        return Passed(say("expect.awake", at=say("at.pulled_up")), say("seen.awake"))
    return Passed(say("expect.asleep_only"), say("seen.asleep_only"))


def check_held_off(bench: Bench, claim: Claim, state: State) -> Passed:
    """A current that trips on one side of a cell voltage does not on the other."""
    key, say, name = threshold_key(claim), bench.say, bench.say.state(state)
    if key is None or claim.direction is None:
        raise UntestableError(say("missing.held_off", state=name))
    bench.table(level_key(bench, None, state))
    axis = Axis("cell", "V", bench.claimed(claim.threshold, key), claim.direction, Setup)
    held, working = axis.beside(claim.direction), axis.beside(claim.direction.opposite)
    before = [(_flat_cell(bench), bench.long)] if state in CHARGE_STATES else []
    watch = bench.run(*before, (bench.tripping(state, held), bench.long))
    if watch.first(state):
        raise FailedError(say("expect.none", state=name, at=axis.at(held, say)), say("event.detected", state=name))
    watch = bench.run((bench.tripping(state, working), bench.long))
    if not any(event.is_trip for event in watch.events):
        raise FailedError(say("expect.detected", state=name, at=axis.at(working, say)), what_happened(watch, say))
    expected = say("expect.held_off", state=name, held=axis.at(held, say), working=axis.at(working, say))
    return Passed(expected, say("seen.held_off"))


def check_absent(bench: Bench, claim: Claim, state: State) -> Passed:
    """The table has no threshold for a protection that the text denies."""
    try:
        given = bench.limits.has(level_key(bench, None, state))
    except UntestableError:
        given = False
    expected = bench.say("expect.lacks", state=bench.say.state(state))
    if given:
        raise FailedError(expected, bench.say("seen.has"))
    return Passed(expected, bench.say("seen.lacks"))


def check_option(bench: Bench, claim: Claim, state: State) -> Passed:
    """Neither of two opposite statements can be held against the part."""
    raise UntestableError(bench.say("missing.option", state=bench.say.state(state)))


def _charges(bench: Bench, cell: float, charger: Charger) -> bool:
    flat = Setup(cell, every=True)
    states = bench.run((flat, bench.long), (flat._replace(charger=charger), bench.long)).states
    return State.OVERDISCHARGE in states and {State.ZERO_VOLT_INHIBIT, *CHARGE_STATES}.isdisjoint(states)


def _check_charging(bench: Bench, *trials: tuple[float, Charger, bool]) -> Passed:
    bench.table("overdischarge_detect_voltage")
    texts, say = [], bench.say
    for cell, charger, charges in trials:
        entry = "expect.charges" if charges else "expect.refuses"
        texts.append(say(entry, charger=shown(charger.voltage, "V"), cell=shown(cell, "V")))
        if _charges(bench, cell, charger) != charges:
            raise FailedError(texts[-1], say("seen.refused" if charges else "seen.charged"))
    return Passed(say("list.clauses").join(texts), say("seen.as_expected"))


def check_zero_volt_function(bench: Bench, claim: Claim, state: State) -> Passed:
    """A cell at 0 V is charged, or is not."""
    keys = [key for key in ("zero_volt_charger_voltage", "zero_volt_inhibit_voltage") if bench.limits.has(key)]
    for key in keys:
        if doubt := bench.limits.doubt(key):
            raise UntestableError(bench.say("missing.doubted", doubt=doubt))
    if len(keys) == 2:
        raise UntestableError(bench.say("missing.zero_volt_both"))
    return _check_charging(bench, (0.0, _charger(bench), claim.action is Action.PRESENT))


def _zero_volt_level(bench: Bench, claim: Claim, key: str, quantity: Quantity) -> float:
    bench.table(key)
    require(bench, claim, key, quantity)
    return bench.claimed(claim.threshold, threshold_key(claim) or key)


def check_zero_volt_charger(bench: Bench, claim: Claim, state: State) -> Passed:
    """Charging starts from a charger voltage."""
    level = _zero_volt_level(bench, claim, "zero_volt_charger_voltage", Quantity.VDD_MINUS_VM)
    cell, above = max(0.0, bench.chip.zero_volt_inhibit + CELL_MARGIN), claim.direction is not Direction.BELOW
    high, low = (_charger(bench)._replace(voltage=level + side * margin(level, "V")) for side in (1, -1))
    return _check_charging(bench, (cell, high, above), (cell, low, not above))


def check_zero_volt_inhibit(bench: Bench, claim: Claim, state: State) -> Passed:
    """Charging is refused below a cell voltage."""
    level = _zero_volt_level(bench, claim, "zero_volt_inhibit_voltage", Quantity.CELL_VOLTAGE)
    charger, below = _charger(bench), claim.direction is not Direction.ABOVE
    return _check_charging(bench, (level - CELL_MARGIN, charger, not below), (level + CELL_MARGIN, charger, below))


def check_zero_volt_priority(bench: Bench, claim: Claim, state: State) -> Passed:
    """A charge current that trips a healthy cell's protection goes on into a flat cell."""
    say = bench.say
    if not bench.chip.charge_levels:
        raise UntestableError(say("missing.priority"))
    lowest = bench.level(min(bench.chip.charge_levels, key=lambda level: level.current).state)
    bench.table(level_key(bench, None, lowest.state))
    bench.table("overdischarge_detect_voltage")
    cell = min(LOGIC_VOLTAGE, max(0.0, bench.chip.zero_volt_inhibit)) + 0.1
    charger = Charger(6.0 * bench.design.cells, 1.2 * lowest.current)
    expected = say("expect.priority", current=shown(charger.current, "A"), flat=shown(cell, "V"), rest=bench.rest.cell)
    if not _charges(bench, cell, charger):
        raise FailedError(expected, say("seen.refused"))
    watch = bench.run((bench.drawing(-charger.current), bench.long))
    if not any(event.is_trip for event in watch.events):
        raise FailedError(expected, what_happened(watch, say))
    return Passed(expected, say("seen.priority", event=what_happened(watch, say)))
