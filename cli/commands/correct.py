"""`chipx correct`."""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Annotated, Any

import typer

from ...export.wording import label
from ...parameters.corrections import drafts, left_overs
from ...parameters.corrections.apply import apply_entry
from ...parameters.corrections.entries import Entry, FeatureEntry, PinoutEntry, ValueEntry, WaiverEntry, to_entry
from ...parameters.corrections.files import FILE_NAME, Corrections
from ...parameters.corrections.review import Kind, has_rivals, review
from ...schema.completeness import completeness
from ...schema.device_classes import key_specs
from ...schema.errors import ChipxError
from ...schema.model import Package, Parameter, ParameterSet, Section
from ...schema.naming import fold
from ...schema.origins import real
from ...schema.packages import find_packages, pin_count
from ...schema.printable import printable
from ...schema.units import format_limits
from ..output import warn
from ..parts import CorrectionsOption, LibraryOption, PartArgument, Parts

EXAMPLES = """Examples:

chipx correct xy100.pdf overcharge_delay --confirm

chipx correct xy100.pdf tCU --typ "128 ms" --reason "Page 3 is blurred"

chipx correct xy100.pdf VDET1 --key overcharge_detect_voltage

chipx correct xy100.pdf --package SOT-23 --pins 1=VM:sense,2=VDD:supply,3=VSS:ground

chipx correct xy100.pdf --waive CODE --subject KEY --reason "Asked the maker"
"""

_VALUE, _NEW_ROW, _PINOUT, _WAIVER = "A value", "A missing row", "A pinout", "A waiver"
_DISMISSIBLE = (Kind.UNREAD, Kind.NO_PINOUT)


def _option(name: str, metavar: str | None, panel: str | None, text: str) -> Any:
    return typer.Option(name, metavar=metavar, rich_help_panel=panel, help=text)


def _said(fields: drafts.Fields) -> drafts.Fields:
    return {name: value for name, value in fields.items() if value is not None and value is not False}


def _subjects(text: str | None) -> set[str]:
    """A finding may concern several subjects, and each can be waived on its own."""
    return {word.strip().casefold() for word in text.split(",")} if text else set()


def _check_waiver(parameter_set: ParameterSet, code: str, subject: str | None) -> None:
    """A waiver that fits nothing is a slip of the keyboard."""
    from ...compare.checks import check

    known = {(finding.code, finding.subject) for finding in check(parameter_set) if finding.waived is None}
    known |= {(item.kind.value, item.subject) for item in review(parameter_set) if item.kind in _DISMISSIBLE}
    if code == Kind.UNREAD and left_overs.named_by(parameter_set.source, subject):
        return
    if not any(code == own and _subjects(subject) <= _subjects(about) for own, about in known):
        choices = ", ".join(f"{own} ({about})" for own, about in sorted(known)) or "none"
        raise ChipxError(f"no open finding is {code}{f' ({subject})' if subject else ''}; open: {choices}")


def _pinout(parameter_set: ParameterSet, name: str) -> Package:
    """The pinout to confirm. `package` stands for one whose package is not known."""
    with_pins = [package for package in parameter_set.packages if package.pins]
    for package in with_pins:
        if fold(package.name or "package") in map(fold, (name, *find_packages(name))):
            if has_rivals(parameter_set, package):
                raise ChipxError(f"it has several pinouts of {name}; give the right one with --pins, as review offers")
            return package
    known = ", ".join(package.name or "package" for package in with_pins) or "none"
    raise ChipxError(f"it has no pinout of {name} to confirm; it has: {known}")


def _shown(row: Parameter, parameter_set: ParameterSet) -> str:
    state = " (needs review)" if row.needs_review else ""
    return f"{row.key or label(row, parameter_set)} is {format_limits(row.values, row.unit)}{state}"


def _changes(before: ParameterSet, after: ParameterSet) -> Iterator[str]:
    yield from (_shown(row, after) for row in after.parameters if row not in before.parameters)
    for package in after.packages:
        if package not in before.packages:
            pins = ", ".join(f"{pin.number} {pin.name}" for pin in package.pins)
            yield f"{package.name or 'the package'} has pins {pins}"
    yield from (f"{a.name} is {a.value}" for a in after.attributes if a not in before.attributes)
    for waiver in after.waivers:
        if waiver not in before.waivers:
            yield f"{waiver.code} is waived for {waiver.subject or 'every subject'}"
    if after.source != before.source:
        yield completeness(after.source)


def _implausible(before: ParameterSet, after: ParameterSet) -> Iterator[str]:
    """The likeliest slips: a wrong prefix, and a pin left out."""
    for row in after.parameters:
        spec = key_specs(after.device_class).get(row.key or "")
        if spec and spec.plausible and row not in before.parameters:
            low, high = spec.plausible
            if any(value is not None and not low <= value <= high for value in row.values):
                usual = format_limits(spec.plausible, spec.unit, " to ")
                yield f"{_shown(row, after)}, outside the usual {usual}; check the unit"
    for package in after.packages:
        count = pin_count(package.name or "")
        if package not in before.packages and count and len(package.pins) < count:
            yield f"{package.name} has {count} pins, and only {len(package.pins)} are given"


def _tried(draft: Callable[[ParameterSet], Entry], before: ParameterSet) -> tuple[Entry, ParameterSet]:
    """The entry for the set as it stands, and the set after it."""
    try:
        entry = draft(before)
        return entry, apply_entry(before, entry)
    except ChipxError as error:
        raise ChipxError(f"{before.part}: {error}") from None


def _but_a_new_one(named: list[Path]) -> list[Path]:
    """The last file named is written to, so it need not exist yet."""
    return named[:-1] + [path for path in named[-1:] if path.exists()]


def run(
    part: PartArgument,
    row: Annotated[
        str | None, typer.Argument(metavar="[ROW]", help="A key, symbol or name, or the row id that review gives.")
    ] = None,
    confirm: Annotated[bool, _option("--confirm", None, _VALUE, "The row or pinout is right as read.")] = False,
    reject: Annotated[bool, _option("--reject", None, _VALUE, "The row does not hold for this part.")] = False,
    low: Annotated[str | None, _option("--min", "VALUE", _VALUE, "Such as 80ms; - for an empty cell.")] = None,
    typ: Annotated[str | None, _option("--typ", "VALUE", _VALUE, "The typical value.")] = None,
    high: Annotated[str | None, _option("--max", "VALUE", _VALUE, "The maximum.")] = None,
    unit: Annotated[str | None, _option("--unit", "UNIT", _VALUE, "The unit of values that have none.")] = None,
    key: Annotated[str | None, _option("--key", "KEY", _VALUE, "Give the row this key, or none.")] = None,
    add: Annotated[bool, _option("--add", None, _NEW_ROW, "Add a row, with ROW as its key or name.")] = False,
    section: Annotated[Section | None, _option("--section", "SECTION", _NEW_ROW, "Default: electrical.")] = None,
    condition: Annotated[list[str] | None, _option("--condition", "TEXT", _NEW_ROW, "A test condition.")] = None,
    left_over: Annotated[str | None, _option("--left-over", "ID", _NEW_ROW, "The left-over that it answers.")] = None,
    package: Annotated[str | None, _option("--package", "NAME", _PINOUT, "Such as SOT-23-6.")] = None,
    pins: Annotated[str | None, _option("--pins", "PINS", _PINOUT, "NUMBER=NAME:ROLE, with commas between.")] = None,
    feature: Annotated[str | None, _option("--feature", "NAME=VALUE", None, "Such as fet_type=p_channel.")] = None,
    waive: Annotated[str | None, _option("--waive", "CODE", _WAIVER, "A finding's code.")] = None,
    subject: Annotated[str | None, _option("--subject", "TEXT", _WAIVER, "Its subject; default: all.")] = None,
    reason: Annotated[str | None, _option("--reason", "TEXT", None, "Why. A waiver needs one.")] = None,
    page: Annotated[
        int | None, _option("--page", "N", None, "The page of an added row, a pinout or a feature.")
    ] = None,
    family: Annotated[
        bool, _option("--family", None, None, "Also for the datasheet's other parts, where they read the same.")
    ] = False,
    library: LibraryOption = None,
    corrections: CorrectionsOption = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="The corrections file to add to.")
    ] = None,
) -> None:
    """Confirm or correct a value or a feature, add a pinout, or waive a finding.

    The entry goes to the corrections file in force, or to a new chipx-corrections.toml, which applies in this folder.
    """
    from ...parameters.corrections.writing import append, locked

    value = _said({"confirm": confirm, "min": low, "typ": typ, "max": high, "unit": unit, "set_key": key})
    if reject and value:
        raise ChipxError("--reject empties the row and takes its key, so it goes with no other change")
    confirms_pins = bool(package and not pins and value == {"confirm": True} and not reject)
    value = {"reject": True} if reject else {} if confirms_pins else value
    asked = [bool(row or value or add), bool(package or pins), bool(feature), bool(waive or subject)]
    if sum(asked) != 1 or not ((row and value) or (package and pins) or confirms_pins or feature or waive):
        raise ChipxError(
            "give one of: ROW with --confirm, --reject, --min, --typ, --max or --key; "
            "--package with --pins or --confirm; --feature; --waive"
        )
    if not add and (section or condition or left_over or (page is not None and not (package or feature))):
        raise ChipxError("--section, --condition, --left-over and --page describe a row that --add adds")

    def draft(before: ParameterSet) -> Entry:
        fields = drafts.identity(before) | {"family": family, "reason": reason}
        kind: type[Entry]
        if row and add:
            kind = ValueEntry
            fields |= drafts.new_row(before, row, condition or []) | value | {"section": section, "page": page}
            if left_over:
                fields |= drafts.from_left_over(before, left_over, (low, typ, high))
        elif row:
            kind, fields = ValueEntry, fields | drafts.existing_row(before, row) | value
        elif feature:
            kind, fields = FeatureEntry, fields | drafts.feature(feature) | {"page": page}
        elif waive:
            _check_waiver(before, waive, subject)
            kind, fields = WaiverEntry, fields | {"code": waive, "subject": subject}
            if waive == Kind.UNREAD:
                fields |= drafts.dismissal(before, subject)
        elif package and confirms_pins:
            kind, fields = PinoutEntry, fields | drafts.existing_pins(_pinout(before, package))
        else:
            kind = PinoutEntry
            fields |= {"package": package, "page": page, "pins": drafts.pin_tables(pins or "")}
        return to_entry(_said(fields), kind)

    named = [*(corrections or ()), *filter(None, [output])]
    finder = Parts(library, _but_a_new_one(named))
    found = finder.find_one(part)
    target = named[-1] if named else finder.corrections.target(found.beside, found.named)
    _tried(draft, found.parameter_set)  # A slip leaves not even a lock file behind.
    with locked(target):
        # Another command may have added an entry meanwhile, with which this one must agree.
        now = Corrections(_but_a_new_one(named), library or ())
        before = now.outcome(found.uncorrected, found.beside).parameter_set
        entry, after = _tried(draft, before)
        if after == before and not family:
            print(printable(f"{before.part}: that is in force already; nothing was written"))
            return
        append(target, entry)
    for change in _changes(before, after):
        print(printable(f"{before.part}: {change}"))
    for doubt in _implausible(before, after):
        warn(f"warning: {doubt}")
    unfound = target in named and real(target) not in {real(folder / FILE_NAME) for folder in (*found.beside, Path())}
    warn(f"wrote {target}" + ("; apply it with --corrections or CHIPX_CORRECTIONS" if unfound else ""))
