"""The packages that a part comes in, each with its pinout where a table or a drawing gives one."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ...schema.model import Doubt, DoubtCode, Package, Pin
from ...schema.naming import fold
from ...schema.packages import Leads, are_alike, fullest, leads_of, pin_count, same_package
from ..notation.pin_names import roles_named
from ..notation.vocabulary import Vocabulary
from ..tables import Tables
from ..tables.pins import Pinout
from .drawings import back_pinouts, front_pinouts, lettered_pinouts, pictured_packages, pictured_pinouts
from .offered import offered_packages, packages_beside, with_pads

# Each package, with the texts that may say to which parts its pinout belongs.
Labelled = dict[Package, tuple[str, ...]]

_FEWEST_IN_TWO_ROWS = 4  # Pins of a dual-in-line or small-outline package.
_MOST_PADS = 2  # Exposed pads or tabs that are numbered after the last pin.
_MOST_LEADS = 7  # Of a transistor outline whose name states no count, with its tab.
_MOST_PICTURED = 16  # Pins. OCR is not asked for more: it would misread one of them.


def _count(pins: Sequence[Pin]) -> int:
    return sum(pin.number not in ("EP", "0") for pin in pins)


def _fits(name: str, pinout: Pinout) -> bool:
    """An exposed pad or a tab may be numbered after the last pin."""
    count, stated, leads = _count(pinout.pins), pin_count(name), leads_of(name)
    if stated is None:
        if name.startswith(("TO-", "SOT-", "SC-")) or leads in (Leads.ROW, Leads.TABBED):
            return count <= _MOST_LEADS
        return count >= _FEWEST_IN_TWO_ROWS or leads is not Leads.DUAL
    has_pad = leads not in (Leads.AXIAL, Leads.TRIANGLE) and "SOT-23" not in name
    return stated == count or (has_pad and 0 < count - stated <= 1 + ("FN" in name))


def _in_order(pins: Sequence[Pin]) -> tuple[Pin, ...]:
    return tuple(sorted(pins, key=lambda pin: (not pin.number.isdecimal(), pin.number.zfill(4))))


def _counted(name: str, pinout: Pinout) -> str:
    """A name that leaves the number of pins open takes the pinout's: a SOT-23 over five pins is a SOT-23-5."""
    count, leads = _count(pinout.pins), leads_of(name)
    if count != max((int(pin.number) for pin in pinout.pins if pin.number.isdecimal()), default=0):
        return name
    if name.endswith("SOT-23") or name == "SC-70":
        return f"{name}-{count}" if count > _FEWEST_IN_TWO_ROWS else name
    is_open = pin_count(name) is None and leads is Leads.DUAL and count % 2 == 0
    return f"{name}-{count}" if is_open else name


def _package(name: str | None, pinout: Pinout, offered: Sequence[str], doubt: str | None = None) -> Package:
    """The pinout under the fullest spelling of `name` that has its number of pins."""
    if name:
        if name == "SOP" and not any(same_package(name, other) for other in offered):
            name = next((other for other in offered if same_package("ESOP", other)), name)
        name = _counted(name, pinout)
        name = fullest([name, *(other for other in offered if same_package(name, other) and _fits(other, pinout))])
    package = Package(name, _in_order(pinout.pins), pinout.evidence, pinout.origin)
    return doubted(package, doubt or pinout.doubt or _gaps(package))


def _gaps(package: Package) -> str | None:
    """Which pins are left out or have no name, or that it has more than the package."""
    numbers = {int(pin.number) for pin in package.pins if pin.number.isdecimal()}
    stated = pin_count(package.name) if package.name else None
    if stated and max(numbers, default=0) > stated + _MOST_PADS:
        return f"there is a pin {max(numbers)}, but the package has {stated}"
    named = {pin.number for pin in package.pins if pin.name}
    missing = [n for n in range(1, (stated or max(numbers)) + 1) if str(n) not in named] if numbers else []
    return f"nothing was read for pin {', '.join(map(str, missing))}" if missing else None


def doubted(package: Package, message: str | None) -> Package:
    """The package flagged with `message`, where there is one."""
    if message is None:
        return package
    return replace(package, needs_review=True, doubts=(*package.doubts, Doubt(DoubtCode.AMBIGUOUS, message)))


def _both(first: tuple[str, ...], second: tuple[str, ...]) -> tuple[str, ...]:
    """The labels of a pinout that is printed twice. Without any, it is for all parts."""
    return first and second and (*first, *second)


def _from_tables(tables: Tables, offered: Sequence[str]) -> Labelled:
    """Each pinout under the names that it can belong to."""
    packages: Labelled = {}
    for pinout in tables.pinouts:
        own = pinout.packages if pinout.headed else packages_beside(pinout.labels, tables)
        near = [name for name in pinout.packages if _fits(_counted(name, pinout), pinout)]
        fitting = [name for name in offered if _fits(name, pinout)]
        free = [name for name in fitting if not any(same_package(name, package.name) for package in packages)]
        # One table for several packages of one pin count is common; a guess between several tables is not made.
        if all(other.pins == pinout.pins for other in tables.pinouts):
            names = own or [*near, *(name for name in fitting if not near or are_alike([name, near[0]]))]
        else:
            names = own or near[:1] or next((one for one in (fitting, free) if len(one) == 1), [])
        for package in [_package(name, pinout, offered) for name in names] or [_package(None, pinout, offered)]:
            twin = next((p for p in packages if p.pins == package.pins and are_namesakes(p, package)), package)
            packages[twin] = _both(packages[twin], pinout.labels) if twin in packages else pinout.labels
    return packages


def are_namesakes(first: Package, second: Package) -> bool:
    """Whether both are one package, or both without a name."""
    return same_package(first.name, second.name) or first.name is second.name is None


def agree(first: Package, second: Package, vocabulary: Vocabulary) -> bool:
    """Whether two pinouts say the same of the pins that both have, `G` and `Gate` being one name."""
    names = {pin.number: pin.name for pin in first.pins}
    pairs = [(names[pin.number], pin.name) for pin in second.pins if pin.number in names]
    return all(
        fold(a) == fold(b) or set(roles_named(a, vocabulary)) & set(roles_named(b, vocabulary)) for a, b in pairs
    )


def _captioned(pinout: Pinout) -> list[str]:
    """The nearest package that has the drawing's number of pins, or all such where one caption names several."""
    fitting = [name for name in pinout.packages if _fits(_counted(name, pinout), pinout)]
    return fitting if pinout.headed else fitting[:1]


def _are_for_others(first: Sequence[str], second: Sequence[str]) -> bool:
    """Whether two pinouts are both labelled, and share no label."""
    return bool(first and second) and set(first).isdisjoint(second)


def _uncaptioned(pinout: Pinout, offered: Sequence[str], placed: Labelled, *, is_sole: bool) -> list[Package]:
    """A drawing that names no package is of those that have its number of pins and no pinout yet."""
    fitting = [name for name in offered if _fits(name, pinout)]
    taken = [package.name for package, labels in placed.items() if not _are_for_others(labels, pinout.labels)]
    free = [name for name in fitting if not any(same_package(name, other) for other in taken)]
    if free:
        is_plain = len(fitting) == 1 or (is_sole and free == fitting and are_alike(fitting))
        doubt = None if is_plain else "the drawing does not say which package it shows"
        return [_package(name, pinout, offered, doubt) for name in free]
    if placed:
        return []  # Most likely another part, in an application circuit.
    return [_package(None, pinout, offered, f"no package has {_count(pinout.pins)} pins" if offered else None)]


def _add(package: Package, labels: tuple[str, ...], packages: Labelled, vocabulary: Vocabulary) -> None:
    """A drawing that agrees with a known pinout adds its labels to it, or the package's name where that has none."""
    for known in packages:
        is_like = _count(known.pins) == len(package.pins) or package.name is not None is not known.name
        if is_like and agree(known, package, vocabulary) and (known.name is None or are_namesakes(known, package)):
            own = packages.pop(known) if known.name is None else packages[known]
            packages[replace(known, name=known.name or package.name)] = _both(own, labels)
            return
    packages[package] = labels


def _with_drawings(
    known: Labelled, drawn: Sequence[Pinout], offered: Sequence[str], vocabulary: Vocabulary
) -> Labelled:
    """Drawings add what is still open: first those with a caption, then those that show something new."""
    packages, drawn = dict(known), sorted(drawn, key=lambda pinout: pinout.doubt is not None)

    def add(package: Package, pinout: Pinout) -> None:
        if not any(same_package(package.name, other.name) for other in known):
            _add(package, pinout.labels, packages, vocabulary)

    for pinout in drawn:
        for name in _captioned(pinout):
            add(_package(name, pinout, offered), pinout)
    placed = dict(packages)
    for pinout in drawn:
        own = _package(None, pinout, offered)
        like = (
            o for o in drawn if abs(len(o.pins) - len(own.pins)) <= 1 and not _are_for_others(o.labels, pinout.labels)
        )
        is_sole = all(agree(own, _package(None, other, ()), vocabulary) for other in like)
        if not (names := _captioned(pinout)):
            is_new = not any(agree(other, own, vocabulary) for other in placed)
            for package in _uncaptioned(pinout, offered, placed, is_sole=is_sole) if is_new else ():
                add(package, pinout)
        elif is_sole:  # One legend or symbol for the packages that are pictured beside it.
            for name in offered:
                is_beside = any(same_package(name, other) for other in pinout.beside)
                if is_beside and _fits(name, pinout) and are_alike([name, names[0]]):
                    add(_package(name, pinout, offered), pinout)
    return packages


def find_all_packages(tables: Tables, vocabulary: Vocabulary, *, is_classed: bool) -> Labelled:
    """Every package of the datasheet: those with a pinout, then those without.

    Each way of reading is tried only while a package lacks its pins, the surest and quickest first. OCR is slow, and
    is spent only on a part that `is_classed`, as no other can be compared.
    """
    offered = offered_packages(tables, vocabulary) or (pictured_packages(tables) if is_classed else [])
    packages = _from_tables(tables, offered)

    def bare() -> list[str]:
        return [name for name in offered if not any(same_package(name, p.name) for p in packages)]

    def lacks_pins(fewest: int = 3, most: int = 1000) -> bool:
        return not (packages or offered) or any(fewest <= (pin_count(name) or fewest) <= most for name in bare())

    def readings() -> Iterator[list[Pinout]]:
        if lacks_pins(fewest=2):
            yield front_pinouts(tables, vocabulary)
        for read in (back_pinouts, lettered_pinouts):
            if lacks_pins():
                yield read(tables, vocabulary)
        pictured = pictured_pinouts(tables, vocabulary)
        while is_classed and lacks_pins(most=_MOST_PICTURED) and (found := next(pictured, None)) is not None:
            yield [pinout for pinout in found if not offered or any(_fits(name, pinout) for name in bare())]

    for drawn in readings():
        packages = _with_drawings(packages, drawn, offered, vocabulary)
    packages |= {Package(name): () for name in bare()}
    return dict(zip(with_pads(list(packages), tables, vocabulary), packages.values(), strict=True))
