"""A bill's second sources as a workbook, CSV, Markdown and HTML."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ...compare.alternates.shelf import Alternate
from ...compare.bom.files import Figure
from ...compare.bom.sourcing import Sourced, Sourcing, Supply
from ...compare.words import Words
from ..spreadsheet import Cell, Sheet, csv_bytes, xlsx_bytes
from . import cards, record, view
from . import sourcing as report
from .formats import ReportFormat
from .tables import Table
from .workbook import sheet_of, sheets_of

_FILLS = {
    Supply.SECOND_SOURCE: "#E2F3E5", Supply.NO_SECOND_SOURCE: "#FCE3D3", Supply.NO_DATASHEET: "#FFF5CC",
    Supply.AMBIGUOUS: "#FFF5CC",
}  # fmt: skip


def _compared(result: Sourcing) -> list[Sourced]:
    """One line for each part that has alternates."""
    return list({own.reference: own for own in result.lines if own.alternates}.values())


def _named(result: Sourcing) -> record.Named:
    references = ((own.reference.name, own.reference.parameter_set) for own in result.lines if own.reference)
    others = ((one.candidate.part, one.parameter_set) for own in result.lines for one in own.alternates)
    return list(dict((*references, *others)).items())


def _answer(one: Alternate, words: Words) -> str:
    return words("list.clause").join(filter(None, (cards.two_answers(one.candidate, words), report.maker(one, words))))


def _summary(result: Sourcing, words: Words) -> Table:
    rows: list[list[Cell]] = [[words(f"supply.{supply}"), count] for supply, count in report.counts(result)]
    return Table(words("bom.summary"), [words("bom.supply"), words("bom.count")], rows, result.bill.warnings)


def _bill(result: Sourcing, words: Words, *, numbers: bool = False) -> Table:
    """The user's columns, then chipx's. With `numbers`, what a workbook held as a number is one again."""
    titles, most = result.bill.titles, max((len(own.alternates) for own in result.lines), default=0)
    added = [words(own) for own in ("bom.supply", "head.part", "bom.datasheet", "head.remarks")]
    added += [f"{words(own)} {n + 1}" for n in range(most) for own in ("bom.alternate", "head.answers")]

    def line(own: Sourced) -> list[Cell]:
        texts = (own.line.cells.get(title) for title in titles)
        cells: list[Cell] = [float(text) if numbers and isinstance(text, Figure) else text for text in texts]
        remarks = filter(None, (report.remark(own, words), *(view.finding_text(f, words) for f in own.findings)))
        file = own.reference.parameter_set.source.file if own.reference else None
        cells += [words(f"supply.{own.supply}"), own.part, file, "\n".join(remarks)]
        cells += [cell for one in own.alternates for cell in (one.candidate.part, _answer(one, words))]
        return cells + [None] * (len(titles) + len(added) - len(cells))

    return Table(words("bom.bill"), [*titles, *(f"chipx: {title}" for title in added)], list(map(line, result.lines)))


def _downloads(result: Sourcing, words: Words) -> Table:
    rows = [
        [
            report.number(own, words),
            own.line.maker,
            own.line.package,
            report.places(own, words, None),
            report.remark(own, words),
        ]
        for own in report.parts_of(result, Supply.NO_DATASHEET)
    ]
    heads = ("bom.number", "head.maker", "head.package", "bom.designators", "head.remarks")
    return Table(words("bom.download"), list(map(words, heads)), rows)


def _comparison(result: Sourcing, own: Sourced, one: Alternate, words: Words) -> Iterator[list[Cell]]:
    """The answer with its points and its command, then the rows that decided it."""
    assert own.reference
    names: list[Cell] = [own.reference.name, one.candidate.part]
    points = "\n".join((*(point.message for point in one.candidate.points), report.command(result, own, one)))
    yield [*names, words("head.verdict"), None, None, _answer(one, words), points]
    for row in report.held(own.reference, one, words):
        values = (f"{text} ({note})" if note else text for text, note in (row.ours, row.theirs))
        yield [*names, row.label, *values, words(f"status.{row.status}"), None]


def _comparisons(result: Sourcing, words: Words) -> tuple[Table, dict[int, int]]:
    """Every comparison, and the row at which each alternate's starts, by the alternate's identity."""
    rows: list[list[Cell]] = []
    starts = {}
    for own in _compared(result):
        for one in own.alternates:
            starts[id(one)] = len(rows)
            rows += _comparison(result, own, one, words)
    heads = ("head.part", "bom.alternate", "head.parameter", "bom.ours", "bom.theirs", "head.outcome", "head.reasons")
    return Table(words("bom.comparisons"), list(map(words, heads)), rows), starts


def _closing(result: Sourcing, words: Words) -> Sequence[Table]:
    return [
        record.findings(result.findings, words),
        record.corrections(_named(result), words),
        record.datasheets(_named(result), words),
    ]


def _workbook(result: Sourcing, words: Words) -> list[Sheet]:
    (comparisons, starts), first = _comparisons(result, words), len(result.bill.titles)
    lines = list(enumerate(result.lines))
    bill = replace(
        sheet_of(_bill(result, words, numbers=True)),
        fills={(at, first): _FILLS[own.supply] for at, own in lines if own.supply in _FILLS},
        links={
            (at, first + 4 + 2 * n): (comparisons.title, starts[id(one)])
            for at, own in lines
            for n, one in enumerate(own.alternates)
        },
    )
    rest = sheets_of([_downloads(result, words), comparisons, *_closing(result, words)], words)
    heads = {(row, column): "#E8ECF1" for row in starts.values() for column in range(len(comparisons.header))}
    rest = [replace(sheet, fills=heads) if sheet.name == comparisons.title else sheet for sheet in rest]
    return [sheet_of(_summary(result, words)), bill, *rest]


def sourcing_file(result: Sourcing, form: ReportFormat) -> bytes:
    """XLSX, CSV, Markdown or HTML."""
    words = view.labels(result.language)
    if form is ReportFormat.XLSX:
        return xlsx_bytes(_workbook(result, words))
    if form is ReportFormat.CSV:
        table = _bill(result, words)
        return csv_bytes([table.header, *table.rows])
    if form is ReportFormat.MARKDOWN:
        from .markdown import document

        tables = [
            _summary(result, words),
            _downloads(result, words),
            _bill(result, words),
            _comparisons(result, words)[0],
        ]
        return document(report.title(result, words), [*tables, *_closing(result, words)], words).encode()
    from .html import page

    compared = _compared(result)
    anchors = {id(one): f"pair-{at}-{n}" for at, own in enumerate(compared) for n, one in enumerate(own.alternates)}
    values = {"result": result, "report": report, "cards": cards, "compared": compared, "Supply": Supply}
    return page(
        "sourcing.html.j2", _named(result), {}, words, title=report.title(result, words), layout="few", landscape=False,
        anchor=lambda one: anchors[id(one)], **values,
    ).encode()  # fmt: skip
