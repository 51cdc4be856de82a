"""The claims of behaviour, read sentence by sentence with what the ones before have set up."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from ....schema.claims import (
    CHARGE_CURRENTS,
    DISCHARGE_CURRENTS,
    Action,
    Claim,
    Direction,
    Needs,
    Protection,
    is_release_delay,
)
from .conditions import Comparison, comparisons, delay_in, effects, needs_in
from .context import CELL_PROTECTIONS, Context, claim_of, named_in, owner_of
from .detection import detections, power_down
from .guards import guard_claims
from .normal import normal_claims
from .outline import Section, place_of
from .release import denies_release, release_delay, releases, with_later_need
from .sentences import Sentence
from .switching import switches_in
from .tables import Tables
from .tokens import Kind

# A sentence with none of these makes no claim of behaviour, and can at most give one its delay.
_COMPARING = frozenset({Kind.COMPARE, Kind.MOTION, Kind.AFTER})
_BEHAVING = _COMPARING | {Kind.EFFECT, Kind.NEED, Kind.NAMING, Kind.FET, Kind.OUTPUT}
_BEHAVING_MARKS = ("load", "charger", "until", "regardless", "self_recovery", "self_waking")
_COMPLETING = (Kind.VALUE, Kind.NUMBER)


def _says(sentence: Sentence, effect: str) -> bool:
    return any(word == effect for _, word in effects(sentence.tokens))


def _held_off(sentence: Sentence, found: Sequence[Comparison]) -> Iterator[Claim]:
    """Current checks that rest while the cell is overcharged or overdischarged.

    The text as often says "not until the cell is below" as "not while it is above", so the level gives the side.
    """
    cell = next((c.condition for c in found if owner_of(c.condition.threshold) in CELL_PROTECTIONS), None)
    if cell is None or not _says(sentence, "inactive"):
        return
    high = owner_of(cell.threshold) is Protection.OVERCHARGE
    condition = replace(cell, direction=Direction.ABOVE if high else Direction.BELOW)
    for protection in dict.fromkeys(named_in(sentence)):
        if protection in (DISCHARGE_CURRENTS if high else CHARGE_CURRENTS):
            yield claim_of(sentence, protection, Action.HELD_OFF, condition)


def _zero_volt(sentence: Sentence, found: Sequence[Comparison]) -> Iterator[Claim]:
    protection = Protection.ZERO_VOLT_CHARGING
    if protection in named_in(sentence) and _says(sentence, "priority"):
        yield claim_of(sentence, protection, Action.PRIORITY)
    for condition in (comparison.condition for comparison in found):
        match condition.threshold.key, condition.direction:
            case "zero_volt_charger_voltage", Direction.ABOVE:
                yield replace(claim_of(sentence, protection, Action.DETECT, condition), needs=Needs.CHARGER)
            case "zero_volt_inhibit_voltage", Direction.BELOW:
                yield claim_of(sentence, protection, Action.HELD_OFF, condition)


def _read_title(context: Context, sentence: Sentence) -> None:
    if sentence.feature or not sentence.kinds & {Kind.TOPIC, Kind.TITLE}:
        return
    section = next(iter(named_in(sentence)), None)
    if section is not context.section:
        context.section, context.latest, context.needs, context.listing_releases = section, None, [], False
    if section and _says(sentence, "release"):
        context.listing_releases = True


def _completed(claim: Claim, context: Context, sentence: Sentence) -> Claim:
    """A sentence such as "if this lasts for the delay, CO goes low" completes the claim of the one before."""
    if (protection := claim.protection) is None:
        return claim
    goes_on = context.adjacent and not sentence.title and set(named_in(sentence)) <= {claim.protection}
    if claim.action is Action.RELEASE and goes_on:
        if protection is Protection.OVERDISCHARGE and claim.needs is None:
            claim = with_later_need(claim, sentence)
        if claim.delay is None and _says(sentence, "release"):
            return replace(claim, delay=release_delay(context, sentence, protection))
    if claim.action is not Action.DETECT or claim.protection is not context.latest:
        return claim
    delay = delay_in(sentence, context.tables)
    timed = claim.delay is None and owner_of(delay) is claim.protection and not is_release_delay(delay)
    another_case = sentence.has("when", "until", "but", "even") or needs_in(sentence.tokens)
    if not claim.switches and (timed or (goes_on and not another_case)) and not _says(sentence, "release"):
        claim = replace(claim, switches=switches_in(sentence))
    return replace(claim, delay=delay) if timed else claim


def read_behaviour(sentences: Iterable[Sentence], tables: Tables, sections: Sequence[Section] = ()) -> list[Claim]:
    """Every claim of behaviour, repeats included."""
    section_at = {place: section for section in sections for place in section.places}
    context = Context(tables)
    claims: list[Claim] = []
    normal: list[Claim] = []
    for sentence in sentences:
        if sentence.title:
            _read_title(context, sentence)
        if sentence.item:
            context.needs = []
        context.thermistor |= sentence.has("thermistor")
        section = section_at.get(place_of(sentence.evidence))
        normal += normal_claims(tables, sentence) if section and section.is_normal else ()
        if sentence.has("unexpired"):
            continue  # What ends before its delay is over never began.
        if sentence.kinds.isdisjoint(_BEHAVING) and not sentence.has(*_BEHAVING_MARKS):
            context.adjacent = context.release_denied = False
            if claims and not sentence.kinds.isdisjoint(_COMPLETING):
                claims[-1] = _completed(claims[-1], context, sentence)
            continue
        found = list(comparisons(sentence, tables)) if sentence.kinds & _COMPARING else []
        if (guarded := guard_claims(context, sentence, found, section.protection if section else None)) is not None:
            claims += guarded
            continue
        if claims and not found:
            claims[-1] = _completed(claims[-1], context, sentence)
        detected = [*detections(context, sentence, found), *power_down(sentence, found)] if found else []
        if detected:
            context.latest, context.listing_releases = detected[-1].protection, False
        before = len(claims)
        claims += [*releases(context, sentence, found), *_held_off(sentence, found), *_zero_volt(sentence, found)]
        claims += detected
        context.adjacent, context.release_denied = len(claims) > before, denies_release(sentence)
        if sentence.has("cases") and _says(sentence, "release"):
            context.listing_releases = True
            context.latest = next(iter(named_in(sentence)), context.latest)
        context.needs = needs_in(sentence.tokens) or context.needs
    return claims + normal
