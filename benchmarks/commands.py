"""Every command and its Python function on a small and a large input, then the targets of speed.

    python benchmarks/commands.py ../shared/bench [--release REVISION] [--every N] [--only NAME...]

Each figure is the CPU time of a whole process, without OCR, and without the cache unless it says so. A run under two
seconds is made three times, and the quickest counts. All of it takes about a quarter of an hour on a POSIX system.

Small is the protector's datasheet with the fewest pages, its set, the bundled library, a real bill and a profile of
1,000 rows. Large is the longest PDF, 200 real protectors, a library of 2,000, a bill of 200 lines and a million rows.
The release reads the datasheets for itself, so that each revision works on its own sets.
"""

import argparse
import shutil
import tempfile
from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import chain
from pathlib import Path
from typing import NamedTuple

import workloads
from extraction import repeated, report, typeset
from processes import PROJECT, Cost, Program, against

from chipx.export.formats import Format
from chipx.schema import load

RELEASE = "6124144"
PARTS, COMPARED, LIBRARY, LINES, FLAGGED = 200, 50, 2000, 200, 300
PROOF_PAGES = 236
SHORT_SECONDS, TRIES = 2, 3
OHMS = "--fet-resistance 50m"
# What the functions' code may use besides the names that it imports.
PRELUDE = """
from pathlib import Path
from chipx.schema import load
def sets(path): return [load(own) for own in (sorted(Path(path).glob('*.json')) or [path])]
"""
IMPORTS = {
    "chipx.extract": "extract",
    "chipx.parameters": "Library",
    "chipx.parameters.corrections": "Corrections",
    "chipx.parameters.corrections.review": "review",
    "chipx.sim": "load_scenario monte_carlo simulate verify",
    "chipx.compare": "alternates check compare find load_application qualify second_sources",
    "chipx.export": "write",
    "chipx.export.proof": "proof_sheet",
}


class Case(NamedTuple):
    """A command line and the code that does its work. Names in braces stand for the inputs."""

    name: str
    command: str
    code: str


CASES = (
    Case("extract", "extract {pdf} -o {out}", "extract({pdf})"),
    Case("review", "review {parts}", "[review(s) for s in sets({parts})]"),
    Case("proof sheet", "review {pdf} -o {out}/proof.html", "proof_sheet(extract({pdf}), datasheets=[{pdf}])"),
    Case(
        "correct",
        "correct {flagged} Bench --add --typ 3uA --reason measured -o {out}/own.toml",
        "Corrections([{corrections}]).apply(load({flagged}))",
    ),
    Case("validate", "validate {library}", "sets({library})"),
    Case("list", "list --library {library}", "Library({library}).sets()"),
    Case("show", "show {name} --library {library}", "Library({library}).find({name})"),
    Case("check", "check {parts}", "[check(s) for s in sets({parts})]"),
    Case("compare", "compare {part} {compared}", "compare(sets({part}) + sets({compared}))"),
    Case(
        "alternates",
        f"alternates {{part}} --library {{library}} {OHMS}",
        "alternates(load({part}), Library({library}), fet_resistance=0.05)",
    ),
    Case(
        "find",
        "find battery_protector operating_current<=6uA --library {library}",
        "find('battery_protector', 'operating_current <= 6 uA', Library({library}))",
    ),
    Case("bom", "bom {bill} --library {library}", "second_sources({bill}, Library({library}).sets())"),
    Case(
        "qualify",
        "qualify {compared} --fet {fet} --application {pack}",
        "qualify(sets({compared}), load_application({pack}), fet=load({fet}))",
    ),
    Case("verify", "verify {parts}", "[verify(s) for s in sets({parts})]"),
    Case(
        "simulate",
        f"simulate {{part}} --scenario {{profile}} {OHMS}",
        "simulate(load({part}), load_scenario({profile}), fet_resistance=0.05)",
    ),
    Case(
        "Monte Carlo",
        f"simulate {{part}} --scenario {{short_profile}} --monte-carlo {{chips}} {OHMS}",
        "monte_carlo(load({part}), load_scenario({short_profile}), {chips}, fet_resistance=0.05)",
    ),
    *(
        Case(
            f"export {to}",
            f"export {{library}} --to {to} -o {{out}}/parts" + " --part-list {listed}" * (to is Format.INVENTREE),
            f"write(sets({{library}}), '{to}', {{out}} + '/parts'"
            + ", part_list={listed}" * (to is Format.INVENTREE)
            + ")",
        )
        for to in Format
    ),
)


class Bench:
    """The two programs and the inputs, made in `scratch`."""

    def __init__(self, data: Path, scratch: Path, release: str, every: int) -> None:
        self.data, self.every = data, every
        self.scratch, self.datasheets, self._release = scratch, data / "vendor" / "files", release
        self.program, self.out = Program.installed(scratch / "program"), scratch / "out"
        self.sheets = workloads.protectors(self.program, self.datasheets, scratch / "sets")
        self.everyone = list(chain(*self.sheets.values()))
        self.pdf = min((self.datasheets / name for name in self.sheets), key=workloads.page_count)
        self.family = self.datasheets / max(self.sheets, key=lambda name: len(self.sheets[name]))
        self.small, self.large = self._inputs(data)

    def _inputs(self, data: Path) -> tuple[dict[str, object], dict[str, object]]:
        scratch, examples, part = self.scratch, PROJECT / "examples", self.sheets[self.pdf.name][0]
        self.program.command("extract", examples / "XY8200.md", "-o", scratch / "fet")
        models = sorted((scratch / "sets").glob("*.json"))
        names = workloads.library(models, LIBRARY, scratch / "library")
        workloads.library(models[:: len(models) // 10], 10, scratch / "shelf")
        rows = workloads.profile(1000, scratch / "profile.csv")
        both = {
            "part": part,
            "fet": next((scratch / "fet").glob("*.json")),
            "pack": examples / "pack.toml",
            "short_profile": rows,
            "listed": workloads.part_list(names, scratch / "listed.csv"),
            "corrections": scratch / "own.toml",
            "out": self.out,
        }
        small = {
            "pdf": self.pdf,
            "parts": part,
            "compared": self.sheets[self.family.name][0],
            "library": scratch / "shelf",
            "name": names[0],
            "bill": max((data / "boms" / "files").glob("*.csv"), key=lambda path: path.stat().st_size),
            "flagged": workloads.flagged(load(part), FLAGGED, scratch / "flagged.json"),
            "profile": rows,
            "chips": 10,
        }
        large = {
            "pdf": max(sorted((data / "unlabelled" / "files").glob("*.pdf")), key=workloads.page_count),
            "parts": workloads.gathered(self.everyone, PARTS, scratch / "parts"),
            "compared": workloads.gathered(self.everyone, COMPARED, scratch / "compared"),
            "library": scratch / "library",
            "name": names[LIBRARY // 2],
            "bill": workloads.bill(names, LINES, scratch / "bill.csv"),
            "flagged": workloads.flagged(load(part), 10 * FLAGGED, scratch / "flagged-more.json"),
            "profile": workloads.profile(10**6, scratch / "long-profile.csv"),
            "chips": 1000,
        }
        addition = ("Bench", "--add", "--typ", "3uA", "--reason", "measured", "-o", both["corrections"])
        self.program.command("correct", small["flagged"], *addition)
        return both | small, both | large

    @cached_property
    def release(self) -> Program:
        return Program.installed(self.scratch / "release", self._release)

    @cached_property
    def large_of_release(self) -> dict[str, object]:
        sheets = workloads.protectors(self.release, self.datasheets, self.scratch / "release-sets")
        parts = workloads.gathered(list(chain(*sheets.values())), PARTS, self.scratch / "release-parts")
        return self.large | {"parts": parts, "part": sheets[self.pdf.name][0]}

    def _quickest(self, run: Callable[[], Cost]) -> Cost:
        costs: list[Cost] = []
        while not costs or (costs[0].seconds < SHORT_SECONDS and len(costs) < TRIES):
            shutil.rmtree(self.out, ignore_errors=True)
            self.out.mkdir()
            costs.append(run())
        return min(costs)

    def timed(self, *arguments: object, cache: Path | None = None) -> float:
        """The seconds of one command line."""
        return self._quickest(lambda: self.program.command(*arguments, cache=cache)).seconds

    def command(self, case: Case, inputs: dict[str, object], program: Program | None = None) -> Cost:
        arguments = [word.format(**inputs) for word in case.command.split()]
        return self._quickest(lambda: (program or self.program).command(*arguments))

    def function(self, case: Case, inputs: dict[str, object]) -> Cost:
        code = case.code.format(
            **{name: repr(str(own) if isinstance(own, Path) else own) for name, own in inputs.items()}
        )
        wanted = ((module, name) for module, names in IMPORTS.items() for name in names.split() if f"{name}(" in code)
        imports = "".join(f"from {module} import {name}\n" for module, name in wanted)
        return self._quickest(lambda: self.program.python(PRELUDE + imports + code))

    def both_revisions(self, name: str, **inputs: object) -> tuple[Cost, Cost]:
        """Today's cost of a case's large input, and the release's."""
        case = next(case for case in CASES if case.name == name)
        return self.command(case, self.large | inputs), self.command(case, self.large_of_release | inputs, self.release)


def every_command(bench: Bench, cases: Sequence[Case]) -> None:
    start = bench.timed("--version")
    print(f"`chipx --version` takes {start:.2f} s")
    print(f"{'':18}{'small, s':^18}{'large, s':^18}{'large/small':>12}{'command/function':>18}{'large':>7}")
    print(f"{'':18}{'command function ' * 2:>37}{'command':>11}{'large':>18}{'MB':>7}")
    for case in cases:
        costs = [run(case, own) for own in (bench.small, bench.large) for run in (bench.command, bench.function)]
        small, _, large, function = costs
        ratios = f"{large.seconds / small.seconds:12.1f}{large.seconds / function.seconds:18.1f}"
        print(f"{case.name:18}{''.join(f'{c.seconds:9.2f}' for c in costs)}{ratios}{large.megabytes:7.0f}", flush=True)


def extraction(bench: Bench) -> None:
    for name, every, target in (("wild", 1, 12), ("unlabelled", bench.every, 8)):
        print(f"{name}: ", end="")
        report(typeset(bench.data / name / "files", every), bench.scratch / name, target)


def cache(bench: Bench) -> None:
    files, kept = bench.sheets[bench.family.name][:5], bench.scratch / "cache"
    named = [f"{bench.family}#{load(path).part}" for path in files]
    from_json, once = bench.timed("compare", *files), bench.timed("extract", bench.family, "-o", bench.out)
    cold = bench.timed("compare", *named)
    against(
        "five parts of one PDF, to extracting it once and comparing their JSON", cold / (once + from_json), most=1.2
    )
    bench.program.command("compare", *named, cache=kept)
    against("a repeat from the cache, to their JSON", bench.timed("compare", *named, cache=kept) / from_json, most=1.5)


def review(bench: Bench) -> None:
    few, many = (bench.timed("review", inputs["flagged"]) for inputs in (bench.small, bench.large))
    against(f"review of {10 * FLAGGED:,} flagged rows, to {FLAGGED}", many / few, most=10)


def naming(bench: Bench) -> None:
    library, name = bench.large["library"], bench.large["name"]
    loading = bench.timed("list", "--library", library, "--format", "json")
    for way, typed in (("its name", name), ("an ordering code", f"{name}-TR")):
        one = bench.timed("show", typed, "--library", library)
        against(f"one part among {LIBRARY:,} by {way}, to loading them", one / loading, most=0.2)


def bill(bench: Bench) -> None:
    library = bench.large["library"]
    loading = bench.timed("list", "--library", library, "--format", "json")
    own = bench.timed("bom", bench.large["bill"], "--library", library)
    against(f"a bill of {LINES} lines against {LIBRARY:,} sets, to loading them", own / loading, most=3)


def simulation(bench: Bench) -> None:
    for name, label in (("Monte Carlo", "Monte Carlo, 1,000 chips by 1,000 rows"), ("simulate", "a million rows")):
        own, earlier = bench.both_revisions(name)
        against(
            f"{label}: times as fast as the release ({earlier.seconds:.0f} s)", earlier.seconds / own.seconds, least=10
        )
        against(f"{label}: megabytes (the release: {earlier.megabytes:.0f})", own.megabytes, most=300)


def verify(bench: Bench) -> None:
    own, earlier = (cost.seconds for cost in bench.both_revisions("verify"))
    against(f"verify on {PARTS} parts, to the release ({earlier:.1f} s)", own / earlier, most=0.5)
    for label, pdf in (("one part", bench.pdf), (f"{len(bench.sheets[bench.family.name])} parts", bench.family)):
        ratio = bench.timed("verify", pdf) / bench.timed("extract", pdf, "-o", bench.out)
        against(f"verify on a PDF of {label}, to extracting it", ratio, most=2)


def proof_sheet(bench: Bench) -> None:
    """The longest datasheet, and its pages over and over to the length for which the target was set."""
    longest = Path(str(bench.large["pdf"]))
    for pdf in (longest, repeated(longest, PROOF_PAGES, bench.scratch / "long") / longest.name):
        own, earlier = (cost.seconds for cost in bench.both_revisions("proof sheet", pdf=pdf))
        label = f"the proof sheet of {workloads.page_count(pdf)} pages, to the release ({earlier:.1f} s)"
        against(label, own / earlier, most=0.5)


TARGETS = (cache, review, naming, bill, simulation, verify, proof_sheet, extraction)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("bench", type=Path, help="the folder that holds vendor/, wild/, unlabelled/ and boms/")
    parser.add_argument("--release", default=RELEASE, metavar="REVISION", help="the git revision to measure against")
    parser.add_argument(
        "--only", nargs="+", metavar="NAME", help="some commands and targets, or `targets` for all those"
    )
    parser.add_argument("--every", type=int, default=1, metavar="N", help="time extraction on every Nth unseen file")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(arguments.bench.resolve(), Path(scratch), arguments.release, arguments.every)
        only = arguments.only
        every_command(bench, [case for case in CASES if not only or case.name in only])
        print()
        for target in TARGETS:
            if not only or {"targets", target.__name__.replace("_", " ")}.intersection(only):
                target(bench)


if __name__ == "__main__":
    main()
