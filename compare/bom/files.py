"""A bill's file as sheets of rows, whichever tool saved it. The content decides, not the suffix."""

import html
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import groupby, pairwise
from pathlib import Path
from typing import Any

from ...schema.errors import ChipxError
from ...schema.files import decode, read_bytes
from ...schema.limits import MAX_CELLS, MAX_FILE_BYTES, MAX_SPAN, MAX_TEXT_BYTES, require_within
from ...schema.rows import Sheet, TextRow, csv_rows, declared_delimiter, is_pipe_rule, pipe_cells
from . import kicad
from .columns import header_strength

_MARKUP = re.compile(
    r"!\[[^\]]*\]\([^()]*\)|\[([^\]]*)\]\((?:[^()]|\([^()]*\))*\)|\*\*(.+?)\*\*|`([^`]*)`|\\(\W|_)|</?[a-zA-Z][^<>]*>"
)
_INCH_MARK = re.compile(r'\\"|(?<=\d)"(?=[^",;\t|\n]|"(?:[,;\t|\n]|$))')
_NO_BILL = (
    (r"%PDF-", "a PDF; export the bill as CSV or XLSX"),
    (r"\(kicad_pcb", "a KiCad board; give its schematic, or export the bill"),
    (r"EESchema", "a schematic of KiCad 5 or earlier; export its netlist or its bill"),
)
_HEADER_LINES = 60  # A header is looked for this far down, to tell the delimiter.


class Figure(str):
    """The text of a cell that a workbook held as a number."""


def _value_text(value: object) -> str:
    if type(value) in (int, float):
        return Figure(f"{value:.15g}")
    return "" if value is None else str(value).removesuffix(" 00:00:00")


def _cell_text(cell: Any) -> str:
    """What is struck through is marked as in Markdown."""
    if isinstance(cell.value, list):
        pieces = ((str(own), getattr(getattr(own, "font", None), "strike", False)) for own in cell.value)
        return "".join(f"~~{text}~~" if struck else text for text, struck in pieces)
    text = _value_text(cell.value)
    return f"~~{text}~~" if text and cell.font.strike else text


def _markdown(text: str) -> Iterator[Sheet]:
    def plain(cell: str) -> str:
        cell = re.sub(r"(?i)<br ?/?>", "\n", cell.strip())
        for _ in range(2):  # A link may be bold.
            cell = _MARKUP.sub(lambda found: "".join(filter(None, found.groups())), cell)
        return html.unescape(cell)

    title = ""
    for is_table, group in groupby(
        enumerate(text.split("\n"), 1), lambda line: "|" in line[1] or is_pipe_rule(line[1])
    ):
        lines = [(number, line) for number, line in group if not is_pipe_rule(line)]
        if is_table:
            yield Sheet(title, [TextRow(number, list(map(plain, pipe_cells(line)))) for number, line in lines])
        else:
            title = next((line.strip("# ") for _, line in reversed(lines) if line.startswith("#")), title)


def _html(text: str) -> Iterator[Sheet]:
    from lxml import etree

    root: Any = etree.fromstring(text.encode(), etree.HTMLParser(encoding="utf-8"))
    for table in () if root is None else root.iter("table"):
        rows = []
        for line in table.xpath("tr | */tr | row"):  # `row` and `cell` are those of Excel's XML.
            texts: list[str] = []
            for cell in line.xpath("td | th | cell"):
                index, span = (
                    min(int(n), MAX_SPAN) if n.isdecimal() else 1
                    for n in (cell.get("ss:index", ""), cell.get("colspan", ""))
                )
                texts += [
                    *[""] * (index - 1 - len(texts)),
                    " ".join("".join(cell.itertext()).split()),
                    *[""] * (span - 1),
                ]
            rows.append(TextRow(line.sourceline or 1, texts))
        yield Sheet(rows=rows)


def _xml_netlist(text: str) -> Sheet:
    from lxml import etree

    try:
        root = etree.fromstring(text.encode(), etree.XMLParser(encoding="utf-8", resolve_entities=False))
    except etree.XMLSyntaxError as error:
        raise ChipxError(f"line {error.lineno}: the netlist is damaged or cut short; export it again") from None
    return kicad.xml_netlist(root)


def _records(text: str, delimiter: str) -> list[TextRow]:
    try:
        return csv_rows(text, delimiter)
    except ChipxError:
        with suppress(ChipxError):  # Export scripts quote every cell, but not the inch mark in `0.1" header`.
            return csv_rows(_INCH_MARK.sub('""', text), delimiter)
        raise


def _aligned(text: str) -> list[TextRow]:
    """Columns set with spaces, as in Eagle's part list. Each starts where its title does."""
    lines = text.split("\n")
    titles = max(lines[:_HEADER_LINES], key=lambda line: header_strength(line.split()))
    title = r"\S+" if header_strength(titles.split()) > header_strength(re.split(" {2,}", titles)) else r"\S+(?: \S+)*"
    cuts = list(pairwise([*(found.start() for found in re.finditer(title, titles)), len(text)]))
    return [TextRow(number, [line[start:end] for start, end in cuts]) for number, line in enumerate(lines, 1)]


def _delimited(text: str) -> list[TextRow]:
    """The delimiter is the one that gives the best header; without a header, the commonest."""
    lines = text.split("\n")[:_HEADER_LINES]

    def strength(delimiter: str) -> tuple[int, int]:
        best = max(header_strength(line.replace('"', "").split(delimiter)) for line in lines)
        return best, sum(delimiter in re.sub(r'"[^"]*"', "", line) for line in lines)

    delimiter = declared_delimiter(text) or max("\t;|,", key=strength)
    spaced = max(header_strength(line.split()) if "  " in line else 0 for line in lines)
    return _aligned(text) if spaced > max(strength(delimiter)[0], 2) else _records(text, delimiter)


def _of_text(text: str, path: Path, warnings: list[str]) -> list[Sheet]:
    start = text.lstrip()[:2000]
    if not start:
        raise ChipxError("the file is empty")
    if start.startswith("(kicad_sch"):
        return [kicad.schematic(text, path, warnings)]
    if start.startswith("(export"):
        return [kicad.netlist(text, path)]
    if start.startswith("<") and "<export" in start:
        return [_xml_netlist(text)]
    require_within(len(text), MAX_TEXT_BYTES, "characters")
    tables = list(_html(text)) if re.search(r"(?i)<table[\s>]", text) else []
    if any("|" in line and is_pipe_rule(line) for line in text.split("\n")) or start.startswith("|"):
        tables += _markdown(text)
    return tables or [Sheet(rows=_delimited(text))]


def read_sheets(path: Path, warnings: list[str]) -> list[Sheet]:
    """The file's sheets or tables. What is missing from them is added to `warnings`."""
    data = read_bytes(path)
    try:
        require_within(len(data), MAX_FILE_BYTES, "bytes")
        for signature, what in _NO_BILL:
            if re.match(signature.encode(), data):
                raise ChipxError(f"this is {what}")
        if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
            from ...schema.workbooks import other_sheets, xlsx_sheets

            sheets = xlsx_sheets(data, _cell_text) if b"xl/workbook.xml" in data else other_sheets(data, _value_text)
        else:
            sheets = _of_text(decode(data, str(path)), path, warnings)
        require_within(sum(len(row.texts) for sheet in sheets for row in sheet.rows), MAX_CELLS, "table cells")
    except ChipxError as error:
        raise ChipxError(f"{path}: {str(error).removeprefix(f'{path}: ')}") from None
    return sheets
