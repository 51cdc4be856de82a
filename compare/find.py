"""Searching a library by guaranteed limits, features and package."""

import operator
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from ..schema.attributes import OPTIONAL, AttributeSpec
from ..schema.device_classes import value_label
from ..schema.evidence import Evidence
from ..schema.makers import same_maker
from ..schema.memory import collector_paused
from ..schema.model import ParameterSet
from ..schema.naming import fold
from ..schema.packages import same_package
from ..schema.storage import to_plain
from .alternates.left_overs import left_over_for
from .requirement.features import may_replace
from .requirement.hold import Check, Ground, Status, hold
from .requirement.of_query import CELLS, MAKER, PACKAGE, Choice, Limit, class_named, parse
from .requirement.profile import Profile, profiles
from .requirement.text import brief_conditions, found_text
from .result import Cell
from .words import Words, sentences

if TYPE_CHECKING:
    import pandas

_ORDERS = {"<=": operator.le, ">=": operator.ge, "<": operator.lt, ">": operator.gt}
_WORST_FIRST = (Status.SHORT, Status.UNKNOWN, Status.MET)


@dataclass(frozen=True, slots=True)
class Answer:
    """What one part has for one typed requirement: `text` for people, and why it is in `doubt`, if it is.

    `value` is a number in the unprefixed unit, or a feature's value. A limit keeps the judge's `check`.
    """

    wanted: Limit | Choice
    status: Status
    value: float | str | None = None
    text: str = ""
    evidence: Evidence | None = None
    doubt: str = ""
    check: Check | None = None

    @property
    def page(self) -> int | None:
        """Where the value stands in a PDF."""
        return self.evidence.page if self.evidence else None

    @property
    def margin(self) -> float | None:
        """How far a limit is on the safe side. A set value has no safe side."""
        return self.check.margin if self.check and self.check.requirement.slack is None else None

    @property
    def share(self) -> float | None:
        """The margin as a share of what is required."""
        return self.check.share if self.check and self.margin is not None else None


@dataclass(frozen=True, slots=True)
class Found:
    """A part, under the name that commands take, with its answer to each requirement."""

    part: str
    parameter_set: ParameterSet
    checks: tuple[Answer, ...]

    @property
    def status(self) -> Status:
        """That of its worst answer."""
        return min((answer.status for answer in self.checks), key=_WORST_FIRST.index, default=Status.MET)


@dataclass(frozen=True, slots=True)
class Search:
    """The parts that meet every requirement, those that may, and those that do not."""

    device_class: str
    wanted: tuple[Limit | Choice, ...]
    matches: tuple[Found, ...]
    unsure: tuple[Found, ...]
    excluded: tuple[Found, ...]
    language: str = "en"

    @property
    def searched(self) -> int:
        """How many parts of the class the library has."""
        return len(self.matches) + len(self.unsure) + len(self.excluded)

    @property
    def exclusions(self) -> list[tuple[str, int]]:
        """Each requirement, with how many parts do not meet it for sure; the hardest first."""
        rest = (*self.excluded, *self.unsure)
        counts = [
            (own.text, sum(f.checks[at].status is not Status.MET for f in rest)) for at, own in enumerate(self.wanted)
        ]
        return sorted(counts, key=lambda count: -count[1])

    def to_dict(self) -> dict[str, Any]:
        """What `--format json` writes."""
        return {
            "device_class": self.device_class,
            "requirements": [own.text for own in self.wanted],
            "searched": self.searched,
            "matches": [_found_data(found) for found in self.matches],
            "unsure": [_found_data(found) for found in self.unsure],
            "excluded_by": [{"requirement": text, "parts": count} for text, count in self.exclusions],
        }

    def to_table(self) -> tuple[list[str], list[list[Cell]]]:
        """A header, and a line for each match and each unsure part, in unprefixed units."""
        header = ["part", "status", "manufacturer", "file"]
        keys = [own.key for own in self.wanted]
        for at, key in enumerate(keys):
            name = f"{key} {keys[: at + 1].count(key)}" if key in keys[:at] else key
            header += [name, f"{name} margin", f"{name} page", f"{name} doubt"]

        def line(found: Found, status: str) -> list[Cell]:
            cells: list[Cell] = [found.part, status, found.parameter_set.manufacturer, found.parameter_set.source.file]
            for answer in found.checks:
                cells += [answer.value, answer.margin, answer.page, answer.doubt or None]
            return cells

        return header, [*(line(f, "match") for f in self.matches), *(line(f, "unsure") for f in self.unsure)]

    def to_dataframe(self) -> "pandas.DataFrame":
        """The matches, then the unsure parts; `status` tells them apart."""
        import pandas

        header, lines = self.to_table()
        return pandas.DataFrame(lines, columns=header)


def _found_data(found: Found) -> dict[str, Any]:
    own = found.parameter_set
    checks = [
        {
            "requirement": answer.wanted.text,
            "key": answer.wanted.key,
            "status": answer.status.value,
            "value": answer.value,
            "unit": answer.wanted.unit if isinstance(answer.wanted, Limit) else None,
            "margin": answer.margin,
            "text": answer.text,
            "doubt": answer.doubt or None,
            "page": answer.page,
            "line": answer.evidence and answer.evidence.line,
            "row": to_plain(answer.check and answer.check.entry and answer.check.entry.parameter),
        }
        for answer in found.checks
    ]
    source = {"manufacturer": own.manufacturer, "file": own.source.file, "sha256": own.source.sha256}
    return {"part": own.part, "name": found.part, **source, "checks": checks}


def _of_limit(wanted: Limit, part: Profile, words: Words) -> Answer:
    check = min((hold(need, part) for need in wanted.requirements), key=lambda c: _WORST_FIRST.index(c.status))
    status, doubt = check.status, words(f"find.{check.ground}") if check.status is Status.UNKNOWN else ""
    may_be_elsewhere = status is Status.MET or check.ground is Ground.ABSENT
    if may_be_elsewhere and (place := left_over_for(part, wanted.key)):
        status, doubt = (
            Status.UNKNOWN,
            words(f"find.left_on_{'page' if place.page else 'line'}", number=place.page or place.line),
        )
    if check.entry is None:
        return Answer(wanted, status, doubt=doubt, check=check)
    text, where = found_text(check, words), brief_conditions(check.entry.conditions, part.rules)
    text = words("limits.at", value=text, conditions=where) if where else text
    return Answer(wanted, status, check.value, text, check.entry.parameter.evidence, doubt, check)


def _is_wanted(wanted: Choice, spec: AttributeSpec, theirs: str, value: str) -> bool | None:
    """None where the datasheet is vaguer than the question: `dual`, for `common_drain`."""
    if wanted.sign in _ORDERS:
        return bool(_ORDERS[wanted.sign](float(theirs), float(value)))
    if wanted.key == PACKAGE:
        return fold(theirs) == fold(value) or same_package(theirs, value)
    if wanted.key == MAKER:
        return same_maker(theirs, value)
    if value in spec.values and spec.values[value].kind_of == theirs:
        return None
    if wanted.sign == "!=":
        return value in (*theirs.split("_or_"), spec.values[theirs].kind_of if theirs in spec.values else None)
    return may_replace(spec, theirs, value)


def _stated(key: str, part: Profile) -> list[tuple[str | None, Evidence | None]]:
    """What the part has, with its place: one value, or one for each package or cell count. None is not known."""
    own = part.parameter_set
    if key in part.device.attributes:
        feature = part.features.get(key)
        return [(feature.value, feature.evidence)] if feature and feature.value != OPTIONAL else []
    if key == CELLS:
        return [(str(count), None) for count in own.cells]
    return (
        [(own.manufacturer, None)] if key == MAKER else [(package.name, package.evidence) for package in own.packages]
    )


def _of_choice(wanted: Choice, part: Profile, words: Words) -> Answer:
    spec, answers = part.device.attributes.get(wanted.key), []
    for theirs, evidence in _stated(wanted.key, part) or [(None, None)]:
        if theirs is None:
            answers.append(Answer(wanted, Status.UNKNOWN, doubt=words("find.absent")))
            continue
        each = {_is_wanted(wanted, spec or AttributeSpec(), theirs, value) for value in wanted.values}
        text = value_label(part.parameter_set.device_class, wanted.key, theirs, words.language) if spec else theirs
        if True not in each and None in each:
            answers.append(Answer(wanted, Status.UNKNOWN, theirs, text, evidence, words("find.vague")))
        else:
            is_met = (True in each) != (wanted.sign == "!=")
            answers.append(Answer(wanted, Status.MET if is_met else Status.SHORT, theirs, text, evidence))
    return max(answers, key=lambda answer: _WORST_FIRST.index(answer.status))


def _order(found: Found) -> tuple[object, ...]:
    """The fewest blanks and doubts first; then the most room in the tightest limit."""
    shares = (answer.share for answer in found.checks if answer.share is not None)
    blanks = sum(answer.value is None for answer in found.checks)
    return blanks, sum(bool(answer.doubt) for answer in found.checks), -round(min(shares, default=0.0), 6), found.part


@collector_paused()
def find(
    device_class: str, requirements: str | Sequence[str], library: Iterable[ParameterSet], *, language: str = "en"
) -> Search:
    """The library's parts of a class, held against requirements such as `on_resistance <= 60 mohm @ 2.5 V`."""
    name, words = class_named(device_class), sentences(language)
    wanted = tuple(parse(text, name) for text in ([requirements] if isinstance(requirements, str) else requirements))

    def answered(part: Profile) -> Found:
        answers = (_of_limit(w, part, words) if isinstance(w, Limit) else _of_choice(w, part, words) for w in wanted)
        return Found(part.name, part.parameter_set, tuple(answers))

    every = sorted((answered(p) for p in profiles(list(library)) if p.parameter_set.device_class == name), key=_order)
    short, unsure, met = (tuple(found for found in every if found.status is status) for status in _WORST_FIRST)
    return Search(name, wanted, met, unsure, short, language)
