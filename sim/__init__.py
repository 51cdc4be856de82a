"""A model of lithium protectors for one to five cells: scenarios, verification and SPICE."""

from .limits import Corner, NoModelError
from .montecarlo import MonteCarlo, monte_carlo
from .scenario import Cell, Charger, Load, Scenario, Step
from .scenarios import load_scenario
from .simulation import Run, simulate
from .verification import Result, Status, verify

__all__ = [
    "Cell", "Charger", "Corner", "Load", "MonteCarlo", "NoModelError", "Result", "Run", "Scenario", "Status", "Step",
    "load_scenario", "monte_carlo", "simulate", "verify",
]  # fmt: skip
