"""The checks of heat: a load well under the trip current can still cook the FETs, or trip them by temperature."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ...schema.conditions import ROOM, rating_conditions, temperature_text
from ...schema.model import Parameter, ParameterSet, Section
from ...schema.ratings import is_kind, ratings
from ..requirement.profile import Fets
from ..words import Words
from .circuit import Pack
from .figures import Figure, Outcome, Result, Side, amount, extreme, judge

_WARMING = 1.0  # Seconds. Small packages on a board take longer, so a peak is never taken too lightly.
_OVER_TYPICAL = 2.0  # Printed maxima lie up to about 1.5 times over the typical resistance.
_PAIRS = ("dual", "common_drain")


def _steady_in_air(rows: Sequence[Parameter]) -> list[Parameter]:
    rated = ((row, rating_conditions(row)) for row in rows if row.has_value)
    return [row for row, conditions in rated if not (conditions.cooled or conditions.duration)]


def _ambient(row: Parameter) -> float:
    return rating_conditions(row).temperature[1]


def _largest(row: Parameter) -> float:
    return max(value for value in row.values if value is not None)


@dataclass(frozen=True)
class _Die:
    """The package in which the FETs lie. `loss` is what it dissipates at the worst."""

    part: ParameterSet
    loss: Figure
    ambient: float
    words: Words

    def _rated(self, rows: Sequence[Parameter], side: Side, unit: str) -> Figure | None:
        """A rating is one figure, whichever column it stands in."""
        if not rows:
            return None
        row = (min if side is Side.LOW else max)(rows, key=_largest)
        if row.needs_review:
            return Figure(unit=unit, gaps=(self.words("gap.unreviewed"),), rows=(row,))
        return Figure(value=_largest(row), unit=unit, rows=(row,))

    @property
    def hottest_junction(self) -> Figure | None:
        rows = [row for row in ratings(self.part, "junction_temperature") if row.has_value]
        return self._rated(rows, Side.HIGH, "degC")

    @property
    def hottest_ambient(self) -> Figure | None:
        rows = (row for row in self.part.parameters if row.section is not Section.ELECTRICAL and row.max is not None)
        return self._rated([row for row in rows if is_kind(row, "operating_temperature")], Side.LOW, "degC")

    @property
    def _power_rating(self) -> Figure | None:
        """Of the ratings for the coolest ambient that is printed, the lowest."""
        rows = _steady_in_air(ratings(self.part, "power_dissipation"))
        coolest = min(map(_ambient, rows), default=None)
        return self._rated([row for row in rows if _ambient(row) == coolest], Side.LOW, "W")

    @property
    def allowed_loss(self) -> Figure | None:
        """The power rating, derated in a straight line to nothing at the junction's limit."""
        rating, limit = self._power_rating, self.hottest_junction
        if rating is None or rating.value is None or self.ambient <= (at := _ambient(rating.rows[0])):
            return rating
        # The junction may be at least as hot as the air around it.
        limit, gaps = (limit, ()) if limit else (self.hottest_ambient, (self.words("gap.no_junction"),))
        if limit is None or limit.value is None or limit.value <= at:
            return replace(rating, gaps=gaps or (self.words("gap.unreviewed"),))
        value = rating.value * max(limit.value - self.ambient, 0) / (limit.value - at)
        if gaps and (self.loss.value or 0) > value:
            return replace(rating, gaps=gaps)
        temperatures = {"at": temperature_text((at, at)), "wanted": temperature_text((self.ambient, self.ambient))}
        basis = self.words("basis.derated", rating=rating.text, **temperatures)
        return Figure(value=value, unit="W", basis=basis, rows=rating.rows + limit.rows)

    @property
    def _thermal_resistance(self) -> Figure | None:
        """As printed; else that which the power rating implies."""
        rows = [row for row in self.part.parameters if is_kind(row, "junction_to_ambient")]
        if printed := self._rated(_steady_in_air(rows), Side.HIGH, "degC/W"):
            return printed
        rating, limit = self._power_rating, self.hottest_junction
        if not (rating and rating.value and limit and limit.value):
            return None
        rise = limit.value - _ambient(rating.rows[0])
        return Figure(value=rise / rating.value, unit="degC/W", rows=rating.rows + limit.rows)

    @property
    def junction(self) -> Figure | None:
        """How hot it gets."""
        if (thermal := self._thermal_resistance) is None:
            return None
        known = self.loss.value is not None and thermal.value is not None
        ambient = amount(self.ambient, "degC")
        return replace(
            self.loss,
            value=self.ambient + (self.loss.value or 0) * (thermal.value or 0) if known else None,
            unit="degC",
            basis=self.words("basis.rise", ambient=ambient, power=self.loss.text, thermal=thermal.text),
            gaps=self.loss.gaps + thermal.gaps,
            rows=self.loss.rows + thermal.rows,
        )

    def checks(self) -> Iterator[tuple[str, Result]]:
        if allowed := self.allowed_loss:
            yield "fet_dissipation", judge(self.loss, Side.HIGH, allowed, "dissipates", self.words, touch=True)
        junction, limit = self.junction, self.hottest_junction
        if junction and limit:
            yield "fet_junction", judge(junction, Side.HIGH, limit, "junction", self.words, touch=True)


def _lasting_current(pack: Pack) -> float | None:
    """The steady current that heats as much as the worst of the charge, the load, and the load with its peak."""
    use = pack.use
    steady = max(use.load_current or 0.0, use.charge_current or 0.0)
    extra = max((use.peak_current or 0.0) ** 2 - steady**2, 0.0) * -math.expm1(-(use.peak_duration or 0.0) / _WARMING)
    return math.sqrt(steady**2 + extra) or None


def _loss(current: float, ohms: Figure, words: Words) -> Figure:
    value = None if ohms.value is None else current**2 * ohms.value
    return replace(ohms, value=value, unit="W", basis=words("basis.loss", current=amount(current, "A"), ohms=ohms.text))


def _overtemperature(pack: Pack, die: _Die) -> Result:
    """A trip that is only typical still lies above the range in which the chip is guaranteed to work."""
    words, trip = pack.words, extreme(pack.rows("overtemperature_detect"), Side.LOW, "degC", pack.words)
    if (junction := die.junction) is None:
        return Result(Outcome.UNKNOWN, words("gap.no_cooling"))
    result = judge(junction, Side.HIGH, trip, "overheats", words)
    if result.outcome is Outcome.UNKNOWN and (floor := die.hottest_ambient):
        sure = judge(junction, Side.HIGH, replace(floor, basis=words("basis.operates")), "overheats", words, touch=True)
        return sure if sure.outcome is Outcome.PASS else result
    return result


def _with_own(pack: Pack, current: float, ambient: float, ohms: Figure) -> list[tuple[str, Result]]:
    die = _Die(pack.part.parameter_set, _loss(current, ohms, pack.words), ambient, pack.words)
    checks = list(die.checks()) or [("fet_dissipation", Result(Outcome.UNKNOWN, pack.words("gap.no_cooling")))]
    return checks + ([("overtemperature", _overtemperature(pack, die))] if pack.rows("overtemperature_detect") else [])


def _built_in(pack: Pack, current: float, ambient: float) -> list[tuple[str, Result]]:
    """Many makers print only a typical resistance. A load that would do at twice that is light enough."""
    words = pack.words
    ohms = pack.own_resistance(Side.HIGH) or Figure(unit="ohm", gaps=(words("gap.no_own_resistance"),))
    if ohms.value and ohms.gaps:
        doubled = replace(ohms, value=_OVER_TYPICAL * ohms.value, gaps=())
        checks = _with_own(pack, current, ambient, doubled)
        if all(result.outcome is Outcome.PASS for _, result in checks):
            return [(check, replace(r, message=words("said.doubled", result=r.message))) for check, r in checks]
    return _with_own(pack, current, ambient, ohms)


def _external(pack: Pack, fet: ParameterSet, current: float, ambient: float) -> Iterator[tuple[str, Result]]:
    """A FET without any rating of power has only that of its current, which has a check of its own."""
    words, both = pack.words, pack.fet_resistance(fet, Side.HIGH)
    in_one = fet.attribute("arrangement") in _PAIRS or any(is_kind(row, "fet_pair") for row in both.fet_rows)
    parallel = pack.use.fets_in_parallel
    ohms = replace(both, value=both.value and both.value * parallel / (1 if in_one else 2), rows=(), fet_rows=())
    die = _Die(fet, replace(_loss(current / parallel, ohms, words), rows=both.fet_rows), ambient, words)
    checks = list(die.checks())
    if not checks and ratings(fet, "power_dissipation"):
        checks = [("fet_dissipation", Result(Outcome.UNKNOWN, words("gap.no_cooling")))]
    yield from ((check, replace(result, rows=(), fet_rows=result.rows)) for check, result in checks)


def heating(pack: Pack) -> Iterator[tuple[str, Result]]:
    """The FETs, built in or named, at the highest ambient."""
    ambient = (pack.use.temperature or ROOM)[1]
    if (current := _lasting_current(pack)) is None:
        return
    if pack.fet:
        yield from _external(pack, pack.fet, current, ambient)
    elif pack.part.fets is Fets.BUILT_IN:
        yield from _built_in(pack, current, ambient)
