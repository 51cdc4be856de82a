"""The fifth stage: the device class, keys, and the claims of the prose.

It is entered twice. Option tables name their columns in words, so keys are needed before the parts are known.
"""

from dataclasses import dataclass, replace

from ...schema.derive import with_derived
from ...schema.device_classes import DeviceClass
from ...schema.model import ParameterSet, Source
from ..notation.vocabulary import Vocabulary
from ..parts import Parts
from ..tables import OPENING_PARAGRAPHS, Tables
from ..values import Values
from ..values.statements import Statement
from .attributes import Attributes
from .cells import cell_counts
from .claims import claims_for, scan_prose
from .classes import classify
from .keys import KeyMatcher, matcher_for
from .order import best_first
from .pin_roles import with_roles, with_unusual_flagged


@dataclass(frozen=True, slots=True)
class Recognition:
    """The device class, and the statements with its keys."""

    device_class: str | None
    statements: tuple[Statement, ...]
    matcher: KeyMatcher | None
    vocabulary: Vocabulary


def recognise(tables: Tables, values: Values, vocabulary: Vocabulary) -> Recognition:
    """What kind of device the datasheet is about."""
    device_class, statements = classify(values.statements, tables.opening, vocabulary)
    if device_class is None:
        return Recognition(None, tuple(statements), None, vocabulary)
    return Recognition(device_class, tuple(statements), matcher_for(device_class, vocabulary), vocabulary)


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
        attributes = said.of(part.name, part.parameters)
        rows = said.own_rows(part.parameters, attributes)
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
                attributes=attributes,
            )
        )
    return sets
