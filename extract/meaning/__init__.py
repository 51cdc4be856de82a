"""The fifth stage: the device class, keys, and the claims of the prose.

It is entered twice. Option tables name their columns in words, so keys are needed before the parts are known.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from ...schema.alternate_rules import Better
from ...schema.derive import with_derived
from ...schema.device_classes import DeviceClass
from ...schema.model import Parameter, ParameterSet, Source
from ..notation.vocabulary import Vocabulary
from ..parts import Parts
from ..tables import OPENING_PARAGRAPHS, Tables
from ..values import Values
from ..values.statements import Statement
from .attributes import Attributes
from .cells import cell_counts
from .claims import claims_for, is_hint, scan_prose
from .classes import classify
from .keys import KeyMatcher, matcher_for
from .order import best_first
from .pin_roles import with_roles, with_unusual_flagged
from .settings import rows_from_settings


@dataclass(frozen=True, slots=True)
class Recognition:
    """The device class, and the statements with its keys.

    The stage between takes keyed limits around zero for the tolerance of a set value. Where they are a range, such as
    an offset voltage, the key is `withheld` from it.
    """

    device_class: str | None
    statements: tuple[Statement, ...]
    matcher: KeyMatcher | None
    vocabulary: Vocabulary
    withheld: Mapping[object, str] = field(default_factory=dict)

    def keyed(self, row: Parameter) -> Parameter:
        """The row with the key that was withheld from it, if any."""
        key = self.withheld.get(_mark(row)) if self.withheld and row.key is None else None
        return self.matcher.checked(replace(row, key=key)) if key and self.matcher else row


def _mark(row: Parameter) -> object:
    return row.evidence.page, row.evidence.line, row.section, row.name, row.values


def _as_limit(row: Parameter, device: DeviceClass) -> Parameter:
    """Of some quantities, such as a diode's leakage, makers give the maximum where they name no bound."""
    rule = device.compare.keys.get(row.key or "") if row.unheaded else None
    is_most = rule is not None and rule.lone and rule.better in (Better.LOWER, Better.WIDER)
    return replace(row, typ=None, max=row.typ, unheaded=False) if is_most else row


def recognise(tables: Tables, values: Values, vocabulary: Vocabulary) -> Recognition:
    """What kind of device the datasheet is about."""
    device_class, statements = classify(values.statements, tables.opening, vocabulary)
    if device_class is None:
        return Recognition(None, tuple(statements), None, vocabulary)
    matcher, withheld = matcher_for(device_class, vocabulary), {}
    for place, statement in enumerate(statements):
        row = statement.parameter
        if row.key in matcher.device.straddling and (row.min or 0) < 0 < (row.max or 0):
            withheld[_mark(row)] = row.key or ""
            statements[place] = replace(statement, parameter=replace(row, key=None))
    return Recognition(device_class, tuple(statements), matcher, vocabulary, withheld)


def describe(
    tables: Tables, recognition: Recognition, parts: Parts, source: Source, *, quotes: bool
) -> list[ParameterSet]:
    """One set for each part."""
    device_class, identity = recognition.device_class, parts.identity
    device = recognition.matcher.device if recognition.matcher else DeviceClass()
    names = tuple(part.name for part in parts.parts) if len(parts.parts) > 1 else ()
    source = replace(source, revision=identity.revision, languages=identity.languages, parts=names)
    # Only a protector's behaviour is read; of any other device, just the features at the front.
    described = tables.text if device.compare.protections else tables.text[: 2 * OPENING_PARAGRAPHS]
    prose = scan_prose(described, quotes=quotes, whole=bool(device.compare.protections))
    cells = (
        cell_counts(tables.opening, recognition.vocabulary)
        if device_class and not (device.beneath or device).generic
        else ()
    )
    distinct = {part.packages for part in parts.parts}
    packages = {listed: with_roles(listed, device_class, tables, recognition.vocabulary) for listed in distinct}
    sets, said = [], Attributes(device, tables, parts.resolver)
    for part in parts.parts:
        rows = [_as_limit(recognition.keyed(row), device) for row in part.parameters]
        rows += list(rows_from_settings(rows, device))
        attributes = said.of(part.name, rows)
        rows = said.own_rows(rows, attributes)
        parameters = with_derived(best_first(rows, device))
        claims, passages = claims_for(prose, part.name, parameters, names, device_class, attributes)
        sets.append(
            ParameterSet(
                part=part.name,
                manufacturer=identity.manufacturer,
                device_class=device_class,
                cells=cells,
                source=source,
                parameters=parameters,
                packages=with_unusual_flagged(packages[part.packages], part.name, attributes, device),
                claims=claims,
                passages=passages,
                notes=part.notes,
                attributes=tuple(attribute for attribute in attributes if not is_hint(attribute)),
            )
        )
    return sets
