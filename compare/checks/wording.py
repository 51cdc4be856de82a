"""Rules about the prose itself: its symbols, its directions, and its two languages."""

import re
from collections.abc import Iterator, Sequence

from ...schema.claims import (
    STEPS_KEY,
    Action,
    Claim,
    Protection,
    Quantity,
    Reference,
    sound_direction,
    symbol_id,
    symbol_ids,
)
from ...schema.model import Origin, Parameter, ParameterSet
from ...schema.units import format_value
from ..finding import Severity
from .numbers import close, discharge_steps, stated_text, statements
from .problem import Phrases, Problem, places

_SWITCHING = (Action.DETECT, Action.RELEASE)
_LOW_SIDE_CELLS = 2  # Protectors for up to this many cells sense in the negative lead.
# The sense pin's voltage at these levels is the table's current through the built-in FET.
_GIVEN_AS_CURRENT = ("discharge_overcurrent_voltage", "discharge_overcurrent2_voltage", "charge_overcurrent_voltage")


def _symbols(row: Parameter) -> frozenset[str]:
    """Where a table has no column for symbols, they stand in the names. A footnote's mark may lead: 2*VCU."""
    return symbol_ids((row.symbol or "").replace("*", ",") or ",".join(re.findall(r"\w+", row.name, re.ASCII)))


def _is_given(parameter_set: ParameterSet, reference: Reference) -> bool:
    wanted = symbol_id(reference.symbol or "")
    if reference.in_table or any(wanted in _symbols(row) for row in parameter_set.parameters):
        return True
    key = reference.key or ""
    if key in _GIVEN_AS_CURRENT and parameter_set.get(key.replace("_voltage", "_current")):
        return True
    row = parameter_set.get(key)
    # Two numbers for it give it no more than none does.
    stated = len({said.value for _, said in statements(parameter_set).get(key, ()) if said.value is not None}) == 1
    return (row.origin is not Origin.TABLE or not row.symbol) if row else stated


def undefined_symbol(parameter_set: ParameterSet, say: Phrases) -> Iterator[Problem]:
    """No table has a symbol of the text. Information only where it may be another row's."""
    undefined: dict[str, list[tuple[Claim, Reference]]] = {}
    for claim in parameter_set.claims:
        used = claim.stated if claim.action is Action.MENTIONS else None
        if used and used.symbol and not _is_given(parameter_set, used):
            undefined.setdefault(symbol_id(used.symbol), []).append((claim, used))
    for uses in undefined.values():
        reference, evidence = uses[0][1], places(claim for claim, _ in uses)
        row = parameter_set.get(reference.key) if reference.key else None
        named = say.label(reference.key) if reference.key else ""
        meaning = say("prose.probably", symbol=row.symbol) if row else named
        remarks, symbol = (
            say("list.clause").join(filter(None, (meaning, say.place(evidence[0])))),
            reference.symbol or "",
        )
        text = say("prose.remarked", symbol=symbol, remarks=remarks) if remarks else symbol
        # A family sets such values in its option table, under names that need not be the symbols.
        by_option = reference.key is not None and bool(parameter_set.source.parts[1:])
        yield Problem(Severity.INFO if row else Severity.WARNING, symbol, text, evidence, unsure=by_option)


def _name(protection: Protection | None, say: Phrases) -> str:
    return say.get(f"protection.{protection}") or (protection or "").replace("_", " ")


def _level(reference: Reference | None, say: Phrases) -> str:
    if reference is None:
        return say("prose.its_threshold")
    if reference.symbol or reference.key:
        return reference.symbol or say("prose.the", row=say.label(reference.key or ""))
    return format_value(reference.value, reference.unit)


def _condition(claim: Claim, say: Phrases) -> str:
    return say(
        "prose.condition",
        quantity=say.get(f"quantity.{claim.quantity}") or claim.quantity,
        direction=say(f"direction.{claim.direction}"),
        level=_level(claim.threshold, say),
        at=say.at(claim.evidence),
    )


def _verb(claim: Claim, say: Phrases) -> str:
    return say(f"action.{claim.action}")


def _switching(parameter_set: ParameterSet) -> list[Claim]:
    return [
        claim for claim in parameter_set.claims if claim.action in _SWITCHING and claim.direction and claim.quantity
    ]


def _first_of_each_action(claims: Sequence[Claim]) -> list[Claim]:
    return [claim for action in _SWITCHING if (claim := next((c for c in claims if c.action is action), None))]


def _may_sense_high_side(parameter_set: ParameterSet, claim: Claim) -> bool:
    """In a stack's positive lead the sense pin falls in a fault; its level is then given from the top cell down."""
    row = parameter_set.get(claim.threshold.key or "") if claim.threshold else None
    stack = max(parameter_set.cells, default=1) > _LOW_SIDE_CELLS
    return stack and claim.quantity is Quantity.VM_VOLTAGE and (row is None or row.expressions is not None)


def inverted_condition(parameter_set: ParameterSet, say: Phrases) -> Iterator[Problem]:
    """A protection is said to start or end on the wrong side of its threshold."""
    claims = _switching(parameter_set)
    inverted: dict[Protection | None, list[Claim]] = {}
    for claim in claims:
        if sound_direction(claim) not in (None, claim.direction) and not _may_sense_high_side(parameter_set, claim):
            inverted.setdefault(claim.protection, []).append(claim)
    for protection, wrong in inverted.items():
        languages = {claim.language for claim in wrong}
        bilingual = {c.language for c in claims} > languages
        only = say("prose.only", language=say(f"language.{wrong[0].language}")) if bilingual else ""
        same = [c for c in claims if c.protection is protection and c.language in languages]
        shown, faults = _first_of_each_action([*wrong, *same]), _first_of_each_action(wrong)
        told = say.both(say("prose.when", action=_verb(c, say), condition=_condition(c, say)) for c in shown)
        sides = ((_verb(claim, say), say(f"direction.{sound_direction(claim)}")) for claim in faults)
        right = say.both(say("prose.side", action=verb, direction=side) for verb, side in sides)
        text = say("prose.inverted", only=only, protection=_name(protection, say), told=told, right=right)
        # "Lower than" a negative level may have been meant by its size.
        by_size = all(c.protection is Protection.ABNORMAL_CHARGE_CURRENT and c.action is Action.RELEASE for c in wrong)
        text = say("prose.by_size", text=text) if by_size else text
        other_level = by_size and len({_level(claim.threshold, say) for claim in shown}) > 1
        severity = Severity.INFO if other_level else Severity.WARNING if by_size else Severity.ERROR
        yield Problem(severity, protection or "", text, places((*wrong, *shown)))


def _differ(one: Reference | None, other: Reference | None) -> bool:
    if one is None or other is None:
        return False
    if one.value is not None and other.value is not None:
        return not close(abs(one.value), abs(other.value), one.unit)
    return bool(one.key and other.key and one.key != other.key)


def _pairs(claims: Sequence[Claim]) -> Iterator[tuple[Claim, Claim]]:
    """The Chinese and the English of one behaviour, where each language says it exactly once."""
    alike: dict[object, list[Claim]] = {}
    for claim in claims:
        alike.setdefault((claim.protection, claim.action, claim.quantity, claim.needs), []).append(claim)
    for group in alike.values():
        chinese, english = ([c for c in group if c.language == language] for language in ("zh", "en"))
        if len(chinese) == len(english):
            matched = [(zh, en) for zh in chinese for en in english if not _differ(zh.threshold, en.threshold)]
            yield from matched if len(chinese) > 1 else zip(chinese, english, strict=True)


def behaviour_translation(parameter_set: ParameterSet, say: Phrases) -> Iterator[Problem]:
    """The two languages give a protection different directions, thresholds or delays."""
    for zh, en in _pairs(_switching(parameter_set)):
        if zh.direction is not en.direction or _differ(zh.threshold, en.threshold):
            chinese, english = _condition(zh, say), _condition(en, say)
        elif _differ(zh.delay, en.delay):
            chinese, english = (say("prose.after", level=_level(c.delay, say), at=say.at(c.evidence)) for c in (zh, en))
        else:
            continue
        name = _name(zh.protection, say)
        text = say("prose.behaviours", protection=name, action=_verb(zh, say), chinese=chinese, english=english)
        yield Problem(Severity.WARNING, zh.protection or "", text, places((zh, en)))


def _unmatched(said: Sequence[tuple[Claim, Reference]], language: str) -> tuple[Claim, Reference] | None:
    """A number that only this language states."""
    others = [stated for claim, stated in said if claim.language != language]
    return next(((c, s) for c, s in said if c.language == language and all(_differ(s, o) for o in others)), None)


def number_translation(parameter_set: ParameterSet, say: Phrases) -> Iterator[Problem]:
    """Each language has a number for one key that the other lacks."""
    for key, said in statements(parameter_set).items():
        typical = [(c, s) for c, s in said if s.value is not None and s.up_to is None and s.bound in (None, "typ")]
        zh, en = _unmatched(typical, "zh"), _unmatched(typical, "en")
        if zh and en:
            chinese, english = (stated_text(stated, say) + say.at(claim.evidence) for claim, stated in (zh, en))
            what = say("prose.steps") if key == STEPS_KEY else say("prose.the", row=say.label(key))
            text = say("prose.numbers", what=what, chinese=chinese, english=english)
            if key == STEPS_KEY:
                text = say("prose.table_steps", text=text, count=len(discharge_steps(parameter_set)))
            yield Problem(Severity.WARNING, key, text, places((zh[0], en[0])))
