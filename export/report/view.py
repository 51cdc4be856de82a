"""What all reports share: labels, marks, and a comparison's pieces as text."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from ...compare.alternates.table import ComparedRow, Relation, Value
from ...compare.finding import Finding, Severity
from ...compare.findings.revisions import Revision
from ...compare.fit.pins import pin_differences
from ...compare.pack.figures import Outcome
from ...compare.pack.margins import Margin, Question
from ...compare.requirement.profile import Fets
from ...compare.requirement.text import bound_texts, conditions_text
from ...compare.result import Column, Comparison
from ...compare.words import Words
from ...schema.device_classes import device_class, key_label, label_in
from ...schema.evidence import Evidence
from ...schema.model import Doubt, Origin, Package, Parameter, ParameterSet, Source, Unread
from ...schema.packages import same_package
from ...schema.units import display_unit, format_value
from ...sim.behaviour import VerificationSummary
from ...sim.chip import FET_RESISTANCE

# All of these exist in the Chinese and the Western Windows consoles.
MARKS = {
    Relation.HIGHER: "↑",
    Relation.LOWER: "↓",
    Relation.WIDER: "±",
    Relation.NARROWER: "±",
    Relation.INSIDE: "+",
    Relation.BETTER: "+",
    Relation.UNKNOWN: "?",
}
REVIEW_MARK = "!"
CONDITIONS_MARK = "*"
_UNREAD_LINES = 12  # Of one unread place; the proof sheet has them all.


@cache
def labels(language: str) -> Words:
    """The reports' own words."""
    return Words(Path(__file__).parent / "labels.toml", language)


@dataclass(frozen=True, slots=True)
class Shown:
    """A row's values under one prefix. `bounds` has min, typ and max for each part, empty where not given."""

    unit: str
    power: int
    bounds: tuple[tuple[str, ...], ...]


def shown(row: ComparedRow) -> Shown:
    """Choose the prefix by the row's middle value, so that one extreme part does not spoil it for the rest."""
    sizes = sorted(
        max(abs(bound or 0.0) for bound in value.parameter.values)
        for value in row.values
        if value.parameter and value.parameter.unit == row.unit and value.parameter.has_value
    )
    unit, power = display_unit(row.unit, sizes[len(sizes) // 2] if sizes else None)

    def texts(value: Value) -> tuple[str, ...]:
        entry = value.parameter
        if entry is None:
            return "", "", ""
        if entry.unit != row.unit:
            return tuple("" if bound is None else format_value(bound, entry.unit) for bound in entry.values)
        return bound_texts(entry.values, entry.expressions, power)

    return Shown(unit, power, tuple(texts(value) for value in row.values))


def group_of(row: ComparedRow) -> str:
    """The heading that a row stands under: the deciding rows have their own, whatever their table."""
    return "deciding" if row.deciding else row.section


def groups(rows: Sequence[ComparedRow]) -> dict[str, list[ComparedRow]]:
    """The rows under each heading, in order."""
    found: dict[str, list[ComparedRow]] = {}
    for row in rows:
        found.setdefault(group_of(row), []).append(row)
    return found


def marks(value: Value) -> str:
    """The signs that follow a value in a text table."""
    review = REVIEW_MARK if value.parameter and value.parameter.needs_review else ""
    relation = MARKS.get(value.relation, "") if value.relation else ""
    return relation + review + (CONDITIONS_MARK if value.conditions_differ else "")


def legend(rows: Sequence[ComparedRow], words: Words) -> list[tuple[str, str]]:
    """The marks that `rows` use, and their meanings."""
    values = [value for row in rows for value in row.values]
    used = "".join(marks(value) for value in values)
    spread = [r for r in (Relation.WIDER, Relation.NARROWER) if any(value.relation is r for value in values)]
    meanings = {
        MARKS[Relation.HIGHER]: words("relation.higher"),
        MARKS[Relation.LOWER]: words("relation.lower"),
        MARKS[Relation.WIDER]: "/".join(words(f"relation.{relation}") for relation in spread),
        MARKS[Relation.INSIDE]: words("mark.within"),
        MARKS[Relation.UNKNOWN]: words("relation.unknown"),
        REVIEW_MARK: words("mark.review"),
        CONDITIONS_MARK: words("mark.conditions"),
    }
    return [(mark, meaning) for mark, meaning in meanings.items() if mark in used]


def conditions_by_part(comparison: Comparison, row: ComparedRow) -> dict[str, list[str]]:
    """The reference's test conditions and those that differ from them, each with the parts that state them."""
    found: dict[str, list[str]] = {}
    for index, (name, value) in enumerate(zip(comparison.names, row.values, strict=True)):
        if value.parameter and (value.conditions_differ or not index):
            found.setdefault(conditions_text(value.parameter), []).append(name)
    return found


def place(evidence: Evidence | None, words: Words) -> str:
    """`page 3`, `line 40`, or nothing."""
    if evidence and evidence.page:
        return words("text.page", number=evidence.page)
    return words("text.line", number=evidence.line) if evidence and evidence.line else ""


def unread_place(unread: Unread, words: Words) -> str:
    """Where something was left unread."""
    return place(Evidence(page=unread.page, line=unread.line), words)


def unread_lines(unread: Unread, words: Words) -> list[str]:
    """Why a place was not read, then what stands there. Extraction gives its reasons in English only."""
    reason = unread.reason if words.language == "en" else words("text.left_over" if unread.text else "text.unreadable")
    lines = (unread.text or "").splitlines()
    return [reason, *lines[:_UNREAD_LINES], *["…"] * (len(lines) > _UNREAD_LINES)]


def revision(source: Source, words: Words) -> str:
    """The datasheet's revision, or that it states none."""
    return source.revision or words("text.no_revision")


def row_label(row: Parameter, parameter_set: ParameterSet, words: Words) -> str:
    """What people call a row."""
    return key_label(row.key, words.language, parameter_set.device_class) if row.key else row.name or row.symbol or ""


def _review(doubts: Sequence[Doubt], words: Words) -> str:
    reasons = (d.message if words.language == "en" else words.get(f"doubt.{d.code}") or d.message for d in doubts)
    text = "; ".join(dict.fromkeys(reasons))
    return words("text.named", name=words("mark.review"), text=text) if text else words("mark.review")


def notes(row: Parameter, words: Words) -> list[str]:
    """A row's notes. A correction's begins with what was done, which is translated; its reason is the user's own."""

    def translated(note: str) -> str:
        verb, colon, reason = note.partition(": ")
        done = words.get(f"correction.{verb}")
        return note if not done else words("text.named", name=done, text=reason) if colon else done

    return [translated(note) for note in row.notes]


def row_remarks(row: Parameter, words: Words, through: float | None = None) -> list[str]:
    """All that a reader must know of how a row was obtained."""
    found = [_review(row.doubts, words)] if row.needs_review else []
    if through:
        found.append(words("mark.through", resistance=format_value(through, "ohm")))
    elif row.origin is not Origin.TABLE and not (row.origin is Origin.OVERRIDE and row.notes):
        found.append(words(f"mark.{row.origin}"))
    if row.by_design:
        found.append(words("mark.by_design"))
    return [*found, *notes(row, words)]


def remarks(value: Value, words: Words) -> list[str]:
    """The remarks on a compared value."""
    return row_remarks(value.parameter, words, value.through) if value.parameter else []


def pinout_remarks(package: Package, words: Words) -> list[str]:
    """Where a pinout that is from no table came from, and why it is in doubt."""
    found = [_review(package.doubts, words)] if package.needs_review else []
    if package.origin is not Origin.TABLE and package.pins:
        found.append(words.join(filter(None, (words(f"mark.{package.origin}"), place(package.evidence, words)))))
    return found


def named(comparison: Comparison) -> list[tuple[str, ParameterSet]]:
    """Every part that the report rests on, the FET included."""
    fet = [(comparison.fet.part, comparison.fet)] if comparison.fet else []
    return [(column.name, column.parameter_set) for column in comparison.columns] + fet


def package_names(column: Column, words: Words) -> str:
    """`SOT-23-5, SOT-23-6`."""
    return words.join(package.name for package in column.parameter_set.packages if package.name)


def description(column: Column, words: Words) -> list[str]:
    """Maker, polarity, packages and FET arrangement, as far as they are known."""
    part = column.parameter_set
    specs = device_class(part.device_class).attributes
    defining = (a for a in part.attributes if a.name in specs and not specs[a.name].tolerable)
    stated = (specs[a.name].values.get(a.value) for a in defining)
    attributes = [label_in(spec, words.language) for spec in stated if spec]
    fets = words(f"fets.{column.fets}") if column.fets else ""
    return [text for text in (part.manufacturer, *attributes, package_names(column, words), fets) if text]


@dataclass(frozen=True, slots=True)
class Pinout:
    """One package of one part. `conflicts` numbers the pins that differ from the reference's in that package."""

    part: str
    package: Package
    conflicts: frozenset[str]
    source: Source


def pinouts(comparison: Comparison) -> Iterator[Pinout]:
    """Every package of every part; an unnamed empty one for a part that has none."""
    ours = comparison.columns[0].parameter_set.packages
    for column in comparison.columns:
        for package in column.parameter_set.packages or (Package(None),):
            found = [pin_differences(own, package) for own in ours if own.pins and same_package(own.name, package.name)]
            differing = min(found, key=len, default=[])
            conflicts = frozenset(d.theirs.number for d in differing if d.theirs)
            yield Pinout(column.name, package, conflicts, column.parameter_set.source)


def pin_numbers(found: Sequence[Pinout]) -> list[str]:
    """The numbers of all pins, in order; balls and pads last."""
    numbers = {pin.number for pinout in found for pin in pinout.package.pins}
    return sorted(numbers, key=lambda number: (not number.isdecimal(), len(number), number))


def severity_label(finding: Finding, words: Words) -> str:
    """The severity, unless the finding is waived."""
    return words("severity.waived" if finding.waived is not None else f"severity.{finding.severity}")


def finding_text(finding: Finding, words: Words) -> str:
    """The message, with the reason of a waiver."""
    if finding.waived is None:
        return finding.message
    return f"{finding.message} [{words('mark.waived', reason=finding.waived)}]"


def is_serious(finding: Finding) -> bool:
    """An error or a warning that nobody has waived."""
    return finding.waived is None and finding.severity.reaches(Severity.WARNING)


def open_margins(margins: Sequence[Margin], part: str | None = None) -> list[Margin]:
    """The checks that do not pass, of one part or of all, the failures first."""
    found = (m for m in margins if m.outcome is not Outcome.PASS and part in (None, m.part))
    return sorted(found, key=lambda margin: list(Outcome).index(margin.outcome))


def standing(comparison: Comparison, part: str) -> Outcome | None:
    """`fail` or `unknown` where the application does not bear the part out, whatever its verdict."""
    return next((margin.outcome for margin in open_margins(comparison.margins, part)), None)


def verdict_text(comparison: Comparison, part: str, verdict: str, words: Words) -> str:
    """A verdict, with what the application says against the part."""
    found, text = standing(comparison, part), words(f"verdict.{verdict}")
    return words("text.but", verdict=text, standing=words(f"standing.{found}")) if found else text


def answers(comparison: Comparison, words: Words) -> list[str]:
    """Each candidate's verdict in a few words."""
    return [
        words("text.named", name=c.part, text=verdict_text(comparison, c.part, c.verdict, words))
        for c in comparison.candidates
    ]


def checks(comparison: Comparison) -> list[Margin]:
    """One margin for each check that any part has, grouped by what they ask."""
    heads = {margin.check: margin for margin in comparison.margins}
    return sorted(heads.values(), key=lambda margin: list(Question).index(margin.question))


def fets_note(comparison: Comparison, words: Words) -> str:
    """The resistance through which thresholds in volts are compared."""
    resistance = format_value(comparison.fet_resistance, "ohm")
    if comparison.fet:
        return words("text.fet", fet=comparison.fet.part, resistance=resistance)
    return words("text.fet_resistance", resistance=resistance)


def figure(value: float | None, unit: str) -> str:
    """`1.042 A`, or nothing."""
    return "" if value is None else format_value(float(f"{value:.4g}"), unit)


def margin_text(margin: Margin) -> str:
    """`+8 mV`, or nothing where no worst case is known."""
    if margin.margin is None:
        return ""
    return ("+" if margin.margin > 0 else "") + format_value(float(f"{margin.margin:.3g}"), margin.unit)


def revision_title(revision: Revision, words: Words) -> str:
    """`old.pdf (revision A) to new.pdf (revision B)`."""

    def name(source: Source) -> str:
        return words("revision.named", file=source.file, revision=source.revision) if source.revision else source.file

    return words("revision.step", old=name(revision.old), new=name(revision.new))


def revision_summary(revision: Revision, words: Words) -> list[str]:
    """Parts added and removed, and how many values changed."""
    lists = (("revision.added", revision.added), ("revision.removed", revision.removed))
    lines = [words(entry, parts=words.join(parts)) for entry, parts in lists if parts]
    if revision.compared and not lines:
        lines.append(words("revision.same_parts"))
    changed = sum(change.kind not in ("conditions", "package") for change in revision.changes)
    entry = "changes" if changed else "no_change" if revision.compared else "none_compared"
    return [*lines, words(f"revision.{entry}", changes=changed, count=len(revision.compared))]


def changed_parts(parts: Sequence[str], revision: Revision, words: Words) -> str:
    """The parts that a change applies to."""
    return words("revision.all_parts") if len(parts) == len(revision.compared) > 1 else words.join(parts)


def simulated(comparison: Comparison) -> bool:
    """Whether the simulator had a model for any part."""
    return any(summary.no_model is None for summary in comparison.verification)


def failure_texts(summary: VerificationSummary, words: Words) -> list[str]:
    """Each claim that failed in the simulator."""
    return [
        words(
            "text.failure",
            behavior=r.claim or r.behavior,
            expected=r.expected,
            observed=r.observed,
            location=r.location,
        )
        for r in summary.failures
    ]


def scenario_note(comparison: Comparison, words: Words) -> str:
    """What the scenarios rest on."""
    if comparison.fet_resistance or not any(column.fets is Fets.EXTERNAL for column in comparison.columns):
        return words("text.typical")
    return f"{words('text.typical')} {words('text.assumed_fets', resistance=format_value(FET_RESISTANCE, 'ohm'))}"
