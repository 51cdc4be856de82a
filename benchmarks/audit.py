"""Proves the audit by mutation, and measures what it costs and what pdfplumber adds.

Run: python benchmarks/audit.py ../shared/bench/wild/files

One reading rule at a time is disabled. A row that chipx otherwise reads without doubt, and now lacks or reads
differently, is damaged. It counts as reported only if the report is at its very place: an entry of `source.unread`
whose box meets the row's (or that names its whole page), a flag on every changed entry there, or the file's refusal.

Three more faults give the rows that name parts to the next part, to nobody or to everybody. There each part is judged
by itself: a row that it gains must be flagged, and of a row that it loses its own set must tell.
"""

import argparse
import os
import sys
import time
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, replace
from functools import cache
from importlib import import_module
from pathlib import Path
from unittest.mock import patch

from chipx.extract import pipeline
from chipx.extract.document import Document, Table
from chipx.extract.hinting import hints_for
from chipx.extract.lines import group_lines, text_of
from chipx.extract.notation.quantity import has_number
from chipx.extract.notation.vocabulary import Vocabulary, Words, load_vocabulary
from chipx.extract.parts.resolver import ALL, Reach
from chipx.extract.parts.subject import Subject
from chipx.extract.readers import layout
from chipx.extract.readers.dispatch import read_document
from chipx.extract.tables import find_tables
from chipx.extract.tables.columns import Role
from chipx.extract.tables.sheet import Sheet, Stretch
from chipx.extract.values.statements import Place
from chipx.schema import ChipxError
from chipx.schema.model import DoubtCode, Origin, Parameter, ParameterSet

TARGET = 0.95
LISTED = 2  # Rows that --list prints for each file and fault.
SLACK = 1.0  # Points by which two boxes must overlap to be of one row.


@dataclass(frozen=True)
class Mutation:
    """A fault: in the words known, in the document, in the tables as found, or in `whose` a label says a row is."""

    name: str
    forgotten: tuple[str, str] | None = None
    document: Callable[[Document], Document] = lambda document: document
    sheet: Callable[[Sheet], Sequence[object]] | None = None
    whose: Callable[[Mapping[str, int], Sequence[str]], Mapping[str, int] | None] | None = None

    def stages(self) -> AbstractContextManager[object]:
        def mutated(document: Document, vocabulary: Vocabulary) -> object:
            tables = find_tables(document, vocabulary)
            return replace(tables, sheets=tuple(replace(s, content=list(self.sheet(s))) for s in tables.sheets))

        def misled(subject: Subject, text: str, place: Place) -> Reach:
            reach, parts = resolve(subject, text, place), subject.resolver.parts
            if reach.parts is None or len(reach.parts) == len(parts):
                return reach
            if (id(subject), reach) not in answers:
                own = self.whose(reach.parts, parts)
                answers[id(subject), reach] = ALL if own is None else Reach(own)
            return answers[id(subject), reach]

        resolve, answers = Subject.resolve, {}
        if self.whose:
            return patch.object(Subject, "resolve", misled)
        return patch.object(pipeline, "find_tables", mutated) if self.sheet else nullcontext()


@cache
def forgetting(forgotten: tuple[str, str] | None) -> Vocabulary:
    """The vocabulary without one group of words. The audit does not know them either."""
    if forgotten is None:
        return load_vocabulary(())
    (table, group), vocabulary = forgotten, Vocabulary(())
    kept = {name: words for name, words in vocabulary[table]._groups.items() if name != group}
    vocabulary._tables[table] = Words(kept)
    return vocabulary


def with_roles(changes: dict[Role, Role]) -> Callable[[Sheet], Iterator[object]]:
    def change(sheet: Sheet) -> Iterator[object]:
        for item in sheet.content:
            if isinstance(item, Stretch):
                item = replace(item, columns=tuple(replace(c, role=changes.get(c.role, c.role)) for c in item.columns))
            yield item

    return change


def first_stretch_only(sheet: Sheet) -> Sequence[object]:
    return sheet.content[:1] if sheet.columns else sheet.content


def cells_only(sheet: Sheet) -> Sequence[object]:
    return [item for item in sheet.content if isinstance(item, Stretch)]


def first_lines_only(document: Document) -> Document:
    """Of values stacked in one cell, the later ones are not seen."""

    def cut(table: Table) -> Table:
        cells = []
        for cell in table.cells:
            if "\n" in cell.text and cell.words and all(map(has_number, cell.text.split("\n"))):
                words = tuple(group_lines(cell.words)[0])
                cell = replace(cell, text=text_of(words), words=words)
            cells.append(cell)
        return Table(tuple(cells), table.location, table.merges_known)

    return replace(document, blocks=tuple(cut(b) if isinstance(b, Table) else b for b in document.blocks))


def laid_out(document: Document) -> Document:
    return replace(document, blocks=layout.lay_out(document.pages, hints_for(forgetting(None))).blocks)


def not_searched(document: Document) -> Document:
    """No table is found on any second page."""
    pages = tuple(replace(page, has_tables=page.has_tables and page.number % 2 == 1) for page in document.pages)
    return laid_out(replace(document, pages=pages))


def misreading(old: str, new: str) -> Callable[[Document], Document]:
    def change(document: Document) -> Document:
        pages = [
            replace(page, words=[w.changed(text=w.text.replace(old, new) or w.text) for w in page.words])
            for page in document.pages
        ]
        return laid_out(replace(document, pages=tuple(pages)))

    return change


def to_neighbour(own: Mapping[str, int], parts: Sequence[str]) -> Mapping[str, int]:
    return {parts[(parts.index(part) + 1) % len(parts)]: closeness for part, closeness in own.items()}


RULES = (
    *(
        Mutation(f"header words for {role}", forgotten=("headers", role))
        for role in ("min", "typ", "max", "value", "unit")
    ),
    Mutation("continuation", sheet=first_stretch_only),
    Mutation("stacked lines", document=first_lines_only),
    Mutation("lists", sheet=cells_only),
    Mutation("min column dropped", sheet=with_roles({Role.MIN: Role.IGNORED})),
    Mutation("max column dropped", sheet=with_roles({Role.MAX: Role.IGNORED})),
    Mutation("typ column taken for conditions", sheet=with_roles({Role.TYP: Role.CONDITIONS})),
    Mutation("typ and max exchanged", sheet=with_roles({Role.TYP: Role.MAX, Role.MAX: Role.TYP})),
    Mutation("table finding on even pages", document=not_searched),
    Mutation("rows to the neighbour", whose=to_neighbour),
    Mutation("rows to nobody", whose=lambda own, parts: {}),
    Mutation("rows to everybody", whose=lambda own, parts: None),
)
GLYPHS = (
    Mutation("7 decoded as 1", document=misreading("7", "1")),
    Mutation("mA decoded as A", document=misreading("mA", "A")),
)


def entries(sets: Sequence[ParameterSet]) -> dict[tuple[object, ...], Parameter]:
    """The rows with values by what they say and roughly where, once for all parts."""
    rows = (p for s in sets for p in s.parameters if p.origin is Origin.TABLE and p.has_value and p.evidence.box)
    return {(p.section, p.values, p.unit, p.evidence.page, p.evidence.box): p for p in rows}


def meets(row: Parameter, page: int | None, box: Sequence[float] | None) -> bool:
    own = row.evidence.box
    return page == row.evidence.page and (box is None or min(own[3], box[3]) - max(own[1], box[1]) > SLACK)


def damage(sound: Sequence[ParameterSet], sets: Sequence[ParameterSet]) -> list[tuple[Parameter, bool]]:
    """Each damaged row, and whether it is reported."""
    before, after = entries(sound), entries(sets)
    said, known = ({key[:-1] for key in rows} for rows in (after, before))
    changed = [row for key, row in after.items() if key[:-1] not in known]
    changed += [p for s in sets for p in s.parameters if not p.has_value and p.needs_review and p.evidence.box]
    found = []
    for key, row in before.items():
        kept = key[:-1] in said and any(k[:-1] == key[:-1] and meets(row, k[-2], k[-1]) for k in after)
        if not row.needs_review and not kept:
            there = [p for p in changed if meets(row, p.evidence.page, p.evidence.box)]
            unread = not sets or any(meets(row, place.page, place.box) for place in sets[0].source.unread)
            found.append((row, all(p.needs_review for p in there) if there else unread))
    return found


def damage_by_part(sound: Sequence[ParameterSet], sets: Sequence[ParameterSet]) -> list[tuple[Parameter, bool]]:
    """Each row that some part has wrongly gained or lost, and whether every such part's set says so."""
    mutants, told = {own.part: own for own in sets}, dict[object, tuple[Parameter, bool]]()
    for own in sound:
        mutant = mutants[own.part]
        before, after = entries([own]), entries([mutant])
        gained = {key: row for key, row in after.items() if key not in before}
        flagged = [row for row in mutant.parameters if row.needs_review]
        for key, row in (*gained.items(), *(item for item in before.items() if item[0] not in after)):
            if key in gained:
                is_told = row.needs_review
            elif row.needs_review:
                continue
            else:
                in_its_place = [
                    p for p in flagged if (p.section, p.name, p.symbol) == (row.section, row.name, row.symbol)
                ]
                is_told = bool(in_its_place) or any(meets(row, place.page, place.box) for place in mutant.source.unread)
            told[key, key in gained] = row, is_told and told.get((key, key in gained), (row, True))[1]
    return list(told.values())


def read(document: Document, vocabulary: Vocabulary, pdf: bytes | None = None) -> list[ParameterSet]:
    return pipeline.interpret(document, "sheet.pdf", "0" * 64, vocabulary, quotes=False, pdf=pdf).sets


def stages(document: Document, vocabulary: Vocabulary) -> list[list[ParameterSet]]:
    """The sets before the audit, after it, and after the second reader."""
    seen, audit = [], pipeline.audit

    def watched(document: Document, sets: list[ParameterSet], *others: object) -> object:
        result = audit(document, sets, *others)
        seen.extend((sets, result.sets))
        return result

    with patch.object(pipeline, "audit", watched):
        final = read(document, vocabulary)
    return [*(seen[:2] or ([], [])), final]


def try_rule(mutation: Mutation, document: Document, sound: Sequence[ParameterSet], name: str | None) -> Counter[str]:
    if mutation.whose and len(sound) == 1:
        return Counter()
    with mutation.stages():
        readings = stages(mutation.document(document), forgetting(mutation.forgotten))
    plain, first, final = ((damage_by_part if mutation.whose else damage)(sound, sets) for sets in readings)
    for row, _ in [item for item in first if name and not item[1]][:LISTED]:
        print(f"  {mutation.name}: {name} page {row.evidence.page}: {row.name[:40]} {row.evidence.cells}")
    return Counter(
        damaged=len(first),
        without=sum(told for _, told in plain),
        reported=sum(told for _, told in first),
        regained=len(first) - len(final),
    )


def try_glyphs(mutation: Mutation, document: Document, sound: Sequence[ParameterSet], data: bytes) -> Counter[str]:
    mutant, vocabulary = mutation.document(document), forgetting(None)
    plain = damage(sound, read(mutant, vocabulary))
    checked = damage(sound, read(mutant, vocabulary, data)) if plain else []
    return Counter(damaged=len(plain), without=sum(t for _, t in plain), reported=sum(t for _, t in checked))


def parsing_once() -> AbstractContextManager[object]:
    """pdfplumber makes the same of one file's page whatever was done to our reading of it."""
    module = import_module("chipx.extract.audit.cross_check")
    parse, known = module._parse, {}
    return patch.object(
        module, "_parse", lambda p, own: known.get(own.number) or known.setdefault(own.number, parse(p, own))
    )


def timed(seconds: Counter[str], name: str, work: Callable[..., object], *arguments: object) -> object:
    start = time.process_time()
    try:
        return work(*arguments)
    finally:
        seconds[name] += time.process_time() - start


def share(tally: Counter[str], name: str) -> str:
    return f"{tally[name] / max(1, tally['damaged']):9.1%}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path, help="a folder of PDF datasheets")
    parser.add_argument("--list", action="store_true", help="print damaged rows that are not reported")
    parser.add_argument("--skip-cross-check", action="store_true", help="leave out the slow part")
    arguments = parser.parse_args()

    vocabulary, audit = forgetting(None), pipeline.audit
    tallies: dict[str, Counter[str]] = {mutation.name: Counter() for mutation in (*RULES, *GLYPHS)}
    seconds: Counter[str] = Counter()
    natural: Counter[str] = Counter()
    for path in sorted(arguments.folder.glob("*.pdf")):
        data = path.read_bytes()
        try:
            document = timed(seconds, "extraction", read_document, data, path.name, hints_for(vocabulary))
        except ChipxError:
            continue
        with patch.object(pipeline, "audit", lambda *given: timed(seconds, "audit", audit, *given)):
            sound = timed(seconds, "extraction", read, document, vocabulary)
        if not sound:
            continue
        once = stages(document, vocabulary)[1]
        natural.update(files=1, rows=len(entries(sound)), regained=len(entries(sound)) - len(entries(once)))
        for mutation in RULES:
            tallies[mutation.name].update(try_rule(mutation, document, sound, path.name if arguments.list else None))
        if not arguments.skip_cross_check:
            with parsing_once():
                checked = entries(timed(seconds, "cross-check", read, document, vocabulary, data)).values()
                for mutation in GLYPHS:
                    tallies[mutation.name].update(try_glyphs(mutation, document, sound, data))
            disputed = [(p, d) for p in checked for d in p.doubts if d.code is DoubtCode.READERS_DISAGREE]
            natural.update(disputed=len({id(row) for row, _ in disputed}))
            for row, doubt in disputed[:LISTED] if arguments.list else ():
                print(f"  {path.name} page {row.evidence.page}: {row.name[:40]}: {doubt.message}")

    total = sum((tallies[mutation.name] for mutation in RULES), Counter())
    print(f"{'Rule disabled':34}  damaged  no audit  reported  regained by the second reader")
    for name, tally in (*((m.name, tallies[m.name]) for m in RULES), ("all", total)):
        print(
            f"{name:34} {tally['damaged']:8} {share(tally, 'without')} {share(tally, 'reported')} {tally['regained']:9}"
        )
    if not arguments.skip_cross_check:
        print(f"\n{'Characters misread':34}  damaged  reported  with --cross-check")
        for name, tally in ((m.name, tallies[m.name]) for m in GLYPHS):
            print(f"{name:34} {tally['damaged']:8} {share(tally, 'without')} {share(tally, 'reported')}")
        print(f"The cross-check disputes {natural['disputed']} rows, and takes {seconds['cross-check']:.0f} s.")
    print(
        f"\nUnmutated: {natural['rows']} rows in {natural['files']} files, {natural['regained']} by the second reader."
    )
    print(f"The audit takes {seconds['audit']:.1f} s of extraction's {seconds['extraction']:.1f} s of CPU time.")
    by_part = sum((tallies[mutation.name] for mutation in RULES if mutation.whose), Counter())
    return int(any(tally["reported"] < TARGET * tally["damaged"] for tally in (total, by_part)))


if __name__ == "__main__":
    os.environ["CHIPX_STRICT"] = "1"
    sys.exit(main())
