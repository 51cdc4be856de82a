"""Which test a claim gets, and the claim in words."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from ...schema.claims import Action, Claim, Direction, Protection, Quantity, Reference, is_release_delay
from ...schema.units import format_value
from ..chip import Design
from ..limits import RELEASES, balancer_key
from ..protections import State
from ..sentences import Sentences
from ..traits import is_abnormal_charge
from . import features
from .bench import Bench, Passed
from .detection import CHARGE_STATES, check_detection, check_normal
from .release import check_release

Check = Callable[[Bench, Claim, State], Passed]

_BY_ACTION: dict[Action, Check] = {
    Action.DETECT: check_detection,
    Action.PRESENT: check_detection,
    Action.RELEASE: check_release,
    Action.NORMAL: check_normal,
    Action.HELD_OFF: features.check_held_off,
    Action.ABSENT: features.check_absent,
    Action.PRIORITY: features.check_zero_volt_priority,
}
_ZERO_VOLT: dict[Action, Check] = {
    Action.DETECT: features.check_zero_volt_charger,
    Action.PRESENT: features.check_zero_volt_function,
    Action.ABSENT: features.check_zero_volt_function,
    Action.HELD_OFF: features.check_zero_volt_inhibit,
}
_NO_FAULTS = (Protection.POWER_DOWN, Protection.ZERO_VOLT_CHARGING, Protection.BALANCING)
_SIGNS = {Direction.ABOVE: ">", Direction.BELOW: "<", None: "="}


def behaviours(claims: Sequence[Claim]) -> list[Claim]:
    """The claims that a scenario can try. Symbols, and numbers that are no threshold or delay, are for `check`."""
    described = {(c.protection, c.language) for c in claims if c.action is Action.DETECT}
    found = (_stated_behaviour(claim) if claim.action is Action.STATES else claim for claim in claims)
    return [
        claim
        for claim in found
        if claim and claim.protection and claim.action in _BY_ACTION
        if claim.action is not Action.PRESENT or (claim.protection, claim.language) not in described
    ]


def as_balancing(claim: Claim) -> Claim:
    """A claim of a chip that only balances, whose text calls that overcharge."""

    def renamed(reference: Reference | None) -> Reference | None:
        return replace(reference, key=balancer_key(reference.key)) if reference and reference.key else reference

    protection = claim.protection and Protection(balancer_key(claim.protection))
    return replace(claim, protection=protection, threshold=renamed(claim.threshold), delay=renamed(claim.delay))


def _stated_behaviour(claim: Claim) -> Claim | None:
    """A number for a threshold or a delay says that the protection acts there, or then."""
    stated = claim.stated
    if not stated or not stated.key or stated.value is None or stated.up_to is not None:
        return None
    names = (protection for protection in Protection if stated.key.startswith(f"{protection}_"))
    protection = next(names, None)
    if protection in (None, Protection.POWER_DOWN) or "hysteresis" in stated.key:
        return None
    if stated.key.endswith("_delay"):
        action = Action.RELEASE if is_release_delay(stated) else Action.DETECT
        return replace(claim, protection=protection, action=action, delay=stated)
    action = Action.RELEASE if stated.key in RELEASES else Action.DETECT
    return replace(claim, protection=protection, action=action, threshold=stated)


def check_for(design: Design, claim: Claim) -> tuple[Check, State]:
    """The test of a claim, and the state of the model that it is about."""
    state = State(claim.protection or "")
    if claim.action in (Action.PRESENT, Action.ABSENT) and claim.protection in design.traits.optional:
        return features.check_option, state
    if state is State.POWER_DOWN:
        return features.check_power_down, state
    if state is State.ZERO_VOLT_CHARGING:
        if claim.action is Action.RELEASE:
            return check_release, State.OVERDISCHARGE
        return _ZERO_VOLT.get(claim.action) or _BY_ACTION[claim.action], state
    if claim.action is Action.NORMAL:
        return check_normal, state
    if is_abnormal_charge(claim) and design.traits.abnormal_charge_delay:
        state = State.ABNORMAL_CHARGE_CURRENT
    # A text that names no level of its own may mean either check of the charge current.
    names_a_level = claim.threshold is not None and claim.action is not Action.HELD_OFF
    if state in CHARGE_STATES and not names_a_level and claim.action is not Action.ABSENT:
        has_own = bool(design.limits.sense_key(State.CHARGE_OVERCURRENT))
        has_abnormal = bool(design.traits.abnormal_charge_delay) and design.limits.has("charger_detect_voltage")
        if has_own != has_abnormal:
            state = State.CHARGE_OVERCURRENT if has_own else State.ABNORMAL_CHARGE_CURRENT
    return _BY_ACTION[claim.action], state


def describe(claim: Claim, say: Sentences) -> str:
    """`short circuit ends: VM > VSHORT, no load`."""
    if claim.stated and claim.stated.key:
        value = format_value(claim.stated.value, claim.stated.unit)
        return say("claim.states", key=say.key(claim.stated.key), value=value)
    if claim.action is Action.NORMAL and claim.threshold:
        return say("claim.normal", level=_name(claim.threshold, say.key(claim.threshold.key or "")))
    begins = claim.action is Action.DETECT and claim.protection in _NO_FAULTS
    head = say("claim.begins" if begins else f"claim.{claim.action}", state=say.state(claim.protection or ""))
    conditions = []
    if claim.quantity and claim.threshold:
        conditions.append(_comparison(say, claim.quantity, claim.direction, claim.threshold))
    if claim.delay:
        delay = _name(claim.delay, say("claim.its_delay"))
        entry = "claim.lasting" if conditions else "claim.after"
        conditions = [say(entry, condition="".join(conditions), delay=delay)]
    if provided := claim.provided:
        conditions.append(_comparison(say, provided.quantity, provided.direction, provided.threshold))
    if claim.needs:
        conditions.append(say("needs.only_charger" if claim.only else f"needs.{claim.needs}"))
    conditions += [
        say("claim.on" if switch.on else "claim.off", fet=say(f"fet.{switch.fet}"))
        if switch.fet
        else say(f"claim.output_{switch.high}".lower(), pin=switch.output)
        for switch in claim.switches
    ]
    return say("claim.whole", head=head, conditions=say.join(conditions)) if conditions else head


def _comparison(say: Sentences, quantity: Quantity, direction: Direction | None, threshold: Reference) -> str:
    named = threshold.key and not threshold.key.endswith("_current")
    level = say.key(threshold.key or "") if named else say("claim.its_level")
    return f"{say(f'quantity.{quantity}')} {_SIGNS[direction]} {_name(threshold, level)}"


def _name(reference: Reference, otherwise: str) -> str:
    if reference.value is not None:
        return format_value(reference.value, reference.unit)
    return reference.symbol or otherwise
