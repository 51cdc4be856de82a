"""A stretch of time in which nothing switches, in closed form.

The cells are capacitances there and the circuit is linear, so the current that leaves the cell decays as
exp(-rate * t), and everything else follows from it.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

from .circuit import OperatingPoint


class Segment(NamedTuple):
    """Times are counted from `start`. `drift` is how fast the open-circuit `voltage` moves at first, in V/s.

    That voltage is the sum of `cells`, each of which takes its one of `shares` of any change. While some bleed, each
    also moves at its one of `creeps`, in V/s.
    """

    start: float
    voltage: float
    drift: float
    rate: float
    point: OperatingPoint
    temperature: float
    ambient: float
    thermal_resistance: float
    time_constant: float
    charge_fet: bool
    discharge_fet: bool
    cells: Sequence[float]
    shares: Sequence[float]
    creeps: Sequence[float] = ()

    def cells_after(self, time: float) -> list[float]:
        """Each cell's open-circuit voltage."""
        moved = self.voltage_after(time) - self.voltage
        parts = zip(self.cells, self.shares, self.creeps or [0.0] * len(self.cells), strict=True)
        return [cell + share * moved + creep * time for cell, share, creep in parts]

    def voltage_after(self, time: float) -> float:
        """The open-circuit voltage."""
        return self.voltage + self.drift * (-math.expm1(-self.rate * time) / self.rate if self.rate else time)

    def time_to_move(self, distance: float) -> float:
        """How long the open-circuit voltage takes to move by `distance`; infinite if it settles sooner."""
        linear = distance / abs(self.drift)
        if not self.rate:
            return linear
        return -math.log1p(-linear * self.rate) / self.rate if linear * self.rate < 1 else math.inf

    def temperature_after(self, time: float) -> float:
        """The junction, which follows the dissipation with one time constant."""
        rise = (self.temperature - self.ambient) * math.exp(-time / self.time_constant)
        if self.thermal_resistance:
            diode, channel = self._heating()
            rise += diode * self._response(self.rate, time) + channel * self._response(2 * self.rate, time)
        return self.ambient + rise

    def time_to_heat(self, level: float) -> float:
        """When the junction rises to `level`, or infinity.

        The dissipation only decays, so the rise is concave and Newton's method closes in from the left.
        """
        diode, channel = self._heating()
        time, temperature = 0.0, self.temperature
        for _ in range(100):
            decay = math.exp(-self.rate * time)
            heading_for = self.ambient + diode * decay + channel * decay * decay
            if heading_for <= level:
                return math.inf
            if level - temperature < 1e-10:
                break
            time += (level - temperature) * self.time_constant / (heading_for - temperature)
            temperature = self.temperature_after(time)
        return time

    def time_to_cool(self, level: float) -> float:
        """When the junction falls to `level` with both FETs open, or infinity."""
        if level <= self.ambient:
            return math.inf
        return self.time_constant * math.log(max(1.0, (self.temperature - self.ambient) / (level - self.ambient)))

    def _heating(self) -> tuple[float, float]:
        """The lasting rise that the present current would cause in a body diode, and in the channel."""
        current, switch = self.point.current, self.point.switch
        per_volt = self.thermal_resistance * current
        return per_volt * switch.drop, per_volt * switch.resistance * current

    def _response(self, rate: float, time: float) -> float:
        """The junction's answer to a unit of heating that decays at `rate`."""
        own = 1 / self.time_constant
        gap = abs(own - rate)
        return own * math.exp(-min(own, rate) * time) * (-math.expm1(-gap * time) / gap if gap else time)
