"""The checks of the protector: it stays on in normal use, and it protects the cell."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ...schema.claims import Action, Protection
from ...schema.conditions import covers, temperature_text
from ...schema.model import Section
from ...schema.ratings import is_kind
from ..requirement.profile import Presence, claimed
from .circuit import Pack
from .figures import Figure, Outcome, Result, Side, given, held_over, judge, worst_of

_DISCHARGE_LEVELS = ("discharge_overcurrent", "discharge_overcurrent2", "short_circuit")


def level(pack: Pack, protection: str, side: Side) -> Figure | None:
    """Where a protection trips, in volts on a cell or in amperes. None where no table gives it."""
    keys = pack.part.rules.protections[protection].thresholds
    if not any(map(pack.rows, keys)):
        return None
    return pack.trip_current(keys[0], keys[1], side) if keys[1:] else pack.value(keys[0], side, "V")


def delay(pack: Pack, protection: str, side: Side) -> Figure:
    """How long a protection waits."""
    key = pack.part.rules.protections[protection].delay or ""
    return pack.value(key, side, "s") if pack.rows(key) else Figure(unit="s", gaps=(pack.words("gap.no_delay"),))


def absent(pack: Pack, protection: str, *, guards: bool) -> Result:
    """The answer without a threshold. `guards`: something relies on the protection, so its absence is a failure."""
    words = pack.words
    label = words(f"protection.{protection}")
    if pack.part.protections[protection] is Presence.DESCRIBED or pack.part.parameter_set.source.unread:
        return Result(Outcome.UNKNOWN, words("gap.described", protection=label))
    harmless = Outcome.UNKNOWN if pack.part.rules.protections[protection].essential else Outcome.PASS
    return Result(Outcome.FAIL if guards else harmless, words("gap.missing", protection=label))


def _trips(pack: Pack, figure: Figure, side: Side, need: float, *, guards: bool) -> Result:
    return judge(figure, side, given(need, figure.unit), "trips", pack.words, touch=guards)


def _threshold(pack: Pack, protection: str, side: Side, need: float, *, guards: bool) -> Result:
    figure = level(pack, protection, side)
    return _trips(pack, figure, side, need, guards=guards) if figure else absent(pack, protection, guards=guards)


def _charge_current(pack: Pack, side: Side, need: float, *, guards: bool) -> Result:
    """Some chips also stop a charge when VM falls to the charger detection voltage, by their text."""
    tabled = _threshold(pack, "charge_overcurrent", side, need, guards=guards)
    described = Protection.ABNORMAL_CHARGE_CURRENT in claimed(pack.part.parameter_set, Action.DETECT)
    if not (described and pack.rows("charger_detect_voltage")):
        return tabled
    abnormal = _trips(pack, pack.trip_current("charger_detect_voltage", None, side), side, need, guards=guards)
    abnormal = replace(abnormal, message=pack.words("said.abnormal", result=abnormal.message))
    if pack.part.protections["charge_overcurrent"] is not Presence.SPECIFIED:
        return abnormal
    return tabled if guards else worst_of([tabled, abnormal])


def _load(pack: Pack, current: float, duration: float | None) -> Result:
    """A load passes a level if it stays below it, or is over before the level's shortest delay."""
    results: list[Result] = []
    for protection in _DISCHARGE_LEVELS:
        if results and pack.part.protections[protection] is Presence.NONE:
            continue
        result = _threshold(pack, protection, Side.LOW, current, guards=False)
        if results and result.outcome is Outcome.UNKNOWN and _stays_below(results):
            continue
        if duration is not None and result.outcome is not Outcome.PASS:
            timed = judge(delay(pack, protection, Side.LOW), Side.LOW, given(duration, "s"), "waits", pack.words)
            result = _outlasted(result, timed, pack.words("list.clause"))
        name = pack.words(f"protection.{protection}")
        results.append(replace(result, message=pack.words("said.level", protection=name, result=result.message)))
    return worst_of(results)


def _stays_below(lower_levels: Sequence[Result]) -> bool:
    """A load that cannot reach a lower level cannot reach a higher one whose limits are not given."""
    return any(result.outcome is Outcome.PASS and result.unit == "A" for result in lower_levels)


def _outlasted(reached: Result, timed: Result, separator: str) -> Result:
    decisive = reached if timed.outcome is Outcome.FAIL else timed
    message = separator.join((reached.message, timed.message))
    return replace(decisive, message=message, rows=reached.rows + timed.rows, fet_rows=reached.fet_rows)


def _temperature(pack: Pack, wanted: tuple[float, float]) -> Result:
    """The product's temperatures lie within every operating range that the protector states."""
    words = pack.words
    rows = [
        row
        for row in pack.part.parameter_set.parameters
        if row.section is not Section.ELECTRICAL and is_kind(row, "operating_temperature")
    ]
    ranges = [(row.min, row.max) for row in rows if row.min is not None and row.max is not None]
    if not ranges:  # A chip works wherever its thresholds are guaranteed.
        rows = [row for row in pack.rows("overcharge_detect_voltage") if covers(held_over(row), wanted)][:1]
        ranges = list(map(held_over, rows))
    if not ranges or any(row.needs_review for row in rows):
        return Result(Outcome.UNKNOWN, words("gap.unreviewed" if ranges else "gap.no_number"), rows=tuple(rows))
    low, high = max(low for low, _ in ranges), min(high for _, high in ranges)
    margin, worst, limit = min((wanted[0] - low, wanted[0], low), (high - wanted[1], wanted[1], high))
    message = words("said.temperature", worst=temperature_text(wanted), limit=temperature_text((low, high)))
    return Result(Outcome.PASS if margin >= 0 else Outcome.FAIL, message, worst, limit, margin, "degC", tuple(rows))


def in_normal_use(pack: Pack) -> Iterator[tuple[str, Result]]:
    """Nothing that the product does may trip the protector."""
    use = pack.use
    if use.charger_voltage is not None:
        highest = (use.charger_voltage + use.charger_tolerance) / use.cells
        yield "charger_voltage", _threshold(pack, "overcharge", Side.LOW, highest, guards=False)
    if use.charge_current is not None:
        yield "charge_current", _charge_current(pack, Side.LOW, use.charge_current, guards=False)
    if use.load_current is not None:
        yield "load_current", _load(pack, use.load_current, None)
    if use.peak_current is not None:
        yield "peak_load", _load(pack, use.peak_current, use.peak_duration)
    if use.cutoff_voltage is not None:
        lowest = use.cutoff_voltage / use.cells
        yield "cutoff_voltage", _threshold(pack, "overdischarge", Side.HIGH, lowest, guards=False)
    if use.temperature is not None:
        yield "temperature", _temperature(pack, use.temperature)


def for_the_cell(pack: Pack) -> Iterator[tuple[str, Result]]:
    """The protector trips before any limit of the cell is passed."""
    use = pack.use
    for check, protection, side, limit in (
        ("cell_max_voltage", "overcharge", Side.HIGH, use.cell_max_voltage),
        ("cell_min_voltage", "overdischarge", Side.LOW, use.cell_min_voltage),
        ("cell_discharge_current", "discharge_overcurrent", Side.HIGH, use.cell_max_discharge_current),
    ):
        if limit is not None:
            yield check, _threshold(pack, protection, side, limit, guards=True)
    if use.cell_max_charge_current is not None:
        yield "cell_charge_current", _charge_current(pack, Side.HIGH, use.cell_max_charge_current, guards=True)
