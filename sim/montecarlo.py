"""What share of chips trips in a scenario, over the table's tolerances."""

import math
import random
import re
from collections import Counter
from collections.abc import Callable, Container
from dataclasses import dataclass
from enum import StrEnum
from statistics import NormalDist, median

from ..schema.errors import ChipxError
from ..schema.model import ParameterSet
from .assumptions import chip_assumptions
from .engine import run
from .limits import CELL_KEYS, Corner, Limits
from .scenario import Scenario
from .sensitivity import turning_points
from .simulation import design_for, scenario_assumptions

_DECISIVE = re.compile(r".*_delay$|.*charge_detect_voltage|.*overcurrent|short_circuit")
_SIGMAS = 3.0
_NORMAL = NormalDist()
_TAIL = _NORMAL.cdf(-_SIGMAS)


class Distribution(StrEnum):
    """How values are spread between a table's limits. No datasheet says."""

    NORMAL = "normal"
    UNIFORM = "uniform"


@dataclass(frozen=True, slots=True, kw_only=True)
class MonteCarlo:
    """`causes` counts the chips by the protection that acts first; `first_trip` is its earliest, median, latest time.

    `without_spread` names the thresholds and delays that lack a limit, so that real chips vary more than these.
    `turns_on` says at which resistance the answer changes, where that of the FETs was only assumed.
    """

    part: str
    runs: int
    seed: int
    distribution: Distribution
    tripped: int
    causes: dict[str, int]
    first_trip: tuple[float, float, float] | None
    without_spread: str
    assumptions: tuple[str, ...]
    turns_on: str = ""

    @property
    def share(self) -> float:
        """The share of chips that trips, from 0 to 1."""
        return self.tripped / self.runs

    @property
    def interval(self) -> tuple[float, float]:
        """Wilson's 95 % interval of the share. It covers the sampling, not the assumed distribution."""
        spread = 1.96**2 / self.runs
        centre = self.share + spread / 2
        half = math.sqrt(spread * (self.share * (1 - self.share) + spread / 4))
        return max(0.0, (centre - half) / (1 + spread)), min(1.0, (centre + half) / (1 + spread))


def monte_carlo(
    parameter_set: ParameterSet,
    scenario: Scenario,
    runs: int = 10_000,
    *,
    seed: int = 0,
    distribution: str = "normal",
    fet_resistance: float | None = None,
    progress: Callable[[], object] | None = None,
    cells: int | None = None,
    language: str = "en",
    fet: ParameterSet | None = None,
) -> MonteCarlo:
    """Run the scenario on `runs` chips drawn at random. `progress` is called after each."""
    if runs < 1 or distribution not in list(Distribution):
        raise ChipxError("Monte Carlo needs one run or more, and the distribution normal or uniform")
    design = design_for(parameter_set, scenario, fet_resistance, fet, cells, language)
    shape, generator, say, fitted = (
        Distribution(distribution),
        random.Random(seed),
        design.say,
        scenario.on(design.cells),
    )
    # Each cell's comparators are drawn apart; all else is drawn once, with the first.
    spreads = [
        (limits.values(Corner.TYP), _spans(limits, CELL_KEYS if index else limits.rows))
        for index, limits in enumerate(design.stack)
    ]
    trips = []
    for _ in range(runs):
        drawn = [
            typical | {key: _draw(shape, generator.random(), *span) for key, span in spans.items()}
            for typical, spans in spreads
        ]
        events = run(design.chip(*drawn), fitted, until_trip=True).events
        trips += [event for event in events if event.is_trip][:1]
        if progress:
            progress()
    times = [trip.time for trip in trips]
    # With no trips, it is the chip that trips soonest whose turning point matters; with all, the latest.
    corners = (Corner.MAX if len(trips) == runs else Corner.TYP, Corner.TYP if trips else Corner.MIXED)
    return MonteCarlo(
        turns_on=turning_points(design, fitted, corners),
        part=parameter_set.part,
        runs=runs,
        seed=seed,
        distribution=shape,
        tripped=len(trips),
        causes=dict(Counter(trip.state.value for trip in trips).most_common()),
        first_trip=(min(times), median(times), max(times)) if times else None,
        without_spread=say.join(
            say.key(key)
            for key, row in design.limits.rows.items()
            if _DECISIVE.match(key) and None in (row.min, row.max)
        ),
        assumptions=(
            say(f"assumed.{shape}"),
            *_fixed(design.limits),
            *chip_assumptions(design, Corner.TYP),
            *scenario_assumptions(design.at(Corner.TYP), scenario, say),
        ),
    )


def _spans(limits: Limits, keys: Container[str]) -> dict[str, tuple[float, float, float]]:
    """Lowest, typical and highest of each value that varies."""
    spans = {}
    for key, row in limits.rows.items():
        centre = limits.centre(key)
        low, high = (centre if limit is None else limit for limit in (row.min, row.max))
        if low != high and key in keys:
            spans[key] = low, centre, high
    return spans


def _draw(distribution: Distribution, chance: float, low: float, centre: float, high: float) -> float:
    if distribution is Distribution.UNIFORM:
        return low + chance * (high - low)
    deviation = _NORMAL.inv_cdf(_TAIL + chance * (1 - 2 * _TAIL)) / _SIGMAS
    return centre + deviation * (high - centre if deviation > 0 else centre - low)


def _fixed(limits: Limits) -> list[str]:
    """Where a limit is missing the real spread is wider than the simulated one, which must be said."""
    say = limits.say
    lacking: dict[str, list[str]] = {}
    for key, row in limits.rows.items():
        missing = "_".join(name for name, limit in (("min", row.min), ("max", row.max)) if limit is None)
        if missing:
            lacking.setdefault(missing, []).append(say.key(key))
    return [
        say("assumed.no_spread", column=say(f"column.{missing}"), keys=say.join(names))
        for missing, names in lacking.items()
    ]
