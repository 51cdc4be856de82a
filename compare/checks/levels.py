"""Rules that hold one row against another: windows, ratings and heat."""

from collections.abc import Iterator

from ...schema.claims import symbol_id
from ...schema.model import Origin, Parameter, ParameterSet, Section
from ...schema.ratings import highest_rating, ratings
from ...schema.units import format_value
from ..finding import Severity
from .fets import ONE_FET, in_series
from .problem import Phrases, Problem, is_sound, sound_row, subject_of

ROOM_TEMPERATURE = 25

# The level that must stay lower, the one that must stay higher, and the hysteresis that may tie them together.
_WINDOWS = (
    ("overcharge_release_voltage", "overcharge_detect_voltage", "overcharge_hysteresis_voltage"),
    ("overdischarge_detect_voltage", "overdischarge_release_voltage", "overdischarge_hysteresis_voltage"),
    ("overtemperature_release", "overtemperature_detect", "overtemperature_hysteresis"),
    ("overdischarge_release_voltage", "overcharge_release_voltage", ""),
    *(
        (f"{low}_{unit}", f"{high}_{unit}", "")
        for unit in ("voltage", "current")
        for low, high in (
            ("discharge_overcurrent", "discharge_overcurrent2"),
            ("discharge_overcurrent2", "short_circuit"),
            ("discharge_overcurrent", "short_circuit"),
        )
    ),
)
# A threshold, and the kind of rating that it must be reached within.
_RATED_LEVELS = (
    ("overtemperature_detect", "junction_temperature"),
    ("overcharge_detect_voltage", "supply_voltage"),
    ("short_circuit_voltage", "sense_voltage"),
    ("discharge_overcurrent_current", "continuous_current"),
    ("charge_overcurrent_current", "continuous_current"),
)


def _numbers(row: Parameter) -> list[float]:
    return [value for value in row.values if value is not None]


def _nominal(row: Parameter) -> float:
    """The typical value, or else the lowest that the row gives."""
    return min(_numbers(row), key=abs) if row.typ is None else row.typ


def _tied(parameter_set: ParameterSet, hysteresis_key: str) -> bool:
    """A stated hysteresis makes the release follow its detection, so their tolerances do not add up."""
    hysteresis = parameter_set.get(hysteresis_key) if hysteresis_key else None
    return hysteresis is not None and hysteresis.origin is not Origin.DERIVED


def windows_overlap(parameter_set: ParameterSet, say: Phrases) -> Iterator[Problem]:
    """Two levels that must keep their order can change places. Equal typical values are a design, not a fault."""
    for low_key, high_key, hysteresis_key in _WINDOWS:
        low, high = sound_row(parameter_set, low_key), sound_row(parameter_set, high_key)
        if low is None or high is None or (low.typ is not None and low.typ == high.typ):
            continue
        subject = low_key if "release" in low_key else high_key
        if low.typ is not None and high.typ is not None and low.typ > high.typ:
            value, place = format_value(high.typ, high.unit), say.at(high.evidence)
            text = say("level.crossed", low=say.said(low, low.typ), row=say.name(high), value=value, at=place)
            yield Problem(Severity.ERROR, subject, text, (low.evidence, high.evidence))
        elif max(_numbers(low)) > min(_numbers(high)) and not _tied(parameter_set, hysteresis_key):
            highest, lowest = say.said(low, max(_numbers(low)), "may_be"), say.said(high, min(_numbers(high)), "may_be")
            text = say("level.overlap", low=highest, high=lowest)
            yield Problem(Severity.WARNING, subject, text, (low.evidence, high.evidence))


def _beyond(say: Phrases, severity: Severity, row: Parameter, said: str, rated: tuple[float, Parameter]) -> Problem:
    limit, rating = rated
    value, place = format_value(limit, rating.unit), say.at(rating.evidence)
    text = say("level.beyond", said=said, value=value, row=say.name(rating), at=place)
    return Problem(severity, subject_of(row), text, (row.evidence, rating.evidence))


def threshold_beyond_rating(parameter_set: ParameterSet, say: Phrases) -> Iterator[Problem]:
    """The part is overstressed before it protects itself: typically, or (information) at its worst."""
    for key, kind in _RATED_LEVELS:
        row, rated = sound_row(parameter_set, key), highest_rating(parameter_set, kind)
        if row is None or rated is None or not is_sound(rated[1]):
            continue
        if _nominal(row) > rated[0]:
            yield _beyond(say, Severity.WARNING, row, say.said(row, _nominal(row)), rated)
        elif row.max is not None and row.max > rated[0]:
            yield _beyond(say, Severity.INFO, row, say.said(row, row.max, "may_be"), rated)


def range_beyond_rating(parameter_set: ParameterSet, say: Phrases) -> Iterator[Problem]:
    """A recommended condition reaches past the absolute maximum of the same name and symbol."""

    def identity(row: Parameter) -> tuple[str, str | None]:
        return symbol_id(row.symbol) if row.symbol else row.name.lower(), row.unit

    rated: dict[tuple[str, str | None], list[Parameter]] = {}
    for row in parameter_set.parameters:
        if row.section is Section.ABSOLUTE_MAXIMUM:
            rated.setdefault(identity(row), []).append(row)
    for row in parameter_set.parameters:
        namesakes = rated.get(identity(row), []) if row.section is Section.RECOMMENDED else []
        if len(namesakes) == 1 and is_sound(row) and is_sound(rating := namesakes[0]):
            if row.max is not None and rating.max is not None and row.max > rating.max > 0:
                yield _beyond(say, Severity.WARNING, row, say.said(row, row.max, "up_to"), (rating.max, rating))
            elif row.min is not None and rating.min is not None and row.min < rating.min:
                yield _beyond(say, Severity.WARNING, row, say.said(row, row.min, "down_to"), (rating.min, rating))


def _allowed_power(parameter_set: ParameterSet, say: Phrases) -> tuple[float, str, tuple[Parameter, ...]] | None:
    """The power rating, or else the power that takes the junction from room temperature to its rating."""
    if rated := highest_rating(parameter_set, "power_dissipation"):
        return rated[0], say("level.rated_power", power=_watts(rated[0]), at=say.at(rated[1].evidence)), (rated[1],)
    junction = highest_rating(parameter_set, "junction_temperature")
    paths = [row for row in ratings(parameter_set, "junction_to_ambient") if row.has_value and _nominal(row) > 0]
    if junction is None or not paths:
        return None
    path = min(paths, key=_nominal)
    power = (junction[0] - ROOM_TEMPERATURE) / _nominal(path)
    text = say(
        "level.allowed_power", power=_watts(power), room=ROOM_TEMPERATURE,
        path=format_value(_nominal(path), path.unit), path_at=say.at(path.evidence),
        junction=format_value(junction[0], "degC"), junction_at=say.at(junction[1].evidence),
    )  # fmt: skip
    return power, text, (path, junction[1])


def _watts(power: float) -> str:
    return format_value(float(f"{power:.3g}"), "W")


def dissipation_exceeded(parameter_set: ParameterSet, say: Phrases) -> Iterator[Problem]:
    """A current just short of the typical trip level heats the built-in FET beyond what the package takes."""
    resistance = sound_row(parameter_set, "on_resistance") or sound_row(parameter_set, ONE_FET)
    keys = ("discharge_overcurrent_current", "charge_overcurrent_current")
    trips = [row for key in keys if (row := sound_row(parameter_set, key))]
    if resistance is None or not trips or (allowed := _allowed_power(parameter_set, say)) is None:
        return
    trip = max(trips, key=lambda row: abs(_nominal(row)))
    current, ohms = abs(_nominal(trip)), _nominal(in_series(resistance))
    limit, limit_text, rows = allowed
    if (power := current * current * ohms) > limit * (1 + 1e-9) and all(map(is_sound, rows)):
        text = say(
            "level.heat", power=_watts(power), limit=limit_text,
            current=format_value(current, "A"), current_at=say.at(trip.evidence),
            ohms=format_value(ohms, "ohm"), ohms_at=say.at(resistance.evidence),
        )  # fmt: skip
        yield Problem(Severity.WARNING, subject_of(trip), text, tuple(r.evidence for r in (trip, resistance, *rows)))
