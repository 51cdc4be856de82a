"""Thresholds in volts across the FETs as currents, worked out as the margins do, so that a report has one value."""

from dataclasses import replace

from ...schema.conditions import ROOM
from ...schema.model import Origin, Parameter, ParameterSet
from ..checks.fets import in_series
from ..requirement.profile import Fets, Profile
from .application import Application
from .circuit import Pack, typical_resistance
from .figures import Side, wording


def _typical_ohms(pack: Pack) -> float | None:
    own = pack.own_resistance(Side.LOW)
    if pack.use.sense_resistance or pack.fet or own is None:
        return pack.use.sense_resistance or (
            typical_resistance(pack.fet, pack.use) if pack.fet else pack.use.fet_resistance
        )
    return next((in_series(row).typ for row in own.rows if not row.needs_review), None)


def _current(pack: Pack, volts_key: str, amperes_key: str, ohms: float) -> Parameter:
    """Over the product's temperatures where the limits cover them, else at 25 °C."""
    volts = pack.part.first[volts_key]
    for use in (pack.use, replace(pack.use, min_temperature=ROOM[0], max_temperature=ROOM[1])):
        ends = [replace(pack, use=use).trip_current(volts_key, None, side) for side in Side]
        if not any(end.gaps for end in ends):
            break
    low, high = (None if end.gaps or end.value is None else float(f"{end.value:.4g}") for end in ends)
    typical = float(f"{abs(volts.typ) / ohms:.4g}") if volts.typ and volts.unit == "V" else None
    return replace(
        volts, key=amperes_key, min=low, typ=typical, max=high, unit="A", origin=Origin.DERIVED, expressions=None,
        temperature=None if use.temperature == ROOM else use.temperature, derived_from=(volts_key,), printed=None,
    )  # fmt: skip


def with_trip_currents(part: Profile, use: Application, fet: ParameterSet | None) -> Profile:
    """The part, with the current of each threshold that it gives only in volts, where the resistance is known."""
    keys = [(volts, amperes) for volts, amperes in part.current_keys.items() if volts in part.first]
    pack = Pack(part, use, None if part.fets is Fets.BUILT_IN else fet, wording("en"))
    if not keys or not (ohms := _typical_ohms(pack)):
        return part
    currents = ((_current(pack, volts, amperes, ohms), ohms) for volts, amperes in keys if amperes not in part.first)
    return replace(part, worked_out=tuple(currents))
