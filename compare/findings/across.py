"""Findings across chips. Each rule is one function, listed in RULES."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations

from ...schema.device_classes import key_label
from ...schema.evidence import Evidence
from ...schema.model import Package, Parameter
from ...schema.naming import fold
from ...schema.packages import same_package
from ...schema.units import format_value
from ..alternates.kinds import another_class, other_set_values
from ..finding import Finding, Severity
from ..fit.pins import pin_differences, pins_conflict, pins_text
from ..requirement.profile import Presence, Profile
from ..requirement.text import limits_text, same_values
from ..words import Words

_OUTLIER_RATIO = 2.5
_LISTED = 4


def place_of(part: Profile, evidence: Evidence | None, words: Words) -> str:
    """`xy100.pdf page 3`."""
    file = part.parameter_set.source.file
    if evidence and evidence.page:
        return words("place.page", file=file, number=evidence.page)
    return words("place.line", file=file, number=evidence.line) if evidence and evidence.line else file


def pinout_conflict(parts: Sequence[Profile], words: Words) -> Iterator[Finding]:
    """A part that solders onto another's footprint with other pins. Each is set against the first such part."""
    for index, part in enumerate(parts):
        for theirs in part.parameter_set.packages:
            for other in parts[:index]:
                shared = [ours for ours in other.parameter_set.packages if same_package(ours.name, theirs.name)]
                if shared and all(pins_conflict(ours, theirs) for ours in shared):
                    message = words(
                        "finding.pinout_conflict",
                        part=part.name,
                        other=other.name,
                        package=theirs.name,
                        pins=pins_text(pin_differences(shared[0], theirs), words),
                        theirs=place_of(part, theirs.evidence, words),
                        ours=place_of(other, shared[0].evidence, words),
                    )
                    yield Finding(
                        part=part.name,
                        code="pinout_conflict",
                        severity=Severity.ERROR if other is parts[0] else Severity.WARNING,
                        message=message,
                        evidence=tuple(p.evidence for p in (theirs, shared[0]) if p.evidence),
                        subject=theirs.name or "",
                    )
                    break


def another_set_value(parts: Sequence[Profile], words: Words) -> Iterator[Finding]:
    """A part made for another cell or another output voltage, which may well fit the board."""
    reference = parts[0]
    for part in parts[1:]:
        for ours, theirs, point in other_set_values(reference, part, words):
            message = words(
                "finding.another_set_value",
                reason=point.message,
                theirs=place_of(part, theirs.evidence, words),
                ours=place_of(reference, ours.evidence, words),
            )
            yield Finding(
                part=part.name, code="another_set_value", severity=Severity.ERROR, message=message,
                evidence=(theirs.evidence, ours.evidence), subject=ours.key or "",
            )  # fmt: skip


def _lacking(reference: Profile, candidate: Profile) -> list[str]:
    order, theirs = list(Presence), candidate.protections
    return [
        name for name, ours in reference.protections.items() if order.index(theirs.get(name, ours)) > order.index(ours)
    ]


def missing_protection(parts: Sequence[Profile], words: Words) -> Iterator[Finding]:
    """A protection of the reference that a candidate lacks, or has no threshold for."""
    reference = parts[0]
    for part in parts[1:]:
        for name in [] if another_class(reference, part, words) else _lacking(reference, part):
            rule = reference.rules.protections[name]
            row = next((reference.first[key] for key in rule.thresholds if key in reference.first), None)
            evidence = row.evidence if row else _described_at(reference, name)
            absent = part.protections[name] is Presence.NONE
            message = words(
                "finding.missing_protection" if absent else "finding.missing_threshold",
                protection=words(f"protection.{name}"),
                other=reference.name,
                value=limits_text(row) if row else words("finding.in_text"),
                place=place_of(reference, evidence, words),
            )
            yield Finding(
                part=part.name,
                code="missing_protection",
                severity=Severity.ERROR if absent and rule.essential else Severity.WARNING,
                message=message,
                evidence=(evidence,) if evidence else (),
                subject=name,
            )


def _described_at(part: Profile, protection: str) -> Evidence | None:
    wanted = part.rules.protections[protection].claims
    return next((claim.evidence for claim in part.parameter_set.claims if claim.protection in wanted), None)


def outlier(parts: Sequence[Profile], words: Words) -> Iterator[Finding]:
    """A typical value far from those of all other datasheets. A family counts as one."""
    columns: dict[tuple[str | None, str, str | None], list[tuple[Profile, Parameter]]] = defaultdict(list)
    for part in parts:
        for key, row in part.first.items():
            if row.key and row.typ and not row.needs_review and not part.rule(key).repeats:
                columns[part.parameter_set.device_class, key, row.unit].append((part, row))
    for (_, key, unit), column in columns.items():
        for part, row in column:
            own = part.parameter_set.source.sha256
            others = [(p.parameter_set.source.sha256, r.typ or 0.0) for p, r in column]
            others = [(source, value) for source, value in others if source != own]
            values = sorted(value for _, value in others)
            step = part.rule(key).outlier_step
            if len({source for source, _ in others}) >= 2 and _stands_apart(step, row.typ or 0.0, values):
                message = words(
                    "finding.outlier",
                    row=key_label(key, words.language),
                    value=format_value(row.typ, unit),
                    place=place_of(part, row.evidence, words),
                    others=words("list.range").join(dict.fromkeys(format_value(values[i], unit) for i in (0, -1))),
                )
                yield Finding(
                    part=part.name, code="outlier", severity=Severity.INFO, message=message,
                    evidence=(row.evidence,), subject=key,
                )  # fmt: skip


def _stands_apart(step: float | None, value: float, others: list[float]) -> bool:
    """Beyond the others by the key's step, and by at least half of their own spread."""
    if step is None:
        step, value, others = math.log(_OUTLIER_RATIO), math.log(abs(value)), [math.log(abs(v)) for v in others]
    gap = max(min(others) - value, value - max(others))
    return gap >= max(step, (max(others) - min(others)) / 2) - 1e-9


def same_name_differs(parts: Sequence[Profile], words: Words) -> Iterator[Finding]:
    """One part number in two datasheets, with different limits or pins."""
    for first, second in combinations(parts, 2):
        ours, theirs = first.parameter_set, second.parameter_set
        if first.shares_datasheet(second) or fold(ours.part) != fold(theirs.part):
            continue
        rows = [
            (key, row, other)
            for key, row in first.first.items()
            if row.key and (other := second.first.get(key)) and not same_values(row, other)
            if not (row.derived_from and other.derived_from)
        ]
        changes = [
            words("finding.against", row=key_label(key, words.language), ours=limits_text(a), theirs=limits_text(b))
            for key, a, b in rows
        ]
        changes += _pin_changes(ours.packages, theirs.packages, words)
        if changes:
            message = words(
                "finding.same_name_differs",
                other=first.name,
                changes=words.join(changes, _LISTED),
                theirs=theirs.source.file,
                ours=ours.source.file,
            )
            yield Finding(
                part=second.name, code="same_name_differs", severity=Severity.WARNING, message=message,
                evidence=tuple(row.evidence for _, a, b in rows for row in (b, a)), subject=theirs.part,
            )  # fmt: skip


def _pin_changes(ours: Iterable[Package], theirs: Sequence[Package], words: Words) -> list[str]:
    pairs = ((a, b) for a in ours for b in theirs if same_package(a.name, b.name))
    return [pins_text(pin_differences(a, b), words) for a, b in pairs if pins_conflict(a, b)]


RULES = (another_set_value, pinout_conflict, missing_protection, same_name_differs, outlier)


def findings_across(parts: Sequence[Profile], words: Words) -> list[Finding]:
    """What shows only when parts stand side by side."""
    return [finding for rule in RULES for finding in rule(parts, words)]
