"""Several value lines in one ruled row, or a whole table without rules between its rows: one row a line."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from ...schema.units import parse_unit
from ..lines import TextLine
from ..notation.part_numbers import part_numbers
from ..notation.quantity import is_unit, looks_like_symbol, parse_cell
from ..notation.text import clean
from ..notation.vocabulary import Vocabulary
from ..tables.columns import Role
from .merged import SAME_LINE, is_on, spans_of
from .outline import DEEPEST_INDENT, LEAST_INDENT
from .sharing import deal, is_qualifier, is_unfinished, split_name

_OPEN_END = re.compile(r"(?:[-+~×*/(,]|\bto| x|至|\.\.)$")
_CONTINUING = re.compile(r"[~×*(@)]|to\b|至|\.\.|x ?\d|± ?[\d.]+ ?%")
_FIGURES = re.compile(r"[-+±]?[\d.]+(?: ?/ ?[-+±]?[\d.]+)+")
_SHARE_OF_SUPPLY = re.compile(r"0\.\d+ V[A-Z]{2,3}")
_WRAPPED = re.compile(r"[a-z)&]|See (?i:fig|note|table)")

_MOSTLY_SYMBOLS = 0.65  # Share of the lines with a name and a value that have a symbol too.
_OWN_COLUMN = 100.0  # Points from the start of a name.
_SHORTEST_FULL_LINE = 18  # Characters; a name is not wrapped sooner.
# In line heights.
_SAME_LINE_IN_FULL_COLUMNS = 0.9  # Columns with equally many lines pair up even where their pitch drifts.
_NEXT_LINE = 0.8  # Nearer than this, a line is set between two others and not under one.
_NEXT_LINE_AT_MOST = 1.3  # Further down than this, a line has been set apart from the one above.
_WRAP_REACH = 2  # A value's second line is no further down.
_FULL_CELL = 1.8  # A figure that leaves less room than this in its cell has no room for another digit.


@dataclass(slots=True)
class Piece:
    """What one value line, or one title, holds. `values` are by the index of their column."""

    y: float
    values: dict[int, TextLine] = field(default_factory=dict)
    name: list[TextLine] = field(default_factory=list)
    symbol: list[TextLine] = field(default_factory=list)
    conditions: list[TextLine] = field(default_factory=list)
    unit: list[TextLine] = field(default_factory=list)
    bound: list[TextLine] = field(default_factory=list)
    unsure: bool = False
    borrows_name: bool = False


def _joined(first: TextLine, second: TextLine, between: str = " ") -> TextLine:
    text = first.text + between + second.text
    return TextLine(text, (first.y + second.y) / 2, first.height, first.words + second.words)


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
        if _FIGURES.fullmatch(before):
            return False
        return not any(term.number is not None for _, term in parse_cell(text).terms) or bool(re.search("~|to", before))
    return bool(
        last.formula and not last.formula.offset and re.match(r"[-+] ?[\d.]|_|set", text) and last.formula.factor == 1
    )


def value_lines(lines: Sequence[TextLine], units: Sequence[TextLine]) -> list[TextLine]:
    """A value column's lines, with each value that wraps made one. Two with `units` of their own are two values."""

    def has_unit(line: TextLine) -> bool:
        return any(is_on(line, unit.y) and is_unit(unit.text) for unit in units)

    values: list[TextLine] = []
    for line in lines:
        near = bool(values) and line.y - values[-1].y < _WRAP_REACH * line.height
        is_own = near and bool(line.words) and has_unit(line) and has_unit(values[-1])
        if near and not is_own and _continues_value(values[-1].text, line.text):
            values[-1] = _joined(values[-1], line)
        else:
            values.append(line)
    return values


def with_wrapped_digits(lines: list[TextLine], width: float) -> list[TextLine]:
    """`0.037` that fills its cell, over `5`, is 0.0375; `0.7` over `VDD` is one value too."""
    match lines:
        case [first, last] if _SHARE_OF_SUPPLY.fullmatch(f"{first.text} {last.text}"):
            return [_joined(first, last)]
        case [first, last] if first.words and re.fullmatch(r"[-+]?\d+\.\d*\n\d", f"{first.text}\n{last.text}"):
            room = width - (first.words[-1].x1 - first.words[0].x0)
            return [_joined(first, last, "")] if room < _FULL_CELL * first.height else lines
    return lines


def _levels(values: dict[int, list[TextLine]], units: Sequence[TextLine]) -> list[Piece]:
    """The values of all columns by the line that they stand on."""
    levels: list[Piece] = []
    most = max(map(len, values.values()))
    for column, lines in sorted(values.items(), key=lambda item: -len(item[1])):
        for line in lines:
            free = [level for level in levels if column not in level.values]
            near = min(free, key=lambda level: abs(level.y - line.y), default=None)
            reach = _SAME_LINE_IN_FULL_COLUMNS if len(lines) == most == len(levels) else SAME_LINE
            if near and abs(near.y - line.y) < reach * line.height:
                near.values[column] = line
                near.unsure |= not line.words and len(lines) < most
                continue
            match levels:
                case [upper, lower] if len(lines) == 1 and upper.y < line.y < lower.y and len(units) <= len(levels):
                    upper.values[column] = lower.values[column] = line  # One value centred beside two is for both.
                case _:
                    levels.append(Piece(line.y, {column: line}))
    return levels


def _place(levels: list[Piece], role: Role, lines: Sequence[TextLine]) -> None:
    for line in lines:
        near = min(levels, key=lambda level: abs(level.y - line.y))
        if abs(near.y - line.y) > SAME_LINE * line.height:
            levels.append(near := Piece(line.y))
        getattr(near, role.value).append(line)


def _is_fresh_name(level: Piece, run: Sequence[Piece], vocabulary: Vocabulary) -> bool:
    """Whether the line's name is another parameter's, not the rest of this one's."""
    text = clean(level.name[0].text) if level.name else ""
    named = any(not is_qualifier(line.text, vocabulary) for piece in run for line in piece.name)
    has_row = any(piece.name for piece in run) and any(piece.values for piece in run)
    if not text or not (named or has_row) or is_qualifier(text, vocabulary):
        return False
    first = next((line for piece in run for line in piece.name), level.name[0])
    if _step(first, level.name[0]) > _OWN_COLUMN and level.values and not looks_like_symbol(text):
        return False  # So far to the right, it only tells this line from the one above.
    if any(re.search(r"(?i)\((?:min|max)\)", line.text) for line in level.unit) and not level.symbol:
        return False  # Only a limit of the line above.
    if level.y - run[-1].y < _NEXT_LINE * level.name[0].height:
        return False  # Two lines of a name, centred beside one of values.
    has_own_row = bool(level.values) and any(piece.values for piece in run) and _starts_lower(run)
    return not _WRAPPED.match(text) or bool(level.symbol and any(piece.symbol for piece in run)) or has_own_row


def _has_symbols_throughout(levels: Sequence[Piece]) -> bool:
    named = [level for level in levels if level.name and level.values]
    symbols = sum(bool(level.symbol) for level in named)
    return symbols > 1 and symbols >= _MOSTLY_SYMBOLS * len(named)


def _runs_on(level: Piece, after: Piece | None, run: Sequence[Piece]) -> bool:
    """Where every parameter has a symbol, a line without one that is set like the name above is the rest of it."""
    above = run[-1].name[-1] if run[-1].name else None
    if level.symbol or not level.name or above is None or not above.words or not any(piece.symbol for piece in run):
        return False
    own = level.name[0]
    if level.values and len(above.text) + len(own.text.split()[0]) < _SHORTEST_FULL_LINE:
        return False
    is_set_alike = own.words[0].bold == above.words[0].bold and abs(own.words[0].x0 - above.words[0].x0) < 1
    heads_next = not level.values and after is not None and bool(after.values) and not after.symbol
    return (
        is_set_alike and own.y - above.y < _NEXT_LINE_AT_MOST * own.height and not own.text.isupper() and not heads_next
    )


def _is_label_of(level: Piece, after: Piece, vocabulary: Vocabulary) -> bool:
    """A part number on a line of its own, right above a name and its values, is that parameter's."""
    is_alone = len(level.name) == 1 and not level.values and bool(part_numbers(level.name[0].text))
    names_next = bool(after.values and after.name) and not is_qualifier(after.name[0].text, vocabulary)
    return is_alone and names_next and is_qualifier(level.name[0].text, vocabulary)


def _step(upper: TextLine, lower: TextLine) -> float:
    """How far the lower line is indented from the upper."""
    return lower.words[0].x0 - upper.words[0].x0 if upper.words and lower.words else 0.0


def _indents(upper: Sequence[TextLine], lower: Sequence[TextLine]) -> bool:
    return bool(upper and lower) and LEAST_INDENT <= _step(upper[0], lower[0]) < DEEPEST_INDENT


def _hangs(level: Piece, after: Piece | None, run: Sequence[Piece]) -> bool:
    """A line without values ends a name or a symbol that is unfinished, or one under which it alone is indented."""
    names, symbols = ([line for piece in run for line in getattr(piece, role)] for role in ("name", "symbol"))
    if level.values or (level.symbol and not (symbols and is_unfinished(symbols[-1].text))):
        return False
    if not level.name or not names:
        return bool(level.symbol) and not level.name
    goes_back = after is None or not after.name or _step(level.name[0], after.name[0]) < -LEAST_INDENT
    is_next_line = level.name[0].y - names[-1].y < _NEXT_LINE_AT_MOST * names[-1].height
    return _indents(names, level.name) and ((is_next_line and goes_back) or is_unfinished(names[-1].text))


def _heads(run: Sequence[Piece], level: Piece, vocabulary: Vocabulary) -> bool:
    """Whether the run is a heading: a line without values, under which another name is indented."""
    names = [line for piece in run for line in piece.name]
    if any(piece.values or piece.symbol for piece in run) or not _indents(names, level.name):
        return False
    text = level.name[0].text
    return not level.values if is_qualifier(text, vocabulary) else is_qualifier(names[0].text, vocabulary)


def _parameters(levels: Sequence[Piece], vocabulary: Vocabulary) -> list[list[Piece]]:
    """The lines in runs, one for each parameter or title."""
    runs = [[levels[0]]]
    by_symbols = _has_symbols_throughout(levels)
    for level, after in zip(levels[1:], [*levels[2:], None], strict=False):
        run = runs[-1]
        if _hangs(level, after, run) or (by_symbols and _runs_on(level, after, run)):
            run.append(level)
            continue
        second_symbol = level.symbol and any(piece.symbol for piece in run) and level.symbol[0].text[0] not in "(（"
        heads_next = after is not None and _is_label_of(level, after, vocabulary) and bool(run[-1].values)
        if second_symbol or heads_next or _heads(run, level, vocabulary) or _is_fresh_name(level, run, vocabulary):
            runs.append([level])
        else:
            run.append(level)
    first, *rest = levels
    is_labelled = bool(runs[1:] and runs[0][1:]) and _is_label_of(first, rest[0], vocabulary)
    if is_labelled and not any(part_numbers(line.text) for level in rest for line in level.name):
        runs[:1] = [first], runs[0][1:]  # It heads the whole band.
    return runs


def _starts_lower(run: Sequence[Piece]) -> bool:
    """Some makers start every name in lower case, so there it is no sign of a wrapped line."""
    return next((line.text[0].islower() for piece in run for line in piece.name), False)


def _one_a_line(lines: Sequence[TextLine], heights: Sequence[float]) -> list[list[TextLine]]:
    """The unit, or the word for the bound, of each value line: its merged cell's, or else the last one above it."""
    if spans := spans_of(lines, heights):
        return [[line] for line, span in zip(lines, spans, strict=True) for _ in span]
    above = ([line for line in lines if line.y < y + SAME_LINE * line.height] for y in heights)
    return [(own or list(lines[:1]))[-1:] for own in above]


def _share_out(run: Sequence[Piece], texts: dict[Role, list[list[TextLine]]], vocabulary: Vocabulary) -> list[Piece]:
    """One piece for each value line of a parameter, with all that its lines have in common."""
    rows = [piece for piece in run if piece.values] or [Piece(run[0].y)]
    heights = [row.y for row in rows]
    name, dealt = split_name([line for piece in run for line in piece.name], heights, vocabulary)
    own = {line for piece in run for line in piece.conditions}
    for cell in texts[Role.CONDITIONS]:
        for lines, more in zip(dealt, deal([line for line in cell if line in own], heights), strict=True):
            lines += more
    symbols = [line for piece in run for line in piece.symbol]
    pieces = [
        Piece(row.y, row.values, name, symbols, lines, unsure=row.unsure, borrows_name=not (row.name or row.symbol))
        for row, lines in zip(rows, dealt, strict=True)
    ]
    for role in (Role.UNIT, Role.BOUND):
        every = [line for cell in texts[role] for line in cell]
        lines = [line for piece in run for line in getattr(piece, role.value)] or (every if len(every) == 1 else [])
        for piece, its in zip(pieces, _one_a_line(lines, heights), strict=True):
            setattr(piece, role.value, its)
    return pieces


def unstack(
    values: dict[int, list[TextLine]], texts: dict[Role, list[list[TextLine]]], vocabulary: Vocabulary
) -> list[Piece]:
    """A band with several value lines as one piece a line, and one for each title between them.

    `texts` has the lines of each of the band's other cells.
    """
    lines = {role: [line for cell in cells for line in cell] for role, cells in texts.items()}
    levels = _levels(values, lines[Role.UNIT])
    for role in (Role.SYMBOL, Role.NAME, Role.CONDITIONS, Role.UNIT, Role.BOUND):
        _place(levels, role, lines[role])
    levels.sort(key=lambda level: level.y)
    symbols = [line for line in lines[Role.SYMBOL] if not line.text.startswith(("(", "（"))]
    one_parameter = len(symbols) == 1 or (not symbols and len(lines[Role.NAME]) <= 1)
    runs = [levels] if one_parameter else _parameters(levels, vocabulary)
    return [piece for run in runs for piece in _share_out(run, texts, vocabulary)]
