"""Score labelled datasheets once their tables are set in other makers' styles: layouts that chipx has not met.

    python benchmarks/restyled.py ../shared/bench [ROUND...] [-v]

The datasheets are those of `rounds/`, and the styles those of `styles.py`.
"""

import argparse
import importlib
import json
import os
import sys
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path

from styles import STYLES, restyled
from unseen import ROUNDS

from chipx.extract.hinting import hints_for
from chipx.extract.notation.vocabulary import load_vocabulary
from chipx.extract.pipeline import interpret
from chipx.extract.readers.dispatch import read_document
from chipx.extract.tables import find_tables
from chipx.schema.storage import dumps

SHOWN = ("sound", "rows", "keys", "conditions", "silent", "lost", "flagged")


def readings(pdf: Path) -> Iterator[tuple[str, list[dict]]]:
    """The file's sets in each style, with the pages numbered as its labels have them."""
    vocabulary = load_vocabulary(())
    document = read_document(pdf.read_bytes(), pdf.name, hints_for(vocabulary))
    tables = find_tables(document, vocabulary)
    for name, style in STYLES.items() if document.pages else ():
        own, numbers = restyled(tables, style, vocabulary)
        sets = [json.loads(dumps(s)) for s in interpret(own, "sheet.pdf", "0" * 64, vocabulary, quotes=False).sets]
        for found in sets:
            for place in (*(row["evidence"] for row in found["parameters"]), *found["source"].get("unread", ())):
                place["page"] = numbers[min(place.get("page") or 0, len(numbers) - 1)]
        yield name, sets


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("bench", type=Path)
    parser.add_argument("rounds", nargs="*", default=[path.name for path in ROUNDS.iterdir()])
    parser.add_argument("-v", "--verbose", action="store_true", help="list what misleads")
    arguments = parser.parse_args()
    sys.dont_write_bytecode = True
    sys.path.insert(0, str(arguments.bench))
    scorer, totals = importlib.import_module("score"), defaultdict[str, Counter[str]](Counter)
    for labels in (path for name in arguments.rounds for path in sorted((ROUNDS / name / "labels").glob("*.tsv"))):
        for pdf in arguments.bench.glob(f"*/files/{labels.stem}.pdf"):
            for style, sets in readings(pdf):
                tally = scorer.score_file(labels, sets, notes := list[str]())
                totals[style].update(tally, sound=1, sound_right=not tally["silent"] + tally["lost"])
                for note in (note for note in notes if arguments.verbose and ("silently" in note or "lost" in note)):
                    print(f"{style}: {pdf.name}: {note}")
    for style, tally in totals.items():
        print(
            f"{style:30}",
            *(figure for figure in scorer.summary(tally).split("  ") if figure.startswith(SHOWN)),
            sep="  ",
        )


if __name__ == "__main__":
    os.environ["CHIPX_STRICT"] = "1"
    main()
