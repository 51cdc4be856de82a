"""A bill's second sources in words, as every format gives them, and the report for a terminal."""

import shlex
from collections.abc import Iterator
from dataclasses import dataclass, replace

from rich.text import Text

from ...compare.alternates.shelf import Alternate
from ...compare.bom.sourcing import LineStatus, Sourced, Sourcing, Supply
from ...compare.finding import Severity
from ...compare.requirement.entry import Entry
from ...compare.requirement.hold import Check, Status
from ...compare.requirement.profile import Profile
from ...compare.requirement.text import brief_conditions, entry_label, limits_text
from ...compare.words import Words, sentences
from ...schema.naming import code_key
from . import cards, view
from .layout import clean, heading, pad, paragraph
from .terminal import SEVERITY_STYLES, VERDICT_STYLES, point_lines

_STYLES = {
    Supply.SECOND_SOURCE: "bold green",
    Supply.NO_SECOND_SOURCE: "bold yellow",
    Supply.NO_DATASHEET: "bold magenta",
}
_WORST_FIRST = (Status.SHORT, Status.UNKNOWN, Status.MET)
_PLACES = 4  # Designators that are spelt out.


@dataclass(frozen=True, slots=True)
class Held:
    """One of the reference's rows beside the alternate's: what it is, both values with their pages, and the result."""

    label: str
    ours: tuple[str, str]
    theirs: tuple[str, str]
    status: Status


def title(result: Sourcing, words: Words) -> str:
    """The report's heading."""
    return words("bom.title", file=result.bill.file)


def counts(result: Sourcing) -> list[tuple[Supply, int]]:
    """The three that always matter, then the others that occur."""
    found = result.counts
    return [(supply, found[supply]) for supply in (*_STYLES, *(s for s in Supply if s not in _STYLES and found[s]))]


def parts_of(result: Sourcing, supply: Supply) -> list[Sourced]:
    """The lines of one kind. Those of one part number become one, with all of their designators."""
    merged: dict[object, Sourced] = {}
    for own in (own for own in result.lines if own.supply is supply):
        key = code_key(own.line.code) if own.line.code else id(own), own.reference, own.choices
        if first := merged.get(key):
            own = replace(first, line=replace(first.line, designators=first.line.designators + own.line.designators))
        merged[key] = own
    return list(merged.values())


def places(own: Sourced, words: Words, most: int | None = _PLACES) -> str:
    """Its designators; in a cart, its line."""
    return words.join(own.line.designators, most) or words("bom.row", number=own.line.row)


def number(own: Sourced, words: Words) -> str:
    """Its part number, or that it has none."""
    return own.line.part_number or words("bom.no_number")


def remark(own: Sourced, words: Words) -> str:
    """Why a line has no part, or its part no alternates."""
    if own.choices:
        return words(
            "bom.choices" if own.status is LineStatus.AMBIGUOUS else "bom.near", parts=words.join(own.choices, 6)
        )
    if own.reference is None or own.alternates:
        return ""
    return words("bom.no_alternates" if own.reference.parameter_set.device_class else "bom.no_class")


def about(part: Profile, words: Words) -> str:
    """The maker and the packages."""
    own = part.parameter_set
    return words.join(filter(None, (own.manufacturer, *(package.name for package in own.packages))))


def maker(one: Alternate, words: Words) -> str:
    """An alternate's maker, or that it is the reference's."""
    return words("bom.own") if one.is_own else one.parameter_set.manufacturer or ""


def command(result: Sourcing, own: Sourced, *alternates: Alternate) -> str:
    """The command that gives the whole comparison."""
    assert own.reference
    return shlex.join(
        ["chipx", "compare", own.reference.name, *(one.candidate.part for one in alternates), *result.options]
    )


def held(reference: Profile, one: Alternate, words: Words) -> list[Held]:
    """The main limits, and the rows behind its points."""
    pointed = {id(check) for point in one.candidate.all_points for check in point.checks}
    rows: dict[Entry, list[Check]] = {}
    for check in one.candidate.checks:
        if check.requirement.source and (check.requirement.main or id(check) in pointed):
            rows.setdefault(check.requirement.source, []).append(check)

    def shown(entry: Entry | None) -> tuple[str, str]:
        if entry is None:
            return "-", ""
        notes = brief_conditions(entry.conditions, reference.rules), view.place(entry.parameter.evidence, words)
        return limits_text(entry.parameter), words.join(filter(None, notes))

    worst = ((entry, min(checks, key=lambda check: _WORST_FIRST.index(check.status))) for entry, checks in rows.items())
    wording = sentences(words.language)
    return [Held(entry_label(entry, reference, wording), shown(entry), shown(c.entry), c.status) for entry, c in worst]


def _matched(result: Sourcing, own: Sourced, words: Words, width: int, everything: bool) -> Iterator[Text]:
    assert own.reference
    lead = Text.assemble((clean(number(own, words)), "bold"), "  ")
    yield from paragraph(
        words("list.clause").join(filter(None, (places(own, words), about(own.reference, words)))),
        width,
        lead,
        "dim",
        4,
    )
    shown = (
        own.alternates if everything else [one for one in own.alternates if one.is_second_source] or own.alternates[:1]
    )
    for one in shown:
        lead = Text.assemble("  ", (clean(one.candidate.part), VERDICT_STYLES[one.candidate.verdict]), "  ")
        answer = words("list.clause").join(filter(None, (cards.two_answers(one.candidate, words), maker(one, words))))
        yield from paragraph(answer, width, lead, hang=4)
        yield from (
            Text("  ") + line for line in point_lines(one.candidate, words, width - 2, most=None if everything else 1)
        )
    if own.alternates:
        yield Text(f"  {clean(command(result, own, *own.alternates))}", "dim")  # Unbroken, so that it can be pasted.
    else:
        yield from paragraph(remark(own, words), width, "  ", "dim")


def terminal(result: Sourcing, width: int, *, everything: bool = False) -> Text:
    """The counts, the findings, what to download, and then each part with its alternates."""
    words = view.labels(result.language)
    lines = list(paragraph(title(result, words), width, style="bold underline"))
    for supply, count in counts(result):
        style = _STYLES.get(supply, "dim")
        lines.append(
            Text.assemble((f"{count:>4}", style), " ", (words(f"supply.{supply}"), style * (supply not in _STYLES)))
        )
    if findings := [finding for finding in result.findings if everything or finding.severity is not Severity.INFO]:
        lines += heading(words("title.findings"))
    for finding in findings:
        lead = Text.assemble((view.severity_label(finding, words), SEVERITY_STYLES[finding.severity]), "  ")
        lines += paragraph(view.finding_text(finding, words), width, lead)
    for supply, name in ((Supply.NO_DATASHEET, "download"), (Supply.AMBIGUOUS, "choose")):
        found = parts_of(result, supply)
        lines += heading(words(f"bom.{name}")) if found else []
        name_width = min(max((Text(clean(number(own, words))).cell_len for own in found), default=0), width // 3)
        for own in found:
            facts = filter(None, (places(own, words), own.line.maker, own.line.package, remark(own, words)))
            lead = Text.assemble((pad(clean(number(own, words)), name_width), "bold"), "  ")
            lines += paragraph(words("list.clause").join(facts), width, lead)
        if found and supply is Supply.AMBIGUOUS:
            lines += paragraph(words("bom.how_to_choose"), width, style="dim")
    for supply in (Supply.NO_SECOND_SOURCE, Supply.SECOND_SOURCE):
        found = parts_of(result, supply)
        lines += heading(words(f"supply.{supply}")) if found else []
        lines += [line for own in found for line in _matched(result, own, words, width, everything)]
    if not everything and any(own.alternates for own in result.lines):
        lines += [Text(), *paragraph(words("bom.see_all"), width, style="dim")]
    return Text("\n").join(lines)
