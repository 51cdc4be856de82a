"""The simulator against ngspice on the same scenarios.

Run: python benchmarks/simulator.py ../shared/bench/core/files

The simulator's side is the whole of `simulate`, from the parameter set to the events. ngspice's side is the ngspice
process alone. Both are CPU time, but for ngspice on Windows, where it is wall time.
"""

import argparse
import os
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

from chipx.extract import extract
from chipx.schema import ParameterSet
from chipx.sim import Corner, simulate
from chipx.sim.chip import read_design

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from ngspice import cases, run_ngspice, worst_time_error

REPEATS = 50


def cpu_time(work: Callable[[], object], repeats: int) -> float:
    start = time.process_time()
    for _ in range(repeats):
        work()
    return (time.process_time() - start) / repeats


def children_time() -> float:
    times = os.times()
    return time.perf_counter() if os.name == "nt" else times.children_user + times.children_system


def against_ngspice(sets: list[ParameterSet]) -> None:
    rows: dict[str, list[tuple[float, float, float]]] = {}
    for parameter_set in sets:
        for case in cases(read_design(parameter_set).at(Corner.TYP)):
            start = children_time()
            switchings = run_ngspice(parameter_set, case)
            theirs = children_time() - start
            ours = cpu_time(partial(simulate, parameter_set, case.scenario), REPEATS)
            error = worst_time_error(simulate(parameter_set, case.scenario).events, switchings, case.scenario)
            rows.setdefault(case.scenario.name, []).append((ours, theirs, error))
    rows["all"] = [row for group in rows.values() for row in group]
    print(f"{'scenario':15}{'chipx':>10}{'ngspice':>10}{'ratio':>7}{'worst time error':>18}")
    for name, group in rows.items():
        ours, theirs = (1000 * sum(row[column] for row in group) / len(group) for column in (0, 1))
        print(f"{name:15}{ours:7.2f} ms{theirs:7.0f} ms{theirs / ours:7.0f}{max(row[2] for row in group):18.2%}")


def parts_of(path: Path) -> list[ParameterSet]:
    """Every part of a folder; of a single datasheet, which may cover dozens, the first."""
    return [s for file in sorted(path.iterdir()) for s in extract(file)] if path.is_dir() else extract(path)[:1]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", type=Path, nargs="+", help="folders of protectors' datasheets, or single datasheets")
    sets = [s for path in parser.parse_args().paths for s in parts_of(path)]
    print(f"{len(sets)} parts")
    against_ngspice(sets)


if __name__ == "__main__":
    main()
