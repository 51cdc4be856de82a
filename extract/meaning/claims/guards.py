"""Claims about a thermistor, an open wire and balancing.

Their levels are seldom given in what they watch (a thermistor's are shares of a bias), so a sentence under their
title or name counts by what it switches and when, even without a level.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ....schema.claims import TOO_COLD, TOO_HOT, Action, Claim, Direction, Fet, Protection, Quantity, Reference
from .conditions import Comparison, delay_in, effects
from .context import Context, claim_of, owner_of
from .sentences import Sentence
from .switching import switches_for, switches_in
from .tokens import Kind
from .tolerances import HOTTEST_CELL

THERMISTORS = (*TOO_HOT[1:], *TOO_COLD)
GUARDED = (*THERMISTORS, Protection.OPEN_WIRE, Protection.BALANCING)
_BEGINS = ("stop", "stop_charge", "stop_discharge", "enter")


def _subject(sentence: Sentence, titled: Protection | None) -> Protection | None:
    named = {token.word for token in sentence.tokens if token.kind in (Kind.TOPIC, Kind.VALUE)} & {*Protection}
    if not named - {Protection.POWER_DOWN}:
        return titled if titled in GUARDED else None
    own = [protection for protection in GUARDED if protection in named]
    return own[0] if len(own) == 1 and (titled is own[0] or len(named) == 1) else None


def _by_degrees(context: Context, sentence: Sentence, found: Sequence[Comparison]) -> Iterator[Claim]:
    """Which FETs a temperature opens says whether it is the limit for charging or for discharging."""
    for comparison in found:
        condition, level = comparison.condition, comparison.condition.threshold
        if condition.quantity is not Quantity.TEMPERATURE or level.value is None or level.value > HOTTEST_CELL:
            continue
        begins = comparison.effect in _BEGINS
        switches = switches_for(sentence, comparison, found, on=not begins)
        if begins and condition.direction and switches:
            discharging = any(switch.fet is Fet.DISCHARGE for switch in switches)
            context.latest = (TOO_HOT[1:] if condition.direction is Direction.ABOVE else TOO_COLD)[discharging]
        elif begins or comparison.effect not in ("release", "turn_on") or context.latest not in THERMISTORS:
            continue
        assert context.latest
        key = f"{context.latest}_{'detect' if begins else 'release'}"
        claim = claim_of(sentence, context.latest, Action.DETECT if begins else Action.RELEASE, condition)
        yield replace(claim, threshold=replace(level, key=key, in_table=context.tables.has(key)), switches=switches)


def _own_delay(context: Context, sentence: Sentence, protection: Protection) -> Reference | None:
    delay = delay_in(sentence, context.tables)
    return delay if delay and (owner_of(delay) is protection or (delay.key is None and delay.value)) else None


def _by_name(context: Context, sentence: Sentence, found: Sequence[Comparison], protection: Protection) -> Claim | None:
    said = {word for _, word in effects(sentence.tokens)}
    levels = [c for c in found if owner_of(c.condition.threshold) is protection and c.effect != "denied"]
    condition = levels[-1].condition if levels and protection not in THERMISTORS else None
    switches = switches_in(sentence)
    if protection is Protection.BALANCING:
        begins = next((c.condition for c in levels if c.effect == "turn_on"), None)
        return claim_of(sentence, protection, Action.DETECT, begins) if begins else None
    if "release" in said:
        claim = claim_of(sentence, protection, Action.RELEASE, condition)
        return replace(claim, delay=_own_delay(context, sentence, protection))
    if sentence.has("not") or not (said & {*_BEGINS} and (condition or switches or "enter" in said)):
        return None
    claim = claim_of(sentence, protection, Action.DETECT, condition)
    stops = tuple(switch for switch in switches if not switch.on)
    return replace(claim, switches=stops, delay=_own_delay(context, sentence, protection))


def guard_claims(
    context: Context, sentence: Sentence, found: Sequence[Comparison], titled: Protection | None
) -> list[Claim] | None:
    """The claims of a sentence in the section on `titled`; None where it is about something else."""
    if not sentence.complete or sentence.feature:
        return None
    has_thermistor = context.thermistor and not context.tables.has("overtemperature_detect")
    if has_thermistor and (claims := list(_by_degrees(context, sentence, found))):
        return claims
    protection = _subject(sentence, titled)
    return None if protection is None else list(filter(None, [_by_name(context, sentence, found, protection)]))
