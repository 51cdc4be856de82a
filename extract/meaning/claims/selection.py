"""From all that the text says to its distinct claims: no repeats, and no passing remarks."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace

from ....schema.claims import Action, Claim, Direction, Needs, Protection, Quantity, symbol_id
from .context import is_crossed, is_reversed
from .tables import Tables


def _sense(claim: Claim) -> Direction | None:
    """The direction in terms of the sense pin, so that claims about a current and about its voltage compare."""
    reversed_scale = claim.quantity in (Quantity.CHARGE_CURRENT, Quantity.VDD_MINUS_VM)
    return claim.direction.opposite if claim.direction and reversed_scale else claim.direction


def _gist(claim: Claim) -> Hashable:
    """Claims with one gist say the same."""
    head = (claim.protection, claim.action, claim.language)
    if claim.stated and claim.action is Action.MENTIONS:
        return head, symbol_id(claim.stated.symbol or "")
    if claim.stated:
        return claim.language, replace(claim.stated, symbol=None, in_table=False, bound=claim.stated.bound or "typ")
    if claim.action is Action.DETECT:
        return head, _sense(claim), is_crossed(claim)
    return (
        head,
        _sense(claim),
        claim.needs,
        _level(claim),
        claim.provided and claim.provided.direction,
        is_crossed(claim),
    )


def _testability(claim: Claim, tables: Tables) -> tuple[bool, ...]:
    threshold = claim.threshold
    has_level = threshold is not None and (tables.has(threshold.key) or threshold.value is not None)
    return claim.delay is not None, has_level, claim.only, bool(claim.switches)


def _level(claim: Claim) -> str | None:
    return claim.threshold.key if claim.threshold else None


def _is_aside(claim: Claim, others: Sequence[Claim], earlier: Sequence[Claim]) -> bool:
    """Whether a fuller claim of its kind covers this one. A passing remark is more easily misread than a definition."""
    if claim.action is Action.DETECT:
        return claim.delay is None and any(other.delay or other in earlier for other in others)
    if claim.threshold is None:
        fuller = (other for other in others if other.threshold and other.needs is claim.needs)
        return any(other.only >= claim.only and (other.delay or not claim.delay) for other in fuller)
    same_level = [other for other in others if _level(other) == _level(claim) and other.quantity is claim.quantity]
    if is_reversed(claim):
        return any(o in earlier and not is_reversed(o) and claim.needs in (None, o.needs) for o in same_level)
    if claim.provided is None and any(o.needs is claim.needs and o.provided and not is_reversed(o) for o in same_level):
        return True
    return claim.needs is None and "detect" in (_level(claim) or "") and any(other.needs for other in same_level)


def _with_proviso(claim: Claim, others: Sequence[Claim]) -> Claim:
    """A note that overcharge holds until the charger is taken away qualifies the release by voltage."""
    held = any(other.threshold is None and other.needs is Needs.NO_CHARGER for other in others)
    if held and claim.protection is Protection.OVERCHARGE and claim.threshold and claim.needs is None:
        return replace(claim, needs=Needs.NO_CHARGER)
    return claim


def _without_asides(claims: Sequence[Claim]) -> list[Claim]:
    """Of the claims about one protection, action and language."""
    claims = [_with_proviso(claim, claims) for claim in claims]
    return [c for i, c in enumerate(claims) if not _is_aside(c, [*claims[:i], *claims[i + 1 :]], claims[:i])]


def distinct(claims: Iterable[Claim], tables: Tables) -> list[Claim]:
    """Of the claims that say the same, the first of those that the tables let us test best."""
    best: dict[Hashable, Claim] = {}
    for claim in claims:
        gist = _gist(claim)
        if gist not in best or _testability(claim, tables) > _testability(best[gist], tables):
            best[gist] = claim
    kinds: dict[Hashable, list[Claim]] = {}
    for claim in best.values():
        kinds.setdefault((claim.protection, claim.action, claim.language), []).append(claim)
    switching = (Action.DETECT, Action.RELEASE)
    return [c for kind in kinds.values() for c in (_without_asides(kind) if kind[0].action in switching else kind)]
