"""How `chipx extract` scales with the number of files and of cores. Run it on an idle POSIX machine.

python benchmarks/folders.py [--small 100] [--large 1000]
"""

import argparse
import random
import sys
import tempfile
from pathlib import Path

from processes import Cost, Program, against
from reportlab.lib.styles import getSampleStyleSheet
from reportlab.platypus import PageBreak, Paragraph, SimpleDocTemplate, Table

MAX_TIME_GROWTH = 1.15
MAX_MEMORY_GROWTH = 1.15
MIN_SPEEDUP = 1.7

ROWS = (
    ("Overcharge detection voltage", "VCU", 4.28, "V"),
    ("Overcharge release voltage", "VCL", 4.05, "V"),
    ("Overdischarge detection voltage", "VDL", 2.5, "V"),
    ("Overdischarge release voltage", "VDR", 2.9, "V"),
    ("Discharge overcurrent detection voltage", "VDIOV", 140, "mV"),
    ("Short circuit detection voltage", "VSHORT", 800, "mV"),
    ("Overcharge delay time", "TCU", 900, "ms"),
    ("Overdischarge delay time", "TDL", 100, "ms"),
    ("Discharge overcurrent delay time", "TDIOV", 10, "ms"),
    ("Short circuit delay time", "TSHORT", 300, "us"),
    ("Operating current", "IOPE", 3, "uA"),
)
RATINGS = (
    ("Parameter", "Symbol", "Rating", "Unit"),
    ("Supply voltage", "VDD", "-0.3 to 8", "V"),
    ("Storage temperature", "TSTG", "-55 to 125", "°C"),
)
PROSE = "When the cell stays above VCU for longer than TCU, the part opens the charge switch. "


def typeset(path: Path, number: int) -> None:
    """A three-page datasheet of an invented part."""
    rng, styles = random.Random(number), getSampleStyleSheet()
    grid = [("GRID", (0, 0), (-1, -1), 0.5, "black")]
    rows = [["Parameter", "Symbol", "Min", "Typ", "Max", "Unit"]]
    for name, symbol, value, unit in ROWS:
        typ = value * rng.uniform(0.995, 1.005)
        rows.append([name, symbol, *(f"{typ * factor:.4g}" for factor in (0.99, 1, 1.01)), unit])
    story = [
        Paragraph(f"XY{1000 + number}A single-cell lithium battery protection IC", styles["Title"]),
        Paragraph(PROSE * 5, styles["Normal"]),
        PageBreak(),
        Paragraph("Absolute Maximum Ratings", styles["Heading2"]),
        Table(RATINGS, style=grid),
        Paragraph("Electrical Characteristics", styles["Heading2"]),
        Table(rows, style=grid),
        PageBreak(),
        Paragraph(PROSE * 10, styles["Normal"]),
    ]
    SimpleDocTemplate(str(path)).build(story)


def extraction(program: Program, folder: Path, output: Path, jobs: int) -> Cost:
    """One run, which must give a set for every file."""
    cost, files = program.command("extract", folder, "-o", output, "--jobs", jobs), len(list(folder.iterdir()))
    if len(list(output.glob("*.json"))) != files:
        sys.exit("not every file gave a set")
    print(f"{files:6} files, {jobs} jobs: {cost.wall:7.1f} s {cost.megabytes:6.0f} MB")
    return cost


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--small", type=int, default=100)
    parser.add_argument("--large", type=int, default=1000)
    sizes = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        root = Path(scratch)
        for name, count in (("small", sizes.small), ("large", sizes.large)):
            (root / name).mkdir()
            for number in range(count):
                typeset(root / name / f"{number:05}.pdf", number)
        program = Program.installed(root / "program")
        small = extraction(program, root / "small", root / "out-small", 2)
        large = extraction(program, root / "large", root / "out-large", 2)
        single = extraction(program, root / "large", root / "out-single", 1)
        print("again, with nothing changed:")
        extraction(program, root / "large", root / "out-large", 2)
    growth = (large.wall / sizes.large) / (small.wall / sizes.small)
    met = (
        against("time for each file, large to small", growth, most=MAX_TIME_GROWTH),
        against("peak memory, large to small", large.megabytes / small.megabytes, most=MAX_MEMORY_GROWTH),
        against("two jobs to one", single.wall / large.wall, least=MIN_SPEEDUP),
    )
    return int(not all(met))


if __name__ == "__main__":
    sys.exit(main())
