"""What the text has set up before a sentence, and what the readers of behaviour share."""

from dataclasses import dataclass, field, replace

from ....schema.claims import (
    CHARGE_CURRENTS,
    DISCHARGE_CURRENTS,
    TOO_COLD,
    TOO_HOT,
    Action,
    Claim,
    Condition,
    Fet,
    Needs,
    Protection,
    Quantity,
    Reference,
    sound_direction,
)
from .sentences import Sentence
from .tables import Tables
from .tokens import Kind

PROTECTIONS = frozenset(Protection)
CELL_PROTECTIONS = (Protection.OVERCHARGE, Protection.OVERDISCHARGE)
WATCHED: dict[Protection, tuple[Quantity, ...]] = {
    **dict.fromkeys((*CELL_PROTECTIONS, Protection.ZERO_VOLT_CHARGING), (Quantity.CELL_VOLTAGE,)),
    **dict.fromkeys(DISCHARGE_CURRENTS, (Quantity.VM_VOLTAGE, Quantity.DISCHARGE_CURRENT, Quantity.VDD_MINUS_VM)),
    **dict.fromkeys(CHARGE_CURRENTS, (Quantity.VM_VOLTAGE, Quantity.CHARGE_CURRENT)),
    Protection.POWER_DOWN: (Quantity.VM_VOLTAGE, Quantity.VDD_MINUS_VM),
    **dict.fromkeys((*TOO_HOT, *TOO_COLD), (Quantity.TEMPERATURE,)),
    **dict.fromkeys((Protection.OPEN_WIRE, Protection.BALANCING), (Quantity.CELL_VOLTAGE,)),
}
_FAMILIES = (DISCHARGE_CURRENTS, CHARGE_CURRENTS, (Protection.OVERDISCHARGE, Protection.POWER_DOWN))


@dataclass(slots=True)
class Context:
    """The protection of the last title and the last one detected, and what was last said to be connected.

    `adjacent` is set where the sentence before made a claim, `release_denied` where it said what ends nothing, and
    `thermistor` once the text has named one.
    """

    tables: Tables
    section: Protection | None = None
    latest: Protection | None = None
    listing_releases: bool = False
    adjacent: bool = False
    release_denied: bool = False
    thermistor: bool = False
    needs: list[Needs] = field(default_factory=list)

    @property
    def subject(self) -> Protection | None:
        """The protection that "this state" means."""
        return self.section if related(self.section, self.latest) else self.latest or self.section


def related(one: Protection | None, other: Protection | None) -> bool:
    """Whether datasheets describe the two under one title."""
    return one is other or any(one in family and other in family for family in _FAMILIES)


def named_in(sentence: Sentence, start: int = 0) -> list[Protection]:
    """The protections that the sentence names from `start` on, other than in the names of values."""
    topics = (token.word for token in sentence.tokens if token.kind is Kind.TOPIC and token.start >= start)
    return [Protection(topic) for topic in topics if topic in PROTECTIONS]


def owner_of(reference: Reference | None) -> Protection | None:
    """The protection whose level or delay this is."""
    key = reference.key if reference else None
    if key == "charger_detect_voltage":
        return Protection.ABNORMAL_CHARGE_CURRENT
    return next((protection for protection in PROTECTIONS if key.startswith(f"{protection}_")), None) if key else None


def claim_of(sentence: Sentence, protection: Protection, action: Action, condition: Condition | None = None) -> Claim:
    """The sentence's claim. Where it only says "reaches", the side is the one that makes sense."""
    claim = Claim(protection=protection, action=action, language=sentence.language, evidence=sentence.evidence)
    if condition is None:
        return claim
    claim = replace(claim, quantity=condition.quantity, threshold=condition.threshold)
    return replace(claim, direction=condition.direction or sound_direction(claim))


def is_crossed(claim: Claim) -> bool:
    """Whether the claim switches only the FET that its protection has nothing to do with."""
    fets = {switch.fet for switch in claim.switches if switch.fet and switch.on == (claim.action is Action.RELEASE)}
    return fets == {Fet.DISCHARGE if claim.protection in (Protection.OVERCHARGE, *CHARGE_CURRENTS) else Fet.CHARGE}


def is_reversed(claim: Claim) -> bool:
    """Whether the claim is the wrong way round. One that is needs better evidence: it will be reported."""
    return sound_direction(claim) not in (None, claim.direction)
