"""The waveforms as CSV."""

from collections.abc import Iterable, Sequence

from ...sim.simulation import Run
from ..spreadsheet import csv_bytes

_HEADER = ("part", "time_s", "cell_voltage_V", "vm_V", "current_A", "junction_degC", "charge_fet", "discharge_fet")


def trace_csv(runs: Sequence[Run]) -> bytes:
    """One row a sample, part after part. Straight lines between the rows give the waveforms.

    Where a part has several cells, a column for each follows the others.
    """
    traces = [(run, run.trace()) for run in runs]
    most = max((len(sample.cells) for _, trace in traces for sample in trace[:1]), default=0)
    header = (*_HEADER, *(f"cell{number}_V" for number in range(1, most + 1)))
    rows: Iterable[tuple[str | float, ...]] = (
        (
            run.part,
            round(sample.time, 9),
            round(sample.cell_voltage, 6),
            round(sample.vm, 6) + 0.0,
            round(sample.current, 7) + 0.0,
            round(sample.temperature, 2),
            int(sample.charge_fet),
            int(sample.discharge_fet),
            *(round(cell, 6) for cell in sample.cells),
            *[""] * (most - len(sample.cells)),
        )
        for run, trace in traces
        for sample in trace
    )
    return csv_bytes([header, *rows], bom=not all(run.part.isascii() for run in runs))
