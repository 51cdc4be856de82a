"""Text and grids for a terminal of a given width, in which Chinese takes two columns."""

import re
from collections.abc import Iterator, Sequence

from rich.cells import cell_len
from rich.text import Text

from ...schema.printable import printable

_UNIT = r"(?:(?<=\d) (?:[pnµmkM]?[VAWΩs]|°C)(?![A-Za-z])[),;.:]*)?"
# Lines break at spaces and between Chinese characters, but not before closing punctuation or a unit.
_PIECES = re.compile(rf" *(?:[\u2e80-\u9fff]|[^ \u2e80-\u9fff]+{_UNIT})[，。；：、）]*")


def clean(text: str) -> str:
    """`text` on one line, without what could steer a terminal."""
    return printable(" ".join(text.split()))


def wrap(text: str, width: int) -> list[str]:
    """Lines of at most `width` columns."""
    text, width = clean(text), max(width, 2)
    if cell_len(text) <= width:
        return [text]
    lines = [""]
    for piece in _PIECES.findall(text):
        for bit in [piece] if cell_len(piece.lstrip()) <= width else piece:
            if cell_len(lines[-1] + bit) > width:
                lines.append("")
            lines[-1] += bit if lines[-1] else bit.lstrip()
    return lines


def pad(text: str, width: int, *, right: bool = False) -> str:
    """`text` filled with spaces to `width` columns."""
    fill = " " * (width - cell_len(text))
    return fill + text if right else text + fill


def paragraph(text: str, width: int, lead: Text | str = "", style: str = "", hang: int | None = None) -> Iterator[Text]:
    """`text` after `lead`; further lines are indented by `hang`, or to the end of the lead."""
    lead = Text(lead) if isinstance(lead, str) else lead
    indent = lead.cell_len if hang is None else hang
    if indent > width // 2 or lead.cell_len > width - 12:
        lead.rstrip()
        yield lead
        lead, indent = Text("    "), 4
    first, *rest = wrap(text, width - lead.cell_len)
    yield Text.assemble(lead, (first, style))
    if rest:
        remainder = clean(text)[len(first) :]
        yield from (Text.assemble(" " * indent, (line, style)) for line in wrap(remainder, width - indent))


def heading(title: str) -> list[Text]:
    """A section's title, after an empty line."""
    return [Text(), Text(clean(title), "bold underline")]


def blocks(widths: Sequence[int], room: int) -> list[list[int]]:
    """The columns that are shown together, when all do not fit in `room`. Each block repeats the first column."""
    found = [[0]]
    for column in range(1, len(widths)):
        if len(found[-1]) > 1 and sum(widths[c] for c in found[-1]) + widths[column] > room:
            found.append([0])
        found[-1].append(column)
    return found
