"""Whether a part fits the reference's place on the board: package, pins and FETs."""

import re
from dataclasses import dataclass
from enum import IntEnum

from ..schema.model import Package, Pin, PinRole
from ..schema.naming import fold
from ..schema.packages import pin_count, same_package
from .profile import Profile
from .reason import Bearing, Reason
from .rules import rules
from .words import Words

_PAD = "EP"
_UNSIZED = re.compile(r"(?:FN|SON|CSP|BGA)(?!.*\dx\d)")  # Leadless packages of one name come in many sizes.
_TERMINALS = frozenset({PinRole.GATE, PinRole.DRAIN, PinRole.SOURCE, PinRole.BASE, PinRole.COLLECTOR, PinRole.EMITTER})
_TWO_LEADS = 2
_IDLE = frozenset({PinRole.NOT_CONNECTED, PinRole.TEST})


class Fit(IntEnum):
    """The best first. `IF_OPEN`: only pins that a board normally leaves open differ."""

    SAME = 0
    IF_OPEN = 1
    UNKNOWN = 2
    NO = 3


@dataclass(frozen=True, slots=True)
class PinDifference:
    """One pin that two pinouts do not agree on. None: that pinout does not list it."""

    number: str
    ours: Pin | None
    theirs: Pin | None

    @property
    def fit(self) -> Fit:
        """What this pin alone means for the board."""
        if self.ours is None or self.theirs is None:
            return Fit.UNKNOWN
        return Fit.IF_OPEN if {self.ours.role, self.theirs.role} <= _IDLE else Fit.NO


def shares_package(a: Package, b: Package) -> bool:
    """Whether both are named, and are one package."""
    return same_package(a.name, b.name)


def _numbered(package: Package, other: Package) -> dict[str, Pin]:
    """Pins by number. One maker's exposed pad is another's last pin."""
    pins = {pin.number.upper(): pin for pin in package.pins}
    last = str(len(pins))
    if _PAD in pins and last not in pins and any(pin.number == last for pin in other.pins):
        pins[last] = pins.pop(_PAD)
    return pins


def _same_job(a: Pin, b: Pin) -> bool:
    """Pins without a known role have only their names to go by."""
    if PinRole.OTHER in (a.role, b.role):
        return (fold(a.name), a.name[-1:] == "-") == (fold(b.name), b.name[-1:] == "-")
    return a.role is b.role and (a.role is not PinRole.ENABLE or _enables_when_low(a) == _enables_when_low(b))


def _enables_when_low(pin: Pin) -> bool:
    """`/EN` and `SHDN` do; `EN` and `/SHDN` do not."""
    return pin.name.startswith("/") != (fold(pin.name) in rules().disabling_pins)


def pin_differences(ours: Package, theirs: Package) -> list[PinDifference]:
    """The pins whose jobs differ, or that only one pinout lists."""
    a, b = _numbered(ours, theirs), _numbered(theirs, ours)
    crossed = _crossed_channels(a, b)
    return [
        PinDifference(number, a.get(number), b.get(number))
        for number in a | b
        if number not in a or number not in b or number in crossed or not _same_job(a[number], b[number])
    ]


def _crossed_channels(a: dict[str, Pin], b: dict[str, Pin]) -> set[str]:
    """The pins of a dual part that go with another of its halves. Which half is called 1 makes no difference."""
    halves = {
        number: (pin.name[-1], b[number].name[-1])
        for number, pin in a.items()
        if number in b and pin.role in _TERMINALS and pin.name[-1:].isdigit() and b[number].name[-1:].isdigit()
    }
    pairs = set(halves.values())
    if len(pairs) == len({ours for ours, _ in pairs}) == len({theirs for _, theirs in pairs}):
        return set()
    return {number for number, (ours, theirs) in halves.items() if ours != theirs}


def pins_text(differences: list[PinDifference], words: Words) -> str:
    """`pin 1 DO (not NC), pin 3 CO (not NC)`."""
    return words.join(
        words("board.pin", pin=d.number, ours=d.ours.name if d.ours else "-", theirs=d.theirs.name if d.theirs else "-")
        for d in differences
    )


def _has_two_leads(package: Package) -> bool:
    return (len(package.pins) or pin_count(package.name or "")) == _TWO_LEADS


def _pinout_fit(ours: Package, theirs: Package, two_terminal: bool, words: Words) -> tuple[Fit, Reason]:
    if ours.needs_review or theirs.needs_review:
        message = words("board.pinout_unreviewed", package=theirs.name)
        return Fit.UNKNOWN, Reason("pinout_unreviewed", Bearing.GAP, message)
    if not (ours.pins and theirs.pins):
        if two_terminal and _has_two_leads(ours) and _has_two_leads(theirs):
            return Fit.SAME, Reason("same_pinout", Bearing.MATCH, words("board.two_leads", package=theirs.name))
        return Fit.UNKNOWN, Reason("pinout_unknown", Bearing.GAP, words("board.pinout_unknown", package=theirs.name))
    differences = pin_differences(ours, theirs)
    fit = max((difference.fit for difference in differences), default=Fit.SAME)
    code, bearing = {
        Fit.SAME: ("same_pinout", Bearing.MATCH),
        Fit.IF_OPEN: ("idle_pin_differs", Bearing.DIFFERENCE),
        Fit.UNKNOWN: ("pins_unlisted", Bearing.GAP),
        Fit.NO: ("pinout_differs", Bearing.DIFFERENCE),
    }[fit]
    return fit, Reason(code, bearing, words(f"board.{code}", package=theirs.name, pins=pins_text(differences, words)))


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


def _package_fit(reference: Profile, candidate: Profile, words: Words) -> tuple[Fit, list[Reason]]:
    ours, theirs = reference.parameter_set.packages, candidate.parameter_set.packages
    two_terminal = reference.rules.two_terminal
    shared = [(a, b, *_pinout_fit(a, b, two_terminal, words)) for a in ours for b in theirs if shares_package(a, b)]
    if shared:
        a, b, fit, reason = min(shared, key=lambda found: found[2])
        reasons = [reason]
        variants = [other for other in theirs if other.name == b.name and other.pins]
        if fit < Fit.UNKNOWN and any(all(found > fit for _, y, found, _ in shared if y is other) for other in variants):
            reasons.append(Reason("several_pinouts", Bearing.GAP, words("board.several_pinouts", package=b.name)))
        unsized = any(_UNSIZED.search(package.name or "") for package in (a, b))
        if fit < Fit.UNKNOWN and unsized and not candidate.is_kin(reference):
            reasons.append(Reason("size_unknown", Bearing.GAP, words("board.size_unknown", ours=a.name, theirs=b.name)))
        if fit < Fit.UNKNOWN and _suffix_may_name_package(reference, candidate):
            reasons.append(Reason("package_unassigned", Bearing.GAP, words("board.package_unassigned")))
        served = [package for package, _, found, _ in shared if found is fit]
        if rest := words.join(package.name for package in ours if package.name and package not in served):
            reasons.append(Reason("other_packages", Bearing.NOTE, words("board.other_packages", packages=rest)))
        return fit, reasons
    unnamed = [
        part.name
        for part, packages in ((reference, ours), (candidate, theirs))
        if not packages or any(package.name is None for package in packages)
    ]
    if not unnamed:
        names = [words.join(package.name or "" for package in packages) for packages in (ours, theirs)]
        message = words("board.package_differs", ours=names[0], theirs=names[1])
        return Fit.NO, [Reason("package_differs", Bearing.DIFFERENCE, message)]
    pinouts = [_pinout_fit(a, b, two_terminal, words)[0] for a in ours for b in theirs]
    if pinouts and min(pinouts) is Fit.NO:
        return Fit.NO, [Reason("pinout_differs", Bearing.DIFFERENCE, words("board.unnamed_pinout_differs"))]
    message = words("board.package_unknown", parts=words.join(unnamed))
    return Fit.UNKNOWN, [Reason("package_unknown", Bearing.GAP, message)]


def board_fit(reference: Profile, candidate: Profile, words: Words) -> tuple[Fit, list[Reason]]:
    """How the candidate fits the board, in the best of the packages that both come in."""
    fit, reasons = _package_fit(reference, candidate, words)
    # Where the pins agree they have settled this; a missing on-resistance row must not unsettle it.
    if fit >= Fit.UNKNOWN and reference.fets and candidate.fets and reference.fets is not candidate.fets:
        return Fit.NO, [*reasons, Reason("fets_differ", Bearing.DIFFERENCE, words(f"board.fets_{candidate.fets}"))]
    return fit, reasons
