"""A bill of 200 lines against a library of 2,000, in CPU time and against plainly loading the same sets.

Run: python benchmarks/bom.py [FOLDER OF SETS]

The parts are those of benchmarks/compare.py: all of one class, so that every part is a candidate for every line.
With a folder, they are scaled from its sets instead. Every line names another part, by an ordering code.
"""

import argparse
import csv
import random
import tempfile
from pathlib import Path

from chipx.compare import second_sources
from chipx.parameters.library import Library
from chipx.schema import save
from compare import timed, variants


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", nargs="?", type=Path)
    parser.add_argument("--lines", type=int, default=200)
    parser.add_argument("--library", type=int, default=2000)
    options = parser.parse_args()
    models = Library([options.models], bundled=False).sets() if options.models else Library().sets()
    sets = variants(options.library, [model for model in models if model.device_class])
    with tempfile.TemporaryDirectory() as folder:
        for parameter_set in sets:
            save(parameter_set, Path(folder) / f"{parameter_set.part}.json")
        chosen = random.Random(1).sample([own.part for own in sets], options.lines)
        del sets, models
        bill = Path(folder, "bill.csv")
        with bill.open("w", encoding="utf-8", newline="") as stream:
            lines = [(f"U{number}", f"{part}-TR") for number, part in enumerate(chosen, 1)]
            csv.writer(stream).writerows([("Designator", "MPN"), *lines])
        library, loading = timed(f"load a library of {options.library}", Library([folder], bundled=False).sets)
        result, sourcing = timed(f"source {options.lines} lines", lambda: second_sources(bill, library))
    print(*(f"{count} {supply}" for supply, count in result.counts.items() if count), sep=", ")
    print(
        f"{'load and source':<44}{loading + sourcing:6.2f} s, {(loading + sourcing) / loading:.1f} times loading alone"
    )


if __name__ == "__main__":
    main()
