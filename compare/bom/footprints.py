"""The package that a footprint is drawn for, and whether a part's package contradicts it."""

import re
from functools import lru_cache

from ...schema.packages import find_packages, pin_count, same_package
from .words import table

_TABBED = re.compile(r"(SOT-223|SOT-89|TO-2[256]\d[A-Z]*|[DI]2?PAK)-[234]$")  # Some count the tab, some the cut lead.
_FAMILIES = re.compile(r"QFN|DFN|SON|QFP|BGA|CSP|TSSOP")


@lru_cache(maxsize=4096)
def package_of(footprint: str) -> str | None:
    """`SOT-23-5` for `Package_TO_SOT_SMD:SOT-23-5`, `SOT-23-5_L3.0-W1.7-P0.95` and `SOT95P280X145-5N`."""
    name = footprint.rpartition(":")[2]
    for ipc, package in table("footprints")["ipc"].items():
        if found := re.search(rf"(?<![A-Z]){ipc}(?!\d)", name, re.IGNORECASE):
            return found.expand(package)
    if re.search(r"(?i)\d\dP\d{3,4}X\d|^SM[ABC][-_](?:[A-Z]{5,}|[JK]\b)", name):  # Another IPC name; a coaxial socket.
        return None
    name = re.sub(r"(?i)(?<=[A-Z])_(?=\d{1,3}(?![\d.Xx]))|(?<=23)_(?=[3568]\b)", "-", name)
    found_names = find_packages(re.sub(r"(?i)^SO0(?=8)", "SO", name).replace("_", " , "))
    return _TABBED.sub(r"\1", found_names[0]) if found_names else None


def _family(name: str) -> str | None:
    """Makers put letters for the height before these, and libraries leave them out."""
    found = _FAMILIES.search(name)
    return found[0].replace("SON", "DFN") if found else None


def may_take(footprint: str, package: str) -> bool:
    """Whether a package may go on a footprint that was drawn for another name."""
    if same_package(footprint, package):
        return True
    if _family(footprint) and _family(footprint) == _family(package):
        pins = pin_count(footprint), pin_count(package)
        return pins[0] is None or pins[1] is None or abs(pins[0] - pins[1]) <= 1  # The pad may be counted.
    groups = table("footprints")["alike"]
    return any(all(any(same_package(own, name) for name in group) for own in (footprint, package)) for group in groups)
