"""Which FET or output a sentence switches."""

from collections.abc import Iterator, Sequence
from itertools import islice, takewhile

from ....schema.claims import Fet, Switch
from .conditions import Comparison, is_denied
from .sentences import Sentence, width
from .tokens import Kind, Token
from .tolerances import GAPS, REACH

_STOPPED = {"stop_charge": Fet.CHARGE, "stop_discharge": Fet.DISCHARGE}
_RESUMED = {f"{verb}_{fet}": fet for verb in ("resume", "start") for fet in Fet}
_LEVELS = ("high", "low", "logic_level")
_ACTING = (Kind.EFFECT, Kind.OUTPUT, Kind.FET)
_TURNS_ON = {**dict.fromkeys(("stop", *_STOPPED), False), **dict.fromkeys(("turn_on", "back_on", *_RESUMED), True)}


def _verb(sentence: Sentence, index: int) -> int | None:
    """The index of the nearer of the verbs beside the FET at `index`."""
    tokens, gaps = sentence.tokens, {}
    for side in (-1, 1):
        beside = index + side
        while 0 <= beside < len(tokens) and tokens[beside].kind in (Kind.OUTPUT, Kind.FET, Kind.NUMBER):
            beside += side
        if 0 <= beside < len(tokens) and tokens[beside].kind is Kind.EFFECT and tokens[beside].word in _TURNS_ON:
            first, second = sorted((beside, beside - side))
            gaps[beside] = width(sentence.text[tokens[first].end : tokens[second].start])
    nearest = min(gaps, key=gaps.__getitem__, default=None)
    return nearest if nearest is not None and gaps[nearest] <= GAPS.fet_to_verb else None


def _is_steady(tokens: Sequence[Token], index: int) -> bool:
    """Whether the clause about the FET or output at `index` has it stay as it is, or denies a change."""
    after = takewhile(lambda t: t.word != "," and t.kind not in (Kind.FET, Kind.OUTPUT), tokens[index + 1 :])
    beside = (*tokens[max(index - 1, 0) : index], *islice(after, REACH.verb))
    return any(token.marks("steady", "not") or token.word == "stays" for token in beside)


def _level_of(tokens: Sequence[Token], index: int) -> bool | None:
    """The last level in the output's clause, as in "from high to low". An output that floats has none of its own."""
    clause = takewhile(lambda t: t.word != "," and t.kind not in (*_ACTING, Kind.PIN, Kind.VALUE), tokens[index + 1 :])
    levels = [token.word for token in clause if token.marks(*_LEVELS)]
    return {"high": True, "low": False}.get(levels[-1]) if levels else None


def _switches(sentence: Sentence, index: int, implied: bool | None) -> Iterator[Switch]:
    tokens = sentence.tokens
    token = tokens[index]
    if token.kind is Kind.EFFECT and (fet := (_STOPPED | _RESUMED).get(token.word)) and not is_denied(tokens, index):
        yield Switch(fet=fet, on=token.word in _RESUMED)
    elif token.kind is Kind.FET:
        verb, steady = _verb(sentence, index), _is_steady(tokens, index)
        if verb is not None and not (steady and verb < index):
            on = None if is_denied(tokens, verb) else _TURNS_ON[tokens[verb].word]
        else:
            on = None if steady else implied
        fets = tuple(Fet) if token.word == "both" else (Fet(token.word),)
        yield from (Switch(fet=fet, on=on) for fet in fets if on is not None)
    elif token.kind is Kind.OUTPUT and (name := sentence.text[token.start : token.end]).isupper():  # Not the verb "do".
        changes = (t.marks(*_LEVELS) or t.word in _TURNS_ON for t in tokens[index + 1 :][: REACH.verb])
        if (implied is not None or any(changes)) and not _is_steady(tokens, index):
            yield Switch(output=name, high=_level_of(tokens, index))


def _begins_another_case(token: Token) -> bool:
    return token.marks("when", "until", "but", "even")


def switches_in(
    sentence: Sentence, start: int = 0, end: int | None = None, implied: bool | None = None
) -> tuple[Switch, ...]:
    """What is switched between two places of the sentence.

    There are more verbs than a list can hold. In what follows from a detection or a release, a FET that is named
    without a known one is switched the `implied` way, unless it is said to stay.
    """
    stop = len(sentence.text) if end is None else end
    places = (index for index, token in enumerate(sentence.tokens) if start <= token.start < stop)
    return tuple(dict.fromkeys(switch for index in places for switch in _switches(sentence, index, implied)))


def switches_for(
    sentence: Sentence, comparison: Comparison, found: Sequence[Comparison], *, on: bool
) -> tuple[Switch, ...]:
    """What follows from a comparison, up to the next case. In "X when ...", what stands before it."""
    tokens = sentence.tokens
    acts = next((t.start for t in tokens if t.start > comparison.start and t.kind in _ACTING), None)
    if acts is not None:
        ends = [t.start for t in tokens if t.start > acts and _begins_another_case(t)]
        ends += [other.start for other in found if other.start > acts]
        if not any(t.marks("until", "but") and comparison.start < t.start < acts for t in tokens):
            return switches_in(sentence, comparison.start, min(ends, default=None), on)
    opening = next((t for t in reversed(tokens) if t.start < comparison.start and _begins_another_case(t)), None)
    if opening and opening.marks("when") and not any(other.start < opening.start for other in found):
        return switches_in(sentence, 0, opening.start, on)
    return ()
