"""An invented MOSFET and product, for qualifying packs."""

from dataclasses import replace

from chipx.compare import Application
from chipx.schema.evidence import Evidence
from chipx.schema.model import Parameter, ParameterSet, Section, Source

PRODUCT = Application(
    name="Torch",
    charger_voltage=4.2,
    charger_tolerance=0.02,
    load_current=0.5,
    cutoff_voltage=3.0,
    cell_max_voltage=4.35,
    cell_min_voltage=2.3,
    min_temperature=25,
    max_temperature=25,
)


def product(**changes):
    return replace(PRODUCT, **changes)


def resistance(gate, typ, high, low=None, **fields):
    defaults = {"section": Section.ELECTRICAL, "name": "On-resistance", "conditions": (f"VGS = {gate} V, ID = 3 A",)}
    return Parameter(
        key="on_resistance", min=low, typ=typ, max=high, unit="ohm", evidence=Evidence(page=2), **(defaults | fields)
    )


def rating(key, low, high, unit, **fields):
    defaults = {"section": Section.ABSOLUTE_MAXIMUM, "name": key or "", "evidence": Evidence(page=1)}
    return Parameter(key=key, min=low, max=high, unit=unit, **(defaults | fields))


def mosfet(*rows, drain=20, gate=12, current=6, extra=(), **fields):
    """25 mohm typical at 4.5 V and 40 mohm at most at 2.5 V, unless other `rows` are given."""
    rated = (
        rating("drain_source_voltage", None, drain, "V"),
        rating("gate_source_voltage", gate and -gate, gate, "V"),
        rating("drain_current", None, current, "A"),
    )
    rows = rows or (resistance(4.5, 0.025, 0.03), resistance(2.5, 0.032, 0.04))
    parameters = (*(row for row in rated if row.has_value), *rows, *extra)
    source = Source(file="fet.pdf", sha256="f" * 64, revision="C")
    return ParameterSet(part="XY820", device_class="mosfet", source=source, parameters=parameters, **fields)
