"""The reports of `chipx find`."""

from collections.abc import Iterator, Sequence

from rich.cells import cell_len
from rich.text import Text

from ...compare.find import Answer, Found, Search
from ...compare.requirement.hold import Status
from ...compare.requirement.of_query import Limit
from ...compare.words import Words
from ...schema.device_classes import device_class, label_in
from ..spreadsheet import Cell, csv_bytes, xlsx_bytes
from . import view
from .formats import ReportFormat
from .layout import clean, heading, pad, paragraph
from .tables import Table


def title(search: Search, words: Words) -> str:
    """The report's heading."""
    return words("find.title", kind=label_in(device_class(search.device_class), words.language) or search.device_class)


def summary(search: Search, words: Words) -> list[str]:
    """The counts; without a match, also the requirement that is to blame, and the part that comes nearest to it."""
    if not search.searched:
        return [words("find.empty")]
    lines = [words("find.counts", searched=search.searched, matches=len(search.matches), unsure=len(search.unsure))]
    if not search.matches:
        text, count = search.exclusions[0]
        lines.append(words("find.hardest", requirement=text, count=count, searched=search.searched))
        misses = ((found, [a for a in found.checks if a.status is not Status.MET]) for found in search.excluded)
        near = [(f, own[0]) for f, own in misses if not own[1:] and own[0].wanted.text == text and own[0].share]
        if nearest := not search.unsure and max(near, key=lambda pair: pair[1].share or 0.0, default=None):
            lines.append(words("find.nearest", part=nearest[0].part, value=nearest[1].text))
    return lines


def remarks(answer: Answer, words: Words) -> str:
    """`margin 12%, page 2`, or the doubt in place of the margin."""
    unit = answer.wanted.unit if isinstance(answer.wanted, Limit) else None
    margin = ""
    if answer.share is not None and answer.margin is not None:
        size = view.figure(answer.margin, unit) if unit in ("degC", "dB", "%") else f"{answer.share:.0%}"
        margin = words("find.margin", margin=size)
    return words.join(filter(None, (answer.doubt or margin, view.place(answer.evidence, words))))


def groups(search: Search, words: Words) -> list[tuple[str, Sequence[Found]]]:
    """The matches and the unsure parts, each under its title, where there are any."""
    both = (words("find.matches"), search.matches), (words("find.unsure"), search.unsure)
    return [(name, found) for name, found in both if found]


def _fact(answer: Answer) -> str:
    """`SOT-23` speaks for itself, but `2` and `yes` need their key."""
    is_bare = answer.value in ("yes", "no") or answer.text[:1].isdecimal()
    return f"{answer.wanted.key}: {answer.text}" if is_bare else answer.text


def _part_lines(found: Found, words: Words, width: int, key_width: int) -> Iterator[Text]:
    """What was chosen shares the part's line; each limit and each doubt has its own."""
    settled = [a for a in found.checks if not isinstance(a.wanted, Limit) and a.status is Status.MET]
    facts = words.join(filter(None, (found.parameter_set.manufacturer, *map(_fact, settled))))
    for line in paragraph(facts, width, Text.assemble((clean(found.part), "bold"), "  "), "dim", hang=4):
        line.rstrip()
        yield line
    for answer in found.checks:
        if answer not in settled:
            lead = f"  {'?' if answer.doubt else ' '} {pad(answer.wanted.key, key_width)}"
            text = words("list.clause").join(filter(None, (answer.text, remarks(answer, words))))
            yield from paragraph(text, width, lead, "yellow" if answer.doubt else "")


def terminal(search: Search, width: int, most: int | None = None) -> Text:
    """The counts, then at most `most` matches and half as many unsure parts."""
    words = view.labels(search.language)
    key_width = max((cell_len(own.key) for own in search.wanted), default=0) + 2
    lines = [Text(clean(title(search, words)), "bold underline")]
    lines += [line for text in summary(search, words) for line in paragraph(text, width)]
    for name, found in groups(search, words):
        shown = found[: most and (most if found is search.matches else (most + 1) // 2)]
        lines += heading(name)
        lines += [line for one in shown for line in _part_lines(one, words, width, key_width)]
        if rest := len(found) - len(shown):
            lines += paragraph(words("find.more", count=rest), width, style="dim")
    return Text("\n").join(lines)


def _tables(search: Search, words: Words) -> Iterator[Table]:
    def line(found: Found) -> list[Cell]:
        cells = (words("list.clause").join(filter(None, (a.text, remarks(a, words)))) for a in found.checks)
        return [found.part, found.parameter_set.manufacturer, *cells, found.parameter_set.source.file]

    header = [words("head.part"), words("head.maker"), *(own.text for own in search.wanted), words("head.file")]
    yield Table(words("find.matches"), header, [line(found) for found in search.matches], summary(search, words))
    yield Table(words("find.unsure"), header, [line(found) for found in search.unsure])


def search_file(search: Search, form: ReportFormat) -> bytes:
    """Markdown, CSV, XLSX or HTML."""
    words = view.labels(search.language)
    if form is ReportFormat.CSV:
        header, lines = search.to_table()
        return csv_bytes([header, *lines])
    if form is ReportFormat.XLSX:
        from .workbook import sheets_of

        return xlsx_bytes(sheets_of(list(_tables(search, words)), words))
    if form is ReportFormat.MARKDOWN:
        from .markdown import document

        return document(title(search, words), list(_tables(search, words)), words).encode()
    from .html import page

    values = {"search": search, "summary": summary(search, words), "groups": groups(search, words), "remarks": remarks}
    return page(
        "search.html.j2", (), {}, words, title=title(search, words), layout="few", landscape=False, **values
    ).encode()
