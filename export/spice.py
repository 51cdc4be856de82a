"""One SPICE library with a subcircuit for each part that has a model."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from ..schema.errors import ChipxError
from ..schema.files import write_atomic
from ..schema.model import ParameterSet
from ..sim.limits import parse_corner
from ..sim.scenario import ROOM_TEMPERATURE
from ..sim.spice import subcircuit
from ..sim.spice.netlist import subcircuit_name
from .selection import Options, Part, Result, distinct
from .wording import REVIEW_MARK, joined


def _name(part: Part) -> str:
    """SPICE names are ASCII, so a maker's Chinese name cannot tell namesakes apart. NAME_PACK is the model's own."""
    name = part.name if part.name.isascii() else f"{part.parameter_set.part}_{part.parameter_set.source.sha256[:8]}"
    return re.sub(r"_(?=PACK$)", "", subcircuit_name(name), flags=re.IGNORECASE)


def _left_out(part: Part) -> list[str]:
    keyed = part.keyed
    return list(dict.fromkeys(p.key for p in part.parameter_set.parameters if p.key and p.key not in keyed))


def _selected_set(part: Part) -> ParameterSet:
    """Where a key's first row is left out its others go too, or the model would take one for other conditions."""
    left_out = _left_out(part)
    rows = tuple(row.parameter for row in part.rows if row.parameter.key not in left_out)
    return replace(part.parameter_set, parameters=rows)


def _marks(part: Part) -> str:
    flagged = (f"* {REVIEW_MARK}: {key}\n" for key, parameter in part.keyed.items() if parameter.needs_review)
    return "".join((*flagged, *(f"* Left out until reviewed: {key}\n" for key in _left_out(part))))


def write_spice(parts: Sequence[Part], path: Path, options: Options) -> Result:
    """A part that has no model is a failure, and the others are still written."""
    corner = parse_corner(options.corner or "typ")
    ambient = ROOM_TEMPERATURE if options.temperature is None else options.temperature
    models, notes, failures = [], [], []
    for part, name in zip(parts, distinct(map(_name, parts)), strict=True):
        try:
            model = subcircuit(
                _selected_set(part), corner, options.fet_resistance, name=name, cells=options.cells, temperature=ambient
            )
        except ChipxError as error:
            failures.append(str(error))
            continue
        models.append(_marks(part) + model)
        if left_out := _left_out(part):
            notes.append(f"{part.name}: the model is made without {joined(left_out)}; read its assumptions")
    if not models:
        raise ChipxError(failures[0] + (f" (nor has any of the other {len(failures) - 1})" if failures[1:] else ""))
    write_atomic(path, "\n".join(models))
    return Result(tuple(notes), tuple(failures))
