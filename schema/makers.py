"""Whether two names are one maker's: `TI` and `Texas Instruments`, `Acme(艾克)` and `Acme Semiconductor`."""

import re
from functools import cache, lru_cache
from pathlib import Path

from .device_classes import read_vocabulary_file
from .naming import fold

MAKERS_FILE = Path(__file__).with_name("makers.toml")
_SHORTEST_START = 4  # Letters. `ON SEMI` is a name cut short; `MC` could be anyone's.
_PIECES = re.compile(r"[^()（）/]+")


def _pieces(name: str) -> list[str]:
    return [piece for piece in _PIECES.findall(name.removesuffix(".com")) if fold(piece)]


@cache
def _companies() -> dict[str, str]:
    """Each spelling, with the company that sells its parts today."""
    words = read_vocabulary_file(MAKERS_FILE, built_in=True).words
    owners = {brand: owner for owner, brands in words["brands"].items() for brand in brands}
    return {
        fold(piece): fold(owners.get(name, name))
        for table in ("maker_names", "maker_initials")
        for name, others in words[table].items()
        for spelling in (name, *others)
        for piece in _pieces(spelling)
    }


def _listed(piece: str) -> str | None:
    """The company of a name, which may go on with a legal form or be cut short."""
    known, words = _companies(), piece.split()
    starts = (fold("".join(words[:count])) for count in range(len(words), 0, -1))
    if company := next((known[start] for start in starts if start in known), None):
        return company
    longer = {company for spelling, company in known.items() if spelling.startswith(fold(piece))}
    return longer.pop() if len(longer) == 1 and len(fold(piece)) >= _SHORTEST_START else None


@lru_cache(maxsize=4096)
def _identities(name: str) -> frozenset[str]:
    return frozenset(_listed(piece) or fold(piece) for piece in _pieces(name))


@lru_cache(maxsize=16384)
def same_maker(first: str | None, second: str | None) -> bool:
    """Whether both are known, and are one company or its brands."""
    pairs = (sorted((a, b), key=len) for a in _identities(first or "") for b in _identities(second or ""))
    return any(a == b or (b.startswith(a) and len(a.encode()) >= _SHORTEST_START) for a, b in pairs)
