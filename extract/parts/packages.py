"""The packages that a part comes in, each with its pinout where a table gives one."""

from collections import Counter
from collections.abc import Sequence

from ...schema.model import Package, Pin
from ...schema.packages import find_packages, pin_count, same_package
from ..document import Paragraph
from ..tables import OPENING_PARAGRAPHS, Tables
from ..tables.pins import Pinout
from ..tables.row import Row

_LONGEST_LABEL = 60  # Characters; longer text after the opening is prose, which also names other parts' packages.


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


def _fits(name: str, pinout: Pinout) -> bool:
    """An exposed pad may be numbered after the last pin."""
    count = sum(pin.number != "EP" for pin in pinout.pins)
    stated = pin_count(name)
    return (
        stated is None
        or stated == count
        or (0 < count - stated <= 1 + ("FN" in name) and not name.startswith(("SOT", "TSOT")))
    )


def _in_order(pins: Sequence[Pin]) -> tuple[Pin, ...]:
    return tuple(sorted(pins, key=lambda pin: (not pin.number.isdecimal(), pin.number.zfill(4))))


def name_packages(pinouts: Sequence[Pinout], offered: Sequence[str]) -> tuple[Package, ...]:
    """Each pinout under the names that it can belong to, then the packages left without one."""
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
        fullest = [max([name, *(o for o in offered if same_package(name, o))], key=len) for name in names]
        for name in dict.fromkeys(fullest) or [None]:
            if all((p.name, p.pins) != (name, _in_order(pinout.pins)) for p in packages):
                packages.append(Package(name, _in_order(pinout.pins), pinout.evidence))
    return (*packages, *(Package(name) for name in offered if not any(same_package(name, p.name) for p in packages)))


def packages_of(packages: tuple[Package, ...], option_texts: Sequence[str]) -> tuple[Package, ...]:
    """Those of a family's packages that one part's line in the option table names; all, where it names none."""
    named = [name for text in option_texts for name in find_packages(text)]
    own = tuple(p for p in packages if any(same_package(p.name, name) for name in named))
    if not own:
        return packages
    return own if any(p.pins for p in own) else own + tuple(p for p in packages if p.name is None)


def _package_texts(tables: Tables) -> tuple[list[str], list[str]]:
    """The text before the first parameter table with the ordering tables, and the text after."""
    first = max(min((sheet.last_block for sheet in tables.sheets), default=0), OPENING_PARAGRAPHS)
    listed = {row.location for sheet in tables.sheets for row in sheet.content if isinstance(row, Row)}
    texts = [(i, b.text) for i, b in enumerate(tables.text) if isinstance(b, Paragraph) and b.location not in listed]
    ordering = {cell.text: None for table in tables.options for _, cells in table.records for cell in cells if cell}
    early = [text for i, text in texts if i < first]
    return [*early, *ordering], [text for i, text in texts if i >= first and len(text) < _LONGEST_LABEL]


def find_all_packages(tables: Tables) -> tuple[Package, ...]:
    """Every package of the datasheet, with its pinout where it gives one."""
    return name_packages(tables.pinouts, offered_packages(*_package_texts(tables)))
