"""Score the rounds of datasheets that were labelled before chipx had read them.

    python benchmarks/unseen.py ../shared/bench [ROUND...] [-v]

`rounds/N/` holds each round's model-labelled figures, of the benchmark's `unlabelled` and `sealed` datasheets.
The round `pairs` holds model-labelled cards of further parts, by which comparisons are scored.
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
PAIRS = Path(__file__).with_name("pairs")
COMMAND = f'"{sys.executable}" -m chipx.cli'


def score_round(bench: Path, labelled: Path, *, verbose: bool) -> Counter[str]:
    """The tally of the benchmark's own scorer over one round."""
    scorer = importlib.import_module("score")
    with tempfile.TemporaryDirectory() as scratch:
        folder = shutil.copytree(labelled, Path(scratch, "round"))
        (folder / "files").mkdir()
        for source in scorer.read_tsv(folder / "sources.tsv"):
            shutil.copyfile(next(bench.glob(f"*/files/{source['file']}")), folder / "files" / source["file"])
        groups = scorer.score_set(folder, [], COMMAND, verbose)
    total: Counter[str] = sum(groups.values(), Counter())
    print(f"{'ROUND ' + labelled.name:28} {scorer.summary(total)}\n")
    return total


def score_pairs(bench: Path, *, verbose: bool) -> None:
    """The benchmark's own scorer of comparisons, over the cards of `pairs/`."""
    scorer, notes = importlib.import_module("score_pairs"), list[str]()
    with tempfile.TemporaryDirectory() as scratch:
        folder = shutil.copytree(PAIRS, Path(scratch, "pairs"))
        for own in filter(Path.is_dir, bench.iterdir()):
            (folder / own.name).symlink_to(own.resolve())
        tally = scorer.score_cards(folder, COMMAND, notes)
    print(*notes * verbose, f"{'PAIRS':28} {scorer.summary(tally)}\n", sep="\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("bench", type=Path)
    parser.add_argument("rounds", nargs="*", default=[*sorted((p.name for p in ROUNDS.iterdir()), key=int), PAIRS.name])
    parser.add_argument("-v", "--verbose", action="store_true", help="list every miss")
    arguments = parser.parse_args()
    sys.dont_write_bytecode = True
    sys.path.insert(0, str(arguments.bench))
    bench, verbose = arguments.bench, arguments.verbose
    if totals := [score_round(bench, ROUNDS / n, verbose=verbose) for n in arguments.rounds if n != PAIRS.name]:
        print(f"{'ALL':28} {importlib.import_module('score').summary(sum(totals, Counter()))}")
    if PAIRS.name in arguments.rounds:
        score_pairs(bench, verbose=verbose)


if __name__ == "__main__":
    os.environ["CHIPX_STRICT"] = "1"
    main()
