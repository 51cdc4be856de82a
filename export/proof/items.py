"""The things that a person can answer on the proof sheet, as the plain data that its script works with."""

import hashlib
import math
import re
from collections.abc import Iterable, Iterator
from typing import Any

import msgspec

from ...parameters.corrections import drafts, left_overs
from ...parameters.corrections.apply import as_read
from ...parameters.corrections.review import has_rivals, pinouts_to_review
from ...parameters.corrections.selectors import RowNames
from ...schema.evidence import Evidence
from ...schema.model import BOUNDS, Doubt, DoubtCode, Origin, Package, Parameter, ParameterSet, Unread
from ...schema.packages import pin_count
from ...schema.printable import printable
from ...schema.storage import to_plain
from ...schema.units import display_unit, format_number, parse_unit
from ..wording import printed_limits
from .prefill import prefill

Item = dict[str, Any]

_TOP, _BOTTOM = 1, 3  # In a box.
_FIGURE = re.compile(r"[0-9]+(?:\.[0-9]+)?")
_UNIT_WORD = re.compile(r"[^\d\s.,;~～+±=()-]+")


def said(fields: dict[str, Any]) -> dict[str, Any]:
    """The fields that have a value."""
    return {name: value for name, value in fields.items() if value is not None}


def _share(parameter_set: ParameterSet, *facts: object) -> str:
    """Equal for the parts to which one answer can apply."""
    return hashlib.sha256(ascii((parameter_set.source.sha256, facts)).encode()).hexdigest()[:12]


def _spots(*places: Evidence | Unread | None) -> list[dict[str, Any]]:
    return [said({"page": p.page, "line": p.line, "box": p.box}) for p in places if p and (p.page or p.line)]


def _as_printed(row: Parameter) -> dict[str, str]:
    """The bounds and unit with the datasheet's own prefix and digits, so that the eye finds them on the page."""
    unit, power = display_unit(row.unit, *row.values)
    cells = " ".join(row.evidence.cells)
    spelt = (parse_unit(word) for word in _UNIT_WORD.findall(cells))
    powers = [own.power for own in spelt if own and own.base == row.unit]
    if powers and row.unit:
        unit, power = display_unit(row.unit, 10.0 ** powers[-1])
    digits = {float(figure): figure for figure in _FIGURE.findall(cells)}
    texts = ("" if value is None else format_number(value, power) for value in row.values)
    signed = (
        "-" * text.startswith("-") + digits.get(abs(float(text)), text.lstrip("-")) if text else "" for text in texts
    )
    return dict(zip(BOUNDS, signed, strict=True)) | {"unit": unit}


def _reasons(doubts: Iterable[Doubt]) -> list[tuple[str, str]]:
    return [(doubt.code, printable(doubt.message)) for doubt in doubts]


def _row(parameter_set: ParameterSet, names: RowNames, row: Parameter) -> Item:
    codes = {doubt.code for doubt in row.doubts}
    is_derived = row.origin is Origin.DERIVED
    label = (row.section, row.symbol, row.name, row.conditions)
    return {
        "kind": "row",
        "share": _share(parameter_set, label, row.evidence, row.supporting, row.values, row.unit, row.key),
        "spots": [] if is_derived else _spots(row.evidence, *row.supporting),
        # A doubt that only follows from another row's clears with it.
        "doubt": row.needs_review and not is_derived and codes != {DoubtCode.INHERITED},
        "alone": bool(codes & {DoubtCode.MAY_NOT_APPLY, DoubtCode.TWIN}),
        "reasons": _reasons(row.doubts),
        "derived": is_derived,
        "corrected": row.origin is Origin.OVERRIDE,
        "notes": [*map(printable, row.notes), *filter(None, [printed_limits(row)])],
        "section": row.section,
        "name": printable(row.name),
        "symbol": printable(row.symbol or "") if row.symbol != row.name else "",
        "conditions": printable("; ".join(row.conditions)),
        "cells": [printable(cell) for cell in row.evidence.cells],
        "formulas": {bound: getattr(row.expressions, bound, None) or "" for bound in BOUNDS},
        "typed": _as_printed(row) | {"key": row.key or ""},
        "entry": said(drafts.row_fields(names, row)),
    }


def _left_over(parameter_set: ParameterSet, unread: Unread) -> Item:
    name = left_overs.place_id(unread)
    return {
        "kind": "left",
        "share": _share(parameter_set, name, unread.text),
        "spots": _spots(unread),
        "doubt": True,
        "alone": bool(left_overs.lines(unread)),  # The lines may be one variant's.
        "reasons": [("left" if unread.text else "unread", printable(unread.reason))],
        "id": name,
        "subject": left_overs.subject(unread),
        "lines": left_overs.lines(unread),
        "values": [left_overs.values_in(line) for line in left_overs.lines(unread)],
        "prefills": [prefill(line) for line in left_overs.lines(unread)],
        "cells": printable(unread.text or "").splitlines(),
        "entry": said({"page": unread.page, "line": unread.line}),
    }


def _pinout(parameter_set: ParameterSet, package: Package, *, doubt: bool) -> Item:
    return {
        "kind": "pins",
        "share": _share(parameter_set, package),
        "spots": _spots(package.evidence),
        "doubt": doubt,
        "alone": not package.pins or has_rivals(parameter_set, package),
        "reasons": _reasons(package.doubts),
        "corrected": package.origin is Origin.OVERRIDE,
        "former": msgspec.to_builtins(as_read(package)),
        "count": pin_count(package.name or "") or 0,
        "cells": [f"{pin.number} {printable(pin.name)}" for pin in package.pins],
        "typed": {"package": package.name or "", "pins": to_plain(package.pins)},
    }


def _position(item: Item) -> tuple[bool, int, float]:
    """A left-over comes after the rows that stand in it, since correcting those may answer it."""
    spot = item["spots"][0] if item["spots"] else {}
    edge = _BOTTOM if item["kind"] == "left" else _TOP
    return not spot, spot.get("page", 0), spot["box"][edge] if "box" in spot else spot.get("line", math.inf)


def _items(parameter_set: ParameterSet) -> Iterator[Item]:
    names = RowNames(parameter_set.parameters)
    yield from (_row(parameter_set, names, row) for row in parameter_set.parameters)
    yield from (_left_over(parameter_set, unread) for unread in parameter_set.source.unread)


def items(parameter_set: ParameterSet) -> list[Item]:
    """Rows and left-overs in the order of the datasheet, then the pinouts."""
    doubted = [item.package for item in pinouts_to_review(parameter_set)]
    packages = parameter_set.packages or (Package(None),)
    pinouts = (_pinout(parameter_set, package, doubt=package in doubted) for package in packages)
    return [*sorted(_items(parameter_set), key=_position), *pinouts]
