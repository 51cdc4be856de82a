"""Rules that hold the numbers of the prose against the tables."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations

from ...schema.claims import DISCHARGE_CURRENTS, STEPS_KEY, Action, Claim, Protection, Reference
from ...schema.model import BOUNDS, Origin, Parameter, ParameterSet, Section
from ...schema.units import format_value
from ..finding import Severity
from .fets import in_series, is_of_one_fet, rows_of
from .problem import Phrases, Problem, is_sound, places, sound_row

# The text may give these for a load, a mounting or a version of the part that is not the row's.
_CIRCUMSTANTIAL = (
    "dropout_voltage", "forward_voltage", "saturation_voltage", "current_gain", "ripple_rejection",
    "power_dissipation", "output_current", "output_voltage",
)  # fmt: skip
_RANGES = ("input_voltage",)


def close(one: float, other: float, unit: str | None) -> bool:
    """Equal but for rounding. Thresholds in volts are held tighter: 4.28 V is not 4.3 V."""
    return math.isclose(one, other, rel_tol=0.001 if unit == "V" else 0.015, abs_tol=1e-15)


def stated_text(stated: Reference, say: Phrases) -> str:
    """`3 µA typical`, `4 V to 4.5 V` or `±50 mV`."""
    if stated.value is None:
        return f"±{format_value(stated.tolerance, stated.unit)}"
    text = format_value(stated.value, stated.unit)
    if stated.up_to is not None:
        text = say("row.span", low=text, high=format_value(stated.up_to, stated.unit))
    return say(f"stated.{stated.bound}", value=text) if stated.bound else text


def statements(parameter_set: ParameterSet) -> dict[str, list[tuple[Claim, Reference]]]:
    """The numbers that the prose states, by key."""
    found: dict[str, list[tuple[Claim, Reference]]] = {}
    for claim in parameter_set.claims:
        for stated in (claim.stated, claim.threshold, claim.delay):
            if stated and stated.key and (stated.value is not None or stated.tolerance is not None):
                found.setdefault(stated.key, []).append((claim, stated))
    return found


def _within(low: float | None, value: float, high: float | None, unit: str | None) -> bool:
    above = low is None or value >= low or close(value, low, unit)
    return above and (high is None or value <= high or close(value, high, unit))


def _agrees(stated: Reference, row: Parameter) -> bool:
    """Whether the row bears the statement out, or has nothing to hold against it. Signs are left to `sign_lost`."""
    if stated.value is None:
        if row.min is None or row.max is None or stated.bound == "typ" or row.origin is Origin.DERIVED:
            return True
        return _within(None, (row.max - row.min) / 2, stated.tolerance, None)
    if stated.up_to is not None:
        if row.origin is Origin.DERIVED and not row.typ:
            return True  # No hysteresis is an option beside the range.
        low, high = sorted((abs(stated.value), abs(stated.up_to)))
        return row.typ is None or _within(0 if stated.value * stated.up_to < 0 else low, abs(row.typ), high, row.unit)
    value = -stated.value if stated.value * (row.typ or row.max or row.min or 0) < 0 else stated.value
    bounds = [getattr(row, stated.bound)] if stated.bound else list(row.values)
    if any(bound is not None and close(value, bound, row.unit) for bound in bounds):
        return True
    if row.unit == "V" and None not in row.values and close(value, row.typ or 0.0, row.unit):
        return True  # "Below 2.9 V" names a threshold, not its limit.
    if row.section is Section.ABSOLUTE_MAXIMUM:
        return abs(value) <= max(abs(bound) for bound in row.values if bound is not None)  # Less is no danger.
    if stated.bound == "max":
        return _within(None, row.max or row.typ or value, value, row.unit)
    if stated.bound == "min":
        return _within(value, row.min or row.typ or value, None, row.unit)
    return row.typ is None and _within(row.min, value, row.max, row.unit)


def _as_pair(row: Parameter) -> Parameter:
    """The text gives the resistance of both FETs, at a gate voltage that it does not name: a span will do."""
    pair = in_series(row)
    return replace(pair, min=pair.min or pair.typ, typ=None)


def _table_text(row: Parameter, say: Phrases) -> str:
    bounds = ("typ",) if row.origin is Origin.DERIVED and row.typ is not None else BOUNDS
    given = ((bound, getattr(row, bound)) for bound in bounds)
    text = say.join(say(f"bound.{b}", value=format_value(value, row.unit)) for b, value in given if value is not None)
    if row.origin is Origin.DERIVED:
        return say("stated.implied", values=text)
    return say("stated.one_fet", values=text) if is_of_one_fet(row) else text


def _form(stated: Reference) -> str:
    return "accuracy" if stated.value is None else "number" if stated.up_to is None else "range"


def _is_comparable(parameter_set: ParameterSet, key: str, rows: Sequence[Parameter]) -> bool:
    """Whether the rows can refute a number in the text. One end of a range cannot."""
    if parameter_set.source.parts[1:] and rows[0].section is Section.ABSOLUTE_MAXIMUM:
        return False  # A family's front page gives the rating of its best member.
    if any(row.scope and row.scope.parts for row in rows):
        return False  # The table has other rows for other parts, and the text may mean one of those.
    if key in _RANGES:
        return any(row.min is not None and row.max is not None for row in rows)
    return key not in _CIRCUMSTANTIAL


def number_contradicts_table(parameter_set: ParameterSet, say: Phrases) -> Iterator[Problem]:
    """The prose gives a number that no row of its key bears out."""
    for key, said in statements(parameter_set).items():
        rows = rows_of(parameter_set, key)
        rows += [_as_pair(row) for row in rows if is_of_one_fet(row)]
        if not rows or not all(map(is_sound, rows)) or not _is_comparable(parameter_set, key, rows):
            continue
        borne_out = [s for _, s in said if s.unit != rows[0].unit or any(_agrees(s, row) for row in rows)]
        # Of several ranges or accuracies, some are for other versions or temperatures: one that fits is enough.
        excused = {_form(s) for s in borne_out} - {"number"}
        if wrong := [(c, s) for c, s in said if s not in borne_out and _form(s) not in excused]:
            values = say.both(dict.fromkeys(stated_text(stated, say) for _, stated in wrong))
            evidence = places(claim for claim, _ in wrong)
            text = say(
                "stated.contradicted", row=say.label(key), values=values, at=say.at(*evidence),
                table=_table_text(rows[0], say), table_at=say.at(rows[0].evidence),
            )  # fmt: skip
            yield Problem(Severity.WARNING, key, text, (*evidence, rows[0].evidence))


def numbers_contradict_each_other(parameter_set: ParameterSet, say: Phrases) -> Iterator[Problem]:
    """The text gives one level or delay two values, where no table settles it. In a family they may be two parts'."""
    for key, said in statements(parameter_set).items():
        if parameter_set.source.parts[1:] or parameter_set.get(key) or not key.endswith(("_voltage", "_delay")):
            continue
        plain = [(c, s) for c, s in said if c.protection and s.value and s.up_to is None and s.bound in (None, "typ")]
        for (one, a), (other, b) in combinations(plain, 2):
            if one.language == other.language and a.unit == b.unit and not close(a.value or 0, b.value or 0, a.unit):
                texts = (format_value(s.value, s.unit) + say.at(c.evidence) for c, s in ((one, a), (other, b)))
                text = say("stated.twice", row=say.label(key), values=say.both(texts))
                yield Problem(Severity.WARNING, key, text, places((one, other)))
                break


def _level_rows(parameter_set: ParameterSet, protections: Sequence[Protection]) -> list[Parameter]:
    """A row for each of these protections that the table knows of."""
    found = (
        next((r for r in parameter_set.parameters if (r.key or "").startswith(f"{p}_")), None) for p in protections
    )
    return [row for row in found if row]


def discharge_steps(parameter_set: ParameterSet) -> list[Parameter]:
    """A row for each level of discharge current that the table has, the short circuit included."""
    return _level_rows(parameter_set, DISCHARGE_CURRENTS)


def steps_contradict_table(parameter_set: ParameterSet, say: Phrases) -> Iterator[Problem]:
    """More overcurrent steps are counted than the table has, even with the charge overcurrent for one."""
    rows = _level_rows(parameter_set, (*DISCHARGE_CURRENTS, Protection.CHARGE_OVERCURRENT))
    counts = [(c, s.value) for c, s in statements(parameter_set).get(STEPS_KEY, ()) if s.bound != "max"]
    wrong = [(claim, count) for claim, count in counts if count and count > len(rows)]
    if wrong and rows:
        said, given = places(claim for claim, _ in wrong), tuple(row.evidence for row in rows)
        text = say("stated.steps", count=wrong[0][1], at=say.at(*said), rows=len(rows), table_at=say.at(*given))
        yield Problem(Severity.WARNING, STEPS_KEY, text, said + given)


def charge_limit_contradicts_table(parameter_set: ParameterSet, say: Phrases) -> Iterator[Problem]:
    """Abnormal charge current, as the text describes it, stops a charge that the table's trip level allows."""
    described = [
        claim
        for claim in parameter_set.claims
        if claim.action is Action.DETECT and claim.threshold and claim.threshold.key == "charger_detect_voltage"
    ]
    keys = ("charger_detect_voltage", "on_resistance", "charge_overcurrent_current")
    level, resistance, trip = (sound_row(parameter_set, key) for key in keys)
    if not (described and level and level.typ and resistance and resistance.typ and trip):
        return
    implied = abs(level.typ / resistance.typ)
    promised = min(abs(value) for value in trip.values if value is not None)
    if implied < promised and not close(implied, promised, "A"):
        text = say(
            "stated.charge", at=say.at(*places(described)), implied=format_value(float(f"{implied:.2g}"), "A"),
            level=format_value(abs(level.typ), "V"), level_at=say.at(level.evidence),
            ohms=format_value(resistance.typ, "ohm"), ohms_at=say.at(resistance.evidence),
            promised=format_value(promised, "A"), table_at=say.at(trip.evidence),
        )  # fmt: skip
        evidence = (*places(described), level.evidence, resistance.evidence, trip.evidence)
        yield Problem(Severity.WARNING, "charge_overcurrent_current", text, evidence)
