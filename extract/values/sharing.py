"""Which of a parameter's value lines each line of its name and of its conditions is for."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from ...schema.packages import find_packages
from ..lines import TextLine, line_text, split_phrases
from ..notation.part_numbers import part_numbers
from ..notation.quantity import looks_like_symbol
from ..notation.settings import symbols_set
from ..notation.text import CJK, clean
from ..notation.vocabulary import Vocabulary
from .conditions import is_only_temperature
from .merged import is_on, spans_of

_LONGEST_QUALIFIER = 5  # Words, as in `Derate above 25 °C`.
_OWN_COLUMN, _COLUMN_GAP = 6.0, 1.5  # Ems from the start of a name, and from the word before.
_LEAD = "-:,•· "
_SETTING = re.compile(r"[(@]|\S{1,8} ?[=≤≥<>]|[-+]?[\d.]+ ?\S{0,3} ?[≤<]")
_CLOSING_SETTING = re.compile(r" ?(?:\([^()]*[=≤≥<>].*|@.*|(?<![\w(])[A-Za-z][\w()]{0,7} ?[=≤≥<>].*)$")
_SETTING_THEN_LABEL = re.compile(r"(\([^()]*=[^()]*\)|.*= ?[-+]?[\d.]+(?: ?[a-zμ]?[VAΩ](?:dc)?)?) (\S[^=]*)")
_NOTE = re.compile(r"(?i)\((?:see )?(?:notes?|fig)[^()]*\)")
_PROSE = re.compile(f"(?<![A-Za-z])(?!(?i:series|only|devices?)\\b)[A-Za-z]*[a-z]{{4}}|[{CJK}]{{2}}.")


def _is_label(text: str) -> bool:
    """A part or a package, and little else."""
    plain = clean(text).lstrip(_LEAD + "(").removeprefix("for ")
    first = re.split(r"[ ,)]", plain)[0]
    return bool(part_numbers(first) or find_packages(first)) and "=" not in plain and not _PROSE.search(plain)


def is_qualifier(text: str, vocabulary: Vocabulary) -> bool:
    """A line of a name that tells rows apart and names nothing itself: a part, a package, a condition."""
    plain = clean(text).lstrip(_LEAD)
    if plain.count("(") != plain.count(")") or not plain:
        return False
    words, rows = plain.split(), vocabulary["rows"]
    derates = rows.whole(words[0]) == "derating" and len(words) <= _LONGEST_QUALIFIER
    worded = rows.whole(plain) in ("qualifier", "full_range")
    return bool(_SETTING.match(plain)) or derates or worded or _is_label(plain)


def _is_beside(first: TextLine, second: TextLine) -> bool:
    """Two columns of one cell, whose lines are not quite level."""
    is_apart = bool(first.words and second.words) and first.words[0].x0 > second.words[-1].x1
    return is_apart and abs(first.y - second.y) < first.height


def is_unfinished(text: str) -> bool:
    """Whether a line must go on in the next."""
    plain = clean(text)
    return plain.endswith((",", ";", "/", "=", "-")) or plain.count("(") > plain.count(")")


def _unwrapped(lines: Sequence[TextLine], heights: Sequence[float]) -> list[list[TextLine]]:
    """The lines in phrases: one that ends in a comma, or inside brackets, runs on."""
    phrases: list[list[TextLine]] = []
    for line in lines:
        if phrases and is_unfinished(phrases[-1][-1].text):
            phrases[-1].append(line)
        else:
            phrases.append([line])
    one_beside_each = len(lines) == len(heights) and all(map(is_on, lines, heights))
    are_apart = one_beside_each and (len(phrases) > 1 or is_only_temperature(lines[-1].text))
    return [[line] for line in lines] if are_apart else phrases


def _are_cells(phrases: Sequence[list[TextLine]]) -> bool:
    """Parts, and settings that are given anew, each are a cell. Other lines may be one cell's, and wrapped."""
    settings = [symbols_set(*(clean(line.text) for line in phrase)) for phrase in phrases]
    return all(_is_label(phrase[0].text) for phrase in phrases) or all(own and own == settings[0] for own in settings)


def _owners(phrases: Sequence[list[TextLine]], heights: Sequence[float]) -> list[Sequence[int]]:
    """For each phrase, the value lines that it is for."""
    everyone = range(len(heights))
    beside = [[i for i in everyone if any(is_on(line, heights[i]) for line in phrase)] for phrase in phrases]
    if len(phrases) == 1:
        # Beside the last value alone it is neither at the top of a merged cell nor in its middle.
        is_last = bool(phrases[0][0].words) and is_on(phrases[0][0], heights[-1])
        is_dot = not any(map(str.isalnum, phrases[0][0].text))
        return [everyone[-1:] if is_last else beside[0] if is_dot and beside[0] else everyone]
    are_cells = len(phrases) == len(heights) or _are_cells(phrases)
    if are_cells and (spans := spans_of([phrase[0] for phrase in phrases], heights)):
        return list(spans)
    owners: list[Sequence[int]] = []
    for phrase, own in zip(phrases, beside, strict=True):
        y = phrase[0].y
        if own or not any(beside):
            owners.append(own or [min(everyone, key=lambda i: abs(heights[i] - y))])
        else:
            above_all = everyone[:1] if _is_label(phrase[0].text) else everyone  # The other parts have lines too.
            owners.append([i for i in everyone if heights[i] < y][-1:] or above_all)
    return owners


def _beside_labels(lines: Sequence[TextLine], heights: Sequence[float]) -> list[list[TextLine]] | None:
    """Parts in a stack, each beside its value line. The one setting that stands beside a stack is for all of it."""
    settings, labels = ([list[TextLine]() for _ in heights] for _ in range(2))
    for line in lines:
        found = _SETTING_THEN_LABEL.fullmatch(clean(line.text))
        place = min(range(len(heights)), key=lambda order: abs(heights[order] - line.y))
        for text in found.groups() if found and _is_label(found[2]) else [line.text]:
            (labels if _is_label(text) else settings)[place].append(replace(line, text=text))
    dealt: list[list[TextLine]] = []
    for is_stack, run in groupby(zip(settings, labels, strict=True), lambda own: len(own[1]) == 1):
        own = list(run)
        shared = [line for before, _ in own for line in before]
        dealt += ([*(shared if is_stack and len(shared) == 1 else before), *after] for before, after in own)
    is_shared = sum(map(len, dealt)) > sum(map(len, (*settings, *labels)))
    is_beside = all(abs(line.y - y) < line.height for own, y in zip(settings, heights, strict=True) for line in own)
    return dealt if is_shared and is_beside and all(dealt) else None


def deal(lines: Sequence[TextLine], heights: Sequence[float]) -> list[list[TextLine]]:
    """The lines of one cell that go to each of the value lines at `heights`. Parts are dealt apart from conditions."""
    dealt: list[list[TextLine]] = [[] for _ in heights]
    if beside := _beside_labels(lines, heights):
        return beside
    phrases = _unwrapped(lines, heights)
    labels = [phrase for phrase in phrases if _is_label(phrase[0].text)]
    one_each = len(phrases) == len(heights)
    for kind in [phrases] if one_each else ([phrase for phrase in phrases if phrase not in labels], labels):
        for phrase, owners in zip(kind, _owners(kind, heights), strict=True):
            whole = replace(phrase[0], text="\n".join(line.text for line in phrase))
            for order in owners:
                dealt[order].append(whole)
    return dealt


def _cut_closing_qualifier(line: TextLine, like: TextLine) -> list[TextLine]:
    """`Saturation voltage (I = 2 mA)` over `(I = 10 mA)`: the first line ends in a qualifier of its own."""
    text = clean(line.text)
    if clean(like.text).startswith("(") and text.endswith(")") and "=" not in like.text:
        start = text.rfind("(")
    elif clean(like.text).startswith("- ") and " - " in text and "=" not in like.text:
        start = text.rfind(" - ") + 1
    elif _is_label(like.text):
        names = part_numbers(text) or find_packages(text)
        start = text.upper().find(names[0][:3].upper()) if names else -1
    else:
        start = closing.start() if (closing := _CLOSING_SETTING.search(text)) else -1
    if start <= 0:
        return [line]
    return [replace(line, text=text[:start].rstrip(_LEAD + "(")), replace(line, text=text[start:].strip())]


def _each_ends_in_setting(lines: Sequence[TextLine], heights: Sequence[float]) -> bool:
    """`Reverse current TA = 25 °C` over `at rated voltage TA = 100 °C`: a wrapped name, with a setting a line."""
    return len(lines) == len(heights) > 1 and all(_CLOSING_SETTING.search(clean(line.text)) for line in lines)


def _cut_closing_setting(line: TextLine) -> tuple[TextLine, TextLine]:
    text = clean(line.text)
    start = closing.start() if (closing := _CLOSING_SETTING.search(text)) else len(text)
    return replace(line, text=text[:start].rstrip(_LEAD)), replace(line, text=text[start:].strip())


def _set_apart(lines: Sequence[TextLine], heights: Sequence[float]) -> tuple[list[TextLine], list[TextLine]] | None:
    """A name, and the words that stand far to its right beside each value, as if in a column of their own."""
    if len(heights) <= 1 or not lines or not all(line.words for line in lines):
        return None
    margin = min(line.words[0].x0 for line in lines) + _OWN_COLUMN * lines[0].height
    rest, tails = list[TextLine](), list[TextLine]()
    for line in lines:
        phrases = split_phrases(list(line.words), _COLUMN_GAP)
        is_beside = any(is_on(line, height) for height in heights)
        left = [word for phrase in phrases if phrase[0].x0 < margin or not is_beside for word in phrase]
        for words, found in ((left, rest), (list(line.words[len(left) :]), tails)):
            found += [replace(line, text=line_text(words).strip(":, "), words=tuple(words))] if words else []
    is_one_each = len({tail.text for tail in tails}) == len(tails) == len(heights) and all(map(is_on, tails, heights))
    are_symbols = any(looks_like_symbol(tail.text) and not _is_label(tail.text) for tail in tails)
    return (rest, tails) if is_one_each and not are_symbols and any(_PROSE.search(x.text) for x in rest) else None


def _alike_at_first(lines: Sequence[TextLine], heights: Sequence[float]) -> tuple[TextLine, list[TextLine]] | None:
    """`ESD level (air)` over `ESD level (contact)`: the words with which all begin, and the rest of each."""
    if not len(lines) == len(heights) > 1 or not all(map(is_on, lines, heights)):
        return None
    words = [line.text.split() for line in lines]
    shared = next((i for i, column in enumerate(zip(*words, strict=False)) if len({*column}) > 1), 0)
    if not _PROSE.search(start := " ".join(words[0][:shared])) and shared <= 1:
        return None
    rests = [replace(line, text=" ".join(own[shared:])) for line, own in zip(lines, words, strict=True)]
    return replace(lines[0], text=start), rests


def split_name(
    lines: Sequence[TextLine], heights: Sequence[float], vocabulary: Vocabulary
) -> tuple[list[TextLine], list[list[TextLine]]]:
    """The lines of a name that all value lines share, and the qualifiers that go to each."""
    if apart := _set_apart(lines, heights):
        name, dealt = split_name(apart[0], heights, vocabulary)
        return name, [[*own, tail] for own, tail in zip(dealt, apart[1], strict=True)]
    heading, labels = lines[: -len(heights)], lines[-len(heights) :]
    if heading and heights[1:] and all(map(is_on, labels, heights)) and not _is_beside(heading[-1], labels[0]):
        # A heading, and under it a line beside each value.
        settings = [line for line in heading[1:] if is_qualifier(line.text, vocabulary)]
        return [line for line in heading if line not in settings], [[*settings, label] for label in labels]
    if _each_ends_in_setting(lines, heights) and not is_qualifier(lines[0].text, vocabulary):
        halves = [_cut_closing_setting(line) for line in lines]
        return [half[0] for half in halves if half[0].text], [[half[1]] for half in halves]
    if not is_qualifier(lines[0].text if lines else "", vocabulary) and (alike := _alike_at_first(lines, heights)):
        return [alike[0]], [[rest] for rest in alike[1]]
    qualifiers = [line for line in lines if len(lines) > 1 and is_qualifier(line.text, vocabulary)]
    common = [line for line in lines if line not in qualifiers]
    qualifiers = [line for line in qualifiers if not _NOTE.fullmatch(clean(line.text))]
    if not qualifiers or len(heights) == 1:
        return common, [list(qualifiers) for _ in heights]
    headline = next((line for line in common if is_on(line, heights[0])), None)
    if headline and not any(is_on(line, heights[0]) for line in qualifiers):
        labels = [line for line in qualifiers if _is_label(line.text) and part_numbers(headline.text)]
        rest, *own = _cut_closing_qualifier(headline, (labels or qualifiers)[0])
        common, qualifiers = [rest if line is headline else line for line in common], own + qualifiers
        if len(qualifiers) == 1 and (beside := [i for i, y in enumerate(heights) if is_on(qualifiers[0], y)]):
            return common, [list(qualifiers) if i in beside else [] for i in range(len(heights))]
    return common, deal(qualifiers, heights)


def own_share(
    lines: Sequence[TextLine], heights: Sequence[float], y: float, vocabulary: Vocabulary
) -> tuple[list[TextLine], list[TextLine]] | None:
    """Of a name merged over several ruled rows, what all share and the qualifier of the row at `y`, if each has one."""
    qualified = any(is_qualifier(line.text, vocabulary) for line in lines[1:]) or _each_ends_in_setting(lines, heights)
    if len(heights) <= 1 or not (qualified or _set_apart(lines, heights)):
        return None
    common, dealt = split_name(lines, heights, vocabulary)
    is_one_each = all(dealt) and len({own[-1].text for own in dealt}) == len(heights)
    return (common, dealt[heights.index(y)]) if is_one_each else None
