"""What in a set needs a person's look, and the `chipx correct` arguments that settle each."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from ...schema.device_classes import key_specs
from ...schema.evidence import Evidence
from ...schema.model import DoubtCode, Origin, Package, Parameter, ParameterSet, Unread
from . import left_overs
from .selectors import RowNames

_TOLD_EACH, _EXAMPLES = 10, 3  # Of more like doubts than the first, only the second are told.


class Kind(StrEnum):
    """What needs the look. `unread` and `no_pinout` are also the codes that waive such an item."""

    VALUE = "value"
    UNREAD = "unread"
    NO_PINOUT = "no_pinout"
    PINOUT = "pinout"


@dataclass(frozen=True, slots=True, kw_only=True)
class Item:
    """One thing to look at. `ways_out` are arguments of `chipx correct PART`, by what they do."""

    kind: Kind
    subject: str
    reasons: tuple[str, ...]
    evidence: Evidence
    ways_out: dict[str, tuple[str, ...]]
    parameter: Parameter | None = None
    unread: Unread | None = None
    package: Package | None = None


def _ways_for_row(names: RowNames, row: Parameter) -> dict[str, tuple[str, ...]]:
    if row.origin is Origin.DERIVED:
        return {}  # It clears when the rows that it follows from do.
    name = names.shortest(row)
    spec = key_specs().get(row.key or "")
    bounds = [bound for bound in ("min", "typ", "max") if getattr(row, bound) is not None] or ["typ"]
    correct = (name, *(word for bound in bounds for word in (f"--{bound}", "N")), "--unit", "UNIT")
    disordered = row.min is not None and row.max is not None and row.min > row.max
    confirmable = not disordered and (spec is None or not row.has_value or spec.unit == row.unit)
    ways_out = ({"confirm": (name, "--confirm")} if confirmable else {}) | {"correct": correct}
    if any(doubt.code in (DoubtCode.MAY_NOT_APPLY, DoubtCode.TWIN) for doubt in row.doubts):
        ways_out["reject"] = (name, "--reject")
    return ways_out


def _flagged_values(parameter_set: ParameterSet) -> Iterator[Item]:
    names = RowNames(parameter_set.parameters)
    for row in parameter_set.parameters:
        if row.needs_review:
            yield Item(
                kind=Kind.VALUE,
                subject=row.key or row.symbol or row.name,
                reasons=tuple(doubt.message for doubt in row.doubts) or ("no reason is recorded",),
                evidence=row.evidence,
                ways_out=_ways_for_row(names, row),
                parameter=row,
            )


def _dismissal(kind: Kind, subject: str) -> tuple[str, ...]:
    return "--waive", kind.value, "--subject", subject, "--reason", "WHY"


def _unread_places(parameter_set: ParameterSet) -> Iterator[Item]:
    subjects = Counter(map(left_overs.subject, parameter_set.source.unread))
    for unread in parameter_set.source.unread:
        subject, name = left_overs.subject(unread), left_overs.place_id(unread)
        page = ("--page", str(unread.page)) if unread.page else ()
        add = ("KEY", "--add", "--typ", "N", "--unit", "UNIT", *(("--left-over", name) if unread.text else page))
        yield Item(
            kind=Kind.UNREAD,
            subject=subject,
            reasons=(unread.reason,),
            evidence=Evidence(page=unread.page, line=unread.line, box=unread.box),
            ways_out={"add a row": add, "dismiss": _dismissal(Kind.UNREAD, name if subjects[subject] > 1 else subject)},
            unread=unread,
        )


def has_rivals(parameter_set: ParameterSet, package: Package) -> bool:
    """Whether the set has another pinout under the same package name."""
    return sum(other.name == package.name for other in parameter_set.packages) > 1


def pinouts_to_review(parameter_set: ParameterSet) -> Iterator[Item]:
    """The pinouts that are in doubt or missing."""
    waived = {(waiver.subject or "").casefold() for waiver in parameter_set.waivers if waiver.code == Kind.NO_PINOUT}
    for package in parameter_set.packages or [Package(None)]:
        subject = package.name or "package"
        typed = ("--package", package.name or "NAME", "--pins", "1=NAME:ROLE,2=NAME:ROLE")
        if package.pins and package.needs_review:
            confirm: tuple[str, ...] = ("--package", subject, "--confirm")
            if has_rivals(parameter_set, package):
                pins = ",".join(f"{pin.number}={pin.name.replace(',', '/')}:{pin.role}" for pin in package.pins)
                confirm = (*typed[:-1], pins)
            yield Item(
                kind=Kind.PINOUT,
                subject=subject,
                reasons=tuple(doubt.message for doubt in package.doubts) or ("no reason is recorded",),
                evidence=package.evidence or Evidence(),
                ways_out={"confirm": confirm, "correct": typed},
                package=package,
            )
        elif not package.pins and not waived & {subject.casefold(), ""}:
            yield Item(
                kind=Kind.NO_PINOUT,
                subject=subject,
                reasons=("no pin table was found; the pinout may be only a drawing",),
                evidence=Evidence(),
                ways_out={"add it": typed, "dismiss": _dismissal(Kind.NO_PINOUT, subject)},
                package=package,
            )


def review(parameter_set: ParameterSet) -> list[Item]:
    """Flagged values, then places that could not be read, then pinouts that are in doubt or missing."""
    return [*_flagged_values(parameter_set), *_unread_places(parameter_set), *pinouts_to_review(parameter_set)]


class Told(NamedTuple):
    """An item, the datasheet's other parts that have the very same, and like items for which it stands."""

    item: Item
    also_for: list[str]
    alike: list[Item]


def tell_once(reviews: Sequence[tuple[ParameterSet, Sequence[Item]]]) -> list[list[Told]]:
    """For each set, what is to be told of its items, so that a datasheet's like doubts are not told over and over."""
    firsts: dict[object, Told] = {}
    kinds: dict[object, list[Told]] = defaultdict(list)
    for number, (parameter_set, items) in enumerate(reviews):
        sheet = parameter_set.source.sha256
        for item in items:
            row = item.parameter
            facts = (row.conditions, row.values, row.unit) if row else (item.unread, item.package)
            same = sheet, item.kind, item.subject, item.reasons, item.evidence, facts
            # Where a row may not be a part's own, each part needs its own answer.
            identity = (same, number if "reject" in item.ways_out else None)
            if first := firsts.get(identity):
                first.also_for.append(parameter_set.part)
            else:
                firsts[identity] = first = Told(item, [], [])
                kinds[sheet, item.kind, row and frozenset(doubt.code for doubt in row.doubts)].append(first)
    shown: dict[int, Told] = {}
    for group in kinds.values():
        kept = group if len(group) <= _TOLD_EACH else group[:_EXAMPLES]
        kept[-1].alike.extend(told.item for told in group[len(kept) :])
        shown |= {id(told.item): told for told in kept}
    return [[shown[id(item)] for item in items if id(item) in shown] for _, items in reviews]
