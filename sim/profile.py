"""The steps of a measured current profile, held as two arrays, so that a million of them stay small."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import overload

import numpy as np
from numpy.typing import NDArray

from .scenario import ROOM_TEMPERATURE, Charger, Load, ManySteps, Step

# A measured charge current flowed whatever the cell's voltage, so its source must not limit it.
CHARGER_VOLTAGE = 5.0

Floats = NDArray[np.float64]


@dataclass(frozen=True, slots=True, eq=False)
class Profile(ManySteps):
    """Each of `currents` flows from its one of `times` on. Positive is discharge."""

    times: Floats
    currents: Floats
    ambient: float = ROOM_TEMPERATURE
    charger_voltage: float = CHARGER_VOLTAGE

    def __len__(self) -> int:
        return len(self.times)

    @overload
    def __getitem__(self, index: int) -> Step: ...
    @overload
    def __getitem__(self, index: slice) -> tuple[Step, ...]: ...
    def __getitem__(self, index: int | slice) -> Step | tuple[Step, ...]:
        if isinstance(index, slice):
            return tuple(self[number] for number in range(len(self))[index])
        current = self.currents.item(index)
        load = Load(current) if current > 0 else None
        charger = Charger(self.charger_voltage, -current) if current < 0 else None
        return Step(self.times.item(index), load, charger, self.ambient)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and tuple(self) == tuple(other)

    def __hash__(self) -> int:
        return len(self)

    def kinds(self) -> tuple[Step, ...]:
        return self[int(self.currents.argmin())], self[int(self.currents.argmax())]

    def for_cells(self, count: int) -> "Profile":
        return replace(self, charger_voltage=count * self.charger_voltage)

    def row_up_to(self, time: float) -> int:
        """The row that is in force just before `time`."""
        return int(self.times.searchsorted(time)) - 1
