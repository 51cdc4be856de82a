"""One part in one scenario."""

import math
from dataclasses import dataclass, field

from ..schema.errors import ChipxError
from ..schema.model import ParameterSet
from ..schema.units import format_value
from .assumptions import chip_assumptions
from .chip import Chip, Design, read_design
from .engine import MAX_EVENTS, run
from .fets import resistance_at
from .limits import Corner, Surroundings, parse_corner
from .protector import Event
from .scenario import GENERIC_CURVE, THERMAL_TIME_CONSTANT, PerCell, Scenario, each
from .sensitivity import turning_points
from .sentences import Sentences
from .trace import Sample, sample


@dataclass(frozen=True, slots=True, kw_only=True)
class Run:
    """What a part did. `end` is short of the scenario's duration only where the chip never stopped switching.

    `turns_on` says at which resistance the answer changes, where that of the FETs was only assumed.
    """

    part: str
    scenario: Scenario
    corner: Corner
    events: tuple[Event, ...]
    end: float
    assumptions: tuple[str, ...]
    language: str = "en"
    turns_on: str = ""
    _chip: Chip = field(repr=False)

    def trace(self, start: float = 0.0, end: float | None = None) -> list[Sample]:
        """The waveforms, or the stretch of them from `start` to `end`."""
        stop = self.end if end is None else min(end, self.end)
        segments = run(self._chip, self.scenario, record=(start, stop)).segments
        return sample(segments, self.scenario.cell.resistance, start, stop)


def design_for(
    part: ParameterSet,
    scenario: Scenario,
    ohms: float | None,
    fet: ParameterSet | None,
    cells: int | None,
    language: str,
) -> Design:
    """The design at the scenario's temperatures. The FETs are driven by the cells' voltage at the start."""
    count, fets = scenario.cells(cells), None
    if fet is not None:
        if ohms is not None:
            raise ChipxError("the FETs are given both as a part and as a resistance; give one")
        plain = read_design(part, None, count, language)
        fets = resistance_at(fet, sum(each(scenario.cell.voltage, plain.cells))) if plain.assumes_resistance else None
    return read_design(part, ohms, count, language, Surroundings(scenario.temperatures, scenario.drift, fets))


def simulate(
    parameter_set: ParameterSet,
    scenario: Scenario,
    corner: str = "typ",
    fet_resistance: float | None = None,
    *,
    cells: int | None = None,
    language: str = "en",
    fet: ParameterSet | None = None,
) -> Run:
    """Run a scenario on the chip whose values are all at `corner`: min, typ, max or mixed."""
    design, chosen = design_for(parameter_set, scenario, fet_resistance, fet, cells, language), parse_corner(corner)
    chip = design.at(chosen)
    fitted = scenario.on(design.cells)
    history = run(chip, fitted)
    assumptions = [*chip_assumptions(design, chosen), *scenario_assumptions(chip, scenario, design.say)]
    if history.end < scenario.duration:
        assumptions.insert(0, design.say("assumed.keeps_switching", count=MAX_EVENTS, time=format_time(history.end)))
    return Run(
        part=parameter_set.part,
        scenario=fitted,
        corner=chosen,
        events=tuple(history.events),
        end=history.end,
        assumptions=tuple(assumptions),
        language=language,
        turns_on=turning_points(design, fitted, (chosen, chosen)),
        _chip=chip,
    )


def scenario_assumptions(chip: Chip, scenario: Scenario, say: Sentences) -> list[str]:
    """What is assumed of the cells and the board."""

    def listed(value: PerCell, unit: str) -> str:
        return " / ".join(format_value(v, unit) if math.isfinite(v) else say("cell.unlimited") for v in each(value, 1))

    cell, assumptions = scenario.cell, list(scenario.assumptions)
    assumptions.append(
        say(
            "assumed.cells" if chip.cells > 1 else "assumed.cell",
            voltage=listed(cell.voltage, "V"),
            capacity=listed(cell.capacity, "Ah"),
            resistance=format_value(cell.resistance, "ohm"),
            curve=say("cell.generic" if cell.curve == GENERIC_CURVE else "cell.own"),
        )
    )
    if chip.cells > 1 and any(step.charger for step in scenario.kinds):
        assumptions.append(say("assumed.charger_per_cell" if scenario.per_cell else "assumed.charger_per_pack"))
    if chip.balancing:
        assumptions.append(say("assumed.bleed", value=format_value(cell.bleed, "A")))
    if any(step.open_wire for step in scenario.kinds):
        assumptions.append(say("assumed.open_tap"))
    if chip.thermal_resistance and scenario.thermal_time_constant == THERMAL_TIME_CONSTANT:
        assumptions.append(say("assumed.time_constant", seconds=f"{THERMAL_TIME_CONSTANT:g}"))
    return assumptions


def format_time(seconds: float) -> str:
    """`32 µs`, `1.5 s`, or from two minutes on `2:03:15.032`."""
    if seconds < 120:
        return format_value(seconds, "s")
    minutes, milliseconds = divmod(round(seconds * 1000), 60_000)
    return f"{minutes // 60}:{minutes % 60:02}:{milliseconds / 1000:06.3f}".removesuffix(".000")
