"""Comparing 50 parts and ranking a library of 2,000, in CPU time and against plainly loading the same sets.

Run: python benchmarks/compare.py

The parts are the bundled sets with every electrical row scaled at random, so they are of real size.
"""

import argparse
import hashlib
import random
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from chipx.compare import alternates, compare
from chipx.export.report import ReportFormat, render
from chipx.parameters.library import Library
from chipx.schema import Parameter, ParameterSet, save

T = TypeVar("T")


def variants(count: int, models: Sequence[ParameterSet]) -> list[ParameterSet]:
    """Invented parts, each from a datasheet of its own."""
    chance = random.Random(1)

    def scaled(row: Parameter) -> Parameter:
        factor = chance.choice((1, 1, 0.99, 1.01) if row.unit == "V" else (1, 1, 0.8, 1.25))
        low, typ, high = (None if value is None else float(f"{value * factor:.4g}") for value in row.values)
        return replace(row, min=low, typ=typ, max=high) if row.key else row

    def variant(number: int) -> ParameterSet:
        model, part = models[number % len(models)], f"XY{number:04}"
        source = replace(model.source, sha256=hashlib.sha256(part.encode()).hexdigest(), parts=())
        return replace(model, part=part, source=source, parameters=tuple(map(scaled, model.parameters)))

    return [variant(number) for number in range(count)]


def timed(label: str, work: Callable[[], T]) -> tuple[T, float]:
    """Run `work` once and print its CPU time."""
    start = time.process_time()
    result = work()
    seconds = time.process_time() - start
    print(f"{label:<44}{seconds:6.2f} s")
    return result, seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--parts", type=int, default=50)
    parser.add_argument("--library", type=int, default=2000)
    options = parser.parse_args()
    sets = variants(max(options.parts, options.library), Library().sets())

    comparison, _ = timed(
        f"compare {options.parts} parts, with checks and simulation", lambda: compare(sets[: options.parts])
    )
    for form in ReportFormat:
        timed(f"  its report as {form}", lambda form=form: render(comparison, form))

    with tempfile.TemporaryDirectory() as folder:
        for parameter_set in sets[: options.library]:
            save(parameter_set, Path(folder) / f"{parameter_set.part}.json")
        library, loading = timed(f"load a library of {options.library}", Library([folder], bundled=False).sets)
    _, ranking = timed("rank it", lambda: alternates(library[0], library, fet_resistance=0.05))
    print(f"{'load and rank':<44}{loading + ranking:6.2f} s, {(loading + ranking) / loading:.1f} times loading alone")


if __name__ == "__main__":
    main()
