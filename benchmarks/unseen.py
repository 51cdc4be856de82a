"""Score the rounds of datasheets that were labelled before chipx had read them.

    python benchmarks/unseen.py ../shared/bench [ROUND...] [-v]

`rounds/N/` holds each round's model-labelled figures; the datasheets are the benchmark's `unlabelled` and `sealed` ones.
"""

import argparse
import importlib
import os
import shutil
import sys
import tempfile
from collections import Counter
from pathlib import Path

ROUNDS = Path(__file__).with_name("rounds")


def score_round(bench: Path, labelled: Path, *, verbose: bool) -> Counter[str]:
    """The tally of the benchmark's own scorer over one round."""
    scorer = importlib.import_module("score")
    with tempfile.TemporaryDirectory() as scratch:
        folder = shutil.copytree(labelled, Path(scratch, "round"))
        (folder / "files").mkdir()
        for source in scorer.read_tsv(folder / "sources.tsv"):
            shutil.copyfile(next(bench.glob(f"*/files/{source['file']}")), folder / "files" / source["file"])
        groups = scorer.score_set(folder, [], f'"{sys.executable}" -m chipx.cli', verbose)
    total: Counter[str] = sum(groups.values(), Counter())
    print(f"{'ROUND ' + labelled.name:28} {scorer.summary(total)}\n")
    return total


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("bench", type=Path)
    parser.add_argument("rounds", nargs="*", default=sorted(path.name for path in ROUNDS.iterdir() if path.is_dir()))
    parser.add_argument("-v", "--verbose", action="store_true", help="list every miss")
    arguments = parser.parse_args()
    sys.dont_write_bytecode = True
    sys.path.insert(0, str(arguments.bench))
    totals = [score_round(arguments.bench, ROUNDS / name, verbose=arguments.verbose) for name in arguments.rounds]
    print(f"{'ALL':28} {importlib.import_module('score').summary(sum(totals, Counter()))}")


if __name__ == "__main__":
    os.environ["CHIPX_STRICT"] = "1"
    main()
