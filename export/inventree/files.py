"""A folder of CSV files for InvenTree: parts, parameter templates, and values."""

import hashlib
import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from ...schema.device_classes import key_specs
from ...schema.errors import ChipxError
from ...schema.files import read_bytes, write_atomic
from ...schema.inputs import check_writable, peeking
from ...schema.model import BOUNDS, Parameter
from ...schema.wording import some
from ..selection import ExportedRow, Options, Part, Result, distinct
from ..spreadsheet import Cell, bracketed, csv_bytes
from ..wording import (
    attributes,
    class_label,
    datasheet,
    fit,
    formulas,
    in_words,
    joined,
    label,
    pinout,
    provenance,
    section_label,
)
from .part_list import Matches, match, near, read_part_list
from .templates import Templates
from .words import words

_MODEL = "part.part"
_ROWS_PER_FILE = 5000
# Two less than InvenTree allows, for the brackets that keep a formula inert.
_NAME, _DESCRIPTION, _NOTE = 98, 248, 498
_STEM = 80  # Leaves room in a name for a counter and the bound.
_ABOUT = _DESCRIPTION - len(", min")
_HEADERS = {
    "new-parts": ("name", "description", "keywords"),
    "templates": ("name", "units", "description", "model_type"),
    "parameters": ("template", "model_type", "model_id", "data", "note"),
}


@dataclass(frozen=True, slots=True)
class _Value:
    """InvenTree has no min, typ and max, so each bound of each row has a template of its own."""

    template: str
    units: str
    description: str
    data: float | str
    note: str


def _pint_unit(unit: str | None) -> str:
    """The unit for a template, or nothing where pint would refuse or misread it."""
    known = words()
    return unit if unit and (unit in known.lone_units or known.units.issuperset(unit.split("/"))) else ""


def _is_standard(row: ExportedRow, part: Part) -> bool:
    spec = key_specs(part.parameter_set.device_class).get(row.parameter.key or "")
    return row.primary and spec is not None and spec.unit == (row.parameter.unit or "")


def _stem(row: ExportedRow, part: Part) -> str:
    """A name that depends on this row alone, so that a later export finds the same template.

    Template names ignore case, yet s is not S; and two long names may be cut to one. A digest keeps such apart.
    """
    parameter = row.parameter
    if _is_standard(row, part):
        return fit(label(parameter, part.parameter_set), _STEM)
    context = joined((section_label(parameter.section), *parameter.conditions))
    unit = parameter.unit or ""
    whole = " ".join(f"{label(parameter, part.parameter_set)} ({context}) {f'[{unit}]' if unit else ''}".split())
    if len(whole) <= _STEM and "S" not in unit.split("/") and not (unit == "h" or unit.endswith("/h")):
        return whole
    return f"{fit(whole, _STEM - 8)} ~{hashlib.sha256(whole.encode()).hexdigest()[:6]}"


def _description(row: ExportedRow, part: Part) -> str:
    if _is_standard(row, part):
        return f"chipx key {row.parameter.key}"
    return fit(
        joined(
            (label(row.parameter, part.parameter_set), section_label(row.parameter.section), *row.parameter.conditions)
        ),
        _ABOUT,
    )


def _note(parameter: Parameter, part: Part) -> str:
    return fit(joined((provenance(parameter), *parameter.conditions, datasheet(part.parameter_set))), _NOTE)


def _values(part: Part) -> Iterator[_Value]:
    """Formulas and unread cells go to templates without units: pint would refuse them, or work them out wrongly."""
    for row, stem in zip(part.rows, distinct((_stem(row, part) for row in part.rows), " #"), strict=True):
        parameter, note, about = row.parameter, _note(row.parameter, part), _description(row, part)
        if not parameter.has_value and not formulas(parameter):
            yield _Value(f"{stem} text", "", about, fit(in_words(parameter), _NOTE) or "-", note)
        for bound, number in zip(BOUNDS, parameter.values, strict=True):
            if number is not None:
                yield _Value(f"{stem} {bound}", _pint_unit(parameter.unit), f"{about}, {bound}", number, note)
            elif formula := getattr(parameter.expressions, bound, None):
                yield _Value(f"{stem} {bound} formula", "", f"{about}, {bound}", fit(formula, _NOTE), note)


def _facts(part: Part) -> Iterator[_Value]:
    """What is said of the part in words, and each package's pins."""
    own = part.parameter_set
    pinouts = [package for package in own.packages if package.pins]
    names = distinct((fit(f"Pinout {package.name or ''}", _STEM) for package in pinouts), " #")
    for name, text in (*attributes(own).items(), *zip(names, map(pinout, pinouts), strict=True)):
        yield _Value(fit(name, _STEM + 4), "", "", fit(text, _NOTE) or "-", fit(datasheet(own), _NOTE))


def _new_part(part: Part) -> list[Cell]:
    own = part.parameter_set
    description = joined((class_label(own), *attributes(own).values(), own.manufacturer, datasheet(own)))
    return [fit(part.name, _NAME), fit(description, _DESCRIPTION), "chipx"]


def _contents(tables: dict[str, list[list[Cell]]]) -> dict[str, bytes]:
    """Each table in as many files as InvenTree's row limit asks for. It does not take a byte-order mark."""
    files = {}
    for stem, rows in tables.items():
        for count, start in enumerate(range(0, len(rows) or 1, _ROWS_PER_FILE), 1):
            name = f"{stem}.csv" if count == 1 else f"{stem}-{count}.csv"
            lines = ([bracketed(c) if isinstance(c, str) else c for c in row] for row in rows[start:][:_ROWS_PER_FILE])
            files[name] = csv_bytes([_HEADERS[stem], *lines], bom=False)
    return files


@peeking()
def _earlier_files(folder: Path) -> list[Path]:
    """What an earlier export left, which must not be imported with this one. A file of the user's stops the export."""
    found = []
    for path in sorted(folder.glob("*.csv")):
        stem = re.sub(r"-\d+$", "", path.stem)
        if stem in _HEADERS:
            check_writable(path)
            if not read_bytes(path).startswith(csv_bytes([_HEADERS[stem]], bom=False).rstrip()):
                raise ChipxError(f"{path}: was not written by chipx; move it, or export to another folder")
            found.append(path)
    return found


def _result(matches: Matches | None, listed: Collection[str], part_list: Path | None) -> Result:
    if matches is None:
        return Result(("no values written: they need InvenTree's IDs; give its part list export with --part-list",))
    names = some(matches.absent)
    absent = (f"no values written for parts not in {part_list} (new-parts.csv adds them): {names}",) if names else ()
    hints = tuple(
        f"{name}: {part_list} has {some(others)}; if that is this part, rename it in the list and export again"
        for name in matches.absent
        if (others := near(name, listed))
    )
    return Result(absent + hints, matches.ambiguous) if matches.ids else Result(hints, absent + matches.ambiguous)


def write_inventree(parts: Sequence[Part], folder: Path, options: Options) -> Result:
    """The templates that InvenTree lacks, and values for the parts that the part list gives an ID."""
    listed = read_part_list(options.part_list) if options.part_list else {}
    matches = match(parts, listed) if options.part_list else None
    absent = set(matches.absent) if matches else {part.name for part in parts}
    templates = Templates(options.template_list)
    values: list[list[Cell]] = []
    for part in parts:
        for value in (*_facts(part), *_values(part)):
            name = templates.name_for(bracketed(value.template), value.units, value.description)
            if matches and part.name in matches.ids:
                values.append([name, _MODEL, matches.ids[part.name], value.data, value.note])
    tables: dict[str, list[list[Cell]]] = {
        "new-parts": [_new_part(part) for part in parts if part.name in absent],
        "templates": [[*template, _MODEL] for template in templates.new],
        "parameters": values,
    }
    files = _contents({stem: rows for stem, rows in tables.items() if rows or stem == "templates"})
    earlier = _earlier_files(folder)
    for name, content in files.items():
        write_atomic(folder / name, content)
    for path in earlier:
        if path.name not in files:
            path.unlink()
    result = _result(matches, listed, options.part_list)
    notes = list(result.notes)
    if templates.renamed:
        taken = "these templates exist with other units, or as a checkbox or otherwise restricted"
        notes.append(f"{taken}, so chipx's have a number: {some(templates.renamed)}")
    if values and not options.template_list:
        notes.append(
            "if InvenTree refuses a row of templates.csv, import no values: its own template of that name may "
            "misread them; export again with --template-list"
        )
    return Result(tuple(notes), result.failures)
