"""The event log, in words for the terminal and the page."""

from ...schema.units import format_value
from ...sim.protector import Event
from ...sim.sentences import Sentences
from ...sim.simulation import format_time

_FETS = {(True, True): "both", (True, False): "charge", (False, True): "discharge", (False, False): "none"}


def header(say: Sentences) -> dict[str, str]:
    """The title of each column."""
    return {name: say(f"log.{name}") for name in ("time", "event", "cell", "vm", "current", "fets")}


def event_row(event: Event, say: Sentences) -> tuple[str, ...]:
    """The cells under the header: the readings just before the event, and the FETs just after."""
    told = event.told(say)
    if delay := event.time - event.since:
        told = say("event.after", event=told, time=format_value(float(f"{delay:.4g}"), "s"))
    if event.state == "overtemperature":
        told = say("log.heat", event=told, degrees=f"{event.temperature:.0f}")
    cell, vm, current = (f"{round(value, 3) + 0.0:.3f}" for value in (event.cell_voltage, event.vm, event.current))
    cell += " V"
    if len(set(event.cells)) > 1:
        cell = say("log.of_cell", value=cell, number=event.cells.index(event.cell_voltage) + 1)
    fets = say(f"log.{_FETS[event.charge_fet, event.discharge_fet]}")
    return format_time(event.time), told, cell, f"{vm} V", f"{current} A", fets
