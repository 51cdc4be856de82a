"""What starts a protection."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ....schema.claims import (
    CHARGE_CURRENTS,
    DISCHARGE_CURRENTS,
    Action,
    Claim,
    Direction,
    Protection,
    Quantity,
    Reference,
    is_release_delay,
    threshold_key,
)
from .conditions import Comparison, delay_in
from .context import WATCHED, Context, claim_of, is_reversed, named_in, owner_of, related
from .sentences import Sentence
from .switching import switches_for
from .values import key_for, plausible

_TRIPS = ("stop_charge", "stop_discharge", "stop", "enter")
_OTHER_PATH = {
    "stop_charge": (Protection.OVERDISCHARGE, *DISCHARGE_CURRENTS),
    "stop_discharge": (Protection.OVERCHARGE, *CHARGE_CURRENTS),
}
_PLAIN: dict[tuple[Quantity, Direction | None], Protection] = {
    (Quantity.CELL_VOLTAGE, Direction.ABOVE): Protection.OVERCHARGE,
    (Quantity.CELL_VOLTAGE, Direction.BELOW): Protection.OVERDISCHARGE,
    (Quantity.TEMPERATURE, Direction.ABOVE): Protection.OVERTEMPERATURE,
}
_UNITS = {Quantity.DISCHARGE_CURRENT: "A", Quantity.CHARGE_CURRENT: "A", Quantity.TEMPERATURE: "degC"}


def _protection(context: Context, sentence: Sentence, found: Comparison, delay: Reference | None) -> Protection | None:
    """The level tells which protection is meant; failing that the delay, the words, or what is watched."""
    threshold, named = found.condition.threshold, named_in(sentence)
    if threshold.key is None:
        near = (owner_of(delay), *named_in(sentence, found.start), *reversed(named), context.section)
        plain = _PLAIN.get((found.condition.quantity, found.condition.direction))
        return next((p for p in (*near, plain) if p and found.condition.quantity in WATCHED[p]), None)
    protection = owner_of(threshold)
    if protection in DISCHARGE_CURRENTS and sentence.has("times") and Protection.SHORT_CIRCUIT in named:
        return Protection.SHORT_CIRCUIT
    if protection is Protection.ABNORMAL_CHARGE_CURRENT and named[-1:] == [Protection.CHARGE_OVERCURRENT]:
        return Protection.CHARGE_OVERCURRENT
    return protection


def _is_about(protection: Protection, context: Context, sentence: Sentence, found: Comparison) -> bool:
    """Whether it is this protection that the sentence starts, and not another, of which the level is a proviso."""
    if protection in (Protection.POWER_DOWN, Protection.ZERO_VOLT_CHARGING):
        return False
    if "release" in (found.condition.threshold.key or "") and found.effect not in _OTHER_PATH:
        return False
    later, named = named_in(sentence, found.start), named_in(sentence)
    if found.effect == "enter" and later:
        return related(protection, later[0])
    return not named or any(related(protection, other) for other in (*named, context.section))


def _own(reference: Reference, key: str | None, context: Context) -> Reference:
    """A bare number, "the set value" or "three times the overcurrent level" is the protection's own level."""
    if key is None or reference.symbol or (reference.value is not None and not plausible(key, reference)):
        return reference
    return replace(reference, key=key, in_table=context.tables.has(key))


def _is_proviso(claim: Claim, context: Context, sentence: Sentence, others: Sequence[Comparison]) -> bool:
    """Whether a level at which the other FET is switched only sets the scene for another protection.

    With its own delay, or alone under its own title or name, the text does switch the wrong FET.
    """
    own = all(named is claim.protection for named in named_in(sentence) or [*filter(None, [context.section])])
    alone = own and not others and "release" not in (threshold_key(claim) or "")
    return is_reversed(claim) or not (owner_of(claim.delay) is claim.protection or alone)


def _detection(context: Context, sentence: Sentence, found: Comparison, every: Sequence[Comparison]) -> Claim | None:
    delay = delay_in(sentence, context.tables, found.start)
    protection = _protection(context, sentence, found, delay)
    if protection is None or not _is_about(protection, context, sentence, found):
        return None
    condition = found.condition
    threshold = condition.threshold
    if protection is Protection.SHORT_CIRCUIT and owner_of(threshold) is Protection.DISCHARGE_OVERCURRENT:
        threshold = Reference()
    if threshold.key is None:
        threshold = _own(threshold, key_for(protection, frozenset(), _UNITS.get(condition.quantity, "V")), context)
    if threshold.key is None and threshold.symbol is None:
        return None  # No such protection has that level.
    if delay and delay.key is None:
        delay = _own(delay, key_for(protection, frozenset(), "s"), context)
    claim = replace(claim_of(sentence, protection, Action.DETECT, condition), threshold=threshold, delay=delay)
    claim = replace(claim, switches=switches_for(sentence, found, every, on=False))
    crossed = protection in _OTHER_PATH.get(found.effect or "", ())
    if crossed and _is_proviso(claim, context, sentence, [other for other in every if other is not found]):
        return None
    return claim if _is_certain(claim, context, found.effect) else None


def _is_certain(claim: Claim, context: Context, effect: str | None) -> bool:
    """Whether enough speaks for the claim. One that is the wrong way round needs more, as it will be reported."""
    timed = None if is_release_delay(claim.delay) else owner_of(claim.delay)
    if effect in ("turn_on", "inactive"):  # A detection's level, side and delay, but a FET turned on or "disabled".
        return timed is claim.protection and not is_reversed(claim) and bool(claim.switches)
    if effect is None:  # "Above the level for the delay is overcharge" needs no verb.
        sure = timed is claim.protection or (related(timed, claim.protection) and not is_reversed(claim))
        return sure and not context.listing_releases
    if not is_reversed(claim) or timed is claim.protection:
        return True
    if timed and claim.protection is not Protection.ABNORMAL_CHARGE_CURRENT:
        return False
    return effect in _OTHER_PATH or (effect == "stop" and claim.protection is context.section)


def detections(context: Context, sentence: Sentence, found: Sequence[Comparison]) -> Iterator[Claim]:
    """Each protection that the sentence starts. Of several that share a delay, its owner counts, or else the last."""
    tripping = (comparison for comparison in found if comparison.effect in (None, "turn_on", "inactive", *_TRIPS))
    claims = [claim for comparison in tripping if (claim := _detection(context, sentence, comparison, found))]
    for claim in claims:
        sharing = [other.protection for other in claims if other.delay == claim.delay]
        owner = owner_of(claim.delay)
        if claim.protection is (owner if owner in sharing else sharing[-1]):
            yield claim


def power_down(sentence: Sentence, found: Sequence[Comparison]) -> Iterator[Claim]:
    """Power-down begins at a level of the sense pin that is named before it."""
    entered = max((token.start for token in sentence.tokens if token.word == "power_down"), default=0)
    for comparison in found:
        watched = comparison.condition.quantity in WATCHED[Protection.POWER_DOWN]
        if watched and comparison.effect in (None, "enter") and comparison.start < entered:
            claim = claim_of(sentence, Protection.POWER_DOWN, Action.DETECT, comparison.condition)
            # Of a difference, it is seldom said which pin is the higher.
            if not is_reversed(claim) or (claim.quantity is Quantity.VM_VOLTAGE and comparison.effect == "enter"):
                yield claim
