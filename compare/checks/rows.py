"""Rules about one row at a time: the order of its limits, its unit, its sign and its package."""

from collections.abc import Iterator
from dataclasses import replace

from ...schema.device_classes import device_class, key_specs
from ...schema.model import DoubtCode, Origin, Package, Parameter, ParameterSet, Section
from ...schema.packages import find_packages, same_package
from ...schema.ratings import is_kind
from ...schema.units import format_limits, format_value
from ..finding import Severity
from .problem import Phrases, Problem, limits, subject_of

_DIODE_DROP = 0.7  # A pin may go this far below ground; no rating starts this little above it.
_WARM = 20  # No temperature rating starts this high.


def _printed_rows(parameter_set: ParameterSet) -> Iterator[Parameter]:
    return (row for row in parameter_set.parameters if row.origin is Origin.TABLE)


def _doubted(row: Parameter, code: DoubtCode) -> bool:
    return any(doubt.code is code for doubt in row.doubts)


def _problem(say: Phrases, severity: Severity, row: Parameter, sentence: str, **values: str) -> Problem:
    shown = {"row": say.name(row), "at": say.at(row.evidence), "limits": limits(row), "printed": _as_printed(row)}
    return Problem(severity, subject_of(row), say(f"row.{sentence}", **(shown | values)), (row.evidence,))


def _as_printed(row: Parameter) -> str:
    return " ".join(cell for cell in row.evidence.cells if cell) or limits(row)


def _by_magnitude(row: Parameter) -> bool:
    numbers = [value for value in row.values if value is not None]
    return numbers != sorted(numbers) and max(numbers) <= 0 and numbers == sorted(numbers, reverse=True)


def _is_requirement(row: Parameter) -> bool:
    """One limit beside a typical value, of a logic level or a least time: the two are out of order by custom."""
    return row.key is None and None in (row.min, row.max) and is_kind(row, "requirement")


def limits_out_of_order(parameter_set: ParameterSet, say: Phrases) -> Iterator[Problem]:
    """Min, typ and max do not rise."""
    for row in parameter_set.parameters:
        numbers = [value for value in row.values if value is not None]
        if row.origin is Origin.DERIVED or _by_magnitude(row) or _is_requirement(row):
            continue
        if numbers != sorted(numbers):
            yield _problem(say, Severity.ERROR, row, "unordered")
        elif row.origin is Origin.TABLE and _doubted(row, DoubtCode.OUT_OF_ORDER):
            yield _problem(say, Severity.ERROR, row, "printed_unordered")


def limits_by_magnitude(parameter_set: ParameterSet, say: Phrases) -> Iterator[Problem]:
    """Negative limits that the datasheet orders by their size. For a P-channel or PNP part that is the custom."""
    if device_class(parameter_set.device_class).either_sign:
        return
    for row in _printed_rows(parameter_set):
        if _by_magnitude(row):
            yield _problem(say, Severity.INFO, row, "as")
        elif row.swapped and not _doubted(row, DoubtCode.OUT_OF_ORDER):
            yield _problem(say, Severity.INFO, row, "as", limits=format_limits(row.values[::-1], row.unit))


def unit_mismatch(parameter_set: ParameterSet, say: Phrases) -> Iterator[Problem]:
    """The unit is not one of the row's quantity."""
    for row in _printed_rows(parameter_set):
        spec = key_specs(parameter_set.device_class).get(row.key or "")
        if doubt := next((d for d in row.doubts if d.code is DoubtCode.UNIT_MISMATCH), None):
            yield _problem(say, Severity.WARNING, row, "printed_unit", doubt=doubt.message)
        elif spec and row.unit and row.unit != spec.unit:
            yield _problem(say, Severity.WARNING, row, "unit", unit=row.unit, wanted=spec.unit)


def _lacks_minus(row: Parameter, parameter_set: ParameterSet) -> bool:
    spec = key_specs(parameter_set.device_class).get(row.key or "")
    if spec and spec.plausible and spec.plausible[1] < 0:
        return any(value is not None and value > 0 for value in row.values)
    if row.section is Section.ELECTRICAL or row.min is None or row.max is None:
        return False
    if is_kind(row, "temperature_range"):
        return row.min > _WARM and row.max > row.min + _WARM
    return row.section is Section.ABSOLUTE_MAXIMUM and row.unit == "V" and 0 < row.min <= _DIODE_DROP < row.max


def sign_lost(parameter_set: ParameterSet, say: Phrases) -> Iterator[Problem]:
    """A value that must be negative is printed without its minus."""
    for row in _printed_rows(parameter_set):
        if "\ufffd" in "".join(row.evidence.cells):
            continue  # A glyph that could not be read is no fault of the datasheet's.
        if _doubted(row, DoubtCode.SIGN_LOST):
            problem = _problem(say, Severity.WARNING, row, "reads")
            yield replace(problem, unsure=not _lacks_minus(row, parameter_set))
        elif _lacks_minus(row, parameter_set):
            ends = [format_value(value, row.unit) for value in (row.min, row.max) if value is not None]
            span = say("row.span", low=ends[0], high=ends[1]) if ends[1:] else "".join(ends)
            yield _problem(say, Severity.WARNING, row, "reads", printed=span or format_value(row.typ, row.unit))


def _is_thermal(row: Parameter) -> bool:
    """Watts or degrees a watt, also in a row whose numbers could not be read."""
    return row.unit in ("W", "degC/W") or (row.unit is None and any("/W" in cell for cell in row.evidence.cells))


def _figure(row: Parameter) -> str:
    return format_value(row.typ if row.max is None else row.max, row.unit) if row.has_value else _as_printed(row)


def _named_packages(row: Parameter) -> list[str]:
    return find_packages(" ; ".join((row.name, *row.conditions)))


def _fits(name: str, package: Package) -> bool:
    """SOT-23 may stand for SOT-23-6, and SOP for SOP-8."""
    own = package.name or ""
    return same_package(name, own) or own.startswith(name) or name.startswith(own)


def package_mismatch(parameter_set: ParameterSet, say: Phrases) -> Iterator[Problem]:
    """Thermal figures are given for other packages only. Those of a family's other packages are no fault."""
    own = [package for package in parameter_set.packages if package.name]
    figures = [(row, _named_packages(row)) for row in parameter_set.parameters if _is_thermal(row)]
    # A figure for no package that is known by name may well be for this one.
    fitting = {row.unit for row, names in figures if not names or any(_fits(n, p) for n in names for p in own)}
    foreign: dict[str, list[Parameter]] = {}
    for row, names in figures:
        if own and names and row.origin is Origin.TABLE and row.unit not in fitting:
            foreign.setdefault(names[0], []).append(row)
    if len(foreign) > 1:
        return  # A list for all the packages of a range of parts, of which this part's may have been misnamed.
    for name, rows in foreign.items():
        evidence = tuple(dict.fromkeys(row.evidence for row in rows))
        stated = tuple(package.evidence for package in own if package.evidence)
        text = say(
            "row.package", values=say.join(map(_figure, rows)), at=say.at(*evidence), named=name,
            own=say("list.or").join(package.name or "" for package in own), stated=say.at(*stated),
        )  # fmt: skip
        yield Problem(Severity.WARNING, name, text, evidence + stated)
