"""The checks of the FETs: they are driven, and they bear what the protector lets through."""

import math
from collections.abc import Iterator
from dataclasses import replace

from ...schema.conditions import AT_ROOM, ROOM, Conditions, rating_conditions, temperature_text
from ...schema.device_classes import value_label
from ...schema.model import ParameterSet
from ...schema.ratings import highest_rating
from ...sim.fets import MOSFET, resistances_by_gate
from ..checks.fets import rows_of
from ..requirement.entry import Bound, Level
from ..requirement.hold import Ground, Requirement, Status, hold
from ..requirement.profile import Profile
from .circuit import Pack, of_fet
from .figures import Figure, Outcome, Result, Side, amount, extreme, judge, worst_of
from .protector import absent, delay, level

_SURE_HEAT = 1.5  # A FET at its continuous rating is this hot. A user's larger factor is caution, not a promise.


def _rating(pack: Pack, fet: ParameterSet, key: str, unit: str, conditions: Conditions = AT_ROOM) -> Figure:
    """What the FET is sure to bear under these conditions, by the judge that compares parts."""
    part = Profile(fet.part, fet)
    found = hold(Requirement(topic=key, bound=Bound.AT_LEAST, level=Level(0.0), conditions=conditions), part)
    if found.entry is None:
        return Figure(unit=unit, gaps=(pack.words(f"gap.no_{'pulsed' if part.rule(key).pulsed else 'rating'}"),))
    rows = (found.entry.parameter,)
    if found.status is Status.MET and rows[0].unit == unit:
        return Figure(value=found.value, unit=unit, fet_rows=rows)
    if rows[0].needs_review or found.value is None or rows[0].unit != unit:
        return Figure(
            unit=unit, gaps=(pack.words("gap.unreviewed" if rows[0].has_value else "gap.no_number"),), fet_rows=rows
        )
    gap = (
        pack.words("gap.brief_rating")
        if found.ground is Ground.OTHER_CONDITIONS
        else pack.words("gap.no_bound", bound=pack.words("bound.min"))
    )
    return Figure(value=found.value, unit=unit, gaps=(gap,), fet_rows=rows)


def _polarity(pack: Pack, fet: ParameterSet) -> Iterator[tuple[str, Result]]:
    """The wrong type is turned on by a fault, and off in normal use."""
    words, driven = pack.words, pack.driven_type
    rated = [value for row in rows_of(fet, "drain_source_voltage") for value in row.values if value is not None]
    given = "p_channel" if rated and max(rated) < 0 else fet.attribute("polarity") or "n_channel"
    if driven is None:
        yield "fet_polarity", Result(Outcome.UNKNOWN, words("gap.fet_type", part=pack.part.parameter_set.part))
    elif given != driven:
        ours, theirs = (value_label(MOSFET, "polarity", value, words.language) for value in (driven, given))
        yield "fet_polarity", Result(Outcome.FAIL, words("said.polarity", driven=ours, given=theirs))


def _gate_drive(pack: Pack, fet: ParameterSet) -> Result:
    """Below its lowest specified gate voltage a FET may still do; below its threshold it may not conduct at all."""
    words, drive = pack.words, pack.emptiest
    threshold = of_fet(extreme(rows_of(fet, "gate_threshold_voltage"), Side.HIGH, "V", words))
    conducts = judge(drive, Side.LOW, threshold, "threshold", words)
    if conducts.outcome is Outcome.FAIL:
        return conducts
    if not (by_gate := resistances_by_gate(fet)):
        return Result(Outcome.UNKNOWN, words("gap.no_resistance", fet=fet.part))
    lowest = Figure(value=min(by_gate), unit="V", fet_rows=tuple(by_gate[min(by_gate)]))
    specified = judge(drive, Side.LOW, lowest, "drive", words, touch=True)
    return replace(specified, outcome=Outcome.UNKNOWN) if specified.outcome is Outcome.FAIL else specified


def _continuous_current(pack: Pack, fet: ParameterSet) -> Figure:
    """The rating at the product's highest temperature: as printed for that or hotter, else derated towards Tj."""
    words, rated = pack.words, [rating_conditions(row) for row in rows_of(fet, "drain_current")]
    wanted = max(pack.use.temperature[1], ROOM[1]) if pack.use.temperature else ROOM[1]
    rated = [conditions for conditions in rated if not conditions.duration] or rated
    rated = [conditions for conditions in rated if not conditions.cooled] or rated
    printed = {conditions.temperature[1] for conditions in rated}
    chosen = min((t for t in printed if t >= wanted), default=max(printed, default=wanted))
    figure = _rating(pack, fet, "drain_current", "A", Conditions((chosen, chosen), any(c.cooled for c in rated)))
    if figure.value is None:
        return figure
    value, basis = figure.value, temperature_text((chosen, chosen))
    if chosen < wanted:
        junction = highest_rating(fet, "junction_temperature")
        if junction is None or junction[1].needs_review or junction[0] <= chosen:
            return replace(figure, gaps=(words("gap.temperature", range=basis),))
        value *= math.sqrt(max(junction[0] - wanted, 0) / (junction[0] - chosen))
        basis = words("basis.derated", rating=figure.text, at=basis, wanted=temperature_text((wanted, wanted)))
        figure = replace(figure, fet_rows=(*figure.fet_rows, junction[1]))
    parallel = pack.use.fets_in_parallel
    return replace(figure, value=value * parallel, basis=basis + (f" × {parallel}" if parallel > 1 else ""))


def _with_delay(pack: Pack, result: Result, protection: str) -> Result:
    longest = delay(pack, protection, Side.HIGH)
    if longest.value is None or longest.gaps or result.outcome is Outcome.UNKNOWN:
        return result
    message = pack.words("said.lasting", result=result.message, delay=longest.text)
    return replace(result, message=message, rows=result.rows + longest.rows)


def _overload(pack: Pack, fet: ParameterSet) -> Result:
    """A current just short of the highest trip level is not cut off, so the continuous rating should cover it.

    Across the FETs it cannot last: they warm, and the trip level falls by the factor for heat. It is then enough that
    the continuous rating covers the warm level, and the pulsed rating the cold one.
    """
    words, trip = pack.words, level(pack, "discharge_overcurrent", Side.HIGH)
    if trip is None:
        return absent(pack, "discharge_overcurrent", guards=True)
    continuous = _continuous_current(pack, fet)
    result = judge(trip, Side.HIGH, continuous, "carries", words, touch=True)
    if result.outcome is Outcome.FAIL and trip.value and trip.fet_rows:
        factor = min(pack.use.heat_factor, _SURE_HEAT)
        warm = replace(trip, value=trip.value / factor, basis=words("basis.warm", basis=trip.basis, factor=factor))
        lasting = judge(warm, Side.HIGH, continuous, "carries", words, touch=True)
        brief = judge(trip, Side.HIGH, _pulsed_current(pack, fet), "cold", words, touch=True)
        message = words("list.clause").join((lasting.message, brief.message))
        result = replace(worst_of([lasting, brief]), message=message, fet_rows=lasting.fet_rows + brief.fet_rows)
    return _with_delay(pack, result, "discharge_overcurrent")


def _pulsed_current(pack: Pack, fet: ParameterSet) -> Figure:
    rating = _rating(pack, fet, "pulsed_drain_current", "A")
    return replace(rating, value=rating.value and rating.value * pack.use.fets_in_parallel)


def _short(pack: Pack, fet: ParameterSet, cell_resistance: float) -> Result:
    """A dead short draws what the cells' own resistance and the FETs' allow."""
    volts, switches = pack.fullest, pack.fet_resistance(fet, Side.LOW)
    ohms = switches.value and switches.value + cell_resistance * pack.use.cells + (pack.use.sense_resistance or 0.0)
    current = Figure(
        value=volts.value / ohms if volts.value and ohms else None,
        unit="A",
        basis=f"{volts.text} ÷ {amount(ohms, 'ohm')}",
        gaps=volts.gaps + switches.gaps,
        rows=volts.rows,
        fet_rows=switches.fet_rows,
    )
    rating = _pulsed_current(pack, fet)
    return _with_delay(pack, judge(current, Side.HIGH, rating, "shorted", pack.words, touch=True), "short_circuit")


def for_the_fets(pack: Pack) -> Iterator[tuple[str, Result]]:
    """Nothing where no FET is named."""
    if (fet := pack.fet) is None:
        return
    yield from _polarity(pack, fet)
    yield "fet_gate_drive", _gate_drive(pack, fet)
    blocks, gate = (_rating(pack, fet, key, "V") for key in ("drain_source_voltage", "gate_source_voltage"))
    yield "fet_drain_voltage", judge(pack.highest_voltage, Side.HIGH, blocks, "sees", pack.words, touch=True)
    yield "fet_gate_voltage", judge(pack.highest_drive, Side.HIGH, gate, "sees", pack.words, touch=True)
    yield "fet_current", _overload(pack, fet)
    if pack.use.cell_resistance is not None:
        yield "fet_short_circuit", _short(pack, fet, pack.use.cell_resistance)
