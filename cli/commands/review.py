"""`chipx review`."""

import os
import shlex
import subprocess
import textwrap
from collections import Counter
from collections.abc import Iterator, Sequence
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer
from rich.text import Text

from ...export.wording import datasheet, formulas, joined
from ...parameters.corrections.review import Item, Kind, review, tell_once
from ...schema.completeness import completeness, is_complete
from ...schema.errors import ChipxError
from ...schema.files import format_of
from ...schema.model import ParameterSet, PinRole
from ...schema.naming import display_names
from ...schema.printable import printable
from ...schema.storage import to_plain
from ...schema.units import format_limits
from ...schema.wording import some
from ..options import datasheet_places
from ..output import OutputOption, console, emit, emit_json, warn
from ..parts import AllOption, CorrectionsOption, Found, LibraryOption, OptionalPartsArgument, Parts

EXAMPLES = """Examples:

chipx review datasheets/xy100.pdf -o proof.html

chipx review datasheets/xy100.pdf

chipx review sets/ --format json
"""

_LABEL_WIDTH = 14
_LISTED = 6
_TITLES = {Kind.UNREAD: "Not read", Kind.NO_PINOUT: "No pinout", Kind.PINOUT: "Pinout in doubt"}


class Form(StrEnum):
    """What `review` writes. HTML is the proof sheet."""

    TEXT = "text"
    JSON = "json"
    HTML = "html"


def _commands(item: Item, found: Found, flags: Sequence[str]) -> dict[str, str]:
    join = subprocess.list2cmdline if os.name == "nt" else shlex.join
    return {way: join(["chipx", "correct", found.argument, *words, *flags]) for way, words in item.ways_out.items()}


def _plain(item: Item, name: str, commands: dict[str, str]) -> dict[str, Any]:
    return {
        "part": name,
        "kind": item.kind.value,
        "subject": item.subject,
        "reasons": list(item.reasons),
        "evidence": to_plain(item.evidence),
        "parameter": to_plain(item.parameter),
        "commands": commands,
        "text": item.unread.text if item.unread else None,
    }


def _title(item: Item) -> str:
    if (row := item.parameter) is None:
        return f"{_TITLES[item.kind]}: {item.subject}"
    return ", ".join(filter(None, (row.name, row.symbol, row.evidence.place))) or "A row without a name"


def _facts(item: Item) -> Iterator[tuple[str, str]]:
    if row := item.parameter:
        yield "key", row.key or ""
        yield "conditions", joined(row.conditions)
        yield "cells", " | ".join(row.evidence.cells)
        yield "read as", joined((format_limits(row.values, row.unit), formulas(row)))
    if item.package:
        yield "pins", ", ".join(f"{pin.number} {pin.name} ({pin.role})" for pin in item.package.pins)
    yield from (("why", reason) for reason in item.reasons)
    if item.unread and item.unread.text:
        yield from (("" if n else "printed", line) for n, line in enumerate(item.unread.text.splitlines()))


def _wrapped(label: str, text: str) -> Iterator[Text]:
    screen = console()
    for n, line in enumerate(
        Text(printable(" ".join(text.split()))).wrap(screen, max(20, screen.width - _LABEL_WIDTH))
    ):
        yield Text.assemble((("" if n else f"  {label}").ljust(_LABEL_WIDTH), "dim"), line.plain.rstrip())


def _prose(text: str) -> Iterator[Text]:
    return map(Text, textwrap.wrap(text, console().width))


def _item_lines(item: Item, commands: dict[str, str]) -> Iterator[Text]:
    yield Text(printable(" ".join(_title(item).split())), "yellow")
    for label, text in _facts(item):
        if text:
            yield from _wrapped(label, text)
    for way, command in commands.items():  # Never wrapped, so that each can be pasted.
        yield Text.assemble((f"  {way}".ljust(_LABEL_WIDTH), "dim"), (printable(command), "cyan"))


def _summary(reviews: Sequence[tuple[str, Found, list[Item]]]) -> Iterator[str]:
    items = [item for _, _, own in reviews for item in own]
    held_back = len({message for _, found, _ in reviews for message in found.held_back})
    parts = f"{len(reviews)} parts" if len(reviews) != 1 else printable(reviews[0][0])
    yield f"{len(items) + held_back or 'Nothing'} to review in {parts}."
    sentences = Counter(completeness(found.parameter_set.source) for _, found, own in reviews if not own)
    if len(sentences) > 1:
        complete = sum(is_complete(found.parameter_set.source) for _, found, own in reviews if not own)
        counts = {"complete": complete, "not audited": sentences.total() - complete}
        yield f"With nothing to review: {', '.join(f'{count} {state}' for state, count in counts.items() if count)}."
    else:
        yield from sentences
    if items:
        yield "Look at the datasheet, then run a command with the capitals filled in."
        yield "Or answer beside the page: add -o proof.html and open that in a browser."
    if any(item.package for item in items):
        yield f"Roles: {', '.join(PinRole)}."


def _lines(reviews: Sequence[tuple[str, Found, list[Item]]], flags: Sequence[str]) -> Iterator[Text]:
    told = tell_once([(found.parameter_set, items) for _, found, items in reviews])
    for (name, found, _), own in zip(reviews, told, strict=True):
        if own:
            yield from (
                Text(printable(f"{name} ({datasheet(found.parameter_set)})"), "bold"),
                *_prose(completeness(found.parameter_set.source)),
                Text(),
            )
        for item, also_for, alike in own:
            yield from _item_lines(item, _commands(item, found, flags))
            if also_for:
                yield from _wrapped("also for", f"{some(also_for, _LISTED)}; --family answers for all")
            if alike:
                places = some(list(dict.fromkeys(other.evidence.place or other.subject for other in alike)), _LISTED)
                yield from _wrapped("like it", f"{len(alike)} more ({places}); --format json lists each")
            yield Text()
    for message in dict.fromkeys(message for _, found, _ in reviews for message in found.held_back):
        yield from (Text("Correction not applied", "yellow"), *_wrapped("why", message), Text())
    yield from (line for sentence in _summary(reviews) for line in _prose(sentence))


def _as_json(reviews: Sequence[tuple[str, Found, list[Item]]], flags: Sequence[str]) -> dict[str, Any]:
    sources = [(name, found.parameter_set.source) for name, found, _ in reviews]
    return {
        "items": [_plain(item, name, _commands(item, one, flags)) for name, one, own in reviews for item in own],
        "not_applied": [{"part": name, "message": text} for name, one, _ in reviews for text in one.held_back],
        "completeness": [
            {"part": name, "complete": is_complete(source), "message": completeness(source)} for name, source in sources
        ],
    }


def _relatives(finder: Parts, arguments: Sequence[str], found: Sequence[Found]) -> list[ParameterSet]:
    """The other parts of a file from which `#` picked one."""
    files = {argument.rpartition("#")[0] for argument in arguments if not Path(argument).exists()}
    chosen = [one.parameter_set for one in found]
    return [other for other in finder.each(sorted(filter(None, files))) if other not in chosen]


def _write_sheet(
    found: Sequence[Found],
    others: Sequence[ParameterSet],
    in_force: Sequence[Path],
    places: Sequence[Path],
    language: str,
    output: Path | None,
) -> None:
    from ...export.proof import proof_sheet
    from ...export.proof.pages import locate

    sets = [one.parameter_set for one in found]
    sheet = proof_sheet(
        sets,
        datasheets=places,
        corrections=in_force,
        language=language,
        others=others,
        not_applied={n: one.held_back for n, one in enumerate(found)},
    )
    emit(sheet, output)
    for source in {one.source.sha256: one.source for one in sets}.values():
        if not locate(source, places):
            warn(f"warning: {source.file} was not found, so its cells are shown as text; give --datasheets FOLDER")
    if output:
        warn(f"wrote {output}; open it in a browser")


def run(
    parts: OptionalPartsArgument = None,
    everything: AllOption = False,
    library: LibraryOption = None,
    corrections: CorrectionsOption = None,
    form: Annotated[Form | None, typer.Option("--format", help="Default: by the suffix of -o, or text.")] = None,
    output: OutputOption = None,
    datasheets: Annotated[
        list[Path] | None, typer.Option("--datasheets", metavar="DIR", help="Where the proof sheet's datasheets are.")
    ] = None,
    lang: Annotated[str, typer.Option("--lang", metavar="en|zh", help="The language that it opens in.")] = "en",
) -> None:
    """List what needs a look, or check it against the page with -o proof.html.

    That is flagged values, left-over figures, doubtful or missing pinouts, and corrections that were not applied.

    Without PART, the whole library is reviewed.
    """
    if parts and everything:
        raise ChipxError("name parts or give --all, not both")
    form = format_of(Form, form, output)
    places = datasheet_places(parts or (), datasheets, library)
    finder = Parts(library, corrections)
    found = [one for argument in parts for one in finder.find(argument)] if parts else finder.find_everything()
    if form is Form.HTML:
        _write_sheet(found, _relatives(finder, parts or (), found), finder.corrections.paths(), places, lang, output)
        return
    names = display_names([one.parameter_set for one in found])
    reviews = [(name, one, review(one.parameter_set)) for name, one in zip(names, found, strict=True)]
    given = (("--library", library), ("--corrections", corrections))
    flags = [word for flag, paths in given for path in paths or () for word in (flag, str(path))]
    if form is Form.JSON:
        emit_json(_as_json(reviews, flags), output)
    elif output:
        emit("".join(f"{line.plain}\n" for line in _lines(reviews, flags)), output)
    else:
        console().print(Text("\n").join(_lines(reviews, flags)), soft_wrap=True)
