"""The side-by-side table for a terminal: one line a row where that fits, else min, typ and max stacked."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import zip_longest

from rich.cells import cell_len
from rich.text import Text

from ...compare.alternates.table import OUTSIDE, ComparedRow, Relation, Value
from ...compare.words import Words
from ...schema.model import BOUNDS
from . import view
from .layout import blocks, clean, pad, paragraph, wrap

_NARROWEST_LABEL = 16
_WIDEST_LABEL = 40
_WIDEST_CELL = 18


@dataclass(frozen=True, slots=True)
class Cell:
    """A text that is aligned right, and the marks that hang after it."""

    text: str = ""
    marks: str = ""
    style: str = ""


@dataclass(frozen=True, slots=True)
class Group:
    """A label beside one or more lines of cells, each with a tag. Without lines it is a subheading."""

    label: str
    lines: Sequence[tuple[str, Sequence[Cell]]] = ()


@dataclass(frozen=True, slots=True)
class _Column:
    name: list[str]
    text: int
    marks: int

    @property
    def width(self) -> int:
        return 1 + max(self.text + self.marks, *map(cell_len, self.name))


def _head(name: str) -> list[str]:
    """A part's name, with the start of its qualifier on a line below."""
    part, at, qualifier = name.partition("@")
    return wrap(part, _WIDEST_CELL) + ([_cut(at + qualifier)] if at else [])


def _columns(names: Sequence[str], groups: Sequence[Group]) -> list[_Column]:
    lines = [cells for group in groups for _, cells in group.lines]
    return [
        _Column(
            _head(name),
            max((cell_len(cells[index].text) for cells in lines), default=0),
            max(1, max((len(cells[index].marks) for cells in lines), default=0)),
        )
        for index, name in enumerate(names)
    ]


def _tag_width(groups: Sequence[Group]) -> int:
    return max((cell_len(tag) + 1 for group in groups for tag, _ in group.lines if tag), default=0)


def grid(names: Sequence[str], groups: Sequence[Group], width: int) -> Iterator[Text]:
    """The table, in as many blocks of columns as `width` needs."""
    columns, tag_width = _columns(names, groups), _tag_width(groups)
    longest = max((cell_len(clean(group.label)) for group in groups if group.lines), default=0)
    for block in blocks([column.width for column in columns], width - tag_width - min(longest, _NARROWEST_LABEL)):
        used = tag_width + sum(columns[index].width for index in block)
        label_width = max(2, min(longest, _WIDEST_LABEL, width - used))
        for pieces in zip_longest(*(columns[index].name for index in block), fillvalue=""):
            heads = (pad(piece, columns[index].width, right=True) for piece, index in zip(pieces, block, strict=True))
            yield Text(" " * (label_width + tag_width) + "".join(heads), "bold")
        yield Text("─" * (label_width + used), "dim")
        for group in groups:
            if not group.lines:
                yield Text(clean(group.label), "bold")
                continue
            for label, line in zip_longest(wrap(group.label, label_width), group.lines):
                tag, cells = line or ("", ())
                text = Text.assemble(pad(label or "", label_width), (pad(tag, tag_width, right=True), "dim"))
                for index in block if cells else ():
                    cell, column = cells[index], columns[index]
                    text.append(pad(cell.text + pad(cell.marks, column.marks), column.width, right=True), cell.style)
                text.rstrip()
                yield text
        yield Text()


def _style(value: Value) -> str:
    if value.parameter is None:
        return "dim"
    if value.parameter.needs_review:
        return "magenta"
    if value.relation in OUTSIDE:
        return "bold yellow"
    return "green" if value.relation in (Relation.INSIDE, Relation.BETTER) else ""


def _cut(text: str) -> str:
    lines = wrap(text, _WIDEST_CELL - 3)
    return lines[0] + ("..." if len(lines) > 1 else "")


def _group(row: ComparedRow, words: Words, *, stacked: bool) -> Group:
    shown = view.shown(row)
    label = f"{row.label} ({shown.unit})" if shown.unit else row.label
    pairs = [(value, [_cut(text) for text in bounds]) for value, bounds in zip(row.values, shown.bounds, strict=True)]
    if not stacked:
        cells = [
            Cell("/".join(text or "-" for text in bounds) if value.parameter else "", view.marks(value), _style(value))
            for value, bounds in pairs
        ]
        return Group(label, [("", cells)])
    used = [index for index in range(3) if any(bounds[index] for _, bounds in pairs)] or [1]

    def cell(value: Value, bounds: list[str], index: int) -> Cell:
        marked = next((i for i in (1, 2, 0) if bounds[i]), used[0])
        text = bounds[index] or ("-" if value.parameter else "")
        return Cell(text, view.marks(value) if index == marked else "", _style(value))

    return Group(label, [(words(f"head.{BOUNDS[i]}"), [cell(*pair, i) for pair in pairs]) for i in used])


def parameter_grid(names: Sequence[str], rows: Sequence[ComparedRow], words: Words, width: int) -> Iterator[Text]:
    """The parameter table and its legend."""

    def groups(*, stacked: bool) -> list[Group]:
        found = []
        for index, row in enumerate(rows):
            if index and view.group_of(row) != view.group_of(rows[index - 1]):
                found.append(Group(words(f"section.{view.group_of(row)}")))
            found.append(_group(row, words, stacked=stacked))
        return found

    flat = groups(stacked=False)
    fits = sum(column.width for column in _columns(names, flat)) + _NARROWEST_LABEL + 6 <= width
    yield from grid(names, flat if fits else groups(stacked=True), width)
    notes = ["/".join(words(f"head.{bound}") for bound in BOUNDS)] if fits else []
    notes += [" ".join(pair) for pair in view.legend(rows, words)]
    yield from paragraph(words.join(notes), width, style="dim")
