"""Ratings without a table header: set as a list, or as bare pairs of cells."""

import re
from collections.abc import Sequence

from ...schema.model import Doubt, DoubtCode
from ...schema.units import parse_unit
from ..document import Location, Paragraph, Table
from ..notation.quantity import looks_like_symbol, parse_cell
from ..notation.text import CJK, clean, is_blank
from .headers import cells_of
from .row import Row

_LEADER = re.compile(r"\s*(?:(?:\. ?){4,}|[…·_]{2,}[.…·_ ]*|[-—–]{4,})\s*")
_BULLET = re.compile(r"^[\s•●◆■□◇○▪►➢·*\ufffd-]+")
_LOOSE_ROW = re.compile(r"(?P<start>.+?)\t(?P<figures>(?:(?:[-+−–]?[\d.]+|[-–—]+)\s){1,3})(?P<unit>[^\s\d]{1,5})")
_WORDS = re.compile(rf"[A-Za-z][a-z]{{3}}|[{CJK}]{{2}}")
_LONGEST_NAME = 90


def _is_value(text: str) -> bool:
    """Outside a table, a value needs its unit."""
    terms = [term for part in split_values(text) for _, term in parse_cell(part).terms]
    return any((term.unit and term.unit.base) or (term.formula and term.formula.unit) for term in terms)


def split_values(text: str) -> list[str]:
    """`220 / 110 °C/W` is two values, the unit serving both."""
    parts = re.split(r"(?<=[\dVAW]) ?/ ?(?=[-+±]?\d)", clean(text))
    unit = re.sub(r"^[-+±\d. ]+", "", parts[-1])
    return [part + unit if part[-1:].isdigit() and len(parts) > 1 else part for part in parts]


def _row(name: str, value: str, location: Location, confidence: float | None = None) -> Row:
    name = _BULLET.sub("", name).rstrip(":：. \t")
    named = re.search(r"[(（,，] ?([A-Za-z][A-Za-z_]{1,6}) ?[)）]?$", name)
    symbol = (
        named[1] if named and not named[1].islower() else name if looks_like_symbol(name) and name.isupper() else ""
    )
    doubts = [] if name else [Doubt(DoubtCode.UNREADABLE, "its name is drawn, not written, and could not be read")]
    return Row(name or "?", symbol, values={"value": value}, location=location, confidence=confidence, doubts=doubts)


def _name_and_value(text: str) -> tuple[str, str] | None:
    marked = [m.end() for m in re.finditer(r"[\t:：]\s*", text)]
    for start in marked or [m.end() for m in re.finditer(r"\s+", text)]:
        name, value = text[:start].strip(), text[start:]
        if name and len(name) < (_LONGEST_NAME if marked else 45) and _is_value(value):
            return name, value
    return None


def read_list_items(paragraph: Paragraph) -> list[Row]:
    """`Supply voltage ..... -0.3 V to 7 V`, with a leader, a colon, a gap or nothing between; or two side by side."""
    if len(paragraph.text) > 400:
        return []
    text = _LEADER.sub("\t", paragraph.text).strip().rstrip(";；。")
    halves = (
        (_name_and_value(text[: gap.start()]), _name_and_value(text[gap.end() :])) for gap in re.finditer("\t", text)
    )
    pairs = next((both for both in halves if all(both)), (_name_and_value(text),))
    return [_row(*pair, paragraph.location, paragraph.confidence) for pair in pairs if pair]


def read_loose_row(paragraph: Paragraph) -> Row | None:
    """A row that has lost its table. Three figures are min, typ and max; of fewer, the bounds are a guess."""
    match = _LOOSE_ROW.fullmatch(paragraph.text) if len(paragraph.text) < 250 else None
    if match is None or not parse_unit(match["unit"]) or not _WORDS.search(match["start"]):
        return None  # The curves of a graph have figures and units too, but no names.
    figures = match["figures"].split()
    name, *others = match["start"].split("\t")
    symbol = next((text for text in (*others, name) if looks_like_symbol(text)), "")
    if symbol == name and others:
        name = others.pop(0)
    bounds = {1: ["typ"], 2: ["typ", "max"], 3: ["min", "typ", "max"]}[len(figures)]
    doubts = [Doubt(DoubtCode.AMBIGUOUS, "it stands outside its table, so which bounds its figures are is a guess")]
    return Row(
        name=name,
        symbol=symbol,
        conditions=[text for text in others if text != symbol],
        values=dict(zip(bounds, figures, strict=True)),
        unit=match["unit"],
        location=paragraph.location,
        confidence=paragraph.confidence,
        doubts=doubts if len(figures) < 3 else [],
    )


def _pairs(texts: Sequence[str]) -> list[tuple[str, str]]:
    """A row of one pair, or of two from tables side by side. A range may have been cut at its sign."""
    if len(texts) == 3 and not _is_value(texts[1]):
        return [(texts[0], f"{texts[1]} {texts[2]}")]
    pairs = list(zip(texts[::2], texts[1::2], strict=False))
    return [
        (m[1], f"{m[2]} {value}") if (m := re.fullmatch(r"(.+?) ?(V[A-Z]+ ?[-+] ?[\d.]+ ?~)", name)) else (name, value)
        for name, value in pairs
    ]


def read_pairs(table: Table) -> list[Row]:
    """The rows of a table that is only names and values, one side after the other."""
    sides: dict[int, list[Row]] = {}
    groups: dict[int, str] = {}
    for cells in map(cells_of, table.grid()):
        for side, (name, value) in enumerate(_pairs([cell.text for cell in cells])):
            if is_blank(value):
                groups[side] = name
            elif name:
                scores = [w.confidence for cell in cells for w in cell.words if w.confidence is not None]
                row = _row(name, value, cells[0].location, min(scores, default=None))
                row.group = groups.get(side, "")
                sides.setdefault(side, []).append(row)
    rows = [row for side in sides.values() for row in side]
    return rows if sum(_is_value(row.values["value"]) for row in rows) > 0.5 * len(rows) else []
