"""A worst-case figure, how sure it is, and how it stands against a limit."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cache
from pathlib import Path

from ...schema.conditions import ROOM, Range, covers, temperature_text
from ...schema.model import Parameter
from ...schema.units import format_value
from ...sim.drift import Drift, allowance_for
from ..requirement.hold import Status, status_of
from ..words import Words


@cache
def wording(language: str) -> Words:
    """The sentences of margins and their assumptions."""
    return Words(Path(__file__).with_name("words.toml"), language)


class Outcome(StrEnum):
    """How a check came out, the worst first."""

    FAIL = "fail"
    UNKNOWN = "unknown"
    PASS = "pass"


_OUTCOMES = {Status.MET: Outcome.PASS, Status.SHORT: Outcome.FAIL, Status.UNKNOWN: Outcome.UNKNOWN}


class Side(StrEnum):
    """Which extreme of a value is the worst, by its size."""

    LOW = "min"
    HIGH = "max"


@dataclass(frozen=True, slots=True, kw_only=True)
class Figure:
    """A size at one extreme, or None where there is none to trust. `basis` shows the arithmetic.

    With a `gap` the true extreme is worse than `value` by an unknown amount: it can show a failure, never a pass.
    """

    value: float | None = None
    unit: str = ""
    basis: str = ""
    gaps: tuple[str, ...] = ()
    rows: tuple[Parameter, ...] = ()
    fet_rows: tuple[Parameter, ...] = ()

    @property
    def text(self) -> str:
        """`1.042 A`."""
        return amount(self.value, self.unit)


@dataclass(frozen=True, slots=True)
class Result:
    """A check's answer, with the protector's and the FET's rows that it rests on."""

    outcome: Outcome
    message: str
    worst: float | None = None
    limit: float | None = None
    margin: float | None = None
    unit: str = ""
    rows: tuple[Parameter, ...] = ()
    fet_rows: tuple[Parameter, ...] = ()


def amount(value: float | None, unit: str) -> str:
    """A value to four digits, as far as a datasheet's figures carry."""
    return format_value(None if value is None else float(f"{value:.4g}"), unit)


def worst_of(results: Sequence[Result]) -> Result:
    """The worst outcome, and of those the least margin as a share of its limit, so that units can be ranked."""
    return min(results, key=lambda r: (list(Outcome).index(r.outcome), (r.margin or 0.0) / (r.limit or 1.0)))


def _sizes(row: Parameter, side: Side) -> list[float | None]:
    """The row's sizes from the extreme at `side` inwards. Below zero, the minimum is the larger size."""
    negative = any(value < 0 for value in row.values if value is not None)
    rising = row.values[::-1] if negative else row.values
    return [None if value is None else abs(value) for value in (rising if side is Side.LOW else rising[::-1])]


def extreme(rows: Sequence[Parameter], side: Side, unit: str, words: Words) -> Figure:
    """The worst value that any of `rows` allows: a part may be of any grade, and at any condition that they name."""
    if doubted := [row for row in rows if row.needs_review or (row.has_value and row.unit != unit)]:
        return Figure(unit=unit, gaps=(words("gap.unreviewed"),), rows=tuple(doubted))
    sign = 1 if side is Side.LOW else -1
    found = [
        next((sign * size, inward, index) for inward, size in enumerate(_sizes(row, side)) if size is not None)
        for index, row in enumerate(rows)
        if row.has_value
    ]
    if not found:
        return Figure(unit=unit, gaps=(words("gap.no_number"),), rows=tuple(rows[:1]))
    value, inward, index = min(found)
    bound = (side, "typ", Side.HIGH if side is Side.LOW else Side.LOW)[inward]
    gaps = (words("gap.no_bound", bound=words(f"bound.{side}")),) if inward else ()
    return Figure(value=abs(value), unit=unit, basis=words(f"bound.{bound}"), gaps=gaps, rows=(rows[index],))


def held_over(row: Parameter) -> Range:
    """The temperatures at which a row holds."""
    return row.temperature or ROOM


def over_temperature(
    rows: Sequence[Parameter], wanted: Range | None, side: Side, unit: str, words: Words, drift: Drift
) -> Figure:
    """The extreme in the narrowest printed range that covers `wanted`; without one, in all, widened by the drift."""
    ranges = {held_over(row) for row in rows if row.has_value}
    covering = [r for r in ranges if wanted and covers(r, wanted)]
    if covering:
        chosen = min(covering, key=lambda r: (r[1] - r[0], r))
        return extreme([row for row in rows if held_over(row) == chosen], side, unit, words)
    if wanted is None or not ranges:
        return extreme(rows, side, unit, words)
    # A row for colder or hotter than the product ever gets must not fail it.
    within = [row for row in rows if covers(wanted, held_over(row))]
    figure, allowance = extreme(within or rows, side, unit, words), allowance_for(rows[0].key or "", unit)
    if figure.value is not None and (shift := drift.of(allowance, figure.value)) is not None:
        value = max(0.0, round(figure.value + (shift if side is Side.HIGH else -shift), 12))
        basis = words("basis.drift", basis=figure.basis, drift=amount(shift, unit))
        return replace(figure, value=value, basis=basis)
    widest = temperature_text(max(ranges, key=lambda r: (r[1] - r[0], r)))
    return replace(figure, gaps=(*figure.gaps, words("gap.drift", range=widest, field=f"drift.{allowance}")))


def quotient(volts: Figure, ohms: Figure) -> Figure:
    """The current at which a threshold in volts trips."""
    value = float(f"{volts.value / ohms.value:.12g}") if volts.value is not None and ohms.value else None
    return Figure(
        value=value,
        unit="A",
        basis=f"{volts.text} {volts.basis} ÷ {ohms.text}",
        gaps=volts.gaps + ohms.gaps,
        rows=volts.rows + ohms.rows,
        fet_rows=ohms.fet_rows,
    )


def given(value: float, unit: str) -> Figure:
    """A figure of the application's."""
    return Figure(value=value, unit=unit)


def judge(worst: Figure, side: Side, limit: Figure, sentence: str, words: Words, *, touch: bool = False) -> Result:
    """A low extreme must lie above the limit and a high one below it; with `touch` it may equal it."""
    gaps = tuple(dict.fromkeys(worst.gaps + limit.gaps))
    rows, fet_rows = worst.rows + limit.rows, worst.fet_rows + limit.fet_rows
    if worst.value is None or limit.value is None:
        return Result(Outcome.UNKNOWN, words.join(gaps), None, limit.value, None, worst.unit, rows, fet_rows)
    margin = round(worst.value - limit.value if side is Side.LOW else limit.value - worst.value, 12) + 0.0
    safe = margin > 0 or (touch and margin == 0)
    texts = [words("basis.with", value=f.text, basis=f.basis) if f.basis else f.text for f in (worst, limit)]
    message = words("list.clause").join((words(f"said.{sentence}", worst=texts[0], limit=texts[1]), *gaps))
    outcome = _OUTCOMES[status_of(safe=safe, sure=not gaps)]
    if gaps:
        return Result(outcome, message, None, limit.value, None, worst.unit, rows, fet_rows)
    return Result(outcome, message, worst.value, limit.value, margin, worst.unit, rows, fet_rows)
