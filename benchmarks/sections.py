"""How many sections of the protectors' descriptions `verify` tests, of those that state a level or a time.

    python benchmarks/sections.py FOLDER... [--list]

A section counts as tested where it is for any part of its datasheet. Of datasheets with the same parts, one is taken.
"""

import argparse
from pathlib import Path

from chipx.extract import extract
from chipx.schema import ChipxError
from chipx.sim import verify
from chipx.sim.limits import why_no_model
from chipx.sim.verification.coverage import uncovered


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", type=Path, nargs="+")
    parser.add_argument("--list", action="store_true", help="print each section that is not tested")
    arguments = parser.parse_args()
    sheets = {}
    for path in sorted(path for folder in arguments.folders for path in folder.iterdir()):
        try:
            parts = [part for part in extract(path) if not why_no_model(part)]
        except ChipxError:
            continue
        if parts:
            sheets[parts[0].part, (parts[0].manufacturer or "")[:3]] = parts
    stating = left = 0
    for parts in sheets.values():
        each = [{(s.location, s.heading) for s in uncovered(p, verify(p)) if s.states_figures} for p in parts]
        never = set.intersection(*each)
        stating += sum(passage.states_figures for passage in parts[0].passages)
        left += len(never)
        for location, heading in sorted(never) if arguments.list else ():
            print(f"{parts[0].source.file}, {location}: {heading}")
    print(f"{len(sheets)} datasheets: {stating - left} of {stating} sections tested, {1 - left / stating:.1%}")


if __name__ == "__main__":
    main()
