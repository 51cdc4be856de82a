"""Whether an answer turns on the resistance that is assumed for the FETs, and where."""

import math

from ..schema.units import format_value
from .chip import FET_RESISTANCE, Design
from .engine import run
from .limits import FETS, Corner
from .protections import State
from .scenario import Scenario

_USUAL = (0.005, 0.3)  # Ohms, of two FETs in series.
_HALVINGS = 8


def _first_trip(design: Design, corner: Corner, scenario: Scenario, ohms: float) -> State | None:
    events = run(design.at(corner, {FETS: ohms}), scenario, until_trip=True).events
    return next((event.state for event in events if event.is_trip), None)


def turning_points(design: Design, scenario: Scenario, corners: tuple[Corner, Corner]) -> str:
    """A sentence on the nearest resistances at which another protection acts first; nothing where there are none.

    `corners` are the chips to try below and above the assumed resistance.
    """
    say, found = design.say, []
    for side, corner, far in zip(("below", "above"), corners, _USUAL, strict=True) if design.assumes_resistance else ():
        near = FET_RESISTANCE
        assumed, other = (_first_trip(design, corner, scenario, ohms) for ohms in (near, far))
        if other is assumed:
            continue
        for _ in range(_HALVINGS):
            middle = math.sqrt(near * far)
            if (seen := _first_trip(design, corner, scenario, middle)) is assumed:
                near = middle
            else:
                far, other = middle, seen
        event = say("event.detected", state=say.state(other)) if other else say("event.none")
        found.append(say(f"turns.{side}", value=format_value(float(f"{far:.2g}"), "ohm"), event=event))
    if not found:
        return ""
    return say("turns.on", value=format_value(FET_RESISTANCE, "ohm"), changes=say("list.clauses").join(found))
