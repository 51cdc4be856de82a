"""Which of a family's packages and pinouts are whose."""

import re
from collections import defaultdict
from collections.abc import Sequence

from ...schema.model import Package
from ...schema.packages import pin_count, same_package
from .listings import Listing
from .options import Option
from .resolver import Resolver


def house(parts: Sequence[Option], listings: Sequence[Listing], resolver: Resolver) -> None:
    """Give each part of a family the packages of the listed numbers that name it most closely."""
    found: dict[str, dict[int, list[Listing]]] = defaultdict(lambda: defaultdict(list))
    # One number beside a package is a marking or a drawing, and no list.
    is_listed = len(parts) > 1 and len({listing.name for listing in listings if listing.packages}) > 1
    for listing in listings if is_listed else ():
        for name, closeness in resolver.named(listing.name).items() if listing.packages or listing.unhoused else ():
            found[name][closeness].append(listing)
    for part in parts:
        closest = found[part.part][max(found[part.part], default=0)]
        housed = {listing.name for listing in closest if listing.packages}
        if all(listing.name in housed or listing.name == part.part for listing in closest):
            part.packages = list(dict.fromkeys((*part.packages, *(name for own in closest for name in own.packages))))


def _is_coded_in(part: str, package: Package) -> bool:
    """Whether the ending of an ordering code is the package's initial and pin count, as `-T20B` is for TSSOP-20."""
    count = package.name and pin_count(package.name)
    return bool(package.name and count and re.search(rf"\d.*-{package.name[0]}{count}(?!\d)[A-Z]*$", part))


def packages_of(packages: tuple[Package, ...], part: Option) -> tuple[Package, ...]:
    """Those of a family's packages that are listed with the part or coded in its number; all, where none is."""
    own = [p for p in packages if any(same_package(p.name, name) for name in part.packages)]
    own = own or [package for package in packages if _is_coded_in(part.part, package)]
    own = own or [Package(name) for name in part.packages[:1]]
    if not own:
        return packages
    return (*own, *(() if any(p.pins for p in own) else (p for p in packages if p.name is None)))
