"""What the margins take for granted, and what they leave out."""

from collections.abc import Iterator, Sequence

from ...schema.completeness import completeness
from ...schema.conditions import ROOM, temperature_text
from ...schema.model import Parameter, ParameterSet
from ...schema.ratings import is_kind
from ...sim.drift import ALLOWANCES
from ..requirement.profile import Fets
from .circuit import Pack
from .figures import Side, amount, held_over

# A field that the application may leave out, and the check that is then not made.
_OPTIONAL = {
    "charge_current": "charge_current",
    "peak_current": "peak_load",
    "cutoff_voltage": "cutoff_voltage",
    "cell_max_discharge_current": "cell_discharge_current",
    "cell_max_charge_current": "cell_charge_current",
}


def _temperatures(pack: Pack, used: Sequence[Parameter]) -> Iterator[str]:
    ranges = sorted({held_over(row) for row in used if row.key}, key=lambda held: held[0] - held[1])
    if pack.use.temperature is None:
        yield pack.words("assumed.no_temperature", ranges=pack.words.join(map(temperature_text, ranges or [ROOM])))
        return
    if ranges:
        yield pack.words("assumed.temperature", ranges=pack.words.join(map(temperature_text, ranges)))
    allowed = ((name, value) for name, value in pack.use.drift._asdict().items() if value is not None)
    if listed := pack.words.join(f"{name} ±{amount(value, ALLOWANCES[name][0])}" for name, value in allowed):
        yield pack.words("assumed.drift", allowances=listed)


def _switches(
    pack: Pack, used: Sequence[Parameter], fet_used: Sequence[Parameter], offered: ParameterSet | None
) -> Iterator[str]:
    words, use = pack.words, pack.use
    if offered and pack.fet is None:
        yield words("assumed.built_in", fet=offered.part)
    if pack.fet:
        sensed = "shunt" if use.sense_resistance else "across_fets"
        yield words(f"assumed.{sensed}", fet=pack.fet.part)
        if pack.driven_type and not pack.part.parameter_set.attribute("fet_type"):
            yield words("assumed.n_channel")
        if pack.emptiest.value is not None:
            yield words("assumed.drive", value=pack.emptiest.text, basis=pack.emptiest.basis)
        if use.fet_resistance:
            yield words("assumed.resistance_unused")
    if pack.part.fets is not Fets.BUILT_IN or any(row.unit == "ohm" for row in used):
        yield from pack.resistance_notes()
    if pack.fet and use.charger_fault_voltage is None:
        yield words("assumed.sound_charger")
    if pack.fet and use.cell_resistance is None:
        short = pack.trip_current("short_circuit_voltage", "short_circuit_current", Side.HIGH)
        yield words("assumed.short" if short.value else "assumed.short_unknown", current=short.text)
    if any(row.unit in ("W", "degC/W") for row in (*used, *fet_used)):
        yield words("assumed.cooling" if use.peak_current is None else "assumed.cooling_peak")
    if any(is_kind(row, "pulsed_current") for row in fet_used):
        yield words("assumed.pulse")


def assumptions(
    pack: Pack, used: Sequence[Parameter], fet_used: Sequence[Parameter], offered: ParameterSet | None
) -> Iterator[str]:
    """`used` and `fet_used` are the rows that the checks rest on; `offered` is the FET that the user named."""
    words = pack.words
    yield from _switches(pack, used, fet_used, offered)
    yield from _temperatures(pack, used)
    if left_out := [words(f"check.{check}") for field, check in _OPTIONAL.items() if getattr(pack.use, field) is None]:
        yield words("assumed.not_checked", checks=words.join(left_out))
    yield words("assumed.no_sag" if pack.use.cells == 1 else "assumed.balanced")
    for parameter_set in filter(None, (pack.part.parameter_set, pack.fet)):
        if parameter_set.source.unread:
            state = completeness(parameter_set.source, "zh" if words.language == "zh" else "en")
            yield words("assumed.for_parts", parts=parameter_set.source.file, text=state)
