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
    Reference,
    Switch,
    is_release_delay,
)
from .conditions import Comparison, clause_start, delay_in, effect_of, effects, is_denied, needs_in
from .context import CELL_PROTECTIONS, WATCHED, Context, claim_of, is_reversed, named_in, owner_of, related
from .sentences import Sentence
from .switching import switches_for, switches_in
from .tokens import Kind
from .tolerances import COOLEST_JUNCTION
from .values import key_for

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


def denies_release(sentence: Sentence) -> bool:
    """Whether the sentence says that a protection does not end."""
    tokens = sentence.tokens
    return sentence.has("not") and any(effect_of(t) == "release" and is_denied(tokens, i) for i, t in enumerate(tokens))


def _needs_despite_denial(sentence: Sentence, protection: Protection) -> list[Needs]:
    """What does end a protection, from a sentence that says what does not.

    "Not without a charger" and "not by itself" ask for a charger; "not by removing the load" only rules that out.
    """
    tokens = sentence.tokens
    turn = next((i for i, token in enumerate(tokens) if token.marks("until")), None)
    if turn is not None:
        return needs_in(tokens[turn:])
    denial = next(i for i, token in enumerate(tokens) if effect_of(token) == "release" and is_denied(tokens, i))
    end = next(
        (i for i in range(denial, len(tokens)) if tokens[i].word in (",", ":") or tokens[i].marks("but")), len(tokens)
    )
    says_how = sentence.has("required", "only") or any(word == "release" for _, word in effects(tokens[end:]))
    if says_how and (demanded := needs_in(tokens[end:])):
        return demanded
    futile = needs_in(tokens[:end]) or needs_in(tokens[clause_start(tokens, denial) :])
    alone = protection is Protection.OVERDISCHARGE and sentence.has("unaided", "self_recovery", "self_waking")
    if protection is not Protection.OVERCHARGE and (Needs.NO_CHARGER in futile or (alone and not futile)):
        return [Needs.CHARGER]
    held = protection in (Protection.OVERCHARGE, *CHARGE_CURRENTS) and futile == [Needs.CHARGER]
    return [Needs.NO_CHARGER] if held and sentence.has("while") else []


def _said_needs(sentence: Sentence, protection: Protection) -> list[Needs]:
    if denies_release(sentence):
        return _needs_despite_denial(sentence, protection)
    needs = needs_in(sentence.tokens)
    if protection is Protection.OVERDISCHARGE and sentence.has("regardless"):
        return [Needs.NO_CHARGER]
    alone = protection is Protection.OVERDISCHARGE and sentence.has("unaided", "self_recovery", "self_waking")
    return needs or ([Needs.NO_CHARGER] if alone and not sentence.has("option", "some") else [])


def with_later_need(claim: Claim, sentence: Sentence) -> Claim:
    """A release of overdischarge, with what the next sentence adds: "no charger is needed", "it takes a charger"."""
    needs = _said_needs(sentence, Protection.OVERDISCHARGE) if sentence.has("required", "regardless") else []
    if needs not in ([Needs.CHARGER], [Needs.NO_CHARGER]):
        return claim
    return replace(claim, needs=needs[0], only=needs == [Needs.CHARGER])


def release_delay(context: Context, sentence: Sentence, protection: Protection, start: int = 0) -> Reference | None:
    """The time that a release takes. A detection's delay counts only where the table has a release delay for it."""
    tables, own = context.tables, key_for(protection, frozenset({"release"}), "s")
    delay = delay_in(sentence, tables, start)
    trips = any(word.startswith(("stop", "enter")) for _, word in effects(sentence.tokens))
    if delay is None and not trips:
        delay = delay_in(sentence, tables)
    if delay is None or is_release_delay(delay):
        return delay
    if delay.key:
        return delay if tables.has(own) and owner_of(delay) is protection and not trips else None
    return delay if delay.symbol or own is None else replace(delay, key=own, in_table=tables.has(own))


def _ways_out(
    context: Context, sentence: Sentence, protection: Protection, found: Comparison | None, side: Condition | None
) -> Iterator[Claim]:
    """A claim for each thing that can be connected or taken away. An earlier sentence often says which."""
    possible, condition = _ENDED_BY.get(protection, ()), found.condition if found else None
    said = [*_implied_needs(protection, side), *_said_needs(sentence, protection)]
    unaided = condition is None or "release" in (condition.threshold.key or "") or side is not None
    if not unaided and not set(said).intersection(possible):
        usual = Needs.CHARGER if protection is Protection.OVERDISCHARGE else next(iter(possible), None)
        said = [need for need in context.needs if need is usual]
    needs: list[Needs | None] = [need for need in possible if need in said]
    exclusive = sentence.has("only", "required", *(() if found else ("until",))) or denies_release(sentence)
    claim = replace(
        claim_of(sentence, protection, Action.RELEASE, condition),
        provided=side,
        delay=release_delay(context, sentence, protection, found.start if found else 0),
        only=exclusive and needs == [Needs.CHARGER],
    )
    for need in needs[: 1 if protection in CELL_PROTECTIONS else None] or ([None] if condition else []):
        yield replace(claim, needs=need)


def _turning_on(claim: Claim, switches: Sequence[Switch]) -> Claim:
    """What a release's sentence says is off describes the state before it, and its outputs may too."""
    before = any(switch.on is False for switch in switches)
    return replace(claim, switches=tuple(s for s in switches if s.on or (s.output and not before)))


def _tells_of_release(context: Context, sentence: Sentence) -> bool:
    """Also by what does not end a protection, by how long it lasts, or by what is needed after a denial."""
    if sentence.has("self_recovery", "self_waking") and not needs_in(sentence.tokens):
        return False  # The name of a function, which the sentence may deny.
    if any(effect_of(token) == "release" for token in sentence.tokens):
        return True
    lasts = Kind.EFFECT in sentence.kinds or sentence.has("steady")
    return (lasts and sentence.has("until")) or (context.release_denied and sentence.has("required", "only"))


def _releases_at(context: Context, sentence: Sentence, found: Comparison) -> bool:
    degrees = found.condition.threshold.value if found.condition.quantity is Quantity.TEMPERATURE else None
    if degrees and degrees < COOLEST_JUNCTION:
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
    proviso = next((comparison for comparison in chosen if comparison not in cells), None) if cells else None
    side = proviso.condition if proviso else None
    if side and side.quantity is Quantity.VDD_MINUS_VM and Protection.POWER_DOWN in named_in(sentence):
        yield from _ways_out(context, sentence, Protection.POWER_DOWN, proviso, None)
    described = False
    for comparison in cells or chosen:
        for protection in _released(context, sentence, comparison.condition):
            if comparison.condition.quantity in WATCHED[protection]:
                described = True
                claims = _ways_out(context, sentence, protection, comparison, side)
                sound = (claim for claim in claims if comparison.effect != "turn_on" or not is_reversed(claim))
                yield from (_turning_on(claim, switches_for(sentence, comparison, found, on=True)) for claim in sound)
    if not described and _tells_of_release(context, sentence):
        for protection in _released(context, sentence, None):
            claims = _ways_out(context, sentence, protection, None, None)
            yield from (_turning_on(claim, () if found else switches_in(sentence)) for claim in claims)
