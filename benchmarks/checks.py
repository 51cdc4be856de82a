"""What reading claims costs beside the rest of extraction, in CPU time, and how many findings `check` raises.

Run: python benchmarks/checks.py ../shared/bench

Findings are counted as the terminal report tells them: once for a datasheet, however many of its parts share one.
"""

import argparse
import statistics
import time
from collections import Counter
from pathlib import Path

from chipx.compare.checks import check
from chipx.extract import extract
from chipx.extract.meaning.claims import claims_for, scan_prose
from chipx.extract.notation import text
from chipx.extract.readers.dispatch import read_document
from chipx.schema import ChipxError


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="the folder that holds */files/")
    parser.add_argument("--list", action="store_true", help="print every warning and error")
    arguments = parser.parse_args()

    seconds = {"claims": 0.0, "check": 0.0}
    severities: Counter[str] = Counter()
    shares: list[float] = []
    pages = parts = datasheets = 0
    for path in sorted(arguments.folder.glob("*/files/*")):
        start = time.process_time()
        try:
            sets = extract(path)
        except ChipxError as error:
            print(f"left out: {error}")
            continue
        extracted = time.process_time()
        told = {(f.code, f.subject, f.severity): f for parameter_set in reversed(sets) for f in check(parameter_set)}
        seconds["check"] += time.process_time() - extracted
        datasheets, parts = datasheets + 1, parts + len(sets)
        for finding in told.values():
            severities[finding.severity.value] += 1
            if arguments.list and finding.severity != "info":
                print(f"{path.name}: {finding.severity} {finding.code}: {finding.message}")

        scanned = any(row.evidence.ocr_confidence for row in sets[0].parameters)
        if path.suffix == ".pdf" and not scanned:  # OCR would make any share look small.
            extraction = extracted - start
            blocks = read_document(path.read_bytes(), path.name).blocks
            pages += max(block.location.page or 0 for block in blocks)
            text.clean.cache_clear()
            text.fold.cache_clear()
            start = time.process_time()
            prose = scan_prose(blocks)
            for parameter_set in sets:
                claims_for(prose, parameter_set.part, parameter_set.parameters, parameter_set.source.parts)
            spent = time.process_time() - start
            seconds["claims"] += spent
            shares.append(spent / max(extraction, 1e-3))

    if not pages:
        parser.error(f"{arguments.folder} holds no PDF datasheets under */files/")
    share = f"a median {statistics.median(shares):.0%} of extraction"
    print(f"claims: {1000 * seconds['claims'] / pages:.2f} ms a page over {pages} pages, {share}")
    print(f"check: {1000 * seconds['check'] / parts:.2f} ms a part over {parts} parts")
    print(f"findings in {datasheets} datasheets: {dict(sorted(severities.items()))}")


if __name__ == "__main__":
    main()
