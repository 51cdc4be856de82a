"""Whether a part does all that the reference does, and in the same way: cell counts, protections and behaviour."""

from collections.abc import Iterator

from .kind import cells_text
from .profile import Presence, Profile
from .reason import Bearing, Reason
from .words import Words

_OPTIONAL = "optional"
_SWITCHES = "switches."


def lacking(reference: Profile, candidate: Profile) -> list[str]:
    """The reference's protections on which the candidate's datasheet has less."""
    order = list(Presence)
    return [
        name
        for name, ours in reference.protections.items()
        if order.index(candidate.protections.get(name, ours)) > order.index(ours)
    ]


def _protection_label(name: str, words: Words) -> str:
    return words.get(f"protection.{name}") or name.replace("_", " ")


def _protection_reasons(reference: Profile, candidate: Profile, words: Words) -> Iterator[Reason]:
    for name in lacking(reference, candidate):
        label = _protection_label(name, words)
        if candidate.protections[name] is Presence.NONE:
            message = words("function.missing", protection=label)
            yield Reason("missing_protection", Bearing.DIFFERENCE, message, name, words.get(f"without.{name}"))
        else:
            yield Reason("no_threshold", Bearing.GAP, words("function.described", protection=label), name)
    if added := [name for name in lacking(candidate, reference) if reference.protections[name] is Presence.NONE]:
        labels = words.join(_protection_label(name, words) for name in added)
        yield Reason("added_protection", Bearing.DIFFERENCE, words("function.added", protections=labels))


def _what(name: str, words: Words) -> str:
    if name.startswith(_SWITCHES):
        return words("behaviour.switches", protection=_protection_label(name.removeprefix(_SWITCHES), words))
    return words.get(f"behaviour.{name}") or name.replace("_", " ").capitalize()


def _way(value: str, words: Words) -> str:
    return words("list.alternative").join(words.get(f"way.{way}") or way for way in value.split("_or_"))


def _behaviour_reason(name: str, reference: Profile, candidate: Profile, words: Words) -> Reason | None:
    ours, theirs, what = reference.behaviour.get(name), candidate.behaviour.get(name), _what(name, words)
    if _OPTIONAL in (ours, theirs):
        part = candidate if theirs == _OPTIONAL else reference
        return Reason("behaviour_unknown", Bearing.GAP, words("behaviour.undecided", what=what, part=part.name), name)
    if ours is None or theirs is None:
        silent, other = (reference, candidate) if ours is None else (candidate, reference)
        value = _way(other.behaviour[name], words)
        message = words("behaviour.unstated", what=what, part=silent.name, other=other.name, value=value)
        return Reason("behaviour_unknown", Bearing.GAP, message, name)
    if ours == theirs:
        return None
    if name == "zero_volt_charging":
        return Reason("zero_volt_differs", Bearing.DIFFERENCE, words(f"function.zero_volt_{theirs}"), name)
    message = words("behaviour.differs", what=what, ours=_way(ours, words), theirs=_way(theirs, words))
    return Reason("behaviour_differs", Bearing.DIFFERENCE, message, name)


def _behaviour_reasons(reference: Profile, candidate: Profile, words: Words) -> Iterator[Reason]:
    alike = []
    for name in reference.behaviour | candidate.behaviour:
        # Which FET a protection turns off goes without saying, so only two statements can disagree.
        if name.startswith(_SWITCHES) and not (name in reference.behaviour and name in candidate.behaviour):
            continue
        if reason := _behaviour_reason(name, reference, candidate, words):
            yield reason
        elif not name.startswith(_SWITCHES):
            alike.append(_what(name, words))
    if alike:
        yield Reason("same_behaviour", Bearing.MATCH, words("behaviour.same", whats=words.join(alike)))


def function_reasons(reference: Profile, candidate: Profile, words: Words) -> Iterator[Reason]:
    """Cell counts, protections and behaviours that only one has or states."""
    ours, theirs = reference.parameter_set.cells, candidate.parameter_set.cells
    if theirs and not set(ours) <= set(theirs):
        yield Reason("fewer_cell_counts", Bearing.DIFFERENCE, cells_text(reference, candidate, words))
    yield from _protection_reasons(reference, candidate, words)
    yield from _behaviour_reasons(reference, candidate, words)
