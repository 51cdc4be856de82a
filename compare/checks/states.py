"""Rules on the states of a protector: what its table tests in them, and which of them it denies having."""

from collections.abc import Iterator
from dataclasses import replace

from ...schema.alternate_rules import Setting
from ...schema.conditions import setting_of
from ...schema.model import ParameterSet
from ...schema.ratings import is_kind
from ...schema.units import format_value
from ..finding import Severity
from .problem import Phrases, Problem, sound_row

_SUPPLY = Setting(unit="V", symbols=("VDD", "VCC", "VBAT"))


def resistors_tested_crosswise(parameter_set: ParameterSet, say: Phrases) -> Iterator[Problem]:
    """VM is pulled up in overdischarge, and down in an overcurrent on a charged cell."""
    keys = ("vm_pullup_resistance", "vm_pulldown_resistance", "overdischarge_detect_voltage")
    up, down, empty = (sound_row(parameter_set, key) for key in keys)
    if not (up and down and empty and empty.typ):
        return
    high, low = (setting_of("; ".join(row.conditions), _SUPPLY) for row in (up, down))
    if high and low and low < empty.typ < high:
        volts = {name: format_value(value, "V") for name, value in (("high", high), ("low", low), ("empty", empty.typ))}
        text = say("state.crosswise", up_at=say.at(up.evidence), down_at=say.at(down.evidence), **volts)
        yield Problem(Severity.WARNING, "vm_pullup_resistance", text, (up.evidence, down.evidence))


def current_of_denied_state(parameter_set: ParameterSet, say: Phrases) -> Iterator[Problem]:
    """A sleep current under a heading that says there is no sleep."""
    for row in parameter_set.parameters:
        heading = replace(row, name=row.group or "", symbol=None)
        if row.key == "power_down_current" and is_kind(row, "asleep") and is_kind(heading, "never_asleep"):
            text = say("state.denied", row=row.name, at=say.at(row.evidence), heading=row.group)
            yield Problem(Severity.WARNING, row.key, text, (row.evidence,))
