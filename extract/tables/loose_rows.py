"""Rows that a converter has left outside their table, as lines of text."""

import re

from ...schema.model import Doubt, DoubtCode
from ...schema.units import parse_unit
from ..document import Paragraph
from ..notation.quantity import looks_like_symbol
from ..notation.text import CJK
from .row import Row

_LONGEST_LOOSE_ROW = 250  # Characters.
_BOUNDS_BY_COUNT = {1: ["typ"], 2: ["typ", "max"], 3: ["min", "typ", "max"]}
_LOOSE_ROW = re.compile(r"(?P<start>.+?)\t(?P<figures>(?:(?:[-+−–]?[\d.]+|[-–—]+)\s){1,3})(?P<unit>[^\s\d]{1,5})")
_WORDS = re.compile(rf"[A-Za-z][a-z]{{3}}|[{CJK}]{{2}}")


def read_loose_row(paragraph: Paragraph) -> Row | None:
    """A row that has lost its table. Three figures are min, typ and max; of fewer, the bounds are a guess."""
    match = _LOOSE_ROW.fullmatch(paragraph.text) if len(paragraph.text) < _LONGEST_LOOSE_ROW else None
    if match is None or not parse_unit(match["unit"]) or not _WORDS.search(match["start"]):
        return None  # The curves of a graph have figures and units too, but no names.
    figures = match["figures"].split()
    name, *others = match["start"].split("\t")
    symbol = next((text for text in (*others, name) if looks_like_symbol(text)), "")
    if symbol == name and others:
        name = others.pop(0)
    bounds = _BOUNDS_BY_COUNT[len(figures)]
    doubts = [Doubt(DoubtCode.AMBIGUOUS, "it stands outside its table, so which bounds its figures are is a guess")]
    return Row(
        name=name,
        symbol=symbol,
        conditions=[text for text in others if text != symbol],
        values=dict(zip(bounds, figures, strict=True)),
        unit=match["unit"],
        location=paragraph.location,
        confidence=paragraph.confidence,
        doubts=doubts if "min" not in bounds else [],
    )
