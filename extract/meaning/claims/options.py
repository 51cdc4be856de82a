"""What holds for one part, where the text covers a family and its options."""

from collections.abc import Sequence

from ....schema.claims import Action, Claim, Needs, Protection
from ....schema.naming import fold
from .numbers import Statement
from .statements import is_lacking
from .tables import Tables
from .tokens import normalise, tokenise


def _zero_volt_choice(claims: Sequence[Claim], tables: Tables) -> list[Claim]:
    """Where the text describes versions with and without 0 V charging, the part's table says which it is."""
    about = [claim for claim in claims if claim.protection is Protection.ZERO_VOLT_CHARGING]
    without = [claim for claim in about if claim.action in (Action.ABSENT, Action.HELD_OFF)]
    allowing = [claim for claim in about if claim not in without]
    if not without or not allowing:
        return list(claims)
    allowed, inhibited = tables.has("zero_volt_charger_voltage"), tables.has("zero_volt_inhibit_voltage")
    dropped = about if allowed == inhibited else without if allowed else allowing
    return [claim for claim in claims if claim not in dropped]


def _powers_down(tables: Tables) -> bool | None:
    """What the labels of the part's rows say, where they agree."""
    answers = set()
    for label in tables.sleep_labels:
        tokens = tokenise(normalise(label))
        said = [not is_lacking(tokens, index) for index, token in enumerate(tokens) if token.word == "power_down"]
        answers.add(bool(said) and all(said))
    return answers.pop() if len(answers) == 1 else None


def _power_down_choice(claims: Sequence[Claim], tables: Tables) -> list[Claim]:
    """Likewise for power-down, out of which only a charger brings the part. If the table is silent, neither stays."""
    about = [claim for claim in claims if claim.protection is Protection.POWER_DOWN]
    without = [claim for claim in about if claim.action is Action.ABSENT]
    having = [claim for claim in about if claim not in without]
    if not without or not having:
        return list(claims)
    recoveries = (c for c in claims if c.protection is Protection.OVERDISCHARGE and c.action is Action.RELEASE)
    without += [claim for claim in recoveries if claim.needs is not Needs.CHARGER]
    dropped = {True: without, False: having, None: without + having}[_powers_down(tables)]
    return [claim for claim in claims if claim not in dropped]


def settle_options(claims: Sequence[Claim], tables: Tables) -> list[Claim]:
    """`claims` without what is said of other versions of the part."""
    return _power_down_choice(_zero_volt_choice(claims, tables), tables)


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
