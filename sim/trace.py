"""Waveforms, sampled from the engine's closed-form segments."""

import math
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from .segment import Segment

# Within a segment, in time constants of the current's decay or of the junction.
_CURVE_POINTS = (0.05, 0.1, 0.2, 0.3, 0.45, 0.6, 0.8, 1, 1.25, 1.5, 1.8, 2.2, 2.6, 3, 3.6, 4.5, 6, 9)


class Sample(NamedTuple):
    """One row of a trace. Where something switches there are two rows of the same time.

    Of a stack, `cells` has each cell's voltage and `cell_voltage` their mean.
    """

    time: float
    cell_voltage: float
    vm: float
    current: float
    temperature: float
    charge_fet: bool
    discharge_fet: bool
    cells: tuple[float, ...] = ()


def sample(segments: Sequence[Segment], cell_resistance: float, start: float, end: float) -> list[Sample]:
    """The samples from `start` to `end`, close enough together to be joined by straight lines."""
    first = max(0, bisect_right(segments, start, key=lambda segment: segment.start) - 1)
    samples: list[Sample] = []
    for index in range(first, len(segments)):
        segment = segments[index]
        if segment.start >= end:
            break
        stop = min(end, segments[index + 1].start if index + 1 < len(segments) else math.inf)
        for time in _times(segment, max(start, segment.start), stop):
            row = _sample(segment, cell_resistance, time)
            if not samples or not _same(samples[-1], row):
                samples.append(row)
    return samples


def _times(segment: Segment, start: float, stop: float) -> Iterator[float]:
    if stop <= start:
        return
    constants = [1 / segment.rate] if segment.rate and abs(segment.point.current) > 1e-6 else []
    if abs(segment.temperature_after(stop - segment.start) - segment.temperature) > 0.1:
        constants.append(segment.time_constant)
    inner = (segment.start + constant * multiple for constant in constants for multiple in _CURVE_POINTS)
    yield start
    yield from sorted(time for time in inner if start < time < stop)
    yield stop


def _sample(segment: Segment, cell_resistance: float, time: float) -> Sample:
    elapsed, point = time - segment.start, segment.point
    voltage = segment.voltage_after(elapsed)
    current = point.current + point.slope * (voltage - segment.voltage)
    vm = point.switch.drop + point.switch.resistance * current
    drop = cell_resistance * current
    cells = tuple(cell - drop for cell in segment.cells_after(elapsed))
    fets, temperature = (segment.charge_fet, segment.discharge_fet), segment.temperature_after(elapsed)
    return Sample(time, voltage / len(cells) - drop, vm, current, temperature, *fets, cells if cells[1:] else ())


def _same(one: Sample, other: Sample) -> bool:
    pairs = zip((*one[:-1], *one.cells), (*other[:-1], *other.cells), strict=True)
    return one.time == other.time and all(abs(a - b) < 1e-6 for a, b in pairs)
