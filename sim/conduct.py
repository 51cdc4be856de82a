"""How a protector behaves where no number tells, in terms that can be held against another part's."""

from collections.abc import Sequence
from typing import NamedTuple

from ..schema.claims import CHARGE_CURRENTS, DISCHARGE_CURRENTS, Action, Claim, Needs, Protection, threshold_key
from ..schema.evidence import Evidence
from ..schema.model import ParameterSet

OPTIONAL = "optional"
_WAYS = {
    Needs.NO_LOAD: "load_removed",
    Needs.NO_CHARGER: "charger_removed",
    Needs.CHARGER: "charger",
    Needs.LOAD: "load",
}


class Stated(NamedTuple):
    """One behaviour, and where the datasheet gives it. The value is `optional` where it gives both answers."""

    value: str
    evidence: Evidence


def conduct(parameter_set: ParameterSet) -> dict[str, Stated]:
    """The behaviours that the datasheet states. Those on which it is silent are left out."""

    def releases(*protections: Protection) -> list[Claim]:
        return [c for c in parameter_set.claims if c.action is Action.RELEASE and c.protection in protections]

    power_down = _function(parameter_set.claims, Protection.POWER_DOWN, "yes", "no")
    found = {
        "zero_volt_charging": _zero_volt(parameter_set),
        "power_down": power_down,
        "overdischarge_recovery": _recovery(releases(Protection.OVERDISCHARGE), power_down),
        "overcharge_release": _overcharge_release(releases(Protection.OVERCHARGE)),
        "overcurrent_release": _ways(releases(*DISCHARGE_CURRENTS)),
        "charge_overcurrent_release": _ways(releases(*CHARGE_CURRENTS)),
    }
    return {name: stated for name, stated in found.items() if stated}


def _function(claims: Sequence[Claim], protection: Protection, having: str, lacking: str) -> Stated | None:
    about = [claim for claim in claims if claim.protection is protection]
    denied = [claim for claim in about if claim.action in (Action.ABSENT, Action.HELD_OFF)]
    given = [claim for claim in about if claim.action in (Action.PRESENT, Action.DETECT, Action.PRIORITY)]
    if denied:
        return Stated(OPTIONAL if given else lacking, denied[0].evidence)
    given = given or [claim for claim in about if claim.action is Action.RELEASE]
    return Stated(having, given[0].evidence) if given else None


def _zero_volt(parameter_set: ParameterSet) -> Stated | None:
    """The text's word; where it has none or both, the table's row."""
    said = _function(parameter_set.claims, Protection.ZERO_VOLT_CHARGING, "allowed", "inhibited")
    keys = {"allowed": "zero_volt_charger_voltage", "inhibited": "zero_volt_inhibit_voltage"}
    rows = [Stated(value, row.evidence) for value, key in keys.items() if (row := parameter_set.get(key))]
    if not rows or (said and said.value != OPTIONAL):
        return said
    return rows[0]._replace(value=OPTIONAL) if rows[1:] else rows[0]


def _recovery(releases: Sequence[Claim], power_down: Stated | None) -> Stated | None:
    """A charger always helps, so what matters is whether the part can do without one."""
    alone = [claim for claim in releases if claim.needs in (Needs.NO_CHARGER, Needs.NO_LOAD)]
    charged = [claim for claim in releases if claim.needs is Needs.CHARGER]
    only = [claim for claim in charged if claim.only]
    plain = [claim for claim in releases if claim.needs is None and claim.threshold and not claim.provided]
    sleeps = power_down.value if power_down else None
    if alone:
        return Stated(OPTIONAL if only else "by_itself", alone[0].evidence)
    if only or (charged and sleeps != OPTIONAL and (sleeps == "yes" or not plain)):
        return Stated("charger", (only or charged)[0].evidence)
    if power_down and sleeps == OPTIONAL:
        return power_down
    if plain and (sleeps == "no" or not (sleeps or charged)):
        return Stated("by_itself", plain[0].evidence)
    return None


def _overcharge_release(releases: Sequence[Claim]) -> Stated | None:
    """The least that it takes, once the cell is below the release level."""
    at_release = [claim for claim in releases if threshold_key(claim) != "overcharge_detect_voltage"]
    for needs, value in ((Needs.NO_CHARGER, "charger_removed"), (None, "by_itself"), (Needs.CHARGER, "by_itself")):
        if claim := next((claim for claim in at_release if claim.needs is needs), None):
            return Stated(value, claim.evidence)
    by_load = [claim for claim in at_release if claim.needs is Needs.LOAD and claim.threshold is None]
    return Stated("load", by_load[0].evidence) if by_load and len(by_load) == len(releases) else None


def _ways(releases: Sequence[Claim]) -> Stated | None:
    said = [claim for claim in releases if claim.needs]
    ways = [name for needs, name in _WAYS.items() if any(claim.needs is needs for claim in said)]
    return Stated("_or_".join(ways), said[0].evidence) if said else None
