"""From pin numbers to figures: numbers in a straight row are a side, and sides that count on are one package.

A transistor's symbol is three sides of one number each.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import fmean

from ...document import Word
from ...notation.pin_names import are_pin_names, roles_named, terminals_of
from ...notation.vocabulary import Vocabulary
from .marks import Figure, Label, Marks, Number, Side, gap_between, joined, spelling

# In ems, the height of a number.
_IN_LINE = 0.6  # How far a number may stand out of its row or column.
_ROW_PITCH = 12.0  # The most between neighbours in a row, where a legend has its names between them.
_COLUMN_PITCH = 6.5  # The most between neighbours in a column.
_ACROSS = 24.0  # The most between two sides of one package.
_TERMINALS_APART = 14.0  # The most between the terminals of one symbol.

_UNEVEN = 2.3  # The ratio of two steps along one side; a five-pin outline leaves one place out.
_SAME_SIZE = 0.75  # The least ratio of the heights of one figure's numbers.
_CLEARLY_NEARER = 1.4  # The ratio of distances from which the nearer name is taken without doubt.
_FEW_PINS = 4  # Up to this many, numbers may stand anywhere: three terminals and a tab.
_SIDES = (1, 2, 4)  # Of a package with more pins. A circuit diagram scatters them, and leaves some out.


@dataclass(frozen=True, slots=True)
class _Run:
    """Numbers that count up in a straight line, with a name each or with none."""

    numbers: tuple[Number, ...]
    labels: tuple[Label, ...] = ()
    is_ambiguous: bool = False

    @property
    def values(self) -> list[int]:
        return [value for number in self.numbers for value in number.values]

    @property
    def box(self) -> Word:
        return joined([number.word for number in self.numbers])

    @property
    def step(self) -> tuple[float, float]:
        return _step(self.numbers[0], self.numbers[-1])


def _step(first: Number, second: Number) -> tuple[float, float]:
    """Across and down from one number to the next. A column may be set flush left, flush right or centred."""
    a, b = first.word, second.word
    return min(b.x0 - a.x0, b.x - a.x, b.x1 - a.x1, key=abs), b.y - a.y


def _are_alike(first: Number, second: Number) -> bool:
    return _SAME_SIZE < first.word.height / second.word.height < 1 / _SAME_SIZE


def _follows(run: Sequence[Number], number: Number) -> bool:
    """Whether `number` stands where the next pin of that side would."""
    em = run[-1].word.height
    across, down = _step(run[-1], number)
    in_column = abs(across) < _IN_LINE * em
    in_line = (
        abs(down) < _COLUMN_PITCH * em if in_column else abs(down) < _IN_LINE * em and abs(across) < _ROW_PITCH * em
    )
    if not in_line or not _are_alike(run[-1], number):
        return False
    if len(run) == 1:
        return True
    before = _step(*run[-2:])
    is_vertical = abs(before[1]) > abs(before[0])
    pitch, step = (before[1], down) if is_vertical else (before[0], across)
    return is_vertical == in_column and 0 < step * pitch < _UNEVEN * pitch**2


def _rows(numbers: Sequence[Number]) -> Iterator[tuple[Number, ...]]:
    """The numbers in straight rows and columns. Each is in one, which may be of itself alone."""
    waiting: dict[int, list[Number]] = defaultdict(list)
    for number in numbers:
        waiting[number.values[0]].append(number)
    for value in sorted(waiting):
        for first in waiting[value]:
            run = [first]
            while ahead := [n for n in waiting.get(run[-1].values[-1] + 1, ()) if _follows(run, n)]:
                run.append(min(ahead, key=lambda n: gap_between(run[-1].word, n.word)))
                waiting[run[-1].values[0]].remove(run[-1])
            yield tuple(run)


def _named_alone(number: Number, marks: Marks, vocabulary: Vocabulary) -> _Run:
    """A number by itself takes the nearest word that is known as a pin's name."""
    around = marks.labels_around(number) if marks.is_anchored(number) else []
    known = [label for label in around if roles_named(label.word.text, vocabulary)]
    rivals = [label for label in known[1:] if label.distance < _CLEARLY_NEARER * known[0].distance]
    return _Run((number,), tuple(known[:1]), any(label.word.text != known[0].word.text for label in rivals))


def _named(numbers: tuple[Number, ...], marks: Marks, vocabulary: Vocabulary) -> list[_Run]:
    """A side's names all stand on one side of it: the one with more known names, or else the nearer."""
    readings = []
    pitch = min((abs(_step(*pair)[1]) for pair in pairwise(numbers)), default=0.0)
    for side in () if len(numbers) == 1 else Side:
        labels: list[Label] = []
        while len(labels) < len(numbers) and (label := marks.label(numbers[len(labels)], side, pitch)):
            labels.append(label)
        if len({label.word for label in labels}) == len(numbers):
            is_known = any(roles_named(label.word.text, vocabulary) for label in labels)
            readings.append((not is_known, fmean(label.distance for label in labels), tuple(labels)))
    readings.sort(key=lambda reading: reading[:2])
    if readings:
        is_unknown, distance, best = readings[0]
        rivals = [other for other in readings[1:] if other[0] == is_unknown and other[1] < _CLEARLY_NEARER * distance]
        return [_Run(numbers, best, bool(rivals))]
    alone = [_named_alone(number, marks, vocabulary) for number in numbers] if len(numbers) <= _FEW_PINS else []
    return alone if any(run.labels for run in alone) else [_Run(numbers)]


def _turns_left(last: _Run, run: _Run) -> bool:
    """Whether `run` goes on anticlockwise, as seen from above. Of two outlines side by side, that tells them apart."""
    (along_x, along_y), (to_x, to_y) = last.step, _step(last.numbers[-1], run.numbers[0])
    return along_x * to_y - along_y * to_x < 0


def _next_side(sides: Sequence[_Run], runs: Sequence[_Run]) -> _Run | None:
    taken = {value for side in sides for value in side.values}
    wanted = min(set(range(1, len(taken) + 2)) - taken)
    box, first = joined([side.box for side in sides]), sides[0].numbers[0]
    reach = first.word.height * (_TERMINALS_APART if len(sides[-1].numbers) == 1 else _ACROSS)
    near = [
        run
        for run in runs
        if run.numbers[0].values[0] == wanted
        and taken.isdisjoint(run.values)
        and _are_alike(first, run.numbers[0])
        and gap_between(box, run.box) < reach
    ]

    def rank(run: _Run) -> tuple[bool, bool, float]:
        return not run.labels, not _turns_left(sides[-1], run), gap_between(box, run.box)

    return min(near, key=rank, default=None)


def _figure(
    first: _Run, runs: Sequence[_Run], marks: Marks, vocabulary: Vocabulary
) -> tuple[Figure, list[_Run]] | None:
    """The figure that starts with `first`; None where a side has no names or the names are no part's pins."""
    sides = [first]
    while (side := _next_side(sides, runs)) and side.labels:
        if _is_stray(side, sides, vocabulary):
            break
        sides.append(side)
    pairs = [pair for own in sides for pair in zip(own.numbers, own.labels, strict=True)]
    # What lies over a terminal's name is a lead.
    rules = () if terminals_of([label.word.text for _, label in pairs], vocabulary) else marks.page.horizontals
    names = {value: spelling(label.word, rules) for number, label in pairs for value in number.values}
    in_order = [names.get(value + 1, "") for value in range(len(names))]
    if len({label.word for _, label in pairs}) < len(pairs) or not are_pin_names(in_order, vocabulary):
        return None
    is_cut_short = side is not None and not side.labels and len(side.numbers) > 1
    is_regular = len(names) <= _FEW_PINS or _is_outline(sides) or terminals_of(in_order, vocabulary)
    if is_cut_short or not is_regular or _may_be_dimensions(in_order):
        return None
    words = tuple(word for number, label in pairs for word in (number.word, label.word))
    is_general = all(number.word.text.startswith("(") for number, _ in pairs)  # As in a transistor's symbol.
    return Figure(tuple(in_order), words, first.numbers[0].word.height, _doubt(sides, marks), is_general), sides


def _doubt(sides: Sequence[_Run], marks: Marks) -> str | None:
    if any(side.is_ambiguous for side in sides):
        return "a pin's number stands about as near to another name"
    for side in sides:
        names = [label.word for label in side.labels]
        # A caption may touch the first or the last name of a side.
        if any(marks.has_second_line(name, names) for name in names[1:-1]):
            return "some names run over two lines, of which one was read"
    return None


def _is_stray(side: _Run, sides: Sequence[_Run], vocabulary: Vocabulary) -> bool:
    """After all of a transistor's terminals, a lone number with another word is a heading's or a note's."""
    if len(side.numbers) > 1 or roles_named(side.labels[0].word.text, vocabulary):
        return False
    return terminals_of([label.word.text for own in sides for label in own.labels], vocabulary) is not None


def _may_be_dimensions(names: Sequence[str]) -> bool:
    """An outline's dimensions are lettered, so that a bare A and C near its numbers say nothing."""
    return "A" in names and all(len(name) == 1 for name in names) and "K" not in names


def _is_outline(sides: Sequence[_Run]) -> bool:
    lengths = [len(side.numbers) for side in sides]
    return len(sides) in _SIDES and all(
        abs(a - b) <= 1 for a, b in zip(lengths, lengths[len(sides) // 2 :], strict=False)
    )


def _from_one(row: tuple[Number, ...]) -> tuple[Number, ...]:
    """A side that counts from 2 has a dot in the place of its 1."""
    if row[0].values != (2,) or not row[1:]:
        return row
    (across, down), word = _step(*row[:2]), row[0].word
    dot = word.changed(x0=word.x0 - across, x1=word.x1 - across, top=word.top - down, bottom=word.bottom - down)
    return Number((1,), dot), *row


def find_figures(marks: Marks, vocabulary: Vocabulary) -> list[Figure]:
    """The page's drawings in which every pin has a name."""
    rows = list(_rows(marks.numbers))
    if (figures := _figures(rows, marks, vocabulary)) or (dotted := list(map(_from_one, rows))) == rows:
        return figures
    return [figure for figure in _figures(dotted, marks, vocabulary) if len(figure.names) > _FEW_PINS]


def _figures(rows: Sequence[tuple[Number, ...]], marks: Marks, vocabulary: Vocabulary) -> list[Figure]:
    runs = [run for numbers in rows if 1 in numbers[0].values for run in _named(numbers, marks, vocabulary)]
    if not any(run.labels and 1 in run.values for run in runs):
        return []
    runs += [run for numbers in rows if 1 not in numbers[0].values for run in _named(numbers, marks, vocabulary)]
    figures = []
    for first in [run for run in runs if run.labels and run.values[0] == 1]:
        if found := _figure(first, runs, marks, vocabulary):
            figures.append(found[0])
            runs = [run for run in runs if all(run is not side for side in found[1])]
    return figures
