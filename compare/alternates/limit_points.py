"""The points that limits give. They only word the checks; like checks become one point."""

from collections.abc import Iterator, Sequence

from ...schema.alternate_rules import Better
from ...schema.evidence import Evidence
from ...schema.model import Unread
from ..point import Harm, Kind, Point
from ..requirement.entry import Bound
from ..requirement.hold import Check, Ground
from ..requirement.of_part import main_topics
from ..requirement.profile import Presence, Profile
from ..requirement.text import (
    brief_conditions,
    entry_label,
    found_text,
    level_text,
    topic_label,
    window_text,
)
from ..words import Words
from .features import protection_label
from .left_overs import left_over_for
from .limits import Meaning, is_required

_DETAILS = 3  # Conditions that one point spells out.
_WINDOWS = (Better.INSIDE, Better.CENTRED)


class LimitPoints:
    """The wording of one candidate's checks."""

    def __init__(self, reference: Profile, candidate: Profile, words: Words) -> None:
        self._reference, self._candidate, self._words = reference, candidate, words

    def _label(self, check: Check) -> str:
        assert check.requirement.source
        if topic := check.requirement.topic:
            return topic_label(topic, self._reference, self._words)
        return entry_label(check.requirement.source, self._reference, self._words)

    def _at(self, text: str, check: Check, *, theirs: bool = False, secondary: bool = False) -> str:
        entry = check.entry if theirs else check.requirement.source
        assert entry
        conditions = entry.conditions if theirs else check.requirement.conditions
        part = self._candidate if theirs else self._reference
        where = brief_conditions(conditions, part.rules, () if secondary else entry.rule.secondary)
        return self._words("limits.at", value=text, conditions=where) if where else text

    def _values(self, check: Check) -> tuple[str, str]:
        """The candidate's and the reference's: a window whole, and otherwise the one number that counts."""
        need, entry = check.requirement, check.entry
        assert need.source
        unit = need.source.parameter.unit
        if need.source.goal in _WINDOWS and need.source.rule.decided_by is None and entry:
            return window_text(entry), window_text(need.source)
        return found_text(check, self._words), level_text(need.level, unit)

    def _against(self, check: Check) -> str:
        theirs, ours = self._values(check)
        if check.entry and check.entry.conditions != check.requirement.conditions:
            sides = self._at("", check, theirs=True), self._at("", check)
            theirs = self._at(theirs, check, theirs=True) if sides[0] != sides[1] else theirs
        need = check.requirement
        if need.source and need.source.goal is Better.WIDER and need.bound is Bound.AT_MOST:
            theirs = self._words("limits.down_to", value=theirs)
        return self._words("limits.against", theirs=theirs, ours=self._at(ours, check))

    def _harm(self, check: Check) -> float:
        need = check.requirement
        assert need.source
        rule, step = need.source.rule, need.source.rule.outlier_step
        size = abs(check.margin or 0.0) / step if step else abs(check.share)
        if need.bound is Bound.AT_MOST and not step:
            size /= 1 + size  # Twice the limit is as far out as half of it.
        floor = Harm.MAIN_LIMIT if need.main else Harm.LESSER_LIMIT
        return floor + Harm.SPAN * min(min(size, 1.0) * (rule.weight or 1.0), 1.0) * (1.0 if need.topic else 0.3)

    def _point(self, kind: Kind, code: str, text: str, harm: float, checks: Sequence[Check], effect: str = "") -> Point:
        return Point(kind, code, text, harm, checks[0].requirement.topic, self._label(checks[0]), effect, tuple(checks))

    def _shortfall(self, worse: Sequence[Check], open_: Sequence[Check]) -> Point:
        """All that one quantity falls short in: where it is worse, then where it is not guaranteed."""
        words, head = self._words, (worse or open_)[0]
        source = head.requirement.source
        assert source
        if not worse:
            like = (check for check in open_ if check.requirement.main is head.requirement.main)
            sized = sorted(like, key=lambda check: -abs(check.requirement.level.value))
            details = words("list.clause").join(list(dict.fromkeys(map(self._not_guaranteed, sized)))[: _DETAILS - 1])
            harm = Harm.NOT_GUARANTEED if head.requirement.main else Harm.LESSER_LIMIT
            text = words("limits.not_guaranteed", row=self._label(head), details=details)
            return self._point(Kind.SHORTFALL, "not_guaranteed", text, harm, open_)
        bounds = {check.requirement.bound for check in worse}
        ways = [way for bound, way in ((Bound.AT_MOST, "higher"), (Bound.AT_LEAST, "lower")) if bound in bounds]
        way = ("narrower" if source.goal is Better.WIDER else "wider") if ways[1:] else ways[0]
        details = words.join(map(self._against, worse), _DETAILS)
        text = words(
            "limits.rated" if source.goal is Better.WIDER else f"limits.{way}", row=self._label(head), details=details
        )
        if any(check.ground is Ground.FLAGGED for check in worse):
            text += words("limits.to_confirm")
        if where := words.join(filter(None, (self._at("", check).strip() for check in open_)), _DETAILS):
            text += words("limits.also_open", conditions=where)
        rules, topic = self._reference.rules, source.topic or ""
        effects = ((rules.if_higher if own == "higher" else rules.if_lower).get(topic) for own in ways)
        effect = words("list.alternative").join(map(words.pick, filter(None, effects)))
        return self._point(Kind.SHORTFALL, f"limit_{way}", text, max(map(self._harm, worse)), [*worse, *open_], effect)

    def _not_guaranteed(self, check: Check) -> str:
        theirs, ours = self._values(check)
        if check.entry is None:
            return self._words("limits.not_given", ours=self._at(ours, check))
        if check.ground is Ground.OTHER_CONDITIONS:
            given = self._at(theirs, check, theirs=True)
            return self._words("limits.other_conditions", ours=self._at(ours, check), theirs=given)
        return self._words("limits.other_conditions", ours=self._at(ours, check), theirs=theirs)

    def _place(self, part: Profile, place: Evidence | Unread | None) -> str:
        if place is None or not (place.page or place.line):
            return part.name
        return self._words(
            "place.page" if place.page else "place.line", file=part.name, number=place.page or place.line
        )

    def _gap(self, part: Profile, key: str, place: Evidence | Unread | None, code: str, harm: float) -> Point:
        label = topic_label(key, self._reference, self._words)
        command = part.correction(key, "--confirm" if code == "unreviewed" else "--add --min|--typ|--max VALUE")
        text = self._words(f"limits.{code}", row=label, place=self._place(part, place), command=command)
        return Point(Kind.GAP, code, text, harm, key, label)

    def _unread(self, checks: Sequence[Check]) -> Point:
        need, entry = checks[0].requirement, checks[0].entry
        assert need.source and need.topic
        harm = Harm.GAP if need.main else Harm.LESSER_GAP
        for part, own in ((self._candidate, entry), (self._reference, need.source)):
            if own and own.parameter.needs_review:
                found = self._gap(part, need.topic, own.parameter.evidence, "unreviewed", harm)
                break
        else:
            found = self._gap(self._candidate, need.topic, left_over_for(self._candidate, need.topic), "unread", harm)
        return self._point(Kind.GAP, found.code, found.text, harm, checks)

    def _listed(self, kind: Kind, code: str, harm: float, checks: Sequence[Check]) -> Iterator[Point]:
        if checks:
            labels = self._words.join(map(self._label, checks), _DETAILS + 1)
            text = self._words(f"limits.{code}", rows=labels)
            yield Point(kind, code, text, harm, None, self._words(f"label.{code}"), checks=tuple(checks))

    def _missing_protections(self, open_: list[Check]) -> Iterator[Point]:
        """A protection that the candidate lacks is told once, not by its threshold and again by its delay."""
        for name, rule in self._reference.rules.protections.items():
            own = [c for c in open_ if c.requirement.topic in (*rule.thresholds, rule.delay) and c.entry is None]
            theirs = self._candidate.protections.get(name)
            if own and theirs is not Presence.SPECIFIED and self._reference.protections[name] is Presence.SPECIFIED:
                open_[:] = [check for check in open_ if check not in own]
                words, label, absent = self._words, protection_label(name, self._words), theirs is Presence.NONE
                harm = Harm.NOT_GUARANTEED if not absent else Harm.NO_PROTECTION if rule.essential else Harm.FEATURE
                text = words("function.missing" if absent else "function.described", protection=label)
                effect = words.get(f"without.{name}") if absent else ""
                yield self._point(Kind.SHORTFALL, "missing_protection", text, harm, own, effect)

    def _of_reference(self) -> Iterator[Point]:
        """What the reference asks for must be known too."""
        part = self._reference
        for key in main_topics(part):
            group = next((keys for keys in part.rules.required if key == keys.split("|")[0].strip()), None)
            lacking = group is not None and not any(own.strip() in part.topics for own in group.split("|"))
            entries = part.offers(key)
            if entries and not any(e.at_least or e.at_most or e.typical for e in entries):
                if entries[0].parameter.needs_review or is_required(key, part):
                    yield self._gap(part, key, entries[0].parameter.evidence, "unreviewed", Harm.GAP)
            elif (place := left_over_for(part, key)) and (place.text or lacking):
                yield self._gap(part, key, place, "unread", Harm.GAP)
            elif lacking:
                yield self._gap(part, key, None, "unread", Harm.GAP)

    def _assumptions(self, met: Sequence[Check], passed_over: Sequence[Check]) -> Iterator[Point]:
        main = [check for check in met if check.requirement.main]
        if not self._candidate.is_kin(self._reference):
            typical = [
                c for c in main if c.requirement.slack and self._reference.rule(c.requirement.topic).needs_limits
            ]
            typical += [check for check in passed_over if check.requirement.main]
            yield from self._listed(Kind.ASSUMPTION, "typical_only", Harm.ASSUMPTION, typical)
        if eased := [check for check in main if check.eased]:
            texts = (
                self._words(
                    "limits.eased_row",
                    row=self._label(c),
                    theirs=self._at("", c, theirs=True, secondary=True).strip() or self._words("limits.as_printed"),
                    ours=self._at("", c, secondary=True).strip() or self._words("limits.as_printed"),
                )
                for c in {check.requirement.topic: check for check in reversed(eased)}.values()
            )
            text = self._words("limits.eased", rows=self._words("list.clause").join(texts))
            yield Point(
                Kind.ASSUMPTION, "eased", text, Harm.ASSUMPTION, None, self._words("label.eased"), "", tuple(eased)
            )

    def of(self, meanings: dict[Meaning, list[Check]]) -> Iterator[Point]:
        """Every point, in no order."""
        open_ = list(meanings[Meaning.NOT_GUARANTEED])
        yield from self._missing_protections(open_)
        quantities: dict[object, tuple[list[Check], list[Check], list[Check]]] = {}
        for place, checks in enumerate((meanings[Meaning.WORSE], open_, meanings[Meaning.UNREAD])):
            for check in sorted(checks, key=lambda check: not check.requirement.main):
                quantities.setdefault(check.requirement.topic or self._label(check), ([], [], []))[place].append(check)
        for check in meanings[Meaning.WORSE]:  # A lower breakdown voltage only repeats a lower rating.
            for stand_in in self._reference.rule(check.requirement.topic).or_else:
                quantities.pop(stand_in, None)
        for worse, unguaranteed, unread in quantities.values():
            if any(check.requirement.main for check in unguaranteed) and not any(c.requirement.main for c in worse):
                worse, unguaranteed = [], [*unguaranteed, *worse]
            if worse or unguaranteed:
                yield self._shortfall(worse, unguaranteed)
            if unread and not worse:
                yield self._unread(unread)
        yield from self._listed(Kind.GAP, "needs_fet_resistance", Harm.GAP, meanings[Meaning.NEEDS_FETS])
        short = {check.requirement.topic for check in meanings[Meaning.WORSE] if check.requirement.main}
        yield from (point for point in self._of_reference() if point.key not in short)
        yield from self._assumptions(meanings[Meaning.MET], meanings[Meaning.NOT_COMPARED])
