"""The packages that a part comes in, each with its pinout where a table or a drawing gives one."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ...schema.model import Doubt, DoubtCode, Origin, Package, Pin, PinRole
from ...schema.naming import fold
from ...schema.packages import find_packages, padded_packages, pin_count, same_package
from ..document import Paragraph
from ..notation.pin_names import roles_named, terminals_of
from ..notation.vocabulary import Vocabulary
from ..tables import OPENING_PARAGRAPHS, Tables
from ..tables.pins import Pinout
from ..tables.row import Row
from .drawings import drawn_pinouts

_FEWEST_IN_TWO_ROWS = 4  # Pins of a dual-in-line or small-outline package.
_MOST_PADS = 2  # Exposed pads or tabs that are numbered after the last pin.
_MOST_LEADS = 7  # Of a transistor outline whose name states no count, with its tab.
_LONGEST_LABEL = 60  # Characters; longer text after the opening is prose, which also names other parts' packages.
_CLAUSE_END = re.compile(r"[;；。]|\.\s")


def offered_packages(opening: Sequence[str], rest: Sequence[str]) -> list[str]:
    """The packages that the opening pages and ordering tables name, the most named first.

    Later text is asked only for fuller names, or when these name none: it also shows other parts' packages.
    """
    early, late = (Counter(name for text in texts for name in find_packages(text)) for texts in (opening, rest))
    names: list[str] = []
    for name, _ in (early or late).most_common():
        fullest = max((other for other in (*early, *late) if same_package(name, other)), key=len)
        if not any(same_package(fullest, known) for known in names):
            names.append(fullest)
    return [name for name in names if not any(other.startswith(f"{name}-") for other in names)]


def _count(pins: Sequence[Pin]) -> int:
    return sum(pin.number != "EP" for pin in pins)


def _fits(name: str, pinout: Pinout) -> bool:
    """An exposed pad or a tab may be numbered after the last pin."""
    count, stated = _count(pinout.pins), pin_count(name)
    if stated is None:
        if name.startswith(("TO-", "SOT-", "DPAK")):
            return count <= _MOST_LEADS
        return count >= _FEWEST_IN_TWO_ROWS or not name.endswith(("SOP", "DIP"))
    return stated == count or (0 < count - stated <= 1 + ("FN" in name) and not name.startswith(("SOT-23", "TSOT")))


def _in_order(pins: Sequence[Pin]) -> tuple[Pin, ...]:
    return tuple(sorted(pins, key=lambda pin: (not pin.number.isdecimal(), pin.number.zfill(4))))


def _package(name: str | None, pinout: Pinout, offered: Sequence[str], doubt: str | None = None) -> Package:
    """The pinout under the fullest spelling of `name`. A bare SOT-23 over more than three pins is that with more."""
    if name and name.endswith("SOT-23") and not _fits(name, pinout):
        name = f"{name}-{_count(pinout.pins)}"
    if name:
        name = max([name, *(o for o in offered if same_package(name, o) and o[:2] == name[:2])], key=len)
    package = Package(name, _in_order(pinout.pins), pinout.evidence, pinout.origin)
    return _doubted(package, doubt or pinout.doubt or _gaps(package))


def _gaps(package: Package) -> str | None:
    """Which pins are left out or have no name, or that it has more than the package."""
    numbers = {int(pin.number) for pin in package.pins if pin.number.isdecimal()}
    stated = pin_count(package.name) if package.name else None
    if stated and max(numbers, default=0) > stated + _MOST_PADS:
        return f"there is a pin {max(numbers)}, but the package has {stated}"
    named = {pin.number for pin in package.pins if pin.name}
    missing = [n for n in range(1, (stated or max(numbers)) + 1) if str(n) not in named] if numbers else []
    return f"nothing was read for pin {', '.join(map(str, missing))}" if missing else None


def _doubted(package: Package, message: str | None) -> Package:
    if message is None:
        return package
    return replace(package, needs_review=True, doubts=(*package.doubts, Doubt(DoubtCode.AMBIGUOUS, message)))


def _from_tables(pinouts: Sequence[Pinout], offered: Sequence[str]) -> list[Package]:
    """Each pinout under the names that it can belong to."""
    packages: list[Package] = []
    for pinout in pinouts:
        free = [name for name in offered if not any(same_package(name, p.name) for p in packages)]
        near = [
            name
            for name in pinout.packages
            if pinout.headed or (_fits(name, pinout) and not any(same_package(name, p.name) for p in packages))
        ]
        fitting = [name for name in free if _fits(name, pinout)]
        # One table for several packages of one pin count is common; a guess between several tables is not made.
        names = (near if pinout.headed or len(pinouts) == 1 else near[:1]) or (
            fitting if len(pinouts) == 1 or len(fitting) == 1 else []
        )
        for package in [_package(name, pinout, offered) for name in names] or [_package(None, pinout, offered)]:
            if all((p.name, p.pins) != (package.name, package.pins) for p in packages):
                packages.append(package)
    return packages


def _agree(first: Package, second: Package, vocabulary: Vocabulary) -> bool:
    """Whether two pinouts say the same of the pins that both have, `G` and `Gate` being one name."""
    names = {pin.number: pin.name for pin in first.pins}
    pairs = [(names[pin.number], pin.name) for pin in second.pins if pin.number in names]
    return all(
        fold(a) == fold(b) or set(roles_named(a, vocabulary)) & set(roles_named(b, vocabulary)) for a, b in pairs
    )


def _captioned(pinout: Pinout) -> list[str]:
    """The nearest package that has the drawing's number of pins, or all such where one caption names several."""
    fitting = [name for name in pinout.packages if _fits(name, pinout)]
    return fitting if pinout.headed else fitting[:1]


def _uncaptioned(pinout: Pinout, offered: Sequence[str], placed: Sequence[Package]) -> list[Package]:
    """A drawing that names no package is of those that have its number of pins and no pinout yet."""
    fitting = [name for name in offered if _fits(name, pinout)]
    free = [name for name in fitting if not any(same_package(name, package.name) for package in placed)]
    if free:
        doubt = "the drawing does not say which package it shows" if len(fitting) > 1 else None
        return [_package(name, pinout, offered, doubt) for name in free]
    if placed:
        return []  # Most likely another part, in an application circuit.
    return [_package(None, pinout, offered, f"no package has {_count(pinout.pins)} pins" if offered else None)]


def _add(package: Package, packages: list[Package], vocabulary: Vocabulary) -> None:
    """A table outranks a drawing of its package, and takes the name of a drawing that agrees where it has none."""
    namesakes = [p for p in packages if same_package(p.name, package.name) or p.name is package.name is None]
    if any(p.origin is Origin.TABLE or _agree(p, package, vocabulary) for p in namesakes):
        return
    for index, known in enumerate(packages):
        if known.name is None and _count(known.pins) == len(package.pins) and _agree(known, package, vocabulary):
            packages[index] = replace(known, name=package.name)
            return
    packages.append(package)


def _with_drawings(
    tabled: Sequence[Package], drawn: Sequence[Pinout], offered: Sequence[str], vocabulary: Vocabulary
) -> list[Package]:
    """Drawings add what the tables leave open: first those with a caption, then those that show something new."""
    packages, drawn = list(tabled), sorted(drawn, key=lambda pinout: pinout.doubt is not None)
    for pinout in drawn:
        for name in _captioned(pinout):
            _add(_package(name, pinout, offered), packages, vocabulary)
    placed = tuple(packages)
    for pinout in drawn:
        for package in () if _captioned(pinout) else _uncaptioned(pinout, offered, placed):
            if not any(_agree(known, package, vocabulary) for known in placed):
                _add(package, packages, vocabulary)
    return packages


def _kind(package: Package, vocabulary: Vocabulary) -> set[PinRole]:
    return set(terminals_of([pin.name for pin in package.pins], vocabulary) or ())


def _with_rivals_flagged(packages: Sequence[Package], vocabulary: Vocabulary) -> Iterator[Package]:
    """Several pinouts of one package are those of several versions, and the drawings do not say whose is which."""
    for package in packages:
        rivals = [
            other
            for other in packages
            if (same_package(other.name, package.name) or other.name is package.name is None)
            and len(other.pins) == len(package.pins)
            and not _agree(other, package, vocabulary)
            and _kind(other, vocabulary) == _kind(package, vocabulary)
        ]
        message = f"the datasheet gives {len(rivals) + 1} pinouts for this package; check which is this part's"
        yield _doubted(package, message if rivals else None)


def _package_texts(tables: Tables) -> tuple[list[str], list[str]]:
    """The text before the first parameter table with the ordering tables, and the text after."""
    first = max(min((sheet.last_block for sheet in tables.sheets), default=0), OPENING_PARAGRAPHS)
    listed = {row.location for sheet in tables.sheets for row in sheet.content if isinstance(row, Row)}
    texts = [(i, b.text) for i, b in enumerate(tables.text) if isinstance(b, Paragraph) and b.location not in listed]
    ordering = {cell.text: None for table in tables.options for _, cells in table.records for cell in cells if cell}
    early = [text for i, text in texts if i < first]
    return [*early, *ordering], [text for i, text in texts if i >= first and len(text) < _LONGEST_LABEL]


def _with_pads(packages: Sequence[Package], tables: Tables, vocabulary: Vocabulary) -> tuple[Package, ...]:
    """Small outlines go by one name with and without an exposed pad, so the text must tell.

    A pad is of the packages that its clause names, or else of the datasheet's only one.
    """
    outlines = [package for package in packages if "SOP" in (package.name or "")]
    padded: list[str | None] = []
    for block in tables.text if outlines else ():
        for text in [block.text] if isinstance(block, Paragraph) else [cell.text for cell in block.cells]:
            padded += padded_packages(text)
            for clause in _CLAUSE_END.split(text) if vocabulary["package_traits"].found(text) else ():
                if "exposed_pad" in vocabulary["package_traits"].found(clause):
                    padded += find_packages(clause) or ([packages[0].name] if len(packages) == 1 else [])
    return tuple(
        replace(p, exposed_pad=True) if p in outlines and any(same_package(p.name, name) for name in padded) else p
        for p in packages
    )


def find_all_packages(tables: Tables, vocabulary: Vocabulary) -> tuple[Package, ...]:
    """Every package of the datasheet: those with a pinout, then those without."""
    offered = offered_packages(*_package_texts(tables))

    def bare(packages: Sequence[Package]) -> list[Package]:
        return [Package(name) for name in offered if not any(same_package(name, p.name) for p in packages)]

    packages = _from_tables(tables.pinouts, offered)
    if not packages or bare(packages):
        packages = _with_drawings(packages, drawn_pinouts(tables, vocabulary), offered, vocabulary)
    return _with_pads((*_with_rivals_flagged(packages, vocabulary), *bare(packages)), tables, vocabulary)
