"""The ways in which protectors differ that only their text tells.

A trait chooses among behaviours that the model already has. It never sets the side of a threshold on which the
chip acts, nor a number that a table gives, so a text that is wrong about those still fails verification.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..schema.claims import (
    CHARGE_CURRENTS,
    DISCHARGE_CURRENTS,
    Action,
    Claim,
    Fet,
    Needs,
    Protection,
    Quantity,
    threshold_key,
)
from ..schema.model import Origin, Parameter, ParameterSet, Section
from .protections import GUARDS, Signal


@dataclass(frozen=True, slots=True, kw_only=True)
class Traits:
    """None means that the text is silent.

    `release_levels` pairs a current protection with the key of a level at which it ends. `optional` are the functions
    that some versions of the part have and others lack.
    """

    load_releases_overcharge: bool | None = None
    charger_holds_overcharge: bool = False
    charger_cancels_hysteresis: bool | None = None
    recovers_without_charger: bool | None = None
    powers_down: bool | None = None
    wake_voltage: float | None = None
    held_off: frozenset[Protection] = frozenset()
    release_levels: frozenset[tuple[str, str]] = frozenset()
    overcurrent_needs_charger: bool = False
    overcurrent_opens_both: bool = False
    abnormal_charge_delay: str | None = None
    zero_volt_charging: bool | None = None
    optional: frozenset[Protection] = frozenset()
    bounds_of_normal: frozenset[str] = frozenset()
    detects_open_wire: bool = False
    releases_after_own_delay: frozenset[str] = frozenset()


def is_abnormal_charge(claim: Claim) -> bool:
    """Whether the claim is about stopping a charge at the charger detection voltage, under either of its names."""
    renamed = claim.protection is Protection.CHARGE_OVERCURRENT and threshold_key(claim) == "charger_detect_voltage"
    return renamed or claim.protection is Protection.ABNORMAL_CHARGE_CURRENT


def levels_in_text(claims: Sequence[Claim]) -> dict[str, Parameter]:
    """A thermistor's levels are set by the board's resistors, so that often only the text's example gives any."""
    keys = {unit.key(role) for unit in GUARDS if unit.signal is Signal.THERMISTOR for role in ("detect", "release")}
    return {
        level.key: Parameter(
            key=level.key,
            section=Section.ELECTRICAL,
            name="",
            typ=level.value,
            unit="degC",
            origin=Origin.PROSE,
            evidence=claim.evidence,
        )
        for claim in reversed(claims)
        if (level := claim.threshold) and level.key and level.key in keys and level.unit == "degC"
    }


def read_traits(parameter_set: ParameterSet) -> Traits:
    """The traits that a part's claims give it, but for the features that a user has entered."""
    traits = _of_claims(parameter_set.claims)
    entered = {a.name: a.value for a in parameter_set.attributes if a.origin is Origin.OVERRIDE}
    if value := entered.get("overdischarge_recovery"):
        traits = replace(traits, recovers_without_charger=value == "by_itself")
    if value := entered.get("power_down"):
        traits = replace(traits, powers_down=value == "yes", optional=traits.optional - {Protection.POWER_DOWN})
    if value := entered.get("zero_volt_charging"):
        optional = traits.optional - {Protection.ZERO_VOLT_CHARGING}
        traits = replace(traits, zero_volt_charging=value == "allowed", optional=optional)
    if value := entered.get("overcurrent_release"):
        traits = replace(traits, overcurrent_needs_charger=value == "charger")
    if value := entered.get("overcharge_release"):
        traits = replace(traits, charger_holds_overcharge=value == "charger_removed")
    return traits


def _of_claims(claims: Sequence[Claim]) -> Traits:
    def about(protection: Protection, action: Action) -> list[Claim]:
        return [claim for claim in claims if claim.protection is protection and claim.action is action]

    overcharge = about(Protection.OVERCHARGE, Action.RELEASE)
    overdischarge = about(Protection.OVERDISCHARGE, Action.RELEASE)
    overcurrents = [claim for claim in claims if claim.protection in DISCHARGE_CURRENTS]
    powers_down = _has_function(claims, Protection.POWER_DOWN)
    return Traits(
        load_releases_overcharge=_load_releases(overcharge),
        charger_holds_overcharge=any(claim.needs is Needs.NO_CHARGER for claim in overcharge),
        charger_cancels_hysteresis=_charger_cancels_hysteresis(
            overdischarge + about(Protection.ZERO_VOLT_CHARGING, Action.RELEASE)
        ),
        recovers_without_charger=True if powers_down is False else _recovers_alone(overdischarge),
        powers_down=powers_down,
        wake_voltage=_wake_voltage(about(Protection.POWER_DOWN, Action.RELEASE)),
        held_off=frozenset(level for level in DISCHARGE_CURRENTS if about(level, Action.HELD_OFF)),
        release_levels=_release_levels(claims),
        overcurrent_needs_charger=_latches(overcurrents),
        overcurrent_opens_both=any(
            {switch.fet for switch in claim.switches if switch.on is False} == set(Fet)
            for claim in overcurrents
            if claim.action is Action.DETECT
        ),
        abnormal_charge_delay=_abnormal_charge_delay(claims),
        zero_volt_charging=_has_function(claims, Protection.ZERO_VOLT_CHARGING),
        optional=frozenset(p for p in Protection if about(p, Action.PRESENT) and about(p, Action.ABSENT)),
        bounds_of_normal=frozenset(str(claim.protection) for claim in claims if claim.action is Action.NORMAL),
        detects_open_wire=bool(_has_function(claims, Protection.OPEN_WIRE)),
        releases_after_own_delay=frozenset(
            str(claim.protection)
            for claim in claims
            if claim.action is Action.RELEASE and claim.delay and claim.delay.key == f"{claim.protection}_delay"
        ),
    )


def _has_function(claims: Sequence[Claim], protection: Protection) -> bool | None:
    """None also where the text says both, as a family's does of its options."""
    actions = {claim.action for claim in claims if claim.protection is protection}
    if Action.ABSENT in actions:
        return None if Action.PRESENT in actions else False
    return True if actions & {Action.PRESENT, Action.DETECT, Action.RELEASE, Action.PRIORITY} else None


def _load_releases(releases: list[Claim]) -> bool | None:
    with_load = {threshold_key(claim) for claim in releases if claim.needs is Needs.LOAD}
    if any(threshold_key(claim) == "overcharge_detect_voltage" for claim in releases):
        return True
    return with_load != {"overcharge_release_voltage"} if with_load else None


def _charger_cancels_hysteresis(releases: list[Claim]) -> bool | None:
    keys = {threshold_key(claim) for claim in releases}
    if "overdischarge_detect_voltage" in keys:
        return True
    return False if "overdischarge_release_voltage" in keys else None


def _recovers_alone(releases: list[Claim]) -> bool | None:
    needs = {claim.needs for claim in releases}
    if needs & {Needs.NO_CHARGER, Needs.NO_LOAD}:
        return True
    return False if needs == {Needs.CHARGER} else None


def _latches(overcurrents: list[Claim]) -> bool:
    """Whether the text rules out that taking the load away ends an overcurrent."""
    releases = [claim for claim in overcurrents if claim.action is Action.RELEASE]
    return any(claim.only for claim in releases) and all(claim.needs is Needs.CHARGER for claim in releases)


def _release_levels(claims: Sequence[Claim]) -> frozenset[tuple[str, str]]:
    levels = set()
    for claim in claims:
        key = threshold_key(claim)
        if claim.action is Action.RELEASE and key and claim.quantity is not Quantity.VDD_MINUS_VM:
            charging = claim.protection in CHARGE_CURRENTS and key.startswith("charge")
            if charging or (claim.protection in DISCHARGE_CURRENTS and key.startswith(DISCHARGE_CURRENTS)):
                levels.add((str(claim.protection), key))
    return frozenset(levels)


def _wake_voltage(releases: list[Claim]) -> float | None:
    levels = (claim.threshold for claim in releases if claim.quantity is Quantity.VDD_MINUS_VM)
    return next((abs(level.value) for level in levels if level and level.value and level.unit == "V"), None)


def _abnormal_charge_delay(claims: Sequence[Claim]) -> str | None:
    """The key of the delay after which VM below the charger detection level stops a charge, where it does."""
    described = [c for c in claims if is_abnormal_charge(c) and c.action is Action.DETECT]
    keys = (claim.delay.key for claim in described if claim.delay)
    return next(filter(None, keys), "overcharge_delay") if described else None
