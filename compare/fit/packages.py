"""Whether a part fits the reference's place on the board, in the best of the packages that both come in."""

import re
import shlex
from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import StrEnum

from ...schema.model import Package
from ...schema.packages import pin_count, same_package
from ..point import Harm, Kind, Point
from ..requirement.profile import Profile
from ..words import Words
from .pins import as_made, pin_differences, pins_conflict, pins_text
from .usual import usual_pinout

_UNSIZED = re.compile(r"(?:(?<!\d)FN|SON|CSP|BGA)(?!.*\dx\d)")  # Leadless packages of one name come in many sizes.
_LEADLESS = re.compile("FN|SON")  # These have a pad whether or not their name says so.
_PADDED = re.compile(r"^[EH](?=M?SOP|TSSOP)")
_THIN = re.compile(r"^T(?=SOT-23-[568])")
_TWO_LEADS = 2


class Fit(StrEnum):
    """Whether the package and the pins' roles are the same, the best first."""

    SAME = "same"
    UNKNOWN = "unknown"
    DIFFERS = "differs"


@dataclass(frozen=True, slots=True)
class Fitting:
    """The answer, what stands in its way, and the two packages that it is about."""

    fit: Fit
    points: tuple[Point, ...] = ()
    ours: Package | None = None
    theirs: Package | None = None
    notes: tuple[str, ...] = ()


def _point(kind: Kind, code: str, words: Words, **values: object) -> Point:
    harm = {Kind.GAP: Harm.GAP, Kind.ASSUMPTION: Harm.ASSUMPTION}.get(kind, Harm.BOARD)
    harm = Harm.MINOR_FEATURE if code in ("idle_pin_differs", "pins_unused", "taller") else harm
    return Point(kind, code, words(f"board.{code}", **values), harm, label=words("label.package"))


def _where(part: Profile, package: Package, words: Words) -> str:
    page = package.evidence.page if package.evidence else None
    return words("board.see_page", part=part.name, page=page) if page else part.name


def _entering(part: Profile, package: str | None) -> str:
    return part.correction("--package", shlex.quote(package or "NAME"), "--pins 1=NAME:ROLE,…")


def _pins_to_compare(part: Profile, package: Package) -> tuple[Package, bool]:
    """Its own pins; where they are missing, or in doubt and the usual ones, those. And whether they are assumed."""
    if package.pins and not package.needs_review:
        return as_made(package, fixed=part.is_fixed), False
    usual = usual_pinout(part, package, part.features)
    if usual and package.pins and pins_conflict(usual, package):
        return replace(package, pins=()), False
    return usual or package, usual is not None


def _in_one_package(reference: Profile, a: Package, candidate: Profile, b: Package, words: Words) -> Fitting:
    def answer(fit: Fit, *points: Point) -> Fitting:
        return Fitting(fit, points, a, b)

    if reference.rules.two_terminal and _TWO_LEADS in (pin_count(a.name or ""), pin_count(b.name or "")):
        return answer(Fit.SAME, *[_point(Kind.ASSUMPTION, "two_leads", words)] * pins_conflict(a, b))
    sides = [(part, package, *_pins_to_compare(part, package)) for part, package in ((reference, a), (candidate, b))]
    (_, _, ours, _), (_, _, theirs, _) = sides
    assumed = words.join(_where(part, package, words) for part, package, _, usual in sides if usual)
    taken = [_point(Kind.ASSUMPTION, "usual_pins", words, parts=assumed, package=b.name)] if assumed else []
    differences = pin_differences(ours, theirs) if ours.pins and theirs.pins else []
    if conflicts := [difference for difference in differences if difference.conflicts]:
        pins = pins_text(conflicts, words)
        return answer(Fit.DIFFERS, _point(Kind.DIFFERENCE, "pinout_differs", words, package=b.name, pins=pins), *taken)
    if unknown := [(part, own) for part, own, used, _ in sides if used.needs_review or not used.pins]:
        names, (part, own) = words.join(_where(*side, words) for side in unknown), unknown[-1]
        code, command = "pinout_unknown", _entering(part, own.name)
        if own.pins:
            code, command = "pinout_doubted", part.correction("--package", shlex.quote(own.name or ""), "--confirm")
        point = _point(Kind.GAP, code, words, package=b.name, parts=names, command=command)
        return answer(Fit.UNKNOWN, replace(point, code="pinout_unknown"))
    if unlisted := [difference for difference in differences if not difference.is_idle]:
        pins = pins_text(unlisted, words)
        return answer(Fit.UNKNOWN, _point(Kind.GAP, "pins_unlisted", words, package=b.name, pins=pins))
    if _has_pad(a) != _has_pad(b) and not _LEADLESS.search(a.name or ""):
        taken.append(_point(Kind.DIFFERENCE, "pad_added" if _has_pad(b) else "pad_lacking", words))
    if _THIN.match(a.name or "") and not _THIN.match(b.name or ""):
        taken.append(_point(Kind.DIFFERENCE, "taller", words, ours=a.name, theirs=b.name))
    for code, unused in (("idle_pin_differs", False), ("pins_unused", True)):
        if idle := [difference for difference in differences if difference.is_unused is unused]:
            taken.append(_point(Kind.DIFFERENCE, code, words, pins=pins_text(idle, words)))
    return answer(Fit.SAME, *taken)


def _suffix_may_name_package(reference: Profile, candidate: Profile) -> bool:
    """XY7805 and XY7805R of one datasheet, each with all of its packages: the letter may well say which."""
    ours, theirs = reference.parameter_set, candidate.parameter_set
    return (
        reference.shares_datasheet(candidate)
        and ours.part != theirs.part
        and re.findall(r"\d+", ours.part) == re.findall(r"\d+", theirs.part)
        and ours.packages == theirs.packages
        and len({package.name for package in ours.packages}) > 1
    )


def _doubts(reference: Profile, candidate: Profile, best: Fitting, every: list[Fitting]) -> Iterator[str]:
    """Why a part whose pins agree may yet not fit."""
    assert best.ours and best.theirs
    for other in candidate.parameter_set.packages:
        rival = other.name == best.theirs.name and other.pins
        if rival and all(found.fit is not Fit.SAME for found in every if found.theirs is other):
            yield "several_pinouts"
    if any(_UNSIZED.search(own.name or "") for own in (best.ours, best.theirs)) and not candidate.is_kin(reference):
        yield "size_unknown"
    if _suffix_may_name_package(reference, candidate):
        yield "package_unassigned"


def _without_shared_package(reference: Profile, candidate: Profile, words: Words) -> Fitting:
    ours, theirs = reference.parameter_set.packages, candidate.parameter_set.packages
    sides = ((reference, ours), (candidate, theirs))
    unnamed = [part for part, own in sides if not own or any(package.name is None for package in own)]
    if not unnamed:
        names = [words.join(package.name or "" for package in own) for own in (ours, theirs)]
        point = _point(Kind.DIFFERENCE, "package_differs", words, ours=names[0], theirs=names[1])
        return Fitting(Fit.DIFFERS, (point,), ours[0], theirs[0])
    if ours and theirs and all(pins_conflict(a, b) for a in ours for b in theirs):
        return Fitting(Fit.DIFFERS, (_point(Kind.DIFFERENCE, "unnamed_pinout_differs", words),), ours[0], theirs[0])
    parts, command = words.join(part.name for part in unnamed), _entering(unnamed[-1], None)
    return Fitting(Fit.UNKNOWN, (_point(Kind.GAP, "package_unknown", words, parts=parts, command=command),))


def _body(package: Package) -> str | None:
    """The name of its land pattern. ESOP-8 is a SOP-8 with an exposed pad, and TSOT-23-5 a thin SOT-23-5."""
    return _THIN.sub("", _PADDED.sub("", package.name)) if package.name else None


def _has_pad(package: Package) -> bool:
    return package.exposed_pad or bool(_PADDED.match(package.name or ""))


def _by_packages(reference: Profile, candidate: Profile, words: Words) -> Fitting:
    ours, theirs = reference.parameter_set.packages, candidate.parameter_set.packages
    shared = ((a, b) for a in ours for b in theirs if same_package(_body(a), _body(b)))
    every = [_in_one_package(reference, a, candidate, b, words) for a, b in shared]
    if not every:
        return _without_shared_package(reference, candidate, words)
    best = min(every, key=lambda found: (list(Fit).index(found.fit), sum(point.harm for point in found.points)))
    if best.fit is not Fit.SAME or not (best.ours and best.theirs):
        return best
    if code := next(_doubts(reference, candidate, best, every), None):
        point = _point(Kind.GAP, code, words, ours=best.ours.name, theirs=best.theirs.name)
        return replace(best, fit=Fit.UNKNOWN, points=(point, *best.points))
    served = [found.ours for found in every if found.fit is Fit.SAME]
    rest = words.join(package.name for package in ours if package.name and package not in served)
    notes = [
        words("board.same_pinout", package=best.theirs.name),
        *[words("board.other_packages", packages=rest)] * bool(rest),
    ]
    return replace(best, notes=tuple(notes))


def fitting(reference: Profile, candidate: Profile, words: Words) -> Fitting:
    """How the candidate fits the board."""
    found = _by_packages(reference, candidate, words)
    # Where the pins agree they have settled this; a missing on-resistance row must not unsettle it.
    if found.fit is not Fit.SAME and reference.fets and candidate.fets and reference.fets is not candidate.fets:
        point = _point(Kind.DIFFERENCE, f"fets_{candidate.fets}", words)
        return replace(found, fit=Fit.DIFFERS, points=(point,))
    return found
