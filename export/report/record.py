"""What a signature rests on: the program, the very datasheets, what was corrected and what was left out."""

from collections.abc import Iterator, Sequence
from importlib.metadata import PackageNotFoundError, version

from ...compare.finding import Finding
from ...compare.pack.application import Application
from ...compare.words import Words
from ...schema.attributes import AttributeSpec
from ...schema.completeness import completeness
from ...schema.device_classes import device_class, label_in, value_label
from ...schema.model import Origin, ParameterSet, Source
from ...schema.units import format_limits, format_value
from ..spreadsheet import Cell
from . import view
from .tables import Table, titled

Named = Sequence[tuple[str, ParameterSet]]


def program() -> str:
    """`chipx 0.2.0`."""
    try:
        return f"chipx {version('chipx')}"
    except PackageNotFoundError:
        return "chipx"


def notice(words: Words) -> str:
    """What made the report, and what it is no substitute for."""
    return words("text.notice", program=program())


def reading(source: Source, words: Words) -> str:
    """How much of a datasheet was read."""
    return completeness(source, "zh" if words.language == "zh" else "en")


def datasheets(parts: Named, words: Words) -> Table:
    """The exact document behind each part, and how much of it was read."""
    rows = [
        [name, s.manufacturer, s.source.file, view.revision(s.source, words), s.source.sha256, reading(s.source, words)]
        for name, s in parts
    ]
    return titled(words, "datasheets", "part maker file revision digest reading", rows)


def _corrections(parameter_set: ParameterSet, words: Words) -> Iterator[list[Cell]]:
    for row in parameter_set.parameters:
        if row.origin is Origin.OVERRIDE:
            read = row.printed
            values = (read.min, read.typ, read.max) if read else (None, None, None)
            before = format_limits(values, read.unit) if read and any(v is not None for v in values) else ""
            label = view.row_label(row, parameter_set, words)
            yield [label, before, format_limits(row.values, row.unit), "\n".join(view.notes(row, words))]
    for package in parameter_set.packages:
        if package.origin is Origin.OVERRIDE:
            pins = words.join(f"{pin.number} {pin.name}" for pin in package.pins)
            yield [f"{words('title.pinouts')} {package.name or ''}".strip(), "", pins, words("mark.override")]
    for attribute in parameter_set.attributes:
        if attribute.origin is Origin.OVERRIDE:
            kind = parameter_set.device_class
            label = label_in(device_class(kind).attributes.get(attribute.name, AttributeSpec()), words.language)
            value = value_label(kind, attribute.name, attribute.value, words.language)
            yield [label or attribute.name, "", value, words("correction.corrected")]
    for waiver in parameter_set.waivers:
        about = " ".join(filter(None, (waiver.code, waiver.subject)))
        yield [about, "", "", words("mark.waived", reason=waiver.reason)]


def corrections(parts: Named, words: Words) -> Table:
    """Each value, pinout and finding that a person corrected, confirmed or waived."""
    rows = [[name, *line] for name, parameter_set in parts for line in _corrections(parameter_set, words)]
    notes = [] if rows else [words("text.no_corrections")]
    return titled(words, "corrections", "part parameter as_read as_used remarks", rows, *notes)


def unread(parts: Named, words: Words) -> Table:
    """The places of each datasheet that were not read, once for a family."""
    sources = {parameter_set.source.sha256: parameter_set.source for _, parameter_set in parts}
    rows = [
        [source.file, view.unread_place(left, words), "\n".join(view.unread_lines(left, words))]
        for source in sources.values()
        for left in source.unread
    ]
    return titled(words, "unread", "file place printed", rows)


def closing(parts: Named, words: Words) -> list[Table]:
    """The tables with which every report ends."""
    return [unread(parts, words), corrections(parts, words), datasheets(parts, words)]


def application(use: Application, words: Words) -> list[tuple[str, str]]:
    """The figures that describe the product, each with its name."""
    return [(words(f"application.{field}"), format_value(value, unit or None)) for field, value, unit in use.stated()]


def assumptions(use: Application | None, assumed: Sequence[str], words: Words) -> Table:
    """The product's figures on one line, then what the margins take for granted."""
    if use is None or not assumed:
        return Table(words("title.assumptions"), (), ())
    figures = words.join(f"{name} {value}" for name, value in application(use, words))
    return Table(words("title.assumptions"), (), (), [words("text.named", name=use.name, text=figures), *assumed])


def findings(found: Sequence[Finding], words: Words) -> Table:
    """Findings, one a line."""
    rows = [[view.severity_label(f, words), f.part, f.code, view.finding_text(f, words)] for f in found]
    return titled(words, "findings", "severity part code finding", rows, *[words("text.none")] * (not rows))
