"""A protector, its FETs and the product as one circuit: its extreme voltages, resistances and trip levels."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from ...schema.attributes import OPTIONAL
from ...schema.model import Parameter, ParameterSet
from ...schema.ratings import is_kind
from ...sim.chip import LOW_SIDE_CELLS
from ...sim.fets import require_mosfet, resistances_by_gate, series_count
from ..checks.fets import in_series, is_of_one_fet, rows_of
from ..requirement.profile import Fets, Profile
from ..words import Words
from .application import Application
from .figures import Figure, Side, amount, extreme, given, over_temperature, quotient

_NEARLY_FULL = 0.9  # Of a full pack's gate drive: the resistance has all but stopped falling there.
_FULL_CELL = 4.2  # Volts, where no charger is described.
_ROUNDING = 1e-9  # Volts, so that two cells at 2.25 V still give 4.5 V.


def of_fet(figure: Figure) -> Figure:
    """The same figure, with its rows credited to the FET's datasheet."""
    return replace(figure, rows=(), fet_rows=figure.rows)


def _typical(row: Parameter) -> float:
    return abs(row.typ or 0.0)


def _at_full_drive(gates: Sequence[float], drive: float) -> float:
    return min((gate for gate in gates if gate >= _NEARLY_FULL * drive), default=max(gates))


def typical_resistance(fet: ParameterSet, application: Application | None = None) -> float | None:
    """Both FETs in series at a full pack, for comparing thresholds and for simulation. None where not known."""
    require_mosfet(fet)
    use = application or Application()
    if use.sense_resistance:
        return use.sense_resistance
    if not (by_gate := resistances_by_gate(fet)):
        return None
    row = by_gate[_at_full_drive(list(by_gate), use.gate_voltage or use.charger_voltage or _FULL_CELL * use.cells)][0]
    if row.needs_review or row.unit != "ohm" or not row.typ:
        return None
    return abs(row.typ) * series_count([row]) / use.fets_in_parallel


@dataclass(frozen=True)
class Pack:
    """`fet` is None where the protector has its own, or the user names none."""

    part: Profile
    use: Application
    fet: ParameterSet | None
    words: Words

    @property
    def driven_type(self) -> str | None:
        """The type of FET that the protector drives, where that is stated or goes without saying."""
        stated = self.part.parameter_set.attribute("fet_type")
        usual = "n_channel" if self.use.cells <= LOW_SIDE_CELLS else None
        return None if stated == OPTIONAL else stated or usual

    def rows(self, key: str) -> list[Parameter]:
        """The protector's rows of a key."""
        return rows_of(self.part.parameter_set, key)

    def value(self, key: str, side: Side, unit: str) -> Figure:
        """One of the protector's values at its worst over the product's temperatures."""
        return over_temperature(self.rows(key), self.use.temperature, side, unit, self.words, self.use.drift)

    def trip_current(self, volts_key: str, amperes_key: str | None, side: Side) -> Figure:
        """The lowest or highest current that trips. A current that is printed for external FETs is only an example."""
        ohms = self.highest_resistance if side is Side.LOW else self.lowest_resistance
        sensed = quotient(self.value(volts_key, side, "V"), ohms)
        if not (amperes_key and self.rows(amperes_key)) or (self.rows(volts_key) and self.part.fets is Fets.EXTERNAL):
            return sensed
        printed = self.value(amperes_key, side, "A")
        return sensed if printed.value is not None and printed.gaps and not sensed.gaps else printed

    def _pack_voltage(self, key: str, side: Side) -> Figure:
        cell = self.value(key, side, "V")
        return replace(cell, value=cell.value and cell.value * self.use.cells, basis=self.words(f"basis.{key}"))

    @cached_property
    def emptiest(self) -> Figure:
        """The least gate drive in use: the pack at the product's cut-off or, without one, at the protector's."""
        if self.use.cutoff_voltage is None:
            drive = self._pack_voltage("overdischarge_detect_voltage", Side.LOW)
        else:
            drive = Figure(value=self.use.cutoff_voltage, unit="V", basis=self.words("basis.cutoff"))
        return self._clamped(drive)

    @cached_property
    def fullest(self) -> Figure:
        """The pack's voltage when it is charged."""
        if self.use.charger_voltage is None:
            return self._pack_voltage("overcharge_detect_voltage", Side.HIGH)
        highest = self.use.charger_voltage + self.use.charger_tolerance
        return Figure(value=highest, unit="V", basis=self.words("basis.charger"))

    @cached_property
    def highest_voltage(self) -> Figure:
        """The most that an open FET blocks: the charger, even a faulty one, or the pack at its overcharge limit."""
        found = [self.fullest, self._pack_voltage("overcharge_detect_voltage", Side.HIGH)]
        if self.use.charger_fault_voltage:
            found.append(Figure(value=self.use.charger_fault_voltage, unit="V", basis=self.words("basis.fault")))
        return max(found, key=lambda figure: figure.value or 0.0)

    @property
    def highest_drive(self) -> Figure:
        """The most that a gate gets."""
        return self._clamped(self.highest_voltage)

    def _clamped(self, drive: Figure) -> Figure:
        clamp = self.use.gate_voltage
        if clamp and drive.value and clamp < drive.value:
            return Figure(value=clamp, unit="V", basis=self.words("basis.clamp"))
        return drive

    @cached_property
    def highest_resistance(self) -> Figure:
        """What the protector senses across, hot and on the emptiest cell. Its basis is the whole sum."""
        return self._sensed(Side.HIGH)

    @cached_property
    def lowest_resistance(self) -> Figure:
        """What the protector senses across, on a full cell."""
        return self._sensed(Side.LOW)

    def _sensed(self, side: Side) -> Figure:
        if (shunt := self.use.sense_resistance) is not None:
            ohms = shunt + (self.use.sense_tolerance if side is Side.HIGH else -self.use.sense_tolerance)
            return Figure(value=ohms, unit="ohm", basis=self.words("basis.shunt"))
        if self.fet:
            return self.fet_resistance(self.fet, side)
        if own := self.own_resistance(side):
            return own
        if self.use.fet_resistance:
            return replace(given(self.use.fet_resistance, "ohm"), basis=self.words("basis.given"))
        return Figure(unit="ohm", gaps=(self.words("gap.needs_fets"),))

    def own_resistance(self, side: Side) -> Figure | None:
        """Beside gate pins, an on-resistance may be that of one FET or of both: it counts only where it says which."""
        rows = self.rows("on_resistance")
        own = [row for row in rows if not self.part.drives_gates or is_of_one_fet(row) or is_kind(row, "fet_pair")]
        figure = self._spread([in_series(row) for row in own], side)
        return replace(figure, rows=tuple(row for row in own if in_series(row) in figure.rows)) if own else None

    def fet_resistance(self, fet: ParameterSet, side: Side) -> Figure:
        """Both FETs in series at one extreme."""
        by_gate, words = resistances_by_gate(fet), self.words
        drive = self.emptiest if side is Side.HIGH else self._clamped(self.fullest)
        if not by_gate or drive.value is None:
            return Figure(unit="ohm", gaps=drive.gaps if by_gate else (words("gap.no_resistance", fet=fet.part),))
        gaps: tuple[str, ...] = ()
        if side is Side.LOW:
            gate = _at_full_drive(list(by_gate), drive.value)
        elif driven := [gate for gate in by_gate if gate <= drive.value + _ROUNDING]:
            gate = max(driven)
        else:
            gate, gaps = min(by_gate), (words("gap.gate_drive", fet=fet.part, drive=drive.text),)
        one = of_fet(self._spread(by_gate[gate], side))
        count, parallel = series_count(by_gate[gate]), self.use.fets_in_parallel
        basis = words("basis.fets", count=count, one=one.basis, gate=amount(gate, "V"))
        return replace(
            one,
            value=one.value and one.value * count / parallel,
            basis=basis + (f" ÷ {parallel}" if parallel > 1 else ""),
            gaps=one.gaps + gaps,
        )

    def _spread(self, rows: Sequence[Parameter], side: Side) -> Figure:
        """The maximum times the factor for heat, or a share of the typical value, or a printed minimum below that."""
        words = self.words
        figure, factor = extreme(rows, side, "ohm", words), self.use.heat_factor
        if side is Side.LOW and figure.value is not None:
            factor, typical = self.use.low_factor, min((row for row in rows if row.typ), key=_typical, default=None)
            if not figure.gaps and (typical is None or figure.value < _typical(typical) * factor):
                factor = 1.0
            elif typical:
                figure = Figure(value=_typical(typical), unit="ohm", basis=words("bound.typ"), rows=(typical,))
            else:
                figure = replace(figure, gaps=(words("gap.no_typical"),))
        if figure.value is None:
            return figure
        return replace(figure, value=figure.value * factor, basis=f"{factor:g} × {figure.text} {figure.basis}")

    def resistance_notes(self) -> Iterator[str]:
        """How the two resistances come about."""
        low, high = self.lowest_resistance, self.highest_resistance
        if low == high and low.value is not None:
            yield self.words("assumed.one_resistance", value=low.text, basis=low.basis)
            return
        for name, figure in (("highest", high), ("lowest", low)):
            if figure.value is not None:
                yield self.words(f"assumed.{name}_resistance", value=figure.text, basis=figure.basis)
