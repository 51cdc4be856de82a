"""Several value lines in one ruled row, or a whole table without rules between its rows: one row a line."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from ...schema.packages import find_packages
from ...schema.units import parse_unit
from ..lines import TextLine
from ..notation.part_numbers import part_numbers
from ..notation.quantity import parse_cell
from ..notation.text import CJK, clean
from ..notation.vocabulary import Vocabulary
from ..tables.headers import Role

_OPEN_END = re.compile(r"(?:[-+~×*/(,]|\bto|至|\.\.)$")
_CONTINUING = re.compile(r"[~×*(@)]|to\b|至|\.\.|x ?\d|± ?[\d.]+ ?%")
_WRAPPED = re.compile(r"[a-z)&]")


@dataclass(slots=True)
class Piece:
    """What one value line, or one title, holds. `values` are by the index of their column."""

    y: float
    values: dict[int, TextLine] = field(default_factory=dict)
    name: list[TextLine] = field(default_factory=list)
    symbol: list[TextLine] = field(default_factory=list)
    conditions: list[TextLine] = field(default_factory=list)
    unit: list[TextLine] = field(default_factory=list)
    unsure: bool = False
    borrows_name: bool = False


def _joined(first: TextLine, second: TextLine) -> TextLine:
    return TextLine(f"{first.text} {second.text}", (first.y + second.y) / 2, first.height, first.words + second.words)


def _continues_value(before: str, text: str) -> bool:
    """`VCU` over `-0.025` is one value, and so is `-0.3 to` over `+6`; `30` over `-25` is two."""
    before, text = clean(before), clean(text)
    terms = parse_cell(before).terms
    if not terms or not text:
        return not before or not text
    if _OPEN_END.search(before) or _CONTINUING.match(text) or (parse_unit(text) and before[-1].isdigit()):
        return True
    last = terms[-1][1]
    if last.number is None and last.formula is None:
        return not any(term.number is not None for _, term in parse_cell(text).terms) or bool(re.search("~|to", before))
    return bool(
        last.formula and not last.formula.offset and re.match(r"[-+] ?[\d.]|_|set", text) and last.formula.factor == 1
    )


def value_lines(lines: Sequence[TextLine]) -> list[TextLine]:
    """A value column's lines, with each value that wraps made one."""
    values: list[TextLine] = []
    for line in lines:
        if values and line.y - values[-1].y < 2 * line.height and _continues_value(values[-1].text, line.text):
            values[-1] = _joined(values[-1], line)
        else:
            values.append(line)
    return values


def _levels(values: dict[int, list[TextLine]]) -> list[Piece]:
    """The values of all columns by the line that they stand on."""
    levels: list[Piece] = []
    most = max(map(len, values.values()))
    for column, lines in sorted(values.items(), key=lambda item: -len(item[1])):
        for line in lines:
            free = [level for level in levels if column not in level.values]
            near = min(free, key=lambda level: abs(level.y - line.y), default=None)
            if near and abs(near.y - line.y) < (0.9 if len(lines) == most == len(levels) else 0.45) * line.height:
                near.values[column] = line
                near.unsure |= not line.words and len(lines) < most
            elif len(lines) == 1 and len(levels) == 2 and levels[0].y < line.y < levels[1].y:
                for level in levels:  # One value centred beside two lines is for both.
                    level.values[column] = line
            else:
                levels.append(Piece(line.y, {column: line}))
    return levels


def _place(levels: list[Piece], role: Role, lines: Sequence[TextLine]) -> None:
    for line in lines:
        near = min(levels, key=lambda level: abs(level.y - line.y))
        if abs(near.y - line.y) > 0.42 * line.height:
            levels.append(near := Piece(line.y))
        getattr(near, role.value).append(line)


def is_qualifier(text: str, vocabulary: Vocabulary) -> bool:
    """A line of a name that tells rows apart and names nothing itself: a part, a package, a condition."""
    plain = clean(text)
    if plain.count("(") != plain.count(")"):
        return False
    if re.match(r"[(@]|\S{1,8} ?[=≤≥<>]", plain) or (
        vocabulary["rows"].found(plain.split(" ")[0]) == ("qualifier",)
        and len(plain.split()) < 2 + 3 * plain.lower().startswith("derate")
    ):
        return True
    first = re.split(r"[ ,.]", plain)[0]
    return bool(part_numbers(first) or find_packages(first)) and not re.search(f"[a-z]{{4}}|[{CJK}]{{2}}.", plain)


def _is_centred(levels: Sequence[Piece]) -> bool:
    """Whether names and symbols stand at the middle of their lines, not at the top."""

    def nameless(level: Piece) -> bool:
        return bool(level.values) and not level.symbol and not level.name

    return nameless(levels[0]) or any(nameless(a) and b.symbol and not b.values for a, b in pairwise(levels))


def _is_fresh_name(level: Piece, run: Sequence[Piece], vocabulary: Vocabulary) -> bool:
    """Whether the line's name is another parameter's, not the rest of this one's."""
    text = clean(level.name[0].text) if level.name else ""
    if not text or not any(piece.name for piece in run) or is_qualifier(text, vocabulary):
        return False
    if level.y - run[-1].y < 0.8 * level.name[0].height:
        return False  # Half a line down: two lines of a name, centred beside one of values.
    has_own_row = bool(level.values) and any(piece.values for piece in run) and _starts_lower(run)
    return not _WRAPPED.match(text) or bool(level.symbol and any(piece.symbol for piece in run)) or has_own_row


def _is_past_middle(level: Piece, after: Piece | None, run: Sequence[Piece]) -> bool:
    """A centred name has as many lines below it as above."""
    anchors = [piece.y for piece in run if piece.symbol] or [piece.y for piece in run if piece.name]
    if not anchors or not level.values or level.symbol:
        return False
    has_values = any(piece.values for piece in run)
    leads_next = after is not None and bool(after.symbol) and not after.values and has_values
    is_title = not has_values and not any(piece.symbol for piece in run) and not level.name and not _wraps(after)
    slack = 0.5 * next(iter(level.values.values())).height
    return leads_next or is_title or (has_values and level.y > anchors[0] + anchors[-1] - run[0].y + slack)


def _wraps(level: Piece | None) -> bool:
    return level is not None and bool(level.name) and not level.values and not level.symbol


def _parameters(levels: Sequence[Piece], vocabulary: Vocabulary) -> list[list[Piece]]:
    """The lines in runs, one for each parameter or title."""
    runs = [[levels[0]]]
    centred = _is_centred(levels)
    for level, after in zip(levels[1:], [*levels[2:], None], strict=False):
        run = runs[-1]
        second_symbol = level.symbol and any(piece.symbol for piece in run) and level.symbol[0].text[0] not in "(（"
        if second_symbol or _is_fresh_name(level, run, vocabulary) or (centred and _is_past_middle(level, after, run)):
            runs.append([level])
        else:
            run.append(level)
    return runs


def _starts_lower(run: Sequence[Piece]) -> bool:
    """Some makers start every name in lower case, so there it is no sign of a wrapped line."""
    return next((line.text[0].islower() for piece in run for line in piece.name), False)


def _share_out(run: Sequence[Piece], units: Sequence[TextLine], vocabulary: Vocabulary) -> list[Piece]:
    """One piece for each value line of a parameter, with all that its lines have in common."""
    rows = [piece for piece in run if piece.values] or [Piece(run[0].y)]
    names = [line for piece in run for line in piece.name]
    common = [
        line for i, line in enumerate(names) if not (is_qualifier(line.text, vocabulary) and (i or len(names) > 1))
    ]
    symbols = [line for piece in run for line in piece.symbol]
    conditions = [line for piece in run for line in piece.conditions]
    qualifiers = [line for line in names if line not in common]
    own_units = [line for piece in run for line in piece.unit] or (list(units) if len(units) == 1 else [])
    pieces = [
        Piece(row.y, row.values, common, symbols, [], [], row.unsure, not (row.name or row.symbol)) for row in rows
    ]
    for lines in (qualifiers, conditions):
        aligned = [line for line in lines if any(abs(line.y - row.y) < 0.45 * line.height for row in rows)]
        for order, line in enumerate(lines):
            if len(lines) == len(rows):
                owners = [pieces[order]]
            elif (len(lines) == 1 and lines is conditions) or (line.y < rows[0].y and line not in aligned and aligned):
                owners = pieces
            elif line in aligned or not aligned:
                owners = [min(pieces, key=lambda piece: abs(piece.y - line.y))]
            else:
                owners = [piece for piece in pieces if piece.y < line.y][-1:]
            for piece in owners:
                piece.conditions.append(line)
    for piece in pieces if own_units else ():
        above = [line for line in own_units if line.y < piece.y + 0.45 * line.height]
        piece.unit = [own_units[pieces.index(piece)] if len(own_units) == len(pieces) else (above or own_units[:1])[-1]]
    return pieces


def unstack(
    values: dict[int, list[TextLine]], texts: dict[Role, list[TextLine]], vocabulary: Vocabulary
) -> list[Piece]:
    """A band with several value lines as one piece a line, and one for each title between them."""
    levels = _levels(values)
    for role in (Role.SYMBOL, Role.NAME, Role.CONDITIONS, Role.UNIT):
        _place(levels, role, texts[role])
    levels.sort(key=lambda level: level.y)
    symbols = [line for line in texts[Role.SYMBOL] if not line.text.startswith(("(", "（"))]
    one_parameter = len(symbols) == 1 or (not symbols and len(texts[Role.NAME]) < 2)
    runs = [levels] if one_parameter else _parameters(levels, vocabulary)
    return [piece for run in runs for piece in _share_out(run, texts[Role.UNIT], vocabulary)]
