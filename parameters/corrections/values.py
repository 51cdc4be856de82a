"""Applying one [[value]] entry to a set's rows."""

from dataclasses import replace

from ...schema.derive import with_derived
from ...schema.device_classes import key_label, key_specs
from ...schema.errors import ChipxError
from ...schema.evidence import Evidence
from ...schema.fields import Box
from ...schema.model import BOUNDS, DoubtCode, Expressions, Origin, Parameter, Printed, Section, doubted
from ...schema.typed import read_quantity
from ...schema.units import format_limits
from .entries import EMPTY, NO_KEY, Reading, ValueEntry, suggestion
from .matching import Match, Misfit, describe, plain, reading, select, shown

Rows = tuple[Parameter, ...]


def _key_unit(key: str) -> str:
    specs = key_specs()
    if key not in specs:
        raise ChipxError(f"{key} is not a known key{suggestion(key, specs)}")
    return specs[key].unit


def _quantity(
    bound: str, typed: str | float, default_unit: str | None, expected: str | None
) -> tuple[float, str | None]:
    """A typed bound as an unprefixed number and unit. A bare 128 could be seconds or milliseconds, so it is refused."""
    found = read_quantity(typed, expected, default_unit or "")
    if found is None:
        given = f"{typed} {default_unit or ''}".strip()
        raise ChipxError(f'{bound}: {given!r} is not a value in a unit that chipx knows; write both, or "{EMPTY}"')
    if found[1] is None and expected:
        raise ChipxError(f"{bound}: {typed} needs its unit, with the prefix that you mean (the row is in {expected})")
    return found


def _with_bounds(row: Parameter, entry: ValueEntry, expected: str | None) -> Parameter:
    """`row` with the entry's numbers, which also replace any formulas printed for those bounds."""
    given = {b: _quantity(b, typed, entry.unit, expected) for b, typed in entry.bounds.items() if typed != EMPTY}
    units = {unit for _, unit in given.values()} or {row.unit}
    if len(units) > 1:
        raise ChipxError("min, typ and max must be of one kind of unit")
    unit = units.pop()
    kept = {
        b: value for b, value in zip(BOUNDS, row.values, strict=True) if b not in entry.bounds and value is not None
    }
    if unit != row.unit and kept:
        raise ChipxError(
            f"the row is in {row.unit or 'no unit'}; to change it to {unit}, give {' and '.join(kept)} too"
        )
    low, typ, high = (given[b][0] if b in given else kept.get(b) for b in BOUNDS)
    formulas = replace(row.expressions or Expressions(), **dict.fromkeys(entry.bounds))
    return replace(
        row, min=low, typ=typ, max=high, unit=unit, expressions=None if formulas == Expressions() else formulas
    )


def _check_order(row: Parameter, entry: ValueEntry) -> None:
    """A typical value outside its limits may be confirmed, since some datasheets print one. It may not be typed."""
    numbers = [v for v in (row.values if entry.bounds else (row.min, row.max)) if v is not None]
    if numbers != sorted(numbers):
        shown = format_limits(row.values, row.unit)
        raise ChipxError(f"min / typ / max would be {shown}, which is out of order; the most negative comes first")


def _unseen_bounds(row: Parameter, entry: ValueEntry) -> list[str]:
    """The bounds that the entry leaves alone and that no longer read as they did when a person saw them."""
    was = Reading() if entry.add else entry.was
    if was is None:
        return []
    left_alone = [bound for bound in BOUNDS if bound not in entry.bounds] + ([] if entry.bounds else ["unit"])
    return [field for field in left_alone if getattr(row, field) != getattr(was, field)]


def _drift(row: Parameter, new: Parameter, entry: ValueEntry, drifted: bool) -> str | None:
    """Why a person must look again at a row that is not read as it was when they vouched for it."""
    if unseen := _unseen_bounds(row, entry):
        return f"{' and '.join(unseen)} changed after this row was corrected; confirm it again"
    found_since = entry.add and row.has_value and row.origin is not Origin.OVERRIDE
    if (drifted or found_since) and reading(row) != reading(new):
        return f"is read as {shown(reading(row))} since this row was corrected; confirm it again"
    return None


def _note(row: Parameter, entry: ValueEntry) -> str:
    if entry.add and row.printed is None and not row.has_value:
        verb = "added"
    else:
        verb = "rejected" if entry.reject else "confirmed" if entry.confirm and not entry.bounds else "corrected"
    return f"{verb}: {entry.reason}" if entry.reason else verb


def _corrected(row: Parameter, entry: ValueEntry, drifted: bool) -> Parameter:
    if row.origin is Origin.DERIVED and not entry.bounds:
        raise ChipxError(f"{row.key} is worked out from {' and '.join(row.derived_from)}; confirm or correct those")
    key = None if entry.reject or entry.set_key == NO_KEY else entry.set_key or row.key
    key_unit = _key_unit(key) if key and (entry.set_key or key in key_specs()) else None
    new = _with_bounds(row, entry, key_unit or row.unit)
    if key_unit and new.has_value and new.unit != key_unit:
        raise ChipxError(f"{key} is in {key_unit}, not {new.unit or 'a bare number'}; give its values in {key_unit}")
    if entry.vouches:
        _check_order(new, entry)
        new = replace(new, needs_review=False, doubts=())
        if drift := _drift(row, new, entry, drifted):
            new = doubted(new, DoubtCode.AMBIGUOUS, drift)
    note = _note(row, entry)
    return replace(
        new,
        key=key,
        origin=Origin.OVERRIDE,
        printed=row.printed or Printed(*row.values, row.unit),
        notes=row.notes if note in row.notes else (*row.notes, note),
    )


def _blank_row(entry: ValueEntry, box: Box | None) -> Parameter:
    if entry.key:
        _key_unit(entry.key)
    return Parameter(
        key=entry.key,
        section=entry.section or Section.ELECTRICAL,
        name=entry.name or (key_label(entry.key) if entry.key else ""),
        symbol=entry.symbol,
        conditions=entry.conditions or (),
        group=entry.group,
        evidence=Evidence(page=entry.page, line=entry.line, box=box),
    )


def _promote(rows: list[Parameter], position: int) -> None:
    """Make the row the first with its key, which is the one to compare and simulate."""
    first = next(n for n, row in enumerate(rows) if row.key == rows[position].key)
    rows.insert(first, rows.pop(position))


def _doubt_dependants(rows: list[Parameter], key: str) -> list[Parameter]:
    """A derived value that a person has fixed no longer follows its inputs, so it must be looked at again."""
    message = f"was corrected before {key}, from which it follows; correct it again"
    return [
        doubted(r, DoubtCode.AMBIGUOUS, message) if r.origin is Origin.OVERRIDE and key in r.derived_from else r
        for r in rows
    ]


def _result(entry: ValueEntry) -> Reading | None:
    """What the entry makes of the numbers that it was made for, where that can be told without the row."""
    was = entry.was or Reading()
    row = Parameter(section=Section.ELECTRICAL, name="", min=was.min, typ=was.typ, max=was.max, unit=was.unit)
    try:
        spec = key_specs().get(entry.set_key or entry.key or "")
        return reading(_with_bounds(row, entry, (spec and spec.unit) or was.unit))
    except ChipxError:
        return None


def _is_sound(entry: ValueEntry) -> bool:
    """Whether the entry made sense for the row as it was read then, so that a fault lies in what has changed since."""
    result = _result(entry)
    if result is None or not (entry.was or entry.add) or entry.set_key not in (None, NO_KEY, *key_specs()):
        return False
    numbers = [number for bound in BOUNDS if (number := getattr(result, bound)) is not None]
    return not entry.bounds or numbers == sorted(numbers)


def _has_label_and_page(row: Parameter, added: Parameter) -> bool:
    words = (plain(row.name), row.conditions, row.evidence.page)
    return words == (plain(added.name), added.conditions, added.evidence.page)


def find(parameters: Rows, entry: ValueEntry, *, sibling: bool = False) -> Match:
    """The row that `entry` changes. A row added from a left-over is new, unless those very numbers stand there now."""
    if not entry.left_over:
        return select(parameters, entry, _result(entry), sibling=sibling)
    added, numbers = _blank_row(entry, None), _result(entry)
    same = (n for n, row in enumerate(parameters) if reading(row) == numbers and _has_label_and_page(row, added))
    return Match(tuple(same)[:1])


def apply_value(parameters: Rows, entry: ValueEntry, *, sibling: bool = False, box: Box | None = None) -> Rows:
    """The rows after `entry`. A `sibling`, another part of the family, changes only where it reads the same.

    `box` is where an added row stands.
    """
    rows = list(parameters)
    match = find(parameters, entry, sibling=sibling)
    found = list(match.positions)
    if sibling and bool(found) == entry.add:
        return parameters
    if not found:
        if not entry.add:
            raise ChipxError(f"no row fits {describe(entry)}; `chipx show` lists them, and add = true adds one")
        found = [len(rows)]
        rows.append(_blank_row(entry, box))
    old = rows[found[0]]
    try:
        for position in found:
            rows[position] = _corrected(rows[position], entry, match.drifted)
    except ChipxError as error:
        if _is_sound(entry):
            raise Misfit(str(error)) from None
        raise
    new = rows[found[0]]
    if new.key and entry.set_key:
        _promote(rows, found[0])
    if (old.key, old.values) != (new.key, new.values):
        for key in filter(None, dict.fromkeys((old.key, new.key))):
            rows = _doubt_dependants(rows, key)
    return with_derived(rows) if old.key or new.key or entry.add else tuple(rows)
