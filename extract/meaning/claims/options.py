"""What holds for one part, where the text covers a family and its options."""

from collections.abc import Iterable, Iterator, Sequence

from ....schema.claims import Action, Claim, Needs, Protection
from ....schema.evidence import NOWHERE
from ....schema.fields import Language
from ....schema.model import Attribute, Origin
from ....schema.naming import fold
from .functions import said_of
from .numbers import Statement
from .tables import Tables
from .tokens import normalise, tokenise

_HAS_OR_LACKS = (Action.PRESENT, Action.ABSENT)
# What an attribute's value claims: the protection, the action and what must be connected.
_CLAIMED = {
    ("zero_volt_charging", "allowed"): (Protection.ZERO_VOLT_CHARGING, Action.PRESENT, None),
    ("zero_volt_charging", "inhibited"): (Protection.ZERO_VOLT_CHARGING, Action.ABSENT, None),
    ("power_down", "yes"): (Protection.POWER_DOWN, Action.PRESENT, None),
    ("power_down", "no"): (Protection.POWER_DOWN, Action.ABSENT, None),
    ("overdischarge_recovery", "by_itself"): (Protection.OVERDISCHARGE, Action.RELEASE, Needs.NO_CHARGER),
    ("overdischarge_recovery", "charger"): (Protection.OVERDISCHARGE, Action.RELEASE, Needs.CHARGER),
}


def listed_claims(attributes: Sequence[Attribute], language: Language) -> Iterator[Claim]:
    """What a product list says of a part's behaviour, as claims that can be verified like those of the text."""
    for attribute in attributes:
        if claimed := _CLAIMED.get((attribute.name, attribute.value)):
            protection, action, needs = claimed
            yield Claim(
                protection=protection, action=action, needs=needs, only=needs is Needs.CHARGER, language=language,
                evidence=attribute.evidence or NOWHERE,
            )  # fmt: skip


def is_hint(attribute: Attribute) -> bool:
    """Whether it is what a feature's rules make of a description that is read more closely as claims."""
    return attribute.origin is Origin.PROSE and any(attribute.name == name for name, _ in _CLAIMED)


def unanswered(hints: Iterable[Claim], claims: Sequence[Claim]) -> list[Claim]:
    """The hints on which the claims are silent."""
    answered = {c.protection for c in claims if c.needs or c.protection is Protection.ZERO_VOLT_CHARGING}
    if any(claim.protection is Protection.POWER_DOWN for claim in claims):
        answered.add(Protection.OVERDISCHARGE)
    return [hint for hint in hints if hint.protection not in answered]


def _zero_volt_choice(claims: Sequence[Claim], tables: Tables) -> list[Claim]:
    """Where the text describes versions with and without 0 V charging, the part's table says which it is.

    If it does not, all that stays is that both exist.
    """
    about = [claim for claim in claims if claim.protection is Protection.ZERO_VOLT_CHARGING]
    without = [claim for claim in about if claim.action in (Action.ABSENT, Action.HELD_OFF)]
    allowing = [claim for claim in about if claim not in without]
    if not without or not allowing:
        return list(claims)
    allowed, inhibited = tables.has("zero_volt_charger_voltage"), tables.has("zero_volt_inhibit_voltage")
    if allowed == inhibited:
        return [claim for claim in claims if claim not in about or claim.action in _HAS_OR_LACKS]
    dropped = without if allowed else allowing
    return [claim for claim in claims if claim not in dropped]


def _powers_down(tables: Tables) -> bool | None:
    """What the labels of the part's rows say, where they agree."""
    answers = set()
    for label in tables.sleep_labels:
        tokens = tokenise(text := normalise(label))
        said = [False not in said_of(text, tokens, i) for i, token in enumerate(tokens) if token.word == "power_down"]
        answers.add(bool(said) and all(said))
    return answers.pop() if len(answers) == 1 else None


def _power_down_choice(claims: Sequence[Claim], powers_down: bool | None) -> list[Claim]:
    """Likewise for power-down, out of which only a charger brings the part."""
    about = [claim for claim in claims if claim.protection is Protection.POWER_DOWN]
    without = [claim for claim in about if claim.action is Action.ABSENT]
    having = [claim for claim in about if claim not in without]
    if not without or not having:
        return list(claims)
    recoveries = [c for c in claims if c.protection is Protection.OVERDISCHARGE and c.action is Action.RELEASE]
    without += [claim for claim in recoveries if claim.needs is not Needs.CHARGER]
    having += [claim for claim in recoveries if claim.only]
    either = [claim for claim in without + having if claim.action not in _HAS_OR_LACKS]
    dropped = {True: without, False: having, None: either}[powers_down]
    return [claim for claim in claims if claim not in dropped]


def _overruled(claim: Claim, answer: Claim) -> bool:
    """Whether the claim is about the version that the part's own row says it is not."""
    if claim.protection is not answer.protection:
        return False
    if answer.action is Action.RELEASE:
        return claim.action is Action.RELEASE and (claim.needs is not Needs.CHARGER if answer.only else claim.only)
    return (claim.action in (Action.ABSENT, Action.HELD_OFF)) != (answer.action is Action.ABSENT)


def settle_options(claims: Sequence[Claim], tables: Tables) -> list[Claim]:
    """`claims` without what is said of other versions of the part."""
    answers = tables.answers
    stated = [answer.action is Action.PRESENT for answer in answers if answer.protection is Protection.POWER_DOWN]
    claims = _power_down_choice(claims, stated[0] if stated else _powers_down(tables))
    claims = [claim for claim in claims if not any(_overruled(claim, answer) for answer in answers)]
    said = {(claim.protection, claim.action, claim.needs) for claim in claims}
    return _zero_volt_choice([*claims, *(a for a in answers if (a.protection, a.action, a.needs) not in said)], tables)


def _named_parts(word: str, family: Sequence[str]) -> list[str]:
    """The parts that `word` names: the one that it spells, or else those whose numbers it begins."""
    exact = [part for part in family if fold(part) == fold(word)]
    return exact or [part for part in family if fold(part).startswith(fold(word))]


def for_part(statements: Sequence[Statement], part: str, family: Sequence[str]) -> list[Claim]:
    """In "1 A (600 mA for XY100S)", XY100S has the second number and every other part the first."""
    own: list[Claim] = []
    general: list[Claim] = []
    for statement in statements:
        if statement.only_for is None:
            general.append(statement.claim)
        elif part in _named_parts(statement.only_for, family or (part,)):
            own.append(statement.claim)
    replaced = {(claim.stated.key, claim.evidence) for claim in own if claim.stated}
    return own + [c for c in general if not (c.stated and (c.stated.key, c.evidence) in replaced)]
