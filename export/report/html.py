"""A report as one HTML file without scripts or links to anything outside it."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

import jinja2
from markupsafe import Markup, escape

from ...compare.alternates.table import OUTSIDE, ComparedRow, Relation, Value
from ...compare.finding import Finding
from ...compare.pack.qualification import Qualification
from ...compare.requirement.text import conditions_text
from ...compare.result import Comparison
from ...compare.words import Words
from ...schema.evidence import Evidence
from ...schema.model import Origin, Package, Source
from ...schema.units import format_limits, format_value
from . import cards, record, tables, view
from . import qualification as qualification_report
from .bars import bars
from .crops import Crop, Place, Spot, crops, spot

_TEMPLATES = Path(__file__).parent / "templates"
_FEW_PARTS = 3  # Up to here each row has a chart of its own; beyond, upright bars stand in the parts' columns.
_COLUMNS_A_TABLE = 12
_UPRIGHT_PARTS = 6  # More columns than this need the page on its side.
_ROOMY_PARTS = 7


@dataclass(frozen=True, slots=True)
class Citation:
    """Where a value stands, once for all the parts of a family that share the row."""

    file: str
    place: str
    printed: str
    conditions: str
    remarks: tuple[str, ...]
    pictures: tuple[Crop, ...]


def _with_code(text: str) -> Markup:
    """A sentence whose commands stand between backticks."""
    return Markup(re.sub(r"`(chipx [^`]*)`", r"<code>\1</code>", str(escape(text))))


def _tone(value: Value) -> str:
    if value.parameter and value.parameter.needs_review:
        return "review"
    if value.relation in OUTSIDE:
        return "outside"
    if value.relation in (Relation.INSIDE, Relation.BETTER):
        return "within"
    return "open" if value.relation is Relation.UNKNOWN else "plain"


def _is_extra(row: ComparedRow) -> bool:
    """A row that only candidates give says little about the reference, unless it is the first of a key."""
    return row.values[0].parameter is None and not (row.key and row.primary)


def _is_drawn(package: Package) -> bool:
    """Whether the reader needs its picture: the pins are from one, or were not read."""
    return package.origin is Origin.DRAWING or not package.pins


def _evidence(source: Source, value: Value) -> list[tuple[Source, Evidence]]:
    entry = value.parameter
    return [(source, evidence) for evidence in (entry.evidence, *entry.supporting)] if entry else []


def _citations(
    comparison: Comparison, row: ComparedRow, shown: Sequence[int], pictures: dict[Spot, Crop], words: Words
) -> dict[Citation, list[str]]:
    found: dict[Citation, list[str]] = {}
    for index in shown:
        column, value = comparison.columns[index], row.values[index]
        if entry := value.parameter:
            places = _evidence(column.parameter_set.source, value)
            spots = dict.fromkeys(spot(*place) for place in places)
            citation = Citation(
                column.parameter_set.source.file,
                words.join(filter(None, (view.place(evidence, words) for _, evidence in places))),
                " │ ".join(filter(None, (entry.name, entry.symbol, *entry.evidence.cells))),
                conditions_text(entry),
                tuple(view.remarks(value, words)),
                tuple(pictures[s] for s in spots if s and s in pictures),
            )
            found.setdefault(citation, []).append(column.name)
    return found


def _column_blocks(count: int) -> list[list[int]]:
    """Tables that fit a page, each with the reference."""
    tables = -(-(count - 1) // (_COLUMNS_A_TABLE - 1))
    step = -(-(count - 1) // tables)
    return [[0, *range(start, min(start + step, count))] for start in range(1, count, step)]


def _pictures(parts: record.Named, wanted: Iterable[tuple[Source, Place]], places: Sequence[Path]) -> dict[Spot, Crop]:
    """Crops of what is wanted, and of every place that was left unread."""
    return crops([*wanted, *((s.source, left) for _, s in parts for left in s.source.unread)], places)


def page(template: str, parts: record.Named, pictures: dict[Spot, Crop], words: Words, **values: object) -> str:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(_TEMPLATES, encoding="utf-8"),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
        undefined=jinja2.StrictUndefined,
    )

    def crop_of(source: Source, place: Place | None) -> Crop | None:
        found = spot(source, place) if place else None
        return pictures.get(found) if found else None

    environment.globals |= {
        "parts": parts,
        "words": words,
        "view": view,
        "record": record,
        "crop_of": crop_of,
        "format_value": format_value,
        "format_limits": format_limits,
        "conditions_text": conditions_text,
        **values,
    }
    environment.filters["with_code"] = _with_code
    environment.tests["extra"] = _is_extra
    environment.tests["drawn"] = _is_drawn
    environment.tests["serious"] = view.is_serious
    return environment.get_template(template).render()


def html(comparison: Comparison, datasheets: Sequence[Path]) -> str:
    """The whole report. `datasheets` are the files and folders in which the PDFs may be."""
    words, count, parts = view.labels(comparison.language), len(comparison.columns), view.named(comparison)
    sources = [column.parameter_set.source for column in comparison.columns]
    pinouts = list(view.pinouts(comparison))
    wanted = [e for row in comparison.rows for pair in zip(sources, row.values, strict=True) for e in _evidence(*pair)]
    wanted += [(p.source, p.package.evidence) for p in pinouts if p.package.evidence and _is_drawn(p.package)]
    pictures, places = _pictures(parts, wanted, datasheets), {id(row): at for at, row in enumerate(comparison.rows)}
    return page(
        "report.html.j2",
        parts,
        pictures,
        words,
        title=words("title.report", reference=comparison.reference),
        layout="few" if count <= _FEW_PARTS else "many" if count <= _ROOMY_PARTS else "many crowded",
        landscape=count > _UPRIGHT_PARTS,
        comparison=comparison,
        tables=tables,
        bars=bars,
        tone=_tone,
        cards=cards,
        citations=lambda row, shown: _citations(comparison, row, shown, pictures, words),
        place_of=lambda row: places[id(row)],
        few=count <= _FEW_PARTS,
        blocks=_column_blocks(count),
        pinouts=pinouts,
    )


def qualification_html(qualification: Qualification, datasheets: Sequence[Path]) -> str:
    """The whole report, with a crop of each row that a check rests on."""
    words = view.labels(qualification.language)
    parts, used = qualification_report.named(qualification), qualification_report.used(qualification)
    return page(
        "qualification.html.j2",
        parts,
        _pictures(parts, ((value.parameter_set.source, value.row.evidence) for value in used), datasheets),
        words,
        title=qualification_report.title(qualification, words),
        layout="few",
        landscape=False,
        qualification=qualification,
        report=qualification_report,
        used=used,
    )


def findings_html(parts: record.Named, findings: Sequence[Finding], words: Words) -> str:
    """The findings within datasheets."""
    title = words("title.within")
    return page("findings.html.j2", parts, {}, words, title=title, layout="few", landscape=False, findings=findings)
