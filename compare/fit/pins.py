"""Whether two pinouts of one package agree, pin by pin and by role."""

import re
from dataclasses import dataclass, replace
from functools import cache, lru_cache

from ...schema.device_classes import device_classes, shared_data, user_files
from ...schema.model import Package, Pin, PinRole
from ...schema.packages import Leads, leads_of, pin_count
from ...schema.pin_names import by_spelling, job_named, spelling
from ..words import Words

_PAD = "EP"
_TERMINALS = frozenset({PinRole.GATE, PinRole.DRAIN, PinRole.SOURCE, PinRole.BASE, PinRole.COLLECTOR, PinRole.EMITTER})
_HALF = re.compile(r"[A-Za-z ]+([12])")
# A board that leaves the pin open works with any of these in that place.
_IDLE = frozenset({PinRole.NOT_CONNECTED, PinRole.TEST, "bypass", "offset_null"})
# What the board has on such a pin only serves the chip, and does no harm to one that has no connection there.
_SERVING = frozenset({"bootstrap", "compensation", "soft_start"})
_MOST_NAMED = 4


@cache
def _jobs() -> dict[str, str]:
    return by_spelling(shared_data().pins)


@cache
def _roles() -> dict[str, str]:
    classes = device_classes(user_files()).values()
    return {name: role for device in classes for name, role in by_spelling(device.pin_names).items()}


@lru_cache(maxsize=4096)
def job_of(pin: Pin) -> str:
    """Its role; for a pin without one, what its name stands for among the makers' many."""
    found = job_named(pin.name, _jobs())
    is_both = found and found.job == "midpoint" and not pin.name.isalpha()  # K1/A2 is not just a cathode.
    if pin.role is not PinRole.OTHER and not is_both:
        return pin.role
    return found.job if found else spelling(pin.name)


@lru_cache(maxsize=4096)
def as_made(package: Package, *, fixed: bool) -> Package:
    """A family's pin `ADJ/GND` is the feedback of its adjustable part, and the other thing in a fixed one."""

    def own(pin: Pin) -> Pin:
        names = [name.strip(" )") for name in re.split(r"[/(]", pin.name)]
        jobs = {name: job_of(Pin(pin.number, name, PinRole.OTHER)) for name in names if name[1:]}
        chosen = [name for name, job in jobs.items() if (job == PinRole.FEEDBACK) != fixed]
        if len(jobs) != 2 or len(chosen) != 1 or jobs[chosen[0]] not in _jobs().values():
            return pin
        return Pin(pin.number, chosen[0], PinRole.OTHER)

    return replace(package, pins=tuple(map(own, package.pins)))


@lru_cache(maxsize=4096)
def _channel(pin: Pin) -> str | None:
    """Which of a part's transistors, amplifiers or lines the pin is of."""
    if pin.role in _TERMINALS:
        return half[1] if (half := _HALF.fullmatch(pin.name)) else None
    found = job_named(pin.name, _jobs() if pin.role is PinRole.OTHER else _roles())
    return found.channel if found else None


@dataclass(frozen=True, slots=True)
class PinDifference:
    """One pin that two pinouts do not agree on. None: that pinout does not list it."""

    number: str
    ours: Pin | None
    theirs: Pin | None

    @property
    def is_idle(self) -> bool:
        """Whether a board may leave it open for both, or need not."""
        return self.is_unused or bool(self.ours and self.theirs and {job_of(self.ours), job_of(self.theirs)} <= _IDLE)

    @property
    def is_unused(self) -> bool:
        """Whether the candidate has no connection where the reference needs parts of its own."""
        jobs = self.ours and self.theirs and (job_of(self.ours), job_of(self.theirs))
        return bool(jobs and jobs[0] in _SERVING | _IDLE and jobs[1] == PinRole.NOT_CONNECTED)

    @property
    def conflicts(self) -> bool:
        """Whether it alone keeps the part off the board."""
        return bool(self.ours and self.theirs) and not self.is_idle


def _numbered(package: Package, other: Package) -> dict[str, Pin]:
    """Pins by number. One maker's exposed pad is another's last pin; a tab may go unlisted."""
    pins = {pin.number.upper(): pin for pin in package.pins if pin.name}
    theirs = {pin.number.upper() for pin in other.pins}
    last = str(len(pins))
    if _PAD in pins and last not in pins and last in theirs:
        pins[last] = pins.pop(_PAD)
    leads = pin_count(package.name or "") or len(theirs)
    tabs = [number for number in pins.keys() - theirs if not number.isdecimal() or int(number) > leads]
    has_tab = leads_of(package.name or "") in (Leads.ROW, Leads.TABBED)
    if len(tabs) == 1 and (has_tab or sum(job_of(pin) == job_of(pins[tabs[0]]) for pin in pins.values()) > 1):
        return {number: pin for number, pin in pins.items() if number != tabs[0] or _PAD in theirs}
    return pins


def _crossed_channels(a: dict[str, Pin], b: dict[str, Pin]) -> set[str]:
    """The pins that go with another of the part's channels. Which channel is called 1, or A, makes no difference."""
    marks = {number: (_channel(pin), _channel(b[number])) for number, pin in a.items() if number in b}
    halves = {number: (ours, theirs) for number, (ours, theirs) in marks.items() if ours and theirs}
    pairs = set(halves.values())
    if len(pairs) == len({ours for ours, _ in pairs}) == len({theirs for _, theirs in pairs}):
        return set()
    return {number for number, (ours, theirs) in halves.items() if ours != theirs}


def _same_job(a: Pin, b: Pin) -> bool:
    """A set of an unknown class has names where another has roles."""
    if (job_of(a), job_of(b)) == (PinRole.TEST, PinRole.NOT_CONNECTED):
        return True  # The board leaves the maker's test pin open.
    return job_of(a) == job_of(b) or (PinRole.OTHER in (a.role, b.role) and spelling(a.name) == spelling(b.name))


def pin_differences(ours: Package, theirs: Package) -> list[PinDifference]:
    """The pins whose jobs differ, or that only one pinout lists."""
    a, b = _numbered(ours, theirs), _numbered(theirs, ours)
    crossed = _crossed_channels(a, b)
    return [
        PinDifference(number, a.get(number), b.get(number))
        for number in a | b
        if number not in a or number not in b or number in crossed or not _same_job(a[number], b[number])
    ]


def pins_conflict(ours: Package, theirs: Package) -> bool:
    """Whether one must never be soldered in the other's place."""
    return any(difference.conflicts for difference in pin_differences(ours, theirs))


def pins_text(differences: list[PinDifference], words: Words) -> str:
    """`pin 1 DO (not NC), pin 3 CO (not NC)`."""
    texts = (
        words("board.pin", pin=d.number, ours=d.ours.name if d.ours else "-", theirs=d.theirs.name if d.theirs else "-")
        for d in differences
    )
    return words.join(texts, _MOST_NAMED)
