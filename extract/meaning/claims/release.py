"""What ends a protection."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ....schema.claims import (
    CHARGE_CURRENTS,
    DISCHARGE_CURRENTS,
    Action,
    Claim,
    Condition,
    Direction,
    Needs,
    Protection,
    Quantity,
)
from .conditions import Comparison, delay_in, effects, needs_in
from .context import CELL_PROTECTIONS, WATCHED, Context, claim_of, is_reversed, named_in, owner_of, related
from .sentences import Sentence

_HOT = 60  # Lower temperatures are those of the cell, watched by a thermistor, and not the chip's own.
# What can end each protection, the most telling first.
_ENDED_BY: dict[Protection, tuple[Needs, ...]] = {
    Protection.OVERCHARGE: (Needs.LOAD, Needs.NO_CHARGER, Needs.CHARGER, Needs.NO_LOAD),
    Protection.OVERDISCHARGE: (Needs.NO_CHARGER, Needs.CHARGER, Needs.NO_LOAD),
    Protection.POWER_DOWN: (Needs.CHARGER,),
    **dict.fromkeys(DISCHARGE_CURRENTS, (Needs.NO_LOAD, Needs.CHARGER)),
    **dict.fromkeys(CHARGE_CURRENTS, (Needs.NO_CHARGER, Needs.LOAD)),
}


def _released(context: Context, sentence: Sentence, condition: Condition | None) -> list[Protection]:
    """The protections that a condition ends: by its level, by the sentence's words, or by what came before."""
    owner = owner_of(condition.threshold) if condition else None
    named = named_in(sentence)
    if condition and condition.quantity is Quantity.CELL_VOLTAGE and owner:
        from_empty = context.section is Protection.ZERO_VOLT_CHARGING and owner is Protection.OVERDISCHARGE
        return [Protection.ZERO_VOLT_CHARGING if from_empty and owner not in named else owner]
    if condition and condition.quantity is Quantity.TEMPERATURE:
        return [Protection.OVERTEMPERATURE]
    if owner in named and owner and len(set(named)) > 1 and related(owner, named[-1]):
        return [owner]
    if named:
        return [p for p in dict.fromkeys(named) if p is named[-1] or {p, named[-1]} <= set(DISCHARGE_CURRENTS)]
    subject = context.subject
    narrower = subject is Protection.DISCHARGE_OVERCURRENT and owner in DISCHARGE_CURRENTS
    return [owner if owner and narrower else subject] if subject else []


def _implied_needs(protection: Protection, provided: Condition | None) -> list[Needs]:
    """What a proviso on the sense pin says is connected. Only a charger takes that pin below ground."""
    if provided is None or provided.quantity is not Quantity.VM_VOLTAGE:
        return []
    negative = owner_of(provided.threshold) in CHARGE_CURRENTS or (provided.threshold.value or 0) < 0
    if protection is Protection.OVERCHARGE and provided.direction is Direction.ABOVE and not negative:
        return [Needs.LOAD]
    return [Needs.CHARGER] if protection is Protection.OVERDISCHARGE and negative else []


def _ways_out(
    context: Context, sentence: Sentence, protection: Protection, condition: Condition | None, side: Condition | None
) -> Iterator[Claim]:
    """A claim for each thing that can be connected or taken away. An earlier sentence often says which."""
    possible = _ENDED_BY.get(protection, ())
    said = [*_implied_needs(protection, side), *needs_in(sentence.tokens)]
    unaided = condition is None or "release" in (condition.threshold.key or "") or side is not None
    if not unaided and not set(said).intersection(possible):
        usual = Needs.CHARGER if protection is Protection.OVERDISCHARGE else next(iter(possible), None)
        said = [need for need in context.needs if need is usual]
    needs: list[Needs | None] = [need for need in possible if need in said]
    claim = claim_of(sentence, protection, Action.RELEASE, condition)
    delay = delay_in(sentence, context.tables)
    for need in needs[: 1 if protection in CELL_PROTECTIONS else None] or ([None] if condition else []):
        yield replace(claim, needs=need, provided=side, delay=None if owner_of(delay) else delay)


def _releases_at(context: Context, sentence: Sentence, found: Comparison) -> bool:
    cold = found.condition.quantity is Quantity.TEMPERATURE and (found.condition.threshold.value or _HOT) < _HOT
    if cold:
        return False
    if found.effect == "turn_on":
        # The FETs are also on in the normal state, which has the same levels for its bounds.
        level = found.condition.threshold
        recovering = "release" in (level.key or "") or related(owner_of(level) or context.subject, context.subject)
        return recovering and found.condition.quantity in (Quantity.CELL_VOLTAGE, Quantity.TEMPERATURE)
    if found.effect is None and context.listing_releases:
        return all(related(protection, context.subject) for protection in named_in(sentence))
    return found.effect == "release"


def releases(context: Context, sentence: Sentence, found: Sequence[Comparison]) -> Iterator[Claim]:
    """Each release that the sentence describes. Beside a level of the cell, one of the sense pin is a proviso."""
    chosen = [comparison for comparison in found if _releases_at(context, sentence, comparison)]
    cells = [comparison for comparison in chosen if comparison.condition.quantity is Quantity.CELL_VOLTAGE]
    side = next((comparison.condition for comparison in chosen if comparison not in cells), None) if cells else None
    if side and side.quantity is Quantity.VDD_MINUS_VM and Protection.POWER_DOWN in named_in(sentence):
        yield from _ways_out(context, sentence, Protection.POWER_DOWN, side, None)
    described = False
    for comparison in cells or chosen:
        for protection in _released(context, sentence, comparison.condition):
            if comparison.condition.quantity in WATCHED[protection]:
                described = True
                claims = _ways_out(context, sentence, protection, comparison.condition, side)
                yield from (claim for claim in claims if comparison.effect != "turn_on" or not is_reversed(claim))
    said = [word for _, word in effects(sentence.tokens)]
    if not described and "release" in said and "denied" not in said:
        for protection in _released(context, sentence, None):
            yield from _ways_out(context, sentence, protection, None, None)
