"""What an outcome rests on: a pass must not come from the claim itself, nor a failure from an assumption."""

from collections.abc import Iterator

from ...schema.claims import DISCHARGE_CURRENTS, Action, Claim, Needs, Protection, Quantity, threshold_key
from ..limits import CURRENT_PROTECTIONS, RELEASES, SENSE_RELEASES, Corner
from ..protections import GUARDS, UNITS, State
from .bench import Bench

# For each value that the model may assume, the ends of the range in which real parts and boards have it.
_RANGES = {
    "on_resistance": (0.002, 0.3),
    "charger_detect_voltage": (-1.2, -0.05),
    "wake_voltage": (0.3, 2.0),
    "vm_pullup_resistance": (30e3, 3e6),
    "vm_pulldown_resistance": (1e3, 1e6),
}
_LONGEST_DELAY = 100.0
# How far, as a share of it, a missing limit or a doubted value may be from the number that is used for it.
_STRAYS = (0.05, 0.5)
_ZERO_VOLT_KEYS = ("zero_volt_charger_voltage", "zero_volt_inhibit_voltage")


def is_tabled(bench: Bench, claim: Claim, state: State) -> bool:
    """Whether the tables have any part in the behaviour."""
    if claim.protection is Protection.ZERO_VOLT_CHARGING:
        return claim.action is Action.RELEASE or (
            claim.action is not Action.PRIORITY and any(map(bench.limits.has, _ZERO_VOLT_KEYS))
        )
    if (unit := UNITS.get(state)) in GUARDS:
        return bench.limits.has(f"{state}_delay") or (
            bench.limits.has(unit.key("detect")) and unit.key("detect") not in bench.limits.from_text
        )
    return state is not State.POWER_DOWN


def taken_over(bench: Bench, claim: Claim, state: State) -> list[str]:
    """The parts of a claim that chose the model's behaviour, or that nothing but the text could have told."""
    if claim.action is Action.NORMAL:
        return []
    chosen = state is State.ABNORMAL_CHARGE_CURRENT or claim.action is Action.HELD_OFF
    if claim.protection is Protection.ZERO_VOLT_CHARGING:
        chosen, aided = claim.action is Action.RELEASE, claim.needs not in (None, Needs.CHARGER)
    else:
        aided = claim.needs is not None
    if chosen or not is_tabled(bench, claim, state):
        return [bench.say("taken.all")]
    untimed = state in (State.OVERTEMPERATURE, State.ZERO_VOLT_CHARGING)
    both = claim.protection in DISCHARGE_CURRENTS and bench.chip.traits.overcurrent_opens_both
    found = {
        "needs": aided or claim.provided is not None or claim.only,
        "level": claim.action is Action.RELEASE and claim.threshold and not _is_release_level(threshold_key(claim)),
        "delay": claim.delay and (untimed or (claim.action is Action.RELEASE and claim.delay.key == f"{state}_delay")),
        "polarity": bench.design.p_channel is None and any(switch.high is not None for switch in claim.switches),
        "switches": claim.switches and (untimed or both or bench.seen is None),
    }
    return [bench.say(f"taken.{name}") for name, taken in found.items() if taken]


def _is_release_level(key: str | None) -> bool:
    return key in RELEASES or (key or "").startswith(SENSE_RELEASES)


def sensed_otherwise(bench: Bench, claim: Claim) -> bool:
    """Whether the claim's sense pin may be another than the model's VM.

    A stack's protector often watches the load on a pin of its own.
    """
    if claim.quantity not in (Quantity.VM_VOLTAGE, Quantity.VDD_MINUS_VM) and claim.provided is None:
        return False
    if claim.action is Action.DETECT and claim.protection is not Protection.POWER_DOWN:
        return False
    return bench.design.cells > 1 and bench.seen is None


def other_assumptions(bench: Bench) -> Iterator[tuple[str, dict[str, float]]]:
    """Other values for each one that the table does not vouch for at this corner, after its name."""
    limits, say = bench.limits, bench.say
    delays = (f"{name}_delay" for name in ("overcharge", "overdischarge", *CURRENT_PROTECTIONS))
    untimed = [key for key in delays if not limits.has(key)]
    yield from ((say.key(key), {key: _LONGEST_DELAY}) for key in untimed)
    if untimed[1:]:
        yield say.join(map(say.key, untimed)), dict.fromkeys(untimed, _LONGEST_DELAY)
    for key, ends in _RANGES.items():
        if not limits.has(key) and not (key == "on_resistance" and bench.design.fet_resistance):
            yield from ((say.key(key), {key: value}) for value in ends)
    for key, value in limits.values(bench.corner).items():
        doubted = limits.rows[key].needs_review
        if doubted or limits.printed(key, bench.corner) is None:
            sides = {Corner.MIN: (-1,), Corner.MAX: (1,)}.get(limits.column(key, bench.corner), (-1, 1))
            for side in (-1, 1) if doubted else sides:
                yield from ((say.key(key), {key: value + side * stray * abs(value)}) for stray in _STRAYS)
