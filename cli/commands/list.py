"""`chipx list`."""

from rich import box
from rich.table import Table

from ...schema.files import format_of
from ...schema.naming import display_names
from ...schema.printable import printable
from ..output import Format, FormatOption, OutputOption, emit_json, show
from ..parts import CorrectionsOption, LibraryOption, Parts

EXAMPLES = "Examples:\n\nchipx list\n\nchipx list --library sets/ --format json"

# A class is listed by its last word, which these share with another.
_SHORT_CLASSES = {"linear_regulator": "LDO", "switching_regulator": "DC/DC"}


def run(
    library: LibraryOption = None,
    corrections: CorrectionsOption = None,
    format: FormatOption = None,
    output: OutputOption = None,
) -> None:
    """List the library's parts, by the names that other commands take."""
    form = format_of(Format, format, output)
    sets = Parts(library, corrections).everything()
    names = display_names(sets)
    packages = [[package.name for package in s.packages if package.name] for s in sets]
    to_review = [sum(p.needs_review for p in s.parameters) for s in sets]
    if form is Format.JSON:
        parts = [
            {"name": name, "part": s.part, "manufacturer": s.manufacturer, "device_class": s.device_class}
            | {"revision": s.source.revision, "file": s.source.file, "packages": own, "needs_review": count}
            for name, s, own, count in zip(names, sets, packages, to_review, strict=True)
        ]
        emit_json({"parts": parts}, output)
        return
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    table.add_column("Part", no_wrap=max(map(len, names), default=0) < 32, overflow="fold")
    for title in ("Maker", "Class", "Packages"):
        table.add_column(title, overflow="fold")
    table.add_column("Review", justify="right")
    for name, s, own, count in zip(names, sets, packages, to_review, strict=True):
        kind = _SHORT_CLASSES.get(s.device_class or "", s.device_class or "-").rpartition("_")[2]
        table.add_row(*map(printable, (name, s.manufacturer or "-", kind, " ".join(own) or "-", str(count or ""))))
    show(table, output=output)
