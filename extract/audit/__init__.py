"""The last stage: doubts, and `source.unread`. It sees the words and the finished sets, never how these were read."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from ...schema.derive import with_derived
from ...schema.evidence import Evidence
from ...schema.model import Doubt, DoubtCode, Ledger, Origin, Parameter, ParameterSet, Unread
from ..document import Document
from ..faults import contained
from ..notation.vocabulary import Vocabulary
from . import placement, variants
from .account import Account
from .coverage import Coverage
from .cross_check import cross_check
from .family import Family
from .landmarks import Header
from .ledger import draw_up
from .matching import Site, by_page, sites_of
from .ownership import Objection, ownership
from .placement import Finding
from .reports import left_over_reports, wordless_tables
from .screening import may_hold_specifications
from .sense import doubtful_name, nonsense, ratings_below_tests, spoilt_tolerance, without_limits
from .surface import surface_of_page, surface_of_text
from .twins import twins

_QUOTED = 60  # Characters of a label in a message.


@dataclass(frozen=True, slots=True)
class Audit:
    """The sets with their doubts and reports, and the account of each page that may hold specifications."""

    sets: list[ParameterSet]
    accounts: tuple[Account, ...]


def _accounts(
    document: Document, rows: Sequence[Site], family: Family, words: Vocabulary, failed: list[Unread]
) -> Iterator[Account]:
    on_page = by_page(rows, document.pages)
    if not document.pages:
        yield draw_up(surface_of_text(document.blocks), rows, family, words, None)
    last: Header | None = None
    for page in document.pages:
        account = None
        with contained("page", Evidence(page.number), failed):
            if page in on_page or may_hold_specifications(page, family.stems, words):
                account = draw_up(surface_of_page(page), on_page.get(page, ()), family, words, last)
                yield account
        last = account.landmarks.headers[-1] if account and account.landmarks.headers else None


def _totals(accounts: Sequence[Account]) -> Ledger:
    printed = sum(len(p.shape.numbers) for account in accounts for line in account.surface.lines for p in line)
    read = sum(len(account.taken) for account in accounts)
    left_over = sum(len(account.left_over) for account in accounts)
    return Ledger(read=read, explained=printed - read - left_over, left_over=left_over)


def _unread(known: Sequence[Unread], document: Document, accounts: Sequence[Account]) -> tuple[Unread, ...]:
    """The earlier stages' reports and the ledger's. Of two for one page, the one that says more is kept."""
    left_over = [report for account in accounts for report in left_over_reports(account)]
    shown = {report.page for report in left_over if report.page}
    kept = [report for report in known if report.page not in shown or report in document.unread]
    named = {report.page for report in kept}
    wordless = [report for account in accounts for report in wordless_tables(account) if report.page not in named]
    return (*kept, *left_over, *wordless)


def _findings(accounts: Sequence[Account], entries: Iterable[Parameter], words: Vocabulary) -> Iterator[Finding]:
    """What is wrong with an entry whichever part holds it."""
    for account in accounts:
        yield from placement.half_read(account)
        yield from placement.figure_between(account)
        yield from placement.without_its_value(account)
        yield from placement.unit_passed_over(account)
        yield from placement.sign_not_printed(account)
        yield from placement.in_plot(account)
        yield from placement.with_rest_of_line(account, placement.under_other_bound(account, words))
        yield from placement.bound_in_words(account, words)
        yield from placement.other_unit(account)
        yield from placement.under_other_title(account)
    for entry in entries:
        yield from ((entry, doubt) for doubt in nonsense(entry, words))


def _unchecked_note(pages: Sequence[int]) -> str | None:
    listed = f"page{'s' * (len(pages) > 1)} {', '.join(map(str, pages))}"
    return f"Not cross-checked, as pdfplumber cannot read there: {listed}." if pages else None


def _with_doubts(parameter_set: ParameterSet, findings: Iterable[Finding]) -> ParameterSet:
    """The set with its entries in doubt, and with them the values that follow from these."""
    doubts: dict[int, list[Doubt]] = defaultdict(list)
    for entry, doubt in findings:
        doubts[id(entry)].append(doubt)
    if not doubts:
        return parameter_set
    entries = tuple(
        replace(entry, needs_review=True, doubts=tuple(dict.fromkeys((*entry.doubts, *doubts[id(entry)]))))
        if id(entry) in doubts
        else entry
        for entry in parameter_set.parameters
    )
    inherited = any(entry.derived_from for entry in entries)
    return replace(parameter_set, parameters=with_derived(entries) if inherited else entries)


def audit(
    document: Document,
    sets: Sequence[ParameterSet],
    unclaimed: Sequence[Parameter],
    vocabulary: Vocabulary,
    pdf: bytes | None = None,
) -> Audit:
    """Check one datasheet's sets, of which there is at least one.

    `unclaimed` are rows for none of their parts. Given the `pdf`, pdfplumber parses it too, as a cross-check.
    """
    held = [entry for parameter_set in sets for entry in parameter_set.parameters]
    entries = {id(entry): entry for entry in held if entry.origin is not Origin.DERIVED}
    family = Family(sets, entries.values(), vocabulary)
    failed: list[Unread] = []
    accounts = tuple(_accounts(document, sites_of((*held, *unclaimed)), family, vocabulary, failed))
    shared: dict[int, list[Finding]] = defaultdict(list)
    disputed, unchecked = cross_check(pdf, accounts, vocabulary) if pdf else ([], [])
    for finding in (*_findings(accounts, entries.values(), vocabulary), *disputed):
        shared[id(finding[0])].append(finding)
    tolerance = spoilt_tolerance(
        accounts, (e for e in entries.values() if e.needs_review or id(e) in shared), vocabulary
    )
    objected: dict[int, list[Objection]] = defaultdict(list)
    objections, owed = ownership(accounts, family)
    coverage = Coverage(sets, family, owed)
    for objection in (*objections, *coverage.astray):
        if all(doubt.code is not DoubtCode.MAY_NOT_APPLY for doubt in objection.entry.doubts):
            objected[id(objection.entry)].append(objection)
    source = sets[0].source
    unread = (*_unread(source.unread, document, accounts), *failed, *dict.fromkeys(coverage.for_nobody(unclaimed)))
    source = replace(source, unread=unread, ledger=_totals(accounts))

    def audited(own: ParameterSet) -> ParameterSet:
        findings = [finding for entry in own.parameters for finding in shared.get(id(entry), ())] if shared else []
        for entry in own.parameters if objected else ():
            if words := next((one.words for one in objected.get(id(entry), ()) if own.part in one.parts), None):
                message = f"the page gives it under {words[:_QUOTED]}, not for {own.part}"
                findings.append((entry, Doubt(DoubtCode.MAY_NOT_APPLY, message)))
        findings += without_limits(own.parameters, tolerance) if tolerance else ()
        findings += twins(own.parameters, family.resolver)
        findings += ratings_below_tests(own.parameters) if len(sets) > 1 else ()
        findings += variants.mixed_variants(own.parameters, vocabulary, in_family=len(sets) > 1)
        notes = (*own.notes, *filter(None, (doubtful_name(own.part), _unchecked_note(unchecked))))
        lacking = tuple(dict.fromkeys(coverage.lacking(own)))
        its_source = replace(source, unread=(*unread, *lacking)) if lacking else source
        parameters = (*own.parameters, *coverage.passed_over(own.part))
        return _with_doubts(replace(own, source=its_source, parameters=parameters, notes=notes), findings)

    return Audit([audited(parameter_set) for parameter_set in sets], accounts)
