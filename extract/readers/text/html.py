"""HTML pages, and HTML tables within Markdown."""

import re
from collections.abc import Iterator
from typing import TypeAlias

from lxml import etree

from ....schema.errors import ChipxError
from ....schema.limits import MAX_LINE_LENGTH, MAX_SPAN, require_within
from ...document import Block, Cell, Document, Location, Paragraph, Table
from ..grid import CellBudget
from .inline import plain_text

Element: TypeAlias = etree._Element

_HEADINGS = frozenset({"h1", "h2", "h3", "h4", "h5", "h6", "caption"})
_BLOCKS = _HEADINGS | {
    *("p", "div", "li", "dt", "dd", "pre", "blockquote", "section", "article", "header", "footer", "nav"),
    *("figcaption", "hr", "body", "table", "tr", "td", "th"),
}
_UNSEEN = frozenset({"head", "script", "style", "template", "noscript", "svg", "select"})
_STRUCK = ("s", "del", "strike")
_STYLED = re.compile(r"(?i)style|color")
_STYLE_SHEET = re.compile(r"(?i)<style\b(?![^<>]*media=.?print)[^<>]*+>((?:[^<]|<!--)*+)")
_FORMATTING_TAG = re.compile(
    r"(?i)</?(?:font|b|i|u|a|em|strong|small|big|center|span)\b(?![^<>]*(?:hidden|none|through))[^<>\n]*+>"
)
_MARKS = {"sub": ("_{", "}"), "sup": ("^{", "}"), "br": ("\n", "")}
_WHITESPACE = re.compile(r"\s+")


def read_html(text: str) -> Document:
    """A whole page."""
    root = _parse(text, style_sheets(text))
    if root is None:
        return Document(())
    title = plain_text(root.findtext("head/title") or "")
    return Document(tuple(_blocks(root, 0, CellBudget())), title=title or None)


def read_fragment(text: str, first_line: int, budget: CellBudget, sheets: list[str]) -> list[Block]:
    """A piece of HTML that starts on `first_line` of its file."""
    root = _parse(text, sheets)
    return [] if root is None else list(_blocks(root, first_line - 1, budget))


def style_sheets(text: str) -> list[str]:
    """The CSS of a file's style elements."""
    return _STYLE_SHEET.findall(text)


def shows_content(tag: str, sheets: list[str]) -> bool:
    """Whether text right after this opening tag is seen, and is not struck out."""
    root = _parse(f"<body>{tag}text", sheets)
    return root is None or bool(_text(root))


def _tree(text: str) -> Element | None:
    parser = etree.HTMLParser(encoding="utf-8", remove_comments=True, remove_pis=True, no_network=True)
    root = etree.fromstring(text.encode("utf-8", "replace"), parser) if text.strip() else None
    for error in parser.error_log.filter_from_fatals():
        raise ChipxError(f"the HTML is broken or nested too deeply at line {error.line}")
    return root


def _parse(text: str, sheets: list[str]) -> Element | None:
    """The tree of what a browser shows."""
    try:
        root = _tree(text)
    except ChipxError:  # Old editors leave formatting tags open by the hundred, and each nests the rest deeper.
        root = _tree(_FORMATTING_TAG.sub("", text))
    if root is None:
        return None
    if sheets or _STYLED.search(text):
        from .styles import remove_unseen

        remove_unseen(root, sheets)
    for struck in list(root.iter(*_STRUCK)):
        for inner in struck.iter():
            inner.text, inner.tail = None, inner.tail if inner is struck else None
    return root


def _is_unseen(element: Element) -> bool:
    return element.tag in _UNSEEN or "hidden" in element.attrib


def _is_grid(element: Element) -> bool:
    """A table that holds other tables only lays out the page."""
    return element.tag == "table" and element.find(".//table") is None


def _walk(root: Element) -> Iterator[tuple[str, Element]]:
    """Each element's `start` and `end`. A grid comes whole as `table`; of what is unseen, only the `tail`."""
    stack = [("start", root)]
    while stack:
        event, element = stack.pop()
        if event == "start" and element is not root and (_is_unseen(element) or _is_grid(element)):
            yield "tail" if _is_unseen(element) else "table", element
            continue
        yield event, element
        if event == "start":
            stack += [("end", element), *(("start", child) for child in reversed(element))]


def _markup(event: str, element: Element, *, tail: bool = True) -> str:
    """The text that follows an event, with subscripts and superscripts marked."""
    opening, closing = _MARKS.get(element.tag, ("", ""))
    if event == "start":
        return opening + _WHITESPACE.sub(" ", element.text or "")
    return (closing if event == "end" else "") + _WHITESPACE.sub(" ", (tail and element.tail) or "")


def _plain(pieces: list[str]) -> str:
    source = "".join(pieces)
    require_within(len(source), MAX_LINE_LENGTH, "characters in a paragraph")
    return plain_text(source)


def _text(root: Element) -> str:
    pieces = []
    for event, element in _walk(root):
        pieces += ["\n" * (element.tag in _BLOCKS), _markup(event, element, tail=element is not root)]
    return _plain(pieces)


def _location(element: Element, offset: int) -> Location:
    return Location(line=offset + (element.sourceline or 1))  # type: ignore[operator]


def _blocks(root: Element, offset: int, budget: CellBudget) -> Iterator[Block]:
    pieces: list[str] = []
    opener = root
    for event, element in _walk(root):
        if element.tag in _BLOCKS or element.tag == "br" or element is root:
            if text := _plain(pieces):
                heading = opener.tag in _HEADINGS or _is_bold(opener)
                yield Paragraph(text.replace("\n", " "), _location(opener, offset), heading)
            pieces = []
            opener = element if event == "start" or element.tag == "br" else root
        if event == "table":
            yield from _table_blocks(element, offset, budget)
        piece = _markup(event, element)
        if opener is root and piece.strip():
            opener = element.getparent() if element.tag in _HEADINGS else element  # type: ignore[assignment]
        pieces.append(piece)


def _is_bold(element: Element) -> bool:
    if len(element) != 1 or element[0].tag not in ("b", "strong"):
        return False
    return not (element.text or "").strip() and not (element[0].tail or "").strip()


def _table_blocks(table: Element, offset: int, budget: CellBudget) -> Iterator[Block]:
    for caption in table.iter("caption"):
        if text := _text(caption):
            yield Paragraph(text.replace("\n", " "), _location(caption, offset), heading=True)
    cells = _cells([row for row in table.iter("tr") if not _is_unseen(row)], offset, budget)
    if any(cell.text for cell in cells):
        yield Table(cells, _location(table, offset), merges_known=True)


def _span(cell: Element, name: str) -> int:
    digits = re.match(r"\W{0,3}([0-9]{1,9})", cell.get(name, ""))
    span = int(digits[1]) if digits else 1
    require_within(span, MAX_SPAN, "rows or columns under one cell")
    return span


def _cells(rows: list[Element], offset: int, budget: CellBudget) -> tuple[Cell, ...]:
    """Place each cell in the first column that no cell from above still covers."""
    cells = []
    covered_until: list[int] = []
    for index, row in enumerate(rows):
        column, left = 0, len(rows) - index
        for element in row.iter("td", "th"):
            if _is_unseen(element) or next(element.iterancestors("tr")) is not row:
                continue
            while column < len(covered_until) and covered_until[column] > index:
                column += 1
            height, width = min(_span(element, "rowspan") or left, left), _span(element, "colspan") or 1
            budget.check(len(rows) * (column + width))
            ahead = covered_until[column : column + width]
            width = next((step for step, until in enumerate(ahead) if until > index), width)
            covered_until[column : column + width] = [index + height] * width
            cells.append(Cell(_text(element), index, column, height, width, _location(element, offset)))
            column += width
    budget.spend(len(rows) * len(covered_until))
    return tuple(cells)
