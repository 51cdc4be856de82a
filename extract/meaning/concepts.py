"""A sentence read by its concepts, whatever their order and the words between them.

The rule `high on +enable -fault` holds where a word for `high` and one for `on` stand together, `enable` is spoken
of there or just before, and the sentence has no `fault`. Each word serves one rule, the closest knit first, so that
"on when high, off when low" is two statements. A denial before one of the words turns the statement round.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise, product
from typing import NamedTuple

from ...schema.attributes import Rule
from .phrases import Hit, every, mentions

# Concepts that every reading has: a denial before its word, one after it, and what only looks like a concept.
_NOT, _NEEDLESS, _IDLE = "not", "needless", "idle"
_COMMA = re.compile(r"[,、;]")
_JOINT = re.compile(r"[,、;:(]|\b(?:and|but|so|or)\b|[而并或]")
# In bytes of UTF-8, by which a Chinese character weighs about as much as the letters that it stands for.
_FARTHEST_WORD, _FARTHEST_DENIAL = 64, 20
_LONGEST_SENTENCE = 240  # In a longer one, words meet by chance.


class Statement(NamedTuple):
    """Where a rule holds, and whether the sentence denies it."""

    hit: Hit
    denied: bool


def _words(concepts: Mapping[str, Sequence[str]], sentence: str) -> dict[str, list[Hit]]:
    """Each concept's words. The longest counts, so "high impedance" is not "high"; one word may be of several."""
    kept: list[Hit] = []
    for hit in sorted(every(concepts, sentence), key=lambda hit: (hit.start - hit.end, hit.group != _IDLE)):
        rivals = (other for other in kept if other.start < hit.end and hit.start < other.end)
        if all((o.start, o.end) == (hit.start, hit.end) and o.group not in (_IDLE, hit.group) for o in rivals):
            kept.append(hit)
    words = defaultdict(list)
    for hit in sorted(kept, key=lambda hit: hit.start):
        words[hit.group].append(hit)
    return words


def _looseness(sentence: str, words: Sequence[Hit]) -> int | None:
    """How many clauses the words are spread over. None where they are too far apart to be one statement."""
    if any(second.start < first.end for first, second in pairwise(words)):
        return None
    gaps = [sentence[first.end : second.start] for first, second in pairwise(words)]
    if any(";" in gap or len(gap.encode()) > _FARTHEST_WORD or len(_COMMA.findall(gap)) > 1 for gap in gaps):
        return None
    return sum(len(_JOINT.findall(gap)) + len(_COMMA.findall(gap)) for gap in gaps)


def _touch(sentence: str, first: Hit, second: Hit) -> bool:
    gap = sentence[first.end : second.start]
    return first.end <= second.start and len(gap.encode()) <= _FARTHEST_DENIAL and not _JOINT.search(gap)


def _is_denied(sentence: str, chosen: Sequence[Hit], words: Mapping[str, Sequence[Hit]]) -> bool:
    own = {word.start for word in chosen}  # As "not used" is in "tie it high if not used".
    before = sum(any(_touch(sentence, no, word) for word in chosen) for no in words[_NOT] if no.start not in own)
    after = any(_touch(sentence, word, no) for word in chosen for no in words[_NEEDLESS] if no.start not in own)
    return (before + after) % 2 == 1


def _stands(hit: Hit, sentence: str, words: Mapping[str, Sequence[Hit]]) -> bool:
    """Whether a word that would rule a statement out is meant: not denied, and no piece of a longer one."""
    around = (word for own in words.values() for word in own if word.start <= hit.start and hit.end <= word.end)
    return all((w.start, w.end) == (hit.start, hit.end) for w in around) and not _is_denied(sentence, [hit], words)


def statements(
    rules: Sequence[tuple[str, Rule]], concepts: Mapping[str, Sequence[str]], sentence: str, before: str
) -> Iterator[Statement]:
    """What the folded `sentence` says, by rules that each have a group. `before` is what leads up to it."""
    open_ = [
        (group, rule)
        for group, rule in (rules if len(sentence.encode()) <= _LONGEST_SENTENCE else ())
        if all(mentions(concepts[name], sentence) for name in rule.together)
        and all(mentions(concepts[name], f"{before} | {sentence}") for name in rule.near)
    ]
    if not open_:
        return
    sentence += "."  # So that a phrase can ask for the end.
    used = (*(name for _, rule in rules for name in rule.together), _NOT, _NEEDLESS, _IDLE)
    words, found = _words({name: concepts[name] for name in used}, sentence), []
    for group, rule in open_:
        if any(_stands(hit, sentence, words) for hit in every({n: concepts[n] for n in rule.absent}, sentence)):
            continue
        for choice in product(*(words[name] for name in rule.together)):
            chosen = sorted(choice, key=lambda word: word.start)
            if (looseness := _looseness(sentence, chosen)) is not None:
                rank = len(chosen) == 1, looseness, -len(chosen), chosen[-1].end, -chosen[0].start
                found.append((rank, group, chosen))
    taken: set[int] = set()
    for _, group, chosen in sorted(found, key=lambda one: one[0]):
        if taken.isdisjoint(word.start for word in chosen):
            taken.update(word.start for word in chosen)
            filled = tuple(text for word in chosen for text in word.filled)
            yield Statement(Hit(group, chosen[0].start, chosen[-1].end, filled), _is_denied(sentence, chosen, words))
