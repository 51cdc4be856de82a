"""Claims that a protection acts: beyond a level, for a delay."""

from collections.abc import Callable
from dataclasses import dataclass

from ...schema.claims import Claim, Direction, Quantity, Reference, threshold_key
from ..limits import CURRENT_PROTECTIONS, SENSE_RELEASES
from ..protections import GUARDS, UNITS, WINDOWS, Signal, State
from ..sentences import Sentences
from .bench import (
    RELATIVE_MARGIN,
    Bench,
    FailedError,
    Passed,
    Setup,
    UntestableError,
    margin,
    shown,
    what_happened,
)

CHARGE_STATES = (State.CHARGE_OVERCURRENT, State.ABNORMAL_CHARGE_CURRENT)
# Just short of these levels another may act. `_check_allowed_charge` holds the two charge levels against each other.
_UPPER_LEVELS = (
    *(State.DISCHARGE_OVERCURRENT2, State.SHORT_CIRCUIT, State.BALANCING, *CHARGE_STATES),
    *(unit.state for unit in GUARDS),
)
_MAY_BE_UNTIMED = (State.BALANCING, *(unit.state for unit in GUARDS))
_OWN_KEYS = {unit.state: unit.key("detect") for unit in WINDOWS} | {
    State.ABNORMAL_CHARGE_CURRENT: "charger_detect_voltage"
}


@dataclass(frozen=True, slots=True)
class Axis:
    """A claim's level and side in the table's terms, and the setup that puts the quantity at any value."""

    name: str
    unit: str
    level: float
    direction: Direction
    setup: Callable[[float], Setup]

    def beside(self, direction: Direction) -> float:
        """The value just on that side of the level."""
        step = margin(self.level, self.unit, of_cell=self.name == "cell")
        return self.level + (step if direction is Direction.ABOVE else -step)

    def at(self, value: float, say: Sentences) -> str:
        """`the cell at 4.301 V`."""
        return say(f"at.{self.name}", value=shown(value, self.unit))


def current_of(state: State) -> Quantity:
    """The current that a protection watches."""
    return Quantity.CHARGE_CURRENT if state in CHARGE_STATES else Quantity.DISCHARGE_CURRENT


def level_key(bench: Bench, key: str | None, state: State) -> str:
    """The row that a claim's threshold means. Text and table often differ in giving volts on VM or amperes."""
    key = key or _OWN_KEYS.get(state, f"{state}_voltage")
    protection = key.rpartition("_")[0]
    if protection in SENSE_RELEASES:
        return bench.limits.sense_key(protection) or key
    if protection in CURRENT_PROTECTIONS:
        if sensed := bench.limits.sense_key(protection):
            return sensed
        raise UntestableError(bench.say("missing.threshold", state=bench.say.state(protection)))
    return key


def window_axis(bench: Bench, claim: Claim, key: str, level: float, usual: Direction, signal: Signal) -> Axis:
    """A level of a cell's voltage or of a temperature. `usual` is its side where the claim names none."""
    if signal in (Signal.CELL, Signal.TAP):
        require(bench, claim, key, Quantity.CELL_VOLTAGE)
        return Axis("cell", "V", level, claim.direction or usual, Setup)
    require(bench, claim, key, Quantity.TEMPERATURE)
    return Axis(signal, "degC", level, claim.direction or usual, lambda value: bench.rest._replace(temperature=value))


def detection_axis(bench: Bench, claim: Claim, state: State) -> Axis:
    """Where the claim says that the protection acts."""
    key = level_key(bench, threshold_key(claim), state)
    bench.table(level_key(bench, None, state))
    if claim.stated and claim.threshold and claim.stated.key != key and claim.stated.key not in bench.limits.unused:
        raise UntestableError(bench.say("missing.row", key=bench.say.key(claim.stated.key or "")))
    level = bench.claimed(claim.threshold, key)
    if (unit := UNITS[state]) in WINDOWS:
        return window_axis(bench, claim, key, level, Direction.ABOVE if unit.side > 0 else Direction.BELOW, unit.signal)
    require(bench, claim, key, Quantity.VM_VOLTAGE, current_of(state))
    bench.level(state)
    return _current_axis(bench, claim, key, abs(level), charging=state in CHARGE_STATES)


def senses_downwards(bench: Bench, key: str) -> bool:
    """Whether the pin falls as the discharge grows: its thresholds are negative, or hang from the top of the stack."""
    rows = bench.limits.all_rows(key)
    from_top = bench.design.high_side and key in bench.limits.from_supply
    return from_top or any((value or 0) < 0 for row in rows for value in row.values)


def _current_axis(bench: Bench, claim: Claim, key: str, size: float, *, charging: bool) -> Axis:
    sign = -1 if charging else 1
    more_current = claim.direction or Direction.ABOVE
    if claim.direction and claim.quantity is Quantity.VM_VOLTAGE and (charging or senses_downwards(bench, key)):
        more_current = more_current.opposite
    if key.endswith("_current"):
        if claim.quantity is Quantity.VM_VOLTAGE:
            bench.notes.append(bench.say("note.through_fets", key=bench.say.key(key)))
        name = "charge" if charging else "load"
        return Axis(name, "A", size, more_current, lambda value: bench.drawing(sign * value))
    direction = more_current.opposite if charging else more_current
    return Axis("vm", "V", sign * size, direction, lambda value: bench.drawing(value / bench.chip.on_resistance))


def require(bench: Bench, claim: Claim, key: str, *quantities: Quantity) -> None:
    """The claim must watch one of the quantities that the row of `key` can be a level of."""
    if claim.quantity not in (None, *quantities):
        raise UntestableError(bench.say("missing.quantity", key=bench.say.key(key)))


def _claimed_delay(bench: Bench, reference: Reference | None, state: State) -> float | None:
    if state is State.OVERTEMPERATURE or (
        state in _MAY_BE_UNTIMED and not (reference or bench.limits.has(f"{state}_delay"))
    ):
        return None
    own = bench.chip.traits.abnormal_charge_delay if state is State.ABNORMAL_CHARGE_CURRENT else f"{state}_delay"
    bench.table(own or "overcharge_delay")
    if reference and reference.key is None and reference.value is None:
        raise UntestableError(bench.say("missing.symbol", symbol=reference.symbol))
    return bench.claimed(reference, (reference and reference.key) or own or "overcharge_delay")


def check_detection(bench: Bench, claim: Claim, state: State) -> Passed:
    """Just inside the level the protection acts after its delay; just outside, or just too briefly, it does not."""
    if state is State.OPEN_WIRE and claim.threshold is None:
        return _check_open_wire(bench, claim)
    axis, say, name = detection_axis(bench, claim, state), bench.say, bench.say.state(state)
    delay = _claimed_delay(bench, claim.delay, state)
    inside, outside = axis.beside(axis.direction), axis.beside(axis.direction.opposite)
    entry = "expect.detected_after" if delay else "expect.detected"
    expected = say(entry, state=name, at=axis.at(inside, say), time=shown(delay or 0, "s"))
    hold = max(bench.long, 3 * (delay or 0))

    watch = bench.run((axis.setup(inside), hold))
    bench.seen = trip = watch.first(state)
    if trip is None:
        other_side = bench.run((axis.setup(outside), hold)).first(state)
        sooner = [other for other in CHARGE_STATES if watch.first(other)]
        if state in CHARGE_STATES and sooner and not other_side:
            raise UntestableError(say("missing.sooner", other=say.state(sooner[0]), state=name))
        hint = say(f"seen.{axis.direction.opposite}", state=name) if other_side else ""
        raise FailedError(expected, what_happened(watch, say) + hint)
    watch = bench.run((axis.setup(outside), hold))
    if watch.first(state) or (state not in _UPPER_LEVELS and any(event.is_trip for event in watch.events)):
        raise FailedError(say("expect.none", state=name, at=axis.at(outside, say)), what_happened(watch, say))
    if delay and not _takes(bench, axis.setup(inside), state, delay):
        raise FailedError(expected, say("event.after", event=trip.told(say), time=shown(trip.time, "s")))
    if state is State.ABNORMAL_CHARGE_CURRENT:
        _check_allowed_charge(bench)
    observed = say("seen.detected_after" if delay else "seen.detected", time=shown(trip.time, "s"))
    return Passed(say("expect.and_not", expected=expected, at=axis.at(outside, say)), observed)


def open_wire(bench: Bench) -> Setup:
    """The lowest tap taken off."""
    if bench.design.cells < 2:
        raise UntestableError(bench.say("missing.tap"))
    return bench.rest._replace(open_wire=1)


def _check_open_wire(bench: Bench, claim: Claim) -> Passed:
    state, say, delay = State.OPEN_WIRE, bench.say, _claimed_delay(bench, claim.delay, State.OPEN_WIRE)
    expected, watch = (
        say("expect.detected", state=say.state(state), at=say("at.open_wire")),
        bench.run((open_wire(bench), bench.long)),
    )
    bench.seen = trip = watch.first(state)
    if trip is None or (delay and not _takes(bench, open_wire(bench), state, delay)):
        raise FailedError(
            expected,
            say("event.after", event=trip.told(say), time=shown(trip.time, "s")) if trip else what_happened(watch, say),
        )
    return Passed(expected, say("event.after", event=trip.told(say), time=shown(trip.time, "s")))


def check_normal(bench: Bench, claim: Claim, state: State) -> Passed:
    """Just short of a level that the text gives as a bound of the normal state, nothing trips."""
    key, say = level_key(bench, threshold_key(claim), state), bench.say
    level = bench.claimed(claim.threshold, key)
    if (unit := UNITS[state]) in WINDOWS:
        axis = window_axis(bench, claim, key, level, Direction.ABOVE if unit.side > 0 else Direction.BELOW, unit.signal)
    else:
        axis = _current_axis(bench, claim, key, abs(level), charging=state in CHARGE_STATES)
    inside = axis.beside(axis.direction.opposite)
    watch, expected = bench.run((axis.setup(inside), bench.long)), say("expect.normal", at=axis.at(inside, say))
    trips = {event.state for event in watch.events if event.is_trip}
    if trips - set(_other_bounds(bench, state)):
        raise FailedError(expected, what_happened(watch, say))
    return Passed(expected, what_happened(watch, say))


def _other_bounds(bench: Bench, state: State) -> list[State]:
    """The other protections whose levels the text also gives as bounds: the lowest of them is the one that binds."""
    return [State(name) for name in bench.chip.traits.bounds_of_normal if name != state]


def _takes(bench: Bench, fault: Setup, state: State, delay: float) -> bool:
    """Whether the trip takes `delay`. Two pulses just short of it also show that the timer starts again."""
    short, past = delay * (1 - RELATIVE_MARGIN), delay * (1 + RELATIVE_MARGIN)
    too_soon = state in bench.run((fault, short), (bench.rest, delay * RELATIVE_MARGIN), (fault, short)).states
    return not too_soon and state in bench.run((fault, past)).states


def _check_allowed_charge(bench: Bench) -> None:
    """Where the table has a charge overcurrent of its own, the text's rule must not stop a charge that it allows."""
    key = bench.limits.sense_key(State.CHARGE_OVERCURRENT)
    if key is None:
        return
    bench.table(key)
    in_amperes = key.endswith("_current")
    if in_amperes:
        bench.table("on_resistance")
    least = min(abs(value) for value in bench.limits.rows[key].values if value is not None)
    least /= 1 if in_amperes else bench.chip.on_resistance
    # A round figure reads better, where one lies between the two levels.
    stops_at, tried = bench.level(State.ABNORMAL_CHARGE_CURRENT).current, least * (1 - RELATIVE_MARGIN)
    tried = float(int(tried)) if int(tried) > stops_at else tried
    watch = bench.run((bench.drawing(-tried), bench.long))
    if watch.first(State.ABNORMAL_CHARGE_CURRENT):
        raise FailedError(
            bench.say("expect.charge_goes_on", current=shown(tried, "A"), limit=shown(least, "A")),
            bench.say("seen.charge_stopped", event=what_happened(watch, bench.say), limit=shown(stops_at, "A")),
        )
