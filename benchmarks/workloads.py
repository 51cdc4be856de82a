"""The inputs of benchmarks/commands.py, made from real datasheets and bills."""

import csv
import hashlib
import json
import random
import shutil
import sys
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import cycle, islice
from pathlib import Path

import pypdfium2 as pdfium
from processes import Program

from chipx.schema import Parameter, ParameterSet, load, save
from chipx.schema.model import Doubt, DoubtCode


def protectors(program: Program, datasheets: Path, folder: Path) -> dict[str, list[Path]]:
    """Extract into `folder`. The files of the protectors' sets, by their datasheet's name."""
    program.command("extract", datasheets, "-o", folder, "--jobs", 1)
    found = defaultdict(list)
    for path in sorted(folder.glob("*.json")):
        content = json.loads(path.read_bytes())
        if content.get("device_class") == "battery_protector" and content["source"]["file"].endswith(".pdf"):
            found[content["source"]["file"]].append(path)
    return dict(sorted(found.items()))


def gathered(files: Sequence[Path], count: int, folder: Path) -> Path:
    """A folder with `count` of the files, taken evenly."""
    if len(files) < count:
        sys.exit(f"{count} sets are needed, and the datasheets give {len(files)}")
    folder.mkdir()
    for number in range(count):
        shutil.copy(files[number * len(files) // count], folder)
    return folder


def page_count(path: Path) -> int:
    with pdfium.PdfDocument(path) as document:
        return len(document)


def library(models: Iterable[Path], count: int, folder: Path) -> list[str]:
    """Real sets under invented numbers, each from a datasheet of its own and with its keyed rows scaled at random."""
    chance, names = random.Random(1), [f"XY{number:04}" for number in range(count)]

    def scaled(row: Parameter) -> Parameter:
        factor = chance.choice((1, 1, 0.99, 1.01) if row.unit == "V" else (1, 1, 0.8, 1.25))
        low, typ, high = (None if value is None else float(f"{value * factor:.4g}") for value in row.values)
        return replace(row, min=low, typ=typ, max=high) if row.key else row

    for part, model in zip(names, cycle(map(load, models))):
        source = replace(model.source, sha256=hashlib.sha256(part.encode()).hexdigest(), parts=())
        rows = tuple(map(scaled, model.parameters))
        save(replace(model, part=part, source=source, parameters=rows, ordering_codes=()), folder / f"{part}.json")
    return names


def flagged(model: ParameterSet, count: int, path: Path) -> Path:
    """The set with `count` rows, each in a doubt of its own."""
    rows = tuple(
        replace(
            row,
            name=f"{row.name} {n}",
            key=None,
            needs_review=True,
            doubts=(Doubt(DoubtCode.MAY_NOT_APPLY, f"case {n}"),),
        )
        for n, row in enumerate(islice(cycle(row for row in model.parameters if not row.derived_from), count))
    )
    save(replace(model, parameters=rows), path)
    return path


def _table(path: Path, head: Sequence[str], rows: Iterable[Sequence[object]]) -> Path:
    with path.open("w", encoding="utf-8", newline="") as stream:
        writer = csv.writer(stream)
        writer.writerow(head)
        writer.writerows(rows)
    return path


def bill(names: Sequence[str], lines: int, path: Path) -> Path:
    """Every line names another part, by an ordering code."""
    chosen = random.Random(1).sample(names, lines)
    return _table(path, ("Designator", "MPN"), ((f"U{n}", f"{part}-TR") for n, part in enumerate(chosen, 1)))


def part_list(names: Sequence[str], path: Path) -> Path:
    """As InvenTree exports its parts."""
    return _table(path, ("ID", "Name"), enumerate(names, 1))


def profile(rows: int, path: Path) -> Path:
    """A logged current, a row each millisecond: a noisy load with a burst every 200 ms, too weak to trip."""
    chance = random.Random(1)
    currents = (chance.gauss(120 if row % 200 else 900, 15) for row in range(rows))
    return _table(path, ("time (ms)", "current (mA)"), ((row, f"{own:.1f}") for row, own in enumerate(currents)))
