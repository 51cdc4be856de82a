"""Which of a package's pinouts is a part's own."""

import re
from collections.abc import Iterator, Sequence

from ...schema.model import Package, PinRole
from ...schema.packages import same_package
from ..notation.pin_names import terminals_of
from ..notation.vocabulary import Vocabulary
from ..values.statements import Place
from .options import Option
from .packages import Labelled, agree, are_namesakes, doubted
from .resolver import Resolver

_REVERSED = re.compile(r"\d[A-C]?R$")
_SET_VOLTAGE = re.compile(r"-\d\d?(?:\.\d+|V\d*|\d?)V?$")


def _kind(package: Package, vocabulary: Vocabulary) -> set[PinRole]:
    return set(terminals_of([pin.name for pin in package.pins], vocabulary) or ())


def _with_rivals_flagged(packages: Sequence[Package], vocabulary: Vocabulary) -> Iterator[Package]:
    """Several pinouts of one package are those of several versions, and the drawings do not say whose is which."""
    for package in packages:
        rivals = [
            other
            for other in packages
            if are_namesakes(other, package)
            and not agree(other, package, vocabulary)
            and _kind(other, vocabulary) == _kind(package, vocabulary)
        ]
        message = f"the datasheet gives {len(rivals) + 1} pinouts for this package; check which is this part's"
        yield doubted(package, message if rivals else None)


def _is_version_of(part: Option, labels: Sequence[str], resolver: Resolver, vocabulary: Vocabulary) -> bool:
    """False where the labels say reversed, fixed or adjustable, and the part's number says otherwise.

    A bare number beside its versions with set voltages is the adjustable one.
    """
    versions = {version for label in labels for version in vocabulary["pin_versions"].found(label)}
    if not versions or "reversed" in versions:
        return not versions or bool(_REVERSED.search(part.part))
    is_fixed = bool(part.output or _SET_VOLTAGE.search(part.part))
    is_bare = any(_SET_VOLTAGE.sub("", other) == part.part != other for other in resolver.parts)
    if "adjustable" in vocabulary["pin_versions"].found(part.part) or (is_bare and not is_fixed):
        return versions != {"fixed"}
    return versions != {"adjustable"} or not is_fixed


def _closeness(part: Option, labels: Sequence[str], resolver: Resolver, vocabulary: Vocabulary) -> int | None:
    """How closely the labels name the part: 0 where they name no part at all, None where they are for others."""
    named = [parts for label in labels if (parts := resolver.resolve(label, Place.CAPTION).parts)]
    if not _is_version_of(part, labels, resolver, vocabulary):
        return None
    return max((parts[part.part] for parts in named if part.part in parts), default=None) if named else 0


def own_pinouts(
    part: Option, packages: Sequence[Package], labels: Labelled, resolver: Resolver, vocabulary: Vocabulary
) -> tuple[Package, ...]:
    """Each package with the pinout that names the part most closely; flagged, where several do so alike.

    A package whose only pinout is a sibling's is the sibling's too, if the part has another and is not listed in it.
    """
    closeness = {p: _closeness(part, labels.get(p, ()), resolver, vocabulary) for p in packages}
    own = {package: close for package, close in closeness.items() if close is not None}
    closest, kept = max(own.values(), default=0), dict[Package, None]()
    for package in packages:
        is_listed = any(same_package(package.name, name) for name in part.packages)
        if rivals := [close for other, close in own.items() if are_namesakes(package, other)]:
            if closeness[package] == max(rivals) and (is_listed or max(rivals) in (0, closest)):
                kept[package] = None
        elif package.name and (is_listed or not closest):
            kept[Package(package.name, exposed_pad=package.exposed_pad)] = None
    return tuple(_with_rivals_flagged(list(kept), vocabulary))
