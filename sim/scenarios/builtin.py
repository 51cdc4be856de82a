"""The built-in scenarios. Each is the same circuit for every part, so that parts can be compared."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from ..scenario import Cell, Charger, Load, Scenario, Step
from ..sentences import sentences

MINUTE, HOUR = 60.0, 3600.0


def overcharge() -> Scenario:
    return Scenario(
        name="overcharge",
        cell=Cell(voltage=4.15),
        steps=(Step(MINUTE, charger=Charger(4.6, 0.5)), Step(31 * MINUTE), Step(35 * MINUTE, Load(0.5))),
        duration=HOUR,
    )


def deep_discharge() -> Scenario:
    return Scenario(
        name="deep_discharge",
        cell=Cell(voltage=4.2),
        steps=(Step(0, Load(0.1)), Step(10.5 * HOUR), Step(11 * HOUR, charger=Charger(4.2, 0.4))),
        duration=12 * HOUR,
    )


def inrush() -> Scenario:
    return Scenario(
        name="inrush",
        steps=(Step(0.005, Load(5.0)), Step(0.007, Load(2.5)), Step(0.022, Load(0.4))),
        duration=0.04,
    )


def overcurrent() -> Scenario:
    return Scenario(
        name="overcurrent",
        steps=(Step(0, Load(0.2)), Step(0.01, Load(5.0)), Step(0.06)),
        duration=0.08,
    )


def short_circuit() -> Scenario:
    return Scenario(
        name="short_circuit",
        cell=Cell(voltage=4.0, capacity=3.0, resistance=0.03),
        steps=(Step(100e-6, Load(resistance=0.01)), Step(1.1e-3)),
        duration=1.3e-3,
    )


def charger_fault() -> Scenario:
    return Scenario(
        name="charger_fault",
        cell=Cell(voltage=3.7),
        steps=(Step(0, charger=Charger(4.2, 0.4)), Step(0.5, charger=Charger(6.0, 3.5)), Step(2.5)),
        duration=3.0,
    )


def zero_volt() -> Scenario:
    return Scenario(
        name="zero_volt",
        cell=Cell(voltage=0.0),
        steps=(Step(MINUTE, charger=Charger(4.2, 0.2)),),
        duration=20 * MINUTE,
    )


def _described(make: Callable[[], Scenario], language: str = "en") -> Scenario:
    return replace(make(), description=sentences(language)(f"scenario.{make.__name__}"), per_cell=True)


# Each takes a language, for the description.
BUILT_IN: dict[str, Callable[..., Scenario]] = {
    make.__name__: partial(_described, make)
    for make in (overcharge, deep_discharge, inrush, overcurrent, short_circuit, charger_fault, zero_volt)
}
