"""Which entries belong to a set, and the set that results."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ...schema.device_classes import device_class
from ...schema.errors import ChipxError
from ...schema.evidence import Evidence
from ...schema.model import Attribute, Origin, Package, ParameterSet, Pin, Waiver
from ...schema.naming import fold
from ...schema.packages import find_packages, padded_packages
from . import left_overs
from .entries import Entry, FeatureEntry, FormerPinout, LeftOver, Located, PinoutEntry, ValueEntry, WaiverEntry
from .kinship import Kin, is_file_name, kin, may_be_former_name
from .matching import Misfit, describe, plain, reading, require_one_with_key
from .values import apply_value, find


@dataclass(frozen=True, slots=True)
class Outcome:
    """A corrected set, the files that had entries for it, and a line for each entry that was held back."""

    parameter_set: ParameterSet
    files: tuple[str, ...] = ()
    held_back: tuple[str, ...] = ()


def _same_digest(entry: Entry, parameter_set: ParameterSet) -> bool:
    return entry.sha256 is not None and parameter_set.source.sha256.startswith(entry.sha256.lower())


def _same_datasheet(entry: Entry, parameter_set: ParameterSet) -> bool:
    if entry.sha256:
        return _same_digest(entry, parameter_set)
    return plain(entry.revision) == plain(parameter_set.source.revision)


def _same_maker(entry: Entry, parameter_set: ParameterSet) -> bool:
    """Unless both are known and differ. `Shenzhen Acme Co.` and `Acme Electronics (艾可)` are one maker."""
    then, now = fold(entry.manufacturer or ""), parameter_set.manufacturer or ""
    spellings = (fold(name.split()[0]) for name in re.split("[()]", now) if fold(name))
    return not now or fold(now).startswith(then) or any(word in then for word in spellings if word)


def _names_part(entry: Entry, parameter_set: ParameterSet) -> bool:
    """Whether the entry has this part's number, or its family's."""
    return fold(entry.part) in map(fold, (parameter_set.part, *(parameter_set.source.parts if entry.family else ())))


def _target(entry: Entry) -> str:
    match entry:
        case ValueEntry():
            return f"correction of {describe(entry)}"
        case PinoutEntry():
            return f"pinout of {entry.package or 'the package'}"
        case FeatureEntry():
            return f"feature {entry.name}"
        case WaiverEntry():
            return f"waiver of {entry.code} {entry.subject or ''}".rstrip()
    raise TypeError(entry)


def _targets(entry: Entry) -> set[str]:
    """Each way in which an entry for another revision may have named the same thing."""
    if not isinstance(entry, ValueEntry):
        return {_target(entry)}
    conditions = f" ({'; '.join(entry.conditions)})" if entry.conditions else ""
    words = (f"{word}{conditions}" for word in (entry.key, entry.symbol, entry.name) if word)
    return {f"correction of {word}" for word in (*words, entry.key) if word}


def _edition(revision: str | None, sha256: str | None) -> str:
    return ", ".join(filter(None, (revision and f"revision {revision}", sha256 and f"sha256 {sha256[:12]}")))


def _stale(located: Located, parameter_set: ParameterSet) -> str:
    """The same words for every part of a family, so that they are said once."""
    entry, source = located.entry, parameter_set.source
    whom = f"the family of {entry.part}" if entry.family else parameter_set.part
    return (
        f"{located.where}: the {_target(entry)} is not applied to {whom}: it was made for another "
        f"datasheet ({_edition(entry.revision, entry.sha256)}) than {source.file} "
        f"({_edition(source.revision, source.sha256)}); check it against this one and run `chipx correct` again"
    )


def _package_name(typed: str) -> str:
    return next(iter(find_packages(typed)), typed)


def as_read(package: Package) -> FormerPinout:
    """What tells this pinout from the set's others."""
    return FormerPinout(package=package.name, pins=tuple(f"{pin.number}={pin.name}" for pin in package.pins))


def _apply_pinout(packages: tuple[Package, ...], entry: PinoutEntry, *, sibling: bool) -> tuple[Package, ...]:
    pins = tuple(Pin(str(pin.number), pin.name, pin.role) for pin in entry.pins)
    name = _package_name(entry.package or "")
    namesakes = [p for p in packages if fold(_package_name(p.name or "")) == fold(name)]
    renamed = next((p for p in packages if as_read(p) == entry.replaces), None)
    old = renamed or next((p for p in namesakes if p.pins == pins), next(iter(namesakes), None))
    if old is None and sibling and any(package.name for package in packages):
        return packages
    # A pin table whose package was unknown gets its name.
    old = old or next((p for p in packages if p.name is None and len(p.pins) == len(pins)), None)
    evidence = old.evidence if old else None
    if entry.page and not (evidence and evidence.page == entry.page):
        evidence = Evidence(page=entry.page)
    new = Package((old.name if old and not renamed else None) or name or None, pins, evidence, Origin.OVERRIDE)
    # Where a datasheet gives several pinouts for one package, the entry says which is this part's.
    kept = (p for p in packages if p is old or not (name and p in namesakes))
    new = replace(new, exposed_pad=bool(padded_packages(entry.package or "") or (old and old.exposed_pad)))
    return tuple(new if package is old else package for package in kept) if old else (*packages, new)


def _with_value(parameter_set: ParameterSet, entry: ValueEntry, *, sibling: bool) -> ParameterSet:
    source = parameter_set.source
    if source.ledger:  # Releases that wrote entries with only a key kept no ledger, so this set was read since.
        require_one_with_key(parameter_set.parameters, entry)
    places = (place for answer in entry.left_over for place in left_overs.named_by(source, answer.id))
    rows = apply_value(parameter_set.parameters, entry, sibling=sibling, box=next((p.box for p in places), None))
    answers = list(entry.left_over)
    if entry.bounds and not answers and source.unread:
        before = set(map(id, parameter_set.parameters))
        changed = (row for row in rows if id(row) not in before and row.origin is Origin.OVERRIDE)
        answers = [answer for row in changed for answer in left_overs.held_by(source, row)]
    return replace(parameter_set, parameters=rows, source=left_overs.answered(source, answers, read=True))


def _with_feature(parameter_set: ParameterSet, entry: FeatureEntry) -> ParameterSet:
    known = device_class(parameter_set.device_class).attributes
    if (spec := known.get(entry.name)) is None:
        raise Misfit(f"its class has no feature {entry.name}; it has: {', '.join(known) or 'none'}")
    is_figure = bool(spec.figures and re.fullmatch(r"\d+(\.\d+)?", entry.value))
    if not is_figure and entry.value not in spec.values:
        allowed = " or ".join((*spec.values, *["a number"] * bool(spec.figures)))
        raise Misfit(f"{entry.name} must be {allowed}, not {entry.value}")
    value = spec.value_of(float(entry.value)) if is_figure else entry.value
    given = Attribute(entry.name, value, Evidence(page=entry.page) if entry.page else None, Origin.OVERRIDE)
    return replace(parameter_set, attributes=(*(a for a in parameter_set.attributes if a.name != entry.name), given))


def _with_waiver(parameter_set: ParameterSet, entry: WaiverEntry) -> ParameterSet:
    source, answers = parameter_set.source, entry.left_over
    if entry.code == left_overs.CODE and not answers:
        # Whoever dismissed a page as a whole has not seen the figures that the audit finds on it.
        whole = (place for place in left_overs.named_by(source, entry.subject) if place.text is None)
        answers = tuple(LeftOver(id=left_overs.place_id(place)) for place in whole)
    others = (w for w in parameter_set.waivers if (w.code, w.subject) != (entry.code, entry.subject))
    waiver = Waiver(code=entry.code, subject=entry.subject, reason=entry.reason)
    return replace(parameter_set, waivers=(*others, waiver), source=left_overs.answered(source, answers, read=False))


def apply_entry(parameter_set: ParameterSet, entry: Entry, *, sibling: bool = False) -> ParameterSet:
    """The set after one entry that belongs to it, or, for a `sibling`, to another part of its family."""
    match entry:
        case ValueEntry():
            return _with_value(parameter_set, entry, sibling=sibling)
        case PinoutEntry():
            return replace(parameter_set, packages=_apply_pinout(parameter_set.packages, entry, sibling=sibling))
        case FeatureEntry():
            return _with_feature(parameter_set, entry)
        case WaiverEntry():
            return _with_waiver(parameter_set, entry)
    raise TypeError(entry)


def _finds_its_row(entry: Entry, parameter_set: ParameterSet) -> bool:
    """Whether a row reads just as the entry saw it, if it needs one."""
    if not isinstance(entry, ValueEntry) or entry.add:
        return True
    return bool(find(parameter_set.parameters, entry, sibling=True).positions)


def _holds_for_every_part(entry: Entry, parameter_set: ParameterSet) -> bool:
    """Whether the entry mends a row that all the datasheet's parts share. Anything else may be about one variant."""
    if not isinstance(entry, ValueEntry) or entry.was is None or entry.rejects:
        return False
    if not _finds_its_row(entry, parameter_set):
        return False
    rows = [parameter_set.parameters[n] for n in find(parameter_set.parameters, entry).positions]
    return all(row.scope is None and not row.supporting for row in rows)


def _is_in_family(entry: Entry, parameter_set: ParameterSet) -> bool:
    """Whether an entry for another part extends to this one. A listed part that is gone may be this one."""
    listed = {kin(name, parameter_set) for name in entry.parts}
    if Kin.SAME not in listed and listed - {Kin.OTHER}:
        raise Misfit(f"{parameter_set.source.file} no longer has each of {', '.join(entry.parts)}")
    return entry.family and (not listed or Kin.SAME in listed)


def _after(parameter_set: ParameterSet, entry: Entry) -> ParameterSet | None:
    """The set after an entry for its datasheet, or None where that is for another part. A Misfit says why not."""
    relation = kin(entry.part, parameter_set)
    if relation is Kin.SAME:
        return apply_entry(parameter_set, entry)
    if relation is Kin.OTHER:
        return apply_entry(parameter_set, entry, sibling=True) if _is_in_family(entry, parameter_set) else None
    if entry.family and not entry.parts:
        # The entry's own part is gone, so no other part will say that it has reached nothing.
        if _finds_its_row(entry, parameter_set):
            return apply_entry(parameter_set, entry, sibling=True)
    elif relation is Kin.REGROUPED and _holds_for_every_part(entry, parameter_set):
        return apply_entry(parameter_set, entry)
    parts = parameter_set.source.parts or (parameter_set.part,)
    now = ", ".join(parts[:3]) + (", ..." if parts[3:] else "")
    raise Misfit(f"{parameter_set.source.file} has no part {entry.part}; it is read as {now}")


def is_for_datasheet(entry: Entry, parameter_set: ParameterSet) -> bool:
    """A digest decides. A revision alone, which many datasheets share, needs the part's name and maker with it."""
    if entry.sha256 or not _same_datasheet(entry, parameter_set):
        return _same_digest(entry, parameter_set)
    named = _names_part(entry, parameter_set) or is_file_name(entry.part, parameter_set)
    return named and _same_maker(entry, parameter_set)


def _may_be_for_datasheet(entry: Entry, parameter_set: ParameterSet) -> bool:
    """An entry without a digest, whose maker or part number is not this set's but may have been."""
    if entry.sha256 or not _same_datasheet(entry, parameter_set):
        return False
    if _names_part(entry, parameter_set):
        return isinstance(entry, ValueEntry) and any(reading(row) == entry.was for row in parameter_set.parameters)
    return kin(entry.part, parameter_set) is not Kin.OTHER and may_be_former_name(entry.part, parameter_set)


def _passed_over(located: Located, parameter_set: ParameterSet, renewed: set[str]) -> str | None:
    """What to say of an entry that is not for this datasheet, if it may concern this part."""
    entry = located.entry
    if _may_be_for_datasheet(entry, parameter_set):
        return (
            f"{located.where}: the {_target(entry)} is not applied to {parameter_set.part}: it names another part or "
            f'maker; if it is for {parameter_set.source.file}, add sha256 = "{parameter_set.source.sha256[:12]}"'
        )
    is_own = _names_part(entry, parameter_set) and _same_maker(entry, parameter_set)
    return _stale(located, parameter_set) if is_own and _target(entry) not in renewed else None


def apply(parameter_set: ParameterSet, entries: Sequence[Located]) -> Outcome:
    """Apply, in order, the entries made for this part and datasheet. One with a mistake is a ChipxError."""
    files, held_back, renewed, others = [], [], set[str](), []
    for located in entries:
        entry = located.entry
        if not is_for_datasheet(entry, parameter_set):
            others.append(located)
            continue
        try:
            after = _after(parameter_set, entry)
        except Misfit as error:
            held_back.append(
                f"{located.where}: the {_target(entry)} for {entry.part} is not applied: {error}; "
                "check the datasheet, correct it again if need be, and delete this entry"
            )
        except ChipxError as error:
            raise ChipxError(f"{located.where}: {parameter_set.part}: {error}") from None
        else:
            if after is not None:
                parameter_set = after
                files.append(located.file)
                renewed |= _targets(entry)
    held_back += filter(None, (_passed_over(located, parameter_set, renewed) for located in others))
    return Outcome(parameter_set, tuple(dict.fromkeys(files)), tuple(held_back))
